#include "ncl-diagram.h"

#include "ncl-parallel.h"

#include <math.h>
#include <string.h>

/* Columns that one task takes. */
#define BATCH 64
/* Steps in which the tangent vector finds its direction before it is measured. */
#define WARM_UP 20
/* An ODE's orbit is a cycle when it spans this share of the box, and two spans agree this well. */
#define SMALLEST_CYCLE 2e-3
#define STEADY_CYCLE 0.04

typedef struct {
  NclProblem problem;
  const NclDiagramSpec *spec;
  const NclSurvey *survey;
  NclDiagram *result;
} Job;

/* One task's tools. */
typedef struct {
  const Job *job;
  NclFamily *family;
  NclStepper *stepper, *single;
  guint first, n_lanes; /* the orbits in the lanes, numbered by column and start */
} Bench;

double
ncl_diagram_column_value (NclSweep sweep, guint columns, guint column)
{
  return ncl_range_at (sweep.range, columns > 1 ? (double)column / (columns - 1) : 0);
}

/* A flow has no formula for its derivative, so a neighboring solution stands in for it. */
static void
stretch_by_flow (NclFamily *family, NclFlow *flow, const double *before, const double *after,
                 const double *tangent, double *stretched)
{
  const guint n = family->own.n;
  const double distance =
      1e-6
      / ncl_box_distance (family->problem->box, n, tangent, (const double[NCL_MAX_VARIABLES]){ 0 });

  for (guint i = 0; i < n; i++)
    stretched[i] = before[i] + distance * tangent[i];
  ncl_flow_start (flow, stretched, before[n], 1);
  ncl_flow_advance (flow, family->values[ncl_slot_step (family->truth->model)]);
  for (guint i = 0; i < n; i++)
    stretched[i] = (ncl_flow_state (flow)[i] - after[i]) / distance;
}

double
ncl_lyapunov_exponent (NclFamily *family, NclStepper *stepper, guint steps)
{
  const NclMap *map = family->problem->map;
  const guint n = family->own.n;
  g_autoptr (NclFlow) flow = map->kind == NCL_MAP_FLOW
                                 ? ncl_flow_new (map->model, family->values, NCL_ACCURACY_PRECISE)
                                 : NULL;
  const double *state = ncl_stepper_states (stepper);
  double tangent[NCL_MAX_VARIABLES], stretched[NCL_MAX_VARIABLES], before[NCL_MAX_ORDER], sum = 0;

  for (guint i = 0; i < n; i++)
    tangent[i] = 1 / sqrt (1 + i);
  for (guint step = 0; step < WARM_UP + steps; step++) {
    double size = 0;

    memcpy (before, state, (n + 1) * sizeof *state);
    ncl_stepper_advance (stepper, 1, 1);
    for (guint i = 0; i < n; i++)
      if (!ncl_value_is_sound (state[i]))
        return NAN;
    if (flow != NULL) {
      stretch_by_flow (family, flow, before, state, tangent, stretched);
    } else {
      ncl_linearizer_matrix (family->linearizer, before, before[n], state, family->own.scratch);
      ncl_transform (n, family->own.scratch, tangent, stretched);
    }
    for (guint i = 0; i < n; i++)
      size += stretched[i] * stretched[i];
    if (size == 0)
      return -INFINITY;
    for (guint i = 0; i < n; i++)
      tangent[i] = stretched[i] / sqrt (size);
    sum += step >= WARM_UP ? log (size) / 2 : 0;
  }
  return sum / steps;
}

static void
move_to_column (Bench *self, guint column)
{
  const NclDiagramSpec *spec = self->job->spec;
  const double value = ncl_diagram_column_value (spec->sweep, spec->columns, column);

  ncl_family_move (self->family, &value);
}

