project(
  'nullcline',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=release'],
)

app_id = 'org.nullcline.Nullcline'
cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

glib = dependency('gio-2.0', version: '>= 2.74')
gsl = dependency('gsl', version: '>= 2.7')
sleef = dependency('sleef', version: '>= 3.5')
json = dependency('json-glib-1.0', version: '>= 1.6')
pangocairo = dependency('pangocairo', version: '>= 1.50')
cairo = [dependency('cairo-svg'), dependency('cairo-pdf'), dependency('cairo-png')]
adwaita = [dependency('gtk4', version: '>= 4.8'), dependency('libadwaita-1', version: '>= 1.2')]
sourceview = dependency('gtksourceview-5', version: '>= 5.6')
zlib = dependency('zlib')
png = dependency('libpng', version: '>= 1.6.29')
libm = cc.find_library('m', required: false)

add_project_arguments(
  '-DGETTEXT_PACKAGE="nullcline"',
  '-DNCL_APP_ID="@0@"'.format(app_id),
  '-DNCL_VERSION="@0@"'.format(meson.project_version()),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  # Arithmetic must round alike on every processor, so no fused multiply-add. The other flags let
  # loops be vectorized and change no value.
  '-ffp-contract=off',
  '-fno-math-errno',
  '-fno-trapping-math',
  '-fopenmp-simd',
  language: 'c',
)

strict = cc.get_supported_arguments(
  '-Werror=implicit-function-declaration',
  '-Wconversion',
  '-Wno-sign-conversion',
  '-Wduplicated-cond',
  '-Wformat=2',
  '-Wlogical-op',
  '-Wmissing-prototypes',
  '-Wold-style-definition',
  '-Wpointer-arith',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
)

subdir('data')
subdir('po')
subdir('ui')
subdir('src')
subdir('tests')

# Everything that is installed, without the tests.
alias_target('product', nullcline, translations, desktop_file, metainfo_file, mime_file)

# A package leaves these caches to its package manager: with DESTDIR set they are skipped.
icon_cache = find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false)
gnome.post_install(
  gtk_update_icon_cache: icon_cache.found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
