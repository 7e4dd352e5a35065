#include "study.h"

#define LINE "x=-2:2"
#define SQUARE "x=-2:2,y=-2:2"
#define P ";par p=0.3"
#define BRUSSELATOR "x'=1-(p+1)*x+x^2*y;y'=p*x-x^2*y" P
#define PREDATION "x'=x*(1-x/p)-x*y/(1+x);y'=y*(x/(1+x)-0.5)" P

/* The bifurcations are listed by rising value. */
typedef struct {
  const char *name, *sweep;
  guint n_branches;
  const char *bifurcations;
  StudySpec spec;
} Diagram;

static const Diagram diagrams[] = {
  { "no change", "p=-1:1", 1, "", { .model = "x'=p-x^3" P, .box = LINE } },
  { "a flat fold", "p=-1:1", 1, "fold 0", { .model = "x'=p-x^4" P, .box = LINE } },
  { "close folds",
    "p=-1:1",
    1,
    "fold -3.8490018e-4, fold 3.8490018e-4",
    { .model = "x'=p+0.01*x-x^3" P, .box = LINE } },
  { "an isola", "p=-2:2", 1, "fold -1, fold 1", { .model = "x'=1-x^2-p^2" P, .box = LINE } },
  { "a slanted crossing",
    "p=-1:1",
    2,
    "transcritical 0",
    { .model = "x'=x^2-p^2" P, .box = LINE } },
  { "two crossings in a stride",
    "p=-1:1",
    2,
    "transcritical -0.001, transcritical 0.001",
    { .model = "x'=(p^2-1e-6)*x-x^2" P, .box = LINE } },
  { "a fold beside a crossing",
    "p=-1:1",
    2,
    "fold -6.25e-4, transcritical 0",
    { .model = "x'=p*x-0.05*x^2-x^3" P, .box = LINE } },
  { "subcritical",
    "p=-1:1",
    2,
    "fold -0.25, fold -0.25, pitchfork 0",
    { .model = "x'=p*x+x^3-x^5" P, .box = LINE } },
  { "half a pitchfork", "p=-1:1", 2, "pitchfork 0", { .model = "x'=p*x-x^3" P, .box = "x=0:2" } },
  { "an imperfect pitchfork",
    "p=-1:1",
    2,
    "fold 4.0716264e-5",
    { .model = "x'=1e-7+p*x-x^3" P, .box = LINE } },
  { "a toggle switch",
    "p=0:4",
    2,
    "pitchfork 2",
    { .model = "x'=p/(1+y^2)-x;y'=p/(1+x^2)-y" P, .box = "x=0:5,y=0:5" } },
  { "lorenz",
    "p=0:30",
    2,
    "pitchfork 1, hopf 24.73684211, hopf 24.73684211",
    { .model = "x'=10*(y-x);y'=p*x-y-x*z;z'=x*y-8/3*z" P, .box = "x=-20:20,y=-20:20,z=-1:40" } },
  { "a neutral saddle", "p=-1:1", 1, "", { .model = "x'=p*x+y;y'=x" P, .box = SQUARE } },
  { "a center throughout",
    "p=0.5:2",
    2,
    "",
    { .model = "x'=x*(p-y);y'=y*(x-1)" P, .box = "x=0:3,y=0:3" } },
  { "hopf beside a fold",
    "p=-1:1",
    1,
    "hopf -1e-4, fold 0",
    { .model = "x'=y;y'=p-0.01*y+x^2-x*y" P, .box = SQUARE } },
  { "enrichment",
    "p=0.5:5",
    3,
    "transcritical 1, hopf 3",
    { .model = PREDATION, .box = "x=0:6,y=0:4" } },
  { "henon",
    "p=-0.5:1.4",
    2,
    "fold -0.1225, flip 0.3675",
    { .model = "x(t+1)=1-p*x^2+y;y(t+1)=0.3*x" P, .box = "x=-5:5,y=-2:2" } },
  { "ricker, whose branch runs off upright",
    "p=0:10",
    2,
    "transcritical 1, flip 7.3890561",
    { .model = "N(t+1)=p*N*exp(-2e-6*N);par p=9;init N=50000" } },
  { "hassell, whose branch ends in a pole",
    "p=0:100",
    2,
    "transcritical 1, flip 27",
    { .model = "N(t+1)=p*N/(1+0.001*N)^b;par p=50,b=3;init N=100" } },
  { "delayed logistic",
    "p=0.5:3",
    2,
    "transcritical 1, neimark-sacker 2",
    { .model = "x(t+1)=p*x*(1-y);y(t+1)=x" P, .box = "x=0:1,y=0:1" } },
  { "rk4 keeps a hopf point at the origin",
    "p=-0.5:0.5",
    1,
    "neimark-sacker 0, fold 0.25",
    { .model = "x'=y;y'=p-x+x^2-x*y" P, .box = "x=-1:2,y=-0.3:0.3", .scheme = "rk4", .dt = 0.05 } },
  { "euler moves hopf",
    "p=1:3",
    1,
    "neimark-sacker 1.75",
    { .model = BRUSSELATOR, .box = "x=0:5,y=0:5", .scheme = "euler", .dt = 0.25 } },
  { "nsfd moves hopf",
    "p=1:3",
    1,
    "neimark-sacker 2.25",
    { .model = BRUSSELATOR, .box = "x=0:5,y=0:5", .scheme = "nsfd", .dt = 0.25, .phi = "dt" } },
  { "kahan keeps hopf",
    "p=1:3",
    1,
    "neimark-sacker 2",
    { .model = BRUSSELATOR, .box = "x=0:5,y=0:5", .scheme = "kahan", .dt = 0.25 } },
  { "automatic phi",
    "r=0.3:3",
    2,
    "fold 0.59109549, fold 0.61716116",
    { .model = "budworm", .scheme = "nsfd-stable", .dt = 5, .phi = "auto" } },
  { "heun in the step",
    "dt=0.1:4",
    3,
    "pitchfork 2, flip 2.82842712, flip 2.82842712",
    { .model = "logistic", .box = "x=0:2", .scheme = "heun" } },
  { "a multiplier's pole",
    "dt=0.1:2",
    2,
    "",
    { .model = "x'=x*(1-y);y'=y*(x-1)", .box = "x=0:3,y=0:3", .scheme = "kahan" } },
  { "map-fold", "mu=-0.2:0.1", 1, "fold 0", { .model = "map-fold", .box = "x=-0.8:2" } },
  { "map-transcritical",
    "mu=-0.4:0.5",
    2,
    "transcritical 0",
    { .model = "map-transcritical", .box = "x=-0.8:2" } },
  { "map-pitchfork", "mu=-0.4:0.5", 2, "pitchfork 0", { .model = "map-pitchfork", .box = LINE } },
  { "cubic by euler",
    "r=-3.5:1",
    2,
    "flip -2, pitchfork 0",
    { .model = "cubic", .scheme = "euler", .dt = 1 } },
  { "cubic by neds",
    "r=-3.5:1",
    2,
    "pitchfork 0",
    { .model = "cubic", .scheme = "neds", .dt = 1 } },
  { "harvesting",
    "r=1:4",
    2,
    "transcritical 2.2",
    { .model = "harvesting", .box = "x=-8:8", .scheme = "neds", .dt = 0.5 } },
  { "allee-logistic",
    "lambda=0.5:4",
    2,
    "transcritical 1, fold 3.025",
    { .model = "allee-logistic", .box = "x=-0.8:12", .set = "r=1,K=10,theta=1" } },
  { "budworm", "r=0.3:3", 2, "fold 0.59109549, fold 0.61716116", { .model = "budworm" } },
  { "budworm by neds",
    "r=0.3:3",
    2,
    "fold 0.59109549, fold 0.61716116",
    { .model = "budworm", .scheme = "neds", .dt = 1 } },
  { "budworm by euler",
    "r=0.3:3",
    2,
    "fold 0.59109549, fold 0.61716116, flip 2.33793156",
    { .model = "budworm", .scheme = "euler", .dt = 1 } },
};

