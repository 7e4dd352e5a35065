/* Each operation is bounded as usual, and the bounds are then tightened by facts of order that hold
 * for exact numbers, such as that adding something positive gives more. */
#include "ncl-open-interval.h"

/* Below this size a bound may have underflowed, and beyond its inverse overflowed. */
#define TINY 1e-280
/* A lower power needs a box of many decades to saturate. */
#define HIGH_POWER 4

typedef struct {
  NclInterval range;
  gboolean open_lo, open_hi;
} Bounds;

typedef struct {
  NclNode node; /* with places for arguments */
  gboolean varies;
} Step;

struct NclOpenEnclosure {
  Step *steps;
  Bounds *bounds; /* by step */
  guint n_steps, n_inputs, n_outputs;
  guint *outputs;
};

static gboolean
is_above (const Bounds *self, double value)
{
  return self->range.lo > value || (self->range.lo == value && self->open_lo);
}

static gboolean
is_below (const Bounds *self, double value)
{
  return self->range.hi < value || (self->range.hi == value && self->open_hi);
}

static void
raise_to (Bounds *self, double lo, gboolean open)
{
  if (lo >= self->range.lo) {
    self->open_lo = open || (lo == self->range.lo && self->open_lo);
    self->range.lo = lo;
  }
}

static void
lower_to (Bounds *self, double hi, gboolean open)
{
  if (hi <= self->range.hi) {
    self->open_hi = open || (hi == self->range.hi && self->open_hi);
    self->range.hi = hi;
  }
}

static Bounds
negate (Bounds a)
{
  return (Bounds){ { -a.range.hi, -a.range.lo, a.range.rough }, a.open_hi, a.open_lo };
}

static Bounds
magnitude (Bounds a)
{
  if (a.range.lo >= 0 || isnan (a.range.lo))
    return a;
  if (a.range.hi <= 0)
    return negate (a);
  return (Bounds){ .range = { 0, MAX (-a.range.lo, a.range.hi), a.range.rough } };
}

static gboolean
keeps_sign (const Bounds *self)
{
  return self->range.lo >= 0 || self->range.hi <= 0;
}

static Bounds
plain (NclOp op, const Bounds *a, const Bounds *b)
{
  return (Bounds){ .range = ncl_interval_apply (op, &a->range, &b->range, &b->range) };
}

/* For a result that cannot be negative, and whose size may be out of range. */
static Bounds
plain_size (NclOp op, const Bounds *a, const Bounds *b, gboolean positive)
{
  Bounds result = plain (op, a, b);

  if (isnan (result.range.lo))
    return result;
  result.range.lo = result.range.lo <= TINY ? 0 : MIN (result.range.lo, 1 / TINY);
  result.range.hi = MAX (result.range.hi, TINY);
  raise_to (&result, 0, positive);
  return result;
}

static Bounds
add (Bounds a, Bounds b)
{
  Bounds sum = plain (NCL_OP_ADD, &a, &b);

  for (guint k = 0; k < 2; k++) {
    const Bounds *p = k == 0 ? &a : &b, *q = k == 0 ? &b : &a;

    if (q->range.lo >= 0)
      raise_to (&sum, p->range.lo, p->open_lo || is_above (q, 0));
    if (q->range.hi <= 0)
      lower_to (&sum, p->range.hi, p->open_hi || is_below (q, 0));
  }
  if (a.range.lo + b.range.lo == 0)
    raise_to (&sum, 0, a.open_lo || b.open_lo);
  if (a.range.hi + b.range.hi == 0)
    lower_to (&sum, 0, a.open_hi || b.open_hi);
  return sum;
}

static Bounds
multiply_sizes (Bounds a, Bounds b)
{
  Bounds product = plain_size (NCL_OP_MUL, &a, &b, is_above (&a, 0) && is_above (&b, 0));

  for (guint k = 0; k < 2; k++) {
    const Bounds *p = k == 0 ? &a : &b, *q = k == 0 ? &b : &a;

    if (q->range.lo >= 1)
      raise_to (&product, p->range.lo, p->open_lo || (is_above (q, 1) && p->range.lo > 0));
    if (q->range.hi <= 1)
      lower_to (&product, p->range.hi, p->open_hi || (is_below (q, 1) && p->range.hi > 0));
  }
  return product;
}

