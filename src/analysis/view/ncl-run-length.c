#include "ncl-run-length.h"

#include "ncl-equilibria.h"
#include "ncl-period.h"
#include "ncl-trajectory.h"

#define MOST_STEPS 4000
/* One step of the solver may span a whole decay, so each is looked at in this many places. */
#define PIECES 8
/* A run shows this many turns of a variable, two to a period. A turn is a way back by this share of
 * the box. */
#define TURNS 12
#define LEAST_TURN 0.02
/* A forced orbit first has to fall in with its forcing, or show that it does not. */
#define FORCED_TURNS 24
/* One whose peaks both rise and fall, each this often, needs more turns to show its attractor. */
#define IRREGULAR_PEAKS 3
#define IRREGULAR_TURNS 100
/* A slope field can be read over so many of the times in which neighboring solutions meet or part.
 * A solution that ends elsewhere than it began is shown until this share of its way is left. */
#define MEETING_TIMES 8
#define PARTING_TIMES 3
#define WAY_LEFT 0.25
/* An orbit may turn this often before it settles into a drift. */
#define DRIFT_TURNS 2
/* An orbit has run away this many boxes out. Under forcing the box holds only the first of it. */
#define RUNAWAY 1
#define FORCED_RUNAWAY 20
/* It has settled within this share of its range, and the run goes on for this much longer. */
#define SETTLED 0.01
#define AFTERMATH 1.2
/* An orbit creeps up to a multiple steady state for ever, until the solver's error takes it past.
 * It has arrived within this share of its way there, and is shown for at most so many times as long
 * as most of the way takes. */
#define ARRIVED 1e-3
#define CREEPING 5
/* In units of the slowest eigenvalue's time, the run from a start at rest. */
#define RELAXATION 10
/* The places along the orbit at which its eigenvalues are taken. */
#define RATE_SAMPLES 24

typedef struct {
  const NclProblem *truth;
  guint n;
  GArray *points; /* the state and then the time */
  NclRange range[NCL_MAX_VARIABLES];
  double extreme[NCL_MAX_VARIABLES]; /* since the last turn */
  guint turns[NCL_MAX_VARIABLES];    /* even while the variable rises */
  const NclPoints *equilibria;
  gboolean creeps;
  guint most_turns;
  double peak[NCL_MAX_VARIABLES];
  guint higher[NCL_MAX_VARIABLES], lower[NCL_MAX_VARIABLES]; /* peaks, than the one before */
} Log;

static void
note_peak (Log *self, guint i)
{
  const double rise = self->extreme[i] - self->peak[i],
               least = LEAST_TURN * ncl_range_width (self->truth->box[i]);

  self->higher[i] += rise > least;
  self->lower[i] += rise < -least;
  self->peak[i] = self->extreme[i];
}

static gboolean
has_crept_in (const Log *self, const double *state)
{
  const double *start = &g_array_index (self->points, double, 0);

  for (guint k = 0; k < self->equilibria->points->len; k++) {
    const NclPoint *point = ncl_points_get (self->equilibria, k);

    if (point->n_degenerate > 0
        && ncl_box_distance (self->truth->box, self->n, state, point->state)
               < ARRIVED * ncl_box_distance (self->truth->box, self->n, start, point->state))
      return TRUE;
  }
  return FALSE;
}

/* Returns whether there is more to see. */
static gboolean
note (Log *self, const double *state, double time)
{
  const NclRange *box = self->truth->box;
  const gboolean autonomous = self->truth->map->model->autonomous;
  gboolean goes_on = ncl_box_has (box, self->n, state, autonomous ? RUNAWAY : FORCED_RUNAWAY);

  if (!ncl_all_finite (state, self->n))
    return FALSE;
  g_array_append_vals (self->points, state, self->n);
  g_array_append_val (self->points, time);
  ncl_box_include (self->range, self->n, state);
  for (guint i = 0; i < self->n; i++) {
    const double onward = (self->turns[i] % 2 == 0 ? 1 : -1) * (state[i] - self->extreme[i]);
    const gboolean turns = onward < -LEAST_TURN * ncl_range_width (box[i]);

    if (turns && self->turns[i] % 2 == 0)
      note_peak (self, i);
    if (onward > 0 || turns)
      self->extreme[i] = state[i];
    self->turns[i] += turns ? 1 : 0;
    goes_on &= self->turns[i] <= self->most_turns;
  }
  self->creeps = has_crept_in (self, state);
  return goes_on && !self->creeps;
}

