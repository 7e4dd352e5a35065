/* The one place where a fate is decided. Whatever follows an orbit only gathers evidence, and
 * brings it here when it has a reason to stop. */
#pragma once

#include "ncl-envelope.h"
#include "ncl-fate.h"

typedef struct {
  const NclProblem *problem;
  const NclPoints *points; /* the problem's own fixed points, or NULL */
  gboolean singular;       /* the rates are 0/0 at the origin */
  gboolean can_fade;       /* some rate saturates or underflows */
  gboolean is_cursory;     /* orbits get too few steps to be judged when those run out */
} NclJudge;

NclJudge ncl_judge_new (const NclProblem *problem, const NclPoints *points);

typedef struct {
  NclFateReason reason; /* NCL_REASON_UNSETTLED if the steps ran out, just as a window closed */
  const NclEnvelope *envelope;
  double stretching; /* the logarithm of how far a neighbor drew away during the last window */
  double slowing;    /* the time that window took over that of all before it, or 0 if unknown */
  gboolean jumps_irregularly; /* it jumped in that window, and its jumps were not seen to repeat */
} NclEvidence;

/* Whether a state is so near a singular origin that no orbit comes back from there. */
gboolean ncl_judge_has_vanished (const NclJudge *self, const double *state);

/* Whether an orbit that stands still here after `time` may yet be passing through, and must go on.
 */
gboolean ncl_judge_doubts_rest (const NclJudge *self, const double *state, double time);

/* Gives a fate its kind and its reason. It must hold its last state, steps, time and status, and
 * the point or attractor that the evidence names, or −1. */
void ncl_judge_confirm (const NclJudge *self, const NclEvidence *evidence, NclFate *fate);
