/* Where a flow's loop has its intervals. */
#pragma once

#include "ncl-loop.h"

/* Stretching an interval by a factor of e counts as much as moving a node by this many boxes. */
#define NCL_STRETCH_WEIGHT 0.3

/* Lays as many intervals as keep the polynomials within `tolerance` of the loop's sizes, so that
 * each has the same error (de Boor, Good approximation by splines with variable knots II, 1974).
 * The errors are read from `solved`, which is the loop itself or the solution that it was predicted
 * from. `change`, if not NULL, is carried over. FALSE if it takes too many. */
gboolean ncl_loop_remesh (const NclLoop *solved, NclLoop **loop, NclLoop **change,
                          double tolerance);

/* Makes a change as short as it can be, by sliding the nodes along the orbit. The orbit changes in
 * the same way, but a steep front that comes earlier or later takes its
 * nodes along, so that steps need not be shorter than the front is wide. */
void ncl_loop_slide (const NclLoop *loop, NclLoop *change);
