#include "ncl-cycle-seeds.h"

#include "ncl-cycles.h"
#include "ncl-equilibria.h"
#include "ncl-parallel.h"
#include "ncl-sampling.h"
#include "ncl-section.h"
#include "ncl-starts.h"

#include <string.h>

#define FLOW_SLICES 16
#define MAP_SLICES 48
/* Each slice's search may do the work of this many drafts. */
#define SLICE_BUDGET 2.0
/* An orbit has come back if it is within this share of its size; and it has a size if that is more
 * than so many boxes. */
#define COMES_BACK 0.005
#define LEAST_SIZE 1e-4
#define TURN_STEPS 2000
/* In boxes: how far outside a turn may go. */
#define TURN_MARGIN 20
/* The steps in which a map's orbit is left to settle, and the most operations that they may take.
 */
#define SETTLING_STEPS 400
#define SETTLING_WORK 4e5

typedef struct {
  const NclLoopSolver *solver;
  const NclCycleSpec *spec;
  guint count;
  GArray **found;
} Search;

static void
begin_extent (NclCycleSeed *seed, guint n, const double *state)
{
  memcpy (seed->state, state, n * sizeof *state);
  for (guint i = 0; i < n; i++)
    seed->extent[i] = (NclRange){ state[i], state[i] };
}

static gboolean
has_come_back (const NclProblem *problem, const NclCycleSeed *seed, const double *state)
{
  const guint n = ncl_problem_order (problem);
  double size = 0;

  for (guint i = 0; i < n; i++)
    size = fmax (size, ncl_range_width (seed->extent[i]) / ncl_range_width (problem->box[i]));
  return size > LEAST_SIZE
         && ncl_box_distance (problem->box, n, seed->state, state) < COMES_BACK * size;
}

static void
search_map (const NclProblem *problem, const NclCycleSpec *spec, double value, GArray *found)
{
  const guint n = ncl_problem_order (problem);
  g_autoptr (NclStepper) stepper = ncl_stepper_new (problem->map, problem->values, NULL, 0, FALSE);
  const double *state = ncl_stepper_states (stepper);

  for (gsize k = 0; k < spec->n_starts; k++) {
    NclCycleSeed seed = { .value = value };

    ncl_stepper_load (stepper, 0, spec->starts + k * n);
    ncl_stepper_advance (
        stepper, 1, (guint64)fmin (SETTLING_STEPS, SETTLING_WORK / ncl_problem_cost (problem)));
    begin_extent (&seed, n, state);
    for (seed.turns = 1; seed.turns <= NCL_MOST_TURNS && ncl_stepper_is_sound (stepper, 0);
         seed.turns++) {
      ncl_stepper_advance (stepper, 1, 1);
      ncl_box_include (seed.extent, n, state);
      seed.period = seed.turns;
      if (has_come_back (problem, &seed, state)) {
        g_array_append_val (found, seed);
        break;
      }
    }
  }
}

static void
search_plane (const NclProblem *problem, const NclPoints *equilibria, double value, GArray *found)
{
  g_autoptr (GArray) cycles = ncl_cycles_find (problem, equilibria, NULL);

  for (guint k = 0; k < cycles->len; k++) {
    const NclCycle *cycle = &g_array_index (cycles, NclCycle, k);
    NclCycleSeed seed = { value, cycle->stable ? cycle->period : -cycle->period, .is_sure = TRUE,
                          .turns = 1 };

    begin_extent (&seed, 2, ncl_orbit_point (cycle->orbit, 0));
    for (guint j = 0; j < cycle->orbit->length; j++)
      ncl_box_include (seed.extent, 2, ncl_orbit_point (cycle->orbit, j));
    g_array_append_val (found, seed);
  }
}

