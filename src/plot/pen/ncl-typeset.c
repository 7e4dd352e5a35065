#include "ncl-typeset.h"

#include <math.h>

/* Sizes are multiples of the style's text size; lengths are multiples of the present font size. */
#define BASE_SIZE 1.3
#define SMALLEST_SIZE 0.72
#define AXIS_HEIGHT 0.26

typedef struct {
  double width, ascent, descent;
} Box;

typedef struct {
  NclPen *pen;
  double size;
  NclColor color;
  gboolean draw, bold;
} Setting;

/* Sets a node with the left end of its baseline at (x, y). */
static Box set_node (Setting setting, const NclNotation *node, double x, double y);

static double
em (Setting setting)
{
  return setting.size * setting.pen->style->text;
}

static Setting
smaller (Setting setting, double factor)
{
  setting.size = MAX (setting.size * factor, SMALLEST_SIZE);
  return setting;
}

static Box
measure (Setting setting, const NclNotation *node)
{
  setting.draw = FALSE;
  return set_node (setting, node, 0, 0);
}

static Box
place (Setting setting, const NclNotation *node, Box measured, double x, double y)
{
  return setting.draw ? set_node (setting, node, x, y) : measured;
}

static double
set_text (Setting setting, const char *text, gboolean italic, double x, double y)
{
  g_autofree char *markup =
      setting.bold ? g_markup_printf_escaped (italic ? "<b><i>%s</i></b>" : "<b>%s</b>", text)
      : italic     ? g_markup_printf_escaped ("<i>%s</i>", text)
                   : g_markup_escape_text (text, -1);
  const NclRect extent = ncl_pen_set_text (
      setting.pen, g_str_equal (text, "Δt") ? "Δ<i>t</i>" : markup, NCL_FONT_MATH, setting.size, 0);

  if (setting.draw)
    ncl_pen_show_text (setting.pen, x,
                       y - pango_units_to_double (pango_layout_get_baseline (setting.pen->layout)),
                       0, 0, setting.color);
  return extent.width;
}

/* What the text that was set last covers, from the left end of its baseline. */
static NclRect
last_ink (Setting setting)
{
  PangoRectangle ink;

  pango_layout_get_extents (setting.pen->layout, &ink, NULL);
  return (NclRect){ pango_units_to_double (ink.x),
                    pango_units_to_double (ink.y - pango_layout_get_baseline (setting.pen->layout)),
                    pango_units_to_double (ink.width), pango_units_to_double (ink.height) };
}

/* Over the text that was set last, as fonts put a mark too low on a tall letter. Returns the height
 * that the two reach. */
static double
set_accent (Setting setting, const char *mark, gboolean italic, double x, double y)
{
  const NclRect letter = last_ink (setting);
  const double gap = 0.1 * em (setting), slant = italic ? 0.08 * em (setting) : 0;
  g_autofree char *alone = g_strconcat ("\u00a0", mark, NULL);

  ncl_pen_set_text (setting.pen, alone, NCL_FONT_MATH, setting.size, 0);

  const NclRect ink = last_ink (setting);
  set_text (setting, alone, FALSE, x + letter.x + (letter.width - ink.width) / 2 - ink.x + slant,
            y + letter.y - gap - ink.height - ink.y);
  return gap + ink.height - letter.y;
}

static Box
set_leaf (Setting setting, const NclNotation *node, double x, double y)
{
  const double padding = setting.size > 1 ? 0.22 : 0.12;
  const double space = node->kind == NCL_NOTATION_OPERATOR ? padding * em (setting) : 0;
  Box box = { 0.1 * em (setting), 0.72 * em (setting), 0.22 * em (setting) };

  setting.bold = node->is_bold;
  if (node->text[0] != '\0')
    box.width =
        set_text (setting, node->text, node->kind == NCL_NOTATION_NAME, x + space, y) + 2 * space;
  /* An italic f leans into whatever follows it. */
  if (node->kind == NCL_NOTATION_NAME && g_str_equal (node->text, "f")
      && (node->subscript == NULL || node->subscript[0] == '\0'))
    box.width += 0.16 * em (setting);
  if (node->accent != NULL)
    box.ascent = fmax (box.ascent, set_accent (setting, node->accent,
                                               node->kind == NCL_NOTATION_NAME, x + space, y));
  if (node->subscript != NULL && node->subscript[0] != '\0') {
    box.width += set_text (smaller (setting, 0.68), node->subscript,
                           g_ascii_isalpha (node->subscript[0]) && node->subscript[1] == '\0',
                           x + box.width, y + 0.2 * em (setting));
    box.descent = 0.3 * em (setting);
  }
  return box;
}

