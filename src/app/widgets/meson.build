sources = files(
  'ncl-number-entry.c',
  'ncl-sheet-view.c',
  'ncl-widgets.c',
)
