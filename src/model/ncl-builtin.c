#include "ncl-builtin.h"

#include "ncl-data-resources.h"

#include <string.h>

static const struct {
  const char *folder;
  const char *suffix;
} shelves[] = {
  [NCL_SHELF_MODELS] = { "models", ".ode" },
  [NCL_SHELF_FIGURES] = { "figures", ".nullcline" },
  [NCL_SHELF_LESSONS] = { "lessons", ".nullcline" },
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

GStrv
ncl_builtin_list (NclShelf shelf)
{
  g_autofree char *index = read_resource (shelf, "index", ".txt");

  return g_strsplit (index != NULL ? g_strstrip (index) : "", "\n", -1);
}

char *
ncl_builtin_text (NclShelf shelf, const char *id)
{
  return strpbrk (id, "/.") == NULL ? read_resource (shelf, id, shelves[shelf].suffix) : NULL;
}
