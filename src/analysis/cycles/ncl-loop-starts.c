#include "ncl-loop-starts.h"

#include "ncl-loop-mesh.h"
#include "ncl-sampling.h"
#include "ncl-trajectory.h"

#include <string.h>

#define HOPF_INTERVALS 12
/* The solver's steps that make up one interval, and the most that a turn may take. */
#define STEPS_PER_INTERVAL 2
#define MOST_STEPS 8000
/* In boxes: a variable that stays below this is absent. */
#define ABSENT 1e-6
/* The states at which a rate is tried on the variable's zero. */
#define FACE_SAMPLES 8
/* A logarithm suits a variable whose box begins below this share of its top. */
#define NEAR_ZERO 0.25

static NclLoop *
new_loop (const NclLoopSolver *solver, guint count, double value)
{
  NclLoop *loop =
      ncl_loop_new (&(NclLoop){ .n = ncl_problem_order (solver->problem),
                                .per = solver->family->continuous ? NCL_FLOW_NODES : 1 },
                    count);

  loop->place = ncl_spacing_fraction (solver->equations->span, value);
  return loop;
}

static gboolean
is_population (NclLoopSolver *solver, const NclLoop *loop, guint variable)
{
  const NclRange side = solver->problem->box[variable];
  double u[NCL_MAX_VARIABLES], rates[NCL_MAX_VARIABLES];

  if (side.lo < 0 || side.lo > NEAR_ZERO * side.hi)
    return FALSE;
  for (guint k = 0; k < FACE_SAMPLES; k++) {
    NclLoop elsewhere = *loop;

    elsewhere.place = ncl_range_sample ((NclRange){ 0, 1 }, k, FACE_SAMPLES);
    ncl_box_point (solver->problem->box, loop->n, k, u);
    ncl_loop_from_state (loop, solver->problem->box, u, u);
    u[variable] = 0;
    solver->equations->find_rates (solver->equations, &elsewhere, u, 0, 1, rates, NULL);
    if (rates[variable] < 0)
      return FALSE;
  }
  return TRUE;
}

/* Changes the populations of a flow's loop, which is in boxes, to their logarithms. */
static void
take_logarithms (NclLoopSolver *solver, NclLoop *loop)
{
  guint64 logs = 0;

  for (guint i = 0; i < loop->n; i++) {
    NclRange seen = NCL_EMPTY_RANGE;

    for (gsize k = i; k < ncl_loop_length (loop); k += loop->n)
      ncl_box_include (&seen, 1, loop->nodes + k);
    if (seen.lo <= 0 || seen.hi < ABSENT || !is_population (solver, loop, i))
      continue;
    logs |= G_GUINT64_CONSTANT (1) << i;
    for (gsize k = i; k < ncl_loop_length (loop); k += loop->n)
      loop->nodes[k] = log (loop->nodes[k]) / NCL_LOG_UNIT;
  }
  loop->logs = logs;
}

/* That of the pair of eigenvalues nearest to the imaginary axis, or 0. */
static double
find_frequency (guint n, const double *jacobian)
{
  NclComplex spectrum[NCL_MAX_VARIABLES];
  double least = INFINITY, frequency = 0;

  ncl_eigenvalues (n, jacobian, spectrum);
  for (guint i = 0; i < n; i++)
    if (spectrum[i].im > 0 && fabs (spectrum[i].re) < least * spectrum[i].im) {
      least = fabs (spectrum[i].re) / spectrum[i].im;
      frequency = spectrum[i].im;
    }
  return frequency;
}

static NclLoopPoint *
new_birth (NclLoop *loop, NclLoop *tangent)
{
  NclLoopPoint *point = g_new (NclLoopPoint, 1);

  ncl_loop_scale (tangent, 1 / ncl_loop_norm (tangent));
  *point = (NclLoopPoint){ .loop = loop, .tangent = tangent };
  return point;
}

NclLoopPoint *
ncl_loop_born_at_hopf (NclLoopSolver *solver, const double *state, double value)
{
  g_autoptr (NclLoop) loop = new_loop (solver, HOPF_INTERVALS, value);
  const guint n = loop->n;
  g_autofree double *jacobian = g_new0 (double, 2 * (gsize)n * n);
  double *square = jacobian + (gsize)n * n, first[NCL_MAX_ORDER] = { 0 }, second[NCL_MAX_VARIABLES];

  for (gsize k = 0; k < ncl_loop_length (loop); k += n)
    ncl_loop_from_state (loop, solver->problem->box, state, loop->nodes + k);
  take_logarithms (solver, loop);
  solver->equations->find_rates (solver->equations, loop, loop->nodes, 0, 1, second, jacobian);

  const double frequency = find_frequency (n, jacobian);
  ncl_multiply (n, jacobian, jacobian, square);
  if (frequency == 0 || !ncl_eigenvector (n, square, -frequency * frequency, first))
    return NULL;
  ncl_transform (n, jacobian, first, second);

  NclLoop *tangent = ncl_loop_new (loop, loop->count);
  loop->period = 2 * G_PI / frequency;
  for (guint j = 0; j < loop->count; j++) {
    loop->durations[j] = loop->period / loop->count;
    for (guint k = 0; k < loop->per; k++) {
      const double angle = 2 * G_PI * (j + ncl_basis ()->at[k]) / loop->count;

      for (guint i = 0; i < n; i++)
        ncl_loop_node (tangent, j, k)[i] =
            cos (angle) * first[i] + sin (angle) * second[i] / frequency;
    }
  }
  return new_birth (g_steal_pointer (&loop), tangent);
}

