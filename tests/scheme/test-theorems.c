/* The papers' theorems, over random parameters, starts and steps. */
#include "setup.h"

#define TRIALS 200

static double
draw (GRand *random, double lo, double hi)
{
  return lo * pow (hi / lo, g_rand_double (random));
}

static void
draw_parameters (const NclModel *model, GRand *random, double *values)
{
  for (guint k = 0; k < model->n_parameters; k++)
    values[ncl_slot_parameter (model, k)] = model->parameters[k].value * draw (random, 0.25, 4);
}

typedef struct {
  const char *name, *model, *scheme;
} Pairing;

static const Pairing positive[] = {
  { "mutualism", "mutualism", "nsfd" },
  { "mutualism sequential", "mutualism", "nsfd-sequential" },
  { "mutualism stable", "mutualism", "nsfd-stable" },
  { "crowding", "crowding-dimensional", "nsfd" },
  { "cubic", "cubic", "neds" },
  { "allee-exponential", "allee-exponential", "neds" },
  { "harvesting", "harvesting", "neds" },
  { "allee-logistic", "allee-logistic", "neds" },
  { "budworm", "budworm", "neds" },
};

static void
test_positivity (gconstpointer data)
{
  const Pairing *row = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (NclModel) model = setup_model (row->model);

  for (guint trial = 0; trial < TRIALS; trial++) {
    g_autofree double *values = setup_values (model, NULL, draw (random, 1e-3, 1e3));
    double state[] = { draw (random, 1e-3, 100), draw (random, 1e-3, 100) };

    draw_parameters (model, random, values);
    g_autoptr (NclMap) map = setup_map (model, row->scheme, NULL, values);
    NclRunStatus status = NCL_RUN_OK;
    for (guint step = 0; step < 10 && status == NCL_RUN_OK; step++) {
      status = setup_iterate (map, values, 1, state);
      g_assert_cmpint (status, <=, NCL_RUN_DIVERGED);
      g_assert_cmpfloat (ncl_min (state[0], state[1]), >=, 0);
    }
  }
}

static void
test_crowding_bounds (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (NclModel) model = setup_model ("crowding");

  for (guint trial = 0; trial < TRIALS; trial++) {
    g_autofree double *values = setup_values (model, NULL, draw (random, 1e-3, 1e3));
    const double start[] = { draw (random, 0.01, 5), draw (random, 0.01, 5) };
    double state[] = { start[0], start[1] };

    draw_parameters (model, random, values);
    g_autoptr (NclMap) map = setup_map (model, "nsfd", "dt", values);
    for (guint step = 0; step < 20; step++) {
      g_assert_cmpint (setup_iterate (map, values, 1, state), ==, NCL_RUN_OK);
      for (guint i = 0; i < 2; i++) {
        g_assert_cmpfloat (state[i], >, 0);
        g_assert_cmpfloat (state[i], <=, MAX (1, start[i]));
      }
    }
  }
}

/* The state on an axis is stable exactly when a > 1 and b < a² − a. */
static void
test_crowding_stability (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (NclModel) model = setup_model ("crowding");

  for (guint trial = 0; trial < 2 * TRIALS; trial++) {
    const guint survivor = trial % 2;
    g_autofree double *values = setup_values (model, NULL, draw (random, 1e-3, 1e3));
    double state[] = { 0, 0 };
    NclComplex multipliers[2];

    draw_parameters (model, random, values);
    *setup_parameter (model, values, "delta") = 2;

    const double a = *setup_parameter (model, values, survivor == 1 ? "a1" : "a2"),
                 b = *setup_parameter (model, values, survivor == 1 ? "b2" : "b1");
    g_autoptr (NclMap) map = setup_map (model, "nsfd", "dt", values);
    g_autoptr (NclLinearizer) linearizer = ncl_linearizer_new (map, values, NULL, 0);
    state[survivor] = (sqrt (1 + 4 * b) - 1) / (2 * b);
    ncl_linearizer_multipliers (linearizer, state, multipliers);
    g_assert_cmpint (ncl_modulus (multipliers[0]) < 1 && ncl_modulus (multipliers[1]) < 1, ==,
                     a > 1 && b < a * a - a);
  }
}

