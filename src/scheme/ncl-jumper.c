#include "ncl-jumper.h"

#include "ncl-derive.h"
#include "ncl-holding.h"

#include <math.h>
#include <string.h>

/* A condition is zero within this share of its terms. It has arrived there, rather than crept up
 * for ever, if what is left is below the second share of its last move. */
#define ROUNDING 1e-12
#define ARRIVED 1e-2
/* A step follows a condition if its slopes at both ends miss the chord by less than this share of
 * its values. It cannot then have dipped through zero and back. */
#define FOLLOWED 0.5
#define BISECTIONS 52
/* In sizes: jumps that end this near each other end at the same state. */
#define SAME_LANDING 1e-4

/* What the watching program gives for each event, and what its own gives after the new state. */
enum { VALUE, SPEED, SLACK, WIDTH, N_READINGS };
enum { IS_BOUNCE, PRESSES, IS_SPENT, N_FLAGS };

struct NclJumper {
  const NclModel *model;
  guint n, count, width;
  double sizes[NCL_MAX_VARIABLES], time;
  guint *slow;
  guint n_slow;
  double *slow_values; /* lane by lane */
  gboolean is_prepared;
  NclReading around[2][NCL_MAX_EVENTS];        /* before a jump and after */
  double out[N_FLAGS + 2 * NCL_MAX_VARIABLES]; /* of an event's own programs */
  NclProgram *watch, *watch_one;
  NclProgram *jumps[NCL_MAX_EVENTS], *bounces[NCL_MAX_EVENTS]; /* the latter may be NULL */
};

static const NclEvent *
event_at (const NclJumper *self, guint index)
{
  return &g_array_index (self->model->events, NclEvent, index);
}

static guint64
bit (guint index)
{
  return G_GUINT64_CONSTANT (1) << index;
}

static NclExpr
find_slack (const NclHolding *holding, NclExpr condition)
{
  NclGraph *g = holding->graph;
  NclExpr gradient[NCL_MAX_VARIABLES + 1], terms = NCL_ZERO;

  ncl_derive_jacobian (g, &condition, 1, 0, holding->model->n + 1, gradient);
  for (guint i = 0; i <= holding->model->n; i++)
    terms =
        ncl_add (g, terms, ncl_unary (g, NCL_OP_ABS, ncl_mul (g, gradient[i], ncl_input (g, i))));
  return ncl_mul (g, ncl_const (g, ROUNDING), terms);
}

static NclProgram *
compile (NclProgramSpec spec, const NclExpr *outputs, guint count)
{
  spec.outputs = outputs;
  spec.n_outputs = count;
  return ncl_program_new (&spec);
}

static NclProgram *
compile_bounce (NclProgramSpec spec, const NclBounce *bounce, guint n)
{
  NclExpr outputs[N_FLAGS + 2 * NCL_MAX_VARIABLES] = {
    [IS_BOUNCE] = bounce->is_bounce, [PRESSES] = bounce->presses, [IS_SPENT] = bounce->is_spent
  };

  memcpy (outputs + N_FLAGS, bounce->onto, n * sizeof *outputs);
  memcpy (outputs + N_FLAGS + n, bounce->lying, n * sizeof *outputs);
  return compile (spec, outputs, N_FLAGS + 2 * n);
}

NclJumper *
ncl_jumper_new (const NclModel *model, const double *values, double layer, const guint *slow,
                guint n_slow, NclWatching watching)
{
  NclJumper *self = g_new0 (NclJumper, 1);
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  const NclHolding holding = ncl_holding_new (graph, model, values, layer);
  NclProgramSpec spec = {
    .graph = graph, .values = values, .n_inputs = model->n + 1, .slow = slow, .n_slow = n_slow
  };
  NclExpr rates[NCL_MAX_VARIABLES], readings[NCL_MAX_EVENTS][N_READINGS];
  NclBounce bounce;

  *self = (NclJumper){ .model = model,
                       .n = model->n,
                       .count = model->events->len,
                       .width = watching == NCL_WATCHING_BLOCK ? NCL_LANES : 1,
                       .time = holding.time,
                       .slow = g_memdup2 (slow, n_slow * sizeof *slow),
                       .n_slow = n_slow,
                       .slow_values = g_new0 (double, NCL_LANES *(gsize)n_slow + 1) };
  memcpy (self->sizes, holding.sizes, model->n * sizeof (double));
  ncl_holding_rates (&holding, rates);
  for (guint k = 0; k < self->count; k++) {
    const NclEvent *event = event_at (self, k);
    const gboolean bounces = ncl_holding_find_bounce (&holding, event, &bounce);

    readings[k][VALUE] = event->condition;
    readings[k][SPEED] = ncl_holding_speed (&holding, event->condition, rates);
    readings[k][SLACK] = find_slack (&holding, event->condition);
    readings[k][WIDTH] = bounces ? bounce.width : NCL_ZERO;
    self->jumps[k] = compile (spec, event->after, model->n);
    self->bounces[k] = bounces ? compile_bounce (spec, &bounce, model->n) : NULL;
  }

  NclProgram *(*const compile_watch) (const NclProgramSpec *) =
      watching == NCL_WATCHING_FLOW ? ncl_program_new : ncl_program_new_as_lane;
  spec.outputs = readings[0];
  spec.n_outputs = N_READINGS * self->count;
  self->watch_one = compile_watch (&spec);
  spec.block = watching == NCL_WATCHING_BLOCK;
  self->watch = compile_watch (&spec);
  for (guint lane = 0; lane < self->width; lane++)
    ncl_jumper_set_slow (self, lane, values);
  return self;
}

