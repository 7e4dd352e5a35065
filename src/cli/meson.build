cli_uses = [plot_dep]
cli_lib = static_library(
  'ncl-cli',
  files(
    'ncl-cli-analyze.c',
    'ncl-cli-basins.c',
    'ncl-cli-bifurcate.c',
    'ncl-cli-curves.c',
    'ncl-cli-documents.c',
    'ncl-cli-figure.c',
    'ncl-cli-options.c',
    'ncl-cli-tables.c',
    'ncl-cli.c',
    'ncl-progress.c',
  ),
  c_args: strict,
  dependencies: cli_uses,
)
cli_dep = declare_dependency(
  link_with: cli_lib,
  include_directories: '.',
  dependencies: cli_uses,
)
