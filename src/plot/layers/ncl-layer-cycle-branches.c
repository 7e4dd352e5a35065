/* Branches of cycles, and their bifurcations. */
#include "ncl-draw-cycles.h"

#include <glib/gi18n.h>

static void
draw_branches (const NclDrawing *self)
{
  const NclCycleBranches *cycles = self->side->cycle_branches;

  for (gboolean stable = FALSE; stable <= TRUE; stable++)
    for (guint c = 0; c < cycles->branches->len; c++) {
      const NclCycleBranch *branch = ncl_cycle_branch (cycles, c);

      for (guint strand = 0; strand < ncl_cycle_count_strands (ncl_cycle_tip (branch, 0)); strand++)
        ncl_draw_cycle_stretches (self, branch, stable, ncl_cycle_place_value, strand);
    }
}

static void
draw_marks (const NclDrawing *self)
{
  ncl_draw_cycle_marks (self, self->side->cycle_branches, ncl_cycle_place_value);
  ncl_draw_cycle_names (self, self->side->cycle_branches, ncl_cycle_place_value);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  ncl_explain_cycle_branches (legend, self, self->side->cycle_branches);
}

static gboolean
has_no_events (const NclScene *scene)
{
  return !ncl_model_has_events (scene->model);
}

const NclLayerDescriptor ncl_cycle_branches_layer = {
  N_ ("Branches of cycles"),
  N_ ("Limit cycles and periodic orbits, stable or not, and their bifurcations"),
  .views = NCL_BIT (NCL_VIEW_BIFURCATION),
  .models = NCL_FOR_AUTONOMOUS,
  .applies = has_no_events,
  .space = NCL_SPACE_SWEEP,
  .needs.panes = NCL_NEED (CYCLE_BRANCHES),
  .draw = { [NCL_AT_CURVES] = draw_branches, [NCL_AT_LABELS] = draw_marks },
  .explain = explain,
};
