#include "ncl-stability.h"

#include "ncl-cancellation.h"
#include "ncl-equations.h"

#include <string.h>

#define STEPS_PER_DECADE 24
#define SAVING 6
#define LARGEST_STEP 1000
/* Growth below this, just past the step where it is first seen, was there all along. */
#define CREEPING 1e-9
#define JUST_PAST 1.01
/* The scan starts at this share of the step at which even Euler's method could fail. */
#define FIRST_SHARE 1e-3

/* Beyond this many variables the eigenvalues are costly, and the scan is so many times coarser. */
#define FEW_VARIABLES 8
#define COARSER_FOR_MANY 6.0
/* A change is located to its last digits, or on the least budget as far as a slider can show. */
#define BISECTIONS 50
#define BISECTIONS_SAVING 3

/* One in so many of the samples along a curve of steady states is scanned. */
static const NclAllowance STRIDE = { 6, 1 };

typedef struct {
  const NclMap *map;
  NclLinearizer *linearizer;
  double *values;
  guint slot, n, bisections;
  gboolean on_curve;
  double per_decade;
  NclStability last; /* under the scheme, at the step that was tried last */
} Scan;

static Scan
begin (const NclProblem *problem)
{
  const NclModel *model = problem->map->model;
  const guint slot = ncl_slot_step (model);

  return (Scan){ .map = problem->map,
                 .linearizer = ncl_linearizer_new (problem->map, problem->values, &slot, 1),
                 .values = ncl_problem_copy_values (problem),
                 .slot = slot,
                 .n = model->n,
                 .per_decade = (model->n <= FEW_VARIABLES ? STEPS_PER_DECADE
                                                          : STEPS_PER_DECADE / COARSER_FOR_MANY)
                               * ncl_spare (problem, SAVING),
                 .bisections = (guint)ceil (BISECTIONS * ncl_spare (problem, BISECTIONS_SAVING)) };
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

/* Along a curve of steady states every scheme is neutral, as the ODE is, so there only the
 * directions across it count. */
static NclStability
stability_of (const Scan *self, const NclPoint *point, gboolean discrete)
{
  NclPoint across = { .n_degenerate = 0 };
  guint count = 0, skipped = 0;

  if (!self->on_curve)
    return point->stability;
  for (guint i = 0; i < self->n; i++)
    if (skipped < point->n_degenerate && point->spectrum[i].re == (discrete ? 1 : 0)
        && point->spectrum[i].im == 0)
      skipped++;
    else
      across.spectrum[count++] = point->spectrum[i];
  ncl_point_classify (&across, count, discrete);
  return across.stability;
}

static gboolean
can_be_judged (const Scan *self, const NclPoint *point)
{
  return ncl_all_finite (&point->spectrum->re, 2 * (gsize)self->n)
         && (!self->on_curve || point->n_degenerate < self->n);
}

/* A multiplier that only tends to the unit circle has not crossed it, so neutral is no change. */
static gboolean
has_changed (Scan *self, const NclPoint *equilibrium, double step)
{
  NclPoint point;

  under_scheme (self, equilibrium, step, &point);

  self->last = stability_of (self, &point, TRUE);
  return self->last != stability_of (self, equilibrium, FALSE) && self->last != NCL_NEUTRAL
         && !ncl_step_loses_digits (self->map, self->values, equilibrium->state);
}

static double
locate_change (Scan *self, const NclPoint *equilibrium, double before, double after)
{
  NclPoint point;

  for (guint k = 0; k < self->bisections; k++) {
    const double middle = (before + after) / 2;
    if (has_changed (self, equilibrium, middle))
      after = middle;
    else
      before = middle;
  }
  under_scheme (self, equilibrium, JUST_PAST * after, &point);
  return stability_of (self, equilibrium, FALSE) == NCL_NEUTRAL
                 && fabs (ncl_spectrum_growth (point.spectrum, self->n, TRUE)) < CREEPING
             ? 0
             : after;
}

static double
find_first_change (Scan *self, const NclPoint *equilibrium, double limit)
{
  const double ratio = pow (10, 1 / self->per_decade);
  double step = FIRST_SHARE * self->values[ncl_slot_time_scale (self->map->model)];

  for (guint i = 0; i < self->n; i++) {
    const double size = ncl_modulus (equilibrium->spectrum[i]),
                 real = fabs (equilibrium->spectrum[i].re);
    if (size > 0)
      step = MIN (step, FIRST_SHARE * (real > 0 ? real / size : 1) / size);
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

static gboolean
has_critical_step (const NclMap *map)
{
  return !ncl_map_is_truth (map) && !map->timed;
}

double
ncl_largest_critical_step (const NclProblem *problem)
{
  return LARGEST_STEP * pow (10, fmax (round (log10 (ncl_problem_time_scale (problem))), 0));
}

double
ncl_critical_step (const NclProblem *problem, const NclPoints *equilibria)
{
  double critical = NAN;

  if (!has_critical_step (problem->map))
    return critical;

  Scan scan = begin (problem);
  for (guint pass = 0; pass < 2; pass++) {
    const GArray *points = pass == 0 ? equilibria->points : equilibria->transects;

    scan.on_curve = pass == 1;
    const guint stride =
        scan.on_curve ? (guint)(ncl_afford (problem, STRIDE) / ncl_spare (problem, SAVING)) : 1;
    for (guint k = MIN (stride, points->len) / 2;
         k < points->len && !ncl_problem_is_cancelled (problem); k += stride)
      if (can_be_judged (&scan, &g_array_index (points, NclPoint, k)))
        critical = fmin (critical,
                         find_first_change (&scan, &g_array_index (points, NclPoint, k),
                                            fmin (critical, ncl_largest_critical_step (problem))));
  }
  end (&scan);
  return critical;
}

NclTransverseChange
ncl_transverse_find_change (const NclProblem *problem, const NclPoints *equilibria)
{
  NclTransverseChange change = { FALSE };

  if (equilibria->transects->len == 0)
    return change;

  g_autoptr (NclEquations) equations =
      problem->map->consistent ? NULL : ncl_equations_new (problem);
  Scan scan = begin (problem);
  scan.on_curve = TRUE;
  for (guint k = 0; k < equilibria->transects->len && !change.found;
       k += (guint)(1 / ncl_spare (problem, SAVING))) {
    const NclPoint *sample = &g_array_index (equilibria->transects, NclPoint, k);

    change.found = can_be_judged (&scan, sample)
                   && has_changed (&scan, sample, ncl_problem_step (problem))
                   && (equations == NULL || ncl_equations_is_root (equations, sample->state));
    memcpy (change.state, sample->state, sizeof change.state);
    change.expected = stability_of (&scan, sample, FALSE);
    change.actual = scan.last;
  }
  end (&scan);
  return change;
}

NclCurves *
ncl_stability_curves (const NclProblem *problem, const NclPoints *equilibria, NclRange steps,
                      guint count)
{
  NclCurves *curves = ncl_curves_new (NCL_N_STABILITY_COLUMNS);
  Scan scan = begin (problem);

  for (guint k = 0; k < equilibria->points->len && !ncl_problem_is_cancelled (problem); k++) {
    const NclPoint *equilibrium = ncl_points_get (equilibria, k);
    const double critical =
        has_critical_step (problem->map) && can_be_judged (&scan, equilibrium)
            ? find_first_change (&scan, equilibrium, ncl_largest_critical_step (problem))
            : NAN;

    for (guint j = 0; j < count; j++) {
      double row[] = { steps.lo * pow (steps.hi / steps.lo, (double)j / (count - 1)), NAN, NAN, NAN,
                       critical };
      NclPoint point;

      under_scheme (&scan, equilibrium, row[NCL_STABILITY_STEP], &point);
      if (scan.n == 2)
        ncl_jury (point.spectrum, row + NCL_STABILITY_DETERMINANT);
      row[NCL_STABILITY_LARGEST] = 1 + ncl_spectrum_growth (point.spectrum, scan.n, TRUE);
      ncl_curves_add (curves, row);
    }
    ncl_curves_break (curves);
  }
  end (&scan);
  return curves;
}
