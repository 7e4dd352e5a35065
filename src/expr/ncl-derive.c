#include "ncl-derive.h"

#include <math.h>

static NclExpr
square (NclGraph *g, NclExpr a)
{
  return ncl_binary (g, NCL_OP_POW, a, ncl_const (g, 2));
}

/* With signs in front, so that a derivative reads as a − xb rather than a + x(−b). */
static NclExpr
product (NclGraph *g, NclOp op, NclExpr a, NclExpr b)
{
  const NclNode left = ncl_graph_node (g, a), right = ncl_graph_node (g, b);

  if (left.op == NCL_OP_NEG)
    return ncl_neg (g, product (g, op, left.args[0], b));
  if (right.op == NCL_OP_NEG)
    return ncl_neg (g, product (g, op, a, right.args[0]));
  if (right.op == NCL_OP_CONST && right.value < 0)
    return ncl_neg (g, ncl_binary (g, op, a, ncl_const (g, -right.value)));
  return ncl_binary (g, op, a, b);
}

static NclExpr
exprel_slope (NclGraph *g, NclExpr self, NclExpr a)
{
  /* The closed form cancels near zero, where three terms of the series are good to 1e-13. */
  const NclExpr series_radius = ncl_const (g, 1e-4);
  const NclExpr near = ncl_binary (g, NCL_OP_LT, ncl_unary (g, NCL_OP_ABS, a), series_radius);
  const NclExpr tail = ncl_add (g, ncl_const (g, 1. / 3), ncl_div (g, a, ncl_const (g, 8)));

  return ncl_select (g, near, ncl_add (g, ncl_const (g, 0.5), ncl_mul (g, a, tail)),
                     ncl_div (g, ncl_sub (g, ncl_unary (g, NCL_OP_EXP, a), self), a));
}

/* The slope of the one-argument function `self` = op(a). */
static NclExpr
unary_slope (NclGraph *g, NclOp op, NclExpr self, NclExpr a)
{
  switch (op) {
  case NCL_OP_ABS:
    return ncl_unary (g, NCL_OP_SIGN, a);
  case NCL_OP_SQRT:
    return ncl_div (g, ncl_const (g, 0.5), self);
  case NCL_OP_EXP:
    return self;
  case NCL_OP_EXPREL:
    return exprel_slope (g, self, a);
  case NCL_OP_LOG:
    return ncl_div (g, NCL_ONE, a);
  case NCL_OP_LOG10:
    return ncl_div (g, ncl_const (g, 1 / G_LN10), a);
  case NCL_OP_SIN:
    return ncl_unary (g, NCL_OP_COS, a);
  case NCL_OP_COS:
    return ncl_neg (g, ncl_unary (g, NCL_OP_SIN, a));
  case NCL_OP_TAN:
    return ncl_add (g, NCL_ONE, square (g, self));
  case NCL_OP_ASIN:
  case NCL_OP_ACOS:
    return ncl_div (g, ncl_const (g, op == NCL_OP_ASIN ? 1 : -1),
                    ncl_unary (g, NCL_OP_SQRT, ncl_sub (g, NCL_ONE, square (g, a))));
  case NCL_OP_ATAN:
    return ncl_div (g, NCL_ONE, ncl_add (g, NCL_ONE, square (g, a)));
  case NCL_OP_SINH:
    return ncl_unary (g, NCL_OP_COSH, a);
  case NCL_OP_COSH:
    return ncl_unary (g, NCL_OP_SINH, a);
  case NCL_OP_TANH:
    return ncl_sub (g, NCL_ONE, square (g, self));
  case NCL_OP_ASINH:
    return ncl_div (g, NCL_ONE, ncl_unary (g, NCL_OP_SQRT, ncl_add (g, NCL_ONE, square (g, a))));
  case NCL_OP_ERF:
  case NCL_OP_ERFC:
    return ncl_mul (g, ncl_const (g, op == NCL_OP_ERF ? M_2_SQRTPI : -M_2_SQRTPI),
                    ncl_unary (g, NCL_OP_EXP, ncl_neg (g, square (g, a))));
  case NCL_OP_LGAMMA:
    return ncl_binary (g, NCL_OP_POLYGAMMA, NCL_ZERO, a);
  default:
    return NCL_ZERO;
  }
}

static NclExpr
derive_power (NclGraph *g, NclExpr self, NclExpr a, NclExpr b, NclExpr da, NclExpr db)
{
  NclExpr result = NCL_ZERO;

  if (da != NCL_ZERO)
    result =
        ncl_mul (g, ncl_mul (g, b, ncl_binary (g, NCL_OP_POW, a, ncl_sub (g, b, NCL_ONE))), da);
  if (db != NCL_ZERO) {
    /* aᵇ ln a tends to zero with aᵇ. */
    const NclExpr slope =
        ncl_select (g, self, ncl_mul (g, self, ncl_unary (g, NCL_OP_LOG, a)), NCL_ZERO);
    result = ncl_add (g, result, ncl_mul (g, slope, db));
  }
  return result;
}

