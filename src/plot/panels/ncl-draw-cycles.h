/* Cycles, and their branches against a swept value. */
#pragma once

#include "ncl-drawing.h"

NclColor ncl_cycle_color (const NclStyle *style);

/* An array of NclCycle in a phase plane: a flow's as closed lines, and a map's as marks. */
void ncl_draw_cycles (const NclDrawing *self, const GArray *cycles);
NclKey ncl_cycle_key (const NclCycle *cycle, NclColor color);

/* Where a point of a branch lies on one of its lines, which are its strands. Bifurcations are
 * marked on the strand that has the greatest value. */
typedef NclSpot (*NclCyclePlacer) (const NclDrawing *self, const NclCyclePoint *point,
                                   guint strand);

void ncl_draw_cycle_stretches (const NclDrawing *self, const NclCycleBranch *branch,
                               gboolean stable, NclCyclePlacer place, guint strand);

/* The bifurcations, and the ends that could not be finished. */
void ncl_draw_cycle_marks (const NclDrawing *self, const NclCycleBranches *cycles,
                           NclCyclePlacer place);
void ncl_draw_cycle_names (const NclDrawing *self, const NclCycleBranches *cycles,
                           NclCyclePlacer place);
void ncl_explain_cycle_branches (NclLegend *legend, const NclDrawing *self,
                                 const NclCycleBranches *cycles);

/* The tooltip for a bifurcation under the pointer, or NULL. */
char *ncl_describe_cycle_bifurcation (const NclDrawing *self, const NclCycleBranches *cycles,
                                      NclCyclePlacer place, NclSpot pointer);

/* The strands of a bifurcation diagram: a flow's greatest and least value, or each state of a map.
 */
guint ncl_cycle_count_strands (const NclCyclePoint *point);
NclSpot ncl_cycle_place_value (const NclDrawing *self, const NclCyclePoint *point, guint strand);
