#include "ncl-turn-trials.h"

#include "ncl-swings.h"

#include <string.h>

/* A turn may take this many times as long as the one that it is compared with. */
#define PATIENCE 5
/* Enough for the slow passage just beyond most folds. */
#define MOST_TURNS 600
/* Turns to forget the ODE's state, and to tell jitter from drift. */
#define FEW_TURNS 8
#define NEWTON_STEPS 8

/* The rest are lengths, as shares of the turn's extent. An orbit that strays this far has left. */
#define STRAY 0.15
/* Returns have converged when they move by less than the first, and by their ratio have less than
 * the second to go. In the slow passage beyond a fold that ratio tends to 1. */
#define CREEP 1e-5
#define REMAINDER 1e-3
/* Each turn meets the level at another phase of the step, which shakes the returns by up to this.
 */
#define JITTER 0.02
/* For finite differences, and for when Newton's method has converged. */
#define NUDGE 1e-6

double
ncl_turns_size (const NclTurns *self, const NclTurn *turn)
{
  return ncl_extent_size (self->family->problem->box, self->n, turn->extent);
}

/* A box as large as the turn, in which a variable that stands still has a side too. */
static void
find_scale (const NclTurns *self, const NclTurn *turn, NclRange *scale)
{
  const double floor = NCL_SIZE_FLOOR * ncl_turns_size (self, turn);

  for (guint i = 0; i < self->n; i++)
    scale[i] = (NclRange){ 0, ncl_range_width (turn->extent[i])
                                  + floor * ncl_range_width (self->family->problem->box[i]) };
}

static gboolean
has_strayed (guint n, const NclRange *scale, const NclTurn *from, const NclTurn *to)
{
  for (guint i = 0; i < n; i++)
    if (ncl_range_shift (to->extent[i], from->extent[i]) > STRAY * ncl_range_width (scale[i]))
      return TRUE;
  return FALSE;
}

static double
steps_per_loop (const NclTurns *self, const NclTurn *turn)
{
  return turn->time / ncl_problem_step (self->family->problem) / self->loops;
}

/* The latest returns, each at its number modulo the room. */
typedef struct {
  double states[FEW_TURNS + 1][NCL_MAX_VARIABLES];
  guint count;
} Returns;

static double
distance_between (const Returns *self, guint n, const NclRange *scale, guint ago, guint earlier)
{
  return ncl_box_distance (scale, n, self->states[(self->count - 1 - ago) % (FEW_TURNS + 1)],
                           self->states[(self->count - 1 - earlier) % (FEW_TURNS + 1)]);
}

/* They have converged, or else they jitter in one place: drift would carry them along, and a
 * transient would die down. */
static gboolean
have_settled (const Returns *self, guint n, const NclRange *scale)
{
  if (self->count < 3)
    return FALSE;

  const double last = distance_between (self, n, scale, 0, 1),
               before = distance_between (self, n, scale, 1, 2);
  const guint half = FEW_TURNS / 2;
  double longest[2] = { 0, 0 }; /* of the moves in the later half, and in the earlier */

  if (before < CREEP && last * before <= REMAINDER * (before - last))
    return TRUE;
  if (self->count <= FEW_TURNS)
    return FALSE;
  for (guint ago = 0; ago < FEW_TURNS; ago++)
    longest[ago / half] =
        MAX (longest[ago / half], distance_between (self, n, scale, ago, ago + 1));
  return longest[0] < JITTER && longest[0] > longest[1] / 2
         && distance_between (self, n, scale, 0, half) <= longest[0];
}

static NclTrial
judge_missed_turn (const NclTurns *self)
{
  return ncl_turns_are_spent (self) ? NCL_TRIAL_UNSURE : NCL_TRIAL_ENDED;
}

/* Lets the scheme run until its returns settle, or it leaves. The first turn is incomplete. */
static NclTrial
try_running (NclTurns *self, double value, NclTurn *turn)
{
  NclRange scale[NCL_MAX_VARIABLES] = { { 0, 0 } };
  Returns returns = { .count = 0 };
  NclTurn next;

  find_scale (self, turn, scale);
  self->level = ncl_range_at (turn->extent[self->variable], 0.5);
  ncl_turns_start (self, value, turn->state);
  while (returns.count < MOST_TURNS && !ncl_turns_are_spent (self)) {
    if (!ncl_turns_take (self, PATIENCE * turn->time, &next))
      return judge_missed_turn (self);
    if (returns.count > 0 && has_strayed (self->n, scale, turn, &next))
      return NCL_TRIAL_ENDED;
    memcpy (returns.states[returns.count++ % (FEW_TURNS + 1)], next.state, sizeof next.state);
    if (have_settled (&returns, self->n, scale)) {
      *turn = next;
      return NCL_TRIAL_HOLDS;
    }
  }
  return NCL_TRIAL_UNSURE;
}

static gboolean
return_from (NclTurns *self, double value, const double *state, double time, NclTurn *next)
{
  ncl_turns_start (self, value, state);
  return ncl_turns_take (self, PATIENCE * time, next);
}

