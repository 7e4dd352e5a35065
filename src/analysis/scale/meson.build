sources = files(
  'ncl-domain.c',
  'ncl-reach.c',
  'ncl-scope.c',
  'ncl-sizes.c',
)