static void
follow_fate (NclSection *section, const NclFate *fate, double value, GArray *found)
{
  const NclProblem *problem = section->path.problem;
  const guint n = ncl_problem_order (problem);
  NclCycleSeed seed = { .value = value };
  double state[NCL_MAX_VARIABLES];

  memcpy (state, fate->state, sizeof state);
  begin_extent (&seed, n, state);
  ncl_section_lay_across (section, state);
  for (seed.turns = 1; seed.turns <= NCL_MOST_TURNS && !isnan (seed.period); seed.turns++) {
    seed.period += ncl_section_return (section, state);
    for (guint i = 0; i < n; i++) {
      ncl_box_include (&seed.extent[i], 1, &section->extent[i].lo);
      ncl_box_include (&seed.extent[i], 1, &section->extent[i].hi);
    }
    if (!isnan (seed.period) && has_come_back (problem, &seed, state)) {
      g_array_append_val (found, seed);
      return;
    }
  }
}

static void
search_space (const NclProblem *problem, const NclPoints *equilibria, const NclCycleSpec *spec,
              double value, GArray *found)
{
  g_autoptr (GArray) fates = ncl_fates_find (problem, equilibria, spec->starts, spec->n_starts, 0);
  g_autoptr (NclFlow) flow = ncl_flow_new (problem->map->model, problem->values, NCL_ACCURACY_PLOT);
  g_autoptr (NclTraps) traps = ncl_traps_new (problem, equilibria);
  NclSection section = { .shape = NCL_SECTION_PLANE,
                         .path = { .problem = problem,
                                   .flow = flow,
                                   .duration = NCL_FOREVER,
                                   .margin = TURN_MARGIN,
                                   .max_steps = TURN_STEPS },
                         .traps = traps };

  for (guint k = 0; k < fates->len; k++) {
    const NclFate *fate = &g_array_index (fates, NclFate, k);

    if (fate->kind != NCL_FATE_POINT && fate->kind != NCL_FATE_FAILED)
      follow_fate (&section, fate, value, found);
  }
}

static void
search_slice (guint index, gpointer data)
{
  const Search *self = data;
  const NclLoopSolver *solver = self->solver;
  const double value = ncl_spacing_sample (solver->equations->span, index, self->count);
  g_autoptr (NclFamily) family = ncl_family_new (solver->problem, &solver->sweep, 1, solver->seeds);
  NclProblem problem = *solver->problem;
  GArray *found = self->found[index] = g_array_new (FALSE, FALSE, sizeof (NclCycleSeed));

  ncl_family_move (family, &value);
  problem.values = family->values;
  problem.budget = SLICE_BUDGET;
  if (ncl_problem_is_cancelled (&problem))
    return;
  if (!family->continuous) {
    search_map (&problem, self->spec, value, found);
    return;
  }

  g_autoptr (NclPoints) equilibria = ncl_equilibria_find (&problem);
  if (equilibria->n == 2)
    search_plane (&problem, equilibria, value, found);
  else
    search_space (&problem, equilibria, self->spec, value, found);
}

static int
compare_turns (gconstpointer left, gconstpointer right)
{
  return (int)((const NclCycleSeed *)left)->turns - (int)((const NclCycleSeed *)right)->turns;
}

GArray *
ncl_cycle_seeds_find (const NclLoopSolver *solver, const NclCycleSpec *spec)
{
  GArray *found[MAX (FLOW_SLICES, MAP_SLICES)] = { NULL };
  GArray *seeds = g_array_new (FALSE, FALSE, sizeof (NclCycleSeed));
  Search self = { solver, spec, MAP_SLICES, found };

  /* An ODE is the same at every step. */
  if (solver->family->continuous)
    self.count = spec->sweep.parameter == NCL_SWEEP_DT ? 2 : FLOW_SLICES;
  ncl_parallel_for (self.count, search_slice, &self);
  for (guint k = 0; k < self.count; k++) {
    g_array_append_vals (seeds, found[k]->data, found[k]->len);
    g_array_unref (found[k]);
  }
  g_array_sort (seeds, compare_turns);
  return seeds;
}
