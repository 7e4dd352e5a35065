#include "ncl-history.h"

#include "ncl-scene-format.h"

#define MAX_STEPS 500

struct NclHistory {
  GPtrArray *scenes;
  guint present;
};

NclHistory *
ncl_history_new (const NclScene *first)
{
  NclHistory *self = g_new0 (NclHistory, 1);

  self->scenes = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_scene_free);
  g_ptr_array_add (self->scenes, ncl_scene_copy (first));
  return self;
}

void
ncl_history_free (NclHistory *self)
{
  g_ptr_array_unref (self->scenes);
  g_free (self);
}

void
ncl_history_record (NclHistory *self, const NclScene *scene)
{
  if (ncl_scene_equal (scene, self->scenes->pdata[self->present]))
    return;
  g_ptr_array_set_size (self->scenes, (int)self->present + 1);
  if (self->scenes->len > MAX_STEPS)
    g_ptr_array_remove_index (self->scenes, 0);
  self->present = self->scenes->len;
  g_ptr_array_add (self->scenes, ncl_scene_copy (scene));
}

gboolean
ncl_history_can_undo (const NclHistory *self)
{
  return self->present > 0;
}

gboolean
ncl_history_can_redo (const NclHistory *self)
{
  return self->present + 1 < self->scenes->len;
}

NclScene *
ncl_history_undo (NclHistory *self)
{
  self->present -= ncl_history_can_undo (self) ? 1 : 0;
  return ncl_scene_copy (self->scenes->pdata[self->present]);
}

NclScene *
ncl_history_redo (NclHistory *self)
{
  self->present += ncl_history_can_redo (self) ? 1 : 0;
  return ncl_scene_copy (self->scenes->pdata[self->present]);
}
