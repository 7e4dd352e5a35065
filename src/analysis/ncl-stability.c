#include "ncl-stability.h"

#include "ncl-enclosure.h"

#include <math.h>
#include <string.h>

#define STEPS_PER_DECADE 24
/* Growth below this, just past the step where it is first seen, was there all along. */
#define CREEPING 1e-9
/* A step whose rounding error is this share of the state has no multipliers worth the name. */
#define SWAMPED 1e-3

typedef struct {
  const NclMap *map;
  NclLinearizer *linearizer;
  double *values;
  guint slot, n;
} Scan;

static Scan
begin (const NclProblem *problem)
{
  const NclModel *model = problem->map->model;
  const guint slot = ncl_slot_step (model);

  return (Scan){ problem->map, ncl_linearizer_new (problem->map, problem->values, &slot, 1),
                 g_memdup2 (problem->values, ncl_slot_count (model) * sizeof (double)), slot,
                 model->n };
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

/* A file's own formula may cancel at a long step, as 1 − φx² does where it equals e^(rh). */
static gboolean
is_swamped (const Scan *self, const NclPoint *equilibrium)
{
  NclInterval state[NCL_MAX_VARIABLES] = { 0 }, next[NCL_MAX_VARIABLES];

  if (self->map->consistent || self->map->kind != NCL_MAP_EXPLICIT)
    return FALSE;

  g_autoptr (NclEnclosure) step = ncl_enclosure_new (&(NclProgramSpec){ .graph = self->map->graph,
                                                                        .outputs = self->map->next,
                                                                        .n_outputs = self->n,
                                                                        .values = self->values,
                                                                        .n_inputs = self->n });
  for (guint i = 0; i < self->n; i++)
    state[i] = ncl_interval_point (equilibrium->state[i]);
  ncl_enclosure_evaluate (step, state, next);
  for (guint i = 0; i < self->n; i++)
    if (state[i].lo != 0 && !(next[i].hi - next[i].lo < SWAMPED * fabs (state[i].lo)))
      return TRUE;
  return FALSE;
}

/* A multiplier that only tends to the unit circle has not crossed it, so neutral is no change. */
static gboolean
has_changed (Scan *self, const NclPoint *equilibrium, double step)
{
  NclPoint point;

  under_scheme (self, equilibrium, step, &point);
  return point.stability != equilibrium->stability && point.stability != NCL_NEUTRAL
         && !is_swamped (self, equilibrium);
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
  return equilibrium->stability == NCL_NEUTRAL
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
