sources = files(
  'ncl-figure.c',
  'ncl-picture.c',
)
