/* Interval arithmetic, rounded outward: bounds on an operation over ranges of its arguments (Moore,
 * Kearfott and Cloud, Introduction to Interval Analysis, 2009). */
#pragma once

#include "ncl-op.h"

#include <float.h>
#include <math.h>

/* Both ends are NaN where the operation is undefined throughout. */
typedef struct {
  double lo, hi;
  gboolean rough; /* it may jump, or be undefined somewhere, within the ranges */
} NclInterval;

NclInterval ncl_interval_apply (NclOp op, const NclInterval *a, const NclInterval *b,
                                const NclInterval *c);

/* An operation on registers, which are given by their indices. */
typedef struct {
  NclOp op;
  guint out, a, b, c;
} NclIntervalStep;

/* The same as ncl_interval_apply() for each step in turn, but faster. */
void ncl_interval_run (const NclIntervalStep *steps, guint count, NclInterval *registers);

static inline NclInterval
ncl_interval_point (double value)
{
  return (NclInterval){ value, value, FALSE };
}

static inline gboolean
ncl_interval_has (const NclInterval *self, double value)
{
  return self->lo <= value && value <= self->hi;
}

static inline gboolean
ncl_interval_is_bounded (const NclInterval *self)
{
  return isfinite (self->lo) && isfinite (self->hi);
}
