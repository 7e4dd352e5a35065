/* The cobweb of a model with one variable. */
#include "ncl-edges.h"
#include "ncl-name.h"

#include <glib/gi18n.h>

/* A web has at most this many rungs, from among the second number of steps. A run with more steps
 * than rungs leaves out those that are within so many pixels of the last. */
#define MAX_RUNGS 400
#define MAX_COBWEB_STEPS 20000
#define RUNG_GAP 3

static void
draw_web (const NclDrawing *self, const double *states, gsize stride, guint count, NclColor color)
{
  const NclFrame *frame = self->frame;
  double last = NAN;
  guint rungs = 0;

  ncl_pen_begin (self->pen, color, 1.1, NCL_DASH_NONE);
  for (gsize k = 0; k + 1 < MIN (count, MAX_COBWEB_STEPS) && rungs < MAX_RUNGS; k++) {
    const double x = ncl_frame_x (frame, states[k * stride]), next = states[(k + 1) * stride];

    if (count > MAX_RUNGS && fabs (x - last) < RUNG_GAP * self->style->weight)
      continue;
    last = x;
    rungs++;
    ncl_pen_to (self->pen, x, ncl_frame_y (frame, states[k * stride]));
    ncl_pen_to (self->pen, x, ncl_frame_y (frame, next));
    ncl_pen_to (self->pen, ncl_frame_x (frame, next), ncl_frame_y (frame, next));
    ncl_pen_dot (self->pen, x, ncl_frame_y (frame, next), 2);
  }
  ncl_pen_end (self->pen);
}

/* A solution curve is sampled at the steps to give its cobweb. */
static void
draw_selected_web (const NclDrawing *self, const NclResults *results, NclColor color)
{
  const NclScene *scene = results->scene;
  const NclOrbit *orbit =
      ncl_results_side (results, self->panel.pane)->orbits->pdata[scene->selected];
  const guint shown = ncl_drawing_shown_length (self, orbit);
  g_autofree double *samples = g_new (double, MAX_COBWEB_STEPS);
  guint count = 1;

  samples[0] = orbit->points[0];
  for (guint k = 1; k < shown && orbit->continuous; k++) {
    const double *before = ncl_orbit_point (orbit, k - 1), *after = ncl_orbit_point (orbit, k);
    for (; count < MAX_COBWEB_STEPS && scene->model->t0 + count * scene->dt.value <= after[1];
         count++)
      samples[count] = ncl_range_at ((NclRange){ before[0], after[0] },
                                     (scene->model->t0 + count * scene->dt.value - before[1])
                                         / (after[1] - before[1]));
  }
  draw_web (self, orbit->continuous ? samples : orbit->points, orbit->continuous ? 1 : 2,
            orbit->continuous ? count : shown, color);
}

static void
draw_cobweb (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const NclResults *pinned = self->results->pinned;
  const NclAxis axis = ncl_variable_axis (scene, 0);
  g_autofree char *old = ncl_name_indexed (scene->model->variables[0].label, "n"),
                  *next = ncl_name_indexed (scene->model->variables[0].label, "n+1");
  g_autofree char *old_name = ncl_name_markup (old), *next_name = ncl_name_markup (next);

  ncl_drawing_open (self, axis, axis, old_name, next_name);
  ncl_pen_begin (self->pen, self->style->frame, 1, NCL_DASH_LONG);
  ncl_trace_points (self, (double[]){ axis.range.lo, axis.range.hi }, 2, 1);
  ncl_pen_end (self->pen);

  const NclDrawing graph = ncl_drawing_along (self, 0, 1);
  ncl_draw_curves (&graph, self->results->truth.graph, ncl_truth_stroke (self->style));
  ncl_draw_curves (&graph, self->side->graph, (NclStroke){ self->style->ink, 1.8, NCL_DASH_NONE });
  if (pinned != NULL && pinned->scene->starts->len > 0
      && self->panel.pane < (int)pinned->scene->n_panes)
    draw_selected_web (self, pinned, ncl_color_fade (self->style->muted, 0.5));
  if (scene->starts->len > 0)
    draw_selected_web (self, self->results, self->color);
  ncl_draw_points (self, 0);
  ncl_draw_starts (self, 0);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  ncl_legend_line (legend, self->style->ink, 1.8, NCL_DASH_NONE, _ ("one step"));
  ncl_legend_line (legend, self->style->frame, 1, NCL_DASH_LONG, _ ("no change"));
}

static NclNeeds
needs_of_truth (const NclScene *scene)
{
  return (NclNeeds){ ncl_layer_is_drawn (scene, NCL_LAYER_TRUTH) ? NCL_NEED (GRAPH) : 0, 0 };
}

static const NclPanelKind cobweb_panel = {
  N_ ("Cobweb diagram"),
  .shows = { NCL_SHOWS_FIRST_VARIABLE, NCL_SHOWS_OWN },
  .has_starts = TRUE,
  .needs = { NCL_NEED (VISIBLE), NCL_NEED (ORBITS) | NCL_NEED (GRAPH) },
  .more_needs = needs_of_truth,
  .open = draw_cobweb,
  .explain = explain,
};

static const char *
refuse (const NclScene *scene)
{
  return scene->model->n > 1 ? _ ("A cobweb needs a model with one variable.")
                             : ncl_refuse_forcing (scene);
}

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  ncl_layout_add_panes (layout, scene, &cobweb_panel, 1);
  if (ncl_scene_shows (scene, NCL_LAYER_SERIES))
    ncl_layout_add_shared (layout, &ncl_series_panel, -1, 0.26);
}

const NclViewDescriptor ncl_cobweb_view = {
  N_ ("Cobweb"),
  .layers = NCL_BIT (NCL_LAYER_STEADY_STATES) | NCL_BIT (NCL_LAYER_TRUTH)
            | NCL_BIT (NCL_LAYER_SERIES) | NCL_BIT (NCL_LAYER_TABLE),
  .refuse = refuse,
  .only_compares = TRUE,
  .lay_out = lay_out,
  .explain = ncl_explain_orbits_and_points,
  .remark = ncl_remark_on_states,
};