void
ncl_jumper_free (NclJumper *self)
{
  for (guint k = 0; k < self->count; k++) {
    ncl_program_free (self->jumps[k]);
    g_clear_pointer (&self->bounces[k], ncl_program_free);
  }
  ncl_program_free (self->watch);
  ncl_program_free (self->watch_one);
  g_free (self->slow);
  g_free (self->slow_values);
  g_free (self);
}

void
ncl_jumper_set_slow (NclJumper *self, guint lane, const double *values)
{
  for (guint k = 0; k < self->n_slow; k++)
    ncl_program_input (self->watch, self->n + 1 + k)[lane] =
        self->slow_values[lane * self->n_slow + k] = values[self->slow[k]];
  self->is_prepared = FALSE;
}

void
ncl_jumper_read (NclJumper *self, const double *states, guint n_lanes, NclReading *readings)
{
  if (!self->is_prepared)
    ncl_program_prepare (self->watch);
  self->is_prepared = TRUE;
  memcpy (ncl_program_input (self->watch, 0), states,
          (self->n + 1) * (gsize)self->width * sizeof *states);
  ncl_program_run (self->watch, n_lanes);
  for (guint k = 0; k < self->count; k++) {
    const double *columns[N_READINGS];

    for (guint j = 0; j < N_READINGS; j++)
      columns[j] = ncl_program_output (self->watch, N_READINGS * k + j);
    for (guint lane = 0; lane < n_lanes; lane++)
      readings[lane * self->count + k] = (NclReading){ columns[VALUE][lane], columns[SPEED][lane],
                                                       columns[SLACK][lane], columns[WIDTH][lane] };
  }
}

static void
evaluate (const NclJumper *self, NclProgram *program, guint lane, const double *state, double *out)
{
  for (guint k = 0; k < self->n_slow; k++)
    *ncl_program_input (program, self->n + 1 + k) = self->slow_values[lane * self->n_slow + k];
  ncl_program_prepare (program);
  ncl_program_evaluate (program, state, self->n + 1, out);
}

static void
read_one (const NclJumper *self, guint lane, const double *state, NclReading *readings)
{
  double out[NCL_MAX_EVENTS][N_READINGS];

  evaluate (self, self->watch_one, lane, state, out[0]);
  for (guint k = 0; k < self->count; k++)
    readings[k] = (NclReading){ out[k][VALUE], out[k][SPEED], out[k][SLACK], out[k][WIDTH] };
}

guint64
ncl_jumper_find_initial (const NclJumper *self, const NclReading *readings)
{
  guint64 events = 0;

  for (guint k = 0; k < self->count; k++)
    events |=
        event_at (self, k)->at_start && fabs (readings[k].value) <= readings[k].slack ? bit (k) : 0;
  return events;
}

/* The sign that makes a condition positive before its event. */
static double
side_of (int direction, const NclReading *before)
{
  return direction != 0 ? -direction : copysign (1, before->value);
}

static gboolean
passes_zero (int direction, const NclReading *before, const NclReading *after)
{
  const double side = side_of (direction, before), from = side * before->value,
               to = side * after->value;

  return from > before->slack && to <= fmin (after->slack, ARRIVED * (from - to));
}

guint64
ncl_jumper_find_first (const NclJumper *self, const NclReading *before, const NclReading *after,
                       guint64 ignored, double *fraction)
{
  guint64 events = 0;

  *fraction = INFINITY;
  for (guint k = 0; k < self->count; k++) {
    if ((ignored & bit (k)) != 0
        || !passes_zero (event_at (self, k)->direction, before + k, after + k))
      continue;

    const double own = fmin (before[k].value / (before[k].value - after[k].value), 1);
    if (own < *fraction * (1 - ROUNDING))
      events = 0;
    if (own <= *fraction * (1 + ROUNDING))
      events |= bit (k);
    *fraction = fmin (*fraction, own);
  }
  return events;
}

/* Where Hermite's cubic between two readings is zero. */
static double
find_zero (const NclReading *a, const NclReading *b, double step)
{
  const double change = b->value - a->value;
  NclRange bracket = { 0, 1 };

  /* A zero that is very near the start needs more digits than halving gives. */
  if (fabs (a->value) < ARRIVED * ARRIVED * fabs (change))
    return fmin (fabs (a->value / (step * a->speed)), ARRIVED);
  for (guint k = 0; k < BISECTIONS; k++) {
    const double s = ncl_range_at (bracket, 0.5),
                 bend = (1 - s) * (step * a->speed - change) - s * (step * b->speed - change);

    if ((a->value + s * change + s * (1 - s) * bend) * a->value > 0)
      bracket.lo = s;
    else
      bracket.hi = s;
  }
  return bracket.hi;
}