static Box
beside (Box a, Box b)
{
  return (Box){ a.width + b.width, MAX (a.ascent, b.ascent), MAX (a.descent, b.descent) };
}

static Box
set_row (Setting setting, const NclNotation *row, guint first, guint end, double x, double y)
{
  Box box = { 0, 0, 0 };

  for (guint i = first; i < end; i++)
    box = beside (box, set_node (setting, ncl_notation_part (row, i), x + box.width, y));
  return box;
}

static void
stroke (Setting setting)
{
  ncl_set_color (setting.pen->cr, setting.color);
  cairo_set_line_width (setting.pen->cr, 0.055 * em (setting));
  cairo_stroke (setting.pen->cr);
}

static Box
set_fraction (Setting setting, const NclNotation *node, double x, double y)
{
  const Setting inner = smaller (setting, 0.84);
  const Box top = measure (inner, ncl_notation_part (node, 0)),
            bottom = measure (inner, ncl_notation_part (node, 1));
  const double gap = 0.14 * em (setting), width = MAX (top.width, bottom.width) + 2 * gap,
               axis = AXIS_HEIGHT * em (setting);

  place (inner, ncl_notation_part (node, 0), top, x + (width - top.width) / 2,
         y - axis - gap - top.descent);
  place (inner, ncl_notation_part (node, 1), bottom, x + (width - bottom.width) / 2,
         y - axis + gap + bottom.ascent);
  if (setting.draw) {
    cairo_move_to (setting.pen->cr, x + gap / 2, y - axis);
    cairo_rel_line_to (setting.pen->cr, width - gap, 0);
    stroke (setting);
  }
  return (Box){ width, axis + gap + top.descent + top.ascent,
                gap - axis + bottom.ascent + bottom.descent };
}

/* Adds the subscript of an index to its base, which is set already. */
static Box
set_index (Setting setting, const NclNotation *node, Box base, double x, double y)
{
  const double drop = MAX (base.descent, 0.22 * em (setting));
  const Box index =
      set_node (smaller (setting, 0.68), ncl_notation_part (node, 1), x + base.width, y + drop);

  return (Box){ base.width + index.width + 0.03 * em (setting), base.ascent, drop + index.descent };
}

/* An exponent stands over any index. */
static Box
set_power (Setting setting, const NclNotation *node, double x, double y)
{
  const NclNotation *under = ncl_notation_part (node, 0);
  const gboolean has_index = under->kind == NCL_NOTATION_INDEX;
  const Box stem = set_node (setting, has_index ? ncl_notation_part (under, 0) : under, x, y),
            base = has_index ? set_index (setting, under, stem, x, y) : stem;
  const Setting inner = smaller (setting, 0.68);
  const Box exponent = measure (inner, ncl_notation_part (node, 1));
  const double rise =
      MAX (base.ascent - 0.34 * em (setting), exponent.descent + 0.2 * em (setting));

  place (inner, ncl_notation_part (node, 1), exponent, x + stem.width + 0.05 * em (setting),
         y - rise);
  return (Box){ MAX (base.width, stem.width + exponent.width + 0.08 * em (setting)),
                rise + exponent.ascent, base.descent };
}

