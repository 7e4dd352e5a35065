#include "ncl-parser.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  NclLexer *lexer;
  guint nesting;
  gboolean in_list; /* and outside all brackets */
  GError **error;
} Parser;

static NclSyntax *parse_sum (Parser *self);
static NclSyntax *parse_unary (Parser *self);

static const struct {
  const char *name;
  const char *message;
} unsupported_calls[] = {
  { "delay", N_ ("delay equations are not supported") },
  { "del_shft", N_ ("delay equations are not supported") },
  { "ran", N_ ("random functions are not supported") },
  { "normal", N_ ("random functions are not supported") },
  { "poisson", N_ ("random functions are not supported") },
  { "sum", N_ ("“sum” and “shift” work on arrays, which are not supported") },
  { "shift", N_ ("“sum” and “shift” work on arrays, which are not supported") },
  { "ishift", N_ ("“sum” and “shift” work on arrays, which are not supported") },
};

/* What people mean by signs that formulas do not have. */
static const struct {
  const char *sign;
  const char *message;
} stray_signs[] = {
  { "[", N_ ("square brackets make arrays, which are not supported; group with round brackets") },
  { "{", N_ ("unexpected “{”: group with round brackets") },
  { ")", N_ ("unexpected “)”: a value or an opening bracket is missing") },
  { "=", N_ ("unexpected “=”: a statement has only one, and a comparison is written ==") },
  { "|", N_ ("unexpected “|”: write an absolute value as abs(…)") },
  { "√", N_ ("unexpected “√”: write a square root as sqrt(…)") },
  { "%", N_ ("unexpected percent sign: a remainder is mod(a,b), and a comment starts with #") },
  { "?", N_ ("a condition is written if(…)then(…)else(…), with all its brackets") },
  { "\\", N_ ("LaTeX commands are not understood; write a*b, a/b or alpha") },
};

gboolean
ncl_parse_unexpected (const NclLexer *lexer, GError **error)
{
  const NclSpan span = lexer->token.span;
  g_autofree char *text = ncl_span_quote (lexer->text, span);

  if (lexer->token.kind == NCL_TOKEN_END)
    return ncl_fail_at (error, span,
                        _ ("the line ends where a number, a name or “(” should follow"));
  if (ncl_lexer_at (lexer, '\''))
    return ncl_fail_at (
        error, span,
        _ ("a derivative cannot appear inside a formula; write out its right-hand side"));
  if (g_str_equal (text, "/") && span.start > 0 && lexer->text[span.start - 1] == '/')
    return ncl_fail_at (error, (NclSpan){ span.start - 1, span.end },
                        _ ("unexpected “//”: a comment starts with #"));
  for (guint i = 0; i < G_N_ELEMENTS (stray_signs); i++)
    if (g_str_equal (text, stray_signs[i].sign))
      return ncl_fail_at (error, span, "%s", _ (stray_signs[i].message));
  return ncl_fail_at (error, span, _ ("unexpected “%s”"), text);
}

/* Fails if the lexer is at the comma of something like 0,5. */
static gboolean
check_decimal_comma (const NclLexer *lexer, GError **error)
{
  const char *text = lexer->text;
  const NclSpan comma = lexer->token.span;
  NclSpan whole = comma;

  if (!ncl_lexer_at (lexer, ','))
    return TRUE;
  while (whole.start > 0 && g_ascii_isdigit (text[whole.start - 1]))
    whole.start--;
  while (whole.end < lexer->end && g_ascii_isdigit (text[whole.end]))
    whole.end++;
  if (whole.start == comma.start || whole.end == comma.end)
    return TRUE;

  g_autofree char *mended = g_strdelimit (ncl_span_quote (text, whole), ",", '.');
  return ncl_fail_at (error, whole, _ ("numbers take a decimal point: write %s"), mended);
}

static gboolean
close_bracket (Parser *self, NclSpan opening)
{
  if (ncl_lexer_take (self->lexer, ')'))
    return TRUE;
  if (self->lexer->token.kind == NCL_TOKEN_END)
    return ncl_fail_at (self->error, opening, _ ("this bracket is never closed: a “)” is missing"));
  return check_decimal_comma (self->lexer, self->error)
         && ncl_parse_unexpected (self->lexer, self->error);
}

static NclSyntax *
parse_inside (Parser *self)
{
  Parser inner = *self;

  inner.in_list = FALSE;
  return parse_sum (&inner);
}

