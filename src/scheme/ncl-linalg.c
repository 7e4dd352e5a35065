#include "ncl-linalg.h"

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

void
ncl_linalg_init (void)
{
  static gsize done = 0;

  if (g_once_init_enter (&done)) {
    gsl_set_error_handler_off ();
    g_once_init_leave (&done, 1);
  }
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

gboolean
ncl_solve (guint n, double *a, double *b)
{
  if (n == 1) {
    b[0] /= a[0];
  } else if (n == 2) {
    const double determinant = a[0] * a[3] - a[1] * a[2], first = a[3] * b[0] - a[1] * b[1];
    b[1] = (a[0] * b[1] - a[2] * b[0]) / determinant;
    b[0] = first / determinant;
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
  if (!ncl_all_finite (a, (gsize)n * n)
      || gsl_linalg_SV_decomp (&u.matrix, &v.matrix, &s.vector, &w.vector) != GSL_SUCCESS)
    return FALSE;
  for (guint i = 0; i < n; i++) {
    if (sizes[i] < RANK_TOLERANCE * sizes[0])
      sizes[i] = 0;
    if (null != NULL)
      null[i] = right[i * n + n - 1];
  }
  gsl_linalg_SV_solve (&u.matrix, &v.matrix, &s.vector, &from.vector, &to.vector);
  memcpy (b, x, n * sizeof *b);
  return ncl_all_finite (b, n);
}

gboolean
ncl_invert (guint n, const double *a, double *inverse)
{
  if (n == 1) {
    inverse[0] = 1 / a[0];
  } else if (n == 2) {
    const double determinant = a[0] * a[3] - a[1] * a[2];
    memcpy (inverse,
            (double[]){ a[3] / determinant, -a[1] / determinant, -a[2] / determinant,
                        a[0] / determinant },
            4 * sizeof *a);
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
  if (ncl_all_finite (scaled, (gsize)n * n))
    gsl_linalg_exponential_ss (&from.matrix, &to.matrix, GSL_PREC_DOUBLE);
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

static gboolean
eigenvalues_by_gsl (guint n, const double *a, NclComplex *values)
{
  g_autofree double *copy = g_memdup2 (a, sizeof *a * n * n);
  gsl_matrix_view matrix = gsl_matrix_view_array (copy, n, n);
  gsl_vector_complex_view vector = gsl_vector_complex_view_array (&values->re, n);

  ncl_linalg_init ();
  gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc (n);
  gsl_eigen_nonsymm_params (0, 1, workspace);
  const int status = gsl_eigen_nonsymm (&matrix.matrix, &vector.vector, workspace);
  gsl_eigen_nonsymm_free (workspace);
  return status == GSL_SUCCESS;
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
  if (!ncl_all_finite (a, (gsize)n * n) || (n > 2 && !eigenvalues_by_gsl (n, a, values))) {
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
