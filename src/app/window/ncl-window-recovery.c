/* Offers the work that a crash has left, one scene after another. */
#include "ncl-window-private.h"

#include <glib/gi18n.h>

static void offer_next (NclWindow *self);

/* A window that shows a file, or work of any kind, goes on showing it. */
static gboolean
is_vacant (NclWindow *self)
{
  const NclDocument *document = ncl_session_document (self->session);

  return document->scene_file.path == NULL && document->model_file.path == NULL
         && !ncl_session_is_modified (self->session);
}

static void
restore (NclWindow *self, const char *path)
{
  g_autoptr (GError) error = NULL;
  NclSource source = NCL_SOURCE_SCENE;
  NclScene *scene = ncl_scene_open (path, &source, &error);
  NclWindow *home = self;

  if (scene == NULL) {
    ncl_alert (GTK_WIDGET (self), _ ("Could Not Restore"), error->message);
    return;
  }

  g_autoptr (NclDocument) document = ncl_document_new (scene);
  document->unsaved = TRUE;
  if (is_vacant (self))
    ncl_window_load (self, document);
  else
    home = ncl_window_new (gtk_window_get_application (GTK_WINDOW (self)), document);
  ncl_recovery_take_over (home->recovery, path);
}

static void
answered_cb (NclWindow *self, const char *response)
{
  if (self->orphans == NULL || g_str_equal (response, "later")) {
    g_clear_pointer (&self->orphans, g_ptr_array_unref);
    return;
  }

  const NclOrphan *orphan = self->orphans->pdata[0];
  if (g_str_equal (response, "restore"))
    restore (self, orphan->path);
  else
    ncl_recovery_discard (orphan->path);
  g_ptr_array_remove_index (self->orphans, 0);
  offer_next (self);
}

static char *
describe_orphan (const NclOrphan *orphan)
{
  NclSource source = NCL_SOURCE_SCENE;
  g_autoptr (NclScene) scene = ncl_scene_open (orphan->path, &source, NULL);
  g_autoptr (GDateTime) changed = g_date_time_new_from_unix_local (orphan->changed);

  if (scene == NULL || changed == NULL)
    return g_strdup (_ ("Nullcline did not close properly, and a scene was not saved."));

  g_autofree char *when = g_date_time_format (changed, "%F %R");
  /* Translators: the scene's name, then a date and time */
  return g_strdup_printf (
      _ ("Nullcline did not close properly, and “%s” was not saved. It was last changed on %s."),
      ncl_scene_title (scene), when);
}

static void
offer_next (NclWindow *self)
{
  if (self->orphans->len == 0)
    return;

  g_autofree char *text = describe_orphan (self->orphans->pdata[0]);
  ncl_ask (GTK_WINDOW (self), _ ("Restore Unsaved Work?"), text,
           (const NclAnswer[]){ { "later", _ ("_Not Now"), ADW_RESPONSE_DEFAULT },
                                { "discard", _ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE },
                                { "restore", _ ("_Restore"), ADW_RESPONSE_SUGGESTED },
                                { NULL } },
           G_CALLBACK (answered_cb));
}

static void
first_picture_cb (NclWindow *self)
{
  g_signal_handlers_disconnect_by_func (self->stage, first_picture_cb, self);
  if (!gtk_widget_get_realized (GTK_WIDGET (self)))
    return;
  self->orphans = ncl_recovery_claim_orphans ();
  offer_next (self);
}

void
ncl_window_offer_recovery (NclWindow *self)
{
  /* By the first picture the window is on the screen, and the question opens in front of it. */
  g_signal_connect_object (self->stage, "picture", G_CALLBACK (first_picture_cb), self,
                           G_CONNECT_SWAPPED);
}
