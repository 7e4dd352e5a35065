/* Basins of attraction: the fate of each cell center of a grid. */
#pragma once

#include "ncl-fate.h"

#define NCL_MAX_GRID 2000
#define NCL_MAX_ATTRACTORS 100

/* A cell holds one of these, or NCL_CELL_ATTRACTOR plus an attractor's index. */
typedef enum { NCL_CELL_UNDECIDED, NCL_CELL_DIVERGED, NCL_CELL_ATTRACTOR } NclCell;

typedef enum {
  NCL_ATTRACTOR_POINT,
  NCL_ATTRACTOR_CYCLE,
  NCL_ATTRACTOR_CHAOS,
  NCL_ATTRACTOR_NEUTRAL, /* a curve of steady states, or a family of closed orbits */
} NclAttractorKind;

typedef struct {
  NclAttractorKind kind;
  NclFate fate; /* of one orbit that ends there */
  double share;
  int match; /* the same attractor among the ODE's, or −1 */
} NclAttractor;

typedef struct {
  guint axes[2];
  NclRange region[2];
  guint grid;         /* cells on a side; with one variable there is one row */
  const double *base; /* the values of the variables that are not on the axes */
} NclBasinsSpec;

typedef struct {
  guint columns, rows;
  NclRange region[2];
  guint8 *cells;    /* by row, from the bottom */
  guint8 *mistakes; /* whether each cell's fate is not the ODE's */
  GArray *attractors;
  double diverged, undecided, differs;
} NclBasins;

/* `points` are the problem's own fixed points. `truth` holds the ODE's basins on the same grid or
 * one an odd number of times finer, or is NULL for the true dynamics. */
NclBasins *ncl_basins_new (const NclProblem *problem, const NclPoints *points,
                           const NclBasinsSpec *spec, const NclBasins *truth);
void ncl_basins_free (NclBasins *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclBasins, ncl_basins_free)

static inline const NclAttractor *
ncl_basins_attractor (const NclBasins *self, guint index)
{
  return &g_array_index (self->attractors, NclAttractor, index);
}
