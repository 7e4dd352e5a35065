/* Where a plot's data lie on the page, and what its axes mean. */
#pragma once

#include "ncl-quantity.h"

#include <math.h>

typedef enum {
  NCL_SCALE_LINEAR,
  NCL_SCALE_LOG,
  NCL_SCALE_SIGNED_LOG, /* logarithmic on both sides of a linear stretch around zero */
} NclScale;

typedef struct {
  NclAxisKind kind;
  guint index; /* of the variable or the sweep */
  NclRange range;
  NclScale scale;
  gboolean keeps_circles; /* if both axes say so, one is widened to the scale of the other */
} NclAxis;

typedef struct {
  double x, y, width, height;
} NclRect;

typedef struct {
  double x, y;
} NclSpot;

/* Three variables in a cube, seen from afar: across, into the page and up, until it is turned. */
typedef struct {
  NclAxis axes[3];
  double azimuth, elevation; /* of the eye, in radians */
  double side;               /* of the cube, in pixels; 0 in a flat frame */
} NclSolid;

typedef struct {
  NclRect rect;
  NclAxis axes[2]; /* of no kind, if it has a solid */
  NclSolid solid;
} NclFrame;

static inline gboolean
ncl_frame_is_solid (const NclFrame *self)
{
  return self->solid.side > 0;
}

/* The function of a value in which a scale is linear. */
double ncl_scale_warp (NclScale scale, double value);

/* From 0 at the axis's low end to 1 at its high end, and back. */
double ncl_axis_fraction (const NclAxis *self, double value);
double ncl_axis_value (const NclAxis *self, double fraction);

/* Where one value of an axis lies. Page coordinates may be far off the page, or NaN. */
static inline double
ncl_frame_x (const NclFrame *self, double value)
{
  return self->rect.x + self->rect.width * ncl_axis_fraction (&self->axes[0], value);
}

static inline double
ncl_frame_y (const NclFrame *self, double value)
{
  return self->rect.y + self->rect.height * (1 - ncl_axis_fraction (&self->axes[1], value));
}

/* An axis laid along a row of pixels, prepared for placing many values. */
typedef struct {
  NclScale scale;
  double origin, gain, offset;
  gboolean is_time; /* on a logarithmic scale, no line then comes from the start at zero */
} NclRuler;

/* The axis's low end lies at `start`, and its high end `length` pixels on, or back if negative. */
NclRuler ncl_ruler_new (const NclAxis *axis, double start, double length);

static inline double
ncl_ruler_place (const NclRuler *self, double value)
{
  if (G_UNLIKELY (self->scale != NCL_SCALE_LINEAR))
    value = self->is_time && value <= 0 ? NAN : ncl_scale_warp (self->scale, value);
  return self->offset + self->gain * (value - self->origin);
}

/* Takes points to the page. The points of orbits and branches hold a model's n variables and then
 * the time or the swept value. Whatever draws them through this need not know which are shown. */
typedef struct {
  guint across, up; /* the coordinates that are shown */
  NclRuler x, y;
  /* A solid has these in their place: its coordinates, their fractions of its axes, and where its
   * lowest corner and its edges lie on the page. */
  gboolean is_solid;
  guint shown[3];
  NclRuler fractions[3];
  NclSpot corner, spans[3];
} NclProjection;

/* Shows the variables that the frame's axes name, and coordinate `n` on any other axis. */
NclProjection ncl_projection_new (const NclFrame *frame, guint n);

/* For a solid: a point by the fractions of its three axes, and by its coordinates. */
NclSpot ncl_project_fractions (const NclProjection *self, const double *fractions);
NclSpot ncl_project_solid (const NclProjection *self, const double *point);

static inline NclSpot
ncl_project (const NclProjection *self, const double *point)
{
  if (G_UNLIKELY (self->is_solid))
    return ncl_project_solid (self, point);
  return (NclSpot){ ncl_ruler_place (&self->x, point[self->across]),
                    ncl_ruler_place (&self->y, point[self->up]) };
}

/* For the point that consists of `n` variables and then `last`. */
NclSpot ncl_project_state (const NclProjection *self, const double *state, guint n, double last);

/* The velocity on the page of a point that moves at `velocity`. */
NclSpot ncl_project_velocity (const NclProjection *self, const double *point,
                              const double *velocity);

/* The fractions of both axes at a place on the page. */
void ncl_frame_fractions (const NclFrame *self, double x, double y, double *fractions);

static inline gboolean
ncl_rect_has (const NclRect *self, double x, double y, double margin)
{
  return x >= self->x - margin && x <= self->x + self->width + margin && y >= self->y - margin
         && y <= self->y + self->height + margin;
}

/* Cuts the segment from `a` to `b` down to the part within `margin` of the rectangle, if any. */
gboolean ncl_rect_clip (const NclRect *self, double margin, double *a, double *b);
