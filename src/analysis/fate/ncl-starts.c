#include "ncl-starts.h"

#include "ncl-ensemble.h"
#include "ncl-judge.h"
#include "ncl-slow-passage.h"

#include <string.h>

/* The solver's error, as a share of the largest value seen, does not count as going negative. It
 * leaves a solution at rest jittering by the second share of its size. */
#define SOLVER_NOISE 1e-7
#define SOLVER_STILLNESS 1e-6
/* No more than that in this many time scales is a rate within a thousand times rounding error. */
#define IDLE_STEP 1e7
/* In small units the limit is out of reach, but a solution this many boxes away has gone for good.
 */
#define GONE 1e14
/* These many samples of each step measure an extent to this share of it. */
#define SAMPLES_PER_STEP 3
#define SOLVER_PRECISION 1e-3
/* A solution goes on until it is this deep in a trap, in case it turns negative late. */
#define DEEP_IN_TRAP 1e-4
/* If the second half of the steps adds less to the time than this, they are nearing a singularity.
 */
#define TIME_GOES_ON 1.001
/* As a share of the run, so that no pulse of forcing is leapt over. */
#define LONGEST_FORCED_STEP (1. / 200)
/* However costly the steps, they are cut by no more than this factor, and not below the second
 * number, since too few decide no fate. */
#define DEEPEST_CUT 64
#define FEWEST_STEPS 128

/* Operations for all the orbits of one call, and the steps of each; then what a step of the solver
 * counts for, in evaluations of the rates. */
static const NclAllowance OPERATIONS = { 4e6, 1.5e9 }, MAP_STEPS = { 1 << 13, 1 << 20 },
                          SOLVER_STEPS = { 1 << 9, 1 << 14 }, SOLVER_STEP_COST = { 6, 40 };
#define MAP_SAVING 16
#define SOLVER_SAVING 4

typedef struct {
  NclEnsemble ensemble;
  const double *starts;
  NclFate *fates;
} Listed;

static const double *
load_cb (NclEnsemble *ensemble, guint index, double *state)
{
  const gsize n = ncl_problem_order (ensemble->problem);

  memcpy (state, ((Listed *)ensemble)->starts + index * n, n * sizeof *state);
  return NULL;
}

static void
store_cb (NclEnsemble *ensemble, guint index, const NclFate *fate)
{
  ((Listed *)ensemble)->fates[index] = *fate;
}

static void
run_listed (NclEnsemble ensemble, const double *starts, guint n_starts, NclFate *fates)
{
  Listed listed = { ensemble, starts, fates };

  listed.ensemble.load = load_cb;
  listed.ensemble.store = store_cb;
  ncl_ensemble_run (&listed.ensemble, 0, n_starts);
}

/* The solver has no shadow orbit, so the adaptive map goes on from where it stopped. */
static gboolean
is_chaotic (const NclProblem *truth, const double *state)
{
  if (ncl_problem_order (truth) <= 2 || ncl_problem_is_draft (truth))
    return FALSE;

  g_autoptr (NclMap) adaptive = ncl_problem_lane_map (truth);
  NclProblem problem = *truth;
  NclFate fate = { 0 };

  problem.map = adaptive;
  run_listed ((NclEnsemble){ .problem = &problem, .max_steps = (guint64)SOLVER_STEPS.final }, state,
              1, &fate);
  return fate.kind == NCL_FATE_CHAOS;
}

typedef struct {
  NclJudge judge;
  const NclTraps *traps;
  NclTrajectory path;
  NclEnvelope envelope;
} Solver;

static void
see_step (Solver *self, const double *start, double *largest, NclFate *fate)
{
  fate->steps = self->path.steps;
  fate->status = self->path.status;
  fate->time = ncl_flow_elapsed (self->path.flow);
  for (guint k = 1; k <= SAMPLES_PER_STEP; k++) {
    ncl_flow_interpolate (self->path.flow, (double)k / SAMPLES_PER_STEP, fate->state);
    ncl_box_include (self->envelope.current, self->envelope.n, fate->state);
    for (guint i = 0; i < self->envelope.n; i++) {
      largest[i] = MAX (largest[i], fabs (fate->state[i]));
      if (fate->state[i] < -SOLVER_NOISE * largest[i] && start[i] >= 0 && fate->negative_at[i] == 0)
        fate->negative_at[i] = fate->steps;
    }
  }
}

