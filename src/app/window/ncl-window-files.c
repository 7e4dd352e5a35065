/* Opening and saving, and never losing work on the way. */
#include "ncl-chooser.h"
#include "ncl-lesson.h"
#include "ncl-recent.h"
#include "ncl-scene-format.h"
#include "ncl-window-private.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>
#include <string.h>

static void
show_editor (NclWindow *self)
{
  g_action_group_change_action_state (G_ACTION_GROUP (self), "edit", g_variant_new_boolean (TRUE));
}

/* A class begins at the beginning, wherever the author stopped. Text that does not read yet is
 * work in progress, and stays in view. */
static void
rewind_lesson (NclWindow *self)
{
  const NclScene *scene = ncl_session_scene (self->session);

  if (scene->lesson == NULL || scene->lesson_step == 0 || scene->draft != NULL)
    return;
  if (!ncl_scene_is_as_step (scene))
    ncl_session_tell (self->session, _ ("Undo goes to the state in which the lesson was saved"));
  ncl_session_replace (self->session, ncl_scene_go_to_step (scene, 0));
  ncl_session_record (self->session);
}

void
ncl_window_greet (NclWindow *self)
{
  const NclDocument *document = ncl_session_document (self->session);

  if (document->model_file.path != NULL)
    ncl_recent_add (document->model_file.path);
  if (document->scene_file.path != NULL) {
    ncl_recent_add (document->scene_file.path);
    rewind_lesson (self);
  }
  if (ncl_session_scene (self->session)->draft != NULL)
    show_editor (self);
}

void
ncl_window_load (NclWindow *self, NclDocument *document)
{
  ncl_session_load (self->session, document);
  ncl_window_greet (self);
}

static void close_all (GtkApplication *application);

/* Does what was waiting for the unsaved work to be dealt with. */
static void
resume (NclWindow *self)
{
  g_autoptr (NclDocument) document = g_steal_pointer (&self->pending);
  GtkApplication *application = gtk_window_get_application (GTK_WINDOW (self));
  const gboolean quitting = self->quitting;

  self->resume_after_save = FALSE;
  if (document != NULL) {
    ncl_window_load (self, document);
    if (self->pending_edit)
      show_editor (self);
    return;
  }
  self->closing = TRUE;
  gtk_window_close (GTK_WINDOW (self));
  if (quitting)
    close_all (application);
}

/* A model that was typed and never named takes the name of its file. */
static NclScene *
copy_named (const NclScene *scene, const char *path)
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

gboolean
ncl_window_report_saving (NclWindow *self, const char *path, const GError *error)
{
  if (error != NULL) {
    g_autofree char *reason = ncl_word_finish (g_string_new (error->message));
    ncl_alert (GTK_WIDGET (self), _ ("Could Not Save"), reason);
    return FALSE;
  }

  g_autofree char *name = g_filename_display_basename (path),
                  *message = g_strdup_printf (_ ("Saved “%s”"), name);
  ncl_recent_add (path);
  ncl_session_tell (self->session, message);
  return TRUE;
}

static void
write_scene (NclWindow *self, const char *path)
{
  NclDocument *document = ncl_session_document (self->session);
  g_autoptr (NclScene) scene =
      ncl_document_copy_to_save (document, ncl_session_scene (self->session));
  g_autoptr (NclScene) named = copy_named (scene, path);
  g_autoptr (GError) error = NULL;

  ncl_scene_save (named, path, &error);
  if (!ncl_window_report_saving (self, path, error))
    return;
  ncl_document_set_saved (document, scene);
  ncl_known_file_set (&document->scene_file, path);
  document->unsaved = FALSE;
  ncl_session_review (self->session);
  if (self->resume_after_save)
    resume (self);
}

static void save (NclWindow *self, gboolean ask_for_name);

