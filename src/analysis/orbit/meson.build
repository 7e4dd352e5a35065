sources = files(
  'ncl-orbit.c',
  'ncl-trajectory.c',
)
