/* Reads what operators join: numbers, names, calls, brackets, bars, roots and fractions. */
#include "ncl-name.h"
#include "ncl-parser-private.h"
#include "ncl-symbol.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Shorter unknown names before a bracket, such as the rN of rN(1 − N), are more likely factors. */
#define LEAST_FUNCTION_NAME 3

static const struct {
  const char *name;
  const char *message;
} unsupported_calls[] = {
  { "delay", N_ ("delay equations are not supported") },
  { "del_shft", N_ ("delay equations are not supported") },
  { "ran", N_ ("random functions are not supported") },
  { "normal", N_ ("random functions are not supported") },
  { "poisson", N_ ("random functions are not supported") },
  { "sum", N_ ("“sum” and “shift” are not supported; write the terms out") },
  { "shift", N_ ("“sum” and “shift” are not supported; write the terms out") },
  { "ishift", N_ ("“sum” and “shift” are not supported; write the terms out") },
};

static const char *
find_refusal (const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (unsupported_calls); i++)
    if (g_ascii_strcasecmp (name, unsupported_calls[i].name) == 0)
      return unsupported_calls[i].message;
  return NULL;
}

static gunichar
closing_of (const NclLexer *lexer)
{
  return ncl_lexer_at (lexer, '(')   ? ')'
         : ncl_lexer_at (lexer, '[') ? ']'
         : ncl_lexer_at (lexer, '{') ? '}'
                                     : 0;
}

static gboolean
close_bracket (NclParser *self, NclSpan opening, gunichar closing)
{
  if (ncl_lexer_take (self->lexer, closing))
    return TRUE;
  if (self->lexer->token.kind == NCL_TOKEN_END)
    return ncl_fail_at (self->error, opening, _ ("this bracket is never closed: a “%c” is missing"),
                        (char)closing);
  if (ncl_parser_check_comma (self->lexer, self->error))
    ncl_parse_unexpected (self->lexer, self->error);
  if (ncl_lexer_at (self->lexer, '=') && opening.start >= 2
      && g_ascii_strncasecmp (self->lexer->text + opening.start - 2, "if", 2) == 0)
    ncl_error_offer (self->error, self->lexer->token.span, "==");
  return FALSE;
}

static NclSyntax *
parse_inside (NclParser *self, gboolean in_bars)
{
  const NclParser outer = *self;

  self->in_list = FALSE;
  self->in_bars = in_bars;
  NclSyntax *inner = ncl_parser_sum (self);
  self->in_list = outer.in_list;
  self->in_bars = outer.in_bars;
  return inner;
}

static NclSyntax *
parse_bracketed (NclParser *self)
{
  const NclSpan opening = self->lexer->token.span;
  const gunichar closing = closing_of (self->lexer);

  ncl_lexer_next (self->lexer);
  g_autoptr (NclSyntax) inner = parse_inside (self, FALSE);
  if (inner != NULL && ncl_lexer_take (self->lexer, NCL_SIGN_OVER))
    inner = ncl_parser_combine (self, NCL_OP_DIV, inner, parse_inside (self, FALSE));
  if (inner == NULL || !close_bracket (self, opening, closing))
    return NULL;
  inner->bracketed = TRUE;
  return g_steal_pointer (&inner);
}

/* Takes over `argument`, which may be NULL after an error. */
static NclSyntax *
call_of (const NclParser *self, const char *name, guint start, NclSyntax *argument)
{
  if (argument == NULL)
    return NULL;

  NclSyntax *call = ncl_syntax_new (NCL_OP_CALL, argument, NULL);
  call->name = g_strdup (name);
  call->span = (NclSpan){ start, MAX (argument->span.end, self->lexer->consumed) };
  return call;
}

/* Takes one bar, even of the two that open ||x| − 1|. */
static void
take_bar (NclLexer *lexer)
{
  if (lexer->text[lexer->token.span.start] == '|')
    lexer->token.span.end = lexer->token.span.start + 1;
  ncl_lexer_next (lexer);
}

static NclSyntax *
parse_bars (NclParser *self)
{
  const NclSpan opening = self->lexer->token.span;

  take_bar (self->lexer);
  g_autoptr (NclSyntax) inner = parse_inside (self, TRUE);
  if (inner == NULL)
    return NULL;
  if (!ncl_parser_at_bar (self->lexer)) {
    ncl_fail_at (self->error, opening, _ ("this bracket is never closed: a “%c” is missing"), '|');
    return NULL;
  }
  take_bar (self->lexer);
  return call_of (self, "abs", opening.start, g_steal_pointer (&inner));
}

