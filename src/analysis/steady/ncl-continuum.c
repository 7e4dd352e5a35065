#include "ncl-continuum.h"

#include "ncl-continuation.h"

#include <string.h>

/* All lengths are shares of the box. */
#define LONGEST_STEP (1. / 128)
#define SHORTEST_STEP (LONGEST_STEP / 64)
/* The doubt that rounding leaves around a root of high multiplicity is shorter than this. */
#define SHORTEST_CURVE 0.03
#define MAX_STEPS 4000
/* Each axis that is tried for a direction costs a trace. */
#define MOST_AXES 8

typedef struct {
  NclContinuation continuation;
  NclEquations *equations;
  NclCurves *curves;
  double length;
} Tracer;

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
project_cb (NclContinuation *continuation, double *place, const double *normal)
{
  return ncl_equations_project (((Tracer *)continuation)->equations, place, normal);
}

static double
take_cb (NclContinuation *continuation, const NclCurveStep *step)
{
  Tracer *self = (Tracer *)continuation;

  ncl_curves_add (self->curves, step->place);
  self->length += step->length;
  return LONGEST_STEP;
}

/* Whether the ends of a short curve lie on different faces of the box, and each off the other's. */
static gboolean
cuts_corner (const NclEquations *equations, const double *a, const double *b)
{
  gboolean alone[] = { FALSE, FALSE };

  for (guint i = 0; i < equations->n; i++) {
    const NclRange *side = &equations->box[i];

    for (guint k = 0; k < 2; k++)
      alone[k] |= !ncl_box_has (side, 1, (k == 0 ? a : b) + i, -2 * SHORTEST_STEP)
                  && ncl_box_has (side, 1, (k == 0 ? b : a) + i, -4 * SHORTEST_STEP);
  }
  return alone[0] && alone[1];
}

static gboolean
trace_along (NclEquations *equations, const double *x, double *direction, NclCurves *curves)
{
  const guint before = curves->points->len;
  NclRange box[NCL_MAX_VARIABLES];
  Tracer self = { { .size = equations->n,
                    .region = equations->box,
                    .home = equations->box,
                    .box = box,
                    .units = box,
                    .longest_step = LONGEST_STEP,
                    .shortest_step = SHORTEST_STEP,
                    .steps_left = MAX_STEPS,
                    .project = project_cb,
                    .take = take_cb },
                  equations,
                  curves,
                  0 };

  ncl_curves_add (curves, x);
  ncl_continuation_visit (&self.continuation, x);
  const gboolean closed = ncl_continuation_follow (&self.continuation, x, direction);
  ncl_curves_turn (curves);
  for (guint i = 0; i < equations->n; i++)
    direction[i] = -direction[i];
  if (!closed)
    ncl_continuation_follow (&self.continuation, x, direction);

  const double *first = &g_array_index (curves->points, double, before),
               *last = &g_array_index (curves->points, double, curves->points->len - curves->width);
  const gboolean is_curve = self.length >= SHORTEST_CURVE || cuts_corner (equations, first, last);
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
      || ncl_continuum_distance (curves, equations->box, x) < NCL_ON_CONTINUUM)
    return TRUE;
  if (ncl_equations_null_direction (equations, x, direction)
      && trace_along (equations, x, direction, curves))
    return TRUE;
  /* Where the Jacobian vanishes altogether it gives no direction. */
  for (guint axis = 0; axis < MIN (equations->n, MOST_AXES); axis++) {
    memset (direction, 0, sizeof direction);
    direction[axis] = 1;
    if (trace_along (equations, x, direction, curves))
      return TRUE;
  }
  return FALSE;
}
