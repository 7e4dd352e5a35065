test_environment = environment(
  {
    'G_TEST_SRCDIR': meson.current_source_dir(),
    'G_TEST_BUILDDIR': meson.current_build_dir(),
    'G_DEBUG': 'fatal-warnings',
    'G_SLICE': 'always-malloc',
    'LC_ALL': 'C.UTF-8',
    'LANGUAGE': '',
    'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp',
    'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
  },
)

# Each folder sets `programs` to its test programs: test-NAME.c is built as LAYER-NAME. It may set
# `support` to sources that they all share, and `shards` to the runs into which a slow program is
# split, each with its name and arguments.
layers = {
  'expr': expr_dep,
  'model': model_dep,
  'scheme': scheme_dep,
  'analysis': analysis_dep,
  'scene': scene_dep,
  'plot': plot_dep,
  'cli': cli_dep,
}

foreach layer, uses : layers
  programs = []
  support = []
  shards = {}
  subdir(layer)
  foreach name : programs
    program = executable(
      layer + '-' + name,
      layer / 'test-' + name + '.c',
      support,
      dependencies: uses,
    )
    foreach shard, arguments : shards.get(name, {name: []})
      test(
        shard,
        program,
        args: arguments,
        env: test_environment,
        protocol: 'tap',
        suite: layer,
        timeout: 120,
      )
    endforeach
  endforeach
endforeach

subdir('data')
subdir('fuzz')

# The window is driven with X11 tools, so these need GTK's X11 backend.
x11 = dependency('gtk4-x11', required: false)
if x11.found()
  with_display = find_program('app/with-display')
  driver_dep = declare_dependency(
    link_with: static_library('driver', 'app/driver.c', dependencies: [app_dep, x11]),
    include_directories: 'app',
    dependencies: app_dep,
  )
  subdir('app')
  subdir('bench')
endif
