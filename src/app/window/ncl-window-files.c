/* Opening and saving, and never losing work on the way. */
#include "ncl-chooser.h"
#include "ncl-open.h"
#include "ncl-recent.h"
#include "ncl-scene-format.h"
#include "ncl-text.h"
#include "ncl-window-private.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

static void
show_editor (NclWindow *self)
{
  g_action_group_change_action_state (G_ACTION_GROUP (self), "edit", g_variant_new_boolean (TRUE));
}

/* Does what was waiting for the unsaved work to be dealt with. */
static void
resume (NclWindow *self)
{
  g_autofree char *path = g_steal_pointer (&self->pending_path);

  self->resume_after_save = FALSE;
  if (self->pending == NULL) {
    self->closing = TRUE;
    gtk_window_close (GTK_WINDOW (self));
    return;
  }
  ncl_session_load (self->session, g_steal_pointer (&self->pending), path);
  if (self->pending_edit || ncl_session_scene (self->session)->draft != NULL)
    show_editor (self);
}

/* A model that was typed and never named takes the name of its file. */
static NclScene *
copy_to_save (const NclScene *scene, const char *path)
{
  NclScene *copy = ncl_scene_copy (scene);

  if (g_str_equal (copy->name, _ ("New model"))) {
    g_free (copy->name);
    copy->name = g_filename_display_basename (path);
    if (g_str_has_suffix (copy->name, NCL_SCENE_SUFFIX) && copy->name[0] != '.')
      *strrchr (copy->name, '.') = '\0';
  }
  return copy;
}

static void
save_to (GtkWindow *window, const char *path)
{
  NclWindow *self = NCL_WINDOW (window);
  g_autoptr (NclScene) scene = copy_to_save (ncl_session_scene (self->session), path);
  g_autoptr (GError) error = NULL;

  if (!ncl_scene_save (scene, path, &error)) {
    ncl_alert (GTK_WIDGET (self), _ ("Could Not Save"), error->message);
    return;
  }

  g_autofree char *name = g_filename_display_basename (path),
                  *message = g_strdup_printf (_ ("Saved “%s”"), name);
  ncl_recent_add (path);
  ncl_session_mark_saved (self->session, path);
  ncl_session_tell (self->session, message);
  if (self->resume_after_save)
    resume (self);
}

static void
save (NclWindow *self, gboolean ask_for_name)
{
  g_autofree char *path = g_strdup (ncl_session_path (self->session));
  g_autofree char *name = path != NULL ? g_filename_display_basename (path)
                                       : g_strdup (ncl_session_scene (self->session)->name);

  if (path != NULL && !ask_for_name)
    save_to (GTK_WINDOW (self), path);
  else
    ncl_choose_to_save (GTK_WINDOW (self), _ ("Save the Scene"), name, NCL_SCENE_SUFFIX, save_to);
}

static void
answered_cb (NclWindow *self, const char *response)
{
  self->resume_after_save = g_str_equal (response, "save");
  if (self->resume_after_save)
    save (self, FALSE);
  else if (g_str_equal (response, "discard"))
    resume (self);
}

