/* Newton's method, for a simple root of a system of any size. */
#pragma once

#include "ncl-tolerance.h"

/* Embed it first in a struct with the equations' data. */
typedef struct NclSystem NclSystem;

struct NclSystem {
  guint size;
  const NclRange *box; /* the scales of the unknowns */
  /* Fills the residual and its Jacobian, row by row. Returns FALSE where they are undefined. */
  gboolean (*linearize) (NclSystem *self, const double *x, double *residual, double *jacobian);
  double *work; /* room for size·(size + 1) numbers */
};

gboolean ncl_newton_solve (NclSystem *self, double *x, guint max_iterations);

/* Solves a·x = b for an x in boxes, which overwrites `b`. It spoils `a`. */
gboolean ncl_solve_in_boxes (const NclRange *box, guint size, double *a, double *b);
