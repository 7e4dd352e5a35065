#include "ncl-loop-solver.h"

#include "ncl-holding.h"
#include "ncl-kinks.h"
#include "ncl-loop-mesh.h"

#include <string.h>

/* A steep front or a steep rate can keep steps from shrinking at first, so none is long below this.
 */
#define LONG_STEP 0.05
/* Sliding the nodes is not exact, so later steps that are shorter than this are taken as they are.
 */
#define PLAIN_STEP 0.05
/* The multipliers are those before the last step, so their margin must be this many times that. */
#define SURE_MARGIN 300
#define NEUTRAL_MARGIN 1e-7
#define NEUTRAL_AT_CORNERS 3e-3

/* The operations for all the branches of a sweep. */
static const NclAllowance WORK = { 8e7, 2e10 }, TOLERANCE = { 1e-4, 3e-6 };
/* The multipliers err by the length of the interval that holds a corner, which is about the root of
 * the tolerance. */
static const NclAllowance TOLERANCE_AT_CORNERS = { 1e-4, 1e-10 };
/* Of the tolerance on the least budget; a still coarser mesh would show its corners. */
#define SAVING 5

/* Newton's method ends when the error that is left, by the rate at which its steps shrink, is this
 * small beside the loop's sizes. It is given up at a long step that is so many times the last. */
static const struct {
  double error, growth;
  guint iterations;
} modes[] = {
  [NCL_SOLVE_STEP] = { 2e-5, 0.7, 10 },
  [NCL_SOLVE_FINE] = { 1e-6, 0.7, 10 },
  [NCL_SOLVE_EXACT] = { 1e-9, 0.9, 10 },
  [NCL_SOLVE_PATIENT] = { 1e-8, 4, 20 },
};

gboolean
ncl_loops_can_be_solved (const NclProblem *problem)
{
  const NclModel *model = problem->map->model;

  return model->autonomous && !ncl_model_has_events (model)
         && (!ncl_map_is_continuous (problem->map)
             || model->n > 1 + ncl_problem_count_totals (problem));
}

NclLoopSolver *
ncl_loop_solver_new (const NclProblem *problem, NclSweep sweep)
{
  NclLoopSolver *self = g_new0 (NclLoopSolver, 1);

  self->problem = problem;
  self->sweep = sweep;
  self->seeds = ncl_seed_grid_for_tuning (problem, &sweep, 1, NCL_TUNING_NODES);
  self->family = ncl_family_new (problem, &sweep, 1, self->seeds);
  self->equations = self->family->continuous ? ncl_collocation_new (self->family, sweep)
                                             : ncl_loop_steps_new (self->family, sweep);
  self->has_corners = self->family->continuous && ncl_model_has_kinks (problem->map->model);
  self->may_jump = self->family->continuous && ncl_model_has_switch (problem->map->model);
  self->tolerance = ncl_afford (problem, self->has_corners ? TOLERANCE_AT_CORNERS : TOLERANCE)
                    / ncl_spare (problem, SAVING);
  self->neutral_margin = self->has_corners ? NEUTRAL_AT_CORNERS : NEUTRAL_MARGIN;
  self->work_left = ncl_afford (problem, WORK);
  return self;
}

void
ncl_loop_solver_free (NclLoopSolver *self)
{
  self->equations->destroy (self->equations);
  g_free (self->equations->links);
  g_free (self->equations);
  ncl_family_free (self->family);
  g_clear_pointer (&self->seeds, ncl_seed_grid_free);
  g_free (self);
}

void
ncl_loop_point_free (NclLoopPoint *self)
{
  ncl_loop_free (self->loop);
  g_clear_pointer (&self->tangent, ncl_loop_free);
  g_free (self->needs);
  g_free (self);
}

static gsize
count_unknowns (const NclLoop *loop)
{
  return (gsize)loop->count * loop->n + NCL_CYCLIC_EXTRAS;
}

/* The row whose product with the unknowns of another change is their inner product. The other's
 * nodes need not have slid, as this one is at right angles to every slide. */
static void
write_normal (const NclLoop *change, double *row)
{
  const gsize n = change->n;
  double *extras = row + change->count * n;

  for (gsize j = 0; j < change->count; j++) {
    for (gsize i = 0; i < n; i++)
      row[j * n + i] = ncl_loop_node (change, j, 0)[i] / change->count;
    extras[NCL_BY_PERIOD] +=
        NCL_STRETCH_WEIGHT * NCL_STRETCH_WEIGHT * change->durations[j] / change->count;
  }
  extras[NCL_BY_PLACE] = change->place;
}

double
ncl_loop_norm (const NclLoop *change)
{
  double sum = NCL_STRETCH_WEIGHT * NCL_STRETCH_WEIGHT
               * ncl_dot (change->count, change->durations, change->durations);

  for (gsize j = 0; j < change->count; j++)
    sum += ncl_dot (change->n, ncl_loop_node (change, j, 0), ncl_loop_node (change, j, 0));
  return sqrt (sum / change->count + change->place * change->place);
}

/* A flow's loop could start anywhere, so it is kept from turning. A map's keeps its period. */
static void
write_phase (const NclLoop *loop, double *row)
{
  for (guint j = 0; j < loop->count && ncl_loop_is_flow (loop); j++)
    ncl_loop_velocity (loop, j, 0, row + (gsize)j * loop->n);
  row[(gsize)loop->count * loop->n + NCL_BY_PERIOD] = ncl_loop_is_flow (loop) ? 0 : 1;
}

