#include "ncl-reach.h"

#include "ncl-trajectory.h"

#include <string.h>

/* Some twenty turns of a cycle. Fewer with many variables, and more under forcing. */
#define STEPS 600
#define FORCED_STEPS 6000
/* A wave passes through many variables one by one, which looks like a drift until it is through.
 * It is followed again for this many steps for each of them. */
#define WAVE_STEPS 60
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
  gboolean begun, is_past_half;
  guint stiff_cost; /* the steps that one of the stiff method counts as */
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
  if (self->is_past_half || step < self->max_steps / 2)
    return;
  self->is_past_half = TRUE;
  memcpy (self->halfway, self->reach.range, sizeof self->halfway);
  ncl_box_start (self->reach.late, self->n, state);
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
  guint spent = 0;

  ncl_trajectory_start (&path, start);
  while (ncl_trajectory_step (&path)) {
    spent += ncl_flow_is_stiff (flow) ? self->stiff_cost : 1;
    if (spent > self->max_steps)
      return NCL_RUN_STALLED;
    see (self, ncl_flow_state (flow), spent, ncl_flow_elapsed (flow));
    if (autonomous && path.status == NCL_RUN_OK && has_settled (self, &path)) {
      ncl_box_start (self->reach.late, self->n, ncl_flow_state (flow));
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

static NclReach
measure (const NclProblem *truth, NclFlow *flow, const double *start, double duration,
         guint max_steps, guint stiff_cost)
{
  const NclModel *model = truth->map->model;
  Gauge self = { .truth = truth, .n = model->n, .max_steps = max_steps, .stiff_cost = stiff_cost };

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

NclReach
ncl_reach_measure (const NclProblem *truth, NclFlow *flow, const double *start, double duration)
{
  const NclModel *model = truth->map->model;
  const guint cost = ncl_flow_step_cost (model->n),
              steps = (model->autonomous ? STEPS : FORCED_STEPS) / cost;
  const NclReach reach = measure (truth, flow, start, duration, steps, 1);

  return reach.bounded || cost == 1 || !model->autonomous
             ? reach
             : measure (truth, flow, start, duration, WAVE_STEPS * model->n,
                        WAVE_STEPS * model->n / steps);
}
