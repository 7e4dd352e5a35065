/* Branches of cycles, from models that have no box. Values without a closed form are AUTO-07p's. */
#include "ncl-cycle-branches.h"
#include "ncl-cycles-here.h"
#include "ncl-cycles.h"
#include "study.h"

/* The radius grows at the rate s, and the angle at the rate 1. */
#define RINGS(s) "r=x^2+y^2;s=" s ";x'=s*x-y;y'=s*y+x;par p=0;init x=1.5,y=0"
#define FITZHUGH(eps) "v'=v-v^3/3-w+p;w'=" eps "*(v+0.7-0.8*w);par p=0.5;init v=-1,w=1"
#define LECAR(phi)                                                                                 \
  "v'=(p-2*(1+tanh((v+1.2)/18))*(v-120)-8*w*(v+84)-2*(v+60))/20;"                                  \
  "w'=" phi "*((1+tanh((v-12)/17.4))/2-w)*cosh((v-12)/34.8);par p=38;init v=-40,w=0.05"
#define LOGISTIC "x(t+1)=p*x*(1-x);par p=3;init x=0.3"

/* Where the step is swept, the name is that of the scheme. */
typedef struct {
  const char *name, *model, *sweep;
  guint n_branches;
  const char *bifurcations;
  double at; /* where these cycles are */
  const char *cycles;
} Diagram;

static const Diagram diagrams[] = {
  { "soft onset", RINGS ("p-r"), "p=-1:1", 1, "", 0.5, "stable 6.2831853" },
  { "hard onset", RINGS ("p+r-r^2"), "p=-0.5:0.5", 1, "cycle-fold -0.25", -0.2499,
    "unstable 6.2831853, stable 6.2831853" },
  { "an isola", RINGS ("0.3*(1-(r-2)^2-p^2)"), "p=-1.5:1.5", 1, "cycle-fold -1, cycle-fold 1", -0.9,
    "stable 6.2831853, unstable 6.2831853" },
  { "only an unstable cycle", RINGS ("r-2-p"), "p=0:1", 1, "", 0.5, "unstable 6.2831853" },
  { "a center", "x'=p*x-x*y;y'=x*y-y;par p=1;init x=2,y=1", "p=0.5:2", 0, "", 1, "" },
  { "a linear spiral", "x'=y;y'=-x-p*y;par p=0.1;init x=1", "p=-0.5:0.5", 0, "", 0.1, "" },
  { "relaxation", "x'=y;y'=p*(1-x^2)*y-x;par p=10;init x=2", "p=0.5:100", 1, "", 100,
    "stable 162.837071" },
  { "canards", FITZHUGH ("0.08"), "p=0:2", 1, "cycle-fold 0.3241785225, cycle-fold 1.4258214775",
    0.325, "unstable 30.0895542, stable 51.8007455" },
  { "in other units",
    "v'=1e3*(v-v^3*1e6/3-w/1e8+p);w'=8e9*(v+7e-4-0.8*w/1e8);par p=5e-4;"
    "init v=-1e-3,w=1e5",
    "p=0:2e-3", 1, "cycle-fold 3.241785225e-4, cycle-fold 1.4258214775e-3", 5e-4,
    "stable 0.039474415" },
  { "homoclinic", LECAR ("0.23"), "p=-20:150", 1, "homoclinic 35.0067342, cycle-fold 40.59335196",
    38, "unstable 17.3569577, stable 29.9178289" },
  /* The period is 2π/√(p² − 1). */
  { "snic", "r=sqrt(x^2+y^2);x'=x*(1-r)-y*(p-y/r);y'=y*(1-r)+x*(p-y/r);par p=1.5;init x=1", "p=0:2",
    1, "snic 1", 1.25, "stable 8.37758041" },
  /* Each level p of the energy is a cycle, up to that of the saddles at x = ±1. */
  { "heteroclinic", "x'=y;y'=x^3-x-y*(y^2/2+x^2/2-x^4/4-p);par p=0.1;init x=0.3", "p=-0.1:0.4", 1,
    "heteroclinic 0.25", 0.3, "" },
  { "deep troughs", "x'=x*(1-x/p)-x*y/(1+x);y'=x*y/(1+x)-y/2;par p=4;init x=2,y=1", "p=0.5:60", 1,
    "", 5.5, "stable 23.1908493" },
  { "a cascade", "x'=-y-z;y'=x+0.2*y;z'=0.2+z*(x-p);par p=2.5;init x=1,y=1", "p=2:4.1", 3,
    "period-doubling 2.832445028, period-doubling 3.837358168", 4,
    "unstable 5.82537308, unstable 11.5882275, stable 23.1770011" },
  { "mirror images", "x'=10*(y-x);y'=p*x-y-x*z;z'=x*y-8/3*z;par p=20;init x=7,y=7,z=18", "p=10:30",
    2, "homoclinic 13.9265574", 20, "unstable 0.876552253, unstable 0.876552253" },
  /* Beside the ring, (u, v) turns by √2 times its angle and grows at the rate p. */
  { "a torus", RINGS ("1-r") ";u'=p*u-sqrt(2)*v-u^3;v'=p*v+sqrt(2)*u-v^3", "p=-0.5:0.02", 2,
    "torus 0", -0.2, "stable 6.2831853" },
  /* The same ring, with z the rest of a total. */
  { "on a level", RINGS ("p+r-r^2") ";z'=-s*x+y-s*y-x;init z=3", "p=-0.5:0.5", 1,
    "cycle-fold -0.25", 0.25, "stable 6.2831853" },
  { "a map", LOGISTIC, "p=2.5:3.56", 3, "period-doubling 3.449489743, period-doubling 3.54409036",
    3.5, "unstable 2, stable 4" },
  /* The period 3 is born at 1 + √8. */
  { "a window", LOGISTIC, "p=3.82:3.84", 1, "cycle-fold 3.828427125", 3.835,
    "unstable 3, stable 3" },
  /* Euler's step is the logistic map with p = 1 + Δt. */
  { "euler", "x'=x*(1-x);init x=0.3", "dt=1:2.55", 3,
    "period-doubling 2.449489743, period-doubling 2.54409036", 2.2, "stable 2" },
  { "nsfd", "x'=x*(1-x);init x=0.3", "dt=1:5", 0, "", 2.2, "" },
};

