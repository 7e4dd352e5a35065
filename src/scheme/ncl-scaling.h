/* Takes the units out of a matrix. All factors are powers of two, so nothing is rounded. The
 * entries must be finite. */
#pragma once

#include <float.h>
#include <glib.h>
#include <math.h>

/* ldexp(), without its call while the factor is a normal number. */
static inline double
ncl_scale (double value, int power)
{
  const union {
    guint64 bits;
    double value;
  } factor = { (guint64)(power + DBL_MAX_EXP - 1) << (DBL_MANT_DIG - 1) };

  return G_LIKELY (ABS (power) < -DBL_MIN_EXP) ? value * factor.value : ldexp (value, power);
}

/* By size. It skips any that is NaN. */
double ncl_largest_entry (const double *values, gsize count);

/* Divides by the power of two that brings the largest entry near 1, and returns its exponent. */
int ncl_normalize (double *values, gsize count);

/* Multiplies a[i][j] by 2^(powers[j] − powers[i]), which keeps the eigenvalues, so that each row is
 * about as large as its column. Sizes below `harmless` are not told apart. */
void ncl_balance (guint n, double *a, double harmless, int *powers);

/* Finds a row for each column such that the product of their entries is the largest, a choice that
 * no units can change. Divided by 2^(row_powers[i] + column_powers[j]), these entries are at least
 * 1 and all are below 2. FALSE if every such product is zero, so that the matrix is singular. */
gboolean ncl_match_pivots (guint n, const double *a, int *rows, int *row_powers,
                           int *column_powers);
