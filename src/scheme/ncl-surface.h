/* Where a solution passes through a surface. */
#pragma once

#include "ncl-flow.h"

/* The states at which a function is zero. Embed it first in a struct with the function's data. */
typedef struct NclSurface NclSurface;

struct NclSurface {
  /* Unless `gradient` is NULL it receives the derivatives by the variables. */
  double (*height) (const NclSurface *self, const double *state, double *gradient);
};

/* Finds, to the solver's accuracy, the state at which the last step passed through it.
 * Returns the fraction of the step at which it did, or NaN. The flow stays where it is. */
double ncl_surface_locate (const NclSurface *self, NclFlow *flow, double *state);
