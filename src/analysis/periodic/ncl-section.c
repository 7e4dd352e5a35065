#include "ncl-section.h"

#include <string.h>

/* A segment reaches this share of the orbit's size, and is given up after so many misses. */
#define SEGMENT_REACH 0.02
#define MAX_MISSES 4
#define MAX_PIECES 64

static guint
order (const NclSection *self)
{
  return ncl_problem_order (self->path.problem);
}

static double
height_cb (const NclSurface *surface, const double *state, double *gradient)
{
  const NclSection *self = (const NclSection *)surface;
  double height = 0;

  for (guint i = 0; i < order (self); i++)
    height += self->normal[i] * (state[i] - self->origin[i]);
  if (gradient != NULL)
    memcpy (gradient, self->normal, order (self) * sizeof *gradient);
  return height;
}

void
ncl_section_lay_across (NclSection *self, const double *state)
{
  memcpy (self->origin, state, order (self) * sizeof *state);
  ncl_trajectory_start (&self->path, state);
  ncl_flow_velocity (self->path.flow, self->normal);
  for (guint i = 0; i < order (self); i++)
    self->normal[i] /= pow (ncl_range_width (self->path.problem->box[i]), 2);
}

double
ncl_section_miss (const NclSection *self, const double *state, double noise)
{
  double miss = 0;

  for (guint i = 0; i < order (self); i++)
    miss = ncl_max (miss, (fabs (state[i] - self->origin[i]) - noise * fabs (state[i]))
                              / ncl_range_width (self->extent[i]));
  return miss;
}

/* Adds the first `fraction` of the last step to the outline. */
static void
outline_step (const NclSection *self, double fraction)
{
  const double *now = ncl_flow_state (self->path.flow);
  double point[NCL_MAX_VARIABLES], bow = 0;

  ncl_flow_interpolate (self->path.flow, 0.5, point);
  for (guint i = 0; i < order (self); i++)
    bow = fmax (bow, fabs (point[i] - (self->path.before[i] + now[i]) / 2) / self->slack[i]);

  const guint pieces = (guint)CLAMP (ceil (sqrt (bow)), 1, MAX_PIECES);
  for (guint k = 1; k <= pieces; k++) {
    ncl_flow_interpolate (self->path.flow, fraction * k / pieces, point);
    g_array_append_vals (self->outline, point, order (self));
  }
}

/* 1 if the solution leaves the plane along its normal, else −1. */
static int
find_sense (const NclSection *self)
{
  double rates[NCL_MAX_VARIABLES];

  ncl_flow_velocity (self->path.flow, rates);
  return ncl_dot (order (self), self->normal, rates) > 0 ? 1 : -1;
}

static gboolean
takes_step (NclSection *self)
{
  const double *now = ncl_flow_state (self->path.flow);

  if (!ncl_trajectory_step (&self->path) || self->path.status != NCL_RUN_OK
      || ncl_flow_jumps (self->path.flow)->count > 0)
    return FALSE;
  ncl_box_include (self->extent, order (self), now);
  return self->path.duration < 0 || ncl_traps_find (self->traps, now, 1) < 0;
}

static gboolean
is_within_shape (const NclSection *self, const double *state)
{
  if (self->shape == NCL_SECTION_RAY)
    return state[0] > self->origin[0];
  return self->shape == NCL_SECTION_PLANE || ncl_section_miss (self, state, 0) < SEGMENT_REACH;
}

double
ncl_section_return (NclSection *self, double *state)
{
  NclFlow *flow = self->path.flow;
  const double *now = ncl_flow_state (flow);
  guint misses = 0;

  self->surface.height = height_cb;
  ncl_box_start (self->extent, order (self), state);
  ncl_trajectory_start (&self->path, state);

  const int sense = find_sense (self);
  for (int side = sense, winding = 0; misses < MAX_MISSES && takes_step (self);) {
    const gboolean crosses = height_cb (&self->surface, now, NULL) * side < 0;
    double fraction = 1;

    side = crosses ? -side : side;
    const gboolean may_count = self->shape == NCL_SECTION_RAY
                                   ? MAX (self->path.before[0], now[0]) >= self->origin[0]
                                   : side == sense;
    if (crosses && may_count) {
      fraction = ncl_surface_locate (&self->surface, flow, state);
      if (isnan (fraction))
        break;
      if (is_within_shape (self, state))
        winding += side;
      else
        misses += self->shape == NCL_SECTION_SEGMENT;
    }
    if (self->outline != NULL)
      outline_step (self, winding == sense ? fraction : 1);
    if (winding == sense)
      return ncl_flow_elapsed_at (flow, fraction);
  }
  return NAN;
}
