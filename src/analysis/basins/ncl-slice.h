/* A grid of starts on a plane through the state space. */
#pragma once

#include "ncl-model.h"

typedef struct {
  guint axes[2];
  NclRange region[2];
  guint grid;         /* cells on a side; with one variable there is one row */
  const double *base; /* the values of the variables that are not on the axes */
} NclSlice;
