/* The label inside holds each formula as plain text, which screen readers get. Pango's shape
 * attributes hide that text, and keep room in the line for the typeset formula. */
#include "ncl-prose-label.h"

#include "ncl-prose.h"
#include "ncl-typeset.h"
#include "ncl-widgets.h"
#include "ncl-wording.h"

#define MOST_LINES 6
/* Pango gives an ellipsis that starts at a shape the shape's width for each hidden character. So a
 * text with formulas is cut off at a height instead, in ems. */
#define MOST_HEIGHT 16
/* The mathematical font has smaller letters than the window's at the same size. */
#define FORMULA_SCALE 1.15
/* A formula stays on one line up to this many ems, and may then break before an operator. */
#define UNBROKEN_WIDTH 14
/* What cannot be broken is shrunk to this, or it would widen the window. */
#define MOST_WIDTH 24
#define ZERO_WIDTH_SPACE "\u200b"

struct _NclProseLabel {
  GtkWidget parent;
  GtkLabel *label;
  char *text;
  GArray *passages;
  double size; /* of the formulas, in pixels */
};

G_DEFINE_FINAL_TYPE (NclProseLabel, ncl_prose_label, GTK_TYPE_WIDGET)

typedef struct {
  NclStretch stretch;
  double scale;
} Piece;

static gpointer
copy_piece (gconstpointer piece)
{
  return g_memdup2 (piece, sizeof (Piece));
}

static void
draw_shape_cb (cairo_t *cr, PangoAttrShape *shape, gboolean as_path, gpointer data)
{
  NclProseLabel *self = data;
  NclStyle style = ncl_widget_style (GTK_WIDGET (self));
  const Piece *piece = shape->data;
  NclSpot at;

  if (piece == NULL || as_path)
    return;
  cairo_pattern_get_rgba (cairo_get_source (cr), &style.ink.red, &style.ink.green, &style.ink.blue,
                          &style.ink.alpha);
  cairo_get_current_point (cr, &at.x, &at.y);
  cairo_translate (cr, at.x, at.y);
  cairo_scale (cr, piece->scale, piece->scale);
  ncl_typeset_inline (cr, &style, piece->stretch, self->size, TRUE);
}

static void
add_attribute (PangoAttrList *attributes, PangoAttribute *attribute, gsize start, gsize end)
{
  attribute->start_index = (guint)start;
  attribute->end_index = (guint)end;
  pango_attr_list_insert (attributes, attribute);
}

/* A shape stands for each character of its range, so only the first takes room. */
static void
add_piece (GString *text, PangoAttrList *attributes, Piece piece, NclRect room)
{
  const PangoRectangle none = { 0, 0, 0, 0 },
                       whole = { 0, pango_units_from_double (piece.scale * room.y),
                                 pango_units_from_double (piece.scale * room.width),
                                 pango_units_from_double (piece.scale * room.height) };
  g_autoptr (GString) plain = g_string_new (NULL);
  const gsize start = text->len;

  for (guint i = piece.stretch.first; i < piece.stretch.end; i++)
    ncl_notation_append_text (plain, ncl_notation_part (piece.stretch.row, i));
  if (plain->len == 0)
    return;
  g_string_replace (plain, " ", "\u00a0", 0);
  g_string_append (text, plain->str);

  const gsize second = (gsize)(g_utf8_next_char (text->str + start) - text->str);
  add_attribute (
      attributes,
      pango_attr_shape_new_with_data (&whole, &whole, copy_piece (&piece), copy_piece, g_free),
      start, second);
  add_attribute (attributes, pango_attr_shape_new (&none, &none), second, text->len);
  add_attribute (attributes, pango_attr_allow_breaks_new (FALSE), start, text->len);
}

static void
add_formula (NclProseLabel *self, GString *text, PangoAttrList *attributes, const NclNotation *row)
{
  const NclStyle style = ncl_widget_style (GTK_WIDGET (self));
  cairo_surface_t *nowhere = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, 1, 1);
  cairo_t *cr = cairo_create (nowhere);
  NclStretch stretch = { row, 0, 0 };

  while (stretch.end < row->parts->len) {
    const gboolean is_last = ++stretch.end == row->parts->len;

    if (!is_last && ncl_notation_part (row, stretch.end)->kind != NCL_NOTATION_OPERATOR)
      continue;

    const NclRect room = ncl_typeset_inline (cr, &style, stretch, self->size, FALSE);
    if (is_last || room.width > UNBROKEN_WIDTH * self->size) {
      add_piece (
          text, attributes,
          (Piece){ stretch, MOST_WIDTH * self->size / MAX (room.width, MOST_WIDTH * self->size) },
          room);
      g_string_append (text, is_last ? "" : ZERO_WIDTH_SPACE);
      stretch.first = stretch.end;
    }
  }
  cairo_destroy (cr);
  cairo_surface_destroy (nowhere);
}

