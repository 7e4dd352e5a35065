/* Follows one branch of cycles by pseudo-arclength continuation, and locates its bifurcations. */
#pragma once

#include "ncl-cycle-branches.h"
#include "ncl-loop-solver.h"

/* Embed it first in a struct with the callback's data. */
typedef struct NclCycleTracer NclCycleTracer;

struct NclCycleTracer {
  NclLoopSolver *solver;
  const NclBranches *steady;
  const NclCycleBranches *known; /* whose unfinished ends it may finish */
  NclCycleBranch *branch;        /* receives the points */
  GArray *bifurcations;          /* receives those on it, but for their branch's number */
  double least_gap; /* when its gaps shrink below this, `joins` says whether it has met another */
  gboolean (*joins) (NclCycleTracer *self);
  double fineness;      /* its mesh has this many times the intervals that accuracy needs */
  gboolean may_close;   /* on its first point */
  gboolean is_isolated; /* set once a loop is seen not to be one of a family of closed orbits */
};

/* It takes `start`, which is already the branch's last point, and goes the way of its tangent. */
NclCycleEnd ncl_cycle_trace (NclCycleTracer *self, NclLoopPoint *start, double first_step);

NclCyclePoint *ncl_cycle_point_new (const NclLoopSolver *solver, const NclLoopPoint *from);
