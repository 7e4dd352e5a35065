#include "ncl-series.h"

#include <string.h>

/* A solution's points are spaced for its variables. A quantity that reads the time may swing
 * between them, so it is taken at no fewer times than this. */
#define LEAST_TIMES 1500
/* An extent is no narrower than the change from moving the variables by this share of their own,
 * at so many points. */
#define NUDGE 0.05
#define NUDGED_POINTS 16

static NclProgram *
compile (const NclProblem *problem, guint series)
{
  const NclModel *model = problem->map->model;

  return series < model->n
             ? NULL
             : ncl_program_new (&(NclProgramSpec){ .graph = model->graph,
                                                   .outputs = &model->aux[series - model->n].value,
                                                   .n_outputs = 1,
                                                   .values = problem->values,
                                                   .n_inputs = model->n + 1 });
}

static double
value_at (NclProgram *program, guint series, const double *point, guint width)
{
  double value = 0;

  if (program == NULL)
    return point[series];
  ncl_program_evaluate (program, point, width, &value);
  return value;
}

/* The longest time between two points of a series. */
static double
longest_gap (const NclModel *model, guint series, const NclOrbit *orbit)
{
  const double duration =
      ncl_orbit_point (orbit, orbit->length - 1)[model->n] - orbit->points[model->n];

  return series >= model->n && orbit->continuous && duration > 0
                 && ncl_graph_uses (model->graph, model->aux[series - model->n].value,
                                    ncl_slot_time (model), 1)
             ? duration / LEAST_TIMES
             : INFINITY;
}

NclOrbit *
ncl_series_along (const NclProblem *problem, guint series, const NclOrbit *orbit)
{
  const guint n = orbit->width - 1;
  const double gap = longest_gap (problem->map->model, series, orbit);
  g_autoptr (NclProgram) program = compile (problem, series);
  NclOrbit *self = g_memdup2 (orbit, sizeof *orbit);

  self->width = 2;
  self->length = 0;
  self->points = g_new0 (double, 2 * ((gsize)orbit->length + (isfinite (gap) ? LEAST_TIMES : 0)));
  self->jumps = orbit->jumps != NULL ? g_array_copy (orbit->jumps) : NULL;
  for (guint k = 0, jump = 0; k < orbit->length; k++) {
    const double *to = ncl_orbit_point (orbit, k), *from = k > 0 ? to - orbit->width : to;
    const guint between = isinf (gap) ? 0 : (guint)CLAMP ((to[n] - from[n]) / gap, 0, LEAST_TIMES);

    for (guint j = between + 1; j-- > 0; self->length++) {
      double inner[NCL_MAX_ORDER];

      for (guint i = 0; i <= n && j > 0; i++)
        inner[i] = to[i] + (from[i] - to[i]) * j / (between + 1);
      self->points[2 * (gsize)self->length] =
          value_at (program, series, j > 0 ? inner : to, orbit->width);
      self->points[2 * (gsize)self->length + 1] = j > 0 ? inner[n] : to[n];
    }
    for (; self->jumps != NULL && jump < self->jumps->len
           && g_array_index (orbit->jumps, guint, jump) == k;
         jump++)
      g_array_index (self->jumps, guint, jump) = self->length - 1;
    if (k + 1 == orbit->n_in_run)
      self->n_in_run = self->length;
  }
  return self;
}

static double
measure_sensitivity (const NclProblem *problem, guint series, const NclOrbit *orbit)
{
  const guint n = orbit->width - 1;
  g_autoptr (NclProgram) program = compile (problem, series);
  NclRange seen[NCL_MAX_VARIABLES];
  double least = INFINITY;

  ncl_box_clear (seen, n);
  for (guint k = 0; k < orbit->n_in_run; k++)
    ncl_box_include (seen, n, ncl_orbit_point (orbit, k));
  for (guint k = 0; k < orbit->n_in_run; k += 1 + orbit->n_in_run / NUDGED_POINTS) {
    const double *point = ncl_orbit_point (orbit, k),
                 value = value_at (program, series, point, orbit->width);
    double moved[NCL_MAX_ORDER], change = 0;

    for (guint i = 0; i < n; i++) {
      memcpy (moved, point, orbit->width * sizeof *point);
      moved[i] += NUDGE * ncl_range_width (seen[i]);
      change += fabs (value_at (program, series, moved, orbit->width) - value);
    }
    if (change > 0)
      least = fmin (least, change);
  }
  return isfinite (least) ? least : 0;
}

NclRange
ncl_series_extent (const NclProblem *problem, guint series, const NclOrbit *orbit)
{
  g_autoptr (NclOrbit) along = ncl_series_along (problem, series, orbit);
  NclRange seen = NCL_EMPTY_RANGE;

  for (guint k = 0; k < along->n_in_run; k++)
    if (isfinite (*ncl_orbit_point (along, k)))
      ncl_box_include (&seen, 1, ncl_orbit_point (along, k));

  const double lack = measure_sensitivity (problem, series, orbit) - ncl_range_width (seen);
  return lack > 0 && isfinite (lack) ? (NclRange){ seen.lo - lack / 2, seen.hi + lack / 2 } : seen;
}
