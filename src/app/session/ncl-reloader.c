#include "ncl-reloader.h"

#include "ncl-replace.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

/* Editors save in several moves, between which the file may be missing or half written. */
#define QUIET_MS 200

struct _NclReloader {
  GObject parent;
  NclSession *session; /* NULL once it has stopped */
  char *path;
  GFileMonitor *monitors[2]; /* of the path, and of where it leads if it is a link */
  guint timer;
  gboolean reading, forced;
};

G_DEFINE_FINAL_TYPE (NclReloader, ncl_reloader, G_TYPE_OBJECT)

static guint conflict_signal;

typedef struct {
  NclDocument *document; /* which the thread must not look into */
  NclKnownFile file;
  gboolean forced;
  NclScene *scene, *saved; /* the second is NULL while the first is unmodified */

  NclDigest digest;
  NclScene *next, *next_saved; /* the two with the file's model */
  GError *error;
} Reading;

static void
free_reading (gpointer data)
{
  g_autofree Reading *self = data;

  g_object_unref (self->document);
  g_free (self->file.path);
  ncl_scene_free (self->scene);
  g_clear_pointer (&self->saved, ncl_scene_free);
  g_clear_pointer (&self->next, ncl_scene_free);
  g_clear_pointer (&self->next_saved, ncl_scene_free);
  g_clear_error (&self->error);
}

static gboolean
is_news (const Reading *self)
{
  return self->forced || !g_str_equal (self->digest.text, self->file.digest.text);
}

static void
read_in_thread (GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                GCancellable *cancellable G_GNUC_UNUSED)
{
  Reading *self = data;
  NclSource kind = NCL_SOURCE_MODEL;

  self->digest = ncl_file_digest (self->file.path);

  g_autoptr (NclScene) read = is_news (self) && self->digest.text[0] != '\0'
                                  ? ncl_scene_open (self->file.path, &kind, &self->error)
                                  : NULL;
  if (read != NULL) {
    self->next = ncl_scene_adopt (self->scene, read->model);
    self->next_saved = self->saved != NULL ? ncl_scene_adopt (self->saved, read->model)
                                           : ncl_scene_copy (self->next);
  }
  g_task_return_boolean (task, TRUE);
}

static void
take_in (NclReloader *self, Reading *reading, const char *name)
{
  NclDocument *document = reading->document;
  const char *text = reading->next->model->text, *shown = ncl_scene_typed_text (reading->scene);
  const gboolean is_shown = g_str_equal (text, shown);

  if (!reading->forced && !is_shown && !g_str_equal (shown, document->model_text)) {
    if (!g_str_equal (text, document->model_text))
      g_signal_emit (self, conflict_signal, 0);
    return;
  }
  ncl_document_set_model_text (document, text);
  if (is_shown) {
    ncl_session_review (self->session);
    return;
  }
  /* The file holds the edit, so it is unsaved only as a change to a saved scene. */
  if (document->scene_file.path == NULL)
    ncl_document_set_saved (document, reading->next_saved);
  ncl_session_record (self->session);
  ncl_session_replace (self->session, g_steal_pointer (&reading->next));
  ncl_session_record (self->session);

  g_autofree char *message = g_strdup_printf (_ ("Reloaded “%s”"), name);
  ncl_session_tell (self->session, message);
}

static gboolean
is_outdated (const Reading *self, NclSession *session)
{
  const NclScene *scene = ncl_session_scene (session);
  const NclKnownFile *file = &self->document->model_file;

  return self->document != ncl_session_document (session)
         || !g_str_equal (self->file.path, file->path)
         || !g_str_equal (self->file.digest.text, file->digest.text)
         || self->scene->model != scene->model || self->scene->lesson != scene->lesson
         || g_strcmp0 (self->scene->draft, scene->draft) != 0;
}

static void watch_path (NclReloader *self, const char *path);

