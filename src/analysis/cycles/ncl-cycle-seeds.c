#include "ncl-cycle-seeds.h"

#include "ncl-parallel.h"
#include "ncl-sampling.h"
#include "ncl-section.h"

#include <string.h>

#define MOST_TURNS 8
/* An orbit has come back if it is within this share of its size; and it has a size if that is more
 * than so many boxes. It is drawn in if its turns have brought it this many times nearer. */
#define COMES_BACK 0.005
#define LEAST_SIZE 1e-4
#define DRAWN_IN 10
/* Beside a saddle all states are near each other, so a single turn must also take as long as the
 * last, to within this share. */
#define SAME_TIME 0.01
/* An orbit on its way may never pass a section again, so a turn is given up after some steps. They
 * are doubled each time, and an orbit has so many turns in all. */
#define FIRST_TURN_STEPS 100
#define MOST_TURN_STEPS 4000
#define ALL_TURNS 48
/* In boxes: how far outside a turn may go, and how far beside a steady state an orbit starts. */
#define TURN_MARGIN 4
#define BESIDE 0.02
/* An angle that has gone round this often is taken to go on. */
#define ROTATIONS 3
/* The steps in which a map's orbit is left to settle, and the most operations that they may take.
 */
#define SETTLING_STEPS 400
#define SETTLING_WORK 4e5

static const NclAllowance FLOW_SLICES = { 4, 10 }, MAP_SLICES = { 12, 48 };

typedef struct {
  const NclLoopSolver *solver;
  const NclCycleSpec *spec;
  const NclCycleBranches *known;
  guint count;
  GArray **found;
  NclPoints **equilibria; /* of an ODE, for each slice */
  double *values;         /* by slice and slot */
} Search;

/* An orbit's latest returns, the last one first. Each holds what the orbit has done since. */
typedef struct {
  const Search *search;
  const NclProblem *problem;
  double value;
  GArray *found;
  NclCycleSeed returns[MOST_TURNS];
  guint count;
  double last_time, largest_miss; /* of single turns */
} Watch;

static void
add_return (Watch *self, const double *state)
{
  NclCycleSeed *seed = self->returns;

  self->count = MIN (self->count + 1, MOST_TURNS);
  memmove (seed + 1, seed, (self->count - 1) * sizeof *seed);
  *seed = (NclCycleSeed){ .value = self->value };
  for (guint i = 0; i < ncl_problem_order (self->problem); i++) {
    seed->state[i] = state[i];
    seed->extent[i] = (NclRange){ state[i], state[i] };
  }
}

/* In the orbit's sizes. */
static double
measure_miss (const NclProblem *problem, const NclCycleSeed *seed, const double *state)
{
  const guint n = ncl_problem_order (problem);
  const double size = ncl_extent_size (problem->box, n, seed->extent);

  return size > LEAST_SIZE ? ncl_box_distance (problem->box, n, seed->state, state) / size : NAN;
}

/* Takes a turn that ended at `state`, and returns whether the orbit is to be watched further. */
static gboolean
take_turn (Watch *self, const double *state, double time, const NclRange *extent)
{
  const guint n = ncl_problem_order (self->problem);
  const gboolean keeps_time = fabs (time - self->last_time) < SAME_TIME * fabs (time);
  NclCycleSeed *closed = NULL;

  for (NclCycleSeed *seed = self->returns + self->count; seed-- > self->returns;) {
    seed->turns++;
    seed->period += time;
    ncl_box_join (seed->extent, n, extent);
    closed = measure_miss (self->problem, seed, state) < COMES_BACK ? seed : closed;
  }

  const double miss = measure_miss (self->problem, self->returns, state);
  if (isnan (miss)
      || ncl_cycle_branches_have (self->search->known, self->value, fabs (time),
                                  self->returns->extent))
    return FALSE;
  if (closed != NULL && (closed->turns > 1 || keeps_time)) {
    closed->is_sure = closed->turns == 1 && fmax (DRAWN_IN * miss, COMES_BACK) < self->largest_miss;
    memcpy (closed->state, state, n * sizeof *state);
    g_array_append_val (self->found, *closed);
    return FALSE;
  }
  self->last_time = time;
  self->largest_miss = fmax (self->largest_miss, miss);
  add_return (self, state);
  return TRUE;
}

