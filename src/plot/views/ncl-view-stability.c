/* What the step does to the stability of steady states. They are numbered as in the legend. */
#include "ncl-callouts.h"
#include "ncl-spectrum-plot.h"
#include "ncl-stability-function.h"
#include "ncl-stability.h"

#include <glib/gi18n.h>
#include <math.h>

/* Curves that differ by less than this differ only by rounding. */
#define TWIN_GAP 1e-10
#define MAX_NAMED 3

static const double *
point_along (const NclCurves *curves, guint index, double share)
{
  guint count = 0;
  const double *points = ncl_curves_get (curves, index, &count);

  return points + curves->width * (gsize)(count * share);
}

/* Steady states that mirror each other have the same curves. */
static gboolean
are_twins (const NclCurves *curves, guint a, guint b)
{
  const double *p = point_along (curves, a, 0.5), *q = point_along (curves, b, 0.5);

  return fabs (p[NCL_STABILITY_LARGEST] - q[NCL_STABILITY_LARGEST]) < TWIN_GAP
         && !(fabs (p[NCL_STABILITY_TRACE] - q[NCL_STABILITY_TRACE]) > TWIN_GAP);
}

static guint
count_twins (const NclCurves *curves, guint index, guint first, guint end)
{
  guint count = 0;

  for (guint k = first; k < end; k++)
    count += are_twins (curves, index, k) ? 1 : 0;
  return count;
}

/* The place along a curve, as a share, where it is farthest from the others and still in view. */
static double
find_clearing (const NclDrawing *self, guint count, guint index, NclStabilityColumn column)
{
  const NclFrame *frame = self->frame;
  const NclCurves *curves = self->side->stability;
  double best = 0.3, widest = -1;

  for (guint place = 2; place < 19; place++) {
    const double share = place / 20.0,
                 y = ncl_frame_y (frame, point_along (curves, index, share)[column]);
    double gap = MIN (y - frame->rect.y, frame->rect.y + frame->rect.height - y) / 2;

    for (guint k = 0; k < count; k++)
      if (k != index && !are_twins (curves, index, k))
        gap = fmin (gap, fabs (ncl_frame_y (frame, point_along (curves, k, share)[column]) - y));
    if (gap > widest + 1) {
      widest = gap;
      best = share;
    }
  }
  return best;
}

static void
number_curves (const NclDrawing *self, NclStabilityColumn column, gboolean receding,
               NclCallouts *callouts)
{
  const NclFrame *frame = self->frame;
  const NclCurves *curves = self->side->stability;
  const guint count = MIN (ncl_curves_count (curves), NCL_N_HUES);

  for (guint k = 0; k < count; k++) {
    g_autoptr (GString) markup = g_string_new (NULL);

    if (count_twins (curves, k, 0, k) > 0 || ncl_state_recedes (self, k) != receding)
      continue;
    for (guint j = k; j < count; j++)
      if (j == k || are_twins (curves, k, j))
        ncl_add_state_number (markup, self, j);

    const double *point = point_along (curves, k, find_clearing (self, count, k, column));
    const double x = ncl_frame_x (frame, point[NCL_STABILITY_STEP]),
                 y = ncl_frame_y (frame, point[column]);
    if (ncl_callouts_place (callouts, self->pen, markup->str, x, y, self->style->ink))
      ncl_pen_mark (self->pen, NCL_MARK_PANE, x, y, ncl_state_color (self, k));
  }
}

/* The earlier of two twins is drawn wider, so that both show. */
static void
draw_curve (const NclDrawing *self, guint index, NclStabilityColumn column)
{
  const NclCurves *curves = self->side->stability;
  const NclDrawing along = ncl_drawing_along (self, NCL_STABILITY_STEP, column);
  const guint twins =
      MIN (count_twins (curves, index, index + 1, MIN (ncl_curves_count (curves), NCL_N_HUES)), 2);
  const gboolean dashed = column == NCL_STABILITY_DETERMINANT;
  const double width = dashed ? 1.4 : 2.2 + 2.4 * twins;
  guint count = 0;
  const double *points = ncl_curves_get (curves, index, &count);

  if (dashed && twins > 0)
    return;
  ncl_pen_begin (self->pen, ncl_state_color (self, index),
                 ncl_state_recedes (self, index) ? width / 2 : width,
                 dashed ? NCL_DASH_LONG : NCL_DASH_NONE);
  ncl_trace_points (&along, points, count, curves->width);
  ncl_pen_end (self->pen);
}

