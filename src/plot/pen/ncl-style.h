/* Colors and sizes. The hues follow Okabe and Ito's palette, which color-blind viewers can tell
 * apart; dashes, shapes and labels always say the same thing again. */
#pragma once

#include "ncl-scene.h"

#include <cairo.h>

#define NCL_N_HUES 8

typedef struct {
  double red, green, blue, alpha;
} NclColor;

typedef struct {
  NclColor paper, ink, muted, frame, field, truth, negative, good, bad;
  NclColor nullclines[2];
  NclColor schemes[NCL_MAX_PANES];
  NclColor hues[NCL_N_HUES];
  double text;   /* the size of labels, in pixels */
  double weight; /* multiplies the widths of lines and the sizes of marks */
  gboolean monochrome;
} NclStyle;

NclStyle ncl_style_new (gboolean dark, gboolean high_contrast, double magnification);

/* For print in black and white: grays, with dashes and textures in place of hues. */
NclStyle ncl_style_monochrome (void);

/* The color of a pane, and of the ODE's. */
NclColor ncl_style_pane (const NclStyle *self, int pane);

NclColor ncl_color_fade (NclColor color, double alpha);

/* `share` of the way from `a` to `b`. */
NclColor ncl_color_mix (NclColor a, NclColor b, double share);

/* A premultiplied pixel of a Cairo image. */
guint32 ncl_color_pixel (NclColor color);
void ncl_set_color (cairo_t *cr, NclColor color);
