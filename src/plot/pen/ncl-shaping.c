#include "ncl-shaping.h"

#include <string.h>

/* A picture has a few dozen labels, each of some kilobytes. */
#define MOST_KEPT 400

struct NclShaper {
  PangoContext *context;
  double scale;
  GHashTable *layouts;
};

static GPrivate kept = G_PRIVATE_INIT ((GDestroyNotify)ncl_shaper_unref);

static NclShaper *
shaper_new (cairo_t *cr, double scale)
{
  NclShaper *self = g_rc_box_new (NclShaper);
  cairo_font_options_t *options = cairo_font_options_create ();

  *self = (NclShaper){ pango_cairo_create_context (cr), scale,
                       g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref) };
  /* Text must take the same room at any scale, or a figure would not match its measurements. */
  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_SLIGHT);
  pango_cairo_context_set_font_options (self->context, options);
  pango_context_set_round_glyph_positions (self->context, FALSE);
  cairo_font_options_destroy (options);
  return self;
}

NclShaper *
ncl_shaper_for (cairo_t *cr)
{
  const NclShaper *last = g_private_get (&kept);
  cairo_matrix_t matrix;

  cairo_get_matrix (cr, &matrix);
  if (cairo_surface_get_type (cairo_get_target (cr)) != CAIRO_SURFACE_TYPE_IMAGE
      || matrix.xx != matrix.yy || matrix.xy != 0)
    return shaper_new (cr, matrix.xx);
  if (last == NULL || last->scale != matrix.xx)
    g_private_replace (&kept, shaper_new (cr, matrix.xx));
  return g_rc_box_acquire (g_private_get (&kept));
}

static void
clear_shaper (gpointer data)
{
  const NclShaper *self = data;

  g_hash_table_unref (self->layouts);
  g_object_unref (self->context);
}

void
ncl_shaper_unref (NclShaper *self)
{
  g_rc_box_release_full (self, clear_shaper);
}

static PangoLayout *
shape (const NclShaper *self, const char *markup, NclFont font, double size, int width)
{
  g_autoptr (PangoFontDescription) description = pango_font_description_new ();
  PangoLayout *layout = pango_layout_new (self->context);

  pango_font_description_set_family_static (description, font == NCL_FONT_MATH ? NCL_MATH_FAMILY
                                                                               : "Cantarell,Sans");
  pango_font_description_set_weight (description, font == NCL_FONT_BOLD ? PANGO_WEIGHT_BOLD
                                                                        : PANGO_WEIGHT_NORMAL);
  pango_font_description_set_absolute_size (description, size * PANGO_SCALE);
  pango_layout_set_font_description (layout, description);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_width (layout, width);
  if (strpbrk (markup, "<&") != NULL)
    pango_layout_set_markup (layout, markup, -1);
  else
    pango_layout_set_text (layout, markup, -1);
  return layout;
}

PangoLayout *
ncl_shaper_set (NclShaper *self, const char *markup, NclFont font, double size, int width)
{
  g_autofree char *key =
      g_strdup_printf ("%d %d %d %s", (int)font, (int)(size * PANGO_SCALE), width, markup);
  PangoLayout *layout = g_hash_table_lookup (self->layouts, key);

  if (layout == NULL) {
    if (g_hash_table_size (self->layouts) >= MOST_KEPT)
      g_hash_table_remove_all (self->layouts);
    layout = shape (self, markup, font, size, width);
    g_hash_table_insert (self->layouts, g_steal_pointer (&key), layout);
  }
  return g_object_ref (layout);
}
