#include "ncl-embed.h"

#include "ncl-figure-settings.h"
#include "ncl-text.h"

#include <string.h>
#include <zlib.h>

/* Both formats hold the scene in Base64, after a marker. */
#define PNG_SIGNATURE "\x89PNG\r\n\x1a\n"
#define PNG_MARKER "tEXtnullcline-scene"
#define PNG_HEADER_END 33
#define PNG_IN_METERS 1
#define INCHES_PER_METER (1000 / NCL_MM_PER_INCH)
#define SVG_NAMESPACE "urn:x-nullcline:scene"
#define SVG_MARKER "<scene xmlns=\"" SVG_NAMESPACE "\">"

static GBytes *
splice (GBytes *whole, gsize at, const GString *inserted)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (whole, &size);

  return g_string_free_to_bytes (g_string_insert_len (
      g_string_new_len (data, (gssize)size), (gssize)at, inserted->str, (gssize)inserted->len));
}

/* `chunk` holds its type and its data. */
static GBytes *
add_chunk (GBytes *png, GString *chunk)
{
  const guint32 length = GUINT32_TO_BE ((guint32)chunk->len - 4);
  const guint32 checksum = (guint32)crc32 (0, (const Bytef *)chunk->str, (uInt)chunk->len),
                stored = GUINT32_TO_BE (checksum);

  g_string_prepend_len (chunk, (const char *)&length, sizeof length);
  g_string_append_len (chunk, (const char *)&stored, sizeof stored);
  return splice (png, PNG_HEADER_END, chunk);
}

GBytes *
ncl_embed_in_png (GBytes *png, const char *scene)
{
  g_autofree char *encoded = g_base64_encode ((const guchar *)scene, strlen (scene));
  g_autoptr (GString) chunk =
      g_string_append (g_string_new_len (PNG_MARKER, sizeof PNG_MARKER), encoded);

  return add_chunk (png, chunk);
}

GBytes *
ncl_embed_resolution (GBytes *png, double dpi)
{
  const guint32 per_meter = (guint32)(dpi * INCHES_PER_METER + 0.5),
                stored = GUINT32_TO_BE (per_meter);
  g_autoptr (GString) chunk = g_string_new ("pHYs");

  for (guint axis = 0; axis < 2; axis++)
    g_string_append_len (chunk, (const char *)&stored, sizeof stored);
  return add_chunk (png, g_string_append_c (chunk, PNG_IN_METERS));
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

char *
ncl_xml_escape (const char *text)
{
  g_autoptr (GString) legal = g_string_new (NULL);

  for (const char *p = text; *p != '\0'; p = g_utf8_next_char (p)) {
    const gunichar c = g_utf8_get_char (p);
    g_string_append_unichar (legal, (c < ' ' && c != '\n') || c == 0xfffe || c == 0xffff ? ' ' : c);
  }
  return g_markup_escape_text (legal->str, -1);
}

static void
append_element (GString *out, const char *name, const char *text)
{
  g_autofree char *escaped = ncl_xml_escape (text);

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

/* After any byte-order mark and blanks, in UTF-8 or UTF-16. */
static gboolean
is_xml (GBytes *file)
{
  static const char skipped[] = "\xef\xbb\xbf\xfe\xff \t\r\n";
  gsize size = 0, at = 0;
  const char *data = g_bytes_get_data (file, &size);

  while (at < size && memchr (skipped, data[at], sizeof skipped) != NULL)
    at++;
  return at < size && data[at] == '<';
}

gboolean
ncl_embed_is_figure (GBytes *file)
{
  return starts_with (file, PNG_SIGNATURE) || starts_with (file, "%PDF-") || is_xml (file);
}

static guint32
read_big_endian (const char *bytes)
{
  guint32 stored = 0;

  memcpy (&stored, bytes, sizeof stored);
  return GUINT32_FROM_BE (stored);
}

static char *
extract_from_png (GBytes *png)
{
  const char *marker = find (png, PNG_MARKER, sizeof PNG_MARKER);
  gsize size = 0;
  const char *data = g_bytes_get_data (png, &size);

  if (marker == NULL)
    return NULL;

  /* The chunk's length leaves out its type, which the checksum covers. */
  const gsize chunk = (gsize)read_big_endian (marker - 4) + 4;
  if (chunk < sizeof PNG_MARKER || chunk + 4 > size - (gsize)(marker - data)
      || crc32 (0, (const Bytef *)marker, (uInt)chunk) != read_big_endian (marker + chunk))
    return NULL;
  return g_strndup (marker + sizeof PNG_MARKER, chunk - sizeof PNG_MARKER);
}

/* XML tools may give the element a prefix, and declare its namespace elsewhere. */
static gboolean
is_scene_element (const char *name)
{
  return g_str_equal (name, "scene") || g_str_has_suffix (name, ":scene");
}

static void
text_cb (GMarkupParseContext *context, const char *text, gsize length, gpointer encoded,
         GError **error G_GNUC_UNUSED)
{
  const char *element = g_markup_parse_context_get_element (context);

  if (element != NULL && is_scene_element (element))
    g_string_append_len (encoded, text, (gssize)length);
}

/* What follows the element is not read, so it may be anything. */
static void
end_cb (GMarkupParseContext *context G_GNUC_UNUSED, const char *name,
        gpointer encoded G_GNUC_UNUSED, GError **error)
{
  if (is_scene_element (name))
    g_set_error_literal (error, G_MARKUP_ERROR, G_MARKUP_ERROR_INVALID_CONTENT, name);
}

static char *
extract_from_svg (GBytes *svg)
{
  static const GMarkupParser parser = { .end_element = end_cb, .text = text_cb };
  g_autofree char *text =
      ncl_text_decode (g_bytes_get_data (svg, NULL), g_bytes_get_size (svg), NULL);
  g_autoptr (GString) encoded = g_string_new (NULL);
  g_autoptr (GMarkupParseContext) context =
      g_markup_parse_context_new (&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, encoded, NULL);

  if (text == NULL || strstr (text, SVG_NAMESPACE) == NULL)
    return NULL;
  g_markup_parse_context_parse (context, text, -1, NULL);
  return encoded->len > 0 ? g_strdup (encoded->str) : NULL;
}

GBytes *
ncl_embed_extract (GBytes *figure)
{
  g_autofree char *encoded =
      starts_with (figure, PNG_SIGNATURE) ? extract_from_png (figure) : extract_from_svg (figure);
  gsize size = 0;
  guchar *decoded = encoded != NULL ? g_base64_decode (encoded, &size) : NULL;

  return encoded != NULL ? g_bytes_new_take (decoded, size) : NULL;
}
