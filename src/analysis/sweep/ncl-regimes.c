#include "ncl-regimes.h"

#include "ncl-lattice.h"
#include "ncl-parallel.h"

#include <string.h>

#define MOST_STEPS 16384
#define CELLS_PER_TASK 128
/* Cells in doubt are followed again, for up to this many steps and this share of the budget. */
#define MOST_STEPS_AGAIN (1 << 18)
#define SHARE_AGAIN 0.1
/* The e-folds of a spiral's growth that can pass unseen in a run: when every step is watched, and
 * when only samples are, which may nearly keep time with it. */
#define UNSEEN_IN_EXTENTS 0.25
#define UNSEEN_IN_SAMPLES 4
/* Past this many operations a step, few are taken, and watching each of them adds little. */
#define COSTLY_STEP 100
/* An orbit this near a stable point, as a share of its size, has arrived. */
#define ARRIVED 1e-4
/* From this many cells on a side, one whose surroundings all have one outcome gets this share of
 * the steps in which to bear it out. */
#define FINE_GRID 48
#define CONFIRMING_SHARE (1. / 8)
/* In boxes: orbits that creep up to one degenerate point stop nearer each other than this. */
#define RESTS_APART 0.02

/* Operations for all the cells, and the nodes on a side at which steady states are searched for. */
static const NclAllowance OPERATIONS = { 2e8, 6e10 }, SEED_NODES = { 3, 17 };
/* On the least budget, of those and of the cells that share them. */
#define SAVING 40
#define CELLS_SAVING 8
/* The same where the other side is the step, which moves no steady state. */
static const NclAllowance SEED_NODES_IN_LINE = { 3, 109 };

typedef struct {
  NclProblem problem;
  const NclRegimesSpec *spec;
  const NclSeedGrid *seeds;
  NclRegimes *result;
  guint n_cells; /* the ODE does not depend on the step, so it may need only one row or column */
  guint sides[2];
  guint64 max_steps;
  guint n_starts; /* of the present pass */
  GArray *chosen; /* the cells of the present pass */
  guint cells_per_task;
  gboolean again, is_costly;
  guint8 *doubts; /* whether a longer and closer look could change each cell */
} Job;

/* The stable fixed points of one cell, up to as many as make a difference. */
#define MOST_COUNTED 3

typedef struct {
  guint count;
  double states[MOST_COUNTED][NCL_MAX_VARIABLES];
} Stable;

typedef struct {
  NclEnsemble ensemble;
  const Job *job;
  NclFamily *family;
  const guint *cells;
  NclFateKind *kinds;
  NclFateReason *reasons;
  double *ends;
  double *lengths; /* in steps, or in time for the ODE */
  Stable *stables; /* by cell */
} Task;

static double
value_in_cell (const Job *job, guint cell, guint sweep)
{
  const guint place = sweep == 0 ? cell % job->sides[0] : cell / job->sides[0];

  return ncl_spacing_at (ncl_spacing_of_sweep (job->spec->sweeps[sweep]),
                         (place + 0.5) / job->sides[sweep]);
}

static void
move_to_cell (Task *self, guint cell)
{
  ncl_family_move (self->family, (double[]){ value_in_cell (self->job, cell, 0),
                                             value_in_cell (self->job, cell, 1) });
}

static void
store_cb (NclEnsemble *ensemble, guint index, const NclFate *fate)
{
  const Task *self = (Task *)ensemble;
  const gsize n = self->family->own.n;

  self->kinds[index] = fate->kind;
  self->reasons[index] = fate->reason;
  self->lengths[index] = self->family->continuous ? fate->time : (double)fate->steps;
  memcpy (self->ends + index * n, fate->state, n * sizeof (double));
}

static gboolean
is_counted (const NclFamily *family, const double *state, const Stable *stable)
{
  for (guint k = 0; k < stable->count; k++)
    if (ncl_states_agree (family->own.box, family->own.n, state, stable->states[k], NCL_SAME_ROOT))
      return TRUE;
  return FALSE;
}

static void
count_stable (const NclFamily *family, const double *state, Stable *stable)
{
  if (stable->count < MOST_COUNTED && !is_counted (family, state, stable))
    memcpy (stable->states[stable->count++], state, family->own.n * sizeof *state);
}