static void
read_cb (GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
  NclReloader *self = NCL_RELOADER (source);
  Reading *reading = g_task_get_task_data (G_TASK (result));

  self->reading = FALSE;
  if (self->session == NULL || !is_news (reading))
    return;
  if (is_outdated (reading, self->session)) {
    self->forced |= reading->forced && reading->document == ncl_session_document (self->session);
    ncl_reloader_check (self);
    return;
  }

  g_autofree char *name = g_filename_display_basename (reading->file.path);
  reading->document->model_file.digest = reading->digest;
  /* A link may lead elsewhere now. */
  watch_path (self, reading->file.path);
  if (reading->next != NULL) {
    take_in (self, reading, name);
    return;
  }

  /* A message has room for a file's name, but not for its whole path. */
  g_autofree char *shown = g_filename_display_name (reading->file.path);
  g_autoptr (GString) reason = g_string_new (reading->error != NULL ? reading->error->message : "");
  g_string_replace (reason, shown, name, 1);

  g_autofree char *message =
      reading->error != NULL
          ? g_strdup_printf (_ ("Not reloaded: %s"), reason->str)
          : g_strdup_printf (_ ("“%s” is gone; this window still has the model"), name);
  ncl_session_review (self->session);
  ncl_session_tell (self->session, message);
}

static void
start_reading (gpointer data)
{
  NclReloader *self = data;
  NclDocument *document = ncl_session_document (self->session);

  self->timer = 0;
  if (document->model_file.path == NULL)
    return;
  if (self->reading) {
    ncl_reloader_check (self);
    return;
  }

  g_autoptr (GTask) task = g_task_new (self, NULL, read_cb, NULL);
  const Reading reading = {
    .document = g_object_ref (document),
    .file = { g_strdup (document->model_file.path), document->model_file.digest },
    .forced = self->forced,
    .scene = ncl_scene_copy (ncl_session_scene (self->session)),
    .saved = ncl_session_is_modified (self->session) ? ncl_scene_copy (document->saved) : NULL,
  };
  self->reading = TRUE;
  self->forced = FALSE;
  g_task_set_task_data (task, g_memdup2 (&reading, sizeof reading), free_reading);
  g_task_run_in_thread (task, read_in_thread);
}

void
ncl_reloader_check (NclReloader *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  if (self->path != NULL)
    self->timer = g_timeout_add_once (QUIET_MS, start_reading, self);
}

void
ncl_reloader_reload (NclReloader *self)
{
  self->forced = TRUE;
  ncl_reloader_check (self);
}

/* GIO watches the name in its folder, so it also hears of a file that is renamed onto it. The look
 * that follows covers the time in which nothing was watched. */
static void
watch_path (NclReloader *self, const char *path)
{
  g_autofree char *target = path != NULL ? ncl_path_follow (path) : NULL;
  const char *const names[] = { path, g_strcmp0 (target, path) != 0 ? target : NULL };

  g_free (self->path);
  self->path = g_strdup (path);
  for (guint k = 0; k < G_N_ELEMENTS (names); k++) {
    g_autoptr (GFile) file = names[k] != NULL ? g_file_new_for_path (names[k]) : NULL;
    g_autoptr (GFileMonitor) old = self->monitors[k];

    if (old != NULL) {
      g_signal_handlers_disconnect_by_data (old, self);
      g_file_monitor_cancel (old);
    }
    self->monitors[k] =
        file != NULL ? g_file_monitor_file (file, G_FILE_MONITOR_NONE, NULL, NULL) : NULL;
    if (self->monitors[k] != NULL)
      g_signal_connect_swapped (self->monitors[k], "changed", G_CALLBACK (ncl_reloader_check),
                                self);
  }
  ncl_reloader_check (self);
}

static void
follow_document_cb (NclReloader *self)
{
  const char *path = ncl_session_document (self->session)->model_file.path;

  if (g_strcmp0 (path, self->path) == 0)
    return;
  self->forced = FALSE;
  watch_path (self, path);
}

static void
ncl_reloader_class_init (NclReloaderClass *class G_GNUC_UNUSED)
{
  conflict_signal = g_signal_new ("conflict", NCL_TYPE_RELOADER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void
ncl_reloader_init (NclReloader *self G_GNUC_UNUSED)
{
}

NclReloader *
ncl_reloader_new (NclSession *session)
{
  NclReloader *self = g_object_new (NCL_TYPE_RELOADER, NULL);

  self->session = g_object_ref (session);
  g_signal_connect_swapped (session, "recorded", G_CALLBACK (follow_document_cb), self);
  follow_document_cb (self);
  return self;
}

void
ncl_reloader_free (NclReloader *self)
{
  watch_path (self, NULL);
  g_signal_handlers_disconnect_by_data (self->session, self);
  g_clear_object (&self->session);
  g_object_unref (self);
}
