#include "ncl-equations.h"
#include "ncl-pause.h"
#include "ncl-watch-private.h"

#include <fenv.h>
#include <math.h>
#include <string.h>

/* Operations that the orbits of one call may spend, and the steps that one orbit may take. */
#define QUICK_BUDGET 4e6
#define FULL_BUDGET 1.5e9
#define QUICK_STEPS 8192
#define FULL_STEPS (1 << 20)
#define QUICK_SOLVER_STEPS 512
#define FULL_SOLVER_STEPS 16384
/* The solver's error, as a share of the largest value seen, does not count as going negative. */
#define SOLVER_NOISE 1e-7
/* Boxes beyond the box at which an undecided solution may be on its way to blowing up. */
#define FAR_OUT 3
/* This many boxes out, it is as good as gone. */
#define GONE 100
/* If the second half of the steps adds less to the time than this, they are nearing a singularity.
 */
#define TIME_GOES_ON 1.001
#define FOREVER 1e18

typedef struct {
  NclSwarm swarm;
  const double *starts;
  NclFate *fates;
} Listed;

static void
load_listed (NclSwarm *swarm, guint index, double *state, double *values G_GNUC_UNUSED)
{
  const gsize n = ncl_problem_order (swarm->problem);

  memcpy (state, ((Listed *)swarm)->starts + index * n, n * sizeof *state);
}

static void
store_listed (NclSwarm *swarm, guint index, const NclFate *fate)
{
  ((Listed *)swarm)->fates[index] = *fate;
}

/* Whether a bounded solution that has not come to rest is chaotic. */
static gboolean
is_chaotic (const NclProblem *truth, const double *state)
{
  g_autoptr (NclMap) paced = ncl_map_new_paced (truth->map->model, truth->box);
  NclProblem problem = *truth;
  NclFate fate = { 0 };
  Listed listed = { { .problem = &problem,
                      .max_steps = FULL_SOLVER_STEPS,
                      .load = load_listed,
                      .store = store_listed },
                    state,
                    &fate };

  problem.map = paced;
  ncl_swarm_run (&listed.swarm, 0, 1);
  return fate.kind == NCL_FATE_CHAOS;
}

typedef struct {
  const NclProblem *problem;
  const NclPoints *points;
  const NclTraps *traps;
  NclFlow *flow;
  guint max_steps;
  double duration;
} Solver;

static void
see_solver_step (const Solver *self, NclWatch *watch, const double *start, double *largest,
                 NclFate *fate)
{
  const guint samples = 3;

  for (guint k = 1; k <= samples; k++) {
    ncl_flow_interpolate (self->flow, (double)k / samples, fate->state);
    ncl_watch_see (watch, fate->state);
    for (guint i = 0; i < watch->n; i++) {
      largest[i] = MAX (largest[i], fabs (fate->state[i]));
      if (fate->state[i] < -SOLVER_NOISE * largest[i] && start[i] >= 0 && fate->negative_at[i] == 0)
        fate->negative_at[i] = fate->steps;
    }
  }
}

/* A point that is not hyperbolic has no trap. Once the solution is within the solver's error of
 * it, that error alone would decide what happens next. */
static int
find_point_reached (const Solver *self, const double *start, const double *state)
{
  const NclRange *box = self->problem->box;

  for (guint k = 0; k < self->points->points->len; k++) {
    const NclPoint *point = ncl_points_get (self->points, k);

    if (point->n_degenerate > 0 && point->stability == NCL_NEUTRAL
        && ncl_box_distance (box, self->points->n, state, point->state)
               < SOLVER_NOISE * ncl_box_distance (box, self->points->n, start, point->state))
      return (int)k;
  }
  return -1;
}

/* The solver cannot pass the place where a rate such as eˣ overflows, and stands still before it.
 */
static gboolean
is_at_overflow (const NclProblem *problem, const double *state)
{
  const NclModel *model = problem->map->model;
  g_autofree double *values = g_memdup2 (problem->values, ncl_slot_count (model) * sizeof *values);

  for (guint i = 0; i < model->n; i++)
    values[i] = state[i] * (1 + 1e-3);
  for (guint i = 0; i < model->n; i++) {
    feclearexcept (FE_OVERFLOW);
    if (!isfinite (ncl_graph_evaluate (model->graph, model->rates[i], values))
        && fetestexcept (FE_OVERFLOW))
      return TRUE;
  }
  return FALSE;
}

