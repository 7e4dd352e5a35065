#include "ncl-progress.h"

#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

/* A command that ends sooner than this needs no sign of life. */
#define DELAY G_TIME_SPAN_SECOND
#define INTERVAL (G_TIME_SPAN_SECOND / 4)
#define ERASE_LINE "\r\033[K"

struct NclProgress {
  FILE *terminal;
  GThread *painter;
  GMutex mutex;
  GCond ended;
  gint64 start, due;
  double share;
  gboolean knows_share, is_shown, has_ended;
};

/* A job in the background must not write over what is being typed. */
static gboolean
is_in_background (const NclProgress *self)
{
  const pid_t foreground = tcgetpgrp (fileno (self->terminal));

  return foreground > 0 && foreground != getpgrp ();
}

static void
paint (NclProgress *self)
{
  const guint seconds = (guint)((g_get_monotonic_time () - self->start) / G_TIME_SPAN_SECOND);
  /* The work is not done while the line is there. */
  const guint percent = MIN ((guint)(100 * self->share), 99);
  g_autofree char *text = self->knows_share
                              ? g_strdup_printf (_ ("Working… %u s, %u%% done"), seconds, percent)
                              : g_strdup_printf (_ ("Working… %u s"), seconds);

  (void)fprintf (self->terminal, ERASE_LINE "%s", text);
  (void)fflush (self->terminal);
  self->is_shown = TRUE;
}

static void
erase (NclProgress *self)
{
  if (self->is_shown && !is_in_background (self)) {
    (void)fputs (ERASE_LINE, self->terminal);
    (void)fflush (self->terminal);
  }
  self->is_shown = FALSE;
}

static gpointer
paint_cb (gpointer data)
{
  NclProgress *self = data;

  g_mutex_lock (&self->mutex);
  while (!self->has_ended) {
    if (g_get_monotonic_time () >= self->due) {
      if (!is_in_background (self))
        paint (self);
      self->due = g_get_monotonic_time () + INTERVAL;
    }
    g_cond_wait_until (&self->ended, &self->mutex, self->due);
  }
  g_mutex_unlock (&self->mutex);
  return NULL;
}

NclProgress *
ncl_progress_new (FILE *err)
{
  if (!isatty (fileno (err)) || g_strcmp0 (g_getenv ("TERM"), "dumb") == 0)
    return NULL;

  NclProgress *self = g_new0 (NclProgress, 1);
  self->terminal = err;
  self->start = g_get_monotonic_time ();
  self->due = self->start + DELAY;
  g_mutex_init (&self->mutex);
  g_cond_init (&self->ended);
  self->painter = g_thread_new ("progress", paint_cb, self);
  return self;
}

void
ncl_progress_free (NclProgress *self)
{
  if (self == NULL)
    return;
  g_mutex_lock (&self->mutex);
  self->has_ended = TRUE;
  g_cond_signal (&self->ended);
  g_mutex_unlock (&self->mutex);
  g_thread_join (self->painter);
  erase (self);
  g_mutex_clear (&self->mutex);
  g_cond_clear (&self->ended);
  g_free (self);
}

void
ncl_progress_add (NclProgress *self, double share)
{
  if (self == NULL)
    return;
  g_mutex_lock (&self->mutex);
  self->share += share;
  self->knows_share = TRUE;
  g_mutex_unlock (&self->mutex);
}

/* What goes into a pipe may come out of a pager. */
static gboolean
may_reach_terminal (FILE *file)
{
  struct stat status;

  return isatty (fileno (file))
         || (fstat (fileno (file), &status) == 0
             && (S_ISFIFO (status.st_mode) || S_ISSOCK (status.st_mode)));
}

gboolean
ncl_progress_write (NclProgress *self, FILE *file, const char *text, gsize length)
{
  if (self == NULL || !may_reach_terminal (file))
    return fwrite (text, 1, length, file) == length;

  g_mutex_lock (&self->mutex);
  erase (self);
  const gboolean is_written = fwrite (text, 1, length, file) == length && fflush (file) == 0;
  self->due = g_get_monotonic_time () + DELAY;
  g_mutex_unlock (&self->mutex);
  return is_written;
}
