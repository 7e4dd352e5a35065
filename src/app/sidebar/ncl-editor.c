#include "ncl-editor.h"

#include "ncl-arrays.h"
#include "ncl-lexer.h"

#include <glib/gi18n.h>
#include <gtksourceview/gtksource.h>
#include <string.h>

#define TYPING_PAUSE_MS 140

struct _NclEditor {
  GtkBox parent;
  NclSession *session;
  char *text;    /* as it is in the buffer */
  GError *error; /* in that text, until it changes */
  GtkTextTag *fault;
  gboolean syncing, reading;
  guint timer;

  GtkSourceView *view;
  GtkSourceBuffer *buffer;
  GtkWidget *problem;
  GtkButton *fix, *first_mend, *second_mend;
  GtkLabel *message;
};

G_DEFINE_FINAL_TYPE (NclEditor, ncl_editor, GTK_TYPE_BOX)

static GtkTextBuffer *
buffer_of (NclEditor *self)
{
  return GTK_TEXT_BUFFER (self->buffer);
}

static GtkTextIter
iter_at (NclEditor *self, guint offset)
{
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_offset (buffer_of (self), &iter,
                                      (int)g_utf8_strlen (self->text, offset));
  return iter;
}

/* Takes over `label`, and hides the button if that is NULL. */
static void
offer (GtkButton *button, char *label)
{
  gtk_widget_set_visible (GTK_WIDGET (button), label != NULL);
  gtk_label_set_text (GTK_LABEL (gtk_button_get_child (button)), label != NULL ? label : "");
  ncl_widget_name (GTK_WIDGET (button), FALSE, "%s", label != NULL ? label : "");
  g_free (label);
}

static char *
shorten (const char *text)
{
  return ncl_span_quote (text, (NclSpan){ 0, (guint)strlen (text) });
}

static char *
describe_parameters (GStrv names)
{
  g_autofree char *list = g_strjoinv (", ", names), *shown = shorten (list);

  return names[1] == NULL ? g_strdup_printf (_ ("Make “%s” a Parameter"), shown)
                          : g_strdup_printf (_ ("Make %s Parameters"), shown);
}

static char *
describe_mend (NclMend mend)
{
  g_autofree char *shown = mend.text != NULL ? shorten (mend.text) : NULL;

  return shown != NULL ? g_strdup_printf (_ ("Write %s"), shown) : NULL;
}

static void
show_fault (NclEditor *self, const GError *error)
{
  const NclErrorPlace *place = ncl_error_place (error);
  GtkTextIter start, end;

  gtk_text_buffer_get_bounds (buffer_of (self), &start, &end);
  gtk_text_buffer_remove_tag (buffer_of (self), self->fault, &start, &end);
  gtk_widget_set_visible (self->problem, error != NULL);
  g_clear_error (&self->error);
  if (error == NULL || place == NULL) {
    gtk_accessible_reset_property (GTK_ACCESSIBLE (self->view),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION);
    return;
  }

  g_autofree char *message =
      g_strdup_printf (_ ("Line %u: %s"), MAX (place->line, 1), error->message);
  start = iter_at (self, place->span.start);
  end = iter_at (self, place->span.end);
  if (gtk_text_iter_equal (&start, &end))
    gtk_text_iter_backward_char (&start);
  gtk_text_buffer_apply_tag (buffer_of (self), self->fault, &start, &end);
  gtk_label_set_text (self->message, message);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->view), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  message, -1);
  self->error = g_error_copy (error);
  offer (self->fix, place->unknown_name ? describe_parameters (place->missing) : NULL);
  offer (self->first_mend, describe_mend (place->mends[0]));
  offer (self->second_mend, describe_mend (place->mends[1]));
}

static void
read_in_thread (GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                GCancellable *cancellable G_GNUC_UNUSED)
{
  const NclScene *scene = data;
  GError *error = NULL;
  g_autoptr (NclModel) model = ncl_model_parse (scene->draft, &error);

  if (model != NULL)
    g_task_return_pointer (task, ncl_scene_adopt (scene, model), (GDestroyNotify)ncl_scene_free);
  else
    g_task_return_error (task, error);
}

static void read_draft (gpointer data);