static void
contest_answered_cb (NclWindow *self, const char *response)
{
  g_autofree char *path = g_steal_pointer (&self->contested_path);

  if (g_str_equal (response, "replace"))
    write_scene (self, path);
  else if (g_str_equal (response, "save-as"))
    save (self, TRUE);
}

static void
save_to (GtkWindow *window, const char *path)
{
  NclWindow *self = NCL_WINDOW (window);
  const NclKnownFile *file = &ncl_session_document (self->session)->scene_file;

  if (!ncl_known_file_is (file, path) || !ncl_known_file_has_changed (file)) {
    write_scene (self, path);
    return;
  }
  if (self->contested_path != NULL)
    return;

  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *question =
      g_strdup_printf (_ ("Another window or program has changed “%s” since it was opened or saved "
                          "here. Replacing it loses those changes."),
                       name);
  self->contested_path = g_strdup (path);
  ncl_ask (window, _ ("Replace the Changed File?"), question,
           (const NclAnswer[]){ { "cancel", _ ("_Cancel"), ADW_RESPONSE_DEFAULT },
                                { "replace", _ ("_Replace"), ADW_RESPONSE_DESTRUCTIVE },
                                { "save-as", _ ("Save _As…"), ADW_RESPONSE_SUGGESTED },
                                { NULL } },
           G_CALLBACK (contest_answered_cb));
}

/* Free with g_free(). */
static char *
name_document (NclWindow *self)
{
  const char *path = ncl_session_path (self->session);

  return path != NULL ? g_filename_display_basename (path)
                      : g_strdup (ncl_session_scene (self->session)->name);
}

static void
save (NclWindow *self, gboolean ask_for_name)
{
  g_autofree char *path = g_strdup (ncl_session_path (self->session)), *name = name_document (self);

  if (path != NULL && !ask_for_name)
    save_to (GTK_WINDOW (self), path);
  else
    ncl_choose_to_save (GTK_WINDOW (self), _ ("Save the Scene"), name, NCL_SCENE_SUFFIX, save_to);
}

static void
answered_cb (NclWindow *self, const char *response)
{
  self->asking_to_save = FALSE;
  self->resume_after_save = g_str_equal (response, "save");
  if (self->resume_after_save)
    save (self, FALSE);
  else if (g_str_equal (response, "discard"))
    resume (self);
}

static void
ask_about_changes (NclWindow *self)
{
  g_autofree char *name = name_document (self),
                  *question = g_strdup_printf (_ ("“%s” has changes that are not saved."), name);

  if (self->asking_to_save)
    return;
  self->asking_to_save = TRUE;
  ncl_ask (GTK_WINDOW (self), _ ("Save Changes?"), question,
           (const NclAnswer[]){ { "cancel", _ ("_Cancel"), ADW_RESPONSE_DEFAULT },
                                { "discard", _ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE },
                                { "save", _ ("_Save"), ADW_RESPONSE_SUGGESTED },
                                { NULL } },
           G_CALLBACK (answered_cb));
}

/* Takes over the document. Sliders that were only tried out need no question here, since Undo
 * brings them back. */
static void
switch_to (NclWindow *self, NclDocument *document, gboolean edit)
{
  g_clear_object (&self->pending);
  self->pending = document;
  self->pending_edit = edit;
  if (ncl_document_has_authored_work (ncl_session_document (self->session),
                                      ncl_session_scene (self->session)))
    ask_about_changes (self);
  else
    resume (self);
}

/* Returns whether there was anything to ask. */
static gboolean
ask_before_closing (NclWindow *self, gboolean quitting)
{
  if (self->closing || !ncl_session_is_modified (self->session))
    return FALSE;
  g_clear_object (&self->pending);
  self->quitting = quitting;
  if (!gtk_window_is_active (GTK_WINDOW (self)))
    gtk_window_present (GTK_WINDOW (self));
  ask_about_changes (self);
  return TRUE;
}

gboolean
ncl_window_guard_close (NclWindow *self)
{
  return ask_before_closing (self, FALSE);
}

