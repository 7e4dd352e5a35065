programs = ['parser', 'derive', 'kernel', 'program', 'interval', 'notation', 'number']
support = files('formulas.c', 'printing.c')
