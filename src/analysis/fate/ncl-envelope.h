/* An orbit's extent over windows of doubling length. Slow drift shows as growth from one window to
 * the next, however slow it is, so "slow" is never mistaken for "settled". */
#pragma once

#include "ncl-tolerance.h"

typedef struct {
  guint n;
  const NclRange *box;
  double stillness; /* an extent below this share of a variable's size is no motion */
  double precision; /* how well extents are measured, as a share of their size */
  guint64 n_samples, window_end;
  NclRange *current, *last, *earlier; /* the open window and the two before it */
  double sizes[3]; /* of the last three closed windows, oldest first: their sides' sum, in boxes */
} NclEnvelope;

/* `memory` has room for 3n ranges. States are then included in `current`. */
void ncl_envelope_start (NclEnvelope *self, NclRange *memory);

/* Counts a sample, and returns whether that closed a window. The rest judge the closed ones. */
gboolean ncl_envelope_tick (NclEnvelope *self);

gboolean ncl_envelope_is_still (const NclEnvelope *self);

/* Whether it is near `state`, and nearer than it was. */
gboolean ncl_envelope_closes_in (const NclEnvelope *self, const double *state);

/* Whether it stays in place as closely as a cycle's does, and as loosely as chaos does. */
gboolean ncl_envelope_is_steady (const NclEnvelope *self);
gboolean ncl_envelope_is_bounded (const NclEnvelope *self);

/* Whether it has narrowed twice running, though each window is longer: a spiral that winds in. */
gboolean ncl_envelope_shrinks (const NclEnvelope *self);

/* Whether a variable keeps coming back from ever nearer to zero, as beside a heteroclinic cycle. */
gboolean ncl_envelope_dives (const NclEnvelope *self);
