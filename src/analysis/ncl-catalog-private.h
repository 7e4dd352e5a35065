/* The attractors found so far, and which of them a fate belongs to. */
#pragma once

#include "ncl-basins.h"

typedef struct {
  const NclProblem *problem; /* never a flow */
  const NclPoints *points;
  GArray *attractors;
  guint8 *by_point;      /* the cell value for each known point */
  GHashTable *footprint; /* small cells of state space that cycles and chaos pass through */
} NclCatalog;

void ncl_catalog_init (NclCatalog *self, const NclProblem *problem, const NclPoints *points);
void ncl_catalog_clear (NclCatalog *self);

/* These two only read, so threads may call them together. The first gives a cell value, or −1 for
 * a fate that may be at a new attractor; the second an attractor's index, or −1. */
int ncl_catalog_find (const NclCatalog *self, const NclFate *fate);
int ncl_catalog_recognize (const NclCatalog *self, const double *state);

/* The cell value for a fate, adding its attractor if it is new. */
guint8 ncl_catalog_enter (NclCatalog *self, const NclFate *fate);

/* The same with more care, which tells apart two cycles of nearly the same size. */
void ncl_catalog_enter_scout (NclCatalog *self, const NclFate *fate);

/* The cell value for closed orbits, of which `fate` is one. */
guint8 ncl_catalog_enter_family (NclCatalog *self, const NclFate *fate);

static inline gboolean
ncl_attractor_is_family (const NclAttractor *self)
{
  return self->kind == NCL_ATTRACTOR_NEUTRAL && self->fate.kind == NCL_FATE_CYCLE;
}

/* Whether two attractors, perhaps of different maps, are the same thing. */
gboolean ncl_attractors_match (const NclAttractor *a, const NclAttractor *b, const NclRange *box,
                               guint n, double tolerance);
