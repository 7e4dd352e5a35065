/* A file's own formula may lose all its digits at a long step: 1 − φx² cancels where it equals
 * e^(rh), and x/(x + e^(−rh)) is 0/0 at zero once the exponential underflows. That says nothing
 * about the scheme. */
#pragma once

#include "ncl-map.h"

/* Whether that happens to the step from a steady state. */
gboolean ncl_step_loses_digits (const NclMap *map, const double *values, const double *state);
