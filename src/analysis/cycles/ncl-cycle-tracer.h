/* Follows one branch of cycles by pseudo-arclength continuation, and locates its bifurcations. */
#pragma once

#include "ncl-cycle-branches.h"
#include "ncl-loop-solver.h"

/* A multiplier whose logarithm is smaller than this cannot be told from one on the unit circle. */
#define NCL_NEUTRAL_MARGIN 1e-7

typedef struct {
  NclLoopSolver *solver;
  const NclBranches *steady;
  NclCycleBranch *branch; /* receives the points */
  GArray *bifurcations;   /* receives those on it, but for their branch's number */
  double least_gap;       /* it joins another branch when its gaps shrink below this */
  gboolean may_close;     /* on its first point */
  gboolean is_isolated;   /* set once a loop is seen not to be one of a family of closed orbits */
} NclCycleTracer;

/* It takes `start`, which is already the branch's last point, and goes the way of its tangent. */
NclCycleEnd ncl_cycle_trace (NclCycleTracer *self, NclLoopPoint *start, double first_step);

NclCyclePoint *ncl_cycle_point_new (const NclLoopSolver *solver, const NclLoopPoint *from);
void ncl_cycle_point_free (NclCyclePoint *self);

/* Whether a cycle with this value, period and extent lies on the stretch from `a` to `b`. */
gboolean ncl_cycle_stretch_has (const NclCyclePoint *a, const NclCyclePoint *b, const NclRange *box,
                                double value, double period, const NclRange *extent);

/* The same but for the value. */
gboolean ncl_cycle_is_between (const NclCyclePoint *a, const NclCyclePoint *b, const NclRange *box,
                               double period, const NclRange *extent);
