/* Orbit diagrams and basins under periodic forcing, against closed forms. */
#include "../scene/scenes.h"
#include "images.h"
#include "ncl-layout.h"

#define BUDGET 10

static NclResults *
compute (const char *model, const char *scheme, NclView view)
{
  g_autoptr (NclScene) scene = scene_of (model);
  g_autoptr (cairo_t) cr = blank_page (600, 400);

  g_assert_true (ncl_scene_set_panes (scene, (const char *[]){ scheme, NULL }, NULL));
  scene->view = view;
  scene->basins_grid = 10;
  ncl_scene_settle (scene);
  g_assert_null (ncl_view_refusal (scene, view));

  NclResults *results = ncl_results_compute (scene, ncl_needs_of_view (scene), BUDGET, NULL, NULL);
  draw_figure (cr, results, 600, 400, TRUE);
  g_ptr_array_unref (ncl_view_table (results, FALSE));
  return results;
}

/* At whole periods the response is 1/(1 + w²), though each column has a period of its own. Its
 * amplitude is the square root of that. */
static void
test_diagram (gconstpointer scheme)
{
  g_autoptr (NclResults) results =
      compute ("x' = -x + cos(w*t)\npar w=1\n#: vary w=0.5:3\n", scheme, NCL_VIEW_BIFURCATION);
  const NclDiagram *diagram = results->panes[0].diagram;
  const guint in_column = diagram->n_starts * diagram->keep;

  for (guint k = 0; k < diagram->columns * in_column; k++) {
    const double w = ncl_diagram_column_value (diagram->sweep, diagram->columns, k / in_column);

    if (diagram->holds[k / diagram->keep] == NCL_HOLDS_ITERATES)
      g_assert_cmpfloat_with_epsilon (diagram->values[k], 1 / (1 + w * w), 1e-4);
    else if (k % diagram->keep < 2)
      g_assert_cmpfloat_with_epsilon (diagram->values[k] * sqrt (1 + w * w),
                                      k % diagram->keep == 0 ? -1 : 1, 3e-3);
  }
  g_assert_cmpint (diagram->holds[diagram->n_starts - 1], ==, NCL_HOLDS_EXTENT);
}

/* u = x − cos t obeys u' = u − u³, so at t = 0 the basins of x = 0 and x = 2 meet at x = 1. */
static void
test_basins (gconstpointer scheme)
{
  g_autoptr (NclResults) results =
      compute ("u = x - cos(t)\nx' = u - u^3 - sin(t)\ny' = -y\n#: box x=-2:3, y=-1:1\n", scheme,
               NCL_VIEW_BASINS);
  const NclBasins *basins = results->panes[0].basins;

  g_assert_cmpuint (basins->attractors->len, ==, 2);
  g_assert_true (basins->undecided == 0 && basins->differs == 0);
  for (guint k = 0; k < basins->columns * basins->rows; k++) {
    const NclAttractor *end = ncl_basins_attractor (basins, basins->cells[k] - NCL_CELL_ATTRACTOR);

    g_assert_cmpuint (end->fate.steps, ==, 1);
    g_assert_cmpfloat_with_epsilon (end->fate.state[0], k % basins->columns < 6 ? 0 : 2, 1e-4);
  }
}

/* Without damping every orbit repeats after two periods, and none attracts. */
static void
test_undamped (void)
{
  g_autoptr (NclResults) results =
      compute ("x' = y\ny' = -x + cos(2*t)\n", NCL_REFERENCE, NCL_VIEW_BASINS);

  g_assert_cmpuint (results->panes[0].basins->attractors->len, ==, 0);
  g_assert_true (results->panes[0].basins->undecided == 1);
}

static void
test_refusals (void)
{
  static const char *const models[] = { "x' = t - x\n", "x' = sign(sin(t)) - x\n" };

  for (guint k = 0; k < G_N_ELEMENTS (models); k++) {
    g_autoptr (NclScene) scene = scene_of (models[k]);

    g_assert_nonnull (ncl_view_refusal (scene, NCL_VIEW_BASINS));
    g_assert_nonnull (ncl_view_refusal (scene, NCL_VIEW_BIFURCATION));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/forced/diagram/ode", NCL_REFERENCE, test_diagram);
  g_test_add_data_func ("/forced/diagram/scheme", "rk4", test_diagram);
  g_test_add_data_func ("/forced/basins/ode", NCL_REFERENCE, test_basins);
  g_test_add_data_func ("/forced/basins/scheme", "rk4", test_basins);
  g_test_add_func ("/forced/undamped", test_undamped);
  g_test_add_func ("/forced/refusals", test_refusals);
  return g_test_run ();
}
