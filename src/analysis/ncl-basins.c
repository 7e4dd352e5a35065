#include "ncl-annuli.h"
#include "ncl-catalog-private.h"
#include "ncl-lattice.h"
#include "ncl-parallel.h"

#include <math.h>
#include <string.h>

/* Operations that all the cells together may take if none of them settles. */
#define QUICK_BUDGET 2e8
#define FULL_BUDGET 4e10
#define MOST_STEPS (1 << 18)
#define MOST_PACED_STEPS (1 << 14)
#define CELLS_PER_TASK 2048
#define SCOUTS 64
/* Scouts that take the first-return test. */
#define QUICK_SUSPECTS 3
#define FULL_SUSPECTS 16
/* The share of the budget for each pass over a grid of slow orbits. */
#define SLOW_SHARE (1. / 16)
/* The explicit solver cannot cross this ratio of time scales, so the reference solver takes over,
 * on a grid of at most this many cells. */
#define STIFF_RATIO 300
#define STIFF_CELLS 2500
/* A scheme's cycle counts as the ODE's if its extent is within this share of the size. */
#define SIMILAR_EXTENT 0.5

typedef struct {
  NclSwarm swarm;
  const NclBasinsSpec *spec;
  NclBasins *result;
  NclCatalog catalog;
  double affordable; /* steps, for all the cells together */
  NclFate *scouts;
  gboolean scouting;
  GArray *chosen; /* the cells of the present pass */
  guint cells_per_task;
  gboolean brief; /* the pass is too short to judge an orbit that has not ended by itself */
  guint8 *closed; /* whether each cell is on a closed orbit, or NULL */
  NclFate closed_orbit;
  GMutex mutex;
  GArray
      *strays; /* rows of the cell, the kind, the state and the extent, for fates not yet known */
  const NclProblem *flow;
  guint stride;
  gboolean stiff; /* the reference solver will take the cells that stay undecided */
} Job;

static void
cell_center (const Job *self, guint cell, double *state)
{
  const NclBasins *result = self->result;
  const guint row = cell / result->columns;

  memcpy (state, self->spec->base, self->swarm.points->n * sizeof *state);
  state[self->spec->axes[1]] = ncl_range_at (result->region[1], (row + 0.5) / result->rows);
  state[self->spec->axes[0]] =
      ncl_range_at (result->region[0], (cell % result->columns + 0.5) / result->columns);
}

static guint
scout_cell (const Job *self, guint index)
{
  double place[2];

  ncl_spread_point (index, 2, place);
  return (guint)(place[1] * self->result->rows) * self->result->columns
         + (guint)(place[0] * self->result->columns);
}

static void
load_cb (NclSwarm *swarm, guint index, double *state, double *values G_GNUC_UNUSED)
{
  const Job *self = (Job *)swarm;

  cell_center (
      self, self->scouting ? scout_cell (self, index) : g_array_index (self->chosen, guint, index),
      state);
}

static void
store_cb (NclSwarm *swarm, guint index, const NclFate *fate)
{
  Job *self = (Job *)swarm;
  const guint n = swarm->points->n;

  if (self->scouting) {
    self->scouts[index] = *fate;
    return;
  }

  if (self->brief && fate->at_limit)
    return;

  const int cell = ncl_catalog_find (&self->catalog, fate);
  index = g_array_index (self->chosen, guint, index);
  if (cell >= 0) {
    self->result->cells[index] = (guint8)cell;
    return;
  }

  double row[2 + 3 * NCL_MAX_VARIABLES] = { index, fate->kind };
  memcpy (row + 2, fate->state, n * sizeof *row);
  memcpy (row + 2 + n, fate->extent, n * sizeof (NclRange));
  g_mutex_lock (&self->mutex);
  g_array_append_vals (self->strays, row, 1);
  g_mutex_unlock (&self->mutex);
}

static int
recognize_cb (NclSwarm *swarm, const double *state)
{
  return ncl_catalog_recognize (&((Job *)swarm)->catalog, state);
}

static guint
count_cells (const NclBasins *self)
{
  return self->columns * self->rows;
}

static int
true_cell (const NclBasins *self, const NclBasins *truth, guint cell)
{
  const guint column = (2 * (cell % self->columns) + 1) * truth->columns / (2 * self->columns),
              row = (2 * (cell / self->columns) + 1) * truth->rows / (2 * self->rows);

  return truth->cells[row * truth->columns + column];
}

