#include "ncl-export.h"

#include "ncl-axis-rows.h"
#include "ncl-chooser.h"
#include "ncl-csv-sweeps.h"
#include "ncl-csv.h"
#include "ncl-figure-options.h"
#include "ncl-figure.h"
#include "ncl-text.h"
#include "ncl-wording.h"
#include "ncl-xpp.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define PREVIEW_WIDTH 900

/* The order of the format menu; the figures are numbered as NclFormat is. */
typedef enum {
  KIND_PNG,
  KIND_SVG,
  KIND_PDF,
  KIND_ORBITS,
  KIND_TABLE,
  KIND_BRANCHES,
  KIND_CURVES,
  KIND_XPPAUT
} Kind;

struct _NclExport {
  AdwWindow parent;
  NclSession *session;
  GCancellable *cancellable;
  gboolean listing, previewing, preview_is_stale;

  GtkDropDown *kind, *pane;
  NclFigureOptions *options;
  NclAxisRows *axis_rows;
  GtkLabel *status;
  GtkPicture *preview;
  GtkTextView *model_text;
  GtkWidget *figure_controls, *copy_button, *spinner, *buttons;
};

G_DEFINE_FINAL_TYPE (NclExport, ncl_export, ADW_TYPE_WINDOW)

typedef struct {
  NclScene *scene;
  NclResults *results; /* for a preview */
  NclPage page;        /* which that measures */
  Kind kind;
  char *path; /* NULL for the clipboard */
} Job;

static void
free_job (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->results, ncl_results_unref);
  ncl_scene_free (job->scene);
  g_free (job->path);
  g_free (job);
}

/* The figure's pane may have been closed since it was chosen. */
static int
shown_pane (const NclScene *scene)
{
  return scene->figure.pane < (int)scene->n_panes ? scene->figure.pane : NCL_PANE_ALL;
}

static void
start (NclExport *self, Job job, GTaskThreadFunc work, GAsyncReadyCallback done)
{
  g_autoptr (GTask) task = g_task_new (self, self->cancellable, done, NULL);

  job.scene = ncl_scene_copy (ncl_session_scene (self->session));
  g_task_set_task_data (task, g_memdup2 (&job, sizeof job), free_job);
  g_task_run_in_thread (task, work);
}

static void
preview_in_thread (GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                   GCancellable *cancellable G_GNUC_UNUSED)
{
  Job *job = data;
  const NclPage *page = &job->page;

  job->page = ncl_page_measure (&job->scene->figure, job->results);

  const double scale = PREVIEW_WIDTH / MAX (page->width, page->height);
  cairo_surface_t *image = cairo_image_surface_create (
      CAIRO_FORMAT_ARGB32, (int)ceil (scale * page->width), (int)ceil (scale * page->height));
  cairo_t *cr = cairo_create (image);
  ncl_page_draw (page, &job->scene->figure, job->results, cr, scale * page->width, NULL);
  cairo_destroy (cr);
  g_task_return_pointer (task, image, (GDestroyNotify)cairo_surface_destroy);
}

static void
show_status (NclExport *self, const char *text, gboolean is_fault)
{
  gtk_label_set_text (self->status, text);
  gtk_widget_set_css_classes (GTK_WIDGET (self->status),
                              (const char *[]){ is_fault ? "error" : "dim-label", NULL });
}

/* The main window's own place for messages is hidden behind this one. */
static void
message_cb (NclExport *self, const char *text)
{
  show_status (self, text, TRUE);
}

static void
tell_cb (GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *text)
{
  message_cb (NCL_EXPORT (widget), g_variant_get_string (text, NULL));
}

static void
describe_page (NclExport *self, const Job *job)
{
  const NclFigure *figure = &job->scene->figure;
  const NclPage *page = &job->page;
  g_autoptr (GError) error = NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  ncl_figure_options_suggest (self->options, page->width, page->height);
  if (job->kind <= KIND_PDF
      && !ncl_figure_check_page (figure, page, (NclFormat)job->kind, &error)) {
    g_autofree char *reason = ncl_word_finish (g_string_new (error->message));
    show_status (self, reason, TRUE);
    return;
  }
  if (job->kind <= KIND_PDF && figure->unit != NCL_UNIT_PIXEL)
    g_string_printf (text, "%s × %s %s%s", ncl_number_pretty (page->width, 4).text,
                     ncl_number_pretty (page->height, 4).text, ncl_unit_id (figure->unit),
                     job->kind == KIND_PNG ? ", " : "");
  if (job->kind == KIND_PNG)
    g_string_append_printf (text, _ ("%.0f × %.0f pixels"), ncl_figure_pixels (figure, page->width),
                            ncl_figure_pixels (figure, page->height));
  show_status (self, text->str, FALSE);
}

