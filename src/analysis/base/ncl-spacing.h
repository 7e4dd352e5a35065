/* A range along which values are spread evenly, or evenly in their logarithm. */
#pragma once

#include "ncl-model.h"

#include <math.h>

typedef struct {
  NclRange range; /* positive, if `log` is set */
  gboolean log;
} NclSpacing;

static inline NclSpacing
ncl_spacing_of_sweep (NclSweep sweep)
{
  return (NclSpacing){ sweep.range, sweep.log };
}

static inline double
ncl_spacing_at (NclSpacing self, double fraction)
{
  if (!self.log || fraction == 1)
    return ncl_range_at (self.range, fraction);
  return self.range.lo * pow (self.range.hi / self.range.lo, fraction);
}

/* The inverse. Zero and negative values lie far before a logarithmic span. */
static inline double
ncl_spacing_fraction (NclSpacing self, double value)
{
  if (!self.log)
    return (value - self.range.lo) / ncl_range_width (self.range);
  return log (fmax (value / self.range.lo, G_MINDOUBLE)) / log (self.range.hi / self.range.lo);
}

/* How wide the span would be if it were spread all along as it is at `value`. */
static inline double
ncl_spacing_width_at (NclSpacing self, double value)
{
  return self.log ? value * log (self.range.hi / self.range.lo) : ncl_range_width (self.range);
}
