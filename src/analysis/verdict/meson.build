sources = files(
  'ncl-accuracy.c',
  'ncl-drift.c',
  'ncl-invariants.c',
  'ncl-pace.c',
  'ncl-price.c',
  'ncl-stability.c',
  'ncl-verdict.c',
)
