#include "ncl-drawing.h"
#include "ncl-image-node.h"
#include "ncl-number.h"
#include "ncl-plot-private.h"
#include "ncl-widgets.h"

#include <glib/gi18n.h>
#include <math.h>

G_DEFINE_FINAL_TYPE (NclPlot, ncl_plot, GTK_TYPE_WIDGET)

static guint resized_signal;

static GdkRGBA
rgba (NclColor color)
{
  return (GdkRGBA){ (float)color.red, (float)color.green, (float)color.blue, (float)color.alpha };
}

static void
snapshot_readout (NclPlot *self, GtkSnapshot *snapshot)
{
  const NclRect rect = self->frame.rect;
  const GdkRGBA ink = rgba (self->style.muted),
                paper = rgba (ncl_color_fade (self->style.paper, 0.85));
  g_autoptr (GString) text = g_string_new (NULL);
  int width = 0, height = 0;

  for (guint k = 0; k < 2 && self->frame.axes[k].kind != NCL_AXIS_NONE; k++) {
    const NclRange range = self->frame.axes[k].range;
    const double zoomed =
        self->frame.axes[k].scale == NCL_SCALE_LINEAR
            ? log10 (MAX (fabs (range.lo), fabs (range.hi)) / ncl_range_width (range))
            : 0;

    g_string_append_printf (text, k > 0 ? ", %s" : "%s",
                            ncl_number_pretty (self->crosshair[k], 4 + (int)MAX (zoomed, 0)).text);
  }

  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self), text->str);
  pango_layout_get_pixel_size (layout, &width, &height);
  gtk_snapshot_translate (
      snapshot, &GRAPHENE_POINT_INIT ((float)(rect.x + rect.width - width - 5), (float)rect.y + 2));
  gtk_snapshot_append_color (snapshot, &paper,
                             &GRAPHENE_RECT_INIT (-3, 0, (float)width + 6, (float)height));
  gtk_snapshot_append_layout (snapshot, layout, &ink);
}

static void
ncl_plot_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  NclPlot *self = NCL_PLOT (widget);
  const NclRect rect = self->frame.rect;

  if (self->image == NULL)
    return;

  const GdkRGBA line = rgba (ncl_color_fade (self->style.ink, 0.22));

  const double x = ncl_frame_x (&self->frame, self->crosshair[0]),
               y = ncl_frame_y (&self->frame, self->crosshair[1]);

  ncl_snapshot_append_image (snapshot, self->image, self->image_scale);
  if (ncl_rect_has (&rect, x, rect.y, 0))
    gtk_snapshot_append_color (
        snapshot, &line,
        &GRAPHENE_RECT_INIT ((float)floor (x), (float)rect.y, 1, (float)rect.height));
  if (ncl_rect_has (&rect, rect.x, y, 0))
    gtk_snapshot_append_color (
        snapshot, &line,
        &GRAPHENE_RECT_INIT ((float)rect.x, (float)floor (y), (float)rect.width, 1));
  if (self->hovered)
    snapshot_readout (self, snapshot);
}

static void
ncl_plot_size_allocate (GtkWidget *widget, int width, int height, int baseline G_GNUC_UNUSED)
{
  const NclPlot *self = NCL_PLOT (widget);

  if (self->image == NULL
      || cairo_image_surface_get_width (self->image) != width * self->image_scale
      || cairo_image_surface_get_height (self->image) != height * self->image_scale)
    g_signal_emit (widget, resized_signal, 0);
}

static gboolean
ncl_plot_query_tooltip (GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  const NclPlot *self = NCL_PLOT (widget);
  const NclResults *results = ncl_session_results (self->session);

  if (keyboard || self->image == NULL || self->drag != NCL_DRAG_NONE
      || !ncl_rect_has (&self->frame.rect, x, y, 0)
      || results->scene->model != ncl_session_scene (self->session)->model)
    return FALSE;

  g_autofree char *text =
      ncl_panel_describe (results, self->panel, &self->frame, (NclSpot){ x, y });
  gtk_tooltip_set_text (tooltip, text);
  return text != NULL;
}

