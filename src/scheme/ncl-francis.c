#include "ncl-francis.h"

#include "ncl-vectors.h"

#include <float.h>
#include <math.h>

/* Sweeps for each eigenvalue, on average. */
#define MAX_SWEEPS 60
/* The usual shifts leave a cyclic matrix as it is, so after this many idle sweeps one is made with
 * Wilkinson's arbitrary ones. */
#define IDLE_SWEEPS 10
#define ARBITRARY_MEAN 0.75
#define ARBITRARY_SQUARE 0.4375
/* Beside a largest entry near 1 this is nothing, and its square is still a normal number. */
#define NEGLIGIBLE 1e-150
/* A product of two vectors is summed in this many parts, on any processor. */
#define PARTS 4

void
ncl_eigenvalues_of_two (const double *a, NclComplex *values)
{
  const double size =
      fmax (fmax (fabs (a[0]), fabs (a[3])), sqrt (fabs (a[1])) * sqrt (fabs (a[2])));
  const double mean = a[0] / 2 + a[3] / 2, half_gap = (a[0] / 2 - a[3] / 2) / size;
  const double coupling = (a[1] / size) * (a[2] / size),
               discriminant = half_gap * half_gap + coupling;

  if (a[1] == 0 || a[2] == 0) {
    values[0] = (NclComplex){ a[0], 0 };
    values[1] = (NclComplex){ a[3], 0 };
  } else if (discriminant < 0) {
    values[0] = (NclComplex){ mean, size * sqrt (-discriminant) };
    values[1] = (NclComplex){ mean, -values[0].im };
  } else {
    /* The smaller one comes from the determinant, as the usual formula would cancel. Near a double
     * zero it is the determinant that cancels, and the quotient need not be the smaller. */
    const double larger = mean + copysign (size * sqrt (discriminant), mean);
    const double smaller = ((a[0] / size) * (a[3] / size) - coupling) * size * (size / larger);

    values[0] = (NclComplex){ larger, 0 };
    values[1] =
        (NclComplex){ fabs (smaller) <= fabs (larger) ? smaller : mean - (larger - mean), 0 };
  }
}

static inline double
dot_in_parts (gsize count, const double *a, const double *b)
{
  typedef double Parts
      __attribute__ ((vector_size (PARTS * sizeof (double)), aligned (8), may_alias));
  Parts sums = { 0 };
  gsize j = 0;

  for (; j + PARTS <= count; j += PARTS)
    sums += *(const Parts *)(a + j) * *(const Parts *)(b + j);
  return (sums[0] + sums[1]) + (sums[2] + sums[3]) + ncl_dot (count - j, a + j, b + j);
}

NCL_WIDEST_VECTORS static void
reduce_to_hessenberg (gsize n, double *a)
{
  double v[NCL_MAX_ORDER], sums[NCL_MAX_ORDER];

  for (gsize k = 1; k + 1 < n; k++) {
    double *column = a + k * n + k - 1;
    const gsize count = n - k;
    gsize filled = 1;

    while (filled < count && column[filled * n] == 0)
      filled++;
    if (filled == count)
      continue;

    const double scale = ncl_reflect_rows (column, count, n, count, v, sums);
    for (gsize i = 1; i < count; i++) {
      v[i] = column[i * n];
      column[i * n] = 0;
    }
    for (double *row = a + k; row < a + n * n; row += n)
      ncl_add_multiple (count, scale * dot_in_parts (count, row, v), v, row);
  }
}

/* The first row of the unreduced block that ends with row `last`. */
static gsize
find_block (gsize n, double *a, gsize last)
{
  for (gsize k = last; k > 0; k--) {
    double *diagonal = a + k * n + k, beside = fabs (*diagonal) + fabs (*(diagonal - n - 1));

    if (beside == 0)
      beside = (k > 1 ? fabs (*(diagonal - n - 2)) : 0) + (k < last ? fabs (diagonal[n]) : 0);
    if (fabs (diagonal[-1]) <= DBL_EPSILON * beside + NEGLIGIBLE) {
      diagonal[-1] = 0;
      return k;
    }
  }
  return 0;
}

/* The first column of (H − s₁)(H − s₂), where the shifts are the eigenvalues of the last corner. It
 * is formed from differences, which keep their digits in a cluster of eigenvalues. */
