expr_uses = [glib, gsl, libm]
expr_lib = static_library(
  'ncl-expr',
  files(
    'ncl-derive.c',
    'ncl-enclosure.c',
    'ncl-error.c',
    'ncl-graph.c',
    'ncl-interval.c',
    'ncl-kernel.c',
    'ncl-latex-letters.c',
    'ncl-latex-names.c',
    'ncl-latex.c',
    'ncl-lexer.c',
    'ncl-name.c',
    'ncl-notation.c',
    'ncl-number.c',
    'ncl-op.c',
    'ncl-parser.c',
    'ncl-program.c',
    'ncl-open-interval.c',
    'ncl-special.c',
    'ncl-syntax.c',
  ),
  c_args: strict,
  dependencies: expr_uses,
)
expr_dep = declare_dependency(
  link_with: expr_lib,
  include_directories: '.',
  dependencies: expr_uses,
)
