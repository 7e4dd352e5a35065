/* The extents and maxima that an orbit diagram keeps of oscillations. */
#include "ncl-diagram.h"
#include "study.h"

#define CIRCLE "s=p-x^2-y^2;x'=s*x-y;y'=s*y+x;par p=1;init x=0.5"
/* On the unit circle z tends to cos t + cos 2t, with the maxima 2 and 0 and the minimum −9/8. */
#define TWO_LOOPS CIRCLE ";z'=x+x^2-y^2-z-y-4*x*y"

static NclDiagram *
draw_column (const StudySpec *spec, const char *sweep, guint variable)
{
  g_autoptr (Study) study = study_new (spec);
  NclDiagramSpec plan = ncl_diagram_plan (&study->problem, study_sweep (study, sweep), 20, FALSE);

  plan.columns = plan.n_starts = 1;
  plan.starts = study->start;
  plan.variable = variable;
  return ncl_diagram_new (&study->problem, &plan);
}

/* Euler multiplies x + iy by 1 + h(s + i), which keeps the circle on which that has modulus 1. */
static double
euler_radius (double p, double h)
{
  return sqrt (p - (sqrt (1 - h * h) - 1) / h);
}

static void
test_envelope (void)
{
  static const double steps[] = { 0.004, 0.05, 0.3 };

  for (guint k = 0; k < G_N_ELEMENTS (steps); k++) {
    g_autoptr (NclDiagram) diagram =
        draw_column (&(StudySpec){ CIRCLE, "x=-2:2,y=-2:2", "euler", .dt = steps[k] }, "p=1:2", 0);

    g_assert_cmpint (diagram->holds[0], ==, NCL_HOLDS_EXTENT);
    assert_near ((double)diagram->values[0], -euler_radius (1, steps[k]), 3e-4);
    assert_near ((double)diagram->values[1], euler_radius (1, steps[k]), 3e-4);
  }
}

/* A step of 0.5 turns by 30°, and the logistic equation's two-cycle zigzags. */
static void
test_long_steps (void)
{
  g_autoptr (NclDiagram) locked =
      draw_column (&(StudySpec){ CIRCLE, "x=-2:2,y=-2:2", "euler", .dt = 0.5 }, "p=1:2", 0);
  g_autoptr (NclDiagram) doubled = draw_column (
      &(StudySpec){ .model = "logistic", .scheme = "euler", .dt = 1, .start = "x=0.3" }, "r=2.2:3",
      0);

  g_assert_cmpint (locked->holds[0], ==, NCL_HOLDS_ITERATES);
  assert_near ((double)hypotf (locked->values[0], locked->values[3]), euler_radius (1, 0.5), 1e-6);
  g_assert_cmpint (doubled->holds[0], ==, NCL_HOLDS_ITERATES);
  assert_near ((double)(doubled->values[0] + doubled->values[1]), 4.2 / 2.2, 1e-6);
}

static void
test_maxima (gconstpointer scheme)
{
  const StudySpec spec = { TWO_LOOPS, "x=-2:2,y=-2:2,z=-3:3", scheme, .dt = 0.05 };
  g_autoptr (NclDiagram) plain = draw_column (&spec, "p=1:2", 0);
  g_autoptr (NclDiagram) diagram = draw_column (&spec, "p=1:2", 2);
  const float *maxima = diagram->values + 2;

  g_assert_cmpint (plain->holds[0], ==, NCL_HOLDS_EXTENT);
  g_assert_cmpint (diagram->holds[0], ==, NCL_HOLDS_MAXIMA);
  assert_near ((double)diagram->values[0], -1.125, 2e-3);
  assert_near ((double)diagram->values[1], 2, 2e-3);
  for (guint k = 0; k < 8; k++) {
    assert_near ((double)MAX (maxima[k], maxima[k + 1]), 2, 2e-3);
    assert_near ((double)MIN (maxima[k], maxima[k + 1]), 0, 2e-3);
  }
}

/* The radius is e^(pt), which loses a tenth in a quarter of the transient. */
static void
test_slow_spiral (gconstpointer scheme)
{
  g_autoptr (NclDiagram) diagram = draw_column (
      &(StudySpec){ "x'=p*x-y;y'=p*y+x;par p=1;init x=1", "x=-1:1,y=-1:1", scheme, .dt = 0.05 },
      "p=-0.001:0", 0);

  g_assert_true (isnan (diagram->values[0]));
}

/* The transient is looked at every 1/256 of its 400 units of time, and so once a turn. */
static void
test_keeping_time (void)
{
  g_autoptr (NclDiagram) diagram =
      draw_column (&(StudySpec){ "s=1-x^2-y^2;x'=s*x-w*y;y'=s*y+w*x;par w=1;init x=1",
                                 "x=-2:2,y=-2:2", "rk4", .dt = 0.02 },
                   "w=4.025:5", 0);

  g_assert_cmpint (diagram->holds[0], ==, NCL_HOLDS_EXTENT);
  assert_near ((double)diagram->values[0], -1, 1e-4);
  assert_near ((double)diagram->values[1], 1, 1e-4);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/swings/envelope", test_envelope);
  g_test_add_func ("/swings/long-steps", test_long_steps);
  g_test_add_data_func ("/swings/maxima/ode", NCL_REFERENCE, test_maxima);
  g_test_add_data_func ("/swings/maxima/rk4", "rk4", test_maxima);
  g_test_add_data_func ("/swings/slow-spiral/ode", NCL_REFERENCE, test_slow_spiral);
  g_test_add_data_func ("/swings/slow-spiral/rk4", "rk4", test_slow_spiral);
  g_test_add_func ("/swings/keeping-time", test_keeping_time);
  return g_test_run ();
}
