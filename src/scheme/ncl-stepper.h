/* Steps a map, whatever its kind, on one state or on a block of lanes. One thread at a time. */
#pragma once

#include "ncl-flow.h"
#include "ncl-map.h"
#include "ncl-program.h"

typedef struct NclStepper NclStepper;

/* The `n_slow` slots in `slow` may differ from lane to lane. The map must outlive the stepper. An
 * orbit has the same bits with and without `block`. */
NclStepper *ncl_stepper_new (const NclMap *map, const double *values, const guint *slow,
                             guint n_slow, gboolean block);

/* One lane with the C library's functions, which take about half the time there. For long runs that
 * are never compared with those of other steppers, since the last digits differ. */
NclStepper *ncl_stepper_new_solitary (const NclMap *map, const double *values);
void ncl_stepper_free (NclStepper *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclStepper, ncl_stepper_free)

/* The number of lanes: one for a flow, even if a block was asked for. */
guint ncl_stepper_width (const NclStepper *self);

/* Variable i of lane k is at [i·width + k]. The time follows the variables. */
double *ncl_stepper_states (NclStepper *self);

/* Puts a state, at the model's first time, in a lane. */
void ncl_stepper_load (NclStepper *self, guint lane, const double *state);
void ncl_stepper_read (NclStepper *self, guint lane, double *state);

/* Sets a lane's slow slots from `values`. Call ncl_stepper_prepare() before the next step. */
void ncl_stepper_set_slow (NclStepper *self, guint lane, const double *values);
void ncl_stepper_prepare (NclStepper *self);

/* A lane whose step fails holds a value that is not finite, or past the limit. */
void ncl_stepper_advance (NclStepper *self, guint n_lanes, guint64 steps);

static inline gboolean
ncl_value_is_sound (double value, double limit)
{
  return value <= limit && value >= -limit;
}

gboolean ncl_stepper_is_sound (NclStepper *self, guint lane);

/* Since the lane was loaded. */
const NclJumpLog *ncl_stepper_jumps (const NclStepper *self, guint lane);

/* How a lane stands after a step from `before` (the variables and the time). */
NclRunStatus ncl_stepper_status (NclStepper *self, guint lane, const double *before);

/* The derivative of the new state by the old one. */
typedef struct NclLinearizer NclLinearizer;

NclLinearizer *ncl_linearizer_new (const NclMap *map, const double *values, const guint *slow,
                                   guint n_slow);
void ncl_linearizer_free (NclLinearizer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLinearizer, ncl_linearizer_free)

void ncl_linearizer_set_slow (NclLinearizer *self, const double *values);

/* For the step from `state` at `time` to `next`. For a flow it is exact at steady states only. */
void ncl_linearizer_matrix (NclLinearizer *self, const double *state, double time,
                            const double *next, double *matrix);

/* The eigenvalues of that matrix at a fixed point. */
void ncl_linearizer_multipliers (NclLinearizer *self, const double *state, NclComplex *multipliers);

/* Evaluates a one-lane program of derivatives at `in`. A product such as x·x^(−1/2) is NaN on an
 * axis although its limit exists, so NaN results are taken again from just beside the axes. */
void ncl_evaluate_slopes (NclProgram *program, const double *in, guint n_in, double *out,
                          guint n_out);
