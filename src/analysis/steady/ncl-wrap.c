#include "ncl-wrap.h"

/* The next value is mod(angle, period) + sign·offset. */
typedef struct {
  NclExpr angle, period, offset;
  double sign;
  NclRange range;
} Wrap;

static gboolean
is_constant (const NclModel *model, NclExpr expr)
{
  return !ncl_graph_uses (model->graph, expr, 0, model->n + 1);
}

static gboolean
find_wrap (const NclProblem *problem, guint variable, Wrap *wrap)
{
  const NclModel *model = problem->map->model;
  const NclGraph *graph = model->graph;
  NclNode node = ncl_graph_node (graph, model->rates[variable]);

  if (!model->is_map)
    return FALSE;
  *wrap = (Wrap){ .offset = NCL_ZERO, .sign = node.op == NCL_OP_SUB ? -1 : 1 };
  if (node.op == NCL_OP_ADD || node.op == NCL_OP_SUB) {
    const gboolean is_second =
        node.op == NCL_OP_ADD && ncl_graph_node (graph, node.args[1]).op == NCL_OP_MOD;

    wrap->offset = node.args[is_second ? 0 : 1];
    node = ncl_graph_node (graph, node.args[is_second ? 1 : 0]);
  }
  if (node.op != NCL_OP_MOD || !is_constant (model, node.args[1])
      || !is_constant (model, wrap->offset))
    return FALSE;
  wrap->angle = node.args[0];
  wrap->period = node.args[1];
  wrap->range.lo = wrap->sign * ncl_graph_evaluate (graph, wrap->offset, problem->values);
  wrap->range.hi = wrap->range.lo + ncl_graph_evaluate (graph, wrap->period, problem->values);
  return ncl_range_is_usable (wrap->range);
}

gboolean
ncl_wrap_find (const NclProblem *problem, guint variable, NclRange *range)
{
  Wrap wrap;

  if (!find_wrap (problem, variable, &wrap))
    return FALSE;
  *range = wrap.range;
  return TRUE;
}

gboolean
ncl_wrap_confine (const NclProblem *problem, NclRange *box, NclRange *search)
{
  for (guint i = 0; i < ncl_problem_order (problem); i++) {
    NclRange range;

    if (!ncl_wrap_find (problem, i, &range))
      continue;
    box[i] = search[i] = (NclRange){ MAX (search[i].lo, range.lo), MIN (search[i].hi, range.hi) };
    if (!(box[i].lo < box[i].hi))
      return FALSE;
  }
  return TRUE;
}

/* The same angle without the terms' own mods, which only take whole turns off it. */
static NclExpr
unwrap (NclGraph *graph, NclExpr angle, NclExpr period)
{
  g_autoptr (GArray) order = ncl_graph_reach (graph, &angle, 1);
  g_autofree NclExpr *plain = g_new0 (NclExpr, angle + 1);

  for (guint k = 0; k < order->len; k++) {
    const NclExpr expr = g_array_index (order, NclExpr, k);
    const NclNode node = ncl_graph_node (graph, expr);

    if (node.op == NCL_OP_MOD && node.args[1] == period)
      plain[expr] = plain[node.args[0]];
    else if (node.op == NCL_OP_ADD || node.op == NCL_OP_SUB)
      plain[expr] = ncl_binary (graph, node.op, plain[node.args[0]], plain[node.args[1]]);
    else
      plain[expr] = expr;
  }
  return plain[angle];
}

void
ncl_wrap_smooth (const NclProblem *problem, NclGraph *graph, NclExpr *balance)
{
  for (guint i = 0; i < ncl_problem_order (problem); i++) {
    Wrap wrap;

    /* A conserved total may have taken the equation's place. */
    if (balance[i] != problem->map->balance[i] || !find_wrap (problem, i, &wrap))
      continue;

    const NclExpr next = ncl_binary (graph, wrap.sign < 0 ? NCL_OP_SUB : NCL_OP_ADD,
                                     unwrap (graph, wrap.angle, wrap.period), wrap.offset);
    const NclExpr turns = ncl_div (graph, ncl_sub (graph, next, ncl_input (graph, i)), wrap.period);
    balance[i] = ncl_unary (graph, NCL_OP_SIN, ncl_mul (graph, ncl_const (graph, G_PI), turns));
  }
}
