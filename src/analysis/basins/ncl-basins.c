/* Follows the cells of a grid to their fates, in lanes. */
#include "ncl-basins-private.h"
#include "ncl-closed-orbit-cells.h"
#include "ncl-ensemble.h"
#include "ncl-interiors.h"
#include "ncl-parallel.h"
#include "ncl-sampling.h"
#include "ncl-sorting.h"

#include <string.h>

#define MOST_STEPS (1 << 18)
#define MOST_ADAPTIVE_STEPS (1 << 14)
#define CELLS_PER_TASK 2048
/* From this many cells on a side, a lattice of them is fine enough to show the inside of a basin.
 */
#define FINE_GRID 100
/* Cells that are followed before the rest. */
#define SCOUTS 64
/* Each goes on for this many times a cell's steps. The budget is shared as among at least the
 * second number of cells for each scout, so that on a small grid they do not overspend it. */
#define SCOUT_LENGTH 4
#define CELLS_PER_SCOUT 16
/* A grid is slow if one scout in so many is. Its brief pass takes one step in the second number. */
#define SLOW_SCOUTS 8
#define BRIEF_PASS 32
/* A coarse grid that is this small would be half scouts. */
#define MOST_UNSCOUTED_CELLS 16
/* The share of the budget for each pass over a grid of slow orbits. */
#define SLOW_SHARE (1. / 16)

/* Operations that all the cells together may take if none of them settles, and the scouts that take
 * the first-return test. */
static const NclAllowance OPERATIONS = { 2e8, 4e10 }, SUSPECTS = { 3, 16 };
#define SAVING 50
#define SCOUTS_SAVING 8

typedef struct {
  NclEnsemble ensemble;
  const NclSlice *slice;
  NclBasins *result;
  const NclBasins *truth;
  NclAttractorSet attractors;
  double affordable; /* steps, for all the cells together */
  NclFate *scouts;
  guint n_scouts;
  gboolean scouting;
  GArray *chosen; /* the cells of the present pass */
  guint cells_per_task;
  gboolean brief; /* the pass is too short to judge an orbit that has not ended by itself */
  guint8 *closed; /* whether each cell is on a closed orbit, or NULL */
  NclFate closed_orbit;
  GMutex mutex;
  GArray *strays; /* rows of the cell, the kind, the reason, the state and the extent, for fates not
                     yet known */
  gboolean stiff; /* the reference solver will take the cells that stay undecided */
  gboolean trusts_families;
  const guint8 *interiors;
} Job;

static guint
scout_cell (const Job *self, guint index)
{
  double place[2];

  ncl_spread_point (index, 2, place);
  return (guint)(place[1] * self->result->rows) * self->result->columns
         + (guint)(place[0] * self->result->columns);
}

static gboolean
is_planar_flow (const Job *self)
{
  return self->ensemble.problem->map->adaptive && self->ensemble.points->n == 2;
}

/* Whether the ODE's own fate in a cell bears out a label that needs its support. */
static gboolean
is_credible (const Job *self, guint cell, int label)
{
  const NclBasins *truth = self->truth;

  if (label < NCL_CELL_ATTRACTOR)
    return TRUE;
  if (ncl_cell_is_family (self->attractors.list, label))
    return self->trusts_families
           || (truth != NULL
               && ncl_cell_is_family (truth->attractors,
                                      ncl_basins_true_cell (self->result, truth, cell)));

  /* A start on a stable manifold ends at an unstable point by right, and then the ODE's cell is
   * undecided. Any other that does so has been stranded there by underflow. */
  const int point =
      g_array_index (self->attractors.list, NclAttractor, label - NCL_CELL_ATTRACTOR).fate.point;
  return point < 0
         || ncl_points_get (self->ensemble.points, (guint)point)->stability != NCL_UNSTABLE
         || (truth != NULL
             && ncl_basins_true_cell (self->result, truth, cell) != NCL_CELL_UNDECIDED);
}

static void
set_cell (const Job *self, guint cell, int label)
{
  self->result->cells[cell] = is_credible (self, cell, label) ? (guint8)label : NCL_CELL_UNDECIDED;
}

static const double *
load_cb (NclEnsemble *ensemble, guint index, double *state)
{
  const Job *self = (Job *)ensemble;

  ncl_slice_start (self->slice, self->ensemble.points->n,
                   self->scouting ? scout_cell (self, index)
                                  : g_array_index (self->chosen, guint, index),
                   state);
  return NULL;
}

