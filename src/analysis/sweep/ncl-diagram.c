#include "ncl-diagram.h"

#include "ncl-envelope.h"
#include "ncl-lane-exponents.h"
#include "ncl-lyapunov.h"
#include "ncl-parallel.h"
#include "ncl-swings.h"

#include <string.h>

/* Columns that one task takes. */
#define BATCH 64
#define LONGEST_SHORT_CYCLE 16
#define STEPS_BETWEEN_CHECKS 1024
/* Rounding brings an orbit that settles to a fixed point or a short cycle of its last bits. Most
 * periods of those divide this. */
#define RECURRENCE 12
/* For a picture it is enough that every variable moves by less than this share of itself in them.
 * Over the longest transient that adds up to a pixel only if it grows ten-thousandfold. */
#define UNSEEN_MOVE 1e-10
/* A transient is looked at about this often, to see whether it has ended. It has if it is within
 * this share of the box, which no picture shows. */
#define LOOKS 256
#define UNSEEN 2e-3

/* The values at which steady states are searched for, for a scheme that is built on them. */
static const NclAllowance SEED_NODES = { 7, 65 };

typedef struct {
  NclProblem problem;
  const NclDiagramSpec *spec;
  const NclSeedGrid *seeds;
  NclDiagram *result;
} Job;

/* Where an orbit of the ODE stands once its fate is judged, and how widely it still moves. */
typedef struct {
  double state[NCL_MAX_VARIABLES];
  double width;
} Ending;

/* Orbits are numbered by column and start. */
typedef struct {
  NclEnsemble ensemble;
  const Job *job;
  NclFamily *family;
  NclStepper *stepper, *single;
  NclLaneExponents *exponents; /* or NULL */
  NclSwings *swings;           /* or NULL */
  guint first, n_lanes;        /* the orbits in the lanes */
  gboolean recurs;             /* all of them repeat after RECURRENCE steps */
  double *earlier;             /* scratch for their variables, or NULL if a step depends on more */
  Ending *endings;             /* of the ODE's orbits, from `first` on */
} Task;

double
ncl_diagram_column_value (NclSweep sweep, guint columns, guint column)
{
  return ncl_spacing_at (ncl_spacing_of_sweep (sweep),
                         columns > 1 ? (double)column / (columns - 1) : 0);
}

/* Returns the orbit's start. */
static const double *
move_to_orbit (Task *self, guint orbit)
{
  const NclDiagramSpec *spec = self->job->spec;
  const double value =
      ncl_diagram_column_value (spec->sweep, spec->columns, spec->first + orbit / spec->n_starts);

  ncl_family_move (self->family, &value);
  return spec->starts + (gsize)(orbit % spec->n_starts) * self->family->own.n;
}

static float *
values_of (const Task *self, guint orbit)
{
  return self->job->result->values + (gsize)orbit * self->job->result->keep;
}

/* Where the model is undefined at the start, as when a swept divisor is zero, there is no orbit. */
static void
note_failure (Task *self, guint orbit)
{
  NclDiagram *result = self->job->result;
  double rates[NCL_MAX_VARIABLES];

  if (result->values != NULL) {
    values_of (self, orbit)[0] = NAN;
    if (!ncl_swept_linearize (&self->family->model, move_to_orbit (self, orbit), rates))
      return;
  }
  result->diverged[orbit / result->n_starts] += 1.0F / (float)result->n_starts;
}

static gboolean
lacks_exponent (const Task *self, guint orbit)
{
  const NclDiagram *result = self->job->result;

  return result->lyapunov != NULL && isnan (result->lyapunov[orbit / result->n_starts]);
}

static const double *
load_cb (NclEnsemble *ensemble, guint index, double *state)
{
  Task *self = (Task *)ensemble;

  memcpy (state, move_to_orbit (self, index), self->family->own.n * sizeof *state);
  return self->family->values;
}

/* For the ODE it is known on a planar cycle and at a steady state. */
static double
find_true_exponent (Task *self, guint orbit, const NclFate *fate)
{
  NclFamily *family = self->family;
  NclPoint point;

  if (ncl_fate_keeps_moving (fate))
    return family->own.n == 2 ? 0 : NAN;
  move_to_orbit (self, orbit);
  if (!ncl_swept_refine (&family->own, fate->state, point.state))
    return NAN;
  ncl_family_classify (family, &point);
  return ncl_spectrum_growth (point.spectrum, family->own.n, FALSE)
         * family->values[ncl_slot_step (family->truth->model)];
}

