/* The search for roots in one box.
 *
 * The box is bisected. Interval arithmetic discards or narrows the cells, and Krawczyk's
 * test picks out those that hold exactly one (Moore, SIAM J. Numer. Anal. 14, 1977). When no cell
 * is left the list is complete. If the budget runs out first (along a pole, or in many dimensions),
 * Newton's method is started from the remaining cells and from points spread over the box and its
 * faces. */
#pragma once

#include "ncl-equations.h"
#include "ncl-roots.h"

/* Adds the roots in the problem's box, less `inner` unless that is NULL, until there are
 * `max_roots` in all. Returns whether there are no others. */
gboolean ncl_root_search (const NclProblem *problem, NclEquations *equations, const NclRange *inner,
                          guint max_roots, NclRoots *result);
