/* The pen's own rasterizer, against Cairo's strokes and fills of the same shapes. */
#include "images.h"
#include "ncl-callouts.h"
#include "ncl-pen.h"

#include <math.h>

#define SIDE 100
/* The pen shades a pixel by its distance from the line and Cairo by the area covered. These differ
 * at corners, and the pen may also straighten a line by a third of a pixel. */
#define WORST_PIXEL 0.5
#define MEAN_DIFFERENCE 0.1

static const NclRect window = { 10, 10, 80, 80 };
static const NclColor black = { 0, 0, 0, 1 }, white = { 1, 1, 1, 1 };

typedef struct {
  NclStyle style;
  NclPen pen;
  cairo_t *own, *expected;
} Pair;

static void
pair_begin (Pair *self, int scale, NclColor color, double width, NclDash dash)
{
  self->style = ncl_style_new (FALSE, FALSE, 1);
  self->own = blank_page (SIDE * scale, SIDE * scale);
  cairo_scale (self->own, scale, scale);
  ncl_pen_init (&self->pen, self->own, &self->style);
  ncl_pen_enter (&self->pen, (NclFrame){ .rect = window });
  g_assert_nonnull (self->pen.raster);
  ncl_pen_begin (&self->pen, color, width, dash);

  cairo_t *cr = self->expected = blank_page (SIDE * scale, SIDE * scale);
  cairo_scale (cr, scale, scale);
  cairo_rectangle (cr, window.x, window.y, window.width, window.height);
  cairo_clip (cr);
  /* The pen draws a line that is thinner than a pixel one pixel wide, with the same ink. */
  cairo_set_source_rgba (cr, color.red, color.green, color.blue,
                         color.alpha * MIN (width * scale, 1));
  cairo_set_line_width (cr, MAX (width, 1.0 / scale));
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
}

static void
pair_to (Pair *self, double x, double y)
{
  ncl_pen_to (&self->pen, x, y);
  cairo_line_to (self->expected, x, y);
}

static NclColor
color_of (guint32 pixel)
{
  return (NclColor){ (pixel >> 16) / 255.0, (pixel >> 8 & 0xff) / 255.0, (pixel & 0xff) / 255.0,
                     1 };
}

/* Strokes whatever path Cairo has, and compares the images over the pixels that either touched. */
static void
pair_check (Pair *self)
{
  g_autoptr (cairo_t) own = self->own, expected = self->expected;
  const int side = cairo_image_surface_get_width (cairo_get_target (own));
  double worst = 0, total = 0;
  guint touched = 0;

  ncl_pen_end (&self->pen);
  ncl_pen_leave (&self->pen);
  ncl_pen_clear (&self->pen);
  cairo_stroke (expected);
  for (int k = 0; k < side * side; k++) {
    const guint32 a = pixel_at (cairo_get_target (own), k % side, k / side),
                  b = pixel_at (cairo_get_target (expected), k % side, k / side);
    const double difference = color_distance (a, color_of (b));

    touched += color_distance (a & b, white) > 0;
    total += difference;
    worst = MAX (worst, difference);
  }
  g_assert_cmpint (cairo_status (own), ==, CAIRO_STATUS_SUCCESS);
  g_assert_cmpuint (touched, >, 0);
  g_assert_cmpfloat (worst, <, WORST_PIXEL);
  g_assert_cmpfloat (total / touched, <, MEAN_DIFFERENCE);
}

static void
test_directions (void)
{
  static const double widths[] = { 0.6, 1, 1.7, 5 };
  Pair pair;

  for (guint k = 0; k < 24 * G_N_ELEMENTS (widths); k++) {
    const double angle = (k % 24) * G_PI / 12;

    pair_begin (&pair, 1 + (int)(k % 5 == 0), black, widths[k / 24], NCL_DASH_NONE);
    pair_to (&pair, 50.3, 49.8);
    pair_to (&pair, 50.3 + 30 * cos (angle), 49.8 + 30 * sin (angle));
    pair_check (&pair);
  }
}

