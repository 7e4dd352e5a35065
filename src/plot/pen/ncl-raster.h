/* Draws lines and dots straight into an image's pixels. Cairo takes a second to stroke a path
 * that crosses itself thousands of times; here the cost is just the pixels touched.
 *
 * Shapes first go into a mask, where overlaps do not darken, and are then painted in one color.
 * All coordinates are in pixels. */
#pragma once

#include "ncl-frame.h"
#include "ncl-style.h"

typedef struct NclRaster NclRaster;

/* `image` must be a 32-bit image surface. Nothing is drawn outside `clip`. */
NclRaster *ncl_raster_new (cairo_surface_t *image, NclRect clip);
void ncl_raster_free (NclRaster *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclRaster, ncl_raster_free)

void ncl_raster_segment (NclRaster *self, const double *a, const double *b, double radius);
void ncl_raster_dot (NclRaster *self, double x, double y, double radius);

/* Paints the mask and empties it. */
void ncl_raster_paint (NclRaster *self, NclColor color);
