#include "setup.h"

#include <float.h>
#include <gsl/gsl_eigen.h>
#include <string.h>

typedef struct {
  const char *name;
  guint n;
  double matrix[16];
  NclComplex spectrum[4];
} Spectrum;

static const Spectrum spectra[] = {
  { "a rotation", 2, { 0, 2, -2, 0 }, { { 0, 2 }, { 0, -2 } } },
  { "far apart", 2, { 0, 1, -1, -1e9 }, { { -1e9, 0 }, { -1e-9, 0 } } },
  { "huge", 2, { 2e200, 1e200, 1e200, 2e200 }, { { 1e200, 0 }, { 3e200, 0 } } },
  { "three distinct", 3, { 0, 1, 0, 0, 0, 1, -6, -11, -6 }, { { -3, 0 }, { -2, 0 }, { -1, 0 } } },
  { "near overflow",
    3,
    { 0, 8e307, 8e307, 8e307, 0, 8e307, 8e307, 8e307, 0 },
    { { -8e307, 0 }, { -8e307, 0 }, { 1.6e308, 0 } } },
  { "triple", 3, { 0, 1, 0, 0, 0, 1, -1, -3, -3 }, { { -1, 0 }, { -1, 0 }, { -1, 0 } } },
  { "quadruple",
    4,
    { 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, -1, -4, -6, -4 },
    { { -1, 0 }, { -1, 0 }, { -1, 0 }, { -1, 0 } } },
  { "a true triangle",
    3,
    { -1, 0.01, 0, 0, -1, 0.01, 0.01, 0, -1 },
    { { -1.005, 0.00866025403784 }, { -1.005, -0.00866025403784 }, { -0.99, 0 } } },
};

static void
test_spectrum (gconstpointer data)
{
  const Spectrum *row = data;
  NclComplex spectrum[4];

  ncl_eigenvalues (row->n, row->matrix, spectrum);
  for (guint i = 0; i < row->n; i++) {
    assert_relative (spectrum[i].re, row->spectrum[i].re, 1e-10);
    assert_relative (spectrum[i].im, row->spectrum[i].im, 1e-10);
  }
}

static void
test_solve_and_invert (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint n = 1; n <= 6; n++) {
    double a[36], inverse[36], x[6], b[6], back[6];

    for (guint k = 0; k < n * n; k++)
      a[k] = x[k % n] = g_rand_double_range (random, -1, 1);
    ncl_transform (n, a, x, b);
    g_assert_true (ncl_invert (n, a, inverse));
    ncl_transform (n, inverse, b, back);
    g_assert_true (ncl_solve (n, a, b));
    for (guint i = 0; i < n; i++) {
      assert_near (b[i], x[i], 1e-10);
      assert_near (back[i], x[i], 1e-10);
    }
  }
}

static void
test_singular (void)
{
  double b[] = { 2, 2 }, null[2];

  g_assert_false (ncl_solve (2, (double[]){ 1, 1, 1, 1 }, (double[]){ 1, 2 }));
  g_assert_true (ncl_solve_least (2, (double[]){ 1, 1, 1, 1 }, b, null));
  assert_near (b[0], 1, 1e-14);
  assert_near (b[1], 1, 1e-14);
  assert_near (null[0] * null[1], -0.5, 1e-14);
}

/* Singular values are computed only when the null vector is asked for, and then by GSL. */
static void
test_least_squares (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (guint trial = 0; trial < 200; trial++) {
    const guint n = 1 + trial % 8, rank = (guint)g_rand_int_range (random, 0, (int)n + 1);
    double left[64], right[64], a[2][64], b[2][8], null[8];

    for (guint k = 0; k < n * n; k++) {
      left[k] = k % n < rank ? g_rand_int_range (random, -3, 4) : 0;
      right[k] = g_rand_int_range (random, -3, 4);
      b[0][k % n] = b[1][k % n] = g_rand_double (random);
    }
    for (guint k = 0; k < 2; k++) {
      ncl_multiply (n, left, right, a[k]);
      g_assert_true (ncl_solve_least (n, a[k], b[k], k == 0 ? NULL : null));
    }
    for (guint i = 0; i < n; i++)
      assert_near (b[0][i], b[1][i], 1e-8);
  }
}

static void
assert_spectrum (guint n, const double *a, const NclComplex *expected, double tolerance)
{
  NclComplex found[NCL_MAX_ORDER];
  gboolean taken[NCL_MAX_ORDER] = { FALSE };

  ncl_eigenvalues (n, a, found);
  for (guint i = 0; i < n; i++) {
    guint j = 0;

    while (
        j < n
        && (taken[j]
            || !(hypot (found[j].re - expected[i].re, found[j].im - expected[i].im) < tolerance)))
      j++;
    g_assert_cmpuint (j, <, n);
    taken[j] = TRUE;
    g_assert_true (i == 0 || found[i - 1].re <= found[i].re);
  }
}