/* These cross themselves and the frame. Where they are translucent, crossings must not darken. */
static void
test_polylines (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Pair pair;

  for (guint k = 0; k < 40; k++) {
    pair_begin (&pair, 1 + (int)(k % 2), (NclColor){ 0.9, 0.4, 0, k % 4 < 2 ? 1 : 0.5 },
                g_rand_double_range (random, 1, 5), NCL_DASH_NONE);
    for (guint j = 0; j < 8; j++) {
      const double x = g_rand_double_range (random, -30, SIDE + 30);
      pair_to (&pair, x, g_rand_double_range (random, -30, SIDE + 30));
    }
    pair_check (&pair);
  }
}

/* Many points to a pixel, which the pen thins. */
static void
test_spiral (void)
{
  Pair pair;

  pair_begin (&pair, 2, black, 2, NCL_DASH_NONE);
  for (guint k = 0; k < 4000; k++)
    pair_to (&pair, 50 + k / 100.0 * cos (k / 200.0), 50 + k / 100.0 * sin (k / 200.0));
  pair_check (&pair);
}

/* A false oscillation goes back along its own track, and thinning must keep its far ends. */
static void
test_reversal (void)
{
  Pair pair;

  pair_begin (&pair, 1, black, 2, NCL_DASH_NONE);
  for (guint k = 0; k < 8; k++)
    pair_to (&pair, 50 + (k % 2 == 0 ? 4.0 : -4.0) * k, 50);
  pair_check (&pair);
}

static void
test_dashes (void)
{
  Pair pair;

  pair_begin (&pair, 2, black, 1.5, NCL_DASH_LONG);
  cairo_set_dash (pair.expected, (double[]){ 5, 4.5 }, 2, 0);
  pair_to (&pair, 15, 20);
  pair_to (&pair, 80, 33);
  pair_to (&pair, 30, 85);
  pair_check (&pair);
}

static void
test_dots (void)
{
  static const double radii[] = { 1.5, 3, 6.5, 9 };
  Pair pair;

  for (guint k = 0; k < G_N_ELEMENTS (radii); k++) {
    pair_begin (&pair, 1, black, 1, NCL_DASH_NONE);
    for (guint j = 0; j < 25; j++) {
      const guint column = j % 5, row = j / 5;
      const double x = 9.5 + 20.23 * column, y = 9.6 + 20.19 * row;

      ncl_pen_dot (&pair.pen, x, y, radii[k]);
      cairo_arc (pair.expected, x, y, radii[k], 0, 2 * G_PI);
      cairo_fill (pair.expected);
    }
    pair_check (&pair);
  }
}

/* Cairo cannot take these ends, so it gets nearer ones on the same lines. */
static void
test_far_ends (void)
{
  Pair pair;

  pair_begin (&pair, 1, black, 2, NCL_DASH_NONE);
  ncl_pen_segment (&pair.pen, 50 - 2e12, 50 - 1e12, 50 + 2e12, 50 + 1e12);
  cairo_move_to (pair.expected, -50, 0);
  cairo_line_to (pair.expected, 150, 100);
  ncl_pen_segment (&pair.pen, 30, 70, 30, 1e30);
  cairo_move_to (pair.expected, 30, 70);
  cairo_line_to (pair.expected, 30, 200);
  pair_check (&pair);
}

static void
test_breaks (void)
{
  static const double breaks[] = { NAN, INFINITY, -INFINITY };
  Pair pair;

  for (guint k = 0; k < G_N_ELEMENTS (breaks); k++) {
    pair_begin (&pair, 1, black, 2, NCL_DASH_NONE);
    pair_to (&pair, 20, 20);
    pair_to (&pair, 80, 30);
    ncl_pen_to (&pair.pen, 50, breaks[k]);
    ncl_pen_dot (&pair.pen, breaks[k], 50, 3);
    cairo_new_sub_path (pair.expected);
    pair_to (&pair, 20, 70);
    pair_to (&pair, 80, 80);
    pair_check (&pair);
  }
}