/* A point that is not hyperbolic has no trap. Once the solution is within the solver's error of
 * it, that error alone would decide what happens next. */
static int
find_contact (const Solver *self, const double *start, const double *state)
{
  const NclRange *box = self->judge.problem->box;
  const NclPoints *points = self->judge.points;

  for (guint k = 0; k < points->points->len; k++) {
    const NclPoint *point = ncl_points_get (points, k);

    if (point->n_degenerate > 0 && point->stability == NCL_NEUTRAL
        && ncl_box_distance (box, points->n, state, point->state)
               < SOLVER_NOISE * ncl_box_distance (box, points->n, start, point->state))
      return (int)k;
  }
  return -1;
}

/* Along a curve of steady states nothing holds a solution, and ever longer steps magnify the
 * rounding error of its rates into a drift. */
static gboolean
idles (const NclTrajectory *path)
{
  const NclProblem *truth = path->problem;

  return ncl_flow_last_step (path->flow) > IDLE_STEP * ncl_problem_time_scale (truth)
         && ncl_states_agree (truth->box, ncl_problem_order (truth), path->before,
                              ncl_flow_state (path->flow), SOLVER_STILLNESS);
}

/* The reason to stop a solution that is still sound, if there is one. */
static NclFateReason
find_reason (Solver *self, NclSlowPassage *passage, const double *start, NclFate *fate)
{
  const gboolean window_closed = ncl_envelope_tick (&self->envelope);

  if (ncl_slow_passage_is_end (passage, &self->path, start)) {
    memcpy (fate->state, passage->state, sizeof fate->state);
    for (guint i = 0; i < self->envelope.n; i++)
      if (fate->negative_at[i] >= passage->step && fate->state[i] >= 0)
        fate->negative_at[i] = 0;
    return NCL_REASON_CONTACT;
  }
  fate->point = ncl_traps_find (self->traps, fate->state,
                                self->path.steps == self->path.max_steps ? 1 : DEEP_IN_TRAP);
  if (fate->point >= 0)
    return NCL_REASON_TRAP;
  fate->point = find_contact (self, start, fate->state);
  if (fate->point >= 0)
    return NCL_REASON_CONTACT;
  if (ncl_judge_has_vanished (&self->judge, fate->state))
    return NCL_REASON_VANISHED;

  const gboolean is_still =
      (window_closed && ncl_envelope_is_still (&self->envelope)) || idles (&self->path);
  if (!is_still || ncl_flow_is_escaping (self->path.flow))
    return NCL_REASON_NONE;
  return ncl_judge_doubts_rest (&self->judge, fate->state, fate->time) ? NCL_REASON_NONE
                                                                       : NCL_REASON_STILL;
}

static void
solve_fate (Solver *self, const double *start, NclFate *fate)
{
  const NclProblem *truth = self->judge.problem;
  const gboolean autonomous = truth->map->model->autonomous;
  NclRange windows[3 * NCL_MAX_VARIABLES];
  double largest[NCL_MAX_VARIABLES] = { 0 }, halfway = 0;
  NclSlowPassage passage = { 0 };
  NclEvidence evidence = { .reason = NCL_REASON_NONE, .envelope = &self->envelope };
  const NclJumpLog *jumps = ncl_flow_jumps (self->path.flow);
  guint64 jumps_halfway = 0;

  fate->point = -1;
  ncl_envelope_start (&self->envelope, windows);
  ncl_trajectory_start (&self->path, start);
  while (evidence.reason == NCL_REASON_NONE && ncl_trajectory_step (&self->path)) {
    see_step (self, start, largest, fate);
    if (fate->status == NCL_RUN_OK
        && !ncl_box_has (truth->box, self->envelope.n, fate->state, GONE))
      fate->status = NCL_RUN_DIVERGED;
    if (fate->status != NCL_RUN_OK)
      evidence.reason = NCL_REASON_FAILED_STEP;
    else if (autonomous)
      evidence.reason = find_reason (self, &passage, start, fate);
    if (fate->steps == self->path.max_steps / 2) {
      halfway = fate->time;
      jumps_halfway = jumps->count;
    }
  }
  /* Its pauses have grown past any time that can be followed. */
  if (evidence.reason == NCL_REASON_NONE && autonomous && self->path.left <= 0
      && ncl_flow_is_escaping (self->path.flow))
    evidence.reason = NCL_REASON_LINGERING;
  if (evidence.reason == NCL_REASON_NONE && autonomous && fate->steps == self->path.max_steps
      && fate->time > TIME_GOES_ON * halfway) {
    evidence.reason = NCL_REASON_UNSETTLED;
    evidence.slowing = fate->time / halfway - 1;
    evidence.jumps_irregularly = jumps->count > jumps_halfway && !jumps->repeats;
    evidence.stretching = is_chaotic (truth, fate->state) ? INFINITY : 0;
  }
  ncl_judge_confirm (&self->judge, &evidence, fate);
}

