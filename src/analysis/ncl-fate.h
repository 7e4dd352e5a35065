/* What becomes of an orbit in the long run. */
#pragma once

#include "ncl-traps.h"

typedef enum {
  NCL_FATE_UNDECIDED, /* still on its way when the budget ran out */
  NCL_FATE_POINT,
  NCL_FATE_CYCLE, /* periodic, or going round a closed curve */
  NCL_FATE_CHAOS,
  NCL_FATE_FAILED, /* see `status` */
} NclFateKind;

typedef struct {
  NclFateKind kind;
  NclRunStatus status;
  guint64 steps;     /* taken, or the one that failed */
  double time;       /* elapsed by then */
  gboolean at_limit; /* it was judged only when its steps ran out */
  int point;         /* which of the known points it ends at, or −1 */
  double state[NCL_MAX_VARIABLES];
  NclRange extent[NCL_MAX_VARIABLES];     /* of a cycle or of chaos */
  guint64 negative_at[NCL_MAX_VARIABLES]; /* the step at which each variable first falls below zero,
                                             or 0 */
} NclFate;

typedef enum { NCL_AGREEMENT_UNKNOWN, NCL_AGREEMENT_SAME, NCL_AGREEMENT_DIFFERENT } NclAgreement;

/* Whether a scheme's orbit ends as the true one does. */
NclAgreement ncl_fates_compare (const NclFate *truth, const NclFate *fate,
                                const NclPoints *equilibria, const NclRange *box);

/* An array with the NclFate of each start. `points` are the problem's own fixed points. A model
 * that depends on the time is followed for `duration` only, and has no fates but failure. */
GArray *ncl_fates_find (const NclProblem *problem, const NclPoints *points, const double *starts,
                        guint n_starts, double duration);

/* Many orbits, followed side by side in lanes. Embed it first in a struct with the callbacks' data.
 */
typedef struct NclSwarm NclSwarm;

struct NclSwarm {
  const NclProblem *problem;
  const NclPoints *points; /* may be NULL, and then so are the traps */
  const NclTraps *traps;
  const guint *slow; /* slots that differ between orbits */
  guint n_slow;
  guint64 max_steps;
  gboolean exact;    /* look at every step, for the first negative one and the one that fails */
  gboolean thorough; /* take extents from every step, as samples can keep time with a cycle */
  /* Gives an orbit's start, and the values of its slow slots. */
  void (*load) (NclSwarm *self, guint index, double *state, double *values);
  void (*store) (NclSwarm *self, guint index, const NclFate *fate);
  /* Optional: a number other than −1 for a state on a known attractor. An orbit that keeps getting
   * the same number ends as a cycle with that number as its `point`. */
  int (*recognize) (NclSwarm *self, const double *state);
};

/* Follows the orbits from `first` up to `end`. The map must not be a flow. */
void ncl_swarm_run (NclSwarm *self, guint first, guint end);
