sources = files(
  'ncl-box.c',
)
