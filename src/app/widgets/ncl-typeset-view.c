#include "ncl-typeset-view.h"

#include "ncl-image-node.h"
#include "ncl-typeset.h"
#include "ncl-widgets.h"

#include <math.h>

#define LEAST_WIDTH 200
#define NATURAL_WIDTH 250
#define PRESENTED_SHARE 0.82

struct _NclTypesetView {
  GtkWidget parent;
  GPtrArray *equations;
  NclLegend *legend;
  /* The last measurement, as GTK asks again and again. */
  int measured_width, measured_height;
  double measured_text;
};

G_DEFINE_FINAL_TYPE (NclTypesetView, ncl_typeset_view, GTK_TYPE_WIDGET)

static double
set_content (NclTypesetView *self, cairo_t *cr, const NclStyle *style, NclRect area, gboolean draw)
{
  g_auto (NclPen) pen;

  ncl_pen_init (&pen, cr, style);
  if (self->legend != NULL)
    return ncl_legend_set (self->legend, &pen, area, draw);
  return self->equations != NULL ? ncl_typeset (&pen, self->equations, area, draw).height + 2 : 0;
}

/* These grow less than the plots do on a projector, where room is scarce. */
static NclStyle
style_of (NclTypesetView *self)
{
  NclStyle style = ncl_widget_style (GTK_WIDGET (self));

  if (ncl_widget_is_presented (GTK_WIDGET (self))) {
    style.text *= PRESENTED_SHARE;
    style.weight *= PRESENTED_SHARE;
  }
  return style;
}

static int
height_for (NclTypesetView *self, int width)
{
  const NclStyle style = style_of (self);

  if (width != self->measured_width || style.text != self->measured_text) {
    cairo_surface_t *nowhere = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, 1, 1);
    cairo_t *cr = cairo_create (nowhere);

    self->measured_height =
        (int)ceil (set_content (self, cr, &style, (NclRect){ 0, 0, width, 0 }, FALSE));
    self->measured_width = width;
    self->measured_text = style.text;
    cairo_destroy (cr);
    cairo_surface_destroy (nowhere);
  }
  return self->measured_height;
}

static void
ncl_typeset_view_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                          int *natural, int *minimum_baseline G_GNUC_UNUSED,
                          int *natural_baseline G_GNUC_UNUSED)
{
  if (orientation == GTK_ORIENTATION_HORIZONTAL) {
    *minimum = LEAST_WIDTH;
    *natural = NATURAL_WIDTH;
  } else {
    int width = for_size;

    /* A scrolled window asks without a width; then only a fixed one gives an answer. */
    if (width < 0)
      gtk_widget_get_size_request (widget, &width, NULL);
    *minimum = *natural = width < 0 ? 0 : height_for (NCL_TYPESET_VIEW (widget), width);
  }
}

static GtkSizeRequestMode
ncl_typeset_view_get_request_mode (GtkWidget *widget G_GNUC_UNUSED)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* Drawn into an image once, rather than replayed whenever something nearby changes. */
static void
ncl_typeset_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  NclTypesetView *self = NCL_TYPESET_VIEW (widget);
  const int width = gtk_widget_get_width (widget),
            height = MIN (gtk_widget_get_height (widget), 4000),
            scale = gtk_widget_get_scale_factor (widget);
  const NclStyle style = style_of (self);

  if (width <= 0 || height <= 0)
    return;

  cairo_surface_t *image =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width * scale, height * scale);
  cairo_t *cr = cairo_create (image);
  cairo_scale (cr, scale, scale);
  set_content (self, cr, &style,
               (NclRect){ 0, MAX (0, height - height_for (self, width)) / 2.0, width, 0 }, TRUE);
  cairo_destroy (cr);
  ncl_snapshot_append_image (snapshot, image, scale);
  cairo_surface_destroy (image);
}

static void
ncl_typeset_view_finalize (GObject *object)
{
  NclTypesetView *self = NCL_TYPESET_VIEW (object);

  g_clear_pointer (&self->equations, g_ptr_array_unref);
  g_clear_pointer (&self->legend, ncl_legend_free);
  G_OBJECT_CLASS (ncl_typeset_view_parent_class)->finalize (object);
}

static void
ncl_typeset_view_class_init (NclTypesetViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = ncl_typeset_view_finalize;
  widget_class->measure = ncl_typeset_view_measure;
  widget_class->get_request_mode = ncl_typeset_view_get_request_mode;
  widget_class->snapshot = ncl_typeset_view_snapshot;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
ncl_typeset_view_init (NclTypesetView *self)
{
  g_signal_connect_object (adw_style_manager_get_default (), "notify",
                           G_CALLBACK (gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
}

static void
renew (NclTypesetView *self, char *description)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  description, -1);
  g_free (description);
  self->measured_width = 0;
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

void
ncl_typeset_view_set_equations (NclTypesetView *self, GPtrArray *equations)
{
  g_clear_pointer (&self->equations, g_ptr_array_unref);
  self->equations = equations;
  renew (self, ncl_notation_to_text (equations));
}

void
ncl_typeset_view_set_legend (NclTypesetView *self, NclLegend *legend)
{
  g_autoptr (NclLegend) old = self->legend;

  self->legend = legend;
  if (old == NULL || !ncl_legend_equal (old, legend))
    renew (self, ncl_legend_to_text (legend));
}