static void
ask_about_changes (NclWindow *self)
{
  GtkWidget *widget = adw_message_dialog_new (GTK_WINDOW (self), _ ("Save Changes?"),
                                              _ ("This scene has changes that are not saved."));
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (widget);

  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    "save", _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_signal_connect_object (dialog, "response", G_CALLBACK (answered_cb), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* Takes over the scene, which is NULL for closing. */
static void
set_pending (NclWindow *self, NclScene *scene, const char *path, gboolean edit)
{
  g_clear_pointer (&self->pending, ncl_scene_free);
  g_free (self->pending_path);
  self->pending = scene;
  self->pending_path = g_strdup (path);
  self->pending_edit = edit;
}

/* Sliders that were only tried out need no question here, since Undo brings them back. */
static void
switch_to (NclWindow *self, NclScene *scene, const char *path, gboolean edit)
{
  set_pending (self, scene, path, edit);
  if (ncl_session_has_authored_work (self->session))
    ask_about_changes (self);
  else
    resume (self);
}

gboolean
ncl_window_guard_close (NclWindow *self)
{
  if (self->closing || !ncl_session_is_modified (self->session))
    return FALSE;
  set_pending (self, NULL, NULL, FALSE);
  ask_about_changes (self);
  return TRUE;
}

typedef struct {
  char *what;
  NclSource source;
} Opening;

static void
free_opening (gpointer data)
{
  g_free (((Opening *)data)->what);
  g_free (data);
}

static void
open_in_thread (GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                GCancellable *cancellable G_GNUC_UNUSED)
{
  Opening *opening = data;
  GError *error = NULL;
  NclScene *scene = ncl_scene_open (opening->what, &opening->source, &error);

  if (scene == NULL) {
    g_task_return_error (task, error);
    return;
  }
  if (opening->source == NCL_SOURCE_MODEL)
    ncl_scene_suit (scene, NCL_ALL_CHOICES);
  g_task_return_pointer (task, scene, (GDestroyNotify)ncl_scene_free);
}

static void
opened_cb (GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
  NclWindow *self = NCL_WINDOW (source);
  const Opening *opening = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;
  g_autoptr (NclScene) scene = g_task_propagate_pointer (G_TASK (result), &error);

  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return;
  if (scene == NULL) {
    ncl_alert (GTK_WIDGET (self), _ ("Could Not Open"), error->message);
    return;
  }
  if (g_path_is_absolute (opening->what))
    ncl_recent_add (opening->what);
  switch_to (self, g_steal_pointer (&scene),
             opening->source == NCL_SOURCE_SCENE ? opening->what : NULL, FALSE);
}

void
ncl_window_open (NclWindow *self, const char *what)
{
  g_autoptr (GTask) task = g_task_new (self, NULL, opened_cb, NULL);

  g_task_set_task_data (
      task, g_memdup2 (&(Opening){ g_strdup (what), NCL_SOURCE_MODEL }, sizeof (Opening)),
      free_opening);
  g_task_run_in_thread (task, open_in_thread);
}

static void
recovery_answered_cb (AdwMessageDialog *dialog, const char *response, NclWindow *self)
{
  const char *path = g_object_get_data (G_OBJECT (dialog), "path");
  g_autoptr (GError) error = NULL;
  NclSource source = NCL_SOURCE_SCENE;
  NclScene *scene =
      g_str_equal (response, "restore") ? ncl_scene_open (path, &source, &error) : NULL;

  if (error != NULL)
    ncl_alert (GTK_WIDGET (self), _ ("Could Not Restore"), error->message);
  if (scene != NULL) {
    set_pending (self, scene, NULL, FALSE);
    resume (self);
    ncl_session_mark_unsaved (self->session);
    ncl_recovery_take_over (self->recovery, path);
  } else if (g_str_equal (response, "discard")) {
    ncl_recovery_discard (path);
  }
}

static char *
describe_orphan (const char *path)
{
  NclSource source = NCL_SOURCE_SCENE;
  g_autoptr (NclScene) scene = ncl_scene_open (path, &source, NULL);
  GStatBuf status;

  if (scene == NULL || g_stat (path, &status) != 0)
    return g_strdup (_ ("Nullcline did not close properly, and a scene was not saved."));

  g_autoptr (GDateTime) changed = g_date_time_new_from_unix_local (status.st_mtime);
  g_autofree char *when = g_date_time_format (changed, "%F %R");
  /* Translators: the scene's name, then a date and time */
  return g_strdup_printf (
      _ ("Nullcline did not close properly, and “%s” was not saved. It was last changed on %s."),
      ncl_scene_title (scene), when);
}

void
ncl_window_offer_recovery (NclWindow *self)
{
  char *path = ncl_recovery_find_orphan ();

  g_signal_handlers_disconnect_by_func (self->stage, ncl_window_offer_recovery, self);
  if (path == NULL)
    return;

  g_autofree char *text = describe_orphan (path);
  GtkWidget *widget = adw_message_dialog_new (GTK_WINDOW (self), _ ("Restore Unsaved Work?"), text);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (widget);
  adw_message_dialog_add_responses (dialog, "later", _ ("_Not Now"), "discard", _ ("_Discard"),
                                    "restore", _ ("_Restore"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "restore", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "restore");
  adw_message_dialog_set_close_response (dialog, "later");
  g_object_set_data_full (G_OBJECT (dialog), "path", path, g_free);
  g_signal_connect_object (dialog, "response", G_CALLBACK (recovery_answered_cb), self,
                           G_CONNECT_DEFAULT);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
new_cb (NclWindow *self)
{
  g_autofree char *text =
      g_strdup_printf ("# %s\nx' = r*x*(1 - x) - a*x*y\ny' = a*x*y - m*y\n\n# %s\npar r=1, a=2, "
                       "m=0.6\n\n# %s\ninit x=0.9, y=0.2\n",
                       _ ("One equation for each variable"), _ ("Each parameter gets a slider"),
                       _ ("Where the first orbit starts"));
  g_autoptr (NclModel) model = ncl_model_parse (text, NULL);

  switch_to (self, ncl_scene_new (model, _ ("New model")), NULL, TRUE);
}

/* What remains is a new document, so that saving it cannot take the lesson out of its file. */
static void
lesson_leave_cb (NclWindow *self)
{
  NclScene *scene = ncl_scene_copy (ncl_session_scene (self->session));

  g_clear_pointer (&scene->lesson, ncl_lesson_unref);
  scene->lesson_step = 0;
  switch_to (self, scene, NULL, FALSE);
}

static void
open_path (GtkWindow *window, const char *path)
{
  ncl_window_open (NCL_WINDOW (window), path);
}

static void
open_cb (NclWindow *self)
{
  ncl_choose_to_open (GTK_WINDOW (self), open_path);
}

static void
open_item_cb (NclWindow *self, GVariant *what)
{
  ncl_window_open (self, g_variant_get_bytestring (what));
}

static void
save_model_to (GtkWindow *window, const char *path)
{
  const NclScene *scene = ncl_session_scene (NCL_WINDOW (window)->session);
  const char *text = scene->draft != NULL ? scene->draft : scene->model->text;
  g_autoptr (GBytes) contents = g_bytes_new (text, strlen (text));
  g_autofree char *name = g_filename_display_basename (path),
                  *message = g_strdup_printf (_ ("Saved “%s”"), name);
  g_autoptr (GError) error = NULL;

  if (ncl_write_file (path, contents, &error))
    ncl_session_tell (NCL_WINDOW (window)->session, message);
  else
    ncl_alert (GTK_WIDGET (window), _ ("Could Not Save"), error->message);
}

static void
save_model_cb (NclWindow *self)
{
  ncl_choose_to_save (GTK_WINDOW (self), _ ("Save the Model’s Text"),
                      ncl_session_scene (self->session)->name, ".ode", save_model_to);
}

static void
save_cb (NclWindow *self, GVariant *parameter G_GNUC_UNUSED, GAction *action)
{
  self->resume_after_save = FALSE;
  save (self, g_str_equal (g_action_get_name (action), "save-as"));
}

void
ncl_window_add_file_actions (NclWindow *self)
{
  const NclCommand commands[] = {
    { "new", .run = G_CALLBACK (new_cb) },
    { "lesson-leave", .run = G_CALLBACK (lesson_leave_cb) },
    { "open", .run = G_CALLBACK (open_cb) },
    { "open-item", .run = G_CALLBACK (open_item_cb), .parameter_type = "ay" },
    { "save", .run = G_CALLBACK (save_cb) },
    { "save-as", .run = G_CALLBACK (save_cb) },
    { "save-model", .run = G_CALLBACK (save_model_cb) },
  };

  ncl_add_commands (G_ACTION_MAP (self), commands, G_N_ELEMENTS (commands));
}
