/* The first-return test: whether a solution in the plane comes back to its start. */
#pragma once

#include "ncl-problem.h"

typedef struct {
  gboolean closed;
  double miss; /* how far from the start it came back, as a share of its size; or infinity */
  guint steps; /* of the solver */
  NclRange extent[2];
} NclLoop;

/* One thread at a time. */
typedef struct NclLooper NclLooper;

/* For an ODE in two variables that does not depend on the time. */
NclLooper *ncl_looper_new (const NclProblem *problem);
void ncl_looper_free (NclLooper *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLooper, ncl_looper_free)

/* Unless `outline` is NULL, the turn is added to it as pairs of doubles: a polygon that keeps
 * within `slack`, which has an entry for each variable, of the solution. */
NclLoop ncl_looper_follow (NclLooper *self, const double *start, GArray *outline,
                           const double *slack);
