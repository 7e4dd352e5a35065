#include "ncl-graph.h"

#include <math.h>
#include <string.h>

/* The index is an open-addressed table of node numbers, rather than a GHashTable, so that a
 * graph is copied by two memcpy calls: every scheme starts from a copy of its model's graph. */
struct NclGraph {
  NclNode *nodes;
  guint n_nodes;
  guint capacity; /* a power of two; the index has twice as many places */
  NclExpr *index;
};

static guint64
bits_of (double value)
{
  guint64 bits = 0;

  memcpy (&bits, &value, sizeof bits);
  return bits;
}

static gboolean
same_node (const NclNode *a, const NclNode *b)
{
  return a->op == b->op && a->slot == b->slot && bits_of (a->value) == bits_of (b->value)
         && memcmp (a->args, b->args, sizeof a->args) == 0;
}

static NclExpr *
find_place (const NclGraph *self, const NclNode *node)
{
  const guint64 parts[] = { node->op,      node->slot,    node->args[0],
                            node->args[1], node->args[2], bits_of (node->value) };
  const guint mask = 2 * self->capacity - 1;
  guint64 hash = 0;

  for (guint i = 0; i < G_N_ELEMENTS (parts); i++) {
    hash = (hash ^ parts[i]) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);
    hash ^= hash >> 32;
  }
  guint place = (guint)hash & mask;
  while (self->index[place] != NCL_NO_EXPR && !same_node (&self->nodes[self->index[place]], node))
    place = (place + 1) & mask;
  return &self->index[place];
}

static void
reserve (NclGraph *self, guint capacity)
{
  self->capacity = capacity;
  self->nodes = g_renew (NclNode, self->nodes, capacity);
  self->index = g_renew (NclExpr, self->index, 2 * (gsize)capacity);
  memset (self->index, 0xff, 2 * sizeof (NclExpr) * capacity);
  for (NclExpr expr = 0; expr < self->n_nodes; expr++)
    *find_place (self, &self->nodes[expr]) = expr;
}

static NclExpr
intern (NclGraph *self, NclNode node)
{
  if (self->n_nodes == self->capacity)
    reserve (self, 2 * self->capacity);

  NclExpr *place = find_place (self, &node);
  if (*place == NCL_NO_EXPR) {
    *place = self->n_nodes++;
    self->nodes[*place] = node;
  }
  return *place;
}

NclGraph *
ncl_graph_new (void)
{
  NclGraph *self = g_new0 (NclGraph, 1);

  reserve (self, 128);
  ncl_const (self, 0);
  ncl_const (self, 1);
  return self;
}

NclGraph *
ncl_graph_copy (const NclGraph *self)
{
  NclGraph *copy = g_memdup2 (self, sizeof *self);

  copy->nodes = g_memdup2 (self->nodes, sizeof (NclNode) * self->capacity);
  copy->index = g_memdup2 (self->index, 2 * sizeof (NclExpr) * self->capacity);
  return copy;
}

void
ncl_graph_free (NclGraph *self)
{
  g_free (self->nodes);
  g_free (self->index);
  g_free (self);
}

guint
ncl_graph_size (const NclGraph *self)
{
  return self->n_nodes;
}

NclNode
ncl_graph_node (const NclGraph *self, NclExpr expr)
{
  g_assert (expr < self->n_nodes);
  return self->nodes[expr];
}

NclExpr
ncl_const (NclGraph *self, double value)
{
  return intern (self, (NclNode){ .op = NCL_OP_CONST, .value = value + 0.0 });
}

NclExpr
ncl_input (NclGraph *self, guint slot)
{
  return intern (self, (NclNode){ .op = NCL_OP_INPUT, .slot = slot });
}

NclExpr
ncl_verbatim (NclGraph *self, NclOp op, NclExpr a, NclExpr b, NclExpr c)
{
  const guint deepest = MAX (self->nodes[a].depth, self->nodes[b].depth);

  return intern (
      self,
      (NclNode){ .op = op, .args = { a, b, c }, .depth = 1 + MAX (deepest, self->nodes[c].depth) });
}

static NclExpr
simplify_sum (NclGraph *self, NclOp op, NclExpr a, NclExpr b)
{
  if (b == NCL_ZERO)
    return a;
  if (a == NCL_ZERO)
    return op == NCL_OP_ADD ? b : ncl_neg (self, b);
  if (op == NCL_OP_SUB && a == b)
    return NCL_ZERO;
  if (self->nodes[b].op == NCL_OP_NEG)
    return ncl_binary (self, op == NCL_OP_ADD ? NCL_OP_SUB : NCL_OP_ADD, a, self->nodes[b].args[0]);
  return NCL_NO_EXPR;
}

