/* Locates and classifies the changes of stability along a branch of fixed points (Kuznetsov,
 * Elements of Applied Bifurcation Theory, chapters 3, 4 and 10). */
#pragma once

#include "ncl-continuation.h"
#include "ncl-criticality.h"

typedef enum {
  NCL_BIFURCATION_FOLD,
  NCL_BIFURCATION_TRANSCRITICAL,
  NCL_BIFURCATION_PITCHFORK,
  NCL_BIFURCATION_HOPF,
  NCL_BIFURCATION_FLIP,
  NCL_BIFURCATION_NEIMARK_SACKER,
} NclBifurcationType;

static inline gboolean
ncl_bifurcation_is_crossing (NclBifurcationType type)
{
  return type == NCL_BIFURCATION_TRANSCRITICAL || type == NCL_BIFURCATION_PITCHFORK;
}

/* Whether the Jacobian is singular there. */
static inline gboolean
ncl_bifurcation_is_singular (NclBifurcationType type)
{
  return type == NCL_BIFURCATION_FOLD || ncl_bifurcation_is_crossing (type);
}

static inline gboolean
ncl_bifurcation_oscillates (NclBifurcationType type)
{
  return type == NCL_BIFURCATION_HOPF || type == NCL_BIFURCATION_NEIMARK_SACKER;
}

typedef struct {
  NclBifurcationType type;
  double value;
  double state[NCL_MAX_VARIABLES];
  int branch;        /* the ODE's branch that it lies on, or −1; at a crossing, either one */
  gboolean artifact; /* the ODE has no such bifurcation there */
  NclCriticality criticality;
} NclBifurcation;

const char *ncl_bifurcation_id (NclBifurcationType type);
const char *ncl_bifurcation_name (NclBifurcationType type);

/* The translated name with the criticality, such as "subcritical Hopf". */
const char *ncl_bifurcation_full_name (const NclBifurcation *self);

/* The fixed points of a family as a curve, whose places are a state followed by the swept value. */
typedef struct {
  NclContinuation continuation;
  NclFamily *family;
  guint n;
  NclRange region[NCL_MAX_ORDER], home[NCL_MAX_ORDER], box[NCL_MAX_ORDER], units[NCL_MAX_ORDER];
} NclBranchCurve;

/* Its region is the box. The caller adds the continuation's limits and its `take`. */
void ncl_branch_curve_init (NclBranchCurve *self, NclFamily *family, NclSweep sweep);

/* A place on a branch, with its stability. */
typedef struct {
  double place[NCL_MAX_ORDER];
  double advance; /* the tangent's entry for the swept value */
  guint n_unstable;
  gboolean stable, neutral;
  NclComplex critical; /* the eigenvalue or multiplier nearest to changing its stability */
  double margin;       /* how far it is from that */
} NclBranchPoint;

void ncl_branch_point_init (NclBranchPoint *self, NclBranchCurve *curve, const double *place,
                            double advance);

typedef enum {
  NCL_CHANGE_JUMP, /* across a pole or a corner */
  NCL_CHANGE_BIFURCATION,
  NCL_CHANGE_DOUBTFUL, /* or else the points are on two branches that pass close by */
} NclChange;

/* Narrows down a change in the number of unstable directions between two points. `after` becomes
 * the point just past it. */
NclChange ncl_bifurcation_locate (NclBranchCurve *curve, const NclBranchPoint *before,
                                  NclBranchPoint *after, NclBifurcationType *type);

/* Narrows down where the branch turns back between two points, whatever the stability does there.
 */
void ncl_turn_locate (NclBranchCurve *curve, const NclBranchPoint *before, NclBranchPoint *after);
