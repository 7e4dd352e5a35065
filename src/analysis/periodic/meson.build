sources = files(
  'ncl-crossings.c',
  'ncl-cycles.c',
  'ncl-jump-cycles.c',
  'ncl-map-cycles.c',
  'ncl-ray-cycles.c',
  'ncl-section.c',
  'ncl-separatrices.c',
  'ncl-strobe.c',
)
