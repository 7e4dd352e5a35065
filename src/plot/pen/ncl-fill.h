/* How a region is filled: with a color, and in black and white with a texture. */
#pragma once

#include "ncl-pen.h"

typedef enum {
  NCL_TEXTURE_NONE,
  NCL_TEXTURE_DOTS,
  NCL_TEXTURE_LEVEL,
  NCL_TEXTURE_UPRIGHT,
  NCL_TEXTURE_FALLING,
  NCL_TEXTURE_GRID,
  NCL_TEXTURE_CHECKS,
} NclTexture;

/* The colors are pixels. Rising stripes go over the texture; they are 0 where there are none. */
typedef struct {
  guint32 color, thread, stripe;
  NclTexture texture;
} NclFill;

NclFill ncl_fill_plain (NclColor color);
NclFill ncl_fill_striped (NclFill fill, NclColor stripe);

/* One of the style's hues, from the paper's color at a `strength` of 0. */
NclFill ncl_fill_of_hue (const NclStyle *style, guint hue, double strength);
NclFill ncl_fill_of_blow_up (const NclStyle *style);

/* In pixels of an image for the pen's frame: the length after which the patterns repeat. */
int ncl_fill_period (const NclPen *pen, cairo_surface_t *image);

gboolean ncl_texture_covers (NclTexture texture, int x, int y, int period);

/* `phase` is (x + y) % period. */
static inline guint32
ncl_fill_pixel (const NclFill *self, int x, int y, int phase, int period)
{
  if (self->stripe != 0 && 4 * phase < period)
    return self->stripe;
  return self->texture != NCL_TEXTURE_NONE && ncl_texture_covers (self->texture, x, y, period)
             ? self->thread
             : self->color;
}

/* Fills the pen's frame. */
void ncl_pen_fill (NclPen *pen, NclFill fill);
