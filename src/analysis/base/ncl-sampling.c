#include "ncl-sampling.h"

#include <math.h>

/* Together with the first gap, this leaves an unequal one at the high end. */
#define BOTH_GAPS 0.0209

double
ncl_spacing_sample (NclSpacing span, guint index, guint count)
{
  return ncl_spacing_at (span, (index + NCL_OFF_ROUND) / (count - (1 - BOTH_GAPS)));
}

double
ncl_range_sample (NclRange range, guint index, guint count)
{
  return ncl_spacing_sample ((NclSpacing){ range, FALSE }, index, count);
}

/* Roberts's additive recurrence (2018), whose strides are powers of the root of x^(n+1) = x + 1. */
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

void
ncl_box_nudge (const NclRange *box, guint n, const double *state, double share, double *beside)
{
  for (guint i = 0; i < n; i++)
    beside[i] = state[i] + share * ncl_range_width (box[i]) / (1 + i / G_E);
}
