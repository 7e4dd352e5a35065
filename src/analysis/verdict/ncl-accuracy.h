/* A scheme's error, against the model's exact solution if it has one, else the reference solver. */
#pragma once

#include "ncl-curves.h"
#include "ncl-problem.h"

/* The true state at evenly spaced times. */
typedef struct NclTrueSolution NclTrueSolution;

NclTrueSolution *ncl_true_solution_new (const NclModel *model, const double *values,
                                        const double *start);
void ncl_true_solution_free (NclTrueSolution *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclTrueSolution, ncl_true_solution_free)

/* The state `elapsed` after the start, which must not be less than in the previous call. It is NaN
 * once the solution has ended. */
const double *ncl_true_solution_at (NclTrueSolution *self, double elapsed);

/* The time from the start past which the true solution is too uncertain to judge a scheme by.
 * INFINITY if that is not within `duration`, if the model states its solution, and in a draft. */
double ncl_error_horizon (const NclProblem *problem, const double *start, double duration);

/* The largest absolute difference over the variables; NaN if either state is undefined. */
double ncl_state_error (guint n, const double *a, const double *b);

/* One curve of points (time, error), from the start for `wanted` steps, or until the scheme fails
 * or ncl_error_horizon() is reached. A long run keeps only every so many. */
NclCurves *ncl_error_curve (const NclProblem *problem, const double *start, guint64 wanted);

typedef struct {
  NclCurves *curve;     /* points (step, largest error over the run) */
  double order;         /* fitted to the smallest steps above rounding error, or NaN */
  gboolean exact;       /* every error is rounding error */
  double trusted_until; /* the time at which an uncertain solution cut the run short, or INFINITY */
} NclConvergence;

/* For steps in `steps` that divide `duration`. */
NclConvergence *ncl_convergence_new (const NclProblem *problem, const double *start,
                                     double duration, NclRange steps);
void ncl_convergence_free (NclConvergence *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclConvergence, ncl_convergence_free)