/* Each cell is centered in its column, and the whole on the axis. */
static Box
set_matrix (Setting setting, const NclNotation *node, double x, double y)
{
  const Setting inner = smaller (setting, 0.9);
  const double gap = 0.7 * em (setting), leading = 0.12 * em (setting);
  g_autofree Box *lines = g_new0 (Box, node->parts->len);
  g_autoptr (GArray) widths = g_array_new (FALSE, TRUE, sizeof (double));
  double width = 0, height = -leading;

  for (guint i = 0; i < node->parts->len; i++) {
    const NclNotation *cells = ncl_notation_part (node, i);

    g_array_set_size (widths, MAX (widths->len, cells->parts->len));
    for (guint j = 0; j < cells->parts->len; j++) {
      const Box cell = measure (inner, ncl_notation_part (cells, j));
      double *column = &g_array_index (widths, double, j);

      *column = MAX (*column, cell.width);
      lines[i] = beside (lines[i], cell);
    }
    height += lines[i].ascent + lines[i].descent + leading;
  }

  const double ascent = height / 2 + AXIS_HEIGHT * em (setting);
  double top = y - ascent;
  for (guint i = 0; i < node->parts->len; i++) {
    const NclNotation *cells = ncl_notation_part (node, i);

    width = 0;
    for (guint j = 0; j < widths->len; j++) {
      const double column = g_array_index (widths, double, j) + gap;

      if (setting.draw && j < cells->parts->len) {
        const NclNotation *cell = ncl_notation_part (cells, j);
        set_node (inner, cell, x + width + (column - gap - measure (inner, cell).width) / 2,
                  top + lines[i].ascent);
      }
      width += column;
    }
    top += lines[i].ascent + lines[i].descent + leading;
  }
  return (Box){ width - gap, ascent, height - ascent };
}

/* A bracket or a bar from `top` to `bottom`, whose middle bulges by `bulge`. */
static void
draw_fence (Setting setting, double x, double top, double bottom, double bulge)
{
  const double third = (bottom - top) / 3.5;

  cairo_move_to (setting.pen->cr, x, top);
  cairo_curve_to (setting.pen->cr, x + bulge, top + third, x + bulge, bottom - third, x, bottom);
  stroke (setting);
}

static void
draw_square_bracket (Setting setting, double x, double top, double bottom, double serif)
{
  cairo_move_to (setting.pen->cr, x + serif, top);
  cairo_line_to (setting.pen->cr, x, top);
  cairo_line_to (setting.pen->cr, x, bottom);
  cairo_line_to (setting.pen->cr, x + serif, bottom);
  stroke (setting);
}

static Box
set_fenced (Setting setting, const NclNotation *node, double x, double y)
{
  const double unit = em (setting), side = (node->kind == NCL_NOTATION_ROOT ? 0.6 : 0.36) * unit;
  const Box inner = set_node (setting, ncl_notation_part (node, 0), x + side, y);
  const double top = y - inner.ascent - (node->kind == NCL_NOTATION_ROOT ? 0.12 : 0.04) * unit,
               bottom = y + inner.descent;
  const double bulge = node->kind == NCL_NOTATION_BRACKETS ? 0.28 * unit : 0;

  if (setting.draw && node->kind == NCL_NOTATION_ROOT) {
    cairo_move_to (setting.pen->cr, x + 0.08 * unit, bottom - 0.45 * unit);
    cairo_line_to (setting.pen->cr, x + 0.28 * unit, bottom);
    cairo_line_to (setting.pen->cr, x + 0.54 * unit, top);
    cairo_line_to (setting.pen->cr, x + side + inner.width + 0.1 * unit, top);
    stroke (setting);
  } else if (setting.draw && node->kind == NCL_NOTATION_SQUARE_BRACKETS) {
    draw_square_bracket (setting, x + 0.35 * side, top, bottom, 0.5 * side);
    draw_square_bracket (setting, x + inner.width + 1.65 * side, top, bottom, -0.5 * side);
  } else if (setting.draw) {
    draw_fence (setting, x + (bulge > 0 ? 0.85 : 0.5) * side, top, bottom, -bulge);
    draw_fence (setting, x + inner.width + (bulge > 0 ? 1.15 : 1.5) * side, top, bottom, bulge);
  }
  return (Box){ inner.width + side + (node->kind == NCL_NOTATION_ROOT ? 0.15 * unit : side),
                y - top, inner.descent };
}

