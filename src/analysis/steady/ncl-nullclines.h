/* The nullclines of a model with two variables. */
#pragma once

#include "ncl-curves.h"
#include "ncl-problem.h"

/* The curves in `region` on which one step of the map, or the ODE, leaves `variable` unchanged. */
NclCurves *ncl_nullclines_find (const NclProblem *problem, guint variable, const NclRange *region);

/* The same, as finely resolved all along two spans. */
NclCurves *ncl_nullclines_find_along (const NclProblem *problem, guint variable,
                                      const NclSpacing *spans);
