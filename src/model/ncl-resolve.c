/* Turns syntax trees into the model's graph, inlining functions and named quantities. */
#include "ncl-functions.h"
#include "ncl-name.h"
#include "ncl-reader-private.h"
#include "ncl-special.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Inlining can take exponential time while making few new nodes, so visits are counted too. */
#define MAX_WORK 2000000

typedef struct {
  NclContext context;
  const GPtrArray *names; /* of the enclosing function's arguments, or NULL */
  const NclExpr *values;
} Scope;

static NclExpr resolve (NclReader *self, const NclSyntax *node, const Scope *scope);

NclStatement *
ncl_reader_find (const NclReader *self, const char *name)
{
  NclStatement *exact = g_hash_table_lookup (self->names, name);

  if (exact != NULL)
    return exact;
  g_autofree char *folded = ncl_name_fold (name);
  return g_hash_table_lookup (self->folded_names, folded);
}

static NclExpr
find_argument (const Scope *scope, const char *name, int (*compare) (const char *, const char *))
{
  for (guint i = 0; scope->names != NULL && i < scope->names->len; i++)
    if (compare (name, g_ptr_array_index (scope->names, i)) == 0)
      return scope->values[i];
  return NCL_NO_EXPR;
}

typedef enum {
  BUILTIN_NONE,
  BUILTIN_TIME,
  BUILTIN_PI,
  BUILTIN_INFINITY,
  BUILTIN_STEP,
  BUILTIN_PHI
} Builtin;

static Builtin
name_builtin (const char *name, NclContext context, int (*compare) (const char *, const char *))
{
  static const struct {
    const char *name;
    Builtin builtin;
  } names[] = {
    { "t", BUILTIN_TIME },       { "pi", BUILTIN_PI },   { "π", BUILTIN_PI },
    { "inf", BUILTIN_INFINITY }, { "dt", BUILTIN_STEP }, { "Δt", BUILTIN_STEP },
    { "h", BUILTIN_STEP },       { "phi", BUILTIN_PHI }, { "φ", BUILTIN_PHI },
  };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    if (compare (name, names[i].name) == 0
        && (names[i].builtin < BUILTIN_STEP || context == NCL_CONTEXT_SCHEME))
      return names[i].builtin;
  return BUILTIN_NONE;
}

gboolean
ncl_is_builtin_value (const char *name, NclContext context, gboolean exactly)
{
  return name_builtin (name, context, exactly ? strcmp : g_ascii_strcasecmp) != BUILTIN_NONE;
}

static NclExpr
find_builtin (NclReader *self, const char *name, NclContext context,
              int (*compare) (const char *, const char *))
{
  const NclModel *model = self->model;
  NclGraph *graph = model->graph;

  switch (name_builtin (name, context, compare)) {
  case BUILTIN_TIME:
    return ncl_input (graph, ncl_slot_time (model));
  case BUILTIN_PI:
    return ncl_const (graph, G_PI);
  case BUILTIN_INFINITY:
    return ncl_const (graph, INFINITY);
  case BUILTIN_STEP:
    return ncl_input (graph, ncl_slot_step (model));
  case BUILTIN_PHI:
    return ncl_model_phi (model, graph);
  default:
    return NCL_NO_EXPR;
  }
}

/* An aux quantity or a skipped line that seems to define `name`, or NULL. */
static const NclStatement *
find_lookalike (const NclReader *self, const char *name)
{
  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = g_ptr_array_index (self->statements, i);

    if (statement->kind == NCL_STATEMENT_AUX && g_ascii_strcasecmp (statement->name, name) == 0)
      return statement;
    if (statement->kind != NCL_STATEMENT_SKIPPED)
      continue;
    for (NclLexer lexer = ncl_lexer_start (self->code, statement->span);
         lexer.token.kind != NCL_TOKEN_END;) {
      const gboolean named = ncl_lexer_at_word (&lexer, name);
      ncl_lexer_next (&lexer);
      if (named && (ncl_lexer_at (&lexer, '=') || ncl_lexer_at (&lexer, '\'')))
        return statement;
    }
  }
  return NULL;
}

