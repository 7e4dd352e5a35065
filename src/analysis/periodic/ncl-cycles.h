/* Limit cycles of an ODE, and periodic orbits of a map.
 *
 * In the plane every cycle goes round a steady state, so the return map of a ray from each is
 * scanned, forward for the stable cycles and backward for the unstable ones. With more variables,
 * only the stable cycles are found that the starts, or a few more spread over the box, lead to.
 * The same goes for cycles that pass through events, and for maps. */
#pragma once

#include "ncl-fate.h"
#include "ncl-orbit.h"

typedef struct {
  double period;
  gboolean stable;
  NclOrbit *orbit; /* once round */
} NclCycle;

/* An empty array of NclCycle, which frees their orbits. */
GArray *ncl_cycles_new (void);

/* An array of NclCycle. `fates` are those of the starts; in the plane they may be NULL. */
GArray *ncl_cycles_find (const NclProblem *truth, const NclPoints *equilibria, const GArray *fates);

/* The same for a coarse picture, which looks near the cycles `before` it, if that is not NULL, and
 * beyond those only where the starts lead and round a focus that repels. */
GArray *ncl_cycles_find_near (const NclProblem *truth, const NclPoints *equilibria,
                              const GArray *fates, const GArray *before);
