#include "ncl-recovery.h"

#include "ncl-open.h"
#include "ncl-recent.h"
#include "ncl-scene-format.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#define PREFIX "unsaved-"
/* Work is copied this long after it changes, even if it keeps changing. */
#define DELAY_MS 700

struct NclRecovery {
  NclSession *session;
  char *path;
  int lock;
  guint timer;
  GThreadPool *writer; /* one thread, so that jobs keep their order */
};

typedef struct {
  NclScene *scene; /* NULL to remove the copy */
  char *orphan;    /* to discard once the copy is written, or NULL */
} Job;

static int
take_lock (const char *path)
{
  g_autofree char *name = g_strconcat (path, ".lock", NULL);
  const int file = g_open (name, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

  if (file < 0 || flock (file, LOCK_EX | LOCK_NB) == 0)
    return file;
  close (file);
  return -1;
}

void
ncl_recovery_discard (const char *path)
{
  g_autofree char *lock = g_strconcat (path, ".lock", NULL);

  g_unlink (path);
  g_unlink (lock);
}

static void
write_cb (gpointer data, gpointer owner)
{
  g_autofree Job *job = data;
  g_autoptr (NclScene) scene = job->scene;
  NclRecovery *self = owner;

  g_autofree char *orphan = job->orphan;

  if (scene == NULL) {
    g_unlink (self->path);
    return;
  }
  if (self->lock < 0)
    self->lock = take_lock (self->path);
  if (ncl_scene_save (scene, self->path, NULL) && orphan != NULL)
    ncl_recovery_discard (orphan);
}

static void
copy_cb (gpointer data)
{
  NclRecovery *self = data;
  const Job job = { ncl_session_is_modified (self->session)
                        ? ncl_scene_copy (ncl_session_scene (self->session))
                        : NULL,
                    NULL };

  self->timer = 0;
  g_thread_pool_push (self->writer, g_memdup2 (&job, sizeof job), NULL);
}

void
ncl_recovery_take_over (NclRecovery *self, const char *path)
{
  const Job job = { ncl_scene_copy (ncl_session_scene (self->session)), g_strdup (path) };

  g_thread_pool_push (self->writer, g_memdup2 (&job, sizeof job), NULL);
}

static void
changed_cb (NclRecovery *self)
{
  if (self->timer == 0)
    self->timer = g_timeout_add_once (DELAY_MS, copy_cb, self);
}

NclRecovery *
ncl_recovery_new (NclSession *session)
{
  NclRecovery *self = g_new0 (NclRecovery, 1);
  g_autofree char *id = g_uuid_string_random (),
                  *name = g_strconcat (PREFIX, id, NCL_SCENE_SUFFIX, NULL);

  self->session = g_object_ref (session);
  self->path = ncl_state_path (name);
  self->lock = -1;
  self->writer = g_thread_pool_new (write_cb, self, 1, FALSE, NULL);
  g_signal_connect_swapped (session, "changed", G_CALLBACK (changed_cb), self);
  g_signal_connect_swapped (session, "recorded", G_CALLBACK (changed_cb), self);
  return self;
}

void
ncl_recovery_free (NclRecovery *self)
{
  g_signal_handlers_disconnect_by_data (self->session, self);
  g_clear_handle_id (&self->timer, g_source_remove);
  g_thread_pool_free (self->writer, FALSE, TRUE);
  ncl_recovery_discard (self->path);
  if (self->lock >= 0)
    close (self->lock);
  g_object_unref (self->session);
  g_free (self->path);
  g_free (self);
}

static void
free_orphan (gpointer data)
{
  g_autofree NclOrphan *orphan = data;

  close (orphan->lock);
  g_free (orphan->path);
}

static int
compare_ages (gconstpointer a, gconstpointer b)
{
  const NclOrphan *first = *(NclOrphan *const *)a, *second = *(NclOrphan *const *)b;

  return (first->changed < second->changed) - (first->changed > second->changed);
}

GPtrArray *
ncl_recovery_claim_orphans (void)
{
  g_autofree char *folder = ncl_state_path (".");
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);
  GPtrArray *orphans = g_ptr_array_new_with_free_func (free_orphan);

  for (const char *name = entries != NULL ? g_dir_read_name (entries) : NULL; name != NULL;
       name = g_dir_read_name (entries)) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    GStatBuf status;
    const int lock = g_str_has_prefix (name, PREFIX) && g_str_has_suffix (name, NCL_SCENE_SUFFIX)
                             && g_stat (path, &status) == 0
                         ? take_lock (path)
                         : -1;

    if (lock >= 0)
      g_ptr_array_add (orphans,
                       g_memdup2 (&(NclOrphan){ g_steal_pointer (&path), status.st_mtime, lock },
                                  sizeof (NclOrphan)));
  }
  g_ptr_array_sort (orphans, compare_ages);
  return orphans;
}
