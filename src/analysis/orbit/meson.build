sources = files(
  'ncl-orbit.c',
  'ncl-trajectory.c', 'ncl-trust.c',
)
