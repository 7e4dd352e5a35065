/* The points at which long orbits, of the ODE or of a scheme, pass through a Poincaré section. */
#pragma once

#include "ncl-orbit.h"

typedef enum { NCL_CUT_MAXIMA, NCL_CUT_RISING, NCL_CUT_FALLING, NCL_N_CUTS } NclCutKind;

/* The section of an autonomous model: where a variable peaks, or passes a level. */
typedef struct {
  NclCutKind kind;
  guint variable;
  double level;
} NclCut;

/* The number of a scheme's steps in a period of the forcing, which is the nearest whole one. */
double ncl_steps_per_period (double period, double step);

/* An NclOrbit of iterates for each start, which may be empty. A forced model is sampled once in
 * each period in place of `cut`, from the start on, and not at all if it has no period. */
GPtrArray *ncl_crossings_find (const NclProblem *problem, NclCut cut, const double *starts,
                               guint n_starts);
