/* The Patankar schemes on random compartment models, and where the flows are not plain. */
#include "ncl-number.h"
#include "setup.h"

#define MODELS 40
#define MOST_COMPARTMENTS 6

/* Flows of several kinds between random pairs, typed in a different order at each end. */
static NclModel *
random_model (GRand *random)
{
  const int n = g_rand_int_range (random, 2, MOST_COMPARTMENTS + 1);
  g_autoptr (GString) text = g_string_new (NULL);
  GString *rates[MOST_COMPARTMENTS] = { NULL };

  for (int i = 0; i < MOST_COMPARTMENTS; i++)
    rates[i] = g_string_new ("0");
  for (int k = 0; k < 2 * n; k++) {
    const int from = g_rand_int_range (random, 0, n), by = g_rand_int_range (random, 0, n);
    const int to = (from + g_rand_int_range (random, 1, n)) % n;
    static const char *const kinds[] = { "1", "x#", "x#^2", "1/(1+x#)", "exp(-x#)" };
    g_autoptr (GString) factor =
        g_string_new (kinds[g_rand_int_range (random, 0, G_N_ELEMENTS (kinds))]);

    g_string_replace (factor, "#", (char[]){ (char)('0' + by), '\0' }, 0);
    g_string_append_printf (rates[from], "-k%d*x%d*(%s)", k, from, factor->str);
    g_string_append_printf (rates[to], "+(%s)*x%d*k%d", factor->str, from, k);
    g_string_append_printf (text, "par k%d=%s;", k,
                            ncl_number_exact (g_rand_double_range (random, 0.1, 2)).text);
  }
  for (int i = 0; i < MOST_COMPARTMENTS; i++) {
    if (i < n)
      g_string_append_printf (text, "x%d'=%s;", i, rates[i]->str);
    g_string_free (rates[i], TRUE);
  }
  return setup_model (text->str);
}

/* About a third of the compartments are empty. Returns the total. */
static double
random_start (GRand *random, guint n, double *state)
{
  double total = 0;

  for (guint i = 0; i < n; i++)
    total += state[i] =
        i > 0 && g_rand_int_range (random, 0, 3) == 0 ? 0 : g_rand_double_range (random, 0.1, 1);
  return total;
}

static void
run (NclModel *model, const char *scheme, double dt, guint steps, double *state)
{
  g_autofree double *values = setup_values (model, NULL, dt);
  g_autoptr (NclMap) map = setup_map (model, scheme, "dt", values);

  g_assert_cmpint (setup_iterate (map, values, steps, state), ==, NCL_RUN_OK);
}

static void
test_positive_and_conservative (gconstpointer scheme)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint trial = 0; trial < MODELS; trial++) {
    g_autoptr (NclModel) model = random_model (random);
    double state[NCL_MAX_ORDER] = { 0 };
    const double total = random_start (random, model->n, state);

    for (guint step = 0; step < 4; step++) {
      double sum = 0;

      run (model, scheme, pow (10, g_rand_double_range (random, -3, 9)), 3, state);
      for (guint i = 0; i < model->n; i++) {
        g_assert_cmpfloat (state[i], >=, 0);
        sum += state[i];
      }
      assert_relative (sum, total, 1e-13);
    }
  }
}

static double
error_of (NclModel *model, const char *scheme, guint steps, const double *start)
{
  double state[NCL_MAX_ORDER], truth[NCL_MAX_ORDER], error = 0;

  memcpy (state, start, sizeof state);
  memcpy (truth, start, sizeof truth);
  run (model, scheme, 0.5 / steps, steps, state);
  run (model, NCL_REFERENCE, 0.5, 1, truth);
  for (guint i = 0; i < model->n; i++)
    error = hypot (error, state[i] - truth[i]);
  return error;
}

static void
test_order (gconstpointer scheme)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  guint measured = 0;

  for (guint trial = 0; trial < MODELS; trial++) {
    g_autoptr (NclModel) model = random_model (random);
    double start[NCL_MAX_ORDER] = { 0 };

    random_start (random, model->n, start);

    const double coarse = error_of (model, scheme, 256, start);
    /* Some starts are at rest. */
    if (coarse < 1e-11)
      continue;
    assert_near (log2 (coarse / error_of (model, scheme, 512, start)),
                 g_str_equal (scheme, "patankar") ? 1 : 2, 0.08);
    measured++;
  }
  g_assert_cmpuint (measured, >, MODELS / 2);
}

typedef struct {
  const char *name, *model;
  double end[3]; /* after one step of 1, by hand */
} Step;

static const Step steps[] = {
  { "an exchange", "x'=y-2*x;y'=2*x-y;init x=2,y=1", { 1.25, 1.75 } },
  { "a loss shared out", "x'=-4*x;y'=x;z'=2*x;init x=5", { 1, 1, 2 } },
  { "a gain beyond the loss", "x'=-x;y'=3*x;init x=2", { 1, 5 } },
  { "two drained", "x'=-x*y;y'=-y*x;z'=x*y;init x=2,y=1", { 1, 1.0 / 3, 1 } },
  { "two drained into a pair", "x'=-x*y;y'=-y*x;z'=2*x*y;init x=2,y=1", { 1, 1.0 / 3, 5.0 / 3 } },
  { "a negative parameter", "x'=-a*x*y;y'=a*x*y;par a=-1;init x=1,y=2", { 2, 1 } },
  { "a negative factor", "x'=-x*y*cos(pi*y);y'=x*y*cos(pi*y);init x=1,y=1", { 1.5, 0.5 } },
  { "a power that can change", "x'=-x^p;y'=x^p;par p=2;init x=3", { 0.75, 2.25 } },
  { "a power below one", "x'=-x^p;y'=x^p;par p=0.5;init x=4", { 2, 2 } },
};

static void
test_step (gconstpointer data)
{
  const Step *row = data;
  g_autoptr (NclModel) model = setup_model (row->model);
  double state[NCL_MAX_ORDER] = { 0 };

  setup_start (model, NULL, state);
  run (model, "patankar", 1, 1, state);
  for (guint i = 0; i < model->n; i++)
    assert_near (state[i], row->end[i], 1e-14);
}

/* The largest multiplier where the infection is absent is the factor by which a trace of it grows.
 */
static void
test_invasion (void)
{
  g_autoptr (NclModel) model = setup_model ("E'=3*I-E;I'=E-I");
  g_autofree double *values = setup_values (model, NULL, 0.7);
  g_autoptr (NclMap) map = setup_map (model, "patankar2", "dt", values);
  g_autoptr (NclLinearizer) linearizer = ncl_linearizer_new (map, values, NULL, 0);
  double state[NCL_MAX_ORDER] = { 1e-40, 0 };
  NclComplex multipliers[2];

  ncl_linearizer_multipliers (linearizer, (double[]){ 0, 0 }, multipliers);
  run (model, "patankar2", 0.7, 60, state);

  const double before = state[0];
  run (model, "patankar2", 0.7, 1, state);
  assert_relative (fmax (ncl_modulus (multipliers[0]), ncl_modulus (multipliers[1])),
                   state[0] / before, 1e-6);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/patankar/kept/first", "patankar", test_positive_and_conservative);
  g_test_add_data_func ("/patankar/kept/second", "patankar2", test_positive_and_conservative);
  g_test_add_data_func ("/patankar/order/first", "patankar", test_order);
  g_test_add_data_func ("/patankar/order/second", "patankar2", test_order);
  ADD_ROWS ("/patankar/step", steps, test_step);
  g_test_add_func ("/patankar/invasion", test_invasion);
  return g_test_run ();
}
