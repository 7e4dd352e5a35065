/* Solution curves, whose end is filled in without solving once they have come to rest. */
#include "ncl-orbit.h"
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

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/orbits/ending", endings, test_ending);
  g_test_add_func ("/orbits/filled-evenly", test_filled_evenly);
  return g_test_run ();
}
