#include "ncl-cycles-here.h"

#include "ncl-cycles.h"
#include "ncl-loop-solver.h"

#define POINTS_PER_INTERVAL 8

static NclOrbit *
draw_loop (const NclLoop *loop, const NclRange *box)
{
  const guint pieces = ncl_loop_is_flow (loop) ? POINTS_PER_INTERVAL : 1,
              length = loop->count * pieces + 1;
  NclOrbit *orbit = g_new (NclOrbit, 1);
  double time = 0;

  *orbit = (NclOrbit){ .width = loop->n + 1,
                       .length = length,
                       .n_in_run = length,
                       .points = g_new0 (double, (gsize)length *(loop->n + 1)),
                       .continuous = ncl_loop_is_flow (loop),
                       .trusted_until = INFINITY };
  for (guint k = 0; k < length; k++) {
    double *point = orbit->points + (gsize)k * orbit->width;
    const guint interval = k / pieces % loop->count;

    ncl_loop_within (loop, interval, (double)(k % pieces) / pieces, point);
    ncl_loop_to_state (loop, box, point, point);
    point[loop->n] = time;
    time += loop->durations[interval] / pieces;
  }
  return orbit;
}

/* Newton's method keeps to its own side of a fold if it starts from the end that is further off. */
static void
add_cycle (NclLoopSolver *solver, const NclCyclePoint *a, const NclCyclePoint *b, double value,
           GArray *cycles)
{
  NclLoop *guess = ncl_loop_copy ((a->slope > b->slope ? a : b)->loop);

  guess->place = ncl_spacing_fraction (solver->equations->span, value);

  g_autoptr (NclLoopPoint) point = ncl_loop_solve (solver, guess, NULL, NCL_SOLVE_PATIENT);
  if (point == NULL)
    return;

  const NclCycle cycle = { point->loop->period, a->stable && b->stable,
                           draw_loop (point->loop, solver->problem->box) };
  g_array_append_val (cycles, cycle);
}

GArray *
ncl_cycles_here (const NclProblem *problem, NclSweep sweep, const NclCycleBranches *branches)
{
  const double value = problem->values[ncl_sweep_slot (problem->map->model, sweep)];
  GArray *cycles = ncl_cycles_new ();

  if (branches->branches->len == 0)
    return cycles;

  g_autoptr (NclLoopSolver) solver = ncl_loop_solver_new (problem, sweep);
  for (guint c = 0; c < branches->branches->len; c++) {
    const NclCycleBranch *branch = ncl_cycle_branch (branches, c);

    for (guint k = 1; k < branch->points->len; k++) {
      const NclCyclePoint *a = ncl_cycle_point (branch, k - 1), *b = ncl_cycle_point (branch, k);
      /* A value at a point belongs to one stretch only, and the sweep's top to the one below. */
      const gboolean crosses = value < sweep.range.hi ? (a->value <= value) != (b->value <= value)
                                                      : (a->value < value) != (b->value < value);

      if (crosses)
        add_cycle (solver, a, b, value, cycles);
    }
  }
  return cycles;
}
