python = find_program('python3')
data_environment = {'LC_ALL': 'C.UTF-8', 'LANGUAGE': '', 'PYTHONDONTWRITEBYTECODE': '1'}

test(
  'metadata',
  python,
  args: [files('test-metadata.py'), nullcline, desktop_file, metainfo_file, mime_file],
  env: data_environment,
  protocol: 'tap',
  suite: 'data',
  timeout: 120,
)

test(
  'translations',
  python,
  args: [files('test-translations.py'), nullcline, meson.project_build_root() / 'po'],
  depends: translations,
  env: data_environment,
  protocol: 'tap',
  suite: 'data',
  timeout: 120,
)
