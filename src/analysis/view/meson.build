sources = files(
  'ncl-fit-branches.c',
  'ncl-fit-forced.c',
  'ncl-fit-period.c',
  'ncl-fit.c',
  'ncl-run-length.c',
)
