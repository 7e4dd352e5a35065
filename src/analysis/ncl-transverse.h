/* Stability across a curve of steady states. Along it every scheme is neutral, as the ODE is. */
#pragma once

#include "ncl-points.h"

/* The stability that a classified point has in the directions that are not degenerate. */
NclStability ncl_transverse_stability (const NclPoint *point, guint n, gboolean discrete);

/* Whether a sample of the ODE's curve has any such direction that can be judged. */
gboolean ncl_transverse_is_defined (const NclPoint *sample, guint n);

typedef struct {
  gboolean found;
  double state[NCL_MAX_VARIABLES];
  NclStability expected, actual;
} NclTransverseChange;

/* The first place on a curve where the scheme repels instead of attracting, or the like. */
NclTransverseChange ncl_transverse_find_change (const NclProblem *problem,
                                                const NclPoints *equilibria);
