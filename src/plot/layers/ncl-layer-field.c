/* The direction field: arrows in the plane, and slopes beside solution curves. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>
#include <math.h>

#define N_PLACES ((gsize)NCL_FIELD_SIDE * NCL_FIELD_SIDE)

static void
draw_arrows (const NclDrawing *self, double spacing)
{
  const double *field = self->results->truth.field, weight = self->style->weight;
  guint stride = spacing < 13 * weight ? 2 : 1;

  if (spacing < 5 * weight)
    stride = 4;
  for (guint k = 0; k < N_PLACES; k++) {
    const double state[] = { field[k], field[N_PLACES + k] },
                 rate[] = { field[2 * N_PLACES + k], field[3 * N_PLACES + k] };
    const NclSpot at = ncl_project (&self->projection, state),
                  way = ncl_project_velocity (&self->projection, state, rate);

    if (k % NCL_FIELD_SIDE % stride == 0 && k / NCL_FIELD_SIDE % stride == 0)
      ncl_pen_arrow (self->pen, at.x, at.y, way.x, way.y,
                     MIN (0.55 * stride * spacing, 16 * weight));
  }
}

static double
spacing_of (const NclDrawing *self)
{
  return MIN (self->frame->rect.width, self->frame->rect.height) / NCL_FIELD_SIDE;
}

static void
draw_slope (const NclDrawing *self, const double *point, double slope)
{
  const double length = MIN (0.5 * spacing_of (self), 15 * self->style->weight);
  const NclSpot at = ncl_project (&self->projection, point),
                way = ncl_project_velocity (&self->projection, point, (double[]){ slope, 1 });
  const double scale = length / 2 / hypot (way.x, way.y), dx = scale * way.x, dy = scale * way.y;

  if (length > 4)
    ncl_pen_segment (self->pen, at.x - dx, at.y - dy, at.x + dx, at.y + dy);
}

static void
draw_slopes (const NclDrawing *self)
{
  const double *field = self->results->truth.field;
  const NclSpacing times = ncl_scene_time_spacing (self->scene);

  for (guint k = 0; k < N_PLACES; k++) {
    const guint row = k / NCL_FIELD_SIDE, column = k % NCL_FIELD_SIDE;
    const double point[] = { field[row], ncl_spacing_at (times, (column + 0.5) / NCL_FIELD_SIDE) };

    draw_slope (self, point, field[NCL_FIELD_SIDE + row]);
  }
}

static void
draw (const NclDrawing *self)
{
  ncl_pen_begin (self->pen, self->style->field, 1, NCL_DASH_NONE);
  if (self->scene->model->n == 1)
    draw_slopes (self);
  else
    draw_arrows (self, spacing_of (self));
  ncl_pen_end (self->pen);
}

static gboolean
applies (const NclScene *scene)
{
  return scene->model->n == 2 || (scene->model->n == 1 && !scene->model->is_map);
}

const NclLayerDescriptor ncl_field_layer = {
  N_ ("Direction field"),
  N_ ("Which way the true dynamics point"),
  .views = NCL_BIT (NCL_VIEW_PHASE),
  .models = NCL_FOR_AUTONOMOUS,
  .applies = applies,
  .space = NCL_SPACE_STATES,
  .needs.truth = NCL_NEED (FIELD),
  .draw[NCL_AT_GROUND] = draw,
};

static void
draw_forced (const NclDrawing *self)
{
  const NclSlopes *slopes = self->results->truth.slopes;

  ncl_pen_begin (self->pen, ncl_color_mix (self->style->field, self->style->ink, 0.25), 1.2,
                 NCL_DASH_NONE);
  for (guint k = 0; k < slopes->count; k++)
    draw_slope (self, slopes->samples[k], slopes->samples[k][2]);
  ncl_pen_end (self->pen);
}

static gboolean
is_forced_line (const NclScene *scene)
{
  return ncl_scene_has_slopes (scene) && !scene->model->autonomous;
}

const NclLayerDescriptor ncl_slopes_layer = {
  N_ ("Slope field"),
  N_ ("The slope of the solution through each point"),
  .views = NCL_BIT (NCL_VIEW_PHASE),
  .applies = is_forced_line,
  .space = NCL_SPACE_STATES,
  .needs.truth = NCL_NEED (SLOPES),
  .draw[NCL_AT_GROUND] = draw_forced,
};
