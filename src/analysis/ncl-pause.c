#include "ncl-pause.h"

#include "ncl-equations.h"

#include <string.h>

/* A pause is this much slower than the motion before it, and ends with this much more speed. */
#define SLOWED 1e-4
#define RESUMED 100
/* A cycle that lingers somewhere does so on every turn. */
#define MAX_CHECKS 3
/* As shares of the box: how near the steady state must be, and how near the precise solver must
 * come. A multiple root is known to fewer digits. */
#define NEARBY 1e-3
#define AT_KINK 1e-11
#define AT_MULTIPLE_ROOT 1e-7
#define PRECISE_STEPS 2000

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
  const guint steps = PRECISE_STEPS / (truth->effort == NCL_EFFORT_QUICK ? 8 : 1);
  double least = INFINITY;

  ncl_flow_start (flow, start, model->t0, 1);
  for (guint step = 0; step < steps && ncl_flow_step (flow, G_MAXFLOAT) == NCL_RUN_OK; step++) {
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
is_end (NclPause *self, const NclProblem *truth, const double *start)
{
  const guint n = ncl_problem_order (truth);
  NclRange around[NCL_MAX_VARIABLES];
  double root[NCL_MAX_VARIABLES];
  NclProblem local = *truth;

  for (guint i = 0; i < n; i++)
    around[i] = (NclRange){ self->state[i] - ncl_range_width (truth->box[i]) / 2,
                            self->state[i] + ncl_range_width (truth->box[i]) / 2 };
  local.box = around;
  memcpy (root, self->state, sizeof root);

  g_autoptr (NclEquations) equations = ncl_equations_new (&local);
  if (!ncl_equations_solve (equations, root)
      || ncl_box_distance (around, n, root, self->state) > NEARBY)
    return FALSE;

  const gboolean kink = has_kink (equations, root);
  if (!kink && (ncl_equations_is_simple (equations, root) || hugs_axis (self->state, root, n)))
    return FALSE;
  if (!reaches (truth, start, root, kink ? AT_KINK : AT_MULTIPLE_ROOT))
    return FALSE;
  memcpy (self->state, root, sizeof root);
  return TRUE;
}

gboolean
ncl_pause_is_end (NclPause *self, const NclProblem *truth, const NclFlow *flow, const double *start,
                  const double *before, guint64 step)
{
  const guint n = ncl_problem_order (truth);
  const double *now = ncl_flow_state (flow);
  const double speed = ncl_box_distance (truth->box, n, before, now) / ncl_flow_last_step (flow);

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
    self->step = step;
    memcpy (self->state, now, n * sizeof *now);
  }
  return FALSE;
}
