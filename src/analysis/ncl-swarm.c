#include "ncl-watch-private.h"

#include <math.h>
#include <string.h>

/* Lanes are looked at after this many steps and one fewer by turns, so that no period is missed. */
#define CHUNK 32
/* An exact run goes on until it is this deep in a trap, in case it turns negative late. */
#define DEEP_IN_TRAP 1e-3
#define SHADOW_DISTANCE 1e-8
#define RECOGNITIONS 6

typedef struct {
  guint index;
  gboolean active, shadowed;
  guint64 steps;
  NclWatch watch;
  double stretching;
  int recognized;
  guint n_recognized;
  double *anchor; /* the state when the last window closed; coming back to it closes a cycle */
  guint64 *negative_at; /* G_MAXUINT64 for a variable that starts negative */
} Lane;

typedef struct {
  NclSwarm *swarm;
  guint n;
  gsize width;
  guint64 max_samples;
  NclStepper *stepper, *shadow;
  double *values, *before;
  double *lows, *highs; /* over one chunk, laid out like the states */
  NclRange *windows;
  Lane lanes[NCL_LANES];
  NclFate fate;
} Run;

static void
load (Run *self, guint lane_index, guint index)
{
  NclSwarm *swarm = self->swarm;
  Lane *lane = &self->lanes[lane_index];

  swarm->load (swarm, index, lane->anchor, self->values);
  ncl_stepper_load (self->stepper, lane_index, lane->anchor);
  if (swarm->n_slow > 0) {
    ncl_stepper_set_slow (self->stepper, lane_index, self->values);
    ncl_stepper_set_slow (self->shadow, lane_index, self->values);
  }
  *lane = (Lane){ .index = index,
                  .active = TRUE,
                  .watch = lane->watch,
                  .recognized = -1,
                  .anchor = lane->anchor,
                  .negative_at = lane->negative_at };
  for (guint i = 0; i < self->n; i++)
    lane->negative_at[i] = lane->anchor[i] < 0 ? G_MAXUINT64 : 0;
  ncl_watch_start (&lane->watch, self->windows + 3 * (gsize)self->n * lane_index);
}

/* Readies the run's fate for a lane that may be about to end. */
static NclFate *
prepare_fate (Run *self, guint lane_index, NclFateKind kind)
{
  NclFate *fate = &self->fate;

  fate->kind = kind;
  fate->status = NCL_RUN_OK;
  fate->at_limit = FALSE;
  fate->point = -1;
  ncl_stepper_read (self->stepper, lane_index, fate->state);
  return fate;
}

static void
finish (Run *self, Lane *lane)
{
  NclFate *fate = &self->fate;

  fate->steps = lane->steps;
  fate->time = (double)lane->steps * ncl_problem_step (self->swarm->problem);
  for (guint i = 0; i < self->n; i++)
    fate->negative_at[i] = lane->negative_at[i] == G_MAXUINT64 ? 0 : lane->negative_at[i];
  lane->active = lane->shadowed = FALSE;
  self->swarm->store (self->swarm, lane->index, fate);
}

static void
see_step (Run *self, guint lane_index)
{
  Lane *lane = &self->lanes[lane_index];
  const double *states = ncl_stepper_states (self->stepper) + lane_index;
  gboolean sound = TRUE;

  lane->steps++;
  for (gsize i = 0; i < self->n; i++) {
    const double value = states[i * self->width];
    NclRange *range = &lane->watch.current[i];

    range->lo = MIN (range->lo, value);
    range->hi = MAX (range->hi, value);
    sound &= ncl_value_is_sound (value);
    if (value < 0 && lane->negative_at[i] == 0)
      lane->negative_at[i] = lane->steps;
  }
  if (G_LIKELY (sound)) {
    if (self->swarm->problem->map->timed && lane->steps >= self->swarm->max_steps) {
      prepare_fate (self, lane_index, NCL_FATE_UNDECIDED);
      finish (self, lane);
    }
    return;
  }

  double before[NCL_MAX_ORDER];
  for (gsize i = 0; i <= self->n; i++)
    before[i] = self->before[i * self->width + lane_index];
  prepare_fate (self, lane_index, NCL_FATE_FAILED)->status =
      ncl_stepper_status (self->stepper, lane_index, before);
  finish (self, lane);
}

static void
advance_thoroughly (Run *self, guint n_lanes, guint steps)
{
  const double *states = ncl_stepper_states (self->stepper);
  const gsize size = self->n * self->width;
  double *restrict lows = self->lows, *restrict highs = self->highs;

  memcpy (lows, states, size * sizeof *states);
  memcpy (highs, states, size * sizeof *states);
  for (guint step = 0; step < steps; step++) {
    ncl_stepper_advance (self->stepper, n_lanes, 1);
    for (gsize k = 0; k < size; k++) {
      lows[k] = MIN (lows[k], states[k]);
      highs[k] = MAX (highs[k], states[k]);
    }
  }
  for (guint k = 0; k < n_lanes; k++)
    for (gsize i = 0; i < self->n && self->lanes[k].active; i++) {
      NclRange *range = &self->lanes[k].watch.current[i];

      range->lo = MIN (range->lo, lows[i * self->width + k]);
      range->hi = MAX (range->hi, highs[i * self->width + k]);
    }
}

