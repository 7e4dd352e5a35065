#include "ncl-cycle-limit.h"

#include <string.h>

/* Each stride that holds, or leaves a doubt, is followed by one this many times as long. */
#define GALLOP 4
/* As a share of the sweep: a wider bracket is no answer. */
#define WIDEST_DOUBT 0.015
/* Strides are this share of the resolution, so that rounding never makes them exceed it. */
#define WITHIN 0.99

static const NclAllowance OPERATIONS = { 3e7, 3e9 }, STEPS = { 3e4, 3e6 };

/* Places are shares of the sweep, and rise toward the limit: from its high end if it is reversed.
 */
typedef struct {
  NclTurns *turns;
  const NclCycleLimitSpec *spec;
  gboolean reversed;
  double held; /* the farthest place at which the oscillation holds */
  NclTurn turn;
} March;

static double
place_of (const March *self, double value)
{
  const double fraction = ncl_spacing_fraction (ncl_spacing_of_sweep (self->spec->sweep), value);

  return self->reversed ? 1 - fraction : fraction;
}

static double
value_at (const March *self, double place)
{
  return ncl_spacing_at (ncl_spacing_of_sweep (self->spec->sweep),
                         self->reversed ? 1 - place : place);
}

static NclTrial
begin (March *self)
{
  NclTrial all = self->spec->n_samples > 0 ? NCL_TRIAL_ENDED : NCL_TRIAL_UNSURE;

  for (guint k = 0; k < self->spec->n_samples; k++) {
    const NclCycleSample *sample = &self->spec->samples[k];

    memcpy (self->turn.state, sample->state, self->turns->n * sizeof (double));
    self->turn.time = sample->period;

    const NclTrial trial =
        ncl_turns_lay (self->turns, sample->value, &self->turn)
            ? ncl_turns_try_first (self->turns, self->spec->end, sample->tried_at, &self->turn)
            : NCL_TRIAL_UNSURE;
    if (trial == NCL_TRIAL_HOLDS) {
      self->reversed = sample->tried_at > self->spec->expected;
      self->held = place_of (self, sample->tried_at);
      return trial;
    }
    all = MAX (all, trial);
  }
  return all;
}

static NclTrial
try_place (March *self, double place)
{
  const NclTrial trial =
      ncl_turns_try (self->turns, self->spec->end, value_at (self, place), &self->turn);

  if (trial == NCL_TRIAL_HOLDS)
    self->held = place;
  return trial;
}

/* Goes to `place` and on in growing strides until a trial fails, and then bisects. Returns the
 * nearest place that failed, or NaN if none does. */
static double
approach (March *self, double place)
{
  double stride = WITHIN * NCL_LIMIT_RESOLUTION;

  while (try_place (self, place = MIN (place, 1)) == NCL_TRIAL_HOLDS) {
    if (place == 1)
      return NAN;
    place += stride;
    stride *= GALLOP;
  }
  while (place - self->held > NCL_LIMIT_RESOLUTION) {
    const double middle = (self->held + place) / 2;

    if (try_place (self, middle) != NCL_TRIAL_HOLDS)
      place = middle;
  }
  return place;
}

/* A trial may have failed only because it came from afar, so the end is tried again from beside it;
 * and if that is unsure, further on. */
static NclTrial
confirm (March *self, double *place)
{
  NclTrial trial = try_place (self, *place);

  while (trial == NCL_TRIAL_UNSURE && *place < 1) {
    *place = MIN (*place + MAX (*place - self->held, NCL_LIMIT_RESOLUTION), 1);
    if (*place - self->held > WIDEST_DOUBT)
      break;
    trial = try_place (self, *place);
  }
  return trial;
}

static NclLimitKind
march (March *self, double *ended)
{
  const double size = ncl_turns_size (self->turns, &self->turn);
  double next =
      MAX (place_of (self, self->spec->expected) - WITHIN * NCL_LIMIT_RESOLUTION / 2, self->held);

  for (;;) {
    const double from = self->held;

    *ended = approach (self, next);
    if (isnan (*ended))
      return NCL_LIMIT_ABSENT;

    const NclTrial trial = confirm (self, ended);
    /* An oscillation that shrinks to a point ends in no bifurcation of a cycle. */
    if (trial == NCL_TRIAL_UNSURE || ncl_turns_size (self->turns, &self->turn) < NCL_SHRUNK * size)
      return NCL_LIMIT_UNDECIDED;
    if (trial == NCL_TRIAL_ENDED)
      return NCL_LIMIT_FOUND;
    next = self->held + (self->held - from) / 2;
  }
}

NclCycleLimit
ncl_cycle_limit_find (NclFamily *family, const NclCycleLimitSpec *spec)
{
  const NclProblem *problem = family->problem;
  g_autoptr (NclTurns) turns = ncl_turns_new (
      family, (guint64)MIN (ncl_afford (problem, OPERATIONS) / ncl_problem_cost (problem),
                            ncl_afford (problem, STEPS)));
  March self = { .turns = turns, .spec = spec };
  NclCycleLimit limit = { .kind = NCL_LIMIT_UNDECIDED };
  const NclTrial first = begin (&self);
  double ended = NAN;

  if (first == NCL_TRIAL_ENDED)
    limit.kind = NCL_LIMIT_NO_CYCLE;
  else if (first == NCL_TRIAL_HOLDS)
    limit.kind = march (&self, &ended);
  if (limit.kind == NCL_LIMIT_FOUND) {
    const double last = value_at (&self, self.held), past = value_at (&self, ended);

    limit.values = (NclRange){ MIN (last, past), MAX (last, past) };
    memcpy (limit.extent, self.turn.extent, sizeof limit.extent);
  }
  return limit;
}