static void update_preview_cb (NclExport *self);

static void
previewed_cb (GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
  NclExport *self = NCL_EXPORT (source);
  cairo_surface_t *image = g_task_propagate_pointer (G_TASK (result), NULL);

  if (image == NULL)
    return;
  if (gtk_widget_get_visible (GTK_WIDGET (self->preview)))
    describe_page (self, g_task_get_task_data (G_TASK (result)));

  g_autoptr (GdkTexture) texture = ncl_texture_of (image);
  gtk_picture_set_paintable (self->preview, GDK_PAINTABLE (texture));
  self->previewing = FALSE;
  if (self->preview_is_stale)
    update_preview_cb (self);
}

static void
preview_model (NclExport *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  g_autoptr (GError) error = NULL;
  g_autofree char *text = ncl_xpp_text (scene, shown_pane (scene), &error);
  g_autofree char *reason = text == NULL ? ncl_word_finish (g_string_new (error->message)) : NULL;

  gtk_text_buffer_set_text (gtk_text_view_get_buffer (self->model_text), text != NULL ? text : "",
                            -1);
  show_status (self,
               text == NULL ? reason
               : scene->model->is_map || shown_pane (scene) != NCL_PANE_ALL
                   ? ""
                   : _ ("XPPAUT will solve the equations accurately. Choose a pane to have it use "
                        "that scheme."),
               text == NULL);
}

static void
update_preview_cb (NclExport *self)
{
  if (self->session == NULL || !gtk_widget_get_visible (GTK_WIDGET (self)))
    return;

  const NclResults *results = ncl_session_results (self->session);
  const gboolean is_figure = gtk_drop_down_get_selected (self->kind) <= KIND_PDF;
  const gboolean is_model = gtk_drop_down_get_selected (self->kind) == KIND_XPPAUT;
  gtk_widget_set_visible (GTK_WIDGET (self->preview), !is_model);
  gtk_widget_set_sensitive (self->figure_controls, is_figure);
  gtk_widget_set_sensitive (self->copy_button, is_figure);
  self->preview_is_stale = self->previewing;
  if (is_model) {
    preview_model (self);
  } else if (results == NULL || ncl_view_refusal (results->scene, results->scene->view) != NULL) {
    gtk_picture_set_paintable (self->preview, NULL);
  } else if (!self->previewing) {
    self->previewing = TRUE;
    start (self,
           (Job){ .results = ncl_results_ref ((NclResults *)results),
                  .kind = gtk_drop_down_get_selected (self->kind) },
           preview_in_thread, previewed_cb);
  }
}

static void
pane_chosen_cb (NclExport *self)
{
  const guint place = gtk_drop_down_get_selected (self->pane);

  if (self->session == NULL || self->listing)
    return;
  ncl_session_scene (self->session)->figure.pane =
      place > 0 && place <= NCL_MAX_PANES ? (int)place - 1 : NCL_PANE_ALL;
  ncl_session_changed (self->session);
}

static void
list_panes (NclExport *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const char *choices[NCL_MAX_PANES + 2] = { _ ("All panes") };

  for (guint k = 0; k < scene->n_panes; k++)
    choices[k + 1] = ncl_scheme_title (scene->model, scene->panes[k].name);
  self->listing = TRUE;
  ncl_drop_down_set (self->pane, choices, (guint)MAX (shown_pane (scene) + 1, 0));
  self->listing = FALSE;
  update_preview_cb (self);
}