/* A power of two, since windows double. `cost` is that of one step of all the orbits. */
static guint
affordable_steps (const NclProblem *problem, double cost, NclAllowance allowance, double saving)
{
  const double affordable = ncl_afford (problem, OPERATIONS) / (cost * ncl_problem_cost (problem));
  const guint most = 1u << (g_bit_storage ((guint)ceil (ncl_afford (problem, allowance)
                                                        * ncl_spare (problem, saving)))
                            - 1);
  guint steps = most;

  while (steps > affordable && steps > most / DEEPEST_CUT && steps > FEWEST_STEPS)
    steps /= 2;
  return steps;
}

static void
solve_fates (const NclEnsemble *given, const double *starts, guint n_starts, double duration,
             NclFate *fates)
{
  const NclProblem *truth = given->problem;
  const NclModel *model = truth->map->model;
  g_autoptr (NclFlow) flow = ncl_flow_new (model, truth->values, NCL_ACCURACY_PLOT);
  Solver solver = {
    ncl_judge_new (truth, given->points),
    given->traps,
    { .problem = truth,
      .flow = flow,
      .duration = model->autonomous ? NCL_FOREVER : duration,
      .longest_step = model->autonomous ? 0 : LONGEST_FORCED_STEP * duration,
      .max_steps = affordable_steps (truth, ncl_afford (truth, SOLVER_STEP_COST) * n_starts,
                                     SOLVER_STEPS, SOLVER_SAVING) },
    { .n = model->n,
      .box = truth->box,
      .stillness = SOLVER_STILLNESS,
      .precision = SOLVER_PRECISION },
  };

  solver.judge.is_cursory = given->is_cursory;
  for (gsize k = 0; k < n_starts; k++)
    solve_fate (&solver, starts + k * model->n, &fates[k]);
}

GArray *
ncl_fates_find (const NclProblem *problem, const NclPoints *points, const double *starts,
                guint n_starts, double duration)
{
  const NclMap *map = problem->map;
  GArray *fates =
      g_array_set_size (g_array_sized_new (FALSE, TRUE, sizeof (NclFate), n_starts + 1), n_starts);
  g_autoptr (NclTraps) traps = ncl_traps_new (problem, points);
  NclEnsemble ensemble = { .problem = problem,
                           .points = points,
                           .traps = traps,
                           .watch = NCL_WATCH_STEPS,
                           .is_cursory = ncl_problem_is_coarse (problem) };

  if (map->kind == NCL_MAP_FLOW) {
    solve_fates (&ensemble, starts, n_starts, duration, &g_array_index (fates, NclFate, 0));
    return fates;
  }
  /* An explicit step costs about as much to start, for any number of lanes, as eight lanes do. */
  ensemble.max_steps = affordable_steps (
      problem, (map->kind == NCL_MAP_IMPLICIT ? 0 : 4) + n_starts / 2.0, MAP_STEPS, MAP_SAVING);
  if (map->timed)
    ensemble.max_steps = (guint64)CLAMP (round (duration / ncl_problem_step (problem)), 1,
                                         (double)ensemble.max_steps);
  run_listed (ensemble, starts, n_starts, &g_array_index (fates, NclFate, 0));
  return fates;
}
