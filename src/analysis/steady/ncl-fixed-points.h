/* Finds the fixed points of a scheme: the model's steady states that it keeps, and spurious ones.
 */
#pragma once

#include "ncl-points.h"

NclPoints *ncl_fixed_points_find (const NclProblem *problem, const NclPoints *equilibria);
