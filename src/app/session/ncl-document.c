#include "ncl-document.h"

#include "ncl-lesson.h"
#include "ncl-scene-format.h"

#include <glib/gstdio.h>

G_DEFINE_FINAL_TYPE (NclDocument, ncl_document, G_TYPE_OBJECT)

static void
ncl_document_finalize (GObject *object)
{
  NclDocument *self = NCL_DOCUMENT (object);

  ncl_scene_free (self->saved);
  g_free (self->scene_file.path);
  g_free (self->model_file.path);
  g_free (self->model_text);
  G_OBJECT_CLASS (ncl_document_parent_class)->finalize (object);
}

static void
ncl_document_class_init (NclDocumentClass *class)
{
  G_OBJECT_CLASS (class)->finalize = ncl_document_finalize;
}

static void
ncl_document_init (NclDocument *self G_GNUC_UNUSED)
{
}

NclDocument *
ncl_document_new (NclScene *scene)
{
  NclDocument *self = g_object_new (NCL_TYPE_DOCUMENT, NULL);

  self->saved = scene;
  return self;
}

NclDocument *
ncl_document_new_from (NclScene *scene, NclSource source, const char *path, NclDigest digest)
{
  NclDocument *self = ncl_document_new (scene);

  /* What came through a pipe has no file. */
  if (path == NULL || digest.text[0] == '\0')
    return self;
  if (source == NCL_SOURCE_SCENE) {
    self->scene_file = (NclKnownFile){ g_strdup (path), digest };
  } else if (source == NCL_SOURCE_MODEL) {
    self->model_file = (NclKnownFile){ g_strdup (path), digest };
    self->model_text = g_strdup (scene->model->text);
  }
  return self;
}

void
ncl_document_set_saved (NclDocument *self, const NclScene *scene)
{
  g_autoptr (NclScene) old = self->saved;

  self->saved = ncl_scene_copy (scene);
}

void
ncl_document_set_model_text (NclDocument *self, const char *text)
{
  g_autofree char *old = self->model_text;

  self->model_text = g_strdup (text);
}

void
ncl_known_file_set (NclKnownFile *self, const char *path)
{
  g_autofree char *old = self->path;

  *self = (NclKnownFile){ g_strdup (path), ncl_file_digest (path) };
}

gboolean
ncl_known_file_is (const NclKnownFile *self, const char *path)
{
  GStatBuf own, other;

  return self->path != NULL && g_stat (self->path, &own) == 0 && g_stat (path, &other) == 0
         && own.st_dev == other.st_dev && own.st_ino == other.st_ino;
}

gboolean
ncl_known_file_has_changed (const NclKnownFile *self)
{
  const NclDigest now = ncl_file_digest (self->path);

  return now.text[0] != '\0' && !g_str_equal (now.text, self->digest.text);
}

static gboolean
differs_in_substance (const NclScene *baseline, const NclScene *scene)
{
  NclScene looked_at = *baseline;

  looked_at.view = scene->view;
  looked_at.playhead = scene->playhead;
  return !ncl_scene_equal (&looked_at, scene);
}

static gboolean
has_saved_lesson (const NclDocument *self, const NclScene *scene)
{
  return scene->lesson != NULL && scene->lesson == self->saved->lesson;
}

/* The saved step that the scene is on: walking through a lesson modifies nothing. */
static NclScene *
copy_step (const NclDocument *self, const NclScene *scene)
{
  return has_saved_lesson (self, scene) ? ncl_scene_go_to_step (self->saved, scene->lesson_step)
                                        : NULL;
}

/* The window then has the only copy of the model. */
static gboolean
has_lost_model (const NclDocument *self)
{
  return self->scene_file.path == NULL && self->model_file.path != NULL
         && self->model_file.digest.text[0] == '\0';
}

gboolean
ncl_document_is_modified (const NclDocument *self, const NclScene *scene)
{
  g_autoptr (NclScene) step = copy_step (self, scene);

  return self->unsaved || has_lost_model (self) || scene->draft != NULL
         || ((step == NULL || differs_in_substance (step, scene))
             && differs_in_substance (self->saved, scene));
}

gboolean
ncl_document_has_authored_work (const NclDocument *self, const NclScene *scene)
{
  g_autoptr (NclScene) step = copy_step (self, scene);
  const NclScene *baseline = step != NULL ? step : self->saved;

  return ncl_document_is_modified (self, scene)
         && (self->unsaved || has_lost_model (self) || self->scene_file.path != NULL
             || scene->draft != NULL || scene->lesson != baseline->lesson
             || (!g_str_equal (scene->model->text, baseline->model->text)
                 && g_strcmp0 (scene->model->text, self->model_text) != 0));
}

/* A lesson may have been saved in a state that none of its steps holds. A step that was only
 * walked to is in the file anyway, and does not take that state's place. */
NclScene *
ncl_document_copy_to_save (const NclDocument *self, const NclScene *scene)
{
  const gboolean keeps_state =
      has_saved_lesson (self, scene) && scene->lesson_step != self->saved->lesson_step
      && ncl_scene_is_as_step (scene) && !ncl_scene_is_as_step (self->saved);

  return ncl_scene_copy (keeps_state ? self->saved : scene);
}
