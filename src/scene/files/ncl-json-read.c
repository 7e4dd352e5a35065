#include "ncl-json-read.h"

#include <glib/gi18n.h>
#include <math.h>

gboolean
ncl_json_fail_kind (GError **error)
{
  return ncl_fail (error, _ ("a value is missing, out of range or of the wrong kind"));
}

gboolean
ncl_json_holds (JsonNode *node, GType type)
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
  if (ncl_json_holds (node, G_TYPE_STRING) && json_node_get_string (node) != NULL
      && g_utf8_validate (json_node_get_string (node), -1, NULL))
    return json_node_get_string (node);
  ncl_json_fail_kind (error);
  return NULL;
}

gboolean
ncl_json_read_number (JsonNode *node, double *value, GError **error)
{
  if (!ncl_json_holds (node, G_TYPE_DOUBLE) && !ncl_json_holds (node, G_TYPE_INT64))
    return ncl_json_fail_kind (error);
  *value = json_node_get_double (node);
  return isfinite (*value) || ncl_fail (error, _ ("this number is past the limit of about 1e308"));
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
  JsonArray *ends = ncl_json_as_array (node, 2, 2, error);

  if (ends == NULL || !ncl_json_read_number (json_array_get_element (ends, 0), &range->lo, error)
      || !ncl_json_read_number (json_array_get_element (ends, 1), &range->hi, error))
    return FALSE;
  if (range->lo >= range->hi || (positive && range->lo <= 0))
    return ncl_json_fail_kind (error);
  return ncl_range_is_usable (*range)
         || ncl_fail (error,
                      _ ("a range is limited to ends within ±1e100 that are at least 1e-11 of "
                         "their size apart"));
}

void
ncl_json_blame (GError **error, const char *name)
{
  g_prefix_error (error, _ ("in “%s”, "), name);
}