static void
draw_stability (NclDrawing *self)
{
  const gboolean jury = ncl_layer_is_drawn (self->scene, NCL_LAYER_JURY);
  const NclStabilityColumn first = jury ? NCL_STABILITY_DETERMINANT : NCL_STABILITY_LARGEST,
                           last = jury ? NCL_STABILITY_TRACE : NCL_STABILITY_LARGEST;
  const NclAxis up = jury ? (NclAxis){ .range = { -300, 300 }, .scale = NCL_SCALE_SIGNED_LOG }
                          : (NclAxis){ .range = { 0, 2.2 } };
  g_autofree char *name =
      g_markup_escape_text (jury ? _ ("Jury expressions") : _ ("largest |multiplier|"), -1);
  NclCallouts callouts = { .count = 0 };

  ncl_drawing_open (self, ncl_step_axis (self->scene), up, NULL, name);
  ncl_pen_band (self->pen, 0, (NclRange){ *self->side->critical_step, self->scene->dt.range.hi },
                self->style->negative);
  ncl_pen_rule (self->pen, 1, jury ? 0 : 1, self->style->ink, 1, NCL_DASH_NONE);
  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < ncl_curves_count (self->side->stability); k++)
      for (NclStabilityColumn column = first; column <= last; column++)
        if (ncl_state_recedes (self, k) == (pass == 0))
          draw_curve (self, k, column);
  ncl_draw_cursor (self, NCL_SWEEP_DT);
  number_curves (self, last, FALSE, &callouts);
  number_curves (self, last, TRUE, &callouts);
}

static void
draw_circle (NclDrawing *self)
{
  const NclAxis axis = { .range = { -NCL_CIRCLE_ROOM, NCL_CIRCLE_ROOM }, .keeps_circles = TRUE };

  ncl_drawing_open (self, axis, axis, "Re <i>μ</i>", "Im <i>μ</i>");
  ncl_draw_multipliers (self);
}

static void
explain_stability (NclLegend *legend, const NclDrawing *self)
{
  const NclColor ink = self->style->ink;

  ncl_explain_state_numbers (legend, self);
  if (ncl_layer_is_drawn (self->scene, NCL_LAYER_JURY)) {
    ncl_legend_line (legend, ink, 1.7, NCL_DASH_NONE, _ ("1 + det − |tr|, stable if > 0"));
    ncl_legend_line (legend, ink, 1.7, NCL_DASH_LONG, _ ("det − 1, stable if < 0"));
  }
  if (*self->side->critical_step < self->scene->dt.range.hi)
    ncl_legend_swatch (legend, ncl_fill_plain (self->style->negative),
                       _ ("past the critical step"));
}

static const NclPanelKind stability_panel = {
  N_ ("Stability against the time step"), .shows = { NCL_SHOWS_STEP, NCL_SHOWS_OWN },
  .needs.panes = NCL_NEED (STABILITY),    .open = draw_stability,
  .explain = explain_stability,
};

static const NclPanelKind circle_panel = { N_ ("Multipliers and the unit circle"),
                                           .open = draw_circle,
                                           .explain = ncl_explain_state_numbers };

const NclLayerDescriptor ncl_jury_layer = {
  N_ ("Jury conditions"), N_ ("Both Jury expressions rather than the largest multiplier"),
  .models = NCL_FOR_PLANES | NCL_FOR_ODES
};

/* The user's label and limits for the view's own axis are those of the curves, wherever they are.
 */
static void
lay_out_with_regions (NclLayout *layout, const NclScene *scene)
{
  for (guint pane = 0; pane < scene->n_panes; pane++)
    ncl_layout_add (layout,
                    ncl_scheme_has_region (scene->model, scene->panes[pane].name)
                        ? &ncl_region_panel
                        : &ncl_no_region_panel,
                    (int)pane, -1);
  ncl_layout_end_row (layout, 1);
  ncl_layout_add_panes (layout, scene, &stability_panel, 0.75);
  for (guint k = 0; k < layout->n_panels; k++)
    layout->panels[k].leads = layout->panels[k].kind == &stability_panel;
}

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  if (ncl_layer_is_drawn (scene, NCL_LAYER_REGION)) {
    lay_out_with_regions (layout, scene);
    return;
  }
  ncl_layout_add_panes (layout, scene, scene->model->is_map ? &circle_panel : &stability_panel, 1);
  if (ncl_layer_is_drawn (scene, NCL_LAYER_SERIES))
    ncl_layout_add_panes (layout, scene, &circle_panel, 0.6);
}

