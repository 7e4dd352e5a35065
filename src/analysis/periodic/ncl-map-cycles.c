#include "ncl-map-cycles.h"

#include "ncl-points.h"

#include <string.h>

#define LONGEST_PERIOD 64
#define FIRST_STEPS 256
/* A period is the least after which the state agrees this well. Beside a doubling a longer one
 * agrees to rounding first, while the orbit still closes in on the shorter. */
#define SAME_STATE 1e-6

static const NclAllowance OPERATIONS = { 1e5, 2e7 };

static guint
find_period (const NclProblem *problem, NclStepper *stepper, double *state)
{
  const guint n = ncl_problem_order (problem);
  guint least = 0;

  ncl_stepper_read (stepper, 0, state);
  for (guint period = 1; period <= LONGEST_PERIOD; period++) {
    ncl_stepper_advance (stepper, 1, 1);
    if (least == 0
        && ncl_states_agree (problem->box, n, state, ncl_stepper_states (stepper), SAME_STATE))
      least = period;
    if (ncl_states_agree (problem->box, n, state, ncl_stepper_states (stepper), NCL_ROUNDING))
      return least;
  }
  return 0;
}

static gboolean
is_stable (const NclProblem *problem, NclStepper *stepper, guint period)
{
  const guint n = ncl_problem_order (problem);
  const gsize size = (gsize)n * n;
  g_autoptr (NclLinearizer) linearizer =
      ncl_linearizer_new (problem->map, problem->values, NULL, 0);
  g_autofree double *product = g_new0 (double, 3 * size);
  double *factor = product + size, *before = factor + size, state[NCL_MAX_VARIABLES];
  NclPoint point = { .n_degenerate = 0 };

  for (gsize i = 0; i < n; i++)
    product[i * n + i] = 1;
  for (guint k = 0; k < period; k++) {
    ncl_stepper_read (stepper, 0, state);
    ncl_stepper_advance (stepper, 1, 1);
    ncl_linearizer_matrix (linearizer, state, problem->map->model->t0, ncl_stepper_states (stepper),
                           factor);
    memcpy (before, product, size * sizeof *before);
    ncl_multiply (n, factor, before, product);
  }
  ncl_eigenvalues (n, product, point.spectrum);
  ncl_point_classify (&point, n, TRUE);
  return point.stability == NCL_STABLE;
}

guint
ncl_map_cycle_find (const NclProblem *problem, double *state)
{
  g_autoptr (NclStepper) stepper = ncl_stepper_new (problem->map, problem->values, NULL, 0, FALSE);
  const double most = ncl_afford (problem, OPERATIONS) / ncl_problem_cost (problem);
  guint period = 0;

  ncl_stepper_load (stepper, 0, state);
  for (guint64 steps = FIRST_STEPS; period == 0 && ncl_stepper_is_sound (stepper, 0); steps *= 2) {
    ncl_stepper_advance (stepper, 1, steps);
    period = find_period (problem, stepper, state);
    if ((double)steps > most)
      break;
  }
  return period > 1 && is_stable (problem, stepper, period) ? period : 0;
}
