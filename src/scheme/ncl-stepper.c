#include "ncl-stepper.h"

#include "ncl-derive.h"
#include "ncl-lane-events.h"

#include <fenv.h>
#include <math.h>
#include <string.h>

#define MAX_NEWTON_STEPS 60
/* A relative change this small is a few hundred units in the last place. */
#define NEWTON_TOLERANCE 1e-13
/* Rounding can keep the last digits moving, so after STRICT_STEPS less is demanded. */
#define EASED_TOLERANCE (1e4 * NEWTON_TOLERANCE)
#define STRICT_STEPS 10
/* A change that is about to underflow has settled, whatever the size of the state. */
#define NEGLIGIBLE_CHANGE 1e-300
/* As a share of the model's time scale; the step control corrects it within a few steps. */
#define FIRST_ADAPTIVE_STEP 1e-3

struct NclStepper {
  const NclMap *map;
  guint n, width;
  double *values;
  guint *slow;
  guint n_slow, n_inputs;
  NclProgram *program;
  double *matrix;        /* scratch for implicit steps */
  NclLaneEvents *events; /* or NULL */
  NclFlow *flow;
  double flow_end[NCL_MAX_ORDER]; /* where the flow stands, to notice when it is moved */
  NclRunStatus failures[NCL_LANES];
};

static NclStepper *
new_without_events (const NclMap *map, const double *values, const guint *slow, guint n_slow,
                    gboolean block, gboolean as_lane)
{
  NclStepper *self = g_new0 (NclStepper, 1);
  const NclModel *model = map->model;
  const guint n = self->n = model->n;
  NclProgramSpec spec = { .graph = map->graph,
                          .outputs = map->next,
                          .values = values,
                          .slow = slow,
                          .n_slow = n_slow,
                          .block = block && map->kind != NCL_MAP_FLOW };
  g_autoptr (NclGraph) graph = NULL;
  g_autofree NclExpr *outputs = NULL;

  spec.n_inputs = map->adaptive ? n + 2 : n + 1;
  if (map->kind != NCL_MAP_FLOW)
    spec.n_outputs =
        map->adaptive || map->timed || ncl_model_has_events (model) ? spec.n_inputs : n;
  if (map->kind == NCL_MAP_IMPLICIT) {
    spec.graph = graph = ncl_graph_copy (map->graph);
    spec.outputs = outputs = g_new (NclExpr, (gsize)n * (n + 1));
    spec.n_outputs = n * (n + 1);
    spec.n_inputs = ncl_slot_other (model, n);
    memcpy (outputs, map->next, n * sizeof *outputs);
    ncl_derive_jacobian (graph, map->next, n, ncl_slot_other (model, 0), n, outputs + n);
    self->matrix = g_new (double, (gsize)n *n);
  }
  self->map = map;
  self->width = spec.block ? NCL_LANES : 1;
  self->values = ncl_model_copy_values (model, values);
  self->slow = g_memdup2 (slow, n_slow * sizeof *slow);
  self->n_slow = n_slow;
  self->n_inputs = spec.n_inputs;
  self->program = as_lane ? ncl_program_new_as_lane (&spec) : ncl_program_new (&spec);
  return self;
}

static NclStepper *
new_stepper (const NclMap *map, const double *values, const guint *slow, guint n_slow,
             gboolean block, gboolean as_lane)
{
  NclStepper *self = new_without_events (map, values, slow, n_slow, block, as_lane);

  if (!ncl_model_has_events (map->model) || map->kind == NCL_MAP_FLOW)
    return self;

  g_autofree guint *with_step = g_new (guint, n_slow + 1);
  guint count = 0;
  for (guint k = 0; k < n_slow; k++)
    if (slow[k] != ncl_slot_step (map->model))
      with_step[count++] = slow[k];
  with_step[count++] = ncl_slot_step (map->model);
  self->events =
      ncl_lane_events_new (map, values, slow, n_slow, block,
                           new_without_events (map, values, with_step, count, FALSE, as_lane));
  return self;
}

NclStepper *
ncl_stepper_new (const NclMap *map, const double *values, const guint *slow, guint n_slow,
                 gboolean block)
{
  return new_stepper (map, values, slow, n_slow, block, TRUE);
}

NclStepper *
ncl_stepper_new_solitary (const NclMap *map, const double *values)
{
  return new_stepper (map, values, NULL, 0, FALSE, FALSE);
}

