/* Values out of parsed JSON. Any node may be NULL, which is a value that is missing. */
#pragma once

#include "ncl-model.h"

#include <json-glib/json-glib.h>

/* Sets the error for a value that will not do, and names the member that an error is in. */
gboolean ncl_json_fail_kind (GError **error);
void ncl_json_blame (GError **error, const char *name);

/* These return NULL for anything else. An array has from `least` to `most` elements. */
JsonObject *ncl_json_as_object (JsonNode *node);
JsonArray *ncl_json_as_array (JsonNode *node, guint least, guint most, GError **error);
const char *ncl_json_as_string (JsonNode *node, GError **error);

gboolean ncl_json_read_boolean (JsonNode *node, gboolean *value, GError **error);
gboolean ncl_json_read_number (JsonNode *node, double *value, GError **error);
gboolean ncl_json_read_index (JsonNode *node, double limit, double *index, GError **error);
gboolean ncl_json_read_range (JsonNode *node, gboolean positive, NclRange *range, GError **error);

/* An array of exactly so many numbers. */
gboolean ncl_json_read_numbers (JsonNode *node, double *values, guint count, GError **error);

/* The name of one of the model's variables, and an array of exactly so many such names. */
gboolean ncl_json_read_variable (JsonNode *node, const NclModel *model, guint *variable,
                                 GError **error);
gboolean ncl_json_read_variables (JsonNode *node, const NclModel *model, guint *variables,
                                  guint count, GError **error);
