#include "ncl-loop.h"

#include <math.h>
#include <string.h>

/* A turn takes the precise solver some 50 steps, and a few hundred beside a separatrix. */
#define QUICK_STEPS 300
#define FULL_STEPS 1000
/* The solver's error over a turn stays below the first share of the orbit's size plus the second
 * of its coordinates. */
#define CLOSED 1e-9
#define ROUNDING 2e-12
/* An orbit with dents may cross the section elsewhere, but not this close to the start. */
#define NEAR_START 0.02
#define MAX_CROSSINGS 4
/* An orbit this many boxes away, or a time this long, is no part of a turn. */
#define FAR_OUT 1e3
#define FOREVER 1e15
#define MAX_PIECES 64

struct NclLooper {
  const NclRange *box;
  guint max_steps;
  NclFlow *flow, *probe;
  NclProgram *rates;
  double start[2], normal[2]; /* the section is the line through the start, across the flow */
};

NclLooper *
ncl_looper_new (const NclProblem *problem)
{
  NclLooper *self = g_new0 (NclLooper, 1);
  const NclModel *model = problem->map->model;

  self->box = problem->box;
  self->max_steps = problem->effort == NCL_EFFORT_QUICK ? QUICK_STEPS : FULL_STEPS;
  self->flow = ncl_flow_new (model, problem->values, NCL_ACCURACY_PRECISE);
  self->probe = ncl_flow_new (model, problem->values, NCL_ACCURACY_PRECISE);
  self->rates = ncl_program_new (&(NclProgramSpec){ .graph = model->graph,
                                                    .outputs = model->rates,
                                                    .n_outputs = 2,
                                                    .values = problem->values,
                                                    .n_inputs = 2 });
  return self;
}

void
ncl_looper_free (NclLooper *self)
{
  ncl_flow_free (self->flow);
  ncl_flow_free (self->probe);
  ncl_program_free (self->rates);
  g_free (self);
}

static double
height (const NclLooper *self, const double *state)
{
  return self->normal[0] * (state[0] - self->start[0])
         + self->normal[1] * (state[1] - self->start[1]);
}

/* The share of the last step at which it crosses the section, and about where. */
static double
locate_crossing (const NclLooper *self, double *state)
{
  double below = 0, above = 1;

  for (guint k = 0; k < 16; k++) {
    ncl_flow_interpolate (self->flow, (below + above) / 2, state);
    *(height (self, state) < 0 ? &below : &above) = (below + above) / 2;
  }
  return above;
}

static gboolean
travel (NclLooper *self, double *state, double time)
{
  double left = fabs (time);

  ncl_flow_start (self->probe, state, 0, time < 0 ? -1 : 1);
  for (guint step = 0; step < self->max_steps && left > 0; step++) {
    if (ncl_flow_step (self->probe, left) != NCL_RUN_OK)
      return FALSE;
    left -= ncl_flow_last_step (self->probe);
  }
  memcpy (state, ncl_flow_state (self->probe), 2 * sizeof *state);
  return left <= 0;
}

/* Interpolation is too coarse to judge by, so Newton's method in the time lands on the section.
 * `state` is where the last step began. */
static gboolean
land (NclLooper *self, double *state, double share)
{
  const double step = ncl_flow_last_step (self->flow);
  double time = share * step, rates[2];

  for (guint k = 0; k < 6 && fabs (time) <= step && travel (self, state, time); k++) {
    ncl_program_evaluate (self->rates, state, 2, rates);
    time = -height (self, state) / (self->normal[0] * rates[0] + self->normal[1] * rates[1]);
    if (fabs (time) < 1e-7 * step) {
      state[0] += time * rates[0];
      state[1] += time * rates[1];
      return TRUE;
    }
  }
  return FALSE;
}

static void
trace_step (const NclLooper *self, const double *before, double share, GArray *outline,
            const double *slack)
{
  const double *now = ncl_flow_state (self->flow);
  double point[2], bow = 0;

  ncl_flow_interpolate (self->flow, 0.5, point);
  for (guint i = 0; i < 2; i++)
    bow = fmax (bow, fabs (point[i] - (before[i] + now[i]) / 2) / slack[i]);

  const guint pieces = (guint)CLAMP (ceil (sqrt (bow)), 1, MAX_PIECES);
  for (guint k = 1; k <= pieces; k++) {
    ncl_flow_interpolate (self->flow, share * k / pieces, point);
    g_array_append_vals (outline, point, 2);
  }
}

/* How far a state is from the start, beyond `noise` times its coordinates, in sizes of the orbit.
 */
static double
measure_miss (const NclLooper *self, const NclLoop *loop, const double *state, double noise)
{
  double miss = 0;

  for (guint i = 0; i < 2; i++)
    miss = ncl_max (miss, (fabs (state[i] - self->start[i]) - noise * fabs (state[i]))
                              / ncl_range_width (loop->extent[i]));
  return miss;
}

NclLoop
ncl_looper_follow (NclLooper *self, const double *start, GArray *outline, const double *slack)
{
  NclLoop loop = { FALSE, INFINITY, 0, { { start[0], start[0] }, { start[1], start[1] } } };
  const double *now = ncl_flow_state (self->flow);
  double before[2], crossing[2];

  memcpy (self->start, start, sizeof self->start);
  ncl_program_evaluate (self->rates, start, 2, self->normal);
  for (guint i = 0; i < 2; i++)
    self->normal[i] /= pow (ncl_range_width (self->box[i]), 2);
  ncl_flow_start (self->flow, start, 0, 1);
  for (guint crossings = 0; loop.steps < self->max_steps && crossings < MAX_CROSSINGS;) {
    memcpy (before, now, sizeof before);
    loop.steps++;
    if (ncl_flow_step (self->flow, FOREVER) != NCL_RUN_OK
        || ncl_flow_elapsed (self->flow) >= FOREVER || !ncl_box_has (self->box, 2, now, FAR_OUT))
      break;
    for (guint i = 0; i < 2; i++)
      loop.extent[i] =
          (NclRange){ MIN (loop.extent[i].lo, now[i]), MAX (loop.extent[i].hi, now[i]) };

    const gboolean crosses = height (self, before) < 0 && height (self, now) >= 0;
    const double share = crosses ? locate_crossing (self, crossing) : 1;
    const gboolean is_back = crosses && measure_miss (self, &loop, crossing, 0) < NEAR_START;
    crossings += crosses;
    if (outline != NULL)
      trace_step (self, before, is_back ? share : 1, outline, slack);
    if (is_back) {
      loop.miss =
          land (self, before, share) ? measure_miss (self, &loop, before, ROUNDING) : INFINITY;
      loop.closed = loop.miss < CLOSED;
      break;
    }
  }
  return loop;
}
