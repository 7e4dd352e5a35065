/* Finds and classifies the steady states of a model. */
#pragma once

#include "ncl-points.h"

/* For the true dynamics. A model that depends on the time has none. */
NclPoints *ncl_equilibria_find (const NclProblem *truth);
