#include "ncl-callouts.h"

#define PLACES 16
#define FURTHER_OUT 2.5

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

/* The four corners of a point come first, then its four sides, and then all again further out. */
static NclRect
try_place (NclRect text, double x, double y, double gap, guint index)
{
  static const int ways[][2] = { { 1, -1 }, { 1, 1 }, { -1, -1 }, { -1, 1 },
                                 { 0, -1 }, { 0, 1 }, { 1, 0 },   { -1, 0 } };
  const int *way = ways[index % G_N_ELEMENTS (ways)];
  const double reach = gap * (index < G_N_ELEMENTS (ways) ? 1 : FURTHER_OUT);

  text.x = x + way[0] * (way[1] == 0 ? 1.5 : 1) * reach + (way[0] - 1) * text.width / 2;
  text.y = y + way[1] * (way[0] == 0 ? 1 : 0.5) * reach + (way[1] - 1) * text.height / 2;
  return text;
}

gboolean
ncl_callouts_reserve (NclCallouts *self, const NclPen *pen, NclRect *text, NclSpot point,
                      NclPlaceCost cost, gconstpointer data)
{
  double least = INFINITY;

  if (self->count == NCL_MAX_CALLOUTS || !ncl_rect_has (&pen->frame.rect, point.x, point.y, 0))
    return FALSE;
  for (guint k = 0; k < PLACES && least > 0; k++) {
    const NclRect place = try_place (*text, point.x, point.y, 6 * pen->style->weight, k);
    const double price = (pen->crowding != NULL ? ncl_crowding_share (pen->crowding, place) : 0)
                         + (cost != NULL ? cost (place, data) : 0);

    if (price < least && is_free (self, &pen->frame.rect, &place)) {
      least = price;
      *text = place;
    }
  }
  if (isinf (least))
    return FALSE;
  self->taken[self->count++] = *text;
  return TRUE;
}

gboolean
ncl_callouts_place (NclCallouts *self, NclPen *pen, const char *markup, double x, double y,
                    NclColor color)
{
  NclRect text = ncl_pen_set_text (pen, markup, NCL_FONT_LABEL, 1, 0);

  if (!ncl_callouts_reserve (self, pen, &text, (NclSpot){ x, y }, NULL, NULL))
    return FALSE;
  ncl_callout_show (pen, text, color);
  return TRUE;
}

char *
ncl_colored_markup (const char *text, NclColor color)
{
  color.alpha = 1;
  return g_markup_printf_escaped ("<span color=\"#%06x\">%s</span>",
                                  ncl_color_pixel (color) & 0xffffff, text);
}