/* A label moves off a line through its first place, and stays beside its point. */
static void
test_label_keeps_off (void)
{
  const NclRect rect = { 0, 0, 200, 200 };
  const NclStyle style = ncl_style_new (FALSE, FALSE, 1);
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, 200, 200);
  cairo_t *cr = cairo_create (image);
  g_autoptr (NclCrowding) crowding = ncl_crowding_new (rect);
  NclCallouts callouts = { .count = 0 };
  NclPen pen;

  ncl_pen_init (&pen, cr, &style);
  ncl_pen_enter (&pen, (NclFrame){ .rect = rect });
  pen.crowding = crowding;
  ncl_pen_begin (&pen, style.ink, 2, NCL_DASH_NONE);
  ncl_pen_segment (&pen, 0, 90, 200, 90);
  ncl_pen_end (&pen);
  g_assert_true (ncl_callouts_place (&callouts, &pen, "fold", 100, 100, style.ink));
  g_assert_cmpfloat (callouts.taken[0].y, >, 90);
  g_assert_cmpfloat (callouts.taken[0].y, <, 110);
  ncl_pen_leave (&pen);
  ncl_pen_clear (&pen);
  cairo_destroy (cr);
  cairo_surface_destroy (image);
}

/* A stable point is a disc of radius 5.5 with an edge of 1.4. The second is cut by the frame. */
static void
test_marks (void)
{
  static const NclSpot places[] = { { 30.3, 50.6 }, { 89.1, 20.85 }, { 60.3, 50.6 } };

  for (int scale = 1; scale <= 2; scale++) {
    Pair pair;

    pair_begin (&pair, scale, black, 1, NCL_DASH_NONE);
    for (guint k = 0; k < G_N_ELEMENTS (places); k++) {
      const NclColor color = { k == 2 ? 1 : 0, 0, 0, 1 };

      ncl_pen_mark (&pair.pen, NCL_MARK_STABLE, places[k].x, places[k].y, color);
      ncl_set_color (pair.expected, color);
      cairo_arc (pair.expected, places[k].x, places[k].y, 6.2, 0, 2 * G_PI);
      cairo_fill (pair.expected);
    }
    pair_check (&pair);
  }
}

/* Each color goes the same share of its way to the ink. */
static void
test_high_contrast (void)
{
  const NclStyle plain = ncl_style_new (FALSE, FALSE, 1), bold = ncl_style_new (FALSE, TRUE, 1);
  const double share =
      (bold.schemes[0].green - plain.schemes[0].green) / (plain.ink.green - plain.schemes[0].green);

  g_assert_cmpfloat (share, >, 0);
  for (guint k = 0; k < G_N_ELEMENTS (plain.nullclines); k++)
    g_assert_cmpfloat_with_epsilon (bold.nullclines[k].green,
                                    ncl_color_mix (plain.nullclines[k], plain.ink, share).green,
                                    1e-12);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pen/directions", test_directions);
  g_test_add_func ("/pen/polylines", test_polylines);
  g_test_add_func ("/pen/spiral", test_spiral);
  g_test_add_func ("/pen/reversal", test_reversal);
  g_test_add_func ("/pen/dashes", test_dashes);
  g_test_add_func ("/pen/dots", test_dots);
  g_test_add_func ("/pen/far-ends", test_far_ends);
  g_test_add_func ("/pen/breaks", test_breaks);
  g_test_add_func ("/pen/label-keeps-off", test_label_keeps_off);
  g_test_add_func ("/pen/marks", test_marks);
  g_test_add_func ("/pen/high-contrast", test_high_contrast);
  return g_test_run ();
}
