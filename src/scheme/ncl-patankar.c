/* Modified Patankar schemes: the first of Burchard, Deleersnijder and Meister (Appl. Numer. Math.
 * 47, 2003), and MPRK22(1) in the notation of Kopecz and Meister (Appl. Numer. Math. 123, 2018). */
#include "ncl-compartments.h"
#include "ncl-name.h"
#include "ncl-scheme-private.h"

#include <glib/gi18n.h>
#include <string.h>

/* Solves X = x + h (s + K X − diag(d + column sums of K) X), using up `c`. As in the elimination of
 * Grassmann, Taksar and Heyman (Oper. Res. 33, 1985) each pivot is a sum, so nothing is subtracted:
 * signs and the total survive rounding at any step. */
static void
solve (NclGraph *g, guint n, NclCompartments *c, NclExpr h, NclExpr *next)
{
  NclExpr pivots[NCL_MAX_VARIABLES], kept[NCL_MAX_VARIABLES];

  for (guint i = 0; i < n; i++) {
    next[i] = ncl_add (g, ncl_input (g, i), ncl_mul (g, h, c->sources[i]));
    kept[i] = ncl_add (g, NCL_ONE, ncl_mul (g, h, c->losses[i]));
    for (guint j = 0; j < n; j++)
      c->flows[i][j] = ncl_mul (g, h, c->flows[i][j]);
  }
  for (guint k = 0; k < n; k++) {
    pivots[k] = kept[k];
    for (guint i = k + 1; i < n; i++)
      pivots[k] = ncl_add (g, pivots[k], c->flows[i][k]);
    for (guint i = k + 1; i < n; i++) {
      const NclExpr share =
          c->flows[i][k] != NCL_ZERO ? ncl_div (g, c->flows[i][k], pivots[k]) : NCL_ZERO;

      next[i] = ncl_add (g, next[i], ncl_mul (g, share, next[k]));
      kept[i] = ncl_add (g, kept[i], ncl_mul (g, c->flows[k][i], ncl_div (g, kept[k], pivots[k])));
      for (guint j = k + 1; j < n; j++)
        if (j != i)
          c->flows[i][j] = ncl_add (g, c->flows[i][j], ncl_mul (g, share, c->flows[k][j]));
    }
  }
  for (guint k = n; k-- > 0;) {
    for (guint j = k + 1; j < n; j++)
      next[k] = ncl_add (g, next[k], ncl_mul (g, c->flows[k][j], next[j]));
    next[k] = ncl_div (g, next[k], pivots[k]);
  }
}

static void
build_first (NclMap *map)
{
  const NclModel *model = map->model;
  g_autofree NclCompartments *rates = ncl_compartments_new (map->graph, model, NULL, NULL);

  map->uses_phi = TRUE;
  solve (map->graph, model->n, rates, ncl_map_phi (map), map->next);
  memcpy (map->balance, model->rates, model->n * sizeof (NclExpr));
}

/* Makes a row of rates the means of their values at the old state and at the stage. `weights` turn
 * the former into rates for each unit at the stage, unless it is NULL. */
static void
average (NclGraph *g, guint n, const NclExpr *stage, const NclExpr *weights, NclExpr *row)
{
  NclExpr later[NCL_MAX_VARIABLES];

  ncl_graph_substitute (g, row, n, 0, n + 1, stage, later);
  for (guint j = 0; j < n; j++)
    row[j] = ncl_mul (
        g, ncl_const (g, 0.5),
        ncl_add (g, ncl_mul (g, row[j], weights != NULL ? weights[j] : NCL_ONE), later[j]));
}

static void
build_second (NclMap *map)
{
  NclGraph *g = map->graph;
  const guint n = map->model->n;
  g_autofree NclCompartments *mean = ncl_compartments_new (g, map->model, NULL, NULL),
                             *first = g_memdup2 (mean, sizeof *mean);
  NclExpr stage[NCL_MAX_ORDER], weights[NCL_MAX_VARIABLES] = { NCL_ZERO };

  solve (g, n, first, ncl_map_step_size (map), stage);
  stage[n] = map->next[n];
  /* A compartment that is empty at the stage was empty before it. */
  for (guint j = 0; j < n; j++)
    weights[j] = ncl_select (g, stage[j], ncl_div (g, ncl_input (g, j), stage[j]), NCL_ONE);
  average (g, n, stage, NULL, mean->sources);
  average (g, n, stage, weights, mean->losses);
  for (guint i = 0; i < n; i++)
    average (g, n, stage, weights, mean->flows[i]);
  for (guint i = 0; i < n; i++) {
    NclExpr out = mean->losses[i], in = mean->sources[i];

    for (guint j = 0; j < n; j++) {
      out = ncl_add (g, out, mean->flows[j][i]);
      in = ncl_add (g, in, ncl_mul (g, mean->flows[i][j], ncl_input (g, j)));
    }
    map->balance[i] = ncl_sub (g, in, ncl_mul (g, out, ncl_input (g, i)));
  }
  solve (g, n, mean, ncl_map_step_size (map), map->next);
}

