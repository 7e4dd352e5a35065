/* Orbits followed backward in time. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

static void
draw (const NclDrawing *self)
{
  ncl_draw_solutions (self, self->results->truth.backward,
                      (NclStroke){ self->style->frame, 1.5, NCL_DASH_LONG });
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  ncl_legend_line (legend, self->style->frame, 1.5, NCL_DASH_LONG, _ ("backward"));
}

const NclLayerDescriptor ncl_backward_layer = {
  N_ ("Backward orbits"),
  N_ ("Where each start came from"),
  .views = NCL_BIT (NCL_VIEW_PHASE),
  .models = NCL_FOR_SYSTEMS | NCL_FOR_ODES,
  .space = NCL_SPACE_STATES,
  .needs.truth = NCL_NEED (BACKWARD),
  .draw[NCL_AT_CURVES] = draw,
  .explain = explain,
};