static NclSyntax *
parse_bracketed (Parser *self)
{
  const NclSpan opening = self->lexer->token.span;

  ncl_lexer_next (self->lexer);
  g_autoptr (NclSyntax) inner = parse_inside (self);
  if (inner == NULL || !close_bracket (self, opening))
    return NULL;
  inner->bracketed = TRUE;
  return g_steal_pointer (&inner);
}

static NclSyntax *
parse_conditional (Parser *self)
{
  static const char *const words[] = { "if", "then", "else" };
  g_autoptr (NclSyntax) node = ncl_syntax_new (NCL_OP_SELECT, NULL, NULL);

  node->span = self->lexer->token.span;
  for (guint i = 0; i < G_N_ELEMENTS (words); i++) {
    const gboolean has_word = ncl_lexer_at_word (self->lexer, words[i]);
    if (has_word)
      ncl_lexer_next (self->lexer);
    if (!has_word || !ncl_lexer_at (self->lexer, '(')) {
      ncl_fail_at (self->error, self->lexer->token.span,
                   _ ("a condition is written if(…)then(…)else(…), with all its brackets"));
      return NULL;
    }
    NclSyntax *part = parse_bracketed (self);
    if (part == NULL)
      return NULL;
    ncl_syntax_append (node, part);
  }
  node->span.end = self->lexer->consumed;
  return g_steal_pointer (&node);
}

static gboolean
parse_arguments (Parser *self, NclSyntax *call)
{
  const NclSpan opening = self->lexer->token.span;

  for (guint i = 0; i < G_N_ELEMENTS (unsupported_calls); i++)
    if (g_ascii_strcasecmp (call->name, unsupported_calls[i].name) == 0)
      return ncl_fail_at (self->error, call->span, "%s", _ (unsupported_calls[i].message));
  call->op = NCL_OP_CALL;
  do {
    if (call->n_args == NCL_MAX_ARGUMENTS)
      return ncl_fail_at (self->error, call->span, _ ("a function is limited to %d arguments"),
                          NCL_MAX_ARGUMENTS);
    ncl_lexer_next (self->lexer);
    NclSyntax *argument = parse_inside (self);
    if (argument == NULL)
      return FALSE;
    ncl_syntax_append (call, argument);
  } while (ncl_lexer_at (self->lexer, ','));
  call->span.end = self->lexer->token.span.end;
  return close_bracket (self, opening);
}

static NclSyntax *
parse_name (Parser *self)
{
  NclLexer *lexer = self->lexer;
  const gboolean is_int = ncl_lexer_at_word (lexer, "int");
  g_autoptr (NclSyntax) node = ncl_syntax_new (NCL_OP_INPUT, NULL, NULL);

  node->span = lexer->token.span;
  node->name = ncl_span_text (lexer->text, node->span);
  ncl_lexer_next (lexer);
  if (is_int && (ncl_lexer_at (lexer, '{') || ncl_lexer_at (lexer, '['))) {
    ncl_fail_at (self->error, node->span, _ ("Volterra integral equations are not supported"));
    return NULL;
  }
  if (ncl_lexer_at (lexer, '(') && !parse_arguments (self, node))
    return NULL;
  return g_steal_pointer (&node);
}

static NclSyntax *
parse_number (Parser *self)
{
  const NclToken token = self->lexer->token;

  if (isinf (token.value)) {
    ncl_fail_at (self->error, token.span, _ ("this number is past the limit of about 1e308"));
    return NULL;
  }
  NclSyntax *node = ncl_syntax_number (token.value);
  node->span = token.span;
  ncl_lexer_next (self->lexer);
  return node;
}

static NclSyntax *
parse_primary (Parser *self)
{
  if (self->lexer->token.kind == NCL_TOKEN_NUMBER)
    return parse_number (self);
  if (ncl_lexer_at_word (self->lexer, "if"))
    return parse_conditional (self);
  if (self->lexer->token.kind == NCL_TOKEN_NAME)
    return parse_name (self);
  if (ncl_lexer_at (self->lexer, '('))
    return parse_bracketed (self);
  ncl_parse_unexpected (self->lexer, self->error);
  return NULL;
}

