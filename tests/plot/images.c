#include "images.h"

#include <math.h>

cairo_t *
blank_page (int width, int height)
{
  g_autoptr (cairo_surface_t) image =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  cairo_t *cr = cairo_create (image);

  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  return cr;
}

guint32
pixel_at (cairo_surface_t *image, int x, int y)
{
  g_assert_true (x >= 0 && x < cairo_image_surface_get_width (image));
  g_assert_true (y >= 0 && y < cairo_image_surface_get_height (image));
  cairo_surface_flush (image);

  gconstpointer row =
      cairo_image_surface_get_data (image) + (gsize)y * cairo_image_surface_get_stride (image);
  return ((const guint32 *)row)[x] & 0xffffff;
}

double
color_distance (guint32 pixel, NclColor color)
{
  return fmax (fabs ((pixel >> 16) / 255.0 - color.red),
               fmax (fabs ((pixel >> 8 & 0xff) / 255.0 - color.green),
                     fabs ((pixel & 0xff) / 255.0 - color.blue)));
}

void
draw_figure (cairo_t *cr, const NclResults *results, int width, int height, gboolean with_texts)
{
  NclFigure figure = ncl_figure_usual ();

  g_assert_true (ncl_figure_set_size (&figure, width, height, NCL_UNIT_PIXEL, NULL));
  figure.caption = figure.verdicts = with_texts;

  const NclPage page = ncl_page_measure (&figure, results);
  ncl_page_draw (&page, &figure, results, cr, width, NULL);
}
