/* Putting arrays in order. */
#pragma once

#include <glib.h>

/* −1, 0 or 1, as a comparator returns. */
static inline int
ncl_compare (double a, double b)
{
  return (a > b) - (a < b);
}

/* For doubles, or for records by the double that they begin with. */
int ncl_compare_doubles (gconstpointer a, gconstpointer b);

void ncl_reverse (gpointer items, gsize count, gsize size);
