sources = files(
  'ncl-fit-branches.c',
  'ncl-fit.c',
  'ncl-run-length.c',
)
