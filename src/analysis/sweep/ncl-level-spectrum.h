/* The spectrum of a fixed point within the levels of a model's totals, which may be NULL. Across
 * them it is neutral or means nothing. The n entries are filled up by repeating the first. */
#pragma once

#include "ncl-linalg.h"
#include "ncl-totals.h"

/* From a Jacobian, whose rows for the pivots are not read. It spoils the matrix. */
void ncl_level_eigenvalues (const NclTotals *totals, guint n, double *jacobian,
                            NclComplex *spectrum);

/* From the matrix of a step, which need not keep the levels. */
void ncl_level_multipliers (const NclTotals *totals, guint n, const double *matrix,
                            NclComplex *spectrum);
