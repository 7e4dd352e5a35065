#include "ncl-json.h"

#include "ncl-number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define LINE_WIDTH 100
/* JSON-GLib recurses without a limit of its own. */
#define MAX_NESTING 32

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
  json_builder_add_string_value (member (builder, name), value);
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
    g_string_append (out, item == items ? "" : indent < 0 ? ", " : ",");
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

/* Also refuses what is not JSON but JSON-GLib would take for strings or comments, as brackets could
 * hide from the count in them. Returns the line at fault, or 0. */
static guint
check_nesting (const char *text)
{
  gboolean in_string = FALSE;
  guint line = 1;
  int depth = 0;

  for (const char *p = text; *p != '\0'; p++) {
    line += *p == '\n';
    if (in_string && *p == '\\' && p[1] != '\0')
      p++;
    else if (*p == '"')
      in_string = !in_string;
    else if (!in_string)
      depth += (*p == '[' || *p == '{') - (*p == ']' || *p == '}');
    if (depth > MAX_NESTING || depth < 0
        || (!in_string && *p != '"' && !g_ascii_isalnum (*p)
            && strchr ("[]{}:,.+- \t\n", *p) == NULL))
      return line;
  }
  return depth == 0 && !in_string ? 0 : line;
}

JsonNode *
ncl_json_parse (const char *text, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  g_autoptr (GError) cause = NULL;
  guint line = check_nesting (text);

  if (line == 0 && json_parser_load_from_data (parser, text, -1, &cause)
      && json_parser_get_root (parser) != NULL)
    return json_parser_steal_root (parser);
  if (line == 0 && cause != NULL && g_str_has_prefix (cause->message, "<data>:"))
    line = (guint)g_ascii_strtoull (cause->message + strlen ("<data>:"), NULL, 10);
  ncl_fail (error, _ ("it is cut short, or is not valid JSON, at line %u"), MAX (line, 1));
  return NULL;
}
