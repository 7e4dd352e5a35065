/* Tries whether a scheme's oscillation survives a change of the swept value. Each trial starts from
 * `turn`, and replaces it with the new one if the oscillation holds. */
#pragma once

#include "ncl-turns.h"

/* How a stable cycle ceases to be one. */
typedef enum {
  NCL_DEMISE_VANISHES, /* at a fold, or on a saddle or a saddle-node */
  NCL_DEMISE_DOUBLES,
  NCL_DEMISE_WOBBLES, /* it becomes a torus */
} NclDemise;

typedef enum {
  NCL_TRIAL_HOLDS,
  NCL_TRIAL_ENDED,
  NCL_TRIAL_UNSURE,
} NclTrial;

/* From the ODE's turn as it was laid, which the scheme's may be far from. It has ended if the orbit
 * comes to rest or fails. */
NclTrial ncl_turns_try_first (NclTurns *self, NclDemise end, double value, NclTurn *turn);

/* From the scheme's own turn. It has ended if it did so in the way given, though a long stride may
 * also lose an oscillation that is still there. */
NclTrial ncl_turns_try (NclTurns *self, NclDemise end, double value, NclTurn *turn);

/* The widest side of a turn's extent, in boxes. */
double ncl_turns_size (const NclTurns *self, const NclTurn *turn);

/* A turn that is down to this share of its size is dying out. */
#define NCL_SHRUNK 0.1
