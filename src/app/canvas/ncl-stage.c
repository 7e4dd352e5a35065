#include "ncl-stage.h"

#include "ncl-grid.h"
#include "ncl-pane-head.h"
#include "ncl-plot.h"
#include "ncl-scene-format.h"
#include "ncl-verdict-bar.h"
#include "ncl-worker.h"

#include <glib/gi18n.h>

#define SPACING 4
#define LEAST_WIDTH 320
#define LEAST_HEIGHT 220
/* Heads and verdicts line up with the frames, if there is room. In units of the text size. */
#define INDENT 4.2
#define ROOMY_WIDTH 29

typedef struct {
  GtkWidget *head, *plot, *verdict;
} Cell;

struct _NclStage {
  GtkWidget parent;
  NclSession *session;
  NclWorker *worker;
  NclLayout layout;
  Cell cells[NCL_MAX_PANELS];
  AdwStatusPage *refusal;
  guint request;
};

G_DEFINE_FINAL_TYPE (NclStage, ncl_stage, GTK_TYPE_WIDGET)

static guint picture_signal;

static gboolean
same_layout (const NclLayout *a, const NclLayout *b)
{
  for (guint k = 0; k < a->n_panels && a->n_panels == b->n_panels; k++) {
    const NclPanel p = a->panels[k], q = b->panels[k];
    if (p.kind != q.kind || p.pane != q.pane || p.variable != q.variable || p.row != q.row)
      return FALSE;
  }
  return a->n_panels == b->n_panels;
}

static void
picture_ready_cb (NclPicture *picture, gpointer data)
{
  NclStage *self = data;

  /* Settling may have added a panel, such as that of the period. */
  if (!same_layout (&picture->layout, &self->layout)) {
    ncl_scene_take_fits (ncl_session_scene (self->session), picture->results->scene);
    ncl_stage_redraw (self);
    return;
  }
  for (guint k = 0; k < self->layout.n_panels; k++) {
    ncl_plot_show (NCL_PLOT (self->cells[k].plot), picture, k);
    if (self->cells[k].verdict != NULL)
      ncl_verdict_bar_show (NCL_VERDICT_BAR (self->cells[k].verdict),
                            ncl_picture_summary (picture, self->layout.panels[k].pane));
  }
  ncl_session_set_results (self->session, picture->results);
  g_signal_emit (self, picture_signal, 0, picture);
}

static void
pointed_cb (NclStage *self, NclPlot *plot)
{
  for (guint k = 0; k < self->layout.n_panels; k++)
    ncl_plot_follow_pointer (NCL_PLOT (self->cells[k].plot), plot);
}

static GtkWidget *
adopt (NclStage *self, GtkWidget *child)
{
  gtk_widget_set_parent (child, GTK_WIDGET (self));
  return child;
}

static void
clear_cells (NclStage *self)
{
  const guint count = self->layout.n_panels;

  self->layout.n_panels = 0;
  for (guint k = 0; k < count; k++) {
    g_clear_pointer (&self->cells[k].head, gtk_widget_unparent);
    g_clear_pointer (&self->cells[k].plot, gtk_widget_unparent);
    g_clear_pointer (&self->cells[k].verdict, gtk_widget_unparent);
  }
}

