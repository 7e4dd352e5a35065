/* The model's own file: writing it, and taking in the edits that are made to it outside. */
#include "ncl-chooser.h"
#include "ncl-replace.h"
#include "ncl-window-private.h"

#include <glib/gi18n.h>
#include <string.h>

/* The text differs from the scene's only in values that the sliders already have, so nothing else
 * in the scene changes. Otherwise the next reload would take those values for an edit. */
static void
show_written_text (NclWindow *self, const char *text)
{
  NclScene *scene = ncl_session_scene (self->session);
  g_autoptr (NclModel) model = scene->draft == NULL && !g_str_equal (text, scene->model->text)
                                   ? ncl_model_parse (text, NULL)
                                   : NULL;

  if (model == NULL)
    return;

  NclScene *next = ncl_scene_copy (scene);
  ncl_model_unref (next->model);
  next->model = g_steal_pointer (&model);
  if (next->model->dt == next->dt.value)
    next->suited.dt = next->dt;
  ncl_session_record (self->session);
  ncl_session_replace (self->session, next);
}

static void
follow_written_file (NclWindow *self, const char *path, const char *text)
{
  NclDocument *document = ncl_session_document (self->session);
  const gboolean was_modified = ncl_session_is_modified (self->session);

  ncl_known_file_set (&document->model_file, path);
  ncl_document_set_model_text (document, text);
  show_written_text (self, text);
  if (!was_modified && document->scene_file.path == NULL)
    ncl_document_set_saved (document, ncl_session_scene (self->session));
  ncl_session_review (self->session);
}

static void
save_model_to (GtkWindow *window, const char *path)
{
  NclWindow *self = NCL_WINDOW (window);
  const NclDocument *document = ncl_session_document (self->session);
  const NclScene *scene = ncl_session_scene (self->session);
  g_autofree char *text = ncl_scene_model_text (scene);
  g_autoptr (GBytes) contents = g_bytes_new (text, strlen (text));
  g_autoptr (GError) error = NULL;

  ncl_write_document (path, NCL_FILE_MODEL, contents, &error);
  if (!ncl_window_report_saving (self, path, error))
    return;
  if (scene->draft != NULL)
    ncl_session_tell (self->session,
                      _ ("The text has a fault, so it was saved without the sliders’ values"));
  /* From a saved scene or a lesson, the file is only a copy. */
  if (ncl_known_file_is (&document->model_file, path)
      || (document->scene_file.path == NULL && scene->lesson == NULL && ncl_path_holds_file (path)))
    follow_written_file (self, path, text);
}

static void
save_model_cb (NclWindow *self)
{
  ncl_choose_to_save (GTK_WINDOW (self), _ ("Save the Model’s Text"),
                      ncl_session_scene (self->session)->name, ".ode", save_model_to);
}

static void
answered_cb (NclWindow *self, const char *response)
{
  self->asking_to_reload = FALSE;
  if (g_str_equal (response, "reload") && self->reloader != NULL)
    ncl_reloader_reload (self->reloader);
}

static void
conflict_cb (NclWindow *self)
{
  g_autofree char *name =
      g_filename_display_basename (ncl_session_document (self->session)->model_file.path);
  g_autofree char *question = g_strdup_printf (
      _ ("“%s” has changed outside this window, and its text has been edited here too. Reloading "
         "replaces the text here; Undo brings it back."),
      name);

  if (self->asking_to_reload)
    return;
  self->asking_to_reload = TRUE;
  ncl_ask (GTK_WINDOW (self), _ ("Reload the Model?"), question,
           (const NclAnswer[]){ { "keep", _ ("_Keep This Text"), ADW_RESPONSE_DEFAULT },
                                { "reload", _ ("_Reload"), ADW_RESPONSE_DESTRUCTIVE },
                                { NULL } },
           G_CALLBACK (answered_cb));
}

static void
activated_cb (NclWindow *self)
{
  if (self->reloader != NULL && gtk_window_is_active (GTK_WINDOW (self)))
    ncl_reloader_check (self->reloader);
}

void
ncl_window_tend_model_file (NclWindow *self)
{
  ncl_add_commands (G_ACTION_MAP (self),
                    &(NclCommand){ "save-model", .run = G_CALLBACK (save_model_cb) }, 1);
  self->reloader = ncl_reloader_new (self->session);
  g_signal_connect_object (self->reloader, "conflict", G_CALLBACK (conflict_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect (self, "notify::is-active", G_CALLBACK (activated_cb), NULL);
}
