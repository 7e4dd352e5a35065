#include "ncl-text.h"

#include "ncl-error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REPLACEMENT_CHARACTER 0xfffd

static GBytes *
fail_reading (const char *path, int number, GError **error)
{
  g_autofree char *shown = g_filename_display_name (path);

  g_set_error (error, NCL_ERROR, NCL_ERROR_FILE, _ ("cannot read “%s”: %s"), shown,
               g_strerror (number));
  return NULL;
}

GBytes *
ncl_read_file (const char *path, gsize limit, GError **error)
{
  g_autoptr (GByteArray) contents = g_byte_array_new ();
  FILE *file = g_fopen (path, "rb");
  guint8 block[16384];

  if (file == NULL)
    return fail_reading (path, errno, error);
  while (contents->len <= limit && !feof (file) && !ferror (file))
    g_byte_array_append (contents, block, (guint)fread (block, 1, sizeof block, file));

  const int problem = ferror (file) ? errno : 0;
  (void)fclose (file);
  if (problem != 0)
    return fail_reading (path, problem, error);
  if (contents->len > limit) {
    g_autofree char *shown = g_filename_display_name (path);
    ncl_fail (error, _ ("“%s” is past the size limit of %u MB"), shown, (guint)(limit >> 20));
    return NULL;
  }
  return g_byte_array_free_to_bytes (g_steal_pointer (&contents));
}

static gboolean
fail_writing (const char *path, const char *reason, GError **error)
{
  g_autofree char *shown = g_filename_display_name (path);

  g_set_error (error, NCL_ERROR, NCL_ERROR_FILE, _ ("cannot write “%s”: %s"), shown, reason);
  return FALSE;
}

/* For a device or a pipe, which cannot be replaced. */
static gboolean
write_directly (const char *path, const char *data, gsize size, GError **error)
{
  FILE *file = g_fopen (path, "wb");

  if (file == NULL)
    return fail_writing (path, g_strerror (errno), error);

  const gboolean whole = fwrite (data, 1, size, file) == size;
  return (fclose (file) == 0 && whole) || fail_writing (path, g_strerror (errno), error);
}

/* GIO's replacing would write in place through a link, and leave half of a new file behind when
 * the disk fills up. */
gboolean
ncl_write_file (const char *path, GBytes *contents, GError **error)
{
  const gsize size = g_bytes_get_size (contents);
  const char *data = size > 0 ? g_bytes_get_data (contents, NULL) : "";
  g_autoptr (GError) cause = NULL;
  GStatBuf old;
  const gboolean exists = g_stat (path, &old) == 0;

  if (exists && !S_ISREG (old.st_mode))
    return write_directly (path, data, size, error);
  if (exists && g_access (path, W_OK) != 0)
    return fail_writing (path, g_strerror (errno), error);

  g_autofree char *target = realpath (path, NULL);
  const int mode = exists ? (int)old.st_mode & 0777 : 0666;
  if (!g_file_set_contents_full (target != NULL ? target : path, data, (gssize)size,
                                 G_FILE_SET_CONTENTS_CONSISTENT, mode, &cause)) {
    const char *reason = g_strrstr (cause->message, ": ");
    return fail_writing (path, reason != NULL ? reason + 2 : cause->message, error);
  }
  /* This restores what the umask took away, where the file system has permissions at all. */
  if (exists)
    (void)g_chmod (path, mode);
  return TRUE;
}

/* NULL for an encoding of single bytes. */
static const char *
detect_encoding (const char *data, gsize size)
{
  gsize zeros[2] = { 0, 0 };

  if (size >= 4 && (memcmp (data, "\xff\xfe\0\0", 4) == 0 || memcmp (data, "\0\0\xfe\xff", 4) == 0))
    return "UTF-32";
  if (size >= 2 && (memcmp (data, "\xff\xfe", 2) == 0 || memcmp (data, "\xfe\xff", 2) == 0))
    return "UTF-16";
  /* A model is mostly ASCII, so without a mark UTF-16 shows as zeros in every other byte. */
  for (gsize i = 0; i < size; i++)
    zeros[i % 2] += data[i] == '\0';
  if (4 * MAX (zeros[0], zeros[1]) > size)
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
  return NULL;
}

/* Keeps what is UTF-8 and reads every other byte as Windows-1252, so that neither a pasted line
 * nor a comment in some other code page spoils the rest. */
static char *
decode_bytes (const char *data, gsize size, gsize *length)
{
  GString *out = g_string_sized_new (size);
  const char *const end = data + size;
  gunichar letters[256] = { 0 };

  for (const char *bad = data; data < end; data = bad + 1) {
    const gboolean valid = g_utf8_validate_len (data, (gsize)(end - data), &bad);

    g_string_append_len (out, data, bad - data);
    if (valid)
      break;

    gunichar *letter = &letters[(guchar)*bad];
    if (*letter == 0 && *bad != '\0') {
      g_autofree char *known = g_convert (bad, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
      *letter = known != NULL ? g_utf8_get_char (known) : REPLACEMENT_CHARACTER;
    }
    g_string_append_unichar (out, *letter);
  }
  *length = out->len;
  return g_string_free (out, FALSE);
}

char *
ncl_text_decode (const char *data, gsize size, GError **error)
{
  gsize length = 0;
  const char *encoding = detect_encoding (data, size);
  const char *bytes = size > 0 ? data : "";
  g_autofree char *converted =
      encoding != NULL ? g_convert (data, (gssize)size, "UTF-8", encoding, NULL, &length, NULL)
                       : decode_bytes (bytes, size, &length);

  if (converted == NULL || !g_utf8_validate_len (converted, length, NULL)) {
    ncl_fail (error, _ ("this is not a text file in UTF-8, UTF-16 or Windows-1252"));
    return NULL;
  }

  /* A DOS file may end in Ctrl+Z. */
  char *mark = strchr (converted, '\x1a');
  if (mark != NULL && mark[strspn (mark, "\x1a\r\n")] == '\0')
    *mark = '\0';

  char *out = converted;
  for (const char *p = converted + (g_str_has_prefix (converted, "\xef\xbb\xbf") ? 3 : 0);
       *p != '\0'; p++)
    if (p[0] != '\r')
      *out++ = *p;
    else if (p[1] != '\n' && (p[1] != '\r' || p[2] != '\n'))
      *out++ = '\n';
  *out = '\0';
  return g_steal_pointer (&converted);
}
