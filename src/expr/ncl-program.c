#include "ncl-program.h"

#include "ncl-kernel-private.h"

#include <math.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

/* Whole powers up to this one become multiplications, which cost a few units in the last place. */
#define MAX_UNROLLED_POWER 16

struct NclProgram {
  NclKernel kernel;
  guint width;
  double *registers;
  NclInstruction *code; /* the slow part, then two steps if the program is mirrored */
  NclInstruction *body; /* one step, then the copies that feed outputs back */
  guint n_slow_code, n_body_code, n_feed_code;
  gboolean mirrored;
  const double **outputs;
  guint n_outputs;
};

typedef enum { PACE_FIXED, PACE_SLOW, PACE_FAST } Pace;

/* What the compiler knows about one node of the folded graph, whose slots are input indices. */
typedef struct {
  Pace pace;
  guint place;
  NclExpr last_use; /* NCL_NO_EXPR when its register must never be reused */
  guint n_uses;
  gboolean is_output;
} Value;

static NclExpr
unroll_power (NclGraph *g, NclExpr base, guint exponent)
{
  if (exponent <= 1)
    return exponent == 0 ? NCL_ONE : base;

  const NclExpr half = unroll_power (g, base, exponent / 2);
  const NclExpr even = ncl_verbatim (g, NCL_OP_MUL, half, half, NCL_ZERO);
  return exponent % 2 == 0 ? even : ncl_verbatim (g, NCL_OP_MUL, even, base, NCL_ZERO);
}

/* A division by such a number is a multiplication, which is several times faster. */
static gboolean
has_exact_reciprocal (double value)
{
  int exponent = 0;

  return fabs (frexp (value, &exponent)) == 0.5 && isnormal (value) && isnormal (1 / value);
}

/* Unlike ncl_apply(), this keeps 0·x and x − x, which must stay undefined where x is. */
static NclExpr
fold_node (NclGraph *g, NclOp op, NclExpr a, NclExpr b, NclExpr c)
{
  const NclNode left = ncl_graph_node (g, a), right = ncl_graph_node (g, b);

  if (left.op == NCL_OP_CONST && right.op == NCL_OP_CONST
      && ncl_graph_node (g, c).op == NCL_OP_CONST)
    return ncl_apply (g, op, a, b, c);
  if (op == NCL_OP_SELECT || (op == NCL_OP_ADD && (a == NCL_ZERO || b == NCL_ZERO))
      || (op == NCL_OP_MUL && (a == NCL_ONE || b == NCL_ONE)) || (op == NCL_OP_DIV && b == NCL_ONE))
    return ncl_apply (g, op, a, b, c);
  if (op == NCL_OP_DIV && right.op == NCL_OP_CONST && has_exact_reciprocal (right.value))
    return ncl_verbatim (g, NCL_OP_MUL, a, ncl_const (g, 1 / right.value), NCL_ZERO);
  if (op == NCL_OP_GT || op == NCL_OP_GE)
    return ncl_verbatim (g, op == NCL_OP_GT ? NCL_OP_LT : NCL_OP_LE, b, a, NCL_ZERO);
  if (op == NCL_OP_POW && right.op == NCL_OP_CONST) {
    if (right.value == 0.5)
      return ncl_verbatim (g, NCL_OP_SQRT, a, NCL_ZERO, NCL_ZERO);
    if (right.value == floor (right.value) && fabs (right.value) <= MAX_UNROLLED_POWER) {
      const NclExpr power = unroll_power (g, a, (guint)fabs (right.value));
      return right.value < 0 ? ncl_div (g, NCL_ONE, power) : power;
    }
  }
  return ncl_verbatim (g, op, a, b, c);
}

static NclExpr
fold_input (NclGraph *g, const NclProgramSpec *spec, guint slot)
{
  if (slot < spec->n_inputs)
    return ncl_input (g, slot);
  for (guint i = 0; i < spec->n_slow; i++)
    if (spec->slow[i] == slot)
      return ncl_input (g, spec->n_inputs + i);
  return ncl_const (g, spec->values[slot]);
}

/* Depth first from each output in turn, so that a value is mostly used right after it is made and
 * passes through the accumulator rather than through memory. */
static GArray *
schedule (const NclProgramSpec *spec)
{
  GArray *order = g_array_new (FALSE, FALSE, sizeof (NclExpr));
  g_autoptr (GArray) path = g_array_new (FALSE, FALSE, sizeof (NclExpr));
  /* By node: how many arguments have been entered, and one more once it is in the order. */
  g_autofree guint8 *progress = g_new0 (guint8, ncl_graph_size (spec->graph));

  for (guint i = spec->n_outputs; i-- > 0;)
    g_array_append_val (path, spec->outputs[i]);
  while (path->len > 0) {
    const NclExpr expr = g_array_index (path, NclExpr, path->len - 1);
    const NclNode node = ncl_graph_node (spec->graph, expr);
    const guint arity = ncl_op_arity (node.op), done = progress[expr];

    progress[expr] = (guint8)(MIN (done, arity) + 1);
    if (done < arity)
      g_array_append_val (path, node.args[done]);
    else
      g_array_set_size (path, path->len - 1);
    if (done == arity)
      g_array_append_val (order, expr);
  }
  return order;
}

