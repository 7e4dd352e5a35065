sources = files(
  'ncl-number-entry.c',
  'ncl-prose-label.c',
  'ncl-typeset-view.c',
  'ncl-widgets.c',
)
