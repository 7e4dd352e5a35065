sources = files(
  'ncl-cells.c',
  'ncl-descriptors.c',
  'ncl-draw-cycle-shifts.c',
  'ncl-draw-orbits.c',
  'ncl-draw-points.c',
  'ncl-drawing.c',
  'ncl-edges.c',
  'ncl-layout.c',
  'ncl-panel-drift.c',
  'ncl-panel-line.c',
  'ncl-panel-plane.c',
  'ncl-panel-series.c',
)
