/* Stable periodic orbits of a map. */
#pragma once

#include "ncl-problem.h"

/* Follows an orbit until it repeats, and returns its period; or 0 if it does not, if it rests, or
 * if its multipliers do not draw neighbors to it. `state` is moved onto it. */
guint ncl_map_cycle_find (const NclProblem *problem, double *state);
