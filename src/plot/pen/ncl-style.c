#include "ncl-style.h"

/* The share of ink that high contrast mixes into a color, which leaves its hue recognizable. */
#define CONTRAST_INK 0.15

static NclColor
rgb (guint hex)
{
  return (NclColor){ (hex >> 16 & 0xff) / 255.0, (hex >> 8 & 0xff) / 255.0, (hex & 0xff) / 255.0,
                     1 };
}

NclStyle
ncl_style_new (gboolean dark, gboolean high_contrast, double magnification)
{
  static const guint hues[2][NCL_N_HUES] = {
    { 0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0x7b4fb0, 0x8c6d1f, 0x607080 },
    { 0x3d9be0, 0xe69f00, 0x1fb88c, 0xd98cb8, 0x8fd3f7, 0xa884dc, 0xbf9f4f, 0x94a3b3 },
  };
  const double faint = dark ? 0.3 : 0.2;
  NclStyle self = {
    .paper = rgb (dark ? 0x1e1e1e : 0xffffff),
    .ink = rgb (dark ? 0xf4f4f4 : 0x111111),
    .negative = rgb (dark ? 0x3a2628 : 0xfbecec),
    .good = rgb (dark ? 0x6fdc9c : 0x17693a),
    .bad = rgb (dark ? 0xffa066 : 0xa63d00),
    .nullclines = { rgb (dark ? 0x1fb88c : 0x009e73), rgb (dark ? 0xe094c0 : 0xc2649a) },
    .schemes = { rgb (dark ? 0xff8a3d : 0xd55e00), rgb (dark ? 0x56b4e9 : 0x0072b2),
                 rgb (dark ? 0xb79cf0 : 0x6f42a8), rgb (dark ? 0xe8d44d : 0x8a6d00) },
    .text = 13 * magnification,
    .weight = magnification * (high_contrast ? 1.3 : 1),
  };

  self.muted = ncl_color_mix (self.paper, self.ink, high_contrast ? 1 : 0.68);
  self.frame = ncl_color_mix (self.paper, self.ink, high_contrast ? 0.9 : 0.35);
  self.field = ncl_color_mix (self.paper, self.ink, high_contrast ? 0.55 : 0.25);
  self.truth = ncl_color_fade (self.ink, high_contrast ? 0.45 : faint);
  for (guint k = 0; k < NCL_N_HUES; k++)
    self.hues[k] = rgb (hues[dark ? 1 : 0][k]);
  for (guint k = 0; k < NCL_MAX_PANES && high_contrast; k++)
    self.schemes[k] = ncl_color_mix (self.schemes[k], self.ink, CONTRAST_INK);
  for (guint k = 0; k < G_N_ELEMENTS (self.nullclines) && high_contrast; k++)
    self.nullclines[k] = ncl_color_mix (self.nullclines[k], self.ink, CONTRAST_INK);
  return self;
}

NclStyle
ncl_style_monochrome (void)
{
  static const double scheme_shades[NCL_MAX_PANES] = { 1, 0.58, 0.78, 0.44 };
  NclStyle self = ncl_style_new (FALSE, FALSE, 1);

  self.monochrome = TRUE;
  self.good = self.bad = self.nullclines[0] = self.ink;
  self.nullclines[1] = ncl_color_mix (self.paper, self.ink, 0.55);
  self.negative = ncl_color_mix (self.paper, self.ink, 0.07);
  for (guint k = 0; k < NCL_MAX_PANES; k++)
    self.schemes[k] = ncl_color_mix (self.paper, self.ink, scheme_shades[k]);
  for (guint k = 0; k < NCL_N_HUES; k++)
    self.hues[k] = ncl_color_mix (self.paper, self.ink, scheme_shades[k % NCL_MAX_PANES]);
  return self;
}

NclColor
ncl_style_pane (const NclStyle *self, int pane)
{
  return pane >= 0 ? self->schemes[pane] : self->muted;
}

NclColor
ncl_color_fade (NclColor color, double alpha)
{
  color.alpha *= alpha;
  return color;
}

NclColor
ncl_color_mix (NclColor a, NclColor b, double share)
{
  return (NclColor){ a.red + share * (b.red - a.red), a.green + share * (b.green - a.green),
                     a.blue + share * (b.blue - a.blue), a.alpha + share * (b.alpha - a.alpha) };
}

guint32
ncl_color_pixel (NclColor color)
{
  const double scale = 255 * color.alpha;

  return (guint32)(scale + 0.49) << 24 | (guint32)(scale * color.red + 0.49) << 16
         | (guint32)(scale * color.green + 0.49) << 8 | (guint32)(scale * color.blue + 0.49);
}

void
ncl_set_color (cairo_t *cr, NclColor color)
{
  cairo_set_source_rgba (cr, color.red, color.green, color.blue, color.alpha);
}
