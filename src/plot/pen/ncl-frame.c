#include "ncl-frame.h"

/* A signed logarithmic axis is linear below about this size. */
#define LINEAR_BELOW 1e-4
/* Stands for zero on a logarithmic axis, so that a line to zero runs off the page, unbroken. */
#define LEAST_POSITIVE 1e-300

double
ncl_scale_warp (NclScale scale, double value)
{
  if (scale == NCL_SCALE_LOG)
    return log (MAX (LEAST_POSITIVE, value));
  return scale == NCL_SCALE_LINEAR ? value : asinh (value / LINEAR_BELOW);
}

static double
warp_slope (NclScale scale, double value)
{
  if (scale == NCL_SCALE_LOG)
    return 1 / value;
  return scale == NCL_SCALE_LINEAR ? 1 : 1 / hypot (value, LINEAR_BELOW);
}

static NclRange
warped_range (const NclAxis *self)
{
  return (NclRange){ ncl_scale_warp (self->scale, self->range.lo),
                     ncl_scale_warp (self->scale, self->range.hi) };
}

double
ncl_axis_fraction (const NclAxis *self, double value)
{
  const NclRange range = warped_range (self);

  return (ncl_scale_warp (self->scale, value) - range.lo) / ncl_range_width (range);
}

double
ncl_axis_value (const NclAxis *self, double fraction)
{
  const double warped = ncl_range_at (warped_range (self), fraction);

  if (self->scale == NCL_SCALE_LOG)
    return exp (warped);
  return self->scale == NCL_SCALE_LINEAR ? warped : LINEAR_BELOW * sinh (warped);
}

NclRuler
ncl_ruler_new (const NclAxis *axis, double start, double length)
{
  const NclRange range = warped_range (axis);

  return (NclRuler){ axis->scale, range.lo, length / ncl_range_width (range), start,
                     axis->kind == NCL_AXIS_TIME };
}

static void
lay_solid (NclProjection *self, const NclSolid *solid, NclRect rect)
{
  const double side = solid->side, c = cos (solid->azimuth), s = sin (solid->azimuth),
               tilt = sin (solid->elevation);

  self->is_solid = TRUE;
  self->spans[0] = (NclSpot){ side * c, side * s * tilt };
  self->spans[1] = (NclSpot){ side * s, -side * c * tilt };
  self->spans[2] = (NclSpot){ 0, -side * cos (solid->elevation) };
  self->corner = (NclSpot){ rect.x + rect.width / 2, rect.y + rect.height / 2 };
  for (guint k = 0; k < 3; k++) {
    self->shown[k] = solid->axes[k].index;
    self->fractions[k] = ncl_ruler_new (&solid->axes[k], 0, 1);
    self->corner.x -= self->spans[k].x / 2;
    self->corner.y -= self->spans[k].y / 2;
  }
}

static NclSpot
go_along_spans (const NclProjection *self, NclSpot from, const double *shares)
{
  for (guint k = 0; k < 3; k++) {
    from.x += shares[k] * self->spans[k].x;
    from.y += shares[k] * self->spans[k].y;
  }
  return from;
}

NclSpot
ncl_project_fractions (const NclProjection *self, const double *fractions)
{
  return go_along_spans (self, self->corner, fractions);
}

NclSpot
ncl_project_solid (const NclProjection *self, const double *point)
{
  double fractions[3];

  for (guint k = 0; k < 3; k++)
    fractions[k] = ncl_ruler_place (&self->fractions[k], point[self->shown[k]]);
  return ncl_project_fractions (self, fractions);
}

static NclSpot
project_solid_velocity (const NclProjection *self, const double *point, const double *velocity)
{
  double shares[3];

  for (guint k = 0; k < 3; k++)
    shares[k] = self->fractions[k].gain * velocity[self->shown[k]]
                * warp_slope (self->fractions[k].scale, point[self->shown[k]]);
  return go_along_spans (self, (NclSpot){ 0, 0 }, shares);
}

NclProjection
ncl_projection_new (const NclFrame *frame, guint n)
{
  const NclAxis *axes = frame->axes;
  const NclRect rect = frame->rect;
  NclProjection self = { .across = axes[0].kind == NCL_AXIS_VARIABLE ? axes[0].index : n,
                         .up = axes[1].kind == NCL_AXIS_VARIABLE ? axes[1].index : n,
                         .x = ncl_ruler_new (&axes[0], rect.x, rect.width),
                         .y = ncl_ruler_new (&axes[1], rect.y + rect.height, -rect.height) };

  if (ncl_frame_is_solid (frame))
    lay_solid (&self, &frame->solid, rect);
  return self;
}

NclSpot
ncl_project_state (const NclProjection *self, const double *state, guint n, double last)
{
  if (self->is_solid)
    return ncl_project_solid (self, state);
  return (NclSpot){ ncl_ruler_place (&self->x, self->across < n ? state[self->across] : last),
                    ncl_ruler_place (&self->y, self->up < n ? state[self->up] : last) };
}

NclSpot
ncl_project_velocity (const NclProjection *self, const double *point, const double *velocity)
{
  if (self->is_solid)
    return project_solid_velocity (self, point, velocity);
  return (NclSpot){
    self->x.gain * warp_slope (self->x.scale, point[self->across]) * velocity[self->across],
    self->y.gain * warp_slope (self->y.scale, point[self->up]) * velocity[self->up]
  };
}

void
ncl_frame_fractions (const NclFrame *self, double x, double y, double *fractions)
{
  fractions[0] = (x - self->rect.x) / self->rect.width;
  fractions[1] = 1 - (y - self->rect.y) / self->rect.height;
}

/* Moves `p` along the line to `q` until its coordinate `i` is `limit`. It works from the nearer
 * end, so that a point that is very far away does not spoil the result. */
static void
slide (double *p, const double *q, guint i, double limit)
{
  const double slope = (p[1 - i] - q[1 - i]) / (p[i] - q[i]);
  const double *anchor = fabs (p[i] - limit) < fabs (q[i] - limit) ? p : q;

  p[1 - i] = anchor[1 - i] + slope * (limit - anchor[i]);
  p[i] = limit;
}

gboolean
ncl_rect_clip (const NclRect *self, double margin, double *a, double *b)
{
  const NclRange sides[] = { { self->x - margin, self->x + self->width + margin },
                             { self->y - margin, self->y + self->height + margin } };

  for (guint i = 0; i < 2; i++) {
    if ((a[i] < sides[i].lo && b[i] < sides[i].lo) || (a[i] > sides[i].hi && b[i] > sides[i].hi))
      return FALSE;
    if (!ncl_range_has (sides[i], a[i]))
      slide (a, b, i, CLAMP (a[i], sides[i].lo, sides[i].hi));
    if (!ncl_range_has (sides[i], b[i]))
      slide (b, a, i, CLAMP (b[i], sides[i].lo, sides[i].hi));
  }
  return ncl_rect_has (self, a[0], a[1], margin + 1) && ncl_rect_has (self, b[0], b[1], margin + 1);
}