static void
end_at_pause (const Solver *self, const NclWatch *watch, const NclPause *pause, NclFate *fate)
{
  memcpy (fate->state, pause->state, sizeof fate->state);
  ncl_watch_end_at_rest (watch, self->points, fate);
  for (guint i = 0; i < watch->n; i++)
    if (fate->negative_at[i] >= pause->step && fate->state[i] >= 0)
      fate->negative_at[i] = 0;
}

static gboolean
has_come_to_rest (const Solver *self, NclWatch *watch, const double *start, NclFate *fate)
{
  const gboolean closed = ncl_watch_tick (watch);
  const gboolean last = fate->steps == self->max_steps;

  fate->point = ncl_traps_find (self->traps, fate->state, last ? 1 : 1e-4);
  if (fate->point < 0)
    fate->point = find_point_reached (self, start, fate->state);
  if (fate->point >= 0) {
    fate->kind = NCL_FATE_POINT;
    memcpy (fate->state, ncl_points_get (self->points, (guint)fate->point)->state,
            watch->n * sizeof (double));
  } else if (closed && ncl_watch_is_still (watch)) {
    ncl_watch_end_at_rest (watch, self->points, fate);
    if (fate->point < 0 && is_at_overflow (self->problem, fate->state)) {
      fate->kind = NCL_FATE_FAILED;
      fate->status = NCL_RUN_STALLED;
    }
  }
  return fate->kind != NCL_FATE_UNDECIDED;
}

static void
solve_fate (const Solver *self, const double *start, NclFate *fate)
{
  const NclModel *model = self->problem->map->model;
  NclRange windows[3 * NCL_MAX_VARIABLES];
  double largest[NCL_MAX_VARIABLES] = { 0 }, before[NCL_MAX_VARIABLES], halfway = 0;
  NclPause pause = { 0 };
  NclWatch watch = {
    .n = model->n, .box = self->problem->box, .stillness = 1e-6, .precision = 1e-3
  };

  ncl_watch_start (&watch, windows);
  ncl_flow_start (self->flow, start, model->t0, 1);
  for (fate->steps = 1; fate->steps <= self->max_steps && !ncl_problem_is_cancelled (self->problem);
       fate->steps++) {
    const double left =
        model->autonomous ? FOREVER : MIN (self->duration - fate->time, self->duration / 200);
    if (left <= 0)
      return;

    memcpy (before, ncl_flow_state (self->flow), model->n * sizeof *before);
    fate->status = ncl_flow_step (self->flow, left);
    fate->time = ncl_flow_elapsed (self->flow);
    see_solver_step (self, &watch, start, largest, fate);
    if (fate->status != NCL_RUN_OK) {
      fate->kind = NCL_FATE_FAILED;
      return;
    }
    if (model->autonomous
        && ncl_pause_is_end (&pause, self->problem, self->flow, start, before, fate->steps)) {
      end_at_pause (self, &watch, &pause, fate);
      return;
    }
    if (model->autonomous && has_come_to_rest (self, &watch, start, fate))
      return;
    halfway = fate->steps == self->max_steps / 2 ? fate->time : halfway;
  }
  if (model->autonomous && fate->steps > self->max_steps && fate->time > TIME_GOES_ON * halfway) {
    const gboolean chaotic = model->n > 2 && self->problem->effort == NCL_EFFORT_FULL
                             && is_chaotic (self->problem, fate->state);
    ncl_watch_conclude (&watch, self->points, chaotic ? INFINITY : 0, fate);
  }
}

static guint
affordable_steps (const NclProblem *problem, double cost_of_step, guint most)
{
  const double affordable = (problem->effort == NCL_EFFORT_QUICK ? QUICK_BUDGET : FULL_BUDGET)
                            / (cost_of_step * ncl_problem_cost (problem));
  guint steps = most;

  while (steps > affordable && steps > most / 64 && steps > 128)
    steps /= 2;
  return steps;
}

/* An orbit whose rates have only faded below rounding is still on its way. */
static void
revoke_false_rests (const NclProblem *problem, GArray *fates)
{
  g_autoptr (NclEquations) equations = NULL;

  for (guint k = 0; k < fates->len; k++) {
    NclFate *fate = &g_array_index (fates, NclFate, k);

    if (fate->kind != NCL_FATE_POINT || fate->point >= 0)
      continue;
    if (equations == NULL)
      equations = ncl_equations_new (problem);
    if (ncl_equations_only_fade (equations, fate->state))
      fate->kind = NCL_FATE_UNDECIDED;
  }
}

