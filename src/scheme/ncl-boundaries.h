/* The values that a variable cannot cross, because there its rate vanishes whatever the time and
 * the other variables: 0 and 1 for a proportion, 0 and K under a capacity. */
#pragma once

#include "ncl-model.h"

#define NCL_MAX_BOUNDARIES 8

typedef struct {
  guint count;
  double values[NCL_MAX_BOUNDARIES];
} NclBoundaries;

/* Fills in an entry for each variable. They come from samples, so a threshold that none of those
 * passed can still breach one. Left out are those that can be reached in finite time, and those of
 * a variable that nothing else acts on, which never turns back. */
void ncl_boundaries_find (const NclModel *model, const double *values, NclBoundaries *boundaries);
