/* Each scheme's iterates, order and derivative. The iterates come from the formulas in
 * docs/schemes.md, worked out apart from this program. */
#include "ncl-notation.h"
#include "ncl-scheme-private.h"
#include "setup.h"

#define PREDATION "x'=x*(0.7-0.3*y);y'=y*(0.1*x-0.9);init x=5,y=2"

typedef struct {
  const char *name, *model, *scheme, *phi, *set, *start;
  double dt;
  guint steps;
  double end[2];
} Iterates;

static const Iterates iterates[] = {
  { "euler",
    "mutualism",
    "euler",
    NULL,
    NULL,
    NULL,
    0.05,
    40,
    { 62.86077953194171, 8.661535160985757 } },
  { "heun",
    "mutualism",
    "heun",
    NULL,
    NULL,
    NULL,
    0.05,
    40,
    { 62.847314110782555, 8.313710850817253 } },
  { "midpoint",
    "mutualism",
    "midpoint",
    NULL,
    NULL,
    NULL,
    0.05,
    40,
    { 62.8503230203889, 8.312746080900437 } },
  { "rk4",
    "mutualism",
    "rk4",
    NULL,
    NULL,
    NULL,
    0.05,
    40,
    { 62.85031446007947, 8.309029402434867 } },
  { "nsfd",
    "mutualism",
    "nsfd",
    NULL,
    NULL,
    NULL,
    0.05,
    40,
    { 55.93953897528468, 10.289994722014201 } },
  { "nsfd typed",
    PREDATION,
    "nsfd",
    "dt",
    NULL,
    NULL,
    0.5,
    20,
    { 2.435758766768481, 4.248924077930391 } },
  { "sequential",
    PREDATION,
    "nsfd-sequential",
    "dt",
    NULL,
    NULL,
    0.5,
    10,
    { 14.069602366669066, 1.8155003780969468 } },
  { "stable",
    PREDATION,
    "nsfd-stable",
    "dt",
    NULL,
    NULL,
    0.5,
    10,
    { 19.248921341002514, 2.5708107636701847 } },
  { "kahan",
    PREDATION,
    "kahan",
    NULL,
    NULL,
    NULL,
    0.5,
    10,
    { 13.240587655466248, 3.424042576345476 } },
  { "backward",
    PREDATION,
    "backward-euler",
    NULL,
    NULL,
    NULL,
    0.5,
    10,
    { 10.857877421916532, 2.855094120781925 } },
  { "a negative parameter", "x'=r*x-x^2;par r=-2", "nsfd", "dt", NULL, "x=1", 3, 2, { 0.1 / 7.3 } },
  { "like terms stay apart", "x'=2*x-x", "nsfd", "dt", NULL, "x=1", 1, 1, { 1.5 } },
  { "powers stay whole", "x'=-x*(1-x)^2", "nsfd", "dt", NULL, "x=3", 1, 1, { 0.6 } },
  { "a loss without the variable", "x'=-2", "nsfd", "dt", NULL, "x=1", 1, 1, { -1 } },
  { "a rate of zero", "x'=x", "nsfd", "exp:0", NULL, "x=1", 2, 1, { 3 } },
  { "neds cubic", "cubic", "neds", NULL, "r=-0.5", "x=0.6", 1, 3, { 0.33773496855075097 } },
  { "neds allee",
    "allee-exponential",
    "neds",
    NULL,
    "lambda=3,mu=2,theta=2",
    "x=3.5",
    1,
    3,
    { 2.7365335801135355 } },
  { "neds harvesting", "harvesting", "neds", NULL, "r=3", "x=0.3", 1, 3, { 1.1485085177249774 } },
  { "neds with no linear part",
    "harvesting",
    "neds",
    NULL,
    "r=2.2",
    "x=3",
    1,
    3,
    { 0.6976744186046513 } },
  { "neds allee-logistic",
    "allee-logistic",
    "neds",
    NULL,
    "r=1,K=10,lambda=2,theta=1",
    "x=3",
    1,
    3,
    { 4.521504785658272 } },
  { "neds budworm", "budworm", "neds", NULL, NULL, "x=5", 1, 3, { 4.251423111500444 } },
  { "neds at a huge step", "logistic", "neds", NULL, "r=3,K=5", "x=0.1", 1000, 2, { 5 } },
  { "nsfd-c", "cubic", "nsfd-c", NULL, NULL, NULL, 1, 2, { 0.18138631220568413 } },
  { "a map", "map-fold", NCL_REFERENCE, NULL, "mu=0.25", "x=1", 1, 1, { 0.625 } },
};

