/* The turns that a scheme takes round a cycle of the flow. A turn ends when one variable has risen
 * through a level once for each of the cycle's loops; the state there is interpolated between the
 * iterates, which gives the scheme a return map. One thread at a time. */
#pragma once

#include "ncl-family.h"

typedef struct {
  double state[NCL_MAX_VARIABLES];   /* at its end */
  double halfway[NCL_MAX_VARIABLES]; /* after half the loops, if their number is even */
  NclRange extent[NCL_MAX_VARIABLES];
  double time;
} NclTurn;

typedef struct {
  NclFamily *family;
  NclStepper *stepper;
  guint n;
  guint variable, loops;
  double level;
  guint64 steps_left;
  double recent[4][NCL_MAX_VARIABLES]; /* the last iterates, oldest first */
} NclTurns;

/* The family is borrowed. */
NclTurns *ncl_turns_new (NclFamily *family, guint64 most_steps);
void ncl_turns_free (NclTurns *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclTurns, ncl_turns_free)

/* Chooses the variable and its level for the ODE's cycle at the swept `value`, whose state and time
 * are in `turn`, and fills in its extent. FALSE if no variable goes up and down. */
gboolean ncl_turns_lay (NclTurns *self, double value, NclTurn *turn);

void ncl_turns_start (NclTurns *self, double value, const double *state);

/* FALSE if the orbit fails, the steps run out, or the turn has not ended within `patience`. */
gboolean ncl_turns_take (NclTurns *self, double patience, NclTurn *turn);

static inline gboolean
ncl_turns_are_spent (const NclTurns *self)
{
  return self->steps_left == 0 || ncl_problem_is_cancelled (self->family->problem);
}
