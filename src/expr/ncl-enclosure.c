#include "ncl-enclosure.h"

#include <string.h>

struct NclEnclosure {
  NclInterval *registers; /* the inputs come first */
  guint n_inputs;
  NclIntervalStep *steps;
  guint n_steps;
  guint *outputs;
  guint n_outputs;
};

static gboolean
is_whole (const NclInterval *value)
{
  return value->lo == value->hi && value->lo == floor (value->lo);
}

/* Fixed parts keep their rounding error, so that 0.1·3 − 0.3 may be zero; but whole numbers stay
 * exact, because a negative number has only whole powers. */
static NclInterval
fold (const NclEnclosure *self, const NclIntervalStep *step)
{
  const NclInterval *a = &self->registers[step->a], *b = &self->registers[step->b];
  const NclInterval *c = &self->registers[step->c];

  if (is_whole (a) && is_whole (b) && is_whole (c)) {
    const NclInterval exact = ncl_interval_point (ncl_op_apply (step->op, a->lo, b->lo, c->lo));
    const gboolean underflows =
        exact.lo == 0 && (step->op == NCL_OP_EXP || step->op == NCL_OP_ERFC);
    if (is_whole (&exact) && !underflows)
      return exact;
  }
  return ncl_interval_apply (step->op, a, b, c);
}

NclEnclosure *
ncl_enclosure_new (const NclProgramSpec *spec)
{
  NclEnclosure *self = g_new0 (NclEnclosure, 1);
  g_autoptr (GArray) order = ncl_graph_reach (spec->graph, spec->outputs, spec->n_outputs);
  g_autofree guint *places = g_new0 (guint, ncl_graph_size (spec->graph));
  g_autofree guint8 *varies = g_new0 (guint8, ncl_graph_size (spec->graph));

  self->n_inputs = spec->n_inputs;
  self->registers = g_new0 (NclInterval, spec->n_inputs + order->len);
  self->steps = g_new (NclIntervalStep, order->len);
  for (guint i = 0; i < order->len; i++) {
    const NclExpr expr = g_array_index (order, NclExpr, i);
    const NclNode node = ncl_graph_node (spec->graph, expr);
    const gboolean is_input = node.op == NCL_OP_INPUT && node.slot < spec->n_inputs;
    const NclIntervalStep step = { node.op, is_input ? node.slot : spec->n_inputs + i,
                                   places[node.args[0]], places[node.args[1]],
                                   places[node.args[2]] };

    places[expr] = step.out;
    varies[expr] = is_input || varies[node.args[0]] || varies[node.args[1]] || varies[node.args[2]];
    if (ncl_op_arity (node.op) == 0)
      self->registers[step.out] =
          ncl_interval_point (node.op == NCL_OP_CONST ? node.value : spec->values[node.slot]);
    else if (varies[expr])
      self->steps[self->n_steps++] = step;
    else
      self->registers[step.out] = fold (self, &step);
  }
  self->n_outputs = spec->n_outputs;
  self->outputs = g_new (guint, spec->n_outputs);
  for (guint i = 0; i < spec->n_outputs; i++)
    self->outputs[i] = places[spec->outputs[i]];
  return self;
}

void
ncl_enclosure_free (NclEnclosure *self)
{
  g_free (self->registers);
  g_free (self->steps);
  g_free (self->outputs);
  g_free (self);
}

void
ncl_enclosure_evaluate (NclEnclosure *self, const NclInterval *in, NclInterval *out)
{
  NclInterval *r = self->registers;

  memcpy (r, in, self->n_inputs * sizeof *in);
  ncl_interval_run (self->steps, self->n_steps, r);
  for (guint i = 0; i < self->n_outputs; i++)
    out[i] = r[self->outputs[i]];
}

guint
ncl_enclosure_cost (const NclEnclosure *self)
{
  return self->n_steps + 1;
}
