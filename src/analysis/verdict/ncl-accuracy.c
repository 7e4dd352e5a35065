#include "ncl-accuracy.h"

#include "ncl-derive.h"
#include "ncl-trust.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <string.h>

/* Convergence is measured at this many times; every finer run has a multiple of it as its steps. */
#define CHECKPOINTS 64
#define FITTED_POINTS 4
/* They form a line if each slope between them is within this share of the whole one. */
#define BENDING 0.2
#define LEAST_ORDER 0.2
/* Errors below this share of the solution's size are rounding, or the reference solver's own. */
#define ERROR_FLOOR 2e-11
/* A line that starts past this share is of errors that have saturated, as under chaos. */
#define ERROR_CEILING 0.1
/* A stated solution must hold to the first share of its value, or the second of its scale. */
#define SOLVES 1e-6
#define SOLVES_NEAR_ZERO 1e-9
/* A jump within this share of the elapsed time from a checkpoint falls on it. */
#define SAME_TIME 1e-8

/* The points of an error curve, and the steps of the finest run. */
static const NclAllowance POINTS = { 500, 4000 }, FINEST_STEPS = { 1 << 12, 1 << 18 };
#define POINTS_SAVING 3
#define STEPS_SAVING 4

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
  g_autofree double *values = g_memdup2 (bound, ncl_slot_count (model) * sizeof *bound);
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

NclTrueSolution *
ncl_true_solution_new (const NclModel *model, const double *values, const double *start)
{
  NclTrueSolution *self = g_new0 (NclTrueSolution, 1);
  g_autofree double *bound = g_memdup2 (values, ncl_slot_count (model) * sizeof *values);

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
    self->flow = ncl_flow_new (model, values, NCL_ACCURACY_PRECISE);
    ncl_flow_start (self->flow, start, model->t0, 1);
  }
  return self;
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

double
ncl_state_error (guint n, const double *a, const double *b)
{
  double error = 0;

  for (guint i = 0; i < n; i++)
    error = ncl_max (error, fabs (a[i] - b[i]));
  return error;
}

NclCurves *
ncl_error_curve (const NclProblem *problem, const double *start, guint64 wanted)
{
  const NclModel *model = problem->map->model;
  const double horizon =
      ncl_error_horizon (problem, start, (double)wanted * ncl_problem_step (problem));
  const guint64 steps = (guint64)fmin ((double)wanted, horizon / ncl_problem_step (problem));
  const guint64 stride =
      (steps / (guint)(ncl_afford (problem, POINTS) * ncl_spare (problem, POINTS_SAVING))) | 1;
  g_autoptr (NclStepper) stepper = ncl_stepper_new (problem->map, problem->values, NULL, 0, FALSE);
  g_autoptr (NclTrueSolution) solution = ncl_true_solution_new (model, problem->values, start);
  NclCurves *curve = ncl_curves_new (2);

  ncl_stepper_load (stepper, 0, start);
  ncl_curves_add (curve, (double[]){ model->t0, 0 });
  for (guint64 step = 0; step < steps && !ncl_problem_is_cancelled (problem);) {
    ncl_stepper_advance (stepper, 1, MIN (stride, steps - step));
    step = MIN (step + stride, steps);

    const double elapsed = (double)step * ncl_problem_step (problem);
    const double error = ncl_state_error (model->n, ncl_stepper_states (stepper),
                                          ncl_true_solution_at (solution, elapsed));
    if (isfinite (error))
      ncl_curves_add (curve, (double[]){ model->t0 + elapsed, error });
    if (!ncl_value_is_sound (error, ncl_problem_limit (problem)))
      break;
  }
  ncl_curves_break (curve);
  return curve;
}

/* The largest error at the checkpoints, in a run of `steps` steps. */
static double
measure (const NclProblem *problem, const double *start, double step, guint steps,
         const double *truth)
{
  const NclModel *model = problem->map->model;
  const guint visits = MIN (steps, CHECKPOINTS);
  g_autofree double *values = ncl_problem_copy_values (problem);
  double error = 0;

  values[ncl_slot_step (model)] = step;
  g_autoptr (NclStepper) stepper = ncl_stepper_new (problem->map, values, NULL, 0, FALSE);
  ncl_stepper_load (stepper, 0, start);
  for (gsize k = 1; k <= visits && ncl_value_is_sound (error, ncl_problem_limit (problem))
                    && !ncl_problem_is_cancelled (problem);
       k++) {
    const double *expected = truth + (k * (CHECKPOINTS / visits) - 1) * model->n;

    ncl_stepper_advance (stepper, 1, steps / visits);
    if (ncl_all_finite (expected, model->n))
      error = ncl_max (error, ncl_state_error (model->n, ncl_stepper_states (stepper), expected));
  }
  return error;
}