static void
test_iterates (gconstpointer data)
{
  const Iterates *row = data;
  g_autoptr (NclModel) model = setup_model (row->model);
  g_autofree double *values = setup_values (model, row->set, row->dt);
  g_autoptr (NclMap) map = setup_map (model, row->scheme, row->phi, values);
  double state[NCL_MAX_VARIABLES] = { 0 };

  setup_start (model, row->start, state);
  g_assert_cmpint (setup_iterate (map, values, row->steps, state), ==, NCL_RUN_OK);
  for (guint i = 0; i < G_N_ELEMENTS (row->end); i++)
    assert_relative (state[i], row->end[i], 1e-10);
}

typedef struct {
  const char *name, *model, *scheme;
  NclRunStatus status;
} Failure;

static const Failure failures[] = {
  { "growth", "x'=x^2;init x=1", "euler", NCL_RUN_DIVERGED },
  { "overflow", "x'=exp(x);init x=10", "rk4", NCL_RUN_DIVERGED },
  { "a root of a negative", "x'=-2*sqrt(x);init x=1", "euler", NCL_RUN_UNDEFINED },
  { "a pole", "x'=-1/x;init x=1", "euler", NCL_RUN_UNDEFINED },
  { "no implicit step", "x'=1+x^2;init x=1", "backward-euler", NCL_RUN_NO_CONVERGENCE },
  { "a singular matrix", "x'=2*x;init x=1", "kahan", NCL_RUN_UNDEFINED },
};

static void
test_failure (gconstpointer data)
{
  const Failure *row = data;
  g_autoptr (NclModel) model = setup_model (row->model);
  g_autofree double *values = setup_values (model, NULL, 1);
  g_autoptr (NclMap) map = setup_map (model, row->scheme, NULL, values);
  double state[NCL_MAX_VARIABLES];

  setup_start (model, NULL, state);
  g_assert_cmpint (setup_iterate (map, values, 20, state), ==, row->status);
}

static void
run_to_one (NclModel *model, const char *scheme, guint steps, double *state)
{
  g_autofree double *values = setup_values (model, NULL, 1.0 / steps);
  g_autoptr (NclMap) map = setup_map (model, scheme, "mickens:1", values);

  setup_start (model, NULL, state);
  g_assert_cmpint (setup_iterate (map, values, steps, state), ==, NCL_RUN_OK);
}

static void
test_order (gconstpointer scheme)
{
  static const char *const models[] = { PREDATION,
                                        "x'=sin(3*t)+1-x*y;y'=x/(1+t)-y^2;init x=1,y=2" };

  for (guint k = 0; k < G_N_ELEMENTS (models); k++) {
    g_autoptr (NclModel) model = setup_model (models[k]);
    g_autoptr (NclMap) map = ncl_map_new (model, scheme, NULL);
    double truth[2], coarse[2], fine[2];

    run_to_one (model, NCL_REFERENCE, 1, truth);
    run_to_one (model, scheme, 64, coarse);
    run_to_one (model, scheme, 128, fine);
    g_assert_cmpfloat_with_epsilon (log2 (hypot (coarse[0] - truth[0], coarse[1] - truth[1])
                                          / hypot (fine[0] - truth[0], fine[1] - truth[1])),
                                    map->scheme->order, 0.1);
  }
}

static void
test_derivative (gconstpointer scheme)
{
  const double delta = 1e-5, start[] = { 5, 2 };
  g_autoptr (NclModel) model = setup_model (PREDATION);
  g_autofree double *values = setup_values (model, NULL, 0.4);
  g_autoptr (NclMap) map = setup_map (model, scheme, "mickens:1", values);
  g_autoptr (NclLinearizer) linearizer = ncl_linearizer_new (map, values, NULL, 0);
  double next[] = { start[0], start[1] }, matrix[4];

  setup_iterate (map, values, 1, next);
  ncl_linearizer_matrix (linearizer, start, 0, next, matrix);
  for (guint j = 0; j < 2; j++) {
    double above[] = { start[0], start[1] }, below[] = { start[0], start[1] };

    above[j] += delta;
    below[j] -= delta;
    setup_iterate (map, values, 1, above);
    setup_iterate (map, values, 1, below);
    for (guint i = 0; i < 2; i++)
      assert_near (matrix[2 * i + j], (above[i] - below[i]) / (2 * delta), 1e-7);
  }
}

