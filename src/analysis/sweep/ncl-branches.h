/* Branches of steady states, or of a scheme's fixed points, as one value varies; and the
 * bifurcations on them. Branches start from full searches at many values, so that isolated ones
 * are found too, and are followed by pseudo-arclength continuation. */
#pragma once

#include "ncl-bifurcation.h"

/* A point of a branch is its state followed by these. */
typedef enum {
  NCL_BRANCH_VALUE,
  NCL_BRANCH_STABLE,
  NCL_BRANCH_NEUTRAL, /* neither stable nor unstable, as a center is */
  NCL_BRANCH_SPURIOUS,
  NCL_BRANCH_EXTRAS
} NclBranchField;

typedef struct {
  NclCurves *curves;
  GArray *bifurcations;    /* of NclBifurcation, by rising value */
  guint n_jumps;           /* changes of stability at a corner of a rate, which have no type */
  gboolean has_continuum;  /* steady states form curves, which are no branches */
  gboolean has_degenerate; /* a multiple steady state, or one with no derivative, persists; it has
                              no branch */
  GArray *seeds;           /* the places at which searches found simple roots; NULL in a draft */
} NclBranches;

/* `truth` holds the ODE's branches, to tell artifacts by; NULL for the true dynamics. */
NclBranches *ncl_branches_find (const NclProblem *problem, NclSweep sweep,
                                const NclBranches *truth);
/* The same, which on a coarse budget also sets out from the branches `before`, unless that is NULL.
 */
NclBranches *ncl_branches_find_near (const NclProblem *problem, NclSweep sweep,
                                     const NclBranches *truth, const NclBranches *before);
void ncl_branches_free (NclBranches *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclBranches, ncl_branches_free)

gboolean ncl_branches_have_spurious (const NclBranches *self);
