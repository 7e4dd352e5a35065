/* The slope field of y′ = f(t, y), and its isoclines. */
#pragma once

#include "ncl-curves.h"
#include "ncl-problem.h"

/* That of slope zero, and two on each side of it. */
#define NCL_N_ISOCLINES 5

typedef struct {
  guint count;
  double (*samples)[3];                  /* y, t and the slope there */
  double levels[NCL_N_ISOCLINES];        /* round slopes, rising */
  NclCurves *isoclines[NCL_N_ISOCLINES]; /* their points are y and t */
} NclSlopes;

/* On a grid of `side` by `side`, over the spans of y and of t. */
NclSlopes *ncl_slopes_new (const NclProblem *truth, const NclSpacing *spans, guint side);
void ncl_slopes_free (NclSlopes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclSlopes, ncl_slopes_free)
