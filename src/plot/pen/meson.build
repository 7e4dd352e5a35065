sources = files(
  'ncl-axes.c',
  'ncl-callouts.c',
  'ncl-frame.c',
  'ncl-legend.c',
  'ncl-marks.c',
  'ncl-pen.c',
  'ncl-raster.c',
  'ncl-style.c',
  'ncl-typeset.c',
)