/* Refuses if(a, b, c), from its first comma. */
static NclSyntax *
refuse_commas (NclParser *self, guint start)
{
  NclLexer *lexer = self->lexer;
  const NclSpan comma = lexer->token.span;
  g_autoptr (GString) mended = g_string_new (NULL);
  guint copied = start, n_parts = 1;

  for (; n_parts < 3 && ncl_lexer_at (lexer, ','); n_parts++) {
    g_string_append_len (mended, lexer->text + copied, lexer->token.span.start - copied);
    g_string_append (mended, n_parts == 1 ? ")then(" : ")else(");
    ncl_lexer_next (lexer);
    copied = lexer->token.span.start;

    g_autoptr (NclSyntax) part = parse_inside (self, FALSE);
    if (part == NULL)
      return NULL;
  }
  ncl_fail_at (self->error, comma,
               _ ("a condition is written if(…)then(…)else(…), with all its brackets"));
  if (n_parts == 3 && ncl_lexer_take (lexer, ')'))
    ncl_error_offer (
        self->error, (NclSpan){ start, lexer->consumed },
        g_string_append_len (mended, lexer->text + copied, lexer->consumed - copied)->str);
  return NULL;
}

static NclSyntax *
parse_conditional (NclParser *self)
{
  static const char *const words[] = { "if", "then", "else" };
  g_autoptr (NclSyntax) node = ncl_syntax_new (NCL_OP_SELECT, NULL, NULL);
  NclLexer *lexer = self->lexer;

  node->span = lexer->token.span;
  for (guint i = 0; i < G_N_ELEMENTS (words); i++) {
    const gboolean has_word = ncl_lexer_at_word (lexer, words[i]);

    if (has_word)
      ncl_lexer_next (lexer);

    const NclSpan opening = lexer->token.span;
    if (!has_word || !ncl_lexer_take (lexer, '(')) {
      ncl_fail_at (self->error, lexer->token.span,
                   _ ("a condition is written if(…)then(…)else(…), with all its brackets"));
      return NULL;
    }

    NclSyntax *part = parse_inside (self, FALSE);
    if (part == NULL)
      return NULL;
    part->bracketed = TRUE;
    ncl_syntax_append (node, part);
    if (i == 0 && ncl_lexer_at (lexer, ','))
      return refuse_commas (self, node->span.start);
    if (!close_bracket (self, opening, ')'))
      return NULL;
  }
  node->span.end = lexer->consumed;
  return g_steal_pointer (&node);
}

static gboolean
parse_arguments (NclParser *self, NclSyntax *call)
{
  const NclSpan opening = self->lexer->token.span;
  const gunichar closing = closing_of (self->lexer);

  call->op = NCL_OP_CALL;
  do {
    if (call->n_args == NCL_MAX_ARGUMENTS)
      return ncl_fail_at (self->error, call->span, _ ("a function is limited to %d arguments"),
                          NCL_MAX_ARGUMENTS);
    ncl_lexer_next (self->lexer);
    NclSyntax *argument = parse_inside (self, FALSE);
    if (argument == NULL)
      return FALSE;
    ncl_syntax_append (call, argument);
  } while (ncl_lexer_at (self->lexer, ','));
  call->span.end = self->lexer->token.span.end;
  return close_bracket (self, opening, closing);
}

/* Whether the factor that comes next is a name, and no function. */
static gboolean
at_plain_name (const NclParser *self)
{
  if (self->lexer->token.kind != NCL_TOKEN_NAME)
    return FALSE;

  g_autofree char *name = self->pieces != NULL ? g_strdup (self->pieces[self->next_piece])
                                               : ncl_lexer_name (self->lexer);
  const NclWordKind kind = ncl_vocabulary_classify (self->words, name, FALSE);
  return kind == NCL_WORD_UNKNOWN ? !ncl_is_builtin_function (name) : kind != NCL_WORD_FUNCTION;
}

