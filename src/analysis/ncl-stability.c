#include "ncl-stability.h"

#include "ncl-swamped.h"
#include "ncl-transverse.h"

#include <math.h>
#include <string.h>

#define STEPS_PER_DECADE 24
/* Growth below this, just past the step where it is first seen, was there all along. */
#define CREEPING 1e-9

typedef struct {
  const NclMap *map;
  NclLinearizer *linearizer;
  double *values;
  guint slot, n;
  gboolean on_curve;
} Scan;

static Scan
begin (const NclProblem *problem)
{
  const NclModel *model = problem->map->model;
  const guint slot = ncl_slot_step (model);

  return (Scan){ problem->map,
                 ncl_linearizer_new (problem->map, problem->values, &slot, 1),
                 g_memdup2 (problem->values, ncl_slot_count (model) * sizeof (double)),
                 slot,
                 model->n,
                 FALSE };
}

static void
end (Scan *self)
{
  ncl_linearizer_free (self->linearizer);
  g_free (self->values);
}

static void
under_scheme (Scan *self, const NclPoint *equilibrium, double step, NclPoint *point)
{
  self->values[self->slot] = step;
  ncl_linearizer_set_slow (self->linearizer, self->values);
  ncl_linearizer_multipliers (self->linearizer, equilibrium->state, point->spectrum);
  point->n_degenerate = equilibrium->n_degenerate;
  ncl_point_classify (point, self->n, TRUE);
}

static NclStability
stability_of (const Scan *self, const NclPoint *point, gboolean discrete)
{
  return self->on_curve ? ncl_transverse_stability (point, self->n, discrete) : point->stability;
}

/* A multiplier that only tends to the unit circle has not crossed it, so neutral is no change. */
static gboolean
has_changed (Scan *self, const NclPoint *equilibrium, double step)
{
  NclPoint point;

  under_scheme (self, equilibrium, step, &point);

  const NclStability stability = stability_of (self, &point, TRUE);
  return stability != stability_of (self, equilibrium, FALSE) && stability != NCL_NEUTRAL
         && !ncl_step_is_swamped (self->map, self->values, equilibrium->state);
}

static double
locate_change (Scan *self, const NclPoint *equilibrium, double before, double after)
{
  NclPoint point;

  for (guint k = 0; k < 50; k++) {
    const double middle = (before + after) / 2;
    *(has_changed (self, equilibrium, middle) ? &after : &before) = middle;
  }
  under_scheme (self, equilibrium, 1.01 * after, &point);
  return stability_of (self, equilibrium, FALSE) == NCL_NEUTRAL
                 && fabs (ncl_spectrum_growth (point.spectrum, self->n, TRUE)) < CREEPING
             ? 0
             : after;
}

static double
find_first_change (Scan *self, const NclPoint *equilibrium, double limit)
{
  const double ratio = pow (10, 1.0 / (self->n <= 8 ? STEPS_PER_DECADE : STEPS_PER_DECADE / 6));
  double step = 1e-3;

  /* Start well below the step at which even Euler's method could fail. */
  for (guint i = 0; i < self->n; i++) {
    const double size = ncl_modulus (equilibrium->spectrum[i]),
                 real = fabs (equilibrium->spectrum[i].re);
    if (size > 0)
      step = MIN (step, 1e-3 * (real > 0 ? real / size : 1) / size);
  }
  if (has_changed (self, equilibrium, step))
    return 0;
  while (step < limit) {
    const double next = MIN (step * ratio, limit);
    if (has_changed (self, equilibrium, next))
      return locate_change (self, equilibrium, step, next);
    step = next;
  }
  return NAN;
}

double
ncl_critical_step (const NclProblem *problem, const NclPoints *equilibria)
{
  double critical = NAN;

  if (ncl_map_is_truth (problem->map) || problem->map->timed)
    return critical;

  Scan scan = begin (problem);
  for (guint k = 0; k < equilibria->points->len && !ncl_problem_is_cancelled (problem); k++)
    if (isfinite (ncl_points_get (equilibria, k)->spectrum[0].re))
      critical = fmin (critical, find_first_change (&scan, ncl_points_get (equilibria, k),
                                                    fmin (critical, NCL_LARGEST_CRITICAL_STEP)));
  scan.on_curve = TRUE;
  for (guint k = 0; k < equilibria->transects->len && !ncl_problem_is_cancelled (problem); k++) {
    const NclPoint *sample = &g_array_index (equilibria->transects, NclPoint, k);

    if (ncl_transverse_is_defined (sample, scan.n))
      critical = fmin (
          critical, find_first_change (&scan, sample, fmin (critical, NCL_LARGEST_CRITICAL_STEP)));
  }
  end (&scan);
  return critical;
}

NclCurves *
ncl_stability_curves (const NclProblem *problem, const NclPoints *equilibria, NclRange steps,
                      guint count)
{
  NclCurves *curves = ncl_curves_new (4);
  Scan scan = begin (problem);

  for (guint k = 0; k < equilibria->points->len && !ncl_problem_is_cancelled (problem); k++) {
    for (guint j = 0; j < count; j++) {
      double row[] = { steps.lo * pow (steps.hi / steps.lo, (double)j / (count - 1)), NAN, NAN,
                       NAN };
      NclPoint point;

      under_scheme (&scan, ncl_points_get (equilibria, k), row[0], &point);
      if (scan.n == 2)
        ncl_jury (point.spectrum, row + 1);
      row[3] = 1 + ncl_spectrum_growth (point.spectrum, scan.n, TRUE);
      ncl_curves_add (curves, row);
    }
    ncl_curves_break (curves);
  }
  end (&scan);
  return curves;
}
