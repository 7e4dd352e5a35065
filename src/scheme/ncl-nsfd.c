/* Nonstandard finite difference schemes: the denominator of Mickens (Nonstandard Finite Difference
 * Models of Differential Equations, 1994) with the split of Patankar (Numerical Heat Transfer and
 * Fluid Flow, 1980). */
#include "ncl-scheme-private.h"

#include <glib/gi18n.h>
#include <string.h>

static void
build_simultaneous (NclMap *map)
{
  const NclModel *model = map->model;
  NclGraph *g = map->graph;

  map->uses_phi = TRUE;
  for (guint i = 0; i < model->n; i++)
    map->next[i] = ncl_split_step (g, ncl_split_new (g, model->rates[i], i), ncl_input (g, i),
                                   NCL_ONE, ncl_map_phi (map));
  /* X − x = φf/(1 + φL), and 1 + φL ≥ 1. */
  memcpy (map->balance, model->rates, model->n * sizeof (NclExpr));
}

static void
build_sequential (NclMap *map)
{
  build_simultaneous (map);
  for (guint i = 1; i < map->model->n; i++)
    ncl_graph_substitute (map->graph, &map->next[i], 1, 0, i, map->next, &map->next[i]);
}

static void
describe_split (NclUpdateFormula *formula)
{
  const NclModel *model = formula->map->model;

  for (guint i = 0; i < model->n; i++) {
    g_autoptr (GArray) terms = ncl_split_terms (formula->graph, model->rates[i], i);

    ncl_update_formula_add_step (formula, i, "(A+φ*B)/(1+φ*C)",
                                 ncl_update_formula_letter (formula, "P", i, NCL_ROLE_GAIN),
                                 ncl_update_formula_letter (formula, "L", i, NCL_ROLE_LOSS));
    ncl_update_formula_add_split (formula, i, terms);
    if (formula->map->scheme == &ncl_scheme_nsfd_sequential)
      ncl_update_formula_rename (formula, i, "n+1");
  }
}

/* Wood and Kojouharov, Appl. Math. Lett. 50, 2015. */
static void
build_stable (NclMap *map)
{
  const NclModel *model = map->model;
  NclGraph *g = map->graph;
  const NclExpr phi = ncl_map_phi (map);

  map->uses_phi = TRUE;
  for (guint i = 0; i < model->n; i++) {
    const NclExpr x = ncl_input (g, i), f = model->rates[i],
                  per_capita = ncl_split_per_capita (g, f, i);
    const NclExpr rising = ncl_add (g, x, ncl_mul (g, phi, f));

    if (per_capita == NCL_NO_EXPR) {
      const NclExpr falling = ncl_div (g, ncl_mul (g, x, x), ncl_sub (g, x, ncl_mul (g, phi, f)));
      map->next[i] = ncl_select (g, ncl_binary (g, NCL_OP_LT, f, NCL_ZERO), falling, rising);
    } else {
      /* With x cancelled, the slope on the axis is that of the positive side. */
      const NclExpr falling = ncl_div (g, x, ncl_sub (g, NCL_ONE, ncl_mul (g, phi, per_capita)));
      const NclExpr sign = ncl_select (g, ncl_binary (g, NCL_OP_LT, x, NCL_ZERO), f, per_capita);
      map->next[i] = ncl_select (g, ncl_binary (g, NCL_OP_LT, sign, NCL_ZERO), falling, rising);
    }
    /* Besides the steady states, the step sticks at x = 0 wherever f < 0. */
    map->balance[i] =
        per_capita != NCL_NO_EXPR
            ? f
            : ncl_select (g, ncl_binary (g, NCL_OP_LT, f, NCL_ZERO), ncl_mul (g, x, f), f);
  }
}

static void
describe_stable (NclUpdateFormula *formula)
{
  for (guint i = 0; i < formula->map->model->n; i++) {
    ncl_update_formula_add_step (formula, i, "if(B>=0)then(A+φ*B)else(A^2/(A-φ*B))",
                                 ncl_update_formula_letter (formula, "f", i, NCL_ROLE_PLAIN), NULL);

    NclSyntax **branches = g_array_index (formula->lines, NclDefinition, i).right->args;
    branches[1]->role = NCL_ROLE_GAIN;
    branches[2]->role = NCL_ROLE_LOSS;
  }
  ncl_update_formula_add_rates (formula);
}

const NclScheme ncl_scheme_nsfd = {
  .name = "nsfd",
  .title = N_ ("NSFD"),
  .about = N_ ("Nonstandard finite difference scheme: losses are taken at the new state"),
  .order = 1,
  .positive = TRUE,
  .build = build_simultaneous,
  .describe = describe_split,
};

const NclScheme ncl_scheme_nsfd_sequential = {
  .name = "nsfd-sequential",
  .title = N_ ("Sequential NSFD"),
  .about = N_ ("NSFD in which each variable uses the new values before it"),
  .order = 1,
  .positive = TRUE,
  .build = build_sequential,
  .describe = describe_split,
};

const NclScheme ncl_scheme_nsfd_stable = {
  .name = "nsfd-stable",
  .title = N_ ("Stable NSFD"),
  .about = N_ ("For positive models: keeps stability when q is large enough"),
  .order = 1,
  .has_region = TRUE,
  .build = build_stable,
  .describe = describe_stable,
};