/* Whether the operand on this side of `node` (0 left, 1 right) belongs to a bare comparison. */
static gboolean
ends_in_comparison (const NclSyntax *node, guint side)
{
  while (!node->bracketed && (node->op == NCL_OP_AND || node->op == NCL_OP_OR))
    node = node->args[side];
  return !node->bracketed && ncl_op_is_comparison (node->op);
}

static gboolean
check_node (Parser *self, const NclSyntax *node)
{
  const gboolean logical = ncl_syntax_binding (node) == NCL_BINDS_LOGIC;

  if (node->depth > NCL_MAX_DEPTH)
    return ncl_fail_at (self->error, node->args[node->n_args - 1]->span,
                        _ ("the formula is past the limit of %d operations in a row"),
                        NCL_MAX_DEPTH);
  if (ncl_op_is_comparison (node->op) && ends_in_comparison (node->args[0], 1))
    return ncl_fail_at (self->error, node->span,
                        _ ("comparisons do not chain: write (a<x)&(x<b), with brackets"));
  for (guint i = 0; i < node->n_args && !logical; i++)
    if (ends_in_comparison (node->args[i], i + 1 < node->n_args ? 1 : 0))
      return ncl_fail_at (
          self->error, node->args[i]->span,
          _ ("a comparison beside arithmetic needs brackets, as in (x+y)<1 or x+(y<1)"));
  return TRUE;
}

/* Takes over `a` and `b`. A NULL operand means that an error is already set. */
static NclSyntax *
combine (Parser *self, NclOp op, NclSyntax *a, NclSyntax *b)
{
  g_autoptr (NclSyntax) node = ncl_syntax_new (op, a, b);

  return node->n_args == ncl_op_arity (op) && check_node (self, node) ? g_steal_pointer (&node)
                                                                      : NULL;
}

static gboolean
at_power (const NclLexer *lexer)
{
  return ncl_lexer_at_operator (lexer, NCL_OP_POW) || lexer->token.kind == NCL_TOKEN_SUPERSCRIPT;
}

static gboolean
at_comparison (const NclLexer *lexer)
{
  return lexer->token.kind == NCL_TOKEN_OPERATOR && ncl_op_is_comparison (lexer->token.op);
}

/* The right operand of ^ or of a comparison: a primary with any signs before it. */
static NclSyntax *
parse_signed (Parser *self)
{
  gboolean negative = FALSE;

  for (; ncl_lexer_at_operator (self->lexer, NCL_OP_SUB)
         || ncl_lexer_at_operator (self->lexer, NCL_OP_ADD);
       ncl_lexer_next (self->lexer))
    negative ^= self->lexer->token.op == NCL_OP_SUB;
  NclSyntax *operand = parse_primary (self);
  return negative ? combine (self, NCL_OP_NEG, operand, NULL) : operand;
}

static NclSyntax *
parse_power (Parser *self)
{
  NclLexer *lexer = self->lexer;
  NclSyntax *node = parse_primary (self);

  while (node != NULL && (at_power (lexer) || at_comparison (lexer))) {
    const NclToken token = lexer->token;

    if (at_power (lexer) && node->op == NCL_OP_POW && !node->bracketed) {
      ncl_fail_at (self->error, token.span,
                   _ ("a power of a power needs brackets: write (a^b)^c or a^(b^c)"));
      ncl_syntax_free (node);
      return NULL;
    }
    if (token.kind == NCL_TOKEN_SUPERSCRIPT) {
      node = combine (self, NCL_OP_POW, node, parse_number (self));
    } else {
      ncl_lexer_next (lexer);
      node = combine (self, token.op, node, parse_signed (self));
    }
  }
  return node;
}

static NclSyntax *
parse_prefixed (Parser *self)
{
  NclLexer *lexer = self->lexer;
  const gboolean negate = ncl_lexer_at_operator (lexer, NCL_OP_SUB),
                 deny = ncl_lexer_at_word (lexer, "not");

  if (!negate && !deny && !ncl_lexer_at_operator (lexer, NCL_OP_ADD))
    return parse_power (self);
  ncl_lexer_next (lexer);
  NclSyntax *operand = parse_unary (self);
  if (!negate && !deny)
    return operand;
  return combine (self, negate ? NCL_OP_NEG : NCL_OP_NOT, operand, NULL);
}

