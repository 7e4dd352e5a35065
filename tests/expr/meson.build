programs = [
  'parser',
  'derive',
  'kernel',
  'program',
  'interval',
  'notation',
  'latex',
  'number',
  'special',
]
support = files('formulas.c', 'printing.c')
