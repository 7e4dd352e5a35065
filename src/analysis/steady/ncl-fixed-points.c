#include "ncl-fixed-points.h"

#include "ncl-cancellation.h"
#include "ncl-continuum.h"
#include "ncl-roots.h"

#include <string.h>

#define MAX_HALVINGS 24

static void
add_fixed_point (NclPoints *self, NclLinearizer *linearizer, const double *state,
                 guint n_degenerate, int equilibrium)
{
  NclPoint point = { .n_degenerate = n_degenerate, .equilibrium = equilibrium };

  memcpy (point.state, state, self->n * sizeof *state);
  ncl_linearizer_multipliers (linearizer, state, point.spectrum);
  ncl_point_classify (&point, self->n, TRUE);
  g_array_append_val (self->points, point);
}

/* Whether Newton's method finds a root of `equations` right at `state`. */
static gboolean
is_root_of (NclEquations *equations, const double *state, gboolean simple)
{
  double x[NCL_MAX_VARIABLES];

  memcpy (x, state, equations->n * sizeof *x);
  return ncl_equations_is_root (equations, x)
         || (ncl_equations_solve (equations, x)
             && ncl_states_agree (equations->box, equations->n, x, state,
                                  simple ? NCL_SAME_ROOT : NCL_SAME_MULTIPLE_ROOT));
}

/* The point is judged at the longest step that leaves the formula some digits, and its multipliers
 * are unknown. Returns FALSE if no shorter step does any better. */
static gboolean
add_at_shorter_step (NclPoints *self, const NclProblem *problem, const NclPoint *equilibrium,
                     int index)
{
  const NclModel *model = problem->map->model;
  g_autofree double *values = ncl_problem_copy_values (problem);
  NclProblem shorter = *problem;

  shorter.values = values;
  for (guint k = 0; k < MAX_HALVINGS; k++) {
    values[ncl_slot_step (model)] /= 2;
    if (ncl_step_loses_digits (problem->map, values, equilibrium->state))
      continue;

    g_autoptr (NclEquations) equations = ncl_equations_new (&shorter);
    g_autoptr (NclLinearizer) linearizer = ncl_linearizer_new (problem->map, values, NULL, 0);
    if (!is_root_of (equations, equilibrium->state, equilibrium->n_degenerate == 0))
      return TRUE;
    add_fixed_point (self, linearizer, equilibrium->state, equilibrium->n_degenerate, index);
    for (guint i = 0; i < self->n; i++)
      g_array_index (self->points, NclPoint, self->points->len - 1).spectrum[i] =
          (NclComplex){ NAN, 0 };
    return TRUE;
  }
  return FALSE;
}

static void
add_spurious (NclPoints *self, const NclProblem *problem, NclLinearizer *linearizer,
              const NclPoints *equilibria)
{
  g_autoptr (NclMap) truth = ncl_map_new (problem->map->model, NCL_REFERENCE, NULL);
  g_autoptr (NclEquations) rates = ncl_equations_new (
      &(NclProblem){ .map = truth, .values = problem->values, .box = problem->box });
  NclProblem in_box = *problem;
  double rate[NCL_MAX_VARIABLES];

  /* Far enough out, most schemes have false fixed points at any step. */
  in_box.search = NULL;
  g_autoptr (NclRoots) found = ncl_roots_find (&in_box);

  for (guint k = 0; k < found->roots->len; k++) {
    const NclRoot *root = &g_array_index (found->roots, NclRoot, k);

    /* Where the ODE is undefined, as x ln x is at 0, it has nothing to be compared with. */
    ncl_program_evaluate (rates->residual, root->state, self->n, rate);
    if (ncl_all_finite (rate, self->n) && !is_root_of (rates, root->state, root->simple))
      add_fixed_point (self, linearizer, root->state, root->simple ? 0 : 1, -1);
  }
  for (guint c = 0; c < ncl_curves_count (found->continuum); c++) {
    guint count = 0;
    const double *curve = ncl_curves_get (found->continuum, c, &count);

    for (gsize k = 0; k < count; k++)
      if (ncl_continuum_distance (equilibria->continuum, problem->box, curve + k * self->n)
              > NCL_ON_CONTINUUM
          && !is_root_of (rates, curve + k * self->n, FALSE))
        ncl_curves_add (self->continuum, curve + k * self->n);
      else
        ncl_curves_break (self->continuum);
    ncl_curves_break (self->continuum);
  }
  self->complete = found->complete;
}

NclPoints *
ncl_fixed_points_find (const NclProblem *problem, const NclPoints *equilibria)
{
  NclPoints *self = ncl_points_new (equilibria->n, TRUE);

  if (problem->map->timed)
    return self;

  g_autoptr (NclLinearizer) linearizer =
      ncl_linearizer_new (problem->map, problem->values, NULL, 0);
  g_autoptr (NclEquations) equations =
      ncl_map_keeps_equilibria (problem->map) ? NULL : ncl_equations_new (problem);
  for (guint k = 0; k < equilibria->points->len; k++) {
    const NclPoint *point = ncl_points_get (equilibria, k);

    if (!isnan (point->spectrum[0].re)
        && ncl_step_loses_digits (problem->map, problem->values, point->state)
        && add_at_shorter_step (self, problem, point, (int)k))
      continue;
    if (equations == NULL || problem->map->consistent
        || is_root_of (equations, point->state, point->n_degenerate == 0))
      add_fixed_point (self, linearizer, point->state, point->n_degenerate, (int)k);
  }
  self->complete = equilibria->complete;
  if (equations != NULL)
    add_spurious (self, problem, linearizer, equilibria);
  return self;
}