void
ncl_stepper_free (NclStepper *self)
{
  g_clear_pointer (&self->events, ncl_lane_events_free);
  g_clear_pointer (&self->flow, ncl_flow_free);
  ncl_program_free (self->program);
  g_free (self->matrix);
  g_free (self->values);
  g_free (self->slow);
  g_free (self);
}

guint
ncl_stepper_width (const NclStepper *self)
{
  return self->width;
}

double *
ncl_stepper_states (NclStepper *self)
{
  return ncl_program_input (self->program, 0);
}

void
ncl_stepper_load (NclStepper *self, guint lane, const double *state)
{
  double *states = ncl_stepper_states (self) + lane;

  for (gsize i = 0; i < self->n; i++)
    states[i * self->width] = state[i];
  states[(gsize)self->n * self->width] = self->map->model->t0;
  if (self->map->adaptive)
    states[(gsize)(self->n + 1) * self->width] =
        FIRST_ADAPTIVE_STEP * self->values[ncl_slot_time_scale (self->map->model)];
  self->failures[lane] = NCL_RUN_OK;
  if (self->events != NULL)
    ncl_lane_events_reset (self->events, lane);
}

void
ncl_stepper_read (NclStepper *self, guint lane, double *state)
{
  const double *states = ncl_stepper_states (self) + lane;

  for (gsize i = 0; i < self->n; i++)
    state[i] = states[i * self->width];
}

void
ncl_stepper_set_slow (NclStepper *self, guint lane, const double *values)
{
  for (guint k = 0; k < self->n_slow; k++) {
    const guint slot = self->slow[k];

    if (!(self->map->adaptive && slot == ncl_slot_step (self->map->model)))
      ncl_program_input (self->program, slot < self->n_inputs ? slot : self->n_inputs + k)[lane] =
          values[slot];
    self->values[slot] = values[slot];
  }
  if (self->events != NULL)
    ncl_lane_events_set_slow (self->events, lane, self->values);
  g_clear_pointer (&self->flow, ncl_flow_free);
}

void
ncl_stepper_prepare (NclStepper *self)
{
  ncl_program_prepare (self->program);
}

static void
step_flow (NclStepper *self)
{
  const guint n = self->n;
  const gboolean fresh = self->flow == NULL;
  const double h = self->values[ncl_slot_step (self->map->model)];
  double *state = ncl_stepper_states (self);

  if (self->failures[0] != NCL_RUN_OK)
    return;
  if (fresh)
    self->flow = ncl_flow_new (self->map->model, self->values, NCL_ACCURACY_PRECISE);
  if (fresh || memcmp (state, self->flow_end, (n + 1) * sizeof *state) != 0)
    ncl_flow_start (self->flow, state, state[n], 1);
  self->failures[0] = ncl_flow_advance (self->flow, h);
  for (guint i = 0; i < n; i++)
    state[i] = self->failures[0] == NCL_RUN_OK ? ncl_flow_state (self->flow)[i] : NAN;
  state[n] += h;
  memcpy (self->flow_end, state, (n + 1) * sizeof *state);
}

/* One Newton step in one lane. Returns whether the lane is finished. */
static gboolean
improve_guess (NclStepper *self, guint lane, guint iteration)
{
  const gsize n = self->n, width = self->width;
  const double *old = ncl_stepper_states (self) + lane;
  double *guess = ncl_program_input (self->program, ncl_slot_other (self->map->model, 0)) + lane;
  double change[NCL_MAX_VARIABLES];
  gboolean settled = TRUE;

  for (guint i = 0; i < n; i++)
    change[i] = ncl_program_output (self->program, i)[lane];
  for (guint k = 0; k < n * n; k++)
    self->matrix[k] = ncl_program_output (self->program, self->n + k)[lane];

  const gboolean defined = ncl_all_finite (change, n);
  const gboolean solved = defined && ncl_solve (self->n, self->matrix, change);
  const double tolerance = iteration < STRICT_STEPS ? NEWTON_TOLERANCE : EASED_TOLERANCE;
  for (gsize i = 0; i < n && solved; i++) {
    guess[i * width] -= change[i];
    settled &= fabs (change[i])
               <= tolerance * (fabs (guess[i * width]) + fabs (old[i * width])) + NEGLIGIBLE_CHANGE;
  }
  if (solved && (settled || self->map->linear))
    return TRUE;
  if (solved && iteration + 1 < MAX_NEWTON_STEPS)
    return FALSE;
  if (self->failures[lane] == NCL_RUN_OK)
    self->failures[lane] = self->map->linear || (iteration == 0 && !defined)
                               ? NCL_RUN_UNDEFINED
                               : NCL_RUN_NO_CONVERGENCE;
  for (gsize i = 0; i < n; i++)
    guess[i * width] = NAN;
  return TRUE;
}