static void
store_cb (NclEnsemble *ensemble, guint index, const NclFate *fate)
{
  Task *self = (Task *)ensemble;
  Ending *ending = &self->endings[index - self->first];
  const NclRange extent = ncl_fate_keeps_moving (fate) ? fate->extent[self->job->spec->variable]
                                                       : (NclRange){ NAN, NAN };

  values_of (self, index)[0] = (float)extent.lo;
  values_of (self, index)[1] = (float)extent.hi;
  self->job->result->holds[index] = NCL_HOLDS_EXTENT;
  memcpy (ending->state, fate->state, sizeof ending->state);
  if (ncl_fate_keeps_moving (fate) || fate->reason == NCL_REASON_UNSETTLED)
    ending->width = ncl_range_width (fate->extent[self->job->spec->variable]);
  if (fate->kind == NCL_FATE_FAILED)
    note_failure (self, index);
  else if (lacks_exponent (self, index))
    self->job->result->lyapunov[index / self->job->spec->n_starts] =
        find_true_exponent (self, index, fate);
}

/* An orbit that was left out for its unsteady extent counts after all if its swing lasts: chaos
 * fills its extent slowly, and looks can miss spikes. The ODE's extent may be known already from
 * more turns, though only at its steps. */
static void
keep_swing (Task *self, guint orbit, const NclSwing *swing)
{
  NclDiagram *result = self->job->result;
  const guint n_maxima =
      swing->kind == NCL_SWING_VARIED ? MIN (swing->n_maxima, result->keep - 2) : 0;
  float *values = values_of (self, orbit);
  NclRange extent = swing->extent;

  if (swing->kind == NCL_SWING_NONE || (isnan (values[0]) && !swing->lasts))
    return;
  if (result->holds[orbit] == NCL_HOLDS_EXTENT)
    extent = (NclRange){ fmin (extent.lo, values[0]), fmax (extent.hi, values[1]) };
  result->holds[orbit] = n_maxima > 0 ? NCL_HOLDS_MAXIMA : NCL_HOLDS_EXTENT;
  values[0] = (float)extent.lo;
  values[1] = (float)extent.hi;
  for (guint k = 0; k + 2 < result->keep; k++)
    values[k + 2] = k < n_maxima ? (float)swing->maxima[k] : NAN;
}

/* Takes up the ODE's oscillating orbits where their fates left them, as many at once as fit. */
static void
watch_true_swings (Task *self, guint end)
{
  const NclRange side = self->job->problem.box[self->job->spec->variable];

  for (guint next = self->first; next < end && !ncl_problem_is_cancelled (&self->job->problem);) {
    guint orbits[NCL_LANES], count = 0;

    for (; next < end && count < NCL_LANES; next++) {
      const Ending *ending = &self->endings[next - self->first];

      if (!(ending->width > UNSEEN * ncl_range_width (side)))
        continue;
      move_to_orbit (self, next);
      ncl_stepper_load (self->stepper, count, ending->state);
      ncl_stepper_set_slow (self->stepper, count, self->family->values);
      ncl_swings_add (self->swings, count, self->family->values, ending->width);
      orbits[count++] = next;
    }
    ncl_stepper_prepare (self->stepper);
    ncl_swings_run (self->swings, self->job->spec->swing_steps);
    for (guint lane = 0; lane < count; lane++)
      keep_swing (self, orbits[lane], ncl_swings_get (self->swings, lane));
  }
}

/* Goes on with the lanes of a scheme that visibly move, over these widths. */
static void
watch_swings (Task *self, const double *widths)
{
  for (guint lane = 0; lane < self->n_lanes; lane++)
    if (widths[lane] > 0)
      ncl_swings_add (self->swings, lane, NULL, widths[lane]);
  ncl_swings_run (self->swings, self->job->spec->swing_steps);
  for (guint lane = 0; lane < self->n_lanes; lane++)
    if (widths[lane] > 0)
      keep_swing (self, self->first + lane, ncl_swings_get (self->swings, lane));
}

static void
keep_iterates (Task *self)
{
  const guint keep = self->job->spec->keep;
  const double *shown = ncl_stepper_states (self->stepper)
                        + (gsize)self->job->spec->variable * ncl_stepper_width (self->stepper);

  for (guint step = 0; step < keep; step++) {
    ncl_stepper_advance (self->stepper, self->n_lanes, 1);
    for (guint lane = 0; lane < self->n_lanes; lane++)
      values_of (self, self->first + lane)[step] =
          (float)ncl_max (ncl_min (shown[lane], G_MAXFLOAT), -G_MAXFLOAT);
  }
  for (guint lane = 0; lane < self->n_lanes; lane++) {
    float *values = values_of (self, self->first + lane);
    for (guint period = 1; period <= LONGEST_SHORT_CYCLE && 2 * period < keep; period++)
      if (memcmp (values, values + period, (keep - period) * sizeof *values) == 0) {
        values[period] = NAN;
        break;
      }
  }
}

