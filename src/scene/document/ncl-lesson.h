/* Lessons: a sequence of steps, each a short text and a state. */
#pragma once

#include "ncl-scene.h"

#define NCL_MAX_LESSON_STEPS 100

/* For a lesson that is still being made. It copies the scene. */
void ncl_lesson_insert (NclLesson *self, guint index, const char *text, const NclScene *scene);

/* The state of one of the steps of a scene's lesson, still holding the lesson. */
NclScene *ncl_scene_go_to_step (const NclScene *self, guint step);

/* Adds the present state as a step after the current one, starting a lesson if there is none. */
gboolean ncl_scene_add_step (NclScene *self, const char *text, GError **error);

/* These replace parts of the current step or of its lesson. */
void ncl_scene_set_step_text (NclScene *self, const char *text);
void ncl_scene_set_step_state (NclScene *self);
void ncl_scene_set_lesson_title (NclScene *self, const char *title);

/* Swaps the current step with the one `offset` (1 or −1) from it, if there is one. */
void ncl_scene_move_step (NclScene *self, int offset);

/* Removes the current step, and with the last one the lesson. */
void ncl_scene_remove_step (NclScene *self);
