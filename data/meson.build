data_resources = gnome.compile_resources(
  'ncl-data-resources',
  'data.gresource.xml',
  c_name: 'ncl_data',
)
