#include "ncl-crossings.h"

#include "ncl-period.h"
#include "ncl-surface.h"
#include "ncl-trajectory.h"

#include <string.h>

/* A crossing counts after a swing of this share of the box. Less may be the solver's error about a
 * steady state. */
#define LEAST_SWING 1e-5
/* A single step of a scheme costs at least this many operations, in being looked at. */
#define LEAST_COST 50

/* For all the starts together. */
static const NclAllowance POINTS = { 400, 4000 }, SOLVER_STEPS = { 5000, 3e5 },
                          OPERATIONS = { 2e6, 2e8 };
#define SAVING 16

typedef struct {
  NclSurface surface; /* its height rises through zero at a crossing */
  const NclProblem *problem;
  const NclModel *model;
  NclCut cut;
  double period; /* NaN for an autonomous model */
  double least_swing;
  double *values;
  guint most_points, most_steps;
  NclFlow *flow; /* or NULL, and then */
  NclStepper *stepper;
  GArray *points;
  double lowest; /* of the cut's signed variable, since the last crossing */
} Search;

double
ncl_steps_per_period (double period, double step)
{
  return fmax (1, round (period / step));
}

static double
sense (const Search *self)
{
  return self->cut.kind == NCL_CUT_FALLING ? -1 : 1;
}

static double
height_cb (const NclSurface *surface, const double *state, double *gradient)
{
  const Search *self = (const Search *)surface;
  const NclModel *model = self->model;
  const guint n = model->n, v = self->cut.variable;

  if (self->cut.kind != NCL_CUT_MAXIMA) {
    for (guint i = 0; i < n && gradient != NULL; i++)
      gradient[i] = i == v ? sense (self) : 0;
    return sense (self) * (state[v] - self->cut.level);
  }
  memcpy (self->values, state, n * sizeof *state);
  for (guint i = 0; i < n && gradient != NULL; i++)
    gradient[i] = -ncl_graph_evaluate (model->graph, model->jacobian[v * n + i], self->values);
  return -ncl_graph_evaluate (model->graph, model->rates[v], self->values);
}

static void
add_point (Search *self, const double *state, double time)
{
  g_array_append_vals (self->points, state, self->model->n);
  g_array_append_val (self->points, time);
  self->lowest = INFINITY;
}

static gboolean
wants_more (const Search *self)
{
  return self->points->len < self->most_points * (self->model->n + 1)
         && !ncl_problem_is_cancelled (self->problem);
}

/* Takes note of a state, and says whether the orbit has come up to it by a true swing. */
static gboolean
has_swung (Search *self, const double *state)
{
  const double value = sense (self) * state[self->cut.variable];

  self->lowest = fmin (self->lowest, value);
  return value - self->lowest
         > self->least_swing * ncl_range_width (self->problem->box[self->cut.variable]);
}

static NclRunStatus
cut_solution (Search *self, NclTrajectory *path, const double *start)
{
  double height = NAN, state[NCL_MAX_VARIABLES];

  path->duration = NCL_FOREVER;
  ncl_trajectory_start (path, start);
  has_swung (self, start);
  for (gboolean moves = TRUE; moves;) {
    const double before = height, *now = ncl_flow_state (path->flow);

    ncl_flow_velocity (path->flow, state);
    height = self->cut.kind == NCL_CUT_MAXIMA ? -state[self->cut.variable]
                                              : height_cb (&self->surface, now, NULL);
    /* A jump, which is a step of no length, passes through nothing. */
    if (has_swung (self, now) && before < 0 && height >= 0 && ncl_flow_last_step (path->flow) > 0) {
      const double fraction = ncl_surface_locate (&self->surface, path->flow, state);

      if (!isnan (fraction))
        add_point (self, state,
                   self->model->t0 + ncl_flow_elapsed (path->flow)
                       - (1 - fraction) * ncl_flow_last_step (path->flow));
    }
    moves = wants_more (self) && ncl_trajectory_step (path) && path->status == NCL_RUN_OK;
  }
  return path->status;
}

static NclRunStatus
sample_solution (Search *self, NclTrajectory *path, const double *start)
{
  ncl_trajectory_start (path, start);
  for (guint k = 0; path->status == NCL_RUN_OK && wants_more (self); k++) {
    add_point (self, ncl_flow_state (path->flow), self->model->t0 + k * self->period);
    path->left = (k + 1) * self->period - ncl_flow_elapsed (path->flow);
    while (ncl_trajectory_step (path))
      continue;
  }
  return path->status;
}

/* Looks between three successive iterates, each with its time: for a maximum on the parabola
 * through them, and for a level on the chord between the last two. */
