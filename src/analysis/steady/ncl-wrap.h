/* A map's variable whose next value is mod(…, m), perhaps plus a constant, lives on a circle. The
 * jump of the mod is only where that circle was cut open. */
#pragma once

#include "ncl-problem.h"

/* Whether the variable is such a one. Its values are then in `range`, but never at the top. */
gboolean ncl_wrap_find (const NclProblem *problem, guint variable, NclRange *range);

/* Cuts the sides of `search` to those ranges, and makes them the sides of `box`. Returns FALSE if
 * that leaves nothing. */
gboolean ncl_wrap_confine (const NclProblem *problem, NclRange *box, NclRange *search);

/* Replaces the balance of each such variable by one without the jump, which is zero where a step
 * makes whole turns. `graph` is a copy of the map's. */
void ncl_wrap_smooth (const NclProblem *problem, NclGraph *graph, NclExpr *balance);
