sources = files(
  'ncl-cancellation.c',
  'ncl-continuum.c',
  'ncl-contour.c',
  'ncl-equations.c',
  'ncl-equilibria.c',
  'ncl-fixed-points.c',
  'ncl-kinks.c',
  'ncl-nullclines.c',
  'ncl-points.c',
  'ncl-rests.c',
  'ncl-roots.c',
  'ncl-slopes.c',
)