/* Returns the stability of the point at the seed, or neutral if there is none. */
static NclStability
consider (NclFamily *family, const double *seed, gboolean polish, Stable *stable)
{
  const guint n = family->own.n;
  NclPoint point;

  memcpy (point.state, seed, n * sizeof *seed);
  if (polish && !ncl_swept_refine (&family->own, seed, point.state))
    return NCL_NEUTRAL;
  if (is_counted (family, point.state, stable))
    return NCL_STABLE;
  ncl_family_classify (family, &point);
  if (point.stability == NCL_STABLE)
    count_stable (family, point.state, stable);
  return point.stability;
}

static const double *
load_cb (NclEnsemble *ensemble, guint index, double *state)
{
  Task *self = (Task *)ensemble;
  const NclRegimesSpec *spec = self->job->spec;
  const gsize n = self->family->own.n;

  move_to_cell (self, self->cells[index / self->job->n_starts]);
  memcpy (state, spec->starts + index % self->job->n_starts * n, n * sizeof *state);
  if (index % self->job->n_starts == 0) {
    const NclPoints *equilibria = ncl_family_equilibria (self->family);

    for (guint k = 0; k < equilibria->points->len; k++)
      consider (self->family, ncl_points_get (equilibria, k)->state,
                !self->job->problem.map->consistent, &self->stables[index / self->job->n_starts]);
  }
  return self->family->values;
}

static int
foresee_cb (NclEnsemble *ensemble, guint index, const double *state)
{
  const Task *self = (Task *)ensemble;
  const Stable *stable = &self->stables[index / self->job->n_starts];

  for (guint k = 0; k < stable->count; k++)
    if (ncl_states_agree (self->family->own.box, self->family->own.n, stable->states[k], state,
                          ARRIVED))
      return (int)k;
  return -1;
}

static void
describe_point (Task *self, guint cell, const double *state, NclOutcome *outcome)
{
  const NclRange *box = self->job->problem.box;

  outcome->regime = NCL_REGIME_POINT;
  if (!ncl_map_keeps_equilibria (self->job->problem.map)) {
    move_to_cell (self, cell);
    if (ncl_family_is_spurious (self->family, state))
      outcome->regime = NCL_REGIME_FALSE_POINT;
  }
  for (guint k = MIN (self->family->own.n, 2); k-- > 0;) {
    const guint i = self->job->spec->axes[k];

    if (ncl_round_to_zero (state[i], box[i]) == 0)
      outcome->extinct |= (guint8)(1 << k);
    else
      outcome->level = (float)CLAMP ((state[i] - box[i].lo) / ncl_range_width (box[i]), 0, 1);
  }
}

/* Whether a spiral about one of the steady states would be too slow to show in so long a run. */
static gboolean
has_weak_focus (const Task *self, double length)
{
  NclFamily *family = self->family;
  const NclPoints *equilibria = ncl_family_equilibria (family);
  const double unseen =
      self->ensemble.watch == NCL_WATCH_EXTENTS ? UNSEEN_IN_EXTENTS : UNSEEN_IN_SAMPLES;

  for (guint k = 0; k < equilibria->points->len; k++) {
    NclPoint point = *ncl_points_get (equilibria, k);

    ncl_family_classify (family, &point);
    if (point.stability != NCL_NEUTRAL
        && fabs (ncl_spectrum_growth (point.spectrum, family->own.n, !family->continuous)) * length
               < unseen)
      return TRUE;
  }
  return FALSE;
}

static gboolean
rest_apart (const Task *self, gsize local)
{
  const gsize n = self->family->own.n, n_starts = self->job->n_starts;
  const double *first = NULL;

  for (gsize k = local * n_starts; k < (local + 1) * n_starts; k++) {
    if (self->kinds[k] != NCL_FATE_POINT)
      continue;
    first = first != NULL ? first : self->ends + k * n;
    if (ncl_box_distance (self->family->own.box, self->family->own.n, first, self->ends + k * n)
        > RESTS_APART)
      return TRUE;
  }
  return FALSE;
}