static Bounds
divide_sizes (Bounds a, Bounds b)
{
  Bounds ratio = plain_size (NCL_OP_DIV, &a, &b, is_above (&a, 0));

  if (b.range.lo >= 1)
    lower_to (&ratio, a.range.hi, a.open_hi || (is_above (&b, 1) && a.range.hi > 0));
  if (b.range.lo >= a.range.hi)
    lower_to (&ratio, 1, b.open_lo || a.open_hi);
  return ratio;
}

static Bounds
scale (NclOp op, Bounds a, Bounds b)
{
  if (!keeps_sign (&a) || !keeps_sign (&b))
    return plain (op, &a, &b);

  const Bounds size = op == NCL_OP_MUL ? multiply_sizes (magnitude (a), magnitude (b))
                                       : divide_sizes (magnitude (a), magnitude (b));
  return (a.range.lo < 0) != (b.range.lo < 0) ? negate (size) : size;
}

/* For a rising function that has the value `to` at `from`. */
static void
pass_through (Bounds *result, const Bounds *a, double from, double to)
{
  if (a->range.lo >= from)
    raise_to (result, to, is_above (a, from));
  if (a->range.hi <= from)
    lower_to (result, to, is_below (a, from));
}

static Bounds
power (Bounds a, Bounds b)
{
  const gboolean whole = b.range.lo == b.range.hi && b.range.lo == floor (b.range.lo),
                 odd = whole && fmod (b.range.lo, 2) != 0;

  if (!(a.range.lo >= 0 || (whole && (!odd || a.range.hi <= 0))))
    return plain (NCL_OP_POW, &a, &b);

  const Bounds base = magnitude (a);
  Bounds size = plain_size (NCL_OP_POW, &base, &b, is_above (&base, 0));
  if (b.range.lo > 0)
    pass_through (&size, &base, 1, 1);
  return odd && a.range.lo < 0 ? negate (size) : size;
}

static Bounds
apply_function (NclOp op, Bounds a, Bounds b)
{
  const gboolean positive =
      op == NCL_OP_EXP || op == NCL_OP_EXPREL || op == NCL_OP_ERFC || op == NCL_OP_COSH;
  Bounds result = positive ? plain_size (op, &a, &b, TRUE) : plain (op, &a, &b);

  if (op == NCL_OP_TANH || op == NCL_OP_ERF) {
    raise_to (&result, -1, TRUE);
    lower_to (&result, 1, TRUE);
  }
  if (op == NCL_OP_EXP)
    pass_through (&result, &a, 0, 1);
  else if (op == NCL_OP_LOG || op == NCL_OP_LOG10)
    pass_through (&result, &a, 1, 0);
  else if (op == NCL_OP_TANH || op == NCL_OP_ERF || op == NCL_OP_SQRT || op == NCL_OP_ATAN
           || op == NCL_OP_SINH || op == NCL_OP_ASINH)
    pass_through (&result, &a, 0, 0);
  return result;
}

/* Hill's c·s/(s + k) stays below c, which the ranges of its two parts cannot show. */
static void
limit_fraction (const NclOpenEnclosure *self, const NclNode *node, Bounds *result)
{
  const NclNode *top = &self->steps[node->args[0]].node, *bottom = &self->steps[node->args[1]].node;

  for (guint k = 0; k < 2 && bottom->op == NCL_OP_ADD; k++) {
    const guint s = bottom->args[k];

    if (!(self->bounds[s].range.lo >= 0) || !is_above (&self->bounds[bottom->args[1 - k]], 0))
      continue;
    if (node->args[0] == s)
      lower_to (result, 1, TRUE);
    for (guint j = 0; j < 2 && top->op == NCL_OP_MUL; j++)
      if (top->args[j] == s && self->bounds[top->args[1 - j]].range.hi > 0)
        lower_to (result, self->bounds[top->args[1 - j]].range.hi, TRUE);
  }
}

