#include "ncl-json-read.h"

#include "ncl-spec.h"

#include <glib/gi18n.h>
#include <math.h>

gboolean
ncl_json_fail_kind (GError **error)
{
  return ncl_fail (error, _ ("a value is missing, out of range or of the wrong kind"));
}

static gboolean
holds (JsonNode *node, GType type)
{
  return node != NULL && JSON_NODE_HOLDS_VALUE (node) && json_node_get_value_type (node) == type;
}

JsonObject *
ncl_json_as_object (JsonNode *node)
{
  return node != NULL && JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
}

JsonArray *
ncl_json_as_array (JsonNode *node, guint least, guint most, GError **error)
{
  JsonArray *array =
      node != NULL && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;

  if (array != NULL && json_array_get_length (array) >= least
      && json_array_get_length (array) <= most)
    return array;
  ncl_json_fail_kind (error);
  return NULL;
}

const char *
ncl_json_as_string (JsonNode *node, GError **error)
{
  if (holds (node, G_TYPE_STRING) && json_node_get_string (node) != NULL
      && g_utf8_validate (json_node_get_string (node), -1, NULL))
    return json_node_get_string (node);
  ncl_json_fail_kind (error);
  return NULL;
}

gboolean
ncl_json_read_boolean (JsonNode *node, gboolean *value, GError **error)
{
  if (!holds (node, G_TYPE_BOOLEAN))
    return ncl_json_fail_kind (error);
  *value = json_node_get_boolean (node);
  return TRUE;
}

gboolean
ncl_json_read_number (JsonNode *node, double *value, GError **error)
{
  if (!holds (node, G_TYPE_DOUBLE) && !holds (node, G_TYPE_INT64))
    return ncl_json_fail_kind (error);
  *value = json_node_get_double (node);
  return isfinite (*value) || ncl_fail (error, _ ("this number is past the limit of about 1e308"));
}

gboolean
ncl_json_read_numbers (JsonNode *node, double *values, guint count, GError **error)
{
  JsonArray *array = ncl_json_as_array (node, count, count, error);

  for (guint k = 0; array != NULL && k < count; k++)
    if (!ncl_json_read_number (json_array_get_element (array, k), &values[k], error))
      return FALSE;
  return array != NULL;
}

gboolean
ncl_json_read_index (JsonNode *node, double limit, double *index, GError **error)
{
  return ncl_json_read_number (node, index, error)
         && ((*index >= 0 && *index < limit && *index == floor (*index))
             || ncl_json_fail_kind (error));
}

gboolean
ncl_json_read_range (JsonNode *node, gboolean positive, NclRange *range, GError **error)
{
  double ends[2] = { 0, 0 };

  if (!ncl_json_read_numbers (node, ends, 2, error))
    return FALSE;
  *range = (NclRange){ ends[0], ends[1] };
  if (range->lo >= range->hi || (positive && range->lo <= 0))
    return ncl_json_fail_kind (error);
  return ncl_range_is_usable (*range)
         || ncl_fail (error,
                      _ ("a range is limited to ends within ±1e100 that are at least 1e-11 of "
                         "their size apart"));
}

gboolean
ncl_json_read_variable (JsonNode *node, const NclModel *model, guint *variable, GError **error)
{
  const char *name = ncl_json_as_string (node, error);
  const int index = name != NULL ? ncl_spec_variable (model, name, error) : -1;

  if (index >= 0)
    *variable = (guint)index;
  return index >= 0;
}

gboolean
ncl_json_read_variables (JsonNode *node, const NclModel *model, guint *variables, guint count,
                         GError **error)
{
  JsonArray *names = ncl_json_as_array (node, count, count, error);

  for (guint k = 0; names != NULL && k < count; k++)
    if (!ncl_json_read_variable (json_array_get_element (names, k), model, &variables[k], error))
      return FALSE;
  return names != NULL;
}

void
ncl_json_blame (GError **error, const char *name)
{
  g_prefix_error (error, _ ("in “%s”, "), name);
}
