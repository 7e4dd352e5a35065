#include "ncl-watch-private.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define FIRST_WINDOW 4
/* Motion that grows by less than this when the window doubles is dying out, or is noise. */
#define SLOWING 1.3
/* Nearby orbits on a closed curve separate in proportion to time at most, which over any budget is
 * well below this many e-folds. */
#define CHAOTIC_STRETCHING 16
/* How much a settled orbit's extent may change from window to window. */
#define CYCLE_CHANGE 0.03
#define CHAOS_CHANGE 0.3
/* An orbit that spirals outward stretches too, but its extent grows by more than this factor. */
#define CHAOS_GROWTH 4

static void
open_window (NclWatch *self)
{
  for (guint i = 0; i < self->n; i++)
    self->current[i] = (NclRange){ INFINITY, -INFINITY };
}

void
ncl_watch_start (NclWatch *self, NclRange *memory)
{
  self->current = memory;
  self->last = memory + self->n;
  self->earlier = self->last + self->n;
  self->n_samples = 0;
  self->window_end = FIRST_WINDOW;
  self->sizes[0] = self->sizes[1] = self->sizes[2] = 0;
  for (guint i = 0; i < self->n; i++)
    self->last[i] = self->earlier[i] = (NclRange){ 0, 0 };
  open_window (self);
}

gboolean
ncl_watch_tick (NclWatch *self)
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
  open_window (self);
  return TRUE;
}

static double
size_of (const NclWatch *self, guint i, double value)
{
  return fabs (value) + 0.01 * ncl_range_width (self->box[i]);
}

gboolean
ncl_watch_is_still (const NclWatch *self)
{
  /* Steady drift doubles the motion along with the window, but the first two are equally long. */
  const double slowing = self->n_samples <= 2 * FIRST_WINDOW ? SLOWING / 2 : SLOWING;

  for (guint i = 0; i < self->n; i++) {
    const NclRange last = self->last[i];
    const double motion = ncl_range_width (last);

    if (motion > 16 * DBL_EPSILON * fabs (last.hi)
        && (motion > self->stillness * size_of (self, i, last.hi)
            || motion > slowing * ncl_range_width (self->earlier[i])))
      return FALSE;
  }
  return TRUE;
}

static int
find_nearest (const NclWatch *self, const NclPoints *points, const double *state)
{
  double least = INFINITY;
  int nearest = -1;

  for (guint k = 0; points != NULL && k < points->points->len; k++) {
    const double distance =
        ncl_box_distance (self->box, self->n, state, ncl_points_get (points, k)->state);
    if (distance < least) {
      least = distance;
      nearest = (int)k;
    }
  }
  return nearest;
}

static void
end_at (const NclPoints *points, int index, NclFate *fate)
{
  fate->kind = NCL_FATE_POINT;
  fate->point = index;
  if (index >= 0)
    memcpy (fate->state, ncl_points_get (points, (guint)index)->state, points->n * sizeof (double));
}

void
ncl_watch_end_at_rest (const NclWatch *self, const NclPoints *points, NclFate *fate)
{
  int nearest = find_nearest (self, points, fate->state);

  for (guint i = 0; i < self->n && nearest >= 0; i++)
    if (fabs (fate->state[i] - ncl_points_get (points, (guint)nearest)->state[i])
        > 1e-3 * size_of (self, i, fate->state[i]))
      nearest = -1;
  /* A variable that is dying out has no last digits worth telling. */
  for (guint i = 0; i < self->n; i++)
    if (fabs (fate->state[i]) < 1e-12 * ncl_range_width (self->box[i]))
      fate->state[i] = 0;
  end_at (points, nearest, fate);
}

static double
farthest (const NclWatch *self, const NclRange *window, const double *state)
{
  double distance = 0;

  for (guint i = 0; i < self->n; i++)
    distance = MAX (distance, MAX (window[i].hi - state[i], state[i] - window[i].lo)
                                  / ncl_range_width (self->box[i]));
  return distance;
}

/* A point that is not hyperbolic is approached like a power of time, and never reached. */
static gboolean
creeps_to_point (const NclWatch *self, const NclPoints *points, NclFate *fate)
{
  const int nearest = find_nearest (self, points, fate->state);
  const NclPoint *point = nearest >= 0 ? ncl_points_get (points, (guint)nearest) : NULL;

  if (point == NULL || point->stability == NCL_UNSTABLE)
    return FALSE;

  const double distance = farthest (self, self->last, point->state);
  if (distance > 0.05 || distance > 0.9 * farthest (self, self->earlier, point->state))
    return FALSE;
  end_at (points, nearest, fate);
  return TRUE;
}

void
ncl_watch_conclude (const NclWatch *self, const NclPoints *points, double stretching, NclFate *fate)
{
  const double size = self->sizes[2], change = size - self->sizes[1],
               change_before = self->sizes[1] - self->sizes[0];
  const gboolean drifts = change * change_before > 0 && fabs (change) > 1.3 * fabs (change_before)
                          && fabs (change) > self->precision * size;
  double shift = 0;

  fate->at_limit = TRUE;
  if (creeps_to_point (self, points, fate))
    return;
  for (guint i = 0; i < self->n; i++) {
    shift = MAX (shift, MAX (fabs (self->last[i].lo - self->earlier[i].lo),
                             fabs (self->last[i].hi - self->earlier[i].hi))
                            / ncl_range_width (self->box[i]));
    fate->extent[i] = self->last[i];
  }
  if (stretching > CHAOTIC_STRETCHING && shift < CHAOS_CHANGE * size
      && size < CHAOS_GROWTH * self->sizes[1])
    fate->kind = NCL_FATE_CHAOS;
  else
    fate->kind = shift < CYCLE_CHANGE * size && !drifts && size > 100 * self->stillness
                     ? NCL_FATE_CYCLE
                     : NCL_FATE_UNDECIDED;
}
