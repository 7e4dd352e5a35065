/* Small dense matrices, stored row by row. Orders 1 and 2 have closed forms, as they are solved
 * millions of times. Results do not depend on the units of the variables or on the processor, and
 * no entries, however large, make a call take long. */
#pragma once

#include "ncl-model.h"

/* Room for a state with a parameter appended. */
#define NCL_MAX_ORDER (NCL_MAX_VARIABLES + 1)

typedef struct {
  double re, im;
} NclComplex;

/* Overwrites `b` with the solution of a·x = b and spoils `a`. FALSE if it is not finite. This
 * alone takes orders past NCL_MAX_ORDER. */
gboolean ncl_solve (guint n, double *a, double *b);

/* The same for the shortest least-squares solution, which a singular matrix has too. If `null` is
 * not NULL it receives the unit vector that `a` shrinks most. Lengths and rank depend on units,
 * so here the caller must first measure rows and columns by their own scales. */
gboolean ncl_solve_least (guint n, double *a, double *b, double *null);

/* The unit eigenvector for a real eigenvalue, by the same means. It spoils `a`. */
gboolean ncl_eigenvector (guint n, double *a, double eigenvalue, double *vector);

/* Gaussian elimination that prefers the diagonal, on n rows of `width` numbers, whose scales are
 * alike. The right-hand sides follow the first n columns, and become the solutions. */
void ncl_eliminate (gsize n, gsize width, double *rows);

static inline double
ncl_dot (gsize count, const double *a, const double *b)
{
  double sum = 0;

  for (gsize i = 0; i < count; i++)
    sum += a[i] * b[i];
  return sum;
}

gboolean ncl_invert (guint n, const double *a, double *inverse);

/* `out` must not be `a` or `b`. */
void ncl_multiply (guint n, const double *a, const double *b, double *out);
void ncl_transform (guint n, const double *a, const double *x, double *out);

/* e^(scale·a) */
void ncl_exponential (guint n, const double *a, double scale, double *out);

/* By rising real part. All NaN if the matrix is not finite. */
void ncl_eigenvalues (guint n, const double *a, NclComplex *values);

gboolean ncl_all_finite (const double *values, gsize count);
double ncl_modulus (NclComplex z);

static inline double
ncl_complex_distance (NclComplex a, NclComplex b)
{
  return hypot (a.re - b.re, a.im - b.im);
}