static NclExpr
simplify (NclGraph *self, NclOp op, NclExpr a, NclExpr b, NclExpr c)
{
  switch (op) {
  case NCL_OP_NEG:
    return self->nodes[a].op == NCL_OP_NEG ? self->nodes[a].args[0] : NCL_NO_EXPR;
  case NCL_OP_ADD:
  case NCL_OP_SUB:
    return simplify_sum (self, op, a, b);
  case NCL_OP_MUL:
    if (a == NCL_ZERO || b == NCL_ONE)
      return a;
    return b == NCL_ZERO || a == NCL_ONE ? b : NCL_NO_EXPR;
  case NCL_OP_DIV:
    return a == NCL_ZERO || b == NCL_ONE ? a : NCL_NO_EXPR;
  case NCL_OP_POW:
    if (b == NCL_ZERO)
      return NCL_ONE;
    return b == NCL_ONE ? a : NCL_NO_EXPR;
  case NCL_OP_SELECT:
    if (self->nodes[a].op == NCL_OP_CONST)
      return a != NCL_ZERO ? b : c;
    return b == c ? b : NCL_NO_EXPR;
  default:
    return NCL_NO_EXPR;
  }
}

NclExpr
ncl_apply (NclGraph *self, NclOp op, NclExpr a, NclExpr b, NclExpr c)
{
  const NclNode *nodes = self->nodes;

  if (nodes[a].op == NCL_OP_CONST && nodes[b].op == NCL_OP_CONST && nodes[c].op == NCL_OP_CONST)
    return ncl_const (self, ncl_op_apply (op, nodes[a].value, nodes[b].value, nodes[c].value));

  const NclExpr simpler = simplify (self, op, a, b, c);
  return simpler != NCL_NO_EXPR ? simpler : ncl_verbatim (self, op, a, b, c);
}

GArray *
ncl_graph_reach (const NclGraph *self, const NclExpr *roots, guint n_roots)
{
  NclExpr last = NCL_ONE;

  for (guint i = 0; i < n_roots; i++)
    last = MAX (last, roots[i]);

  g_autofree guint8 *needed = g_new0 (guint8, last + 1);
  guint count = 0;
  needed[NCL_ZERO] = TRUE; /* it stands for every unused argument */
  for (guint i = 0; i < n_roots; i++)
    needed[roots[i]] = TRUE;
  for (NclExpr expr = last; expr > 0; expr--)
    if (needed[expr]) {
      const NclExpr *args = self->nodes[expr].args;
      needed[args[0]] = needed[args[1]] = needed[args[2]] = TRUE;
      count++;
    }

  GArray *order = g_array_sized_new (FALSE, FALSE, sizeof (NclExpr), count + 1);
  g_array_set_size (order, count + 1);
  count = 0;
  for (NclExpr expr = 0; expr <= last; expr++)
    if (needed[expr])
      g_array_index (order, NclExpr, count++) = expr;
  return order;
}

static gboolean
is_input_among (const NclNode *node, guint first, guint count)
{
  return node->op == NCL_OP_INPUT && node->slot >= first && node->slot - first < count;
}

gboolean
ncl_graph_uses (const NclGraph *self, NclExpr expr, guint first, guint count)
{
  g_autoptr (GArray) order = ncl_graph_reach (self, &expr, 1);

  for (guint i = 0; i < order->len; i++)
    if (is_input_among (&self->nodes[g_array_index (order, NclExpr, i)], first, count))
      return TRUE;
  return FALSE;
}

void
ncl_graph_substitute (NclGraph *self, const NclExpr *roots, guint n_roots, guint first, guint count,
                      const NclExpr *replacements, NclExpr *out)
{
  g_autoptr (GArray) order = ncl_graph_reach (self, roots, n_roots);
  g_autofree NclExpr *image = g_new0 (NclExpr, self->n_nodes);

  for (guint i = 0; i < order->len; i++) {
    const NclExpr expr = g_array_index (order, NclExpr, i);
    const NclNode node = self->nodes[expr];
    const NclExpr args[] = { image[node.args[0]], image[node.args[1]], image[node.args[2]] };

    if (is_input_among (&node, first, count))
      image[expr] = replacements[node.slot - first];
    else if (memcmp (args, node.args, sizeof args) == 0)
      image[expr] = expr;
    else
      image[expr] = ncl_apply (self, node.op, args[0], args[1], args[2]);
  }
  for (guint i = 0; i < n_roots; i++)
    out[i] = image[roots[i]];
}

double
ncl_graph_evaluate (const NclGraph *self, NclExpr expr, const double *values)
{
  g_autoptr (GArray) order = ncl_graph_reach (self, &expr, 1);
  g_autofree double *known = g_new0 (double, expr + 1);

  for (guint i = 0; i < order->len; i++) {
    const NclExpr each = g_array_index (order, NclExpr, i);
    const NclNode *node = &self->nodes[each];

    if (node->op == NCL_OP_CONST)
      known[each] = node->value;
    else if (node->op == NCL_OP_INPUT)
      known[each] = values[node->slot];
    else
      known[each] =
          ncl_op_apply (node->op, known[node->args[0]], known[node->args[1]], known[node->args[2]]);
  }
  return known[expr];
}
