/* Files and text as people have them. */
#pragma once

#include <glib.h>

/* Reads a whole file, or a pipe, refusing one that is longer than `limit` bytes. */
GBytes *ncl_read_file (const char *path, gsize limit, GError **error);

/* Replaces a file atomically, so that a failure leaves the old one whole. */
gboolean ncl_write_file (const char *path, GBytes *contents, GError **error);

/* UTF-8 with LF line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends. */
char *ncl_text_decode (const char *data, gsize size, GError **error);