static void
check_lanes (const char *text, const char *scheme)
{
  g_autoptr (NclModel) model = setup_model (text);
  g_autofree double *values = setup_values (model, NULL, 0.1);
  g_autoptr (NclMap) map = setup_map (model, scheme, "dt", values);
  g_autoptr (NclStepper) block = ncl_stepper_new (map, values, NULL, 0, TRUE);

  for (guint lane = 0; lane < NCL_LANES; lane++)
    ncl_stepper_load (block, lane, (double[]){ 1 + 0.1 * lane, 2 });
  ncl_stepper_advance (block, NCL_LANES, 20);
  for (guint lane = 0; lane < NCL_LANES; lane += 9) {
    double alone[] = { 1 + 0.1 * lane, 2 }, together[2];

    setup_iterate (map, values, 20, alone);
    ncl_stepper_read (block, lane, together);
    g_assert_cmpmem (alone, sizeof alone, together, sizeof together);
  }
}

static void
test_lanes (gconstpointer scheme)
{
  check_lanes (PREDATION, scheme);
  check_lanes ("x'=x*(0.7*tanh(x)-0.3*y^1.2);y'=y*(0.1*x-exp(-0.1*y));init x=5,y=2", scheme);
}

static void
test_formula (gconstpointer scheme)
{
  g_autoptr (NclModel) model = setup_model (PREDATION);
  g_autofree double *values = setup_values (model, NULL, 0.1);
  g_autoptr (NclMap) map = setup_map (model, scheme, "dt", values);
  g_autoptr (GArray) lines = ncl_map_describe (map, values, (NclRange[]){ { 0, 20 }, { 0, 10 } });

  g_assert_cmpuint (lines->len, >=, model->n);
  for (guint k = 0; k < lines->len; k++)
    g_assert_nonnull (g_array_index (lines, NclDefinition, k).right);
}

static void
test_parameter_named_like_scheme (void)
{
  g_autoptr (NclModel) model = setup_model ("x'=k1;par k1=2");
  g_autofree double *values = setup_values (model, NULL, 0.1);
  g_autoptr (NclMap) map = setup_map (model, "rk4", "dt", values);
  g_autoptr (GArray) lines = ncl_map_describe (map, values, (NclRange[]){ { 0, 1 } });
  g_autoptr (GPtrArray) equations =
      g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);

  for (guint k = 0; k < lines->len; k++) {
    const NclDefinition *line = &g_array_index (lines, NclDefinition, k);
    g_ptr_array_add (equations, ncl_notation_equation (line->left, line->right, NULL));
  }

  g_autofree char *latex = ncl_notation_to_latex (equations);
  g_assert_nonnull (strstr (latex, "  k_{1} &= f\\left(x_{n}\\right)"));
  g_assert_nonnull (strstr (latex, "  f &= \\overset{(2)}{k}_{1}\n"));
}

/* Q is 2.5 for −1 ± 2i, and without bound as the real part goes to zero. */
static void
test_automatic_q (void)
{
  static const struct {
    double re, q;
    gboolean capped;
  } rows[] = {
    { -1, 1.05 * 2.5, FALSE }, { 1, 1.05 * 2.5, FALSE }, { -1e-8, 40, TRUE }, { 0, NAN, FALSE }
  };
  g_autoptr (NclModel) model = setup_model (PREDATION);
  g_autofree double *values = setup_values (model, NULL, 0.5);
  g_autoptr (NclMap) map = ncl_map_new (model, "nsfd", NULL);

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    const NclLinearization landmark = { (double[]){ 1, 1 },
                                        (NclComplex[]){ { rows[k].re, 2 }, { rows[k].re, -2 } } };
    const NclTuning tuning = ncl_map_tune (map, setup_phi (model, "auto"), &landmark, 1, values);

    assert_near (tuning.phi, isnan (rows[k].q) ? 0.5 : -expm1 (-0.5 * rows[k].q) / rows[k].q,
                 1e-12);
    g_assert_cmpint (tuning.capped, ==, rows[k].capped);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);

  g_autoptr (NclModel) model = setup_model (PREDATION);
  g_auto (GStrv) names = ncl_scheme_list (model);
  for (guint k = 0; names[k] != NULL; k++) {
    setup_add_row ("/schemes/formula", names[k], names[k], test_formula);
    if (g_str_equal (names[k], NCL_REFERENCE))
      continue;
    setup_add_row ("/schemes/order", names[k], names[k], test_order);
    setup_add_row ("/schemes/derivative", names[k], names[k], test_derivative);
    setup_add_row ("/schemes/lanes", names[k], names[k], test_lanes);
  }
  ADD_ROWS ("/schemes/iterates", iterates, test_iterates);
  ADD_ROWS ("/schemes/failure", failures, test_failure);
  g_test_add_func ("/schemes/automatic-q", test_automatic_q);
  g_test_add_func ("/schemes/parameter-named-like-scheme", test_parameter_named_like_scheme);
  return g_test_run ();
}