static void
read_cb (GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
  NclEditor *self = NCL_EDITOR (source);
  const NclScene *asked = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;
  g_autoptr (NclScene) adopted = g_task_propagate_pointer (G_TASK (result), &error);

  self->reading = FALSE;
  if (self->session == NULL)
    return;
  if (g_strcmp0 (asked->draft, ncl_session_scene (self->session)->draft) != 0
      || asked->model != ncl_session_scene (self->session)->model) {
    if (self->timer == 0)
      read_draft (self);
    return;
  }
  show_fault (self, error);
  if (adopted != NULL)
    ncl_session_replace (self->session, g_steal_pointer (&adopted));
}

static void
read_draft (gpointer data)
{
  NclEditor *self = data;
  const NclScene *scene = ncl_session_scene (self->session);

  self->timer = 0;
  if (scene->draft == NULL || self->reading)
    return;

  g_autoptr (GTask) task = g_task_new (self, NULL, read_cb, NULL);
  self->reading = TRUE;
  g_task_set_task_data (task, ncl_scene_copy (scene), (GDestroyNotify)ncl_scene_free);
  g_task_run_in_thread (task, read_in_thread);
}

static void
take_text (NclEditor *self, char *text)
{
  g_free (self->text);
  self->text = text;
  g_clear_error (&self->error);
  g_clear_handle_id (&self->timer, g_source_remove);
  if (ncl_session_scene (self->session)->draft != NULL)
    self->timer = g_timeout_add_once (TYPING_PAUSE_MS, read_draft, self);
  else
    show_fault (self, NULL);
}

static void
typed_cb (NclEditor *self)
{
  if (self->syncing || self->session == NULL)
    return;

  NclScene *scene = ncl_session_scene (self->session);
  char *text = NULL;
  g_object_get (self->buffer, "text", &text, NULL);
  g_free (scene->draft);
  scene->draft = g_str_equal (text, scene->model->text) ? NULL : g_strdup (text);
  take_text (self, text);
  ncl_session_changed (self->session);
}

/* Replaces only the part that differs, so that undoing leaves the cursor where the change was. */
static void
replace_text (NclEditor *self, const char *old, const char *text)
{
  const char *old_end = old + strlen (old), *end = text + strlen (text);
  gsize same = 0;
  GtkTextIter from, to;

  while (old[same] != '\0' && g_utf8_get_char (old + same) == g_utf8_get_char (text + same))
    same = (gsize)(g_utf8_next_char (old + same) - old);
  while (old_end > old + same && end > text + same
         && g_utf8_get_char (g_utf8_prev_char (old_end))
                == g_utf8_get_char (g_utf8_prev_char (end))) {
    old_end = g_utf8_prev_char (old_end);
    end = g_utf8_prev_char (end);
  }
  gtk_text_buffer_get_iter_at_offset (buffer_of (self), &from,
                                      (int)g_utf8_strlen (old, (gssize)same));
  gtk_text_buffer_get_iter_at_offset (buffer_of (self), &to,
                                      (int)g_utf8_pointer_to_offset (old, old_end));
  gtk_text_buffer_delete (buffer_of (self), &from, &to);
  gtk_text_buffer_insert (buffer_of (self), &from, text + same, (int)(end - text - (gssize)same));
  if (memchr (text + same, '\n', (gsize)(end - text) - same) != NULL)
    gtk_text_buffer_get_iter_at_offset (buffer_of (self), &from,
                                        (int)g_utf8_strlen (old, (gssize)same));
  gtk_text_buffer_place_cursor (buffer_of (self), &from);
}

static void
sync_cb (NclEditor *self)
{
  if (self->session == NULL)
    return;

  const char *text = ncl_scene_typed_text (ncl_session_scene (self->session));
  if (g_str_equal (text, self->text))
    return;
  self->syncing = TRUE;
  replace_text (self, self->text, text);
  self->syncing = FALSE;
  take_text (self, g_strdup (text));
}

