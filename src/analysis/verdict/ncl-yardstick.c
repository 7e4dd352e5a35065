#include "ncl-yardstick.h"

#include "ncl-derive.h"
#include "ncl-scaling.h"
#include "ncl-trust.h"

#include <math.h>
#include <string.h>

/* A stated solution must hold to the first share of its value, or the second of its scale. */
#define SOLVES 1e-6
#define SOLVES_NEAR_ZERO 1e-9
/* A jump within this share of the elapsed time from a checkpoint falls on it. */
#define SAME_TIME 1e-8
/* Errors below this share of the solution's size are rounding, or the reference solver's own. */
#define ERROR_FLOOR 2e-11
/* Of that solver's error on the least budget, which saves three steps in five. */
#define EASING 1000

/* The points of an error curve. */
static const NclAllowance POINTS = { 500, 4000 };
#define POINTS_SAVING 3

struct NclTrueSolution {
  const NclModel *model;
  NclProgram *exact;
  NclFlow *flow;
  double elapsed;
  double state[NCL_MAX_ORDER];
};

static gboolean
are_close (double a, double b, double scale)
{
  return !(fabs (a - b) > SOLVES * (fabs (a) + fabs (b)) + SOLVES_NEAR_ZERO * scale);
}

/* An edit to the equations easily leaves the stated solution behind, so it is put to the test. */
static gboolean
solves_the_equations (const NclModel *model, const double *bound)
{
  const double *sizes = bound + ncl_slot_size (model, 0);
  static const double shares[] = { 0, 0.003, 0.07, 0.41 };
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  g_autofree double *values = ncl_model_copy_values (model, bound);
  NclExpr slopes[NCL_MAX_VARIABLES];

  for (guint i = 0; i < model->n; i++)
    slopes[i] = ncl_derive (graph, model->exact[i], ncl_slot_time (model));
  for (guint k = 0; k < G_N_ELEMENTS (shares); k++) {
    values[ncl_slot_time (model)] = model->t0 + shares[k] * model->total;
    for (guint i = 0; i < model->n; i++)
      values[i] = ncl_graph_evaluate (graph, model->exact[i], values);
    for (guint i = 0; i < model->n; i++)
      if ((k == 0 && !are_close (values[i], bound[ncl_slot_other (model, i)], sizes[i]))
          || !are_close (ncl_graph_evaluate (graph, slopes[i], values),
                         ncl_graph_evaluate (graph, model->rates[i], values),
                         (sizes[i] + fabs (values[i])) / bound[ncl_slot_time_scale (model)]))
        return FALSE;
  }
  return TRUE;
}

static NclTrueSolution *
new_solution (const NclModel *model, const double *values, const double *start, double easing)
{
  NclTrueSolution *self = g_new0 (NclTrueSolution, 1);
  g_autofree double *bound = ncl_model_copy_values (model, values);

  self->model = model;
  memcpy (self->state, start, model->n * sizeof *start);
  memcpy (bound + ncl_slot_other (model, 0), start, model->n * sizeof *start);
  if (model->exact != NULL && solves_the_equations (model, bound)) {
    self->exact = ncl_program_new (&(NclProgramSpec){ .graph = model->graph,
                                                      .outputs = model->exact,
                                                      .n_outputs = model->n,
                                                      .values = bound,
                                                      .n_inputs = model->n + 1 });
  } else {
    self->flow = ncl_flow_new_eased (model, values, NCL_ACCURACY_PRECISE, easing);
    ncl_flow_start (self->flow, start, model->t0, 1);
  }
  return self;
}

NclTrueSolution *
ncl_true_solution_new (const NclModel *model, const double *values, const double *start)
{
  return new_solution (model, values, start, 1);
}

void
ncl_true_solution_free (NclTrueSolution *self)
{
  g_clear_pointer (&self->exact, ncl_program_free);
  g_clear_pointer (&self->flow, ncl_flow_free);
  g_free (self);
}

const double *
ncl_true_solution_at (NclTrueSolution *self, double elapsed)
{
  const guint n = self->model->n;

  if (elapsed <= self->elapsed)
    return self->state;
  if (self->exact != NULL) {
    self->state[n] = self->model->t0 + elapsed;
    ncl_program_evaluate (self->exact, self->state, n + 1, self->state);
  } else if (!isnan (self->state[0])) {
    const gboolean solved = ncl_flow_advance (self->flow, elapsed - self->elapsed) == NCL_RUN_OK;
    for (guint i = 0; i < n; i++)
      self->state[i] = solved ? ncl_flow_state (self->flow)[i] : NAN;
  }
  self->elapsed = elapsed;
  return self->state;
}

