/* Undo and redo, as a list of whole scenes. */
#pragma once

#include "ncl-scene.h"

#include <glib-object.h>

typedef struct NclHistory NclHistory;

NclHistory *ncl_history_new (const NclScene *first);
void ncl_history_free (NclHistory *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclHistory, ncl_history_free)

/* Makes a copy of `scene` the newest step, unless it equals the present one. */
void ncl_history_record (NclHistory *self, const NclScene *scene);

/* What the present step belongs to, or NULL. Steps that are recorded after it inherit that. */
gpointer ncl_history_owner (const NclHistory *self);
void ncl_history_set_owner (NclHistory *self, GObject *owner);

gboolean ncl_history_can_undo (const NclHistory *self);
gboolean ncl_history_can_redo (const NclHistory *self);

/* Move by one step where they can, and return a copy of the scene that is then the present one. */
NclScene *ncl_history_undo (NclHistory *self);
NclScene *ncl_history_redo (NclHistory *self);
