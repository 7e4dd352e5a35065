#include "ncl-linalg.h"

#include "ncl-scaling.h"
#include "ncl-special.h"
#include "ncl-vectors.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

/* Among entries within this factor of each other, units cannot mislead the choice of pivots much.
 */
#define ORDINARY_SPREAD 1e6
/* A matched pivot is kept unless it has shrunk below this share of another in its column. */
#define PIVOT_THRESHOLD 0.1
/* A system of at most this many numbers is solved on the stack. */
#define SMALL_SYSTEM 512
/* GSL's count of squarings overflows for entries near the largest number. */
#define LARGEST_EXPONENT 1e300

gboolean
ncl_all_finite (const double *values, gsize count)
{
  double sum = 0;

  /* Only what is not finite gives other than zero, in any order. */
#pragma omp simd reduction(+ : sum)
  for (gsize i = 0; i < count; i++)
    sum += 0 * values[i];
  return sum == 0;
}

double
ncl_modulus (NclComplex z)
{
  return z.im == 0 ? fabs (z.re) : hypot (z.re, z.im);
}

/* ab − cd, in a wider range if the products need it. */
static long double
cross (double a, double b, double c, double d)
{
  return isnormal (fabs (a * b) + fabs (c * d)) ? a * b - c * d
                                                : (long double)a * b - (long double)c * d;
}

/* Cramer's rule, to which units make no difference. */
static void
solve_two (const double *a, double *b)
{
  const double determinant = a[0] * a[3] - a[1] * a[2];
  const double first = a[3] * b[0] - a[1] * b[1], second = a[0] * b[1] - a[2] * b[0];

  if (G_LIKELY (isnormal (determinant) && isnormal (first) && isnormal (second))) {
    b[0] = first / determinant;
    b[1] = second / determinant;
  } else {
    const long double wide = cross (a[0], a[3], a[1], a[2]), top = cross (a[3], b[0], a[1], b[1]);
    b[1] = (double)(cross (a[0], b[1], a[2], b[0]) / wide);
    b[0] = (double)(top / wide);
  }
}

NCL_WIDEST_VECTORS static gboolean
is_badly_scaled (guint n, const double *a)
{
  double least = INFINITY, largest = 0;

#pragma omp simd reduction(max : largest) reduction(min : least)
  for (gsize k = 0; k < (gsize)n * n; k++) {
    const double size = fabs (a[k]), nonzero = size > 0 ? size : INFINITY;

    largest = size > largest ? size : largest;
    least = nonzero < least ? nonzero : least;
  }
  return largest > ORDINARY_SPREAD * least;
}

/* Zeros cost next to nothing, and a model with many variables has mostly zeros. */
NCL_WIDEST_VECTORS static void
eliminate (gsize n, gsize width, double threshold, double *rows)
{
  for (gsize k = 0; k < n; k++) {
    double *pivot = rows + k * width, *best = pivot, *last = pivot, largest = fabs (pivot[k]);

    for (double *row = pivot + width; row < rows + n * width; row += width) {
      last = row[k] != 0 ? row : last;
      best = fabs (row[k]) > largest ? row : best;
      largest = fabs (row[k]) > largest ? fabs (row[k]) : largest;
    }
    if (fabs (pivot[k]) < threshold * largest)
      for (gsize j = k; j < width; j++) {
        const double kept = pivot[j];
        pivot[j] = best[j];
        best[j] = kept;
      }
    for (double *row = pivot + width; row <= last; row += width)
      if (row[k] != 0)
        ncl_add_multiple (width - k - 1, -row[k] / pivot[k], pivot + k + 1, row + k + 1);
  }
  for (gsize k = n; k-- > 0;) {
    double *row = rows + k * width;
    const double diagonal = row[k];

    if (width == n + 1) {
      double rest = row[n];

      for (gsize i = k + 1; i < n; i++)
        rest -= row[i] * rows[i * width + n];
      row[n] = rest;
    } else {
      for (gsize i = k + 1; i < n; i++)
        if (row[i] != 0)
          ncl_add_multiple (width - n, -row[i], rows + i * width + n, row + n);
    }
    for (gsize j = n; j < width; j++)
      row[j] /= diagonal;
  }
}

void
ncl_eliminate (gsize n, gsize width, double *rows)
{
  eliminate (n, width, PIVOT_THRESHOLD, rows);
}

