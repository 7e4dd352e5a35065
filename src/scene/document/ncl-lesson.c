#include "ncl-lesson.h"

#include <glib/gi18n.h>

void
ncl_lesson_insert (NclLesson *self, guint index, const char *text, const NclScene *scene)
{
  g_return_if_fail (index <= self->texts->len && self->texts->len < NCL_MAX_LESSON_STEPS);

  NclScene *state = ncl_scene_copy (scene);

  ncl_scene_leave_lesson (state);
  g_ptr_array_insert (self->texts, (int)index, g_strdup (text));
  g_ptr_array_insert (self->scenes, (int)index, state);
}

NclScene *
ncl_scene_go_to_step (const NclScene *self, guint step)
{
  g_return_val_if_fail (self->lesson != NULL && step < self->lesson->scenes->len, NULL);

  NclScene *next = ncl_scene_copy (self->lesson->scenes->pdata[step]);
  next->lesson = ncl_lesson_ref (self->lesson);
  next->lesson_step = step;
  return next;
}

/* Gives the scene a lesson of its own to change. */
static NclLesson *
detach (NclScene *self)
{
  g_autoptr (NclLesson) shared = g_steal_pointer (&self->lesson);

  self->lesson = ncl_lesson_new (shared != NULL ? shared->title : "");
  for (guint k = 0; shared != NULL && k < shared->texts->len; k++)
    ncl_lesson_insert (self->lesson, k, shared->texts->pdata[k], shared->scenes->pdata[k]);
  return self->lesson;
}

static void
drop_step (NclLesson *self, guint index)
{
  g_ptr_array_remove_index (self->texts, index);
  g_ptr_array_remove_index (self->scenes, index);
}

gboolean
ncl_scene_add_step (NclScene *self, const char *text, GError **error)
{
  if (self->lesson != NULL && self->lesson->texts->len >= NCL_MAX_LESSON_STEPS)
    return ncl_fail (error, _ ("a lesson is limited to %d steps"), NCL_MAX_LESSON_STEPS);
  self->lesson_step = self->lesson != NULL ? self->lesson_step + 1 : 0;
  ncl_lesson_insert (detach (self), self->lesson_step, text, self);
  return TRUE;
}

void
ncl_scene_set_step_text (NclScene *self, const char *text)
{
  g_return_if_fail (self->lesson != NULL);

  char *copy = g_strdup (text);
  gpointer *place = &detach (self)->texts->pdata[self->lesson_step];

  g_free (*place);
  *place = copy;
}

void
ncl_scene_set_step_state (NclScene *self)
{
  g_return_if_fail (self->lesson != NULL);

  NclLesson *lesson = detach (self);
  g_autofree char *text = g_strdup (lesson->texts->pdata[self->lesson_step]);

  drop_step (lesson, self->lesson_step);
  ncl_lesson_insert (lesson, self->lesson_step, text, self);
}

void
ncl_scene_set_lesson_title (NclScene *self, const char *title)
{
  g_return_if_fail (self->lesson != NULL);

  char *copy = g_strdup (title);
  NclLesson *lesson = detach (self);

  g_free (lesson->title);
  lesson->title = copy;
}

void
ncl_scene_move_step (NclScene *self, int offset)
{
  g_return_if_fail (self->lesson != NULL);

  const guint target = self->lesson_step + (guint)offset;

  if (target >= self->lesson->texts->len)
    return;

  NclLesson *lesson = detach (self);
  g_ptr_array_insert (lesson->texts, (int)target,
                      g_ptr_array_steal_index (lesson->texts, self->lesson_step));
  g_ptr_array_insert (lesson->scenes, (int)target,
                      g_ptr_array_steal_index (lesson->scenes, self->lesson_step));
  self->lesson_step = target;
}

void
ncl_scene_remove_step (NclScene *self)
{
  g_return_if_fail (self->lesson != NULL);

  drop_step (detach (self), self->lesson_step);
  self->lesson_step -= self->lesson_step > 0 ? 1 : 0;
  if (self->lesson->texts->len == 0)
    g_clear_pointer (&self->lesson, ncl_lesson_unref);
}
