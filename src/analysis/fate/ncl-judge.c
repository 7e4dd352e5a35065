#include "ncl-judge.h"

#include "ncl-equations.h"

#include <fenv.h>
#include <string.h>

/* Nearby orbits on a closed curve separate in proportion to time at most, which over any budget is
 * well below this many e-folds. */
#define CHAOTIC_STRETCHING 16
/* Chaos is given this many of the model's own runs in which to show, but no fewer and no more time
 * scales than these. */
#define RUNS_FOR_CHAOS 2
#define LEAST_FOR_CHAOS 10
#define MOST_FOR_CHAOS 1e4
/* On a cycle the second half of the steps takes as long as the first. */
#define SLOWING_DOWN 1.5
/* In boxes: no population recovers from this, and it is far above where a product underflows. */
#define VANISHED 1e-40
/* A solver stands still within this share of the place where a rate overflows. */
#define BEFORE_OVERFLOW 1e-3

static NclOpenEnclosure *
bound_balance (const NclProblem *problem)
{
  const NclProgramSpec spec =
      ncl_problem_spec (problem, problem->map->balance, ncl_problem_order (problem));

  return ncl_open_enclosure_new (&spec);
}

NclJudge
ncl_judge_new (const NclProblem *problem, const NclPoints *points)
{
  g_autoptr (NclOpenEnclosure) bounds = bound_balance (problem);

  return (NclJudge){ problem, points, ncl_model_is_singular_at_zero (problem->map->model),
                     bounds != NULL, FALSE };
}

static gboolean
is_near_singularity (const NclJudge *self, const double *state, double within)
{
  static const double origin[NCL_MAX_VARIABLES] = { 0 };

  return self->singular
         && ncl_box_distance (self->problem->box, ncl_problem_order (self->problem), state, origin)
                < within;
}

gboolean
ncl_judge_has_vanished (const NclJudge *self, const double *state)
{
  return is_near_singularity (self, state, VANISHED);
}

static int
find_nearest (const NclJudge *self, const double *state)
{
  double least = INFINITY;
  int nearest = -1;

  for (guint k = 0; self->points != NULL && k < self->points->points->len; k++) {
    const double distance = ncl_box_distance (self->problem->box, self->points->n, state,
                                              ncl_points_get (self->points, k)->state);
    if (distance < least) {
      least = distance;
      nearest = (int)k;
    }
  }
  return nearest;
}

/* Whether any gap that is left between a state and an unstable point would have grown by now. */
static gboolean
rests_at_unstable (const NclJudge *self, const NclPoint *point, const double *state, double time)
{
  const guint n = self->points->n;
  const double growth = ncl_spectrum_growth (point->spectrum, n, self->points->discrete);
  const double rate =
      self->points->discrete ? log1p (growth) / ncl_problem_step (self->problem) : growth;
  gboolean is_there = TRUE;

  for (guint i = 0; i < n; i++)
    is_there &= fabs (state[i] - point->state[i])
                <= NCL_ROUNDING * fabs (point->state[i])
                       + VANISHED * ncl_range_width (self->problem->box[i]);
  return is_there || rate * time > -log (VANISHED);
}

/* An epidemic starts a hair from an unstable point, and at first may even draw nearer to it. */
gboolean
ncl_judge_doubts_rest (const NclJudge *self, const double *state, double time)
{
  const int nearest = find_nearest (self, state);
  const NclPoint *point = nearest >= 0 ? ncl_points_get (self->points, (guint)nearest) : NULL;

  if (is_near_singularity (self, state, NCL_SAME_REST * NCL_SIZE_FLOOR))
    return TRUE;
  return point != NULL && point->stability == NCL_UNSTABLE
         && ncl_states_agree (self->problem->box, self->points->n, state, point->state,
                              NCL_SAME_REST)
         && !rests_at_unstable (self, point, state, time);
}

static void
end_at_point (const NclJudge *self, int point, NclFate *fate)
{
  fate->kind = NCL_FATE_POINT;
  fate->point = point;
  if (point >= 0)
    memcpy (fate->state, ncl_points_get (self->points, (guint)point)->state,
            self->points->n * sizeof (double));
}

/* The solver cannot pass the place where a rate such as eˣ overflows. */
static gboolean
is_at_overflow (const NclProblem *problem, const double *state)
{
  const NclModel *model = problem->map->model;
  g_autofree double *values = ncl_problem_copy_values (problem);

  for (guint i = 0; i < model->n; i++)
    values[i] = state[i] * (1 + BEFORE_OVERFLOW);
  for (guint i = 0; i < model->n; i++) {
    feclearexcept (FE_OVERFLOW);
    if (!isfinite (ncl_graph_evaluate (model->graph, model->rates[i], values))
        && fetestexcept (FE_OVERFLOW))
      return TRUE;
  }
  return FALSE;
}

/* An orbit that stands still is at the known point there. Anywhere else, its rates must be able to
 * vanish. */
