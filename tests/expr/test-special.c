#include "formulas.h"
#include "ncl-derive.h"
#include "ncl-interval.h"
#include "ncl-special.h"

/* DLMF 10.16.1, also at the zeros, which are multiples of π/2. */
static void
test_half_orders (void)
{
  for (guint k = 1; k < 3000; k++) {
    const double x = k * G_PI / 8, height = sqrt (2 / (G_PI * x));

    g_assert_cmpfloat_with_epsilon (ncl_bessel_j (0.5, x), height * sin (x), 1e-12);
    g_assert_cmpfloat_with_epsilon (ncl_bessel_j (-0.5, x), height * cos (x), 1e-12);
    g_assert_cmpfloat_with_epsilon (ncl_bessel_y (0.5, x), -height * cos (x), 1e-12);
    g_assert_cmpfloat_with_epsilon (ncl_bessel_y (-0.5, x), height * sin (x), 1e-12);
    g_assert_cmpfloat_with_epsilon (ncl_bessel_j (1.5, x), height * (sin (x) / x - cos (x)), 1e-12);
  }
  g_assert_cmpfloat (ncl_bessel_j (0.5, 0), ==, 0);
  g_assert_cmpfloat (ncl_bessel_y (-0.5, 0), ==, 0);
  g_assert_cmpfloat (ncl_bessel_y (200.5, 1e-20), ==, -INFINITY);
  g_assert_true (isnan (ncl_bessel_j (0.5, -1)));
  g_assert_true (isnan (ncl_polygamma (0.5, 1)));
}

static void
test_slopes (void)
{
  g_autoptr (NclGraph) graph = ncl_graph_new ();
  const NclExpr j = build_text (graph, "besselj(x,y)");
  const NclExpr by_order = ncl_derive (graph, j, 0), by_argument = ncl_derive (graph, j, 1);

  /* DLMF 10.15.4 */
  g_assert_cmpfloat_with_epsilon (ncl_graph_evaluate (graph, by_order, (double[]){ 0, 2, 0 }),
                                  G_PI_2 * y0 (2), 1e-10);
  g_assert_cmpfloat_with_epsilon (ncl_graph_evaluate (graph, by_argument, (double[]){ 0.5, 2, 0 }),
                                  (cos (2) - sin (2) / 4) / sqrt (G_PI), 1e-13);
}

static void
test_bounds (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (6);

  for (guint trial = 0; trial < 5000; trial++) {
    const NclOp op = trial % 2 == 0 ? NCL_OP_BESSELJ : NCL_OP_BESSELY;
    const NclInterval order = ncl_interval_point (g_rand_int_range (rand, -20, 21) / 4.0);
    const double lo = g_rand_double_range (rand, -2, 20);
    const NclInterval x = { lo, lo + pow (10, g_rand_int_range (rand, -6, 2)), FALSE };
    const NclInterval bounds = ncl_interval_apply (op, &order, &x, &x);

    for (guint sample = 0; sample < 8; sample++) {
      const double value = ncl_op_apply (op, order.lo, g_rand_double_range (rand, x.lo, x.hi), 0);
      g_assert_true (isnan (value) ? bounds.rough : ncl_interval_has (&bounds, value));
    }
    if (lo > 6)
      g_assert_cmpfloat (bounds.hi - bounds.lo, <, x.hi - x.lo);
  }
}

/* Every operation must end, on values and on ranges, and give bounds that are in order. */
static void
test_extremes (void)
{
  static const double sizes[] = { 0,     DBL_TRUE_MIN, DBL_MIN, 1e-20, 0.5,     20,       50.5,
                                  999.5, 1000,         3e9,     1e17,  DBL_MAX, INFINITY, NAN };
  g_autoptr (GRand) rand = g_rand_new_with_seed (7);

  for (NclOp op = NCL_OP_NEG; op < NCL_N_OPS; op++)
    for (guint trial = 0; trial < 2000; trial++) {
      double v[3];

      for (guint i = 0; i < 3; i++)
        v[i] = sizes[g_rand_int_range (rand, 0, G_N_ELEMENTS (sizes))]
               * (g_rand_boolean (rand) ? 1 : -1);
      ncl_op_apply (op, v[0], v[1], v[2]);

      const NclInterval point = ncl_interval_point (v[0]);
      const NclInterval range = { fmin (v[1], v[2]), fmax (v[1], v[2]), FALSE };
      const NclInterval bounds =
          ncl_interval_apply (op, trial % 2 ? &point : &range, &range, &point);
      if (bounds.lo > bounds.hi)
        g_test_fail_printf ("%s of %g, %g, %g", ncl_op_name (op), v[0], v[1], v[2]);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/special/half-orders", test_half_orders);
  g_test_add_func ("/special/slopes", test_slopes);
  g_test_add_func ("/special/bounds", test_bounds);
  g_test_add_func ("/special/extremes", test_extremes);
  return g_test_run ();
}
