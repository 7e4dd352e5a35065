#include "ncl-isolate.h"

#include <glib/gi18n.h>
#include <math.h>

/* slope·name + rest, where NULL is 0. */
typedef struct {
  NclSyntax *slope, *rest;
} Linear;

static void
linear_clear (Linear *self)
{
  ncl_syntax_free (self->slope);
  ncl_syntax_free (self->rest);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Linear, linear_clear)

static gboolean
is_number (const NclSyntax *node, double value)
{
  return node != NULL && node->op == NCL_OP_CONST && node->value == value;
}

/* These take over their arguments. */
static NclSyntax *
join (NclOp op, NclSyntax *a, NclSyntax *b)
{
  NclSyntax *node = ncl_syntax_new (op, a, b);

  node->span = (NclSpan){ MIN (a->span.start, b->span.start), MAX (a->span.end, b->span.end) };
  return node;
}

static NclSyntax *
negate (NclSyntax *node)
{
  if (node == NULL || node->op != NCL_OP_NEG)
    return node != NULL ? ncl_syntax_new (NCL_OP_NEG, node, NULL) : NULL;

  NclSyntax *inner = g_steal_pointer (&node->args[0]);
  ncl_syntax_free (node);
  return inner;
}

/* a ± b, with the terms of b taken one by one. */
static NclSyntax *
gather (NclSyntax *a, gboolean minus, NclSyntax *b)
{
  if (b == NULL)
    return a;
  if (b->op == NCL_OP_NEG)
    return gather (a, !minus, negate (b));
  if (b->op != NCL_OP_ADD && b->op != NCL_OP_SUB)
    return a != NULL ? join (minus ? NCL_OP_SUB : NCL_OP_ADD, a, b) : minus ? negate (b) : b;

  g_autoptr (NclSyntax) sum = b;
  NclSyntax *first = gather (a, minus, g_steal_pointer (&sum->args[0]));
  return gather (first, minus != (sum->op == NCL_OP_SUB), g_steal_pointer (&sum->args[1]));
}

/* part·factor or part/factor, or factor·part if `factor_first`. */
static NclSyntax *
scale (NclSyntax *part, NclOp op, const NclSyntax *factor, gboolean factor_first)
{
  if (part == NULL)
    return NULL;
  if (op == NCL_OP_MUL && is_number (part, 1)) {
    ncl_syntax_free (part);
    return ncl_syntax_copy (factor);
  }
  return factor_first ? join (op, ncl_syntax_copy (factor), part)
                      : join (op, part, ncl_syntax_copy (factor));
}

/* Leaves `form` empty where the name does not occur. Returns the part that is not linear, if any.
 */
static const NclSyntax *
find_form (const NclSyntax *node, const char *name, Linear *form)
{
  g_auto (Linear) a = { 0 }, b = { 0 };
  const NclOp op = node->op;

  if (op == NCL_OP_INPUT && g_str_equal (node->name, name)) {
    form->slope = ncl_syntax_number (1);
    form->slope->span = node->span;
    return NULL;
  }
  for (guint i = 0; i < node->n_args; i++) {
    const NclSyntax *fault = find_form (node->args[i], name, i == 0 ? &a : &b);

    if (fault != NULL)
      return fault;
    if ((a.slope != NULL || b.slope != NULL) && !ncl_op_is_arithmetic (op))
      return node;
  }
  if (a.slope == NULL && b.slope == NULL)
    return NULL;
  if (b.slope != NULL && (op == NCL_OP_DIV || (op == NCL_OP_MUL && a.slope != NULL)))
    return node;
  if (op == NCL_OP_NEG) {
    *form = (Linear){ negate (g_steal_pointer (&a.slope)), negate (g_steal_pointer (&a.rest)) };
  } else if (op == NCL_OP_ADD || op == NCL_OP_SUB) {
    NclSyntax *first =
        a.slope != NULL ? g_steal_pointer (&a.rest) : ncl_syntax_copy (node->args[0]);
    NclSyntax *second =
        b.slope != NULL ? g_steal_pointer (&b.rest) : ncl_syntax_copy (node->args[1]);

    form->slope = gather (g_steal_pointer (&a.slope), op == NCL_OP_SUB, g_steal_pointer (&b.slope));
    form->rest = gather (first, op == NCL_OP_SUB, second);
  } else {
    const gboolean factor_first = b.slope != NULL;
    const NclSyntax *factor = node->args[factor_first ? 0 : 1];
    Linear *part = factor_first ? &b : &a;

    form->slope = scale (g_steal_pointer (&part->slope), op, factor, factor_first);
    form->rest = scale (g_steal_pointer (&part->rest), op, factor, factor_first);
  }
  return NULL;
}

/* Not a number where that depends on a name. */
static double
number_of (const NclSyntax *node)
{
  if (node->op == NCL_OP_CONST)
    return node->value;
  if (!ncl_op_is_arithmetic (node->op))
    return NAN;
  return ncl_op_apply (node->op, number_of (node->args[0]),
                       node->n_args > 1 ? number_of (node->args[1]) : 0, 0);
}

NclSyntax *
ncl_isolate (NclSyntax *left, NclSyntax *right, const char *name, GError **error)
{
  g_autoptr (NclSyntax) first = left, second = right;
  g_auto (Linear) a = { 0 }, b = { 0 };
  const NclSpan whole = { left->span.start, MAX (left->span.end, right->span.end) };
  const NclSyntax *fault = find_form (left, name, &a);

  if (fault == NULL)
    fault = find_form (right, name, &b);
  if (a.slope == NULL && !is_number (left, 0))
    a.rest = g_steal_pointer (&first);
  if (b.slope == NULL && !is_number (right, 0))
    b.rest = g_steal_pointer (&second);

  /* The terms move away from the side that has the name. */
  Linear *near = a.slope != NULL ? &a : &b, *far = a.slope != NULL ? &b : &a;
  g_autoptr (NclSyntax) slope =
      gather (g_steal_pointer (&near->slope), TRUE, g_steal_pointer (&far->slope));
  if (fault != NULL || slope == NULL || number_of (slope) == 0) {
    ncl_fail_at (error, fault != NULL ? fault->span : whole,
                 _ ("the equation cannot be solved for %s: it must be linear in it"), name);
    return NULL;
  }

  NclSyntax *rest = gather (g_steal_pointer (&far->rest), TRUE, g_steal_pointer (&near->rest));
  if (rest == NULL) {
    rest = ncl_syntax_number (0);
    rest->span = whole;
  }
  return is_number (slope, 1) ? rest : join (NCL_OP_DIV, rest, g_steal_pointer (&slope));
}
