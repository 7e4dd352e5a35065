#include "ncl-orbit.h"

#include "ncl-trajectory.h"
#include "ncl-trust.h"

#include <float.h>
#include <string.h>

/* Doubles kept for all the orbits of one call. */
#define MEMORY_BUDGET 2000000
/* However many they are, each keeps enough points to show its shape. */
#define FEWEST_POINTS 64
/* Asking whether the work is cancelled costs more than a light step. */
#define STEPS_BETWEEN_CHECKS 256
/* A solution curve gets a point at least this often, as shares of the box and of its duration. */
#define LONGEST_CHORD 0.006
#define LONGEST_PAUSE 0.002
/* Of those points on the least budget, and the most that one step is cut into. */
#define POINTS_SAVING 2.5
#define MOST_PIECES 16
/* No solver step is longer than these shares of the run, so that it cannot leap over a pulse. */
#define LONGEST_STEP (1. / 50)
#define LONGEST_FORCED_STEP (1. / 400)
/* A solution is at rest when a step of half the longest changes only its last digits. */
#define AT_REST (4 * DBL_EPSILON)

static const NclAllowance SOLVER_STEPS = { 1500, 60000 };

void
ncl_orbit_free (NclOrbit *self)
{
  g_clear_pointer (&self->jumps, g_array_unref);
  g_free (self->points);
  g_free (self);
}

static void
note_jump (NclOrbit *self, guint point)
{
  if (self->jumps == NULL)
    self->jumps = g_array_new (FALSE, FALSE, sizeof (guint));
  g_array_append_val (self->jumps, point);
}

static void
append (NclOrbit *self, const double *state, gsize stride, double time)
{
  double *point = self->points + (gsize)self->length++ * self->width;

  for (gsize i = 0; i + 1 < self->width; i++)
    point[i] = state[i * stride];
  point[self->width - 1] = time;
}

/* Takes the steps since the last recorded point again, one at a time, to see how the orbit ends. */
static void
finish_failed (const NclProblem *problem, NclOrbit *orbit, guint64 stride)
{
  const guint n = orbit->width - 1;
  g_autoptr (NclStepper) stepper = ncl_stepper_new (problem->map, problem->values, NULL, 0, FALSE);
  double *state = ncl_stepper_states (stepper), before[NCL_MAX_ORDER];
  double time = ncl_orbit_point (orbit, orbit->length - 1)[n];

  memcpy (state, ncl_orbit_point (orbit, orbit->length - 1), orbit->width * sizeof *state);
  for (guint64 step = 0; step < stride && orbit->status == NCL_RUN_OK; step++) {
    memcpy (before, state, orbit->width * sizeof *state);
    ncl_stepper_advance (stepper, 1, 1);
    time += ncl_problem_step (problem);
    orbit->status = ncl_stepper_status (stepper, 0, before);
  }
  if (orbit->status == NCL_RUN_OK)
    orbit->status = NCL_RUN_UNDEFINED;
  if (ncl_all_finite (state, n))
    append (orbit, state, 1, time);
}

static void
iterate_block (const NclProblem *problem, NclStepper *stepper, NclOrbit **orbits, guint lanes,
               guint64 total, guint64 stride)
{
  const gsize width = ncl_stepper_width (stepper);
  const double *states = ncl_stepper_states (stepper);
  guint64 jumps[NCL_LANES] = { 0 };
  guint alive = lanes;

  for (guint64 step = 0;
       step < total && alive > 0
       && (step % STEPS_BETWEEN_CHECKS != 0 || !ncl_problem_is_cancelled (problem));) {
    const guint64 leap = MIN (stride, total - step);

    ncl_stepper_advance (stepper, lanes, leap);
    step += leap;
    const double time = problem->map->model->t0 + (double)step * ncl_problem_step (problem);
    for (guint lane = 0; lane < lanes; lane++) {
      if (orbits[lane]->status != NCL_RUN_OK)
        continue;
      if (ncl_stepper_is_sound (stepper, lane)) {
        if (ncl_stepper_jumps (stepper, lane)->count > jumps[lane])
          note_jump (orbits[lane], orbits[lane]->length);
        jumps[lane] = ncl_stepper_jumps (stepper, lane)->count;
        append (orbits[lane], states + lane, width, time);
      } else {
        finish_failed (problem, orbits[lane], leap);
        alive--;
      }
    }
  }
}

