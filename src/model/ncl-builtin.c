#include "ncl-builtin.h"

#include "ncl-data-resources.h"
#include "ncl-text.h"

#include <glib/gi18n.h>
#include <string.h>

static const struct {
  const char *folder;
  const char *suffix;
} shelves[] = {
  [NCL_SHELF_MODELS] = { "models", ".ode" },
  [NCL_SHELF_FIGURES] = { "figures", NCL_SCENE_SUFFIX },
  [NCL_SHELF_LESSONS] = { "lessons", NCL_SCENE_SUFFIX },
};

static char *
read_resource (NclShelf shelf, const char *name, const char *suffix)
{
  g_autofree char *path =
      g_strconcat ("/org/nullcline/Nullcline/", shelves[shelf].folder, "/", name, suffix, NULL);
  g_autoptr (GBytes) bytes =
      g_resource_lookup_data (ncl_data_get_resource (), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  return bytes != NULL ? g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes))
                       : NULL;
}

/* An index has an id on each line, under the names of groups in brackets. */
static GStrv
read_index (NclShelf shelf)
{
  g_autofree char *index = read_resource (shelf, "index", ".txt");

  return g_strsplit (index != NULL ? g_strstrip (index) : "", "\n", -1);
}

GStrv
ncl_builtin_list (NclShelf shelf)
{
  g_auto (GStrv) lines = read_index (shelf);
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();

  for (guint k = 0; lines[k] != NULL; k++)
    if (lines[k][0] != '[')
      g_strv_builder_add (ids, lines[k]);
  return g_strv_builder_end (ids);
}

const char *
ncl_builtin_group (NclShelf shelf, const char *id)
{
  static const char *const groups[][2] = {
    { "[interacting]", N_ ("Species and epidemics") },
    { "[single]", N_ ("One population") },
    { "[mechanics]", N_ ("Oscillators") },
    { "[cells]", N_ ("Reactions, genes and neurons") },
    { "[chaos]", N_ ("Maps and chaos") },
  };
  g_auto (GStrv) lines = read_index (shelf);
  const char *title = NULL;

  for (guint k = 0; lines[k] != NULL && !g_str_equal (lines[k], id); k++)
    for (guint j = 0; j < G_N_ELEMENTS (groups); j++)
      title = g_str_equal (lines[k], groups[j][0]) ? _ (groups[j][1]) : title;
  return title;
}

char *
ncl_builtin_text (NclShelf shelf, const char *id)
{
  return strpbrk (id, "/.") == NULL ? read_resource (shelf, id, shelves[shelf].suffix) : NULL;
}
