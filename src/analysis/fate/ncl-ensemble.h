/* Many orbits, followed to their fates side by side in lanes. */
#pragma once

#include "ncl-fate.h"
#include "ncl-traps.h"

/* The slots that may differ between orbits: two swept ones, and two that tuning sets. */
#define NCL_MAX_SLOW 4

typedef enum {
  NCL_WATCH_SAMPLES, /* every 31 or 32 steps, which can keep time with a cycle */
  NCL_WATCH_EXTENTS, /* which are taken from every step */
  NCL_WATCH_STEPS,   /* each by itself, for the first negative one and the one that fails */
} NclWatch;

/* Embed it first in a struct with the callbacks' data. */
typedef struct NclEnsemble NclEnsemble;

struct NclEnsemble {
  const NclProblem *problem; /* its map is never a flow */
  const NclPoints *points;   /* may be NULL, and then so are the traps */
  const NclTraps *traps;
  const guint *slow;
  guint n_slow;
  guint64 max_steps; /* rounded up to a power of two, and to 512 */
  NclWatch watch;
  gboolean glances;    /* it looks four times as often, and only what is foreseen can be trusted */
  gboolean is_cursory; /* see NclJudge */
  /* Gives an orbit's start, and returns the values from which to take its slow slots, if any. */
  const double *(*load) (NclEnsemble *self, guint index, double *state);
  void (*store) (NclEnsemble *self, guint index, const NclFate *fate);
  /* Optional: the number of the known attractor that a state is on, or −1. */
  int (*recognize) (NclEnsemble *self, const double *state);
  /* Optional: a number for the end to which an orbit is bound from this state, or −1. The orbit
   * stops once two looks in a row have given the same. */
  int (*foresee) (NclEnsemble *self, guint index, const double *state);
};

/* Follows the orbits from `first` up to `end`. */
void ncl_ensemble_run (NclEnsemble *self, guint first, guint end);