static void
solve (Log *self, const double *start)
{
  g_autoptr (NclFlow) flow =
      ncl_flow_new (self->truth->map->model, self->truth->values, NCL_ACCURACY_PLOT);
  NclTrajectory path = {
    .problem = self->truth, .flow = flow, .duration = NCL_FOREVER, .max_steps = MOST_STEPS
  };

  ncl_trajectory_start (&path, start);
  while (ncl_trajectory_step (&path))
    for (guint k = 1; k <= PIECES && ncl_flow_last_step (flow) > 0; k++) {
      const double fraction = (double)k / PIECES;
      double state[NCL_MAX_VARIABLES];

      ncl_flow_interpolate (flow, fraction, state);
      if (!note (self, state, ncl_flow_elapsed_at (flow, fraction)))
        return;
    }
}

static void
iterate (Log *self, const double *start)
{
  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (self->truth->map, self->truth->values, NULL, 0, FALSE);
  guint step = 0;

  ncl_stepper_load (stepper, 0, start);
  do
    ncl_stepper_advance (stepper, 1, 1);
  while (++step < MOST_STEPS && note (self, ncl_stepper_states (stepper), step));
}

/* The time after which the orbit stays within a share of its range of its last point, or 0 if it
 * never moves. */
static double
settling_time (const Log *self, double share)
{
  const gsize width = self->n + 1, count = self->points->len / width;
  const double *last = &g_array_index (self->points, double, (count - 1) * width);

  for (gsize k = count - 1; k > 0; k--) {
    const double *point = &g_array_index (self->points, double, (k - 1) * width);

    for (guint i = 0; i < self->n; i++)
      if (fabs (point[i] - last[i])
          > fmax (share * ncl_range_width (self->range[i]),
                  NCL_SAME_MULTIPLE_ROOT * ncl_size (0, self->truth->box[i])))
        return point[width + self->n];
  }
  return 0;
}

/* The moduli of the eigenvalues that are not zero, at the steady states in the box. */
static NclRange
range_of_rates (const NclProblem *truth, const NclPoints *equilibria)
{
  NclRange rates = { INFINITY, 0 };

  for (guint k = 0; k < equilibria->points->len && !equilibria->discrete; k++) {
    const NclPoint *point = ncl_points_get (equilibria, k);

    for (guint i = 0; i < equilibria->n; i++) {
      const double rate = ncl_modulus (point->spectrum[i]);

      if (isnormal (rate) && ncl_box_has (truth->box, equilibria->n, point->state, NCL_SAME_ROOT))
        ncl_box_include (&rates, 1, &rate);
    }
  }
  return rates;
}

/* The largest modulus of a decaying eigenvalue along the orbit, up to a time. What follows that is
 * left to the steady states, since at one with no derivative the rates grow without limit. */
static double
fastest_decay (const Log *self, double until)
{
  g_autoptr (NclProgram) jacobian = ncl_problem_compile_jacobian (self->truth);
  g_autofree double *matrix = g_new (double, (gsize)self->n * self->n);
  const double *points = &g_array_index (self->points, double, 0);
  const gsize width = self->n + 1;
  gsize count = 0;
  double fastest = 0;

  while (count < self->points->len / width && points[count * width + self->n] < until)
    count++;
  for (gsize k = 0; k < count; k += 1 + count / RATE_SAMPLES) {
    NclComplex spectrum[NCL_MAX_VARIABLES];

    ncl_program_evaluate (jacobian, points + k * width, self->n, matrix);
    ncl_eigenvalues (self->n, matrix, spectrum);
    for (guint i = 0; i < self->n; i++)
      if (spectrum[i].re < 0)
        fastest = fmax (fastest, ncl_modulus (spectrum[i]));
  }
  return fastest;
}

