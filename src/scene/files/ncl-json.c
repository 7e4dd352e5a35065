#include "ncl-json.h"

#include "ncl-number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define LINE_WIDTH 100
#define MAX_INTEGER_DIGITS 18
/* The top six bits of the two halves of a UTF-16 pair. */
#define HIGH_SURROGATE 0x36
#define LOW_SURROGATE 0x37

static JsonBuilder *
member (JsonBuilder *builder, const char *name)
{
  return name != NULL ? json_builder_set_member_name (builder, name) : builder;
}

void
ncl_json_number (JsonBuilder *builder, const char *name, double value)
{
  json_builder_add_double_value (member (builder, name), value);
}

void
ncl_json_string (JsonBuilder *builder, const char *name, const char *value)
{
  g_autofree char *valid = g_utf8_make_valid (value != NULL ? value : "", -1);

  json_builder_add_string_value (member (builder, name), valid);
}

void
ncl_json_boolean (JsonBuilder *builder, const char *name, gboolean value)
{
  json_builder_add_boolean_value (member (builder, name), value);
}

void
ncl_json_begin_array (JsonBuilder *builder, const char *name)
{
  json_builder_begin_array (member (builder, name));
}

void
ncl_json_begin_object (JsonBuilder *builder, const char *name)
{
  json_builder_begin_object (member (builder, name));
}

void
ncl_json_numbers (JsonBuilder *builder, const char *name, const double *values, guint count)
{
  ncl_json_begin_array (builder, name);
  for (guint i = 0; i < count; i++)
    ncl_json_number (builder, NULL, values[i]);
  json_builder_end_array (builder);
}

void
ncl_json_range (JsonBuilder *builder, const char *name, NclRange range)
{
  ncl_json_numbers (builder, name, (const double[]){ range.lo, range.hi }, 2);
}

void
ncl_json_spectrum (JsonBuilder *builder, const char *name, const NclComplex *values, guint count)
{
  ncl_json_begin_array (builder, name);
  for (guint i = 0; i < count; i++)
    ncl_json_numbers (builder, NULL, (const double[]){ values[i].re, values[i].im }, 2);
  json_builder_end_array (builder);
}

static void
write_string (GString *out, const char *text)
{
  g_string_append_c (out, '"');
  for (const char *p = text; *p != '\0'; p++)
    if (*p == '"' || *p == '\\' || *p == '\n')
      g_string_append_c (g_string_append_c (out, '\\'), *p == '\n' ? 'n' : *p);
    else if ((guchar)*p < ' ')
      g_string_append_printf (out, "\\u%04x", (guint)*p);
    else
      g_string_append_c (out, *p);
  g_string_append_c (out, '"');
}

static void
write_scalar (GString *out, JsonNode *node)
{
  const GType type = JSON_NODE_HOLDS_VALUE (node) ? json_node_get_value_type (node) : G_TYPE_NONE;

  if (type == G_TYPE_STRING)
    write_string (out, json_node_get_string (node));
  else if (type == G_TYPE_BOOLEAN)
    g_string_append (out, json_node_get_boolean (node) ? "true" : "false");
  else
    g_string_append (out, type != G_TYPE_NONE && isfinite (json_node_get_double (node))
                              ? ncl_number_exact (json_node_get_double (node)).text
                              : "null");
}

/* An `indent` below zero keeps everything on one line. */
static void
write_node (GString *out, JsonNode *node, int indent)
{
  const gboolean is_object = JSON_NODE_HOLDS_OBJECT (node);
  const gsize start = out->len;

  if (!is_object && !JSON_NODE_HOLDS_ARRAY (node)) {
    write_scalar (out, node);
    return;
  }
  if (indent > 0) {
    write_node (out, node, -1);
    if (out->len - start + 2 * (gsize)indent < LINE_WIDTH)
      return;
    g_string_truncate (out, start);
  }

  g_autoptr (GList) items = is_object ? json_object_get_members (json_node_get_object (node))
                                      : json_array_get_elements (json_node_get_array (node));
  g_string_append_c (out, is_object ? '{' : '[');
  for (const GList *item = items; item != NULL; item = item->next) {
    if (item != items)
      g_string_append (out, indent < 0 ? ", " : ",");
    if (indent >= 0)
      g_string_append_printf (out, "\n%*s", indent + 2, "");
    if (is_object) {
      write_string (out, item->data);
      g_string_append (out, ": ");
    }
    write_node (out,
                is_object ? json_object_get_member (json_node_get_object (node), item->data)
                          : item->data,
                indent < 0 ? -1 : indent + 2);
  }
  if (indent >= 0)
    g_string_append_printf (out, "\n%*s", indent, "");
  g_string_append_c (out, is_object ? '}' : ']');
}