static void
advance (Run *self, guint n_lanes, guint steps, gboolean shadowed)
{
  const gboolean paced = self->swarm->problem->map->paced;
  const gsize pace = (self->n + 1) * self->width;
  double *states = ncl_stepper_states (self->stepper);

  if (!self->swarm->exact && !(paced && shadowed)) {
    if (self->swarm->thorough)
      advance_thoroughly (self, n_lanes, steps);
    else
      ncl_stepper_advance (self->stepper, n_lanes, steps);
    ncl_stepper_advance (self->shadow, n_lanes, shadowed ? steps : 0);
    return;
  }
  for (guint step = 0; step < steps; step++) {
    if (shadowed && paced)
      memcpy (ncl_stepper_states (self->shadow) + pace, states + pace, n_lanes * sizeof *states);
    for (gsize i = 0; i <= self->n; i++)
      memcpy (self->before + i * self->width, states + i * self->width, n_lanes * sizeof *states);
    ncl_stepper_advance (self->stepper, n_lanes, 1);
    if (shadowed)
      ncl_stepper_advance (self->shadow, n_lanes, 1);
    for (guint k = 0; k < n_lanes && self->swarm->exact; k++)
      if (self->lanes[k].active)
        see_step (self, k);
  }
}

/* Adds up how far the shadow orbit has drawn away, and brings it back close. */
static void
renew_shadow (Run *self, guint lane_index, const double *state)
{
  Lane *lane = &self->lanes[lane_index];
  const NclRange *box = self->swarm->problem->box;
  const gsize time = self->n * self->width + lane_index;
  double *shadows = ncl_stepper_states (self->shadow), shadow[NCL_MAX_VARIABLES];

  ncl_stepper_read (self->shadow, lane_index, shadow);
  const double distance = ncl_box_distance (box, self->n, state, shadow);
  const gboolean usable = lane->shadowed && distance > 0 && isfinite (distance)
                          && (!self->swarm->problem->map->paced
                              || shadows[time] == ncl_stepper_states (self->stepper)[time]);
  if (usable)
    lane->stretching += log (distance / SHADOW_DISTANCE);
  /* A variable that is exactly zero stays so: only motion within the attractor counts. A tiny one
   * is moved in proportion, or its mere recovery would count as stretching. */
  for (guint i = 0; i < self->n; i++)
    shadow[i] = state[i]
                + SHADOW_DISTANCE
                      * (usable ? (shadow[i] - state[i]) / distance
                                : MIN (fabs (state[i]), ncl_range_width (box[i])) / (1 + i));
  ncl_stepper_load (self->shadow, lane_index, shadow);
  shadows[time] = ncl_stepper_states (self->stepper)[time];
  lane->shadowed = TRUE;
}

static gboolean
is_trapped (Run *self, guint lane_index, const double *state, double share)
{
  const NclSwarm *swarm = self->swarm;
  const int point = swarm->traps != NULL ? ncl_traps_find (swarm->traps, state, share) : -1;

  if (point < 0)
    return FALSE;
  prepare_fate (self, lane_index, NCL_FATE_POINT)->point = point;
  memcpy (self->fate.state, ncl_points_get (swarm->points, (guint)point)->state,
          self->n * sizeof *state);
  return TRUE;
}

static gboolean
is_recognized (Run *self, guint lane_index, const double *state)
{
  Lane *lane = &self->lanes[lane_index];
  const int known =
      self->swarm->recognize != NULL ? self->swarm->recognize (self->swarm, state) : -1;

  lane->n_recognized = known >= 0 && known == lane->recognized ? lane->n_recognized + 1 : 0;
  lane->recognized = known;
  if (lane->n_recognized < RECOGNITIONS)
    return FALSE;
  prepare_fate (self, lane_index, NCL_FATE_CYCLE)->point = known;
  return TRUE;
}

/* An orbit that is back where it was, having moved in between, is periodic. */
static gboolean
has_returned (Run *self, guint lane_index, const double *state)
{
  const Lane *lane = &self->lanes[lane_index];
  const NclRange *seen = lane->watch.current;
  gboolean moved = FALSE;

  for (guint i = 0; i < self->n; i++) {
    if (fabs (state[i] - lane->anchor[i]) > 1e-12 * fabs (state[i]))
      return FALSE;
    moved |= ncl_range_width (seen[i])
             > 1e-5 * (fabs (state[i]) + 0.01 * ncl_range_width (lane->watch.box[i]));
  }
  if (!moved || self->swarm->problem->map->paced)
    return FALSE;
  memcpy (prepare_fate (self, lane_index, NCL_FATE_CYCLE)->extent, seen, self->n * sizeof *seen);
  return TRUE;
}

