sources = files(
  'ncl-attractor-set.c',
  'ncl-basins.c',
  'ncl-closed-orbit-cells.c',
  'ncl-lattice.c',
)