static void
rebuild (NclStage *self, const NclLayout *layout)
{
  const gboolean had_focus = gtk_widget_get_focus_child (GTK_WIDGET (self)) != NULL;

  ncl_widget_release_focus (GTK_WIDGET (self));
  clear_cells (self);
  for (guint k = 0; k < layout->n_panels; k++) {
    const NclPanel panel = layout->panels[k];
    Cell *cell = &self->cells[k];

    if (panel.headed)
      cell->head = adopt (self, ncl_pane_head_new (self->session, panel.pane));
    cell->plot = adopt (self, ncl_plot_new (self->session, panel));
    if (panel.headed)
      cell->verdict = adopt (self, ncl_verdict_bar_new (self->session, panel.pane));
    g_signal_connect_swapped (cell->plot, "resized", G_CALLBACK (ncl_stage_redraw), self);
    g_signal_connect_swapped (cell->plot, "pointed", G_CALLBACK (pointed_cb), self);
  }
  self->layout = *layout;
  if (had_focus && layout->n_panels > 0)
    gtk_widget_grab_focus (self->cells[0].plot);
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

static void
request (NclStage *self, NclLayout layout)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const char *refusal = ncl_view_refusal (scene, scene->view);
  NclCanvas canvas = { .scale = gtk_widget_get_scale_factor (GTK_WIDGET (self)),
                       .style = ncl_widget_style (GTK_WIDGET (self)) };

  self->request = 0;
  if (!same_layout (&layout, &self->layout))
    rebuild (self, &layout);
  gtk_widget_set_visible (GTK_WIDGET (self->refusal), refusal != NULL);
  if (refusal != NULL) {
    g_autofree char *markup = g_markup_escape_text (refusal, -1);
    adw_status_page_set_description (self->refusal, markup);
    gtk_widget_set_visible (adw_status_page_get_child (self->refusal),
                            ncl_view_lacks_schemes (scene, scene->view));
  }

  const double ems = gtk_widget_get_width (GTK_WIDGET (self)) / canvas.style.text;
  const NclGrid grid =
      ncl_grid_new (&layout, ems, gtk_widget_get_height (GTK_WIDGET (self)) / canvas.style.text);
  for (guint k = 0; k < layout.n_panels; k++) {
    canvas.widths[k] = gtk_widget_get_width (self->cells[k].plot);
    canvas.heights[k] = gtk_widget_get_height (self->cells[k].plot);
    if (self->cells[k].verdict != NULL)
      ncl_verdict_bar_fit (NCL_VERDICT_BAR (self->cells[k].verdict), ems / grid.columns[k]);
  }
  ncl_worker_request (self->worker, scene, &canvas);
}

/* This waits for the main loop, because the widget that changed the scene may be one to remove. */
static gboolean
request_cb (gpointer data)
{
  NclStage *self = data;

  request (self, ncl_layout_new (ncl_session_scene (self->session)));
  return G_SOURCE_REMOVE;
}

void
ncl_stage_redraw (NclStage *self)
{
  if (self->request == 0 && self->worker != NULL)
    self->request = g_idle_add_full (G_PRIORITY_HIGH, request_cb, self, NULL);
}

/* A slider moves at the start of a frame, and the main loop comes only after its painting. If no
 * widget has to change, the worker can draw the next picture meanwhile. */
static void
laid_out_cb (NclStage *self)
{
  if (self->request == 0 || self->layout.n_panels == 0)
    return;

  const NclLayout layout = ncl_layout_new (ncl_session_scene (self->session));
  if (same_layout (&layout, &self->layout)) {
    g_source_remove (self->request);
    request (self, layout);
  }
}

static void
realize_cb (NclStage *self)
{
  g_signal_connect_object (gtk_widget_get_frame_clock (GTK_WIDGET (self)), "layout",
                           G_CALLBACK (laid_out_cb), self, G_CONNECT_SWAPPED);
}

static int
height_of (GtkWidget *widget)
{
  int least = 0;

  if (widget != NULL)
    gtk_widget_measure (widget, GTK_ORIENTATION_VERTICAL, -1, &least, NULL, NULL, NULL);
  return widget != NULL ? least + SPACING : 0;
}