char *
ncl_json_finish (JsonBuilder *builder)
{
  g_autoptr (JsonNode) root = json_builder_get_root (builder);
  GString *out = g_string_new (NULL);

  write_node (out, root, 0);
  return g_string_free (g_string_append_c (out, '\n'), FALSE);
}

/* The code unit of a \u escape at `p`, or −1. */
static int
read_code_unit (const char *p)
{
  int unit = 0;

  if (p[0] != '\\' || p[1] != 'u')
    return -1;
  for (guint i = 2; i < 6; i++) {
    if (!g_ascii_isxdigit (p[i]))
      return -1;
    unit = 16 * unit + g_ascii_xdigit_value (p[i]);
  }
  return unit;
}

/* These two return the end of the token at `p`, or NULL if it is malformed. */
static const char *
skip_string (const char *p)
{
  for (p++; *p != '"'; p++) {
    const int unit = read_code_unit (p);

    if (*p == '\0' || *p == '\n' || unit == 0 || unit >> 10 == LOW_SURROGATE)
      return NULL;
    if (unit >> 10 == HIGH_SURROGATE) {
      p += 6;
      if (read_code_unit (p) >> 10 != LOW_SURROGATE)
        return NULL;
    } else if (*p == '\\' && unit < 0 && (*++p == '\0' || strchr ("\"\\/bfnrt", *p) == NULL)) {
      return NULL;
    }
  }
  return p + 1;
}

static const char *
skip_number (const char *p)
{
  const char *digits = p + (*p == '-');
  char *end = NULL;

  g_ascii_strtod (p, &end);
  if (!g_ascii_isdigit (digits[0]) || (digits[0] == '0' && g_ascii_isdigit (digits[1]))
      || g_ascii_isalpha (*end) || strspn (p, "0123456789+-.eE") != (gsize)(end - p))
    return NULL;
  return end;
}

/* JSON-GLib 1.6 aborts on a lone surrogate, recurses without limit, reads 010 as 8, wraps long
 * integers around, takes comments and leaks a second document, so it gets only tokens that have
 * been checked, and long integers as decimals. Returns NULL at a fault; `line` is then its line. */
static char *
screen_tokens (const char *text, guint *line)
{
  g_autoptr (GString) out = g_string_new (NULL);
  gboolean closed = FALSE;
  int depth = 0;

  *line = 1;
  for (const char *p = text, *end = NULL; *p != '\0'; p = end) {
    const gboolean is_number = *p == '-' || g_ascii_isdigit (*p);

    if (*p == '"' || is_number)
      end = is_number ? skip_number (p) : skip_string (p);
    else
      end = g_ascii_islower (*p) || strchr ("[]{}:, \t\r\n", *p) != NULL ? p + 1 : NULL;
    depth += (*p == '[' || *p == '{') - (*p == ']' || *p == '}');
    if (end == NULL || depth > NCL_JSON_MAX_NESTING || depth < 0
        || (closed && !g_ascii_isspace (*p)))
      return NULL;
    closed |= depth == 0 && !g_ascii_isspace (*p);
    *line += *p == '\n';
    g_string_append_len (out, p, end - p);
    if (is_number && end - p > MAX_INTEGER_DIGITS && p + strspn (p, "-0123456789") == end)
      g_string_append (out, ".0");
  }
  return depth == 0 ? g_string_free (g_steal_pointer (&out), FALSE) : NULL;
}

JsonNode *
ncl_json_parse (const char *text, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  g_autoptr (GError) cause = NULL;
  guint line = 1;
  g_autofree char *screened = screen_tokens (text, &line);

  if (screened != NULL && json_parser_load_from_data (parser, screened, -1, &cause)
      && json_parser_get_root (parser) != NULL)
    return json_parser_steal_root (parser);
  if (cause != NULL && g_str_has_prefix (cause->message, "<data>:"))
    line = (guint)g_ascii_strtoull (cause->message + strlen ("<data>:"), NULL, 10);
  ncl_fail (error, _ ("it is cut short, or is not valid JSON, at line %u"), MAX (line, 1));
  return NULL;
}
