#include "ncl-scaling.h"

#include <math.h>
#include <string.h>

/* A few sweeps usually do. Stopping early costs accuracy only, and bounds the time. */
#define MAX_SWEEPS 200
/* A row and its column are rescaled only if that shrinks their sum to this share. */
#define WORTHWHILE_SHARE 0.95

double
ncl_largest_entry (const double *values, gsize count)
{
  double largest = 0;

#pragma omp simd reduction(max : largest)
  for (gsize k = 0; k < count; k++)
    largest = fabs (values[k]) > largest ? fabs (values[k]) : largest;
  return largest;
}

int
ncl_normalize (double *values, gsize count)
{
  int power = 0;

  frexp (ncl_largest_entry (values, count), &power);
  for (gsize k = 0; k < count; k++)
    values[k] = ncl_scale (values[k], -power);
  return power;
}

static int
balancing_power (guint n, const double *a, guint i, double harmless)
{
  /* Means with room to spare, as sums could overflow. */
  const double weight = 0.25 / n;
  double row = weight * harmless, column = row;

  for (guint j = 0; j < n; j++)
    if (j != i) {
      row += weight * fabs (a[i * n + j]);
      column += weight * fabs (a[j * n + i]);
    }
  if (row == 0 || column == 0 || (row <= 2 * column && column <= 2 * row))
    return 0;

  const int power = (int)lround ((log2 (row) - log2 (column)) / 2);
  const double larger = fmax (ldexp (row, -power), ldexp (column, power));
  return isfinite (larger / weight)
                 && ldexp (row, -power) + ldexp (column, power) < WORTHWHILE_SHARE * (row + column)
             ? power
             : 0;
}

/* Parlett and Reinsch, Numer. Math. 13, 1969. GSL's version never ends once a sum overflows. */
void
ncl_balance (guint n, double *a, double harmless, int *powers)
{
  gboolean changed = TRUE;

  memset (powers, 0, n * sizeof *powers);
  for (guint sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = FALSE;
    for (guint i = 0; i < n; i++) {
      const int power = balancing_power (n, a, i, harmless);

      for (guint j = 0; j < n && power != 0; j++)
        if (j != i) {
          a[i * n + j] = ncl_scale (a[i * n + j], -power);
          a[j * n + i] = ncl_scale (a[j * n + i], power);
        }
      powers[i] += power;
      changed |= power != 0;
    }
  }
}

typedef struct {
  int slack;    /* the least that the powers must change for a path to reach the column */
  int previous; /* the column before it on that path, or −1 */
  gboolean reached;
} Column;

/* Matches one more row, by the shortest path that ends in a free column. */
static gboolean
match_row (guint n, const double *a, int first, Column *columns, int *rows, int *row_powers,
           int *column_powers)
{
  int last = -1;

  for (guint j = 0; j < n; j++)
    columns[j] = (Column){ G_MAXINT, -1, FALSE };
  for (int row = first; row >= 0; row = rows[last]) {
    const double *entries = a + (gsize)row * n;
    int nearest = -1, step = G_MAXINT;

    for (guint j = 0; j < n; j++) {
      if (columns[j].reached)
        continue;

      const int slack =
          entries[j] == 0 ? G_MAXINT : row_powers[row] + column_powers[j] - ilogb (entries[j]);
      if (slack < columns[j].slack)
        columns[j] = (Column){ slack, last, FALSE };
      if (columns[j].slack < step) {
        step = columns[j].slack;
        nearest = (int)j;
      }
    }
    if (nearest < 0)
      return FALSE;
    row_powers[first] -= step;
    for (guint j = 0; j < n; j++)
      if (columns[j].reached) {
        row_powers[rows[j]] -= step;
        column_powers[j] += step;
      } else if (columns[j].slack != G_MAXINT) {
        columns[j].slack -= step;
      }
    last = nearest;
    columns[last].reached = TRUE;
  }
  for (; last >= 0; last = columns[last].previous)
    rows[last] = columns[last].previous < 0 ? first : rows[columns[last].previous];
  return TRUE;
}

/* The Hungarian method on the exponents (Olschowka and Neumaier, Linear Algebra Appl. 240, 1996).
 */
gboolean
ncl_match_pivots (guint n, const double *a, int *rows, int *row_powers, int *column_powers)
{
  g_autofree Column *columns = g_new (Column, n);

  for (guint i = 0; i < n; i++) {
    rows[i] = -1;
    row_powers[i] = column_powers[i] = 0;
  }
  for (guint i = 0; i < n; i++)
    if (!match_row (n, a, (int)i, columns, rows, row_powers, column_powers))
      return FALSE;
  return TRUE;
}
