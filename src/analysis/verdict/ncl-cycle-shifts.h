/* Where a scheme has the bifurcations at which the ODE's stable cycles end or double. */
#pragma once

#include "ncl-cycle-branches.h"

typedef enum {
  NCL_SHIFT_NONE, /* it is in its place, as nearly as can be told */
  NCL_SHIFT_MOVED,
  NCL_SHIFT_ABSENT,   /* the scheme's oscillation goes on unchanged to the end of the sweep */
  NCL_SHIFT_NO_CYCLE, /* the scheme has no oscillation where the ODE's leads up to it */
  NCL_SHIFT_UNDECIDED,
  NCL_SHIFT_UNTRIED, /* no stable cycle ends or doubles there */
} NclShiftKind;

typedef struct {
  NclShiftKind kind;
  NclCycleBifurcationType type;
  double value, period; /* the ODE's */
  /* The rest are the scheme's, if it was found. */
  double own;
  double unit; /* the power of ten to which that is known */
  NclRange extent[NCL_MAX_VARIABLES];
} NclCycleShift;

static inline gboolean
ncl_cycle_shift_is_found (const NclCycleShift *self)
{
  return self->kind <= NCL_SHIFT_MOVED;
}

/* An array of NclCycleShift for the ODE's bifurcations in `truth`, by rising value. A draft tries
 * none. It is empty if the problem is no scheme's, or the step is swept. */
GArray *ncl_cycle_shifts_find (const NclProblem *problem, NclSweep sweep,
                               const NclCycleBranches *truth);
