#include "ncl-swings.h"

#include <string.h>

/* As a share of the swing, about a pixel: a smaller dip parts no maxima, and maxima that differ by
 * less are alike. */
#define SLIGHT 2e-3
/* So many turns that are alike make a cycle of one loop. */
#define TURNS_ALIKE 4
/* Chaos has some quick turns among the rest, but two maxima this close together are a zigzag. */
#define FEWEST_STEPS 8
/* So is a rise of fewer steps than this, such as the rebound from a step that overshot. */
#define SHORTEST_RISE 3
/* A swing lasts if it narrows, or its maxima drift, by less than this share of its width. */
#define FADING 0.05
/* They place a turning point to a thousandth of a step, and so its height to a millionth. */
#define HALVINGS 10
#define STEPS_BETWEEN_CHECKS 1024

typedef struct {
  double time, value, rate;
} Sample;

typedef struct {
  NclSwing swing;
  double width;
  double blur; /* how far a scheme's nearest iterate can fall short of a turning point */
  Sample last;
  double before_last;
  gboolean rises, zigzags;
  double farthest; /* in the present rise or fall */
  NclRange peaks, troughs;
  guint64 first_peak, last_peak, last_trough; /* as steps */
} Lane;

struct NclSwings {
  const NclProblem *problem;
  NclStepper *stepper;
  const guint *slow;
  guint n_slow, variable;
  gboolean jumps;
  NclProgram *rate; /* of the variable, for the ODE's uneven steps; or NULL */
  guint64 step;
  guint watched[NCL_LANES], n_watched; /* in rising order */
  Lane lanes[NCL_LANES];
};

NclSwings *
ncl_swings_new (const NclProblem *problem, NclStepper *stepper, const guint *slow, guint n_slow,
                guint variable)
{
  NclSwings *self = g_new0 (NclSwings, 1);
  const NclModel *model = problem->map->model;
  NclProgramSpec spec = ncl_problem_spec (problem, &model->rates[variable], 1);

  self->problem = problem;
  self->stepper = stepper;
  spec.slow = self->slow = slow;
  spec.n_slow = self->n_slow = n_slow;
  spec.block = ncl_stepper_width (stepper) > 1;
  self->variable = variable;
  self->jumps = ncl_model_has_events (model);
  self->rate = problem->map->adaptive && !self->jumps ? ncl_program_new (&spec) : NULL;
  return self;
}

void
ncl_swings_free (NclSwings *self)
{
  g_clear_pointer (&self->rate, ncl_program_free);
  g_free (self);
}

void
ncl_swings_add (NclSwings *self, guint lane, const double *values, double width)
{
  const NclRange empty = NCL_EMPTY_RANGE;

  self->watched[self->n_watched++] = lane;
  self->lanes[lane] = (Lane){ .swing.extent = empty,
                              .width = width,
                              .last = { NAN, NAN, NAN },
                              .before_last = NAN,
                              .farthest = INFINITY,
                              .peaks = empty,
                              .troughs = empty };
  for (guint k = 0; k < self->n_slow && self->rate != NULL; k++)
    ncl_program_input (self->rate, ncl_problem_order (self->problem) + k)[lane] =
        values[self->slow[k]];
}

static void
note_peak (const NclSwings *self, Lane *lane)
{
  NclSwing *swing = &lane->swing;

  if (swing->n_maxima == 0)
    lane->first_peak = self->step;
  else if (!self->problem->map->adaptive)
    lane->zigzags = self->step - lane->last_peak < FEWEST_STEPS
                    || self->step - lane->last_trough < SHORTEST_RISE;
  lane->last_peak = self->step;
  ncl_box_include (&lane->peaks, 1, &lane->farthest);
  if (swing->n_maxima < NCL_MAX_MAXIMA)
    swing->maxima[swing->n_maxima++] = lane->farthest;
}

/* A turning point counts once the variable has come back from it by more than a slight amount. */
static void
pass_through (const NclSwings *self, Lane *lane, double value)
{
  const double gain = lane->rises ? value - lane->farthest : lane->farthest - value;
  const gboolean turns = gain < -SLIGHT * lane->width;

  ncl_box_include (&lane->swing.extent, 1, &value);
  if (turns) {
    if (lane->rises)
      note_peak (self, lane);
    else if (lane->swing.n_maxima > 0)
      ncl_box_include (&lane->troughs, 1, &lane->farthest);
    if (!lane->rises)
      lane->last_trough = self->step;
    lane->rises = !lane->rises;
  }
  if (gain > 0 || turns)
    lane->farthest = value;
}

/* The turning point of Hermite's cubic between two samples whose rates differ in sign. */
static double
turn_of_cubic (Sample from, Sample to)
{
  const double h = to.time - from.time, rise = to.value - from.value;
  const double a = h * from.rate, b = 3 * rise - h * (2 * from.rate + to.rate),
               c = h * (from.rate + to.rate) - 2 * rise;
  double s = 0.5;

  for (int k = 0; k < HALVINGS; k++)
    s += ldexp ((a + s * (2 * b + 3 * c * s)) * a > 0 ? 0.25 : -0.25, -k);
  return from.value + s * (a + s * (b + s * c));
}

