data_resources = gnome.compile_resources(
  'ncl-data-resources',
  'data.gresource.xml',
  c_name: 'ncl_data',
)

datadir = get_option('datadir')
catalogs = meson.project_source_root() / 'po'

desktop_file = i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: catalogs,
  install: true,
  install_dir: datadir / 'applications',
)

metainfo_file = i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: catalogs,
  install: true,
  install_dir: datadir / 'metainfo',
)

mime_file = i18n.merge_file(
  input: app_id + '.mime.xml.in',
  output: app_id + '.xml',
  po_dir: catalogs,
  install: true,
  install_dir: datadir / 'mime/packages',
)

install_data(app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_man('nullcline.1')
