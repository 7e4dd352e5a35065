/* Notices when a solution all but stops and then moves on, and asks whether it should have. A
 * steady state at a kink, or a multiple one, can attract on one side and repel on the other, and
 * the solver's error is enough to carry a solution across. */
#pragma once

#include "ncl-trajectory.h"

/* Start it as all zeros. Speeds are in boxes for a unit of time. */
typedef struct {
  double fastest, slowest; /* the least since the greatest */
  double state[NCL_MAX_VARIABLES];
  guint step, n_checked;
} NclSlowPassage;

/* Call after each step. Returns TRUE if the solution from `start` in truth ends at `self->state`,
 * which it came nearest to at `self->step`. */
gboolean ncl_slow_passage_is_end (NclSlowPassage *self, const NclTrajectory *path,
                                  const double *start);
