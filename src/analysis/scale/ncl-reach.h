/* How far one orbit goes, for choosing scales. */
#pragma once

#include "ncl-problem.h"

typedef struct {
  /* The whole orbit; but of a variable that runs away or drifts for ever, only the beginning. */
  NclRange range[NCL_MAX_VARIABLES];
  NclRange late[NCL_MAX_VARIABLES]; /* over the second half of its steps */
  gboolean bounded;
} NclReach;

/* `flow` is any solver for the problem, or NULL for a map. `duration` is the run of a model that
 * depends on the time. */
NclReach ncl_reach_measure (const NclProblem *truth, NclFlow *flow, const double *start,
                            double duration);
