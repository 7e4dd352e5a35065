/* The files that were opened or saved lately, kept in the user's state folder. */
#pragma once

#include <glib.h>

/* Newest first, and only those that still exist. Free with g_strfreev(). */
GStrv ncl_recent_list (void);
void ncl_recent_add (const char *path);

/* The path of a file in the program's state folder, which it creates. Free with g_free(). */
char *ncl_state_path (const char *name);
