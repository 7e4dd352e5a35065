/* Files and text as people have them. */
#pragma once

#include <glib.h>

/* What a scene's file is known by. */
#define NCL_SCENE_FORMAT "nullcline-scene"
#define NCL_SCENE_SUFFIX ".nullcline"

typedef enum { NCL_FILE_OTHER, NCL_FILE_MODEL, NCL_FILE_SCENE, NCL_FILE_FIGURE } NclFileKind;

/* Tells whether a file has changed. It is empty where there is no plain file. */
typedef struct {
  char text[65];
} NclDigest;

/* Reads a whole file, or a pipe, refusing one that is longer than `limit` bytes. */
GBytes *ncl_read_file (const char *path, gsize limit, GError **error);

NclDigest ncl_file_digest (const char *path);

/* Writes a model or a scene as ncl_replace_file() does, but not over a file of another kind or
 * under the ending of one, whether the path names it or a link leads there. */
gboolean ncl_write_document (const char *path, NclFileKind kind, GBytes *contents, GError **error);

/* The same for a figure or a table, which may replace anything but a model or a scene. */
gboolean ncl_write_file (const char *path, GBytes *contents, GError **error);

/* UTF-8 with LF line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends. */
char *ncl_text_decode (const char *data, gsize size, GError **error);
