#include "ncl-linalg.h"

#include "ncl-scaling.h"
#include "ncl-special.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

/* Singular values this far below the largest are rounding error. */
#define RANK_TOLERANCE 1e-11
/* The relative error in the characteristic polynomial that may have split a repeated eigenvalue. */
#define REPEATED_TOLERANCE 1e-13
/* Squares have canceled if their sum is below this share of the largest. */
#define POLYGON_TOLERANCE 0.1
#define MAX_MULTIPLICITY 6
/* Among entries within this factor of each other, units cannot mislead the choice of pivots much.
 */
#define ORDINARY_SPREAD 1e6
/* A matched pivot is kept unless it has shrunk below this share of another in its column. */
#define PIVOT_THRESHOLD 0.1
/* GSL's count of squarings overflows for entries near the largest number. */
#define LARGEST_EXPONENT 1e300

void
ncl_linalg_init (void)
{
  ncl_quiet_gsl ();
}

gboolean
ncl_all_finite (const double *values, gsize count)
{
  for (gsize i = 0; i < count; i++)
    if (!isfinite (values[i]))
      return FALSE;
  return TRUE;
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

static gboolean
is_badly_scaled (guint n, const double *a)
{
  double least = INFINITY, largest = 0;

  for (gsize k = 0; k < (gsize)n * n; k++) {
    const double size = fabs (a[k]);
    largest = MAX (largest, size);
    least = size > 0 && size < least ? size : least;
  }
  return largest > ORDINARY_SPREAD * least;
}

static inline void
subtract (gsize count, double factor, const double *restrict from, double *restrict to)
{
  for (gsize j = 0; j < count; j++)
    to[j] -= factor * from[j];
}

void
ncl_eliminate (gsize n, gsize width, double *rows)
{
  for (gsize k = 0; k < n; k++) {
    double *pivot = rows + k * width, *best = pivot;

    for (double *row = pivot; row < rows + n * width; row += width)
      best = fabs (row[k]) > fabs (best[k]) ? row : best;
    if (fabs (pivot[k]) < PIVOT_THRESHOLD * fabs (best[k]))
      for (gsize j = k; j < width; j++) {
        const double kept = pivot[j];
        pivot[j] = best[j];
        best[j] = kept;
      }
    for (double *row = pivot + width; row < rows + n * width; row += width)
      if (row[k] != 0)
        subtract (width - k - 1, row[k] / pivot[k], pivot + k + 1, row + k + 1);
  }
  for (gsize k = n; k-- > 0;) {
    double *row = rows + k * width;

    for (gsize i = k + 1; i < n; i++)
      subtract (width - n, row[i], rows + i * width + n, row + n);
    for (gsize j = n; j < width; j++)
      row[j] /= row[k];
  }
}

/* Solves for each of the `count` columns of `b`, with pivots that do not depend on the units. */
static gboolean
solve_scaled (guint n, const double *a, double *b, guint count)
{
  const gsize width = n + count;
  g_autofree int *matched = g_new (int, 3 * (gsize)n);
  g_autofree double *rows = g_new (double, width *n);
  int *row_powers = matched + n, *column_powers = row_powers + n;

  if (!ncl_all_finite (a, (gsize)n * n)
      || !ncl_match_pivots (n, a, matched, row_powers, column_powers))
    return FALSE;
  for (gsize k = 0; k < n; k++) {
    const gsize i = (gsize)matched[k];

    for (gsize j = 0; j < n; j++)
      rows[k * width + j] = ldexp (a[i * n + j], -row_powers[i] - column_powers[j]);
    for (gsize j = 0; j < count; j++)
      rows[k * width + n + j] = ldexp (b[i * count + j], -row_powers[i]);
  }
  ncl_eliminate (n, width, rows);
  for (gsize k = 0; k < n; k++)
    for (gsize j = 0; j < count; j++)
      b[k * count + j] = ldexp (rows[k * width + n + j], -column_powers[k]);
  return ncl_all_finite (b, (gsize)n * count);
}

gboolean
ncl_solve (guint n, double *a, double *b)
{
  if (n == 1) {
    b[0] /= a[0];
  } else if (n == 2) {
    solve_two (a, b);
  } else if (is_badly_scaled (n, a)) {
    return solve_scaled (n, a, b, 1);
  } else {
    size_t order[NCL_MAX_ORDER];
    g_autofree size_t *long_order = n > NCL_MAX_ORDER ? g_new (size_t, n) : NULL;
    gsl_permutation permutation = { n, long_order != NULL ? long_order : order };
    gsl_matrix_view matrix = gsl_matrix_view_array (a, n, n);
    gsl_vector_view vector = gsl_vector_view_array (b, n);
    int sign = 0;

    ncl_linalg_init ();
    gsl_linalg_LU_decomp (&matrix.matrix, &permutation, &sign);
    if (gsl_linalg_LU_svx (&matrix.matrix, &permutation, &vector.vector) != GSL_SUCCESS)
      return FALSE;
  }
  return ncl_all_finite (b, n);
}

gboolean
ncl_solve_least (guint n, double *a, double *b, double *null)
{
  g_autofree double *right = g_new (double, (gsize)n *n);
  double sizes[NCL_MAX_ORDER], work[NCL_MAX_ORDER], x[NCL_MAX_ORDER];
  gsl_matrix_view u = gsl_matrix_view_array (a, n, n), v = gsl_matrix_view_array (right, n, n);
  gsl_vector_view s = gsl_vector_view_array (sizes, n), w = gsl_vector_view_array (work, n);
  gsl_vector_view from = gsl_vector_view_array (b, n), to = gsl_vector_view_array (x, n);

  ncl_linalg_init ();
  if (!ncl_all_finite (a, (gsize)n * n))
    return FALSE;

  const int power = ncl_normalize (a, (gsize)n * n);
  if (gsl_linalg_SV_decomp (&u.matrix, &v.matrix, &s.vector, &w.vector) != GSL_SUCCESS)
    return FALSE;
  for (guint i = 0; i < n; i++) {
    if (sizes[i] < RANK_TOLERANCE * sizes[0])
      sizes[i] = 0;
    if (null != NULL)
      null[i] = right[i * n + n - 1];
  }
  gsl_linalg_SV_solve (&u.matrix, &v.matrix, &s.vector, &from.vector, &to.vector);
  for (guint i = 0; i < n; i++)
    b[i] = ldexp (x[i], -power);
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
  } else if (is_badly_scaled (n, a)) {
    for (guint k = 0; k < n * n; k++)
      inverse[k] = k % (n + 1) == 0;
    return solve_scaled (n, a, inverse, n);
  } else {
    size_t order[NCL_MAX_ORDER];
    gsl_permutation permutation = { n, order };
    gsl_matrix_view matrix = gsl_matrix_view_array (inverse, n, n);
    int sign = 0;

    ncl_linalg_init ();
    memcpy (inverse, a, sizeof *a * n * n);
    gsl_linalg_LU_decomp (&matrix.matrix, &permutation, &sign);
    if (gsl_linalg_LU_invx (&matrix.matrix, &permutation) != GSL_SUCCESS)
      return FALSE;
  }
  return ncl_all_finite (inverse, (gsize)n * n);
}

