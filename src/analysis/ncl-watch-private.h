/* Judges an orbit from its extent over windows of doubling length. Slow drift then shows as growth
 * from one window to the next, however slow it is, so "slow" is never mistaken for "settled". */
#pragma once

#include "ncl-fate.h"

typedef struct {
  guint n;
  const NclRange *box;
  double stillness; /* an extent below this share of a variable's size is no motion */
  double precision; /* how well extents are measured, as a share of their size */
  guint64 n_samples, window_end;
  NclRange *current, *last, *earlier; /* the open window and the two before it */
  double sizes[3];                    /* of the last three closed windows, oldest first */
} NclWatch;

/* `memory` has room for 3n ranges. */
void ncl_watch_start (NclWatch *self, NclRange *memory);

static inline void
ncl_watch_see (NclWatch *self, const double *state)
{
  for (guint i = 0; i < self->n; i++) {
    self->current[i].lo = MIN (self->current[i].lo, state[i]);
    self->current[i].hi = MAX (self->current[i].hi, state[i]);
  }
}

/* Counts a sample, and returns whether that closed a window. */
gboolean ncl_watch_tick (NclWatch *self);

gboolean ncl_watch_is_still (const NclWatch *self);

/* Fills in a fate that ends at `fate->state`, or at the known point there. */
void ncl_watch_end_at_rest (const NclWatch *self, const NclPoints *points, NclFate *fate);

/* The judgment when the budget has run out, just after a window has closed. `stretching` is the
 * logarithm of how much nearby orbits have separated during that window. */
void ncl_watch_conclude (const NclWatch *self, const NclPoints *points, double stretching,
                         NclFate *fate);
