#include "ncl-frame.h"

#include <math.h>

/* A signed logarithmic axis is linear below about this size. */
#define LINEAR_BELOW 1e-4

static double
warp (NclScale scale, double value)
{
  return scale == NCL_SCALE_LOG ? log (value < 1e-300 ? 1e-300 : value)
                                : asinh (value / LINEAR_BELOW);
}

double
ncl_axis_fraction (const NclAxis *self, double value)
{
  if (G_LIKELY (self->scale == NCL_SCALE_LINEAR))
    return (value - self->range.lo) / ncl_range_width (self->range);

  const double low = warp (self->scale, self->range.lo);
  return (warp (self->scale, value) - low) / (warp (self->scale, self->range.hi) - low);
}

double
ncl_axis_value (const NclAxis *self, double fraction)
{
  if (self->scale == NCL_SCALE_LINEAR)
    return ncl_range_at (self->range, fraction);

  const double warped = ncl_range_at (
      (NclRange){ warp (self->scale, self->range.lo), warp (self->scale, self->range.hi) },
      fraction);
  return self->scale == NCL_SCALE_LOG ? exp (warped) : LINEAR_BELOW * sinh (warped);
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
