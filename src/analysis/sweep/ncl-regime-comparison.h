/* A scheme's regime map against the ODE's. */
#pragma once

#include "ncl-regimes.h"

/* Shares of a scheme's map: where its outcome is not the ODE's, where it is undecided, and where
 * only the ODE's is. */
typedef struct {
  double differs, undecided, unknown;
} NclRegimesDifference;

NclRegimesDifference ncl_regimes_compare (const NclRegimes *self, const NclRegimes *truth);
