/* The parts of a grid that lie well inside one basin. An orbit that gets there need go no further.
 */
#pragma once

#include "ncl-basins.h"
#include "ncl-lattice.h"

/* For `cells` that are known at the lattice's nodes: the label of each cell that is inside an
 * attractor's basin, and undecided for the rest. Free with g_free(). */
guint8 *ncl_interiors_find (const NclSlice *slice, const NclLattice *lattice, const guint8 *cells,
                            const NclAttractorSet *attractors);

/* The label at a state of one or two variables, or −1. */
int ncl_interiors_at (const guint8 *interiors, const NclSlice *slice, guint n, const double *state);