static void
test_diagram (gconstpointer data)
{
  const Diagram *row = data;
  g_autoptr (Study) study = study_new (&row->spec);
  g_autoptr (NclBranches) branches =
      ncl_branches_find (&study->problem, study_sweep (study, row->sweep), NULL);
  const char *expected = row->bifurcations;

  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);
    double value = NAN;
    g_autofree char *type = study_take_pair (&expected, &value);

    g_assert_cmpstr (ncl_bifurcation_id (found->type), ==, type);
    assert_near (found->value, value, 1e-7);
  }
  g_assert_cmpstr (expected, ==, "");
  g_assert_cmpuint (ncl_curves_count (branches->curves), ==, row->n_branches);
}

static void
test_points_of_isola (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "x'=1-x^2-p^2" P, .box = LINE });

  for (guint half = 0; half <= 2; half++) {
    study->truth.budget = pow (NCL_FINAL_BUDGET, half / 2.0);

    g_autoptr (NclBranches) branches =
        ncl_branches_find (&study->truth, study_sweep (study, "p=-2:2"), NULL);
    guint count = 0;
    const double *first = ncl_curves_get (branches->curves, 0, &count), *point = first;
    for (gsize k = 0; k < count; k++) {
      point = first + k * branches->curves->width;
      assert_near (hypot (point[0], point[1 + NCL_BRANCH_VALUE]), 1, 1e-8);
      g_assert_true (fabs (point[0]) < 1e-6
                     || (point[1 + NCL_BRANCH_STABLE] != 0) == (point[0] > 0));
    }
    g_assert_cmpuint (count, >, 40);
    g_assert_cmpfloat (point[0], ==, first[0]);
  }
}

