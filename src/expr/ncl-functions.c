#include "ncl-functions.h"

#include <math.h>

static NclExpr
reciprocal (NclGraph *graph, NclExpr x)
{
  return ncl_div (graph, NCL_ONE, x);
}

static NclExpr
cube_root (NclGraph *graph, NclExpr x)
{
  return ncl_odd_root (graph, x, ncl_const (graph, 1.0 / 3), 1);
}

static NclExpr
in_base_two (NclGraph *graph, NclExpr logarithm)
{
  return ncl_div (graph, logarithm, ncl_const (graph, G_LN2));
}

/* The inverses go by way of asinh, which keeps the digits that a logarithm near 1 would lose. */
static NclExpr
inverse_cosh (NclGraph *graph, NclExpr x)
{
  return ncl_unary (graph, NCL_OP_ASINH,
                    ncl_mul (graph, ncl_unary (graph, NCL_OP_SQRT, ncl_sub (graph, x, NCL_ONE)),
                             ncl_unary (graph, NCL_OP_SQRT, ncl_add (graph, x, NCL_ONE))));
}

static NclExpr
inverse_tanh (NclGraph *graph, NclExpr x)
{
  const NclExpr square = ncl_mul (graph, ncl_sub (graph, NCL_ONE, x), ncl_add (graph, NCL_ONE, x));

  return ncl_unary (graph, NCL_OP_ASINH,
                    ncl_div (graph, x, ncl_unary (graph, NCL_OP_SQRT, square)));
}

/* `first` applies unless it is NCL_OP_INPUT, and then `then` unless it is NULL. */
typedef struct {
  const char *name;
  NclOp first;
  NclExpr (*then) (NclGraph *graph, NclExpr x);
} Function;

static const Function functions[] = {
  { "arcsin", NCL_OP_ASIN, NULL },           { "arccos", NCL_OP_ACOS, NULL },
  { "arctan", NCL_OP_ATAN, NULL },           { "arsinh", NCL_OP_ASINH, NULL },
  { "arcsinh", NCL_OP_ASINH, NULL },         { "acosh", NCL_OP_INPUT, inverse_cosh },
  { "arcosh", NCL_OP_INPUT, inverse_cosh },  { "arccosh", NCL_OP_INPUT, inverse_cosh },
  { "atanh", NCL_OP_INPUT, inverse_tanh },   { "artanh", NCL_OP_INPUT, inverse_tanh },
  { "arctanh", NCL_OP_INPUT, inverse_tanh }, { "sec", NCL_OP_COS, reciprocal },
  { "csc", NCL_OP_SIN, reciprocal },         { "cosec", NCL_OP_SIN, reciprocal },
  { "cot", NCL_OP_TAN, reciprocal },         { "sech", NCL_OP_COSH, reciprocal },
  { "csch", NCL_OP_SINH, reciprocal },       { "cosech", NCL_OP_SINH, reciprocal },
  { "coth", NCL_OP_TANH, reciprocal },       { "sgn", NCL_OP_SIGN, NULL },
  { "heaviside", NCL_OP_HEAV, NULL },        { "cbrt", NCL_OP_INPUT, cube_root },
  { "log2", NCL_OP_LOG, in_base_two },       { "log_2", NCL_OP_LOG, in_base_two },
  { "log_10", NCL_OP_LOG10, NULL },
};

static const Function *
find (const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (functions); i++)
    if (g_ascii_strcasecmp (name, functions[i].name) == 0)
      return &functions[i];
  return NULL;
}

gboolean
ncl_function_is_composed (const char *name)
{
  return find (name) != NULL;
}

NclExpr
ncl_function_compose (NclGraph *graph, const char *name, NclExpr x)
{
  const Function *function = find (name);

  g_assert (function != NULL);
  const NclExpr inner = function->first == NCL_OP_INPUT ? x : ncl_unary (graph, function->first, x);
  return function->then != NULL ? function->then (graph, inner) : inner;
}

static gboolean
is_whole (const NclSyntax *node, double *size)
{
  const NclSyntax *number = node->op == NCL_OP_NEG ? node->args[0] : node;

  *size = number->value;
  return number->op == NCL_OP_CONST && *size == floor (*size);
}

gboolean
ncl_is_odd_root (const NclSyntax *power, double *top)
{
  if (power->op != NCL_OP_POW)
    return FALSE;

  const NclSyntax *exponent = power->args[1];
  const NclSyntax *fraction = exponent->op == NCL_OP_NEG ? exponent->args[0] : exponent;
  double bottom = 0;

  return fraction->op == NCL_OP_DIV && is_whole (fraction->args[0], top)
         && is_whole (fraction->args[1], &bottom) && fmod (bottom, 2) == 1
         && fmod (*top, bottom) != 0;
}

/* A choice rather than sign(x)·|x|^p, whose slope at 0 would be undefined. */
NclExpr
ncl_odd_root (NclGraph *graph, NclExpr x, NclExpr exponent, double top)
{
  const NclExpr mirrored = ncl_binary (graph, NCL_OP_POW, ncl_neg (graph, x), exponent);

  return ncl_select (graph, ncl_binary (graph, NCL_OP_LT, x, NCL_ZERO),
                     fmod (top, 2) == 0 ? mirrored : ncl_neg (graph, mirrored),
                     ncl_binary (graph, NCL_OP_POW, x, exponent));
}
