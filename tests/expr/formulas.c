#include "formulas.h"

#include <math.h>
#include <string.h>

const char *const slot_names[N_SLOTS] = { "x", "y", "z" };

NclSyntax *
parse_text (const char *text, GError **error)
{
  NclLexer lexer = ncl_lexer_start (text, (NclSpan){ 0, (guint)strlen (text) });

  return ncl_parse_formula (&lexer, error);
}

NclExpr
build (NclGraph *graph, const NclSyntax *tree)
{
  NclExpr args[3] = { NCL_ZERO };
  NclOp op = tree->op;

  if (op == NCL_OP_CONST)
    return ncl_const (graph, tree->value);
  if (op == NCL_OP_INPUT) {
    g_assert_true (g_regex_match_simple ("^[xyz]$", tree->name, 0, 0));
    return ncl_input (graph, (guint)(tree->name[0] - 'x'));
  }
  if (op == NCL_OP_CALL)
    g_assert_true (ncl_op_find_function (tree->name, &op));
  g_assert_cmpuint (tree->n_args, ==, ncl_op_arity (op));
  for (guint i = 0; i < tree->n_args; i++)
    args[i] = build (graph, tree->args[i]);
  return ncl_verbatim (graph, op, args[0], args[1], args[2]);
}

NclExpr
build_text (NclGraph *graph, const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (NclSyntax) tree = parse_text (text, &error);

  g_assert_no_error (error);
  return build (graph, tree);
}

NclExpr
random_expr (NclGraph *graph, GRand *rand, guint depth)
{
  static const double constants[] = { 0, 1, 2, 3, 0.5, 0.1, 1e-7, 1.0 / 3, 25 };
  NclExpr args[3] = { NCL_ZERO };

  if (depth == 0 || g_rand_int_range (rand, 0, 8) == 0)
    return g_rand_int_range (rand, 0, 3) > 0
               ? ncl_input (graph, g_rand_int_range (rand, 0, N_SLOTS))
               : ncl_const (graph, constants[g_rand_int_range (rand, 0, G_N_ELEMENTS (constants))]);

  /* Half of the operations are arithmetic, as in real formulas. */
  const NclOp op =
      g_rand_int_range (rand, NCL_OP_NEG, g_rand_boolean (rand) ? NCL_OP_POW + 1 : NCL_N_OPS);
  for (guint i = 0; i < ncl_op_arity (op); i++)
    args[i] = random_expr (graph, rand, depth - 1);
  return ncl_verbatim (graph, op, args[0], args[1], args[2]);
}

gboolean
same_bits (double a, double b)
{
  return (isnan (a) && isnan (b)) || (a == b && !signbit (a) == !signbit (b));
}