/* With pivots that do not depend on the units. */
static gboolean
solve_scaled (guint n, const double *a, double *b, guint count, double *rows)
{
  const gsize width = n + count;
  g_autofree int *matched = g_new (int, 3 * (gsize)n);
  int *row_powers = matched + n, *column_powers = row_powers + n;

  if (!ncl_all_finite (a, (gsize)n * n)
      || !ncl_match_pivots (n, a, matched, row_powers, column_powers))
    return FALSE;
  for (gsize k = 0; k < n; k++) {
    const gsize i = (gsize)matched[k];

    for (gsize j = 0; j < n; j++)
      rows[k * width + j] = ncl_scale (a[i * n + j], -row_powers[i] - column_powers[j]);
    for (gsize j = 0; j < count; j++)
      rows[k * width + n + j] = ncl_scale (b[i * count + j], -row_powers[i]);
  }
  ncl_eliminate (n, width, rows);
  for (gsize k = 0; k < n; k++)
    for (gsize j = 0; j < count; j++)
      b[k * count + j] = ncl_scale (rows[k * width + n + j], -column_powers[k]);
  return ncl_all_finite (b, (gsize)n * count);
}

/* Solves for each of the `count` columns of `b`. */
static gboolean
solve_many (guint n, const double *a, double *b, guint count)
{
  const gsize width = n + count;
  g_autofree double *large = width * n > SMALL_SYSTEM ? g_new (double, width *n) : NULL;
  double small[SMALL_SYSTEM], *rows = large != NULL ? large : small;

  if (is_badly_scaled (n, a))
    return solve_scaled (n, a, b, count, rows);
  for (gsize k = 0; k < n; k++) {
    memcpy (rows + k * width, a + k * n, n * sizeof *a);
    memcpy (rows + k * width + n, b + k * count, count * sizeof *b);
  }
  eliminate (n, width, 1, rows);
  for (gsize k = 0; k < n; k++)
    memcpy (b + k * count, rows + k * width + n, count * sizeof *b);
  return ncl_all_finite (b, (gsize)n * count);
}

gboolean
ncl_solve (guint n, double *a, double *b)
{
  if (n == 1)
    b[0] /= a[0];
  else if (n == 2)
    solve_two (a, b);
  else
    return solve_many (n, a, b, 1);
  return ncl_all_finite (b, n);
}

gboolean
ncl_invert (guint n, const double *a, double *inverse)
{
  if (n == 1) {
    inverse[0] = 1 / a[0];
  } else if (n == 2) {
    const double determinant = a[0] * a[3] - a[1] * a[2], adjugate[] = { a[3], -a[1], -a[2], a[0] };

    for (guint k = 0; k < 4; k++)
      inverse[k] = isnormal (determinant) ? adjugate[k] / determinant
                                          : (double)(adjugate[k] / cross (a[0], a[3], a[1], a[2]));
  } else {
    memset (inverse, 0, sizeof *inverse * n * n);
    for (gsize k = 0; k < n; k++)
      inverse[k * n + k] = 1;
    return solve_many (n, a, inverse, n);
  }
  return ncl_all_finite (inverse, (gsize)n * n);
}

NCL_WIDEST_VECTORS static void
multiply (gsize n, const double *a, const double *b, gboolean skips_zeros, double *out)
{
  memset (out, 0, sizeof *out * n * n);
  for (gsize i = 0; i < n; i++)
    for (gsize k = 0; k < n; k++)
      if (!skips_zeros || a[i * n + k] != 0)
        ncl_add_multiple (n, a[i * n + k], b + k * n, out + i * n);
}

void
ncl_multiply (guint n, const double *a, const double *b, double *out)
{
  multiply (n, a, b, ncl_all_finite (b, (gsize)n * n), out);
}

void
ncl_transform (guint n, const double *a, const double *x, double *out)
{
  for (guint i = 0; i < n; i++) {
    out[i] = 0;
    for (guint j = 0; j < n; j++)
      out[i] += a[i * n + j] * x[j];
  }
}

void
ncl_exponential (guint n, const double *a, double scale, double *out)
{
  g_autofree double *scaled = g_new (double, (gsize)n *n);
  gsl_matrix_view from = gsl_matrix_view_array (scaled, n, n),
                  to = gsl_matrix_view_array (out, n, n);

  ncl_quiet_gsl ();
  for (guint i = 0; i < n * n; i++) {
    scaled[i] = scale * a[i];
    out[i] = NAN;
  }
  if (!ncl_all_finite (scaled, (gsize)n * n))
    return;

  /* Each squaring that an inflated entry calls for would cost a bit. Entries below 1 need none. */
  int powers[NCL_MAX_ORDER];
  ncl_balance (n, scaled, 1, powers);
  if (ncl_largest_entry (scaled, (gsize)n * n) > LARGEST_EXPONENT)
    return;
  gsl_linalg_exponential_ss (&from.matrix, &to.matrix, GSL_PREC_DOUBLE);
  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      out[i * n + j] = ldexp (out[i * n + j], powers[i] - powers[j]);
}
