#include "ncl-worker.h"

#include "ncl-tempo.h"

/* Sharpening waits this long, so that a drag does not keep starting it in vain. */
#define REST_US (70 * G_TIME_SPAN_MILLISECOND)

/* The budgets of the pictures that follow one made under a drag. */
static const double sharper[] = { NCL_DRAFT_BUDGET, NCL_FINAL_BUDGET, NCL_FINEST_BUDGET };

struct NclWorker {
  NclPictureReady ready;
  gpointer data;
  GThread *thread;

  GMutex mutex; /* guards the rest */
  GCond wake;
  NclScene *scene; /* the request that waits */
  NclCanvas canvas;
  GCancellable *cancellable; /* of the work in hand */
  const NclScene *in_hand;
  gboolean sharpening, stopping;
  NclPicture *finished;
  guint delivery;
};

static gboolean
deliver_cb (gpointer data)
{
  NclWorker *self = data;

  g_mutex_lock (&self->mutex);
  g_autoptr (NclPicture) picture = g_steal_pointer (&self->finished);
  self->delivery = 0;
  g_mutex_unlock (&self->mutex);
  self->ready (picture, self->data);
  return G_SOURCE_REMOVE;
}

static double
seconds_between (gint64 from, gint64 to)
{
  return (double)(to - from) / G_TIME_SPAN_SECOND;
}

/* Called with the mutex held, which it lets go of while it works. `tempo` is NULL when sharpening.
 */
static void
make_picture (NclWorker *self, NclScene *scene, const NclCanvas *canvas, double budget,
              NclTempo *tempo, NclResults **latest)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  NclPicture *picture = NULL;

  self->cancellable = cancellable;
  self->in_hand = scene;
  self->sharpening = tempo == NULL;
  g_mutex_unlock (&self->mutex);

  ncl_scene_settle (scene);

  const gint64 began = g_get_monotonic_time ();
  NclResults *results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), budget, *latest, cancellable);
  if (results != NULL) {
    const gint64 computed = g_get_monotonic_time ();

    g_clear_pointer (latest, ncl_results_unref);
    *latest = results;
    picture = ncl_picture_new (results, canvas);
    if (tempo != NULL)
      ncl_tempo_note (tempo, seconds_between (began, computed),
                      seconds_between (computed, g_get_monotonic_time ()));
  }

  g_mutex_lock (&self->mutex);
  self->cancellable = NULL;
  self->in_hand = NULL;
  if (picture == NULL)
    return;
  g_clear_pointer (&self->finished, ncl_picture_free);
  self->finished = picture;
  if (self->delivery == 0)
    self->delivery = g_idle_add_full (G_PRIORITY_DEFAULT, deliver_cb, self, NULL);
}

static gboolean
is_wanted_elsewhere (const NclWorker *self)
{
  return self->scene != NULL || self->stopping;
}

static gpointer
work_cb (gpointer data)
{
  NclWorker *self = data;
  g_autoptr (NclResults) latest = NULL;
  NclTempo tempo = { .model = NULL };

  g_mutex_lock (&self->mutex);
  while (!self->stopping) {
    if (self->scene == NULL) {
      g_cond_wait (&self->wake, &self->mutex);
      continue;
    }

    g_autoptr (NclScene) scene = g_steal_pointer (&self->scene);
    const NclCanvas canvas = self->canvas;
    const double budget = ncl_tempo_budget (&tempo, scene);
    make_picture (self, scene, &canvas, budget, &tempo, &latest);

    const gint64 rested = g_get_monotonic_time () + REST_US;
    while (!is_wanted_elsewhere (self) && g_cond_wait_until (&self->wake, &self->mutex, rested))
      continue;
    for (guint k = 0; k < G_N_ELEMENTS (sharper) && !is_wanted_elsewhere (self) && latest != NULL
                      && !latest->final;
         k++)
      if (sharper[k] > budget)
        make_picture (self, scene, &canvas, sharper[k], NULL, &latest);
    if (!is_wanted_elsewhere (self))
      ncl_tempo_rest (&tempo);
  }
  g_mutex_unlock (&self->mutex);
  return NULL;
}

NclWorker *
ncl_worker_new (NclPictureReady ready, gpointer data)
{
  NclWorker *self = g_new0 (NclWorker, 1);

  self->ready = ready;
  self->data = data;
  g_mutex_init (&self->mutex);
  g_cond_init (&self->wake);
  self->thread = g_thread_new ("worker", work_cb, self);
  return self;
}

void
ncl_worker_free (NclWorker *self)
{
  g_mutex_lock (&self->mutex);
  self->stopping = TRUE;
  g_cancellable_cancel (self->cancellable);
  g_cond_signal (&self->wake);
  g_mutex_unlock (&self->mutex);
  g_thread_join (self->thread);

  g_clear_handle_id (&self->delivery, g_source_remove);
  g_clear_pointer (&self->finished, ncl_picture_free);
  g_clear_pointer (&self->scene, ncl_scene_free);
  g_mutex_clear (&self->mutex);
  g_cond_clear (&self->wake);
  g_free (self);
}

void
ncl_worker_request (NclWorker *self, const NclScene *scene, const NclCanvas *canvas)
{
  NclScene *copy = ncl_scene_copy (scene);

  g_mutex_lock (&self->mutex);
  g_autoptr (NclScene) superseded = self->scene;
  self->scene = copy;
  self->canvas = *canvas;
  if (self->in_hand != NULL
      && (self->sharpening || self->in_hand->model != scene->model
          || self->in_hand->view != scene->view))
    g_cancellable_cancel (self->cancellable);
  g_cond_signal (&self->wake);
  g_mutex_unlock (&self->mutex);
}