GArray *
ncl_fates_find (const NclProblem *problem, const NclPoints *points, const double *starts,
                guint n_starts, double duration)
{
  const NclMap *map = problem->map;
  const gboolean quick = problem->effort == NCL_EFFORT_QUICK;
  GArray *fates = g_array_sized_new (FALSE, TRUE, sizeof (NclFate), n_starts + 1);
  g_autoptr (NclTraps) traps = ncl_traps_new (problem, points);

  g_array_set_size (fates, n_starts);
  for (guint k = 0; k < n_starts; k++)
    g_array_index (fates, NclFate, k).point = -1;
  if (map->kind == NCL_MAP_FLOW) {
    g_autoptr (NclFlow) flow = ncl_flow_new (map->model, problem->values, NCL_ACCURACY_PLOT);
    const Solver solver = { problem,
                            points,
                            traps,
                            flow,
                            affordable_steps (problem, (quick ? 6.0 : 40.0) * n_starts,
                                              quick ? QUICK_SOLVER_STEPS : FULL_SOLVER_STEPS),
                            duration };

    for (guint k = 0; k < n_starts; k++)
      solve_fate (&solver, starts + (gsize)k * points->n, &g_array_index (fates, NclFate, k));
    revoke_false_rests (problem, fates);
    return fates;
  }

  Listed listed = { { .problem = problem,
                      .points = points,
                      .traps = traps,
                      .exact = TRUE,
                      .load = load_listed,
                      .store = store_listed },
                    starts,
                    &g_array_index (fates, NclFate, 0) };
  listed.swarm.max_steps =
      affordable_steps (problem, (map->kind == NCL_MAP_IMPLICIT ? 0 : 4) + n_starts / 2.0,
                        quick ? QUICK_STEPS : FULL_STEPS);
  if (map->timed)
    listed.swarm.max_steps = (guint64)CLAMP (round (duration / ncl_problem_step (problem)), 1,
                                             (double)listed.swarm.max_steps);
  ncl_swarm_run (&listed.swarm, 0, n_starts);
  revoke_false_rests (problem, fates);
  return fates;
}

static gboolean
is_same_point (const NclFate *truth, const NclFate *fate, const NclPoints *equilibria,
               const NclRange *box)
{
  /* Along a curve of steady states, any scheme stops a little to one side. */
  if (truth->point < 0 && fate->point < 0 && ncl_curves_count (equilibria->continuum) > 0)
    return TRUE;

  const double tolerance = truth->point >= 0 && fate->point >= 0 ? 1e-12 : 2e-3;
  for (guint i = 0; i < equilibria->n; i++)
    if (fabs (truth->state[i] - fate->state[i])
        > tolerance * (fabs (truth->state[i]) + 0.01 * ncl_range_width (box[i])))
      return FALSE;
  return TRUE;
}

NclAgreement
ncl_fates_compare (const NclFate *truth, const NclFate *fate, const NclPoints *equilibria,
                   const NclRange *box)
{
  gboolean same = truth->kind == fate->kind;

  /* A true solution that is still going when the scheme has failed has not failed with it, unless
   * it is far out, and was given up not long after or is on its way to infinity too. */
  const gboolean is_far = !ncl_box_has (box, equilibria->n, truth->state, FAR_OUT);
  if (truth->kind == NCL_FATE_UNDECIDED && fate->kind == NCL_FATE_FAILED
      && ncl_box_has (box, equilibria->n, truth->state, GONE)
      && truth->time >= fate->time * (is_far ? 2 : 1 - 1e-9))
    return NCL_AGREEMENT_DIFFERENT;
  if (truth->kind == NCL_FATE_UNDECIDED || fate->kind == NCL_FATE_UNDECIDED
      || (truth->kind == NCL_FATE_FAILED && truth->status != NCL_RUN_DIVERGED && !same))
    return NCL_AGREEMENT_UNKNOWN;
  if (same && truth->kind == NCL_FATE_POINT)
    same = is_same_point (truth, fate, equilibria, box);
  for (guint i = 0; i < equilibria->n && same
                    && (truth->kind == NCL_FATE_CYCLE || truth->kind == NCL_FATE_CHAOS);
       i++) {
    const double slack = 0.05 * ncl_range_width (box[i]);
    same = fate->extent[i].lo <= truth->extent[i].hi + slack
           && truth->extent[i].lo <= fate->extent[i].hi + slack;
  }
  return same ? NCL_AGREEMENT_SAME : NCL_AGREEMENT_DIFFERENT;
}
