sources = files(
  'ncl-attractor-set.c',
  'ncl-basin-shares.c',
  'ncl-basin-solver.c',
  'ncl-basins.c',
  'ncl-closed-orbit-cells.c',
  'ncl-interiors.c',
  'ncl-lattice.c',
  'ncl-strobe-basins.c',
)