static NclOutcome
judge_cell (Task *self, guint local)
{
  const guint n_starts = self->job->n_starts;
  NclOutcome outcome = { .regime = NCL_REGIME_UNDECIDED };
  gboolean seen[NCL_FATE_FAILED + 1] = { FALSE }, unsettled = FALSE, circling = FALSE;
  Stable stable = self->stables[local];

  for (gsize k = (gsize)local * n_starts; k < (local + 1) * (gsize)n_starts; k++) {
    if (self->reasons[k] == NCL_REASON_FORESEEN)
      continue;
    move_to_cell (self, self->cells[local]);
    const gboolean is_unproven = self->reasons[k] == NCL_REASON_STEADY_EXTENT
                                 && !ncl_problem_is_draft (&self->job->problem)
                                 && has_weak_focus (self, self->lengths[k]);
    const NclFateKind kind = is_unproven ? NCL_FATE_UNDECIDED : self->kinds[k];
    const NclStability end =
        kind == NCL_FATE_POINT || kind == NCL_FATE_UNDECIDED
            ? consider (self->family, self->ends + k * self->family->own.n, TRUE, &stable)
            : NCL_NEUTRAL;

    /* The origin attracts, though it has no multipliers to show it. */
    if (self->reasons[k] == NCL_REASON_VANISHED)
      count_stable (self->family, self->ends + k * self->family->own.n, &stable);
    /* Only underflow brings an orbit to rest at an unstable point. */
    seen[end == NCL_UNSTABLE ? NCL_FATE_UNDECIDED : kind] = TRUE;
    unsettled |= kind == NCL_FATE_UNDECIDED && end != NCL_STABLE;
    circling |= self->reasons[k] == NCL_REASON_STEADY_EXTENT;
  }
  /* Beside a stable point, what looks like a cycle may be a slow spiral into it. */
  const gboolean may_spiral = stable.count == 1 && circling && !self->job->again;
  const guint n_attractors = stable.count + (seen[NCL_FATE_CYCLE] || seen[NCL_FATE_CHAOS] ? 1 : 0);
  const gboolean may_hide_more = stable.count == 1 ? !seen[NCL_FATE_CHAOS] : n_attractors == 0;

  self->job->doubts[self->cells[local]] = may_spiral || (unsettled && may_hide_more);
  outcome.some_blow_up = seen[NCL_FATE_FAILED];
  if (n_attractors > 1)
    outcome.regime = n_attractors > 2 ? NCL_REGIME_MANY : NCL_REGIME_COEXISTING;
  else if (stable.count == 1)
    describe_point (self, self->cells[local], stable.states[0], &outcome);
  else if (seen[NCL_FATE_CHAOS] || seen[NCL_FATE_CYCLE])
    outcome.regime = seen[NCL_FATE_CHAOS] ? NCL_REGIME_CHAOS : NCL_REGIME_CYCLE;
  else if (seen[NCL_FATE_FAILED])
    outcome = (NclOutcome){ .regime = NCL_REGIME_BLOW_UP };
  else if (seen[NCL_FATE_POINT])
    outcome =
        (NclOutcome){ .regime = rest_apart (self, local) ? NCL_REGIME_RESTS : NCL_REGIME_POINT,
                      .level = 0.5F };
  outcome.is_unsettled = unsettled;
  outcome.may_be_transient = seen[NCL_FATE_CHAOS] && stable.count > 0;
  return outcome;
}

static void
run_task (guint index, gpointer data)
{
  const Job *job = data;
  const NclRegimesSpec *spec = job->spec;
  const guint first = index * job->cells_per_task,
              count = MIN (job->cells_per_task, job->chosen->len - first);

  if (ncl_problem_is_cancelled (&job->problem))
    return;

  g_autoptr (NclFamily) family = ncl_family_new (&job->problem, spec->sweeps, 2, job->seeds);
  g_autofree NclFateKind *kinds = g_new0 (NclFateKind, (gsize)count * job->n_starts);
  g_autofree NclFateReason *reasons = g_new0 (NclFateReason, (gsize)count * job->n_starts);
  g_autofree double *ends = g_new0 (double, (gsize)count * job->n_starts * family->own.n);
  g_autofree double *lengths = g_new0 (double, (gsize)count * job->n_starts);
  g_autofree Stable *stables = g_new0 (Stable, count);
  Task task = { { .problem = &job->problem,
                  .slow = family->own.slow,
                  .n_slow = family->own.n_slow,
                  .max_steps = job->max_steps,
                  .watch = job->again || job->is_costly ? NCL_WATCH_EXTENTS : NCL_WATCH_SAMPLES,
                  .load = load_cb,
                  .store = store_cb,
                  .foresee = foresee_cb },
                job,
                family,
                &g_array_index (job->chosen, guint, first),
                kinds,
                reasons,
                ends,
                lengths,
                stables };

  ncl_ensemble_run (&task.ensemble, 0, count * job->n_starts);
  for (guint k = 0; k < count && !ncl_problem_is_cancelled (&job->problem); k++)
    job->result->cells[task.cells[k]] = judge_cell (&task, k);
}

