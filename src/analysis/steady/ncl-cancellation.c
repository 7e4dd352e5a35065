#include "ncl-cancellation.h"

#include "ncl-enclosure.h"
#include "ncl-stepper.h"

#include <string.h>

/* A step whose rounding error is this share of the state has no multipliers worth the name. */
#define NO_DIGITS_LEFT 1e-3

static gboolean
cancels (const NclMap *map, const double *values, const double *state)
{
  const guint n = map->model->n;
  NclInterval from[NCL_MAX_VARIABLES] = { 0 }, next[NCL_MAX_VARIABLES];
  g_autoptr (NclEnclosure) step = ncl_enclosure_new (&(NclProgramSpec){
      .graph = map->graph, .outputs = map->next, .n_outputs = n, .values = values, .n_inputs = n });

  for (guint i = 0; i < n; i++)
    from[i] = ncl_interval_point (state[i]);
  ncl_enclosure_evaluate (step, from, next);
  for (guint i = 0; i < n; i++)
    if (state[i] != 0 && !(next[i].hi - next[i].lo < NO_DIGITS_LEFT * fabs (state[i])))
      return TRUE;
  return FALSE;
}

static gboolean
has_no_value (const NclMap *map, const double *values, const double *state)
{
  const guint n = map->model->n;
  g_autofree double *at = ncl_model_copy_values (map->model, values);
  g_autoptr (NclLinearizer) linearizer = ncl_linearizer_new (map, values, NULL, 0);
  NclComplex multipliers[NCL_MAX_VARIABLES];

  memcpy (at, state, n * sizeof *at);
  ncl_linearizer_multipliers (linearizer, state, multipliers);
  for (guint i = 0; i < n; i++)
    if (isnan (multipliers[i].re) || isnan (ncl_graph_evaluate (map->graph, map->next[i], at)))
      return TRUE;
  return FALSE;
}

gboolean
ncl_step_loses_digits (const NclMap *map, const double *values, const double *state)
{
  return !map->consistent && map->kind == NCL_MAP_EXPLICIT
         && (cancels (map, values, state) || has_no_value (map, values, state));
}
