/* Rates that round to zero without being zero. */
#include "ncl-open-interval.h"
#include "study.h"

typedef struct {
  const char *name, *model, *box;
  double root; /* the first coordinate of the only steady state, or NaN */
  gboolean continuum;
} Fading;

static const Fading fading[] = {
  { "tanh", "x'=1-tanh(x)", "x=0:100", NAN, FALSE },
  { "nothing but the plateau", "x'=0.3*tanh(x)+0.3", "x=-100:-50", NAN, FALSE },
  { "a square", "x'=1-tanh(x)^2", "x=-100:100", NAN, FALSE },
  { "erf", "x'=1-erf(x)", "x=0:100", NAN, FALSE },
  { "underflow", "x'=exp(-x)^2", "x=0:2000", NAN, FALSE },
  { "overflow", "x'=1/(1+x^20)", "x=0:1e20", NAN, FALSE },
  { "sech", "x'=1/cosh(x)", "x=-2000:2000", NAN, FALSE },
  { "a power", "x'=2^(-x)", "x=0:2000", NAN, FALSE },
  { "a sigmoid", "x'=1-1/(1+exp(-x))", "x=0:2000", NAN, FALSE },
  { "softplus", "x'=ln(1+exp(-x))", "x=0:2000", NAN, FALSE },
  { "hill", "x'=0.7-0.7*x^20/(3+x^20)", "x=0:100", NAN, FALSE },
  { "in the plane", "x'=1-tanh(x);y'=-y", "x=0:100,y=-1:1", NAN, FALSE },
  { "a root on the plateau", "x'=(1-tanh(x))*(30-x)", "x=0:100", 30, FALSE },
  { "a shallow root", "x'=exp(0.001*(x-1))-1", "x=0:3", 1, FALSE },
  { "a true plateau", "x'=max(0,1-x)*exp(-x)", "x=0:3", NAN, TRUE },
  { "a true curve", "x'=y*(1-tanh(x));y'=-y", "x=0:100,y=-1:1", NAN, TRUE },
};

static void
test_fading (gconstpointer data)
{
  const Fading *row = data;
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = row->model, .box = row->box });

  g_assert_cmpint (ncl_curves_count (study->equilibria->continuum) > 0, ==, row->continuum);
  g_assert_cmpuint (study->equilibria->points->len, ==, isnan (row->root) ? 0 : 1);
  g_assert_true (study->equilibria->complete || row->continuum);
  if (!isnan (row->root))
    assert_relative (ncl_points_get (study->equilibria, 0)->state[0], row->root, 1e-9);
}

/* The solution grows like ln t for ever. */
static void
test_no_rest (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x'=1-tanh(x);init x=25", .box = "x=0:100" });
  g_autoptr (GArray) fates = study_true_fates (study);

  g_assert_cmpint (g_array_index (fates, NclFate, 0).kind, ==, NCL_FATE_UNDECIDED);
}

static NclExpr
make_expression (NclGraph *graph, GRand *random, guint depth)
{
  static const NclOp ops[] = { NCL_OP_ADD, NCL_OP_SUB,  NCL_OP_MUL,  NCL_OP_DIV, NCL_OP_ADD,
                               NCL_OP_NEG, NCL_OP_ABS,  NCL_OP_EXP,  NCL_OP_LOG, NCL_OP_TANH,
                               NCL_OP_ERF, NCL_OP_COSH, NCL_OP_SQRT, NCL_OP_POW };
  const NclOp op = ops[g_rand_int_range (random, 0, G_N_ELEMENTS (ops))];

  if (depth == 0)
    return g_rand_boolean (random) ? ncl_input (graph, 0)
                                   : ncl_const (graph, g_rand_int_range (random, -4, 7) / 2.0);

  const NclExpr a = make_expression (graph, random, depth - 1);
  return ncl_op_arity (op) == 1
             ? ncl_unary (graph, op, a)
             : ncl_binary (graph, op, a, make_expression (graph, random, (depth - 1) / 2));
}

static gboolean
is_defined (const NclGraph *graph, NclExpr g, const double *values)
{
  g_autoptr (NclEnclosure) enclosure = ncl_enclosure_new (&(NclProgramSpec){
      .graph = graph, .outputs = &g, .n_outputs = 1, .values = values, .n_inputs = 1 });
  NclInterval value;

  ncl_enclosure_evaluate (enclosure, &(NclInterval){ values[1], values[1], FALSE }, &value);
  return !value.rough;
}

/* g(x) − g(c) is zero at c, whatever g is. */
static void
test_keeps_roots (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  guint tried = 0;

  for (guint k = 0; k < 40000; k++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    const NclExpr g = make_expression (graph, random, 1 + k % 5);
    const double values[] = { 0, g_rand_int_range (random, -8, 9) * (k % 3 == 0 ? 50 : 0.25) };
    const double c = values[1], reach = k % 2 == 0 ? 0 : g_rand_double (random);
    NclExpr at_c = ncl_input (graph, 1);

    ncl_graph_substitute (graph, &g, 1, 0, 1, (NclExpr[]){ at_c }, &at_c);

    const NclExpr rate = ncl_sub (graph, g, at_c);
    if (!is_defined (graph, g, values))
      continue;

    NclOpenEnclosure *strict = ncl_open_enclosure_new (&(NclProgramSpec){
        .graph = graph, .outputs = &rate, .n_outputs = 1, .values = values, .n_inputs = 1 });
    if (strict == NULL)
      continue;
    tried++;
    g_assert_false (
        ncl_open_enclosure_excludes_zero (strict, &(NclInterval){ c, c + reach, FALSE }));
    ncl_open_enclosure_free (strict);
  }
  g_assert_cmpuint (tried, >, 5000);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/fading/steady-states", fading, test_fading);
  g_test_add_func ("/fading/no-rest", test_no_rest);
  g_test_add_func ("/fading/keeps-roots", test_keeps_roots);
  return g_test_run ();
}
