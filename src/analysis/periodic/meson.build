sources = files(
  'ncl-cycles.c',
  'ncl-jump-cycles.c',
  'ncl-section.c',
  'ncl-separatrices.c',
)
