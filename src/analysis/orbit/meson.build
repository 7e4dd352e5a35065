sources = files(
  'ncl-orbit.c',
  'ncl-series.c',
  'ncl-trajectory.c',
  'ncl-trust.c',
)