static Box
set_node (Setting setting, const NclNotation *node, double x, double y)
{
  if (node->role != NCL_ROLE_PLAIN)
    setting.color =
        node->role == NCL_ROLE_GAIN ? setting.pen->style->good : setting.pen->style->bad;
  switch (node->kind) {
  case NCL_NOTATION_ROW:
    return set_row (setting, node, 0, node->parts->len, x, y);
  case NCL_NOTATION_FRACTION:
    return set_fraction (setting, node, x, y);
  case NCL_NOTATION_POWER:
    return set_power (setting, node, x, y);
  case NCL_NOTATION_INDEX:
    return set_index (setting, node, set_node (setting, ncl_notation_part (node, 0), x, y), x, y);
  case NCL_NOTATION_MATRIX:
    return set_matrix (setting, node, x, y);
  case NCL_NOTATION_SQUARE_BRACKETS:
  case NCL_NOTATION_BRACKETS:
  case NCL_NOTATION_BARS:
  case NCL_NOTATION_ROOT:
    return set_fenced (setting, node, x, y);
  default:
    return set_leaf (setting, node, x, y);
  }
}

/* Where the line that starts at part `first` must end to fit in `width`. */
static guint
find_break (Setting setting, const NclNotation *row, guint first, double width)
{
  guint last_fit = 0;
  double used = 0;

  for (guint i = first; i < row->parts->len; i++) {
    if (ncl_notation_part (row, i)->kind == NCL_NOTATION_OPERATOR && i > MAX (first, 2))
      last_fit = i;
    used += measure (setting, ncl_notation_part (row, i)).width;
    if (used > width && last_fit > 0)
      return last_fit;
  }
  return row->parts->len;
}

NclRect
ncl_typeset (NclPen *pen, const GPtrArray *equations, NclRect area, gboolean draw)
{
  const Setting measuring = { pen, BASE_SIZE, pen->style->ink, .draw = FALSE },
                drawing = { pen, BASE_SIZE, pen->style->ink, .draw = TRUE };
  NclRect used = { area.x, area.y, 0, 0 };

  for (guint k = 0; k < equations->len; k++) {
    const NclNotation *row = equations->pdata[k];
    const double gap = k == 0 ? 0.1 : 0.55;

    for (guint first = 0, end = 0; first < row->parts->len; first = end) {
      const double indent = first > 0 ? 1.2 * em (measuring) : 0;
      end = find_break (measuring, row, first, area.width - indent);

      /* What cannot be broken is shrunk. */
      const Box box = set_row (measuring, row, first, end, 0, 0);
      const double scale = CLAMP ((area.width - indent) / box.width, 0.05, 1);
      used.height += (first == 0 ? gap : 0.25) * em (measuring) + scale * box.ascent;
      if (draw) {
        cairo_save (pen->cr);
        cairo_translate (pen->cr, area.x + indent, area.y + used.height);
        cairo_scale (pen->cr, scale, scale);
        set_row (drawing, row, first, end, 0, 0);
        cairo_restore (pen->cr);
      }
      used.height += scale * box.descent;
      used.width = MAX (used.width, indent + scale * box.width);
    }
  }
  return used;
}

NclRect
ncl_typeset_inline (cairo_t *cr, const NclStyle *style, NclStretch stretch, double size,
                    gboolean draw)
{
  NclStyle sized = *style;
  g_auto (NclPen) pen;

  sized.text = size / BASE_SIZE;
  ncl_pen_init (&pen, cr, &sized);

  const Box box = set_row ((Setting){ &pen, BASE_SIZE, style->ink, .draw = draw }, stretch.row,
                           stretch.first, stretch.end, 0, 0);
  return (NclRect){ 0, -box.ascent, box.width, box.ascent + box.descent };
}
