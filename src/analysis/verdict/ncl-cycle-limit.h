/* How far along a sweep a scheme keeps to a stable cycle of the ODE. The scheme has an invariant
 * circle in its place, whose state is carried from value to value until it ends. */
#pragma once

#include "ncl-turn-trials.h"

/* A stable cycle of the ODE, and the swept value at which the scheme is to try it. */
typedef struct {
  double value, tried_at;
  double period;
  const double *state;
} NclCycleSample;

typedef struct {
  NclSweep sweep;
  NclDemise end;
  double expected;               /* the value at which to look first */
  const NclCycleSample *samples; /* from the stretch that leads there, the nearest first */
  guint n_samples;
} NclCycleLimitSpec;

typedef enum {
  NCL_LIMIT_UNDECIDED,
  NCL_LIMIT_FOUND,
  NCL_LIMIT_ABSENT,   /* the oscillation lasts to the end of the sweep */
  NCL_LIMIT_NO_CYCLE, /* from every sample the scheme comes to rest or fails */
} NclLimitKind;

typedef struct {
  NclLimitKind kind;
  NclRange values;                    /* between which it was found */
  NclRange extent[NCL_MAX_VARIABLES]; /* of the last oscillation before it */
} NclCycleLimit;

/* As a share of the sweep: a limit is bracketed this closely, unless trials there are unsure. */
#define NCL_LIMIT_RESOLUTION 2e-4

/* `family` is the scheme's, over the spec's sweep. */
NclCycleLimit ncl_cycle_limit_find (NclFamily *family, const NclCycleLimitSpec *spec);