static void
keep_states (Task *self)
{
  const gsize keep = self->job->spec->keep, n = self->family->own.n;

  for (gsize step = 0; step < keep; step++) {
    ncl_stepper_advance (self->stepper, self->n_lanes, 1);
    for (guint lane = 0; lane < self->n_lanes; lane++)
      ncl_stepper_read (self->stepper, lane,
                        self->job->result->states + ((self->first + lane) * keep + step) * n);
  }
}

/* The variables and the time, with the family moved to the lane's column. */
static void
move_to_lane (Task *self, guint lane, double *state)
{
  const gsize n = self->family->own.n, width = ncl_stepper_width (self->stepper);

  move_to_orbit (self, self->first + lane);
  ncl_stepper_read (self->stepper, lane, state);
  state[n] = ncl_stepper_states (self->stepper)[n * width + lane];
}

/* Measures the exponents of the columns' first starts together, which leaves few to measure. */
static void
measure_first_exponents (Task *self)
{
  const guint n_starts = self->job->spec->n_starts,
              column = (self->first + n_starts - 1) / n_starts;
  double state[NCL_MAX_ORDER];
  guint count = 0;

  for (guint lane = column * n_starts - self->first; lane < self->n_lanes; lane += n_starts) {
    move_to_lane (self, lane, state);
    ncl_lane_exponents_load (self->exponents, count++, state);
  }
  ncl_lane_exponents_measure (self->exponents, count, self->job->spec->lyapunov_steps,
                              self->job->result->lyapunov + column);
}

/* Measures the exponent from where a lane stands. Returns FALSE if the orbit fails meanwhile. */
static gboolean
measure_exponent (Task *self, guint lane)
{
  const guint n = self->family->own.n, orbit = self->first + lane;
  double state[NCL_MAX_ORDER];

  move_to_lane (self, lane, state);
  ncl_stepper_load (self->single, 0, state);
  ncl_stepper_states (self->single)[n] = state[n];
  ncl_stepper_set_slow (self->single, 0, self->family->values);
  ncl_stepper_prepare (self->single);
  self->job->result->lyapunov[orbit / self->job->spec->n_starts] =
      ncl_lyapunov_exponent (self->family, self->single, self->job->spec->lyapunov_steps);
  return ncl_stepper_is_sound (self->single, 0);
}

/* Each lane has taken so many more steps. */
static void
note_steps (const Task *self, guint64 steps)
{
  const NclDiagramSpec *spec = self->job->spec;
  const double each = (double)(spec->discard + spec->lyapunov_steps + spec->keep);

  if (spec->note_progress != NULL)
    spec->note_progress ((double)steps / each * self->n_lanes / spec->n_starts / spec->columns,
                         spec->data);
}

/* Takes RECURRENCE steps, and says whether every lane is then where it was. */
static gboolean
try_recurrence (Task *self)
{
  const gsize width = ncl_stepper_width (self->stepper), size = self->family->own.n * width;
  const double *states = ncl_stepper_states (self->stepper);
  const gboolean is_drawn = self->job->spec->kind == NCL_KEEP_ITERATES;

  memcpy (self->earlier, states, size * sizeof *states);
  ncl_stepper_advance (self->stepper, self->n_lanes, RECURRENCE);
  for (gsize row = 0; row < size; row += width)
    for (gsize k = row; k < row + self->n_lanes; k++)
      if (memcmp (self->earlier + k, states + k, sizeof *states) != 0
          && !(is_drawn && fabs (states[k] - self->earlier[k]) < UNSEEN_MOVE * fabs (states[k])))
        return FALSE;
  return TRUE;
}

/* Leaves out the steps that would change nothing. */
static void
take_leap (Task *self, guint64 steps)
{
  if (!self->recurs && self->earlier != NULL && steps >= RECURRENCE) {
    self->recurs = try_recurrence (self);
    steps -= RECURRENCE;
  }
  ncl_stepper_advance (self->stepper, self->n_lanes, self->recurs ? steps % RECURRENCE : steps);
}

