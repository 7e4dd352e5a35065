/* Basins of attraction: the fate of each cell center of a grid. */
#pragma once

#include "ncl-attractor-set.h"
#include "ncl-slice.h"

#define NCL_MAX_GRID 2000

typedef struct {
  guint columns, rows;
  NclSpacing region[2];
  guint8 *cells;    /* by row, from the bottom */
  guint8 *mistakes; /* whether each cell's fate is not the ODE's */
  GArray *attractors;
  double diverged, undecided, differs;
} NclBasins;

/* `points` are the problem's own fixed points. `truth` holds the ODE's basins on the same grid or
 * one an odd number of times finer, or is NULL for the true dynamics. */
NclBasins *ncl_basins_new (const NclProblem *problem, const NclPoints *points,
                           const NclSlice *slice, const NclBasins *truth);
void ncl_basins_free (NclBasins *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclBasins, ncl_basins_free)

static inline const NclAttractor *
ncl_basins_attractor (const NclBasins *self, guint index)
{
  return &g_array_index (self->attractors, NclAttractor, index);
}
