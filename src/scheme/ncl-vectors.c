#include "ncl-vectors.h"

#include <math.h>
#include <string.h>

/* Takes two rows at a time, which halves the traffic in `sums`. */
NCL_WIDEST_VECTORS static void
reflect (double *rows, gsize height, gsize width, gsize count, double scale, double *restrict sums)
{
  const double *waiting = NULL;

  memset (sums, 0, count * sizeof *sums);
  for (const double *row = rows; row < rows + height * width; row += width) {
    if (row[0] == 0)
      continue;
    if (waiting != NULL)
      for (gsize j = 0; j < count; j++)
        sums[j] += waiting[0] * waiting[j + 1] + row[0] * row[j + 1];
    waiting = waiting == NULL ? row : NULL;
  }
  if (waiting != NULL)
    ncl_add_multiple (count, waiting[0], waiting + 1, sums);
  for (double *row = rows; row < rows + height * width; row += width)
    if (row[0] != 0)
      ncl_add_multiple (count, scale * row[0], sums, row + 1);
}

double
ncl_reflect_rows (double *rows, gsize height, gsize width, gsize count, double *head, double *sums)
{
  double square = 0;

  for (gsize i = 0; i < height; i++)
    square += rows[i * width] * rows[i * width];
  *head = 0;
  if (square < G_MINDOUBLE)
    return 0;

  const double diagonal = -copysign (sqrt (square), rows[0]);
  *head = rows[0] -= diagonal;

  const double scale = 1 / (diagonal * rows[0]);
  reflect (rows, height, width, count, scale, sums);
  rows[0] = diagonal;
  return scale;
}