double
ncl_error_horizon (const NclProblem *problem, const double *start, double duration)
{
  if (ncl_problem_is_draft (problem))
    return INFINITY;

  g_autoptr (NclTrueSolution) solution =
      ncl_true_solution_new (problem->map->model, problem->values, start);
  return solution->exact != NULL
             ? INFINITY
             : ncl_trust_horizon (problem, start, duration, NCL_ACCURACY_PRECISE);
}

/* At the very time of a jump either state is right, so there is none to compare with: NaN. */
static void
read_checkpoint (NclTrueSolution *solution, double elapsed, double *state)
{
  const guint n = solution->model->n;

  if (solution->flow == NULL || !ncl_model_has_events (solution->model)) {
    memcpy (state, ncl_true_solution_at (solution, elapsed), n * sizeof *state);
    return;
  }
  ncl_true_solution_at (solution, elapsed * (1 - SAME_TIME));

  const guint64 before = ncl_flow_jumps (solution->flow)->count;
  memcpy (state, ncl_true_solution_at (solution, elapsed), n * sizeof *state);
  ncl_true_solution_at (solution, elapsed * (1 + SAME_TIME));
  for (guint i = 0; i < n && ncl_flow_jumps (solution->flow)->count != before; i++)
    state[i] = NAN;
}

/* A single equation is cheap, and the likeliest to have an exact scheme, so it is never eased. */
static NclYardstick *
begin (const NclProblem *truth, const double *start, guint count, NclTrueSolution **solution)
{
  const NclModel *model = truth->map->model;
  const double easing = model->n > 1 ? 1 / ncl_spare (truth, EASING) : 1;
  NclYardstick *self = g_new0 (NclYardstick, 1);

  *solution = new_solution (model, truth->values, start, easing);
  self->n = model->n;
  self->count = count;
  self->states = g_new0 (double, (count + (gsize)1) * model->n);
  memcpy (self->states, start, model->n * sizeof *start);
  self->is_eased = easing > 1 && (*solution)->flow != NULL;
  self->floor = ERROR_FLOOR * (self->is_eased ? easing : 1);
  return self;
}

static void
finish (NclYardstick *self)
{
  self->floor *= ncl_largest_entry (self->states, (self->count + (gsize)1) * self->n);
}

NclYardstick *
ncl_yardstick_along_run (const NclProblem *truth, const double *start, guint64 wanted)
{
  const double step = ncl_problem_step (truth),
               horizon = ncl_error_horizon (truth, start, (double)wanted * step);
  const guint64 steps = (guint64)fmin ((double)wanted, horizon / step);
  const guint64 stride =
      (steps / (guint)(ncl_afford (truth, POINTS) * ncl_spare (truth, POINTS_SAVING))) | 1;
  g_autoptr (NclTrueSolution) solution = NULL;
  NclYardstick *self = begin (truth, start, (guint)((steps + stride - 1) / stride), &solution);

  self->horizon = horizon;
  self->steps = steps;
  self->stride = stride;
  for (gsize k = 1; k <= self->count && !ncl_problem_is_cancelled (truth); k++)
    memcpy (self->states + k * self->n,
            ncl_true_solution_at (solution, (double)MIN (k * stride, steps) * step),
            self->n * sizeof *start);
  finish (self);
  return self;
}

NclYardstick *
ncl_yardstick_at_checkpoints (const NclProblem *truth, const double *start, double duration)
{
  const double horizon = ncl_error_horizon (truth, start, duration);
  g_autoptr (NclTrueSolution) solution = NULL;
  NclYardstick *self = begin (truth, start, horizon > 0 ? NCL_CHECKPOINTS : 0, &solution);

  self->horizon = horizon;
  self->duration = fmin (duration, horizon);
  for (gsize k = 1; k <= self->count && !ncl_problem_is_cancelled (truth); k++)
    read_checkpoint (solution, self->duration * (double)k / NCL_CHECKPOINTS,
                     self->states + k * self->n);
  finish (self);
  return self;
}

void
ncl_yardstick_free (NclYardstick *self)
{
  g_free (self->states);
  g_free (self);
}