GPtrArray *
ncl_orbits_iterate (const NclProblem *problem, const double *starts, guint n_starts, guint64 steps,
                    guint64 at_least)
{
  const guint n = ncl_problem_order (problem);
  const guint64 total = MAX (steps, at_least),
                room = MAX (MEMORY_BUDGET / ((n + 1) * (guint64)MAX (n_starts, 1)), FEWEST_POINTS);
  /* An odd stride still shows an orbit that alternates. */
  const guint64 stride = (total / room) | 1;
  GPtrArray *orbits = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_orbit_free);
  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (problem->map, problem->values, NULL, 0, n_starts > 1);
  const guint width = ncl_stepper_width (stepper), saved = ncl_subnormals_suspend ();

  for (guint first = 0; first < n_starts; first += width) {
    const guint lanes = MIN (width, n_starts - first);

    for (guint lane = 0; lane < lanes; lane++) {
      NclOrbit *orbit = g_new0 (NclOrbit, 1);

      orbit->width = n + 1;
      orbit->trusted_until = INFINITY;
      orbit->points = g_new (double, (total / stride + 3) * orbit->width);
      append (orbit, starts + (gsize)(first + lane) * n, 1, problem->map->model->t0);
      ncl_stepper_load (stepper, lane, orbit->points);
      g_ptr_array_add (orbits, orbit);
    }
    iterate_block (problem, stepper, (NclOrbit **)orbits->pdata + first, lanes, total, stride);
  }
  ncl_subnormals_resume (saved);
  for (guint k = 0; k < n_starts; k++) {
    NclOrbit *orbit = orbits->pdata[k];
    orbit->n_in_run = (guint)MIN (orbit->length, (steps + stride - 1) / stride + 1);
  }
  return orbits;
}

static void
append_step (const NclTrajectory *path, double begins, double density, GArray *points)
{
  const NclProblem *truth = path->problem;
  const NclFlow *flow = path->flow;
  const guint n = ncl_problem_order (truth);
  const double duration = path->duration;
  const double step = ncl_flow_last_step (flow);
  const double chord = ncl_box_distance (truth->box, n, ncl_flow_state (flow),
                                         &g_array_index (points, double, points->len - n - 1));
  const guint pieces = (guint)CLAMP (
      ceil (density * MAX (chord / LONGEST_CHORD, step / (LONGEST_PAUSE * fabs (duration)))), 2,
      MOST_PIECES);
  double point[NCL_MAX_ORDER];

  for (guint k = 1; k <= pieces; k++) {
    const double fraction = (double)k / pieces;

    ncl_flow_interpolate (flow, fraction, point);
    point[n] = begins + copysign (ncl_flow_elapsed (flow) - (1 - fraction) * step, duration);
    if (ncl_all_finite (point, n))
      g_array_append_vals (points, point, n + 1);
  }
}

/* If a long step has changed nothing, fills in the rest of the run and returns TRUE. */
static gboolean
fill_rest (const NclTrajectory *path, double density, GArray *points)
{
  const guint n = ncl_problem_order (path->problem);
  const guint pieces = (guint)ceil (density * path->left / (LONGEST_PAUSE * fabs (path->duration)));
  const double *state = ncl_flow_state (path->flow);
  double point[NCL_MAX_ORDER];

  if (ncl_flow_last_step (path->flow) < path->longest_step / 2)
    return FALSE;
  for (guint i = 0; i < n; i++)
    if (!(fabs (state[i] - path->before[i]) <= AT_REST * fabs (path->before[i])))
      return FALSE;
  if (ncl_flow_is_escaping (path->flow))
    return FALSE;
  memcpy (point, &g_array_index (points, double, points->len - n - 1), (n + 1) * sizeof *point);

  const double time = point[n];
  for (guint k = 1; k <= pieces; k++) {
    point[n] = time + copysign (path->left * k / pieces, path->duration);
    g_array_append_vals (points, point, n + 1);
  }
  return TRUE;
}

NclOrbit *
ncl_orbit_solve (const NclProblem *truth, NclFlow *flow, const double *start, double duration,
                 double margin)
{
  double point[NCL_MAX_ORDER];

  memcpy (point, start, ncl_problem_order (truth) * sizeof *point);
  point[ncl_problem_order (truth)] = truth->map->model->t0;
  return ncl_orbit_solve_from (truth, flow, point, duration, margin);
}