/* op(order + step, x) − op(order − step, x) */
static NclExpr
across_orders (NclGraph *g, NclOp op, NclExpr order, NclExpr x, double step)
{
  return ncl_sub (g, ncl_binary (g, op, ncl_add (g, order, ncl_const (g, step)), x),
                  ncl_binary (g, op, ncl_sub (g, order, ncl_const (g, step)), x));
}

static NclExpr
derive_bessel (NclGraph *g, NclOp op, NclExpr order, NclExpr x, NclExpr d_order, NclExpr dx)
{
  /* The slope by the order has no closed form. With this step a five-point difference is good to
   * about 1e-11, and an order has no units. */
  const double step = 1. / 1024;
  /* DLMF 10.6.1 */
  const NclExpr by_x =
      ncl_mul (g, ncl_mul (g, ncl_const (g, 0.5), across_orders (g, op, order, x, -1)), dx);

  if (d_order == NCL_ZERO)
    return by_x;

  const NclExpr difference =
      ncl_sub (g, ncl_mul (g, ncl_const (g, 8), across_orders (g, op, order, x, step)),
               across_orders (g, op, order, x, 2 * step));
  return ncl_add (g, by_x, ncl_mul (g, ncl_div (g, difference, ncl_const (g, 12 * step)), d_order));
}

static NclExpr
derive_node (NclGraph *g, NclExpr self, NclNode node, const NclExpr *known)
{
  const NclExpr a = node.args[0], b = node.args[1];
  const NclExpr da = known[a], db = known[b], dc = known[node.args[2]];

  if (da == NCL_ZERO && db == NCL_ZERO && dc == NCL_ZERO)
    return NCL_ZERO;
  switch (node.op) {
  case NCL_OP_NEG:
  case NCL_OP_ADD:
  case NCL_OP_SUB:
    return ncl_binary (g, node.op, da, db);
  case NCL_OP_MUL:
    return ncl_add (g, product (g, NCL_OP_MUL, da, b), product (g, NCL_OP_MUL, a, db));
  case NCL_OP_DIV:
    return product (g, NCL_OP_DIV, ncl_sub (g, da, product (g, NCL_OP_MUL, self, db)), b);
  case NCL_OP_POW:
    return derive_power (g, self, a, b, da, db);
  case NCL_OP_SELECT:
    return ncl_select (g, a, db, dc);
  /* At a tie min and max take opposite sides, so min(a, b) + max(a, b) has the slope of a + b. */
  case NCL_OP_MIN:
    return ncl_select (g, ncl_binary (g, NCL_OP_LT, a, b), da, db);
  case NCL_OP_MAX:
    return ncl_select (g, ncl_binary (g, NCL_OP_LT, a, b), db, da);
  case NCL_OP_ATAN2:
    return ncl_div (g, ncl_sub (g, ncl_mul (g, b, da), ncl_mul (g, a, db)),
                    ncl_add (g, square (g, a), square (g, b)));
  case NCL_OP_MOD:
    return ncl_sub (g, da, ncl_mul (g, ncl_div (g, ncl_sub (g, a, self), b), db));
  case NCL_OP_POLYGAMMA:
    return ncl_mul (g, ncl_binary (g, node.op, ncl_add (g, a, NCL_ONE), b), db);
  case NCL_OP_BESSELJ:
  case NCL_OP_BESSELY:
    return derive_bessel (g, node.op, a, b, da, db);
  default:
    return ncl_mul (g, unary_slope (g, node.op, self, a), da);
  }
}

void
ncl_derive_jacobian (NclGraph *graph, const NclExpr *roots, guint n_roots, guint first, guint count,
                     NclExpr *out)
{
  g_autoptr (GArray) order = ncl_graph_reach (graph, roots, n_roots);
  g_autofree NclExpr *known = g_new0 (NclExpr, ncl_graph_size (graph));

  for (guint column = 0; column < count; column++) {
    for (guint i = 0; i < order->len; i++) {
      const NclExpr expr = g_array_index (order, NclExpr, i);
      const NclNode node = ncl_graph_node (graph, expr);

      if (node.op == NCL_OP_INPUT)
        known[expr] = node.slot == first + column ? NCL_ONE : NCL_ZERO;
      else
        known[expr] = derive_node (graph, expr, node, known);
    }
    for (guint row = 0; row < n_roots; row++)
      out[row * count + column] = known[roots[row]];
  }
}

NclExpr
ncl_derive (NclGraph *graph, NclExpr expr, guint slot)
{
  NclExpr result = NCL_ZERO;

  ncl_derive_jacobian (graph, &expr, 1, slot, 1, &result);
  return result;
}