typedef double (*Exact) (const NclModel *model, double *values, double x, double t);

static double
exponential (const NclModel *model, double *values, double x, double t)
{
  return x * exp (*setup_parameter (model, values, "r") * t);
}

static double
logistic_curve (double r, double k, double x, double t)
{
  return k * x / (x + (k - x) * exp (-r * t));
}

static double
logistic (const NclModel *model, double *values, double x, double t)
{
  return logistic_curve (*setup_parameter (model, values, "r"),
                         *setup_parameter (model, values, "K"), x, t);
}

static double
logistic_ab (const NclModel *model, double *values, double x, double t)
{
  const double a = *setup_parameter (model, values, "a");

  return logistic_curve (a, a / *setup_parameter (model, values, "b"), x, t);
}

static double
gompertz (const NclModel *model, double *values, double x, double t)
{
  const double k = *setup_parameter (model, values, "K");

  return k * exp (log (x / k) * exp (-*setup_parameter (model, values, "a") * t));
}

/* x^θ is logistic with the rate rθ. */
static double
theta_logistic (const NclModel *model, double *values, double x, double t)
{
  const double theta = *setup_parameter (model, values, "theta");

  return pow (logistic_curve (theta * *setup_parameter (model, values, "r"),
                              pow (*setup_parameter (model, values, "K"), theta), pow (x, theta),
                              t),
              1 / theta);
}

typedef struct {
  const char *name, *model, *scheme, *phi;
  Exact solution;
} Exactness;

static const Exactness exact[] = {
  { "exponential nsfd", "exponential", "nsfd", "exp:r", exponential },
  { "exponential neds", "exponential", "neds", NULL, exponential },
  { "logistic nsfd", "logistic", "nsfd", "exp:r", logistic },
  { "logistic neds", "logistic", "neds", NULL, logistic },
  { "logistic-ab nsfd", "logistic-ab", "nsfd", "exp:a", logistic_ab },
  { "gompertz", "gompertz", "neds", NULL, gompertz },
  { "theta-logistic", "theta-logistic", "neds", NULL, theta_logistic },
};

static void
test_exactness (gconstpointer data)
{
  const Exactness *row = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_autoptr (NclModel) model = setup_model (row->model);

  for (guint trial = 0; trial < TRIALS; trial++) {
    const double dt = draw (random, 1e-3, 2), start = draw (random, 1e-2, 10);
    g_autofree double *values = setup_values (model, NULL, dt);
    double x = start;

    draw_parameters (model, random, values);
    g_autoptr (NclMap) map = setup_map (model, row->scheme, row->phi, values);
    g_assert_cmpint (setup_iterate (map, values, 3, &x), ==, NCL_RUN_OK);
    assert_relative (x, row->solution (model, values, start, 3 * dt), 1e-10);
  }
}

static double
three_steps (const char *id, const char *scheme, const char *set, double dt, double x)
{
  g_autoptr (NclModel) model = setup_model (id);
  g_autofree double *values = setup_values (model, set, dt);
  g_autoptr (NclMap) map = setup_map (model, scheme, NULL, values);

  g_assert_cmpint (setup_iterate (map, values, 3, &x), ==, NCL_RUN_OK);
  return x;
}

