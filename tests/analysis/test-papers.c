/* The results that docs/schemes.md lists. Those on bifurcations, basins and nullclines are in the
 * tests of those analyses. */
#include "ncl-accuracy.h"
#include "ncl-orbit.h"
#include "ncl-stability.h"
#include "study.h"

/* The tables give six decimals. */
#define PRINTED 1e-6

static void
test_mutualism_states (void)
{
  static const struct {
    double state[2], eigenvalues[2];
    NclPointType type;
  } rows[] = {
    { { 0, 0 }, { 0.3, 0.3 }, NCL_POINT_UNSTABLE_NODE },
    { { 30, 0 }, { -19.105941, -0.3 }, NCL_POINT_STABLE_NODE },
    { { 0, 30 }, { -19.105941, -0.3 }, NCL_POINT_STABLE_NODE },
    { { 25.624475, 83.165543 }, { -0.800079, 0.407534 }, NCL_POINT_SADDLE },
    { { 83.165543, 25.624475 }, { -0.800079, 0.407534 }, NCL_POINT_SADDLE },
    { { 69.828886, 69.828886 }, { -0.696585, -0.303408 }, NCL_POINT_STABLE_NODE },
  };
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "mutualism", .scheme = "nsfd", .phi = "auto" });

  g_assert_cmpuint (study->equilibria->points->len, ==, G_N_ELEMENTS (rows));
  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    const NclPoint *point = study_find_point (study->equilibria, rows[k].state, PRINTED);

    g_assert_cmpint (point->type, ==, rows[k].type);
    for (guint i = 0; i < 2; i++)
      assert_near (point->spectrum[i].re, rows[k].eigenvalues[i], PRINTED);
  }
  assert_near (study->tuning.q_least, 9.55297, PRINTED);
  assert_near (study->tuning.q, 1.05 * 9.55297, PRINTED);
}

static void
test_mutualism_peaks (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "mutualism" });
  g_autoptr (GPtrArray) orbits = ncl_orbits_true (&study->truth, study->start, 1, 20);
  const NclOrbit *orbit = orbits->pdata[0];
  double peaks[] = { 0, 0 };

  for (guint k = 0; k < 2 * orbit->length; k++)
    peaks[k % 2] = MAX (peaks[k % 2], ncl_orbit_point (orbit, k / 2)[k % 2]);
  assert_near (peaks[0], 72.317, 1e-4);
  assert_near (peaks[1], 11.032, 1e-4);
}

typedef struct {
  const char *name, *scheme;
  double dt;
  NclFinding finding;
  gboolean found;
} Threshold;

static const Threshold thresholds[] = {
  { "still positive", "euler", 0.02158, NCL_FINDING_NEGATIVE, FALSE },
  { "negative", "euler", 0.0216, NCL_FINDING_NEGATIVE, TRUE },
  { "still monotone", "euler", 0.05233, NCL_FINDING_OSCILLATION, FALSE },
  { "oscillating", "euler", 0.05235, NCL_FINDING_OSCILLATION, TRUE },
  { "blow-up at 0.085", "euler", 0.085, NCL_FINDING_DIVERGED, TRUE },
  { "blow-up at 0.09", "euler", 0.09, NCL_FINDING_DIVERGED, TRUE },
  { "blow-up at 0.1", "euler", 0.1, NCL_FINDING_DIVERGED, TRUE },
  { "still stable", "euler", 0.104679, NCL_FINDING_STABILITY, FALSE },
  { "unstable", "euler", 0.10468, NCL_FINDING_STABILITY, TRUE },
};

static void
test_threshold (gconstpointer data)
{
  const Threshold *row = data;
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "mutualism", .scheme = row->scheme, .dt = row->dt });
  g_autoptr (NclVerdict) verdict = study_verdict (study);

  g_assert_cmpint (verdict->found[row->finding], ==, row->found);
}

typedef struct {
  const char *name, *model, *scheme;
  double dt;
  const char *set, *start;
  double end[2];
} Ending;

static const Ending endings[] = {
  { "mutualism", "mutualism", NCL_REFERENCE, 1, NULL, NULL, { 30, 0 } },
  { "euler at 0.001", "mutualism", "euler", 0.001, NULL, NULL, { 30, 0 } },
  { "euler at 0.0844", "mutualism", "euler", 0.0844, NULL, NULL, { 69.828886, 69.828886 } },
  { "euler at 0.08445", "mutualism", "euler", 0.08445, NULL, NULL, { 0, 30 } },
  { "nsfd at 0.001", "mutualism", "nsfd", 0.001, NULL, NULL, { 30, 0 } },
  { "nsfd at 0.0844", "mutualism", "nsfd", 0.0844, NULL, NULL, { 30, 0 } },
  { "nsfd at 1000", "mutualism", "nsfd", 1000, NULL, NULL, { 30, 0 } },
  { "crowding 1a", "crowding", "nsfd", 0.01, "a1=1.5,b1=0.4,b2=0.65", NULL, { 0, 0.690282 } },
  { "crowding 1b", "crowding", "nsfd", 0.01, "a2=1.5,b1=0.7,b2=0.3", NULL, { 0.678113, 0 } },
  { "crowding 2", "crowding", "nsfd", 0.01, "a1=4,b2=2", "u=0.8,v=0.9", { 0, 0.5 } },
  { "crowding 3", "crowding", "nsfd", 0.01, "b1=0.85", "u=0.5,v=0.3", { 0.436168, 0.402127 } },
  { "crowding with ones", "crowding", "nsfd", 0.01, NULL, NULL, { G_SQRT2 - 1, G_SQRT2 - 1 } },
  { "cubic", "cubic", "neds", 1, "r=-3", "x=1.1", { 0 } },
  { "below the allee threshold", "allee-exponential", "neds", 1, NULL, "x=3.9", { 0 } },
  { "budworm outbreak", "budworm", "neds", 1, "K=6.1", "x=5", { 3.239340 } },
  { "budworm refuge", "budworm", "neds", 1, "K=6.1", "x=1.7", { 1.026914 } },
};

