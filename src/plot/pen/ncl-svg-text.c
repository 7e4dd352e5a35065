#include "ncl-svg-text.h"

#include "ncl-embed.h"
#include "ncl-number.h"

#include <string.h>

#define DIGITS 7

static void
add_number (GString *svg, const char *name, double value)
{
  g_string_append_printf (svg, " %s=\"%s\"", name, ncl_number_plain (value, DIGITS).text);
}

static void
add_families (GString *svg, const char *families)
{
  g_auto (GStrv) names = g_strsplit (families, ",", -1);

  g_string_append (svg, " font-family=\"");
  for (guint k = 0; names[k + 1] != NULL; k++)
    g_string_append_printf (svg, "'%s', ", names[k]);
  g_string_append (svg, g_str_has_suffix (families, "Sans") ? "sans-serif\"" : "serif\"");
}

/* Adds what the present stretch of markup changes. `rise` is that of the stretch before. */
static void
add_changes (GString *svg, PangoAttrIterator *stretch, double size, double *rise)
{
  const PangoAttrInt *style = (PangoAttrInt *)pango_attr_iterator_get (stretch, PANGO_ATTR_STYLE),
                     *weight = (PangoAttrInt *)pango_attr_iterator_get (stretch, PANGO_ATTR_WEIGHT),
                     *raised = (PangoAttrInt *)pango_attr_iterator_get (stretch, PANGO_ATTR_RISE);
  const PangoAttrFloat *scale =
      (PangoAttrFloat *)pango_attr_iterator_get (stretch, PANGO_ATTR_SCALE);
  const PangoAttrColor *color =
      (PangoAttrColor *)pango_attr_iterator_get (stretch, PANGO_ATTR_FOREGROUND);
  const double own_rise = raised != NULL ? pango_units_to_double (raised->value) : 0;

  if (style != NULL && style->value != PANGO_STYLE_NORMAL)
    g_string_append (svg, " font-style=\"italic\"");
  if (weight != NULL)
    add_number (svg, "font-weight", weight->value);
  if (scale != NULL)
    add_number (svg, "font-size", scale->value * size);
  if (color != NULL)
    g_string_append_printf (svg, " fill=\"#%02x%02x%02x\"", color->color.red >> 8,
                            color->color.green >> 8, color->color.blue >> 8);
  if (own_rise != *rise)
    add_number (svg, "dy", *rise - own_rise);
  *rise = own_rise;
}

static void
add_line (GString *svg, PangoLayout *layout, const PangoLayoutLine *line, double size)
{
  const char *text = pango_layout_get_text (layout);
  g_autoptr (PangoAttrList) plain = pango_attr_list_new ();
  PangoAttrList *markup = pango_layout_get_attributes (layout);
  PangoAttrIterator *stretch = pango_attr_list_get_iterator (markup != NULL ? markup : plain);
  double rise = 0;

  do {
    g_autoptr (GString) changes = g_string_new (NULL);
    int from = 0, to = 0;

    pango_attr_iterator_range (stretch, &from, &to);
    from = MAX (from, line->start_index);
    to = MIN (to, line->start_index + line->length);
    if (from >= to)
      continue;
    add_changes (changes, stretch, size, &rise);

    g_autofree char *part = g_strndup (text + from, (gsize)(to - from)),
                    *escaped = ncl_xml_escape (part);
    if (changes->len > 0)
      g_string_append_printf (svg, "<tspan%s>%s</tspan>", changes->str, escaped);
    else
      g_string_append (svg, escaped);
  } while (pango_attr_iterator_next (stretch));
  pango_attr_iterator_destroy (stretch);
}

static void
add_place (GString *svg, cairo_t *cr, double x, double y)
{
  cairo_matrix_t m;

  cairo_get_matrix (cr, &m);
  cairo_matrix_translate (&m, x, y);

  const double entries[] = { m.xx, m.yx, m.xy, m.yy, m.x0, m.y0 };
  for (guint k = 0; k < G_N_ELEMENTS (entries); k++)
    g_string_append_printf (svg, k == 0 ? " transform=\"matrix(%s" : " %s",
                            ncl_number_plain (entries[k], DIGITS).text);
  g_string_append (svg, ")\"");
}

static gboolean
is_clipped_away (cairo_t *cr, NclSpot at)
{
  double left = 0, top = 0, right = 0, bottom = 0;

  cairo_clip_extents (cr, &left, &top, &right, &bottom);
  return !ncl_rect_has (&(NclRect){ left, top, right - left, bottom - top }, at.x, at.y, 0);
}

void
ncl_svg_add_text (GString *svg, cairo_t *cr, PangoLayout *layout, NclSpot corner, double across,
                  NclColor color)
{
  const PangoFontDescription *font = pango_layout_get_font_description (layout);
  const double size = pango_units_to_double (pango_font_description_get_size (font));
  PangoLayoutIter *lines = pango_layout_get_iter (layout);

  do {
    const PangoLayoutLine *line = pango_layout_iter_get_line_readonly (lines);
    PangoRectangle extent;

    pango_layout_iter_get_line_extents (lines, NULL, &extent);

    const NclSpot at = {
      corner.x + pango_units_to_double (extent.x) + across * pango_units_to_double (extent.width),
      corner.y + pango_units_to_double (pango_layout_iter_get_baseline (lines))
    };
    if (line->length == 0 || is_clipped_away (cr, at))
      continue;
    /* Only where it is needed, as it would also keep the indentation that an XML tool adds. */
    g_string_append (svg, strstr (pango_layout_get_text (layout), "  ") != NULL
                              ? "<text xml:space=\"preserve\""
                              : "<text");
    add_place (svg, cr, at.x, at.y);
    add_families (svg, pango_font_description_get_family (font));
    add_number (svg, "font-size", size);
    if (pango_font_description_get_weight (font) != PANGO_WEIGHT_NORMAL)
      add_number (svg, "font-weight", pango_font_description_get_weight (font));
    if (across > 0)
      g_string_append (svg, across < 1 ? " text-anchor=\"middle\"" : " text-anchor=\"end\"");
    if (color.alpha < 1)
      add_number (svg, "fill-opacity", color.alpha);
    g_string_append_printf (svg, " fill=\"#%06x\">",
                            ncl_color_pixel ((NclColor){ color.red, color.green, color.blue, 1 })
                                & 0xffffff);
    add_line (svg, layout, line, size);
    g_string_append (svg, "</text>\n");
  } while (pango_layout_iter_next_line (lines));
  pango_layout_iter_free (lines);
}
