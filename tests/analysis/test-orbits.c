/* Solution curves, whose end is filled in without solving once they have come to rest. */
#include "ncl-orbit.h"
#include "ncl-trust.h"
#include "study.h"

typedef struct {
  const char *name, *model;
  double duration, end, tolerance;
} Ending;

static const Ending endings[] = {
  { "at rest from the start", "x'=x*(1-x);init x=1", 50, 1, 1e-13 },
  { "at rest backward", "x'=x*(1-x);init x=1", -50, 1, 1e-13 },
  { "coming to rest", "x'=1-x;init x=0", 500, 1, 1e-6 },
  /* None of these is at rest, however little the first steps change. */
  { "a slow drift", "x'=1e-12;init x=1", 1000, 1 + 1e-9, 1e-13 },
  { "growth from next to nothing", "x'=x*(1-x);init x=1e-200", 1000, 1, 1e-6 },
  { "waiting for a push", "x'=heav(t-90);init x=1", 100, 11, 1e-6 },
  { "a long stay at a ceiling", "x'=y*x*(1-x);y'=-1;init x=0.5,y=50", 100, 0.5, 1e-3 },
  { "one variable of two", "x'=1;y'=-y;init x=0,y=0", 100, 100, 1e-6 },
};

static NclOrbit *
solve (const char *model, double duration)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = model, .box = "x=0:2" });
  g_autoptr (NclFlow) flow = ncl_flow_new (study->model, study->true_values, NCL_ACCURACY_PLOT);

  return ncl_orbit_solve (&study->truth, flow, study->start, duration, INFINITY);
}

static void
test_ending (gconstpointer data)
{
  const Ending *row = data;
  g_autoptr (NclOrbit) orbit = solve (row->model, row->duration);
  const guint time = orbit->width - 1;
  const double *last = ncl_orbit_point (orbit, orbit->length - 1);

  g_assert_cmpint (orbit->status, ==, NCL_RUN_OK);
  assert_relative (last[time], row->duration, 1e-12);
  assert_near (last[0], row->end, row->tolerance);
  for (guint k = 1; k < orbit->length; k++) {
    const double gap =
        (ncl_orbit_point (orbit, k)[time] - ncl_orbit_point (orbit, k - 1)[time]) / row->duration;

    g_assert_cmpfloat (gap, >=, 0);
    g_assert_cmpfloat (gap, <, 0.00201);
  }
}

/* Filling in takes one point for each longest pause, with no solver's steps to cut them shorter. */
static void
test_filled_evenly (void)
{
  g_autoptr (NclOrbit) orbit = solve ("x'=x*(1-x);init x=1", 50);
  const double gap =
      ncl_orbit_point (orbit, orbit->length - 1)[1] - ncl_orbit_point (orbit, orbit->length - 2)[1];

  for (guint k = orbit->length / 4; k < orbit->length; k++)
    assert_relative (ncl_orbit_point (orbit, k)[1] - ncl_orbit_point (orbit, k - 1)[1], gap, 1e-9);
}

typedef struct {
  const char *name, *model;
  double duration;
} Run;

static const Run sure_runs[] = {
  { "a limit cycle", "x'=y;y'=(1-x^2)*y-x;init x=1", 5000 },
  { "sudden jumps", "x'=y;y'=100*(1-x^2)*y-x;init x=1", 3000 },
  { "a wide pendulum", "x'=y;y'=-sin(x);init x=2.5", 1000 },
  { "predator and prey", "x'=x*(1-y);y'=y*(x-1);init x=4,y=1", 1000 },
  { "fifty eccentric years", "r=(x^2+y^2)^1.5;x'=u;y'=v;u'=-x/r;v'=-y/r;init x=0.5,v=1.732", 314 },
  { "an unstable rest", "x'=y;y'=x-1;init x=1", 200 },
  { "a line of symmetry", "x'=x*(1-x-2*y);y'=y*(1-y-2*x);init x=0.1,y=0.1", 500 },
  { "a blow-up", "x'=x^2;init x=1", 5 },
  { "growth", "x'=x;init x=1", 25 },
  { "an emptying tank", "x'=-sqrt(x);init x=1", 5 },
  { "a heteroclinic cycle",
    "x'=x*(1-x-0.8*y-1.4*z);y'=y*(1-1.4*x-y-0.8*z);z'=z*(1-0.8*x-1.4*y-z);init x=0.6,y=0.5,z=0.1",
    20000 },
};

