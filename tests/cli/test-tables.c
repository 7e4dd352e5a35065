/* The commands that print CSV, against closed forms and the papers' tables. */
#include "calls.h"

#include <locale.h>
#include <math.h>
#include <string.h>

/* With h = 1/2 every operation is exact, so the digits must read back as 1.5^n itself. */
static void
test_run_euler (void)
{
  g_autoptr (GPtrArray) rows =
      rows_of ("run exponential --scheme euler --dt 0.5 --steps 30", "n,t,x");
  double power = 1;

  g_assert_cmpuint (rows->len, ==, 31);
  for (guint n = 0; n <= 30; n++) {
    g_assert_cmpfloat (cell (rows, n, 0), ==, n);
    g_assert_cmpfloat (cell (rows, n, 1), ==, 0.5 * n);
    g_assert_cmpfloat (cell (rows, n, 2), ==, power);
    power *= 1.5;
  }
}

static void
test_run_logistic (gconstpointer choice)
{
  g_autofree char *arguments =
      g_strconcat ("run logistic --set r=2,K=3 --init x=0.25 --dt 0.5 --time 3.8 ", choice, NULL);
  g_autoptr (GPtrArray) rows = rows_of (arguments, "n,t,x");

  /* The time is rounded up to 8 steps. */
  g_assert_cmpuint (rows->len, ==, 9);
  for (guint n = 0; n < rows->len; n++)
    g_assert_cmpfloat_with_epsilon (cell (rows, n, 2), 0.75 / (0.25 + 2.75 * exp (-1.0 * n)), 1e-7);
}

static void
test_run_every (void)
{
  static const double kept[] = { 0, 20, 40, 45 };
  g_autoptr (GPtrArray) rows =
      rows_of ("run exponential --set r=-1 --scheme euler --dt 0.5 --steps 45 --every 20 "
               "--init x=1 --init x=3",
               "n,t,x");

  g_assert_cmpuint (rows->len, ==, 8);
  for (guint k = 0; k < rows->len; k++) {
    g_assert_cmpfloat (cell (rows, k, 0), ==, kept[k % 4]);
    g_assert_cmpfloat (cell (rows, k, 2), ==, ldexp (k < 4 ? 1 : 3, -(int)kept[k % 4]));
  }
}

static void
test_run_file (void)
{
  write_scratch ("wave.ode", "θ' = cos(t)\naux twice = 2*θ\ninit θ=1\n@ t0=2, dt=0.25, total=1\n");

  g_autoptr (GPtrArray) rows = rows_of ("run @wave.ode", "n,t,θ,twice");
  g_assert_cmpuint (rows->len, ==, 5);
  for (guint n = 0; n < rows->len; n++) {
    g_assert_cmpfloat (cell (rows, n, 1), ==, 2 + 0.25 * n);
    g_assert_cmpfloat_with_epsilon (cell (rows, n, 2), 1 + sin (2 + 0.25 * n) - sin (2), 1e-7);
    g_assert_cmpfloat (cell (rows, n, 3), ==, 2 * cell (rows, n, 2));
  }
}

/* X = x / (1 + x) adds one to 1/x. */
static void
test_run_map (void)
{
  g_autoptr (GPtrArray) rows =
      rows_of ("run map-transcritical --set mu=0 --init x=1 --steps 9", "n,t,x");

  g_assert_cmpuint (rows->len, ==, 10);
  for (guint n = 0; n < rows->len; n++)
    g_assert_cmpfloat_with_epsilon (cell (rows, n, 2), 1.0 / (n + 1), 1e-15);
}

/* 2^40 is the first power of two past 1e12. */
static void
test_run_diverged (void)
{
  g_autoptr (Reply) reply = call ("run exponential --scheme euler --dt 1 --steps 500 --every 100");
  g_autoptr (GPtrArray) rows = rows_in (reply->out, "n,t,x");

  g_assert_cmpint (reply->status, ==, 0);
  assert_contains (reply->err, "diverged at step 40:");
  g_assert_cmpuint (rows->len, ==, 2);
  g_assert_cmpfloat (cell (rows, 1, 2), ==, ldexp (1, 40));
}

/* The first step goes from 1 to −1, where the root is not defined. */
static void
test_run_undefined (void)
{
  write_scratch ("tank.ode", "x' = -sqrt(x)\ninit x=1\n");

  g_autoptr (Reply) reply = call ("run @tank.ode --scheme euler --dt 2 --steps 10");
  g_assert_cmpint (reply->status, ==, 0);
  g_assert_cmpstr (reply->out, ==, "n,t,x\n0,0,1\n1,2,-1\n");
  assert_contains (reply->err, "undefined at step 2:");
}