/* The nodes of the result are numbered in the order in which to compute them. */
static NclGraph *
fold (const NclProgramSpec *spec, NclExpr *outputs)
{
  NclGraph *folded = ncl_graph_new ();
  g_autoptr (GArray) order = schedule (spec);
  g_autofree NclExpr *image = g_new0 (NclExpr, ncl_graph_size (spec->graph));

  for (guint i = 0; i < order->len; i++) {
    const NclExpr expr = g_array_index (order, NclExpr, i);
    const NclNode node = ncl_graph_node (spec->graph, expr);

    if (node.op == NCL_OP_CONST)
      image[expr] = ncl_const (folded, node.value);
    else if (node.op == NCL_OP_INPUT)
      image[expr] = fold_input (folded, spec, node.slot);
    else
      image[expr] = fold_node (folded, node.op, image[node.args[0]], image[node.args[1]],
                               image[node.args[2]]);
  }
  for (guint i = 0; i < spec->n_outputs; i++) {
    outputs[i] = image[spec->outputs[i]];
    /* An output that is an input needs its own register, or feeding back would overwrite it. */
    if (ncl_graph_node (folded, outputs[i]).op == NCL_OP_INPUT)
      outputs[i] = ncl_verbatim (folded, NCL_OP_MUL, outputs[i], NCL_ONE, NCL_ZERO);
  }
  return folded;
}

static void
find_lifetimes (const NclGraph *graph, const GArray *order, guint n_fast_inputs, Value *values)
{
  for (guint i = 0; i < order->len; i++) {
    const NclExpr expr = g_array_index (order, NclExpr, i);
    const NclNode node = ncl_graph_node (graph, expr);
    Value *value = &values[expr];

    if (node.op == NCL_OP_INPUT)
      value->pace = node.slot < n_fast_inputs ? PACE_FAST : PACE_SLOW;
    for (guint k = 0; k < ncl_op_arity (node.op); k++) {
      Value *argument = &values[node.args[k]];
      argument->n_uses++;
      value->pace = MAX (value->pace, argument->pace);
      argument->last_use = MAX (argument->last_use, expr);
    }
    if (node.op == NCL_OP_INPUT || value->pace != PACE_FAST)
      value->last_use = NCL_NO_EXPR;
  }
}

/* Returns the number of registers, of which the inputs take the first `n_inputs`. */
static guint
assign_registers (const NclGraph *graph, const GArray *order, guint n_inputs, Value *values)
{
  g_autofree guint *spare = g_new0 (guint, order->len);
  guint n_spare = 0, n_registers = n_inputs;

  for (guint i = 0; i < order->len; i++) {
    const NclExpr expr = g_array_index (order, NclExpr, i);
    const NclNode node = ncl_graph_node (graph, expr);

    if (node.op == NCL_OP_INPUT)
      values[expr].place = node.slot;
    else if (values[expr].pace == PACE_FAST && !values[expr].is_output && n_spare > 0)
      values[expr].place = spare[--n_spare];
    else
      values[expr].place = n_registers++;
    for (guint k = 0; k < ncl_op_arity (node.op); k++)
      if (values[node.args[k]].last_use == expr) {
        values[node.args[k]].last_use = NCL_NO_EXPR;
        spare[n_spare++] = values[node.args[k]].place;
      }
  }
  return n_registers;
}

static double *
lanes_of (const NclProgram *self, guint place)
{
  return self->registers + (gsize)place * self->width;
}

static void
fill (NclProgram *self, guint place, double value)
{
  double *lanes = lanes_of (self, place);

  for (guint i = 0; i < self->width; i++)
    lanes[i] = value;
}

static NclAct
act_of (NclOp op, gboolean reversed)
{
  switch (op) {
  case NCL_OP_ADD:
    return NCL_ACT_ADD;
  case NCL_OP_MUL:
    return NCL_ACT_MUL;
  case NCL_OP_SUB:
    return reversed ? NCL_ACT_SUB_FROM : NCL_ACT_SUB;
  case NCL_OP_DIV:
    return reversed ? NCL_ACT_DIV_INTO : NCL_ACT_DIV;
  default:
    return NCL_ACT_OTHER;
  }
}