gboolean
ncl_loop_solver_linearize (NclLoopSolver *self, const NclLoop *loop)
{
  const gsize room = (gsize)loop->count * loop->per * ncl_link_length (loop);
  const double order = (double)loop->per * loop->n + NCL_LINK_EXTRAS;

  if (room > self->room) {
    self->equations->links = g_renew (double, self->equations->links, room);
    self->room = room;
  }
  self->work_left -=
      loop->count * (order * order * order + (double)loop->per * ncl_problem_cost (self->problem));
  return !ncl_loop_solver_is_spent (self) && self->equations->linearize (self->equations, loop);
}

NclLoop *
ncl_loop_solver_expand (const NclLoopSolver *self, const NclLoop *loop, const double *unknowns,
                        gboolean corrects)
{
  const gsize n = loop->n;
  NclLoop *change = ncl_loop_new (loop, loop->count);
  double given[NCL_MAX_VARIABLES + NCL_LINK_EXTRAS];

  given[n + NCL_BY_PERIOD] = change->period =
      ncl_loop_is_flow (loop) ? unknowns[loop->count * n + NCL_BY_PERIOD] : 0;
  given[n + NCL_BY_PLACE] = change->place = unknowns[loop->count * n + NCL_BY_PLACE];
  given[n + NCL_RESIDUAL] = corrects;
  for (gsize j = 0; j < loop->count; j++) {
    const double *row = ncl_link (self->equations, loop, j, 1);
    double *nodes = ncl_loop_node (change, j, 0);

    change->durations[j] = change->period;
    memcpy (given, unknowns + j * n, n * sizeof *given);
    memcpy (nodes, given, n * sizeof *given);
    for (gsize k = n; k < loop->per * n; k++, row += n + NCL_LINK_EXTRAS)
      nodes[k] = ncl_dot (n + NCL_LINK_EXTRAS, row, given);
  }
  return change;
}

NclLoop *
ncl_loop_predict (const NclLoopPoint *from, double step)
{
  NclLoop *guess = ncl_loop_copy (from->loop);

  ncl_loop_advance (guess, from->tangent, step);
  return guess;
}

static double
measure_step (const NclLoop *loop, const NclLoop *change)
{
  double sizes[NCL_MAX_VARIABLES], largest = MAX (fabs (change->place), fabs (change->period));

  ncl_loop_sizes (loop, sizes);
  for (gsize k = 0; k < ncl_loop_length (loop); k += loop->n)
    for (guint i = 0; i < loop->n; i++)
      largest = ncl_max (largest, fabs (change->nodes[k + i]) / sizes[i]);
  return largest;
}

NclLoopPoint *
ncl_loop_solve (NclLoopSolver *self, NclLoop *guess, const NclLoop *heading, NclSolveMode mode)
{
  const gsize size = count_unknowns (guess);
  g_autoptr (NclLoopPoint) point = g_new0 (NclLoopPoint, 1);
  g_autofree double *phase = g_new0 (double, 4 * size);
  double *normal = phase + size, *newton = normal + size, *tangent = newton + size;
  const double length = heading != NULL ? ncl_loop_norm (heading) : 1;
  double last = INFINITY;

  point->loop = guess;
  normal[size - NCL_CYCLIC_EXTRAS + NCL_BY_PLACE] = 1;

  if (heading != NULL)
    write_normal (heading, normal);
  write_phase (guess, phase);
  for (guint k = 0; k < modes[mode].iterations && ncl_loop_solver_linearize (self, guess); k++) {
    const NclCyclic system = { guess->n,
                               guess->count,
                               ncl_link (self->equations, guess, 0, guess->per),
                               guess->per * ncl_link_length (guess),
                               { phase, normal } };
    if (!ncl_cyclic_solve (&system, newton, tangent))
      return NULL;

    g_autoptr (NclLoop) change = ncl_loop_solver_expand (self, guess, newton, TRUE);
    if (k < 2 || measure_step (guess, change) > PLAIN_STEP)
      ncl_loop_slide (guess, change);
    const double step = measure_step (guess, change);

    const double error = k > 0 ? step * fmin (step / last, 1) : step;
    if (!(step < fmax (modes[mode].growth * last, LONG_STEP)))
      return NULL;
    last = step;
    point->correction = k == 0 ? ncl_loop_norm (change) : point->correction;
    change->place = heading != NULL ? change->place : 0;
    ncl_loop_advance (guess, change, 1);
    if (error >= modes[mode].error)
      continue;
    point->floquet = ncl_floquet_find (self->equations, guess);
    if (step < fmax (point->floquet.margin / SURE_MARGIN, NCL_SAME_ROOT)) {
      if (self->may_jump && ncl_floquet_meets_jump (self->equations, guess))
        return NULL;
      point->tangent = ncl_loop_solver_expand (self, guess, tangent, FALSE);
      ncl_loop_slide (guess, point->tangent);
      point->cosine = 1 / (length * ncl_loop_norm (point->tangent));
      ncl_loop_scale (point->tangent, point->cosine * length);
      return g_steal_pointer (&point);
    }
  }
  return NULL;
}
