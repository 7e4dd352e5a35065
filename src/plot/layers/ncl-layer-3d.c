/* Three variables in a box that can be turned. */
#include "ncl-cage.h"
#include "ncl-sights.h"

#include <glib/gi18n.h>

#define DEGREE (G_PI / 180)

/* Nothing is cut off at the walls, so they need no margin. */
static NclRange
side_of (const NclScene *scene, guint variable)
{
  return isnan (scene->zoom[variable].lo) ? ncl_scene_extent (scene, NCL_FIT_STATES, variable)
                                          : ncl_scene_view_range (scene, variable);
}

static void
open_solid (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  NclSolid solid = { .azimuth = DEGREE * scene->turn.azimuth,
                     .elevation = DEGREE * scene->turn.elevation };
  g_auto (GStrv) names = g_new0 (char *, 4);

  for (guint k = 0; k < 3; k++) {
    const guint i = scene->solid_axes[k];
    const char *label = ncl_scene_label (scene, NCL_VARIABLE (i));

    solid.axes[k] = ncl_variable_axis (scene, i);
    solid.axes[k].range = side_of (scene, i);
    names[k] = label != NULL ? g_markup_escape_text (label, -1)
                             : ncl_name_markup (scene->model->variables[i].label);
  }
  ncl_cage_open (self->pen, self->area, &solid, names);
  self->projection = ncl_projection_new (self->frame, scene->model->n);
}

static NclNeeds
need_section (const NclScene *scene)
{
  return (NclNeeds){ 0, ncl_section_panel (scene) != NULL ? NCL_NEED (CROSSINGS) : 0 };
}

static void
draw_marks (const NclDrawing *self)
{
  if (ncl_section_panel (self->scene) != NULL)
    ncl_draw_crossings (self, self->style->ink);
  ncl_draw_starts (self, 0);
  ncl_draw_points (self, 0);
}

const NclPanelKind ncl_solid_panel = {
  N_ ("Phase space"),
  NCL_SPACE_STATES,
  .shows = { NCL_SHOWS_SOLID, NCL_SHOWS_SOLID },
  .needs = { NCL_NEED (VISIBLE) | NCL_NEED (ORBITS), NCL_NEED (ORBITS) },
  .more_needs = need_section,
  .open = open_solid,
  .draw = { [NCL_AT_CURVES] = ncl_draw_pane_orbits, [NCL_AT_FRONT] = draw_marks },
  .explain = ncl_explain_crossings,
  .describe = ncl_describe_point,
};

static gboolean
has_three_variables (const NclScene *scene)
{
  return scene->model->n >= 3;
}

const NclLayerDescriptor ncl_3d_layer = {
  N_ ("3D view"),
  N_ ("Three variables at once. Drag the plot or press the arrow keys to turn it"),
  .views = NCL_BIT (NCL_VIEW_PHASE),
  .applies = has_three_variables,
};
