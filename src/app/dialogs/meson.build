sources = files(
  'ncl-chooser.c',
  'ncl-export.c',
  'ncl-figure-options.c',
  'ncl-gallery.c',
  'ncl-help.c',
)
