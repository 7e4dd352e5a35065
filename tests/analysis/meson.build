programs = [
  'accuracy',
  'annuli',
  'basins',
  'branches',
  'cycles',
  'intervals',
  'nullclines',
  'papers',
  'points',
  'sweeps',
  'verdict',
]
support = files('../scheme/setup.c', 'study.c')
