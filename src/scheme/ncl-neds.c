/* The nearly exact discretization of Kwessi, Elaydi, Dennis and Livadiotis (doi:10.1111/nrm.12167):
 * a linear part with rate r is stepped exactly, and the rest is split into gains and losses. Their
 * principles P1 to P4 say where r comes from. */
#include "ncl-derive.h"
#include "ncl-scheme-private.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Closer than this to the steady state, relative to it, f/(x − x*) is rounding error. */
#define AT_ANCHOR 1e-9
/* A derivative this far below the largest is zero but for the error in a multiple root. */
#define VANISHING_DERIVATIVE 1e-7
#define MAX_DERIVATIVE 6

typedef enum {
  PRINCIPLE_LINEAR,   /* P1, P2: r is the coefficient of the linear terms */
  PRINCIPLE_SHIFT,    /* P3: there is a constant term, so work in x − x* */
  PRINCIPLE_BORROWED, /* P4: there is neither, so r is borrowed from x* */
} Principle;

typedef struct {
  Principle principle;
  NclExpr rate;
  GArray *others; /* the terms that are not linear */
} Parts;

static Parts
take_apart (const NclModel *model, NclGraph *g, guint variable)
{
  g_autoptr (GArray) terms = ncl_split_terms (g, model->rates[variable], variable);
  Parts parts = { PRINCIPLE_LINEAR, NCL_ZERO, g_array_new (FALSE, FALSE, sizeof (NclTerm)) };
  gboolean has_constant = FALSE;

  for (guint k = 0; k < terms->len; k++) {
    const NclTerm term = g_array_index (terms, NclTerm, k);

    if (term.cofactor != NCL_NO_EXPR && !ncl_graph_uses (g, term.cofactor, 0, model->n + 1)) {
      parts.rate =
          ncl_binary (g, term.negative ? NCL_OP_SUB : NCL_OP_ADD, parts.rate, term.cofactor);
    } else {
      has_constant |= !ncl_graph_uses (g, term.size, 0, model->n + 1);
      g_array_append_val (parts.others, term);
    }
  }
  if (model->n == 1 && model->autonomous && (has_constant || parts.others->len == terms->len))
    parts.principle = has_constant ? PRINCIPLE_SHIFT : PRINCIPLE_BORROWED;
  return parts;
}

static NclExpr
step (const NclMap *map, NclExpr x, NclExpr r, const NclTerm *terms, guint n_terms)
{
  NclSplit split = { NCL_ZERO, NCL_ZERO, NCL_ZERO };
  NclExpr growth = NCL_ONE;
  const NclExpr phi = ncl_denominator (map->graph, r, ncl_map_step_size (map), &growth);

  for (guint k = 0; k < n_terms; k++)
    ncl_split_add (map->graph, &split, terms[k]);
  return ncl_split_step (map->graph, split, x, growth, phi);
}

/* The single term g = f/u − r of P3 and P4, where u is x − x* or x. */
static NclExpr
remainder_term (const NclModel *model, NclGraph *g, Principle principle)
{
  const NclExpr x = ncl_input (g, 0), f = model->rates[0];
  const NclExpr per_capita =
      principle == PRINCIPLE_BORROWED ? ncl_split_per_capita (g, f, 0) : NCL_NO_EXPR;
  const NclExpr u =
      principle == PRINCIPLE_SHIFT ? ncl_sub (g, x, ncl_input (g, ncl_slot_anchor (model))) : x;

  return ncl_sub (g, per_capita != NCL_NO_EXPR ? per_capita : ncl_div (g, f, u),
                  ncl_input (g, ncl_slot_rate (model)));
}

static NclExpr
anchored_step (const NclMap *map, Principle principle)
{
  NclGraph *g = map->graph;
  const NclExpr anchor = ncl_input (g, ncl_slot_anchor (map->model));
  const NclExpr origin = principle == PRINCIPLE_SHIFT ? anchor : NCL_ZERO;
  const NclExpr u = ncl_sub (g, ncl_input (g, 0), origin);
  NclTerm term = { FALSE, NCL_ZERO, remainder_term (map->model, g, principle), NCL_ONE };

  if (principle == PRINCIPLE_SHIFT) {
    const NclExpr near = ncl_mul (g, ncl_const (g, AT_ANCHOR), ncl_unary (g, NCL_OP_ABS, anchor));
    term.cofactor = ncl_select (g, ncl_binary (g, NCL_OP_LE, ncl_unary (g, NCL_OP_ABS, u), near),
                                NCL_ZERO, term.cofactor);
  } else if (ncl_split_per_capita (g, map->model->rates[0], 0) == NCL_NO_EXPR) {
    /* At x = 0, f/x is taken as the slope of f. */
    term.cofactor = ncl_select (
        g, u, term.cofactor,
        ncl_sub (g, map->model->jacobian[0], ncl_input (g, ncl_slot_rate (map->model))));
  }
  return ncl_add (g, origin, step (map, u, ncl_input (g, ncl_slot_rate (map->model)), &term, 1));
}

static void
build (NclMap *map)
{
  const NclModel *model = map->model;
  NclGraph *g = map->graph;

  for (guint i = 0; i < model->n; i++) {
    const Parts parts = take_apart (model, g, i);

    map->next[i] = step (map, ncl_input (g, i), parts.rate,
                         (const NclTerm *)(gconstpointer)parts.others->data, parts.others->len);
    g_array_unref (parts.others);
    if (parts.principle != PRINCIPLE_LINEAR) {
      map->needs_equilibria = TRUE;
      map->next[i] = ncl_select (g, ncl_input (g, ncl_slot_anchor (model)),
                                 anchored_step (map, parts.principle), map->next[i]);
    }
  }
  /* As e^(rh) = 1 + rφ, X − x = φf/(1 + φL) under every principle. */
  memcpy (map->balance, model->rates, model->n * sizeof (NclExpr));
}

