# Each layer sees only the headers and libraries of those before it.
subdir('expr')
subdir('model')
subdir('scheme')
subdir('analysis')
subdir('scene')
subdir('plot')
subdir('cli')

nullcline = executable(
  'nullcline',
  'main.c',
  c_args: strict,
  dependencies: [cli_dep],
  install: true,
)