NclOrbit *
ncl_orbit_solve_from (const NclProblem *truth, NclFlow *flow, const double *start, double duration,
                      double margin)
{
  const NclModel *model = truth->map->model;
  NclTrajectory path = {
    .problem = truth,
    .flow = flow,
    .duration = duration,
    .delay = start[model->n] - model->t0,
    .longest_step = fabs (duration) * (model->autonomous ? LONGEST_STEP : LONGEST_FORCED_STEP),
    .margin = margin,
    .max_steps = ncl_afford_count (truth, SOLVER_STEPS) / ncl_flow_step_cost (model->n)
  };
  const double density = ncl_spare (truth, POINTS_SAVING);
  NclOrbit *self = g_new0 (NclOrbit, 1);
  GArray *points = g_array_sized_new (FALSE, FALSE, sizeof (double), 1024 * (model->n + 1));

  g_array_append_vals (points, start, model->n + 1);
  ncl_trajectory_start (&path, start);
  for (guint64 jumps = 0; ncl_trajectory_step (&path); jumps = ncl_flow_jumps (flow)->count) {
    if (ncl_flow_last_step (flow) > 0) {
      append_step (&path, start[model->n], density, points);
    } else if (ncl_flow_jumps (flow)->count > jumps && path.status == NCL_RUN_OK) {
      const double time = g_array_index (points, double, points->len - 1);

      note_jump (self, points->len / (model->n + 1));
      g_array_append_vals (points, ncl_flow_state (flow), model->n);
      g_array_append_val (points, time);
    }
    if (model->autonomous && fill_rest (&path, density, points))
      break;
  }
  self->status = path.status;
  self->width = model->n + 1;
  self->n_in_run = self->length = points->len / self->width;
  self->points =
      g_realloc (g_array_free (points, FALSE), (gsize)self->length * self->width * sizeof (double));
  self->continuous = TRUE;
  self->trusted_until = INFINITY;
  return self;
}

static NclOrbit *
copy_orbit (const NclOrbit *self)
{
  NclOrbit *copy = g_memdup2 (self, sizeof *self);

  copy->points = g_memdup2 (self->points, sizeof (double) * self->length * self->width);
  copy->jumps = self->jumps != NULL ? g_array_copy (self->jumps) : NULL;
  return copy;
}

GPtrArray *
ncl_orbits_true (const NclProblem *truth, const double *starts, guint n_starts, double duration)
{
  return ncl_orbits_true_given (truth, starts, n_starts, duration, NULL);
}

GPtrArray *
ncl_orbits_true_given (const NclProblem *truth, const double *starts, guint n_starts,
                       double duration, const NclOrbit *given)
{
  const NclModel *model = truth->map->model;

  if (model->is_map)
    return ncl_orbits_iterate (truth, starts, n_starts, (guint64)duration, 0);

  GPtrArray *orbits = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_orbit_free);
  g_autoptr (NclFlow) flow = ncl_problem_new_drawing_flow (truth);
  NclProblem each = *truth;
  gsize kept = 0;
  for (gsize k = 0; k < n_starts; k++) {
    if (kept >= 2 * (gsize)MEMORY_BUDGET)
      each.budget = MIN (each.budget, NCL_DRAFT_BUDGET);

    const double *start = starts + k * model->n;
    const gboolean is_given = given != NULL && ncl_problem_is_draft (truth)
                              && memcmp (start, given->points, model->n * sizeof *start) == 0;
    NclOrbit *orbit =
        is_given ? copy_orbit (given) : ncl_orbit_solve (&each, flow, start, duration, INFINITY);
    if (!ncl_problem_is_draft (&each))
      orbit->trusted_until =
          model->t0 + ncl_trust_horizon (&each, start, ncl_flow_elapsed (flow), NCL_ACCURACY_PLOT);
    kept += (gsize)orbit->length * orbit->width;
    g_ptr_array_add (orbits, orbit);
  }
  return orbits;
}

double
ncl_orbit_distance_run (const NclOrbit *self, const NclRange *box)
{
  double distance = 0;

  for (guint k = 1; k < MIN (self->n_in_run, self->length); k++)
    distance += ncl_box_distance (box, self->width - 1, ncl_orbit_point (self, k - 1),
                                  ncl_orbit_point (self, k));
  return distance;
}
