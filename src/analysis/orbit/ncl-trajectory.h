/* A solution of the ODE, taken one solver step at a time within limits on time, space and work. */
#pragma once

#include "ncl-problem.h"

/* As a duration: longer than anything that the model does, in whatever units. */
#define NCL_FOREVER G_MAXDOUBLE

typedef struct {
  const NclProblem *problem;
  NclFlow *flow;
  double duration;     /* negative to go backward; it may be infinite */
  double delay;        /* it starts this long after the model's first time */
  double longest_step; /* or 0 */
  double margin;       /* it ends this many boxes outside the box, unless that is 0 */
  guint max_steps;

  guint steps;
  NclRunStatus status;              /* stalled if the steps ran out */
  double left;                      /* of the duration */
  double before[NCL_MAX_VARIABLES]; /* where the last step began */
} NclTrajectory;

void ncl_trajectory_start (NclTrajectory *self, const double *start);

/* Tries one more step, which may fail; or returns FALSE if the trajectory has ended. */
gboolean ncl_trajectory_step (NclTrajectory *self);
