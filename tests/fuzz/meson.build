fuzz_targets = files('targets.c', '../expr/printing.c')

test(
  'replay',
  executable('fuzz-replay', 'test-replay.c', fuzz_targets, dependencies: scene_dep),
  env: test_environment,
  protocol: 'tap',
  suite: 'fuzz',
  timeout: 120,
)

if get_option('fuzzers')
  foreach name : ['model', 'scene']
    executable(
      'fuzz-' + name,
      'entry.c',
      fuzz_targets,
      c_args: '-DFUZZ_TARGET=fuzz_' + name,
      link_args: '-fsanitize=fuzzer',
      dependencies: scene_dep,
    )
  endforeach
endif
