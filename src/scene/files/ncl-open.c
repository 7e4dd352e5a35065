#include "ncl-open.h"

#include "ncl-embed.h"
#include "ncl-rewrite.h"
#include "ncl-scene-format.h"
#include "ncl-scene-limits.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* A large PNG. */
#define MAX_FILE_SIZE (128u << 20)

NclScene *
ncl_scene_open_builtin (NclShelf shelf, const char *id)
{
  g_autofree char *text = ncl_builtin_text (shelf, id);

  if (text == NULL || shelf != NCL_SHELF_MODELS)
    return text != NULL ? ncl_scene_from_text (text, NULL) : NULL;

  g_autoptr (NclModel) model = ncl_model_parse (text, NULL);
  return ncl_scene_new (model, id);
}

static NclScene *
open_model (const char *text, const char *path, GError **error)
{
  /* XPPAUT takes a file with one of these endings for a map. */
  const gboolean is_map = g_str_has_suffix (path, ".dif") || g_str_has_suffix (path, ".dis");
  g_autofree char *name = g_filename_display_basename (path);
  g_autoptr (NclModel) model = ncl_model_parse (text, error);

  if (model != NULL && is_map && !model->is_map) {
    g_autofree char *marked = g_strconcat ("@ meth=discrete\n", text, NULL);
    ncl_model_unref (model);
    model = ncl_model_parse (marked, error);
  }
  return model != NULL ? ncl_scene_new (model, name) : NULL;
}

static NclScene *
open_bytes (GBytes *contents, const char *path, NclSource *source, GError **error)
{
  const gboolean is_figure = ncl_embed_is_figure (contents);
  g_autoptr (GBytes) inner = is_figure ? ncl_embed_extract (contents) : g_bytes_ref (contents);

  if (inner == NULL) {
    ncl_fail (error, _ ("this figure carries no scene, or a damaged one; only PNG and SVG files "
                        "exported by Nullcline have one"));
    return NULL;
  }
  if (g_bytes_get_size (inner) > NCL_MAX_SCENE_SIZE) {
    ncl_fail (error, _ ("the file is past the size limit: 1 MB for a model and 16 MB for a scene"));
    return NULL;
  }

  g_autofree char *text =
      ncl_text_decode (g_bytes_get_data (inner, NULL), g_bytes_get_size (inner), error);
  if (text == NULL)
    return NULL;
  *source = is_figure ? NCL_SOURCE_FIGURE : NCL_SOURCE_SCENE;
  if (is_figure || text[strspn (text, " \t\n")] == '{' || g_str_has_suffix (path, NCL_SCENE_SUFFIX))
    return ncl_scene_from_text (text, error);
  *source = NCL_SOURCE_MODEL;
  return open_model (text, path, error);
}

NclScene *
ncl_scene_open_bytes (GBytes *contents, const char *path, NclSource *source, GError **error)
{
  g_autofree char *shown = g_filename_display_name (path);
  GError *fault = NULL;
  NclScene *scene = open_bytes (contents, path, source, &fault);

  if (scene != NULL)
    return scene;
  if (ncl_error_place (fault)->line > 0)
    g_prefix_error (&fault, "%s:%u:%u: ", shown, ncl_error_place (fault)->line,
                    ncl_error_place (fault)->column);
  else
    g_prefix_error (&fault, "%s: ", shown);
  g_propagate_error (error, fault);
  return NULL;
}

NclScene *
ncl_scene_open (const char *what, NclSource *source, GError **error)
{
  for (NclShelf shelf = NCL_SHELF_MODELS; shelf <= NCL_SHELF_LESSONS; shelf++) {
    NclScene *scene = ncl_scene_open_builtin (shelf, what);

    *source = shelf == NCL_SHELF_MODELS ? NCL_SOURCE_BUILTIN : NCL_SOURCE_FIGURE;
    if (scene != NULL)
      return scene;
  }
  if (strpbrk (what, "./") == NULL && !g_file_test (what, G_FILE_TEST_EXISTS)) {
    g_autofree char *shown = g_filename_display_name (what);
    ncl_fail (
        error,
        _ ("“%s” is neither a built-in model nor a file; “nullcline models” lists the models"),
        shown);
    return NULL;
  }

  g_autoptr (GBytes) contents = ncl_read_file (
      what, g_str_has_suffix (what, ".ode") ? NCL_MAX_MODEL_FILE : MAX_FILE_SIZE, error);
  return contents != NULL ? ncl_scene_open_bytes (contents, what, source, error) : NULL;
}

gboolean
ncl_scene_save (const NclScene *self, const char *path, GError **error)
{
  char *text = ncl_scene_to_text (self);
  g_autoptr (GBytes) contents = g_bytes_new_take (text, strlen (text));

  if (g_bytes_get_size (contents) > NCL_MAX_SCENE_SIZE)
    return ncl_fail (
        error, _ ("the scene is past the size limit of 16 MB, and could not be opened again"));
  return ncl_scene_check_limits (text, error)
         && ncl_write_document (path, NCL_FILE_SCENE, contents, error);
}

char *
ncl_scene_model_text (const NclScene *self)
{
  g_autofree double *parameters = ncl_scene_parameters (self);
  /* A step that was chosen to suit the model will be chosen again. */
  const gboolean has_step = self->dt.value != self->suited.dt.value;

  return self->draft != NULL
             ? g_strdup (self->draft)
             : ncl_model_text_with (self->model, parameters, has_step ? self->dt.value : NAN);
}

GArray *
ncl_scene_list_warnings (const NclScene *self)
{
  const NclModel *model = self->model;
  GArray *warnings = ncl_warnings_new ();
  g_autoptr (NclScene) trial = ncl_scene_copy (self);
  g_autoptr (GError) error = NULL;

  for (guint k = 0; k < model->warnings->len; k++) {
    const NclWarning *own = &g_array_index (model->warnings, NclWarning, k);

    g_array_append_vals (warnings, &(NclWarning){ own->line, g_strdup (own->message) }, 1);
  }
  if (model->panes != NULL
      && !ncl_scene_set_panes (trial, (const char *const *)model->panes, &error))
    g_array_append_vals (warnings, &(NclWarning){ model->panes_line, g_strdup (error->message) },
                         1);
  return warnings;
}