static void
store_cb (NclEnsemble *ensemble, guint index, const NclFate *fate)
{
  Job *self = (Job *)ensemble;
  const guint n = ensemble->points->n;

  if (self->scouting) {
    self->scouts[index] = *fate;
    return;
  }

  if ((self->brief && ncl_fate_used_all_steps (fate))
      || (ensemble->glances && fate->reason != NCL_REASON_FORESEEN))
    return;

  const int cell = fate->reason == NCL_REASON_FORESEEN
                       ? fate->point
                       : ncl_attractor_set_find (&self->attractors, fate);
  index = g_array_index (self->chosen, guint, index);
  if (cell >= 0) {
    set_cell (self, index, cell);
    return;
  }

  double row[3 + 3 * NCL_MAX_VARIABLES] = { index, fate->kind, fate->reason };
  memcpy (row + 3, fate->state, n * sizeof *row);
  memcpy (row + 3 + n, fate->extent, n * sizeof (NclRange));
  g_mutex_lock (&self->mutex);
  g_array_append_vals (self->strays, row, 1);
  g_mutex_unlock (&self->mutex);
}

static int
recognize_cb (NclEnsemble *ensemble, const double *state)
{
  return ncl_attractor_set_recognize (&((Job *)ensemble)->attractors, state);
}

static void
run_task (guint index, gpointer data)
{
  Job *self = data;

  ncl_ensemble_run (&self->ensemble, index * self->cells_per_task,
                    MIN ((index + 1) * self->cells_per_task, self->chosen->len));
}

static gboolean
is_closed (const Job *self, guint cell)
{
  return self->closed != NULL && self->closed[cell];
}

static void
find_closed_orbits (Job *self)
{
  /* Without a center, closed orbits are too rare for a coarse picture to look for. */
  const guint most = ncl_problem_is_coarse (self->ensemble.problem)
                         ? 0
                         : ncl_afford_count (self->ensemble.problem, SUSPECTS);
  double starts[2 * SCOUTS];
  guint count = 0;

  for (guint k = 0; k < self->n_scouts && count < most; k++)
    if (ncl_fate_used_all_steps (&self->scouts[k]))
      ncl_slice_start (self->slice, self->ensemble.points->n, scout_cell (self, k),
                       starts + 2 * (gsize)count++);
  self->closed = ncl_closed_orbit_cells_find (self->ensemble.problem, self->ensemble.points,
                                              self->slice, starts, count, &self->closed_orbit);
  for (guint k = 0; k < self->n_scouts; k++)
    if (is_closed (self, scout_cell (self, k)))
      self->scouts[k] = (NclFate){ .kind = NCL_FATE_UNDECIDED };
}

static void
enter_closed_orbits (Job *self)
{
  const guint8 family = ncl_attractor_set_enter_family (&self->attractors, &self->closed_orbit);

  for (guint k = 0; k < ncl_basins_count_cells (self->result); k++)
    if (self->closed[k])
      self->result->cells[k] = family;
}

/* The budget is for `steps` on average, so if the scouts mostly need fewer, a slow cell may take
 * more. */
static guint64
allow_steps (const Job *self, guint64 steps, guint64 most)
{
  for (guint64 limit = most; limit > steps; limit /= 2) {
    guint64 total = 0;

    for (guint k = 0; k < self->n_scouts; k++)
      total += MIN (self->scouts[k].steps, limit);
    if (total <= self->n_scouts * steps)
      return limit;
  }
  return steps;
}

/* Whether orbits like this scout's need more than `steps`, with no footprint to stop on. */
static gboolean
is_slow (const Job *self, const NclFate *fate, guint64 steps)
{
  const int cell = ncl_attractor_set_find (&self->attractors, fate);

  if (!ncl_fate_keeps_moving (fate))
    return ncl_fate_used_all_steps (fate) || fate->steps > steps;
  return ncl_cell_is_family (self->attractors.list, cell);
}

/* A few orbits go first, and for longer, so that the rest can stop at the attractors they find.
 * Returns whether so many are slow that following each cell would take much of the budget. */
