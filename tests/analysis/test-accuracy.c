#include "ncl-accuracy.h"
#include "study.h"

typedef struct {
  const char *name, *model;
  double at_one, tolerance;
  const char *box;
} Gauged;

static const Gauged gauged[] = {
  { "no stated solution", "x'=-x;init x=1", 1 / G_E, 1e-10, "x=0:2" },
  { "a stale solution", "x'=-2*x;init x=1;#: exact x = x(0)*exp(-t)", 1 / (G_E * G_E), 1e-10,
    "x=0:2" },
  { "a solution from another start", "x'=-x;init x=1;#: exact x = 3*exp(-t)", 1 / G_E, 1e-10,
    "x=0:2" },
  { "a stale solution in small units", "x'=-2*x;init x=1e-15;#: exact x = x(0)*exp(-t)",
    1e-15 / (G_E * G_E), 1e-25, "x=0:2e-15" },
  /* Errors grow by e^60 here, so only the stated solution can give this value. */
  { "an unstable solution", "x'=60*(x-t*t)+2*t;init x=0;#: exact x = t*t + x(0)*exp(60*t)", 1, 0,
    "x=0:2" },
};

static void
test_gauged (gconstpointer data)
{
  const Gauged *row = data;
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = row->model, .box = row->box });
  g_autoptr (NclTrueSolution) solution =
      ncl_true_solution_new (study->model, study->true_values, study->start);

  g_assert_cmpfloat (fabs (*ncl_true_solution_at (solution, 1) - row->at_one), <=, row->tolerance);
}

static void
test_no_order_under_chaos (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "lorenz", .scheme = "euler" });
  g_autoptr (NclConvergence) convergence = study_convergence (study, 50, (NclRange){ 1e-3, 0.01 });

  g_assert_true (isnan (convergence->order));
  g_assert_false (convergence->exact);
}

static void
test_no_blame_past_horizon (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "lorenz", .scheme = "rk4", .dt = 0.01 });
  const double horizon = ncl_error_horizon (&study->problem, study->start, 100);
  g_autoptr (NclCurves) curve = study_errors (study, 10000);
  g_autoptr (NclConvergence) convergence =
      study_convergence (study, 100, (NclRange){ 0.005, 0.01 });
  const double last = g_array_index (curve->points, double, curve->points->len - 2);

  g_assert_cmpfloat (horizon, <, 60);
  g_assert_cmpfloat (last, <=, horizon);
  g_assert_cmpfloat (last, >, horizon - 0.011);
  g_assert_cmpfloat (convergence->trusted_until, ==, horizon);
}

/* Whatever the length of the run, an order that is reported at all is the method's own. */
static void
test_no_false_order (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "lorenz", .scheme = "rk4" });

  for (guint duration = 5; duration <= 35; duration += 10) {
    g_autoptr (NclConvergence) convergence =
        study_convergence (study, duration, (NclRange){ 1e-4, 1 });

    g_test_message ("%u: %g", duration, convergence->order);
    g_assert_true (fabs (convergence->order - 4) < 0.7
                   || (isnan (convergence->order) && duration > 15));
  }
}

/* Euler is stable here only at the two finest steps, and barely so at the second. */
static void
test_no_order_from_two_steps (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model = "S'=-1e6*S*(1e-6-C)+100*C;C'=1e6*S*(1e-6-C)-110*C;init S=1e-3", .scheme = "euler" });
  g_autoptr (NclConvergence) convergence = study_convergence (study, 250, (NclRange){ 1e-3, 10 });

  g_assert_true (isnan (convergence->order) || fabs (convergence->order - 1) < 0.3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/accuracy/solution", gauged, test_gauged);
  g_test_add_func ("/accuracy/no-order-under-chaos", test_no_order_under_chaos);
  g_test_add_func ("/accuracy/no-blame-past-horizon", test_no_blame_past_horizon);
  g_test_add_func ("/accuracy/no-false-order", test_no_false_order);
  g_test_add_func ("/accuracy/no-order-from-two-steps", test_no_order_from_two_steps);
  return g_test_run ();
}
