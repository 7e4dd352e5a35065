/* Marks where a scheme has the bifurcations of the ODE's cycles, at the greatest value of its last
 * oscillation. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

static const NclCycleShift *
found_shift (const NclDrawing *self, guint index)
{
  const NclCycleShift *shift = &g_array_index (self->side->cycle_shifts, NclCycleShift, index);

  return ncl_cycle_shift_is_found (shift) ? shift : NULL;
}

static NclKey
key_of (const NclDrawing *self, const NclCycleShift *shift)
{
  if (shift->kind == NCL_SHIFT_MOVED)
    return (NclKey){ { .color = self->style->bad }, NCL_MARK_ARTIFACT, .marked = TRUE };
  return (NclKey){ { .color = self->style->ink }, NCL_MARK_BIFURCATION, .marked = TRUE };
}

static NclSpot
spot_of (const NclDrawing *self, const NclCycleShift *shift)
{
  double top[NCL_MAX_VARIABLES];

  for (guint i = 0; i < self->scene->model->n; i++)
    top[i] = shift->extent[i].hi;
  return ncl_project_state (&self->projection, top, self->scene->model->n, shift->own);
}

void
ncl_draw_cycle_shifts (const NclDrawing *self)
{
  guint n_doublings = 0; /* those of a cascade crowd together, and share the first one's label */

  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < self->side->cycle_shifts->len; k++) {
      const NclCycleShift *shift = found_shift (self, k);

      if (shift == NULL)
        continue;

      const NclSpot at = spot_of (self, shift);
      const NclKey key = key_of (self, shift);
      if (pass == 1)
        ncl_pen_mark (self->pen, key.mark, at.x, at.y, key.stroke.color);
      else if (shift->type != NCL_CYCLE_DOUBLING || n_doublings++ == 0)
        ncl_draw_name (self, ncl_cycle_bifurcation_name (shift->type), at, key.stroke.color);
    }
}

void
ncl_explain_cycle_shifts (NclLegend *legend, const NclDrawing *self)
{
  for (guint k = 0; k < self->side->cycle_shifts->len; k++) {
    const NclCycleShift *shift = found_shift (self, k);

    if (shift != NULL)
      ncl_legend_add (legend, key_of (self, shift), "%s",
                      shift->kind == NCL_SHIFT_MOVED ? _ ("the scheme’s artifact")
                                                     : _ ("bifurcation"));
  }
}