static gboolean
scout (Job *self)
{
  const guint64 steps = self->ensemble.max_steps;
  g_autofree NclFate *scouts = self->scouts = g_new0 (NclFate, self->n_scouts);

  self->scouting = TRUE;
  self->ensemble.max_steps = MIN (SCOUT_LENGTH * steps, MOST_STEPS);
  ncl_ensemble_run (&self->ensemble, 0, self->n_scouts);
  if (is_planar_flow (self))
    find_closed_orbits (self);

  gboolean hopeless = self->stiff;
  guint n_slow = 0;
  for (guint k = 0; k < self->n_scouts; k++) {
    ncl_attractor_set_enter_scout (&self->attractors, &scouts[k]);
    hopeless &= scouts[k].kind == NCL_FATE_UNDECIDED;
    n_slow += is_slow (self, &scouts[k], steps);
  }
  self->scouting = FALSE;
  self->ensemble.max_steps = ncl_problem_is_draft (self->ensemble.problem)
                                 ? steps
                                 : allow_steps (self, steps, self->ensemble.max_steps);
  if (hopeless)
    self->ensemble.max_steps = 1;
  self->ensemble.recognize = recognize_cb;
  return !hopeless && n_slow >= self->n_scouts / SLOW_SCOUTS
         && (double)steps * ncl_basins_count_cells (self->result)
                > 2 * SLOW_SHARE * self->affordable;
}

