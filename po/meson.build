# build-aux/update-translations keeps the template and the catalogs, rather than meson's targets for
# that, which know nothing of the texts in models and lessons.
translations = i18n.gettext(meson.project_name())[0]
