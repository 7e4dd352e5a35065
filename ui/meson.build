ui_resources = gnome.compile_resources(
  'ncl-ui-resources',
  'ui.gresource.xml',
  c_name: 'ncl_ui',
  source_dir: ['.', '..'],
)
