/* How long the reference solution can be believed, judged against a second one from a start that
 * differs by rounding, solved to another tolerance. Chaos and ill conditioning part the two. */
#pragma once

#include "ncl-problem.h"

/* The time from the start after which the solution may be off by a hundredth of a variable's size,
 * other than by running slightly early or late; or INFINITY if that is not seen within `duration`.
 * It takes constant memory, and two to three times the work of solving. */
double ncl_trust_horizon (const NclProblem *truth, const double *start, double duration,
                          NclAccuracy accuracy);