/* A ring has the eigenvalues own + ahead·ω + behind/ω over the roots of unity ω. The first is the
 * cyclic matrix on which the usual shifts make no progress. */
static void
test_ring_spectra (void)
{
  static const double rings[][3] = {
    { 0, 1, 0 }, { -1, -0.5, 0 }, { -2, 1, 1 }, { 1, 0.1, 0.2 }, { 0, 1, -1 }
  };

  for (guint r = 0; r < G_N_ELEMENTS (rings); r++)
    for (guint n = 3; n <= NCL_MAX_ORDER; n++) {
      const double own = rings[r][0], ahead = rings[r][1], behind = rings[r][2];
      g_autofree double *a = g_new0 (double, (gsize)n *n);
      NclComplex expected[NCL_MAX_ORDER];

      for (guint i = 0; i < n; i++) {
        a[i * n + i] = own;
        a[i * n + (i + 1) % n] = ahead;
        a[i * n + (i + n - 1) % n] = behind;
        expected[i] = (NclComplex){ own + (ahead + behind) * cos (2 * G_PI * i / n),
                                    (ahead - behind) * sin (2 * G_PI * i / n) };
      }
      assert_spectrum (n, a, expected, 1e-12);
    }
}

static void
test_spectra_beside_gsl (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (guint n = 3; n <= NCL_MAX_ORDER; n++) {
    g_autofree double *a = g_new (double, (gsize)n *n), *spoiled = g_new (double, (gsize)n *n);
    NclComplex expected[NCL_MAX_ORDER];
    gsl_matrix_view matrix = gsl_matrix_view_array (spoiled, n, n);
    gsl_vector_complex_view vector = gsl_vector_complex_view_array (&expected->re, n);
    gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc (n);

    for (guint k = 0; k < n * n; k++)
      a[k] = spoiled[k] = g_rand_double_range (random, -1, 1);
    g_assert_cmpint (gsl_eigen_nonsymm (&matrix.matrix, &vector.vector, workspace), ==, 0);
    gsl_eigen_nonsymm_free (workspace);
    assert_spectrum (n, a, expected, 1e-10);
  }
}

/* The eigenvalues are about ±√ε, and the determinant is all rounding. */
static void
test_nearly_nilpotent (void)
{
  assert_spectrum (2, (double[]){ 1, 1, -1, -1 + DBL_EPSILON / 2 },
                   (NclComplex[]){ { 0, 0 }, { 0, 0 } }, 1e-7);
}

#define MAX_N 8

/* A sparse matrix with a dominant diagonal, so that it and its eigenvalues are well conditioned. */
static void
random_matrix (GRand *random, guint n, double *a)
{
  const double density = g_rand_double (random);

  for (guint k = 0; k < n * n; k++)
    a[k] = g_rand_double (random) < density ? g_rand_double_range (random, -1, 1) / n : 0;
  for (guint i = 0; i < n; i++)
    a[i * n + i] = -2.0 * (i + 1);
}

static void
random_units (GRand *random, guint n, double *units)
{
  for (guint i = 0; i < n; i++)
    units[i] = pow (10, g_rand_double_range (random, -15, 15));
}

static void
test_solve_in_units (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (guint trial = 0; trial < 3000; trial++) {
    const guint n = 2 + trial % (MAX_N - 1), shift = trial % n;
    double a[MAX_N * MAX_N], scaled[MAX_N * MAX_N], inverse[MAX_N * MAX_N];
    double rows[MAX_N], columns[MAX_N], x[MAX_N], plain[MAX_N], b[MAX_N], back[MAX_N];

    random_matrix (random, n, a);
    random_units (random, n, rows);
    random_units (random, n, columns);
    for (guint i = 0; i < n; i++)
      x[i] = g_rand_double_range (random, 1, 2);
    ncl_transform (n, a, x, plain);
    for (guint i = 0; i < n; i++) {
      b[i] = rows[i] * plain[(i + shift) % n];
      for (guint j = 0; j < n; j++)
        scaled[i * n + j] = rows[i] * a[(i + shift) % n * n + j] / columns[j];
    }
    g_assert_true (ncl_invert (n, scaled, inverse));
    ncl_transform (n, inverse, b, back);
    g_assert_true (ncl_solve (n, scaled, b));
    for (guint i = 0; i < n; i++) {
      assert_relative (b[i] / columns[i], x[i], 1e-10);
      assert_relative (back[i] / columns[i], x[i], 1e-10);
    }
  }
}

