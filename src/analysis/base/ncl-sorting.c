#include "ncl-sorting.h"

int
ncl_compare_doubles (gconstpointer a, gconstpointer b)
{
  return ncl_compare (*(const double *)a, *(const double *)b);
}

void
ncl_reverse (gpointer items, gsize count, gsize size)
{
  for (gsize k = 0; k < count / 2; k++) {
    guint8 *front = (guint8 *)items + k * size, *back = (guint8 *)items + (count - 1 - k) * size;

    for (gsize i = 0; i < size; i++) {
      const guint8 kept = front[i];

      front[i] = back[i];
      back[i] = kept;
    }
  }
}
