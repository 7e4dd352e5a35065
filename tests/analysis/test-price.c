/* Invariants, their drift and the pace, against closed forms. */
#include "ncl-price.h"
#include "study.h"

#define SIR "S'=-0.0005*S*I;I'=0.0005*S*I-0.1*I;R'=0.1*I;init S=999,I=1"
#define SPRING "x'=v;v'=-x;aux E=(x^2+v^2)/2;aux far=x^2;init x=1"
#define EXCHANGE "x'=y-2*x;y'=2*x-y;init x=2,y=1"
#define BALL "y'=v;v'=-1;aux E=y+v^2/2;init y=2"
#define DECAY "x'=-x;init x=1"

typedef struct {
  const char *name, *model;
  guint count;
  double level; /* of the first */
} Conserved;

static const Conserved conserved[] = {
  { "total", SIR, 1, 1000 },
  { "total-with-a-name", SIR ";aux N=S+I+R", 1, 1000 },
  { "weights", "a'=2*b-2*a^2;b'=a^2-b;init a=1,b=3", 1, 7 },
  { "energy", SPRING, 1, 0.5 },
  { "logarithms", "x'=x-x*y;y'=x*y-y;aux H=x-ln(x)+y-ln(y);init x=1,y=2", 1, 3 - G_LN2 },
  { "with-the-time", DECAY ";aux c=x*exp(t)", 1, 1 },
  { "map", "x(t+1)=y;y(t+1)=-x;aux r=x^2+y^2;init x=3,y=4", 1, 25 },
  { "faint-damping", "x'=v;v'=-x-1e-6*v;aux E=x^2+v^2;init x=1", 0, 0 },
  { "constants", DECAY ";par a=2;aux b=2*a;aux on=heav(x)", 0, 0 },
  { "at-rest-only", "x'=v;v'=-x-v;aux E=x^2+v^2", 0, 0 },
  { "dose", EXCHANGE ";global -1 x-1.5 {y=y+1}", 0, 0 },
  { "elastic", BALL ";global -1 y {v=-v}", 1, 2 },
  { "lossy-after-the-run", BALL ";global -1 y+1000 {v=-v/2}", 0, 0 },
};

static void
test_conserved (gconstpointer data)
{
  const Conserved *row = data;
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = row->model });
  g_autoptr (NclBaseline) baseline = ncl_baseline_new (&study->truth, study->start, 10);

  g_assert_cmpuint (baseline->invariants->list->len, ==, row->count);
  if (row->count > 0)
    g_assert_cmpfloat_with_epsilon (ncl_invariants_get (baseline->invariants, 0)->level, row->level,
                                    1e-9);
}

static NclPrice *
price_of (const StudySpec *spec, guint steps)
{
  g_autoptr (Study) study = study_new (spec);
  g_autoptr (NclBaseline) baseline =
      ncl_baseline_new (&study->truth, study->start, steps * spec->dt);

  return ncl_price_new (&study->problem, baseline, steps, NULL);
}

static void
assert_drift (const char *model, const char *scheme, double dt, guint steps, NclDriftKind kind,
              double reached)
{
  g_autofree NclPrice *price =
      price_of (&(StudySpec){ .model = model, .scheme = scheme, .dt = dt, .phi = "dt" }, steps);

  g_assert_cmpint (price->worst, ==, kind);
  if (!isnan (reached))
    g_assert_cmpfloat_with_epsilon (price->drifts[0].reached, reached, 1e-9 * reached);
}

/* Euler multiplies a spring's energy by 1 + h², and RK4 by 1 − h⁶/72 + h⁸/576. */
static void
test_drift (void)
{
  assert_drift (SPRING, "euler", 0.2, 100, NCL_DRIFT_LOST, pow (1.04, 100) / 2);
  assert_drift (SPRING, "backward-euler", 0.2, 100, NCL_DRIFT_LOST, pow (1.04, -100) / 2);
  assert_drift (SPRING, "rk4", 0.1, 100, NCL_DRIFT_SLIGHT,
                pow (1 - 1e-6 / 72 + 1e-8 / 576, 100) / 2);
  assert_drift (SPRING, "kahan", 0.2, 100, NCL_DRIFT_NONE, 0.5);
  assert_drift (SIR, "euler", 2, 80, NCL_DRIFT_NONE, 1000);
  /* Linear invariants outlast even a blow-up. */
  assert_drift (EXCHANGE, "euler", 1.1, 100, NCL_DRIFT_NONE, NAN);
  /* One step leads to (1, 2.5). */
  assert_drift (EXCHANGE, "nsfd", 1, 1, NCL_DRIFT_LOST, 3.5);
}

