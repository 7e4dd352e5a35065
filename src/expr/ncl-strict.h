/* Interval arithmetic that knows which bounds are never reached: tanh x < 1 and e⁻ˣ > 0, however
 * they round. It shows that a rate has no zero where it only saturates or underflows. */
#pragma once

#include "ncl-enclosure.h"

typedef struct NclStrict NclStrict;

/* NULL if the outputs hold nothing that saturates. One thread at a time. */
NclStrict *ncl_strict_new (const NclProgramSpec *spec);
void ncl_strict_free (NclStrict *self);

/* Whether some output is zero nowhere in `cell`. */
gboolean ncl_strict_excludes_zero (NclStrict *self, const NclInterval *cell);