static void
test_theta_limits (gconstpointer scheme)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (guint trial = 0; trial < 20; trial++) {
    const double dt = draw (random, 0.01, 2), x = draw (random, 0.1, 10);
    const int r = g_rand_int_range (random, 1, 4), k = g_rand_int_range (random, 1, 9);
    g_autofree char *one = g_strdup_printf ("r=%d,K=%d,theta=1", r, k),
                    *plain = g_strdup_printf ("r=%d,K=%d", r, k),
                    *small = g_strdup_printf ("r=%de6,K=%d,theta=1e-6", r, k),
                    *limit = g_strdup_printf ("a=%d,K=%d", r, k);

    assert_relative (three_steps ("theta-logistic", scheme, one, dt, x),
                     three_steps ("logistic", scheme, plain, dt, x), 1e-10);
    assert_relative (three_steps ("theta-logistic", scheme, small, dt, x),
                     three_steps ("gompertz", scheme, limit, dt, x), 1e-5);
  }
}

/* Figure 2 of Kwessi and others: from just below φ^(−1/2). */
static void
test_cubic_rival (void)
{
  const double start = 0.98 / sqrt (expm1 (2.5) / 2.5);
  g_autoptr (NclModel) model = setup_model ("cubic");
  g_autofree double *values = setup_values (model, "r=2.5", 1);
  g_autoptr (NclMap) rival = setup_map (model, "nsfd-b", NULL, values);
  g_autoptr (NclMap) neds = setup_map (model, "neds", NULL, values);
  double x = start, y = start;

  setup_iterate (rival, values, 2, &x);
  setup_iterate (neds, values, 2, &y);
  g_assert_cmpfloat (x, <, 0);
  g_assert_cmpfloat (y, >, 0);
}

/* Lotka–Volterra's conserved quantity, after many turns from (2, 1). */
static double
energy_after (const char *scheme)
{
  g_autoptr (NclModel) model = setup_model ("x'=x*(1-y);y'=y*(x-1)");
  g_autofree double *values = setup_values (model, NULL, 0.02);
  g_autoptr (NclMap) map = setup_map (model, scheme, "dt", values);
  double state[] = { 2, 1 };

  g_assert_cmpint (setup_iterate (map, values, 10000, state), ==, NCL_RUN_OK);
  return state[0] + state[1] - log (state[0] * state[1]);
}

static void
test_closed_orbits (void)
{
  const double energy = 3 - G_LN2;

  assert_near (energy_after ("nsfd-sequential"), energy, 0.01);
  assert_near (energy_after ("kahan"), energy, 0.001);
  g_assert_cmpfloat (energy_after ("nsfd"), >, 2 * energy);
}

static void
test_neds_multiplier (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (6);
  g_autoptr (NclModel) model = setup_model ("x'=r*x*(1-(x/K)^3);par r=1,K=2");

  for (guint trial = 0; trial < TRIALS; trial++) {
    const double dt = draw (random, 1e-2, 1e2);
    g_autofree double *values = setup_values (model, NULL, dt);
    NclComplex multiplier;

    draw_parameters (model, random, values);
    g_autoptr (NclMap) map = setup_map (model, "neds", NULL, values);
    g_autoptr (NclLinearizer) linearizer = ncl_linearizer_new (map, values, NULL, 0);
    ncl_linearizer_multipliers (linearizer, setup_parameter (model, values, "K"), &multiplier);
    assert_near (multiplier.re, 1 + 3 * expm1 (-*setup_parameter (model, values, "r") * dt), 1e-10);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/theorems/positivity", positive, test_positivity);
  ADD_ROWS ("/theorems/exactness", exact, test_exactness);
  g_test_add_func ("/theorems/crowding-bounds", test_crowding_bounds);
  g_test_add_func ("/theorems/crowding-stability", test_crowding_stability);
  g_test_add_data_func ("/theorems/theta-limits/ode", NCL_REFERENCE, test_theta_limits);
  g_test_add_data_func ("/theorems/theta-limits/scheme", "neds", test_theta_limits);
  g_test_add_func ("/theorems/cubic-rival", test_cubic_rival);
  g_test_add_func ("/theorems/closed-orbits", test_closed_orbits);
  g_test_add_func ("/theorems/neds-multiplier", test_neds_multiplier);
  return g_test_run ();
}