/* The return of `state`, and the derivative of the return map there. */
static gboolean
linearize (NclTurns *self, double value, const NclRange *scale, const double *state, NclTurn *next,
           double *matrix)
{
  const gsize n = self->n;
  double nudged[NCL_MAX_VARIABLES];
  NclTurn other;

  if (!return_from (self, value, state, next->time, next))
    return FALSE;
  for (gsize j = 0; j < n; j++) {
    const double nudge = NUDGE * ncl_range_width (scale[j]);

    memcpy (nudged, state, n * sizeof *state);
    nudged[j] += nudge;
    other = *next;
    if (j != self->variable && !return_from (self, value, nudged, next->time, &other))
      return FALSE;
    for (gsize i = 0; i < n; i++)
      matrix[i * n + j] = (other.state[i] - next->state[i]) / nudge;
  }
  return TRUE;
}

/* Newton's method for a fixed point of the return map. `matrix` receives its derivative. */
static gboolean
close_turn (NclTurns *self, double value, const NclRange *scale, NclTurn *turn, double *matrix)
{
  const gsize n = self->n;
  double state[NCL_MAX_VARIABLES], change[NCL_MAX_VARIABLES];

  memcpy (state, turn->state, sizeof state);
  for (guint k = 0; k < NEWTON_STEPS && linearize (self, value, scale, state, turn, matrix); k++) {
    if (ncl_box_distance (scale, self->n, state, turn->state) < NUDGE)
      return TRUE;
    for (gsize i = 0; i < n; i++) {
      change[i] = turn->state[i] - state[i];
      matrix[i * n + i] -= 1;
    }
    if (!ncl_solve (self->n, matrix, change))
      break;
    for (gsize i = 0; i < n; i++)
      state[i] -= change[i];
  }
  return FALSE;
}

/* Beside a doubling or a torus point an orbit takes very long to show whether it is stable, but the
 * multipliers of its return map tell at once. */
static NclTrial
try_multipliers (NclTurns *self, NclDemise end, double value, NclTurn *turn)
{
  g_autofree double *matrix = g_new (double, (gsize)self->n * self->n);
  NclRange scale[NCL_MAX_VARIABLES] = { { 0, 0 } };
  NclComplex multipliers[NCL_MAX_VARIABLES], leading = { 0, 0 };
  NclTurn next = *turn;

  find_scale (self, turn, scale);
  if (!close_turn (self, value, scale, &next, matrix) || has_strayed (self->n, scale, turn, &next))
    return NCL_TRIAL_UNSURE;
  /* An orbit that has not yet doubled closes too, when it is taken twice. */
  if (self->loops % 2 == 0
      && ncl_box_distance (scale, self->n, next.state, next.halfway) < REMAINDER)
    return NCL_TRIAL_UNSURE;
  ncl_eigenvalues (self->n, matrix, multipliers);
  for (guint i = 0; i < self->n; i++)
    if (!(ncl_modulus (multipliers[i]) <= ncl_modulus (leading)))
      leading = multipliers[i];

  /* The order of the cubic's error. */
  const double doubt = pow (2 * G_PI / steps_per_loop (self, &next), 4);
  if (ncl_modulus (leading) < 1 - doubt) {
    *turn = next;
    return NCL_TRIAL_HOLDS;
  }
  return ncl_modulus (leading) > 1 + doubt
                 && (end == NCL_DEMISE_DOUBLES ? leading.im == 0 && leading.re < 0
                                               : leading.im != 0)
             ? NCL_TRIAL_ENDED
             : NCL_TRIAL_UNSURE;
}

NclTrial
ncl_turns_try (NclTurns *self, NclDemise end, double value, NclTurn *turn)
{
  return end == NCL_DEMISE_VANISHES ? try_running (self, value, turn)
                                    : try_multipliers (self, end, value, turn);
}

/* An orbit that no longer passes the level may be going round elsewhere. */
static NclTrial
judge_departure (NclTurns *self, const NclTurn *from)
{
  NclTurn later;

  ncl_turns_take (self, PATIENCE * from->time, &later);
  return !ncl_turns_are_spent (self)
                 && (!ncl_stepper_is_sound (self->stepper, 0)
                     || ncl_turns_size (self, &later) < NCL_SHRUNK * ncl_turns_size (self, from))
             ? NCL_TRIAL_ENDED
             : NCL_TRIAL_UNSURE;
}

NclTrial
ncl_turns_try_first (NclTurns *self, NclDemise end, double value, NclTurn *turn)
{
  NclTurn own;

  if (steps_per_loop (self, turn) < NCL_MANY_STEPS)
    return NCL_TRIAL_UNSURE;
  ncl_turns_start (self, value, turn->state);
  for (guint k = 0; k < FEW_TURNS; k++)
    if (!ncl_turns_take (self, PATIENCE * turn->time, &own)
        || (k > 0 && ncl_turns_size (self, &own) < NCL_SHRUNK * ncl_turns_size (self, turn)))
      return judge_departure (self, turn);
  if (steps_per_loop (self, &own) < NCL_MANY_STEPS
      || ncl_turns_try (self, end, value, &own) != NCL_TRIAL_HOLDS)
    return NCL_TRIAL_UNSURE;
  *turn = own;
  return NCL_TRIAL_HOLDS;
}
