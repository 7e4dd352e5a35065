/* Which cells of a grid lie in a family of closed orbits of a planar ODE.
 *
 * A closed orbit that meets the grid either crosses its edge, or lies within it and so goes round a
 * steady state there. Starts along the edges, and along a ray from each such state, take the
 * first-return test. Between two neighboring closed orbits that go round the same steady states
 * every cell is marked, and the cells at the rim of what is marked take the test themselves. */
#pragma once

#include "ncl-fate.h"
#include "ncl-slice.h"

/* `starts` are cell centers to try first: unless one is on a closed orbit, or a steady state is a
 * center, nothing is searched. Returns a flag for each cell and one such orbit, or NULL. */
guint8 *ncl_closed_orbit_cells_find (const NclProblem *truth, const NclPoints *equilibria,
                                     const NclSlice *slice, const double *starts, guint n_starts,
                                     NclFate *example);