static guint
opcode_of_other (NclOp op)
{
#define IS(quick) || op == (quick)
  return FALSE NCL_EACH_QUICK_OP (IS) ? NCL_OPCODE_QUICK (op) : NCL_OPCODE (NCL_ACT_OTHER, 0);
#undef IS
}

/* `held` is the expression that the accumulator holds. */
static NclInstruction
encode (const NclProgram *self, const Value *values, NclExpr expr, NclNode node, NclExpr held)
{
  const gboolean reversed = act_of (node.op, FALSE) != NCL_ACT_OTHER && node.args[0] != held
                            && (node.args[1] == held || values[node.args[0]].pace == PACE_FIXED);
  const NclExpr a = node.args[reversed ? 1 : 0], b = node.args[reversed ? 0 : 1];
  const guint form = NCL_FORM_STORE | (a != held ? NCL_FORM_LOAD : 0)
                     | (values[b].pace == PACE_FIXED ? NCL_FORM_CONSTANT : 0);
  const NclAct act = act_of (node.op, reversed);

  return (NclInstruction){ act == NCL_ACT_OTHER ? opcode_of_other (node.op)
                                                : NCL_OPCODE (act, form),
                           node.op,
                           lanes_of (self, values[expr].place),
                           lanes_of (self, values[a].place),
                           lanes_of (self, values[b].place),
                           lanes_of (self, values[node.args[2]].place) };
}

/* The value of `first` only passes through the accumulator to `second`, so it need not be stored.
 * Returns whether `first` now does the work of both. */
static gboolean
join (NclInstruction *first, const NclInstruction *second)
{
  const NclAct act = second->opcode / NCL_N_FORMS;

  if (first->opcode / NCL_N_FORMS != NCL_ACT_MUL || act > NCL_ACT_SUB_FROM) {
    first->opcode &= ~(guint)NCL_FORM_STORE;
    return FALSE;
  }
  first->opcode = NCL_OPCODE (NCL_ACT_MUL_ADD + act, first->opcode % NCL_N_FORMS);
  first->out = second->out;
  first->c = second->b;
  return TRUE;
}

static guint
emit (NclProgram *self, const NclGraph *graph, const GArray *order, const Value *values, Pace pace,
      NclInstruction *code)
{
  NclExpr held = NCL_NO_EXPR;
  guint count = 0;

  for (guint i = 0; i < order->len; i++) {
    const NclExpr expr = g_array_index (order, NclExpr, i);
    const NclNode node = ncl_graph_node (graph, expr);

    if (values[expr].pace != pace || node.op == NCL_OP_INPUT)
      continue;
    if (node.op == NCL_OP_CONST) {
      fill (self, values[expr].place, node.value);
      continue;
    }
    code[count] = encode (self, values, expr, node, held);
    const gboolean passes = act_of (node.op, FALSE) != NCL_ACT_OTHER
                            && (code[count].opcode & NCL_FORM_LOAD) == 0 && values[held].n_uses == 1
                            && !values[held].is_output;
    if (!passes || !join (&code[count - 1], &code[count]))
      count++;
    held = expr;
  }
  return count;
}

static double *
swap_ends (const NclProgram *self, const double *lanes)
{
  for (guint i = 0; i < MIN (self->n_feed_code, self->n_outputs); i++)
    if (lanes == lanes_of (self, i) || lanes == self->outputs[i])
      return lanes == self->outputs[i] ? lanes_of (self, i) : (double *)self->outputs[i];
  return (double *)lanes;
}

/* With a second body that runs from the outputs back to the inputs, two steps need no copies. */
static void
mirror (NclProgram *self, const Value *values, const NclExpr *outputs)
{
  for (guint i = 0; i < self->n_feed_code; i++) {
    if (values[outputs[i]].pace != PACE_FAST)
      return;
    for (guint k = 0; k < i; k++)
      if (outputs[k] == outputs[i])
        return;
  }
  self->mirrored = TRUE;
  for (guint k = 0; k < self->n_body_code; k++) {
    const NclInstruction *each = &self->body[k];

    self->code[self->n_slow_code + k] = *each;
    self->code[self->n_slow_code + self->n_body_code + k] =
        (NclInstruction){ each->opcode,
                          each->op,
                          swap_ends (self, each->out),
                          swap_ends (self, each->a),
                          swap_ends (self, each->b),
                          swap_ends (self, each->c) };
  }
}

