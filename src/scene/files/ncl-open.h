/* Gets a scene from whatever the user names. */
#pragma once

#include "ncl-builtin.h"
#include "ncl-scene.h"
#include "ncl-text.h"

#define NCL_DEFAULT_MODEL "mutualism"

typedef enum {
  NCL_SOURCE_BUILTIN,
  NCL_SOURCE_MODEL,
  NCL_SOURCE_SCENE,
  NCL_SOURCE_FIGURE
} NclSource;

/* From a built-in id or the path of a model, a scene or an exported figure. A scene made from a
 * bare model is not yet settled. An error's message names the file, and the place in a model. */
NclScene *ncl_scene_open (const char *what, NclSource *source, GError **error);

/* The same for a file's contents. */
NclScene *ncl_scene_open_bytes (GBytes *contents, const char *path, NclSource *source,
                                GError **error);

/* The scene of an item that ships with the program, or NULL if there is none. */
NclScene *ncl_scene_open_builtin (NclShelf shelf, const char *id);

/* Refuses to replace a file that is no scene, or to take the ending of a model or a figure. */
gboolean ncl_scene_save (const NclScene *self, const char *path, GError **error);

/* The model's text with the sliders' values, or the draft as it is. Free with g_free(). */
char *ncl_scene_model_text (const NclScene *self);

/* NclWarnings: the model's own, and one for a "panes" line that cannot be followed, which the model
 * cannot know. */
GArray *ncl_scene_list_warnings (const NclScene *self);
