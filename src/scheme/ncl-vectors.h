/* The inner loops of the linear algebra. Each entry is rounded alike whatever the vector unit. */
#pragma once

#include <glib.h>

/* Compiles a function for each vector unit, with the loops that are inlined in it. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define NCL_WIDEST_VECTORS __attribute__ ((target_clones ("avx2", "default")))
#else
#define NCL_WIDEST_VECTORS
#endif

static inline void
ncl_add_multiple (gsize count, double factor, const double *restrict from, double *restrict to)
{
  for (gsize j = 0; j < count; j++)
    to[j] += factor * from[j];
}

/* Householder's reflection, on `height` rows that are `width` apart: it zeroes their first column
 * below the top, and acts on the `count` columns after it. It is 1 + scale·v·vᵀ. The column keeps v
 * but for its first entry, which goes to `head`. Returns the scale, which is 0 for a column of
 * zeros. `sums` has room for `count`. */
double ncl_reflect_rows (double *rows, gsize height, gsize width, gsize count, double *head,
                         double *sums);