/* In the order of the cells, so that the result does not depend on the threads. */
static void
enter_strays (Job *self)
{
  const guint n = self->ensemble.points->n;
  NclFate fate = { .point = -1 };

  g_array_sort (self->strays, ncl_compare_doubles);
  for (gsize k = 0; k < self->strays->len && !ncl_problem_is_cancelled (self->ensemble.problem);
       k++) {
    const double *row = (const double *)(gconstpointer)self->strays->data + k * (3 + 3 * n);

    fate.kind = (NclFateKind)row[1];
    fate.reason = (NclFateReason)row[2];
    memcpy (fate.state, row + 3, n * sizeof *row);
    memcpy (fate.extent, row + 3 + n, n * sizeof (NclRange));
    set_cell (self, (guint)row[0], ncl_attractor_set_enter (&self->attractors, &fate));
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
  for (guint cell = 0; cell < ncl_basins_count_cells (self->result); cell++)
    choose (self, cell);
}

static void
choose_nodes (Job *self, const NclLattice *lattice)
{
  for (guint cell = 0; cell < ncl_basins_count_cells (self->result); cell++)
    if (ncl_lattice_has (lattice, cell))
      choose (self, cell);
}

static void
follow_chosen (Job *self, guint64 steps)
{
  const guint count = self->chosen->len;

  self->ensemble.max_steps = steps;
  /* Lanes idle at the end of each task, so only the few long orbits are worth dividing finely. */
  self->cells_per_task = self->ensemble.watch == NCL_WATCH_EXTENTS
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
  const guint64 most = self->ensemble.problem->map->adaptive ? MOST_ADAPTIVE_STEPS : MOST_STEPS;

  /* An ensemble rounds its steps up to a power of two. */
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
  const guint64 steps = self->ensemble.max_steps;

  choose_all (self);
  self->brief = TRUE;
  follow_chosen (self, steps / BRIEF_PASS);
  self->brief = FALSE;
  self->ensemble.watch = NCL_WATCH_EXTENTS;
  choose_nodes (self, &lattice);
  follow_chosen (self, share_steps (self, steps));
  for (guint cell = 0; cell < ncl_basins_count_cells (result); cell++)
    if (result->cells[cell] == NCL_CELL_UNDECIDED && !ncl_lattice_has (&lattice, cell)) {
      const int shared = ncl_lattice_consensus (&lattice, result->cells, cell);

      if (shared < 0)
        choose (self, cell);
      else
        set_cell (self, cell, shared);
    }
  follow_chosen (self, share_steps (self, steps));
}

/* With more than two variables an orbit leaves the slice, so only its start can be placed. */
static int
foresee_cb (NclEnsemble *ensemble, guint index, const double *state)
{
  const Job *self = (Job *)ensemble;

  if (ensemble->points->n <= 2)
    return ncl_interiors_at (self->interiors, self->slice, ensemble->points->n, state);

  const guint8 label = self->interiors[g_array_index (self->chosen, guint, index)];
  return label != NCL_CELL_UNDECIDED ? label : -1;
}

/* The ODE's steps are long, so a few of them show an orbit to be inside a basin. */
static void
glance_at_interiors (Job *self, const NclLattice *lattice)
{
  for (guint cell = 0; cell < ncl_basins_count_cells (self->result); cell++)
    if (!ncl_lattice_has (lattice, cell) && self->interiors[cell] != NCL_CELL_UNDECIDED)
      choose (self, cell);
  self->ensemble.glances = TRUE;
  follow_chosen (self, 1);
  self->ensemble.glances = FALSE;
}

/* The nodes of a lattice are followed to their ends, and the other cells until they are well inside
 * a basin that those have shown. */
static void
follow_inward (Job *self)
{
  NclBasins *result = self->result;
  const NclLattice lattice = ncl_lattice_finest (result->columns, result->rows);
  const guint64 steps = self->ensemble.max_steps;

  choose_nodes (self, &lattice);
  follow_chosen (self, steps);

  g_autofree guint8 *interiors =
      ncl_interiors_find (self->slice, &lattice, result->cells, &self->attractors);
  self->interiors = interiors;
  self->ensemble.foresee = foresee_cb;
  if (self->ensemble.problem->map->adaptive)
    glance_at_interiors (self, &lattice);
  for (guint cell = 0; cell < ncl_basins_count_cells (result); cell++)
    if (!ncl_lattice_has (&lattice, cell))
      choose (self, cell);
  follow_chosen (self, steps);
  self->interiors = NULL;
}

/* Whether an orbit that keeps its size and attracts no neighbor counts as closed, rather than as a
 * slow spiral. For an ODE in the plane the first-return test says so instead, and a scheme needs a
 * neutral fixed point to go round. */
static gboolean
trusts_families (const Job *self)
{
  return self->truth == NULL ? !is_planar_flow (self)
                             : ncl_points_have (self->ensemble.points, NCL_NEUTRAL);
}

NclBasins *
ncl_basins_new (const NclProblem *problem, const NclPoints *points, const NclSlice *slice,
                const NclBasins *truth)
{
  NclBasins *self = ncl_basins_begin (slice, points->n);
  const gboolean can_solve = problem->map->kind == NCL_MAP_FLOW && !ncl_problem_is_draft (problem);
  g_autoptr (NclMap) map = ncl_problem_lane_map (problem);
  g_autoptr (NclTraps) traps = ncl_traps_new (problem, points);
  g_autoptr (GArray) strays =
      g_array_new (FALSE, FALSE, (3 + 3 * points->n) * (guint)sizeof (double));
  g_autoptr (GArray) chosen = g_array_new (FALSE, FALSE, sizeof (guint));
  NclProblem stepped = *problem;
  Job job = { .ensemble = { .problem = &stepped,
                            .points = points,
                            .traps = traps,
                            .load = load_cb,
                            .store = store_cb },
              .slice = slice,
              .result = self,
              .truth = truth,
              .chosen = chosen,
              .strays = strays };

  stepped.map = map;
  job.n_scouts = (guint)ceil (SCOUTS * ncl_spare (problem, SCOUTS_SAVING));
  job.affordable =
      ncl_afford (problem, OPERATIONS) * ncl_spare (problem, SAVING) / ncl_problem_cost (&stepped);
  job.ensemble.max_steps = (guint64)CLAMP (
      job.affordable / MAX (ncl_basins_count_cells (self), CELLS_PER_SCOUT * job.n_scouts), 1,
      map->adaptive ? MOST_ADAPTIVE_STEPS : MOST_STEPS);

  job.stiff = can_solve && ncl_points_are_stiff (points);
  job.trusts_families = trusts_families (&job);
  g_mutex_init (&job.mutex);
  ncl_attractor_set_init (&job.attractors, &stepped, points);
  if (can_solve && ncl_points_have_two_sided_kink (points, map->model))
    ncl_basins_solve (self, slice, problem, &job.attractors, TRUE);
  const gboolean is_tiny =
      ncl_problem_is_coarse (problem) && ncl_basins_count_cells (self) <= MOST_UNSCOUTED_CELLS;
  if (!is_tiny && scout (&job)) {
    follow_slow (&job);
  } else if (slice->grid >= FINE_GRID && !ncl_model_has_events (map->model)) {
    follow_inward (&job);
  } else {
    choose_all (&job);
    follow_chosen (&job, job.ensemble.max_steps);
  }
  if (job.closed != NULL)
    enter_closed_orbits (&job);
  if (job.stiff)
    ncl_basins_solve (self, slice, problem, &job.attractors, FALSE);
  ncl_basins_tally (self, job.attractors.list);
  ncl_attractor_set_clear (&job.attractors);
  g_mutex_clear (&job.mutex);
  g_free (job.closed);
  if (truth != NULL)
    ncl_basins_compare (self, truth, problem);
  return self;
}
