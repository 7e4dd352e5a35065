#include "ncl-cyclic.h"

#include "ncl-linalg.h"
#include "ncl-vectors.h"

#include <math.h>
#include <string.h>

#define SOLUTIONS 2
#define TAIL (NCL_CYCLIC_EXTRAS + SOLUTIONS)

/* A row has the columns of the present interval, of the next and of the first, then of p and the
 * two right-hand sides. */
static gsize
width_of (const NclCyclic *self)
{
  return 3 * self->n + TAIL;
}

/* Makes the first `count` columns upper triangular, by Householder's reflections. */
static void
triangulate (double *rows, gsize height, gsize width, gsize count)
{
  double sums[3 * NCL_MAX_VARIABLES + TAIL], head = 0;

  for (gsize k = 0; k < count; k++)
    ncl_reflect_rows (rows + k * width + k, height - k, width, width - k - 1, &head, sums);
}

/* Writes an interval's equations, with its own x at column `own` and the next one's at `next`. */
static void
place_link (const NclCyclic *self, gsize interval, gsize own, gsize next, double *rows)
{
  const gsize n = self->n, width = width_of (self);

  for (gsize i = 0; i < n; i++) {
    const double *link = self->links + interval * self->stride + i * (n + NCL_LINK_EXTRAS);
    double *row = rows + i * width;

    memset (row, 0, width * sizeof *row);
    memcpy (row + own, link, n * sizeof *row);
    memcpy (row + 3 * n, link + n, NCL_CYCLIC_EXTRAS * sizeof *row);
    row[next + i] = -1;
    row[3 * n + NCL_CYCLIC_EXTRAS] = -link[n + NCL_RESIDUAL];
  }
}

/* After this the row's next interval is its present one. */
static void
move_on (gsize n, double *row)
{
  memcpy (row, row + n, n * sizeof *row);
  memset (row + n, 0, n * sizeof *row);
}

/* Takes an interval's x out of a further equation, by its triangular `pivots`. */
static void
reduce_border (const NclCyclic *self, const double *by_interval, const double *pivots, double *row)
{
  const gsize width = width_of (self);

  for (gsize k = 0; k < self->n; k++) {
    const double *pivot = pivots + k * width;
    const double factor = (row[k] + by_interval[k]) / pivot[k];

    for (gsize j = k + 1; j < width; j++)
      row[j] -= factor * pivot[j];
  }
  move_on (self->n, row);
}

/* Solves triangular rows for their first `count` unknowns, given the rest of `known`. */
static void
substitute (const double *rows, gsize width, gsize count, gsize solution, double *known)
{
  for (gsize k = count; k-- > 0;) {
    const double *row = rows + k * width;

    known[k] = (row[width - SOLUTIONS + solution]
                - ncl_dot (width - SOLUTIONS - k - 1, row + k + 1, known + k + 1))
               / row[k];
  }
}

/* The n + 2 rows that are left hold the first interval twice, as the ring has closed. */
static double *
close_ring (const NclCyclic *self, const double *rows, const double *borders)
{
  const gsize n = self->n, size = n + NCL_CYCLIC_EXTRAS;
  double *closed = g_new (double, size *(n + TAIL));

  for (gsize i = 0; i < size; i++) {
    const double *row = i < n ? rows + i * width_of (self) : borders + (i - n) * width_of (self);
    double *to = closed + i * (n + TAIL), largest = 0;

    memcpy (to, row + 2 * n, (n + TAIL) * sizeof *to);
    for (gsize j = 0; j < size; j++) {
      to[j] += j < n ? row[j] : 0;
      largest = fmax (largest, fabs (to[j]));
    }
    for (gsize j = 0; j < n + TAIL; j++)
      to[j] /= largest;
  }
  triangulate (closed, size, n + TAIL, size);
  return closed;
}

gboolean
ncl_cyclic_solve (const NclCyclic *self, double *newton, double *tangent)
{
  const gsize n = self->n, width = width_of (self), block = n * width, total = self->count * n;
  g_autofree double *rows = g_new (double, self->count *block);
  g_autofree double *borders = g_new0 (double, NCL_CYCLIC_EXTRAS *width);

  for (gsize b = 0; b < NCL_CYCLIC_EXTRAS; b++) {
    memcpy (borders + b * width + 2 * n, self->borders[b], n * sizeof *borders);
    memcpy (borders + b * width + 3 * n, self->borders[b] + total,
            NCL_CYCLIC_EXTRAS * sizeof *borders);
  }
  borders[NCL_CYCLIC_EXTRAS * width - 1] = 1;
  place_link (self, 0, 2 * n, 0, rows);
  for (gsize j = 1; j < self->count; j++) {
    double *pivots = rows + (j - 1) * block;

    place_link (self, j, 0, n, pivots + block);
    triangulate (pivots, 2 * n, width, n);
    for (gsize b = 0; b < NCL_CYCLIC_EXTRAS; b++)
      reduce_border (self, self->borders[b] + j * n, pivots, borders + b * width);
    for (gsize i = 0; i < n; i++)
      move_on (n, pivots + block + i * width);
  }

  g_autofree double *closed = close_ring (self, rows + (self->count - 1) * block, borders);
  for (gsize solution = 0; solution < SOLUTIONS; solution++) {
    double *x = solution == 0 ? newton : tangent, known[3 * NCL_MAX_VARIABLES + TAIL] = { 0 };

    substitute (closed, n + TAIL, n + NCL_CYCLIC_EXTRAS, solution, known + 2 * n);
    memcpy (x, known + 2 * n, n * sizeof *x);
    memcpy (x + total, known + 3 * n, NCL_CYCLIC_EXTRAS * sizeof *x);
    for (gsize j = self->count - 1; j > 0; j--) {
      memcpy (known + n, x + (j + 1) % self->count * n, n * sizeof *x);
      substitute (rows + (j - 1) * block, width, n, solution, known);
      memcpy (x + j * n, known, n * sizeof *x);
    }
  }
  return ncl_all_finite (newton, total + NCL_CYCLIC_EXTRAS)
         && ncl_all_finite (tangent, total + NCL_CYCLIC_EXTRAS);
}
