#include "ncl-recent.h"

#define MAX_RECENT 15

char *
ncl_state_path (const char *name)
{
  g_autofree char *folder = g_build_filename (g_get_user_state_dir (), "nullcline", NULL);

  g_mkdir_with_parents (folder, 0700);
  return g_build_filename (folder, name, NULL);
}

/* The list holds URIs, one to a line, because a path may contain anything. */
GStrv
ncl_recent_list (void)
{
  g_autofree char *file = ncl_state_path ("recent.txt"), *text = NULL;
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();
  g_auto (GStrv) uris =
      g_uri_list_extract_uris (g_file_get_contents (file, &text, NULL, NULL) ? text : "");

  for (guint k = 0; uris[k] != NULL && k < MAX_RECENT; k++) {
    g_autofree char *path = g_filename_from_uri (uris[k], NULL, NULL);
    if (path != NULL && g_file_test (path, G_FILE_TEST_EXISTS))
      g_strv_builder_add (paths, path);
  }
  return g_strv_builder_end (paths);
}

static void
append_path (GString *text, const char *path)
{
  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);

  if (uri != NULL)
    g_string_append_printf (text, "%s\n", uri);
}

void
ncl_recent_add (const char *path)
{
  g_autofree char *file = ncl_state_path ("recent.txt"),
                  *absolute = g_canonicalize_filename (path, NULL);
  g_auto (GStrv) paths = ncl_recent_list ();
  g_autoptr (GString) text = g_string_new (NULL);

  append_path (text, absolute);
  for (guint k = 0; paths[k] != NULL; k++)
    if (!g_str_equal (paths[k], absolute))
      append_path (text, paths[k]);
  g_file_set_contents_full (file, text->str, -1,
                            G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_ONLY_EXISTING,
                            0600, NULL);
}
