/* The curves that leave and enter the saddles of an ODE. */
#pragma once

#include "ncl-orbit.h"
#include "ncl-points.h"

/* An array of NclOrbit, two for each one-dimensional manifold. The stable ones run backward in
 * time. Those that begin outside `domain` are left out. */
GPtrArray *ncl_separatrices_find (const NclProblem *truth, const NclPoints *equilibria,
                                  const NclRange *domain);
