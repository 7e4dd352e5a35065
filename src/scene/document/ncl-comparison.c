/* Turns the comparison of schemes on and off, and chooses which suits a model. */
#include "ncl-map.h"
#include "ncl-scene.h"

#include <string.h>

/* Without a step to vary, a sweep takes a parameter that the other one leaves. */
static void
sweep_parameters (NclScene *self)
{
  for (guint k = 0; k < 2; k++)
    for (int i = 0; i < (int)self->model->n_parameters && self->sweeps[k].parameter == NCL_SWEEP_DT;
         i++)
      if (!self->model->parameters[i].constant && (k == 0 || self->sweeps[0].parameter != i))
        ncl_scene_set_sweep (self, k, ncl_scene_default_sweep (self, i));
}

void
ncl_scene_set_comparing (NclScene *self, gboolean comparing)
{
  if (self->model->is_map || comparing == ncl_scene_compares (self))
    return;
  if (self->pinned != NULL)
    ncl_scene_set_comparing (self->pinned, comparing);
  if (comparing) {
    memcpy (self->panes, self->shelved, sizeof self->panes);
    self->n_panes = self->n_shelved;
    self->n_shelved = 0;
    return;
  }
  memcpy (self->shelved, self->panes, sizeof self->panes);
  self->n_shelved = self->n_panes;
  self->panes[0] = (NclSchemeName){ NCL_REFERENCE };
  self->n_panes = 1;
  sweep_parameters (self);
}

gboolean
ncl_scene_has_scheme (const NclScene *self)
{
  for (guint k = 0; k < self->n_panes; k++)
    if (!g_str_equal (self->panes[k].name, NCL_REFERENCE))
      return TRUE;
  return FALSE;
}

/* An angle that turns at a steady rate stays positive, but is no population. */
static gboolean
is_clock (const NclModel *model, guint variable)
{
  return !ncl_graph_uses (model->graph, model->rates[variable], 0, model->n);
}

gboolean
ncl_scene_invites_comparing (const NclScene *self)
{
  const NclModel *model = self->model;

  if (model->is_map || model->panes != NULL || model->states_dt)
    return TRUE;

  /* Populations have seasons; any other y′ = f(t, y) is there for its slope field. */
  if (model->n == 1 && !model->autonomous && isnan (ncl_scene_period (self)))
    return FALSE;

  const NclScope scope = ncl_scene_scope (self, 0);
  for (guint i = 0; i < model->n; i++)
    if (!ncl_is_population (&scope, i) || is_clock (model, i))
      return FALSE;
  return TRUE;
}