static void
run_task (guint index, gpointer data)
{
  Job *self = data;

  ncl_swarm_run (&self->swarm, index * self->cells_per_task,
                 MIN ((index + 1) * self->cells_per_task, self->chosen->len));
}

static gboolean
is_closed (const Job *self, guint cell)
{
  return self->closed != NULL && self->closed[cell];
}

static gboolean
is_family (const GArray *attractors, int cell)
{
  return cell >= NCL_CELL_ATTRACTOR
         && ncl_attractor_is_family (
             &g_array_index (attractors, NclAttractor, cell - NCL_CELL_ATTRACTOR));
}

static gboolean
is_planar_flow (const Job *self)
{
  return self->swarm.problem->map->paced && self->swarm.points->n == 2;
}

static void
find_closed_orbits (Job *self)
{
  const guint most =
      self->swarm.problem->effort == NCL_EFFORT_QUICK ? QUICK_SUSPECTS : FULL_SUSPECTS;
  double starts[2 * FULL_SUSPECTS];
  guint count = 0;

  for (guint k = 0; k < SCOUTS && count < most; k++)
    if (self->scouts[k].at_limit)
      cell_center (self, scout_cell (self, k), starts + 2 * (gsize)count++);
  self->closed = ncl_annuli_find (self->swarm.problem, self->swarm.points, self->spec, starts,
                                  count, &self->closed_orbit);
  for (guint k = 0; k < SCOUTS; k++)
    if (is_closed (self, scout_cell (self, k)))
      self->scouts[k] = (NclFate){ .kind = NCL_FATE_UNDECIDED };
}

/* In the plane only the first-return test calls an orbit closed. One that merely keeps its size is
 * a spiral too slow to follow. */
static void
enter_closed_orbits (Job *self)
{
  GArray *attractors = self->catalog.attractors;
  guint8 *cells = self->result->cells;
  const guint8 family = self->closed != NULL
                            ? ncl_catalog_enter_family (&self->catalog, &self->closed_orbit)
                            : NCL_CELL_UNDECIDED;

  for (guint k = 0; k < count_cells (self->result); k++)
    if (is_closed (self, k))
      cells[k] = family;
    else if (is_family (attractors, cells[k]))
      cells[k] = NCL_CELL_UNDECIDED;
}

/* The budget is for `steps` on average, so if the scouts mostly need fewer, a slow cell may take
 * more. */
static guint64
allow_steps (const NclFate *scouts, guint64 steps, guint64 most)
{
  for (guint64 limit = most; limit > steps; limit /= 2) {
    guint64 total = 0;

    for (guint k = 0; k < SCOUTS; k++)
      total += MIN (scouts[k].steps, limit);
    if (total <= SCOUTS * steps)
      return limit;
  }
  return steps;
}

/* Whether orbits like this scout's need more than `steps`, with no footprint to stop on. */
static gboolean
is_slow (const Job *self, const NclFate *fate, guint64 steps)
{
  const int cell = ncl_catalog_find (&self->catalog, fate);

  if (fate->kind != NCL_FATE_CYCLE && fate->kind != NCL_FATE_CHAOS)
    return fate->at_limit || fate->steps > steps;
  return is_family (self->catalog.attractors, cell);
}

/* A few orbits go first, and for longer, so that the rest can stop at the attractors they find.
 * Returns whether so many are slow that following each cell would take much of the budget. */
static gboolean
scout (Job *self)
{
  const guint64 steps = self->swarm.max_steps;
  g_autofree NclFate *scouts = self->scouts = g_new0 (NclFate, SCOUTS);

  self->scouting = TRUE;
  self->swarm.max_steps = MIN (4 * steps, MOST_STEPS);
  ncl_swarm_run (&self->swarm, 0, SCOUTS);
  if (is_planar_flow (self))
    find_closed_orbits (self);

  gboolean hopeless = self->stiff;
  guint n_slow = 0;
  for (guint k = 0; k < SCOUTS; k++) {
    ncl_catalog_enter_scout (&self->catalog, &scouts[k]);
    hopeless &= scouts[k].kind == NCL_FATE_UNDECIDED;
    n_slow += is_slow (self, &scouts[k], steps);
  }
  self->scouting = FALSE;
  self->swarm.max_steps = self->swarm.problem->effort == NCL_EFFORT_QUICK
                              ? steps
                              : allow_steps (scouts, steps, self->swarm.max_steps);
  if (hopeless)
    self->swarm.max_steps = 1;
  self->swarm.recognize = recognize_cb;
  return !hopeless && n_slow >= SCOUTS / 8
         && (double)steps * count_cells (self->result) > 2 * SLOW_SHARE * self->affordable;
}

