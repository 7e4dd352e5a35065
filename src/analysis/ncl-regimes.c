#include "ncl-regimes.h"

#include "ncl-fate.h"
#include "ncl-parallel.h"

#include <math.h>
#include <string.h>

#define QUICK_BUDGET 2e8
#define FULL_BUDGET 6e10
#define MOST_STEPS 16384
#define CELLS_PER_TASK 128

typedef struct {
  NclProblem problem;
  const NclRegimesSpec *spec;
  const NclSurvey *survey;
  NclRegimes *result;
  guint n_cells; /* the ODE does not depend on the step, so it may need only one row or column */
  guint sides[2];
  guint64 max_steps;
} Job;

typedef struct {
  NclSwarm swarm;
  const Job *job;
  NclFamily *family;
  guint first_cell;
  int loaded_cell;
  NclFateKind *kinds;
  double *ends;
} Task;

static double
value_in_cell (const Job *job, guint cell, guint sweep)
{
  const guint place = sweep == 0 ? cell % job->sides[0] : cell / job->sides[0];

  return ncl_range_at (job->spec->sweeps[sweep].range, (place + 0.5) / job->sides[sweep]);
}

static double
step_in_cell (const Job *job, guint cell)
{
  for (guint k = 0; k < 2; k++)
    if (job->spec->sweeps[k].parameter == NCL_SWEEP_DT)
      return value_in_cell (job, cell, k);
  return ncl_problem_step (&job->problem);
}

static void
move_to_cell (Task *self, guint cell)
{
  if (self->loaded_cell == (int)cell)
    return;

  const double at[] = { value_in_cell (self->job, cell, 0), value_in_cell (self->job, cell, 1) };
  ncl_family_move (self->family, at);
  self->loaded_cell = (int)cell;
}

static void
load_cb (NclSwarm *swarm, guint index, double *state, double *values)
{
  Task *self = (Task *)swarm;
  const NclRegimesSpec *spec = self->job->spec;
  const gsize n = self->family->own.n;

  move_to_cell (self, self->first_cell + index / spec->n_starts);
  memcpy (state, spec->starts + index % spec->n_starts * n, n * sizeof *state);
  for (guint k = 0; k < swarm->n_slow; k++)
    values[swarm->slow[k]] = self->family->values[swarm->slow[k]];
}

static void
store_cb (NclSwarm *swarm, guint index, const NclFate *fate)
{
  const Task *self = (Task *)swarm;
  const gsize n = self->family->own.n;
  const NclMap *map = swarm->problem->map;
  const double step =
      step_in_cell (self->job, self->first_cell + index / self->job->spec->n_starts);
  /* Short steps cover too little time for chaos to show, and it would pass for a cycle. */
  const gboolean hasty = n > 2 && !map->paced && !map->model->is_map
                         && fate->steps >= swarm->max_steps / 2
                         && (double)fate->steps * step < 2 * map->model->total;

  self->kinds[index] = fate->kind == NCL_FATE_CYCLE && hasty ? NCL_FATE_UNDECIDED : fate->kind;
  memcpy (self->ends + index * n, fate->state, n * sizeof (double));
}

/* The stable fixed points of one cell: how many, and the first. */
typedef struct {
  guint count;
  double first[NCL_MAX_VARIABLES];
} Stable;

/* Returns whether there is an unstable point at the seed. */
static gboolean
consider (NclFamily *family, const double *seed, gboolean polish, Stable *stable)
{
  const guint n = family->own.n;
  NclPoint point;

  memcpy (point.state, seed, n * sizeof *seed);
  if (polish
      && (!ncl_swept_polish (&family->own, point.state)
          || ncl_box_distance (family->own.box, n, point.state, seed) > 0.02))
    return FALSE;
  if (stable->count > 0 && ncl_box_distance (family->own.box, n, point.state, stable->first) < 1e-7)
    return FALSE;
  ncl_family_classify (family, &point);
  if (point.stability == NCL_STABLE && stable->count++ == 0)
    memcpy (stable->first, point.state, n * sizeof *seed);
  return point.stability == NCL_UNSTABLE;
}

static void
describe_point (const Task *self, const double *state, NclOutcome *outcome)
{
  const NclRange *box = self->job->problem.box;

  outcome->regime =
      ncl_family_is_spurious (self->family, state) ? NCL_REGIME_FALSE_POINT : NCL_REGIME_POINT;
  for (guint k = MIN (self->family->own.n, 2); k-- > 0;) {
    const guint i = self->job->spec->axes[k];

    if (fabs (state[i]) < 1e-10 * ncl_range_width (box[i]))
      outcome->extinct |= (guint8)(1 << k);
    else
      outcome->level = (float)CLAMP ((state[i] - box[i].lo) / ncl_range_width (box[i]), 0, 1);
  }
}