/* It first asks about each window that has unsaved work, and Cancel stops it. */
static void
close_all (GtkApplication *application)
{
  g_autoptr (GList) windows = g_list_copy (gtk_application_get_windows (application));

  for (const GList *each = windows; each != NULL; each = each->next)
    if (ask_before_closing (each->data, TRUE))
      return;
  for (const GList *each = windows; each != NULL; each = each->next)
    gtk_window_close (each->data);
}

typedef struct {
  char *what;
  gboolean apart; /* in a window of its own */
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
  const Opening *opening = data;
  const NclDigest digest = ncl_file_digest (opening->what);
  NclSource kind = NCL_SOURCE_MODEL;
  GError *error = NULL;
  NclScene *scene = ncl_scene_open (opening->what, &kind, &error);

  if (scene == NULL) {
    g_task_return_error (task, error);
    return;
  }
  if (kind == NCL_SOURCE_MODEL) {
    ncl_scene_suit (scene, NCL_ALL_CHOICES);
    ncl_scene_set_comparing (scene, ncl_scene_invites_comparing (scene));
  }
  g_task_return_pointer (task, ncl_document_new_from (scene, kind, opening->what, digest),
                         g_object_unref);
}

static void
opened_cb (GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
  NclWindow *self = NCL_WINDOW (source);
  const Opening *opening = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;
  g_autoptr (NclDocument) document = g_task_propagate_pointer (G_TASK (result), &error);

  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return;
  if (document == NULL) {
    ncl_alert (GTK_WIDGET (self), _ ("Could Not Open"), error->message);
    return;
  }
  if (g_path_is_absolute (opening->what))
    ncl_recent_add (opening->what);
  if (opening->apart)
    ncl_window_new (gtk_window_get_application (GTK_WINDOW (self)), document);
  else
    switch_to (self, g_steal_pointer (&document), FALSE);
}

/* `what` is a built-in id or a path. */
static void
start_opening (NclWindow *self, const char *what, gboolean apart)
{
  g_autoptr (GTask) task = g_task_new (self, NULL, opened_cb, NULL);

  g_task_set_task_data (task, g_memdup2 (&(Opening){ g_strdup (what), apart }, sizeof (Opening)),
                        free_opening);
  g_task_run_in_thread (task, open_in_thread);
}

void
ncl_window_open_files (GtkWindow *window, const GSList *files)
{
  for (const GSList *each = files; each != NULL; each = each->next) {
    g_autofree char *path = ncl_local_path (window, each->data);

    if (path != NULL)
      start_opening (NCL_WINDOW (window), path, each != files);
  }
}

static void
new_window_cb (NclWindow *self)
{
  start_opening (self, NCL_DEFAULT_MODEL, TRUE);
}

static void
quit_cb (NclWindow *self)
{
  close_all (gtk_window_get_application (GTK_WINDOW (self)));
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

  switch_to (self, ncl_document_new (ncl_scene_new (model, _ ("New model"))), TRUE);
}

/* What remains is a new document, so that saving it cannot take the lesson out of its file. */
static void
lesson_leave_cb (NclWindow *self)
{
  NclScene *scene = ncl_scene_copy (ncl_session_scene (self->session));

  ncl_scene_leave_lesson (scene);
  switch_to (self, ncl_document_new (scene), FALSE);
}

static void
open_cb (NclWindow *self)
{
  ncl_choose_to_open (GTK_WINDOW (self), ncl_window_open_files);
}

static void
open_item_cb (NclWindow *self, GVariant *what)
{
  start_opening (self, g_variant_get_bytestring (what), FALSE);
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
    { "new-window", .run = G_CALLBACK (new_window_cb) },
    { "quit", .run = G_CALLBACK (quit_cb) },
  };

  ncl_add_commands (G_ACTION_MAP (self), commands, G_N_ELEMENTS (commands));
}
