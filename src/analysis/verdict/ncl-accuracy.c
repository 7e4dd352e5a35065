#include "ncl-accuracy.h"

#include "ncl-scaling.h"

#include <gsl/gsl_fit.h>
#include <math.h>

#define FITTED_POINTS 4
/* They form a line if each slope between them is within this share of the whole one. */
#define BENDING 0.2
#define LEAST_ORDER 0.2
/* A line that starts past this share is of errors that have saturated, as under chaos. */
#define ERROR_CEILING 0.1

/* The steps of the finest run, and how many times fewer an implicit scheme gets. */
static const NclAllowance FINEST_STEPS = { 1 << 12, 1 << 18 };
#define STEPS_SAVING 4
#define IMPLICIT_COST 8
/* Whatever the range of steps, runs get this fine, and the finest within this factor are made. */
#define FINE_ENOUGH 256
#define FINEST_SPAN 16

double
ncl_state_error (guint n, const double *a, const double *b)
{
  double error = 0;

  for (guint i = 0; i < n; i++)
    error = ncl_max (error, fabs (a[i] - b[i]));
  return error;
}

static gboolean
is_measurable (const NclYardstick *yardstick, double error)
{
  return isfinite (error) && (!yardstick->is_eased || error > yardstick->floor);
}

NclCurves *
ncl_error_curve (const NclProblem *problem, const NclYardstick *run, guint64 wanted)
{
  const NclModel *model = problem->map->model;
  g_autoptr (NclStepper) stepper = ncl_stepper_new (problem->map, problem->values, NULL, 0, FALSE);
  NclCurves *curve = ncl_curves_new (2);

  ncl_stepper_load (stepper, 0, run->states);
  ncl_curves_add (curve, (double[]){ model->t0, 0 });
  for (gsize k = 1; k <= run->count && !ncl_problem_is_cancelled (problem); k++) {
    const guint64 step = MIN (k * run->stride, run->steps);

    if (step > wanted)
      break;
    ncl_stepper_advance (stepper, 1, step - (k - 1) * run->stride);

    const double error =
        ncl_state_error (model->n, ncl_stepper_states (stepper), run->states + k * model->n);
    if (is_measurable (run, error))
      ncl_curves_add (curve,
                      (double[]){ model->t0 + (double)step * ncl_problem_step (problem), error });
    if (!ncl_value_is_sound (error, ncl_problem_limit (problem)))
      break;
  }
  ncl_curves_break (curve);
  return curve;
}

/* The largest error at the checkpoints, in a run of `steps` steps. */
static double
measure (const NclProblem *problem, const NclYardstick *truth, guint steps)
{
  const NclModel *model = problem->map->model;
  const guint visits = MIN (steps, NCL_CHECKPOINTS);
  g_autofree double *values = ncl_problem_copy_values (problem);
  double error = 0;

  values[ncl_slot_step (model)] = truth->duration / steps;
  g_autoptr (NclStepper) stepper = ncl_stepper_new (problem->map, values, NULL, 0, FALSE);
  ncl_stepper_load (stepper, 0, truth->states);
  for (gsize k = 1; k <= visits && ncl_value_is_sound (error, ncl_problem_limit (problem))
                    && !ncl_problem_is_cancelled (problem);
       k++) {
    const double *expected = truth->states + k * (NCL_CHECKPOINTS / visits) * model->n;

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
fit_order (NclConvergence *self, const NclYardstick *truth)
{
  const double size = ncl_largest_entry (truth->states, (truth->count + (gsize)1) * truth->n);
  const guint count = self->curve->points->len / 2;
  const double *points = (const double *)(gconstpointer)self->curve->points->data;
  g_autofree double *x = g_new (double, count + 1), *y = g_new (double, count + 1);
  guint used = 0;

  for (gsize k = count; k-- > 0;)
    if (points[2 * k + 1] > truth->floor) {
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

static void
measure_all (NclConvergence *self, const NclProblem *problem, const NclYardstick *truth,
             NclRange steps)
{
  const guint most =
      (guint)ceil (ncl_afford (problem, FINEST_STEPS) * ncl_spare (problem, STEPS_SAVING))
      / (problem->map->kind == NCL_MAP_EXPLICIT ? 1 : IMPLICIT_COST);

  for (guint count = 1;
       count <= most && (truth->duration / count >= steps.lo / 2 || count <= FINE_ENOUGH);
       count *= 2) {
    const double step = truth->duration / count;
    const double error =
        step <= 2 * steps.hi || count >= most / FINEST_SPAN ? measure (problem, truth, count) : NAN;

    if (ncl_value_is_sound (error, ncl_problem_limit (problem)) && is_measurable (truth, error))
      ncl_curves_add (self->curve, (double[]){ step, error });
  }
  ncl_curves_break (self->curve);
  fit_order (self, truth);
}

NclConvergence *
ncl_convergence_new (const NclProblem *problem, const NclYardstick *checkpoints, NclRange steps)
{
  NclConvergence *self = g_new (NclConvergence, 1);

  *self = (NclConvergence){ .curve = ncl_curves_new (2),
                            .order = NAN,
                            .is_draft = ncl_problem_is_draft (problem),
                            .trusted_until = problem->map->model->t0 + checkpoints->horizon };
  if (checkpoints->count > 0)
    measure_all (self, problem, checkpoints, steps);
  return self;
}

void
ncl_convergence_free (NclConvergence *self)
{
  ncl_curves_free (self->curve);
  g_free (self);
}
