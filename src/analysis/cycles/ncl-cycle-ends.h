/* Tells why the period of a flow's cycle grows without limit. */
#pragma once

#include "ncl-cycle-branches.h"
#include "ncl-loop-solver.h"

/* Whether a branch that has just gone from `from` to `to` has all but ended on saddles, or on a
 * fold of the steady states. If so it fills the type and the value. */
gboolean ncl_cycle_is_endless (NclLoopSolver *solver, const NclBranches *steady,
                               const NclLoopPoint *from, const NclLoopPoint *to,
                               NclCycleBifurcation *found);
