sources = files(
  'ncl-continuation.c',
  'ncl-curves.c',
  'ncl-newton.c',
  'ncl-parallel.c',
  'ncl-problem.c',
  'ncl-sampling.c',
  'ncl-sorting.c',
  'ncl-tolerance.c',
)
