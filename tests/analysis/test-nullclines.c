#include "ncl-continuum.h"
#include "ncl-nullclines.h"
#include "study.h"

/* In the square from −2 to 2: the nullcline's whole length, and two points on it. */
typedef struct {
  const char *name, *rate;
  double length;
  double on[2][2];
} Curve;

static const Curve curves[] = {
  { "none", "x^2+1e-9", 0, { { 0 } } },
  { "a circle", "x^2+y^2-1", 2 * G_PI, { { 1, 0 }, { -0.6, 0.8 } } },
  { "a small loop", "(x-0.3)^2+(y-0.7)^2-0.01", 0.2 * G_PI, { { 0.4, 0.7 }, { 0.3, 0.6 } } },
  { "an axis and a line", "x-x^2-x*y", 4 + 3 * G_SQRT2, { { 0, -1 }, { 0.5, 0.5 } } },
  { "the edges", "x^2-4", 8, { { 2, 1 }, { -2, 1 } } },
  { "a crossing", "x^2-y^2", 8 * G_SQRT2, { { 1, 1 }, { 1, -1 } } },
  { "touching", "x^2-2*x*y+y^2", 4 * G_SQRT2, { { 1, 1 }, { -0.3, -0.3 } } },
  { "a touching circle", "x^4+2*x^2*y^2+y^4-2*x^2-2*y^2+1", 2 * G_PI, { { 0, 1 }, { 0.6, 0.8 } } },
  { "touching and crossing", "x^3-x^2-x+1", 8, { { 1, 0 }, { -1, 0 } } },
  { "a pole", "1-1/x", 4, { { 1, 0 }, { 1, 1.9 } } },
  { "a jump", "y-heav(x)", 4, { { -1, 0 }, { 1, 1 } } },
  { "corners", "abs(x)+abs(y)-1", 4 * G_SQRT2, { { 0.5, 0.5 }, { -0.2, 0.8 } } },
  { "the edge of the domain", "sqrt(1-x^2-y^2)", 2 * G_PI, { { 1, 0 }, { -0.6, 0.8 } } },
  { "half undefined", "y*(1+sqrt(x))", 2, { { 0.1, 0 }, { 1.9, 0 } } },
};

static double
measure (const NclCurves *found)
{
  double length = 0;

  for (guint c = 0; c < ncl_curves_count (found); c++) {
    guint count = 0;
    const double *a = ncl_curves_get (found, c, &count);

    for (guint k = 1; k < count; k++, a += 2)
      length += hypot (a[2] - a[0], a[3] - a[1]);
  }
  return length;
}

static void
test_curve (gconstpointer data)
{
  const Curve *row = data;
  g_autofree char *text = g_strdup_printf ("x'=%s;y'=1", row->rate);
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = text, .box = "x=-2:2,y=-2:2" });

  for (guint half = 0; half <= 2; half++) {
    study->truth.budget = pow (NCL_FINAL_BUDGET, half / 2.0);

    g_autoptr (NclCurves) found = ncl_nullclines_find (&study->truth, 0, study->box);
    assert_near (measure (found), row->length, 0.02);
    for (guint k = 0; k < 2 && row->length > 0; k++)
      g_assert_cmpfloat (ncl_continuum_distance (found, study->box, row->on[k]), <, 5e-4);
  }
}

/* Figure 1 of Gabbriellini. */
static void
test_scheme_keeps_them (gconstpointer scheme)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "mutualism", .scheme = scheme, .dt = 0.001 });

  for (guint variable = 0; variable < 2; variable++) {
    g_autoptr (NclCurves) truth = ncl_nullclines_find (&study->truth, variable, study->box);
    g_autoptr (NclCurves) own = ncl_nullclines_find (&study->problem, variable, study->box);

    assert_relative (measure (own), measure (truth), 0.01);
    for (guint k = 0; k < own->points->len; k += 20)
      g_assert_cmpfloat (
          ncl_continuum_distance (truth, study->box, &g_array_index (own->points, double, k)), <,
          2e-3);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/nullclines", curves, test_curve);
  g_test_add_data_func ("/nullclines/of-euler", "euler", test_scheme_keeps_them);
  g_test_add_data_func ("/nullclines/of-nsfd", "nsfd", test_scheme_keeps_them);
  return g_test_run ();
}