static void
see (const NclSwings *self, Lane *lane, Sample now)
{
  const double before = lane->last.value - lane->before_last, after = now.value - lane->last.value;

  if (self->rate != NULL) {
    if (lane->last.rate * now.rate < 0)
      pass_through (self, lane, turn_of_cubic (lane->last, now));
  } else if (before * after < 0 && !self->jumps) {
    /* The vertex of the parabola through three iterates. */
    pass_through (self, lane,
                  lane->last.value - (before + after) * (before + after) / (8 * (after - before)));
    lane->blur = MAX (lane->blur, fabs (after - before) / 8);
  }
  pass_through (self, lane, now.value);
  lane->before_last = lane->last.value;
  lane->last = now;
}

/* What see() does for most iterates of a scheme, which only go on the way that they were going. */
static inline gboolean
goes_on (Lane *lane, double value)
{
  const double last = lane->last.value, way = lane->rises ? 1 : -1;

  if (!(way * (value - last) > 0 && way * (last - lane->before_last) > 0 && last == lane->farthest
        && isfinite (value)))
    return FALSE;
  ncl_box_include (&lane->swing.extent, 1, &value);
  lane->before_last = last;
  lane->last.value = lane->farthest = value;
  return TRUE;
}

static gboolean
is_finished (const NclSwings *self, const Lane *lane)
{
  return lane->zigzags || !isfinite (lane->last.value) || lane->swing.n_maxima == NCL_MAX_MAXIMA
         || (lane->swing.n_maxima == TURNS_ALIKE && !self->jumps
             && ncl_range_width (lane->peaks) <= SLIGHT * lane->width
             && ncl_range_width (lane->troughs) <= SLIGHT * lane->width);
}

/* Maxima that only rise or only fall are still closing in on one cycle. */
static gboolean
rise_and_fall (const Lane *lane)
{
  const double unlike = MAX (SLIGHT * lane->width, lane->blur);
  NclRange seen = NCL_EMPTY_RANGE;
  gboolean rise = FALSE, fall = FALSE;

  for (guint k = 0; k < lane->swing.n_maxima; k++) {
    rise |= lane->swing.maxima[k] > seen.lo + unlike;
    fall |= lane->swing.maxima[k] < seen.hi - unlike;
    ncl_box_include (&seen, 1, &lane->swing.maxima[k]);
  }
  return rise && fall;
}

static void
conclude (const NclSwings *self, guint index, Lane *lane)
{
  NclSwing *swing = &lane->swing;

  if (lane->zigzags || swing->n_maxima < 2 || !ncl_stepper_is_sound (self->stepper, index))
    return;
  if (!self->problem->map->adaptive
      && lane->last_peak - lane->first_peak < (guint64)NCL_MANY_STEPS * (swing->n_maxima - 1))
    return;

  const gboolean varies = rise_and_fall (lane);
  swing->kind = varies && !self->jumps ? NCL_SWING_VARIED : NCL_SWING_REGULAR;
  swing->lasts = ncl_range_width (swing->extent) > (1 - FADING) * lane->width
                 && (varies || ncl_range_width (lane->peaks) < FADING * lane->width);
}

/* Takes a step, and drops the lanes that are finished, or all if it is the last. */
static void
take_step (NclSwings *self, gboolean is_last)
{
  const gsize n = ncl_problem_order (self->problem), width = ncl_stepper_width (self->stepper);
  const double *states = ncl_stepper_states (self->stepper),
               *shown = states + self->variable * width, *rates = NULL;
  const guint n_watched = self->n_watched, n_lanes = self->watched[n_watched - 1] + 1;
  guint n_left = 0;

  ncl_stepper_advance (self->stepper, n_lanes, 1);
  if (self->rate != NULL) {
    memcpy (ncl_program_input (self->rate, 0), states, n * width * sizeof *states);
    ncl_program_run (self->rate, n_lanes);
    rates = ncl_program_output (self->rate, 0);
  }
  for (guint k = 0; k < n_watched; k++) {
    const guint index = self->watched[k];
    Lane *lane = &self->lanes[index];

    if (rates == NULL && !is_last && goes_on (lane, shown[index])) {
      self->watched[n_left++] = index;
      continue;
    }
    see (self, lane,
         (Sample){ states[n * width + index], shown[index], rates != NULL ? rates[index] : NAN });
    if (is_last || is_finished (self, lane))
      conclude (self, index, lane);
    else
      self->watched[n_left++] = index;
  }
  self->n_watched = n_left;
}

void
ncl_swings_run (NclSwings *self, guint64 most_steps)
{
  if (self->rate != NULL)
    ncl_program_prepare (self->rate);
  for (self->step = 1; self->n_watched > 0; self->step++)
    take_step (self, self->step >= most_steps
                         || (self->step % STEPS_BETWEEN_CHECKS == 0
                             && ncl_problem_is_cancelled (self->problem)));
}

const NclSwing *
ncl_swings_get (const NclSwings *self, guint lane)
{
  return &self->lanes[lane].swing;
}
