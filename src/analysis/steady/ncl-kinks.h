/* At a kink the Jacobian jumps, and what the formula gives on the kink itself is one side's, or a
 * blend of them. */
#pragma once

#include "ncl-points.h"

/* Whether a derivative of the model can jump at all. */
gboolean ncl_model_has_kinks (const NclModel *model);

/* Whether the Jacobian jumps at a classified point, to one with another stability on some side
 * that is in the box. `jacobian` is the model's. */
gboolean ncl_point_has_sides (const NclPoint *point, const NclProblem *truth, NclProgram *jacobian);
