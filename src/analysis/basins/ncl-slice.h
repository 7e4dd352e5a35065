/* A grid of starts on a plane through the state space. */
#pragma once

#include "ncl-spacing.h"

typedef struct {
  guint axes[2];
  NclSpacing region[2];
  guint grid;         /* cells on a side; with one variable there is one row */
  const double *base; /* the values of the variables that are not on the axes */
} NclSlice;

/* The state of n variables at the center of a cell. Cells are numbered by row, from the bottom. */
static inline void
ncl_slice_start (const NclSlice *self, guint n, guint cell, double *state)
{
  const guint row = cell / self->grid;

  for (guint i = 0; i < n; i++)
    state[i] = self->base[i];
  state[self->axes[1]] = ncl_spacing_at (self->region[1], (row + 0.5) / self->grid);
  state[self->axes[0]] = ncl_spacing_at (self->region[0], (cell % self->grid + 0.5) / self->grid);
}