/* In print, r and R are two names, and T is not the time. */
static gboolean
minds_case (const NclReader *self, const NclSyntax *node)
{
  return !self->is_plain && self->met_print && strlen (node->name) == 1 && node->name[0] != 'e';
}

static NclExpr
offer_parameters (NclReader *self, const NclSyntax *unknown)
{
  NclErrorPlace *place = ncl_error_place (*self->error);

  place->missing = ncl_reader_propose_parameters (self, unknown);
  place->unknown_name = place->missing[0] != NULL;
  return NCL_NO_EXPR;
}

static NclExpr
refuse_name (NclReader *self, const NclSyntax *node)
{
  g_autofree char *folded = ncl_name_fold (node->name);
  g_autofree char *name = ncl_span_quote (self->code, node->span);
  const NclStatement *lookalike = find_lookalike (self, node->name),
                     *rival = ncl_reader_find (self, node->name);

  if (rival == NULL && !minds_case (self, node)
      && g_hash_table_contains (self->folded_names, folded)) {
    ncl_fail_at (self->error, node->span,
                 _ ("“%s” could be either of two names that differ only in case"), name);
    return NCL_NO_EXPR;
  }
  if (ncl_is_builtin_function (node->name)) {
    ncl_fail_at (self->error, node->span, _ ("“%s” is a function: put its arguments in brackets"),
                 name);
    return NCL_NO_EXPR;
  }
  if (lookalike != NULL && lookalike->kind == NCL_STATEMENT_AUX) {
    ncl_fail_at (self->error, node->span,
                 _ ("unknown name “%s”; the aux quantity on line %u is for output only"), name,
                 lookalike->line);
  } else if (lookalike != NULL) {
    ncl_fail_at (self->error, node->span,
                 _ ("unknown name “%s”; line %u was skipped, as it is not a statement"), name,
                 lookalike->line);
  } else if (rival != NULL) {
    ncl_fail_at (self->error, node->span, _ ("unknown name “%s”, which differs from “%s” in case"),
                 name, rival->name);
    ncl_error_offer (self->error, node->span, rival->name);
  } else if (g_str_equal (node->name, "e")) {
    ncl_fail_at (self->error, node->span, _ ("unknown name “e”; for the exponential write exp(…)"));
  } else {
    ncl_fail_at (self->error, node->span, _ ("unknown name “%s”"), name);
  }
  return offer_parameters (self, node);
}

static NclExpr
resolve_body (NclReader *self, NclStatement *definition, NclSpan use, const NclExpr *arguments)
{
  const Scope scope = { NCL_CONTEXT_EQUATION, definition->arguments, arguments };

  if (definition->resolving) {
    ncl_fail_at (self->error, use,
                 _ ("“%s” is defined in terms of itself; cycles and recursion are not allowed"),
                 definition->name);
    return NCL_NO_EXPR;
  }
  definition->resolving = TRUE;
  const NclExpr value = resolve (self, definition->formula, &scope);
  definition->resolving = FALSE;
  return value;
}

static NclExpr
resolve_defined (NclReader *self, NclStatement *definition, NclSpan use)
{
  if (definition->kind == NCL_STATEMENT_FUNCTION) {
    ncl_fail_at (self->error, use, _ ("“%s” is a function: put its arguments in brackets"),
                 definition->name);
    return NCL_NO_EXPR;
  }
  if (definition->value == NCL_NO_EXPR)
    definition->value = resolve_body (self, definition, use, NULL);
  return definition->value;
}

static NclExpr
resolve_use (NclReader *self, NclStatement *definition, NclSpan use)
{
  definition->used = TRUE;
  return resolve_defined (self, definition, use);
}