static void
start_bulge (gsize n, const double *top, const double *corner, gboolean arbitrary, double *bulge)
{
  const double size = fabs (corner[n]) + fabs (corner[-1]);
  const double mean = corner[n + 1] + ARBITRARY_MEAN * size;
  const double first = (arbitrary ? mean : corner[0]) - top[0],
               second = (arbitrary ? mean : corner[n + 1]) - top[0];
  const double coupling = arbitrary ? -ARBITRARY_SQUARE * size * size : corner[1] * corner[n];

  bulge[0] = (first * second - coupling) / top[n] + top[1];
  bulge[1] = top[n + 1] - top[0] - first - second;
  bulge[2] = top[2 * n + 1];
}

/* 1 − u·vᵀ, where v starts with 1. */
typedef struct {
  double u0, u1, u2, v1, v2;
} Reflection;

static inline void
reflect_three (Reflection by, double *restrict x, double *restrict y, double *restrict z,
               gsize count, gsize stride)
{
  for (gsize j = 0; j < count * stride; j += stride) {
    const double sum = x[j] + by.v1 * y[j] + by.v2 * z[j];

    x[j] -= by.u0 * sum;
    y[j] -= by.u1 * sum;
    z[j] -= by.u2 * sum;
  }
}

static inline void
reflect_two (Reflection by, double *restrict x, double *restrict y, gsize count, gsize stride)
{
  for (gsize j = 0; j < count * stride; j += stride) {
    const double sum = x[j] + by.v1 * y[j];

    x[j] -= by.u0 * sum;
    y[j] -= by.u1 * sum;
  }
}

/* Chases the bulge down the block of `size` rows at `top`. Nothing outside it bears on its
 * eigenvalues. */
NCL_WIDEST_VECTORS static void
sweep (gsize n, double *top, gsize size, const double *bulge)
{
  for (gsize k = 0; k + 1 < size; k++) {
    double *here = top + k * n + k;
    const gboolean is_last = k + 2 == size;
    double x = k == 0 ? bulge[0] : here[-1], y = k == 0 ? bulge[1] : here[n - 1],
           z = k == 0    ? bulge[2]
               : is_last ? 0
                         : here[2 * n - 1];
    const double total = fabs (x) + fabs (y) + fabs (z);

    if (total == 0)
      continue;

    const double unit = total < NEGLIGIBLE || total > 1 / NEGLIGIBLE ? total : 1;
    if (G_UNLIKELY (unit != 1)) {
      x /= unit;
      y /= unit;
      z /= unit;
    }

    const double length = copysign (sqrt (x * x + y * y + z * z), x), head = x + length;
    const Reflection by = { head / length, y / length, z / length, y / head, z / head };
    if (k > 0) {
      here[-1] = -length * unit;
      here[n - 1] = here[(is_last ? n : 2 * n) - 1] = 0;
    }
    if (is_last) {
      reflect_two (by, here, here + n, 2, 1);
      reflect_two (by, top + k, top + k + 1, size, n);
    } else {
      reflect_three (by, here, here + n, here + 2 * n, size - k, 1);
      reflect_three (by, top + k, top + k + 1, top + k + 2, MIN (k + 4, size), n);
    }
  }
}

gboolean
ncl_francis_eigenvalues (guint n, double *a, NclComplex *values)
{
  guint sweeps_left = MAX_SWEEPS * n, idle = 0;

  reduce_to_hessenberg (n, a);
  for (gsize end = n; end > 0;) {
    const gsize first = find_block (n, a, end - 1), size = end - first;
    double *top = a + first * n + first, bulge[3];

    if (size > 2) {
      if (sweeps_left-- == 0)
        return FALSE;
      start_bulge (n, top, a + (end - 2) * (n + 1), ++idle % IDLE_SWEEPS == 0, bulge);
      sweep (n, top, size, bulge);
      continue;
    }
    if (size == 2)
      ncl_eigenvalues_of_two ((double[]){ top[0], top[1], top[n], top[n + 1] }, values + first);
    else
      values[first] = (NclComplex){ top[0], 0 };
    end = first;
    idle = 0;
  }
  return TRUE;
}
