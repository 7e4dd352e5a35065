/* The ODE's limit cycles, or a map's periodic orbits. */
#include "ncl-draw-cycles.h"

#include <glib/gi18n.h>

#define MAX_NAMED 4

static void
draw (const NclDrawing *self)
{
  ncl_draw_cycles (self, self->results->truth.cycles);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  const GArray *cycles = self->results->truth.cycles;

  for (guint k = 0; k < MIN (cycles->len, MAX_NAMED); k++) {
    const NclCycle *cycle = &g_array_index (cycles, NclCycle, k);
    ncl_legend_add (legend, ncl_cycle_key (cycle, self->style->ink),
                    cycle->stable ? _ ("stable cycle, period %s") : _ ("unstable cycle, period %s"),
                    ncl_number_pretty (cycle->period, 4).text);
  }
}

const NclLayerDescriptor ncl_cycles_layer = {
  N_ ("Limit cycles"),
  N_ ("Closed or periodic orbits of the model, with their periods"),
  .views = NCL_BIT (NCL_VIEW_PHASE) | NCL_BIT (NCL_VIEW_BASINS),
  .models = NCL_FOR_SYSTEMS | NCL_FOR_AUTONOMOUS,
  .space = NCL_SPACE_STATES,
  .needs.truth = NCL_NEED (CYCLES),
  .draw[NCL_AT_FRONT] = draw,
  .explain = explain,
};
