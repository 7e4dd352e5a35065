#include "ncl-problem.h"

#include <math.h>

double
ncl_box_distance (const NclRange *box, guint n, const double *a, const double *b)
{
  double distance = 0;

  for (guint i = 0; i < n; i++)
    distance = ncl_max (distance, fabs (a[i] - b[i]) / ncl_range_width (box[i]));
  return distance;
}

gboolean
ncl_box_has (const NclRange *box, guint n, const double *state, double margin)
{
  for (guint i = 0; i < n; i++) {
    const double slack = margin * ncl_range_width (box[i]);
    if (!(state[i] >= box[i].lo - slack && state[i] <= box[i].hi + slack))
      return FALSE;
  }
  return TRUE;
}

/* An additive sequence whose strides are powers of the root of x^(n+1) = x + 1. */
void
ncl_spread_point (guint index, guint n, double *fractions)
{
  double root = 1.5, stride = 1;

  for (guint i = 0; i < 6; i++)
    root = pow (1 + root, 1.0 / (n + 1));
  for (guint i = 0; i < n; i++) {
    stride /= root;
    fractions[i] = fmod (0.5 + stride * (index + 1), 1);
  }
}

void
ncl_box_point (const NclRange *box, guint n, guint index, double *state)
{
  ncl_spread_point (index, n, state);
  for (guint i = 0; i < n; i++)
    state[i] = ncl_range_at (box[i], state[i]);
}

guint
ncl_problem_cost (const NclProblem *self)
{
  /* With full effort, a model with fractional powers takes longer rather than decide less. */
  return ncl_map_cost (self->map, self->effort == NCL_EFFORT_QUICK ? self->values : NULL);
}
