#include "ncl-fill.h"

#include <math.h>

#define PERIOD 7
#define LEAST_PERIOD 4
/* Shares of the ink in black and white. A plain region is this dark at full strength, and so light
 * enough for curves to show on it. */
#define PLAIN_SHADE 0.45
#define THREAD_SHADE 0.5
#define BLOW_UP_SHADE 0.58
/* Past this strength a textured region gets a gray ground too. */
#define TINTED_FROM 0.5

NclFill
ncl_fill_plain (NclColor color)
{
  return (NclFill){ .color = ncl_color_pixel (color) };
}

NclFill
ncl_fill_striped (NclFill fill, NclColor stripe)
{
  fill.stripe = ncl_color_pixel (stripe);
  return fill;
}

NclFill
ncl_fill_of_hue (const NclStyle *style, guint hue, double strength)
{
  static const NclTexture textures[NCL_N_HUES] = { NCL_TEXTURE_NONE,    NCL_TEXTURE_DOTS,
                                                   NCL_TEXTURE_LEVEL,   NCL_TEXTURE_UPRIGHT,
                                                   NCL_TEXTURE_FALLING, NCL_TEXTURE_GRID,
                                                   NCL_TEXTURE_CHECKS,  NCL_TEXTURE_DOTS };

  if (!style->monochrome)
    return ncl_fill_plain (ncl_color_mix (style->paper, style->hues[hue], strength));

  /* There is one texture too few, so the last hue has dots of paper on gray. */
  const gboolean is_reversed = hue + 1 == NCL_N_HUES;
  const double shade =
      hue == 0 ? PLAIN_SHADE * strength : fmax (strength - TINTED_FROM, 0) * TINTED_FROM;
  const guint32 ground = ncl_color_pixel (
                    ncl_color_mix (style->paper, style->ink, is_reversed ? PLAIN_SHADE : shade)),
                thread = ncl_color_pixel (
                    ncl_color_mix (style->paper, style->ink, is_reversed ? 0 : THREAD_SHADE));
  return (NclFill){ ground, thread, 0, textures[hue] };
}

NclFill
ncl_fill_of_blow_up (const NclStyle *style)
{
  if (style->monochrome)
    return ncl_fill_striped (
        ncl_fill_plain (ncl_color_mix (style->paper, style->ink, BLOW_UP_SHADE)), style->ink);
  return ncl_fill_striped (ncl_fill_plain (style->frame), style->muted);
}

int
ncl_fill_period (const NclPen *pen, cairo_surface_t *image)
{
  return (int)MAX (LEAST_PERIOD,
                   round (PERIOD * pen->style->weight * cairo_image_surface_get_width (image)
                          / pen->frame.rect.width));
}

gboolean
ncl_texture_covers (NclTexture texture, int x, int y, int period)
{
  const int across = x % period, down = y % period;

  switch (texture) {
  case NCL_TEXTURE_DOTS:
    return 3.4 * across < period && 3.4 * down < period;
  case NCL_TEXTURE_LEVEL:
    return 8 * down < period;
  case NCL_TEXTURE_UPRIGHT:
    return 8 * across < period;
  case NCL_TEXTURE_FALLING:
    return 6 * ((across + period - down) % period) < period;
  case NCL_TEXTURE_GRID:
    return 8 * across < period || 8 * down < period;
  case NCL_TEXTURE_CHECKS:
    return (2 * across < period) == (2 * down < period);
  case NCL_TEXTURE_NONE:
    break;
  }
  return FALSE;
}

void
ncl_pen_fill (NclPen *pen, NclFill fill)
{
  cairo_surface_t *image = ncl_pen_new_image (pen);
  const int width = cairo_image_surface_get_width (image), period = ncl_fill_period (pen, image);
  guint32 *pixels = (guint32 *)(gpointer)cairo_image_surface_get_data (image);

  for (int y = 0; y < cairo_image_surface_get_height (image) && pixels != NULL; y++)
    for (int x = 0; x < width; x++)
      pixels[(gsize)y * width + x] = ncl_fill_pixel (&fill, x, y, (x + y) % period, period);
  ncl_pen_paint_image (pen, image);
}
