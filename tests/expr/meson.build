programs = [
  'parser',
  'derive',
  'kernel',
  'program',
  'interval',
  'notation',
  'latex',
  'prose',
  'number',
  'special',
]
support = files('formulas.c', 'printing.c')
