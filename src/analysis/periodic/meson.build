sources = files(
  'ncl-cycles.c',
  'ncl-section.c',
  'ncl-separatrices.c',
)
