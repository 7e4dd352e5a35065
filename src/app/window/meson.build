sources = files(
  'ncl-app.c',
  'ncl-window-actions.c',
  'ncl-window-files.c',
  'ncl-window-model-file.c',
  'ncl-window-recovery.c',
  'ncl-window.c',
) + ui_resources
