/* How one variable swings on settled orbits, which run side by side in lanes: its extent and its
 * maxima, both interpolated between the steps. */
#pragma once

#include "ncl-problem.h"

/* With this many steps a turn, a scheme's iterates outline a curve. */
#define NCL_MANY_STEPS 16
#define NCL_MAX_MAXIMA 48

typedef enum {
  NCL_SWING_NONE, /* it zigzags, has few steps a turn, fails, or does not go round in the time given
                   */
  NCL_SWING_REGULAR, /* every maximum is like the last; or the model jumps, and has none */
  NCL_SWING_VARIED,  /* they rise and fall: a cycle of several loops, a torus or chaos */
} NclSwingKind;

typedef struct {
  NclSwingKind kind;
  NclRange extent;
  gboolean lasts; /* it is as wide as it was said to be, and its maxima have no trend */
  guint n_maxima;
  double maxima[NCL_MAX_MAXIMA];
} NclSwing;

typedef struct NclSwings NclSwings;

/* `stepper` steps the problem's map, with the same slow slots. All must outlive the result. */
NclSwings *ncl_swings_new (const NclProblem *problem, NclStepper *stepper, const guint *slow,
                           guint n_slow, guint variable);
void ncl_swings_free (NclSwings *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclSwings, ncl_swings_free)

/* Has the next run watch a lane, which has these `values` and swings about `width` wide.
 * Lanes are added in rising order. */
void ncl_swings_add (NclSwings *self, guint lane, const double *values, double width);

/* Advances the stepper until enough has been seen of the added lanes, or by `most_steps`. */
void ncl_swings_run (NclSwings *self, guint64 most_steps);

const NclSwing *ncl_swings_get (const NclSwings *self, guint lane);
