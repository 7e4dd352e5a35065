/* The members of a scene file that say how it looks: "axis_styles" and "figure". Each replaces the
 * whole of what it stands for, and leaves out what is usual. */
#pragma once

#include "ncl-scene.h"

#include <json-glib/json-glib.h>

void ncl_look_write (JsonBuilder *builder, const NclScene *scene);

gboolean ncl_axis_styles_read (NclScene *scene, JsonNode *node, GError **error);
gboolean ncl_figure_read (NclScene *scene, JsonNode *node, GError **error);
