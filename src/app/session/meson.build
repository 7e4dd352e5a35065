sources = files(
  'ncl-document.c',
  'ncl-recent.c',
  'ncl-recovery.c',
  'ncl-reloader.c',
  'ncl-session.c',
)
