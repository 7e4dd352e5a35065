#include "ncl-level-spectrum.h"

#include <math.h>
#include <string.h>

/* Moves the first `count` entries to the end, so that they stay in order. */
static void
fill_up (NclComplex *spectrum, guint count, guint n)
{
  memmove (spectrum + n - count, spectrum, count * sizeof *spectrum);
  for (guint i = 0; i < n - count; i++)
    spectrum[i] = spectrum[n - count];
}

void
ncl_level_eigenvalues (const NclTotals *totals, guint n, double *jacobian, NclComplex *spectrum)
{
  gboolean is_pivot[NCL_MAX_VARIABLES] = { FALSE };
  guint size = 0;

  if (totals == NULL || totals->count == 0) {
    ncl_eigenvalues (n, jacobian, spectrum);
    return;
  }
  /* On the levels each pivot moves against the other variables of its total. */
  for (gsize k = 0; k < totals->count; k++) {
    is_pivot[totals->pivots[k]] = TRUE;
    for (gsize i = 0; i < n; i++) {
      const double slope = jacobian[i * n + totals->pivots[k]];

      for (gsize j = 0; j < n; j++)
        jacobian[i * n + j] -= slope * totals->weights[k * n + j];
    }
  }
  for (guint k = 0; k < n * n; k++)
    if (!is_pivot[k / n] && !is_pivot[k % n])
      jacobian[size++] = jacobian[k];
  ncl_eigenvalues (n - totals->count, jacobian, spectrum);
  fill_up (spectrum, n - totals->count, n);
}

/* A total that is kept everywhere has a curve of fixed points, and so the multiplier 1. Otherwise
 * it is the factor by which a step changes the total's excess. */
static double
multiplier_across (const NclTotals *totals, gsize k, gsize n, const double *matrix)
{
  double factor = 0;

  for (gsize i = 0; i < n; i++)
    factor += totals->weights[k * n + i] * matrix[i * n + totals->pivots[k]];
  return totals->everywhere[k] ? 1 : factor;
}

void
ncl_level_multipliers (const NclTotals *totals, guint n, const double *matrix, NclComplex *spectrum)
{
  guint count = n;

  ncl_eigenvalues (n, matrix, spectrum);
  for (guint k = 0; totals != NULL && k < totals->count; k++) {
    const double across = multiplier_across (totals, k, n, matrix);
    guint nearest = 0;

    for (guint i = 1; i < count; i++)
      if (hypot (spectrum[i].re - across, spectrum[i].im)
          < hypot (spectrum[nearest].re - across, spectrum[nearest].im))
        nearest = i;
    /* Where a second multiplier meets it, rounding can make the two a complex pair. */
    for (guint i = 0; i < count; i++)
      if (i != nearest && spectrum[i].re == spectrum[nearest].re
          && spectrum[i].im == -spectrum[nearest].im)
        spectrum[i] = (NclComplex){ 2 * spectrum[i].re - across, 0 };
    memmove (spectrum + nearest, spectrum + nearest + 1, (--count - nearest) * sizeof *spectrum);
  }
  fill_up (spectrum, count, n);
}
