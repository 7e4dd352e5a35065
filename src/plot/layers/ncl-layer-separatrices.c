/* The stable and unstable manifolds of saddles. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

static NclStroke
stroke_of (const NclStyle *style, gboolean stable)
{
  return (NclStroke){ style->ink, stable ? 1.6 : 1.3, stable ? NCL_DASH_NONE : NCL_DASH_SHORT };
}

static void
draw (const NclDrawing *self)
{
  const GPtrArray *curves = self->results->truth.separatrices;

  for (gboolean stable = FALSE; stable <= TRUE; stable++) {
    ncl_pen_begin_stroke (self->pen, stroke_of (self->style, stable));
    for (guint k = 0; k < curves->len; k++) {
      const NclOrbit *curve = curves->pdata[k];
      const double ends = ncl_orbit_point (curve, curve->length - 1)[curve->width - 1];

      /* A stable manifold was followed backward in time. */
      if ((ends < self->scene->model->t0) == stable)
        ncl_trace_orbit (self, curve, 0, curve->length);
    }
    ncl_pen_end (self->pen);
  }
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  if (self->results->truth.separatrices->len == 0)
    return;
  ncl_legend_add (legend, (NclKey){ .stroke = stroke_of (self->style, TRUE) }, "%s",
                  _ ("into a saddle"));
  ncl_legend_add (legend, (NclKey){ .stroke = stroke_of (self->style, FALSE) }, "%s",
                  _ ("out of a saddle"));
}

const NclLayerDescriptor ncl_separatrices_layer = {
  N_ ("Separatrices"),
  N_ ("The curves into and out of saddles"),
  .views = NCL_BIT (NCL_VIEW_PHASE) | NCL_BIT (NCL_VIEW_BASINS),
  .models = NCL_FOR_SYSTEMS | NCL_FOR_ODES | NCL_FOR_AUTONOMOUS,
  .space = NCL_SPACE_STATES,
  .needs.truth = NCL_NEED (SEPARATRICES),
  .draw[NCL_AT_CURVES] = draw,
  .explain = explain,
};
