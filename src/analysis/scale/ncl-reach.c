#include "ncl-reach.h"

#include "ncl-trajectory.h"

#include <string.h>

/* Some twenty turns of a cycle. Fewer with many variables, and more under forcing. */
#define STEPS 600
#define FORCED_STEPS 6000
/* The beginning of an orbit lasts until a variable is this many times its size, or for this many
 * time scales. */
#define RUNAWAY_SIZES 4
#define BEGINNING 20
/* A range that grows by this factor in the second half of the steps has no end. */
#define DRIFT_GROWTH 1.6
/* An orbit has settled when, at its present speed, as long again would move it by this share of its
 * range. */
#define SETTLED 1e-5

typedef struct {
  const NclProblem *truth;
  guint n, max_steps;
  NclReach reach;
  NclRange beginning[NCL_MAX_VARIABLES], halfway[NCL_MAX_VARIABLES];
  gboolean begun;
} Gauge;

static void
see (Gauge *self, const double *state, guint step, double time)
{
  const double *sizes = self->truth->values + ncl_slot_size (self->truth->map->model, 0);

  for (guint i = 0; i < self->n; i++)
    self->begun |= !(fabs (state[i]) <= RUNAWAY_SIZES * sizes[i]);
  if (!self->begun)
    ncl_box_include (self->beginning, self->n, state);
  self->begun |= time > BEGINNING * ncl_problem_time_scale (self->truth);
  ncl_box_include (self->reach.range, self->n, state);
  ncl_box_include (self->reach.late, self->n, state);
  if (step != self->max_steps / 2)
    return;
  memcpy (self->halfway, self->reach.range, sizeof self->halfway);
  for (guint i = 0; i < self->n; i++)
    self->reach.late[i] = (NclRange){ state[i], state[i] };
}

static gboolean
has_settled (const Gauge *self, const NclTrajectory *path)
{
  const double *state = ncl_flow_state (path->flow);
  const double steps = ncl_flow_elapsed (path->flow) / ncl_flow_last_step (path->flow);

  for (guint i = 0; i < self->n; i++)
    if (!(fabs (state[i] - path->before[i]) * steps
          <= SETTLED * ncl_range_width (self->reach.range[i])))
      return FALSE;
  return TRUE;
}

/* These return how the orbit ended: stalled, if it was still moving when the steps ran out. */
static NclRunStatus
solve (Gauge *self, NclFlow *flow, const double *start, double duration)
{
  const gboolean autonomous = self->truth->map->model->autonomous;
  NclTrajectory path = { .problem = self->truth,
                         .flow = flow,
                         .duration = autonomous ? INFINITY : duration,
                         .max_steps = self->max_steps };

  ncl_trajectory_start (&path, start);
  while (ncl_trajectory_step (&path)) {
    see (self, ncl_flow_state (flow), path.steps, ncl_flow_elapsed (flow));
    if (autonomous && path.status == NCL_RUN_OK && has_settled (self, &path)) {
      for (guint i = 0; i < self->n; i++)
        self->reach.late[i] = (NclRange){ ncl_flow_state (flow)[i], ncl_flow_state (flow)[i] };
      break;
    }
  }
  return path.status;
}

static NclRunStatus
iterate (Gauge *self, const double *start)
{
  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (self->truth->map, self->truth->values, NULL, 0, FALSE);

  ncl_stepper_load (stepper, 0, start);
  for (guint step = 1; step <= self->max_steps; step++) {
    ncl_stepper_advance (stepper, 1, 1);
    if (!ncl_stepper_is_sound (stepper, 0))
      return NCL_RUN_DIVERGED;
    see (self, ncl_stepper_states (stepper), step, step);
  }
  return NCL_RUN_STALLED;
}

NclReach
ncl_reach_measure (const NclProblem *truth, NclFlow *flow, const double *start, double duration)
{
  const NclModel *model = truth->map->model;
  Gauge self = { .truth = truth,
                 .n = model->n,
                 .max_steps = (model->autonomous ? STEPS : FORCED_STEPS) / (1 + model->n / 8) };

  for (guint i = 0; i < model->n; i++)
    self.reach.range[i] = self.reach.late[i] = self.beginning[i] = self.halfway[i] =
        (NclRange){ start[i], start[i] };

  const NclRunStatus status =
      flow != NULL ? solve (&self, flow, start, duration) : iterate (&self, start);
  self.reach.bounded = TRUE;
  for (guint i = 0; i < model->n; i++) {
    const gboolean drifts =
        status == NCL_RUN_STALLED && model->autonomous
        && ncl_range_width (self.reach.range[i]) > DRIFT_GROWTH * ncl_range_width (self.halfway[i])
        && ncl_range_width (self.halfway[i]) > 0;

    if (drifts || status == NCL_RUN_DIVERGED) {
      self.reach.range[i] = self.beginning[i];
      self.reach.bounded = FALSE;
    }
  }
  return self.reach;
}
