foreach name : ['window', 'random']
  test(
    name,
    with_display,
    args: executable('app-' + name, 'test-' + name + '.c', dependencies: driver_dep),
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