static NclExpr
resolve_other_case (NclReader *self, const NclSyntax *node, const Scope *scope)
{
  const NclExpr argument = find_argument (scope, node->name, g_ascii_strcasecmp);
  const NclExpr builtin = find_builtin (self, node->name, scope->context, g_ascii_strcasecmp);
  NclStatement *definition = ncl_reader_find (self, node->name);

  if (argument != NCL_NO_EXPR)
    return argument;
  if (minds_case (self, node))
    return refuse_name (self, node);
  if (definition != NULL) {
    if (builtin != NCL_NO_EXPR || g_str_equal (node->name, "e"))
      ncl_reader_doubt_defined (self, node, definition->name);
    return resolve_use (self, definition, node->span);
  }
  if (builtin == NCL_NO_EXPR)
    return refuse_name (self, node);
  ncl_reader_doubt_builtin (self, node);
  return builtin;
}

static NclExpr
resolve_name (NclReader *self, const NclSyntax *node, const Scope *scope)
{
  const NclExpr argument = find_argument (scope, node->name, strcmp);
  NclStatement *definition = g_hash_table_lookup (self->names, node->name);

  if (argument != NCL_NO_EXPR)
    return argument;
  if (definition != NULL)
    return resolve_use (self, definition, node->span);

  const NclExpr builtin = find_builtin (self, node->name, scope->context, strcmp);
  if (builtin == NCL_NO_EXPR)
    return resolve_other_case (self, node, scope);
  ncl_reader_doubt_builtin (self, node);
  return builtin;
}

static gboolean
is_exponential (NclReader *self, const NclSyntax *node, const Scope *scope)
{
  if (!ncl_is_power_of_e (node) || find_argument (scope, "e", strcmp) != NCL_NO_EXPR
      || g_hash_table_contains (self->names, "e")
      || (node->op == NCL_OP_CALL && ncl_reader_find (self, node->name) != NULL))
    return FALSE;
  return (find_argument (scope, "E", strcmp) == NCL_NO_EXPR && ncl_reader_find (self, "e") == NULL)
         || ncl_reader_prefers_euler (self, node);
}

static gboolean
is_time (const NclSyntax *node)
{
  return node->op == NCL_OP_INPUT && g_str_equal (node->name, "t");
}

/* The t of x(t), or in a map the n of x(n), unless that name means something else here. */
static gboolean
is_present (const NclReader *self, const NclSyntax *node, const Scope *scope)
{
  const gboolean is_index = self->model->is_map && node->op == NCL_OP_INPUT
                            && g_str_equal (node->name, "n")
                            && !g_hash_table_contains (self->names, "n");

  return (is_time (node) || is_index)
         && find_argument (scope, node->name, g_ascii_strcasecmp) == NCL_NO_EXPR;
}

/* x(0) in an exact solution, and x(t+1) in a scheme. */
static gboolean
names_other_state (const NclSyntax *call, NclContext context)
{
  const NclSyntax *time = call->args[0];

  if (call->n_args != 1)
    return FALSE;
  if (context == NCL_CONTEXT_EXACT)
    return time->op == NCL_OP_CONST && time->value == 0;
  return context == NCL_CONTEXT_SCHEME && time->op == NCL_OP_ADD && is_time (time->args[0])
         && time->args[1]->value == 1;
}

