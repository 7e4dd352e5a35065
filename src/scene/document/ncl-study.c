#include "ncl-study.h"

#include "ncl-sampling.h"
#include "ncl-seed-grid.h"

#include <math.h>

void
ncl_study_init (NclStudy *self, const NclScene *scene, guint n_sweeps)
{
  self->scope = ncl_scene_scope (scene, n_sweeps);
  self->map = ncl_map_new (scene->model, NCL_REFERENCE, NULL);
  self->values = ncl_scene_values (scene);
  ncl_scope_stamp (&self->scope, scene->model, self->values);
  self->truth = (NclProblem){ .map = self->map,
                              .values = self->values,
                              .box = self->scope.box,
                              .phi = scene->phi,
                              .budget = NCL_DRAFT_BUDGET,
                              .search = self->scope.search };
}

void
ncl_study_clear (NclStudy *self)
{
  g_clear_pointer (&self->map, ncl_map_unref);
  g_free (self->values);
}

/* Tried at a state with no special values. */
static gboolean
outlast_jumps (const NclTotals *totals, const NclModel *model, const NclRange *box, double *values)
{
  ncl_box_point (box, model->n, 1, values);
  for (guint k = 0; k < totals->count * model->events->len; k++) {
    const NclEvent *event = &g_array_index (model->events, NclEvent, k / totals->count);
    const double *weights = totals->weights + (gsize)(k % totals->count) * model->n;
    double change = 0, size = 0;

    for (guint i = 0; i < model->n; i++) {
      change +=
          weights[i] * (ncl_graph_evaluate (model->graph, event->after[i], values) - values[i]);
      size += fabs (weights[i] * values[i]);
    }
    if (!(fabs (change) <= NCL_ROUNDING * size))
      return FALSE;
  }
  return TRUE;
}

NclTotals *
ncl_scene_totals (const NclScene *self, const NclScope *scope, const NclSweep *sweeps,
                  guint n_sweeps)
{
  const NclModel *model = self->model;
  g_autofree double *values = ncl_scene_values (self);
  double start[NCL_MAX_VARIABLES];
  guint varied[2];

  /* They must not depend on where in the sweep the sliders stand. */
  for (guint k = 0; k < n_sweeps; k++) {
    varied[k] = ncl_sweep_slot (model, sweeps[k]);
    values[varied[k]] = ncl_range_at (sweeps[k].range, 0.5 + NCL_OFF_ROUND);
  }
  ncl_scope_stamp (scope, model, values);
  ncl_scene_typical_start (self, start);

  g_autoptr (NclTotals) totals = ncl_totals_find_across (model, values, start, varied, n_sweeps);
  return totals->count > 0 && totals->count < model->n
                 && outlast_jumps (totals, model, scope->box, values)
             ? g_steal_pointer (&totals)
             : NULL;
}