static void
load_lanes (Bench *self)
{
  const NclDiagramSpec *spec = self->job->spec;

  for (guint lane = 0; lane < self->n_lanes; lane++) {
    const guint orbit = self->first + lane;

    if (lane == 0 || orbit % spec->n_starts == 0)
      move_to_column (self, orbit / spec->n_starts);
    ncl_stepper_load (self->stepper, lane,
                      spec->starts + (gsize)(orbit % spec->n_starts) * self->family->own.n);
    ncl_stepper_set_slow (self->stepper, lane, self->family->values);
  }
  ncl_stepper_prepare (self->stepper);
}

static float *
values_of (const Bench *self, guint lane)
{
  return self->job->result->values + (gsize)(self->first + lane) * self->job->result->keep;
}

static const double *
shown_lanes (const Bench *self)
{
  return ncl_stepper_states (self->stepper) + (gsize)self->job->spec->variable * NCL_LANES;
}

static void
keep_iterates (Bench *self)
{
  const guint keep = self->job->spec->keep;

  for (guint step = 0; step < keep; step++) {
    ncl_stepper_advance (self->stepper, self->n_lanes, 1);
    for (guint lane = 0; lane < self->n_lanes; lane++)
      values_of (self, lane)[step] =
          (float)ncl_max (ncl_min (shown_lanes (self)[lane], NCL_DIVERGED), -NCL_DIVERGED);
  }
  /* A short cycle is kept just once. */
  for (guint lane = 0; lane < self->n_lanes; lane++) {
    float *values = values_of (self, lane);
    for (guint period = 1; period <= 16 && 2 * period < keep; period++)
      if (memcmp (values, values + period, (keep - period) * sizeof *values) == 0) {
        values[period] = NAN;
        break;
      }
  }
}

static void
keep_extents (Bench *self)
{
  const NclDiagramSpec *spec = self->job->spec;
  const double width = ncl_range_width (self->job->problem.box[spec->variable]);
  NclRange spans[2][NCL_LANES];

  for (guint half = 0; half < 2; half++)
    for (guint step = 0; step < spec->keep; step++) {
      ncl_stepper_advance (self->stepper, self->n_lanes, 1);
      for (guint lane = 0; lane < self->n_lanes; lane++) {
        const double value = shown_lanes (self)[lane];
        spans[half][lane] = step == 0 ? (NclRange){ value, value }
                                      : (NclRange){ MIN (spans[half][lane].lo, value),
                                                    MAX (spans[half][lane].hi, value) };
      }
    }
  for (guint lane = 0; lane < self->n_lanes && spec->keep > 0; lane++) {
    const NclRange a = spans[0][lane], b = spans[1][lane];
    const gboolean is_cycle =
        ncl_range_width (b) > SMALLEST_CYCLE * width
        && fabs (a.lo - b.lo) + fabs (a.hi - b.hi) < STEADY_CYCLE * ncl_range_width (b)
        && ncl_value_is_sound (ncl_range_width (b));

    values_of (self, lane)[0] = is_cycle ? (float)b.lo : NAN;
    values_of (self, lane)[1] = is_cycle ? (float)b.hi : NAN;
  }
}

static float
find_exponent (Bench *self, guint lane, double *state)
{
  NclFamily *family = self->family;
  NclPoint point;

  move_to_column (self, (self->first + lane) / self->job->spec->n_starts);
  if (!family->continuous) {
    ncl_stepper_load (self->single, 0, state);
    ncl_stepper_set_slow (self->single, 0, family->values);
    ncl_stepper_prepare (self->single);
    return (float)ncl_lyapunov_exponent (family, self->single, self->job->spec->lyapunov_steps);
  }
  /* For the ODE it is known on a planar cycle and at a steady state. */
  if (!isnan (values_of (self, lane)[0]))
    return family->own.n == 2 ? 0 : NAN;
  memcpy (point.state, state, family->own.n * sizeof *state);
  if (!ncl_swept_polish (&family->own, point.state)
      || ncl_box_distance (family->own.box, family->own.n, point.state, state) > 0.02)
    return NAN;
  ncl_family_classify (family, &point);
  return (float)(ncl_spectrum_growth (point.spectrum, family->own.n, FALSE)
                 * family->values[ncl_slot_step (family->truth->model)]);
}

