#include "ncl-ensemble.h"

#include "ncl-judge.h"
#include "ncl-vectors.h"

#include <string.h>

/* Lanes are looked at after this many steps and one fewer by turns, so that no period is missed. */
#define CHUNK 32
#define GLANCE 8
#define LEAST_SAMPLES 16
/* When steps are watched, an orbit goes on until it is this deep in a trap, in case it turns
 * negative late. */
#define DEEP_IN_TRAP 1e-3
/* In boxes: near enough to stretch linearly for a chunk, and well clear of rounding. */
#define SHADOW_DISTANCE 1e-8
/* Looks in a row that must find an orbit on the same attractor. */
#define RECOGNITIONS 6
/* An orbit that is back where it was must have moved by this share of its size in between. */
#define SMALLEST_PERIODIC 1e-5
/* No motion, as a share of the size: a map's rounding error, and the adaptive one's jitter. */
#define MAP_STILLNESS 1e-9
#define ADAPTIVE_STILLNESS 1e-4

/* How well each kind of watch measures an extent. Adaptive steps are as sparse as samples. */
static const double PRECISIONS[] = {
  [NCL_WATCH_SAMPLES] = 5e-3, [NCL_WATCH_EXTENTS] = 1e-3, [NCL_WATCH_STEPS] = 1e-6
};

typedef struct {
  guint index;
  gboolean active, shadowed;
  guint64 steps;
  double slow[NCL_MAX_SLOW];
  NclEnvelope envelope;
  double stretching;
  guint64 jumps_at_window, jumps_at_shadow; /* the counts when the window and the shadow began */
  int recognized, foreseen;
  guint n_recognized;
  double *anchor; /* the state when the last window closed; coming back to it closes a cycle */
  guint64 *negative_at; /* G_MAXUINT64 for a variable that starts negative */
} Lane;

typedef struct {
  NclEnsemble *ensemble;
  NclJudge judge; /* its problem has `values` */
  guint n;
  gsize width;
  double limit;
  guint64 max_samples;
  NclStepper *stepper, *shadow;
  double *values, *before;
  double *lows, *highs; /* over one chunk, laid out like the states */
  NclRange *windows;
  Lane lanes[NCL_LANES];
  NclFate fate;
} Run;

static gboolean
sees_steps (const Run *self)
{
  return self->ensemble->watch == NCL_WATCH_STEPS;
}

static void
load (Run *self, guint lane_index, guint index)
{
  NclEnsemble *ensemble = self->ensemble;
  Lane *lane = &self->lanes[lane_index];

  const double *values = ensemble->load (ensemble, index, lane->anchor);
  ncl_stepper_load (self->stepper, lane_index, lane->anchor);
  if (ensemble->n_slow > 0) {
    ncl_stepper_set_slow (self->stepper, lane_index, values);
    ncl_stepper_set_slow (self->shadow, lane_index, values);
  }
  *lane = (Lane){ .index = index,
                  .active = TRUE,
                  .envelope = lane->envelope,
                  .recognized = -1,
                  .foreseen = -1,
                  .anchor = lane->anchor,
                  .negative_at = lane->negative_at };
  for (guint k = 0; k < ensemble->n_slow; k++)
    lane->slow[k] = values[ensemble->slow[k]];
  for (guint i = 0; i < self->n; i++)
    lane->negative_at[i] = lane->anchor[i] < 0 ? G_MAXUINT64 : 0;
  ncl_envelope_start (&lane->envelope, self->windows + 3 * (gsize)self->n * lane_index);
}

