/* How long a run should be, and how long its steps, for a model that does not say. */
#pragma once

#include "ncl-problem.h"

typedef struct {
  double duration; /* until the orbit has settled, gone round some times or run away */
  double fastest;  /* the largest modulus of an eigenvalue at a steady state or on the way, or 0 */
  gboolean is_strict; /* a run of twice or half the duration would make a poor picture */
} NclRunLength;

/* A start at rest goes by the eigenvalues. The duration is NaN if nothing sets a time at all. */
NclRunLength ncl_run_length_find (const NclProblem *truth, const double *start);