static void
confirm_rest (const NclJudge *self, NclFate *fate)
{
  const NclProblem *problem = self->problem;
  const guint n = ncl_problem_order (problem);
  const int nearest = find_nearest (self, fate->state);

  if (nearest >= 0
      && ncl_states_agree (problem->box, n, fate->state,
                           ncl_points_get (self->points, (guint)nearest)->state,
                           NCL_SAME_REST / 2)) {
    end_at_point (self, nearest, fate);
    return;
  }
  /* A variable that is dying out has no last digits worth telling. */
  for (guint i = 0; i < n; i++)
    fate->state[i] = ncl_round_to_zero (fate->state[i], problem->box[i]);

  g_autoptr (NclOpenEnclosure) bounds = self->can_fade ? bound_balance (problem) : NULL;
  if (problem->map->kind == NCL_MAP_FLOW && is_at_overflow (problem, fate->state)) {
    fate->kind = NCL_FATE_FAILED;
    fate->reason = NCL_REASON_FAILED_STEP;
    fate->status = NCL_RUN_STALLED;
  } else if (ncl_residual_only_fades (bounds, problem->box, n, fate->state)) {
    fate->reason = NCL_REASON_FADING;
  } else {
    end_at_point (self, -1, fate);
  }
}

/* With short steps a scheme covers too little time for the ODE's chaos to show. */
static gboolean
is_too_brief (const NclJudge *self, const NclFate *fate)
{
  const NclMap *map = self->problem->map;
  const double scale = ncl_problem_time_scale (self->problem);

  return map->model->n > 2 && !ncl_map_is_truth (map)
         && fate->time < CLAMP (RUNS_FOR_CHAOS * map->model->total, LEAST_FOR_CHAOS * scale,
                                MOST_FOR_CHAOS * scale);
}

static void
confirm_at_limit (const NclJudge *self, const NclEvidence *evidence, NclFate *fate)
{
  const NclEnvelope *envelope = evidence->envelope;
  const int nearest = find_nearest (self, fate->state);
  const NclPoint *point = nearest >= 0 ? ncl_points_get (self->points, (guint)nearest) : NULL;

  memcpy (fate->extent, envelope->last, envelope->n * sizeof (NclRange));
  if (point != NULL && point->stability != NCL_UNSTABLE
      && ncl_envelope_closes_in (envelope, point->state)) {
    fate->reason = NCL_REASON_APPROACH;
    end_at_point (self, nearest, fate);
  } else if (ncl_envelope_is_bounded (envelope)
             && (evidence->slowing > SLOWING_DOWN || ncl_envelope_dives (envelope))) {
    fate->reason = NCL_REASON_LINGERING;
  } else if (evidence->stretching > CHAOTIC_STRETCHING && ncl_envelope_is_bounded (envelope)) {
    fate->reason = NCL_REASON_STRETCHING;
    fate->kind = NCL_FATE_CHAOS;
  } else if (evidence->jumps_irregularly && ncl_map_is_continuous (self->problem->map)) {
    /* No neighbor can be kept beside it through the jumps, to tell chaos from a long cycle. */
    fate->reason = NCL_REASON_UNSETTLED;
  } else if (ncl_envelope_is_steady (envelope) && is_too_brief (self, fate)) {
    fate->reason = NCL_REASON_TOO_BRIEF;
  } else if (ncl_envelope_is_steady (envelope)) {
    fate->reason = NCL_REASON_STEADY_EXTENT;
    fate->kind = NCL_FATE_CYCLE;
  }
}

void
ncl_judge_confirm (const NclJudge *self, const NclEvidence *evidence, NclFate *fate)
{
  fate->kind = NCL_FATE_UNDECIDED;
  fate->reason = evidence->reason;
  switch (evidence->reason) {
  case NCL_REASON_FAILED_STEP:
    fate->kind = NCL_FATE_FAILED;
    break;
  case NCL_REASON_TRAP:
  case NCL_REASON_CONTACT:
  case NCL_REASON_STILL:
    if (fate->point >= 0)
      end_at_point (self, fate->point, fate);
    else
      confirm_rest (self, fate);
    break;
  case NCL_REASON_VANISHED:
    memset (fate->state, 0, sizeof fate->state);
    end_at_point (self, -1, fate);
    break;
  case NCL_REASON_RECURRENCE:
  case NCL_REASON_ON_ATTRACTOR:
    fate->kind = NCL_FATE_CYCLE;
    memcpy (fate->extent, evidence->envelope->current, evidence->envelope->n * sizeof (NclRange));
    break;
  case NCL_REASON_UNSETTLED:
    if (!self->is_cursory)
      confirm_at_limit (self, evidence, fate);
    break;
  case NCL_REASON_NONE:
  case NCL_REASON_FORESEEN:
  case NCL_REASON_LINGERING:
  /* These are conclusions, never evidence. */
  case NCL_REASON_FADING:
  case NCL_REASON_TOO_BRIEF:
  case NCL_REASON_APPROACH:
  case NCL_REASON_STEADY_EXTENT:
  case NCL_REASON_STRETCHING:
    break;
  }
}