static void
finish (Run *self, guint lane_index, NclFateReason reason, int point, NclRunStatus status)
{
  Lane *lane = &self->lanes[lane_index];
  const NclJumpLog *jumps = ncl_stepper_jumps (self->stepper, lane_index);
  NclFate *fate = &self->fate;

  for (guint k = 0; k < self->ensemble->n_slow; k++)
    self->values[self->ensemble->slow[k]] = lane->slow[k];
  fate->status = status;
  fate->point = point;
  fate->steps = lane->steps;
  fate->time = (double)lane->steps * ncl_problem_step (self->judge.problem);
  ncl_stepper_read (self->stepper, lane_index, fate->state);
  for (guint i = 0; i < self->n; i++)
    fate->negative_at[i] = lane->negative_at[i] == G_MAXUINT64 ? 0 : lane->negative_at[i];
  ncl_judge_confirm (&self->judge,
                     &(NclEvidence){ reason, &lane->envelope, lane->stretching, 0,
                                     jumps->count > lane->jumps_at_window && !jumps->repeats },
                     fate);
  lane->active = lane->shadowed = FALSE;
  self->ensemble->store (self->ensemble, lane->index, fate);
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
    NclRange *range = &lane->envelope.current[i];

    range->lo = MIN (range->lo, value);
    range->hi = MAX (range->hi, value);
    sound &= ncl_value_is_sound (value, self->limit);
    if (value < 0 && lane->negative_at[i] == 0)
      lane->negative_at[i] = lane->steps;
  }
  if (G_LIKELY (sound)) {
    if (self->ensemble->problem->map->timed && lane->steps >= self->ensemble->max_steps)
      finish (self, lane_index, NCL_REASON_NONE, -1, NCL_RUN_OK);
    return;
  }

  double before[NCL_MAX_ORDER];
  for (gsize i = 0; i <= self->n; i++)
    before[i] = self->before[i * self->width + lane_index];
  finish (self, lane_index, NCL_REASON_FAILED_STEP, -1,
          ncl_stepper_status (self->stepper, lane_index, before));
}

NCL_WIDEST_VECTORS static void
widen (gsize count, const double *restrict values, double *restrict lows, double *restrict highs)
{
#pragma omp simd
  for (gsize k = 0; k < count; k++) {
    lows[k] = MIN (lows[k], values[k]);
    highs[k] = MAX (highs[k], values[k]);
  }
}

static void
advance_with_extents (Run *self, guint n_lanes, guint steps)
{
  const double *states = ncl_stepper_states (self->stepper);
  const gsize size = self->n * self->width;
  double *lows = self->lows, *highs = self->highs;

  memcpy (lows, states, size * sizeof *states);
  memcpy (highs, states, size * sizeof *states);
  for (guint step = 0; step < steps; step++) {
    ncl_stepper_advance (self->stepper, n_lanes, 1);
    widen (size, states, lows, highs);
  }
  for (guint k = 0; k < n_lanes; k++)
    for (gsize i = 0; i < self->n && self->lanes[k].active; i++) {
      NclRange *range = &self->lanes[k].envelope.current[i];

      range->lo = MIN (range->lo, lows[i * self->width + k]);
      range->hi = MAX (range->hi, highs[i * self->width + k]);
    }
}

static void
advance (Run *self, guint n_lanes, guint steps, gboolean shadowed)
{
  const gboolean adaptive = self->ensemble->problem->map->adaptive;
  const gsize pace = (self->n + 1) * self->width;
  double *states = ncl_stepper_states (self->stepper);

  if (!sees_steps (self) && !(adaptive && shadowed)) {
    if (self->ensemble->watch == NCL_WATCH_EXTENTS)
      advance_with_extents (self, n_lanes, steps);
    else
      ncl_stepper_advance (self->stepper, n_lanes, steps);
    ncl_stepper_advance (self->shadow, n_lanes, shadowed ? steps : 0);
    return;
  }
  for (guint step = 0; step < steps; step++) {
    if (shadowed && adaptive)
      memcpy (ncl_stepper_states (self->shadow) + pace, states + pace, n_lanes * sizeof *states);
    for (gsize i = 0; i <= self->n; i++)
      memcpy (self->before + i * self->width, states + i * self->width, n_lanes * sizeof *states);
    ncl_stepper_advance (self->stepper, n_lanes, 1);
    if (shadowed)
      ncl_stepper_advance (self->shadow, n_lanes, 1);
    for (guint k = 0; k < n_lanes && sees_steps (self); k++)
      if (self->lanes[k].active)
        see_step (self, k);
  }
}

/* Adds up how far the shadow orbit has drawn away, and brings it back close (Benettin and others,
 * Phys. Rev. A 14, 1976). */
