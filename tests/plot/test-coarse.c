/* The pictures of a drag on a slow machine: what they keep, and how they are chosen. */
#include "../scene/scenes.h"
#include "images.h"
#include "ncl-layout.h"
#include "ncl-open.h"
#include "ncl-tempo.h"

static void
advance (const NclScene *scene, double budget, NclResults **latest)
{
  g_autoptr (NclResults) previous = *latest;

  *latest = ncl_results_compute (scene, ncl_needs_of_view (scene), budget, previous, NULL);
}

static void
assert_no_false_claim (const NclResults *coarse, const NclResults *fine)
{
  g_assert_cmpuint (coarse->truth.equilibria->points->len, ==, fine->truth.equilibria->points->len);
  for (guint k = 0; k < coarse->scene->n_panes; k++)
    for (NclFinding finding = 0; finding < NCL_N_FINDINGS; finding++)
      g_assert_true (fine->panes[k].verdict->found[finding]
                     || !coarse->panes[k].verdict->found[finding]);
  g_assert_cmpuint (coarse->truth.baseline->invariants->list->len, ==,
                    fine->truth.baseline->invariants->list->len);
  for (guint k = 0; k < coarse->scene->n_panes; k++)
    g_assert_true (fine->panes[k].price->worst == NCL_DRIFT_LOST
                   || coarse->panes[k].price->worst != NCL_DRIFT_LOST);
}

static void
test_model (gconstpointer id)
{
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, id);
  g_autoptr (NclResults) coarse = NULL, fine = NULL;

  ncl_scene_settle (scene);
  advance (scene, NCL_DRAFT_BUDGET, &coarse);
  for (guint k = 0; k < 4; k++) {
    ncl_scene_set_value (scene, 0, 1.04 * scene->sliders[0].value, NULL);
    advance (scene, NCL_LEAST_BUDGET, &coarse);
  }
  advance (scene, NCL_FINAL_BUDGET, &fine);
  assert_no_false_claim (coarse, fine);
}

/* No earlier picture has the two steady states at ±√r. */
static void
test_birth (void)
{
  g_autoptr (NclScene) scene =
      scene_of ("x' = r - x^2\ny' = x - y\npar r=-0.3\n#: box x=-2:2, y=-2:2");
  g_autoptr (NclResults) results = NULL;

  advance (scene, NCL_DRAFT_BUDGET, &results);
  for (guint k = 0; k < 8; k++) {
    const double r = 0.1 * k - 0.25;

    ncl_scene_set_value (scene, 0, r, NULL);
    advance (scene, NCL_LEAST_BUDGET, &results);
    g_assert_cmpuint (results->truth.equilibria->points->len, ==, r > 0 ? 2 : 0);
    if (r > 0)
      g_assert_cmpfloat_with_epsilon (ncl_points_get (results->truth.equilibria, 1)->state[0],
                                      sqrt (r), 1e-12);
  }
}

/* The circle of radius √q about a = 2/3 passes none of a coarse picture's three searches. */
static void
test_isola (void)
{
  g_autoptr (NclScene) scene =
      scene_of ("x' = q - x^2 - (a - 2/3)^2\npar a=0.5, q=0.01\n#: box x=-1:1\n#: vary a=0:1");
  g_autoptr (NclResults) results = NULL;

  scene->view = NCL_VIEW_BIFURCATION;
  ncl_scene_settle (scene);
  advance (scene, NCL_DRAFT_BUDGET, &results);
  ncl_scene_set_value (scene, 1, 0.0121, NULL);
  advance (scene, NCL_LEAST_BUDGET, &results);

  const GArray *folds = results->truth.branches->bifurcations;
  g_assert_cmpuint (folds->len, ==, 2);
  g_assert_cmpfloat_with_epsilon (g_array_index (folds, NclBifurcation, 0).value, 2.0 / 3 - 0.11,
                                  1e-4);
}

/* A sweep that is only sketched says so, and gets no green tick. */
static void
test_views (gconstpointer id)
{
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, id);

  for (scene->view = 0; scene->view < NCL_N_VIEWS; scene->view++) {
    g_autoptr (NclResults) results = NULL;
    g_autoptr (cairo_t) cr = blank_page (500, 300);
    NclTone tone = NCL_TONE_NEUTRAL;

    if (ncl_view_refusal (scene, scene->view) != NULL)
      continue;
    ncl_scene_settle (scene);
    advance (scene, NCL_LEAST_BUDGET, &results);
    draw_figure (cr, results, 500, 300, TRUE);
    ncl_scene_set_value (scene, 0, 1.01 * scene->sliders[0].value, NULL);
    advance (scene, ncl_views[scene->view]->is_costly ? NCL_ROUGHEST_BUDGET : NCL_LEAST_BUDGET,
             &results);
    draw_figure (cr, results, 500, 300, TRUE);

    g_autofree char *sentence = ncl_view_summary (results, 0, &tone);
    if (scene->view >= NCL_VIEW_BIFURCATION && scene->view <= NCL_VIEW_REGIMES) {
      g_assert_true (g_str_has_prefix (sentence, "Unfinished"));
      g_assert_cmpint (tone, !=, NCL_TONE_GOOD);
    }
  }
}

/* A drag on a machine where a draft takes `seconds`, and a level saves a factor of `saving`.
 * Returns how often the budget changes. */
static guint
drag (NclTempo *tempo, const NclScene *scene, double seconds, double saving)
{
  guint changes = 0;

  for (guint k = 0; k < 300; k++) {
    const double budget = ncl_tempo_budget (tempo, scene);

    ncl_tempo_note (tempo, seconds * pow (saving, 2 * log10 (budget)), 0.004);
    changes += ncl_tempo_budget (tempo, scene) != budget;
  }
  ncl_tempo_rest (tempo);
  return changes;
}