static void
test_artifacts (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "budworm", .scheme = "euler", .dt = 1 });
  const NclSweep sweep = study_sweep (study, "r=0.3:3");
  g_autoptr (NclBranches) truth = ncl_branches_find (&study->truth, sweep, NULL);
  g_autoptr (NclBranches) own = ncl_branches_find (&study->problem, sweep, truth);

  g_assert_cmpuint (own->bifurcations->len, ==, 3);
  for (guint k = 0; k < 3; k++)
    g_assert_cmpint (g_array_index (own->bifurcations, NclBifurcation, k).artifact, ==, k == 2);
}

/* Both folds of x' = p + x − x³, at ±2/√27, on any budget. */
static void
test_small_budgets (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "x'=p+x-x^3" P, .box = LINE });

  for (int power = -2; power <= 0; power++) {
    study->truth.budget = pow (10, power);

    g_autoptr (NclBranches) found =
        ncl_branches_find (&study->truth, study_sweep (study, "p=-1:1"), NULL);
    g_assert_cmpuint (ncl_curves_count (found->curves), ==, 1);
    g_assert_cmpuint (found->bifurcations->len, ==, 2);
    for (guint k = 0; k < 2; k++)
      assert_near (g_array_index (found->bifurcations, NclBifurcation, k).value,
                   (k == 0 ? -2 : 2) / sqrt (27), 1e-8);
  }
}

/* In a ring of 12 Brusselators with diffusion d in u, the waves k and 12 − k have their Hopf point
 * at p = 2 + 4d·sin²(πk/12). */
static void
test_ring (void)
{
  g_autoptr (GString) text = g_string_new ("par p=1");

  for (guint i = 0; i < 12; i++)
    g_string_append_printf (
        text, ";u%u'=1-(p+1)*u%u+u%u^2*v%u+0.1*(u%u-2*u%u+u%u);v%u'=p*u%u-u%u^2*v%u;init u%u=1", i,
        i, i, i, (i + 11) % 12, i, (i + 1) % 12, i, i, i, i, i);

  g_autoptr (Study) study = study_new (&(StudySpec){ .model = text->str });
  const NclSweep sweep = study_sweep (study, "p=1:3");
  study_cover (study, &sweep, 1);

  g_autoptr (NclBranches) found = ncl_branches_find (&study->truth, sweep, NULL);
  g_assert_cmpuint (found->bifurcations->len, ==, 7);
  for (guint k = 0; k < 7; k++) {
    const NclBifurcation *each = &g_array_index (found->bifurcations, NclBifurcation, k);

    g_assert_cmpint (each->type, ==, NCL_BIFURCATION_HOPF);
    assert_near (each->value, 2 + 0.4 * pow (sin (G_PI * k / 12), 2), 1e-8);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/branches", diagrams, test_diagram);
  g_test_add_func ("/branches/points-of-isola", test_points_of_isola);
  g_test_add_func ("/branches/small-budgets", test_small_budgets);
  g_test_add_func ("/branches/ring", test_ring);
  g_test_add_func ("/branches/artifacts", test_artifacts);
  return g_test_run ();
}