/* The sequential scheme keeps Lotka–Volterra orbits closed, which shows even in part of a turn. */
static void
test_wobble (void)
{
  const char *const model = "x'=x-x*y;y'=x*y-y;aux H=x-ln(x)+y-ln(y);init x=1,y=2";

  assert_drift (model, "nsfd-sequential", 0.2, 200, NCL_DRIFT_WOBBLE, NAN);
  assert_drift (model, "nsfd-sequential", 0.2, 5, NCL_DRIFT_WOBBLE, NAN);
  assert_drift (model, "euler", 0.01, 2000, NCL_DRIFT_LOST, NAN);
}

static double
pace_of (const char *model, const char *scheme, const char *phi, double dt, guint steps)
{
  g_autofree NclPrice *price =
      price_of (&(StudySpec){ .model = model, .scheme = scheme, .dt = dt, .phi = phi }, steps);

  return price->pace.factor;
}

/* The true path is as fine as it is drawn, which in a very long run is good to a hundredth. */
static void
assert_pace (double measured, double expected)
{
  g_assert_cmpfloat_with_epsilon (measured, expected, 0.01 * expected);
}

/* A multiplier μ on the decay is the pace −ln μ / h. Kahan turns a spring by 2 atan(h/2). */
static void
test_pace (void)
{
  assert_pace (pace_of (DECAY, "nsfd", "dt", 1, 20), G_LN2);
  assert_pace (pace_of (DECAY, "nsfd", "dt", 1, 5000), G_LN2);
  assert_pace (pace_of (DECAY, "nsfd", "mickens:10", 10, 20), log (1.1) / 10);
  assert_pace (pace_of (DECAY, "euler", NULL, 0.75, 20), log (4) / 0.75);
  assert_pace (pace_of (DECAY, "rk4", NULL, 0.1, 200), 1);
  assert_pace (pace_of (DECAY, "neds", NULL, 50, 4), 1);
  assert_pace (pace_of (SPRING, "kahan", NULL, 2, 200), G_PI / 4);
}

static void
test_no_pace (void)
{
  g_assert_true (isnan (pace_of (SPRING, "euler", NULL, 0.2, 100)));
  g_assert_true (isnan (pace_of (DECAY, "euler", NULL, 1.9, 20)));
  g_assert_true (isnan (pace_of (DECAY, "euler", NULL, 1, 20)));
  g_assert_true (isnan (pace_of ("x'=-x", "euler", NULL, 0.1, 20)));
}

/* Euler's method multiplies x² + y² by 1 + Δt² in each step. The orbit goes on past the run. */
static void
test_known_orbit (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model = "x'=y;y'=-x;aux E=x^2+y^2;init x=1,y=0", .scheme = "euler", .dt = 0.1 });
  g_autoptr (NclBaseline) baseline = ncl_baseline_new (&study->truth, study->start, 10);
  g_autoptr (GPtrArray) orbits = ncl_orbits_iterate (&study->problem, study->start, 1, 100, 300);
  g_autofree NclPrice *own = ncl_price_new (&study->problem, baseline, 100, NULL),
                      *given = ncl_price_new (&study->problem, baseline, 100, orbits->pdata[0]);

  g_assert_cmpint (given->worst, ==, NCL_DRIFT_LOST);
  g_assert_cmpfloat_with_epsilon (given->drifts[0].reached, pow (1.01, 100), 1e-12);
  g_assert_cmpmem (&given->pace, sizeof (NclPace), &own->pace, sizeof (NclPace));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (gsize k = 0; k < G_N_ELEMENTS (conserved); k++) {
    g_autofree char *path = g_strconcat ("/price/invariants/", conserved[k].name, NULL);
    g_test_add_data_func (path, &conserved[k], test_conserved);
  }
  g_test_add_func ("/price/drift", test_drift);
  g_test_add_func ("/price/wobble", test_wobble);
  g_test_add_func ("/price/pace", test_pace);
  g_test_add_func ("/price/no-pace", test_no_pace);
  g_test_add_func ("/price/known-orbit", test_known_orbit);
  return g_test_run ();
}
