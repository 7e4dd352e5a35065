/* Joins operands by their operators, and by none where print leaves the sign of a product out. */
#include "ncl-parser-private.h"
#include "ncl-symbol.h"

#include <glib/gi18n.h>
#include <string.h>

/* What people mean by signs that formulas do not have. */
static const struct {
  const char *sign;
  const char *message;
} stray_signs[] = {
  { "[", N_ ("unexpected “[”: square brackets group terms, or make arrays as in x[1..9]") },
  { ")", N_ ("unexpected “)”: a value or an opening bracket is missing") },
  { "=", N_ ("unexpected “=”: a statement has only one, and a comparison is written ==") },
  { "%", N_ ("unexpected percent sign: a remainder is mod(a,b), and a comment starts with #") },
  { "?", N_ ("a condition is written if(…)then(…)else(…), with all its brackets") },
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
    return ncl_fail_at (error, span, _ ("a prime belongs right after a variable’s name"));
  if (ncl_lexer_at (lexer, '\\'))
    return ncl_fail_at (error, span, _ ("the LaTeX command “%s” is not understood"), text);
  if (g_str_equal (text, "/") && span.start > 0 && lexer->text[span.start - 1] == '/') {
    const NclSpan both = { span.start - 1, span.end };

    ncl_fail_at (error, both, _ ("unexpected “//”: a comment starts with #"));
    ncl_error_offer (error, both, "#");
    return FALSE;
  }
  for (guint i = 0; i < G_N_ELEMENTS (stray_signs); i++)
    if (g_str_equal (text, stray_signs[i].sign))
      return ncl_fail_at (error, span, "%s", _ (stray_signs[i].message));
  return ncl_fail_at (error, span, _ ("unexpected “%s”"), text);
}

gboolean
ncl_parser_check_comma (const NclLexer *lexer, GError **error)
{
  const char *text = lexer->text;
  const NclSpan comma = lexer->token.span;
  NclSpan whole = comma;

  if (!ncl_lexer_at (lexer, ','))
    return TRUE;
  while (whole.start > 0 && g_ascii_isdigit (text[whole.start - 1]))
    whole.start--;
  while (whole.end < lexer->end
         && (g_ascii_isdigit (text[whole.end])
             || (text[whole.end] == ',' && g_ascii_isdigit (text[whole.end + 1]))))
    whole.end++;
  if (whole.start == comma.start || whole.end == comma.end)
    return TRUE;

  g_autofree char *written = ncl_span_text (text, whole);
  g_autofree char *decimal = g_strdelimit (g_strdup (written), ",", '.');
  g_autoptr (GString) thousands = g_string_new (written);
  const gboolean may_be_decimal = g_string_replace (thousands, ",", "", 0) == 1;
  const gboolean may_be_thousands =
      g_regex_match_simple ("^[1-9][0-9]{0,2}(,[0-9]{3})+$", written, 0, 0);

  if (may_be_thousands && may_be_decimal)
    ncl_fail_at (error, whole, _ ("numbers have no commas: write %s or %s"), thousands->str,
                 decimal);
  else if (may_be_thousands)
    ncl_fail_at (error, whole, _ ("numbers have no commas: write %s"), thousands->str);
  else if (may_be_decimal)
    ncl_fail_at (error, whole, _ ("numbers take a decimal point: write %s"), decimal);
  else
    ncl_parse_unexpected (lexer, error);
  if (may_be_thousands)
    ncl_error_offer (error, whole, thousands->str);
  if (may_be_decimal)
    ncl_error_offer (error, whole, decimal);
  return FALSE;
}

void
ncl_parser_note_print (NclParser *self)
{
  if (self->words != NULL)
    self->words->met_print = TRUE;
}

static char *
shorten (const char *text)
{
  return ncl_span_quote (text, (NclSpan){ 0, (guint)strlen (text) });
}

void
ncl_parser_refuse_readings (NclParser *self, NclSpan span, const char *one, const char *other)
{
  g_autofree char *first = shorten (one), *second = shorten (other);
  const gboolean has_brackets = strchr (one, '(') != NULL;

  if (has_brackets)
    ncl_fail_at (self->error, span,
                 _ ("this can be read in two ways; with brackets, write %s or %s"), first, second);
  else
    ncl_fail_at (self->error, span, _ ("this can be read in two ways: write %s or %s"), first,
                 second);
  ncl_error_offer (self->error, span, one);
  ncl_error_offer (self->error, span, other);
}

