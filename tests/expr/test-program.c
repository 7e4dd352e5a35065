#include "formulas.h"
#include "ncl-program.h"

#include <float.h>
#include <math.h>

#define N_OUTPUTS 3

static double
random_input (GRand *rand)
{
  static const double special[] = { 0, 1, -1, 1e300, 1e-300, INFINITY, NAN };
  const guint choice = g_rand_int_range (rand, 0, 40);

  return choice < G_N_ELEMENTS (special) ? special[choice] : g_rand_double_range (rand, -3, 3);
}

/* Programs multiply out small powers, which rounds otherwise than pow(), and their constants
 * have no negative zero. */
static gboolean
may_differ (const NclGraph *graph, NclExpr expr, const double *at)
{
  const NclNode node = ncl_graph_node (graph, expr);
  gboolean found = node.op == NCL_OP_POW || same_bits (ncl_graph_evaluate (graph, expr, at), -0.0);

  for (guint i = 0; i < ncl_op_arity (node.op); i++)
    found |= may_differ (graph, node.args[i], at);
  return found;
}

/* x and y change on every run, and z is a slow input. */
static void
compare_lanes (const NclGraph *graph, const NclExpr *outputs, GRand *rand)
{
  NclProgramSpec spec = {
    graph, outputs, N_OUTPUTS, (const double[N_SLOTS]){ 0 }, 2, (const guint[]){ 2 }, 1, FALSE
  };
  g_autoptr (NclProgram) scalar = ncl_program_new (&spec), alone = ncl_program_new_as_lane (&spec);
  spec.block = TRUE;
  g_autoptr (NclProgram) block = ncl_program_new (&spec);
  const guint n_lanes = g_rand_int_range (rand, 1, NCL_LANES + 1);
  double in[NCL_LANES][N_SLOTS] = { { 0 } }, out[N_OUTPUTS], as_lane[N_OUTPUTS];

  for (guint lane = 0; lane < n_lanes; lane++)
    for (guint i = 0; i < N_SLOTS; i++)
      ncl_program_input (block, i)[lane] = in[lane][i] = random_input (rand);
  ncl_program_prepare (block);
  ncl_program_run (block, n_lanes);
  for (guint lane = 0; lane < n_lanes; lane++) {
    *ncl_program_input (scalar, 2) = in[lane][2];
    ncl_program_prepare (scalar);
    ncl_program_evaluate (scalar, in[lane], 2, out);
    *ncl_program_input (alone, 2) = in[lane][2];
    ncl_program_prepare (alone);
    ncl_program_evaluate (alone, in[lane], 2, as_lane);
    for (guint k = 0; k < N_OUTPUTS; k++) {
      const double plain = ncl_graph_evaluate (graph, outputs[k], in[lane]);

      g_assert_true (same_bits (as_lane[k], ncl_program_output (block, k)[lane]));
      if (!same_bits (out[k], plain) && !may_differ (graph, outputs[k], in[lane])) {
        g_autoptr (NclSyntax) tree =
            ncl_syntax_from_graph (graph, outputs[k], slot_names, G_MAXUINT);
        g_autofree char *text = syntax_to_text (tree);
        g_test_message ("%s at %g, %g, %g: %.17g, not %.17g", text, in[lane][0], in[lane][1],
                        in[lane][2], out[k], plain);
        g_test_fail ();
        return;
      }
    }
  }
}

static void
test_same_bits (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);

  for (guint trial = 0; trial < 600; trial++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    NclExpr outputs[N_OUTPUTS];

    for (guint k = 0; k < N_OUTPUTS; k++)
      outputs[k] = random_expr (graph, rand, 4);
    compare_lanes (graph, outputs, rand);
  }
}

static void
test_powers (void)
{
  static const double bases[] = { -2.7, -1, 0, 0.3, 1.9 };

  for (int halves = -40; halves <= 40; halves++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    const NclExpr power = build_text (graph, "x^y");
    g_autoptr (NclProgram) program = ncl_program_new (&(NclProgramSpec){
        graph, &power, 1, (const double[]){ 0, halves / 2.0 }, 1, NULL, 0, FALSE });

    for (guint i = 0; i < G_N_ELEMENTS (bases); i++) {
      const double expected = pow (bases[i], halves / 2.0);
      double value = 0;

      ncl_program_evaluate (program, &bases[i], 1, &value);
      g_assert_true (same_bits (value, expected)
                     || fabs (value - expected) <= 4e-15 * fabs (expected));
    }
  }
}

static void
test_iterate (void)
{
  for (guint block = 0; block < 2; block++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    const NclExpr next[] = { build_text (graph, "y"), build_text (graph, "x+y") };
    g_autoptr (NclProgram) program = ncl_program_new (
        &(NclProgramSpec){ graph, next, 2, (const double[]){ 0, 1 }, 2, NULL, 0, block == 1 });

    /* Fibonacci's numbers come out only if both outputs are fed back at once. */
    ncl_program_iterate (program, 1, 50);
    g_assert_cmpfloat (*ncl_program_input (program, 0), ==, 12586269025);
  }
}

static double
evaluate_text (const char *formula, const double *at)
{
  g_autoptr (NclGraph) graph = ncl_graph_new ();
  const NclExpr output = build_text (graph, formula);
  g_autoptr (NclProgram) program =
      ncl_program_new (&(NclProgramSpec){ graph, &output, 1, at, N_SLOTS, NULL, 0, FALSE });
  double value = 0;

  ncl_program_evaluate (program, at, N_SLOTS, &value);
  return value;
}

/* (1 + ε)(1 − ε) rounds to 1. A fused multiply-add would keep the −ε². */
static void
test_rounds_each_operation (void)
{
  const double at[N_SLOTS] = { 1 + DBL_EPSILON, 1 - DBL_EPSILON, -1 };

  g_assert_cmpfloat (evaluate_text ("x*y+z", at), ==, 0);
}

static void
test_subnormals (void)
{
  const double at[N_SLOTS] = { DBL_MIN, 0.25, DBL_MIN / 4 };
  const guint saved = ncl_subnormals_suspend ();
  const double written = evaluate_text ("x*y", at), read = evaluate_text ("z/y", at);

  ncl_subnormals_resume (saved);
  g_assert_cmpfloat (written, ==, 0);
  g_assert_cmpfloat (read, ==, 0);
  g_assert_cmpfloat (evaluate_text ("x*y", at), ==, DBL_MIN / 4);
  g_assert_cmpfloat (evaluate_text ("z/y", at), ==, DBL_MIN);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/program/same-bits", test_same_bits);
  g_test_add_func ("/program/powers", test_powers);
  g_test_add_func ("/program/iterate", test_iterate);
  g_test_add_func ("/program/rounds-each-operation", test_rounds_each_operation);
  g_test_add_func ("/program/subnormals", test_subnormals);
  return g_test_run ();
}
