model_uses = [expr_dep]
model_lib = static_library(
  'ncl-model',
  files(
    'ncl-annotations.c',
    'ncl-arrays.c',
    'ncl-builtin.c',
    'ncl-events.c',
    'ncl-lines.c',
    'ncl-model.c',
    'ncl-options.c',
    'ncl-reader.c',
    'ncl-replace.c',
    'ncl-resolve.c',
    'ncl-rewrite.c',
    'ncl-source.c',
    'ncl-spec.c',
    'ncl-spelling.c',
    'ncl-statements.c',
    'ncl-text.c',
  ) + data_resources,
  c_args: strict,
  dependencies: model_uses,
)
model_dep = declare_dependency(
  link_with: model_lib,
  include_directories: '.',
  dependencies: model_uses,
)
