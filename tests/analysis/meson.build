programs = [
  'accuracy',
  'closed-orbits',
  'basins',
  'branches',
  'cycles',
  'intervals',
  'fading',
  'jumping',
  'nullclines',
  'orbits',
  'papers',
  'points',
  'price',
  'sweeps',
  'units',
  'verdict',
]
support = files('../scheme/setup.c', 'study.c')
