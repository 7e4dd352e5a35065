/* What a scheme's error is measured against: the model's exact solution if it has one, else the
 * reference solver. */
#pragma once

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

/* Convergence is measured at this many times; every finer run has a multiple of it as its steps. */
#define NCL_CHECKPOINTS 64

/* The true states with which every scheme is compared, up to the horizon. */
typedef struct {
  guint n, count;
  double *states;        /* the start, and `count` more; NaN where there is none to compare with */
  double horizon;        /* see ncl_error_horizon() */
  double floor;          /* a smaller error may be the yardstick's own */
  gboolean is_eased;     /* on a coarse budget, the floor is well above rounding error */
  guint64 steps, stride; /* along a run: in all, and from one state to the next */
  double duration;       /* at checkpoints, which divide it evenly */
} NclYardstick;

/* For `wanted` steps of the problem's. A long run keeps only every so many. */
NclYardstick *ncl_yardstick_along_run (const NclProblem *truth, const double *start,
                                       guint64 wanted);
NclYardstick *ncl_yardstick_at_checkpoints (const NclProblem *truth, const double *start,
                                            double duration);
void ncl_yardstick_free (NclYardstick *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclYardstick, ncl_yardstick_free)
