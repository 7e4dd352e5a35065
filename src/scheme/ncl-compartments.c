#include "ncl-compartments.h"

#include "ncl-split.h"

#include <math.h>

/* Whole powers up to this are written out, so that x² and x·x are alike. */
#define MAX_WRITTEN_POWER 4
/* A product that shares its parts can have very many factors; past this the rest stay whole. */
#define MAX_FACTORS 64
/* The places along the box's diagonal at which a factor's sign is looked at. */
#define SIGN_SAMPLES 9
/* Gains within this share of a loss equal it but for rounding, which a long step would magnify. */
#define BALANCED 1e-14

/* A part that depends on the state, with its coefficient in each equation. */
typedef struct {
  NclExpr powers; /* of the variables, which are taken to be positive */
  NclExpr other;  /* the remaining factor, of either sign */
  NclExpr coefficients[NCL_MAX_VARIABLES];
} Monomial;

typedef struct {
  NclGraph *graph;
  const NclModel *model;
  double *values; /* or NULL */
  const NclRange *box;
  NclCompartments *result;
} Reader;

typedef struct {
  NclExpr coefficient;
  GArray *atoms[2]; /* above the line and below */
  guint count;
} Factors;

static void
factorize (const Reader *self, NclExpr expr, guint side, Factors *factors)
{
  NclGraph *g = self->graph;
  const NclNode node = ncl_graph_node (g, expr), second = ncl_graph_node (g, node.args[1]);
  const gboolean may_split = ++factors->count < MAX_FACTORS;

  if (!ncl_graph_uses (g, expr, 0, self->model->n)) {
    factors->coefficient =
        ncl_binary (g, side == 0 ? NCL_OP_MUL : NCL_OP_DIV, factors->coefficient, expr);
  } else if (may_split && (node.op == NCL_OP_MUL || node.op == NCL_OP_DIV)) {
    factorize (self, node.args[0], side, factors);
    factorize (self, node.args[1], node.op == NCL_OP_DIV ? 1 - side : side, factors);
  } else if (may_split && node.op == NCL_OP_POW && second.op == NCL_OP_CONST
             && second.value == floor (second.value) && second.value >= 1
             && second.value <= MAX_WRITTEN_POWER) {
    for (guint k = 0; k < (guint)second.value; k++)
      factorize (self, node.args[0], side, factors);
  } else {
    g_array_append_val (factors->atoms[side], expr);
  }
}

static int
compare_atoms (gconstpointer a, gconstpointer b)
{
  return (*(const NclExpr *)a > *(const NclExpr *)b) - (*(const NclExpr *)a < *(const NclExpr *)b);
}

static gboolean
is_power_of_variable (const NclGraph *graph, NclExpr atom)
{
  const NclNode node = ncl_graph_node (graph, atom);

  return (node.op == NCL_OP_POW ? ncl_graph_node (graph, node.args[0]) : node).op == NCL_OP_INPUT;
}

/* Multiplied in one order, equal products are the same node of the graph. */
static void
multiply (NclGraph *g, const Factors *factors, Monomial *monomial)
{
  monomial->powers = monomial->other = NCL_ONE;
  for (guint side = 0; side < 2; side++) {
    g_array_sort (factors->atoms[side], compare_atoms);
    for (guint k = 0; k < factors->atoms[side]->len; k++) {
      const NclExpr atom = g_array_index (factors->atoms[side], NclExpr, k);
      NclExpr *product =
          side == 0 && is_power_of_variable (g, atom) ? &monomial->powers : &monomial->other;

      *product = ncl_binary (g, side == 0 ? NCL_OP_MUL : NCL_OP_DIV, *product, atom);
    }
  }
}

