/* Where a scheme has the bifurcations of the ODE's cycles. Values without a closed form come from a
 * separate program, which bisects on runs of Euler's method over hundreds or thousands of turns. */
#include "ncl-cycle-shifts.h"
#include "study.h"

#define BAUTIN "q=x^2+y^2;s=p+q-q^2;x'=s*x-y;y'=s*y+x;par p=0.1;init x=1"
#define ROSSLER "x'=-y-z;y'=x+0.2*y;z'=0.2+z*(x-c);par c=2.5;init x=1,y=1"
#define MORRIS_LECAR                                                                               \
  "m=0.5*(1+tanh((v+1.2)/18));v'=(I-4*m*(v-120)-8*w*(v+84)-2*(v+60))/20;"                          \
  "w'=0.23*(0.5*(1+tanh((v-12)/17.4))-w)*cosh((v-12)/34.8);par I=38;init v=-40,w=0.05"

static GArray *
find_shifts (const StudySpec *spec, const char *text)
{
  g_autoptr (Study) study = study_new (spec);
  const NclSweep sweep = study_sweep (study, text);

  study_cover (study, &sweep, 1);

  g_autoptr (NclBranches) steady = ncl_branches_find (&study->truth, sweep, NULL);
  g_autoptr (NclCycleBranches) cycles =
      ncl_cycle_branches_find (&study->truth, &(NclCycleSpec){ sweep, steady, study->start });
  return ncl_cycle_shifts_find (&study->problem, sweep, cycles);
}

static const NclCycleShift *
assert_shift (const GArray *shifts, guint index, NclCycleBifurcationType type, NclShiftKind kind)
{
  g_assert_cmpuint (index, <, shifts->len);

  const NclCycleShift *shift = &g_array_index (shifts, NclCycleShift, index);
  g_assert_cmpint (shift->type, ==, type);
  g_assert_cmpint (shift->kind, ==, kind);
  return shift;
}

/* It must be known to `unit` or better, and be right to the unit that it claims. */
static void
assert_move (const GArray *shifts, guint index, NclCycleBifurcationType type, double value,
             double unit)
{
  const NclCycleShift *shift = assert_shift (shifts, index, type, NCL_SHIFT_MOVED);

  g_assert_cmpfloat (shift->unit, <, 2 * unit);
  g_assert_cmpfloat_with_epsilon (shift->own, value, shift->unit);
}

/* Euler multiplies x + iy by 1 + h(s + i), and so keeps the circles on which s is this. */
static double
euler_level (double h)
{
  return (sqrt (1 - h * h) - 1) / h;
}

/* The greatest s is p + 1/4. Backward Euler is Euler's inverse with the step −h. */
static void
test_fold (void)
{
  static const double steps[] = { 0.02, 0.3, -0.1 };

  for (guint k = 0; k < G_N_ELEMENTS (steps); k++) {
    g_autoptr (GArray) shifts =
        find_shifts (&(StudySpec){ BAUTIN, .scheme = steps[k] > 0 ? "euler" : "backward-euler",
                                   .dt = fabs (steps[k]) },
                     "p=-0.5:0.5");

    assert_move (shifts, 0, NCL_CYCLE_FOLD, euler_level (steps[k]) - 0.25, 1e-3);
  }
}

static void
test_fold_kinds (void)
{
  static const struct {
    const char *scheme;
    double dt;
    const char *sweep;
    NclShiftKind kind;
  } cases[] = {
    { "rk4", 0.05, "p=-0.5:0.5", NCL_SHIFT_NONE },
    { "euler", 0.3, "p=-0.3:0.5", NCL_SHIFT_ABSENT },             /* it is at −0.40 */
    { "backward-euler", 0.3, "p=-0.3:-0.2", NCL_SHIFT_NO_CYCLE }, /* and at −0.10 */
    { "euler", 0.5, "p=-0.5:0.5", NCL_SHIFT_UNDECIDED },          /* 12 steps a turn */
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++) {
    g_autoptr (GArray) shifts = find_shifts (
        &(StudySpec){ BAUTIN, .scheme = cases[k].scheme, .dt = cases[k].dt, .set = "p=-0.22" },
        cases[k].sweep);

    assert_shift (shifts, 0, NCL_CYCLE_FOLD, cases[k].kind);
  }
}

/* Beside the unit circle (u, v) spirals out at the rate p. Under Euler it does so from where
 * |1 + h(p + 0.37i)| = 1. */
static void
test_torus (void)
{
  g_autoptr (GArray) shifts = find_shifts (
      &(StudySpec){ "s=1-x^2-y^2;x'=s*x-y;y'=s*y+x;g=p-u^2-v^2;u'=g*u-0.37*v;v'=g*v+0.37*u;"
                    "par p=-0.1;init x=1,u=0.1",
                    "x=-2:2,y=-2:2,u=-1:1,v=-1:1", "euler", .dt = 0.1 },
      "p=-0.2:0.1");

  for (guint k = 0; k < shifts->len; k++)
    if (g_array_index (shifts, NclCycleShift, k).kind != NCL_SHIFT_UNTRIED) {
      assert_move (shifts, k, NCL_CYCLE_TORUS, 0.37 * euler_level (0.037), 1e-3);
      return;
    }
  g_assert_not_reached ();
}

static void
test_cascade (void)
{
  g_autoptr (GArray) shifts =
      find_shifts (&(StudySpec){ ROSSLER, .scheme = "euler", .dt = 0.02 }, "c=2:4.5");

  assert_move (shifts, 0, NCL_CYCLE_DOUBLING, 2.7663, 1e-3);
  assert_move (shifts, 1, NCL_CYCLE_DOUBLING, 3.9481, 1e-3);
  assert_move (shifts, 2, NCL_CYCLE_DOUBLING, 4.3089, 1e-3);
}

static void
test_homoclinic (void)
{
  g_autoptr (GArray) shifts =
      find_shifts (&(StudySpec){ MORRIS_LECAR, .scheme = "euler", .dt = 0.1 }, "I=30:50");

  assert_move (shifts, 0, NCL_CYCLE_HOMOCLINIC, 36.629, 0.01);
  assert_move (shifts, 1, NCL_CYCLE_FOLD, 45.153, 0.01);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cycle-shifts/fold", test_fold);
  g_test_add_func ("/cycle-shifts/fold-kinds", test_fold_kinds);
  g_test_add_func ("/cycle-shifts/torus", test_torus);
  g_test_add_func ("/cycle-shifts/cascade", test_cascade);
  g_test_add_func ("/cycle-shifts/homoclinic", test_homoclinic);
  return g_test_run ();
}
