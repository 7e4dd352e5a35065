/* What is computed along a logarithmic axis is as right in its lowest decade as in its highest. */
#include "../scene/scenes.h"
#include "ncl-layout.h"

#include <math.h>

static NclScene *
log_scene_of (const char *model, NclView view, const char *names)
{
  NclScene *scene = scene_of (model);
  g_auto (GStrv) list = g_strsplit (names, ",", -1);

  scene->view = view;
  for (guint k = 0; list[k] != NULL; k++)
    g_assert_true (ncl_scene_set_log_by_name (scene, list[k], TRUE, NULL));
  return scene;
}

static NclResults *
compute (NclScene *scene, double budget)
{
  ncl_scene_settle (scene);
  return ncl_results_compute (scene, ncl_needs_of_view (scene), budget, NULL, NULL);
}

static void
limit (NclScene *scene, NclQuantity quantity, double lo, double hi)
{
  g_assert_true (ncl_scene_set_limits (scene, quantity, (NclRange){ lo, hi }, NULL));
}

/* The nullcline is y = x², and the field is (x² − y, −y). */
static void
test_plane (void)
{
  g_autoptr (NclScene) scene =
      log_scene_of ("x'=x^2-y\ny'=-y\ninit x=0.1, y=0.5", NCL_VIEW_PHASE, "x,y");
  guint in_decade[8] = { 0 };

  limit (scene, NCL_VARIABLE (0), 1e-8, 1);
  limit (scene, NCL_VARIABLE (1), 1e-17, 10);

  g_autoptr (NclResults) results = compute (scene, NCL_DRAFT_BUDGET);
  const GArray *points = results->truth.nullclines[0]->points;
  for (guint k = 0; k < points->len; k += 2) {
    const double x = g_array_index (points, double, k);

    g_assert_cmpfloat_with_epsilon (g_array_index (points, double, k + 1) / (x * x), 1, 1e-4);
    in_decade[(int)CLAMP (-log10 (x), 0, 7)]++;
  }
  for (guint k = 0; k < G_N_ELEMENTS (in_decade); k++)
    g_assert_cmpuint (in_decade[k], >, 20);
  g_assert_cmpfloat_with_epsilon (log10 (results->truth.field[0]), -8 + 4.0 / NCL_FIELD_SIDE, 1e-9);
}

/* The threshold at 1e-4 halves the axis from 1e-8 to 1. */
static void
test_basins (void)
{
  g_autoptr (NclScene) scene = log_scene_of (
      "x'=x*(x-1e-4)*(0.5-x)/(x+1e-4)\ninit x=0.1\n#: panes reference", NCL_VIEW_BASINS, "x");

  limit (scene, NCL_VARIABLE (0), 1e-8, 1);

  g_autoptr (NclResults) results = compute (scene, NCL_DRAFT_BUDGET);
  const NclBasins *basins = results->truth.basins;
  g_assert_cmpuint (basins->attractors->len, ==, 2);
  g_assert_cmpfloat_with_epsilon (ncl_basins_attractor (basins, 0)->share, 0.5, 0.01);
  g_assert_cmpfloat_with_epsilon (ncl_basins_attractor (basins, 1)->share, 0.5, 0.01);
}

/* The folds of 1e6·p − 2 = x³ − x are at p = (2 ± 2/√27)·1e-6, far closer than a linear sweep up to
 * 1 can tell apart. */
static void
test_branches (void)
{
  g_autoptr (NclScene) scene =
      log_scene_of ("x'=min(1e6*p,50)-2+x-x^3\npar p=1e-5\n#: vary p=1e-9:1\n#: panes reference",
                    NCL_VIEW_BIFURCATION, "p");

  ncl_scene_show (scene, NCL_LAYER_CLOUD, FALSE);

  g_autoptr (NclResults) results = compute (scene, NCL_FINAL_BUDGET);
  const GArray *found = results->truth.branches->bifurcations;
  g_assert_cmpuint (found->len, ==, 2);
  for (guint k = 0; k < 2; k++)
    g_assert_cmpfloat_with_epsilon (1e6 * g_array_index (found, NclBifurcation, k).value,
                                    2 + (k == 0 ? -2 : 2) / sqrt (27), 1e-6);
}

/* The logistic map's fixed point leaves zero at r = 1, halfway along the axis. */
static void
test_regimes (void)
{
  g_autoptr (NclScene) scene = log_scene_of (
      "x(t+1)=r*x*(1-x)+0*c\npar r=2, c=1\ninit x=0.3\n#: vary r=0.4:2.5, c=0:1\n#: box x=0:1",
      NCL_VIEW_REGIMES, "r");
  g_autoptr (NclResults) results = compute (scene, NCL_DRAFT_BUDGET);

  g_assert_cmpuint (ncl_regimes_at (results->truth.regimes, (double[]){ 0.43, 0.5 }).extinct, ==,
                    1);
  g_assert_cmpuint (ncl_regimes_at (results->truth.regimes, (double[]){ 0.57, 0.5 }).extinct, ==,
                    0);
}

/* e^(−t) falls to 4.5e-5 by t = 10, whatever box is given. */
static void
test_fit (void)
{
  g_autoptr (NclScene) scene =
      log_scene_of ("x'=-x\ninit x=1\n@ total=10, dt=0.02\n#: box x=0:2", NCL_VIEW_TIME, "x,t");

  ncl_scene_settle (scene);
  assert_range (ncl_scene_extent (scene, NCL_FIT_SERIES, 0), 1e-5, 2);
  assert_range (ncl_scene_time_range (scene), 0.01, 10);
  g_assert_false (ncl_scene_set_limits (scene, NCL_TIME, (NclRange){ 0, 1 }, NULL));
  ncl_scene_set_log (scene, NCL_VARIABLE (0), FALSE);
  ncl_scene_settle (scene);
  assert_range (ncl_scene_extent (scene, NCL_FIT_SERIES, 0), 0, 2);
}

/* The same range on another scale is another picture. */
static void
test_reuse (void)
{
  g_autoptr (NclScene) scene = scene_of ("x'=1-x\ny'=1-y\ninit x=2, y=2");

  limit (scene, NCL_VARIABLE (0), 0.01, 100);

  g_autoptr (NclResults) linear = compute (scene, NCL_DRAFT_BUDGET);
  ncl_scene_set_log (scene, NCL_VARIABLE (0), TRUE);
  ncl_scene_settle (scene);

  g_autoptr (NclResults) log =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_DRAFT_BUDGET, linear, NULL);
  g_assert_cmpfloat_with_epsilon (log10 (log->truth.field[0]), -2 + 2.0 / NCL_FIELD_SIDE, 1e-9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/log-axes/plane", test_plane);
  g_test_add_func ("/log-axes/basins", test_basins);
  g_test_add_func ("/log-axes/branches", test_branches);
  g_test_add_func ("/log-axes/regimes", test_regimes);
  g_test_add_func ("/log-axes/fit", test_fit);
  g_test_add_func ("/log-axes/reuse", test_reuse);
  return g_test_run ();
}