static NclCycleBranches *
follow (Study *study, NclSweep sweep)
{
  study_cover (study, &sweep, 1);

  g_autoptr (NclBranches) steady = ncl_branches_find (&study->problem, sweep, NULL);
  return ncl_cycle_branches_find (&study->problem, &(NclCycleSpec){ sweep, steady, study->start });
}

static void
assert_bifurcations (const NclCycleBranches *cycles, const char *wanted, double width)
{
  double value = 0;

  for (guint k = 0; k < cycles->bifurcations->len; k++) {
    const NclCycleBifurcation *found = ncl_cycle_bifurcation (cycles, k);
    g_autofree char *type = found->repeats ? NULL : study_take_pair (&wanted, &value);

    if (found->repeats)
      continue;
    g_assert_cmpstr (ncl_cycle_bifurcation_id (found->type), ==, type);
    assert_near (found->value, value, 1e-6 * width);
  }
  g_assert_null (study_take_pair (&wanted, &value));
}

/* In any order. */
static void
assert_cycles (GArray *cycles, const char *wanted)
{
  double period = 0;

  for (char *word = NULL; (word = study_take_pair (&wanted, &period)) != NULL; g_free (word)) {
    guint k = 0;

    while (k < cycles->len
           && (g_array_index (cycles, NclCycle, k).stable != g_str_equal (word, "stable")
               || fabs (g_array_index (cycles, NclCycle, k).period / period - 1) > 1e-4))
      k++;
    g_assert_cmpuint (k, <, cycles->len);
    g_array_remove_index (cycles, k);
  }
  g_assert_cmpuint (cycles->len, ==, 0);
}

static void
test_diagram (gconstpointer data)
{
  const Diagram *row = data;
  const char *scheme = g_str_has_prefix (row->sweep, "dt") ? row->name : NULL;
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = row->model, .scheme = scheme });
  const NclSweep sweep = study_sweep (study, row->sweep);
  g_autoptr (NclTotals) totals = ncl_totals_find (study->model, study->values, study->start);

  study->problem.totals = totals->count > 0 ? totals : NULL;

  g_autoptr (NclCycleBranches) cycles = follow (study, sweep);
  g_assert_cmpuint (cycles->branches->len, ==, row->n_branches);
  g_assert_false (ncl_cycle_branches_fall_short (cycles));
  assert_bifurcations (cycles, row->bifurcations, ncl_range_width (sweep.range));
  study->values[ncl_sweep_slot (study->model, sweep)] = row->at;

  g_autoptr (GArray) here = ncl_cycles_here (&study->problem, sweep, cycles);
  assert_cycles (here, row->cycles);
}

