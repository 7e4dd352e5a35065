/* First guesses at how large the variables get and how fast they change, from the rates alone. */
#pragma once

#include "ncl-problem.h"

/* Fills in the entries of `sizes` that are 0, and returns a time scale. The problem needs no box.
 */
double ncl_sizes_guess (const NclProblem *truth, const double *start, double *sizes);

/* The time in which the state typically moves across the problem's box. */
double ncl_time_across_box (const NclProblem *truth);