/* The session hears of it once, so that it is one step to undo. */
static void
apply (NclEditor *self, NclMend mend)
{
  GtkTextIter start = iter_at (self, mend.span.start), end = iter_at (self, mend.span.end);

  self->syncing = TRUE;
  gtk_text_buffer_delete (buffer_of (self), &start, &end);
  gtk_text_buffer_insert (buffer_of (self), &start, mend.text, -1);
  self->syncing = FALSE;
  typed_cb (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
}

static void
make_parameter_cb (NclEditor *self)
{
  const guint end = ncl_find_model_end (self->text);
  const NclErrorPlace *fault = ncl_error_place (self->error);

  if (fault == NULL || !fault->unknown_name)
    return;

  g_autofree char *list = g_strjoinv ("=1, ", fault->missing);
  g_autofree char *line =
      g_strdup_printf ("%spar %s=1\n", end > 0 && self->text[end - 1] != '\n' ? "\n" : "", list);
  apply (self, (NclMend){ { end, end }, line });
}

static void
mend_cb (NclEditor *self, GtkButton *button)
{
  const NclErrorPlace *fault = ncl_error_place (self->error);
  const guint which = button == self->first_mend ? 0 : 1;

  if (fault != NULL && fault->mends[which].text != NULL)
    apply (self, fault->mends[which]);
}

static void
restyle_cb (NclEditor *self)
{
  const char *name =
      adw_style_manager_get_dark (adw_style_manager_get_default ()) ? "Adwaita-dark" : "Adwaita";

  gtk_source_buffer_set_style_scheme (self->buffer,
                                      gtk_source_style_scheme_manager_get_scheme (
                                          gtk_source_style_scheme_manager_get_default (), name));
}

static gboolean
ncl_editor_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (NCL_EDITOR (widget)->view));
}

static void
ncl_editor_dispose (GObject *object)
{
  NclEditor *self = NCL_EDITOR (object);

  g_clear_handle_id (&self->timer, g_source_remove);
  self->session = NULL;
  G_OBJECT_CLASS (ncl_editor_parent_class)->dispose (object);
}

static void
ncl_editor_finalize (GObject *object)
{
  g_free (NCL_EDITOR (object)->text);
  g_clear_error (&NCL_EDITOR (object)->error);
  G_OBJECT_CLASS (ncl_editor_parent_class)->finalize (object);
}

static void
ncl_editor_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  ncl_snapshot_with_text (widget, ncl_editor_parent_class,
                          GTK_SCROLLABLE (NCL_EDITOR (widget)->view), snapshot);
}

static void
ncl_editor_class_init (NclEditorClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_source_init ();
  gtk_source_language_manager_append_search_path (gtk_source_language_manager_get_default (),
                                                  "resource://" NCL_RESOURCE ("language-specs"));
  G_OBJECT_CLASS (class)->dispose = ncl_editor_dispose;
  G_OBJECT_CLASS (class)->finalize = ncl_editor_finalize;
  widget_class->grab_focus = ncl_editor_grab_focus;
  widget_class->snapshot = ncl_editor_snapshot;
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("editor.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclEditor, view);
  gtk_widget_class_bind_template_child (widget_class, NclEditor, buffer);
  gtk_widget_class_bind_template_child (widget_class, NclEditor, problem);
  gtk_widget_class_bind_template_child (widget_class, NclEditor, fix);
  gtk_widget_class_bind_template_child (widget_class, NclEditor, first_mend);
  gtk_widget_class_bind_template_child (widget_class, NclEditor, second_mend);
  gtk_widget_class_bind_template_child (widget_class, NclEditor, message);
  gtk_widget_class_bind_template_callback (widget_class, typed_cb);
  gtk_widget_class_bind_template_callback (widget_class, make_parameter_cb);
  gtk_widget_class_bind_template_callback (widget_class, mend_cb);
}

static void
ncl_editor_init (NclEditor *self)
{
  const GdkRGBA red = { 0.88F, 0.11F, 0.14F, 1 }, wash = { 0.88F, 0.11F, 0.14F, 0.15F };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->text = g_strdup ("");
  self->fault =
      gtk_text_buffer_create_tag (buffer_of (self), NULL, "underline", PANGO_UNDERLINE_ERROR,
                                  "underline-rgba", &red, "background-rgba", &wash, NULL);
  gtk_source_buffer_set_language (self->buffer,
                                  gtk_source_language_manager_get_language (
                                      gtk_source_language_manager_get_default (), "nullcline-ode"));
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (restyle_cb), self, G_CONNECT_SWAPPED);
  restyle_cb (self);
}

GtkWidget *
ncl_editor_new (NclSession *session)
{
  NclEditor *self = g_object_new (NCL_TYPE_EDITOR, NULL);

  self->session = session;
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
  return GTK_WIDGET (self);
}