/* A symbol of its own for the formula, which takes over `name`. */
static NclExpr
new_symbol (NclUpdateFormula *formula, char *name)
{
  g_ptr_array_add (formula->names, name);
  return ncl_input (formula->graph, formula->names->len - 1);
}

/* Replaces a rate by a letter, and adds the line that defines it to `lines`. */
static void
abbreviate (NclUpdateFormula *formula, const char *letter, const char *index, NclExpr unit,
            NclRole role, NclExpr *rate, GArray *lines)
{
  if (*rate == NCL_ZERO)
    return;

  NclSyntax *right = ncl_update_formula_expression (formula, ncl_mul (formula->graph, *rate, unit));
  right->role = role;
  *rate = new_symbol (formula, ncl_name_indexed (letter, index));
  g_array_append_vals (
      lines, &(NclDefinition){ ncl_update_formula_expression (formula, *rate), right }, 1);
}

/* The lines of one stage, whose results and weights have these indices. */
static void
describe_stage (NclUpdateFormula *formula, const NclCompartments *c, const char *pattern,
                const char *result, const char *weight)
{
  NclGraph *g = formula->graph;
  const NclModel *model = formula->map->model;
  NclExpr ratios[NCL_MAX_VARIABLES];

  for (guint j = 0; j < model->n; j++) {
    const NclExpr above =
        new_symbol (formula, ncl_name_indexed (model->variables[j].label, result));

    ratios[j] = ncl_div (
        g, above, new_symbol (formula, ncl_name_indexed (model->variables[j].label, weight)));
  }
  for (guint i = 0; i < model->n; i++) {
    NclExpr out = c->losses[i], in = c->sources[i];

    for (guint j = 0; j < model->n; j++) {
      out = ncl_add (g, out, c->flows[j][i]);
      in = ncl_add (g, in, ncl_mul (g, c->flows[i][j], ratios[j]));
    }
    ncl_update_formula_add (
        formula, ncl_update_formula_variable (formula, i, result), pattern,
        ncl_update_formula_variable (formula, i, "n"),
        ncl_update_formula_expression (formula, ncl_sub (g, in, ncl_mul (g, out, ratios[i]))),
        NULL);
  }
}

static void
describe (NclUpdateFormula *formula)
{
  const NclModel *model = formula->map->model;
  g_autofree NclCompartments *c =
      ncl_compartments_new (formula->graph, model, formula->values, formula->box);
  g_autoptr (GArray) rates = g_array_new (FALSE, FALSE, sizeof (NclDefinition));

  for (guint j = 0; j < model->n; j++) {
    const char *label = model->variables[j].label;
    const NclExpr x = ncl_input (formula->graph, j);

    abbreviate (formula, "s", label, NCL_ONE, NCL_ROLE_GAIN, &c->sources[j], rates);
    for (guint i = 0; i < model->n; i++) {
      g_autofree char *way = g_strconcat (label, "→", model->variables[i].label, NULL);

      abbreviate (formula, "p", way, x, NCL_ROLE_PLAIN, &c->flows[i][j], rates);
    }
    abbreviate (formula, "d", label, x, NCL_ROLE_LOSS, &c->losses[j], rates);
  }
  g_array_append_vals (formula->lines, rates->data, rates->len);
  if (formula->map->scheme == &ncl_scheme_patankar) {
    describe_stage (formula, c, "A+φ*B", "n+1", "n");
  } else {
    describe_stage (formula, c, "A+Δt*B", "∗", "n");
    describe_stage (formula, c, "A+Δt*B", "n+1", "∗");
  }
}

const NclScheme ncl_scheme_patankar = {
  .name = "patankar",
  .title = N_ ("Patankar"),
  .about =
      N_ ("Each flow p and loss d is weighted by the compartment that it drains; s is a source"),
  .order = 1,
  .positive = TRUE,
  .eliminates = TRUE,
  .build = build_first,
  .describe = describe,
};

const NclScheme ncl_scheme_patankar2 = {
  .name = "patankar2",
  .title = N_ ("Patankar 2"),
  .about = N_ ("Two Patankar steps; the second takes the mean of each flow p, loss d and source s "
               "at the two ends of the first"),
  .order = 2,
  .positive = TRUE,
  .eliminates = TRUE,
  .has_ratios = TRUE,
  .build = build_second,
  .describe = describe,
};
