plot_uses = [scene_dep, pangocairo, cairo]
plot_lib = static_library(
  'ncl-plot',
  files(
    'ncl-axes.c',
    'ncl-draw-accuracy.c',
    'ncl-draw-diagram.c',
    'ncl-draw-line.c',
    'ncl-draw-orbits.c',
    'ncl-draw-plane.c',
    'ncl-draw-regions.c',
    'ncl-draw-stability.c',
    'ncl-figure.c',
    'ncl-frame.c',
    'ncl-labels.c',
    'ncl-legend.c',
    'ncl-marks.c',
    'ncl-panel.c',
    'ncl-pen.c',
    'ncl-picture.c',
    'ncl-raster.c',
    'ncl-style.c',
    'ncl-typeset.c',
  ),
  c_args: strict,
  dependencies: plot_uses,
)
plot_dep = declare_dependency(
  link_with: plot_lib,
  include_directories: '.',
  dependencies: plot_uses,
)
