scheme_uses = [model_dep, gsl]
scheme_lib = static_library(
  'ncl-scheme',
  files(
    'ncl-boundaries.c',
    'ncl-chart.c',
    'ncl-flow.c',
    'ncl-forcing.c',
    'ncl-holding.c',
    'ncl-implicit.c',
    'ncl-jumper.c',
    'ncl-lane-events.c',
    'ncl-linalg.c',
    'ncl-linearizer.c',
    'ncl-map.c',
    'ncl-neds.c',
    'ncl-nsfd.c',
    'ncl-rounded.c',
    'ncl-runge-kutta.c',
    'ncl-update-formula.c',
    'ncl-scaling.c',
    'ncl-split.c',
    'ncl-stability-function.c',
    'ncl-stepper.c',
    'ncl-totals.c',
  ),
  c_args: strict,
  dependencies: scheme_uses,
)
scheme_dep = declare_dependency(
  link_with: scheme_lib,
  include_directories: '.',
  dependencies: scheme_uses,
)
