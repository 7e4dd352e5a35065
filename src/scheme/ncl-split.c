#include "ncl-split.h"

/* Shared subexpressions can make the walks below exponentially long; past this they stop looking
 * inside, which leaves a coarser but still correct split. */
#define MAX_VISITS 100000

typedef struct {
  NclGraph *graph;
  NclExpr x;
  guint visits;
} Splitter;

static GArray *
single (NclExpr expr)
{
  GArray *terms = g_array_new (FALSE, FALSE, sizeof (NclTerm));
  const NclTerm term = { FALSE, expr, NCL_NO_EXPR, NCL_ONE };

  return g_array_append_val (terms, term);
}

static void
negate (GArray *terms)
{
  for (guint i = 0; i < terms->len; i++)
    g_array_index (terms, NclTerm, i).negative ^= TRUE;
}

static GArray *
distribute (NclGraph *graph, NclOp op, const GArray *left, const GArray *right)
{
  GArray *terms = g_array_sized_new (FALSE, FALSE, sizeof (NclTerm), left->len * right->len);

  for (guint i = 0; i < left->len; i++)
    for (guint j = 0; j < right->len; j++) {
      const NclTerm a = g_array_index (left, NclTerm, i), b = g_array_index (right, NclTerm, j);
      const NclTerm term = { a.negative != b.negative, ncl_binary (graph, op, a.size, b.size),
                             NCL_NO_EXPR, NCL_ONE };
      g_array_append_val (terms, term);
    }
  return terms;
}

static GArray *
expand (Splitter *self, NclExpr expr)
{
  const NclNode node = ncl_graph_node (self->graph, expr);

  if (!ncl_op_is_arithmetic (node.op) || self->visits > MAX_VISITS)
    return single (expr);

  g_autoptr (GArray) left = expand (self, node.args[0]);
  self->visits++;
  if (node.op == NCL_OP_NEG) {
    negate (left);
    return g_steal_pointer (&left);
  }

  g_autoptr (GArray) right =
      node.op == NCL_OP_DIV ? single (node.args[1]) : expand (self, node.args[1]);
  if (node.op == NCL_OP_MUL || node.op == NCL_OP_DIV) {
    if (left->len * (guint64)right->len > NCL_MAX_TERMS)
      return single (expr);
    self->visits += left->len * right->len;
    return distribute (self->graph, node.op, left, right);
  }
  if (node.op == NCL_OP_SUB)
    negate (right);
  return g_array_append_vals (g_steal_pointer (&left), right->data, right->len);
}

/* expr/x, or NCL_NO_EXPR. A power of x whose exponent is not a number counts only if `holds` is
 * given, and sets it. */
static NclExpr
cancel (Splitter *self, NclExpr expr, NclExpr *holds)
{
  NclGraph *g = self->graph;
  const NclNode node = ncl_graph_node (g, expr);
  const NclExpr a = node.args[0], b = node.args[1];

  if (expr == self->x)
    return NCL_ONE;
  if (node.op == NCL_OP_POW && a == self->x) {
    const NclExpr enough = ncl_binary (g, NCL_OP_LE, NCL_ONE, b);
    if (enough == NCL_ZERO || (enough != NCL_ONE && holds == NULL))
      return NCL_NO_EXPR;
    if (holds != NULL)
      *holds = enough;
    return ncl_binary (g, NCL_OP_POW, a, ncl_sub (g, b, NCL_ONE));
  }
  if (!ncl_op_is_arithmetic (node.op) || ++self->visits > MAX_VISITS)
    return NCL_NO_EXPR;

  const gboolean is_sum = node.op == NCL_OP_ADD || node.op == NCL_OP_SUB;
  const NclExpr left = cancel (self, a, is_sum ? NULL : holds);
  if (left != NCL_NO_EXPR && !is_sum)
    return ncl_binary (g, node.op, left, b);
  if (node.op != NCL_OP_MUL && left == NCL_NO_EXPR)
    return NCL_NO_EXPR;

  const NclExpr right = cancel (self, b, is_sum ? NULL : holds);
  if (right == NCL_NO_EXPR)
    return NCL_NO_EXPR;
  return ncl_binary (g, node.op, is_sum ? left : a, right);
}

GArray *
ncl_split_terms (NclGraph *graph, NclExpr rate, guint slot)
{
  Splitter splitter = { graph, ncl_input (graph, slot), 0 };
  GArray *terms = expand (&splitter, rate);

  splitter.visits = 0;
  for (guint i = 0; i < terms->len; i++) {
    NclTerm *term = &g_array_index (terms, NclTerm, i);

    term->cofactor = cancel (&splitter, term->size, NULL);
    if (term->cofactor == NCL_NO_EXPR)
      term->cofactor = cancel (&splitter, term->size, &term->holds);
  }
  return terms;
}

void
ncl_split_add (NclGraph *graph, NclSplit *split, NclTerm term)
{
  const NclOp sign = term.negative ? NCL_OP_SUB : NCL_OP_ADD;

  if (term.cofactor == NCL_NO_EXPR) {
    split->rest = ncl_binary (graph, sign, split->rest, term.size);
    return;
  }

  const NclExpr g = ncl_select (graph, term.holds, term.cofactor, NCL_ZERO);
  NclExpr *usual = term.negative ? &split->loss : &split->gain,
          *opposite = term.negative ? &split->gain : &split->loss;
  *usual = ncl_add (graph, *usual, ncl_binary (graph, NCL_OP_MAX, g, NCL_ZERO));
  *opposite = ncl_sub (graph, *opposite, ncl_binary (graph, NCL_OP_MIN, g, NCL_ZERO));
  split->rest =
      ncl_binary (graph, sign, split->rest, ncl_select (graph, term.holds, NCL_ZERO, term.size));
}

NclSplit
ncl_split_new (NclGraph *graph, NclExpr rate, guint slot)
{
  g_autoptr (GArray) terms = ncl_split_terms (graph, rate, slot);
  NclSplit split = { NCL_ZERO, NCL_ZERO, NCL_ZERO };

  for (guint i = 0; i < terms->len; i++)
    ncl_split_add (graph, &split, g_array_index (terms, NclTerm, i));
  return split;
}

NclExpr
ncl_split_step (NclGraph *graph, NclSplit split, NclExpr x, NclExpr growth, NclExpr phi)
{
  const NclExpr gains = ncl_add (graph, ncl_mul (graph, x, split.gain), split.rest);

  return ncl_div (graph, ncl_add (graph, ncl_mul (graph, growth, x), ncl_mul (graph, phi, gains)),
                  ncl_add (graph, NCL_ONE, ncl_mul (graph, phi, split.loss)));
}

NclExpr
ncl_split_per_capita (NclGraph *graph, NclExpr rate, guint slot)
{
  Splitter splitter = { graph, ncl_input (graph, slot), 0 };

  return cancel (&splitter, rate, NULL);
}
