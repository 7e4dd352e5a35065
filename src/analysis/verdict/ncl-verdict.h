/* How a scheme departs from the ODE at one step size. Everything here is computed for the case in
 * hand; nothing follows from which scheme it is. */
#pragma once

#include "ncl-fate.h"
#include "ncl-stability.h"

typedef enum {
  NCL_FINDING_STABILITY,
  NCL_FINDING_SPURIOUS,
  NCL_FINDING_OSCILLATION,
  NCL_FINDING_NEGATIVE,
  NCL_FINDING_DIVERGED,
  NCL_FINDING_WRONG_ATTRACTOR,
  NCL_N_FINDINGS
} NclFinding;

/* What is wrong with the orbit from one start. */
typedef struct {
  guint64 negative_at; /* the first step that is negative where the true solution never is, or 0 */
  gboolean diverged;
  gboolean wrong_attractor;
  gboolean undecided;
  gboolean uncertain; /* it ends elsewhere, but the true solution cannot be trusted to its end */
} NclDeparture;

typedef struct {
  NclPoints *fixed_points;
  GArray *fates;      /* of NclFate, by start */
  GArray *departures; /* of NclDeparture, by start */
  gboolean found[NCL_N_FINDINGS];
  guint culprit[NCL_N_FINDINGS]; /* the first steady state, fixed point or start that shows it */
  double lost_period;            /* of a stable cycle of the ODE that the scheme leaves, or 0 */
  NclTransverseChange on_curve;  /* if found, it is the culprit of the finding of stability */
} NclVerdict;

/* What a scheme is judged against. */
typedef struct {
  const NclProblem *problem;
  const NclPoints *equilibria;
  const double *starts;
  const GArray *fates; /* of NclFate, by start */
  double duration;
} NclTruth;

NclVerdict *ncl_verdict_new (const NclProblem *problem, const NclTruth *truth);
void ncl_verdict_free (NclVerdict *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclVerdict, ncl_verdict_free)

/* Whether a larger budget could add a finding about a cycle that no start leads to. */
gboolean ncl_verdict_may_lose_cycle (const NclVerdict *self, const NclProblem *problem);

const char *ncl_finding_id (NclFinding finding);
