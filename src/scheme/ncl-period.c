#include "ncl-period.h"

#include <math.h>

/* Two periods have a common one if it is at most this many of the longer. */
#define MOST_MULTIPLES 100
/* Periods that fit to within this share differ by rounding alone. */
#define FIT 1e-12

/* An expression as drift·t plus something periodic in t. */
typedef struct {
  double value;  /* NaN if it uses the time or a variable */
  double drift;  /* NaN if it has no such form */
  double period; /* 0 if the rest does not use the time, and NaN if it has no period */
} Rhythm;

static double
common_period (double a, double b)
{
  if (a == 0 || b == 0 || isnan (a + b))
    return a + b;
  for (guint k = 1; k <= MOST_MULTIPLES; k++) {
    const double turns = k * fmax (a, b) / fmin (a, b);

    if (fabs (turns - round (turns)) <= FIT * turns)
      return k * fmax (a, b);
  }
  return NAN;
}

static double
scaled (double drift, double factor)
{
  return drift == 0 ? 0 : drift * factor;
}

/* For a function that gains `gain` times what its argument does, over each `span` of that. */
static Rhythm
wrap (Rhythm argument, double span, double gain)
{
  const double own = argument.drift == 0 ? 0 : fabs (span / argument.drift);

  return (Rhythm){ NAN, gain * argument.drift, common_period (argument.period, own) };
}

static Rhythm
combine (NclOp op, Rhythm a, Rhythm b, Rhythm c)
{
  const double period = common_period (common_period (a.period, b.period), c.period);

  if (op == NCL_OP_NEG)
    return (Rhythm){ NAN, -a.drift, period };
  if (op == NCL_OP_ADD || op == NCL_OP_SUB)
    return (Rhythm){ NAN, op == NCL_OP_ADD ? a.drift + b.drift : a.drift - b.drift, period };
  if (op == NCL_OP_MUL)
    return (Rhythm){ NAN, scaled (a.drift, b.value) + scaled (b.drift, a.value), period };
  if (op == NCL_OP_DIV && b.drift == 0)
    return (Rhythm){ NAN, scaled (a.drift, 1 / b.value), period };
  if (op == NCL_OP_SIN || op == NCL_OP_COS || op == NCL_OP_TAN)
    return wrap (a, op == NCL_OP_TAN ? G_PI : 2 * G_PI, 0);
  if (op == NCL_OP_FLOOR || op == NCL_OP_CEIL)
    return wrap (a, 1, 1);
  if (op == NCL_OP_MOD && !isnan (b.value))
    return wrap (a, b.value, 0);
  return (Rhythm){ NAN, a.drift == 0 && b.drift == 0 && c.drift == 0 ? 0 : NAN, period };
}

static Rhythm
rhythm_of (const NclModel *model, const double *values, NclNode node, const Rhythm *known)
{
  const Rhythm a = known[node.args[0]], b = known[node.args[1]], c = known[node.args[2]];

  if (node.op == NCL_OP_CONST)
    return (Rhythm){ node.value, 0, 0 };
  if (node.op == NCL_OP_INPUT)
    return (Rhythm){ node.slot > model->n ? values[node.slot] : NAN,
                     node.slot == ncl_slot_time (model), 0 };
  if (!isnan (a.value) && !isnan (b.value) && !isnan (c.value))
    return (Rhythm){ ncl_op_apply (node.op, a.value, b.value, c.value), 0, 0 };
  return combine (node.op, a, b, c);
}

/* The period that `count` expressions share with `period`. */
static double
include (double period, const Rhythm *known, const NclExpr *exprs, guint count)
{
  for (guint k = 0; k < count; k++)
    period = known[exprs[k]].drift == 0 ? common_period (period, known[exprs[k]].period) : NAN;
  return period;
}

double
ncl_forcing_period (const NclModel *model, const double *values)
{
  g_autofree Rhythm *known = g_new0 (Rhythm, ncl_graph_size (model->graph));

  for (NclExpr expr = 0; expr < ncl_graph_size (model->graph); expr++)
    known[expr] = rhythm_of (model, values, ncl_graph_node (model->graph, expr), known);

  double period = include (0, known, model->rates, model->n);
  for (guint k = 0; k < model->events->len; k++) {
    const NclEvent *event = &g_array_index (model->events, NclEvent, k);

    period = include (include (period, known, &event->condition, 1), known, event->after, model->n);
  }
  return period > 0 && isfinite (period) ? period : NAN;
}

gboolean
ncl_forcing_has_jumps (const NclModel *model)
{
  g_autoptr (GArray) order = ncl_graph_reach (model->graph, model->rates, model->n);

  for (guint k = 0; k < order->len; k++) {
    const NclExpr expr = g_array_index (order, NclExpr, k);
    const NclOp op = ncl_graph_node (model->graph, expr).op;

    if (ncl_op_can_jump (op) && ncl_graph_uses (model->graph, expr, ncl_slot_time (model), 1))
      return TRUE;
  }
  return FALSE;
}