static void
watch_map (Watch *self, NclStepper *stepper, const double *start)
{
  const double *state = ncl_stepper_states (stepper);
  NclRange extent[NCL_MAX_VARIABLES] = { { 0, 0 } };

  ncl_stepper_load (stepper, 0, start);
  ncl_stepper_advance (
      stepper, 1, (guint64)fmin (SETTLING_STEPS, SETTLING_WORK / ncl_problem_cost (self->problem)));
  self->count = 0;
  add_return (self, state);
  for (guint k = 0; k < MOST_TURNS; k++) {
    ncl_stepper_advance (stepper, 1, 1);
    ncl_box_start (extent, ncl_problem_order (self->problem), state);
    if (!ncl_stepper_is_sound (stepper, 0) || !take_turn (self, state, 1, extent))
      return;
  }
}

/* Whether an orbit has gone round a variable in which the rates have the period 2π. */
static gboolean
rotates (const NclProblem *problem, NclFlow *flow, const double *start)
{
  const guint n = ncl_problem_order (problem);
  double state[NCL_MAX_VARIABLES], rates[2][NCL_MAX_VARIABLES], end[NCL_MAX_VARIABLES];

  memcpy (end, ncl_flow_state (flow), n * sizeof *end);
  for (guint i = 0; i < n; i++) {
    gboolean repeats = fabs (end[i] - start[i]) > ROTATIONS * 2 * G_PI;

    memcpy (state, end, n * sizeof *state);
    for (guint k = 0; k < 2 && repeats; k++) {
      state[i] = 1 + k * 2 * G_PI;
      ncl_flow_start (flow, state, problem->map->model->t0, 1);
      ncl_flow_velocity (flow, rates[k]);
    }
    for (guint j = 0; j < n && repeats; j++)
      repeats = fabs (rates[1][j] - rates[0][j]) <= NCL_SAME_ROOT * fabs (rates[0][j]);
    for (guint j = 0; j < n && repeats; j++)
      if (ncl_graph_uses (problem->map->graph, problem->map->model->rates[j], i, 1))
        return TRUE;
  }
  return FALSE;
}

static void
watch_flow (Watch *self, NclSection *section, const double *start, int direction)
{
  const gsize size = ncl_problem_order (self->problem) * sizeof *start;
  double state[NCL_MAX_VARIABLES], first[NCL_MAX_VARIABLES] = { 0 };

  memcpy (first, start, size);
  memcpy (state, start, size);
  self->count = 0;
  section->path.duration = direction * NCL_FOREVER;
  section->path.max_steps = FIRST_TURN_STEPS;
  for (guint k = 0; k < ALL_TURNS && section->path.max_steps < MOST_TURN_STEPS; k++) {
    if (self->count == 0) {
      ncl_section_lay_across (section, state);
      add_return (self, state);
      self->last_time = self->largest_miss = 0;
    }

    const double time = ncl_section_return (section, state);
    if (isnan (time) && section->path.status == NCL_RUN_STALLED) {
      memcpy (state, ncl_flow_state (section->path.flow), size);
      section->path.max_steps *= 2;
      self->count = 0;
    } else if (isnan (time)) {
      break;
    } else if (!take_turn (self, state, direction * time, section->extent)) {
      return;
    }
  }
  if (direction > 0 && ncl_traps_find (section->traps, ncl_flow_state (section->path.flow), 1) < 0
      && rotates (self->problem, section->path.flow, first))
    g_array_append_vals (self->found, &(NclCycleSeed){ .rotates = TRUE }, 1);
}

/* Those that the branches have at the family's present value. */
static NclPoints *
read_equilibria (NclFamily *family, const NclCurves *curves, double value)
{
  const guint n = family->own.n;
  NclPoints *points = ncl_points_new (n, FALSE);

  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *a = ncl_curves_get (curves, c, &count);

    for (guint k = 1; k < count; k++, a += curves->width) {
      if ((a[n + NCL_BRANCH_VALUE] < value) == (a[curves->width + n + NCL_BRANCH_VALUE] < value))
        continue;

      NclPoint point = { .equilibrium = (int)points->points->len };
      memcpy (point.state, a, n * sizeof *a);
      if (!ncl_swept_polish (&family->own, point.state))
        continue;
      ncl_family_classify (family, &point);
      g_array_append_val (points->points, point);
    }
  }
  return points;
}