/* Returns whether the lane's fate is known, and then it is in the run's. */
static gboolean
judge (Run *self, guint lane_index)
{
  const NclSwarm *swarm = self->swarm;
  Lane *lane = &self->lanes[lane_index];
  double state[NCL_MAX_VARIABLES];

  ncl_stepper_read (self->stepper, lane_index, state);
  for (guint i = 0; i < self->n; i++)
    if (!ncl_value_is_sound (state[i])) {
      prepare_fate (self, lane_index, NCL_FATE_FAILED)->status = NCL_RUN_DIVERGED;
      return TRUE;
    }
  if (swarm->problem->map->timed)
    return FALSE;
  if (is_trapped (self, lane_index, state, swarm->exact ? DEEP_IN_TRAP : 1)
      || is_recognized (self, lane_index, state))
    return TRUE;
  ncl_watch_see (&lane->watch, state);
  if (has_returned (self, lane_index, state))
    return TRUE;
  /* A flow in the plane has no chaos to look for. */
  if (2 * lane->watch.n_samples >= self->max_samples
      && !(swarm->problem->map->paced && self->n <= 2))
    renew_shadow (self, lane_index, state);
  if (!ncl_watch_tick (&lane->watch))
    return FALSE;

  memcpy (lane->anchor, state, self->n * sizeof *state);
  if (ncl_watch_is_still (&lane->watch))
    ncl_watch_end_at_rest (&lane->watch, swarm->points,
                           prepare_fate (self, lane_index, NCL_FATE_POINT));
  else if (lane->watch.n_samples < self->max_samples)
    return FALSE;
  else if (!is_trapped (self, lane_index, state, 1))
    ncl_watch_conclude (&lane->watch, swarm->points, lane->stretching,
                        prepare_fate (self, lane_index, NCL_FATE_UNDECIDED));
  return TRUE;
}

/* Fills the idle lanes, and returns how many lanes must run. */
static guint
refill (Run *self, guint *next, guint end)
{
  const guint before = *next;
  guint n_lanes = 0;

  for (guint k = 0; k < self->width; k++) {
    if (!self->lanes[k].active && *next < end)
      load (self, k, (*next)++);
    if (self->lanes[k].active)
      n_lanes = k + 1;
  }
  if (*next > before && self->swarm->n_slow > 0) {
    ncl_stepper_prepare (self->stepper);
    ncl_stepper_prepare (self->shadow);
  }
  return n_lanes;
}

static void
run_lanes (Run *self, guint next, guint end)
{
  /* Lanes are refilled only every other turn, so an orbit sees the same chunks wherever it runs. */
  for (guint n_lanes = refill (self, &next, end);
       n_lanes > 0 && !ncl_problem_is_cancelled (self->swarm->problem);
       n_lanes = refill (self, &next, end))
    for (guint steps = CHUNK - 1; steps <= CHUNK; steps++) {
      gboolean shadowed = FALSE;

      for (guint k = 0; k < n_lanes; k++)
        shadowed |= self->lanes[k].shadowed;
      advance (self, n_lanes, steps, shadowed);
      for (guint k = 0; k < n_lanes; k++) {
        self->lanes[k].steps += self->swarm->exact ? 0 : steps;
        if (self->lanes[k].active && judge (self, k))
          finish (self, &self->lanes[k]);
      }
    }
}

void
ncl_swarm_run (NclSwarm *self, guint first, guint end)
{
  const NclProblem *problem = self->problem;
  const guint n = ncl_problem_order (problem);
  const gboolean block = end - first > 1, paced = problem->map->paced;
  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (problem->map, problem->values, self->slow, self->n_slow, block);
  g_autoptr (NclStepper) shadow =
      ncl_stepper_new (problem->map, problem->values, self->slow, self->n_slow, block);
  const gsize width = ncl_stepper_width (stepper);
  g_autofree double *values =
      g_memdup2 (problem->values, ncl_slot_count (problem->map->model) * sizeof (double));
  g_autofree double *before = g_new0 (double, (n + 1) * width),
                    *anchors = g_new0 (double, n *width);
  g_autofree double *extremes = g_new0 (double, 2 * width * n);
  g_autofree guint64 *negative_at = g_new0 (guint64, n * width);
  g_autofree NclRange *windows = g_new0 (NclRange, 3 * width * n);
  g_autofree Run *run = g_new0 (Run, 1);

  g_return_if_fail (problem->map->kind != NCL_MAP_FLOW && (self->exact || !problem->map->timed));
  *run = (Run){ .swarm = self,
                .n = n,
                .width = width,
                .max_samples = 16,
                .stepper = stepper,
                .shadow = shadow,
                .values = values,
                .before = before,
                .lows = extremes,
                .highs = extremes + width * n,
                .windows = windows };
  while (run->max_samples * CHUNK < self->max_steps)
    run->max_samples *= 2;
  for (gsize k = 0; k < width; k++)
    run->lanes[k] = (Lane){ .anchor = anchors + k * n,
                            .negative_at = negative_at + k * n,
                            .watch = { .n = n,
                                       .box = problem->box,
                                       .stillness = paced ? 1e-4 : 1e-9,
                                       .precision = self->exact                ? 1e-6
                                                    : self->thorough && !paced ? 1e-3
                                                                               : 5e-3 } };

  const guint saved = ncl_subnormals_suspend ();
  run_lanes (run, first, end);
  ncl_subnormals_resume (saved);
}
