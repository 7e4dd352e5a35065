/* The data files that are compiled into the program. */
#pragma once

#include <glib.h>

typedef enum { NCL_SHELF_MODELS, NCL_SHELF_FIGURES, NCL_SHELF_LESSONS } NclShelf;

/* The ids on a shelf, in the order of its index file. Free with g_strfreev(). */
GStrv ncl_builtin_list (NclShelf shelf);

/* The translated title of an item's group, or NULL if its shelf has none. */
const char *ncl_builtin_group (NclShelf shelf, const char *id);

/* The text of an item, or NULL if there is none with this id. Free with g_free(). */
char *ncl_builtin_text (NclShelf shelf, const char *id);