/* Whether the picture is the slope field of a smooth y′ = f(t, y) whose solution does not swing. */
static gboolean
shows_slopes (const Log *self)
{
  const NclModel *model = self->truth->map->model;

  return self->n == 1 && !model->autonomous && !model->is_map && self->turns[0] <= DRIFT_TURNS;
}

static double
readable_time (const Log *self)
{
  const NclModel *model = self->truth->map->model;
  const double *point = &g_array_index (self->points, double, 0),
               *last = point + self->points->len - 2;
  const NclProgramSpec spec = ncl_problem_timed_spec (self->truth, model->jacobian, 1);
  double share = 0;
  g_autoptr (NclProgram) jacobian = ncl_program_new (&spec);

  for (; point < last; point += 2) {
    double rate = 0;

    ncl_program_evaluate (jacobian, (double[]){ point[0], model->t0 + point[1] }, 2, &rate);
    rate /= rate > 0 ? PARTING_TIMES : -MEETING_TIMES;
    share += rate * (point[3] - point[1]);
    if (share > 1)
      return point[3] - (share - 1) / rate;
  }
  return INFINITY;
}

/* A drift, as that of y′ = t − y, has no end to wait for, and a long run would hide how it begins.
 * What a jump of the forcing sets off is always waited for. */
static double
slope_field_time (const Log *self, double settling)
{
  const NclModel *model = self->truth->map->model;
  const double readable = ncl_forcing_has_jumps (model) || ncl_model_has_events (model)
                              ? INFINITY
                              : readable_time (self);

  if (2 * settling > g_array_index (self->points, double, self->points->len - 1))
    return fmin (AFTERMATH * settling, fmin (readable, model->total));
  return fmin (AFTERMATH * settling, fmax (readable, AFTERMATH * settling_time (self, WAY_LEFT)));
}

static Log
follow (const NclProblem *truth, const NclPoints *equilibria, const double *start, guint most_turns,
        GArray *points)
{
  Log log = { .truth = truth,
              .n = ncl_problem_order (truth),
              .points = points,
              .equilibria = equilibria,
              .most_turns = most_turns };

  g_array_set_size (points, 0);
  for (guint i = 0; i < log.n; i++) {
    log.range[i] = (NclRange){ start[i], start[i] };
    log.extreme[i] = start[i];
    log.peak[i] = NAN;
  }
  if (note (&log, start, 0))
    (truth->map->model->is_map ? iterate : solve) (&log, start);
  return log;
}

/* In the plane no orbit of an autonomous ODE is irregular, and a map gets later steps. */
static Log
follow_for_long_enough (const NclProblem *truth, const NclPoints *equilibria, const double *start,
                        GArray *points)
{
  const NclModel *model = truth->map->model;

  if (model->autonomous && !model->is_map && model->n > 2) {
    const Log log = follow (truth, equilibria, start, IRREGULAR_TURNS, points);

    for (guint i = 0; i < log.n; i++)
      if (MIN (log.higher[i], log.lower[i]) >= IRREGULAR_PEAKS)
        return log;
  }
  return follow (truth, equilibria, start, model->autonomous ? TURNS : FORCED_TURNS, points);
}

NclRunLength
ncl_run_length_find (const NclProblem *truth, const double *start)
{
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (NclPoints) equilibria = ncl_equilibria_find (truth);
  const Log log = follow_for_long_enough (truth, equilibria, start, points);
  const NclRange rates = range_of_rates (truth, equilibria);
  const double settling = points->len > 0 ? settling_time (&log, SETTLED) : 0;

  if (!(settling > 0))
    return (NclRunLength){ rates.hi > 0 ? RELAXATION / rates.lo : NAN, rates.hi, FALSE };

  double duration = AFTERMATH * settling;
  if (shows_slopes (&log))
    duration = slope_field_time (&log, settling);
  else if (log.creeps)
    duration = fmin (duration, CREEPING * settling_time (&log, WAY_LEFT));
  return (NclRunLength){ duration,
                         truth->map->model->is_map
                             ? 0
                             : fmax (rates.hi, fastest_decay (&log, duration / AFTERMATH)),
                         shows_slopes (&log) || log.most_turns == IRREGULAR_TURNS };
}