/* What a function without brackets applies to: the x of sin x, and all of 2πx. */
static NclSyntax *
parse_bare_argument (NclParser *self, guint start)
{
  NclLexer *lexer = self->lexer;
  const guint inner = lexer->token.span.start;
  const gboolean within_run = self->pieces != NULL;
  NclSyntax *node = ncl_parser_factor (self);

  while (node != NULL && at_plain_name (self) && ncl_parser_at_factor (self, node)
         && (self->pieces != NULL || !lexer->token.spaced || node->op == NCL_OP_CONST))
    node = ncl_parser_combine (self, NCL_OP_MUL, node, ncl_parser_factor (self));
  /* By the rule, cos ω t would be t·cos ω, which is seldom meant. */
  if (node != NULL && ncl_lexer_at_word (lexer, "t") && ncl_parser_at_factor (self, node)) {
    if (within_run)
      ncl_fail_at (self->error, lexer->token.span,
                   _ ("put the function’s argument in brackets, to show where it ends"));
    else
      ncl_parser_refuse_reach (self, start, inner);
    g_clear_pointer (&node, ncl_syntax_free);
  }
  return node;
}

/* Reads on from a built-in function's name, as in sin(x), sin x and sin²x. Takes over `name`. */
static NclSyntax *
parse_application (NclParser *self, NclSyntax *name)
{
  g_autoptr (NclSyntax) call = name, power = NULL;
  NclLexer *lexer = self->lexer;

  if (ncl_parser_at_power (lexer)) {
    power = ncl_parser_exponent (self);
    if (power == NULL)
      return NULL;
    if (power->op != NCL_OP_CONST || power->value < 0) {
      ncl_fail_at (self->error, (NclSpan){ call->span.start, lexer->consumed },
                   _ ("this may be an inverse or a power: write arcsin(x) or sin(x)^(-1), say"));
      return NULL;
    }
  }
  if (power != NULL || !ncl_lexer_at (lexer, '('))
    ncl_parser_note_print (self);
  if (closing_of (lexer) != 0) {
    if (!parse_arguments (self, call))
      return NULL;
  } else if (ncl_parser_at_factor (self, call) || (!self->in_bars && ncl_parser_at_bar (lexer))) {
    NclSyntax *argument = parse_bare_argument (self, call->span.start);
    if (argument == NULL)
      return NULL;
    call->op = NCL_OP_CALL;
    call->span.end = MAX (argument->span.end, lexer->consumed);
    ncl_syntax_append (call, argument);
  }
  return power == NULL ? g_steal_pointer (&call)
                       : ncl_parser_combine (self, NCL_OP_POW, g_steal_pointer (&call),
                                             g_steal_pointer (&power));
}

static gboolean
is_word (const char *name)
{
  return strspn (name, "abcdefghijklmnopqrstuvwxyz") >= LEAST_FUNCTION_NAME
         && ncl_name_to_greek (name) == NULL;
}

/* Whether the bracket that follows a name holds arguments or a time, and is no factor. */
static gboolean
is_call (const NclParser *self, const char *name, NclWordKind kind)
{
  NclLexer inside = *self->lexer;

  if (self->words == NULL || kind == NCL_WORD_FUNCTION)
    return TRUE;
  ncl_lexer_next (&inside);

  NclLexer second = inside;
  ncl_lexer_next (&second);
  if (kind == NCL_WORD_UNKNOWN)
    return is_word (name) || ncl_lexer_at (&second, ')') || ncl_lexer_at (&second, ',');
  if (kind == NCL_WORD_VALUE)
    return ncl_lexer_at_word (&inside, "t") && ncl_lexer_at (&second, ')');

  /* A variable at any time is left for the model to accept or refuse, and so never multiplies. */
  char letter = '\0';
  int offset = 0;
  NclLexer index = *self->lexer;
  if (ncl_symbol_take_index (&index, "()", &letter, &offset) && letter == '\0')
    return offset == 0 || !self->lexer->token.spaced;

  g_autofree char *first = inside.token.kind == NCL_TOKEN_NAME ? ncl_lexer_name (&inside) : NULL;
  g_autofree char *step = g_strconcat (name, "_", first, NULL);
  return first != NULL
         && (g_str_equal (first, "t")
             || (first[1] == '\0' && strchr (NCL_INDEX_LETTERS, first[0]) != NULL
                 && ncl_vocabulary_classify (self->words, step, FALSE) == NCL_WORD_VARIABLE));
}