static void
renew_shadow (Run *self, guint lane_index, const double *state)
{
  Lane *lane = &self->lanes[lane_index];
  const NclRange *box = self->ensemble->problem->box;
  const gsize time = self->n * self->width + lane_index;
  double *shadows = ncl_stepper_states (self->shadow), shadow[NCL_MAX_VARIABLES];

  ncl_stepper_read (self->shadow, lane_index, shadow);
  const double distance = ncl_box_distance (box, self->n, state, shadow);
  const guint64 jumps = ncl_stepper_jumps (self->stepper, lane_index)->count;
  const gboolean usable =
      lane->shadowed
      && ncl_stepper_jumps (self->shadow, lane_index)->count == jumps - lane->jumps_at_shadow
      && distance > 0 && isfinite (distance)
      && (!self->ensemble->problem->map->adaptive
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
  lane->jumps_at_shadow = jumps;
}

static gboolean
is_recognized (Run *self, Lane *lane, const double *state)
{
  NclEnsemble *ensemble = self->ensemble;
  const int known = ensemble->recognize != NULL ? ensemble->recognize (ensemble, state) : -1;

  lane->n_recognized = known >= 0 && known == lane->recognized ? lane->n_recognized + 1 : 0;
  lane->recognized = known;
  return lane->n_recognized >= RECOGNITIONS;
}

static gboolean
is_foreseen (Run *self, Lane *lane, const double *state)
{
  NclEnsemble *ensemble = self->ensemble;
  const int before = lane->foreseen;

  lane->foreseen =
      ensemble->foresee != NULL ? ensemble->foresee (ensemble, lane->index, state) : -1;
  return before >= 0 && lane->foreseen == before;
}

/* An orbit that is back where it was, having moved in between, is periodic. */
static gboolean
has_returned (const Run *self, const Lane *lane, const double *state)
{
  gboolean moved = FALSE;

  for (guint i = 0; i < self->n; i++) {
    if (fabs (state[i] - lane->anchor[i]) > NCL_ROUNDING * fabs (state[i]))
      return FALSE;
    moved |= ncl_range_width (lane->envelope.current[i])
             > SMALLEST_PERIODIC * ncl_size (state[i], lane->envelope.box[i]);
  }
  return moved && !self->ensemble->problem->map->adaptive;
}

static double
elapsed (const Run *self, guint lane_index)
{
  const NclProblem *problem = self->ensemble->problem;

  if (problem->map->adaptive)
    return ncl_stepper_states (self->stepper)[self->n * self->width + lane_index]
           - problem->map->model->t0;
  return (double)self->lanes[lane_index].steps * ncl_problem_step (problem);
}

/* The reason to stop an orbit that is still sound, if there is one, and the point that it names. */
static NclFateReason
find_reason (Run *self, guint lane_index, const double *state, int *point)
{
  const NclEnsemble *ensemble = self->ensemble;
  const gboolean can_be_chaotic =
      !ensemble->problem->map->adaptive
      || (self->n > 2 && !ncl_model_has_events (ensemble->problem->map->model));
  Lane *lane = &self->lanes[lane_index];

  *point = ncl_traps_find (ensemble->traps, state, sees_steps (self) ? DEEP_IN_TRAP : 1);
  if (*point >= 0)
    return NCL_REASON_TRAP;
  if (self->judge.singular && ncl_judge_has_vanished (&self->judge, state))
    return NCL_REASON_VANISHED;
  if (is_foreseen (self, lane, state)) {
    *point = lane->foreseen;
    return NCL_REASON_FORESEEN;
  }
  if (is_recognized (self, lane, state)) {
    *point = lane->recognized;
    return NCL_REASON_ON_ATTRACTOR;
  }
  ncl_box_include (lane->envelope.current, self->n, state);
  if (has_returned (self, lane, state))
    return NCL_REASON_RECURRENCE;
  if (2 * lane->envelope.n_samples >= self->max_samples && can_be_chaotic)
    renew_shadow (self, lane_index, state);
  if (!ncl_envelope_tick (&lane->envelope))
    return NCL_REASON_NONE;

  memcpy (lane->anchor, state, self->n * sizeof *state);
  if (ncl_envelope_is_still (&lane->envelope)
      && !ncl_judge_doubts_rest (&self->judge, state, elapsed (self, lane_index)))
    return NCL_REASON_STILL;
  if (lane->envelope.n_samples < self->max_samples) {
    lane->jumps_at_window = ncl_stepper_jumps (self->stepper, lane_index)->count;
    return NCL_REASON_NONE;
  }
  *point = ncl_traps_find (ensemble->traps, state, 1);
  return *point >= 0 ? NCL_REASON_TRAP : NCL_REASON_UNSETTLED;
}

static void
look (Run *self, guint lane_index)
{
  double state[NCL_MAX_VARIABLES];
  int point = -1;

  ncl_stepper_read (self->stepper, lane_index, state);
  for (guint i = 0; i < self->n; i++)
    if (!ncl_value_is_sound (state[i], self->limit)) {
      finish (self, lane_index, NCL_REASON_FAILED_STEP, -1, NCL_RUN_DIVERGED);
      return;
    }
  if (self->ensemble->problem->map->timed)
    return;

  const NclFateReason reason = find_reason (self, lane_index, state, &point);
  if (reason != NCL_REASON_NONE)
    finish (self, lane_index, reason, point, NCL_RUN_OK);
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
  if (*next > before && self->ensemble->n_slow > 0) {
    ncl_stepper_prepare (self->stepper);
    ncl_stepper_prepare (self->shadow);
  }
  return n_lanes;
}

static void
run_lanes (Run *self, guint next, guint end)
{
  const guint chunk = self->ensemble->glances ? GLANCE : CHUNK;

  /* Lanes are refilled only every other turn, so an orbit sees the same chunks wherever it runs. */
  for (guint n_lanes = refill (self, &next, end);
       n_lanes > 0 && !ncl_problem_is_cancelled (self->ensemble->problem);
       n_lanes = refill (self, &next, end))
    for (guint steps = chunk - 1; steps <= chunk; steps++) {
      gboolean shadowed = FALSE;

      for (guint k = 0; k < n_lanes; k++)
        shadowed |= self->lanes[k].shadowed;
      advance (self, n_lanes, steps, shadowed);
      for (guint k = 0; k < n_lanes; k++) {
        self->lanes[k].steps += sees_steps (self) ? 0 : steps;
        if (self->lanes[k].active)
          look (self, k);
      }
    }
}

void
ncl_ensemble_run (NclEnsemble *self, guint first, guint end)
{
  const NclProblem *problem = self->problem;
  NclProblem own = *problem;
  const guint n = ncl_problem_order (problem);
  const gboolean block = end - first > 1, adaptive = problem->map->adaptive;
  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (problem->map, problem->values, self->slow, self->n_slow, block);
  g_autoptr (NclStepper) shadow =
      ncl_stepper_new (problem->map, problem->values, self->slow, self->n_slow, block);
  const gsize width = ncl_stepper_width (stepper);
  g_autofree double *values = ncl_problem_copy_values (problem);
  g_autofree double *before = g_new0 (double, (n + 1) * width),
                    *anchors = g_new0 (double, n *width);
  g_autofree double *extremes = g_new0 (double, 2 * width * n);
  g_autofree guint64 *negative_at = g_new0 (guint64, n * width);
  g_autofree NclRange *windows = g_new0 (NclRange, 3 * width * n);
  g_autofree Run *run = g_new0 (Run, 1);

  g_return_if_fail (problem->map->kind != NCL_MAP_FLOW
                    && (self->watch == NCL_WATCH_STEPS || !problem->map->timed));
  own.values = values;
  *run = (Run){ .ensemble = self,
                .judge = ncl_judge_new (&own, self->points),
                .n = n,
                .width = width,
                .limit = ncl_problem_limit (problem),
                .max_samples = LEAST_SAMPLES,
                .stepper = stepper,
                .shadow = shadow,
                .values = values,
                .before = before,
                .lows = extremes,
                .highs = extremes + width * n,
                .windows = windows };
  run->judge.is_cursory = self->is_cursory;
  while (run->max_samples * CHUNK < self->max_steps)
    run->max_samples *= 2;
  for (gsize k = 0; k < width; k++)
    run->lanes[k] =
        (Lane){ .anchor = anchors + k * n,
                .negative_at = negative_at + k * n,
                .envelope = { .n = n,
                              .box = problem->box,
                              .stillness = adaptive ? ADAPTIVE_STILLNESS : MAP_STILLNESS,
                              .precision =
                                  PRECISIONS[adaptive ? NCL_WATCH_SAMPLES : self->watch] } };

  const guint saved = ncl_subnormals_suspend ();
  run_lanes (run, first, end);
  ncl_subnormals_resume (saved);
}
