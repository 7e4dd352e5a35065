/* Interval arithmetic that knows which bounds are never reached: tanh x < 1 and e⁻ˣ > 0, however
 * they round. It shows that a rate has no zero where it only saturates or underflows. */
#pragma once

#include "ncl-enclosure.h"

typedef struct NclOpenEnclosure NclOpenEnclosure;

/* NULL if the outputs hold nothing that saturates. One thread at a time. */
NclOpenEnclosure *ncl_open_enclosure_new (const NclProgramSpec *spec);
void ncl_open_enclosure_free (NclOpenEnclosure *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclOpenEnclosure, ncl_open_enclosure_free)

/* Whether some output is zero nowhere in `cell`. */
gboolean ncl_open_enclosure_excludes_zero (NclOpenEnclosure *self, const NclInterval *cell);
