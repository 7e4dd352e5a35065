sources = files(
  'ncl-forced-diagram.c',
  'ncl-spectrum-plot.c',
  'ncl-stability-region.c',
  'ncl-view-accuracy.c',
  'ncl-view-basins.c',
  'ncl-view-bifurcation.c',
  'ncl-view-cobweb.c',
  'ncl-view-phase.c',
  'ncl-view-regimes.c',
  'ncl-view-stability.c',
  'ncl-view-time.c',
)
