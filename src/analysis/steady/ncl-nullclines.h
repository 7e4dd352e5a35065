/* Nullclines and the direction field of a model with two variables. */
#pragma once

#include "ncl-curves.h"
#include "ncl-problem.h"

/* The curves in `region` on which one step of the map, or the ODE, leaves `variable` unchanged. */
NclCurves *ncl_nullclines_find (const NclProblem *problem, guint variable, const NclRange *region);

/* The same, as finely resolved all along two spans. */
NclCurves *ncl_nullclines_find_along (const NclProblem *problem, guint variable,
                                      const NclSpacing *spans);

/* The rates of the model, or for a map the change in one step, at `count` states. For state k,
 * variable i is at [i·count + k] in both arrays. */
void ncl_rates_at (const NclProblem *truth, const double *states, guint count, double *rates);
