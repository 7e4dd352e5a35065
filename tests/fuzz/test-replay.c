/* Runs the inputs that once broke a reader. A file's name starts with the outcome expected now. */
#include "targets.h"

#include <string.h>

static void
test_input (gconstpointer data)
{
  const char *path = data;
  g_autofree char *contents = NULL, *name = g_path_get_basename (path);
  gsize size = 0;

  g_assert_true (g_file_get_contents (path, &contents, &size, NULL));

  const gboolean accepted =
      (g_str_has_suffix (name, ".ode") ? fuzz_model : fuzz_scene) ((const guint8 *)contents, size);
  g_assert_true (g_str_has_prefix (name, accepted ? "accepted-" : "refused-"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);

  g_autofree char *folder = g_test_build_filename (G_TEST_DIST, "fuzz", "inputs", NULL);
  g_autoptr (GDir) inputs = g_dir_open (folder, 0, NULL);
  g_assert_nonnull (inputs);
  for (const char *name = g_dir_read_name (inputs); name != NULL; name = g_dir_read_name (inputs)) {
    g_autofree char *id = g_strconcat ("/fuzz/", name, NULL);
    g_test_add_data_func_full (id, g_build_filename (folder, name, NULL), test_input, g_free);
  }
  return g_test_run ();
}