static NclProgram *
compile (const NclProgramSpec *spec, NclKernel for_one_lane)
{
  NclProgram *self = g_new0 (NclProgram, 1);
  g_autofree NclExpr *outputs = g_new0 (NclExpr, spec->n_outputs + 1);
  g_autoptr (NclGraph) graph = fold (spec, outputs);
  g_autoptr (GArray) order = ncl_graph_reach (graph, outputs, spec->n_outputs);
  g_autofree Value *values = g_new0 (Value, ncl_graph_size (graph));

  find_lifetimes (graph, order, spec->n_inputs, values);
  for (guint i = 0; i < spec->n_outputs; i++) {
    values[outputs[i]].last_use = NCL_NO_EXPR;
    values[outputs[i]].is_output = TRUE;
  }
  const guint n_registers = assign_registers (graph, order, spec->n_inputs + spec->n_slow, values);

  self->kernel = spec->block ? ncl_kernel_block () : for_one_lane;
  self->width = spec->block ? NCL_LANES : 1;
  self->registers = g_aligned_alloc0 (((gsize)n_registers * self->width) / NCL_GROUP + 1,
                                      NCL_GROUP * sizeof (double), NCL_GROUP * sizeof (double));
  for (guint i = 0; i < spec->n_inputs + spec->n_slow; i++)
    fill (self, i, spec->values[i < spec->n_inputs ? i : spec->slow[i - spec->n_inputs]]);

  self->n_feed_code = MIN (spec->n_outputs, spec->n_inputs);
  self->code = g_new (NclInstruction, 2 * (gsize)order->len);
  self->body = g_new (NclInstruction, order->len + self->n_feed_code);
  emit (self, graph, order, values, PACE_FIXED, self->code);
  self->n_slow_code = emit (self, graph, order, values, PACE_SLOW, self->code);
  self->n_body_code = emit (self, graph, order, values, PACE_FAST, self->body);

  self->n_outputs = spec->n_outputs;
  self->outputs = g_new0 (const double *, spec->n_outputs);
  for (guint i = 0; i < spec->n_outputs; i++) {
    const double *lanes = self->outputs[i] = lanes_of (self, values[outputs[i]].place);
    if (i < self->n_feed_code)
      self->body[self->n_body_code + i] = (NclInstruction){
        NCL_OPCODE_COPY, NCL_OP_INPUT, lanes_of (self, i), lanes, lanes, lanes
      };
  }
  mirror (self, values, outputs);
  ncl_program_prepare (self);
  return self;
}

NclProgram *
ncl_program_new (const NclProgramSpec *spec)
{
  return compile (spec, ncl_kernel_scalar ());
}

NclProgram *
ncl_program_new_as_lane (const NclProgramSpec *spec)
{
  return compile (spec, ncl_kernel_lane ());
}

void
ncl_program_free (NclProgram *self)
{
  g_aligned_free (self->registers);
  g_free (self->code);
  g_free (self->body);
  g_free (self->outputs);
  g_free (self);
}

double *
ncl_program_input (NclProgram *self, guint index)
{
  return lanes_of (self, index);
}

const double *
ncl_program_output (const NclProgram *self, guint index)
{
  return self->outputs[index];
}

void
ncl_program_prepare (NclProgram *self)
{
  self->kernel (self->code, self->n_slow_code, self->width, 1);
}

void
ncl_program_run (NclProgram *self, guint n_lanes)
{
  self->kernel (self->body, self->n_body_code, n_lanes, 1);
}

void
ncl_program_iterate (NclProgram *self, guint n_lanes, guint64 steps)
{
  const guint64 pairs = self->mirrored ? steps / 2 : 0;

  if (pairs > 0)
    self->kernel (self->code + self->n_slow_code, 2 * self->n_body_code, n_lanes, pairs);
  if (steps > 2 * pairs)
    self->kernel (self->body, self->n_body_code + self->n_feed_code, n_lanes, steps - 2 * pairs);
}

void
ncl_program_evaluate (NclProgram *self, const double *in, guint n_in, double *out)
{
  for (guint i = 0; i < n_in; i++)
    self->registers[i] = in[i];
  ncl_program_run (self, 1);
  for (guint i = 0; i < self->n_outputs; i++)
    out[i] = *self->outputs[i];
}

guint
ncl_subnormals_suspend (void)
{
#ifdef __SSE2__
  const guint flush_and_read_as_zero = 0x8040;
  const guint saved = _mm_getcsr ();

  _mm_setcsr (saved | flush_and_read_as_zero);
  return saved;
#elif defined(__aarch64__)
  const guint64 flush_and_read_as_zero = 1 << 24;
  guint64 saved = 0;

  __asm__ volatile("mrs %0, fpcr" : "=r"(saved));
  __asm__ volatile("msr fpcr, %0" : : "r"(saved | flush_and_read_as_zero) : "memory");
  return (guint)saved;
#else
  return 0;
#endif
}

void
ncl_subnormals_resume (guint saved G_GNUC_UNUSED)
{
#ifdef __SSE2__
  _mm_setcsr (saved);
#elif defined(__aarch64__)
  __asm__ volatile("msr fpcr, %0" : : "r"((guint64)saved) : "memory");
#endif
}
