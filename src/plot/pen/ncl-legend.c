#include "ncl-legend.h"

#include "ncl-axes.h"

#include <math.h>

/* In units of the text size. */
#define KEY_WIDTH 1.9
#define GAP 1.1
#define LINE_HEIGHT 1.55

typedef struct {
  NclKey key;
  char *text;
} Entry;

struct NclLegend {
  GArray *entries;
};

static const Entry *
entry_at (const NclLegend *self, guint index)
{
  return &g_array_index (self->entries, Entry, index);
}

void
ncl_legend_add (NclLegend *self, NclKey key, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  const Entry entry = { key, g_strdup_vprintf (format, arguments) };
  va_end (arguments);
  for (guint k = 0; k < self->entries->len; k++)
    if (g_str_equal (entry_at (self, k)->text, entry.text)
        && entry_at (self, k)->key.marked == key.marked
        && entry_at (self, k)->key.mark == key.mark) {
      g_free (entry.text);
      return;
    }
  g_array_append_val (self->entries, entry);
}

void
ncl_legend_line (NclLegend *self, NclColor color, double width, NclDash dash, const char *name)
{
  ncl_legend_add (self, (NclKey){ .stroke = { color, width, dash } }, "%s", name);
}

void
ncl_legend_mark (NclLegend *self, NclMark mark, NclColor color, const char *name)
{
  ncl_legend_add (self, (NclKey){ { .color = color }, mark, .marked = TRUE }, "%s", name);
}

void
ncl_legend_swatch (NclLegend *self, NclFill fill, const char *name)
{
  ncl_legend_add (self, (NclKey){ .fill = fill }, "%s", name);
}

static void
clear_entry (gpointer entry)
{
  g_free (((Entry *)entry)->text);
}

NclLegend *
ncl_legend_new (void)
{
  NclLegend *self = g_new (NclLegend, 1);

  self->entries = g_array_new (FALSE, TRUE, sizeof (Entry));
  g_array_set_clear_func (self->entries, clear_entry);
  return self;
}

void
ncl_legend_free (NclLegend *self)
{
  g_array_unref (self->entries);
  g_free (self);
}

gboolean
ncl_legend_equal (const NclLegend *a, const NclLegend *b)
{
  if (a->entries->len != b->entries->len)
    return FALSE;
  for (guint k = 0; k < a->entries->len; k++)
    if (ncl_color_pixel (entry_at (a, k)->key.stroke.color)
            != ncl_color_pixel (entry_at (b, k)->key.stroke.color)
        || entry_at (a, k)->key.fill.color != entry_at (b, k)->key.fill.color
        || !g_str_equal (entry_at (a, k)->text, entry_at (b, k)->text))
      return FALSE;
  return TRUE;
}

static void
draw_key (NclPen *pen, NclKey key, double x, double y)
{
  const double em = pen->style->text, width = (KEY_WIDTH - 0.45) * em;

  if (key.fill.color != 0) {
    ncl_pen_enter (pen, (NclFrame){ .rect = { round (x), round (y - 0.45 * em), round (width),
                                              round (0.9 * em) } });
    ncl_pen_fill (pen, key.fill);
    ncl_axes_close (pen);
  }
  ncl_pen_enter (pen, (NclFrame){ .rect = { x - em / 4, y - em, width + em / 2, 2 * em } });
  if (key.stroke.width > 0) {
    ncl_pen_begin_stroke (pen, key.stroke);
    ncl_pen_segment (pen, x, y, x + width, y);
    ncl_pen_end (pen);
  }
  if (key.marked)
    ncl_pen_mark (pen, key.mark, x + (key.stroke.width > 0 ? 0.5 : 0.6) * width, y,
                  key.stroke.color);
  ncl_pen_leave (pen);
}

/* The room that it takes. One that is too long for a line is wrapped. */
static NclRect
set_entry (const NclLegend *self, NclPen *pen, guint index, double most)
{
  const double em = pen->style->text;
  g_autofree char *markup = g_markup_escape_text (entry_at (self, index)->text, -1);
  const NclRect text =
      ncl_pen_set_text (pen, markup, NCL_FONT_LABEL, 1, MAX (most - KEY_WIDTH * em, em));
  const int lines = pango_layout_get_line_count (pen->layout);

  return (NclRect){ 0, 0, KEY_WIDTH * em + text.width,
                    LINE_HEIGHT * em + text.height * (lines - 1) / lines };
}

double
ncl_legend_set (const NclLegend *self, NclPen *pen, NclRect area, gboolean draw)
{
  const double em = pen->style->text;
  double height = 0;

  for (guint first = 0, end = 0; first < self->entries->len; first = end) {
    NclRect line = set_entry (self, pen, first, area.width);

    for (end = first + 1; end < self->entries->len; end++) {
      const double width = line.width + GAP * em + set_entry (self, pen, end, INFINITY).width;

      if (width > area.width || line.height > LINE_HEIGHT * em)
        break;
      line.width = width;
    }

    double x = area.x + MAX (0, area.width - line.width) / 2;
    const double y = area.y + height + line.height / 2;
    for (guint k = first; k < end && draw; k++) {
      const double taken = set_entry (self, pen, k, area.width).width;

      ncl_pen_show_text (pen, x + KEY_WIDTH * em, y, 0, 0.5, pen->style->ink);
      draw_key (pen, entry_at (self, k)->key, x, y);
      x += taken + GAP * em;
    }
    height += line.height;
  }
  return height;
}

char *
ncl_legend_to_text (const NclLegend *self)
{
  GString *text = g_string_new (NULL);

  for (guint k = 0; k < self->entries->len; k++)
    g_string_append_printf (text, "%s%s", k > 0 ? "; " : "", entry_at (self, k)->text);
  return g_string_free (text, FALSE);
}
