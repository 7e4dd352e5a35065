#include "ncl-slow-passage.h"

#include "ncl-equations.h"

#include <string.h>

/* A slow passage is this much slower than the motion before it, and ends with this much more speed.
 */
#define SLOWED 1e-4
#define RESUMED 100
/* A cycle that lingers somewhere does so on every turn. */
#define MAX_CHECKS 3
/* As shares of the box: how near the steady state must be, and how near the precise solver must
 * come to a kink. A multiple root is known only to NCL_SAME_ROOT. */
#define NEARBY 1e-3
#define AT_KINK 1e-11
static const NclAllowance PRECISE_STEPS = { 250, 2000 };

static gboolean
has_kink (NclEquations *equations, const double *state)
{
  NclInterval cell[NCL_MAX_VARIABLES];
  gboolean rough = FALSE;

  for (guint i = 0; i < equations->n; i++) {
    const double reach = AT_KINK * ncl_range_width (equations->box[i]);
    cell[i] = (NclInterval){ state[i] - reach, state[i] + reach, FALSE };
  }
  ncl_enclosure_evaluate (equations->jacobian_bounds, cell, equations->slopes);
  for (guint k = 0; k < equations->n * equations->n; k++)
    rough |= equations->slopes[k].rough;
  return rough;
}

static gboolean
reaches (const NclProblem *truth, const double *start, const double *root, double within)
{
  const NclModel *model = truth->map->model;
  g_autoptr (NclFlow) flow = ncl_flow_new (model, truth->values, NCL_ACCURACY_PRECISE);
  NclTrajectory path = { .problem = truth,
                         .flow = flow,
                         .duration = INFINITY,
                         .max_steps = ncl_afford_count (truth, PRECISE_STEPS) };
  double least = INFINITY;

  ncl_trajectory_start (&path, start);
  while (ncl_trajectory_step (&path)) {
    const double distance = ncl_box_distance (truth->box, model->n, ncl_flow_state (flow), root);

    least = MIN (least, distance);
    if (distance < within || (least < NEARBY && distance > RESUMED * least))
      break;
  }
  return least < within;
}

/* A population that is all but extinct is solved for to full relative accuracy, and may recover. */
static gboolean
hugs_axis (const double *state, const double *root, guint n)
{
  gboolean hugs = FALSE;

  for (guint i = 0; i < n; i++)
    hugs |= root[i] == 0 && state[i] != 0;
  return hugs;
}

static gboolean
is_end (NclSlowPassage *self, const NclProblem *truth, const double *start)
{
  const guint n = ncl_problem_order (truth);
  NclRange around[NCL_MAX_VARIABLES];
  double root[NCL_MAX_VARIABLES];
  const NclProblem local = ncl_problem_around (truth, self->state, 0.5, around);
  g_autoptr (NclEquations) equations = ncl_equations_new (&local);

  memcpy (root, self->state, sizeof root);
  if (!ncl_equations_solve (equations, root)
      || ncl_box_distance (around, n, root, self->state) > NEARBY)
    return FALSE;

  const gboolean kink = has_kink (equations, root);
  if (!kink && (ncl_equations_is_simple (equations, root) || hugs_axis (self->state, root, n)))
    return FALSE;
  if (!reaches (truth, start, root, kink ? AT_KINK : NCL_SAME_ROOT))
    return FALSE;
  memcpy (self->state, root, sizeof root);
  return TRUE;
}

gboolean
ncl_slow_passage_is_end (NclSlowPassage *self, const NclTrajectory *path, const double *start)
{
  const NclProblem *truth = path->problem;
  const guint n = ncl_problem_order (truth);
  const double *now = ncl_flow_state (path->flow);
  const double speed =
      ncl_box_distance (truth->box, n, path->before, now) / ncl_flow_last_step (path->flow);

  if (!isfinite (speed) || self->n_checked == MAX_CHECKS)
    return FALSE;
  if (self->slowest < SLOWED * self->fastest && speed > RESUMED * self->slowest) {
    self->n_checked++;
    if (is_end (self, truth, start))
      return TRUE;
    self->fastest = 0;
  }
  if (speed > self->fastest || speed < self->slowest) {
    self->fastest = MAX (self->fastest, speed);
    self->slowest = speed;
    self->step = path->steps;
    memcpy (self->state, now, n * sizeof *now);
  }
  return FALSE;
}
