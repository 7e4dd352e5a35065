/* Where a flow's loop has its intervals. */
#pragma once

#include "ncl-loop.h"

/* Stretching an interval by a factor of e counts as much as moving a node by this many boxes. */
#define NCL_STRETCH_WEIGHT 0.3

/* For each interval, how many it must become for its polynomial to keep within `tolerance` of the
 * loop's sizes (de Boor, Good approximation by splines with variable knots II, 1974). A map's need
 * one each. Free with g_free(). */
double *ncl_loop_mesh_needs (const NclLoop *loop, double tolerance);

/* Lays the intervals that are needed, by the loop itself or by the solution that it was predicted
 * from. `change`, if not NULL, is carried over. FALSE if it takes too many. */
gboolean ncl_loop_remesh (const double *needs, NclLoop **loop, NclLoop **change);

/* Makes a change as short as it can be, by sliding the nodes along the orbit. The orbit changes in
 * the same way, but a steep front that comes earlier or later takes its
 * nodes along, so that steps need not be shorter than the front is wide. */
void ncl_loop_slide (const NclLoop *loop, NclLoop *change);