static void
place (GtkWidget *widget, GtkAllocation room)
{
  int least = 0;

  if (widget == NULL)
    return;
  gtk_widget_measure (widget, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
  room.width = MAX (room.width, least);
  gtk_widget_size_allocate (widget, &room, -1);
}

static void
ncl_stage_size_allocate (GtkWidget *widget, int width, int height, int baseline G_GNUC_UNUSED)
{
  NclStage *self = NCL_STAGE (widget);
  const NclStyle style = ncl_widget_style (widget);
  const double text = style.text;
  const NclGrid grid = ncl_grid_new (&self->layout, width / text, height / text);
  const NclLayout *layout = &grid.layout;
  int head = 0, verdict = 0, texts = 0, y = 0;

  if (gtk_widget_get_visible (GTK_WIDGET (self->refusal)))
    place (GTK_WIDGET (self->refusal),
           (GtkAllocation){ 0, 0, width, MAX (height, height_of (GTK_WIDGET (self->refusal))) });
  for (guint k = 0; k < layout->n_panels; k++) {
    head = MAX (head, height_of (self->cells[k].head));
    verdict = MAX (verdict, height_of (self->cells[k].verdict));
  }
  for (guint k = 0; k < layout->n_panels; k++)
    texts += layout->panels[k].headed && grid.places[k] == 0 ? head + verdict : 0;
  for (guint row = 0; row < layout->n_rows; row++) {
    const int plot_height = (int)ncl_row_height (layout, row, MAX (height - texts, 0), &style);
    int bottom = y;

    for (guint k = 0; k < layout->n_panels; k++) {
      const NclPanel panel = layout->panels[k];

      if (panel.row != row)
        continue;

      const int cell_width = width / (int)grid.columns[k], x = (int)grid.places[k] * cell_width;
      const int indent = cell_width >= ROOMY_WIDTH * text ? (int)(INDENT * text) : SPACING,
                inner = cell_width - indent - (int)(0.7 * text);
      const int top = y + (panel.headed ? head : 0);

      place (self->cells[k].head, (GtkAllocation){ x + indent, y, inner, head - SPACING });
      place (self->cells[k].plot, (GtkAllocation){ x, top, cell_width, plot_height });
      place (self->cells[k].verdict,
             (GtkAllocation){ x + indent, top + plot_height, inner, verdict - SPACING });
      bottom = top + plot_height + (panel.headed ? verdict : 0);
    }
    y = bottom;
  }
}

static void
ncl_stage_dispose (GObject *object)
{
  NclStage *self = NCL_STAGE (object);

  g_clear_pointer (&self->worker, ncl_worker_free);
  g_clear_handle_id (&self->request, g_source_remove);
  clear_cells (self);
  ncl_widget_drop_children (GTK_WIDGET (self));
  g_clear_object (&self->session);
  G_OBJECT_CLASS (ncl_stage_parent_class)->dispose (object);
}

static void
ncl_stage_class_init (NclStageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = ncl_stage_dispose;
  widget_class->size_allocate = ncl_stage_size_allocate;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  picture_signal = g_signal_new ("picture", NCL_TYPE_STAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
ncl_stage_init (NclStage *self)
{
  self->refusal = g_object_new (ADW_TYPE_STATUS_PAGE, "icon-name", "dialog-information-symbolic",
                                "title", _ ("This View Does Not Apply"), "visible", FALSE, NULL);
  adw_status_page_set_child (
      self->refusal, g_object_new (GTK_TYPE_BUTTON, "label", _ ("Compare Schemes"), "action-name",
                                   "win.compare", "halign", GTK_ALIGN_CENTER, NULL));
  adopt (self, GTK_WIDGET (self->refusal));
  gtk_widget_set_size_request (GTK_WIDGET (self), LEAST_WIDTH, LEAST_HEIGHT);
  g_signal_connect (self, "realize", G_CALLBACK (realize_cb), NULL);
  g_signal_connect (self, "notify::scale-factor", G_CALLBACK (ncl_stage_redraw), NULL);
  g_signal_connect_object (adw_style_manager_get_default (), "notify",
                           G_CALLBACK (ncl_stage_redraw), self, G_CONNECT_SWAPPED);
}

void
ncl_stage_bind (NclStage *self, NclSession *session)
{
  self->session = g_object_ref (session);
  self->worker = ncl_worker_new (picture_ready_cb, self);
  g_signal_connect_object (session, "changed", G_CALLBACK (ncl_stage_redraw), self,
                           G_CONNECT_SWAPPED);
  request_cb (self);
}

GtkWidget *
ncl_stage_plot (NclStage *self, guint index)
{
  return index < self->layout.n_panels ? self->cells[index].plot : NULL;
}

gboolean
ncl_stage_is_settled (NclStage *self)
{
  const NclResults *results = ncl_session_results (self->session);

  for (guint k = 0; k < self->layout.n_panels; k++)
    if (ncl_plot_frame (NCL_PLOT (self->cells[k].plot)) == NULL)
      return FALSE;
  return self->request == 0 && results != NULL && results->final
         && ncl_scene_equal (results->scene, ncl_session_scene (self->session));
}
