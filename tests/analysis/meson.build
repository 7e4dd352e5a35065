programs = [
  'accuracy',
  'closed-orbits',
  'basins',
  'branches',
  'criticality',
  'cycle-shifts',
  'cycles',
  'intervals',
  'fading',
  'jumping',
  'loci',
  'nullclines',
  'orbits',
  'papers',
  'points',
  'price',
  'sweeps',
  'swings',
  'units',
  'verdict',
]
support = files('../scheme/setup.c', 'study.c')
shards = {'units': {'units': ['-s', '/without-box'], 'without-box': ['-p', '/without-box']}}
