#include "ncl-lane-events.h"

#include "ncl-scheme-private.h"

#include <math.h>
#include <string.h>

/* A step with more jumps than this, beyond one for each event, is undefined. */
#define MAX_JUMPS_IN_STEP 1000
/* A scheme's bounces end only when they are too short for its step. */
#define SCHEME_LAYER 1e-12
/* As shares of the step, and of the time scale: how near the adaptive map lands to an event, and
 * its first step from there. */
#define ADAPTIVE_PRECISION 1e-5
#define ADAPTIVE_RESTART 1e-2

struct NclLaneEvents {
  const NclMap *map;
  gsize n, width, count, n_values;
  NclJumper *jumper, *jumper_of_one;
  NclStepper *single;
  double *values;          /* lane by lane */
  double *before;          /* laid out as the states */
  NclReading *readings[2]; /* before the step and after */
  guint64 pending[NCL_LANES];
  gboolean is_fresh[NCL_LANES];
  NclJumpLog logs[NCL_LANES];
};

NclLaneEvents *
ncl_lane_events_new (const NclMap *map, const double *values, const guint *slow, guint n_slow,
                     gboolean block, NclStepper *single)
{
  NclLaneEvents *self = g_new0 (NclLaneEvents, 1);
  const NclModel *model = map->model;
  const double layer = map->adaptive ? NCL_ADAPTIVE_LAYER : SCHEME_LAYER;

  self->map = map;
  self->n = model->n;
  self->width = block ? NCL_LANES : 1;
  self->count = model->events->len;
  self->n_values = ncl_slot_count (model);
  self->jumper = ncl_jumper_new (model, values, layer, slow, n_slow,
                                 block ? NCL_WATCHING_BLOCK : NCL_WATCHING_LANE);
  self->jumper_of_one = ncl_jumper_new (model, values, layer, slow, n_slow, NCL_WATCHING_LANE);
  self->single = single;
  self->values = g_new (double, self->width * self->n_values);
  self->before = g_new0 (double, self->width *(self->n + 1));
  for (guint k = 0; k < 2; k++)
    self->readings[k] = g_new0 (NclReading, self->width * self->count);
  for (gsize lane = 0; lane < self->width; lane++)
    memcpy (self->values + lane * self->n_values, values, self->n_values * sizeof *values);
  return self;
}

void
ncl_lane_events_free (NclLaneEvents *self)
{
  ncl_jumper_free (self->jumper);
  ncl_jumper_free (self->jumper_of_one);
  ncl_stepper_free (self->single);
  g_free (self->values);
  g_free (self->before);
  g_free (self->readings[0]);
  g_free (self->readings[1]);
  g_free (self);
}

void
ncl_lane_events_set_slow (NclLaneEvents *self, guint lane, const double *values)
{
  memcpy (self->values + lane * self->n_values, values, self->n_values * sizeof *values);
  ncl_jumper_set_slow (self->jumper, lane, values);
}

void
ncl_lane_events_reset (NclLaneEvents *self, guint lane)
{
  self->pending[lane] = 0;
  self->is_fresh[lane] = TRUE;
  self->logs[lane].count = self->logs[lane].anchored = self->logs[lane].period = 0;
  self->logs[lane].repeats = FALSE;
}

const NclJumpLog *
ncl_lane_events_log (const NclLaneEvents *self, guint lane)
{
  return &self->logs[lane];
}

static void
gather (const NclLaneEvents *self, const double *states, guint lane, double *state)
{
  for (gsize i = 0; i <= self->n; i++)
    state[i] = states[i * self->width + lane];
}

static void
scatter (const NclLaneEvents *self, const double *state, guint lane, double *states)
{
  for (gsize i = 0; i <= self->n; i++)
    states[i * self->width + lane] = state[i];
}

static guint64
jump (NclLaneEvents *self, guint lane, guint64 events, double *state)
{
  const guint64 unmoved = ncl_jumper_jump (self->jumper, lane, events, state);

  ncl_jumper_log (self->jumper, &self->logs[lane], state);
  return unmoved;
}

void
ncl_lane_events_begin (NclLaneEvents *self, double *states, guint n_lanes)
{
  double state[NCL_MAX_ORDER];
  gboolean has_jumped = FALSE;

  ncl_jumper_read (self->jumper, states, n_lanes, self->readings[0]);
  for (guint lane = 0; lane < n_lanes; lane++) {
    if (self->is_fresh[lane] && states[self->n * self->width + lane] == self->map->model->t0)
      self->pending[lane] =
          ncl_jumper_find_initial (self->jumper, self->readings[0] + lane * self->count);
    self->is_fresh[lane] = FALSE;
    if (self->pending[lane] == 0 || self->map->adaptive)
      continue;
    gather (self, states, lane, state);
    jump (self, lane, self->pending[lane], state);
    scatter (self, state, lane, states);
    self->pending[lane] = 0;
    has_jumped = TRUE;
  }
  if (has_jumped)
    ncl_jumper_read (self->jumper, states, n_lanes, self->readings[0]);
  memcpy (self->before, states, (self->n + 1) * self->width * sizeof *states);
}

