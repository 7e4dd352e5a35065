/* What a scheme does to an invariant over a run. */
#pragma once

#include "ncl-invariants.h"

/* From the best to the worst. */
typedef enum {
  NCL_DRIFT_NONE,   /* it is kept to rounding */
  NCL_DRIFT_SLIGHT, /* no picture of the variables would show the change */
  NCL_DRIFT_WOBBLE, /* it keeps coming back, and strays no further as time goes on */
  NCL_DRIFT_LOST,
} NclDriftKind;

typedef struct {
  NclDriftKind kind;
  NclRange range; /* of its values over the run */
  double reached; /* its last value, or the farthest if it has come most of the way back */
} NclDrift;

/* `orbit` is the scheme's. Only if it goes on past its run can a wobble be told from a loss. */
NclDrift ncl_drift_measure (const NclInvariants *invariants, guint index, const NclOrbit *orbit);