static NclExpr
refuse_call (NclReader *self, const NclSyntax *call, const NclStatement *definition,
             gboolean is_value)
{
  const NclSpan name_span = ncl_lexer_start (self->code, call->span).token.span;
  g_autofree char *name = ncl_span_quote (call->name, (NclSpan){ 0, (guint)strlen (call->name) });
  g_autofree char *text = ncl_span_quote (self->code, call->span);
  g_autofree char *written = ncl_span_text (self->code, name_span);
  const gboolean is_variable = definition != NULL && definition->kind == NCL_STATEMENT_VARIABLE;

  if (!is_value) {
    ncl_fail_at (self->error, name_span, _ ("unknown function “%s”"), name);
    return offer_parameters (self, call);
  }
  if (call->n_args == 1 && is_time (call->args[0])) {
    ncl_fail_at (self->error, call->span, _ ("“%s” is not a function: leave out the (t)"), name);
    ncl_error_offer (self->error, call->span, written);
  } else if (is_variable && call->args[0]->op == NCL_OP_CONST) {
    ncl_fail_at (self->error, call->span,
                 _ ("a formula cannot use %s; for a start, use a parameter in both places"), text);
  } else if (is_variable && self->model->is_map) {
    ncl_fail_at (self->error, call->span,
                 _ ("the delay in %s must be a whole number of steps, as in x(t-1)"), text);
  } else if (is_variable) {
    ncl_fail_at (self->error, call->span,
                 _ ("%s is a delay, and delay equations are not supported"), text);
  } else {
    ncl_fail_at (self->error, name_span, _ ("unknown function “%s”"), name);
  }
  return NCL_NO_EXPR;
}

static NclExpr
refuse_arity (NclReader *self, const NclSyntax *call, guint arity)
{
  g_autofree char *text = ncl_span_quote (self->code, call->span);

  if (g_regex_match_simple ("[0-9],[0-9]", text, 0, 0) && call->n_args > arity)
    ncl_fail_at (self->error, call->span,
                 _ ("too many arguments in %s; write decimals with a point"), text);
  else
    ncl_fail_at (self->error, call->span,
                 g_dngettext (NULL, "“%s” takes %u argument", "“%s” takes %u arguments", arity),
                 call->name, arity);
  return NCL_NO_EXPR;
}

static gboolean
resolve_arguments (NclReader *self, const NclSyntax *node, const Scope *scope, NclExpr *values)
{
  for (guint i = 0; i < node->n_args; i++) {
    values[i] = resolve (self, node->args[i], scope);
    if (values[i] == NCL_NO_EXPR)
      return FALSE;
  }
  return TRUE;
}

/* An order that is written as a number must be one for which the function has values. */
static gboolean
check_order (NclReader *self, NclOp op, const NclSyntax *order)
{
  const gboolean negated = order->op == NCL_OP_NEG;
  const NclSyntax *number = negated ? order->args[0] : order;
  const double value = negated ? -number->value : number->value;

  if (number->op != NCL_OP_CONST)
    return TRUE;
  if (op == NCL_OP_POLYGAMMA && isnan (ncl_polygamma (value, 1)))
    return ncl_fail_at (self->error, order->span,
                        _ ("the order of “polygamma” must be a whole number from 0 to %d"),
                        NCL_MAX_POLYGAMMA_ORDER);
  if ((op == NCL_OP_BESSELJ || op == NCL_OP_BESSELY) && fabs (value) > NCL_MAX_BESSEL_ORDER)
    return ncl_fail_at (self->error, order->span,
                        _ ("the order of a Bessel function is limited to ±%d"),
                        NCL_MAX_BESSEL_ORDER);
  return TRUE;
}

