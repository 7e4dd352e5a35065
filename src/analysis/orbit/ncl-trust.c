#include "ncl-trust.h"

#include "ncl-trajectory.h"

#include <float.h>

/* The share of a variable's size by which the two solutions may differ: about what a plot shows. */
#define VISIBLE 0.01
/* One may run ahead of the other by this share of the time. No plot shows that, and the phase on a
 * cycle always drifts. */
#define SLIP 1e-3
/* The rival's start is larger by this share. Being alike for all variables, it keeps a symmetry. */
#define START_DOUBT (4 * DBL_EPSILON)
/* Were the rival to stop after every step, it would take the same steps and make the same errors.
 */
#define STEPS_APART 4

static const NclAllowance SOLVER_STEPS = { 1500, 1000000 };

/* A variable that starts at rest is taken to be meant so, and stays. */
static void
start_rival (const NclTrajectory *path, NclFlow *rival, const double *start)
{
  double rates[NCL_MAX_VARIABLES], beside[NCL_MAX_VARIABLES];

  ncl_flow_velocity (path->flow, rates);
  for (guint i = 0; i < ncl_problem_order (path->problem); i++)
    beside[i] = rates[i] != 0 ? start[i] * (1 + START_DOUBT) : start[i];
  ncl_flow_start (rival, beside, path->problem->map->model->t0, path->duration < 0 ? -1 : 1);
}

/* Compares the states after the shift along the motion that brings them nearest. */
static gboolean
agree (const NclTrajectory *path, const NclFlow *rival)
{
  const guint n = ncl_problem_order (path->problem);
  const double *sizes = path->problem->values + ncl_slot_size (path->problem->map->model, 0);
  const double *state = ncl_flow_state (path->flow);
  double apart[NCL_MAX_VARIABLES], slip[NCL_MAX_VARIABLES], along = 0, square = 0;

  ncl_flow_velocity (path->flow, slip);
  for (guint i = 0; i < n; i++) {
    const double size = fmax (sizes[i], fabs (state[i]));

    apart[i] = (ncl_flow_state (rival)[i] - state[i]) / size;
    slip[i] *= SLIP * ncl_flow_elapsed (path->flow) / size;
    along += apart[i] * slip[i];
    square += slip[i] * slip[i];
  }

  const double shift = square > 0 ? CLAMP (along / square, -1, 1) : 0;
  for (guint i = 0; i < n; i++)
    if (fabs (apart[i] - shift * slip[i]) > VISIBLE)
      return FALSE;
  return TRUE;
}

double
ncl_trust_horizon (const NclProblem *truth, const double *start, double duration,
                   NclAccuracy accuracy)
{
  const NclModel *model = truth->map->model;
  g_autoptr (NclFlow) flow = ncl_flow_new (model, truth->values, accuracy);
  g_autoptr (NclFlow) rival = ncl_flow_new_rival (flow);
  NclTrajectory path = { .problem = truth,
                         .flow = flow,
                         .duration = duration,
                         .max_steps = ncl_afford_count (truth, SOLVER_STEPS)
                                      / ncl_flow_step_cost (model->n) };
  double agreed = 0, behind = 0, parted = INFINITY;
  guint64 compared = 0;

  ncl_trajectory_start (&path, start);
  start_rival (&path, rival, start);
  while (ncl_trajectory_step (&path) && path.status == NCL_RUN_OK) {
    const double elapsed = ncl_flow_elapsed (flow);

    behind += ncl_flow_last_step (flow);
    if ((path.steps < compared + STEPS_APART && path.left > 0) || ncl_flow_is_jumping (flow))
      continue;
    compared = path.steps;

    const NclRunStatus status = ncl_flow_advance (rival, behind);
    behind = 0;
    if (status != NCL_RUN_OK && status != NCL_RUN_DIVERGED)
      break;
    if (agree (&path, rival)) {
      agreed = elapsed;
      parted = INFINITY;
      continue;
    }
    /* In a sudden move the two differ for as long as one is ahead. No short steps lead up to an
     * event, so there the time counts from when they are first seen to differ. */
    parted = fmin (parted, ncl_flow_jumps (flow)->count != ncl_flow_jumps (rival)->count ? elapsed
                                                                                         : agreed);
    if (elapsed - parted > SLIP * elapsed)
      return agreed;
  }
  return INFINITY;
}
