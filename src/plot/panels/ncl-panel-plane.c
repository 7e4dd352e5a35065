/* The phase plane: two variables against each other. */
#include "ncl-draw-cycles.h"

#include <glib/gi18n.h>

static void
open_plane (NclDrawing *self)
{
  ncl_drawing_open (self, ncl_variable_axis (self->scene, self->scene->axes[0]),
                    ncl_variable_axis (self->scene, self->scene->axes[1]), NULL, NULL);
}

/* Under a bifurcation diagram it shows the cycles at the cursor. */
static NclNeeds
need_cycles (const NclScene *scene)
{
  const NclParts parts =
      ncl_layer_is_drawn (scene, NCL_LAYER_CYCLE_BRANCHES) ? NCL_NEED (CYCLES_HERE) : 0;

  return (NclNeeds){ parts, parts };
}

static void
draw_marks (const NclDrawing *self)
{
  if (ncl_layer_is_drawn (self->scene, NCL_LAYER_CYCLE_BRANCHES)) {
    ncl_draw_cycles (self, self->results->truth.cycles_here);
    if (!ncl_map_is_truth (self->side->map))
      ncl_draw_cycles (self, self->side->cycles_here);
  }
  ncl_draw_starts (self, 0);
  ncl_draw_points (self, 0);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  const NclModel *model = self->scene->model;

  if (ncl_layer_is_drawn (self->scene, NCL_LAYER_CYCLE_BRANCHES) && !model->is_map
      && self->results->truth.cycle_branches->branches->len > 0)
    ncl_legend_line (legend, self->style->ink, 2.6, NCL_DASH_NONE, _ ("cycles at the cursor"));
}

const NclPanelKind ncl_plane_panel = {
  N_ ("Phase plane"),
  NCL_SPACE_STATES,
  .shows = { NCL_SHOWS_FIRST_VARIABLE, NCL_SHOWS_SECOND_VARIABLE },
  .has_starts = TRUE,
  .needs = { NCL_NEED (VISIBLE) | NCL_NEED (ORBITS), NCL_NEED (ORBITS) },
  .more_needs = need_cycles,
  .open = open_plane,
  .draw = { [NCL_AT_CURVES] = ncl_draw_pane_orbits, [NCL_AT_FRONT] = draw_marks },
  .explain = explain,
};
