/* Shrinks a cell to the part that may hold roots, and chooses the side at which to cut it. */
#pragma once

#include "ncl-interval.h"
#include "ncl-problem.h"

typedef struct {
  guint n;
  const NclRange *box;
  const NclInterval *whole;
  NclInterval left[NCL_MAX_VARIABLES]; /* no root of the whole is outside this */
  double thinnest;                     /* in boxes: a thinner side is left as it is */
  double blame[NCL_MAX_VARIABLES];     /* each side's part in the widths of the bounds */
} NclNarrowing;

void ncl_narrowing_init (NclNarrowing *self, const NclRange *box, guint n, const NclInterval *cell);

/* Keeps what is between `lo` and `hi` of the middle of a side. These two return whether anything is
 * left. */
gboolean ncl_narrow_side (NclNarrowing *self, guint side, double lo, double hi);

/* By the mean value theorem for one continuous equation, with these slopes over the whole cell and
 * this residual at its middle (Hansen and Sengupta, BIT 21, 1981). */
gboolean ncl_narrow_by_equation (NclNarrowing *self, const NclInterval *slopes,
                                 NclInterval at_middle);

/* The longest side that is left and can be cut, in boxes. */
double ncl_narrowing_size (const NclNarrowing *self);

/* Whether so little is left that it is better examined again than cut. */
gboolean ncl_narrowing_has_paid (const NclNarrowing *self);

/* The side that is most to blame (Kearfott and Novoa, ACM Trans. Math. Softw. 16, 1990). Each of
 * the `n_rough` equations that have no slopes to go by blames the longest. */
guint ncl_narrowing_choose_cut (const NclNarrowing *self, guint n_rough);
