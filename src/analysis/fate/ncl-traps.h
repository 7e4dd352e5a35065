/* Regions around stable points that no orbit leaves, so that an orbit's fate is known as soon as
 * it enters one. Each is an ellipsoid of the linearization's Lyapunov function, shrunk until that
 * function falls at sample points under the full dynamics. */
#pragma once

#include "ncl-points.h"

typedef struct NclTraps NclTraps;

NclTraps *ncl_traps_new (const NclProblem *problem, const NclPoints *points);
void ncl_traps_free (NclTraps *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclTraps, ncl_traps_free)

/* The index of the point whose trap, shrunk to `share` of its size, holds `state`; or −1. `self`
 * may be NULL. */
int ncl_traps_find (const NclTraps *self, const double *state, double share);
