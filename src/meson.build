# Each layer sees only the headers and libraries of those before it.
subdir('expr')
subdir('model')
subdir('scheme')
subdir('analysis')
subdir('scene')
subdir('plot')
subdir('cli')
subdir('app')

nullcline = executable(
  'nullcline',
  'main.c',
  c_args: [strict, '-DNCL_LOCALE_DIR="@0@"'.format(get_option('prefix') / get_option('localedir'))],
  dependencies: [cli_dep, app_dep],
  install: true,
)
