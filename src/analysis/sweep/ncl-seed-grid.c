#include "ncl-seed-grid.h"

#include "ncl-parallel.h"
#include "ncl-sampling.h"

#include <string.h>

struct NclSeedGrid {
  NclProblem truth;
  NclSweep sweeps[2];
  guint n_sweeps;
  guint slots[2], sides[2];
  NclSeedNode *nodes;
};

guint
ncl_sweep_slot (const NclModel *model, NclSweep sweep)
{
  return sweep.parameter == NCL_SWEEP_DT ? ncl_slot_step (model)
                                         : ncl_slot_parameter (model, (guint)sweep.parameter);
}

static void
search_node (guint index, gpointer data)
{
  NclSeedGrid *self = data;
  g_autofree double *values = ncl_problem_copy_values (&self->truth);
  const guint place[] = { index % self->sides[0], index / self->sides[0] };
  NclProblem problem = self->truth;

  /* The second sweep is sampled from its other end, so that two alike never have equal values. */
  for (guint k = 0; k < MIN (self->n_sweeps, 2); k++) {
    const NclSpacing span = ncl_spacing_of_sweep (self->sweeps[k]);

    values[self->slots[k]] =
        k == 0 ? ncl_spacing_sample (span, place[k], self->sides[k])
               : ncl_spacing_sample ((NclSpacing){ { span.range.hi, span.range.lo }, span.log },
                                     self->sides[k] - 1 - place[k], self->sides[k]);
    self->nodes[index].at[k] = values[self->slots[k]];
  }
  problem.values = values;
  self->nodes[index].roots = ncl_roots_find (&problem);
}

NclSeedGrid *
ncl_seed_grid_new (const NclProblem *problem, const NclSweep *sweeps, guint n_sweeps,
                   guint nodes_per_side)
{
  NclSeedGrid *self = g_new0 (NclSeedGrid, 1);
  g_autoptr (NclMap) truth = ncl_map_new (problem->map->model, NCL_REFERENCE, NULL);

  self->truth = (NclProblem){ .map = truth,
                              .values = problem->values,
                              .box = problem->box,
                              .search = ncl_problem_is_draft (problem) ? NULL : problem->search,
                              .totals = problem->totals,
                              .guesses = problem->guesses,
                              .budget = MIN (problem->budget, NCL_DRAFT_BUDGET),
                              .cancellable = problem->cancellable };
  self->n_sweeps = n_sweeps;
  memcpy (self->sweeps, sweeps, n_sweeps * sizeof *sweeps);
  for (guint k = 0; k < 2; k++)
    self->sides[k] =
        k < n_sweeps && sweeps[k].parameter != NCL_SWEEP_DT && ncl_range_width (sweeps[k].range) > 0
            ? nodes_per_side
            : 1;
  for (guint k = 0; k < n_sweeps; k++)
    self->slots[k] = ncl_sweep_slot (truth->model, sweeps[k]);
  self->nodes = g_new0 (NclSeedNode, (gsize)self->sides[0] * self->sides[1]);
  ncl_parallel_for (self->sides[0] * self->sides[1], search_node, self);
  self->truth.map = NULL;
  return self;
}

NclSeedGrid *
ncl_seed_grid_for_tuning (const NclProblem *problem, const NclSweep *sweeps, guint n_sweeps,
                          guint nodes_per_side)
{
  return ncl_map_needs_equilibria (problem->map, problem->phi)
             ? ncl_seed_grid_new (problem, sweeps, n_sweeps, nodes_per_side)
             : NULL;
}

void
ncl_seed_grid_free (NclSeedGrid *self)
{
  for (guint k = 0; k < self->sides[0] * self->sides[1]; k++)
    ncl_roots_free (self->nodes[k].roots);
  g_free (self->nodes);
  g_free (self);
}

guint
ncl_seed_grid_around (const NclSeedGrid *self, const double *values, const NclSeedNode **nodes)
{
  guint first[2] = { 0, 0 }, count = 0;

  for (guint k = 0; k < self->n_sweeps; k++) {
    const NclSpacing span = ncl_spacing_of_sweep (self->sweeps[k]);

    if (self->sides[k] > 1)
      first[k] =
          (guint)CLAMP (ncl_spacing_fraction (span, values[self->slots[k]]) * (self->sides[k] - 1),
                        0, self->sides[k] - 2);
  }
  for (guint j = first[1]; j < MIN (first[1] + 2, self->sides[1]); j++)
    for (guint i = first[0]; i < MIN (first[0] + 2, self->sides[0]); i++)
      nodes[count++] = &self->nodes[j * self->sides[0] + i];
  return count;
}
