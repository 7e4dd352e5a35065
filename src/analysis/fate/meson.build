sources = files(
  'ncl-ensemble.c',
  'ncl-envelope.c',
  'ncl-fate.c',
  'ncl-judge.c',
  'ncl-slow-passage.c',
  'ncl-starts.c',
  'ncl-traps.c',
)
