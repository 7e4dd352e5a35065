/* A variable or an `aux` quantity along an orbit. */
#pragma once

#include "ncl-orbit.h"

/* An orbit whose points are the series' value and the time. */
NclOrbit *ncl_series_along (const NclProblem *problem, guint series, const NclOrbit *orbit);

/* What an axis must hold to show a series along an orbit. It is wide enough that a quantity which
 * the orbit conserves looks constant. */
NclRange ncl_series_extent (const NclProblem *problem, guint series, const NclOrbit *orbit);