static void
test_sure (gconstpointer data)
{
  const Run *row = data;
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = row->model });

  for (NclAccuracy accuracy = NCL_ACCURACY_PLOT; accuracy <= NCL_ACCURACY_PRECISE; accuracy++)
    g_assert_cmpfloat (ncl_trust_horizon (&study->truth, study->start, row->duration, accuracy), ==,
                       INFINITY);
}

/* The solution is sin t, and every error grows as exp t. */
static void
test_horizon (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x'=x-sin(t)+cos(t)", .box = "x=-1:1" });

  for (NclAccuracy accuracy = NCL_ACCURACY_PLOT; accuracy <= NCL_ACCURACY_PRECISE; accuracy++) {
    g_autoptr (NclFlow) flow = ncl_flow_new (study->model, study->true_values, accuracy);

    ncl_flow_start (flow, study->start, 0, 1);
    while (fabs (*ncl_flow_state (flow) - sin (ncl_flow_elapsed (flow))) < 0.01)
      g_assert_cmpint (ncl_flow_step (flow, 100), ==, NCL_RUN_OK);
    assert_relative (ncl_trust_horizon (&study->truth, study->start, 100, accuracy),
                     ncl_flow_elapsed (flow), 0.2);
  }
}

/* A drawn orbit is compared with a precise one, which outlasts it by a time of fifteen. */
static void
test_chaos_fades (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "lorenz" });
  g_autoptr (GPtrArray) orbits = ncl_orbits_true (&study->truth, study->start, 1, 60);
  g_autoptr (NclFlow) flow = ncl_flow_new (study->model, study->true_values, NCL_ACCURACY_PRECISE);
  const NclOrbit *orbit = orbits->pdata[0];
  const double *point = orbit->points;

  ncl_flow_start (flow, study->start, 0, 1);
  while (ncl_box_distance (study->box, 3, point, ncl_flow_state (flow)) < 0.01) {
    point += orbit->width;
    ncl_flow_advance (flow, point[3] - ncl_flow_elapsed (flow));
  }
  assert_relative (orbit->trusted_until, point[3], 0.2);
}

/* From its peak at 1/r, the Ricker map goes to p = exp(r − 1)/r and then to p exp(r (1 − p)). For
 * r = 7.5 that is 2e-284, from which it recovers. For r = 7.6 it is 1e-314, a subnormal number. */
static void
test_ricker_dies_out (void)
{
  static const struct {
    const char *model;
    gboolean survives;
  } rows[] = {
    { "x(t+1)=x*exp(7.5*(1-x));init x=0.1333333333333333", TRUE },
    { "x(t+1)=x*exp(7.6*(1-x));init x=0.1315789473684211", FALSE },
  };
  const guint steps = 20;

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    for (guint n_starts = 1; n_starts <= 2; n_starts++) {
      g_autoptr (Study) study = study_new (&(StudySpec){ .model = rows[i].model, .box = "x=0:2" });
      const double starts[] = { study->start[0], study->start[0] };
      g_autoptr (GPtrArray) orbits = ncl_orbits_iterate (&study->truth, starts, n_starts, steps, 0);

      for (guint k = 2; k <= steps; k++)
        g_assert_cmpint (ncl_orbit_point (orbits->pdata[0], k)[0] > 0, ==, rows[i].survives);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/orbits/ending", endings, test_ending);
  g_test_add_func ("/orbits/filled-evenly", test_filled_evenly);
  ADD_ROWS ("/orbits/sure", sure_runs, test_sure);
  g_test_add_func ("/orbits/horizon", test_horizon);
  g_test_add_func ("/orbits/chaos-fades", test_chaos_fades);
  g_test_add_func ("/orbits/ricker-dies-out", test_ricker_dies_out);
  return g_test_run ();
}