static void
collect (const Reader *self, guint equation, NclTerm term, GArray *monomials, GHashTable *places)
{
  NclGraph *g = self->graph;
  g_autoptr (GArray) above = g_array_new (FALSE, FALSE, sizeof (NclExpr)),
                     below = g_array_new (FALSE, FALSE, sizeof (NclExpr));
  Factors factors = { NCL_ONE, { above, below }, 0 };
  Monomial found = { .coefficients = { NCL_ZERO } };

  factorize (self, term.size, 0, &factors);
  multiply (g, &factors, &found);

  const NclExpr whole = ncl_mul (g, found.powers, found.other);
  if (!g_hash_table_contains (places, GUINT_TO_POINTER (whole))) {
    g_hash_table_insert (places, GUINT_TO_POINTER (whole), GUINT_TO_POINTER (monomials->len));
    g_array_append_val (monomials, found);
  }

  const guint place = GPOINTER_TO_UINT (g_hash_table_lookup (places, GUINT_TO_POINTER (whole)));
  NclExpr *sum = &g_array_index (monomials, Monomial, place).coefficients[equation];
  *sum = ncl_binary (g, term.negative ? NCL_OP_SUB : NCL_OP_ADD, *sum, factors.coefficient);
}

/* a − b, without the terms that they share. */
static NclExpr
difference (NclGraph *g, NclExpr a, NclExpr b)
{
  g_autoptr (GArray) terms = ncl_split_terms (g, ncl_sub (g, a, b), 0);
  NclExpr sum = NCL_ZERO;

  for (guint k = 0; k < terms->len; k++) {
    NclTerm *term = &g_array_index (terms, NclTerm, k);

    for (guint later = k + 1; later < terms->len && term->size != NCL_ZERO; later++) {
      NclTerm *other = &g_array_index (terms, NclTerm, later);

      if (other->size == term->size && other->negative != term->negative)
        other->size = term->size = NCL_ZERO;
    }
    sum = ncl_binary (g, term->negative ? NCL_OP_SUB : NCL_OP_ADD, sum, term->size);
  }
  return sum;
}

/* a·b, where a quotient b takes a into its numerator. */
static NclExpr
product_of (NclGraph *g, NclExpr a, NclExpr b)
{
  const NclNode node = ncl_graph_node (g, b);

  return node.op == NCL_OP_DIV ? ncl_div (g, ncl_mul (g, a, node.args[0]), node.args[1])
                               : ncl_mul (g, a, b);
}

/* The expression where it is positive, and otherwise zero. */
static NclExpr
positive_part (const Reader *self, NclExpr expr)
{
  guint positive = 0;

  for (guint k = 0; k < SIGN_SAMPLES && self->values != NULL; k++) {
    const double share = (k + 0.5) / SIGN_SAMPLES;

    for (guint i = 0; i < self->model->n; i++)
      self->values[i] = share * ncl_range_magnitude (self->box[i]);
    self->values[ncl_slot_time (self->model)] = self->model->t0 + share * self->model->total;
    positive += ncl_graph_evaluate (self->graph, expr, self->values) > 0;
  }
  if (self->values != NULL && (positive == 0 || positive == SIGN_SAMPLES))
    return positive > 0 ? expr : NCL_ZERO;
  return ncl_binary (self->graph, NCL_OP_MAX, expr, NCL_ZERO);
}

/* `then` where `amount` is positive, and elsewhere `otherwise`. */
static NclExpr
where_positive (const Reader *self, NclExpr amount, NclExpr then, NclExpr otherwise)
{
  if (then == otherwise || (self->values != NULL && positive_part (self, amount) == amount))
    return amount != NCL_ZERO ? then : otherwise;
  if (positive_part (self, amount) == NCL_ZERO)
    return otherwise;
  return ncl_select (self->graph, ncl_binary (self->graph, NCL_OP_LT, NCL_ZERO, amount), then,
                     otherwise);
}

static void
add_to (NclGraph *g, NclExpr *sum, NclExpr coefficient, NclExpr factor)
{
  *sum = ncl_add (g, *sum, product_of (g, coefficient, factor));
}

/* Passes a loss of compartment `from` on to the gains, in proportion and as far as it goes. Takes
 * what it passes out of `gains`, and returns what is left of the loss. */
