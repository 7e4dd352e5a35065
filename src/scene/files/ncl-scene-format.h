/* Scenes as text. docs/scenes.md describes the format. */
#pragma once

#include "ncl-scene.h"
#include "ncl-text.h"

#define NCL_SCENE_VERSION 1
#define NCL_MAX_SCENE_SIZE (16u << 20)

/* Free with g_free(). */
char *ncl_scene_to_text (const NclScene *self);

NclScene *ncl_scene_from_text (const char *text, GError **error);

/* Whether the two would be saved alike, but for their fits, which nobody chose. */
gboolean ncl_scene_equal (const NclScene *a, const NclScene *b);

/* Whether the scene is still just what its lesson's current step holds. */
gboolean ncl_scene_is_as_step (const NclScene *self);
