/* The period of the ODE's cycles against the swept value. */
#include "ncl-draw-cycles.h"

#include <glib/gi18n.h>

static void
open_period (NclDrawing *self)
{
  g_autofree char *name = g_markup_escape_text (_ ("period"), -1);

  ncl_drawing_open (self, ncl_sweep_axis (self->scene, 0),
                    (NclAxis){ .range = { 0, self->scene->period_fit } }, NULL, name);
}

static NclSpot
place_period (const NclDrawing *self, const NclCyclePoint *point, guint strand G_GNUC_UNUSED)
{
  return (NclSpot){ ncl_frame_x (self->frame, point->value),
                    ncl_frame_y (self->frame, point->period) };
}

static void
draw (const NclDrawing *self)
{
  const NclCycleBranches *cycles = self->results->truth.cycle_branches;

  for (gboolean stable = FALSE; stable <= TRUE; stable++)
    for (guint c = 0; c < cycles->branches->len; c++)
      ncl_draw_cycle_stretches (self, ncl_cycle_branch (cycles, c), stable, place_period, 0);
  ncl_draw_cycle_marks (self, cycles, place_period);
  ncl_draw_cursor (self, self->scene->sweeps[0].parameter);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  ncl_explain_cycle_branches (legend, self, self->results->truth.cycle_branches);
}

static char *
describe (const NclDrawing *self, NclSpot pointer)
{
  return ncl_describe_cycle_bifurcation (self, self->results->truth.cycle_branches, place_period,
                                         pointer);
}

const NclPanelKind ncl_period_panel = {
  N_ ("Period of the ODE’s cycles"),
  .shows = { NCL_SHOWS_FIRST_SWEEP, NCL_SHOWS_OWN },
  .needs.truth = NCL_NEED (CYCLE_BRANCHES),
  .open = open_period,
  .draw[NCL_AT_CURVES] = draw,
  .explain = explain,
  .describe = describe,
};
