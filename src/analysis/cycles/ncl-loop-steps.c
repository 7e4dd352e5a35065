#include "ncl-loop-equations.h"

/* As a share of the sweep. A scheme is tuned anew for each swept value, so the derivative by that
 * value is a difference. Its error slows Newton's method a little, and does not move the root. */
#define NUDGE 1e-7
/* In boxes: a step keeps a total if it changes it by less. */
#define KEPT 1e-9

typedef struct {
  NclLoopEquations equations;
  NclStepper *stepper;
  double *matrix;
} Steps;

static void
move (Steps *self, double place)
{
  const double value = ncl_spacing_at (self->equations.span, place);

  ncl_family_move (self->equations.family, &value);
  ncl_stepper_set_slow (self->stepper, 0, self->equations.family->values);
  ncl_stepper_prepare (self->stepper);
}

static gboolean
take_step (Steps *self, const NclLoop *loop, guint interval, double *state, double *next)
{
  ncl_loop_to_state (loop, self->equations.family->problem->box, ncl_loop_node (loop, interval, 0),
                     state);
  ncl_stepper_load (self->stepper, 0, state);
  ncl_stepper_advance (self->stepper, 1, 1);
  ncl_stepper_read (self->stepper, 0, next);
  return ncl_stepper_is_sound (self->stepper, 0);
}

/* Each level of a total has an orbit of its own. Slopes that keep to the present level leave only
 * one, but are right only if the step keeps the totals too. */
static gboolean
hold_to_levels (const NclProblem *problem, const double *next, double *matrix)
{
  const gsize n = ncl_problem_order (problem);

  for (gsize k = 0; k < ncl_problem_count_totals (problem); k++) {
    const gsize pivot = problem->totals->pivots[k];
    const double *weights = problem->totals->weights + k * n;

    if (!(fabs (ncl_dot (n, weights, next) - problem->totals->levels[k])
          < KEPT * ncl_range_width (problem->box[pivot])))
      return FALSE;
    for (gsize j = 0; j < n; j++) {
      matrix[pivot * n + j] = 0;
      for (gsize i = pivot + 1; i < n; i++)
        matrix[pivot * n + j] -= weights[i] * matrix[i * n + j];
    }
  }
  return TRUE;
}

static gboolean
link_interval (Steps *self, const NclLoop *loop, guint interval)
{
  const NclFamily *family = self->equations.family;
  const NclRange *box = family->problem->box;
  const gsize n = loop->n;
  double state[NCL_MAX_VARIABLES], next[NCL_MAX_VARIABLES];

  if (!take_step (self, loop, interval, state, next))
    return FALSE;
  ncl_linearizer_matrix (family->linearizer, state, family->truth->model->t0, next, self->matrix);
  if (!hold_to_levels (family->problem, next, self->matrix))
    return FALSE;
  ncl_loop_from_state (loop, box, next, next);
  for (gsize i = 0; i < n; i++) {
    double *row = ncl_link (&self->equations, loop, interval, 1) + i * (n + NCL_LINK_EXTRAS);

    for (gsize j = 0; j < n; j++)
      row[j] = self->matrix[i * n + j] * ncl_range_width (box[j]) / ncl_range_width (box[i]);
    row[n + NCL_BY_PERIOD] = 0;
    row[n + NCL_BY_PLACE] = next[i];
    row[n + NCL_RESIDUAL] = next[i] - ncl_loop_node (loop, interval + 1, 0)[i];
  }
  return TRUE;
}

static gboolean
linearize (NclLoopEquations *equations, const NclLoop *loop)
{
  Steps *self = (Steps *)equations;
  const double nudge = loop->place < 0.5 ? NUDGE : -NUDGE;
  double state[NCL_MAX_VARIABLES], next[NCL_MAX_VARIABLES];

  move (self, loop->place);
  for (guint j = 0; j < loop->count; j++)
    if (!link_interval (self, loop, j))
      return FALSE;
  move (self, loop->place + nudge);
  for (guint j = 0; j < loop->count; j++) {
    double *entry = ncl_link (equations, loop, j, 1) + loop->n + NCL_BY_PLACE;

    if (!take_step (self, loop, j, state, next))
      return FALSE;
    ncl_loop_from_state (loop, equations->family->problem->box, next, next);
    for (guint i = 0; i < loop->n; i++, entry += loop->n + NCL_LINK_EXTRAS)
      *entry = (next[i] - *entry) / nudge;
  }
  return TRUE;
}

static void
destroy (NclLoopEquations *equations)
{
  Steps *self = (Steps *)equations;

  ncl_stepper_free (self->stepper);
  g_free (self->matrix);
}

NclLoopEquations *
ncl_loop_steps_new (NclFamily *family, NclSweep sweep)
{
  Steps *self = g_new0 (Steps, 1);

  self->equations = (NclLoopEquations){ family, ncl_spacing_of_sweep (sweep),
                                        .linearize = linearize, .destroy = destroy };
  self->stepper = ncl_stepper_new (family->problem->map, family->values, family->own.slow,
                                   family->own.n_slow, FALSE);
  self->matrix = g_new0 (double, (gsize)family->own.n * family->own.n);
  return &self->equations;
}
