#include "ncl-callouts.h"

static gboolean
overlap (const NclRect *a, const NclRect *b)
{
  return a->x < b->x + b->width && b->x < a->x + a->width && a->y < b->y + b->height
         && b->y < a->y + a->height;
}

static gboolean
is_free (const NclCallouts *self, const NclRect *frame, const NclRect *text)
{
  for (guint k = 0; k < self->count; k++)
    if (overlap (text, &self->taken[k]))
      return FALSE;
  return ncl_rect_has (frame, text->x, text->y, 0)
         && ncl_rect_has (frame, text->x + text->width, text->y + text->height, 0);
}

void
ncl_callout_show (NclPen *pen, NclRect text, NclColor color)
{
  ncl_set_color (pen->cr, ncl_color_fade (pen->style->paper, 0.75));
  cairo_rectangle (pen->cr, text.x - 2, text.y + 1, text.width + 4, text.height - 2);
  cairo_fill (pen->cr);
  ncl_pen_show_text (pen, text.x, text.y, 0, 0, color);
}

gboolean
ncl_callouts_place (NclCallouts *self, NclPen *pen, const char *markup, double x, double y,
                    NclColor color)
{
  const double gap = 6 * pen->style->weight;

  if (self->count == NCL_MAX_CALLOUTS || !ncl_rect_has (&pen->frame.rect, x, y, 0))
    return FALSE;

  NclRect text = ncl_pen_set_text (pen, markup, NCL_FONT_LABEL, 1, 0);
  for (guint corner = 0; corner < 4; corner++) {
    text.x = corner < 2 ? x + gap : x - gap - text.width;
    text.y = corner % 2 == 0 ? y - text.height - gap / 2 : y + gap / 2;
    if (!is_free (self, &pen->frame.rect, &text))
      continue;
    ncl_callout_show (pen, text, color);
    self->taken[self->count++] = text;
    return TRUE;
  }
  return FALSE;
}

char *
ncl_colored_markup (const char *text, NclColor color)
{
  color.alpha = 1;
  return g_markup_printf_escaped ("<span color=\"#%06x\">%s</span>",
                                  ncl_color_pixel (color) & 0xffffff, text);
}
