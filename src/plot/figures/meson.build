sources = files(
  'ncl-caption.c',
  'ncl-figure.c',
  'ncl-page.c',
  'ncl-picture.c',
  'ncl-tempo.c',
)
