#include "ncl-session.h"

#include "ncl-history.h"
#include "ncl-wording.h"

#define PAUSE_MS 500

struct _NclSession {
  GObject parent;
  NclScene *scene;
  NclHistory *history;
  NclResults *results;
  gboolean held, unrecorded, closed;
  guint timer;
};

G_DEFINE_FINAL_TYPE (NclSession, ncl_session, G_TYPE_OBJECT)

enum { CHANGED, RECORDED, DRAWN, MESSAGE, N_SIGNALS };

static guint signals[N_SIGNALS];

static void
ncl_session_finalize (GObject *object)
{
  NclSession *self = NCL_SESSION (object);

  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->results, ncl_results_unref);
  ncl_scene_free (self->scene);
  ncl_history_free (self->history);
  G_OBJECT_CLASS (ncl_session_parent_class)->finalize (object);
}

static void
ncl_session_class_init (NclSessionClass *class)
{
  static const char *const names[] = { "changed", "recorded", "drawn" };

  G_OBJECT_CLASS (class)->finalize = ncl_session_finalize;
  for (guint k = 0; k < G_N_ELEMENTS (names); k++)
    signals[k] = g_signal_new (names[k], NCL_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
  signals[MESSAGE] = g_signal_new ("message", NCL_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
ncl_session_init (NclSession *self G_GNUC_UNUSED)
{
}

NclSession *
ncl_session_new (NclDocument *document)
{
  NclSession *self = g_object_new (NCL_TYPE_SESSION, NULL);

  self->scene = ncl_scene_copy (document->saved);
  self->history = ncl_history_new (self->scene);
  ncl_history_set_owner (self->history, G_OBJECT (document));
  return self;
}

static void
emit (NclSession *self, guint signal)
{
  if (!self->closed)
    g_signal_emit (self, signals[signal], 0);
}

NclScene *
ncl_session_scene (NclSession *self)
{
  return self->scene;
}

NclDocument *
ncl_session_document (NclSession *self)
{
  return ncl_history_owner (self->history);
}

NclSlider *
ncl_session_slider (NclSession *self, int parameter)
{
  return parameter < (int)self->scene->model->n_parameters
             ? ncl_scene_slider (self->scene, parameter)
             : NULL;
}

void
ncl_session_record (NclSession *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  if (!self->unrecorded)
    return;
  self->unrecorded = FALSE;
  ncl_history_record (self->history, self->scene);
  emit (self, RECORDED);
}

static void
paused_cb (gpointer data)
{
  NclSession *self = data;

  self->timer = 0;
  ncl_session_record (self);
}

static void
await_pause (NclSession *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  if (self->unrecorded && !self->held)
    self->timer = g_timeout_add_once (PAUSE_MS, paused_cb, self);
}

void
ncl_session_hold (NclSession *self, gboolean held)
{
  /* The plots against time hold still under a drag, and fit its outcome. */
  if (self->held && !held && self->unrecorded) {
    ncl_scene_refit (self->scene, NCL_BIT (NCL_FIT_SERIES));
    emit (self, CHANGED);
  }
  self->held = held;
  await_pause (self);
}

gboolean
ncl_session_is_held (NclSession *self)
{
  return self->held;
}

void
ncl_session_close (NclSession *self)
{
  ncl_session_hold (self, TRUE);
  self->closed = TRUE;
}

static void
announce (NclSession *self)
{
  self->unrecorded = TRUE;
  await_pause (self);
  emit (self, CHANGED);
}

/* Changes that follow each other without a pause are a drag too, by key or by the player. */
void
ncl_session_changed (NclSession *self)
{
  if (!self->held && !self->unrecorded)
    ncl_scene_refit (self->scene, NCL_BIT (NCL_FIT_SERIES));
  announce (self);
}

void
ncl_session_replace (NclSession *self, NclScene *scene)
{
  g_autoptr (NclScene) old = self->scene;

  self->scene = scene;
  announce (self);
}

void
ncl_session_review (NclSession *self)
{
  self->unrecorded = TRUE;
  ncl_session_record (self);
}

void
ncl_session_load (NclSession *self, NclDocument *document)
{
  ncl_session_record (self);
  ncl_history_record (self->history, document->saved);
  ncl_history_set_owner (self->history, G_OBJECT (document));
  ncl_session_replace (self, ncl_scene_copy (document->saved));
  ncl_session_record (self);
}

gboolean
ncl_session_can_undo (NclSession *self)
{
  return self->unrecorded || ncl_history_can_undo (self->history);
}

gboolean
ncl_session_can_redo (NclSession *self)
{
  return !self->unrecorded && ncl_history_can_redo (self->history);
}

static void
travel (NclSession *self, NclScene *(*move) (NclHistory *))
{
  ncl_session_record (self);

  g_autoptr (NclScene) old = self->scene;
  self->scene = move (self->history);
  emit (self, CHANGED);
  emit (self, RECORDED);
}

void
ncl_session_undo (NclSession *self)
{
  travel (self, ncl_history_undo);
}

void
ncl_session_redo (NclSession *self)
{
  travel (self, ncl_history_redo);
}

const char *
ncl_session_path (NclSession *self)
{
  return ncl_session_document (self)->scene_file.path;
}

gboolean
ncl_session_is_modified (NclSession *self)
{
  return ncl_document_is_modified (ncl_session_document (self), self->scene);
}

const NclScope *
ncl_session_scope (NclSession *self)
{
  return self->results != NULL && self->results->scene->model == self->scene->model
             ? &self->results->scopes[0]
             : NULL;
}

const NclResults *
ncl_session_results (NclSession *self)
{
  return self->results;
}

void
ncl_session_set_results (NclSession *self, NclResults *results)
{
  g_autoptr (NclResults) old = self->results;

  self->results = ncl_results_ref (results);
  ncl_scene_take_fits (self->scene, results->scene);
  emit (self, DRAWN);
}

void
ncl_session_tell (NclSession *self, const char *message)
{
  g_autofree char *sentence = ncl_word_finish (g_string_new (message));

  if (!self->closed)
    g_signal_emit (self, signals[MESSAGE], 0, sentence);
}

void
ncl_session_conclude (NclSession *self, GError *error)
{
  if (error == NULL) {
    ncl_session_changed (self);
    return;
  }
  ncl_session_tell (self, error->message);
  g_error_free (error);
  emit (self, CHANGED);
}