static void
skip (Task *self, guint64 steps)
{
  for (guint64 done = 0; done < steps && !ncl_problem_is_cancelled (&self->job->problem);
       done += STEPS_BETWEEN_CHECKS) {
    const guint64 leap = MIN (STEPS_BETWEEN_CHECKS, steps - done);

    take_leap (self, leap);
    note_steps (self, leap);
  }
}

/* Skips the transient, and marks the lanes that are visibly still on their way at its end. Those
 * that visibly move get their widths. The looks are unevenly spaced, so that they keep time with no
 * cycle. */
static void
watch_transient (Task *self, gboolean *unsettled, double *widths)
{
  const NclDiagramSpec *spec = self->job->spec;
  const double *shown = ncl_stepper_states (self->stepper)
                        + (gsize)spec->variable * ncl_stepper_width (self->stepper);
  const guint n_lanes = self->n_lanes;
  NclEnvelope envelopes[NCL_LANES];
  NclRange windows[NCL_LANES][3];
  guint64 done = 0;

  for (guint lane = 0; lane < n_lanes; lane++) {
    envelopes[lane] = (NclEnvelope){ .n = 1, .box = self->job->problem.box + spec->variable };
    ncl_envelope_start (&envelopes[lane], windows[lane]);
  }
  for (guint look = 1; look <= LOOKS; look++) {
    const guint64 until =
        MAX (MIN (spec->discard * look / LOOKS + look % 4 % 3, spec->discard), done);

    skip (self, until - done);
    done = until;
    for (guint lane = 0; lane < n_lanes; lane++) {
      ncl_box_include (envelopes[lane].current, 1, shown + lane);
      ncl_envelope_tick (&envelopes[lane]);
    }
  }
  for (guint lane = 0; lane < n_lanes; lane++) {
    widths[lane] = envelopes[lane].sizes[2] > UNSEEN ? ncl_range_width (*envelopes[lane].last) : 0;
    unsettled[lane] =
        widths[lane] > 0
        && (!ncl_envelope_is_bounded (&envelopes[lane]) || ncl_envelope_shrinks (&envelopes[lane]));
  }
}

/* Whether a lane rests at an unstable point, where only a variable that fell to zero holds it. */
static gboolean
is_stranded (Task *self, guint lane)
{
  NclPoint point;
  gboolean has_zero = FALSE;

  if (self->job->spec->keep < 2 || !isnan (values_of (self, self->first + lane)[1]))
    return FALSE;
  ncl_stepper_read (self->stepper, lane, point.state);

  const double *start = move_to_orbit (self, self->first + lane);
  for (guint i = 0; i < self->family->own.n; i++)
    has_zero |= point.state[i] == 0 && start[i] != 0;
  if (!has_zero)
    return FALSE;
  ncl_family_classify (self->family, &point);
  return point.stability == NCL_UNSTABLE;
}

static void
run_lanes (Task *self)
{
  const NclDiagramSpec *spec = self->job->spec;
  const gboolean is_watched =
      spec->kind == NCL_KEEP_ITERATES && !ncl_problem_is_draft (&self->job->problem);
  gboolean fails_later[NCL_LANES] = { FALSE }, unsettled[NCL_LANES] = { FALSE };
  double widths[NCL_LANES] = { 0 };

  for (guint lane = 0; lane < self->n_lanes; lane++) {
    ncl_stepper_load (self->stepper, lane, move_to_orbit (self, self->first + lane));
    ncl_stepper_set_slow (self->stepper, lane, self->family->values);
  }
  ncl_stepper_prepare (self->stepper);
  self->recurs = FALSE;
  if (is_watched)
    watch_transient (self, unsettled, widths);
  else
    skip (self, spec->discard);
  if (self->exponents != NULL)
    measure_first_exponents (self);
  for (guint lane = 0; lane < self->n_lanes; lane++)
    fails_later[lane] = lacks_exponent (self, self->first + lane) && !measure_exponent (self, lane);
  (spec->kind == NCL_KEEP_STATES ? keep_states : keep_iterates) (self);
  note_steps (self, (guint64)spec->lyapunov_steps + spec->keep);
  for (guint lane = 0; lane < self->n_lanes; lane++)
    if (fails_later[lane] || !ncl_stepper_is_sound (self->stepper, lane))
      note_failure (self, self->first + lane);
    else if (unsettled[lane] || (is_watched && is_stranded (self, lane)))
      values_of (self, self->first + lane)[0] = NAN;
  if (self->swings != NULL)
    watch_swings (self, widths);
}