static void
test_ending (gconstpointer data)
{
  const Ending *row = data;
  g_autoptr (Study) study = study_new (
      &(StudySpec){ row->model, NULL, row->scheme, row->dt, NULL, row->set, row->start });
  g_autoptr (NclVerdict) verdict = study_verdict (study);
  const NclFate *fate = &g_array_index (verdict->fates, NclFate, 0);

  g_assert_cmpint (fate->kind, ==, NCL_FATE_POINT);
  for (guint i = 0; i < MIN (study->model->n, 2); i++)
    assert_near (fate->state[i], row->end[i], PRINTED);
}

/* Figure 2: at every step, just the stable steady states meet both of Jury's conditions. */
static void
test_jury (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "mutualism", .scheme = "nsfd" });
  g_autoptr (NclCurves) curves =
      ncl_stability_curves (&study->problem, study->equilibria, (NclRange){ 1e-3, 10 }, 50);

  g_assert_cmpuint (ncl_curves_count (curves), ==, 6);
  for (guint c = 0; c < 6; c++) {
    guint count = 0;
    const double *row = ncl_curves_get (curves, c, &count);

    for (guint k = 0; k < count; k++, row += curves->width)
      g_assert_cmpint (row[1] < 0 && row[2] > 0, ==,
                       ncl_points_get (study->equilibria, c)->stability == NCL_STABLE);
  }
}

static void
test_crowding_is_monotone (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ "crowding", NULL, "nsfd", 0.01, NULL, "b1=0.85", "u=0.5,v=0.3" });
  g_autoptr (GPtrArray) orbits = ncl_orbits_iterate (&study->problem, study->start, 1, 3000, 0);
  const NclOrbit *orbit = orbits->pdata[0];

  g_assert_cmpuint (orbit->length, ==, 3001);
  for (guint k = 1; k < orbit->length; k++) {
    g_assert_cmpfloat (ncl_orbit_point (orbit, k)[0], <, ncl_orbit_point (orbit, k - 1)[0]);
    g_assert_cmpfloat (ncl_orbit_point (orbit, k)[1], >, ncl_orbit_point (orbit, k - 1)[1]);
  }
}

static void
test_crowding_order (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "crowding", .scheme = "nsfd" });
  g_autoptr (NclConvergence) convergence = study_convergence (study, 5, (NclRange){ 1e-3, 0.1 });

  assert_near (convergence->order, 1, 0.02);
}

typedef struct {
  const char *name, *model, *scheme;
  double errors[3];
} Errors;

static const Errors errors[] = {
  { "exponential euler", "exponential", "euler", { 0.005171, 0.038211, 0.124539 } },
  { "exponential heun", "exponential", "heun", { 0.000171, 0.001275, 0.004201 } },
  { "exponential nsfd", "exponential", "nsfd", { 0, 0, 0 } },
  { "logistic euler", "logistic-ab", "euler", { 0.013106, 0.020135, 0.014383 } },
  { "logistic heun", "logistic-ab", "heun", { 0.000894, 0.001297, 0.000863 } },
  { "logistic nsfd", "logistic-ab", "nsfd", { 0, 0, 0 } },
};

static void
test_errors (gconstpointer data)
{
  static const gsize steps[] = { 1, 5, 10 };
  const Errors *row = data;
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = row->model, .scheme = row->scheme, .dt = 0.1 });
  g_autoptr (NclCurves) curve = study_errors (study, 10);
  guint count = 0;
  const double *points = ncl_curves_get (curve, 0, &count);

  g_assert_cmpuint (count, ==, 11);
  for (guint k = 0; k < G_N_ELEMENTS (steps); k++)
    assert_near (points[2 * steps[k] + 1], row->errors[k], row->errors[k] > 0 ? PRINTED : 1e-14);
}

static void
test_budworm_states (void)
{
  static const double states[] = { 0, 1.026914, 1.833746, 3.239340 };
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "budworm", .set = "K=6.1" });

  g_assert_cmpuint (study->equilibria->points->len, ==, G_N_ELEMENTS (states));
  for (guint k = 0; k < G_N_ELEMENTS (states); k++)
    g_assert_cmpint (study_find_point (study->equilibria, &states[k], PRINTED)->stability, ==,
                     k % 2 == 1 ? NCL_STABLE : NCL_UNSTABLE);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/papers/mutualism-states", test_mutualism_states);
  g_test_add_func ("/papers/mutualism-peaks", test_mutualism_peaks);
  g_test_add_func ("/papers/jury", test_jury);
  ADD_ROWS ("/papers/threshold", thresholds, test_threshold);
  ADD_ROWS ("/papers/ending", endings, test_ending);
  g_test_add_func ("/papers/crowding-is-monotone", test_crowding_is_monotone);
  g_test_add_func ("/papers/crowding-order", test_crowding_order);
  ADD_ROWS ("/papers/errors", errors, test_errors);
  g_test_add_func ("/papers/budworm-states", test_budworm_states);
  return g_test_run ();
}
