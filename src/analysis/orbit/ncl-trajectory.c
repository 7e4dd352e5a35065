#include "ncl-trajectory.h"

#include <string.h>

/* The time scales that NCL_FOREVER stands for. No step is longer. */
#define AGES 1e18

static double
forever (const NclTrajectory *self)
{
  return AGES * ncl_problem_time_scale (self->problem);
}

void
ncl_trajectory_start (NclTrajectory *self, const double *start)
{
  self->steps = 0;
  self->status = NCL_RUN_OK;
  self->left = fabs (self->duration) == NCL_FOREVER ? forever (self) : fabs (self->duration);
  ncl_flow_start (self->flow, start, self->problem->map->model->t0 + self->delay,
                  self->duration < 0 ? -1 : 1);
}

gboolean
ncl_trajectory_step (NclTrajectory *self)
{
  const guint n = ncl_problem_order (self->problem);
  const double *state = ncl_flow_state (self->flow);
  const double longest = self->longest_step > 0 ? self->longest_step : forever (self);

  if (!(self->left > 0) || self->status != NCL_RUN_OK
      || (self->margin > 0 && !ncl_box_has (self->problem->box, n, state, self->margin)))
    return FALSE;
  if (self->steps == self->max_steps || ncl_problem_is_cancelled (self->problem)) {
    self->status = NCL_RUN_STALLED;
    return FALSE;
  }
  memcpy (self->before, state, n * sizeof *state);
  self->steps++;
  self->status = ncl_flow_step (self->flow, MIN (self->left, longest));
  self->left -= ncl_flow_last_step (self->flow);
  return TRUE;
}
