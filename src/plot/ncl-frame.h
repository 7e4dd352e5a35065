/* Where a plot's data lie on the page, and what its axes mean. */
#pragma once

#include "ncl-model.h"

typedef enum {
  NCL_AXIS_OTHER,
  NCL_AXIS_VARIABLE,
  NCL_AXIS_TIME,
  NCL_AXIS_SWEEP,
  NCL_AXIS_STEP,
  NCL_AXIS_NONE, /* it has no ticks */
} NclAxisKind;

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
} NclAxis;

typedef struct {
  double x, y, width, height;
} NclRect;

typedef struct {
  NclRect rect;
  NclAxis axes[2];
} NclFrame;

/* From 0 at the axis's low end to 1 at its high end, and back. */
double ncl_axis_fraction (const NclAxis *self, double value);
double ncl_axis_value (const NclAxis *self, double fraction);

/* Page coordinates, which may be far off the page or NaN. */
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