static NclExpr
pass_on (const Reader *self, guint from, NclExpr loss, NclExpr per_unit, NclExpr *gains)
{
  NclGraph *g = self->graph;
  NclExpr total = NCL_ZERO;

  for (guint i = 0; i < self->model->n; i++)
    total = i != from ? ncl_add (g, total, gains[i]) : total;

  const NclExpr gap = difference (g, total, loss);
  const NclExpr excess = where_positive (
      self, ncl_sub (g, ncl_unary (g, NCL_OP_ABS, gap), ncl_mul (g, ncl_const (g, BALANCED), loss)),
      gap, NCL_ZERO);
  for (guint i = 0; i < self->model->n; i++) {
    if (i == from || gains[i] == NCL_ZERO)
      continue;

    const NclExpr fraction = gains[i] == total ? NCL_ONE : ncl_div (g, gains[i], total);
    add_to (g, &self->result->flows[i][from],
            where_positive (self, excess, ncl_mul (g, loss, fraction), gains[i]), per_unit);
    gains[i] = where_positive (self, excess, ncl_mul (g, excess, fraction), NCL_ZERO);
  }
  return positive_part (self, difference (g, NCL_ZERO, excess));
}

/* For a product that is not negative. */
static void
distribute (const Reader *self, NclExpr powers, NclExpr other, const NclExpr *coefficients)
{
  NclGraph *g = self->graph;
  const guint n = self->model->n;
  const NclExpr whole = product_of (g, powers, other);
  NclExpr gains[NCL_MAX_VARIABLES] = { NCL_ZERO };

  for (guint i = 0; i < n; i++)
    gains[i] = positive_part (self, coefficients[i]);
  for (guint j = 0; j < n; j++) {
    const NclExpr loss = positive_part (self, difference (g, NCL_ZERO, coefficients[j]));

    if (loss == NCL_ZERO)
      continue;

    g_autoptr (GArray) terms = ncl_split_terms (g, powers, j);
    const NclTerm term = g_array_index (terms, NclTerm, 0);
    const NclExpr holds = term.cofactor != NCL_NO_EXPR ? term.holds : NCL_ZERO;
    const NclExpr drain = where_positive (self, holds, loss, NCL_ZERO);

    add_to (g, &self->result->sources[j], ncl_neg (g, where_positive (self, holds, NCL_ZERO, loss)),
            whole);
    if (drain == NCL_ZERO)
      continue;

    const NclExpr per_unit =
        product_of (g, where_positive (self, holds, term.cofactor, NCL_ZERO), other);
    add_to (g, &self->result->losses[j], pass_on (self, j, drain, per_unit, gains), per_unit);
  }
  for (guint i = 0; i < n; i++)
    add_to (g, &self->result->sources[i], gains[i], whole);
}

NclCompartments *
ncl_compartments_new (NclGraph *graph, const NclModel *model, const double *values,
                      const NclRange *box)
{
  g_autofree double *scratch = ncl_model_copy_values (model, values);
  const Reader self = { graph, model, scratch, box, g_new0 (NclCompartments, 1) };
  g_autoptr (GArray) monomials = g_array_new (FALSE, FALSE, sizeof (Monomial));
  g_autoptr (GHashTable) places = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < model->n; i++) {
    g_autoptr (GArray) terms = ncl_split_terms (graph, model->rates[i], i);

    for (guint k = 0; k < terms->len; k++)
      collect (&self, i, g_array_index (terms, NclTerm, k), monomials, places);
  }
  for (guint k = 0; k < monomials->len; k++) {
    Monomial *each = &g_array_index (monomials, Monomial, k);

    /* Where the other factor is negative, gains and losses change places. */
    for (guint turn = 0; turn < 2; turn++) {
      const NclExpr size = positive_part (&self, each->other);

      if (size != NCL_ZERO)
        distribute (&self, each->powers, size, each->coefficients);
      each->other = ncl_neg (graph, each->other);
      for (guint i = 0; i < model->n; i++)
        each->coefficients[i] = ncl_neg (graph, each->coefficients[i]);
    }
  }
  return self.result;
}
