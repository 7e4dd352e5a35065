#include "ncl-continuum.h"

#include <string.h>

/* All lengths are shares of the box. */
#define STRIDE (1. / 128)
#define SHORTEST_STRIDE (STRIDE / 64)
/* The doubt that rounding leaves around a root of high multiplicity is shorter than this. */
#define SHORTEST_CURVE 0.03
#define MAX_POINTS 2000

typedef enum { INSIDE, AT_EDGE, CLOSED } Ending;

double
ncl_continuum_distance (const NclCurves *curves, const NclRange *box, const double *x)
{
  const guint n = curves->width;
  double nearest = INFINITY;

  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *a = ncl_curves_get (curves, c, &count);

    for (guint k = 1; k < count; k++, a += n) {
      double along = 0, length = 0, foot[NCL_MAX_VARIABLES];

      for (guint i = 0; i < n; i++) {
        const double scale = 1 / ncl_range_width (box[i]), side = (a[n + i] - a[i]) * scale;
        along += side * (x[i] - a[i]) * scale;
        length += side * side;
      }
      along = length > 0 ? CLAMP (along / length, 0, 1) : 0;
      for (guint i = 0; i < n; i++)
        foot[i] = a[i] + along * (a[n + i] - a[i]);
      nearest = MIN (nearest, ncl_box_distance (box, n, x, foot));
    }
  }
  return nearest;
}

static gboolean
probe (NclEquations *equations, const double *x, const double *direction, double stride,
       double *found)
{
  double aim[NCL_MAX_VARIABLES];

  for (guint i = 0; i < equations->n; i++)
    found[i] = aim[i] = x[i] + stride * direction[i] * ncl_range_width (equations->box[i]);
  return ncl_equations_project (equations, found, direction)
         && ncl_box_distance (equations->box, equations->n, found, aim) < 1.5 * stride;
}

/* Moves `x` along the curve and turns `direction` to follow it. */
static gboolean
advance (NclEquations *equations, double *x, double *direction, double stride)
{
  double next[NCL_MAX_VARIABLES] = { 0 }, length = 0;

  if (!probe (equations, x, direction, stride, next)
      || !ncl_box_has (equations->box, equations->n, next, 1e-12))
    return FALSE;
  for (guint i = 0; i < equations->n; i++) {
    direction[i] = (next[i] - x[i]) / ncl_range_width (equations->box[i]);
    length = hypot (length, direction[i]);
  }
  for (guint i = 0; i < equations->n; i++)
    direction[i] /= length;
  memcpy (x, next, equations->n * sizeof *x);
  return length > 0;
}

/* Takes a curve that ends just short of a face of the box the rest of the way. */
static void
reach_edge (NclEquations *equations, const double *x, NclCurves *curves)
{
  const guint n = equations->n;

  for (guint i = 0; i < n; i++) {
    const NclRange side = equations->box[i];
    double end[NCL_MAX_VARIABLES], normal[NCL_MAX_VARIABLES] = { 0 };

    memcpy (end, x, n * sizeof *x);
    end[i] = x[i] - side.lo < side.hi - x[i] ? side.lo : side.hi;
    normal[i] = 1;
    if (end[i] != x[i] && !ncl_box_has (&side, 1, x + i, -2 * SHORTEST_STRIDE)
        && ncl_equations_project (equations, end, normal)
        && ncl_box_has (equations->box, n, end, 1e-12)
        && ncl_box_distance (equations->box, n, x, end) < 4 * SHORTEST_STRIDE) {
      ncl_curves_add (curves, end);
      return;
    }
  }
}

/* Adds points until the curve ends or closes, and returns the length covered. */
static double
follow (NclEquations *equations, const double *start, const double *first_direction, double sign,
        NclCurves *curves, Ending *ending)
{
  const guint n = equations->n;
  double x[NCL_MAX_VARIABLES] = { 0 }, direction[NCL_MAX_VARIABLES] = { 0 }, stride = STRIDE / 4,
         length = 0;
  gboolean left_start = FALSE;

  for (guint i = 0; i < n; i++) {
    x[i] = start[i];
    direction[i] = sign * first_direction[i];
  }
  for (guint count = 0; count < MAX_POINTS && stride >= SHORTEST_STRIDE; count++) {
    if (!advance (equations, x, direction, stride)) {
      stride /= 2;
      continue;
    }
    ncl_curves_add (curves, x);
    length += stride;
    stride = MIN (STRIDE, 1.5 * stride);

    const double from_start = ncl_box_distance (equations->box, n, x, start);
    left_start |= from_start > 1.5 * STRIDE;
    if (left_start && from_start < 0.75 * STRIDE) {
      ncl_curves_add (curves, start);
      *ending = CLOSED;
      return length;
    }
  }
  *ending = ncl_box_has (equations->box, n, x, -2 * SHORTEST_STRIDE) ? INSIDE : AT_EDGE;
  if (*ending == AT_EDGE)
    reach_edge (equations, x, curves);
  return length;
}

/* Whether the ends of a short curve lie on different faces of the box, and each off the other's. */
static gboolean
cuts_corner (const NclEquations *equations, const double *a, const double *b)
{
  gboolean alone[] = { FALSE, FALSE };

  for (guint i = 0; i < equations->n; i++) {
    const NclRange *side = &equations->box[i];

    for (guint k = 0; k < 2; k++)
      alone[k] |= !ncl_box_has (side, 1, (k == 0 ? a : b) + i, -2 * SHORTEST_STRIDE)
                  && ncl_box_has (side, 1, (k == 0 ? b : a) + i, -4 * SHORTEST_STRIDE);
  }
  return alone[0] && alone[1];
}

static gboolean
trace_along (NclEquations *equations, const double *x, const double *direction, NclCurves *curves)
{
  const guint before = curves->points->len;
  Ending endings[] = { INSIDE, INSIDE };

  ncl_curves_add (curves, x);
  double length = follow (equations, x, direction, 1, curves, &endings[0]);
  ncl_curves_turn (curves);
  if (endings[0] != CLOSED)
    length += follow (equations, x, direction, -1, curves, &endings[1]);

  const gboolean is_curve =
      length >= SHORTEST_CURVE
      || (endings[0] == AT_EDGE && endings[1] == AT_EDGE
          && cuts_corner (
              equations, &g_array_index (curves->points, double, before),
              &g_array_index (curves->points, double, curves->points->len - curves->width)));
  if (!is_curve)
    g_array_set_size (curves->points, before);
  ncl_curves_break (curves);
  return is_curve;
}

gboolean
ncl_continuum_trace (NclEquations *equations, const double *x, NclCurves *curves)
{
  double direction[NCL_MAX_VARIABLES];

  if (ncl_curves_count (curves) >= NCL_MAX_CONTINUUM_CURVES
      || ncl_continuum_distance (curves, equations->box, x) < STRIDE / 4)
    return TRUE;
  if (ncl_equations_null_direction (equations, x, direction)
      && trace_along (equations, x, direction, curves))
    return TRUE;
  /* Where the Jacobian vanishes altogether it gives no direction. */
  for (guint axis = 0; axis < MIN (equations->n, 8); axis++) {
    memset (direction, 0, sizeof direction);
    direction[axis] = 1;
    if (trace_along (equations, x, direction, curves))
      return TRUE;
  }
  return FALSE;
}
