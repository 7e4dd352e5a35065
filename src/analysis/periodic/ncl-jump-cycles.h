/* Stable cycles that pass through events, which make their own Poincaré section. */
#pragma once

#include "ncl-problem.h"

/* Follows a solution until the states after its jumps repeat, and returns the period; or NaN if
 * they do not, or if a neighbor is not drawn to them. `state` is moved to just after a jump. */
double ncl_jump_cycle_find (const NclProblem *truth, double *state);