/* Kono and Mungkasi's errors at t = 0.1, 0.5 and 1, to six decimals. */
static void
test_errors (void)
{
  static const guint steps[] = { 1, 5, 10 };
  static const struct {
    const char *model;
    double euler[3], heun[3];
  } tables[] = {
    { "exponential", { 0.005171, 0.038211, 0.124539 }, { 0.000171, 0.001275, 0.004201 } },
    { "logistic-ab", { 0.013106, 0.020135, 0.014383 }, { 0.000894, 0.001297, 0.000863 } },
  };

  for (guint k = 0; k < G_N_ELEMENTS (tables); k++) {
    g_autofree char *arguments =
        g_strdup_printf ("errors %s --scheme euler,heun,nsfd --dt 0.1 --time 1", tables[k].model);
    g_autoptr (GPtrArray) rows = rows_of (arguments, "t,euler,heun,nsfd");

    g_assert_cmpuint (rows->len, ==, 11);
    for (guint j = 0; j < G_N_ELEMENTS (steps); j++) {
      g_assert_cmpfloat_with_epsilon (cell (rows, steps[j], 0), 0.1 * steps[j], 1e-15);
      g_assert_cmpfloat_with_epsilon (cell (rows, steps[j], 1), tables[k].euler[j], 5e-7);
      g_assert_cmpfloat_with_epsilon (cell (rows, steps[j], 2), tables[k].heun[j], 5e-7);
      g_assert_cmpfloat (cell (rows, steps[j], 3), <, 1e-14);
    }
  }
}

/* This model declares no exact solution, and its second variable has the larger error. */
static void
test_errors_by_reference (void)
{
  write_scratch ("decay.ode", "x' = -x\ny' = -y\ninit x=1, y=4\n");

  g_autoptr (GPtrArray) rows =
      rows_of ("errors @decay.ode --scheme euler --dt 0.5 --steps 5 --every 2", "t,euler");
  g_assert_cmpuint (rows->len, ==, 4);
  for (guint k = 0; k < rows->len; k++) {
    const double n = MIN (2 * k, 5);

    g_assert_cmpfloat (cell (rows, k, 0), ==, n / 2);
    g_assert_cmpfloat_with_epsilon (cell (rows, k, 1), 4 * (exp (-n / 2) - pow (0.5, n)), 1e-7);
  }
}

/* The unit circle, once round, and the diagonal from corner to corner. */
static void
test_nullclines (void)
{
  double lengths[2] = { 0 };

  write_scratch ("ring.ode", "u' = u^2 + v^2 - 1\nv' = u - v\n");

  g_autoptr (GPtrArray) rows =
      rows_of ("nullclines @ring.ode --box u=-2:2,v=-2:2", "variable,curve,u,v");
  for (guint k = 0; k < rows->len; k++) {
    const char *variable = *(GStrv)rows->pdata[k];
    const gboolean is_line = g_str_equal (variable, "v");
    const double u = cell (rows, k, 2), v = cell (rows, k, 3);

    g_assert_cmpfloat (cell (rows, k, 1), ==, 1);
    g_assert_cmpfloat_with_epsilon (is_line ? u - v : hypot (u, v) - 1, 0, 1e-6);
    if (k > 0 && g_str_equal (variable, *(GStrv)rows->pdata[k - 1]))
      lengths[is_line] += hypot (u - cell (rows, k - 1, 2), v - cell (rows, k - 1, 3));
  }
  g_assert_cmpfloat_with_epsilon (lengths[0], 2 * G_PI, 0.01);
  g_assert_cmpfloat_with_epsilon (lengths[1], 4 * G_SQRT2, 0.01);
}

/* Euler's logistic step has the multiplier 1 − r at K. Past r = 2 it has a two-cycle at
 * (r + 2 ± √(r² − 4)) / 2r, with the multiplier 5 − r². At r = 3.1 it diverges. */
static void
test_orbits (void)
{
  g_autoptr (GPtrArray) rows =
      rows_of ("orbits logistic --scheme euler --dt 1 --vary r=1.5:3.1 --columns 3 --keep 2",
               "value,x,lyapunov");
  const double r = 2.3;

  g_assert_cmpuint (rows->len, ==, 4);
  for (guint k = 0; k < 2; k++) {
    g_assert_cmpfloat (cell (rows, k, 0), ==, 1.5);
    g_assert_cmpfloat_with_epsilon (cell (rows, k, 1), 1, 1e-12);
    g_assert_cmpfloat_with_epsilon (cell (rows, k, 2), log (0.5), 1e-6);
    g_assert_cmpfloat_with_epsilon (cell (rows, k + 2, 0), r, 1e-12);
    g_assert_cmpfloat_with_epsilon (cell (rows, k + 2, 2), log (r * r - 5) / 2, 1e-3);
  }
  g_assert_cmpfloat_with_epsilon (cell (rows, 2, 1) + cell (rows, 3, 1), (r + 2) / r, 1e-12);
  g_assert_cmpfloat_with_epsilon (fabs (cell (rows, 2, 1) - cell (rows, 3, 1)),
                                  sqrt (r * r - 4) / r, 1e-12);
}

