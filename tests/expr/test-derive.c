#include "formulas.h"
#include "ncl-derive.h"

#include <math.h>
#include <string.h>

/* Central differences at two steps, with Richardson's extrapolation. */
static double
difference (const NclGraph *graph, NclExpr expr, const double *at, guint slot, double h)
{
  static const double offsets[] = { -2, -1, 1, 2 }, weights[] = { 1, -8, 8, -1 };
  double point[N_SLOTS], sum = 0;

  memcpy (point, at, sizeof point);
  for (guint k = 0; k < G_N_ELEMENTS (offsets); k++) {
    point[slot] = at[slot] + offsets[k] * h;
    sum += weights[k] * ncl_graph_evaluate (graph, expr, point);
  }
  return sum / (12 * h);
}

static void
test_every_operation (void)
{
  /* Away from every jump and kink, and inside every domain. */
  static const double points[][N_SLOTS] = { { 0.37, 0.81, 1.3 }, { 0.62, 0.23, -2.4 } };

  for (NclOp op = NCL_OP_NEG; op < NCL_N_OPS; op++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    const gboolean has_order =
        op == NCL_OP_POLYGAMMA || op == NCL_OP_BESSELJ || op == NCL_OP_BESSELY;
    const guint arity = ncl_op_arity (op);
    const char *first = has_order ? "2" : op == NCL_OP_SELECT ? "x<y" : "x*(1+y/9)";
    const NclExpr expr = ncl_verbatim (graph, op, build_text (graph, first),
                                       build_text (graph, arity > 1 ? "y+z/50" : "0"),
                                       build_text (graph, arity > 2 ? "x*z" : "0"));

    for (guint k = 0; k < N_SLOTS * G_N_ELEMENTS (points); k++) {
      const guint slot = k % N_SLOTS;
      const double *at = points[k / N_SLOTS];
      const double exact = ncl_graph_evaluate (graph, ncl_derive (graph, expr, slot), at);
      const double numerical = difference (graph, expr, at, slot, 1e-4);

      if (!(fabs (exact - numerical) <= 1e-8 * (1 + fabs (exact))))
        g_test_fail_printf ("%s by slot %u: %.12g, not %.12g", ncl_op_name (op), slot, exact,
                            numerical);
    }
  }
}

static void
test_random (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);
  guint compared = 0, undefined = 0;

  for (guint trial = 0; trial < 5000; trial++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    const NclExpr expr = random_expr (graph, rand, 3);
    double at[N_SLOTS];

    for (guint i = 0; i < N_SLOTS; i++)
      at[i] = g_rand_double_range (rand, -1, 2);

    const double exact = ncl_graph_evaluate (graph, ncl_derive (graph, expr, 0), at);
    const double coarse = difference (graph, expr, at, 0, 1e-3),
                 fine = difference (graph, expr, at, 0, 3e-4);
    /* Differences are a reference only where they converge and rounding does not swamp them. */
    if (!(fabs (coarse - fine) <= 1e-8 * fabs (fine)) || fine == 0
        || !(fabs (ncl_graph_evaluate (graph, expr, at)) < 1e4))
      continue;
    compared++;
    /* The chain rule gives 0·∞ for the likes of acos(x/x). */
    undefined += isnan (exact) != 0;
    if (!isnan (exact) && !(fabs (exact - fine) <= 1e-6 * (1 + fabs (fine)))) {
      g_autoptr (NclSyntax) tree = ncl_syntax_from_graph (graph, expr, slot_names, G_MAXUINT);
      g_autofree char *text = syntax_to_text (tree);
      g_test_message ("%s at %g, %g, %g: %g, not %g", text, at[0], at[1], at[2], exact, fine);
      g_test_fail ();
    }
  }
  g_assert_cmpuint (compared, >, 800);
  g_assert_cmpuint (undefined, <, compared / 200);
}

static void
test_delicate_points (void)
{
  static const struct {
    const char *text;
    double x, slope;
  } rows[] = {
    { "x^2", 0, 0 },
    { "x^3", -2, 12 },
    { "x^1", 0, 1 },
    { "0^x", 2, 0 },
    { "exprel(x)", 0, 0.5 },
    { "exprel(x)", 1e-9, 0.5 + 1e-9 / 3 },
    { "exprel(x)", 1, 1 },
    { "heav(x)", 0, 0 },
    { "min(x,0)+max(x,0)", 0, 1 },
    { "if(x>0)then(sqrt(x))else(2*x)", -1, 2 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    const NclExpr slope = ncl_derive (graph, build_text (graph, rows[i].text), 0);

    g_assert_cmpfloat_with_epsilon (ncl_graph_evaluate (graph, slope, &rows[i].x), rows[i].slope,
                                    1e-14);
  }
}

static void
test_jacobian (void)
{
  static const double expected[] = { 2, 0, 1, -10 };
  g_autoptr (NclGraph) graph = ncl_graph_new ();
  const NclExpr roots[] = { build_text (graph, "x*y"), build_text (graph, "y-z^2") };
  NclExpr entries[4];

  ncl_derive_jacobian (graph, roots, 2, 1, 2, entries);
  for (guint i = 0; i < 4; i++)
    g_assert_cmpfloat (ncl_graph_evaluate (graph, entries[i], (const double[]){ 2, 3, 5 }), ==,
                       expected[i]);
  g_assert_cmpuint (entries[1], ==, NCL_ZERO);
}

static void
test_substitute (void)
{
  g_autoptr (NclGraph) graph = ncl_graph_new ();
  const NclExpr swapped[] = { ncl_input (graph, 1), ncl_input (graph, 0) };
  NclExpr expr = build_text (graph, "x/y+z");

  ncl_graph_substitute (graph, &expr, 1, 0, 2, swapped, &expr);
  g_assert_cmpuint (expr, ==, build_text (graph, "y/x+z"));
  ncl_graph_substitute (graph, &expr, 1, 1, 1, (const NclExpr[]){ NCL_ZERO }, &expr);
  g_assert_cmpuint (expr, ==, ncl_input (graph, 2));
  g_assert_false (ncl_graph_uses (graph, expr, 0, 2));
  g_assert_true (ncl_graph_uses (graph, expr, 1, 2));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/derive/every-operation", test_every_operation);
  g_test_add_func ("/derive/random", test_random);
  g_test_add_func ("/derive/delicate-points", test_delicate_points);
  g_test_add_func ("/derive/jacobian", test_jacobian);
  g_test_add_func ("/derive/substitute", test_substitute);
  return g_test_run ();
}
