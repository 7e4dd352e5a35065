python = find_program('python3')

test(
  'metadata',
  python,
  args: ['-B', files('test-metadata.py'), nullcline, desktop_file, metainfo_file, mime_file],
  env: test_environment,
  protocol: 'tap',
  suite: 'data',
  timeout: 120,
)

test(
  'translations',
  python,
  args: ['-B', files('test-translations.py'), nullcline, meson.project_build_root() / 'po'],
  depends: translations,
  env: test_environment,
  protocol: 'tap',
  suite: 'data',
  timeout: 120,
)

test(
  'icons',
  python,
  args: ['-B', files('test-icons.py')],
  env: test_environment,
  protocol: 'tap',
  suite: 'data',
)

test(
  'scripts',
  python,
  args: ['-B', files('test-scripts.py'), nullcline],
  env: test_environment,
  protocol: 'tap',
  suite: 'data',
  timeout: 240,
)
