/* First guesses of loops: where they are born, and from a state on one. */
#pragma once

#include "ncl-loop-solver.h"

/* At a Hopf point, the steady state as a loop, with the direction in which the cycle grows as its
 * tangent. NULL if there is none. */
NclLoopPoint *ncl_loop_born_at_hopf (NclLoopSolver *solver, const double *state, double value);

/* Likewise at a loop with the multiplier −1: that loop gone round twice. */
NclLoopPoint *ncl_loop_born_by_doubling (NclLoopSolver *solver, const NclLoop *parent);

/* The orbit through a state, for `period`, which is negative to follow a flow backward. NULL if it
 * fails. A map's fixed point has the period 1. */
NclLoop *ncl_loop_through (NclLoopSolver *solver, const double *state, double value, double period);
