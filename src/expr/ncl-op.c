#include "ncl-op.h"

#include "ncl-special.h"

#include <math.h>

typedef struct {
  const char *name;
  guint arity;
  double (*unary) (double);
  double (*binary) (double, double);
} OpInfo;

static double
exprel (double x)
{
  return x == 0 ? 1 : expm1 (x) / x;
}

static double
log_gamma (double x)
{
  int unused_sign = 0;

  return lgamma_r (x, &unused_sign);
}

static double
heaviside (double x)
{
  return isnan (x) ? x : x >= 0;
}

static double
signum (double x)
{
  return isnan (x) ? x : (x > 0) - (x < 0);
}

static double
modulo (double a, double b)
{
  const double rest = fmod (a, b);

  return rest < 0 ? rest + b : rest;
}

static const OpInfo ops[NCL_N_OPS] = {
  [NCL_OP_CONST] = { "", 0, NULL, NULL },
  [NCL_OP_INPUT] = { "", 0, NULL, NULL },
  [NCL_OP_CALL] = { "", 0, NULL, NULL },
  [NCL_OP_NEG] = { "-", 1, NULL, NULL },
  [NCL_OP_ADD] = { "+", 2, NULL, NULL },
  [NCL_OP_SUB] = { "-", 2, NULL, NULL },
  [NCL_OP_MUL] = { "*", 2, NULL, NULL },
  [NCL_OP_DIV] = { "/", 2, NULL, NULL },
  [NCL_OP_POW] = { "^", 2, NULL, pow },
  [NCL_OP_LT] = { "<", 2, NULL, NULL },
  [NCL_OP_LE] = { "<=", 2, NULL, NULL },
  [NCL_OP_GT] = { ">", 2, NULL, NULL },
  [NCL_OP_GE] = { ">=", 2, NULL, NULL },
  [NCL_OP_EQ] = { "==", 2, NULL, NULL },
  [NCL_OP_NE] = { "!=", 2, NULL, NULL },
  [NCL_OP_AND] = { "&", 2, NULL, NULL },
  [NCL_OP_OR] = { "|", 2, NULL, NULL },
  [NCL_OP_NOT] = { "not", 1, NULL, NULL },
  [NCL_OP_SELECT] = { "if", 3, NULL, NULL },
  [NCL_OP_MIN] = { "min", 2, NULL, ncl_min },
  [NCL_OP_MAX] = { "max", 2, NULL, ncl_max },
  [NCL_OP_ABS] = { "abs", 1, fabs, NULL },
  [NCL_OP_SQRT] = { "sqrt", 1, sqrt, NULL },
  [NCL_OP_EXP] = { "exp", 1, exp, NULL },
  [NCL_OP_EXPREL] = { "exprel", 1, exprel, NULL },
  [NCL_OP_LOG] = { "ln", 1, log, NULL },
  [NCL_OP_LOG10] = { "log10", 1, log10, NULL },
  [NCL_OP_SIN] = { "sin", 1, sin, NULL },
  [NCL_OP_COS] = { "cos", 1, cos, NULL },
  [NCL_OP_TAN] = { "tan", 1, tan, NULL },
  [NCL_OP_ASIN] = { "asin", 1, asin, NULL },
  [NCL_OP_ACOS] = { "acos", 1, acos, NULL },
  [NCL_OP_ATAN] = { "atan", 1, atan, NULL },
  [NCL_OP_ATAN2] = { "atan2", 2, NULL, atan2 },
  [NCL_OP_SINH] = { "sinh", 1, sinh, NULL },
  [NCL_OP_COSH] = { "cosh", 1, cosh, NULL },
  [NCL_OP_TANH] = { "tanh", 1, tanh, NULL },
  [NCL_OP_ASINH] = { "asinh", 1, asinh, NULL },
  [NCL_OP_ERF] = { "erf", 1, erf, NULL },
  [NCL_OP_ERFC] = { "erfc", 1, erfc, NULL },
  [NCL_OP_LGAMMA] = { "lgamma", 1, log_gamma, NULL },
  [NCL_OP_POLYGAMMA] = { "polygamma", 2, NULL, ncl_polygamma },
  [NCL_OP_HEAV] = { "heav", 1, heaviside, NULL },
  [NCL_OP_SIGN] = { "sign", 1, signum, NULL },
  [NCL_OP_FLOOR] = { "flr", 1, floor, NULL },
  [NCL_OP_CEIL] = { "ceil", 1, ceil, NULL },
  [NCL_OP_MOD] = { "mod", 2, NULL, modulo },
  [NCL_OP_BESSELJ] = { "besselj", 2, NULL, ncl_bessel_j },
  [NCL_OP_BESSELY] = { "bessely", 2, NULL, ncl_bessel_y },
};

const char *
ncl_op_name (NclOp op)
{
  return ops[op].name;
}

guint
ncl_op_arity (NclOp op)
{
  return ops[op].arity;
}

gboolean
ncl_op_find_function (const char *name, NclOp *op)
{
  static const struct {
    const char *name;
    NclOp op;
  } aliases[] = { { "log", NCL_OP_LOG }, { "floor", NCL_OP_FLOOR }, { "pow", NCL_OP_POW } };

  for (NclOp each = NCL_OP_MIN; each < NCL_N_OPS; each++)
    if (g_ascii_strcasecmp (name, ops[each].name) == 0) {
      *op = each;
      return TRUE;
    }
  for (guint i = 0; i < G_N_ELEMENTS (aliases); i++)
    if (g_ascii_strcasecmp (name, aliases[i].name) == 0) {
      *op = aliases[i].op;
      return TRUE;
    }
  return FALSE;
}

double
ncl_op_apply (NclOp op, double a, double b, double c)
{
  switch (op) {
  case NCL_OP_NEG:
    return -a;
  case NCL_OP_ADD:
    return a + b;
  case NCL_OP_SUB:
    return a - b;
  case NCL_OP_MUL:
    return a * b;
  case NCL_OP_DIV:
    return a / b;
  case NCL_OP_LT:
    return a < b;
  case NCL_OP_LE:
    return a <= b;
  case NCL_OP_GT:
    return a > b;
  case NCL_OP_GE:
    return a >= b;
  case NCL_OP_EQ:
    return a == b;
  case NCL_OP_NE:
    return a != b;
  case NCL_OP_AND:
    return a != 0 && b != 0;
  case NCL_OP_OR:
    return a != 0 || b != 0;
  case NCL_OP_NOT:
    return a == 0;
  case NCL_OP_SELECT:
    return a != 0 ? b : c;
  default:
    return ops[op].unary != NULL ? ops[op].unary (a) : ops[op].binary (a, b);
  }
}
