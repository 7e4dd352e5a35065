/* The members of a scene's file for the series against time, the 3D view and the section. */
#pragma once

#include "ncl-scene.h"

#include <json-glib/json-glib.h>

void ncl_sights_write (JsonBuilder *builder, const NclScene *scene);
gboolean ncl_series_read (NclScene *scene, JsonNode *node, GError **error);
gboolean ncl_solid_axes_read (NclScene *scene, JsonNode *node, GError **error);
gboolean ncl_turn_read (NclScene *scene, JsonNode *node, GError **error);
gboolean ncl_cut_read (NclScene *scene, JsonNode *node, GError **error);
