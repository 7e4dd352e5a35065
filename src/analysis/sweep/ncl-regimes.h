/* The long-run outcome over a plane of two swept values. Stable steady states are found by their
 * multipliers, so the borders between them are sharp; the other outcomes by following orbits. */
#pragma once

#include "ncl-family.h"

typedef enum {
  NCL_REGIME_UNDECIDED,
  NCL_REGIME_POINT,
  NCL_REGIME_FALSE_POINT, /* a fixed point that the ODE lacks */
  NCL_REGIME_COEXISTING,  /* two attractors */
  NCL_REGIME_MANY,        /* three or more */
  NCL_REGIME_RESTS, /* orbits stop at places that depend on their starts, none of which attracts */
  NCL_REGIME_CYCLE,
  NCL_REGIME_CHAOS,
  NCL_REGIME_BLOW_UP,
  NCL_N_REGIMES
} NclRegime;

typedef struct {
  NclRegime regime;
  guint8
      extinct; /* at a single steady state, a bit for each of the two shown variables that is 0 */
  gboolean some_blow_up;
  float level;           /* of the first shown variable that is not 0, as a share of its box */
  gboolean is_unsettled; /* some orbit was still on its way, perhaps to a further attractor */
  gboolean
      may_be_transient; /* it counts chaos beside a stable point, into which that may yet fall */
} NclOutcome;

typedef struct {
  NclSweep sweeps[2];
  guint grid;
  guint axes[2]; /* the variables by which steady states are told apart */
  const double *starts;
  guint n_starts;
} NclRegimesSpec;

typedef struct {
  NclSweep sweeps[2];
  guint grid;
  NclOutcome *cells; /* at the cell centers, by row from the bottom */
} NclRegimes;

NclRegimes *ncl_regimes_new (const NclProblem *problem, const NclRegimesSpec *spec);
void ncl_regimes_free (NclRegimes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclRegimes, ncl_regimes_free)

/* The cell at fractions of the two sweeps. */
NclOutcome ncl_regimes_at (const NclRegimes *self, const double *fractions);
