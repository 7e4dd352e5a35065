programs = ['parser', 'derive', 'kernel', 'program', 'interval', 'notation', 'number', 'special']
support = files('formulas.c', 'printing.c')
