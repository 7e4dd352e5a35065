#include "ncl-strobe.h"

#include "ncl-crossings.h"
#include "ncl-period.h"

#include <string.h>

/* Less than this share of the period is what rounding leaves of it. */
#define LEFTOVER 1e-12

/* In one period. */
static const NclAllowance ADAPTIVE_STEPS = { 300, 3000 }, SCHEME_STEPS = { 1500, 20000 };
/* The ODE takes at least the draft's number, so that it sees the forcing. Basins take more: on a
 * fractal boundary, plotting accuracy would blame a good scheme for the solver's own errors. */
static const NclAllowance LEAST_STEPS = { 16, 128 };

/* With so many, the peak of a sine is missed by no more than 0.2%. */
#define MEASURING_STEPS 48

typedef struct {
  double state[NCL_MAX_VARIABLES];
  double period, steps; /* the steps are a scheme's */
  NclRunStatus status;
  gboolean is_moving;
} Lane;

struct NclStrobe {
  const NclProblem *problem;
  const NclSweep *sweep;
  NclMap *map;
  NclStepper *stepper;
  double *values;
  double period, steps;              /* for the present values */
  double least_steps, longest_share; /* of a period */
  gboolean has_moved;
  guint n, most_steps;
  Lane lanes[NCL_LANES];
};

static void
fit_step (NclStrobe *self, double step)
{
  const NclModel *model = self->map->model;

  self->period = ncl_forcing_period (model, self->values);
  self->steps = ncl_steps_per_period (self->period, step);
  self->values[ncl_slot_step (model)] = isnan (self->period) ? step : self->period / self->steps;
}

NclStrobe *
ncl_strobe_new (const NclProblem *problem, const NclSweep *sweep)
{
  NclStrobe *self = g_new0 (NclStrobe, 1);
  const NclModel *model = problem->map->model;
  guint slow[3] = { 0 }, n_slow = 0;

  self->problem = problem;
  self->sweep = sweep;
  self->map = ncl_problem_lane_map (problem);
  self->values = ncl_problem_copy_values (problem);
  self->n = model->n;
  self->least_steps = sweep != NULL ? LEAST_STEPS.draft : ncl_afford (problem, LEAST_STEPS);
  self->most_steps =
      ncl_afford_count (problem, self->map->adaptive ? ADAPTIVE_STEPS : SCHEME_STEPS);
  fit_step (self, ncl_problem_step (problem));
  if (sweep != NULL && !self->map->adaptive) {
    slow[n_slow++] = ncl_slot_step (model);
    slow[n_slow++] = ncl_slot_rate (model);
  }
  if (sweep != NULL && sweep->parameter != NCL_SWEEP_DT)
    slow[n_slow++] = ncl_slot_parameter (model, (guint)sweep->parameter);
  self->stepper = ncl_stepper_new (self->map, self->values, slow, n_slow, TRUE);
  return self;
}

void
ncl_strobe_free (NclStrobe *self)
{
  ncl_stepper_free (self->stepper);
  ncl_map_unref (self->map);
  g_free (self->values);
  g_free (self);
}

void
ncl_strobe_move (NclStrobe *self, double value)
{
  const int parameter = self->sweep->parameter;

  if (parameter != NCL_SWEEP_DT)
    self->values[ncl_slot_parameter (self->map->model, (guint)parameter)] = value;
  fit_step (self, parameter == NCL_SWEEP_DT ? value : ncl_problem_step (self->problem));
  ncl_map_tune (self->problem->map, self->problem->phi, NULL, 0, self->values);
}

void
ncl_strobe_load (NclStrobe *self, guint lane, const double *state)
{
  Lane *own = &self->lanes[lane];
  const gboolean is_too_long = !self->map->adaptive && self->steps > self->most_steps;

  memmove (own->state, state, self->n * sizeof *state);
  own->period = self->period;
  own->steps = self->steps;
  own->status = isnan (self->period) || is_too_long ? NCL_RUN_STALLED : NCL_RUN_OK;
  ncl_stepper_set_slow (self->stepper, lane, self->values);
}

static void
end_period (NclStrobe *self, guint lane)
{
  double *state = self->lanes[lane].state, end[NCL_MAX_VARIABLES];

  ncl_stepper_read (self->stepper, lane, end);
  self->has_moved |= ncl_box_distance (self->problem->box, self->n, state, end) > NCL_SAME_ROOT;
  memcpy (state, end, self->n * sizeof *end);
}

/* Keeps a lane's state if its period has ended or it has failed, and else sets its next step. */
static void
tend_lane (NclStrobe *self, guint lane, guint done)
{
  Lane *own = &self->lanes[lane];
  gboolean has_ended = done >= own->steps;

  if (self->map->adaptive) {
    double *time = ncl_stepper_states (self->stepper) + (gsize)self->n * NCL_LANES + lane,
           *step = time + NCL_LANES;
    const double left = own->period - (*time - self->map->model->t0);

    has_ended = left <= LEFTOVER * (own->period + fabs (*time));
    *step = MIN (done == 0 ? own->period : *step, MIN (left, own->period * self->longest_share));
  }
  if ((has_ended || self->map->adaptive) && !ncl_stepper_is_sound (self->stepper, lane))
    own->status = NCL_RUN_DIVERGED;
  else if (has_ended)
    end_period (self, lane);
  else if (done >= self->most_steps)
    own->status = NCL_RUN_STALLED;
  own->is_moving = !has_ended && own->status == NCL_RUN_OK;
}

/* Returns the steps that all the lanes can now take untended, or 0 if none is moving. */
static guint
tend_lanes (NclStrobe *self, guint n_lanes, guint done)
{
  double stride = INFINITY;

  for (guint lane = 0; lane < n_lanes; lane++) {
    if (self->lanes[lane].is_moving)
      tend_lane (self, lane, done);
    if (self->lanes[lane].is_moving)
      stride = MIN (stride, self->map->adaptive ? 1 : self->lanes[lane].steps - done);
  }
  return isfinite (stride) ? (guint)stride : 0;
}

gboolean
ncl_strobe_advance (NclStrobe *self, guint n_lanes, NclRange *extents)
{
  double state[NCL_MAX_VARIABLES];

  self->longest_share = 1 / fmax (self->least_steps, extents != NULL ? MEASURING_STEPS : 1);
  self->has_moved = FALSE;
  for (guint lane = 0; lane < n_lanes; lane++) {
    ncl_stepper_load (self->stepper, lane, self->lanes[lane].state);
    self->lanes[lane].is_moving = self->lanes[lane].status == NCL_RUN_OK;
  }
  ncl_stepper_prepare (self->stepper);
  for (guint done = 0, stride = 0; (stride = tend_lanes (self, n_lanes, done)) > 0;
       done += stride) {
    for (guint lane = 0; lane < n_lanes && extents != NULL; lane++)
      if (self->lanes[lane].is_moving) {
        ncl_stepper_read (self->stepper, lane, state);
        ncl_box_include (extents + (gsize)lane * self->n, self->n, state);
        stride = 1;
      }
    ncl_stepper_advance (self->stepper, n_lanes, stride);
  }
  return self->has_moved;
}

const double *
ncl_strobe_state (const NclStrobe *self, guint lane)
{
  return self->lanes[lane].state;
}

NclRunStatus
ncl_strobe_status (const NclStrobe *self, guint lane)
{
  return self->lanes[lane].status;
}