static int
compare_columns (gconstpointer left, gconstpointer right, gpointer columns)
{
  return (int)(*(const guint *)left % GPOINTER_TO_UINT (columns))
         - (int)(*(const guint *)right % GPOINTER_TO_UINT (columns));
}

/* Cells that differ only in their steps go one after another, as they share their steady states. */
static void
follow_chosen (Job *job, guint cells_per_task)
{
  if (job->spec->sweeps[1].parameter == NCL_SWEEP_DT)
    g_array_sort_with_data (job->chosen, compare_columns, GUINT_TO_POINTER (job->sides[0]));
  job->cells_per_task = cells_per_task;
  ncl_parallel_for ((job->chosen->len + cells_per_task - 1) / cells_per_task, run_task, job);
  g_array_set_size (job->chosen, 0);
}

#define REGIME_SHIFT 3

/* Tells apart the outcomes that are drawn differently, but for their levels. */
static guint8
code_of (NclOutcome outcome)
{
  return (guint8)(outcome.regime << REGIME_SHIFT | (guint)outcome.extinct << 1
                  | (outcome.some_blow_up ? 1 : 0));
}

static gboolean
keeps_moving (guint8 code)
{
  return code >> REGIME_SHIFT == NCL_REGIME_CYCLE || code >> REGIME_SHIFT == NCL_REGIME_CHAOS;
}

/* For cells that have no stable point, and whose orbits were too brief to show the cycle or chaos
 * that is expected. One start can show that, as all attractors that move count as one. */
static void
follow_first_start (Job *job, const guint8 *expected)
{
  NclOutcome *outcomes = job->result->cells;
  g_autofree guint8 *blew_up = g_new0 (guint8, job->n_cells);

  for (guint cell = 0; cell < job->n_cells; cell++)
    if (keeps_moving (expected[cell]) && outcomes[cell].is_unsettled
        && (outcomes[cell].regime == NCL_REGIME_UNDECIDED
            || outcomes[cell].regime == NCL_REGIME_BLOW_UP)) {
      blew_up[cell] = outcomes[cell].regime == NCL_REGIME_BLOW_UP;
      g_array_append_val (job->chosen, cell);
    }
  job->n_starts = 1;
  follow_chosen (job, CELLS_PER_TASK * job->spec->n_starts);
  job->n_starts = job->spec->n_starts;
  for (guint cell = 0; cell < job->n_cells; cell++)
    outcomes[cell].some_blow_up |= blew_up[cell];
}

/* The nodes of a lattice go first. Where those around a cell agree, the cell is followed briefly,
 * and in full only if it does not bear them out. */
static void
follow_finely (Job *job)
{
  const NclLattice lattice = ncl_lattice_finest (job->sides[0], job->sides[1]);
  const NclOutcome *outcomes = job->result->cells;
  const guint64 steps = job->max_steps;
  g_autofree guint8 *codes = g_new0 (guint8, job->n_cells),
                    *expected = g_new0 (guint8, job->n_cells);

  for (guint cell = 0; cell < job->n_cells; cell++)
    if (ncl_lattice_has (&lattice, cell))
      g_array_append_val (job->chosen, cell);
  follow_chosen (job, CELLS_PER_TASK);
  for (guint cell = 0; cell < job->n_cells; cell++)
    codes[cell] = outcomes[cell].regime == NCL_REGIME_UNDECIDED ? 0 : code_of (outcomes[cell]);
  for (guint cell = 0; cell < job->n_cells; cell++) {
    if (!ncl_lattice_has (&lattice, cell))
      expected[cell] = (guint8)MAX (ncl_lattice_near_consensus (&lattice, codes, cell), 0);
    if (expected[cell] != 0)
      g_array_append_val (job->chosen, cell);
  }
  job->max_steps = (guint64)(CONFIRMING_SHARE * (double)steps);
  follow_chosen (job, CELLS_PER_TASK);
  job->max_steps = steps;
  follow_first_start (job, expected);
  for (guint cell = 0; cell < job->n_cells; cell++)
    if (expected[cell] != 0 && expected[cell] == code_of (outcomes[cell]))
      job->doubts[cell] = job->doubts[ncl_lattice_node_of (&lattice, cell)];
    else if (!ncl_lattice_has (&lattice, cell))
      g_array_append_val (job->chosen, cell);
  follow_chosen (job, CELLS_PER_TASK);
}