static void
test_tempo (void)
{
  g_autoptr (NclScene) scene = scene_of ("x' = -x");
  NclTempo tempo = { .model = NULL };

  g_assert_cmpuint (drag (&tempo, scene, 0.004, 2.5), ==, 0);
  g_assert_cmpfloat (ncl_tempo_budget (&tempo, scene), ==, NCL_DRAFT_BUDGET);
  g_assert_cmpuint (drag (&tempo, scene, 0.03, 2.5), ==, 1);
  g_assert_cmpfloat_with_epsilon (ncl_tempo_budget (&tempo, scene), 0.1, 1e-12);
  /* One level is far too slow and the next far too quick, yet the picture holds still. */
  g_assert_cmpuint (drag (&tempo, scene, 0.02, 20), <=, 3);
  g_assert_cmpuint (drag (&tempo, scene, 5, 2.5), ==, 1);
  g_assert_cmpfloat_with_epsilon (ncl_tempo_budget (&tempo, scene), NCL_LEAST_BUDGET, 1e-12);
  scene->view = NCL_VIEW_BASINS;
  drag (&tempo, scene, 50, 2.5);
  g_assert_cmpfloat_with_epsilon (ncl_tempo_budget (&tempo, scene), NCL_ROUGHEST_BUDGET, 1e-12);
  drag (&tempo, scene, 0.001, 2.5);
  g_assert_cmpfloat (ncl_tempo_budget (&tempo, scene), ==, NCL_DRAFT_BUDGET);

  /* One late picture changes nothing. */
  ncl_tempo_note (&tempo, 0.02, 0.004);
  g_assert_cmpuint (drag (&tempo, scene, 0.004, 2.5), ==, 0);
}

/* r′ = r(m + r² − r⁴) has cycles at r² = (1 ± √(1 + 4m))/2. The unstable one is born as m falls
 * through 0, inside the stable one. */
static void
test_cycles (void)
{
  g_autoptr (NclScene) scene =
      scene_of ("s = x^2 + y^2\nx' = x*(m + s - s^2) - y\ny' = y*(m + s - s^2) + x\npar "
                "m=0.1\ninit x=0.5, y=0\n#: box x=-1.5:1.5, y=-1.5:1.5");
  g_autoptr (NclResults) results = NULL;

  scene->layers |= NCL_BIT (NCL_LAYER_CYCLES);
  advance (scene, NCL_DRAFT_BUDGET, &results);
  for (guint k = 0; k < 10; k++) {
    const double m = 0.07 - 0.03 * k;

    ncl_scene_set_value (scene, 0, m, NULL);
    advance (scene, NCL_LEAST_BUDGET, &results);
    g_assert_cmpuint (results->truth.cycles->len, ==, m > 0 ? 1 : 2);
    for (guint j = 0; j < results->truth.cycles->len; j++) {
      const NclCycle *cycle = &g_array_index (results->truth.cycles, NclCycle, j);

      g_assert_cmpfloat_with_epsilon (hypot (cycle->orbit->points[0], cycle->orbit->points[1]),
                                      sqrt ((1 + (cycle->stable ? 1 : -1) * sqrt (1 + 4 * m)) / 2),
                                      1e-3);
    }
  }
}

/* On x″ = −x the error after a time t is at most tΔt⁴/120 for RK4, which is too little for a
 * coarse picture to measure, and tΔt/2 times the larger variable for Euler's method. */
static void
test_errors (void)
{
  g_autoptr (NclScene) scene = scene_of (
      "x' = y\ny' = -w*x\npar w=1\ninit x=1, y=0\n@ dt=0.001, total=5\n#: panes rk4, euler");
  g_autoptr (NclResults) results = NULL;

  scene->view = NCL_VIEW_ACCURACY;
  ncl_scene_settle (scene);
  advance (scene, NCL_LEAST_BUDGET, &results);

  const GArray *fine = results->panes[0].error->points, *rough = results->panes[1].error->points;
  for (guint k = 1; k < fine->len; k += 2)
    g_assert_cmpfloat (g_array_index (fine, double, k), <, 1e-13);
  g_assert_cmpfloat_with_epsilon (g_array_index (rough, double, rough->len - 1),
                                  5 * 0.001 / 2 * fabs (sin (5)), 1e-5);
  g_assert_false (results->panes[0].convergence->exact);
  g_assert_cmpfloat_with_epsilon (results->panes[0].convergence->order, 4, 0.2);
}

int
main (int argc, char **argv)
{
  static const char *const viewed[] = { "budworm", "brusselator", "duffing", "logistic-map" };
  g_auto (GStrv) ids = NULL;

  g_test_init (&argc, &argv, NULL);
  ids = ncl_builtin_list (NCL_SHELF_MODELS);
  for (guint k = 0; ids[k] != NULL; k++) {
    g_autofree char *path = g_strconcat ("/coarse/model/", ids[k], NULL);
    g_test_add_data_func (path, ids[k], test_model);
  }
  for (guint k = 0; k < G_N_ELEMENTS (viewed); k++) {
    g_autofree char *path = g_strconcat ("/coarse/views/", viewed[k], NULL);
    g_test_add_data_func (path, viewed[k], test_views);
  }
  g_test_add_func ("/coarse/birth", test_birth);
  g_test_add_func ("/coarse/isola", test_isola);
  g_test_add_func ("/coarse/tempo", test_tempo);
  g_test_add_func ("/coarse/cycles", test_cycles);
  g_test_add_func ("/coarse/errors", test_errors);
  return g_test_run ();
}