NclLoopPoint *
ncl_loop_born_by_doubling (NclLoopSolver *solver, const NclLoop *parent)
{
  const gsize n = parent->n;
  g_autofree double *matrix = g_new0 (double, n *n);
  g_autofree double *starts = g_new0 (double, (parent->count + 1) * n + NCL_CYCLIC_EXTRAS);

  if (!ncl_loop_solver_linearize (solver, parent)
      || !ncl_eigenvector (parent->n, matrix,
                           -exp (-ncl_floquet_monodromy (solver->equations, parent, NULL, matrix)),
                           starts))
    return NULL;

  g_autoptr (NclLoop) twice = ncl_loop_double (parent);
  g_autofree double *unknowns = g_new0 (double, twice->count *n + NCL_CYCLIC_EXTRAS);
  for (gsize j = 0; j < parent->count; j++)
    for (gsize i = 0; i < n; i++) {
      starts[(j + 1) * n + i] = ncl_dot (
          n, ncl_link (solver->equations, parent, j, parent->per) + i * (n + NCL_LINK_EXTRAS),
          starts + j * n);
      unknowns[j * n + i] = starts[j * n + i];
      unknowns[(parent->count + j) * n + i] = -starts[j * n + i];
    }
  if (!ncl_loop_solver_linearize (solver, twice))
    return NULL;

  NclLoop *tangent = ncl_loop_solver_expand (solver, twice, unknowns, FALSE);
  ncl_loop_slide (twice, tangent);
  return new_birth (g_steal_pointer (&twice), tangent);
}

static NclLoop *
iterate (NclLoopSolver *solver, const double *state, double value, guint period)
{
  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (solver->problem->map, solver->family->values, NULL, 0, FALSE);
  NclLoop *loop = new_loop (solver, period, value);

  loop->period = period;
  ncl_stepper_load (stepper, 0, state);
  for (guint j = 0; j < period; j++) {
    loop->durations[j] = 1;
    ncl_loop_from_state (loop, solver->problem->box, ncl_stepper_states (stepper),
                         ncl_loop_node (loop, j, 0));
    ncl_stepper_advance (stepper, 1, 1);
  }
  return loop;
}

/* The times since the start at which intervals end, where the solver's steps show them to be
 * needed. NULL if it fails. */
static GArray *
time_intervals (const NclProblem *problem, NclFlow *flow, const double *state, double period)
{
  g_autoptr (GArray) ends = g_array_new (FALSE, FALSE, sizeof (double));
  NclTrajectory path = { .problem = problem,
                         .flow = flow,
                         .duration = period,
                         .longest_step = fabs (period) / (STEPS_PER_INTERVAL * HOPF_INTERVALS),
                         .max_steps = MOST_STEPS };

  ncl_trajectory_start (&path, state);
  while (ncl_trajectory_step (&path) && path.status == NCL_RUN_OK) {
    const double time = ncl_flow_elapsed (flow);

    /* The first steps are tiny, and grow until each is less than the time so far. */
    if (path.steps % STEPS_PER_INTERVAL == 0
        && time > STEPS_PER_INTERVAL * ncl_flow_last_step (flow)
        && path.left > ncl_flow_last_step (flow))
      g_array_append_val (ends, time);
  }
  g_array_append_vals (ends, &(double){ fabs (period) }, 1);
  return path.status == NCL_RUN_OK ? g_steal_pointer (&ends) : NULL;
}

/* Goes through the nodes in the order in which the flow meets them. */
static gboolean
sample (NclFlow *flow, const NclRange *box, gboolean backward, NclLoop *loop)
{
  const double *at = ncl_basis ()->at;
  const gsize total = (gsize)loop->count * loop->per;

  for (gsize count = 0; count < total; count++) {
    const gsize index = backward ? total - 1 - count : count, k = index % NCL_FLOW_NODES;
    const double to_next = loop->durations[index / NCL_FLOW_NODES]
                           * ((k + 1 < NCL_FLOW_NODES ? at[k + 1] : 1) - at[k]);

    if (backward && ncl_flow_advance (flow, to_next) != NCL_RUN_OK)
      return FALSE;
    ncl_loop_from_state (loop, box, ncl_flow_state (flow), loop->nodes + index * loop->n);
    if (!backward && ncl_flow_advance (flow, to_next) != NCL_RUN_OK)
      return FALSE;
  }
  return TRUE;
}

NclLoop *
ncl_loop_through (NclLoopSolver *solver, const double *state, double value, double period)
{
  const NclModel *model = solver->problem->map->model;

  ncl_family_move (solver->family, &value);
  if (!solver->family->continuous)
    return iterate (solver, state, value, (guint)period);

  g_autoptr (NclFlow) flow = ncl_flow_new (model, solver->family->values, NCL_ACCURACY_PLOT);
  g_autoptr (GArray) ends = time_intervals (solver->problem, flow, state, period);
  if (ends == NULL)
    return NULL;

  g_autoptr (NclLoop) loop = new_loop (solver, ends->len, value);
  loop->period = fabs (period);
  for (guint j = 0; j < loop->count; j++)
    loop->durations[period < 0 ? loop->count - 1 - j : j] =
        g_array_index (ends, double, j) - (j > 0 ? g_array_index (ends, double, j - 1) : 0);
  ncl_flow_start (flow, state, model->t0, period < 0 ? -1 : 1);
  if (!sample (flow, solver->problem->box, period < 0, loop))
    return NULL;
  take_logarithms (solver, loop);
  return g_steal_pointer (&loop);
}