/* The slope of `count` points of the logarithms, or NaN unless they fall along a line. */
static double
fit_line (const double *x, const double *y, guint count)
{
  double slope = NAN, ignored[5];

  gsl_fit_linear (x, 1, y, 1, count, &ignored[0], &slope, &ignored[1], &ignored[2], &ignored[3],
                  &ignored[4]);
  for (guint k = 1; k < count; k++)
    if (!(fabs ((y[k] - y[k - 1]) / (x[k] - x[k - 1]) - slope) < BENDING * slope))
      return NAN;
  return slope > LEAST_ORDER ? slope : NAN;
}

/* Uses the finest steps that show a line: the reference solver's own error, which an unstable orbit
 * magnifies, can level off the last ones. */
static void
fit_order (NclConvergence *self, double size)
{
  const guint count = self->curve->points->len / 2;
  const double *points = (const double *)(gconstpointer)self->curve->points->data;
  g_autofree double *x = g_new (double, count + 1), *y = g_new (double, count + 1);
  guint used = 0;

  for (gsize k = count; k-- > 0;)
    if (points[2 * k + 1] > ERROR_FLOOR * size) {
      x[used] = log (points[2 * k]);
      y[used++] = log (points[2 * k + 1]);
    }
  self->exact = count > 0 && used == 0;
  self->order = NAN;
  /* Any two points make a line, so they count only if the finer ones have gone on to the floor. */
  for (guint length = MIN (used, FITTED_POINTS); length >= (used == 2 && count > used ? 2 : 3);
       length--)
    for (guint first = 0;
         first + length <= used && isnan (self->order) && y[first] < log (ERROR_CEILING * size);
         first++)
      self->order = fit_line (x + first, y + first, length);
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

static void
measure_all (NclConvergence *self, const NclProblem *problem, const double *start, double duration,
             NclRange steps)
{
  const gsize n = ncl_problem_order (problem);
  const guint most =
      (guint)ceil (ncl_afford (problem, FINEST_STEPS) * ncl_spare (problem, STEPS_SAVING))
      / (problem->map->kind == NCL_MAP_EXPLICIT ? 1 : 8);
  g_autoptr (NclTrueSolution) solution =
      ncl_true_solution_new (problem->map->model, problem->values, start);
  g_autofree double *truth = g_new (double, CHECKPOINTS *n);
  double size = ncl_state_error ((guint)n, start, (double[NCL_MAX_VARIABLES]){ 0 });

  for (gsize k = 0; k < CHECKPOINTS; k++) {
    read_checkpoint (solution, duration * (double)(k + 1) / CHECKPOINTS, truth + k * n);
    for (gsize i = 0; i < n; i++)
      size = fmax (size, fabs (truth[k * n + i]));
  }
  for (guint count = 1; count <= most && (duration / count >= steps.lo / 2 || count <= 256);
       count *= 2) {
    const double step = duration / count;
    const double error = step <= 2 * steps.hi || count >= most / 16
                             ? measure (problem, start, step, count, truth)
                             : NAN;

    if (ncl_value_is_sound (error, ncl_problem_limit (problem)))
      ncl_curves_add (self->curve, (double[]){ step, error });
  }
  ncl_curves_break (self->curve);
  fit_order (self, size);
}

NclConvergence *
ncl_convergence_new (const NclProblem *problem, const double *start, double duration,
                     NclRange steps)
{
  const double horizon = ncl_error_horizon (problem, start, duration);
  NclConvergence *self = g_new (NclConvergence, 1);

  *self = (NclConvergence){ .curve = ncl_curves_new (2),
                            .order = NAN,
                            .trusted_until = problem->map->model->t0 + horizon };
  if (horizon > 0)
    measure_all (self, problem, start, fmin (duration, horizon), steps);
  return self;
}

void
ncl_convergence_free (NclConvergence *self)
{
  ncl_curves_free (self->curve);
  g_free (self);
}
