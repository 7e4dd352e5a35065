/* The cycles at one value of a sweep, read off their branches. */
#pragma once

#include "ncl-cycle-branches.h"

/* An array of NclCycle, with each that a branch has at the problem's own value. */
GArray *ncl_cycles_here (const NclProblem *problem, NclSweep sweep,
                         const NclCycleBranches *branches);
