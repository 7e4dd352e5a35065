/* Images and their pixels, for tests. */
#pragma once

#include "ncl-page.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (cairo_t, cairo_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (cairo_surface_t, cairo_surface_destroy)

/* A context on a white image. */
cairo_t *blank_page (int width, int height);

/* Draws a figure of this size in pixels, with verdicts and a caption or with neither. */
void draw_figure (cairo_t *cr, const NclResults *results, int width, int height,
                  gboolean with_texts);

/* Red, green and blue, eight bits each. */
guint32 pixel_at (cairo_surface_t *image, int x, int y);

/* The largest difference between the pixel and the color in any channel, from 0 to 1. */
double color_distance (guint32 pixel, NclColor color);
