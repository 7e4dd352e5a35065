#include "ncl-embed.h"

#include <string.h>
#include <zlib.h>

/* Both formats hold the scene in Base64, after a marker. */
#define PNG_SIGNATURE "\x89PNG\r\n\x1a\n"
#define PNG_MARKER "tEXtnullcline-scene"
#define PNG_HEADER_END 33
#define SVG_MARKER "<scene xmlns=\"urn:x-nullcline:scene\">"

static GBytes *
splice (GBytes *whole, gsize at, const GString *inserted)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (whole, &size);

  return g_string_free_to_bytes (g_string_insert_len (
      g_string_new_len (data, (gssize)size), (gssize)at, inserted->str, (gssize)inserted->len));
}

GBytes *
ncl_embed_in_png (GBytes *png, const char *scene)
{
  g_autofree char *encoded = g_base64_encode ((const guchar *)scene, strlen (scene));
  g_autoptr (GString) chunk =
      g_string_append (g_string_new_len (PNG_MARKER, sizeof PNG_MARKER), encoded);
  const guint32 length = GUINT32_TO_BE ((guint32)chunk->len - 4);
  const guint32 checksum = (guint32)crc32 (0, (const Bytef *)chunk->str, (uInt)chunk->len),
                stored = GUINT32_TO_BE (checksum);

  g_string_prepend_len (chunk, (const char *)&length, sizeof length);
  g_string_append_len (chunk, (const char *)&stored, sizeof stored);
  return splice (png, PNG_HEADER_END, chunk);
}

static const char *
find (GBytes *bytes, const char *marker, gsize length)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (bytes, &size);

  for (gsize at = 0; at + length <= size; at++)
    if (data[at] == marker[0] && memcmp (data + at, marker, length) == 0)
      return data + at;
  return NULL;
}

/* XML has no way to write most control characters. */
static void
append_element (GString *out, const char *name, const char *text)
{
  g_autoptr (GString) legal = g_string_new (NULL);

  for (const char *p = text; *p != '\0'; p = g_utf8_next_char (p)) {
    const gunichar c = g_utf8_get_char (p);
    g_string_append_unichar (legal, (c < ' ' && c != '\n') || c == 0xfffe || c == 0xffff ? ' ' : c);
  }

  g_autofree char *escaped = g_markup_escape_text (legal->str, -1);
  g_string_append_printf (out, "\n<%s>%s</%s>", name, escaped, name);
}

GBytes *
ncl_embed_in_svg (GBytes *svg, const char *scene, const char *title, const char *description)
{
  g_autofree char *encoded = g_base64_encode ((const guchar *)scene, strlen (scene));
  g_autoptr (GString) head = g_string_new (NULL);
  const char *root = find (svg, "<svg", 4);

  g_return_val_if_fail (root != NULL, NULL);
  append_element (head, "title", title);
  append_element (head, "desc", description);
  g_string_append_printf (head, "\n<metadata>%s%s</scene></metadata>", SVG_MARKER, encoded);
  return splice (
      svg, (gsize)(root + strcspn (root, ">") + 1 - (const char *)g_bytes_get_data (svg, NULL)),
      head);
}

static gboolean
starts_with (GBytes *bytes, const char *prefix)
{
  return g_bytes_get_size (bytes) >= strlen (prefix)
         && memcmp (g_bytes_get_data (bytes, NULL), prefix, strlen (prefix)) == 0;
}

gboolean
ncl_embed_is_figure (GBytes *file)
{
  return starts_with (file, PNG_SIGNATURE) || starts_with (file, "<?xml")
         || starts_with (file, "<svg") || starts_with (file, "%PDF-");
}

static guint32
read_big_endian (const char *bytes)
{
  guint32 stored = 0;

  memcpy (&stored, bytes, sizeof stored);
  return GUINT32_FROM_BE (stored);
}

GBytes *
ncl_embed_extract (GBytes *figure)
{
  const gboolean is_png = starts_with (figure, PNG_SIGNATURE);
  const gsize marker_length = is_png ? sizeof PNG_MARKER : strlen (SVG_MARKER);
  const char *marker = find (figure, is_png ? PNG_MARKER : SVG_MARKER, marker_length);
  gsize size = 0;
  const char *data = g_bytes_get_data (figure, &size);

  if (marker == NULL)
    return NULL;

  const char *text = marker + marker_length;
  gsize length = size - (gsize)(text - data);
  if (is_png) {
    /* The chunk's length leaves out its type, which the checksum covers. */
    const gsize chunk = (gsize)read_big_endian (marker - 4) + 4;
    if (chunk < marker_length || chunk + 4 > marker_length + length
        || crc32 (0, (const Bytef *)marker, (uInt)chunk) != read_big_endian (marker + chunk))
      return NULL;
    length = chunk - marker_length;
  } else if (memchr (text, '<', length) != NULL) {
    length = (gsize)((const char *)memchr (text, '<', length) - text);
  }

  g_autofree char *encoded = g_strndup (text, length);
  guchar *decoded = g_base64_decode (encoded, &size);
  return g_bytes_new_take (decoded, size);
}
