#include "calls.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Reply *
call (const char *arguments)
{
  g_autofree char *line = g_strconcat ("nullcline ", arguments, NULL);
  g_auto (GStrv) words = NULL;
  Reply *self = g_new0 (Reply, 1);
  size_t out_size = 0, err_size = 0;
  FILE *out = open_memstream (&self->out, &out_size), *err = open_memstream (&self->err, &err_size);

  g_autofree char *shown = g_utf8_make_valid (line, -1);
  g_test_message ("%s", shown);
  g_assert_true (g_shell_parse_argv (line, NULL, &words, NULL));
  for (GStrv word = words; *word != NULL; word++)
    if (**word == '@') {
      g_autofree char *name = *word;
      *word = scratch_path (name + 1);
    }
  self->status = ncl_cli_run ((const char *const *)words, out, err, &self->launch);
  g_assert_cmpint (fclose (out), ==, 0);
  g_assert_cmpint (fclose (err), ==, 0);
  return self;
}

void
reply_free (Reply *self)
{
  free (self->out);
  free (self->err);
  g_clear_pointer (&self->launch.scene, ncl_scene_free);
  g_free (self->launch.path);
  g_free (self);
}

char *
output_of (const char *arguments)
{
  g_autoptr (Reply) reply = call (arguments);

  g_assert_cmpstr (reply->err, ==, "");
  g_assert_cmpint (reply->status, ==, 0);
  g_assert_false (reply->launch.wanted);
  return g_strdup (reply->out);
}

GPtrArray *
rows_in (const char *csv, const char *header)
{
  g_auto (GStrv) lines = g_strsplit (csv, "\n", -1), names = g_strsplit (header, ",", -1);
  GPtrArray *rows = g_ptr_array_new_with_free_func ((GDestroyNotify)g_strfreev);

  g_assert_true (g_str_has_suffix (csv, "\n"));
  g_assert_cmpstr (lines[0], ==, header);
  for (GStrv line = lines + 1; line[1] != NULL; line++) {
    GStrv fields = g_strsplit (*line, ",", -1);

    g_assert_cmpuint (g_strv_length (fields), ==, g_strv_length (names));
    g_ptr_array_add (rows, fields);
  }
  return rows;
}

GPtrArray *
rows_of (const char *arguments, const char *header)
{
  g_autofree char *csv = output_of (arguments);

  return rows_in (csv, header);
}

double
cell (const GPtrArray *rows, guint row, guint column)
{
  char *end = NULL;

  g_assert_cmpuint (row, <, rows->len);

  const char *field = ((GStrv)rows->pdata[row])[column];
  const double value = g_ascii_strtod (field, &end);
  g_assert_cmpstr (field, !=, "");
  g_assert_cmpstr (end, ==, "");
  return value;
}

JsonNode *
json_of (const char *arguments)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = output_of (arguments);
  JsonNode *root = json_from_string (text, &error);

  g_assert_no_error (error);
  return root;
}

JsonNode *
node_at (JsonNode *root, const char *path)
{
  g_auto (GStrv) steps = g_strsplit (path, ".", -1);
  JsonNode *node = root;

  for (GStrv step = steps; *step != NULL; step++) {
    node = JSON_NODE_HOLDS_ARRAY (node)
               ? json_array_get_element (json_node_get_array (node),
                                         (guint)g_ascii_strtoull (*step, NULL, 10))
               : json_object_get_member (json_node_get_object (node), *step);
    if (node == NULL)
      g_error ("the JSON has no %s", path);
  }
  return node;
}

double
number_at (JsonNode *root, const char *path)
{
  JsonNode *node = node_at (root, path);
  const GType type = json_node_get_value_type (node);

  g_assert_true (type == G_TYPE_DOUBLE || type == G_TYPE_INT64);
  return json_node_get_double (node);
}

const char *
text_at (JsonNode *root, const char *path)
{
  return json_node_get_string (node_at (root, path));
}

gboolean
flag_at (JsonNode *root, const char *path)
{
  JsonNode *node = node_at (root, path);

  g_assert_true (json_node_get_value_type (node) == G_TYPE_BOOLEAN);
  return json_node_get_boolean (node);
}

guint
length_at (JsonNode *root, const char *path)
{
  return json_array_get_length (json_node_get_array (node_at (root, path)));
}

JsonNode *
item_near (JsonNode *root, const char *path, double x, double y)
{
  JsonNode *found = NULL;

  for (guint k = 0; k < length_at (root, path); k++) {
    JsonNode *item = json_array_get_element (json_node_get_array (node_at (root, path)), k);

    if (hypot (number_at (item, "state.0") - x, number_at (item, "state.1") - y) < 2e-6) {
      g_assert_null (found);
      found = item;
    }
  }
  if (found == NULL)
    g_error ("%s has nothing at (%g, %g)", path, x, y);
  return found;
}

void
write_scratch (const char *name, const char *text)
{
  g_autofree char *path = scratch_path (name);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
}

char *
read_scratch (const char *name, gsize *length)
{
  g_autofree char *path = scratch_path (name);
  char *contents = NULL;

  g_assert_true (g_file_get_contents (path, &contents, length, NULL));
  return contents;
}

void
assert_contains (const char *text, const char *part)
{
  if (strstr (text, part) == NULL)
    g_test_fail_printf ("“%s” is missing from “%s”", part, text);
}
