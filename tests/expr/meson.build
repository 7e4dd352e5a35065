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
  'vector-math',
]
support = files('formulas.c', 'printing.c')
