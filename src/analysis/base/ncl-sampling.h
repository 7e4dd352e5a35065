/* Where to take samples. */
#pragma once

#include "ncl-spacing.h"

/* Models tend to be degenerate at round values, so grids and cuts keep this share of a cell away.
 */
#define NCL_OFF_ROUND 0.0137

/* The index-th of `count` values that all but span a range, evenly spaced and none of them round.
 */
double ncl_range_sample (NclRange range, guint index, guint count);
double ncl_spacing_sample (NclSpacing span, guint index, guint count);

/* The index-th point of a sequence that fills the unit cube evenly. */
void ncl_spread_point (guint index, guint n, double *fractions);

/* The same, in a box. */
void ncl_box_point (const NclRange *box, guint n, guint index, double *state);

/* A neighbor up to `share` of the box away. The variables move in irrational ratios, which takes it
 * off any line of symmetry. */
void ncl_box_nudge (const NclRange *box, guint n, const double *state, double share,
                    double *beside);
