#include "ncl-syntax.h"

NclSyntax *
ncl_syntax_new (NclOp op, NclSyntax *a, NclSyntax *b)
{
  NclSyntax *self = g_new0 (NclSyntax, 1);

  self->op = op;
  if (a != NULL) {
    self->span = (NclSpan){ a->span.start, (b != NULL ? b : a)->span.end };
    ncl_syntax_append (self, a);
  }
  if (b != NULL)
    ncl_syntax_append (self, b);
  return self;
}

NclSyntax *
ncl_syntax_number (double value)
{
  NclSyntax *self = ncl_syntax_new (NCL_OP_CONST, NULL, NULL);

  self->value = value < 0 ? -value : value;
  return value < 0 ? ncl_syntax_new (NCL_OP_NEG, self, NULL) : self;
}

NclSyntax *
ncl_syntax_name (const char *name)
{
  NclSyntax *self = ncl_syntax_new (NCL_OP_INPUT, NULL, NULL);

  self->name = g_strdup (name);
  return self;
}

void
ncl_syntax_append (NclSyntax *self, NclSyntax *argument)
{
  self->args = g_renew (NclSyntax *, self->args, self->n_args + 1);
  self->args[self->n_args++] = argument;
  self->depth = MAX (self->depth, argument->depth + 1);
}

NclSyntax *
ncl_syntax_copy (const NclSyntax *self)
{
  NclSyntax *copy = g_memdup2 (self, sizeof *self);

  copy->name = g_strdup (self->name);
  copy->args = g_new (NclSyntax *, self->n_args);
  for (guint i = 0; i < self->n_args; i++)
    copy->args[i] = ncl_syntax_copy (self->args[i]);
  return copy;
}

void
ncl_syntax_free (NclSyntax *self)
{
  if (self == NULL)
    return;
  for (guint i = 0; i < self->n_args; i++)
    ncl_syntax_free (self->args[i]);
  g_free (self->args);
  g_free (self->name);
  g_free (self);
}

static NclSyntax *
unfold (const NclGraph *graph, NclExpr expr, const char *const *names, guint *room)
{
  const NclNode node = ncl_graph_node (graph, expr);

  if (node.op == NCL_OP_CONST)
    return ncl_syntax_number (node.value);
  if (node.op == NCL_OP_INPUT)
    return ncl_syntax_name (names[node.slot]);
  if (*room == 0)
    return ncl_syntax_name ("…");
  --*room;

  NclSyntax *self = ncl_syntax_new (node.op, NULL, NULL);
  if (node.op >= NCL_OP_MIN) {
    self->op = NCL_OP_CALL;
    self->name = g_strdup (ncl_op_name (node.op));
  }
  for (guint i = 0; i < ncl_op_arity (node.op); i++)
    ncl_syntax_append (self, unfold (graph, node.args[i], names, room));
  return self;
}

NclSyntax *
ncl_syntax_from_graph (const NclGraph *graph, NclExpr expr, const char *const *names, guint limit)
{
  return unfold (graph, expr, names, &limit);
}

NclBinding
ncl_syntax_binding (const NclSyntax *self)
{
  switch (self->op) {
  case NCL_OP_AND:
  case NCL_OP_OR:
  case NCL_OP_NOT:
    return NCL_BINDS_LOGIC;
  case NCL_OP_ADD:
  case NCL_OP_SUB:
    return NCL_BINDS_SUM;
  case NCL_OP_NEG:
    return NCL_BINDS_SIGN;
  case NCL_OP_MUL:
  case NCL_OP_DIV:
    return NCL_BINDS_PRODUCT;
  case NCL_OP_POW:
    return NCL_BINDS_POWER;
  default:
    return ncl_op_is_comparison (self->op) ? NCL_BINDS_COMPARISON : NCL_BINDS_ATOM;
  }
}
