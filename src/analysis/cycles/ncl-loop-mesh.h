/* Where a flow's loop has its intervals. */
#pragma once

#include "ncl-loop.h"

/* Lays as many intervals as keep the polynomials within `tolerance` of the loop's sizes, so that
 * each has the same error (de Boor, Good approximation by splines with variable knots II, 1974).
 * `change`, if not NULL, is carried over, as a direction only. FALSE if it takes too many. */
gboolean ncl_loop_remesh (NclLoop **loop, NclLoop **change, double tolerance);

/* Rewrites a change that stretches all intervals alike as one in which the nodes slide along the
 * orbit. The orbit changes in the same way, but a steep front that comes earlier or later takes its
 * nodes along, so that steps need not be shorter than the front is wide. */
void ncl_loop_slide (const NclLoop *loop, NclLoop *change);
