/* What becomes of an orbit in the long run, and why that is believed. */
#pragma once

#include "ncl-points.h"

typedef enum {
  NCL_FATE_UNDECIDED,
  NCL_FATE_POINT,
  NCL_FATE_CYCLE, /* periodic, or going round a closed curve */
  NCL_FATE_CHAOS,
  NCL_FATE_FAILED, /* see `status` */
} NclFateKind;

typedef enum {
  NCL_REASON_NONE, /* it was cancelled, or its run ended */
  NCL_REASON_FAILED_STEP,
  NCL_REASON_TRAP,       /* it entered a region around a stable point that no orbit leaves */
  NCL_REASON_CONTACT,    /* it came within the solver's error of a point that has no such region */
  NCL_REASON_STILL,      /* its motion died out */
  NCL_REASON_VANISHED,   /* every variable died out, at an origin where the rates are 0/0 */
  NCL_REASON_FADING,     /* it stands still only because its rates fell below rounding */
  NCL_REASON_RECURRENCE, /* it came back to where it had been */
  NCL_REASON_ON_ATTRACTOR, /* it stays on a known attractor, whose number is in `point` */
  NCL_REASON_FORESEEN, /* whoever follows it knows its end, and has put a number for it in `point`
                        */
  /* The rest are given only when the steps have run out. */
  NCL_REASON_UNSETTLED,
  NCL_REASON_TOO_BRIEF, /* it keeps its extent, but chaos has had no time to show */
  NCL_REASON_LINGERING, /* it goes round, but each turn takes longer or dives deeper than the last
                         */
  NCL_REASON_APPROACH,  /* it keeps closing in on a point */
  NCL_REASON_STEADY_EXTENT, /* and no trend */
  NCL_REASON_STRETCHING,    /* a steady extent, while a neighboring orbit draws away */
} NclFateReason;

typedef struct {
  NclFateKind kind;
  NclFateReason reason;
  NclRunStatus status;
  guint64 steps; /* taken, or the one that failed */
  double time;   /* elapsed by then */
  int point;     /* which of the known points it ends at, or −1 */
  double state[NCL_MAX_VARIABLES];
  NclRange extent[NCL_MAX_VARIABLES];     /* of a cycle or of chaos */
  guint64 negative_at[NCL_MAX_VARIABLES]; /* the step at which each variable first falls below zero,
                                             or 0 */
} NclFate;

static inline gboolean
ncl_fate_used_all_steps (const NclFate *self)
{
  return self->reason >= NCL_REASON_UNSETTLED;
}

static inline gboolean
ncl_fate_keeps_moving (const NclFate *self)
{
  return self->kind == NCL_FATE_CYCLE || self->kind == NCL_FATE_CHAOS;
}

/* Whether an ODE's solution that diverged did so as one that reaches infinity in a finite time. */
gboolean ncl_fate_is_sudden (const NclFate *self, const NclProblem *truth);

/* Whether two fates of the kind NCL_FATE_POINT are at the same place. */
gboolean ncl_fates_share_point (const NclFate *a, const NclFate *b, const NclRange *box, guint n);

typedef enum { NCL_AGREEMENT_UNKNOWN, NCL_AGREEMENT_SAME, NCL_AGREEMENT_DIFFERENT } NclAgreement;

/* Whether a scheme's orbit ends as the true one does. */
NclAgreement ncl_fates_compare (const NclFate *truth, const NclFate *fate,
                                const NclPoints *equilibria, const NclRange *box);
