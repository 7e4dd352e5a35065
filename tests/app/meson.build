window = executable('app-window', 'test-window.c', dependencies: driver_dep)
file_tests = executable('app-files', 'test-files.c', dependencies: driver_dep)
runs = {
  'window': [window, '-s', '/window/export', '-s', '/window/editor'],
  # GTK 4.8's file chooser leaks, in frames that have no names to suppress, so the cases that open
  # it are checked for every memory fault but leaks.
  'export': ['env', 'ASAN_OPTIONS=detect_leaks=0', window, '-p', '/window/export'],
  'editor': ['env', 'ASAN_OPTIONS=detect_leaks=0', window, '-p', '/window/editor'],
  'save-model': ['env', 'ASAN_OPTIONS=detect_leaks=0', file_tests, '-p', '/files/save-model'],
  'files': [file_tests, '-s', '/files/save-model'],
  'typing': [executable('app-typing', 'test-typing.c', dependencies: driver_dep)],
  'random': [executable('app-random', 'test-random.c', dependencies: driver_dep)],
}

foreach name, command : runs
  test(
    name,
    with_display,
    args: command,
    env: test_environment,
    is_parallel: false,
    protocol: 'tap',
    suite: 'app',
    timeout: 300,
  )
endforeach

# The system's own Python, because that is the one that has pyatspi.
test(
  'access',
  with_display,
  args: ['--bus', '/usr/bin/python3', files('test-access.py'), nullcline],
  env: {'LC_ALL': 'C.UTF-8', 'LANGUAGE': ''},
  is_parallel: false,
  protocol: 'tap',
  suite: 'app',
  timeout: 300,
)