static void
search_flow (Watch *self, const NclPoints *points, const double *starts, guint n_starts)
{
  const NclProblem *problem = self->problem;

  g_autoptr (NclFlow) flow = ncl_flow_new (problem->map->model, problem->values, NCL_ACCURACY_PLOT);
  g_autoptr (NclTraps) traps = ncl_traps_new (problem, points);
  NclSection section = { .shape = NCL_SECTION_PLANE,
                         .path = { .problem = problem, .flow = flow, .margin = TURN_MARGIN },
                         .traps = traps };

  for (gsize k = 0; k < n_starts; k++)
    watch_flow (self, &section, starts + k * points->n, 1);
  for (guint k = 0; points->n == 2 && k < points->points->len; k++) {
    const NclPoint *point = ncl_points_get (points, k);
    const double start[] = { point->state[0] + BESIDE * ncl_range_width (problem->box[0]),
                             point->state[1] };

    if (point->type != NCL_POINT_SADDLE)
      watch_flow (self, &section, start, point->stability == NCL_STABLE ? -1 : 1);
  }
}

static void
search_slice (guint index, gpointer data)
{
  const Search *self = data;
  const NclLoopSolver *solver = self->solver;
  const gsize n = ncl_problem_order (solver->problem);

  g_autofree Watch *watch = g_new0 (Watch, 1);
  NclProblem problem = *solver->problem;
  double starts[2 * NCL_MAX_VARIABLES];

  watch->search = self;
  watch->problem = &problem;
  watch->value = ncl_spacing_sample (solver->equations->span, index, self->count);
  watch->found = self->found[index] = g_array_new (FALSE, FALSE, sizeof (NclCycleSeed));
  if (ncl_problem_is_cancelled (&problem))
    return;
  problem.values = self->values + (gsize)index * ncl_slot_count (problem.map->model);
  memcpy (starts, self->spec->start, n * sizeof *starts);
  ncl_box_point (problem.box, (guint)n, index, starts + n);
  ncl_problem_level (&problem, starts, starts + n);
  if (solver->family->continuous) {
    /* The plane has further starts of its own, so there these two take turns. */
    search_flow (watch, self->equilibria[index], starts + (n == 2 ? index % 2 * n : 0),
                 n == 2 ? 1 : 2);
    return;
  }

  g_autoptr (NclStepper) stepper = ncl_stepper_new (problem.map, problem.values, NULL, 0, FALSE);
  for (gsize k = 0; k < 2; k++)
    watch_map (watch, stepper, starts + k * n);
}

static int
compare_turns (gconstpointer left, gconstpointer right)
{
  return (int)((const NclCycleSeed *)left)->turns - (int)((const NclCycleSeed *)right)->turns;
}

GArray *
ncl_cycle_seeds_find (const NclLoopSolver *solver, const NclCycleSpec *spec,
                      const NclCycleBranches *known)
{
  const guint count =
      ncl_afford_count (solver->problem, solver->family->continuous ? FLOW_SLICES : MAP_SLICES);
  g_autofree GArray **found = g_new0 (GArray *, count);
  const gsize slots = ncl_slot_count (solver->problem->map->model);
  g_autofree NclPoints **equilibria = g_new0 (NclPoints *, count);
  g_autofree double *values = g_new (double, count *slots);
  GArray *seeds = g_array_new (FALSE, FALSE, sizeof (NclCycleSeed));
  Search self = { solver, spec, known, count, found, equilibria, values };

  for (guint k = 0; k < count; k++) {
    const double value = ncl_spacing_sample (solver->equations->span, k, count);

    ncl_family_move (solver->family, &value);
    memcpy (values + k * slots, solver->family->values, slots * sizeof *values);
    if (solver->family->continuous)
      equilibria[k] = read_equilibria (solver->family, spec->steady->curves, value);
  }
  ncl_parallel_for (self.count, search_slice, &self);
  for (guint k = 0; k < self.count; k++) {
    g_array_append_vals (seeds, found[k]->data, found[k]->len);
    g_array_unref (found[k]);
    g_clear_pointer (&equilibria[k], ncl_points_free);
  }
  g_array_sort (seeds, compare_turns);
  return seeds;
}
