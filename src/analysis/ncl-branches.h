/* Branches of steady states, or of a scheme's fixed points, as one value varies; and the
 * bifurcations on them. Branches start from full searches at many values, so that isolated ones
 * are found too, and are followed by pseudo-arclength continuation. */
#pragma once

#include "ncl-family.h"

typedef enum {
  NCL_BIFURCATION_FOLD,
  NCL_BIFURCATION_TRANSCRITICAL,
  NCL_BIFURCATION_PITCHFORK,
  NCL_BIFURCATION_HOPF,
  NCL_BIFURCATION_FLIP,
  NCL_BIFURCATION_NEIMARK_SACKER,
} NclBifurcationType;

typedef struct {
  NclBifurcationType type;
  double value;
  double state[NCL_MAX_VARIABLES];
  gboolean artifact; /* the ODE has no such bifurcation there */
} NclBifurcation;

/* A point of a branch is its state followed by these. */
typedef enum {
  NCL_BRANCH_VALUE,
  NCL_BRANCH_STABLE,
  NCL_BRANCH_SPURIOUS,
  NCL_BRANCH_EXTRAS
} NclBranchField;

typedef struct {
  NclCurves *curves;
  GArray *bifurcations; /* of NclBifurcation, by rising value */
} NclBranches;

/* `truth` holds the ODE's branches, to tell artifacts by; NULL for the true dynamics. */
NclBranches *ncl_branches_find (const NclProblem *problem, NclSweep sweep,
                                const NclBranches *truth);
void ncl_branches_free (NclBranches *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclBranches, ncl_branches_free)

gboolean ncl_branches_have_spurious (const NclBranches *self);

const char *ncl_bifurcation_id (NclBifurcationType type);
const char *ncl_bifurcation_name (NclBifurcationType type);
