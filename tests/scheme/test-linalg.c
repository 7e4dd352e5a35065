#include "setup.h"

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

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/linalg/spectrum", spectra, test_spectrum);
  g_test_add_func ("/linalg/solve-and-invert", test_solve_and_invert);
  g_test_add_func ("/linalg/singular", test_singular);
  return g_test_run ();
}
