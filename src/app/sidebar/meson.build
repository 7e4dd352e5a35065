sources = files(
  'ncl-axes-card.c',
  'ncl-axis-rows.c',
  'ncl-editor.c',
  'ncl-run-card.c',
  'ncl-series-checks.c',
  'ncl-sidebar.c',
  'ncl-sight-rows.c',
  'ncl-slider-menu.c',
  'ncl-slider-row.c',
  'ncl-starts-card.c',
  'ncl-step-ticks.c',
)
