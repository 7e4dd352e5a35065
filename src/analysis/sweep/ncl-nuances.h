/* What the terms past the linear ones say of steady states that are not hyperbolic. */
#pragma once

#include "ncl-points.h"

/* Sets the nuance of each isolated point on a line, or of an ODE in the plane, where it can. */
void ncl_nuances_find (const NclProblem *truth, NclPoints *points);
