#include "ncl-text.h"

#include "ncl-model.h"
#include "ncl-replace.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

#define REPLACEMENT_CHARACTER 0xfffd
/* Well past the limit of a scene, so that one which broke it is still known for what it is. */
#define LARGEST_DOCUMENT (64u << 20)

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

/* NULL if there is no plain file, or it is too long to be a model or a scene, or unreadable. */
static GBytes *
read_document (const char *path)
{
  return ncl_path_holds_file (path) ? ncl_read_file (path, LARGEST_DOCUMENT, NULL) : NULL;
}

NclDigest
ncl_file_digest (const char *path)
{
  g_autoptr (GBytes) contents = read_document (path);
  g_autofree char *sum = contents != NULL
                             ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, contents)
                             : g_strdup (ncl_path_holds_file (path) ? "unread" : "");
  NclDigest digest = { "" };

  g_strlcpy (digest.text, sum, sizeof digest.text);
  return digest;
}

static NclFileKind
kind_by_ending (const char *path)
{
  static const struct {
    const char *ending;
    NclFileKind kind;
  } endings[] = { { ".ode", NCL_FILE_MODEL },  { ".dif", NCL_FILE_MODEL },
                  { ".dis", NCL_FILE_MODEL },  { NCL_SCENE_SUFFIX, NCL_FILE_SCENE },
                  { ".png", NCL_FILE_FIGURE }, { ".svg", NCL_FILE_FIGURE },
                  { ".pdf", NCL_FILE_FIGURE } };
  const char *ending = strrchr (path, '.');

  for (guint k = 0; k < G_N_ELEMENTS (endings) && ending != NULL; k++)
    if (g_ascii_strcasecmp (ending, endings[k].ending) == 0)
      return endings[k].kind;
  return NCL_FILE_OTHER;
}

/* A damaged scene is still a scene. */
static NclFileKind
kind_by_contents (const char *path)
{
  g_autoptr (GBytes) contents = read_document (path);
  g_autofree char *text = contents != NULL ? ncl_text_decode (g_bytes_get_data (contents, NULL),
                                                              g_bytes_get_size (contents), NULL)
                                           : NULL;

  if (text == NULL)
    return NCL_FILE_OTHER;

  const char *start = text + strspn (text, " \t\n");
  if (*start == '{' && strstr (start, "\"" NCL_SCENE_FORMAT "\"") != NULL)
    return NCL_FILE_SCENE;
  if (*start == '<')
    return NCL_FILE_FIGURE;

  g_autoptr (NclModel) model = ncl_model_parse (text, NULL);
  return model != NULL ? NCL_FILE_MODEL : NCL_FILE_OTHER;
}

static gboolean
clashes (NclFileKind kind, NclFileKind found)
{
  return found != NCL_FILE_OTHER && found != kind;
}

static gboolean
is_occupied (const char *path)
{
  GStatBuf status;

  return ncl_path_holds_file (path) && g_stat (path, &status) == 0 && status.st_size > 0;
}

static const char *
advice_for (NclFileKind kind)
{
  if (kind == NCL_FILE_SCENE)
    return _ ("give the scene a name of its own that ends in .nullcline");
  return kind == NCL_FILE_MODEL ? _ ("give the model a name of its own that ends in .ode")
                                : _ ("export under another name");
}

static gboolean
refuse (const char *name, NclFileKind kind, NclFileKind found, GError **error)
{
  g_autofree char *shown = g_filename_display_name (name);

  switch (found) {
  case NCL_FILE_MODEL:
    return ncl_fail (error, _ ("“%s” names a model; %s"), shown, advice_for (kind));
  case NCL_FILE_SCENE:
    return ncl_fail (error, _ ("“%s” names a scene; %s"), shown, advice_for (kind));
  case NCL_FILE_FIGURE:
    return ncl_fail (error, _ ("“%s” names a figure; %s"), shown, advice_for (kind));
  default:
    return ncl_fail (error, _ ("“%s” holds something other than a scene; %s"), shown,
                     advice_for (kind));
  }
}

static gboolean
check_ending (const char *path, NclFileKind kind, GError **error)
{
  const NclFileKind named = kind_by_ending (path);

  return !clashes (kind, named) || refuse (path, kind, named, error);
}

/* A model that has a fault, or a table, cannot be told from other text; a scene can. */
static gboolean
check_contents (const char *path, NclFileKind kind, GError **error)
{
  const NclFileKind found = kind_by_contents (path);

  if (clashes (kind, found) || (kind == NCL_FILE_SCENE && found != kind && is_occupied (path)))
    return refuse (path, kind, found, error);
  return TRUE;
}

gboolean
ncl_write_document (const char *path, NclFileKind kind, GBytes *contents, GError **error)
{
  g_autofree char *target = ncl_path_follow (path), *shown = g_filename_display_name (path);

  if (!check_ending (path, kind, error))
    return FALSE;
  if (check_ending (target, kind, error) && check_contents (target, kind, error))
    return ncl_replace_file (path, contents, error);
  if (!g_str_equal (target, path))
    g_prefix_error (error, _ ("“%s” is a link, and "), shown);
  return FALSE;
}

gboolean
ncl_write_file (const char *path, GBytes *contents, GError **error)
{
  return ncl_write_document (path, NCL_FILE_FIGURE, contents, error);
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
