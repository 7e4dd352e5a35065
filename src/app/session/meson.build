sources = files(
  'ncl-recent.c',
  'ncl-recovery.c',
  'ncl-session.c',
)
