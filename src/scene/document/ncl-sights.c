/* How a scene's states are looked at beside the plane: in three dimensions, and on a section. */
#include "ncl-period.h"
#include "ncl-scene.h"

#include <math.h>

void
ncl_scene_reset_sights (NclScene *self)
{
  /* From here both of Lorenz's wings show, and Rössler's band with its fold. */
  static const NclTurn usual = { 30, 20 };

  for (guint k = 0; k < G_N_ELEMENTS (self->solid_axes); k++)
    self->solid_axes[k] = MIN (k, self->model->n - 1);
  self->turn = usual;
  self->cut = (NclCut){ NCL_CUT_MAXIMA, self->model->n > 2 ? 2 : 0, 0 };
}

void
ncl_scene_set_solid_axis (NclScene *self, guint index, guint variable)
{
  for (guint k = 0; k < G_N_ELEMENTS (self->solid_axes); k++)
    if (self->solid_axes[k] == variable)
      self->solid_axes[k] = self->solid_axes[index];
  self->solid_axes[index] = variable;
}

void
ncl_scene_set_turn (NclScene *self, NclTurn turn)
{
  self->turn = (NclTurn){ remainder (turn.azimuth, 360), CLAMP (turn.elevation, -90, 90) };
}

void
ncl_scene_adopt_sights (NclScene *self, const NclScene *old)
{
  const NclVariable *before = old->model->variables;
  const int cut = ncl_model_find_variable (self->model, before[old->cut.variable].name);

  self->turn = old->turn;
  if (cut >= 0 && (old->model->n > 2) == (self->model->n > 2))
    self->cut = (NclCut){ old->cut.kind, (guint)cut, old->cut.level };
  for (guint k = 0; k < G_N_ELEMENTS (self->solid_axes) && old->model->n > 2; k++) {
    const int shown = ncl_model_find_variable (self->model, before[old->solid_axes[k]].name);

    if (shown >= 0 && self->model->n > 2)
      ncl_scene_set_solid_axis (self, k, (guint)shown);
  }
}

double
ncl_scene_period (const NclScene *self)
{
  if (self->model->autonomous || self->model->is_map)
    return NAN;

  g_autofree double *values = ncl_scene_values (self);
  return ncl_forcing_period (self->model, values);
}

gboolean
ncl_scene_has_strobe (const NclScene *self)
{
  return !isnan (ncl_scene_period (self)) && !ncl_model_has_events (self->model)
         && !ncl_forcing_has_jumps (self->model);
}
