#include "ncl-xpp-names.h"

#include "ncl-name.h"

#include <string.h>

#define MAX_LENGTH 10
#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"

gboolean
ncl_xpp_is_builtin (const char *lower)
{
  static const char *const words[] = {
    "abs",  "acos",     "asin",     "atan",     "atan2",   "besseli", "besselj", "bessely", "cos",
    "cosh", "del_shft", "delay",    "else",     "end",     "erf",     "erfc",    "exp",     "flr",
    "heav", "hom_bcs",  "if",       "ishift",   "lgamma",  "ln",      "log",     "log10",   "max",
    "min",  "mod",      "mouse_vx", "mouse_vy", "mouse_x", "mouse_y", "normal",  "not",     "nxxqq",
    "of",   "pi",       "poisson",  "ran",      "set",     "shift",   "sign",    "sin",     "sinh",
    "sqrt", "start",    "sum",      "t",        "tan",     "tanh",    "then",    NULL
  };

  return g_strv_contains (words, lower)
         || (g_str_has_prefix (lower, "arg")
             && g_ascii_string_to_unsigned (lower + 3, 10, 1, 20, NULL, NULL));
}

GHashTable *
ncl_xpp_names_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

const char *
ncl_xpp_name_keep (GHashTable *taken, const char *wanted)
{
  const gsize length = strlen (wanted);
  g_autofree char *lower = g_ascii_strdown (wanted, -1);

  if (length == 0 || length > MAX_LENGTH || strspn (wanted, NAME_CHARACTERS) < length
      || g_ascii_isdigit (wanted[0]) || ncl_xpp_is_builtin (lower)
      || g_hash_table_contains (taken, lower))
    return NULL;

  char *name = g_strdup (wanted);
  g_hash_table_insert (taken, g_steal_pointer (&lower), name);
  return name;
}

const char *
ncl_xpp_name_choose (GHashTable *taken, const char *wanted)
{
  g_autofree char *stem = ncl_name_ascii (wanted, MAX_LENGTH);
  const char *name = ncl_xpp_name_keep (taken, stem);

  for (guint k = 2; name == NULL; k++) {
    g_autofree char *ending = g_strdup_printf ("_%u", k);
    g_autofree char *numbered =
        g_strdup_printf ("%.*s%s", (int)(MAX_LENGTH - strlen (ending)), stem, ending);

    name = ncl_xpp_name_keep (taken, numbered);
  }
  return name;
}
