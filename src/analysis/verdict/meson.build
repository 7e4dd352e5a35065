sources = files(
  'ncl-accuracy.c',
  'ncl-stability.c',
  'ncl-verdict.c',
)
