/* Recorded orbits, for drawing. */
#pragma once

#include "ncl-problem.h"

typedef struct {
  guint width; /* doubles in a point: the variables, then the time */
  guint length;
  guint n_in_run; /* the points after these continue the orbit past the end of the run */
  double *points; /* a diverged orbit ends with the first point past the limit, if that is finite */
  GArray *jumps;  /* the numbers of the points that follow a jump, as guint; or NULL if none do */
  NclRunStatus status;
  gboolean continuous; /* it is a solution curve rather than iterates */
  /* The time past which a solution curve may be visibly wrong. INFINITY if there is none, and for
   * iterates. */
  double trusted_until;
} NclOrbit;

void ncl_orbit_free (NclOrbit *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclOrbit, ncl_orbit_free)

/* One that has stalled was only not followed further. */
static inline gboolean
ncl_orbit_has_failed (const NclOrbit *self)
{
  return self->status != NCL_RUN_OK && self->status != NCL_RUN_STALLED;
}

static inline const double *
ncl_orbit_point (const NclOrbit *self, gsize index)
{
  return self->points + index * self->width;
}

/* The length of its path over the run, in boxes. */
double ncl_orbit_distance_run (const NclOrbit *self, const NclRange *box);

/* An NclOrbit for each start, of `steps` steps and then continued to `at_least` steps. Very long
 * orbits keep only every so many points. */
GPtrArray *ncl_orbits_iterate (const NclProblem *problem, const double *starts, guint n_starts,
                               guint64 steps, guint64 at_least);

/* The ODE's solution for `duration`, or backward if that is negative. It stops early on leaving
 * the box by more than `margin` of its size. `flow` is any solver for the problem. */
NclOrbit *ncl_orbit_solve (const NclProblem *truth, NclFlow *flow, const double *start,
                           double duration, double margin);

/* The same from a point that holds the variables and then the time. */
NclOrbit *ncl_orbit_solve_from (const NclProblem *truth, NclFlow *flow, const double *start,
                                double duration, double margin);

/* The true dynamics from each start, for `duration`. Only these orbits are checked for how long
 * they can be trusted, and not in a draft. */
GPtrArray *ncl_orbits_true (const NclProblem *truth, const double *starts, guint n_starts,
                            double duration);

/* The same, where a draft copies a solution for that duration rather than solve from its
 * start again. `given` may be NULL. */
GPtrArray *ncl_orbits_true_given (const NclProblem *truth, const double *starts, guint n_starts,
                                  double duration, const NclOrbit *given);
