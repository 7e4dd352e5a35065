programs = [
  'accuracy',
  'annuli',
  'basins',
  'branches',
  'cycles',
  'intervals',
  'nullclines',
  'orbits',
  'papers',
  'points',
  'sweeps',
  'verdict',
]
support = files('../scheme/setup.c', 'study.c')
