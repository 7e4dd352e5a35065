/* JSON text, for scenes and for the command line. */
#pragma once

#include "ncl-linalg.h"

#include <json-glib/json-glib.h>

#define NCL_JSON_MAX_NESTING 32

/* These add a member, or an array element when `name` is NULL. */
void ncl_json_number (JsonBuilder *builder, const char *name, double value);
void ncl_json_string (JsonBuilder *builder, const char *name, const char *value);
void ncl_json_boolean (JsonBuilder *builder, const char *name, gboolean value);
void ncl_json_numbers (JsonBuilder *builder, const char *name, const double *values, guint count);
void ncl_json_range (JsonBuilder *builder, const char *name, NclRange range);
void ncl_json_spectrum (JsonBuilder *builder, const char *name, const NclComplex *values,
                        guint count);
void ncl_json_begin_array (JsonBuilder *builder, const char *name);
void ncl_json_begin_object (JsonBuilder *builder, const char *name);

/* Unlike JsonGenerator, this writes the shortest digits that read back exactly and null for a
 * number that is not finite, and keeps short lists on one line. Free with g_free(). */
char *ncl_json_finish (JsonBuilder *builder);

/* The caller owns the result. A syntax error names its line. */
JsonNode *ncl_json_parse (const char *text, GError **error);
