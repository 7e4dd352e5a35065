#include "ncl-envelope.h"

#include <float.h>
#include <string.h>

#define FIRST_WINDOW 4
/* Motion that grows by less than this when the window doubles is dying out, or is noise. */
#define SLOWING 1.3
/* A change that grows by more than this when the window doubles is a trend. */
#define TREND 1.3
/* A point that is not hyperbolic is approached like a power of time. From within this many boxes,
 * the distance must fall to this share in each window. */
#define APPROACH_WITHIN 0.05
#define APPROACH_SHARE 0.9
/* A dive is at least this many e-folds deep, and this many times as deep as in the window before.
 */
#define DEEP_DIVE 20
#define DEEPENING 1.5
/* A cycle is at least this many times the size of no motion. */
#define SMALLEST_CYCLE 100
/* How much a settled orbit's extent may change from window to window. */
#define CYCLE_CHANGE 0.03
#define CHAOS_CHANGE 0.3
/* An orbit that spirals outward stretches too, but its extent grows by more than this factor. */
#define CHAOS_GROWTH 4

void
ncl_envelope_start (NclEnvelope *self, NclRange *memory)
{
  self->current = memory;
  self->last = memory + self->n;
  self->earlier = self->last + self->n;
  self->n_samples = 0;
  self->window_end = FIRST_WINDOW;
  self->sizes[0] = self->sizes[1] = self->sizes[2] = 0;
  for (guint i = 0; i < self->n; i++)
    self->last[i] = self->earlier[i] = (NclRange){ 0, 0 };
  ncl_box_clear (self->current, self->n);
}

gboolean
ncl_envelope_tick (NclEnvelope *self)
{
  if (++self->n_samples < self->window_end)
    return FALSE;

  NclRange *spare = self->earlier;
  self->earlier = self->last;
  self->last = self->current;
  self->current = spare;
  self->window_end *= 2;
  memmove (self->sizes, self->sizes + 1, 2 * sizeof (double));
  self->sizes[2] = 0;
  for (guint i = 0; i < self->n; i++)
    self->sizes[2] += ncl_range_width (self->last[i]) / ncl_range_width (self->box[i]);
  ncl_box_clear (self->current, self->n);
  return TRUE;
}

gboolean
ncl_envelope_is_still (const NclEnvelope *self)
{
  /* Steady drift doubles the motion along with the window, but the first two are equally long. */
  const double slowing = self->n_samples <= 2 * FIRST_WINDOW ? SLOWING / 2 : SLOWING;

  for (guint i = 0; i < self->n; i++) {
    const NclRange last = self->last[i];
    const double motion = ncl_range_width (last);

    if (motion > 16 * DBL_EPSILON * fabs (last.hi)
        && (motion > self->stillness * ncl_size (last.hi, self->box[i])
            || motion > slowing * ncl_range_width (self->earlier[i])))
      return FALSE;
  }
  return TRUE;
}

static double
farthest (const NclEnvelope *self, const NclRange *window, const double *state)
{
  double distance = 0;

  for (guint i = 0; i < self->n; i++)
    distance = MAX (distance, MAX (window[i].hi - state[i], state[i] - window[i].lo)
                                  / ncl_range_width (self->box[i]));
  return distance;
}

gboolean
ncl_envelope_closes_in (const NclEnvelope *self, const double *state)
{
  const double distance = farthest (self, self->last, state);

  return distance <= APPROACH_WITHIN
         && distance <= APPROACH_SHARE * farthest (self, self->earlier, state);
}

/* The most that any of its faces has moved, in boxes. */
static double
measure_shift (const NclEnvelope *self)
{
  double shift = 0;

  for (guint i = 0; i < self->n; i++)
    shift = MAX (shift, ncl_range_shift (self->last[i], self->earlier[i])
                            / ncl_range_width (self->box[i]));
  return shift;
}

gboolean
ncl_envelope_is_steady (const NclEnvelope *self)
{
  const double size = self->sizes[2], change = size - self->sizes[1],
               change_before = self->sizes[1] - self->sizes[0];
  const gboolean has_trend = change * change_before > 0
                             && fabs (change) > TREND * fabs (change_before)
                             && fabs (change) > self->precision * size;

  return measure_shift (self) < CYCLE_CHANGE * size && !has_trend
         && size > SMALLEST_CYCLE * self->stillness;
}

gboolean
ncl_envelope_is_bounded (const NclEnvelope *self)
{
  return measure_shift (self) < CHAOS_CHANGE * self->sizes[2]
         && self->sizes[2] < CHAOS_GROWTH * self->sizes[1];
}

gboolean
ncl_envelope_shrinks (const NclEnvelope *self)
{
  return self->sizes[2] < (1 - CYCLE_CHANGE) * self->sizes[1] && self->sizes[1] < self->sizes[0];
}

gboolean
ncl_envelope_dives (const NclEnvelope *self)
{
  for (guint i = 0; i < self->n; i++) {
    const NclRange last = self->last[i], earlier = self->earlier[i];
    const double depth = log (last.hi / last.lo);

    if (last.hi > earlier.hi / 2 && earlier.lo > 0 && depth > DEEP_DIVE
        && depth > DEEPENING * log (earlier.hi / earlier.lo))
      return TRUE;
  }
  return FALSE;
}
