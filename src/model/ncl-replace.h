/* Puts bytes where a path leads, whatever is there. ncl-text.h adds the checks on what that is. */
#pragma once

#include <glib.h>

/* Where a path leads once symbolic links are followed, though nothing may be there yet. It stops at
 * the name of an open descriptor, such as /dev/fd/1. Free with g_free(). */
char *ncl_path_follow (const char *path);

/* Whether writing to the path would take the place of a plain file. */
gboolean ncl_path_holds_file (const char *path);

/* A plain file is replaced atomically, so a failure leaves it whole, and its other hard links keep
 * what it held. A descriptor, a pipe or a device is written to. */
gboolean ncl_replace_file (const char *path, GBytes *contents, GError **error);
