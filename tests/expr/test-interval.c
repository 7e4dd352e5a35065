#include "formulas.h"
#include "ncl-enclosure.h"

static NclInterval
enclose (const NclGraph *graph, NclExpr expr, const NclInterval *box)
{
  g_autoptr (NclEnclosure) enclosure =
      ncl_enclosure_new (&(NclProgramSpec){ .graph = graph,
                                            .outputs = &expr,
                                            .n_outputs = 1,
                                            .values = (const double[N_SLOTS]){ 0 },
                                            .n_inputs = N_SLOTS });
  NclInterval bounds;

  ncl_enclosure_evaluate (enclosure, box, &bounds);
  return bounds;
}

/* Bounds speak of real numbers, so not of values that came through an overflow or a pole. */
static gboolean
is_defined (const NclGraph *graph, NclExpr expr, const double *at)
{
  const NclNode node = ncl_graph_node (graph, expr);
  const double value = ncl_graph_evaluate (graph, expr, at);
  gboolean defined = isfinite (value);

  /* An exponential that underflows is bounded away from zero on purpose. */
  if (node.op == NCL_OP_EXP || node.op == NCL_OP_ERFC)
    defined &= value > 1e-280;
  for (guint i = 0; i < ncl_op_arity (node.op); i++)
    defined &= is_defined (graph, node.args[i], at);
  return defined;
}

static guint
check_samples (const NclGraph *graph, NclExpr expr, GRand *rand)
{
  NclInterval box[N_SLOTS];
  guint checked = 0;

  for (guint i = 0; i < N_SLOTS; i++) {
    const double lo =
        g_rand_boolean (rand) ? g_rand_int_range (rand, -2, 3) : g_rand_double_range (rand, -4, 4);
    box[i] = (NclInterval){ lo, lo + pow (10, g_rand_int_range (rand, -3, 2)), FALSE };
  }

  const NclInterval bounds = enclose (graph, expr, box);
  for (guint sample = 0; sample < 16; sample++) {
    double at[N_SLOTS];

    /* The corners come first. */
    for (guint i = 0; i < N_SLOTS; i++)
      at[i] = sample >= 8       ? g_rand_double_range (rand, box[i].lo, box[i].hi)
              : sample >> i & 1 ? box[i].hi
                                : box[i].lo;
    if (!is_defined (graph, expr, at))
      continue;
    checked++;
    if (!ncl_interval_has (&bounds, ncl_graph_evaluate (graph, expr, at))) {
      g_autoptr (NclSyntax) tree = ncl_syntax_from_graph (graph, expr, slot_names, G_MAXUINT);
      g_autofree char *text = syntax_to_text (tree);
      g_test_message ("%s at %g, %g, %g is %.17g, outside %.17g to %.17g", text, at[0], at[1],
                      at[2], ncl_graph_evaluate (graph, expr, at), bounds.lo, bounds.hi);
      g_test_fail ();
      break;
    }
  }
  return checked;
}

static void
test_every_operation (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (4);

  for (NclOp op = NCL_OP_NEG; op < NCL_N_OPS; op++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    NclExpr args[3] = { NCL_ZERO };
    guint checked = 0;

    for (guint i = 0; i < ncl_op_arity (op); i++)
      args[i] = ncl_input (graph, i);
    for (guint trial = 0; trial < 100; trial++)
      checked += check_samples (graph, ncl_verbatim (graph, op, args[0], args[1], args[2]), rand);
    g_assert_cmpuint (checked, >, 100);
  }
}

static void
test_random (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (5);
  guint checked = 0;

  for (guint trial = 0; trial < 2000; trial++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    checked += check_samples (graph, random_expr (graph, rand, 3), rand);
  }
  g_assert_cmpuint (checked, >, 15000);
}

static void
test_tight (void)
{
  static const NclInterval box[] = { { -1, 2, FALSE }, { 1, 4, FALSE }, { 0, 0, FALSE } };
  static const struct {
    const char *text;
    NclInterval bounds;
  } rows[] = {
    { "x*y", { -4, 8, FALSE } },      { "x*x", { 0, 4, FALSE } },
    { "x^3", { -1, 8, FALSE } },      { "1/y", { 0.25, 1, FALSE } },
    { "sqrt(y)", { 1, 2, FALSE } },   { "abs(x)", { 0, 2, FALSE } },
    { "sin(x*y)", { -1, 1, FALSE } }, { "heav(x)", { 0, 1, TRUE } },
    { "sqrt(2*x)", { 0, 2, TRUE } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    const NclInterval bounds = enclose (graph, build_text (graph, rows[i].text), box);

    g_assert_cmpfloat_with_epsilon (bounds.lo, rows[i].bounds.lo, 1e-13);
    g_assert_cmpfloat_with_epsilon (bounds.hi, rows[i].bounds.hi, 1e-13);
    g_assert_cmpint (bounds.rough, ==, rows[i].bounds.rough);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/interval/every-operation", test_every_operation);
  g_test_add_func ("/interval/random", test_random);
  g_test_add_func ("/interval/tight", test_tight);
  return g_test_run ();
}
