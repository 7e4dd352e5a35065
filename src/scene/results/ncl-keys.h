/* All that a part or a scope depends on, as bytes: with the same key, the old one will do. */
#pragma once

#include "ncl-recipes.h"
#include "ncl-results.h"

guint ncl_count_sweeps (NclDependence on);

GBytes *ncl_key_of_part (const NclResults *results, const NclSide *side, NclPart part);

/* Its first `n_fixed` bytes are what a drag does not change. */
GBytes *ncl_key_of_scope (const NclScene *scene, guint n_sweeps, gsize *n_fixed);