static GBytes *
make_sweep_csv (const NclSweepCsv *kind, const NclScene *scene, GCancellable *cancellable,
                GError **error)
{
  const char *refusal =
      scene->model->autonomous ? ncl_view_refusal (scene, kind->view) : ncl_refuse_forcing (scene);

  if (refusal != NULL) {
    ncl_fail (error, "%s", refusal);
    return NULL;
  }
  return ncl_csv_of_sweep (kind, scene, shown_pane (scene), cancellable, error);
}

static GBytes *
make_contents (const Job *job, GCancellable *cancellable, GError **error)
{
  if (job->kind == KIND_ORBITS)
    return ncl_csv_of_orbits (job->scene, shown_pane (job->scene), error);
  if (job->kind == KIND_BRANCHES || job->kind == KIND_CURVES)
    return make_sweep_csv (job->kind == KIND_CURVES ? &ncl_curves_csv : &ncl_branches_csv,
                           job->scene, cancellable, error);
  if (job->kind != KIND_TABLE)
    return ncl_figure_export (job->scene, (NclFormat)job->kind, cancellable, error);
  ncl_scene_settle (job->scene);

  g_autoptr (NclResults) results = ncl_results_compute (job->scene, ncl_needs_of_view (job->scene),
                                                        NCL_FINEST_BUDGET, NULL, cancellable);
  return g_cancellable_set_error_if_cancelled (cancellable, error) ? NULL : ncl_view_csv (results);
}

static void
export_in_thread (GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                  GCancellable *cancellable)
{
  const Job *job = data;
  GError *error = NULL;
  g_autoptr (GBytes) contents = make_contents (job, cancellable, &error);

  if (contents != NULL && (job->path == NULL || ncl_write_file (job->path, contents, &error)))
    g_task_return_pointer (task, g_steal_pointer (&contents), (GDestroyNotify)g_bytes_unref);
  else
    g_task_return_error (task, error);
}

static void
export_model_in_thread (GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                        GCancellable *cancellable G_GNUC_UNUSED)
{
  const Job *job = data;
  GError *error = NULL;

  /* The file chooser has asked before replacing. */
  if (ncl_xpp_save (job->scene, shown_pane (job->scene), job->path, TRUE, &error))
    g_task_return_pointer (task, NULL, NULL);
  else
    g_task_return_error (task, error);
}

static void
set_busy (NclExport *self, gboolean busy)
{
  gtk_spinner_set_spinning (GTK_SPINNER (self->spinner), busy);
  gtk_widget_set_sensitive (self->buttons, !busy);
}

static void
exported_cb (GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
  NclExport *self = NCL_EXPORT (source);
  const Job *job = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) contents = g_task_propagate_pointer (G_TASK (result), &error);

  if (self->session == NULL)
    return;
  set_busy (self, FALSE);
  if (error != NULL) {
    g_autofree char *reason = ncl_word_finish (g_string_new (error->message));
    ncl_alert (GTK_WIDGET (gtk_widget_get_visible (GTK_WIDGET (self))
                               ? GTK_WINDOW (self)
                               : gtk_window_get_transient_for (GTK_WINDOW (self))),
               _ ("Could Not Export"), reason);
    return;
  }
  gtk_widget_hide (GTK_WIDGET (self));
  if (job->path == NULL) {
    g_autoptr (GdkContentProvider) provider =
        gdk_content_provider_new_for_bytes ("image/png", contents);
    gdk_clipboard_set_content (gtk_widget_get_clipboard (GTK_WIDGET (self)), provider);
    ncl_session_tell (self->session, _ ("Copied the figure"));
  } else {
    g_autofree char *name = g_filename_display_basename (job->path),
                    *message = g_strdup_printf (_ ("Exported “%s”"), name);
    ncl_session_tell (self->session, message);
  }
}

static void
export_to (GtkWindow *window, const char *path)
{
  NclExport *self = NCL_EXPORT (window);
  Kind kind = path != NULL ? gtk_drop_down_get_selected (self->kind) : KIND_PNG;
  NclFormat named = NCL_FORMAT_PNG;

  /* The name that was typed has the last word. */
  if (path != NULL && ncl_format_of_path (path, &named, NULL))
    kind = (Kind)named;
  else if (path != NULL && g_str_has_suffix (path, ".csv"))
    kind = kind > KIND_ORBITS && kind < KIND_XPPAUT ? kind : KIND_ORBITS;
  else if (path != NULL && g_str_has_suffix (path, ".ode"))
    kind = KIND_XPPAUT;
  if (kind == KIND_XPPAUT
      && ncl_known_file_is (&ncl_session_document (self->session)->model_file, path)) {
    ncl_alert (GTK_WIDGET (self), _ ("Could Not Export"),
               _ ("That is the file of the model that is open. Export under another name."));
    return;
  }
  set_busy (self, TRUE);
  start (self, (Job){ .kind = kind, .path = g_strdup (path) },
         kind == KIND_XPPAUT ? export_model_in_thread : export_in_thread, exported_cb);
}