static void
ncl_plot_finalize (GObject *object)
{
  NclPlot *self = NCL_PLOT (object);

  g_clear_pointer (&self->image, cairo_surface_destroy);

  g_clear_object (&self->session);
  g_free (self->description);
  G_OBJECT_CLASS (ncl_plot_parent_class)->finalize (object);
}

static void
ncl_plot_class_init (NclPlotClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = ncl_plot_finalize;
  widget_class->snapshot = ncl_plot_snapshot;
  widget_class->size_allocate = ncl_plot_size_allocate;
  widget_class->query_tooltip = ncl_plot_query_tooltip;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  gtk_widget_class_set_css_name (widget_class, "plot");
  resized_signal = g_signal_new ("resized", NCL_TYPE_PLOT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
  g_signal_new ("pointed", NCL_TYPE_PLOT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
ncl_plot_init (NclPlot *self)
{
  self->crosshair[0] = self->crosshair[1] = NAN;
  g_object_set (self, "focusable", TRUE, "has-tooltip", TRUE, "overflow", GTK_OVERFLOW_HIDDEN,
                NULL);
  ncl_plot_add_controllers (self);
}

GtkWidget *
ncl_plot_new (NclSession *session, NclPanel panel)
{
  NclPlot *self = g_object_new (NCL_TYPE_PLOT, NULL);

  self->session = g_object_ref (session);
  self->panel = panel;
  ncl_widget_name (GTK_WIDGET (self), FALSE, "%s", _ (panel.kind->title));
  return GTK_WIDGET (self);
}

/* Every pane's verdict for a plot that they share, and where the keys would move a start from. */
static void
describe (NclPlot *self, const NclPicture *picture)
{
  const NclResults *results = picture->results;
  const NclScene *scene = results->scene;
  g_autoptr (GString) text = g_string_new (NULL);

  for (int pane = NCL_PANE_TRUTH; pane < (int)scene->n_panes; pane++)
    if (pane == self->panel.pane || (self->panel.pane == NCL_PANE_ALL && pane >= 0))
      g_string_append_printf (text, "%s: %s. ", ncl_word_title (results, pane),
                              ncl_picture_summary (picture, pane)->sentence);
  if (self->panel.kind->has_starts && scene->starts->len > 0) {
    g_autofree char *start =
        ncl_word_state (scene->model, ncl_scene_start (scene, scene->selected));
    g_string_append_printf (text, _ ("Selected start: %s."), start);
  }
  if (g_strcmp0 (text->str, self->description) == 0)
    return;
  g_free (self->description);
  self->description = g_strdup (text->str);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  self->description, -1);
}

void
ncl_plot_show (NclPlot *self, const NclPicture *picture, guint index)
{
  const NclTile *tile = &picture->tiles[index];

  if (tile->image == NULL)
    return;
  g_clear_pointer (&self->image, cairo_surface_destroy);
  self->image = cairo_surface_reference (tile->image);
  self->image_scale = picture->canvas.scale;
  self->frame = tile->frame;
  self->style = picture->canvas.style;
  describe (self, picture);
  if (self->hovered)
    ncl_plot_set_pointer (self, TRUE, self->pointer[0], self->pointer[1]);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

const NclFrame *
ncl_plot_frame (NclPlot *self)
{
  return self->image != NULL ? &self->frame : NULL;
}

void
ncl_plot_follow_pointer (NclPlot *self, NclPlot *other)
{
  const gboolean had_crosshair = !isnan (self->crosshair[0]) || !isnan (self->crosshair[1]);

  for (guint k = 0; k < 2 && self != other; k++) {
    const NclAxis *own = &self->frame.axes[k], *theirs = &other->frame.axes[k];
    const gboolean shared =
        own->kind == theirs->kind && own->index == theirs->index
        && (own->kind != NCL_AXIS_OTHER || self->panel.kind == other->panel.kind);

    self->crosshair[k] = shared ? other->crosshair[k] : NAN;
    self->hovered = FALSE;
    if (had_crosshair || !isnan (self->crosshair[k]))
      gtk_widget_queue_draw (GTK_WIDGET (self));
  }
}