/* dx/dt is a quotient where both are names. */
static char *
take_leibniz (NclParser *self)
{
  if (self->words == NULL)
    return NULL;
  if (self->lexer->token.kind == NCL_TOKEN_NAME) {
    g_autofree char *name = ncl_lexer_name (self->lexer);

    if (strpbrk (name, "dD") == NULL
        || (ncl_vocabulary_classify (self->words, name, FALSE) != NCL_WORD_UNKNOWN
            && ncl_vocabulary_classify (self->words, "dt", FALSE) != NCL_WORD_UNKNOWN))
      return NULL;
  }
  return ncl_symbol_take_leibniz (self->lexer);
}

static char *
join_pieces (GStrv pieces)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; pieces[i] != NULL; i++)
    g_string_append_printf (text, "%s%s",
                            i == 0                                    ? ""
                            : ncl_is_builtin_function (pieces[i - 1]) ? " "
                                                                      : "*",
                            pieces[i]);
  return g_string_free (text, FALSE);
}

/* Makes the symbol that has just been read from `start` into pieces, and goes back there. */
static gboolean
begin_run (NclParser *self, const NclLexer *start, const char *symbol)
{
  GStrv ways[2] = { NULL };
  const gboolean is_known = ncl_vocabulary_classify (self->words, symbol, FALSE) != NCL_WORD_UNKNOWN
                            || ncl_is_builtin_function (symbol)
                            || (ncl_lexer_at (self->lexer, '(') && find_refusal (symbol) != NULL);
  const guint count = is_known ? 0
                               : ncl_vocabulary_split (self->words, symbol,
                                                       ncl_parser_at_power (self->lexer), ways);

  /* Case is ignored in a function's name, but Acos(ωt) is how books write a forcing. */
  if (self->words != NULL && !self->words->is_plain && symbol[0] == 'A'
      && ncl_is_builtin_function (symbol) && ncl_is_piece_function (symbol + 1)) {
    g_autofree char *one = g_strconcat ("A*", symbol + 1, NULL),
                    *other = g_ascii_strdown (symbol, -1);

    ncl_parser_refuse_readings (self, start->token.span, one, other);
    return FALSE;
  }
  if (count == 2) {
    g_auto (GStrv) first = ways[0], second = ways[1];
    g_autofree char *one = join_pieces (first), *other = join_pieces (second);

    ncl_parser_refuse_readings (self, (NclSpan){ start->token.span.start, self->lexer->consumed },
                                one, other);
    return FALSE;
  }
  self->pieces = count == 1 ? ways[0] : g_strdupv ((char *[]){ (char *)symbol, NULL });
  self->next_piece = 0;
  self->beyond = *self->lexer;
  *self->lexer = *start;
  self->lexer->token.kind = NCL_TOKEN_NAME;
  return TRUE;
}

static NclSyntax *
take_piece (NclParser *self)
{
  NclSyntax *node = ncl_syntax_name (self->pieces[self->next_piece++]);

  node->span = (NclSpan){ self->lexer->token.span.start, self->beyond.consumed };
  if (self->pieces[self->next_piece] == NULL) {
    g_clear_pointer (&self->pieces, g_strfreev);
    *self->lexer = self->beyond;
  }
  return node;
}

static NclSyntax *
parse_piece (NclParser *self)
{
  NclLexer *lexer = self->lexer;
  g_autoptr (NclSyntax) node = take_piece (self);
  const NclWordKind kind = ncl_vocabulary_classify (self->words, node->name, FALSE);
  const gboolean opens =
      ncl_lexer_at (lexer, '(') && !(lexer->token.spaced && ncl_parser_at_modulus (self));
  const char *refusal = opens ? find_refusal (node->name) : NULL;
  NclOp op = NCL_OP_CONST;

  if (kind == NCL_WORD_UNKNOWN && g_ascii_strcasecmp (node->name, "int") == 0
      && (ncl_lexer_at (lexer, '{') || ncl_lexer_at (lexer, '[')))
    refusal = N_ ("Volterra integral equations are not supported");
  if (refusal != NULL) {
    ncl_fail_at (self->error, node->span, "%s", _ (refusal));
    return NULL;
  }
  if (kind == NCL_WORD_UNKNOWN ? ncl_is_builtin_function (node->name)
                               : opens && ncl_op_find_function (node->name, &op))
    return parse_application (self, g_steal_pointer (&node));
  if (((opens && is_call (self, node->name, kind))
       || (kind == NCL_WORD_FUNCTION && closing_of (lexer) != 0))
      && !parse_arguments (self, node))
    return NULL;
  return g_steal_pointer (&node);
}