static void
save_cb (NclExport *self)
{
  static const char *const suffixes[] = { ".png", ".svg", ".pdf", ".csv",
                                          ".csv", ".csv", ".csv", ".ode" };
  const Kind kind = gtk_drop_down_get_selected (self->kind);
  const char *name = ncl_session_scene (self->session)->name, *dot = strrchr (name, '.');
  /* The scene's own name is that of the model's file. */
  g_autofree char *other = g_strdup_printf (
      "%.*s-xppaut.ode", dot != NULL ? (int)(dot - name) : (int)strlen (name), name);

  /* A number that is still being typed counts once it loses the focus. */
  gtk_window_set_focus (GTK_WINDOW (self), NULL);

  ncl_choose_to_save (GTK_WINDOW (self), _ ("Export"), kind == KIND_XPPAUT ? other : name,
                      suffixes[kind], export_to);
}

static void
copy_cb (NclExport *self)
{
  export_to (GTK_WINDOW (self), NULL);
}

static void
ncl_export_dispose (GObject *object)
{
  NclExport *self = NCL_EXPORT (object);

  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  self->session = NULL;
  G_OBJECT_CLASS (ncl_export_parent_class)->dispose (object);
}

static void
ncl_export_class_init (NclExportClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = ncl_export_dispose;
  g_type_ensure (NCL_TYPE_FIGURE_OPTIONS);
  g_type_ensure (NCL_TYPE_AXIS_ROWS);
  gtk_widget_class_install_action (widget_class, "win.tell", "s", tell_cb);
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("export.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclExport, kind);
  gtk_widget_class_bind_template_child (widget_class, NclExport, pane);
  gtk_widget_class_bind_template_child (widget_class, NclExport, options);
  gtk_widget_class_bind_template_child (widget_class, NclExport, axis_rows);
  gtk_widget_class_bind_template_child (widget_class, NclExport, status);
  gtk_widget_class_bind_template_child (widget_class, NclExport, preview);
  gtk_widget_class_bind_template_child (widget_class, NclExport, model_text);
  gtk_widget_class_bind_template_child (widget_class, NclExport, figure_controls);
  gtk_widget_class_bind_template_child (widget_class, NclExport, copy_button);
  gtk_widget_class_bind_template_child (widget_class, NclExport, spinner);
  gtk_widget_class_bind_template_child (widget_class, NclExport, buttons);
  gtk_widget_class_bind_template_callback (widget_class, update_preview_cb);
  gtk_widget_class_bind_template_callback (widget_class, pane_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, save_cb);
  gtk_widget_class_bind_template_callback (widget_class, copy_cb);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ncl_export_init (NclExport *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->cancellable = g_cancellable_new ();
}

GtkWindow *
ncl_export_new (GtkWindow *parent, NclSession *session)
{
  NclExport *self = g_object_new (NCL_TYPE_EXPORT, "transient-for", parent, NULL);

  self->session = session;
  ncl_figure_options_bind (self->options, session);
  ncl_axis_rows_bind (self->axis_rows, session);
  g_signal_connect_object (session, "message", G_CALLBACK (message_cb), self, G_CONNECT_SWAPPED);
  ncl_follow (session, "drawn", G_CALLBACK (update_preview_cb), self);
  return GTK_WINDOW (self);
}

void
ncl_export_present (NclExport *self)
{
  gtk_window_present (GTK_WINDOW (self));
  gtk_widget_grab_focus (gtk_window_get_default_widget (GTK_WINDOW (self)));
  list_panes (self);
}

void
ncl_export_copy (NclExport *self)
{
  copy_cb (self);
}