static void
test_similar_in_units (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (guint trial = 0; trial < 2000; trial++) {
    const guint n = 2 + trial % (MAX_N - 1);
    double a[MAX_N * MAX_N], scaled[MAX_N * MAX_N], plain[MAX_N * MAX_N], found[MAX_N * MAX_N];
    double units[MAX_N + 1];
    NclComplex expected[MAX_N], values[MAX_N];

    random_matrix (random, n, a);
    random_units (random, n + 1, units);
    for (guint k = 0; k < n * n; k++)
      scaled[k] = a[k] * units[k / n] / units[k % n] / units[n];
    ncl_eigenvalues (n, a, expected);
    ncl_eigenvalues (n, scaled, values);
    for (guint i = 0; i < n; i++)
      assert_relative (values[i].re * units[n], expected[i].re, 1e-10);
    ncl_exponential (n, a, 0.5, plain);
    ncl_exponential (n, scaled, 0.5 * units[n], found);
    for (guint k = 0; k < n * n; k++)
      assert_near (found[k] / units[k / n] * units[k % n], plain[k], 1e-10);
  }
}

static void
test_order_two_in_range (void)
{
  for (int power = -200; power <= 200; power += 400) {
    const double s = pow (10, power);
    double a[] = { 2 * s, s, s, 3 * s }, b[] = { 4 * s, 7 * s }, inverse[4];

    g_assert_true (ncl_invert (2, a, inverse));
    assert_relative (inverse[0] * s, 0.6, 1e-14);
    g_assert_true (ncl_solve (2, a, b));
    assert_relative (b[0], 1, 1e-14);
    assert_relative (b[1], 2, 1e-14);
  }
}

/* Every call must end, and none may claim success with a result that is not finite. */
static void
test_extremes (void)
{
  static const double sizes[] = { 0,     1,     DBL_TRUE_MIN, DBL_MIN,  1e-160, 1e160,
                                  1e300, 1e308, DBL_MAX,      INFINITY, NAN };
  g_autoptr (GRand) random = g_rand_new_with_seed (4);

  for (guint trial = 0; trial < 3000; trial++) {
    const guint n = 1 + trial % 5;
    const int kinds = (int)G_N_ELEMENTS (sizes) - (trial % 7 == 0 ? 0 : 2);
    double a[25], work[25], b[] = { 1, 1, 1, 1, 1 }, c[] = { 1, 1, 1, 1, 1 };
    NclComplex values[5];

    for (guint k = 0; k < n * n; k++)
      a[k] = sizes[g_rand_int_range (random, 0, kinds)] * (g_rand_boolean (random) ? 1 : -1);
    ncl_eigenvalues (n, a, values);
    g_assert_true (ncl_all_finite (a, (gsize)n * n) || isnan (values[0].re));
    ncl_exponential (n, a, 1, work);
    g_assert_true (!ncl_invert (n, a, work) || ncl_all_finite (work, (gsize)n * n));
    memcpy (work, a, sizeof *a * n * n);
    g_assert_true (!ncl_solve (n, work, b) || ncl_all_finite (b, n));
    g_assert_true (!ncl_solve_least (n, a, c, NULL) || ncl_all_finite (c, n));
  }
}

/* Each slope is 0/0 at zero, and has a limit there. */
static void
test_slopes_on_axis (void)
{
  static const struct {
    const char *text;
    double slope;
  } rows[] = { { "x'=1e40*x*x/(x+x^2)", 1e40 },
               { "x'=1e-40*x*x/(x+x^2)", 1e-40 },
               { "x'=1e45*x*sqrt(x)", 0 },
               { "x'=1e-45*x/sqrt(x)", INFINITY } };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclModel) model = ncl_model_parse (rows[i].text, NULL);
    g_autofree double *values = ncl_model_values (model, NULL, model->dt);
    g_autoptr (NclProgram) program = ncl_program_new (&(NclProgramSpec){ .graph = model->graph,
                                                                         .outputs = model->jacobian,
                                                                         .n_outputs = 1,
                                                                         .values = values,
                                                                         .n_inputs = 1 });
    double slope = NAN;

    ncl_evaluate_slopes (program, (double[]){ 0 }, 1, &slope, 1);
    if (slope != rows[i].slope)
      g_assert_cmpfloat_with_epsilon (slope / rows[i].slope, 1, 1e-12);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/linalg/spectrum", spectra, test_spectrum);
  g_test_add_func ("/linalg/solve-and-invert", test_solve_and_invert);
  g_test_add_func ("/linalg/singular", test_singular);
  g_test_add_func ("/linalg/least-squares", test_least_squares);
  g_test_add_func ("/linalg/ring-spectra", test_ring_spectra);
  g_test_add_func ("/linalg/spectra-beside-gsl", test_spectra_beside_gsl);
  g_test_add_func ("/linalg/nearly-nilpotent", test_nearly_nilpotent);
  g_test_add_func ("/linalg/solve-in-units", test_solve_in_units);
  g_test_add_func ("/linalg/similar-in-units", test_similar_in_units);
  g_test_add_func ("/linalg/order-two-in-range", test_order_two_in_range);
  g_test_add_func ("/linalg/extremes", test_extremes);
  g_test_add_func ("/linalg/slopes-on-axis", test_slopes_on_axis);
  return g_test_run ();
}
