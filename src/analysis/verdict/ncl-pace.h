/* How fast a scheme travels the true path. */
#pragma once

#include "ncl-orbit.h"

typedef struct {
  /* The c for which step n best matches the true solution at c·n·h, by least squares. NaN if the
   * orbit leaves the true path, stands still, or says nothing of its timing. */
  double factor;
  double lag; /* its largest distance from the true state of the same time, as a share of the way */
} NclPace;

/* Both orbits are from one start. Distances are in boxes. */
NclPace ncl_pace_measure (const NclOrbit *orbit, const NclOrbit *truth, const NclRange *box);
