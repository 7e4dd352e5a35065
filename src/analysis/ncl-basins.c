#include "ncl-catalog-private.h"
#include "ncl-parallel.h"

#include <math.h>
#include <string.h>

/* Operations that all the cells together may take if none of them settles. */
#define QUICK_BUDGET 4e8
#define FULL_BUDGET 4e10
#define MOST_STEPS (1 << 18)
#define MOST_PACED_STEPS (1 << 14)
#define CELLS_PER_TASK 2048
#define SCOUTS 64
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
  gboolean scouting;
  NclFate *scouts;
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

static void
load_cb (NclSwarm *swarm, guint index, double *state, double *values G_GNUC_UNUSED)
{
  const Job *self = (Job *)swarm;
  double place[2];

  if (self->scouting) {
    ncl_spread_point (index, 2, place);
    index = (guint)(place[1] * self->result->rows) * self->result->columns
            + (guint)(place[0] * self->result->columns);
  }
  cell_center (self, index, state);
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

  const int cell = ncl_catalog_find (&self->catalog, fate);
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

static void
run_task (guint index, gpointer data)
{
  Job *self = data;

  ncl_swarm_run (&self->swarm, index * CELLS_PER_TASK,
                 MIN ((index + 1) * CELLS_PER_TASK, count_cells (self->result)));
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

/* A few orbits go first, and for longer, so that the rest can stop at the attractors they find. */
static void
scout (Job *self)
{
  const guint64 steps = self->swarm.max_steps;
  g_autofree NclFate *scouts = self->scouts = g_new0 (NclFate, SCOUTS);

  self->scouting = TRUE;
  self->swarm.max_steps = MIN (4 * steps, MOST_STEPS);
  ncl_swarm_run (&self->swarm, 0, SCOUTS);
  gboolean hopeless = self->stiff;
  for (guint k = 0; k < SCOUTS; k++) {
    ncl_catalog_enter_scout (&self->catalog, &scouts[k]);
    hopeless &= scouts[k].kind == NCL_FATE_UNDECIDED;
  }
  self->scouting = FALSE;
  self->swarm.max_steps = self->swarm.problem->effort == NCL_EFFORT_QUICK
                              ? steps
                              : allow_steps (scouts, steps, self->swarm.max_steps);
  if (hopeless)
    self->swarm.max_steps = 1;
  self->swarm.recognize = recognize_cb;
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
    const guint column = (2 * (k % self->columns) + 1) * truth->columns / (2 * self->columns),
                row = (2 * (k / self->columns) + 1) * truth->rows / (2 * self->rows);
    const int own = self->cells[k], real = truth->cells[row * truth->columns + column];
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
  NclProblem stepped = *problem;
  Job job = { .swarm = { .problem = &stepped,
                         .points = points,
                         .traps = traps,
                         .load = load_cb,
                         .store = store_cb },
              .spec = spec,
              .result = self,
              .strays = strays };

  *self = (NclBasins){ .columns = spec->grid,
                       .rows = points->n > 1 ? spec->grid : 1,
                       .region = { spec->region[0], spec->region[1] } };
  self->cells = g_new0 (guint8, count_cells (self));
  self->mistakes = g_new0 (guint8, count_cells (self));
  self->attractors = g_array_new (FALSE, FALSE, sizeof (NclAttractor));
  stepped.map = paced != NULL ? paced : problem->map;
  job.swarm.max_steps = (guint64)CLAMP (
      (problem->effort == NCL_EFFORT_QUICK ? QUICK_BUDGET : FULL_BUDGET)
          / ((double)ncl_map_cost (stepped.map) * MAX (count_cells (self), 16 * SCOUTS)),
      1, paced != NULL ? MOST_PACED_STEPS : MOST_STEPS);

  job.stiff = paced != NULL && problem->effort == NCL_EFFORT_FULL && is_stiff (points);
  g_mutex_init (&job.mutex);
  ncl_catalog_init (&job.catalog, &stepped, points);
  scout (&job);
  ncl_parallel_for ((count_cells (self) + CELLS_PER_TASK - 1) / CELLS_PER_TASK, run_task, &job);
  enter_strays (&job);
  if (job.stiff)
    solve_stiff (&job, problem);
  tally (self, job.catalog.attractors);
  ncl_catalog_clear (&job.catalog);
  g_mutex_clear (&job.mutex);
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
