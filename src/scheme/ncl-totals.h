/* The weighted sums of its variables that a model keeps. They are found from samples of the rates,
 * so neither the way that the equations are written nor the units matter. A leak that is nowhere
 * above NCL_TERM_ROUNDING of the terms beside it goes unseen. */
#pragma once

#include "ncl-model.h"

typedef struct {
  guint count;
  double *weights; /* `count` rows of n, in reduced row echelon form */
  guint *pivots;   /* the first variable of each row: its weight is 1, and 0 in the other rows */
  double *levels;  /* weights · start */
  /* Whether the row is kept from any state. Otherwise it is kept on the start's level alone, as
   * replicator equations keep their simplex: a sum of two variables or more, with weights of one
   * sign. */
  gboolean *everywhere;
} NclTotals;

/* The size slots of `values` say where to sample. Never NULL. */
NclTotals *ncl_totals_find (const NclModel *model, const double *values, const double *start);

/* The same, and quicker, after a search from another start found `before`, which may be NULL. */
NclTotals *ncl_totals_find_again (const NclTotals *before, const NclModel *model,
                                  const double *values, const double *start);

/* Only those that hold, with the same weights and levels, as the slots `varied` change too. */
NclTotals *ncl_totals_find_across (const NclModel *model, const double *values, const double *start,
                                   const guint *varied, guint n_varied);

void ncl_totals_free (NclTotals *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclTotals, ncl_totals_free)