static void
summarize_stability (GString *sentence, const NclProblem *problem, double critical, gboolean is_all,
                     NclTone *tone)
{
  const double step = ncl_problem_step (problem);

  *tone = is_all ? NCL_TONE_GOOD : NCL_TONE_NEUTRAL;
  if (step > critical)
    *tone = NCL_TONE_BAD;
  if (isnan (critical))
    ncl_word_add_clause (sentence,
                         is_all
                             ? _ ("keeps the stability of every steady state, for all Δt up to %s")
                             : _ ("keeps the stability of the others, for all Δt up to %s"),
                         ncl_number_pretty (ncl_largest_critical_step (problem), 5).text);
  else if (critical == 0)
    ncl_word_add_clause (sentence, _ ("gets the stability of a steady state wrong at every Δt"));
  else if (!is_all)
    ncl_word_add_clause (
        sentence,
        step > critical ? _ ("keeps the stability of the others only up to Δt = %s")
                        : _ ("keeps the stability of the others at this step, and up to Δt = %s"),
        ncl_number_pretty (critical, 5).text);
  else
    ncl_word_add_clause (
        sentence,
        step > critical
            ? _ ("keeps the stability of every steady state only up to Δt = %s")
            : _ ("keeps the stability of every steady state at this step, and up to Δt = %s"),
        ncl_number_pretty (critical, 5).text);
}

/* A map has no step to vary, so its fixed points are simply listed. */
static void
summarize_multipliers (GString *sentence, const NclModel *model, const NclPoints *points)
{
  for (guint k = 0; k < MIN (points->points->len, MAX_NAMED); k++) {
    const NclPoint *point = ncl_points_get (points, k);
    g_autofree char *state = ncl_word_state (model, point->state);

    if (!ncl_has_derivative (point)) {
      ncl_word_add_clause (sentence, _ ("%s has no derivative, so it is not judged"), state);
      continue;
    }
    /* Translators: for example "x = 0.5 is stable (largest |μ| = 0.8)", where μ is a multiplier */
    ncl_word_add_clause (
        sentence, _ ("%s is %s (largest |μ| = %s)"), state, ncl_word_stability (point->stability),
        ncl_number_pretty (1 + ncl_spectrum_growth (point->spectrum, model->n, TRUE), 4).text);
  }
  if (points->points->len > MAX_NAMED)
    ncl_word_add_clause (sentence, "…");
}

/* Names what multipliers say nothing about, and returns whether there is any. */
static gboolean
add_unjudged (GString *sentence, const NclModel *model, const NclPoints *points)
{
  guint count = 0;

  for (guint k = 0; k < points->points->len; k++) {
    const NclPoint *point = ncl_points_get (points, k);
    g_autofree char *state = ncl_word_state (model, point->state);

    if (!ncl_can_judge (point, model->n) && count++ < MAX_NAMED)
      ncl_word_add_clause (sentence,
                           ncl_has_derivative (point)
                               ? _ ("%s has no eigenvalue but 0, so it is not judged")
                               : _ ("%s has no derivative, so it is not judged"),
                           state);
  }
  if (count > MAX_NAMED)
    ncl_word_add_clause (sentence, "…");
  if (ncl_curves_count (points->continuum) == 0
      || ncl_count_judged (points->transects, model->n) > 0)
    return count > 0;
  ncl_word_add_clause (sentence, _ ("the curve of steady states is not examined"));
  return TRUE;
}

static void
summarize (GString *sentence, const NclResults *results, const NclSide *side, NclTone *tone)
{
  const NclScene *scene = results->scene;
  const NclPoints *equilibria = results->truth.equilibria;
  const gboolean has_points = equilibria->points->len > 0,
                 has_curve = ncl_curves_count (equilibria->continuum) > 0;

  if (!has_points && !has_curve) {
    ncl_word_add_clause (sentence,
                         _ ("no steady state is found, so there is nothing to plot here"));
  } else if (scene->model->is_map && has_points) {
    summarize_multipliers (sentence, scene->model, equilibria);
    if (has_curve)
      ncl_word_add_clause (sentence, _ ("the curve of steady states is not examined"));
  } else if (!scene->model->is_map && !ncl_map_is_truth (side->map)) {
    const NclProblem problem = ncl_results_problem (results, side);
    const gboolean is_all = !add_unjudged (sentence, scene->model, equilibria);

    if (ncl_count_judged (equilibria->points, equilibria->n) > 0
        || ncl_count_judged (equilibria->transects, equilibria->n) > 0)
      summarize_stability (sentence, &problem, *side->critical_step, is_all, tone);
  }
}

const NclViewDescriptor ncl_stability_view = {
  N_ ("Stability"),
  .layers = NCL_BIT (NCL_LAYER_REGION) | NCL_BIT (NCL_LAYER_SERIES) | NCL_BIT (NCL_LAYER_JURY)
            | NCL_BIT (NCL_LAYER_TABLE),
  .refuse = ncl_refuse_forcing,
  .lay_out = lay_out,
  .summarize = summarize,
  .only_compares = TRUE,
};
