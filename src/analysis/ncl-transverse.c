#include "ncl-transverse.h"

#include "ncl-equations.h"
#include "ncl-swamped.h"

#include <string.h>

NclStability
ncl_transverse_stability (const NclPoint *point, guint n, gboolean discrete)
{
  NclPoint rest = { .n_degenerate = 0 };
  guint count = 0, skipped = 0;

  for (guint i = 0; i < n; i++)
    if (skipped < point->n_degenerate && point->spectrum[i].re == (discrete ? 1 : 0)
        && point->spectrum[i].im == 0)
      skipped++;
    else
      rest.spectrum[count++] = point->spectrum[i];
  ncl_point_classify (&rest, count, discrete);
  return rest.stability;
}

gboolean
ncl_transverse_is_defined (const NclPoint *sample, guint n)
{
  for (guint i = 0; i < n; i++)
    if (!isfinite (sample->spectrum[i].re))
      return FALSE;
  return sample->n_degenerate < n;
}

NclTransverseChange
ncl_transverse_find_change (const NclProblem *problem, const NclPoints *equilibria)
{
  const NclMap *map = problem->map;
  const guint n = equilibria->n;
  NclTransverseChange change = { FALSE };

  if (equilibria->transects->len == 0)
    return change;

  g_autoptr (NclLinearizer) linearizer = ncl_linearizer_new (map, problem->values, NULL, 0);
  g_autoptr (NclEquations) equations = map->consistent ? NULL : ncl_equations_new (problem);
  for (guint k = 0; k < equilibria->transects->len && !change.found; k++) {
    const NclPoint *sample = &g_array_index (equilibria->transects, NclPoint, k);
    NclPoint point = { .n_degenerate = sample->n_degenerate };

    if (!ncl_transverse_is_defined (sample, n))
      continue;
    ncl_linearizer_multipliers (linearizer, sample->state, point.spectrum);
    ncl_point_classify (&point, n, TRUE);
    memcpy (change.state, sample->state, sizeof change.state);
    change.expected = ncl_transverse_stability (sample, n, FALSE);
    change.actual = ncl_transverse_stability (&point, n, TRUE);
    /* Where the curve turns from attracting to repelling, rounding makes any scheme neutral. */
    change.found = change.actual != change.expected && change.actual != NCL_NEUTRAL
                   && (equations == NULL || ncl_equations_is_root (equations, sample->state))
                   && !ncl_step_is_swamped (map, problem->values, sample->state);
  }
  return change;
}
