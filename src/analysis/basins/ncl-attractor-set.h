/* The attractors found so far, and which of them a fate belongs to. */
#pragma once

#include "ncl-fate.h"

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
  const NclProblem *problem; /* never a flow */
  const NclPoints *points;
  GArray *list;          /* of NclAttractor */
  guint8 *by_point;      /* the cell value for each known point */
  GHashTable *footprint; /* small cells of state space that cycles and chaos pass through */
} NclAttractorSet;

void ncl_attractor_set_init (NclAttractorSet *self, const NclProblem *problem,
                             const NclPoints *points);
void ncl_attractor_set_clear (NclAttractorSet *self);

/* These two only read, so threads may call them together. The first gives a cell value, or −1 for
 * a fate that may be at a new attractor; the second an attractor's index, or −1. */
int ncl_attractor_set_find (const NclAttractorSet *self, const NclFate *fate);
int ncl_attractor_set_recognize (const NclAttractorSet *self, const double *state);

/* The cell value for a fate, adding its attractor if it is new. */
guint8 ncl_attractor_set_enter (NclAttractorSet *self, const NclFate *fate);

/* The same with more care, which tells apart two cycles of nearly the same size. */
void ncl_attractor_set_enter_scout (NclAttractorSet *self, const NclFate *fate);

/* The cell value for closed orbits, of which `fate` is one. */
guint8 ncl_attractor_set_enter_family (NclAttractorSet *self, const NclFate *fate);

/* Whether it is a family of closed orbits. */
static inline gboolean
ncl_attractor_is_family (const NclAttractor *self)
{
  return self->kind == NCL_ATTRACTOR_NEUTRAL && self->fate.kind == NCL_FATE_CYCLE;
}

static inline gboolean
ncl_cell_is_family (const GArray *attractors, int cell)
{
  return cell >= NCL_CELL_ATTRACTOR
         && ncl_attractor_is_family (
             &g_array_index (attractors, NclAttractor, cell - NCL_CELL_ATTRACTOR));
}

/* Whether two attractors, perhaps of different maps, are the same thing. */
gboolean ncl_attractors_match (const NclAttractor *a, const NclAttractor *b, const NclRange *box,
                               guint n, double tolerance);