/* All along, p = r² − r for the square r of the radius, and the cycle is stable where r > 1/2. */
static void
test_extremes (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = RINGS ("p+r-r^2") });
  g_autoptr (NclCycleBranches) cycles = follow (study, study_sweep (study, "p=-0.5:0.5"));
  const NclCycleBranch *branch = ncl_cycle_branch (cycles, 0);

  g_assert_cmpint (branch->ends[0], ==, NCL_END_JOINS);
  g_assert_cmpint (branch->ends[1], ==, NCL_END_BORDER);
  assert_near (ncl_cycle_tip (branch, 0)->extent[0].hi, 0, 1e-12);
  assert_near (ncl_cycle_tip (branch, 1)->value, 0.5, 1e-12);
  for (guint k = 1; k < branch->points->len; k++) {
    const NclCyclePoint *point = ncl_cycle_point (branch, k);
    const double square = point->extent[0].hi * point->extent[0].hi;

    g_assert_cmpfloat (point->extent[0].hi, >, ncl_cycle_point (branch, k - 1)->extent[0].hi);
    assert_near (point->value, square * square - square, 1e-4);
    assert_relative (-point->extent[1].lo, point->extent[0].hi, 1e-4);
    assert_relative (point->period, 2 * G_PI, 1e-6);
    g_assert_true (point->stable == (square > 0.5) || fabs (square - 0.5) < 1e-4);
  }
}

/* The rates have no value past p = 1/2. */
static void
test_unfinished (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = RINGS ("p-r+r*1e-3*sqrt(0.5-p)") });
  g_autoptr (NclCycleBranches) cycles = follow (study, study_sweep (study, "p=-1:1"));

  g_assert_cmpint (ncl_cycle_branch (cycles, 0)->ends[1], ==, NCL_END_UNFINISHED);
  assert_near (ncl_cycle_tip (ncl_cycle_branch (cycles, 0), 1)->value, 0.5, 1e-3);
  g_assert_true (ncl_cycle_branches_fall_short (cycles));
}

/* A clock that is pushed the way it moves. Multipliers that left out the jump would be wrong. */
static void
test_jump (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x'=y;y'=-x-0.2*y+p*sign(y);par p=0.5;init x=1,y=0.5" });
  g_autoptr (NclCycleBranches) cycles = follow (study, study_sweep (study, "p=0.4:0.6"));

  g_assert_cmpuint (cycles->branches->len, ==, 0);
  g_assert_true (ncl_cycle_branches_fall_short (cycles));
}

/* A driven pendulum goes over the top for ever, which is a cycle on the cylinder only. */
static void
test_rotation (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x'=y;y'=p-sin(x)-y/2;par p=0.8;init x=0,y=2" });
  g_autoptr (NclCycleBranches) cycles = follow (study, study_sweep (study, "p=0:1.5"));

  g_assert_true (ncl_cycle_branches_fall_short (cycles));
}

/* The shares M and X cannot pass 1, though poles just beyond it draw a coarse mesh there. */
static void
test_steep_rates (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model = "C'=p-0.25*X*C/(0.02+C)-0.01*C;M'=3*C/(0.5+C)*(1-M)/(1.005-M)-1.5*M/(0.005+M);"
               "X'=M*(1-X)/(1.005-X)-0.5*X/(0.005+X);par p=0.025;init C=0.01,M=0.01,X=0.01",
      .box = "C=0:3,M=0:1,X=0:1" });
  g_autoptr (NclCycleBranches) cycles = follow (study, study_sweep (study, "p=0:0.3"));

  g_assert_cmpuint (cycles->branches->len, ==, 1);
  g_assert_false (ncl_cycle_branches_fall_short (cycles));
  for (guint k = 0; k < ncl_cycle_branch (cycles, 0)->points->len; k++)
    g_assert_cmpfloat (ncl_cycle_point (ncl_cycle_branch (cycles, 0), k)->extent[2].hi, <, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/cycle-branches", diagrams, test_diagram);
  g_test_add_func ("/cycle-branches/extremes", test_extremes);
  g_test_add_func ("/cycle-branches/unfinished", test_unfinished);
  g_test_add_func ("/cycle-branches/jump", test_jump);
  g_test_add_func ("/cycle-branches/rotation", test_rotation);
  g_test_add_func ("/cycle-branches/steep-rates", test_steep_rates);
  return g_test_run ();
}
