#include "study.h"

#define P ";par p=0.3"
#define SQUARE "x=-2:2,y=-2:2"
/* For x' = px − y + f, y' = x + py + g, sixteen times the coefficient is f_xxx + f_xyy + g_xxy +
 * g_yyy + f_xy (f_xx + f_yy) − g_xy (g_xx + g_yy) − f_xx g_xx + f_yy g_yy (Guckenheimer and Holmes,
 * 3.4.11). Here that is 6c + 2. */
#define PLANAR(c) "x'=p*x-y+x^2+x*y+(" c ")*x^3;y'=x+p*y" P

typedef struct {
  const char *name, *sweep, *criticality;
  StudySpec spec;
} Onset;

static const Onset onsets[] = {
  { "just soft",
    "p=-1:1",
    "supercritical",
    { .model = PLANAR ("-0.33334"), .box = "x=-0.3:0.3,y=-0.3:0.3" } },
  { "just hard",
    "p=-1:1",
    "subcritical",
    { .model = PLANAR ("-0.33333"), .box = "x=-0.3:0.3,y=-0.3:0.3" } },
  { "terms that cancel",
    "p=-1:1",
    "degenerate",
    { .model = PLANAR ("-1/3"), .box = "x=-0.3:0.3,y=-0.3:0.3" } },
  { "linear", "p=-1:1", "degenerate", { .model = "x'=p*x-y;y'=x+p*y" P, .box = SQUARE } },
  { "van der Pol",
    "p=-1:1.3",
    "degenerate",
    { .model = "x'=y;y'=p*(1-x^2)*y-x" P, .box = SQUARE } },
  { "a pendulum", "p=-1:1.3", "degenerate", { .model = "x'=y;y'=-sin(x)-p*y" P, .box = SQUARE } },
  { "Lotka and Volterra",
    "p=-0.2:0.3",
    "degenerate",
    { .model = "x'=x*(1.1-0.7*y-p*x);y'=y*(0.9*x-1.3)" P, .box = "x=0.5:3,y=0.5:3" } },
  { "fifth order",
    "p=-1:1",
    "degenerate",
    { .model = "u=x-0.3;v=y-0.7;x'=p*u-v-u*(u^2+v^2)^2;y'=u+p*v" P, .box = SQUARE } },
  { "odd units",
    "p=1:3",
    "supercritical",
    { .model = "u=x*1e9;v=y/1e7;x'=1e-14*(1-(p+1)*u+u^2*v);y'=100*(p*u-u^2*v)" P,
      .box = "x=0:4e-9,y=0:4e7" } },
  { "Lorenz",
    "p=18:30",
    "subcritical",
    { .model = "x'=10*(y-x);y'=p*x-y-x*z;z'=x*y-8/3*z" P, .box = "x=1:25,y=1:30,z=1:55" } },
  /* On the center manifold z = x² + y², which outweighs the cubic term. */
  { "through a third variable",
    "p=-0.1:0.1",
    "subcritical",
    { .model = "g=p+z-0.9*(x^2+y^2);x'=g*x-y;y'=x+g*y;z'=x^2+y^2-z" P, .box = SQUARE ",z=-1:1" } },
};

static void
check_onset (const NclProblem *problem, NclSweep sweep, const char *criticality)
{
  g_autoptr (NclBranches) branches = ncl_branches_find (problem, sweep, NULL);
  guint count = 0;

  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);
    const gboolean is_hopf = found->type == NCL_BIFURCATION_HOPF;

    g_assert_cmpstr (ncl_criticality_id (found->criticality), ==, is_hopf ? criticality : NULL);
    count += is_hopf ? 1 : 0;
  }
  g_assert_cmpuint (count, ==, 1);
}

static void
test_onset (gconstpointer data)
{
  const Onset *row = data;
  g_autoptr (Study) study = study_new (&row->spec);

  check_onset (&study->truth, study_sweep (study, row->sweep), row->criticality);
}

/* The same plane on the level s + x + y = 1. */
static void
test_level (void)
{
  static const char *const rows[][2] = { { "-0.34", "supercritical" },
                                         { "-1/3", "degenerate" },
                                         { "-0.33", "subcritical" } };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autofree char *text = g_strdup_printf (
        "f=p*x-y+x^2+x*(1-s-x)+(%s)*x^3;g=1-s-y+p*y;s'=-f-g;x'=f;y'=g;init s=1" P, rows[k][0]);
    g_autoptr (Study) study =
        study_new (&(StudySpec){ .model = text, .box = "s=0:2,x=-0.3:0.3,y=-0.3:0.3" });
    g_autoptr (NclTotals) totals = ncl_totals_find (study->model, study->true_values, study->start);

    g_assert_cmpuint (totals->count, ==, 1);
    study->truth.totals = totals;
    check_onset (&study->truth, study_sweep (study, "p=-0.5:0.5"), rows[k][1]);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/criticality", onsets, test_onset);
  g_test_add_func ("/criticality/level", test_level);
  return g_test_run ();
}