static NclExpr
resolve_call (NclReader *self, const NclSyntax *call, const Scope *scope)
{
  NclGraph *graph = self->model->graph;
  NclStatement *definition = ncl_reader_find (self, call->name);
  const gboolean own = definition != NULL && definition->kind == NCL_STATEMENT_FUNCTION;
  NclExpr args[NCL_MAX_ARGUMENTS] = { NCL_ZERO };
  NclOp op = NCL_OP_CONST;

  if (definition != NULL && definition->kind == NCL_STATEMENT_VARIABLE
      && names_other_state (call, scope->context))
    return ncl_input (graph,
                      ncl_slot_other (self->model, ncl_graph_node (graph, definition->value).slot));
  /* x(t) is x, unless a function's argument hides either name. */
  if (definition != NULL && definition->kind == NCL_STATEMENT_VARIABLE && call->n_args == 1
      && is_present (self, call->args[0], scope) && !ncl_op_find_function (call->name, &op)
      && find_argument (scope, call->name, g_ascii_strcasecmp) == NCL_NO_EXPR)
    return definition->value;

  const gboolean composed = definition == NULL && ncl_function_is_composed (call->name);
  if (!own && !composed && !ncl_op_find_function (call->name, &op))
    return refuse_call (
        self, call, definition,
        definition != NULL || find_argument (scope, call->name, g_ascii_strcasecmp) != NCL_NO_EXPR
            || find_builtin (self, call->name, scope->context, strcmp) != NCL_NO_EXPR);

  const guint arity = own ? definition->arguments->len : composed ? 1 : ncl_op_arity (op);
  if (call->n_args != arity)
    return refuse_arity (self, call, arity);
  if (!resolve_arguments (self, call, scope, args) || !check_order (self, op, call->args[0]))
    return NCL_NO_EXPR;
  if (own && !g_str_equal (call->name, definition->name) && ncl_op_find_function (call->name, &op))
    ncl_reader_doubt_defined (self, call, definition->name);
  if (composed)
    return ncl_function_compose (graph, call->name, args[0]);
  return own ? resolve_body (self, definition, call->span, args)
             : ncl_verbatim (graph, op, args[0], args[1], NCL_ZERO);
}

static NclExpr
resolve_node (NclReader *self, const NclSyntax *node, const Scope *scope)
{
  NclExpr args[3] = { NCL_ZERO };
  double top = 0;

  if (is_exponential (self, node, scope)) {
    const NclExpr exponent = resolve (self, node->args[1], scope);
    return exponent == NCL_NO_EXPR
               ? NCL_NO_EXPR
               : ncl_verbatim (self->model->graph, NCL_OP_EXP, exponent, NCL_ZERO, NCL_ZERO);
  }
  switch (node->op) {
  case NCL_OP_CONST:
    return ncl_const (self->model->graph, node->value);
  case NCL_OP_INPUT:
    return resolve_name (self, node, scope);
  case NCL_OP_CALL:
    return resolve_call (self, node, scope);
  default:
    if (!resolve_arguments (self, node, scope, args))
      return NCL_NO_EXPR;
    if (ncl_is_odd_root (node, &top))
      return ncl_odd_root (self->model->graph, args[0], args[1], top);
    /* Verbatim, because the nonstandard schemes depend on the terms as they were written. */
    return ncl_verbatim (self->model->graph, node->op, args[0], args[1], args[2]);
  }
}

static NclExpr
resolve (NclReader *self, const NclSyntax *node, const Scope *scope)
{
  const NclGraph *graph = self->model->graph;
  NclExpr value = NCL_NO_EXPR;

  if (++self->work <= MAX_WORK && self->depth <= 2 * NCL_MAX_DEPTH
      && ncl_graph_size (graph) <= NCL_MAX_OPERATIONS) {
    self->depth++;
    value = resolve_node (self, node, scope);
    self->depth--;
    if (value == NCL_NO_EXPR || ncl_graph_node (graph, value).depth <= NCL_MAX_DEPTH)
      return value;
  }
  ncl_fail_at (
      self->error, node->span,
      _ ("with its functions and named quantities written out, the model is past the size limit"));
  return NCL_NO_EXPR;
}

NclExpr
ncl_reader_resolve (NclReader *self, const NclSyntax *formula, NclContext context)
{
  return resolve (self, formula, &(Scope){ .context = context });
}

NclExpr
ncl_reader_resolve_definition (NclReader *self, NclStatement *definition)
{
  const NclExpr stand_ins[NCL_MAX_ARGUMENTS] = { NCL_ZERO };

  if (definition->kind == NCL_STATEMENT_FUNCTION)
    return resolve_body (self, definition, definition->span, stand_ins);
  return resolve_defined (self, definition, definition->span);
}
