/* What figures and the screen's pictures hold, pixel by pixel. */
#include "../scene/scenes.h"
#include "images.h"
#include "ncl-figure.h"
#include "ncl-open.h"
#include "ncl-picture.h"

#include <math.h>

static NclPicture *
picture_of (const NclScene *scene, int scale, gboolean dark)
{
  g_autoptr (NclResults) results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_DRAFT_BUDGET, NULL, NULL);
  NclCanvas canvas = { .scale = scale, .style = ncl_style_new (dark, FALSE, 1) };

  for (guint k = 0; k < NCL_MAX_PANELS; k++) {
    canvas.widths[k] = 400;
    canvas.heights[k] = 300;
  }
  return ncl_picture_new (results, &canvas);
}

static guint
count_pixels (cairo_surface_t *image, NclRect area, NclColor color)
{
  guint count = 0;

  for (int y = (int)area.y; y < (int)(area.y + area.height); y++)
    for (int x = (int)area.x; x < (int)(area.x + area.width); x++)
      count += color_distance (pixel_at (image, x, y), color) < 0.02;
  return count;
}

static void
test_png (void)
{
  const NclStyle style = ncl_style_new (FALSE, FALSE, 1);
  const NclRect left = { 0, 0, 450, 400 }, right = { 450, 0, 450, 400 };
  g_autoptr (GError) error = NULL;
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, "linear");
  ncl_figure_set_size (&scene->figure, 901, 603, NCL_UNIT_PIXEL, NULL);
  g_autoptr (GBytes) png = ncl_figure_export (scene, NCL_FORMAT_PNG, NULL, &error);
  g_autofree char *path = scratch_path ("figure.png");

  g_assert_no_error (error);
  g_assert_true (g_file_set_contents (path, g_bytes_get_data (png, NULL),
                                      (gssize)g_bytes_get_size (png), NULL));

  g_autoptr (cairo_surface_t) image = cairo_image_surface_create_from_png (path);
  g_assert_cmpint (cairo_image_surface_get_width (image), ==, 901);
  g_assert_cmpint (cairo_image_surface_get_height (image), ==, 603);
  g_assert_cmphex (pixel_at (image, 0, 0), ==, 0xffffff);
  g_assert_cmphex (pixel_at (image, 900, 602), ==, 0xffffff);
  g_assert_cmpuint (count_pixels (image, left, style.paper), >, 450 * 400 / 2);
  /* Each scheme's orbit is in its own half, in its own color. */
  g_assert_cmpuint (count_pixels (image, left, style.schemes[0]), >, 50);
  g_assert_cmpuint (count_pixels (image, right, style.schemes[1]), >, 50);
  g_assert_cmpuint (count_pixels (image, right, style.schemes[0]), ==, 0);
}

/* Rough results serve, since every level is drawn by the same code. */
static void
test_views (gconstpointer id)
{
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, id);

  for (scene->view = 0; scene->view < NCL_N_VIEWS; scene->view++) {
    if (ncl_view_refusal (scene, scene->view) != NULL)
      continue;

    g_autoptr (NclPicture) picture = picture_of (scene, 1, scene->view % 2 == 1);
    g_autoptr (cairo_t) cr = blank_page (NCL_SMALLEST_FIGURE, NCL_SMALLEST_FIGURE);
    g_test_message ("%s", ncl_view_id (scene->view));
    g_assert_cmpuint (picture->layout.n_panels, >, 0);
    for (guint k = 0; k < picture->layout.n_panels; k++) {
      const NclRect rect = picture->tiles[k].frame.rect,
                    inside = { ceil (rect.x) + 3, ceil (rect.y) + 3, floor (rect.width) - 7,
                               floor (rect.height) - 7 };

      g_assert_nonnull (picture->tiles[k].image);
      g_assert_cmpfloat (
          count_pixels (picture->tiles[k].image, inside, picture->canvas.style.paper), <,
          inside.width * inside.height - 100);
    }
    draw_figure (cr, picture->results, NCL_SMALLEST_FIGURE, NCL_SMALLEST_FIGURE, TRUE);
    g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  }
}

/* The mark is found as the center of the pixels that the layer changes. `filled` says which of
 * its left and right halves are inked. */
static void
check_mark (const char *equations, int scale, const gboolean *filled)
{
  g_autofree char *text = g_strconcat (equations, "\n#: box x=1:9, y=1:5\n#: panes rk4", NULL);
  g_autoptr (NclScene) scene = scene_of (text);
  double sum[2] = { 0 }, count = 0;

  g_array_set_size (scene->starts, 0);
  scene->zoom[0] = (NclRange){ 1, 9 };
  scene->zoom[1] = (NclRange){ 1, 5 };
  scene->layers = 0;
  g_autoptr (NclPicture) bare = picture_of (scene, scale, FALSE);
  ncl_scene_show (scene, NCL_LAYER_STEADY_STATES, TRUE);
  g_autoptr (NclPicture) marked = picture_of (scene, scale, FALSE);

  /* (3, 4) is a quarter of the way across and a quarter of the way down. */
  const NclTile *tile = &marked->tiles[0];
  const double x = scale * (tile->frame.rect.x + tile->frame.rect.width / 4),
               y = scale * (tile->frame.rect.y + tile->frame.rect.height / 4);
  for (int row = 0; row < 300 * scale; row++)
    for (int column = 0; column < 400 * scale; column++)
      if (pixel_at (tile->image, column, row) != pixel_at (bare->tiles[0].image, column, row)) {
        g_assert_cmpfloat (hypot (column + 0.5 - x, row + 0.5 - y), <, 8 * scale);
        sum[0] += column + 0.5 - x;
        sum[1] += row + 0.5 - y;
        count++;
      }
  g_assert_cmpfloat (count, >, 30);
  if (filled[0] == filled[1])
    g_assert_cmpfloat (hypot (sum[0], sum[1]) / count, <, 0.5);
  for (int half = 0; half < 2; half++)
    g_assert_cmpfloat (
        color_distance (pixel_at (tile->image, (int)(x + scale * (5 * half - 2.5)), (int)y),
                        filled[half] ? marked->canvas.style.ink : marked->canvas.style.paper),
        <, 0.02);
}

static void
test_marks (void)
{
  for (int scale = 1; scale <= 2; scale++) {
    check_mark ("x' = 3 - x\ny' = 4 - y", scale, (gboolean[]){ TRUE, TRUE });
    check_mark ("x' = x - 3\ny' = y - 4", scale, (gboolean[]){ FALSE, FALSE });
    check_mark ("x' = x - 3\ny' = 4 - y", scale, (gboolean[]){ TRUE, FALSE });
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/figures/png", test_png);
  g_test_add_func ("/figures/marks", test_marks);
  g_test_add_data_func ("/figures/views/one-variable", "logistic", test_views);
  g_test_add_data_func ("/figures/views/two-variables", "crowding", test_views);
  g_test_add_data_func ("/figures/views/three-variables", "lorenz", test_views);
  g_test_add_data_func ("/figures/views/map", "map-pitchfork", test_views);
  return g_test_run ();
}
