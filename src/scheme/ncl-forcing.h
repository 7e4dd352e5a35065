/* The parts of a model's rates that depend on the time alone. A solver sees them only where it
 * samples, so interval arithmetic looks ahead for the jumps and pulses that lie between. */
#pragma once

#include "ncl-model.h"

typedef struct NclForcing NclForcing;

/* NULL for an autonomous model. One thread at a time. */
NclForcing *ncl_forcing_new (const NclModel *model, const double *values);
void ncl_forcing_free (NclForcing *self);

/* How much of a step from `time` can be taken without passing a jump or a pulse; `step` is negative
 * for going backward, and the result never is. Rates are to be taken at the nearest time in
 * `window`, which keeps rounding from putting an end of the step on the wrong side of a jump. */
double ncl_forcing_limit (NclForcing *self, double time, double step, NclRange *window);
