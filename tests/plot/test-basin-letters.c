/* An attractor's letter lies on its own basin. */
#include "../scene/scenes.h"
#include "images.h"
#include "ncl-drawing.h"

#define SIDE 500

/* The attractor at the origin has the edge of its basin a few pixels to one side. */
static void
test_side (gconstpointer data)
{
  const int side = GPOINTER_TO_INT (data);
  g_autofree char *model = g_strdup_printf (
      "x'=-20*x*(s*x-0.04)*(s*x-1)\ny'=-y\npar s=%d\n#: box x=-1.5:1.5, y=-1:1\n", side);
  g_autoptr (NclScene) scene = scene_of (model);
  g_autoptr (cairo_t) cr = blank_page (SIDE, SIDE);
  g_autoptr (GString) svg = g_string_new (NULL);
  g_autoptr (GRegex) letter =
      g_regex_new ("matrix\\(1 0 0 1 ([0-9.]+)[^>]*>(<[^>]*>)*[AB]<", 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  const NclStyle style = ncl_style_new (FALSE, FALSE, 1);
  g_auto (NclPen) pen;
  guint n_letters = 0, n_beyond = 0;

  scene->view = NCL_VIEW_BASINS;
  ncl_pen_init (&pen, cr, &style);
  pen.svg_text = svg;

  g_autoptr (NclResults) results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_FINEST_BUDGET, NULL, NULL);
  const NclFrame frame = ncl_panel_draw (&pen, results, ncl_layout_new (scene).panels[0],
                                         (NclRect){ 0, 0, SIDE, SIDE });
  const NclProjection projection = ncl_projection_new (&frame, 2);
  const double edge = ncl_project (&projection, (double[]){ 0.04 * side, 0 }).x;

  for (g_regex_match (letter, svg->str, 0, &match); g_match_info_matches (match);
       g_match_info_next (match, NULL)) {
    g_autofree char *x = g_match_info_fetch (match, 1);

    n_letters++;
    n_beyond += side * (g_ascii_strtod (x, NULL) - edge) > 0;
  }
  g_assert_cmpuint (n_letters, ==, 2);
  g_assert_cmpuint (n_beyond, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/basin-letters/edge-on-right", GINT_TO_POINTER (1), test_side);
  g_test_add_data_func ("/basin-letters/edge-on-left", GINT_TO_POINTER (-1), test_side);
  return g_test_run ();
}