static Bounds
apply (const NclOpenEnclosure *self, const NclNode *node)
{
  const Bounds a = self->bounds[node->args[0]], b = self->bounds[node->args[1]];
  Bounds result;

  switch (node->op) {
  case NCL_OP_NEG:
    return negate (a);
  case NCL_OP_ABS:
    return magnitude (a);
  case NCL_OP_ADD:
    return add (a, b);
  case NCL_OP_SUB:
    return add (a, negate (b));
  case NCL_OP_MUL:
    return scale (NCL_OP_MUL, a, b);
  case NCL_OP_DIV:
    result = scale (NCL_OP_DIV, a, b);
    limit_fraction (self, node, &result);
    return result;
  case NCL_OP_POW:
    return power (a, b);
  case NCL_OP_SELECT:
    return (Bounds){ .range = ncl_interval_apply (NCL_OP_SELECT, &a.range, &b.range,
                                                  &self->bounds[node->args[2]].range) };
  default:
    return apply_function (node->op, a, b);
  }
}

static gboolean
saturates (const NclOpenEnclosure *self, const Step *step)
{
  const NclOp op = step->node.op;
  const guint exponent = step->node.args[1];

  if (op == NCL_OP_POW)
    return self->steps[exponent].varies || fabs (self->bounds[exponent].range.lo) >= HIGH_POWER;
  return op == NCL_OP_EXP || op == NCL_OP_COSH || op == NCL_OP_SINH || op == NCL_OP_TANH
         || op == NCL_OP_ERF || op == NCL_OP_ERFC;
}

NclOpenEnclosure *
ncl_open_enclosure_new (const NclProgramSpec *spec)
{
  NclOpenEnclosure *self = g_new (NclOpenEnclosure, 1);
  g_autoptr (GArray) order = ncl_graph_reach (spec->graph, spec->outputs, spec->n_outputs);
  g_autofree guint *places = g_new0 (guint, ncl_graph_size (spec->graph));
  gboolean needed = FALSE;

  /* Step 0 is the zero that unused arguments stand for. */
  *self = (NclOpenEnclosure){ g_new0 (Step, order->len + 1),
                              g_new0 (Bounds, order->len + 1),
                              order->len + 1,
                              spec->n_inputs,
                              spec->n_outputs,
                              g_new (guint, spec->n_outputs) };
  for (guint k = 1; k <= order->len; k++) {
    const NclExpr expr = g_array_index (order, NclExpr, k - 1);
    Step *step = &self->steps[k];
    NclNode *node = &step->node;

    *node = ncl_graph_node (spec->graph, expr);
    step->varies = node->op == NCL_OP_INPUT && node->slot < spec->n_inputs;
    for (guint j = 0; j < 3; j++) {
      node->args[j] = places[node->args[j]];
      step->varies |= self->steps[node->args[j]].varies;
    }
    places[expr] = k;
    if (step->varies)
      needed |= saturates (self, step);
    else if (ncl_op_arity (node->op) > 0)
      self->bounds[k] = apply (self, node);
    else
      self->bounds[k].range =
          ncl_interval_point (node->op == NCL_OP_CONST ? node->value : spec->values[node->slot]);
  }
  for (guint i = 0; i < spec->n_outputs; i++)
    self->outputs[i] = places[spec->outputs[i]];
  if (!needed)
    g_clear_pointer (&self, ncl_open_enclosure_free);
  return self;
}

void
ncl_open_enclosure_free (NclOpenEnclosure *self)
{
  g_free (self->steps);
  g_free (self->bounds);
  g_free (self->outputs);
  g_free (self);
}

gboolean
ncl_open_enclosure_excludes_zero (NclOpenEnclosure *self, const NclInterval *cell)
{
  for (guint k = 1; k < self->n_steps; k++) {
    const NclNode *node = &self->steps[k].node;

    if (self->steps[k].varies)
      self->bounds[k] =
          node->op == NCL_OP_INPUT ? (Bounds){ .range = cell[node->slot] } : apply (self, node);
  }
  for (guint i = 0; i < self->n_outputs; i++) {
    const Bounds *output = &self->bounds[self->outputs[i]];

    if (is_above (output, 0) || is_below (output, 0))
      return TRUE;
  }
  return FALSE;
}
