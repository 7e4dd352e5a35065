/* Schemes that give an equation for the new state. */
#include "ncl-scheme-private.h"

#include <glib/gi18n.h>
#include <string.h>

static NclExpr
change_of (const NclMap *map, guint variable)
{
  return ncl_sub (map->graph, ncl_input (map->graph, ncl_slot_other (map->model, variable)),
                  ncl_input (map->graph, variable));
}

/* Takes `next` as the slopes s, and makes the equations X − x − h·s = 0. */
static void
finish (NclMap *map)
{
  map->kind = NCL_MAP_IMPLICIT;
  for (guint i = 0; i < map->model->n; i++)
    map->next[i] = ncl_sub (map->graph, change_of (map, i),
                            ncl_mul (map->graph, ncl_map_step_size (map), map->next[i]));
  memcpy (map->balance, map->model->rates, map->model->n * sizeof (NclExpr));
}

static void
build_backward_euler (NclMap *map)
{
  const guint n = map->model->n;
  NclExpr state[NCL_MAX_ORDER];

  for (guint i = 0; i < n; i++)
    state[i] = ncl_input (map->graph, ncl_slot_other (map->model, i));
  state[n] = map->next[n];
  ncl_map_rates_at (map, state, map->next);
  finish (map);
}

static void
build_midpoint (NclMap *map)
{
  NclGraph *g = map->graph;
  const guint n = map->model->n;
  NclExpr state[NCL_MAX_ORDER];

  for (guint i = 0; i <= n; i++)
    state[i] =
        ncl_div (g,
                 ncl_add (g, ncl_input (g, i),
                          i < n ? ncl_input (g, ncl_slot_other (map->model, i)) : map->next[n]),
                 ncl_const (g, 2));
  ncl_map_rates_at (map, state, map->next);
  finish (map);
}

/* In the form given by Celledoni, McLachlan, Owren and Quispel (J. Phys. A 46, 2013). */
static void
build_kahan (NclMap *map)
{
  const NclModel *model = map->model;
  NclGraph *g = map->graph;
  const guint n = model->n;
  const NclExpr half = ncl_const (g, 0.5);
  const NclExpr midway =
      ncl_add (g, ncl_input (g, ncl_slot_time (model)), ncl_mul (g, half, ncl_map_step_size (map)));

  for (guint i = 0; i < n; i++) {
    NclExpr bend = NCL_ZERO;
    for (guint j = 0; j < n; j++)
      bend = ncl_add (g, bend, ncl_mul (g, model->jacobian[i * n + j], change_of (map, j)));
    map->next[i] = ncl_add (g, model->rates[i], ncl_mul (g, half, bend));
  }
  /* Taking the time at the middle of the step keeps the second order under forcing. */
  ncl_graph_substitute (g, map->next, n, ncl_slot_time (model), 1, &midway, map->next);
  map->linear = TRUE;
  finish (map);
}

static void
describe_backward_euler (NclUpdateFormula *formula)
{
  const NclModel *model = formula->map->model;

  for (guint i = 0; i < model->n; i++)
    ncl_update_formula_rename (formula, i, "n+1");
  for (guint i = 0; i < model->n; i++)
    ncl_update_formula_add_step (formula, i, "A+Δt*B",
                                 ncl_update_formula_expression (formula, model->rates[i]), NULL);
}

static void
describe_midpoint (NclUpdateFormula *formula)
{
  ncl_update_formula_add (formula, ncl_update_formula_state (formula, "n+1"), "A+Δt*f((A+B)/2)",
                          ncl_update_formula_state (formula, "n"),
                          ncl_update_formula_state (formula, "n+1"), NULL);
  ncl_update_formula_add_rates (formula);
}

static void
describe_kahan (NclUpdateFormula *formula)
{
  const NclModel *model = formula->map->model;

  ncl_update_formula_add (formula, ncl_update_formula_state (formula, "n+1"),
                          model->n > 1 ? "A+Δt*(I-(Δt/2)*J(A))^-1*f(A)"
                                       : "A+Δt*f(A)/(1-(Δt/2)*J(A))",
                          ncl_update_formula_state (formula, "n"), NULL, NULL);
  ncl_update_formula_add_rates (formula);
  for (guint k = 0; k < model->n * model->n && model->n <= 3; k++) {
    g_autofree char *name = model->n > 1
                                ? g_strdup_printf ("J_%u%u", k / model->n + 1, k % model->n + 1)
                                : g_strdup ("J");
    ncl_update_formula_define (formula, ncl_syntax_name (name),
                               ncl_update_formula_expression (formula, model->jacobian[k]));
  }
}

const NclScheme ncl_scheme_backward_euler = {
  .name = "backward-euler",
  .title = N_ ("Backward Euler"),
  .about = N_ ("Takes the slope at the new state, found by Newton’s method"),
  .order = 1,
  .has_region = TRUE,
  .build = build_backward_euler,
  .describe = describe_backward_euler,
};

const NclScheme ncl_scheme_kahan = {
  .name = "kahan",
  .title = N_ ("Kahan"),
  .about = N_ ("Linearly implicit: keeps Hopf points, but not positivity"),
  .order = 2,
  .has_region = TRUE,
  .build = build_kahan,
  .describe = describe_kahan,
};

const NclScheme ncl_scheme_implicit_midpoint = {
  .name = "implicit-midpoint",
  .title = N_ ("Implicit midpoint"),
  .about = N_ ("Takes the slope halfway to the new state, found by Newton’s method"),
  .order = 2,
  .has_region = TRUE,
  .build = build_midpoint,
  .describe = describe_midpoint,
};
