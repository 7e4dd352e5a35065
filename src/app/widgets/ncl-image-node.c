/* GTK 4.8's Cairo renderer converts a texture pixel by pixel in every frame, even where nothing has
 * changed. And Cairo copies a surface that GTK has recorded when it is destroyed. A raster source
 * only lends its pixels. */
#include "ncl-image-node.h"

static cairo_surface_t *
acquire_cb (cairo_pattern_t *pattern G_GNUC_UNUSED, void *image,
            cairo_surface_t *target G_GNUC_UNUSED,
            const cairo_rectangle_int_t *extents G_GNUC_UNUSED)
{
  return image;
}

static cairo_status_t
copy_cb (cairo_pattern_t *pattern G_GNUC_UNUSED, void *image,
         const cairo_pattern_t *other G_GNUC_UNUSED)
{
  cairo_surface_reference (image);
  return CAIRO_STATUS_SUCCESS;
}

static void
finish_cb (cairo_pattern_t *pattern G_GNUC_UNUSED, void *image)
{
  cairo_surface_destroy (image);
}

void
ncl_snapshot_append_image (GtkSnapshot *snapshot, cairo_surface_t *image, int scale)
{
  const int width = cairo_image_surface_get_width (image),
            height = cairo_image_surface_get_height (image);
  cairo_pattern_t *pattern = cairo_pattern_create_raster_source (
      cairo_surface_reference (image), CAIRO_CONTENT_COLOR_ALPHA, width, height);
  cairo_t *cr =
      gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, (float)width / (float)scale,
                                                                (float)height / (float)scale));

  cairo_raster_source_pattern_set_acquire (pattern, acquire_cb, NULL);
  cairo_raster_source_pattern_set_copy (pattern, copy_cb);
  cairo_raster_source_pattern_set_finish (pattern, finish_cb);
  cairo_scale (cr, 1.0 / scale, 1.0 / scale);
  cairo_set_source (cr, pattern);
  cairo_set_operator (cr, CAIRO_OPERATOR_SOURCE);
  cairo_paint (cr);
  cairo_destroy (cr);
  cairo_pattern_destroy (pattern);
}
