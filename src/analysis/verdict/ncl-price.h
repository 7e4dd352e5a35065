/* What a scheme gives up over the run from one start, even if it ends in the right place: the
 * model's invariants, and time. */
#pragma once

#include "ncl-drift.h"
#include "ncl-pace.h"

/* The true side of the comparison, which does not depend on the step. */
typedef struct {
  NclOrbit *path;
  NclInvariants *invariants;
} NclBaseline;

NclBaseline *ncl_baseline_new (const NclProblem *truth, const double *start, double duration);
void ncl_baseline_free (NclBaseline *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclBaseline, ncl_baseline_free)

typedef struct {
  NclPace pace;
  gboolean complete;  /* a larger budget would change nothing */
  NclDriftKind worst; /* of the drifts */
  guint culprit;      /* the first invariant that fares so */
  NclDrift drifts[];  /* by invariant */
} NclPrice;

/* For a run of `steps`. `known` is the scheme's orbit from the same start, which may save taking
 * them again; or NULL. Free with g_free(). */
NclPrice *ncl_price_new (const NclProblem *problem, const NclBaseline *baseline, guint64 steps,
                         const NclOrbit *known);
