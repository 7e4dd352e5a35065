#include "ncl-turns.h"

#include <string.h>

/* Of the ODE's cycle, to see its loops: a hundred or more for each of eight. */
#define SAMPLES 1024
/* They place a crossing within its step to the last digit. */
#define HALVINGS 52

NclTurns *
ncl_turns_new (NclFamily *family, guint64 most_steps)
{
  NclTurns *self = g_new0 (NclTurns, 1);

  self->family = family;
  self->n = family->own.n;
  self->steps_left = most_steps;
  self->stepper = ncl_stepper_new (family->problem->map, family->problem->values, family->own.slow,
                                   family->own.n_slow, FALSE);
  return self;
}

void
ncl_turns_free (NclTurns *self)
{
  ncl_stepper_free (self->stepper);
  g_free (self);
}

/* How well the middle of a variable's extent serves: no loop should turn near it, and each should
 * pass it slowly. `samples` has a stride of n. */
static double
rate_level (const double *samples, gsize n, NclRange extent, guint *loops)
{
  const double level = ncl_range_at (extent, 0.5);
  double margin = INFINITY, speed = 0;

  *loops = 0;
  for (gsize k = 0; k < SAMPLES; k++) {
    const double a = samples[k * n], b = samples[(k + 1) % SAMPLES * n],
                 c = samples[(k + 2) % SAMPLES * n];

    if ((b - a) * (c - b) <= 0)
      margin = MIN (margin, fabs (b - level));
    if (a < level && b >= level) {
      speed = MAX (speed, b - a);
      (*loops)++;
    }
  }
  return *loops > 0 ? margin / speed : 0;
}

gboolean
ncl_turns_lay (NclTurns *self, double value, NclTurn *turn)
{
  NclFamily *family = self->family;
  const gsize n = self->n;
  g_autofree double *values = ncl_problem_copy_values (family->problem),
                    *samples = g_new (double, SAMPLES *n);
  double best = 0;

  values[family->own.slow[0]] = value;
  values[ncl_slot_step (family->truth->model)] = turn->time / SAMPLES;

  g_autoptr (NclStepper) flow = ncl_stepper_new (family->truth, values, NULL, 0, FALSE);
  ncl_stepper_load (flow, 0, turn->state);
  ncl_box_clear (turn->extent, self->n);
  for (gsize k = 0; k < SAMPLES; k++) {
    ncl_stepper_advance (flow, 1, 1);
    ncl_stepper_read (flow, 0, samples + k * n);
    ncl_box_include (turn->extent, self->n, samples + k * n);
  }
  for (guint i = 0; i < n; i++) {
    guint loops = 0;
    const double rating = rate_level (samples + i, n, turn->extent[i], &loops);

    if (rating > best
        && ncl_range_width (turn->extent[i])
               > NCL_SAME_MULTIPLE_ROOT * ncl_size (turn->state[i], family->problem->box[i])) {
      best = rating;
      self->variable = i;
      self->loops = loops;
      self->level = ncl_range_at (turn->extent[i], 0.5);
    }
  }
  return best > 0 && ncl_stepper_is_sound (flow, 0);
}

void
ncl_turns_start (NclTurns *self, double value, const double *state)
{
  ncl_family_move (self->family, &value);
  ncl_stepper_load (self->stepper, 0, state);
  ncl_stepper_set_slow (self->stepper, 0, self->family->values);
  ncl_stepper_prepare (self->stepper);
  /* No crossing counts in the first step, so that a start may lie on the level. */
  for (guint k = 0; k < G_N_ELEMENTS (self->recent); k++)
    memcpy (self->recent[k], state, self->n * sizeof *state);
  for (guint k = 2; k < G_N_ELEMENTS (self->recent); k++) {
    ncl_stepper_advance (self->stepper, 1, 1);
    ncl_stepper_read (self->stepper, 0, self->recent[k]);
  }
}

/* The cubic through the recent iterates, `s` of the way between the middle two. */
static double
interpolate (const NclTurns *self, guint i, double s)
{
  return (s * (s - 1) * ((s + 1) * self->recent[3][i] - (s - 2) * self->recent[0][i])
          + 3 * (s + 1) * (s - 2) * ((s - 1) * self->recent[1][i] - s * self->recent[2][i]))
         / 6;
}

static void
find_crossing (const NclTurns *self, double *state)
{
  double s = 0.5;

  for (int k = 0; k < HALVINGS; k++)
    s += ldexp (interpolate (self, self->variable, s) < self->level ? 0.25 : -0.25, -k);
  for (guint i = 0; i < self->n; i++)
    state[i] = interpolate (self, i, s);
}

gboolean
ncl_turns_take (NclTurns *self, double patience, NclTurn *turn)
{
  const double h = ncl_problem_step (self->family->problem);
  guint loops = 0;

  ncl_box_clear (turn->extent, self->n);
  if (ncl_turns_are_spent (self))
    return FALSE;
  for (guint64 step = 1; (double)step * h <= patience && self->steps_left > 0; step++) {
    self->steps_left--;
    ncl_stepper_advance (self->stepper, 1, 1);
    if (!ncl_stepper_is_sound (self->stepper, 0))
      return FALSE;
    for (guint k = 0; k < 3; k++)
      memcpy (self->recent[k], self->recent[k + 1], self->n * sizeof (double));
    ncl_stepper_read (self->stepper, 0, self->recent[3]);
    ncl_box_include (turn->extent, self->n, self->recent[3]);
    if (self->recent[1][self->variable] >= self->level
        || self->recent[2][self->variable] < self->level)
      continue;
    if (2 * ++loops == self->loops)
      find_crossing (self, turn->halfway);
    if (loops == self->loops) {
      find_crossing (self, turn->state);
      turn->time = (double)step * h;
      return TRUE;
    }
  }
  return FALSE;
}
