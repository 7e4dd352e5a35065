sources = files(
  'ncl-chooser.c',
  'ncl-export.c',
  'ncl-gallery.c',
  'ncl-help.c',
)