void
ncl_multiply (guint n, const double *a, const double *b, double *out)
{
  memset (out, 0, sizeof *out * n * n);
  for (guint i = 0; i < n; i++)
    for (guint k = 0; k < n; k++)
      for (guint j = 0; j < n; j++)
        out[i * n + j] += a[i * n + k] * b[k * n + j];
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

  ncl_linalg_init ();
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

static void
eigenvalues_of_two (const double *a, NclComplex *values)
{
  const double size =
      fmax (fmax (fabs (a[0]), fabs (a[3])), sqrt (fabs (a[1])) * sqrt (fabs (a[2])));
  const double mean = a[0] / 2 + a[3] / 2, half_gap = (a[0] / 2 - a[3] / 2) / size;
  const double coupling = (a[1] / size) * (a[2] / size),
               discriminant = half_gap * half_gap + coupling;

  if (a[1] == 0 || a[2] == 0) {
    values[0] = (NclComplex){ a[0], 0 };
    values[1] = (NclComplex){ a[3], 0 };
  } else if (discriminant < 0) {
    values[0] = (NclComplex){ mean, size * sqrt (-discriminant) };
    values[1] = (NclComplex){ mean, -values[0].im };
  } else {
    /* The smaller one comes from the determinant, as the usual formula would cancel. */
    const double larger = mean + copysign (size * sqrt (discriminant), mean);
    values[0] = (NclComplex){ larger, 0 };
    values[1] = (NclComplex){
      larger == 0 ? 0 : ((a[0] / size) * (a[3] / size) - coupling) * size * (size / larger), 0
    };
  }
}

static int
compare_complex (const void *left, const void *right)
{
  const NclComplex *a = left, *b = right;

  return a->re != b->re ? (a->re > b->re) - (a->re < b->re) : (a->im < b->im) - (a->im > b->im);
}

/* Spoils `a`. */
static gboolean
eigenvalues_by_gsl (guint n, double *a, NclComplex *values)
{
  gsl_matrix_view matrix = gsl_matrix_view_array (a, n, n);
  gsl_vector_complex_view vector = gsl_vector_complex_view_array (&values->re, n);
  int powers[NCL_MAX_ORDER];

  ncl_linalg_init ();
  ncl_balance (n, a, 0, powers);

  const int power = ncl_normalize (a, (gsize)n * n);
  gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc (n);
  const int status = gsl_eigen_nonsymm (&matrix.matrix, &vector.vector, workspace);
  gsl_eigen_nonsymm_free (workspace);
  for (guint i = 0; i < n && status == GSL_SUCCESS; i++)
    values[i] = (NclComplex){ ldexp (values[i].re, power), ldexp (values[i].im, power) };
  return status == GSL_SUCCESS;
}

/* Whether each variable depends on each, however indirectly (Warshall, J. ACM 9, 1962). */
static void
find_dependence (guint n, const double *a, guint8 depends[][NCL_MAX_ORDER])
{
  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      depends[i][j] = i == j || a[i * n + j] != 0;
  for (guint k = 0; k < n; k++)
    for (guint i = 0; i < n; i++)
      for (guint j = 0; j < n && depends[i][k]; j++)
        depends[i][j] |= depends[k][j];
}

/* Takes each group of variables that depend on one another by itself. A one-way coupling changes no
 * eigenvalue, but units can make it as large as they like, and balancing cannot undo that. */
static gboolean
eigenvalues_by_groups (guint n, const double *a, NclComplex *values)
{
  g_autofree double *block = g_new (double, (gsize)n *n);
  guint8 depends[NCL_MAX_ORDER][NCL_MAX_ORDER];

  find_dependence (n, a, depends);
  for (guint first = 0; first < n; first++) {
    guint members[NCL_MAX_ORDER], size = 0;

    for (guint j = 0; j < n; j++)
      if (depends[first][j] && depends[j][first])
        members[size++] = j;
    if (size == 0 || members[0] != first)
      continue;
    for (guint i = 0; i < size; i++)
      for (guint j = 0; j < size; j++)
        block[i * size + j] = a[members[i] * n + members[j]];
    if (size <= 2)
      ncl_eigenvalues (size, block, values);
    else if (!eigenvalues_by_gsl (size, block, values))
      return FALSE;
    values += size;
  }
  return TRUE;
}

/* Rounding scatters an eigenvalue of multiplicity k over a small regular polygon, by the k-th root
 * of the error, while their mean stays accurate. For k ≥ 3 that would make a node look like a
 * focus. */
static void
gather_repeated (guint n, NclComplex *values)
{
  for (guint first = 0; first + 2 < n; first++)
    for (guint k = MIN (n - first, MAX_MULTIPLICITY); k >= 3; k--) {
      NclComplex *group = values + first, squares = { 0, 0 };
      double mean = 0, radius = 0;

      for (guint i = 0; i < k; i++)
        mean += group[i].re / k;
      for (guint i = 0; i < k; i++) {
        const NclComplex z = { group[i].re - mean, group[i].im };
        radius = MAX (radius, ncl_modulus (z));
        squares =
            (NclComplex){ squares.re + z.re * z.re - z.im * z.im, squares.im + 2 * z.re * z.im };
      }
      /* Over a regular polygon the squares cancel; over distinct eigenvalues they do not. */
      if (ncl_modulus (squares) < POLYGON_TOLERANCE * radius * radius
          && pow (radius / fabs (mean), k) < REPEATED_TOLERANCE)
        for (guint i = 0; i < k; i++)
          group[i] = (NclComplex){ mean, 0 };
    }
}

void
ncl_eigenvalues (guint n, const double *a, NclComplex *values)
{
  if (!ncl_all_finite (a, (gsize)n * n) || (n > 2 && !eigenvalues_by_groups (n, a, values))) {
    for (guint i = 0; i < n; i++)
      values[i] = (NclComplex){ NAN, 0 };
    return;
  }
  if (n == 1)
    values[0] = (NclComplex){ a[0], 0 };
  else if (n == 2)
    eigenvalues_of_two (a, values);
  qsort (values, n, sizeof *values, compare_complex);
  gather_repeated (n, values);
}
