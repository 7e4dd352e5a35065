sources = files(
  'ncl-grid.c',
  'ncl-lesson-bar.c',
  'ncl-pane-head.c',
  'ncl-player.c',
  'ncl-plot-input.c',
  'ncl-plot.c',
  'ncl-scheme-menu.c',
  'ncl-stage.c',
  'ncl-table-view.c',
  'ncl-verdict-bar.c',
  'ncl-view-switcher.c',
  'ncl-worker.c',
)
