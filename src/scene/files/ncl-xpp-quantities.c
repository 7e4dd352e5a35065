#include "ncl-xpp-quantities.h"

#include "ncl-parser.h"

typedef struct {
  const NclModel *model;
  NclGraph *graph;         /* a copy, in which building a node again gives its number */
  GHashTable *definitions; /* by name */
  GHashTable *values;      /* of the quantities that have been built, by definition */
} Finder;

/* A call of one of the model's functions. */
typedef struct {
  const NclSyntax *left;
  const NclExpr *arguments;
} Call;

static NclExpr build (const Finder *self, const NclSyntax *node, Call call);

static NclExpr
build_quantity (const Finder *self, NclDefinition *definition)
{
  gpointer value = NULL;

  if (!g_hash_table_lookup_extended (self->values, definition, NULL, &value)) {
    value = GUINT_TO_POINTER (build (self, definition->right, (Call){ definition->left, NULL }));
    g_hash_table_insert (self->values, definition, value);
  }
  return GPOINTER_TO_UINT (value);
}

static NclExpr
build_name (const Finder *self, const char *name, Call call)
{
  NclDefinition *definition = g_hash_table_lookup (self->definitions, name);

  for (guint i = 0; i < call.left->n_args; i++)
    if (g_ascii_strcasecmp (call.left->args[i]->name, name) == 0)
      return call.arguments[i];
  if (definition != NULL && definition->left->n_args == 0)
    return build_quantity (self, definition);

  const int variable = ncl_model_find_variable (self->model, name),
            parameter = ncl_model_find_parameter (self->model, name);
  if (variable >= 0 || parameter >= 0)
    return ncl_input (self->graph, variable >= 0
                                       ? (guint)variable
                                       : ncl_slot_parameter (self->model, (guint)parameter));
  if (g_str_equal (name, "t"))
    return ncl_input (self->graph, ncl_slot_time (self->model));
  return g_str_equal (name, "pi") ? ncl_const (self->graph, G_PI) : NCL_NO_EXPR;
}

static NclExpr
build (const Finder *self, const NclSyntax *node, Call call)
{
  NclExpr args[NCL_MAX_ARGUMENTS] = { NCL_ZERO };
  NclOp op = node->op;

  if (op == NCL_OP_CONST)
    return ncl_const (self->graph, node->value);
  if (op == NCL_OP_INPUT)
    return build_name (self, node->name, call);
  for (guint i = 0; i < node->n_args; i++) {
    args[i] = build (self, node->args[i], call);
    if (args[i] == NCL_NO_EXPR)
      return NCL_NO_EXPR;
  }

  const NclDefinition *own =
      op == NCL_OP_CALL ? g_hash_table_lookup (self->definitions, node->name) : NULL;
  if (own != NULL && own->left->n_args == node->n_args)
    return build (self, own->right, (Call){ own->left, args });
  if ((op == NCL_OP_CALL && !ncl_op_find_function (node->name, &op))
      || ncl_op_arity (op) != node->n_args)
    return NCL_NO_EXPR;
  return ncl_verbatim (self->graph, op, args[0], args[1], args[2]);
}

GHashTable *
ncl_xpp_find_quantities (const NclModel *model)
{
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  g_autoptr (GHashTable) definitions = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) values = g_hash_table_new (NULL, NULL);
  const Finder finder = { model, graph, definitions, values };
  GHashTable *found = g_hash_table_new (NULL, NULL);

  for (guint k = 0; k < model->definitions->len; k++) {
    NclDefinition *definition = &g_array_index (model->definitions, NclDefinition, k);

    g_hash_table_insert (definitions, definition->left->name, definition);
  }
  for (guint k = model->definitions->len; k-- > 0;) {
    NclDefinition *definition = &g_array_index (model->definitions, NclDefinition, k);
    const NclExpr value =
        definition->left->n_args == 0 ? build_quantity (&finder, definition) : NCL_NO_EXPR;

    if (value < ncl_graph_size (model->graph)
        && ncl_op_arity (ncl_graph_node (graph, value).op) > 0)
      g_hash_table_insert (found, GUINT_TO_POINTER (value), definition->left->name);
  }
  return found;
}