static NclOutcome
judge_cell (Task *self, guint local)
{
  const guint n_starts = self->job->spec->n_starts;
  NclOutcome outcome = { NCL_REGIME_UNDECIDED, 0, FALSE, 0 };
  gboolean seen[NCL_FATE_FAILED + 1] = { FALSE };
  Stable stable = { .count = 0 };

  move_to_cell (self, self->first_cell + local);
  const NclPoints *equilibria = ncl_family_equilibria (self->family);
  for (guint k = 0; k < equilibria->points->len; k++)
    consider (self->family, ncl_points_get (equilibria, k)->state,
              !self->job->problem.map->consistent, &stable);
  for (gsize k = (gsize)local * n_starts; k < (local + 1) * (gsize)n_starts; k++) {
    const NclFateKind kind = self->kinds[k];

    /* Only underflow brings an orbit to rest at an unstable point. */
    seen[(kind == NCL_FATE_POINT || kind == NCL_FATE_UNDECIDED)
                 && consider (self->family, self->ends + k * self->family->own.n, TRUE, &stable)
             ? NCL_FATE_UNDECIDED
             : kind] = TRUE;
  }

  outcome.some_blow_up = seen[NCL_FATE_FAILED];
  if (stable.count + (seen[NCL_FATE_CYCLE] || seen[NCL_FATE_CHAOS]) > 1)
    outcome.regime = NCL_REGIME_COEXISTING;
  else if (stable.count == 1)
    describe_point (self, stable.first, &outcome);
  else if (seen[NCL_FATE_CHAOS] || seen[NCL_FATE_CYCLE])
    outcome.regime = seen[NCL_FATE_CHAOS] ? NCL_REGIME_CHAOS : NCL_REGIME_CYCLE;
  else if (seen[NCL_FATE_FAILED])
    outcome = (NclOutcome){ NCL_REGIME_BLOW_UP, 0, FALSE, 0 };
  else if (seen[NCL_FATE_POINT])
    outcome = (NclOutcome){ NCL_REGIME_POINT, 0, FALSE, 0.5F };
  return outcome;
}

static void
run_task (guint index, gpointer data)
{
  const Job *job = data;
  const NclRegimesSpec *spec = job->spec;
  const guint first = index * CELLS_PER_TASK, count = MIN (CELLS_PER_TASK, job->n_cells - first);

  if (ncl_problem_is_cancelled (&job->problem))
    return;

  g_autoptr (NclFamily) family = ncl_family_new (&job->problem, spec->sweeps, 2, job->survey);
  g_autofree NclFateKind *kinds = g_new0 (NclFateKind, (gsize)count * spec->n_starts);
  g_autofree double *ends = g_new0 (double, (gsize)count * spec->n_starts * family->own.n);
  Task task = { { .problem = &job->problem,
                  .slow = family->own.slow,
                  .n_slow = family->own.n_slow,
                  .max_steps = job->max_steps,
                  .load = load_cb,
                  .store = store_cb },
                job,
                family,
                first,
                -1,
                kinds,
                ends };

  ncl_swarm_run (&task.swarm, 0, count * spec->n_starts);
  for (guint k = 0; k < count; k++)
    job->result->cells[first + k] = judge_cell (&task, k);
}

NclRegimes *
ncl_regimes_new (const NclProblem *problem, const NclRegimesSpec *spec)
{
  NclRegimes *self = g_new (NclRegimes, 1);
  const gboolean quick = problem->effort == NCL_EFFORT_QUICK;
  const guint grid = spec->grid;
  g_autoptr (NclMap) paced = problem->map->kind == NCL_MAP_FLOW
                                 ? ncl_map_new_paced (problem->map->model, problem->box)
                                 : NULL;
  g_autoptr (NclSurvey) survey = ncl_survey_new (problem, spec->sweeps, 2, quick ? 3 : 17);
  Job job = { .problem = *problem, .spec = spec, .survey = survey, .result = self };

  *self = (NclRegimes){ { spec->sweeps[0], spec->sweeps[1] },
                        grid,
                        g_new0 (NclOutcome, (gsize)grid * grid) };
  for (guint k = 0; k < 2; k++)
    job.sides[k] = paced != NULL && spec->sweeps[k].parameter == NCL_SWEEP_DT ? 1 : grid;
  job.n_cells = job.sides[0] * job.sides[1];
  job.problem.map = paced != NULL ? paced : problem->map;
  job.max_steps = (guint64)CLAMP ((quick ? QUICK_BUDGET : FULL_BUDGET)
                                      / ((double)ncl_map_cost (job.problem.map)
                                         * MAX (job.n_cells, 4 * CELLS_PER_TASK) * spec->n_starts),
                                  1, MOST_STEPS);
  ncl_parallel_for ((job.n_cells + CELLS_PER_TASK - 1) / CELLS_PER_TASK, run_task, &job);
  for (guint k = grid * grid; k-- > 0 && job.n_cells < grid * grid;)
    self->cells[k] = self->cells[job.sides[0] == 1 ? k / grid : k % grid];
  return self;
}

void
ncl_regimes_free (NclRegimes *self)
{
  g_free (self->cells);
  g_free (self);
}
