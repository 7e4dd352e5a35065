/* Ranges of the variables that show what matters in a picture. Each takes milliseconds. */
#pragma once

#include "ncl-problem.h"
#include "ncl-scope.h"

/* All borrowed. */
typedef struct {
  const NclProblem *truth;
  const NclScope *scope;
  const double *starts;
  guint n_starts;
  double duration;
  /* Optional, for logarithmic axes: lowered to the least positive value of each variable that is
   * seen, leaving out the first `step` of time, in which one may rise from zero. */
  double *least;
  double step;
} NclFitSpec;

/* For a phase portrait: the orbits over the run, limit cycles, the steady states that are near
 * enough, and the loops of their separatrices. */
void ncl_fit_states (const NclFitSpec *spec, NclRange *ranges);

/* For plots against time: the solution from the first start. A `given` side, which may be NaN,
 * stays unless the solution leaves it or fills only a small part of it. */
void ncl_fit_series (const NclFitSpec *spec, const NclRange *given, NclRange *ranges);

/* The same for a series that is an `aux` quantity. */
NclRange ncl_fit_aux (const NclFitSpec *spec, guint series);

/* For a bifurcation diagram: the branches, bifurcations and oscillations. The scope must be that
 * over the sweep. */
void ncl_fit_branches (const NclFitSpec *spec, NclSweep sweep, NclRange *ranges);

/* The same for a periodically forced ODE without jumps: its response over the sweep. */
void ncl_fit_forced (const NclFitSpec *spec, NclSweep sweep, NclRange *ranges);

/* The top of an axis for the periods of the ODE's cycles over a sweep, or 0 if none is found. */
double ncl_fit_period (const NclProblem *truth, NclSweep sweep, const double *start);

/* Gives the ranges of what has been seen some room, and round ends within the domain. The scope's
 * box stands in for one that is empty. */
void ncl_fit_pad (const NclScope *scope, guint n, NclRange *ranges);
