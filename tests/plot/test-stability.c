/* The stability view: what is shaded, where the points lie, and which steady state stands out. */
#include "../../src/plot/views/ncl-spectrum-plot.h"
#include "../scene/scenes.h"
#include "images.h"

/* Its steady states 0, 1 and 4 have the eigenvalues −4, 3 and −12. */
#define CUBIC "x'=x*(1-x)*(x-4)\ninit x=2\n#: box x=-1:5"
#define WIDTH 600
#define HEIGHT 400

static NclResults *
compute (const char *schemes, double step)
{
  g_autoptr (NclScene) scene = scene_of (CUBIC);
  g_auto (GStrv) names = g_strsplit (schemes, ",", -1);

  scene->view = NCL_VIEW_STABILITY;
  scene->dt.value = step;
  g_assert_true (ncl_scene_set_panes (scene, (const char *const *)names, NULL));
  ncl_scene_settle (scene);
  return ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_FINAL_BUDGET, NULL, NULL);
}

/* The color of the first panel at a point of the complex plane. */
static guint32
color_at (const char *scheme, double step, double re, double im)
{
  g_autoptr (NclResults) results = compute (scheme, step);
  g_autoptr (cairo_t) cr = blank_page (WIDTH, HEIGHT);
  const NclStyle style = ncl_style_new (FALSE, FALSE, 1);
  g_auto (NclPen) pen;

  ncl_pen_init (&pen, cr, &style);

  const NclFrame frame = ncl_panel_draw (&pen, results, ncl_layout_new (results->scene).panels[0],
                                         (NclRect){ 0, 0, WIDTH, HEIGHT });
  return pixel_at (cairo_get_target (cr), (int)ncl_frame_x (&frame, re),
                   (int)ncl_frame_y (&frame, im));
}

static void
test_shading (void)
{
  static const struct {
    const char *scheme;
    double re, im;
    gboolean inside;
  } places[] = {
    { "euler", -1, 0.93, TRUE },         { "euler", -1.8, 0.8, FALSE },
    { "rk4", 0.1, 2.2, TRUE },           { "rk4", -2.5, 2, FALSE },
    { "backward-euler", 1, 0.5, FALSE }, { "backward-euler", 2, 0.9, TRUE },
    { "kahan", -0.2, 0.9, TRUE },        { "kahan", 0.2, -0.9, FALSE },
  };

  for (guint k = 0; k < G_N_ELEMENTS (places); k++)
    g_assert_cmpint (color_at (places[k].scheme, 0.01, places[k].re, places[k].im) != 0xffffff, ==,
                     places[k].inside);
}

/* The mark of x = 4 is filled inside Euler's disc, and hollow once it has left. */
static void
test_crossing (void)
{
  const NclStyle style = ncl_style_new (FALSE, FALSE, 1);

  g_assert_cmpfloat (color_distance (color_at ("euler", 0.15, -1.8, 0), style.hues[2]), <, 0.02);
  g_assert_cmpfloat (color_distance (color_at ("euler", 0.2, -2.4, 0), style.paper), <, 0.02);
}

/* Euler loses x = 4 at Δt = 2/12, backward Euler steadies x = 1 at 2/3, and Kahan errs nowhere. */
static void
test_deciders (void)
{
  g_autoptr (NclResults) results = compute ("euler,backward-euler,kahan", 0.1);

  for (guint pane = 0; pane < 3; pane++)
    for (guint k = 0; k < 3; k++) {
      const NclDrawing drawing = { .results = results,
                                   .scene = results->scene,
                                   .side = &results->panes[pane] };
      const gboolean decides = pane < 2 && k == 2 - pane;

      g_assert_cmpint (ncl_sets_critical_step (drawing.side, k), ==, decides);
      g_assert_cmpint (ncl_state_recedes (&drawing, k), ==, pane < 2 ? !decides : k == 0);
    }
}

static void
test_layout (void)
{
  g_autoptr (NclResults) results = compute ("euler,nsfd", 0.1);
  const NclLayout layout = ncl_layout_new (results->scene), pane = ncl_layout_of_pane (&layout, 0);

  g_assert_true (layout.panels[0].kind == &ncl_region_panel);
  g_assert_true (layout.panels[1].kind == &ncl_no_region_panel);
  g_assert_cmpint (ncl_panel_quantity (results->scene, pane.panels[0], 1).kind, ==, NCL_AXIS_NONE);
  g_assert_cmpint (ncl_panel_quantity (results->scene, pane.panels[1], 1).kind, ==, NCL_AXIS_OTHER);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/stability/shading", test_shading);
  g_test_add_func ("/stability/crossing", test_crossing);
  g_test_add_func ("/stability/deciders", test_deciders);
  g_test_add_func ("/stability/layout", test_layout);
  return g_test_run ();
}
