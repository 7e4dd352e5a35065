/* The factor R(z) by which a scheme multiplies the solution of x′ = λx in a step, where z = λΔt.
 * The region of absolute stability is where |R(z)| < 1 (Hairer and Wanner, Solving Ordinary
 * Differential Equations II, §IV.2). */
#pragma once

#include "ncl-map.h"

#define NCL_MAX_STABILITY_DEGREE 6

typedef struct {
  gboolean is_exponential; /* R(z) = e^z; otherwise it is a quotient of polynomials */
  double top[NCL_MAX_STABILITY_DEGREE + 1], bottom[NCL_MAX_STABILITY_DEGREE + 1];
  /* The edge of the region lies over `across`, and within `reach` of the real axis. Both are zero
   * for an edge that has no end. */
  NclRange across;
  double reach;
} NclStabilityFunction;

/* Whether the scheme's multipliers at a steady state are R(z) for each eigenvalue, whatever the
 * model. If the scheme uses φ then z = λφ, and that holds only away from the axes. */
gboolean ncl_scheme_has_region (const NclModel *model, const char *name);

/* NULL if the map's scheme has no region. It is never freed, and any thread may ask. */
const NclStabilityFunction *ncl_stability_function_of (const NclMap *map);

NclComplex ncl_stability_function_at (const NclStabilityFunction *self, NclComplex z);

/* Negative inside the region and positive outside, and smooth even at a pole. From −1 to 1. */
double ncl_stability_function_excess (const NclStabilityFunction *self, NclComplex z);