static int
compare_first (gconstpointer a, gconstpointer b)
{
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* In the order of the cells, so that the result does not depend on the threads. */
static void
enter_strays (Job *self)
{
  const guint n = self->swarm.points->n;
  NclFate fate = { .point = -1 };

  g_array_sort (self->strays, compare_first);
  for (gsize k = 0; k < self->strays->len && !ncl_problem_is_cancelled (self->swarm.problem); k++) {
    const double *row = (const double *)(gconstpointer)self->strays->data + k * (2 + 3 * n);

    fate.kind = (NclFateKind)row[1];
    memcpy (fate.state, row + 2, n * sizeof *row);
    memcpy (fate.extent, row + 2 + n, n * sizeof (NclRange));
    self->result->cells[(guint)row[0]] = ncl_catalog_enter (&self->catalog, &fate);
  }
  g_array_set_size (self->strays, 0);
}

static void
choose (Job *self, guint cell)
{
  if (self->result->cells[cell] == NCL_CELL_UNDECIDED && !is_closed (self, cell))
    g_array_append_val (self->chosen, cell);
}

static void
choose_all (Job *self)
{
  for (guint cell = 0; cell < count_cells (self->result); cell++)
    choose (self, cell);
}

static void
follow_chosen (Job *self, guint64 steps)
{
  const guint count = self->chosen->len;

  self->swarm.max_steps = steps;
  /* Lanes idle at the end of each task, so only the few long orbits are worth dividing finely. */
  self->cells_per_task = self->swarm.thorough
                             ? CLAMP (count / 16, NCL_LANES, CELLS_PER_TASK)
                             : CLAMP (count / 4 + 1, 4 * NCL_LANES, CELLS_PER_TASK);
  ncl_parallel_for ((count + self->cells_per_task - 1) / self->cells_per_task, run_task, self);
  enter_strays (self);
  g_array_set_size (self->chosen, 0);
}

/* The steps for each chosen cell in one pass over slow orbits. */
static guint64
share_steps (const Job *self, guint64 least)
{
  const guint64 most = self->swarm.problem->map->paced ? MOST_PACED_STEPS : MOST_STEPS;

  /* A swarm rounds its steps up to a power of two. */
  return (guint64)CLAMP (SLOW_SHARE * self->affordable / (2.0 * self->chosen->len + 1),
                         (double)least, (double)MAX (most, least));
}

/* Every cell is followed briefly, which finds the quick fates however small their basins. Then the
 * nodes of a lattice are followed for long, and the other cells only where the nodes disagree. */
static void
follow_slow (Job *self)
{
  NclBasins *result = self->result;
  const NclLattice lattice = ncl_lattice_over (result->columns, result->rows);
  const guint64 steps = self->swarm.max_steps;

  choose_all (self);
  self->brief = TRUE;
  follow_chosen (self, steps / 32);
  self->brief = FALSE;
  self->swarm.thorough = TRUE;
  for (guint cell = 0; cell < count_cells (result); cell++)
    if (ncl_lattice_has (&lattice, cell))
      choose (self, cell);
  follow_chosen (self, share_steps (self, steps));
  for (guint cell = 0; cell < count_cells (result); cell++)
    if (result->cells[cell] == NCL_CELL_UNDECIDED && !ncl_lattice_has (&lattice, cell)) {
      const int shared = ncl_lattice_consensus (&lattice, result->cells, cell);

      if (shared < 0)
        choose (self, cell);
      else
        result->cells[cell] = (guint8)shared;
    }
  follow_chosen (self, share_steps (self, steps));
}

/* A start on a stable manifold ends at an unstable point by right, and then the ODE's is undecided.
 * Any other that does so has been stranded there by underflow. */
static void
excuse_manifolds (Job *self, const NclBasins *truth)
{
  const GArray *attractors = self->catalog.attractors;
  guint8 *cells = self->result->cells;

  for (guint k = 0; k < count_cells (self->result); k++) {
    const int point =
        cells[k] >= NCL_CELL_ATTRACTOR
            ? g_array_index (attractors, NclAttractor, cells[k] - NCL_CELL_ATTRACTOR).fate.point
            : -1;

    if (point >= 0 && ncl_points_get (self->swarm.points, (guint)point)->stability == NCL_UNSTABLE
        && (truth == NULL || true_cell (self->result, truth, k) == NCL_CELL_UNDECIDED))
      cells[k] = NCL_CELL_UNDECIDED;
  }
}

/* Without a neutral fixed point to go round, a scheme's orbit that keeps its size is a slow spiral,
 * unless the ODE's is closed. */
static void
doubt_families (Job *self, const NclBasins *truth)
{
  const NclPoints *points = self->swarm.points;
  guint8 *cells = self->result->cells;

  for (guint k = 0; k < points->points->len; k++)
    if (ncl_points_get (points, k)->stability == NCL_NEUTRAL)
      return;
  for (guint k = 0; k < count_cells (self->result); k++)
    if (is_family (self->catalog.attractors, cells[k])
        && !is_family (truth->attractors, true_cell (self->result, truth, k)))
      cells[k] = NCL_CELL_UNDECIDED;
}

static gboolean
is_stiff (const NclPoints *points)
{
  for (guint k = 0; k < points->points->len; k++) {
    const NclComplex *spectrum = ncl_points_get (points, k)->spectrum;
    if (ncl_points_get (points, k)->stability == NCL_STABLE
        && spectrum[0].re < STIFF_RATIO * spectrum[points->n - 1].re)
      return TRUE;
  }
  return FALSE;
}

static void
solve_stiff_rows (guint index, gpointer data)
{
  const Job *self = data;
  NclBasins *result = self->result;
  const guint stride = self->stride, row = MIN (index * stride + stride / 2, result->rows - 1);
  double start[NCL_MAX_VARIABLES];

  for (guint first = 0; first < result->columns && !ncl_problem_is_cancelled (self->flow);
       first += stride) {
    int found = -2;

    for (guint j = index * stride; j < MIN ((index + 1) * stride, result->rows); j++)
      for (guint i = first; i < MIN (first + stride, result->columns); i++) {
        guint8 *cell = &result->cells[j * result->columns + i];

        if (*cell == NCL_CELL_UNDECIDED && found == -2) {
          cell_center (self, row * result->columns + MIN (first + stride / 2, result->columns - 1),
                       start);
          g_autoptr (GArray) fates = ncl_fates_find (self->flow, self->swarm.points, start, 1, 0);
          found = ncl_catalog_find (&self->catalog, &g_array_index (fates, NclFate, 0));
        }
        *cell = *cell == NCL_CELL_UNDECIDED && found >= 0 ? (guint8)found : *cell;
      }
  }
}

static void
solve_stiff (Job *self, const NclProblem *problem)
{
  NclProblem flow = *problem;
  guint undecided = 0;

  for (guint k = 0; k < count_cells (self->result); k++)
    undecided += self->result->cells[k] == NCL_CELL_UNDECIDED;
  flow.effort = NCL_EFFORT_QUICK;
  self->flow = &flow;
  self->stride = (guint)ceil (sqrt ((undecided + 1.0) / STIFF_CELLS));
  ncl_parallel_for ((self->result->rows + self->stride - 1) / self->stride, solve_stiff_rows, self);
  self->flow = NULL;
}

/* Keeps the attractors that some cell reaches, and counts the shares. */
static void
tally (NclBasins *self, const GArray *found)
{
  const double total = count_cells (self);
  guint counts[NCL_CELL_ATTRACTOR + NCL_MAX_ATTRACTORS] = { 0 };
  guint8 renumbered[G_N_ELEMENTS (counts)] = { NCL_CELL_UNDECIDED, NCL_CELL_DIVERGED };

  for (guint k = 0; k < count_cells (self); k++)
    counts[self->cells[k]]++;
  for (guint k = 0; k < found->len; k++) {
    NclAttractor attractor = g_array_index (found, NclAttractor, k);

    attractor.share = counts[NCL_CELL_ATTRACTOR + k] / total;
    attractor.match = (int)self->attractors->len;
    renumbered[NCL_CELL_ATTRACTOR + k] = (guint8)(NCL_CELL_ATTRACTOR + self->attractors->len);
    if (attractor.share > 0)
      g_array_append_val (self->attractors, attractor);
  }
  for (guint k = 0; k < count_cells (self); k++)
    self->cells[k] = renumbered[self->cells[k]];
  self->undecided = counts[NCL_CELL_UNDECIDED] / total;
  self->diverged = counts[NCL_CELL_DIVERGED] / total;
}

static void
compare (NclBasins *self, const NclBasins *truth, const NclProblem *problem)
{
  guint wrong = 0;

  for (guint k = 0; k < self->attractors->len; k++) {
    NclAttractor *attractor = &g_array_index (self->attractors, NclAttractor, k);

    attractor->match = -1;
    /* Of several cycles, the likest. */
    for (int halvings = 5; halvings >= 0; halvings--)
      for (guint j = 0; j < truth->attractors->len && attractor->match < 0; j++)
        if (ncl_attractors_match (attractor, ncl_basins_attractor (truth, j), problem->box,
                                  ncl_problem_order (problem), ldexp (SIMILAR_EXTENT, -halvings)))
          attractor->match = (int)j;
  }
  for (guint k = 0; k < count_cells (self); k++) {
    const int own = self->cells[k], real = true_cell (self, truth, k);
    const int meant = own < NCL_CELL_ATTRACTOR
                          ? own
                          : ncl_basins_attractor (self, (guint)own - NCL_CELL_ATTRACTOR)->match;

    self->mistakes[k] =
        own != NCL_CELL_UNDECIDED && real != NCL_CELL_UNDECIDED
        && (own < NCL_CELL_ATTRACTOR ? own != real
                                     : meant < 0 || meant + NCL_CELL_ATTRACTOR != real);
    wrong += self->mistakes[k];
  }
  self->differs = (double)wrong / count_cells (self);
}

NclBasins *
ncl_basins_new (const NclProblem *problem, const NclPoints *points, const NclBasinsSpec *spec,
                const NclBasins *truth)
{
  NclBasins *self = g_new0 (NclBasins, 1);
  g_autoptr (NclMap) paced = problem->map->kind == NCL_MAP_FLOW
                                 ? ncl_map_new_paced (problem->map->model, problem->box)
                                 : NULL;
  g_autoptr (NclTraps) traps = ncl_traps_new (problem, points);
  g_autoptr (GArray) strays =
      g_array_new (FALSE, FALSE, (2 + 3 * points->n) * (guint)sizeof (double));
  g_autoptr (GArray) chosen = g_array_new (FALSE, FALSE, sizeof (guint));
  NclProblem stepped = *problem;
  Job job = { .swarm = { .problem = &stepped,
                         .points = points,
                         .traps = traps,
                         .load = load_cb,
                         .store = store_cb },
              .spec = spec,
              .result = self,
              .chosen = chosen,
              .strays = strays };

  *self = (NclBasins){ .columns = spec->grid,
                       .rows = points->n > 1 ? spec->grid : 1,
                       .region = { spec->region[0], spec->region[1] } };
  self->cells = g_new0 (guint8, count_cells (self));
  self->mistakes = g_new0 (guint8, count_cells (self));
  self->attractors = g_array_new (FALSE, FALSE, sizeof (NclAttractor));
  stepped.map = paced != NULL ? paced : problem->map;
  job.affordable = (problem->effort == NCL_EFFORT_QUICK ? QUICK_BUDGET : FULL_BUDGET)
                   / ncl_problem_cost (&stepped);
  job.swarm.max_steps = (guint64)CLAMP (job.affordable / MAX (count_cells (self), 16 * SCOUTS), 1,
                                        paced != NULL ? MOST_PACED_STEPS : MOST_STEPS);

  job.stiff = paced != NULL && problem->effort == NCL_EFFORT_FULL && is_stiff (points);
  g_mutex_init (&job.mutex);
  ncl_catalog_init (&job.catalog, &stepped, points);
  if (scout (&job)) {
    follow_slow (&job);
  } else {
    choose_all (&job);
    follow_chosen (&job, job.swarm.max_steps);
  }
  if (is_planar_flow (&job))
    enter_closed_orbits (&job);
  if (job.stiff)
    solve_stiff (&job, problem);
  excuse_manifolds (&job, truth);
  if (truth != NULL)
    doubt_families (&job, truth);
  tally (self, job.catalog.attractors);
  ncl_catalog_clear (&job.catalog);
  g_mutex_clear (&job.mutex);
  g_free (job.closed);
  if (truth != NULL)
    compare (self, truth, problem);
  return self;
}

void
ncl_basins_free (NclBasins *self)
{
  g_free (self->cells);
  g_free (self->mistakes);
  g_array_unref (self->attractors);
  g_free (self);
}
