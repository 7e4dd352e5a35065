#include "ncl-problem.h"

double
ncl_afford (const NclProblem *self, NclAllowance allowance)
{
  if (!ncl_problem_is_draft (self))
    return allowance.final;
  return allowance.draft
         * pow (allowance.final / allowance.draft, log (self->budget) / log (NCL_FINAL_BUDGET));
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
  return g_memdup2 (self->values, ncl_slot_count (self->map->model) * sizeof (double));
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

NclMap *
ncl_problem_lane_map (const NclProblem *self)
{
  return self->map->kind == NCL_MAP_FLOW ? ncl_map_new_adaptive (self->map->model, self->box)
                                         : ncl_map_ref ((NclMap *)self->map);
}