static double
formula_size (NclProseLabel *self)
{
  PangoContext *context = gtk_widget_get_pango_context (GTK_WIDGET (self));
  const PangoFontDescription *font = pango_context_get_font_description (context);

  /* GTK gives sizes in pixels. */
  return FORMULA_SCALE * pango_units_to_double (pango_font_description_get_size (font));
}

static gboolean
has_formulas (NclProseLabel *self)
{
  return self->passages != NULL && self->passages->len > 1;
}

static void
fill_label (NclProseLabel *self)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  g_autoptr (GString) text = g_string_new (NULL);

  self->size = formula_size (self);
  for (guint k = 0; k < self->passages->len; k++) {
    const NclPassage *passage = &g_array_index (self->passages, NclPassage, k);
    g_autofree char *bound = ncl_word_bind (passage->words);

    g_string_append (text, bound);
    if (passage->formula != NULL)
      add_formula (self, text, attributes, passage->formula);
  }
  gtk_label_set_ellipsize (self->label,
                           has_formulas (self) ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
  gtk_label_set_text (self->label, text->str);
  gtk_label_set_attributes (self->label, attributes);
}

static void
ncl_prose_label_css_changed (GtkWidget *widget, GtkCssStyleChange *change)
{
  NclProseLabel *self = NCL_PROSE_LABEL (widget);

  GTK_WIDGET_CLASS (ncl_prose_label_parent_class)->css_changed (widget, change);
  if (self->passages != NULL && formula_size (self) != self->size)
    fill_label (self);
}

static void
ncl_prose_label_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                         int *natural, int *minimum_baseline G_GNUC_UNUSED,
                         int *natural_baseline G_GNUC_UNUSED)
{
  NclProseLabel *self = NCL_PROSE_LABEL (widget);

  gtk_widget_measure (GTK_WIDGET (self->label), orientation,
                      orientation == GTK_ORIENTATION_VERTICAL ? for_size : -1, minimum, natural,
                      NULL, NULL);
  if (orientation == GTK_ORIENTATION_VERTICAL && has_formulas (self))
    *minimum = *natural = MIN (*minimum, (int)(MOST_HEIGHT * self->size));
}

static GtkSizeRequestMode
ncl_prose_label_get_request_mode (GtkWidget *widget)
{
  return gtk_widget_get_request_mode (GTK_WIDGET (NCL_PROSE_LABEL (widget)->label));
}

static void
ncl_prose_label_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  GtkWidget *label = GTK_WIDGET (NCL_PROSE_LABEL (widget)->label);
  int whole = 0;

  gtk_widget_measure (label, GTK_ORIENTATION_VERTICAL, width, &whole, NULL, NULL, NULL);
  gtk_widget_set_overflow (widget, whole > height ? GTK_OVERFLOW_HIDDEN : GTK_OVERFLOW_VISIBLE);
  gtk_widget_allocate (label, width, MAX (height, whole), baseline, NULL);
}

static void
ncl_prose_label_dispose (GObject *object)
{
  NclProseLabel *self = NCL_PROSE_LABEL (object);

  g_clear_pointer (&self->passages, g_array_unref);
  g_clear_pointer (&self->text, g_free);
  ncl_widget_drop_children (GTK_WIDGET (self));
  G_OBJECT_CLASS (ncl_prose_label_parent_class)->dispose (object);
}

static void
ncl_prose_label_class_init (NclProseLabelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = ncl_prose_label_dispose;
  widget_class->css_changed = ncl_prose_label_css_changed;
  widget_class->measure = ncl_prose_label_measure;
  widget_class->get_request_mode = ncl_prose_label_get_request_mode;
  widget_class->size_allocate = ncl_prose_label_size_allocate;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
ncl_prose_label_init (NclProseLabel *self)
{
  self->label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                              PANGO_WRAP_WORD_CHAR, "lines", MOST_LINES, NULL);
  gtk_widget_set_parent (GTK_WIDGET (self->label), GTK_WIDGET (self));
  pango_cairo_context_set_shape_renderer (gtk_widget_get_pango_context (GTK_WIDGET (self->label)),
                                          draw_shape_cb, self, NULL);
}

void
ncl_prose_label_set_text (NclProseLabel *self, const char *text)
{
  if (g_strcmp0 (text, self->text) == 0)
    return;
  g_free (self->text);
  self->text = g_strdup (text);
  g_clear_pointer (&self->passages, g_array_unref);
  self->passages = ncl_prose_read (text);
  fill_label (self);
}
