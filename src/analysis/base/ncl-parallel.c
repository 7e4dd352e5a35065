#include "ncl-parallel.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#define MAX_THREADS 16

typedef struct {
  NclTask task;
  gpointer data;
  guint count, next, done;
  GMutex mutex;
  GCond finished;
} Job;

static void
clear_job (gpointer data)
{
  Job *job = data;

  g_mutex_clear (&job->mutex);
  g_cond_clear (&job->finished);
}

static void
work (Job *job)
{
  g_mutex_lock (&job->mutex);
  while (job->next < job->count) {
    const guint index = job->next++;

    g_mutex_unlock (&job->mutex);
    job->task (index, job->data);
    g_mutex_lock (&job->mutex);
    if (++job->done == job->count)
      g_cond_signal (&job->finished);
  }
  g_mutex_unlock (&job->mutex);
}

static void
help_cb (gpointer job, gpointer unused G_GNUC_UNUSED)
{
  work (job);
  g_atomic_rc_box_release_full (job, clear_job);
}

static guint
count_threads (void)
{
  const char *limit = g_getenv ("NULLCLINE_THREADS");
  const guint64 wanted =
      limit != NULL ? g_ascii_strtoull (limit, NULL, 10) : g_get_num_processors ();

  return (guint)CLAMP (wanted, 1, MAX_THREADS);
}

/* Its threads last, and with them the fonts that each has loaded. */
static GThreadPool *
get_pool (void)
{
  static GThreadPool *pool = NULL;

  if (g_once_init_enter (&pool))
    g_once_init_leave (
        &pool, g_thread_pool_new (help_cb, NULL, (int)MAX (count_threads () - 1, 1), TRUE, NULL));
  return pool;
}

void
ncl_parallel_for (guint count, NclTask task, gpointer data)
{
  Job *job = g_atomic_rc_box_new0 (Job);
  const guint n_threads = count > 1 ? count_threads () : 1;

  job->task = task;
  job->data = data;
  job->count = count;
  g_mutex_init (&job->mutex);
  g_cond_init (&job->finished);
  for (guint k = 1; k < MIN (count, n_threads); k++)
    g_thread_pool_push (get_pool (), g_atomic_rc_box_acquire (job), NULL);
  work (job);
  g_mutex_lock (&job->mutex);
  while (job->done < count)
    g_cond_wait (&job->finished, &job->mutex);
  g_mutex_unlock (&job->mutex);
  g_atomic_rc_box_release_full (job, clear_job);
}

void
ncl_memory_retain (void)
{
#ifdef __GLIBC__
  mallopt (M_MMAP_THRESHOLD, 32 << 20);
  mallopt (M_TRIM_THRESHOLD, 64 << 20);
#endif
}
