sources = files(
  'ncl-axes.c',
  'ncl-callouts.c',
  'ncl-equation-lists.c',
  'ncl-fill.c',
  'ncl-frame.c',
  'ncl-legend.c',
  'ncl-marks.c',
  'ncl-pen.c',
  'ncl-raster.c',
  'ncl-style.c',
  'ncl-svg-text.c',
  'ncl-typeset.c',
)
