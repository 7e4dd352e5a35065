/* The curves on which a function of two variables is zero: where it changes sign, where it only
 * touches zero, and where it reaches zero at the edge of its domain; but not at poles or jumps. The
 * method is marching squares (after Lorensen and Cline, 1987), with each crossing refined. */
#pragma once

#include "ncl-curves.h"
#include "ncl-tolerance.h"

typedef struct NclField NclField;

/* Embed it first in a struct with whatever the function needs. */
struct NclField {
  void (*evaluate) (NclField *self, const double *x, const double *y, double *out, guint count);
};

/* Adds the curves inside `region`, edges included, as found on a grid of `cells` by `cells`. */
void ncl_contour (NclField *field, const NclRange *region, guint cells, NclCurves *curves);
