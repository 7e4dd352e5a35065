/* What the parts of the search for basins share. */
#pragma once

#include "ncl-basins.h"

static inline guint
ncl_basins_count_cells (const NclBasins *self)
{
  return self->columns * self->rows;
}

/* With every cell undecided, for a model of `n` variables. */
NclBasins *ncl_basins_begin (const NclSlice *slice, guint n);

/* What the ODE's basins, on the same grid or a finer one, hold at a cell's center. */
int ncl_basins_true_cell (const NclBasins *self, const NclBasins *truth, guint cell);

/* Keeps those of the attractors `found` that some cell reaches, and counts the shares. */
void ncl_basins_tally (NclBasins *self, const GArray *found);

/* Matches the attractors with the ODE's, and marks the cells whose fate is another. */
void ncl_basins_compare (NclBasins *self, const NclBasins *truth, const NclProblem *problem);

/* Two kinds of ODE that the adaptive map cannot be trusted with. */
gboolean ncl_points_are_stiff (const NclPoints *points);
gboolean ncl_points_have_two_sided_kink (const NclPoints *points, const NclModel *model);

/* Has the reference solver decide undecided cells, on a coarser grid. With `contacts_only`, just
 * those that end by NCL_REASON_CONTACT. */
void ncl_basins_solve (NclBasins *result, const NclSlice *slice, const NclProblem *truth,
                       const NclAttractorSet *attractors, gboolean contacts_only);