/* The largest stable steady state other than zero, else the largest. */
static const NclLinearization *
choose_anchor (const NclLinearization *equilibria, guint n_equilibria)
{
  const NclLinearization *best = NULL;

  for (guint k = 0; k < n_equilibria; k++) {
    const NclLinearization *each = &equilibria[k];

    if (each->state[0] == 0 || isnan (each->eigenvalues[0].re))
      continue;

    const int advantage =
        best == NULL ? 1 : (each->eigenvalues[0].re < 0) - (best->eigenvalues[0].re < 0);
    if (advantage > 0 || (advantage == 0 && each->state[0] > best->state[0]))
      best = each;
  }
  return best;
}

/* P4's r = k (−x*)^(k−1) f⁽ᵏ⁾(x*) at a multiple root, for the first derivative that is not zero. */
static double
degenerate_rate (const NclModel *model, double anchor, const double *values)
{
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  g_autofree double *at = ncl_model_copy_values (model, values);
  double rates[MAX_DERIVATIVE + 1] = { 0 }, largest = 0;
  NclExpr derivative = model->jacobian[0];

  at[0] = anchor;
  for (guint k = 2; k <= MAX_DERIVATIVE && ncl_graph_size (graph) < NCL_MAX_OPERATIONS; k++) {
    derivative = ncl_derive (graph, derivative, 0);
    rates[k] = k * pow (-anchor, k - 1) * ncl_graph_evaluate (graph, derivative, at);
    largest = fmax (largest, fabs (rates[k]));
  }
  for (guint k = 2; k <= MAX_DERIVATIVE; k++)
    if (fabs (rates[k]) > VANISHING_DERIVATIVE * largest)
      return rates[k];
  return 0;
}

static Principle
principle_of (const NclModel *model)
{
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  const Parts parts = take_apart (model, graph, 0);

  g_array_unref (parts.others);
  return parts.principle;
}

static void
tune (const NclMap *map, const NclLinearization *equilibria, guint n_equilibria, double *values)
{
  const NclModel *model = map->model;
  const NclLinearization *anchor =
      map->needs_equilibria ? choose_anchor (equilibria, n_equilibria) : NULL;

  if (anchor == NULL)
    return;
  values[ncl_slot_anchor (model)] = anchor->state[0];
  values[ncl_slot_rate (model)] = anchor->eigenvalues[0].re;
  if (anchor->eigenvalues[0].re == 0 && principle_of (model) == PRINCIPLE_BORROWED)
    values[ncl_slot_rate (model)] = degenerate_rate (model, anchor->state[0], values);
}

static void
describe_anchored (NclUpdateFormula *formula, Principle principle)
{
  const NclModel *model = formula->map->model;
  const char *pattern = principle == PRINCIPLE_SHIFT
                            ? "B+(A-B)*((exp(ϱ*Δt)+φ*max(g,0))/(1+φ*max(-g,0)))"
                            : "A*((exp(ϱ*Δt)+φ*max(g,0))/(1+φ*max(-g,0)))";

  ncl_update_formula_add_step (formula, 0, pattern, ncl_update_formula_variable (formula, 0, "∗"),
                               NULL);
  ncl_update_formula_define (
      formula, ncl_syntax_name ("g"),
      ncl_update_formula_expression (formula, remainder_term (model, formula->graph, principle)));
  ncl_update_formula_define (formula, ncl_update_formula_variable (formula, 0, "∗"),
                             ncl_syntax_number (formula->values[ncl_slot_anchor (model)]));
  ncl_update_formula_define (formula, ncl_syntax_name ("ϱ"),
                             ncl_syntax_number (formula->values[ncl_slot_rate (model)]));
}

static void
describe (NclUpdateFormula *formula)
{
  const NclModel *model = formula->map->model;

  for (guint i = 0; i < model->n; i++) {
    const Parts parts = take_apart (model, formula->graph, i);

    if (parts.principle != PRINCIPLE_LINEAR && formula->values[ncl_slot_anchor (model)] != 0) {
      describe_anchored (formula, parts.principle);
    } else {
      ncl_update_formula_add_step (formula, i, "(exp(ϱ*Δt)*A+φ*B)/(1+φ*C)",
                                   ncl_update_formula_letter (formula, "P", i, NCL_ROLE_GAIN),
                                   ncl_update_formula_letter (formula, "L", i, NCL_ROLE_LOSS));
      ncl_update_formula_define (formula, ncl_syntax_name ("ϱ"),
                                 ncl_update_formula_expression (formula, parts.rate));
      ncl_update_formula_add_split (formula, i, parts.others);
    }
    g_array_unref (parts.others);
  }
  ncl_update_formula_add (formula, ncl_syntax_name ("φ"), "(exp(ϱ*Δt)-1)/ϱ", NULL, NULL, NULL);
}

const NclScheme ncl_scheme_neds = {
  .name = "neds",
  .title = N_ ("NEDS"),
  .about = N_ ("Nearly exact discretization scheme: the linear part is stepped exactly"),
  .order = 1,
  .positive = TRUE,
  .build = build,
  .describe = describe,
  .tune = tune,
};
