/* Variables and `aux` quantities against time, against closed forms. */
#include "../scene/scenes.h"
#include "images.h"
#include "ncl-drawing.h"

/* x = cos t and y = sin t. */
#define CIRCLE                                                                                     \
  "x' = -y\ny' = x\naux energy = x^2 + y^2\naux beat = x*sin(40*t)\ninit x=1\n@ total=6\n"
#define ENERGY 2
#define BEAT 3

static NclScene *
circle (void)
{
  NclScene *scene = scene_of (CIRCLE);

  scene->view = NCL_VIEW_TIME;
  g_assert_true (ncl_scene_set_panes (scene, (const char *[]){ "euler", NULL }, NULL));
  g_assert_true (ncl_scene_plot_series (scene, ENERGY, TRUE, NULL));
  g_assert_true (ncl_scene_plot_series (scene, BEAT, TRUE, NULL));
  ncl_scene_settle (scene);
  return scene;
}

static NclResults *
compute (const NclScene *scene)
{
  return ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_DRAFT_BUDGET, NULL, NULL);
}

/* Euler's method multiplies the energy by 1 + h² in each step. */
static void
test_values (void)
{
  g_autoptr (NclScene) scene = circle ();
  g_autoptr (NclResults) results = compute (scene);
  g_autoptr (NclOrbit) energy = ncl_side_series (results, &results->panes[0], ENERGY),
                       beat = ncl_side_series (results, &results->truth, BEAT);
  const double h = scene->dt.value;

  g_assert_cmpuint (energy->n_in_run, ==, 121);
  for (guint k = 0; k < energy->n_in_run; k++)
    g_assert_cmpfloat_with_epsilon (*ncl_orbit_point (energy, k), pow (1 + h * h, k), 1e-12);
  for (guint k = 1; k < beat->length; k++) {
    const double *point = ncl_orbit_point (beat, k);

    g_assert_cmpfloat_with_epsilon (point[0], cos (point[1]) * sin (40 * point[1]), 5e-3);
    g_assert_cmpfloat (point[1] - ncl_orbit_point (beat, k - 1)[1], <, 0.01);
  }
}

/* The solver's error in a conserved quantity is not magnified to fill its axis. */
static void
test_fit (void)
{
  g_autoptr (NclScene) scene = circle ();
  const NclRange energy = ncl_scene_series_range (scene, ENERGY, FALSE),
                 beat = ncl_scene_series_range (scene, BEAT, FALSE);

  g_assert_true (ncl_range_has (energy, 0.999) && ncl_range_has (energy, 1.001));
  g_assert_cmpfloat (ncl_range_width (energy), <, 3);
  g_assert_true (beat.lo < -1 && beat.lo > -2 && beat.hi > 1 && beat.hi < 2);
}

static void
test_choice (void)
{
  g_autoptr (NclScene) scene = scene_of ("x[1..9]' = -x[j]\n");
  g_autoptr (GError) error = NULL;
  guint series[NCL_MAX_SERIES];

  g_assert_cmpuint (ncl_scene_series (scene, series), ==, 2);
  g_assert_true (ncl_scene_plot_series (scene, 0, FALSE, NULL));
  g_assert_false (ncl_scene_plot_series (scene, 1, FALSE, NULL));
  for (guint k = 8; k > 1; k--)
    g_assert_true (ncl_scene_plot_series (scene, k, TRUE, NULL));
  g_assert_false (ncl_scene_plot_series (scene, 0, TRUE, &error));
  g_assert_cmpstr (error->message, ==, "at most 8 quantities can be plotted against time");
  g_assert_cmpuint (ncl_scene_series (scene, series), ==, 8);
  for (guint k = 0; k < 8; k++)
    g_assert_cmpuint (series[k], ==, k + 1);
}

static void
test_saving_and_editing (void)
{
  g_autoptr (NclScene) scene = circle (), read = reopen (scene);
  g_autoptr (NclModel) model =
      ncl_model_parse ("aux sum = x + y\naux beat = x\nx' = -y\ny' = x\n", NULL);
  g_autoptr (NclScene) edited = ncl_scene_adopt (scene, model);

  g_assert_cmpmem (read->series, read->n_series * sizeof (guint), ((guint[]){ 0, 1, 2, 3 }),
                   4 * sizeof (guint));
  g_assert_cmpmem (edited->series, edited->n_series * sizeof (guint), ((guint[]){ 0, 1, 2, 3 }),
                   4 * sizeof (guint));
}

static void
test_together (void)
{
  g_autoptr (NclScene) scene = circle ();

  ncl_scene_set_comparing (scene, FALSE);
  g_assert_cmpuint (ncl_layout_new (scene).n_rows, ==, 4);
  ncl_scene_show (scene, NCL_LAYER_TOGETHER, TRUE);
  ncl_scene_pin (scene, TRUE);

  const NclLayout layout = ncl_layout_new (scene);
  const NclStyle style = ncl_style_new (FALSE, FALSE, 1);
  g_autoptr (NclResults) results = compute (scene);
  g_autoptr (cairo_t) cr = blank_page (900, 500);
  g_auto (NclPen) pen;

  g_assert_cmpuint (layout.n_panels, ==, 1);
  ncl_pen_init (&pen, cr, &style);

  const NclFrame frame =
      ncl_panel_draw (&pen, results, layout.panels[0], (NclRect){ 0, 0, 900, 500 });
  const NclRange up = frame.axes[1].range;
  g_assert_true (up.lo < -1 && up.hi > 1);
  /* Near t = 3π/2 the beat is small, and covers no other curve. */
  g_assert_cmpfloat (
      color_distance (pixel_at (cairo_get_target (cr), (int)ncl_frame_x (&frame, 4.7),
                                (int)ncl_frame_y (&frame, sin (4.7))),
                      style.hues[1]),
      <, 0.1);
  g_assert_cmpfloat (
      color_distance (pixel_at (cairo_get_target (cr), (int)ncl_frame_x (&frame, 4.7),
                                (int)ncl_frame_y (&frame, 1)),
                      style.hues[ENERGY]),
      <, 0.1);
}

static void
test_grid (void)
{
  g_autoptr (NclScene) scene = scene_of (CIRCLE "#: panes euler,heun,rk4,nsfd\n");
  const NclLayout row = ncl_layout_new (scene), grid = ncl_layout_wrapped (&row);

  g_assert_cmpuint (grid.n_rows, ==, 3);
  g_assert_cmpuint (ncl_layout_count_in_row (&grid, 0), ==, 2);
  g_assert_cmpuint (ncl_layout_count_in_row (&grid, 1), ==, 2);
  g_assert_cmpfloat (grid.heights[1], ==, grid.heights[0]);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/series/values", test_values);
  g_test_add_func ("/series/fit", test_fit);
  g_test_add_func ("/series/choice", test_choice);
  g_test_add_func ("/series/saving-and-editing", test_saving_and_editing);
  g_test_add_func ("/series/together", test_together);
  g_test_add_func ("/series/grid", test_grid);
  return g_test_run ();
}
