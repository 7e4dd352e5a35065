/* The fates of a few starts, watched at every step. */
#pragma once

#include "ncl-fate.h"

/* An array with the NclFate of each start. `points` are the problem's own fixed points. A model
 * that depends on the time is followed for `duration` only, and has no fates but failure. */
GArray *ncl_fates_find (const NclProblem *problem, const NclPoints *points, const double *starts,
                        guint n_starts, double duration);
