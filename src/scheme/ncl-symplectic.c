/* Euler's method with the variables taken in turn, which is symplectic for x′ = v, v′ = F(x)
 * (Hairer, Lubich and Wanner, Geometric Numerical Integration, §I.1). */
#include "ncl-scheme-private.h"

#include <glib/gi18n.h>

static void
build (NclMap *map)
{
  NclGraph *g = map->graph;

  for (guint i = 0; i < map->model->n; i++) {
    map->balance[i] = map->model->rates[i];
    ncl_graph_substitute (g, &map->balance[i], 1, 0, i, map->next, &map->next[i]);
    map->next[i] =
        ncl_add (g, ncl_input (g, i), ncl_mul (g, ncl_map_step_size (map), map->next[i]));
  }
}

static void
describe (NclUpdateFormula *formula)
{
  const NclModel *model = formula->map->model;

  for (guint i = 0; i < model->n; i++) {
    ncl_update_formula_add_step (formula, i, "A+Δt*B",
                                 ncl_update_formula_expression (formula, model->rates[i]), NULL);
    ncl_update_formula_rename (formula, i, "n+1");
  }
}

const NclScheme ncl_scheme_symplectic_euler = {
  .name = "symplectic-euler",
  .title = N_ ("Symplectic Euler"),
  .about = N_ ("Euler in which each variable uses the new values before it"),
  .order = 1,
  .build = build,
  .describe = describe,
};