static void
step_implicit (NclStepper *self, guint n_lanes)
{
  const gsize size = (gsize)self->n * self->width;
  double *states = ncl_stepper_states (self);
  double *guesses = ncl_program_input (self->program, ncl_slot_other (self->map->model, 0));
  gboolean finished[NCL_LANES] = { FALSE };
  guint left = n_lanes;

  memcpy (guesses, states, size * sizeof *states);
  for (guint iteration = 0; left > 0; iteration++) {
    ncl_program_run (self->program, n_lanes);
    for (guint lane = 0; lane < n_lanes; lane++)
      if (!finished[lane] && improve_guess (self, lane, iteration)) {
        finished[lane] = TRUE;
        left--;
      }
  }
  memcpy (states, guesses, size * sizeof *states);
  for (guint lane = 0; lane < n_lanes; lane++)
    states[size + lane] += states[size + self->width + lane];
}

void
ncl_stepper_advance (NclStepper *self, guint n_lanes, guint64 steps)
{
  if (self->map->kind == NCL_MAP_EXPLICIT && self->events == NULL) {
    ncl_program_iterate (self->program, n_lanes, steps);
    return;
  }
  for (guint64 step = 0; step < steps; step++) {
    if (self->events != NULL)
      ncl_lane_events_begin (self->events, ncl_stepper_states (self), n_lanes);
    if (self->map->kind == NCL_MAP_FLOW)
      step_flow (self);
    else if (self->map->kind == NCL_MAP_IMPLICIT)
      step_implicit (self, n_lanes);
    else
      ncl_program_iterate (self->program, n_lanes, 1);
    if (self->events != NULL)
      ncl_lane_events_end (self->events, ncl_stepper_states (self), n_lanes);
  }
}

const NclJumpLog *
ncl_stepper_jumps (const NclStepper *self, guint lane)
{
  static const NclJumpLog none = { 0 };

  if (self->events != NULL)
    return ncl_lane_events_log (self->events, lane);
  return self->flow != NULL ? ncl_flow_jumps (self->flow) : &none;
}

gboolean
ncl_stepper_is_sound (NclStepper *self, guint lane)
{
  const double *states = ncl_stepper_states (self) + lane;
  gboolean sound = TRUE;

  for (gsize i = 0; i < self->n; i++)
    sound &= ncl_value_is_sound (states[i * self->width],
                                 self->values[ncl_slot_limit (self->map->model)]);
  return sound;
}

/* An infinity from overflow is a blow-up, one from a division by zero is not: the processor's
 * flags tell them apart when the step is taken again. */
static gboolean
overflows (const NclStepper *self, const double *before)
{
  g_autofree double *values = ncl_model_copy_values (self->map->model, self->values);

  memcpy (values, before, (self->n + 1) * sizeof *values);
  feclearexcept (FE_OVERFLOW);
  for (guint i = 0; i < self->n; i++)
    if (!isfinite (ncl_graph_evaluate (self->map->graph, self->map->next[i], values))
        && fetestexcept (FE_OVERFLOW))
      return TRUE;
  return FALSE;
}

NclRunStatus
ncl_stepper_status (NclStepper *self, guint lane, const double *before)
{
  const double *states = ncl_stepper_states (self) + lane;
  NclRunStatus status = NCL_RUN_OK;

  for (gsize i = 0; i < self->n; i++) {
    if (isfinite (states[i * self->width])
        && !ncl_value_is_sound (states[i * self->width],
                                self->values[ncl_slot_limit (self->map->model)]))
      return NCL_RUN_DIVERGED;
    if (!isfinite (states[i * self->width]))
      status = NCL_RUN_UNDEFINED;
  }
  if (status == NCL_RUN_OK || self->map->kind != NCL_MAP_EXPLICIT)
    return self->failures[lane] != NCL_RUN_OK ? self->failures[lane] : status;
  return overflows (self, before) ? NCL_RUN_DIVERGED : NCL_RUN_UNDEFINED;
}
