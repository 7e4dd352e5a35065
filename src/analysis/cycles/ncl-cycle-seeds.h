/* Looks for cycles at a few values of a sweep, to find the branches that no bifurcation in it leads
 * to. Orbits are followed from a start and from a state in the box; in the plane also from beside
 * each focus or node, backward in time if that is stable. */
#pragma once

#include "ncl-cycle-branches.h"
#include "ncl-loop-solver.h"

/* An orbit that came back near to where it had been. */
typedef struct {
  double value;
  double period;    /* negative if it went backward in time */
  guint turns;      /* through a section; for a map, its steps */
  gboolean is_sure; /* it was seen to be drawn to a cycle */
  gboolean rotates; /* it came back only in that an angle went round */
  double state[NCL_MAX_VARIABLES];
  NclRange extent[NCL_MAX_VARIABLES];
} NclCycleSeed;

/* An array of NclCycleSeed, those with few turns first. An orbit is given up once it is on a
 * `known` branch. */
GArray *ncl_cycle_seeds_find (const NclLoopSolver *solver, const NclCycleSpec *spec,
                              const NclCycleBranches *known);
