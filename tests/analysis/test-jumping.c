/* What the analyses make of events and of sliding. The Izhikevich periods are from a separate
 * program: RK4 at a step of 0.002, with each spike found by bisection. */
#include "ncl-accuracy.h"
#include "ncl-cycles.h"
#include "ncl-regimes.h"
#include "ncl-trust.h"
#include "study.h"

#define FIRING "v'=2-v;global 1 v-1 {v=0}"
#define BALL "y'=v;v'=-9.81;global -1 y {v=-0.8*v};init y=5"
#define FRICTION "x'=v;v'=-k*x-m*sign(v);par k=1,m=0.5;init x=3.2"

typedef struct {
  const char *name, *model, *set;
  double period; /* or 0 if there is no cycle */
  guint n_jumps;
} Cycle;

static const Cycle cycles[] = {
  { "firing", FIRING, NULL, G_LN2, 1 },
  { "below threshold", "v'=0.9-v;global 1 v-1 {v=0}", NULL, 0, 0 },
  { "harvest", "pulsed-harvest", NULL, 1.5, 1 },
  { "spiking", "izhikevich", NULL, 44.8124137, 1 },
  { "bursting", "izhikevich", "c=-50,d=2", 59.3113330, 5 },
  { "bounces that die out", BALL, NULL, 0, 0 },
};

static void
test_cycle (gconstpointer data)
{
  const Cycle *row = data;
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = row->model, .set = row->set });
  g_autoptr (GArray) fates = study_true_fates (study);
  g_autoptr (GArray) found = ncl_cycles_find (&study->truth, study->equilibria, fates);

  g_assert_cmpuint (found->len, ==, row->period > 0);
  if (found->len == 0)
    return;

  const NclCycle *cycle = &g_array_index (found, NclCycle, 0);
  assert_relative (cycle->period, row->period, 1e-6);
  g_assert_cmpuint (cycle->orbit->jumps->len, ==, row->n_jumps);
}

/* After each harvest the stock is ((1 − h) exp(rτ) − 1) / (exp(rτ) − 1). */
static void
test_harvested_stock (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "pulsed-harvest" });
  g_autoptr (GPtrArray) orbits = ncl_orbits_true (&study->truth, study->start, 1, 61);
  const NclOrbit *orbit = orbits->pdata[0];

  g_assert_cmpuint (orbit->jumps->len, ==, 40);

  const guint last = g_array_index (orbit->jumps, guint, 39);
  const double *before = ncl_orbit_point (orbit, last - 1), *after = ncl_orbit_point (orbit, last);
  assert_relative (after[0], (0.5 * exp (1.5) - 1) / (exp (1.5) - 1), 1e-5);
  assert_relative (before[0], 2 * after[0], 1e-9);
  assert_relative (after[2], 60, 1e-6);
  g_assert_cmpfloat (before[2], ==, after[2]);
}

static void
test_trusted_through_jumps (void)
{
  static const char *const models[] = { FIRING, BALL, FRICTION, "pulsed-harvest", "izhikevich" };

  for (gsize k = 0; k < G_N_ELEMENTS (models); k++) {
    g_autoptr (Study) study = study_new (&(StudySpec){ .model = models[k] });

    g_assert_true (isinf (ncl_trust_horizon (&study->truth, study->start, 200, NCL_ACCURACY_PLOT)));
  }
}

/* The last checkpoint falls on a harvest. */
static void
test_order (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "pulsed-harvest", .scheme = "euler" });
  g_autoptr (NclConvergence) convergence = study_convergence (study, 15, (NclRange){ 1e-3, 1 });

  assert_near (convergence->order, 1, 0.05);
}

static void
test_stretch (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = FRICTION, .box = "x=-4:4,v=-4:4" });
  g_autoptr (NclBasins) basins = study_basins (study, 16);
  NclRange reach = { INFINITY, -INFINITY };
  guint count = 0;

  g_assert_cmpuint (basins->attractors->len, ==, 1);
  g_assert_cmpfloat (basins->undecided, ==, 0);
  g_assert_cmpuint (study->equilibria->points->len, ==, 0);
  g_assert_cmpuint (ncl_curves_count (study->equilibria->continuum), ==, 1);

  const double *points = ncl_curves_get (study->equilibria->continuum, 0, &count);
  for (gsize k = 0; k < count; k++)
    ncl_box_include (&reach, 1, points + 2 * k);
  assert_near (reach.lo, -0.5, 0.03);
  assert_near (reach.hi, 0.5, 0.03);
}

static void
test_many_resting_places (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = FRICTION, .box = "x=-4:4,v=-4:4" });
  g_autoptr (NclRegimes) regimes = ncl_regimes_new (
      &study->truth,
      &(NclRegimesSpec){ { study_sweep (study, "k=0.9:1.1"), study_sweep (study, "m=0.5:0.6") },
                         2,
                         { 0, 1 },
                         (double[]){ 0.8, 0, -0.8, 0 },
                         2 });

  for (guint k = 0; k < 4; k++)
    g_assert_cmpint (regimes->cells[k].regime, ==, NCL_REGIME_RESTS);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/jumping/cycle", cycles, test_cycle);
  g_test_add_func ("/jumping/harvested-stock", test_harvested_stock);
  g_test_add_func ("/jumping/trusted", test_trusted_through_jumps);
  g_test_add_func ("/jumping/order", test_order);
  g_test_add_func ("/jumping/stretch", test_stretch);
  g_test_add_func ("/jumping/many-resting-places", test_many_resting_places);
  return g_test_run ();
}
