/* Looks for cycles at a few values of a sweep, to find the branches that no bifurcation in it leads
 * to. */
#pragma once

#include "ncl-cycle-branches.h"
#include "ncl-loop-solver.h"

/* The most times that a seed goes round before it closes; for a map, its longest period. */
#define NCL_MOST_TURNS 8

typedef struct {
  double value;
  double period;    /* negative if it attracts backward in time */
  gboolean is_sure; /* otherwise an orbit only came back near its start */
  guint turns;
  double state[NCL_MAX_VARIABLES];
  NclRange extent[NCL_MAX_VARIABLES];
} NclCycleSeed;

/* An array of NclCycleSeed, those with few turns first. */
GArray *ncl_cycle_seeds_find (const NclLoopSolver *solver, const NclCycleSpec *spec);
