/* A scheme's error, against the time and against its step. */
#pragma once

#include "ncl-curves.h"
#include "ncl-yardstick.h"

/* The largest absolute difference over the variables; NaN if either state is undefined. */
double ncl_state_error (guint n, const double *a, const double *b);

/* One curve of points (time, error) along a run, for at most `wanted` steps or until the scheme
 * fails. Errors that an eased yardstick cannot measure are left out, here and below. */
NclCurves *ncl_error_curve (const NclProblem *problem, const NclYardstick *run, guint64 wanted);

typedef struct {
  NclCurves *curve;     /* points (step, largest error over the run) */
  double order;         /* fitted to the smallest steps above rounding error, or NaN */
  gboolean exact;       /* every error is rounding error */
  gboolean is_draft;    /* finer steps may yet show an order */
  double trusted_until; /* the time at which an uncertain solution cut the run short, or INFINITY */
} NclConvergence;

/* For steps in `steps` that divide the checkpoints' duration. */
NclConvergence *ncl_convergence_new (const NclProblem *problem, const NclYardstick *checkpoints,
                                     NclRange steps);
void ncl_convergence_free (NclConvergence *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclConvergence, ncl_convergence_free)
