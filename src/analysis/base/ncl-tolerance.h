/* What counts as small, and as the same. Lengths are measured in boxes: each variable is divided by
 * the width of its side. A value is judged against its size. */
#pragma once

#include "ncl-model.h"

#include <math.h>

/* A size is never less than this share of the side, so that values near zero can agree. */
#define NCL_SIZE_FLOOR 0.01

/* Relative differences within which two states are one. */
#define NCL_ROUNDING 1e-12          /* a few thousand units in the last place */
#define NCL_SAME_ROOT 1e-7          /* rounding splits a double root by about this much */
#define NCL_SAME_MULTIPLE_ROOT 1e-4 /* and a triple one by this much */
#define NCL_SAME_REST 2e-3 /* where two orbits stop, short of the point that they tend to */
/* Newton's method is trusted to refine where an orbit stopped by up to this many boxes. */
#define NCL_REFINED_WITHIN 0.02

static inline double
ncl_size (double value, NclRange side)
{
  return fabs (value) + NCL_SIZE_FLOOR * ncl_range_width (side);
}

/* Zero in place of a value that is no more than rounding error beside its side of the box. */
static inline double
ncl_round_to_zero (double value, NclRange side)
{
  return fabs (value) < NCL_ROUNDING * ncl_range_width (side) ? 0 : value;
}

/* Whether each variable differs by at most `tolerance` times its size in `a`. */
gboolean ncl_states_agree (const NclRange *box, guint n, const double *a, const double *b,
                           double tolerance);

/* The largest difference between two states, in boxes. */
double ncl_box_distance (const NclRange *box, guint n, const double *a, const double *b);

/* The largest width of an extent, in boxes. */
double ncl_extent_size (const NclRange *box, guint n, const NclRange *extent);

/* The unit vector from `a` to `b`, in boxes; returns their Euclidean distance. */
double ncl_box_chord (const NclRange *box, guint n, const double *a, const double *b,
                      double *direction);

/* Whether a state is in the box, or outside by no more than `margin` boxes. */
gboolean ncl_box_has (const NclRange *box, guint n, const double *state, double margin);

/* Whether a state is in ranges that may have no end, but for rounding. */
gboolean ncl_box_within (const NclRange *ranges, guint n, const double *state);

static inline void
ncl_box_clear (NclRange *box, guint n)
{
  for (guint i = 0; i < n; i++)
    box[i] = NCL_EMPTY_RANGE;
}

/* Makes the ranges hold just one state. */
static inline void
ncl_box_start (NclRange *box, guint n, const double *state)
{
  for (guint i = 0; i < n; i++)
    box[i] = (NclRange){ state[i], state[i] };
}

/* Widens the ranges to hold a state, or other ranges. */
static inline void
ncl_box_include (NclRange *box, guint n, const double *state)
{
  for (guint i = 0; i < n; i++)
    box[i] = (NclRange){ MIN (box[i].lo, state[i]), MAX (box[i].hi, state[i]) };
}

static inline void
ncl_box_join (NclRange *box, guint n, const NclRange *other)
{
  for (guint i = 0; i < n; i++)
    box[i] = ncl_range_join (box[i], other[i]);
}
