#include "ncl-history.h"

#include "ncl-scene-format.h"

#define MAX_STEPS 500

typedef struct {
  NclScene *scene;
  GObject *owner;
} Step;

struct NclHistory {
  GArray *steps;
  guint present;
};

static void
clear_step (gpointer data)
{
  Step *step = data;

  ncl_scene_free (step->scene);
  g_clear_object (&step->owner);
}

static Step *
present_step (const NclHistory *self)
{
  return &g_array_index (self->steps, Step, self->present);
}

NclHistory *
ncl_history_new (const NclScene *first)
{
  NclHistory *self = g_new0 (NclHistory, 1);

  self->steps = g_array_new (FALSE, FALSE, sizeof (Step));
  g_array_set_clear_func (self->steps, clear_step);
  g_array_append_vals (self->steps, &(Step){ ncl_scene_copy (first), NULL }, 1);
  return self;
}

void
ncl_history_free (NclHistory *self)
{
  g_array_unref (self->steps);
  g_free (self);
}

void
ncl_history_record (NclHistory *self, const NclScene *scene)
{
  if (ncl_scene_equal (scene, present_step (self)->scene))
    return;

  Step step = { ncl_scene_copy (scene), NULL };
  g_set_object (&step.owner, present_step (self)->owner);
  g_array_set_size (self->steps, self->present + 1);
  if (self->steps->len > MAX_STEPS)
    g_array_remove_index (self->steps, 0);
  self->present = self->steps->len;
  g_array_append_val (self->steps, step);
}

gpointer
ncl_history_owner (const NclHistory *self)
{
  return present_step (self)->owner;
}

void
ncl_history_set_owner (NclHistory *self, GObject *owner)
{
  g_set_object (&present_step (self)->owner, owner);
}

gboolean
ncl_history_can_undo (const NclHistory *self)
{
  return self->present > 0;
}

gboolean
ncl_history_can_redo (const NclHistory *self)
{
  return self->present + 1 < self->steps->len;
}

NclScene *
ncl_history_undo (NclHistory *self)
{
  self->present -= ncl_history_can_undo (self) ? 1 : 0;
  return ncl_scene_copy (present_step (self)->scene);
}

NclScene *
ncl_history_redo (NclHistory *self)
{
  self->present += ncl_history_can_redo (self) ? 1 : 0;
  return ncl_scene_copy (present_step (self)->scene);
}