static void
conclude_lanes (Bench *self)
{
  NclDiagram *result = self->job->result;
  double state[NCL_MAX_VARIABLES];

  for (guint lane = 0; lane < self->n_lanes; lane++) {
    const guint column = (self->first + lane) / result->n_starts;
    gboolean sound = TRUE;

    ncl_stepper_read (self->stepper, lane, state);
    for (guint i = 0; i < self->family->own.n; i++)
      sound &= ncl_value_is_sound (state[i]);
    if (!sound) {
      values_of (self, lane)[0] = NAN;
      result->diverged[column] += 1.0F / (float)result->n_starts;
    } else if (result->lyapunov != NULL && isnan (result->lyapunov[column])) {
      result->lyapunov[column] = find_exponent (self, lane, state);
    }
  }
}

static void
run_batch (guint index, gpointer data)
{
  const Job *job = data;
  const NclDiagramSpec *spec = job->spec;
  g_autoptr (NclFamily) family = ncl_family_new (&job->problem, &spec->sweep, 1, job->survey);
  g_autoptr (NclStepper) stepper = ncl_stepper_new (job->problem.map, job->problem.values,
                                                    family->own.slow, family->own.n_slow, TRUE);
  g_autoptr (NclStepper) single = ncl_stepper_new (job->problem.map, job->problem.values,
                                                   family->own.slow, family->own.n_slow, FALSE);
  const guint end = MIN ((index + 1) * BATCH, spec->columns) * spec->n_starts,
              saved = ncl_subnormals_suspend ();
  Bench bench = { job, family, stepper, single, index * BATCH * spec->n_starts, 0 };

  for (; bench.first < end && !ncl_problem_is_cancelled (&job->problem); bench.first += NCL_LANES) {
    bench.n_lanes = MIN (NCL_LANES, end - bench.first);
    load_lanes (&bench);
    for (guint64 done = 0; done < spec->discard && !ncl_problem_is_cancelled (&job->problem);
         done += 1024)
      ncl_stepper_advance (stepper, bench.n_lanes, MIN (1024, spec->discard - done));
    (job->result->extents ? keep_extents : keep_iterates) (&bench);
    conclude_lanes (&bench);
  }
  ncl_subnormals_resume (saved);
}

NclDiagram *
ncl_diagram_new (const NclProblem *problem, const NclDiagramSpec *spec)
{
  NclDiagram *self = g_new0 (NclDiagram, 1);
  const gboolean continuous = problem->map->kind == NCL_MAP_FLOW;
  g_autoptr (NclMap) paced =
      continuous ? ncl_map_new_paced (problem->map->model, problem->box) : NULL;
  g_autoptr (NclSurvey) survey =
      ncl_map_wants_landmarks (problem->map, problem->phi)
          ? ncl_survey_new (problem, &spec->sweep, 1, problem->effort == NCL_EFFORT_QUICK ? 7 : 65)
          : NULL;
  Job job = { *problem, spec, survey, self };

  job.problem.map = continuous ? paced : problem->map;
  *self = (NclDiagram){ .sweep = spec->sweep,
                        .columns = spec->columns,
                        .n_starts = spec->n_starts,
                        .keep = continuous ? 2 : spec->keep,
                        .extents = continuous };
  self->values = g_new (float, (gsize)self->columns * self->n_starts * self->keep);
  self->diverged = g_new0 (float, self->columns);
  self->lyapunov = spec->lyapunov_steps > 0 ? g_new (float, self->columns) : NULL;
  for (guint k = 0; k < self->columns && self->lyapunov != NULL; k++)
    self->lyapunov[k] = NAN;
  ncl_parallel_for ((self->columns + BATCH - 1) / BATCH, run_batch, &job);
  return self;
}

void
ncl_diagram_free (NclDiagram *self)
{
  g_free (self->values);
  g_free (self->diverged);
  g_free (self->lyapunov);
  g_free (self);
}