static void
cut_iterates (Search *self, const double *a, const double *b, const double *c)
{
  const guint n = self->model->n, v = self->cut.variable;
  double point[NCL_MAX_VARIABLES + 1];

  if (self->cut.kind == NCL_CUT_MAXIMA) {
    if (!has_swung (self, b) || !(a[v] < b[v] && b[v] >= c[v]))
      return;

    const double s = (a[v] - c[v]) / (2 * (a[v] - 2 * b[v] + c[v]));
    for (guint i = 0; i <= n; i++)
      point[i] = b[i] + s * (c[i] - a[i]) / 2 + s * s * (a[i] - 2 * b[i] + c[i]) / 2;
  } else {
    const double before = height_cb (&self->surface, b, NULL),
                 after = height_cb (&self->surface, c, NULL);

    if (!has_swung (self, c) || !(before < 0 && after >= 0))
      return;
    for (guint i = 0; i <= n; i++)
      point[i] = b[i] + (c[i] - b[i]) * before / (before - after);
  }
  add_point (self, point, point[n]);
}

static NclRunStatus
follow_scheme (Search *self, NclStepper *stepper, const double *start)
{
  const guint n = self->model->n;
  const double stride = ncl_steps_per_period (self->period, ncl_problem_step (self->problem));
  double *now = ncl_stepper_states (stepper);
  double past[2][NCL_MAX_VARIABLES + 1];
  guint smooth = 0; /* steps since the start or a jump */

  ncl_stepper_load (stepper, 0, start);
  has_swung (self, start);
  for (guint k = 0; k < self->most_steps && wants_more (self); k++) {
    const guint64 jumps = ncl_stepper_jumps (stepper, 0)->count;
    double *last = past[k % 2];

    if (!self->model->autonomous && fmod (k, stride) == 0)
      add_point (self, now, now[n]);
    memcpy (last, now, (n + 1) * sizeof *now);
    ncl_stepper_advance (stepper, 1, 1);
    /* A stepper keeps the time only if its map needs it. */
    now[n] = self->model->t0 + (k + 1) * self->values[ncl_slot_step (self->model)];
    if (!ncl_stepper_is_sound (stepper, 0))
      return ncl_stepper_status (stepper, 0, last);
    smooth = ncl_stepper_jumps (stepper, 0)->count == jumps ? smooth + 1 : 0;
    if (self->model->autonomous && smooth > (self->cut.kind == NCL_CUT_MAXIMA ? 1 : 0))
      cut_iterates (self, past[1 - k % 2], last, now);
  }
  return NCL_RUN_OK;
}

static NclRunStatus
follow (Search *self, const double *start)
{
  NclTrajectory path = { .problem = self->problem,
                         .flow = self->flow,
                         .max_steps = self->most_steps };

  if (self->flow == NULL)
    return follow_scheme (self, self->stepper, start);
  return (self->model->autonomous ? cut_solution : sample_solution) (self, &path, start);
}

GPtrArray *
ncl_crossings_find (const NclProblem *problem, NclCut cut, const double *starts, guint n_starts)
{
  const NclModel *model = problem->map->model;
  GPtrArray *orbits = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_orbit_free);
  g_autofree double *values = ncl_problem_copy_values (problem);
  const double steps =
      ncl_spare (problem, SAVING)
      * (problem->map->kind == NCL_MAP_FLOW
             ? ncl_afford (problem, SOLVER_STEPS)
             : ncl_afford (problem, OPERATIONS) / MAX (ncl_problem_cost (problem), LEAST_COST));
  Search search = { .surface = { height_cb },
                    .problem = problem,
                    .model = model,
                    .cut = cut,
                    .period = ncl_forcing_period (model, values),
                    .least_swing = LEAST_SWING / ncl_spare (problem, NCL_DRAWING_EASING),
                    .values = values,
                    .most_points = 1 + ncl_afford_count (problem, POINTS) / MAX (n_starts, 1),
                    .most_steps = 1 + (guint)steps / MAX (n_starts, 1) };

  if (!isnan (search.period))
    values[ncl_slot_step (model)] =
        search.period / ncl_steps_per_period (search.period, ncl_problem_step (problem));

  const gboolean is_flow = problem->map->kind == NCL_MAP_FLOW;
  g_autoptr (NclFlow) flow = search.flow = is_flow ? ncl_problem_new_drawing_flow (problem) : NULL;
  g_autoptr (NclStepper) stepper = search.stepper =
      is_flow ? NULL : ncl_stepper_new (problem->map, values, NULL, 0, FALSE);
  for (gsize k = 0; k < n_starts; k++) {
    NclOrbit *orbit = g_new (NclOrbit, 1);

    search.points = g_array_new (FALSE, FALSE, sizeof (double));
    search.lowest = INFINITY;
    *orbit = (NclOrbit){ .width = model->n + 1, .trusted_until = INFINITY };
    if (model->autonomous || !isnan (search.period))
      orbit->status = follow (&search, starts + k * model->n);
    orbit->length = orbit->n_in_run = search.points->len / orbit->width;
    orbit->points = (double *)(gpointer)g_array_free (search.points, FALSE);
    g_ptr_array_add (orbits, orbit);
  }
  return orbits;
}