static char *
text_between (const NclLexer *lexer, guint start, guint end)
{
  return g_strstrip (ncl_span_text (lexer->text, (NclSpan){ start, MAX (start, end) }));
}

void
ncl_parser_refuse_reach (NclParser *self, guint start, guint inner)
{
  NclLexer *lexer = self->lexer;
  g_autofree char *head = text_between (lexer, start, inner);
  g_autoptr (GString) near = g_string_new (NULL), far = g_string_new (NULL);
  guint rest = lexer->token.span.start;

  g_string_append_len (near, lexer->text + inner, rest - inner);
  for (guint i = 0; self->pieces != NULL && self->pieces[i] != NULL; i++) {
    g_string_append (i < self->next_piece ? near : far, self->pieces[i]);
    rest = self->beyond.consumed;
  }
  do {
    g_autoptr (NclSyntax) next = ncl_parser_factor (self);
    if (next == NULL)
      return;
  } while (self->pieces != NULL || (!lexer->token.spaced && lexer->token.kind == NCL_TOKEN_NAME));
  g_string_append_len (far, lexer->text + rest, lexer->consumed - rest);
  g_strchomp (near->str);

  const gboolean divides = g_str_has_suffix (head, "/");
  g_autofree char *one = g_strdup_printf ("%s(%s*%s)", head, near->str, far->str);
  g_autofree char *other =
      g_strdup_printf (divides ? "(%s%s)*%s" : "%s(%s)*%s", head, near->str, far->str);
  ncl_parser_refuse_readings (self, (NclSpan){ start, lexer->consumed }, one, other);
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
check_node (NclParser *self, const NclSyntax *node)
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

NclSyntax *
ncl_parser_combine (NclParser *self, NclOp op, NclSyntax *a, NclSyntax *b)
{
  g_autoptr (NclSyntax) node = ncl_syntax_new (op, a, b);

  if (a != NULL && b != NULL)
    node->span = (NclSpan){ MIN (a->span.start, b->span.start), MAX (a->span.end, b->span.end) };
  return node->n_args == ncl_op_arity (op) && check_node (self, node) ? g_steal_pointer (&node)
                                                                      : NULL;
}

gboolean
ncl_parser_at_power (const NclLexer *lexer)
{
  return ncl_lexer_at_operator (lexer, NCL_OP_POW) || lexer->token.kind == NCL_TOKEN_SUPERSCRIPT;
}

gboolean
ncl_parser_at_bar (const NclLexer *lexer)
{
  return ncl_lexer_at_operator (lexer, NCL_OP_OR);
}

static gboolean
at_comparison (const NclLexer *lexer)
{
  return lexer->token.kind == NCL_TOKEN_OPERATOR && ncl_op_is_comparison (lexer->token.op);
}

/* The bar that follows the lexer's own, if that is within the same brackets; or NULL. */
static const char *
find_next_bar (const NclLexer *lexer)
{
  int depth = 0;

  for (guint at = lexer->token.span.end; at < lexer->end && depth >= 0; at++) {
    const char c = lexer->text[at];

    if (c == '|')
      return depth == 0 ? lexer->text + at : NULL;
    depth += (strchr ("([{", c) != NULL) - (strchr (")]}", c) != NULL);
  }
  return NULL;
}

/* Whether a bar after a value opens an absolute value, as in x|x|, and does not mean “or”. */
static gboolean
opens_bars (NclParser *self, const NclSyntax *before)
{
  const NclLexer *lexer = self->lexer;
  const NclSpan bar = lexer->token.span;

  if (lexer->token.sign == NCL_SIGN_LEFT)
    return TRUE;
  if (self->words == NULL || self->in_bars || ncl_syntax_binding (before) <= NCL_BINDS_COMPARISON)
    return FALSE;
  if (lexer->text[bar.start] == '\\')
    return TRUE;

  const char *next = find_next_bar (lexer);
  if (bar.end - bar.start > 1 || next == NULL || g_ascii_isspace (lexer->text[bar.end])
      || g_ascii_isspace (next[-1]))
    return FALSE;
  if (self->words->is_plain)
    self->words->doubtful_bar = (NclSpan){ bar.start, (guint)(next + 1 - lexer->text) };
  return !self->words->is_plain;
}

gboolean
ncl_parser_at_factor (NclParser *self, const NclSyntax *before)
{
  const NclLexer *lexer = self->lexer;
  NclLexer ahead = *lexer;
  char letter = '\0';
  int offset = 0;

  if (self->pieces != NULL)
    return TRUE;
  if (ncl_parser_at_modulus (self))
    return FALSE;
  if (lexer->token.kind == NCL_TOKEN_NAME)
    return !(self->in_list && lexer->token.spaced);
  if (ncl_parser_at_bar (lexer))
    return opens_bars (self, before);
  /* x[1] belongs to an array. */
  if (ncl_lexer_at (lexer, '['))
    return !ncl_symbol_take_index (&ahead, "[]", &letter, &offset);
  return lexer->token.kind == NCL_TOKEN_NUMBER || ncl_lexer_at (lexer, '(')
         || ncl_lexer_at (lexer, '{') || ncl_lexer_at (lexer, NCL_SIGN_FRACTION)
         || ncl_lexer_at (lexer, NCL_SIGN_ROOT) || ncl_lexer_at (lexer, NCL_SIGN_CUBE_ROOT);
}

/* Reads something that may hold a formula in turn. */
static NclSyntax *
descend (NclParser *self, NclSyntax *(*parse) (NclParser *))
{
  if (self->nesting > NCL_MAX_NESTING) {
    ncl_fail_at (self->error, self->lexer->token.span,
                 _ ("the formula is nested more than %d deep, which is the limit"),
                 NCL_MAX_NESTING);
    return NULL;
  }
  self->nesting++;
  NclSyntax *node = parse (self);
  self->nesting--;
  return node;
}

/* The right operand of ^ or of a comparison: an operand with any signs before it. */
static NclSyntax *
parse_signed (NclParser *self)
{
  gboolean negative = FALSE;

  for (; ncl_lexer_at_operator (self->lexer, NCL_OP_SUB)
         || ncl_lexer_at_operator (self->lexer, NCL_OP_ADD);
       ncl_lexer_next (self->lexer))
    negative ^= self->lexer->token.op == NCL_OP_SUB;

  /* A name can be a function, whose own exponent comes back here. */
  NclSyntax *operand = self->lexer->token.kind == NCL_TOKEN_NAME
                           ? descend (self, ncl_parser_operand)
                           : ncl_parser_operand (self);
  return negative ? ncl_parser_combine (self, NCL_OP_NEG, operand, NULL) : operand;
}

NclSyntax *
ncl_parser_exponent (NclParser *self)
{
  const NclToken token = self->lexer->token;

  if (token.kind == NCL_TOKEN_SUPERSCRIPT) {
    self->lexer->token.kind = NCL_TOKEN_NUMBER;
    return ncl_parser_operand (self);
  }
  ncl_lexer_next (self->lexer);
  return parse_signed (self);
}

/* x^2y is x²·y, but e^2x, x^-2y and x^ab are as often meant otherwise. */
static gboolean
is_doubtful_power (NclParser *self, const NclSyntax *power)
{
  const NclLexer *lexer = self->lexer;
  const NclSyntax *base = power->args[0], *exponent = power->args[1];
  const NclSyntax *bare = exponent->op == NCL_OP_NEG ? exponent->args[0] : exponent;

  if (self->pieces != NULL)
    return TRUE;
  return !exponent->bracketed && !bare->bracketed && !lexer->token.spaced
         && (bare != exponent || g_strcmp0 (base->name, "e") == 0)
         && (lexer->token.kind == NCL_TOKEN_NAME || ncl_lexer_at (lexer, '('));
}

/* Refuses a^b^c at its second sign. `raised` is the first. */
static void
refuse_tower (NclParser *self, guint start, NclToken raised)
{
  const NclLexer *lexer = self->lexer;
  const NclSpan sign = lexer->token.span;
  g_autoptr (NclSyntax) exponent = ncl_parser_exponent (self);

  if (exponent == NULL)
    return;
  ncl_fail_at (self->error, sign,
               _ ("a power of a power needs brackets: write (a^b)^c or a^(b^c)"));
  if (raised.kind != NCL_TOKEN_OPERATOR || self->pieces != NULL)
    return;

  g_autofree char *head = text_between (lexer, start, raised.span.end),
                  *middle = text_between (lexer, raised.span.end, sign.start),
                  *tail = text_between (lexer, sign.start, lexer->consumed);
  g_autofree char *one = g_strdup_printf ("(%s%s)%s", head, middle, tail),
                  *other = g_strdup_printf ("%s(%s%s)", head, middle, tail);
  ncl_error_offer (self->error, (NclSpan){ start, lexer->consumed }, one);
  ncl_error_offer (self->error, (NclSpan){ start, lexer->consumed }, other);
}

static NclSyntax *
parse_power (NclParser *self)
{
  NclLexer *lexer = self->lexer;
  const guint start = lexer->token.span.start;
  g_autoptr (NclSyntax) node = ncl_parser_operand (self);
  NclToken raised = { 0 };

  while (node != NULL && (ncl_parser_at_power (lexer) || at_comparison (lexer))) {
    const NclToken token = lexer->token;
    NclSyntax *left = g_steal_pointer (&node);

    if (at_comparison (lexer)) {
      ncl_lexer_next (lexer);
      node = ncl_parser_combine (self, token.op, left, parse_signed (self));
    } else if (left->op == NCL_OP_POW && !left->bracketed) {
      refuse_tower (self, start, raised);
      ncl_syntax_free (left);
    } else {
      raised = token;
      node = ncl_parser_combine (self, NCL_OP_POW, left, ncl_parser_exponent (self));
      if (node != NULL && token.kind != NCL_TOKEN_SUPERSCRIPT && is_doubtful_power (self, node)) {
        ncl_parser_refuse_reach (self, start, token.span.end);
        return NULL;
      }
    }
  }
  return g_steal_pointer (&node);
}

static NclSyntax *
parse_prefixed (NclParser *self)
{
  NclLexer *lexer = self->lexer;
  const gboolean negate = ncl_lexer_at_operator (lexer, NCL_OP_SUB),
                 deny = ncl_lexer_at_word (lexer, "not");

  if (!negate && !deny && !ncl_lexer_at_operator (lexer, NCL_OP_ADD))
    return parse_power (self);
  ncl_lexer_next (lexer);
  NclSyntax *operand = ncl_parser_factor (self);
  if (!negate && !deny)
    return operand;
  return ncl_parser_combine (self, negate ? NCL_OP_NEG : NCL_OP_NOT, operand, NULL);
}

NclSyntax *
ncl_parser_factor (NclParser *self)
{
  return descend (self, parse_prefixed);
}

/* In 12E-10I the E may be a name, and not the mark of an exponent. */
static gboolean
check_exponent_mark (NclParser *self, const NclSyntax *last)
{
  while (last->op == NCL_OP_NEG && !last->bracketed)
    last = last->args[0];
  if (last->op != NCL_OP_CONST || last->bracketed)
    return TRUE;

  g_autofree char *numeral = ncl_span_text (self->lexer->text, last->span);
  const char *mark = strpbrk (numeral, "eE");
  if (mark == NULL
      || ncl_vocabulary_classify (self->words, (const char[]){ *mark, '\0' }, TRUE)
             == NCL_WORD_UNKNOWN)
    return TRUE;

  NclLexer ahead = *self->lexer;
  g_autofree char *next = ncl_symbol_take (&ahead);
  g_autofree char *rest = text_between (&ahead, self->lexer->token.span.start, ahead.consumed);
  g_autofree char *one = g_strdup_printf ("%.*s*%s*%s", (int)(mark - numeral), numeral, mark, rest);
  g_autofree char *other = g_strdup_printf ("%s*%s", numeral, rest);
  ncl_parser_refuse_readings (self, (NclSpan){ last->span.start, ahead.consumed }, one, other);
  return FALSE;
}

/* A number after a factor is more likely a slip, or an exponent that was pasted flat. */
static gboolean
check_number_after (NclParser *self, const NclSyntax *last, guint start)
{
  const NclSpan number = self->lexer->token.span, both = { last->span.start, number.end };

  if (self->pieces != NULL || self->lexer->token.kind != NCL_TOKEN_NUMBER)
    return TRUE;
  if (last->op == NCL_OP_CONST && !last->bracketed)
    return ncl_fail_at (self->error, both,
                        _ ("a number has one decimal point and no blanks, and a product needs *"));

  g_autofree char *numeral = ncl_span_text (self->lexer->text, number);
  g_autofree char *factor = text_between (self->lexer, start, number.start);
  g_autofree char *product = g_strconcat (factor, "*", numeral, NULL),
                  *power = g_strconcat (factor, "^", numeral, NULL);
  ncl_parser_refuse_readings (self, (NclSpan){ start, number.end }, product, power);
  return FALSE;
}

/* A formula that is pasted with its number, as in “… (2.3)”, must not be multiplied by it. */
static gboolean
check_equation_number (NclParser *self)
{
  NclLexer ahead = *self->lexer;
  const guint start = ahead.token.span.start;

  if (self->pieces != NULL || !ahead.token.spaced || !ncl_lexer_take (&ahead, '(')
      || ahead.token.kind != NCL_TOKEN_NUMBER)
    return TRUE;
  ncl_lexer_next (&ahead);
  if (!ncl_lexer_take (&ahead, ')') || ahead.token.kind != NCL_TOKEN_END)
    return TRUE;

  g_autofree char *number = text_between (&ahead, start, ahead.consumed);
  g_autofree char *comment = g_strconcat ("# ", number, NULL),
                  *factor = g_strconcat ("*", number, NULL);
  ncl_fail_at (self->error, (NclSpan){ start, ahead.consumed },
               _ ("this may be the equation’s number or a factor: write %s or %s"), comment,
               factor);
  ncl_error_offer (self->error, (NclSpan){ start, ahead.consumed }, comment);
  ncl_error_offer (self->error, (NclSpan){ start, ahead.consumed }, factor);
  return FALSE;
}

NclSyntax *
ncl_parser_product (NclParser *self)
{
  NclLexer *lexer = self->lexer;
  const NclToken *token = &lexer->token;
  guint start = token->span.start, slash = 0;
  g_autoptr (NclSyntax) node = ncl_parser_factor (self);
  const NclSyntax *last = node;

  while (node != NULL) {
    const gboolean is_written =
        token->kind == NCL_TOKEN_OPERATOR
        && (token->op == NCL_OP_MUL || token->op == NCL_OP_DIV || token->op == NCL_OP_AND);
    const NclOp op = is_written ? token->op : NCL_OP_MUL;

    if (!is_written && !ncl_parser_at_factor (self, last))
      break;
    if (!is_written
        && (!check_equation_number (self) || !check_number_after (self, last, start)
            || !check_exponent_mark (self, last)))
      return NULL;
    if (!is_written && slash > 0) {
      ncl_parser_refuse_reach (self, start, slash);
      return NULL;
    }
    slash = op == NCL_OP_DIV ? token->span.end : 0;
    if (is_written)
      ncl_lexer_next (lexer);
    else
      ncl_parser_note_print (self);
    start = op == NCL_OP_DIV ? start : token->span.start;

    NclSyntax *right = ncl_parser_factor (self);
    last = right;
    node = ncl_parser_combine (self, op, g_steal_pointer (&node), right);
  }
  return g_steal_pointer (&node);
}

NclSyntax *
ncl_parser_sum (NclParser *self)
{
  const NclToken *token = &self->lexer->token;
  NclSyntax *node = ncl_parser_product (self);

  while (node != NULL && token->kind == NCL_TOKEN_OPERATOR
         && (token->op == NCL_OP_ADD || token->op == NCL_OP_SUB
             || (token->op == NCL_OP_OR && !self->in_bars))) {
    const NclOp op = token->op;
    ncl_lexer_next (self->lexer);
    node = ncl_parser_combine (self, op, node, ncl_parser_product (self));
  }
  return node != NULL && ncl_parser_at_modulus (self) ? ncl_parser_modulus (self, node) : node;
}

static NclSyntax *
parse (NclLexer *lexer, NclVocabulary *words, gboolean in_list, GError **error)
{
  NclParser parser = { .lexer = lexer, .words = words, .in_list = in_list, .error = error };
  g_autoptr (NclSyntax) node = ncl_parser_sum (&parser);

  g_strfreev (parser.pieces);
  return node != NULL && ncl_parser_check_comma (lexer, error) ? g_steal_pointer (&node) : NULL;
}

NclSyntax *
ncl_parse_item (NclLexer *lexer, GError **error)
{
  return parse (lexer, NULL, TRUE, error);
}

NclSyntax *
ncl_parse_printed (NclLexer *lexer, NclVocabulary *words, GError **error)
{
  g_autoptr (NclSyntax) node = parse (lexer, words, FALSE, error);

  if (node == NULL)
    return NULL;

  const gboolean is_closed =
      ncl_lexer_take (lexer, ';') || ncl_lexer_take (lexer, ',') || ncl_lexer_take (lexer, '.');
  if (lexer->token.kind == NCL_TOKEN_END)
    return g_steal_pointer (&node);
  if (is_closed && lexer->token.kind == NCL_TOKEN_NAME)
    ncl_fail_at (error, lexer->token.span, _ ("write each statement on a line of its own"));
  else
    ncl_parse_unexpected (lexer, error);
  return NULL;
}

NclSyntax *
ncl_parse_formula (NclLexer *lexer, GError **error)
{
  return ncl_parse_printed (lexer, NULL, error);
}
