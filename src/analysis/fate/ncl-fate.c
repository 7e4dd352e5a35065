#include "ncl-fate.h"

#include <string.h>

/* Exponential growth reaches the limit in some tens of its own times. A solution that would have
 * needed more than this many at its last pace has been speeding up without end. */
#define SUDDEN 1000
/* Boxes beyond the box at which an undecided solution may be on its way to blowing up, and at which
 * it is as good as gone. */
#define FAR_OUT 3
#define GONE 100
/* A scheme may shift a cycle by this share of the box beyond all overlap with the true one. */
#define CYCLE_SHIFT 0.05

gboolean
ncl_fate_is_sudden (const NclFate *self, const NclProblem *truth)
{
  const NclModel *model = truth->map->model;
  g_autofree double *values = ncl_problem_copy_values (truth);
  double size = 0, speed = 0;

  memcpy (values, self->state, model->n * sizeof *values);
  values[ncl_slot_time (model)] = model->t0 + self->time;
  for (guint i = 0; i < model->n; i++) {
    const double rate = ncl_graph_evaluate (model->graph, model->rates[i], values);

    if (!isfinite (rate) || !isfinite (values[i]))
      return TRUE;
    size = fmax (size, fabs (values[i]) / ncl_range_width (truth->box[i]));
    speed = fmax (speed, fabs (rate) / ncl_range_width (truth->box[i]));
  }
  return speed * self->time > SUDDEN * size;
}

gboolean
ncl_fates_share_point (const NclFate *a, const NclFate *b, const NclRange *box, guint n)
{
  return ncl_states_agree (box, n, a->state, b->state,
                           a->point >= 0 && b->point >= 0 ? NCL_ROUNDING : NCL_SAME_REST);
}

/* Whether an undecided solution was followed past the time at which the scheme failed, with no sign
 * of failing too. One that is far out must last twice as long. */
static gboolean
outlasts (const NclFate *truth, const NclFate *failed, const NclRange *box, guint n)
{
  const double share = ncl_box_has (box, n, truth->state, FAR_OUT) ? 1 - NCL_SAME_ROOT : 2;

  return ncl_box_has (box, n, truth->state, GONE) && truth->time >= share * failed->time;
}

static gboolean
end_alike (const NclFate *truth, const NclFate *fate, const NclPoints *equilibria,
           const NclRange *box)
{
  /* Along a curve of steady states, any scheme stops a little to one side. */
  const gboolean on_curve =
      truth->point < 0 && fate->point < 0 && ncl_curves_count (equilibria->continuum) > 0;

  if (truth->kind != fate->kind)
    return FALSE;
  if (truth->kind == NCL_FATE_POINT)
    return on_curve || ncl_fates_share_point (truth, fate, box, equilibria->n);
  for (guint i = 0; i < equilibria->n && ncl_fate_keeps_moving (truth); i++) {
    const double slack = CYCLE_SHIFT * ncl_range_width (box[i]);

    if (fate->extent[i].lo > truth->extent[i].hi + slack
        || truth->extent[i].lo > fate->extent[i].hi + slack)
      return FALSE;
  }
  return TRUE;
}

NclAgreement
ncl_fates_compare (const NclFate *truth, const NclFate *fate, const NclPoints *equilibria,
                   const NclRange *box)
{
  const gboolean solver_gave_up =
      truth->kind == NCL_FATE_FAILED && truth->status != NCL_RUN_DIVERGED;

  if (truth->kind == NCL_FATE_UNDECIDED && fate->kind == NCL_FATE_FAILED
      && outlasts (truth, fate, box, equilibria->n))
    return NCL_AGREEMENT_DIFFERENT;
  if (truth->kind == NCL_FATE_UNDECIDED || fate->kind == NCL_FATE_UNDECIDED
      || (solver_gave_up && fate->kind != NCL_FATE_FAILED))
    return NCL_AGREEMENT_UNKNOWN;
  return end_alike (truth, fate, equilibria, box) ? NCL_AGREEMENT_SAME : NCL_AGREEMENT_DIFFERENT;
}