static gboolean
check_implied_product (Parser *self, NclSpan left)
{
  const NclLexer *lexer = self->lexer;
  const NclToken *token = &lexer->token;
  const gboolean opens = ncl_lexer_at (lexer, '(');

  if (!opens && token->kind != NCL_TOKEN_NAME && token->kind != NCL_TOKEN_NUMBER)
    return TRUE;
  if (self->in_list && token->spaced && token->kind == NCL_TOKEN_NAME)
    return TRUE;

  g_autofree char *before = ncl_span_quote (lexer->text, left);
  g_autofree char *next = ncl_span_quote (lexer->text, token->span);
  const NclSpan both = { left.start, token->span.end };
  NclLexer start = ncl_lexer_start (lexer->text, left);
  g_autofree char *first = ncl_span_text (lexer->text, start.token.span);
  NclOp function = NCL_OP_CONST;

  if (start.token.kind == NCL_TOKEN_NUMBER && start.token.span.end == left.end
      && token->kind == NCL_TOKEN_NUMBER)
    return ncl_fail_at (self->error, both,
                        _ ("a number has one decimal point and no blanks, and a product needs *"));
  ncl_lexer_next (&start);
  if (ncl_op_find_function (first, &function) && !ncl_lexer_at (&start, '('))
    return ncl_fail_at (self->error, both,
                        _ ("brackets must follow a function’s name: write %s(%s)"), first,
                        opens ? "…" : next);
  return ncl_fail_at (self->error, both, _ ("a product needs its sign: write %s*%s"), before,
                      opens ? "(…)" : next);
}

static NclSyntax *
parse_unary (Parser *self)
{
  const NclSpan first = self->lexer->token.span;

  if (self->nesting > NCL_MAX_NESTING) {
    ncl_fail_at (self->error, first,
                 _ ("the formula is nested more than %d deep, which is the limit"),
                 NCL_MAX_NESTING);
    return NULL;
  }
  self->nesting++;
  g_autoptr (NclSyntax) node = parse_prefixed (self);
  self->nesting--;
  if (node == NULL
      || !check_implied_product (self, (NclSpan){ first.start, self->lexer->consumed }))
    return NULL;
  return g_steal_pointer (&node);
}

/* Operands joined, from the left, by any of three operators. */
static NclSyntax *
parse_chain (Parser *self, const NclOp *ops, NclSyntax *(*parse_operand) (Parser *))
{
  const NclToken *token = &self->lexer->token;
  NclSyntax *node = parse_operand (self);

  while (node != NULL && token->kind == NCL_TOKEN_OPERATOR
         && (token->op == ops[0] || token->op == ops[1] || token->op == ops[2])) {
    const NclOp op = token->op;
    ncl_lexer_next (self->lexer);
    node = combine (self, op, node, parse_operand (self));
  }
  return node;
}

static NclSyntax *
parse_product (Parser *self)
{
  return parse_chain (self, (const NclOp[]){ NCL_OP_MUL, NCL_OP_DIV, NCL_OP_AND }, parse_unary);
}

static NclSyntax *
parse_sum (Parser *self)
{
  return parse_chain (self, (const NclOp[]){ NCL_OP_ADD, NCL_OP_SUB, NCL_OP_OR }, parse_product);
}

static NclSyntax *
parse (NclLexer *lexer, gboolean in_list, GError **error)
{
  Parser parser = { .lexer = lexer, .in_list = in_list, .error = error };
  g_autoptr (NclSyntax) node = parse_sum (&parser);

  return node != NULL && check_decimal_comma (lexer, error) ? g_steal_pointer (&node) : NULL;
}

NclSyntax *
ncl_parse_item (NclLexer *lexer, GError **error)
{
  return parse (lexer, TRUE, error);
}

NclSyntax *
ncl_parse_formula (NclLexer *lexer, GError **error)
{
  g_autoptr (NclSyntax) node = parse (lexer, FALSE, error);

  if (node == NULL)
    return NULL;

  NclLexer ahead = *lexer;
  if ((ncl_lexer_take (&ahead, ';') || ncl_lexer_take (&ahead, ','))
      && ahead.token.kind == NCL_TOKEN_NAME) {
    ncl_fail_at (error, ahead.token.span, _ ("write each statement on a line of its own"));
    return NULL;
  }
  ncl_lexer_take (lexer, ';');
  if (lexer->token.kind != NCL_TOKEN_END) {
    ncl_parse_unexpected (lexer, error);
    return NULL;
  }
  return g_steal_pointer (&node);
}