/* The start is 6e23, and the first step multiplies it by 1 + 1e12. */
static void
test_run_large_limit (void)
{
  write_scratch ("mole.ode", "x' = x\ninit x=6e23\n");

  g_autoptr (Reply) reply = call ("run @mole.ode --scheme euler --dt 1e12 --steps 3");
  const char *limit = strstr (reply->err, "past ");
  assert_contains (reply->err, "diverged at step 1:");
  g_assert_cmpfloat (g_ascii_strtod (limit + strlen ("past "), NULL), >, 6e23);
  g_assert_cmpfloat (g_ascii_strtod (limit + strlen ("past "), NULL), <, 6e35);
}

/* With an exponent of 0.9, thirteen digits last the Lorenz system for a time of thirty or more. */
static void
test_uncertain (void)
{
  g_autoptr (Reply) run = call ("run lorenz --dt 10 --time 200");
  g_autoptr (Reply) errors = call ("errors lorenz --scheme rk4 --dt 0.01 --time 100 --every 1000");
  g_autoptr (GPtrArray) rows = rows_in (errors->out, "t,rk4");

  g_free (output_of ("run lorenz --dt 1 --time 20"));
  g_free (output_of ("run lorenz --scheme rk4 --dt 0.01 --time 200 --every 10000"));
  assert_contains (run->err, "uncertain from t = ");
  assert_contains (errors->err, "uncertain from t = ");
  g_assert_cmpuint (rows->len, ==, 11);
  g_assert_true (isfinite (cell (rows, 2, 1)));
  g_assert_true (isnan (cell (rows, 6, 1)));
}

static void
test_unique_columns (void)
{
  write_scratch ("gate.ode", "v' = -v\nn' = v - n\naux n_ = 2*n\ninit v=1\n");
  write_scratch ("names.ode", "value' = -a*value\ncurve' = value - curve\npar a=1\ninit value=1\n");
  g_ptr_array_unref (rows_of ("run @gate.ode --steps 1", "n__,t,v,n,n_"));
  g_ptr_array_unref (rows_of ("nullclines @names.ode", "variable,curve_,value,curve"));
  g_ptr_array_unref (rows_of ("orbits @names.ode --scheme euler --vary a=1:2 --columns 2 --keep 1",
                              "value_,value,curve,lyapunov"));
}

static gboolean
use_decimal_comma (void)
{
  g_autofree char *target = scratch_path ("fr_FR");
  const char *const argv[] = { "localedef", "-f", "ISO-8859-1", "-i", "fr_FR", target, NULL };

  if (!g_spawn_sync (NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL,
                     NULL, NULL, NULL, NULL, NULL, NULL))
    return FALSE;
  g_setenv ("LOCPATH", scratch_folder (), TRUE);

  const gboolean found = setlocale (LC_NUMERIC, "fr_FR") != NULL;
  g_unsetenv ("LOCPATH");
  return found;
}

static void
test_decimal_comma (void)
{
  if (!use_decimal_comma ()) {
    g_test_skip ("localedef and the locale sources are needed");
    return;
  }
  g_assert_cmpstr (localeconv ()->decimal_point, ==, ",");

  g_autofree char *csv =
      output_of ("run exponential --set r=0.5 --init x=1.5 --scheme euler --dt 0.5 --steps 1");
  g_autoptr (JsonNode) json = json_of ("analyze logistic --set r=0.5,K=1.25 --json");
  g_assert_cmpstr (csv, ==, "n,t,x\n0,0,1.5\n1,0.5,1.875\n");
  g_assert_cmpfloat_with_epsilon (number_at (json, "equilibria.1.state.0"), 1.25, 1e-12);
  g_assert_cmpfloat_with_epsilon (number_at (json, "equilibria.1.eigenvalues.0.0"), -0.5, 1e-12);
  g_assert_nonnull (setlocale (LC_NUMERIC, "C"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/tables/run/euler", test_run_euler);
  g_test_add_data_func ("/tables/run/logistic/ode", "", test_run_logistic);
  g_test_add_data_func ("/tables/run/logistic/neds", "--scheme neds", test_run_logistic);
  g_test_add_data_func ("/tables/run/logistic/nsfd", "--scheme nsfd --phi exp:r",
                        test_run_logistic);
  g_test_add_func ("/tables/run/every", test_run_every);
  g_test_add_func ("/tables/run/file", test_run_file);
  g_test_add_func ("/tables/run/map", test_run_map);
  g_test_add_func ("/tables/run/diverged", test_run_diverged);
  g_test_add_func ("/tables/run/large-limit", test_run_large_limit);
  g_test_add_func ("/tables/uncertain", test_uncertain);
  g_test_add_func ("/tables/unique-columns", test_unique_columns);
  g_test_add_func ("/tables/run/undefined", test_run_undefined);
  g_test_add_func ("/tables/errors/papers", test_errors);
  g_test_add_func ("/tables/errors/by-reference", test_errors_by_reference);
  g_test_add_func ("/tables/nullclines", test_nullclines);
  g_test_add_func ("/tables/orbits", test_orbits);
  g_test_add_func ("/tables/decimal-comma", test_decimal_comma);
  return g_test_run ();
}
