programs = [
  'accuracy',
  'closed-orbits',
  'basins',
  'branches',
  'cycles',
  'intervals',
  'fading',
  'nullclines',
  'orbits',
  'papers',
  'points',
  'sweeps',
  'verdict',
]
support = files('../scheme/setup.c', 'study.c')
