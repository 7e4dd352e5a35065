/* Reads `global SIGN CONDITION {x=…; y=…}`. */
#include "ncl-reader-private.h"

#include <glib/gi18n.h>
#include <string.h>

static gboolean
fail_shape (NclReader *self, NclSpan span)
{
  return ncl_fail_at (self->error, span,
                      _ ("write an event as global 1 v-1 {v=0; u=u+1}, with 1, -1 or 0 for the way "
                         "that the condition passes zero"));
}

static NclSyntax *
read_formula (NclReader *self, NclSpan span, NclExpr *value)
{
  g_autoptr (NclSyntax) formula = ncl_reader_parse (self, span, NCL_CONTEXT_EQUATION);

  *value = formula != NULL ? ncl_reader_resolve (self, formula, NCL_CONTEXT_EQUATION) : NCL_NO_EXPR;
  return *value != NCL_NO_EXPR ? g_steal_pointer (&formula) : NULL;
}

static NclSpan
trim (const char *code, NclSpan span)
{
  while (span.start < span.end && g_ascii_isspace (code[span.start]))
    span.start++;
  while (span.end > span.start && g_ascii_isspace (code[span.end - 1]))
    span.end--;
  return span;
}

/* What is inside the pair of braces that ends the span, or an empty span at its end. */
static NclSpan
last_braces (const char *code, NclSpan span)
{
  guint depth = 0;

  for (guint at = span.end; at-- > span.start && code[span.end - 1] == '}';) {
    depth += code[at] == '}';
    if (code[at] == '{' && --depth == 0)
      return (NclSpan){ at + 1, span.end - 1 };
  }
  return (NclSpan){ span.end, span.end };
}

static gboolean
read_sign (NclLexer *lexer, int *sign)
{
  const gboolean negative = ncl_lexer_at_operator (lexer, NCL_OP_SUB);

  if (negative || ncl_lexer_at_operator (lexer, NCL_OP_ADD))
    ncl_lexer_next (lexer);
  *sign = lexer->token.value == 0 ? 0 : 1 - 2 * negative;
  return lexer->token.kind == NCL_TOKEN_NUMBER
         && (lexer->token.value == 0 || lexer->token.value == 1);
}

static gboolean
read_condition (NclReader *self, NclSpan span, NclEvent *event)
{
  NclGraph *graph = self->model->graph;
  const NclSpan inside = last_braces (self->code, span);

  event->formula =
      read_formula (self, inside.start == span.start + 1 && inside.end < span.end ? inside : span,
                    &event->condition);
  if (event->formula == NULL)
    return FALSE;

  const NclNode node = ncl_graph_node (graph, event->condition);
  if (ncl_op_is_comparison (node.op))
    return ncl_fail_at (
        self->error, span,
        _ ("an event’s condition is a quantity that passes zero: write v-1 rather than v>1"));
  event->direction = event->sign;
  event->at_start = event->sign == 0;
  /* A remainder only touches zero, at the multiples where this sine passes through it. */
  if (node.op == NCL_OP_MOD && event->sign <= 0) {
    event->condition = ncl_unary (
        graph, NCL_OP_SIN,
        ncl_mul (graph, ncl_const (graph, G_PI), ncl_div (graph, node.args[0], node.args[1])));
    event->direction = 0;
  }
  return TRUE;
}

/* As in XPPAUT, each assignment sees those before it. */
static gboolean
read_assignment (NclReader *self, NclSpan span, NclEvent *event)
{
  const NclModel *model = self->model;
  NclLexer lexer = ncl_lexer_start (self->code, span);
  const NclToken first = lexer.token;
  NclExpr value = NCL_NO_EXPR;

  if (first.kind == NCL_TOKEN_END)
    return TRUE;

  g_autofree char *name = ncl_reader_take_name (self, &lexer);
  if (name == NULL || !ncl_lexer_take (&lexer, '='))
    return fail_shape (self, span);

  g_autofree char *shown = ncl_span_quote (self->code, first.span);
  const NclStatement *target = ncl_reader_find (self, name);
  if (target == NULL
      && (g_ascii_strcasecmp (name, "out_put") == 0 || g_ascii_strcasecmp (name, "arret") == 0)) {
    ncl_reader_warn (self, self->line, _ ("“%s” steers XPPAUT’s output, and is ignored"), shown);
    return TRUE;
  }
  if (target == NULL || target->kind != NCL_STATEMENT_VARIABLE)
    return ncl_fail_at (
        self->error, first.span,
        _ ("an event can change only variables; make “%s” one with the equation %s'=0"), shown,
        shown);

  NclSyntax *formula = read_formula (self, (NclSpan){ lexer.consumed, span.end }, &value);
  if (formula == NULL)
    return FALSE;
  g_array_append_vals (event->assignments,
                       &(NclDefinition){ ncl_syntax_name (target->name), formula }, 1);
  /* Substituting walks the graph, so it counts toward the reader's bound on work. */
  self->work += ncl_graph_size (model->graph) / 16;
  ncl_graph_substitute (model->graph, &value, 1, 0, model->n, event->after, &value);
  event->after[ncl_graph_node (model->graph, target->value).slot] = value;
  return ncl_graph_node (model->graph, value).depth <= NCL_MAX_DEPTH
         || ncl_fail_at (self->error, span,
                         _ ("the formula is past the limit of %d operations in a row"),
                         NCL_MAX_DEPTH);
}

static gboolean
read_event (NclReader *self, NclSpan whole, NclEvent *event)
{
  NclModel *model = self->model;
  const NclSpan actions = last_braces (self->code, whole);
  NclLexer lexer = ncl_lexer_start (self->code, whole);

  if (actions.end == whole.end || !read_sign (&lexer, &event->sign))
    return fail_shape (self, whole);

  const NclSpan condition = trim (self->code, (NclSpan){ lexer.token.span.end, actions.start - 1 });
  if (condition.start >= condition.end)
    return fail_shape (self, whole);
  if (!read_condition (self, condition, event))
    return FALSE;
  for (guint i = 0; i < model->n; i++)
    event->after[i] = ncl_input (model->graph, i);
  for (guint at = actions.start; at < actions.end;) {
    const char *semicolon = memchr (self->code + at, ';', actions.end - at);
    const guint end = semicolon != NULL ? (guint)(semicolon - self->code) : actions.end;

    if (!read_assignment (self, (NclSpan){ at, end }, event))
      return FALSE;
    at = end + 1;
  }
  for (guint i = 0; i <= model->n && event->assignments->len > 0; i++)
    model->autonomous &= !ncl_graph_uses (
        model->graph, i < model->n ? event->after[i] : event->condition, ncl_slot_time (model), 1);
  return TRUE;
}

gboolean
ncl_reader_apply_events (NclReader *self)
{
  GArray *events = self->model->events;

  for (guint k = 0; k < self->statements->len; k++) {
    const NclStatement *statement = g_ptr_array_index (self->statements, k);

    if (statement->kind != NCL_STATEMENT_EVENT)
      continue;
    if (events->len == NCL_MAX_EVENTS)
      return ncl_fail_at (self->error, statement->span,
                          _ ("the model is past the limit of %d events"), NCL_MAX_EVENTS);
    self->line = statement->line;
    g_array_append_vals (events, &(NclEvent){ .assignments = ncl_definitions_new () }, 1);

    NclEvent *event = &g_array_index (events, NclEvent, events->len - 1);
    if (!read_event (self, trim (self->code, statement->span), event))
      return FALSE;
    if (event->assignments->len == 0)
      g_array_set_size (events, events->len - 1);
  }
  return TRUE;
}
