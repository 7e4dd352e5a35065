/* An invariant along the selected start's orbit in every pane, against its true level. */
#include "ncl-drawing.h"
#include "ncl-price-words.h"

#include <glib/gi18n.h>

/* In the invariant's scales, the axis reaches at least this far from the level, so that rounding
 * is not magnified into a drift; and at most the second, so that a blow-up hides nothing. */
#define LEAST_REACH 1e-3
#define MOST_REACH 10
#define MARGIN 0.15

/* Its ends are round distances from the level, so that it does not jitter under a drag. */
static NclAxis
drift_axis (const NclResults *results, guint index)
{
  const NclInvariant *invariant = ncl_invariants_get (results->truth.baseline->invariants, index);
  const double level = invariant->level,
               scale = fmax (invariant->scale, NCL_SAME_MULTIPLE_ROOT * fabs (level)),
               unit = scale > 0 ? scale : 1;
  double below = LEAST_REACH * unit, above = below;

  for (guint k = 0; k < results->scene->n_panes; k++) {
    const NclDrift *drift = &results->panes[k].price->drifts[index];

    if (drift->kind != NCL_DRIFT_NONE) {
      below = fmax (below, level - drift->range.lo);
      above = fmax (above, drift->range.hi - level);
    }
  }
  below = ncl_number_nice (fmin (below, MOST_REACH * unit));
  above = ncl_number_nice (fmin (above, MOST_REACH * unit));

  const double margin = MARGIN * (below + above);
  return (NclAxis){ .range = { level - fmax (below, margin), level + fmax (above, margin) } };
}

/* The layout goes by the equations alone, and the true solution may not bear them out. */
static void
draw_absence (NclDrawing *self)
{
  ncl_drawing_open (self, ncl_time_axis (self->scene), (NclAxis){ .range = { 0, 1 } }, NULL, "");
  ncl_draw_note (self, _ ("not conserved along this solution"));
}

static void
draw_drift (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const NclInvariants *invariants = self->results->truth.baseline->invariants;
  const guint index = (guint)self->panel.variable;

  if (index >= invariants->list->len) {
    draw_absence (self);
    return;
  }

  g_autofree char *name = ncl_word_invariant_name (invariants, index),
                  *markup = g_markup_printf_escaped ("<i>%s</i>", name);
  ncl_drawing_open (self, ncl_time_axis (scene), drift_axis (self->results, index), NULL, markup);

  const NclDrawing along = ncl_drawing_along (self, 1, 0);
  const NclStroke truth = ncl_truth_stroke (self->style);
  if (ncl_scene_shows (scene, NCL_LAYER_TRUTH))
    ncl_pen_rule (self->pen, 1, ncl_invariants_get (invariants, index)->level, truth.color,
                  truth.width, truth.dash);
  for (guint k = 0; k < scene->n_panes; k++) {
    g_autoptr (NclOrbit) trace = ncl_invariants_trace (
        invariants, index, self->results->panes[k].orbits->pdata[scene->selected]);

    ncl_draw_series (&along, trace, k, NCL_DASH_NONE);
  }
}

const NclPanelKind ncl_drift_panel = {
  N_ ("Conserved quantity against time"),
  .shows = { NCL_SHOWS_TIME, NCL_SHOWS_OWN },
  .needs = { NCL_NEED (BASELINE), NCL_NEED (ORBITS) | NCL_NEED (PRICE) },
  .open = draw_drift,
};