/* The jump takes a step of its own, so that the states on both sides of it are seen. */
static void
end_adaptive (NclLaneEvents *self, double *states, guint lane)
{
  const double step =
      states[self->n * self->width + lane] - self->before[self->n * self->width + lane];
  double *pace = states + (self->n + 1) * self->width + lane, state[NCL_MAX_ORDER];
  guint64 events = self->pending[lane];

  if (events != 0) {
    gather (self, self->before, lane, state);
    jump (self, lane, events, state);
    scatter (self, state, lane, states);
    self->pending[lane] = 0;
    *pace = ADAPTIVE_RESTART * self->values[ncl_slot_time_scale (self->map->model)];
    return;
  }

  const double share = ncl_jumper_check_step (self->jumper, self->readings[0] + lane * self->count,
                                              self->readings[1] + lane * self->count, step,
                                              ADAPTIVE_PRECISION, &events);
  if (share < 1) {
    gather (self, self->before, lane, state);
    scatter (self, state, lane, states);
    *pace = share * step;
  } else {
    self->pending[lane] = events;
  }
}

/* Takes the scheme from `from` up to the time of `to`. */
static void
finish_step (NclLaneEvents *self, guint lane, const double *from, double *to, double length)
{
  double *values = self->values + lane * self->n_values, *state = ncl_stepper_states (self->single);
  const guint slot = ncl_slot_step (self->map->model);
  const double whole = values[slot];

  values[slot] = length;
  ncl_stepper_set_slow (self->single, 0, values);
  values[slot] = whole;
  ncl_stepper_prepare (self->single);
  memcpy (state, from, (self->n + 1) * sizeof *state);
  ncl_stepper_advance (self->single, 1, length > 0 ? 1 : 0);
  memcpy (to, state, self->n * sizeof *state);
}

/* Whether every condition has kept well to one side of zero. */
static gboolean
is_uneventful (const NclLaneEvents *self, guint lane)
{
  const NclReading *before = self->readings[0] + lane * self->count,
                   *after = self->readings[1] + lane * self->count;
  gboolean is_clear = TRUE;

  for (gsize k = 0; k < self->count; k++)
    is_clear &= ((before[k].value > 0) == (after[k].value > 0))
                & (fabs (before[k].value) > before[k].slack)
                & (fabs (after[k].value) > after[k].slack);
  return is_clear;
}

static void
end_fixed (NclLaneEvents *self, double *states, guint lane)
{
  NclReading *before = self->readings[0] + lane * self->count,
             *after = self->readings[1] + lane * self->count;
  double from[NCL_MAX_ORDER], to[NCL_MAX_ORDER], fraction = 1;
  double left = self->values[lane * self->n_values + ncl_slot_step (self->map->model)];
  guint64 events = ncl_jumper_find_first (self->jumper, before, after, 0, &fraction), unmoved = 0;
  gboolean may_rest = FALSE;

  for (gsize k = 0; k < self->count; k++)
    may_rest |= before[k].width > 0 && fabs (before[k].value) <= before[k].slack;
  if (events == 0 && !may_rest)
    return;
  gather (self, self->before, lane, from);
  gather (self, states, lane, to);
  ncl_jumper_set_slow (self->jumper_of_one, 0, self->values + lane * self->n_values);
  for (gsize count = 0; events != 0 && count < self->count + MAX_JUMPS_IN_STEP; count++) {
    fraction = self->map->model->is_map ? 1 : fraction;
    for (gsize i = 0; i <= self->n; i++)
      from[i] = ncl_range_at ((NclRange){ from[i], to[i] }, fraction);
    left *= 1 - fraction;
    unmoved = jump (self, lane, events, from);
    finish_step (self, lane, from, to, left);
    ncl_jumper_read (self->jumper_of_one, from, 1, before);
    ncl_jumper_read (self->jumper_of_one, to, 1, after);
    events = ncl_jumper_find_first (self->jumper, before, after, unmoved, &fraction);
  }
  if (events != 0)
    to[0] = NAN;
  if (left > 0)
    ncl_jumper_rest (self->jumper, lane, before, after, unmoved, to);
  scatter (self, to, lane, states);
}

void
ncl_lane_events_end (NclLaneEvents *self, double *states, guint n_lanes)
{
  ncl_jumper_read (self->jumper, states, n_lanes, self->readings[1]);
  for (guint lane = 0; lane < n_lanes; lane++)
    if (self->map->adaptive)
      end_adaptive (self, states, lane);
    else if (!is_uneventful (self, lane))
      end_fixed (self, states, lane);
}