static NclSyntax *
parse_number (NclParser *self)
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

/* An argument of \frac or \sqrt, which without braces is one digit or letter. */
static NclSyntax *
parse_group (NclParser *self)
{
  NclLexer *lexer = self->lexer;
  const char first = lexer->text[lexer->token.span.start];

  if (ncl_lexer_at (lexer, '{'))
    return parse_bracketed (self);
  if (lexer->token.kind == NCL_TOKEN_END || !g_ascii_isdigit (first)) {
    ncl_fail_at (self->error, lexer->token.span, _ ("write a fraction as \\frac{a}{b}"));
    return NULL;
  }
  lexer->token.span.end = lexer->token.span.start + 1;
  lexer->token.value = g_ascii_digit_value (first);
  return parse_number (self);
}

static NclSyntax *
parse_fraction (NclParser *self)
{
  ncl_lexer_next (self->lexer);

  NclSyntax *top = parse_group (self);
  NclSyntax *node =
      top != NULL ? ncl_parser_combine (self, NCL_OP_DIV, top, parse_group (self)) : NULL;
  if (node != NULL)
    node->bracketed = TRUE;
  return node;
}

static NclSyntax *
parse_root (NclParser *self)
{
  NclLexer *lexer = self->lexer;
  const guint start = lexer->token.span.start;
  const gboolean is_cube = ncl_lexer_at (lexer, NCL_SIGN_CUBE_ROOT);
  g_autoptr (NclSyntax) degree = is_cube ? ncl_syntax_number (3) : NULL;

  ncl_lexer_next (lexer);
  if (lexer->text[start] == '\\' && ncl_lexer_at (lexer, '[')) {
    ncl_syntax_free (degree);
    degree = parse_bracketed (self);
    if (degree == NULL)
      return NULL;
  }

  const guint inner = lexer->token.span.start;
  const gboolean is_bare = closing_of (lexer) == 0;
  g_autoptr (NclSyntax) radicand = is_bare ? ncl_parser_factor (self) : parse_bracketed (self);
  if (radicand == NULL)
    return NULL;
  /* Print has a bar over √2x to show how far it reaches. */
  if (is_bare && (self->pieces != NULL || !lexer->token.spaced) && at_plain_name (self)) {
    ncl_parser_refuse_reach (self, start, inner);
    return NULL;
  }
  if (degree == NULL)
    return call_of (self, "sqrt", start, g_steal_pointer (&radicand));

  NclSyntax *root = ncl_parser_combine (
      self, NCL_OP_POW, g_steal_pointer (&radicand),
      ncl_syntax_new (NCL_OP_DIV, ncl_syntax_number (1), g_steal_pointer (&degree)));
  if (root != NULL) {
    root->span = (NclSpan){ start, lexer->consumed };
    root->bracketed = TRUE;
  }
  return root;
}

NclSyntax *
ncl_parser_operand (NclParser *self)
{
  NclLexer *lexer = self->lexer;
  const NclLexer start = *lexer;

  if (self->pieces != NULL)
    return parse_piece (self);
  if (lexer->token.kind == NCL_TOKEN_NUMBER)
    return parse_number (self);
  if (ncl_lexer_at_word (lexer, "if"))
    return parse_conditional (self);
  if (ncl_lexer_at (lexer, '('))
    return parse_bracketed (self);
  if (lexer->token.kind != NCL_TOKEN_NAME || lexer->text[lexer->token.span.start] == '\\')
    ncl_parser_note_print (self);
  if (lexer->token.kind == NCL_TOKEN_NAME || ncl_lexer_at (lexer, NCL_SIGN_FRACTION)) {
    g_autofree char *symbol = take_leibniz (self);

    if (symbol == NULL)
      symbol = ncl_symbol_take (lexer);
    if (symbol == NULL)
      return parse_fraction (self);
    return begin_run (self, &start, symbol) ? parse_piece (self) : NULL;
  }
  if (closing_of (lexer) != 0)
    return parse_bracketed (self);
  if (ncl_parser_at_bar (lexer))
    return parse_bars (self);
  if (ncl_lexer_at (lexer, NCL_SIGN_ROOT) || ncl_lexer_at (lexer, NCL_SIGN_CUBE_ROOT))
    return parse_root (self);
  ncl_parse_unexpected (lexer, self->error);
  return NULL;
}
