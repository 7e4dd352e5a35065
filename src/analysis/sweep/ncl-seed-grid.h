/* The model's steady states, searched for in full on a coarse grid of one or two swept values. They
 * are the seeds from which Newton's method finds them anywhere between. Threads may share it. */
#pragma once

#include "ncl-roots.h"

/* Along a sweep in which cycles are followed: enough for Newton's method to reach between them. */
#define NCL_TUNING_NODES 33

typedef struct NclSeedGrid NclSeedGrid;

NclSeedGrid *ncl_seed_grid_new (const NclProblem *problem, const NclSweep *sweeps, guint n_sweeps,
                                guint nodes_per_side);
/* The same if the problem's scheme is tuned by the steady states, and else NULL. */
NclSeedGrid *ncl_seed_grid_for_tuning (const NclProblem *problem, const NclSweep *sweeps,
                                       guint n_sweeps, guint nodes_per_side);
void ncl_seed_grid_free (NclSeedGrid *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclSeedGrid, ncl_seed_grid_free)

typedef struct {
  double at[2]; /* the swept values */
  NclRoots *roots;
} NclSeedNode;

/* Up to four nodes around the swept slots of `values`. Returns how many. */
guint ncl_seed_grid_around (const NclSeedGrid *self, const double *values,
                            const NclSeedNode **nodes);

guint ncl_sweep_slot (const NclModel *model, NclSweep sweep);