/* Most doubts are cleared at once, so the steps grow by stages. `affordable` counts steps from all
 * the starts of a cell. */
static void
follow_again (Job *job, double affordable)
{
  const guint cells_per_task = MAX (NCL_LANES / job->spec->n_starts, 1);

  job->again = TRUE;
  for (double left = SHARE_AGAIN * affordable; job->max_steps <= MOST_STEPS_AGAIN;
       job->max_steps *= 4) {
    for (guint cell = 0; cell < job->n_cells; cell++)
      if (job->doubts[cell])
        g_array_append_val (job->chosen, cell);
    left -= (double)job->max_steps * MAX (job->chosen->len, cells_per_task);
    if (left < 0 || job->chosen->len == 0)
      return;
    follow_chosen (job, cells_per_task);
  }
}

/* A swept exponent may be whole at the cursor, but it is not in the cells. */
static guint
cost_in_a_cell (const Job *job)
{
  const NclModel *model = job->problem.map->model;
  g_autofree double *values = ncl_problem_copy_values (&job->problem);
  NclProblem problem = job->problem;

  for (guint k = 0; k < 2; k++)
    values[ncl_sweep_slot (model, job->spec->sweeps[k])] = value_in_cell (job, 0, k);
  problem.values = values;
  return ncl_problem_cost (&problem);
}

NclRegimes *
ncl_regimes_new (const NclProblem *problem, const NclRegimesSpec *spec)
{
  NclRegimes *self = g_new (NclRegimes, 1);
  const guint grid = spec->grid;
  const gboolean has_step =
      spec->sweeps[0].parameter == NCL_SWEEP_DT || spec->sweeps[1].parameter == NCL_SWEEP_DT;
  g_autoptr (NclMap) map = ncl_problem_lane_map (problem);
  g_autoptr (NclSeedGrid) seeds =
      ncl_seed_grid_new (problem, spec->sweeps, 2,
                         ncl_afford_count (problem, has_step ? SEED_NODES_IN_LINE : SEED_NODES));
  Job job = {
    .problem = *problem, .spec = spec, .seeds = seeds, .result = self, .n_starts = spec->n_starts
  };

  *self = (NclRegimes){ { spec->sweeps[0], spec->sweeps[1] },
                        grid,
                        g_new0 (NclOutcome, (gsize)grid * grid) };
  for (guint k = 0; k < 2; k++)
    job.sides[k] = map->adaptive && spec->sweeps[k].parameter == NCL_SWEEP_DT ? 1 : grid;
  job.n_cells = job.sides[0] * job.sides[1];
  job.problem.map = map;
  job.is_costly = !map->adaptive && cost_in_a_cell (&job) > COSTLY_STEP;

  const double affordable = ncl_afford (problem, OPERATIONS) * ncl_spare (problem, SAVING)
                            / ((double)cost_in_a_cell (&job) * spec->n_starts);
  g_autoptr (GArray) chosen = job.chosen = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autofree guint8 *doubts = job.doubts = g_new0 (guint8, job.n_cells);
  job.max_steps = (guint64)CLAMP (
      affordable / MAX (job.n_cells, 4 * CELLS_PER_TASK * ncl_spare (problem, CELLS_SAVING)), 1,
      MOST_STEPS);
  if (grid >= FINE_GRID) {
    follow_finely (&job);
  } else {
    for (guint cell = 0; cell < job.n_cells; cell++)
      g_array_append_val (chosen, cell);
    follow_chosen (&job, CELLS_PER_TASK);
  }
  if (!ncl_problem_is_draft (problem))
    follow_again (&job, affordable);
  for (guint row = grid; row-- > 0 && job.n_cells < grid * grid;)
    for (guint column = grid; column-- > 0;)
      self->cells[row * grid + column] = self->cells[job.sides[0] == 1 ? row : column];
  return self;
}

void
ncl_regimes_free (NclRegimes *self)
{
  g_free (self->cells);
  g_free (self);
}

NclOutcome
ncl_regimes_at (const NclRegimes *self, const double *fractions)
{
  guint place[2];

  for (guint k = 0; k < 2; k++)
    place[k] = (guint)CLAMP (fractions[k] * self->grid, 0, self->grid - 1);
  return self->cells[place[1] * self->grid + place[0]];
}
