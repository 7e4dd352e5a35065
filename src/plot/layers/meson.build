sources = files(
  'ncl-layer-3d.c',
  'ncl-layer-backward.c',
  'ncl-layer-branches.c',
  'ncl-layer-cloud.c',
  'ncl-layer-curves.c',
  'ncl-layer-cycle-branches.c',
  'ncl-layer-cycles.c',
  'ncl-layer-field.c',
  'ncl-layer-nullclines.c',
  'ncl-layer-section.c',
  'ncl-layer-separatrices.c',
  'ncl-switches.c',
)
