/* How the stability of each steady state under a scheme depends on the step. */
#pragma once

#include "ncl-points.h"

/* How far the critical step is looked for: 1000, or for a slow model many of its time scales. */
double ncl_largest_critical_step (const NclProblem *problem);

/* The smallest step at which a steady state's stability under the scheme is not the ODE's: 0 if
 * that is so for every step, and NaN if for none up to the limit. On a curve of steady states it is
 * the stability across the curve that counts. */
double ncl_critical_step (const NclProblem *problem, const NclPoints *equilibria);

typedef struct {
  gboolean found;
  double state[NCL_MAX_VARIABLES];
  NclStability expected, actual;
} NclTransverseChange;

/* The first place on a curve where the scheme repels instead of attracting, or the like. */
NclTransverseChange ncl_transverse_find_change (const NclProblem *problem,
                                                const NclPoints *equilibria);

typedef enum {
  NCL_STABILITY_STEP,
  NCL_STABILITY_DETERMINANT, /* det − 1 */
  NCL_STABILITY_TRACE,       /* 1 + det − |tr| */
  NCL_STABILITY_LARGEST,     /* modulus of a multiplier */
  NCL_STABILITY_CRITICAL,    /* the critical step of this steady state alone, all along its curve */
  NCL_N_STABILITY_COLUMNS
} NclStabilityColumn;

/* For each steady state a curve with those columns, spaced evenly in the logarithm of the step. The
 * Jury expressions are NaN unless there are two variables. */
NclCurves *ncl_stability_curves (const NclProblem *problem, const NclPoints *equilibria,
                                 NclRange steps, guint count);
