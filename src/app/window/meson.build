sources = files(
  'ncl-app.c',
  'ncl-window-actions.c',
  'ncl-window-files.c',
  'ncl-window.c',
) + ui_resources
