#include "ncl-split.h"
#include "setup.h"

/* Sums, products and quotients of these are defined for all positive x and y. */
static void
append_random (GString *text, GRand *random, guint depth)
{
  static const char *const leaves[] = { "x",        "x",       "y",   "a",       "2",
                                        "x^2",      "x^1.5",   "x^p", "sqrt(x)", "ln(x)",
                                        "sin(x*y)", "(1-x)^2", "(-x)" };

  if (depth == 0 || g_rand_int_range (random, 0, 6) == 0) {
    g_string_append (text, leaves[g_rand_int_range (random, 0, G_N_ELEMENTS (leaves))]);
    return;
  }

  const char op = "+-**/"[g_rand_int_range (random, 0, 5)];
  g_string_append_c (text, '(');
  append_random (text, random, depth - 1);
  g_string_append_c (text, op);
  if (op == '/')
    g_string_append (text, g_rand_boolean (random) ? "(1+x)" : "y");
  else
    append_random (text, random, depth - 1);
  g_string_append_c (text, ')');
}

static void
check_split (const char *text, GRand *random)
{
  g_autoptr (NclModel) model = setup_model (text);
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  g_autofree double *values = setup_values (model, NULL, 1);
  const NclSplit split = ncl_split_new (graph, model->rates[0], 0);

  for (guint trial = 0; trial < 5; trial++) {
    values[0] = g_rand_double_range (random, 0.01, 3);
    values[1] = g_rand_double_range (random, 0.1, 3);
    *setup_parameter (model, values, "a") = g_rand_double_range (random, -2, 2);
    *setup_parameter (model, values, "p") = g_rand_double_range (random, 0, 3);

    const double gain = ncl_graph_evaluate (graph, split.gain, values),
                 loss = ncl_graph_evaluate (graph, split.loss, values),
                 rest = ncl_graph_evaluate (graph, split.rest, values);
    g_assert_cmpfloat (gain, >=, 0);
    g_assert_cmpfloat (loss, >=, 0);
    g_assert_cmpfloat_with_epsilon (values[0] * (gain - loss) + rest,
                                    ncl_graph_evaluate (graph, model->rates[0], values),
                                    1e-11 * (1 + gain + loss + fabs (rest)));
  }
}

static void
test_random_rates (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint trial = 0; trial < 500; trial++) {
    g_autoptr (GString) text = g_string_new ("par a=1,p=1;x'=");

    append_random (text, random, 1 + trial % 5);
    check_split (g_string_append (text, ";y'=0")->str, random);
  }
}

static void
test_too_many_terms (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GString) text = g_string_new ("par a=1,p=1;x'=x");

  for (guint k = 1; k <= 30; k++)
    g_string_append_printf (text, "*(1-y/%u)", k);
  g_string_append (text, ";y'=0");

  g_autoptr (NclModel) model = setup_model (text->str);
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  g_autoptr (GArray) terms = ncl_split_terms (graph, model->rates[0], 0);
  g_assert_cmpuint (terms->len, <=, NCL_MAX_TERMS);
  check_split (text->str, random);
}

typedef struct {
  const char *name, *model;
  double x, gains, loss;
} Parts;

static const Parts parts[] = {
  { "logistic", "x'=3*x*(1-x/4)", 2, 6, 1.5 },
  { "on the axis", "x'=1-x*(2+x)", 0, 1, 2 },
  { "a numerator", "x'=(4-x)/(1+x)", 1, 2, 0.5 },
  { "a logarithm below 1", "x'=x*ln(x)", 1 / G_E, 0, 1 },
  { "a logarithm above 1", "x'=x*ln(x)", G_E, G_E, 0 },
  { "a power below 1", "x'=-x^p;par p=0.5", 4, -2, 0 },
  { "a power above 1", "x'=-x^p;par p=1.5", 4, 0, 2 },
  { "a helper", "g(u)=u-u^2;q=2*x;x'=g(x)-q", 3, 3, 5 },
};

static void
test_parts (gconstpointer data)
{
  const Parts *row = data;
  g_autoptr (NclModel) model = setup_model (row->model);
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  g_autofree double *values = setup_values (model, NULL, 1);
  const NclSplit split = ncl_split_new (graph, model->rates[0], 0);

  values[0] = row->x;
  assert_near (row->x * ncl_graph_evaluate (graph, split.gain, values)
                   + ncl_graph_evaluate (graph, split.rest, values),
               row->gains, 1e-14);
  assert_near (ncl_graph_evaluate (graph, split.loss, values), row->loss, 1e-14);
}

typedef struct {
  const char *name, *model, *scheme;
  NclPromise promise;
} Promise;

static const Promise promises[] = {
  { "kept", "x'=1+x*(1-x)", "nsfd", NCL_PROMISE_HOLDS },
  { "a constant harvest", "x'=x*(1-x)-0.1", "nsfd", NCL_PROMISE_BROKEN },
  { "never made", "x'=x*(1-x)", "euler", NCL_PROMISE_NONE },
};

static void
test_promise (gconstpointer data)
{
  const Promise *row = data;
  g_autoptr (NclModel) model = setup_model (row->model);
  g_autofree double *values = setup_values (model, NULL, 1);
  g_autoptr (NclMap) map = setup_map (model, row->scheme, NULL, values);

  g_assert_cmpint (ncl_map_promises_positivity (map, values, &(NclRange){ 0, 2 }), ==,
                   row->promise);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/split/random-rates", test_random_rates);
  g_test_add_func ("/split/too-many-terms", test_too_many_terms);
  ADD_ROWS ("/split/parts", parts, test_parts);
  ADD_ROWS ("/split/promise", promises, test_promise);
  return g_test_run ();
}
