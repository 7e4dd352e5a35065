programs = ['parser', 'derive', 'program', 'interval', 'notation', 'number']
support = files('formulas.c')
