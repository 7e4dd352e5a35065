sources = files(
  'ncl-image-node.c',
  'ncl-number-entry.c',
  'ncl-prose-label.c',
  'ncl-typeset-view.c',
  'ncl-widgets.c',
)
