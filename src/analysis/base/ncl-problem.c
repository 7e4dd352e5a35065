#include "ncl-problem.h"

#include <string.h>

double
ncl_afford (const NclProblem *self, NclAllowance allowance)
{
  if (!ncl_problem_is_draft (self))
    return allowance.final;
  return allowance.draft
         * pow (allowance.final / allowance.draft,
                log (fmax (self->budget, NCL_DRAFT_BUDGET)) / log (NCL_FINAL_BUDGET));
}

double
ncl_spare (const NclProblem *self, double saving)
{
  return ncl_problem_is_coarse (self)
             ? pow (saving, -log (fmax (self->budget, NCL_LEAST_BUDGET)) / log (NCL_LEAST_BUDGET))
             : 1;
}

guint
ncl_afford_count (const NclProblem *self, NclAllowance allowance)
{
  return (guint)ceil (ncl_afford (self, allowance));
}

guint
ncl_problem_cost (const NclProblem *self)
{
  /* A final result for a model with fractional powers takes longer rather than decide less. */
  return ncl_map_cost (self->map, ncl_problem_is_draft (self) ? self->values : NULL);
}

double *
ncl_problem_copy_values (const NclProblem *self)
{
  return ncl_model_copy_values (self->map->model, self->values);
}

NclProgramSpec
ncl_problem_spec (const NclProblem *self, const NclExpr *outputs, guint count)
{
  return (NclProgramSpec){ .graph = self->map->graph,
                           .outputs = outputs,
                           .n_outputs = count,
                           .values = self->values,
                           .n_inputs = ncl_problem_order (self) };
}

NclProgramSpec
ncl_problem_timed_spec (const NclProblem *self, const NclExpr *outputs, guint count)
{
  NclProgramSpec spec = ncl_problem_spec (self, outputs, count);

  spec.n_inputs++;
  return spec;
}

void
ncl_problem_balance (const NclProblem *self, const NclMap *map, NclGraph *graph, NclExpr *balance)
{
  const gsize n = map->model->n;
  const NclTotals *totals = self->totals;

  memcpy (balance, map->balance, n * sizeof *balance);
  for (gsize k = 0; k < ncl_problem_count_totals (self); k++) {
    NclExpr excess = ncl_const (graph, -totals->levels[k]);

    for (guint i = 0; i < n; i++)
      excess = ncl_add (
          graph, excess,
          ncl_mul (graph, ncl_const (graph, totals->weights[k * n + i]), ncl_input (graph, i)));
    /* In the units of a rate, like the other equations. */
    balance[totals->pivots[k]] =
        ncl_mul (graph, ncl_const (graph, 1 / ncl_problem_time_scale (self)), excess);
  }
}

void
ncl_problem_level (const NclProblem *self, const double *start, double *state)
{
  const gsize n = ncl_problem_order (self);
  const NclRange *search = ncl_problem_search (self);
  double share = 1;

  if (ncl_problem_count_totals (self) == 0)
    return;
  for (gsize k = 0; k < self->totals->count; k++) {
    double excess = -self->totals->levels[k];

    for (guint i = 0; i < n; i++)
      excess += self->totals->weights[k * n + i] * state[i];
    state[self->totals->pivots[k]] -= excess;
  }
  for (guint i = 0; i < n; i++)
    if (!ncl_range_has (search[i], state[i]) && ncl_range_has (search[i], start[i]))
      share = fmin (share, (CLAMP (state[i], search[i].lo, search[i].hi) - start[i])
                               / (state[i] - start[i]) / 2);
  for (guint i = 0; i < n; i++)
    state[i] = start[i] + share * (state[i] - start[i]);
}

NclProgram *
ncl_problem_compile_jacobian (const NclProblem *self)
{
  const NclModel *model = self->map->model;
  const NclProgramSpec spec = ncl_problem_spec (self, model->jacobian, model->n * model->n);

  return ncl_program_new (&spec);
}

NclProblem
ncl_problem_around (const NclProblem *self, const double *state, double reach, NclRange *box)
{
  NclProblem local = *self;

  for (guint i = 0; i < ncl_problem_order (self); i++)
    box[i] = (NclRange){ state[i] - reach * ncl_range_width (self->box[i]),
                         state[i] + reach * ncl_range_width (self->box[i]) };
  local.box = box;
  local.search = NULL;
  return local;
}

NclFlow *
ncl_problem_new_drawing_flow (const NclProblem *self)
{
  return ncl_flow_new_eased (self->map->model, self->values, NCL_ACCURACY_PLOT,
                             1 / ncl_spare (self, NCL_DRAWING_EASING));
}

NclMap *
ncl_problem_lane_map (const NclProblem *self)
{
  if (self->map->kind != NCL_MAP_FLOW)
    return ncl_map_ref ((NclMap *)self->map);
  return ncl_map_new_adaptive (self->map->model, self->box, ncl_problem_time_scale (self),
                               self->totals);
}

void
ncl_rates_at (const NclProblem *truth, const double *states, guint count, double *rates)
{
  const guint n = ncl_problem_order (truth);
  NclProgramSpec spec = ncl_problem_spec (truth, truth->map->balance, n);

  spec.block = TRUE;
  g_autoptr (NclProgram) program = ncl_program_new (&spec);
  for (guint first = 0; first < count; first += NCL_LANES) {
    const guint lanes = MIN (NCL_LANES, count - first);

    for (guint i = 0; i < n; i++)
      memcpy (ncl_program_input (program, i), states + (gsize)i * count + first,
              lanes * sizeof *states);
    ncl_program_run (program, lanes);
    for (guint i = 0; i < n; i++)
      memcpy (rates + (gsize)i * count + first, ncl_program_output (program, i),
              lanes * sizeof *rates);
  }
}