double
ncl_jumper_check_step (const NclJumper *self, const NclReading *before, const NclReading *after,
                       double step, double precision, guint64 *events)
{
  /* A condition that is itself discontinuous is followed by no step, however short. */
  const gboolean is_least = fabs (step) < precision * self->time;
  double share = 1;

  *events = 0;
  for (guint k = 0; k < self->count; k++) {
    const NclReading *a = before + k, *b = after + k;
    const double change = b->value - a->value,
                 miss = fabs (change - step * a->speed) + fabs (change - step * b->speed);
    const gboolean is_followed =
        !(miss > FOLLOWED * (fabs (a->value) + fabs (b->value)) + a->slack + b->slack + a->width);

    if (!is_followed && !is_least) {
      share = fmin (share, 0.5);
    } else if (passes_zero (step < 0 ? -event_at (self, k)->direction
                                     : event_at (self, k)->direction,
                            a, b)) {
      /* What lies on a surface stays in its layer, and does not bounce. */
      if (fabs (a->value) < a->width && fabs (a->speed) * self->time < a->width)
        continue;

      const double zero = is_least || fabs (b->value) <= b->slack ? 1 : find_zero (a, b, step);
      *events |= bit (k);
      if (zero < 1 - precision)
        share = fmin (share, zero * (1 + precision / 2));
    }
  }
  return share;
}

static void
settle_bounce (NclJumper *self, guint lane, guint event, double *state)
{
  double *out = self->out;

  evaluate (self, self->bounces[event], lane, state, out);
  memcpy (state, out + N_FLAGS + (out[IS_SPENT] != 0 ? self->n : 0), self->n * sizeof *state);
}

static void
apply (NclJumper *self, guint lane, guint event, double *state)
{
  double *out = self->out;

  if (self->bounces[event] != NULL)
    evaluate (self, self->bounces[event], lane, state, out);

  const gboolean is_bounce = self->bounces[event] != NULL && out[IS_BOUNCE] != 0;
  evaluate (self, self->jumps[event], lane, state, out);
  memcpy (state, out, self->n * sizeof *state);
  if (is_bounce)
    settle_bounce (self, lane, event, state);
}

guint64
ncl_jumper_jump (NclJumper *self, guint lane, guint64 events, double *state)
{
  NclReading *before = self->around[0], *after = self->around[1];
  guint64 done = 0, unmoved = 0;

  read_one (self, lane, state, before);
  while (events != 0) {
    for (guint k = 0; k < self->count; k++)
      if ((events & bit (k)) != 0)
        apply (self, lane, k, state);
    done |= events;
    events = 0;
    read_one (self, lane, state, after);
    for (guint k = 0; k < self->count; k++)
      events |= (done & bit (k)) == 0
                        && passes_zero (event_at (self, k)->direction, before + k, after + k)
                    ? bit (k)
                    : 0;
  }
  for (guint k = 0; k < self->count; k++)
    unmoved |=
        fabs (after[k].value) <= fabs (before[k].value) + after[k].slack ? done & bit (k) : 0;
  return unmoved;
}

void
ncl_jumper_rest (NclJumper *self, guint lane, const NclReading *before, const NclReading *after,
                 guint64 bounced, double *state)
{
  double *out = self->out;

  for (guint k = 0; k < self->count; k++) {
    const gboolean was_on = (bounced & bit (k)) != 0 || fabs (before[k].value) <= before[k].slack;

    if (self->bounces[k] == NULL || !was_on
        || event_at (self, k)->direction * after[k].value < -after[k].slack)
      continue;
    evaluate (self, self->bounces[k], lane, state, out);
    if (out[IS_BOUNCE] != 0 && out[PRESSES] != 0)
      memcpy (state, out + N_FLAGS + self->n, self->n * sizeof *state);
  }
}

/* Brent's method (BIT 20, 1980), but the anchor must be met twice, after equally many jumps: chaos
 * comes near it once in a while. */
void
ncl_jumper_log (const NclJumper *self, NclJumpLog *log, const double *state)
{
  const guint64 since = ++log->count - log->anchored;
  gboolean is_back = log->count > 1;

  for (guint i = 0; i < self->n; i++)
    is_back &= fabs (state[i] - log->anchor[i]) <= SAME_LANDING * self->sizes[i];
  if (is_back) {
    log->repeats = since == log->period;
    log->period = since;
  } else if (since >= log->period) {
    log->repeats = FALSE;
    log->period = 0;
  }
  if (is_back || 2 * since > log->count) {
    log->anchored = log->count;
    memcpy (log->anchor, state, self->n * sizeof *state);
  }
}
