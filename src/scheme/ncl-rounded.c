#include "ncl-rounded.h"

/* A function's slope is measured over this share of its argument's terms. */
#define NUDGE 1e-9

enum { USES_TIME = 1, USES_STATE = 2 };

struct NclRateSampler {
  const NclModel *model;
  const double *values;
  const guint *varied;
  guint n_varied;
  GArray *order;
  guint8 *uses;
  NclRounded *known;
  guint64 seed;
};

NclRateSampler *
ncl_rate_sampler_new (const NclModel *model, const double *values, const guint *varied,
                      guint n_varied)
{
  NclRateSampler *self = g_new (NclRateSampler, 1);
  const guint size = ncl_graph_size (model->graph);

  *self = (NclRateSampler){ .model = model,
                            .values = values,
                            .varied = varied,
                            .n_varied = n_varied,
                            .order = ncl_graph_reach (model->graph, model->rates, model->n),
                            .uses = g_new0 (guint8, size),
                            .known = g_new0 (NclRounded, size) };
  for (guint k = 0; k < self->order->len; k++) {
    const NclExpr expr = g_array_index (self->order, NclExpr, k);
    const NclNode node = ncl_graph_node (model->graph, expr);

    if (node.op == NCL_OP_INPUT && node.slot <= model->n)
      self->uses[expr] = node.slot == model->n ? USES_TIME : USES_STATE;
    for (guint a = 0; a < 3; a++)
      self->uses[expr] |= self->uses[node.args[a]];
  }
  return self;
}

void
ncl_rate_sampler_free (NclRateSampler *self)
{
  g_array_unref (self->order);
  g_free (self->uses);
  g_free (self->known);
  g_free (self);
}

/* Knuth's MMIX generator. Seeding a GRand takes longer than all the sampling of a small model. */
double
ncl_rate_sampler_draw (NclRateSampler *self)
{
  self->seed = self->seed * 6364136223846793005u + 1442695040888963407u;
  return ldexp ((double)(self->seed >> 11), -53);
}

static double
input_value (NclRateSampler *self, guint slot)
{
  const guint first = ncl_slot_parameter (self->model, 0);
  const double value = self->values[slot];

  for (guint k = 0; k < self->n_varied; k++)
    if (self->varied[k] == slot) {
      const double reach = value != 0 || slot < first
                               ? value
                               : ncl_range_width (self->model->parameters[slot - first].range);
      return value + reach * ncl_rate_sampler_draw (self);
    }
  return value;
}

static NclRounded
apply (const NclRateSampler *self, NclNode node)
{
  const NclRounded a = self->known[node.args[0]], b = self->known[node.args[1]];
  double args[3] = { a.value, b.value, self->known[node.args[2]].value };
  NclRounded result = ncl_rounded (ncl_op_apply (node.op, args[0], args[1], args[2]));

  if (node.op == NCL_OP_ADD || node.op == NCL_OP_SUB)
    return (NclRounded){ result.value, fmax (result.terms, fmax (a.terms, b.terms)) };
  if (node.op == NCL_OP_MUL)
    return (NclRounded){ result.value, fmax (a.terms * fabs (b.value), fabs (a.value) * b.terms) };
  for (guint k = 0; k < G_N_ELEMENTS (args) && k < ncl_op_arity (node.op); k++) {
    const NclRounded arg = self->known[node.args[k]];

    args[k] += NUDGE * arg.terms;
    const double change = ncl_op_apply (node.op, args[0], args[1], args[2]) - result.value;
    if (isfinite (change))
      result.terms = fmax (result.terms, fabs (change) / NUDGE);
    args[k] = arg.value;
  }
  return result;
}

gboolean
ncl_rate_sampler_evaluate (NclRateSampler *self, const NclRounded *state, NclRounded *rates)
{
  const NclModel *model = self->model;
  gboolean finite = TRUE;

  for (guint k = 0; k < self->order->len; k++) {
    const NclExpr expr = g_array_index (self->order, NclExpr, k);
    const NclNode node = ncl_graph_node (model->graph, expr);

    /* A pulse is off at nearly every time. Arithmetic is kept, since s(t) + (1 − s(t)) is 1. */
    if (self->uses[expr] == USES_TIME && !ncl_op_is_arithmetic (node.op))
      self->known[expr] = ncl_rounded (ncl_rate_sampler_draw (self));
    else if (node.op == NCL_OP_CONST)
      self->known[expr] = ncl_rounded (node.value);
    else if (node.op == NCL_OP_INPUT)
      self->known[expr] =
          node.slot < model->n ? state[node.slot] : ncl_rounded (input_value (self, node.slot));
    else
      self->known[expr] = apply (self, node);
  }
  for (guint i = 0; i < model->n; i++) {
    rates[i] = self->known[model->rates[i]];
    if (model->is_map)
      ncl_rounded_add (&rates[i], ncl_rounded (-1), state[i]);
    finite &= isfinite (rates[i].value) && isfinite (rates[i].terms);
  }
  return finite;
}