static void
run_scheme (Task *self, guint end)
{
  const NclProblem *problem = &self->job->problem;
  const NclSweptEquations *own = &self->family->own;
  g_autoptr (NclStepper) single = self->single =
      ncl_stepper_new (problem->map, problem->values, own->slow, own->n_slow, FALSE);
  g_autoptr (NclLaneExponents) exponents = self->exponents =
      self->job->spec->lyapunov_steps > 0 ? ncl_lane_exponents_new (self->family) : NULL;
  g_autofree double *earlier = self->earlier =
      problem->map->kind != NCL_MAP_FLOW && !problem->map->timed
              && !ncl_model_has_events (problem->map->model)
          ? g_new (double, (gsize)own->n *NCL_LANES)
          : NULL;

  for (; self->first < end && !ncl_problem_is_cancelled (problem); self->first += self->n_lanes) {
    self->n_lanes = MIN (ncl_stepper_width (self->stepper), end - self->first);
    run_lanes (self);
  }
}

static void
run_ode (Task *self, guint end)
{
  g_autofree Ending *endings = self->endings = g_new0 (Ending, end - self->first);

  ncl_ensemble_run (&self->ensemble, self->first, end);
  if (self->swings != NULL)
    watch_true_swings (self, end);
}

static void
run_batch (guint index, gpointer data)
{
  const Job *job = data;
  const NclProblem *problem = &job->problem;
  const NclDiagramSpec *spec = job->spec;
  g_autoptr (NclFamily) family = ncl_family_new (problem, &spec->sweep, 1, job->seeds);
  const guint end = MIN ((index + 1) * BATCH, job->result->columns) * spec->n_starts;
  Task task = { .ensemble = { .problem = problem,
                              .slow = family->own.slow,
                              .n_slow = family->own.n_slow,
                              .max_steps = spec->discard,
                              .watch = NCL_WATCH_EXTENTS,
                              .load = load_cb,
                              .store = store_cb },
                .job = job,
                .family = family,
                .first = index * BATCH * spec->n_starts };

  g_autoptr (NclStepper) stepper = task.stepper =
      spec->kind != NCL_KEEP_EXTENTS || spec->swing_steps > 0 ? ncl_stepper_new (
          problem->map, problem->values, family->own.slow, family->own.n_slow, TRUE)
                                                              : NULL;
  g_autoptr (NclSwings) swings = task.swings =
      spec->swing_steps > 0
          ? ncl_swings_new (problem, stepper, family->own.slow, family->own.n_slow, spec->variable)
          : NULL;
  const guint saved = ncl_subnormals_suspend ();
  (spec->kind == NCL_KEEP_EXTENTS ? run_ode : run_scheme) (&task, end);
  ncl_subnormals_resume (saved);
}

NclDiagram *
ncl_diagram_new (const NclProblem *problem, const NclDiagramSpec *spec)
{
  NclDiagram *self = g_new0 (NclDiagram, 1);
  const gboolean extents = spec->kind == NCL_KEEP_EXTENTS;
  g_autoptr (NclMap) adaptive = extents ? ncl_problem_lane_map (problem) : NULL;
  g_autoptr (NclSeedGrid) seeds =
      ncl_seed_grid_for_tuning (problem, &spec->sweep, 1, ncl_afford_count (problem, SEED_NODES));
  Job job = { *problem, spec, seeds, self };

  job.problem.map = extents ? adaptive : problem->map;
  *self = (NclDiagram){ .sweep = spec->sweep,
                        .columns = spec->count > 0 ? spec->count : spec->columns,
                        .n_starts = spec->n_starts,
                        .keep = extents ? 2 + (spec->swing_steps > 0 ? NCL_MAX_MAXIMA : 0)
                                        : spec->keep };

  const gsize kept = (gsize)self->columns * self->n_starts * self->keep;
  if (spec->kind == NCL_KEEP_STATES)
    self->states = g_new (double, kept *ncl_problem_order (problem));
  else
    self->values = g_new (float, kept);
  self->holds = g_new0 (NclHolds, (gsize)self->columns * self->n_starts);
  self->diverged = g_new0 (float, self->columns);
  self->lyapunov = spec->lyapunov_steps > 0 ? g_new (double, self->columns) : NULL;
  for (guint k = 0; k < self->columns && self->lyapunov != NULL; k++)
    self->lyapunov[k] = NAN;
  ncl_parallel_for ((self->columns + BATCH - 1) / BATCH, run_batch, &job);
  return self;
}

void
ncl_diagram_free (NclDiagram *self)
{
  g_free (self->values);
  g_free (self->states);
  g_free (self->holds);
  g_free (self->diverged);
  g_free (self->lyapunov);
  g_free (self);
}
