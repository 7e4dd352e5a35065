/* The curves on which the solutions of y′ = f(t, y) have one slope. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

static NclStroke
stroke_of (const NclStyle *style, gboolean is_level)
{
  return (NclStroke){ style->nullclines[1], is_level ? 1.8 : 1.1,
                      is_level ? NCL_DASH_LONG : NCL_DASH_SHORT };
}

static void
draw (const NclDrawing *self)
{
  const NclSlopes *slopes = self->results->truth.slopes;

  for (guint k = 0; k < NCL_N_ISOCLINES; k++)
    ncl_draw_curves (self, slopes->isoclines[k], stroke_of (self->style, slopes->levels[k] == 0));
}

/* The first curve of each slope gives it, each at another share of its way. */
static void
name (const NclDrawing *self)
{
  const NclSlopes *slopes = self->results->truth.slopes;
  g_autofree char *variable = ncl_name_markup (self->scene->model->variables[0].label);

  for (guint k = 0; k < NCL_N_ISOCLINES; k++) {
    g_autofree char *label =
        g_strdup_printf ("%s′ = %s", variable, ncl_number_pretty (slopes->levels[k], 2).text);
    gboolean placed = FALSE;

    for (guint c = 0; c < ncl_curves_count (slopes->isoclines[k]) && !placed; c++) {
      guint count = 0;
      const double *points = ncl_curves_get (slopes->isoclines[k], c, &count);
      const NclSpot at = ncl_project (
          &self->projection, points + 2 * ((gsize)count * (k + 2) / (NCL_N_ISOCLINES + 3)));

      placed = ncl_callouts_place (self->callouts, self->pen, label, at.x, at.y, self->style->ink);
    }
  }
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  for (guint k = 0; k < NCL_N_ISOCLINES; k++)
    if (ncl_curves_count (self->results->truth.slopes->isoclines[k]) > 0)
      ncl_legend_add (legend, (NclKey){ .stroke = stroke_of (self->style, FALSE) }, _ ("isocline"));
}

const NclLayerDescriptor ncl_isoclines_layer = {
  N_ ("Isoclines"),
  N_ ("The curves on which all solutions have the same slope"),
  .views = NCL_BIT (NCL_VIEW_PHASE),
  .applies = ncl_scene_has_slopes,
  .space = NCL_SPACE_STATES,
  .needs.truth = NCL_NEED (SLOPES),
  .draw = { [NCL_AT_CURVES] = draw, [NCL_AT_LABELS] = name },
  .explain = explain,
};
