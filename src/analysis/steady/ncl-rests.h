/* Places where a surface holds a solution still, as dry friction holds a block or the floor a ball.
 * The model's rates need not be zero there. */
#pragma once

#include "ncl-curves.h"
#include "ncl-problem.h"

typedef enum { NCL_REST_NONE, NCL_REST_ALONE, NCL_REST_IN_STRETCH } NclRest;

/* For a state at which a solution has been seen to stop. */
NclRest ncl_rest_classify (const NclProblem *problem, const double *state);

/* Adds the stretches of such places that are in the box of a model with two variables. */
void ncl_rests_find_stretches (const NclProblem *truth, NclCurves *curves);
