sources = files(
  'ncl-number-entry.c',
  'ncl-typeset-view.c',
  'ncl-widgets.c',
)
