/* The stroboscopic map of a periodically forced ODE without jumps, or of a scheme for it: a block
 * of lanes, taken through one period at a time. One thread at a time. */
#pragma once

#include "ncl-problem.h"

typedef struct NclStrobe NclStrobe;

/* Lanes may differ in the value that `sweep` varies, unless it is NULL. */
NclStrobe *ncl_strobe_new (const NclProblem *problem, const NclSweep *sweep);
void ncl_strobe_free (NclStrobe *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclStrobe, ncl_strobe_free)

/* Sets the swept value for the lanes that are loaded from now on. */
void ncl_strobe_move (NclStrobe *self, double value);
void ncl_strobe_load (NclStrobe *self, guint lane, const double *state);

/* Unless `extents` is NULL, it has a box for each lane, which is widened to hold its way through
 * the period. Returns whether any lane ends elsewhere than it began. */
gboolean ncl_strobe_advance (NclStrobe *self, guint n_lanes, NclRange *extents);

const double *ncl_strobe_state (const NclStrobe *self, guint lane);

/* Diverged for any failure, and stalled if there is no period or it takes too many steps. */
NclRunStatus ncl_strobe_status (const NclStrobe *self, guint lane);
