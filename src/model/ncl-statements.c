/* Tells the statements apart, one line at a time. */
#include "ncl-reader-private.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_STATEMENTS 20000
#define DOUBLE_PRIME 0x2033

typedef enum {
  KEYWORD_LIST,
  KEYWORD_AUX,
  KEYWORD_BRACED,
  KEYWORD_IGNORED,
  KEYWORD_DONE,
  KEYWORD_UNSUPPORTED
} KeywordUse;

/* XPPAUT knows a keyword by its first `letters` letters. */
typedef struct {
  const char *word;
  guint letters;
  KeywordUse use;
  NclStatementKind kind;
  const char *refusal;
} Keyword;

static const Keyword keywords[] = {
  { "parameters", 1, KEYWORD_LIST, NCL_STATEMENT_PARAMETER, NULL },
  { "params", 1, KEYWORD_LIST, NCL_STATEMENT_PARAMETER, NULL },
  { "parms", 1, KEYWORD_LIST, NCL_STATEMENT_PARAMETER, NULL },
  { "numbers", 1, KEYWORD_LIST, NCL_STATEMENT_CONSTANT, NULL },
  { "initial", 1, KEYWORD_LIST, NCL_STATEMENT_INITIAL, NULL },
  { "auxiliary", 2, KEYWORD_AUX, NCL_STATEMENT_AUX, NULL },
  { "set", 2, KEYWORD_BRACED, NCL_STATEMENT_SET, NULL },
  { "bndry", 1, KEYWORD_IGNORED, 0, NULL },
  { "bdry", 1, KEYWORD_IGNORED, 0, NULL },
  { "boundary", 1, KEYWORD_IGNORED, 0, NULL },
  { "only", 2, KEYWORD_IGNORED, 0, NULL },
  { "done", 1, KEYWORD_DONE, 0, NULL },
  { "wiener", 1, KEYWORD_UNSUPPORTED, 0, N_ ("“wiener” noise is not supported") },
  { "markov", 2, KEYWORD_UNSUPPORTED, 0, N_ ("“markov” processes are not supported") },
  { "table", 2, KEYWORD_UNSUPPORTED, 0, N_ ("“table” functions are not supported") },
  { "tabular", 2, KEYWORD_UNSUPPORTED, 0, N_ ("“table” functions are not supported") },
  { "global", 1, KEYWORD_BRACED, NCL_STATEMENT_EVENT, NULL },
  { "volterra", 1, KEYWORD_UNSUPPORTED, 0, N_ ("Volterra integral equations are not supported") },
  { "solve", 2, KEYWORD_UNSUPPORTED, 0,
    N_ ("algebraic equations (“0=” and “solve”) are not supported") },
  { "special", 2, KEYWORD_UNSUPPORTED, 0, N_ ("“special” array functions are not supported") },
  { "export", 2, KEYWORD_UNSUPPORTED, 0, N_ ("“export” to compiled code is not supported") },
  { "options", 1, KEYWORD_UNSUPPORTED, 0, N_ ("an “options” file is not supported; use @ lines") },
};

void
ncl_statement_free (NclStatement *self)
{
  g_free (self->name);
  g_clear_pointer (&self->arguments, g_ptr_array_unref);
  ncl_syntax_free (self->formula);
  g_free (self);
}

void
ncl_reader_warn (NclReader *self, guint line, const char *format, ...)
{
  va_list arguments;

  if (self->model->warnings->len >= NCL_MAX_WARNINGS)
    return;
  va_start (arguments, format);
  const NclWarning warning = { line, g_strdup_vprintf (format, arguments) };
  va_end (arguments);
  g_array_append_val (self->model->warnings, warning);
}

NclStatement *
ncl_reader_add (NclReader *self, NclStatementKind kind, NclSpan span)
{
  NclStatement *statement = g_new (NclStatement, 1);

  *statement =
      (NclStatement){ .kind = kind, .span = span, .line = self->line, .value = NCL_NO_EXPR };
  if (kind < NCL_STATEMENT_OPTIONS)
    statement->name = ncl_span_text (self->code, span);
  g_ptr_array_add (self->statements, statement);
  return statement;
}

gboolean
ncl_reader_check_count (NclReader *self, NclSpan span)
{
  return self->statements->len <= MAX_STATEMENTS
         || ncl_fail_at (self->error, span, _ ("the model is past the limit of %d statements"),
                         MAX_STATEMENTS);
}

static gboolean
has_sign (const NclLexer *lexer, char sign)
{
  return memchr (lexer->text + lexer->token.span.start, sign, lexer->end - lexer->token.span.start)
         != NULL;
}

static gboolean
skip_line (NclReader *self, NclSpan line)
{
  g_autofree char *text = g_strstrip (ncl_span_quote (self->code, line));
  NclLexer lexer = ncl_lexer_start (self->code, line);
  const gboolean has_operator = lexer.token.kind == NCL_TOKEN_OPERATOR;

  ncl_lexer_next (&lexer);
  g_autoptr (NclSyntax) term = has_operator ? ncl_parse_formula (&lexer, NULL) : NULL;
  if (term != NULL)
    ncl_reader_warn (
        self, self->line,
        _ ("skipped “%s”; to continue a formula, end the line before with a backslash"), text);
  else
    ncl_reader_warn (self, self->line, _ ("skipped “%s”, which is not a statement"), text);
  ncl_reader_add (self, NCL_STATEMENT_SKIPPED, line);
  return TRUE;
}

/* Reads "= formula" for the statement about `name`. */
static gboolean
read_formula (NclReader *self, NclLexer *lexer, NclStatement *statement)
{
  if (!ncl_lexer_take (lexer, '='))
    return ncl_lexer_at (lexer, '[')
               ? ncl_parse_unexpected (lexer, self->error)
               : ncl_fail_at (
                   self->error, lexer->token.span,
                   _ ("expected “=” here; statements look like x'=…, x(t+1)=…, q=… or par a=1"));
  statement->formula = ncl_parse_formula (lexer, self->error);
  return statement->formula != NULL;
}

/* In a pattern, a letter is that word in either case, a digit is any number of that value, and
 * other characters stand for themselves. */
static gboolean
is_at (const NclLexer *lexer, char wanted)
{
  if (g_ascii_isdigit (wanted))
    return lexer->token.kind == NCL_TOKEN_NUMBER && lexer->token.value == wanted - '0';
  if (wanted == '+')
    return ncl_lexer_at_operator (lexer, NCL_OP_ADD);
  return g_ascii_isalpha (wanted) ? ncl_lexer_at_word (lexer, (const char[]){ wanted, '\0' })
                                  : ncl_lexer_at (lexer, (gunichar)wanted);
}

/* Moves past a time such as "(0)" or "(t+1)", if that comes next. */
static gboolean
take_time (NclLexer *lexer, const char *pattern)
{
  NclLexer ahead = *lexer;

  for (; *pattern != '\0'; pattern++, ncl_lexer_next (&ahead))
    if (!is_at (&ahead, *pattern))
      return FALSE;
  *lexer = ahead;
  return TRUE;
}

static gboolean
read_list (NclReader *self, NclLexer *lexer, NclStatementKind kind)
{
  while (lexer->token.kind != NCL_TOKEN_END) {
    if (ncl_lexer_take (lexer, ',') || ncl_lexer_take (lexer, ';'))
      continue;
    if (lexer->token.kind != NCL_TOKEN_NAME)
      return ncl_parse_unexpected (lexer, self->error);

    NclStatement *item = ncl_reader_add (self, kind, lexer->token.span);
    ncl_lexer_next (lexer);
    if (kind == NCL_STATEMENT_INITIAL)
      take_time (lexer, "(0)");
    if (ncl_lexer_take (lexer, '=')) {
      item->formula = ncl_parse_item (lexer, self->error);
    } else if (lexer->token.kind == NCL_TOKEN_NUMBER || ncl_lexer_at (lexer, ':')) {
      return ncl_fail_at (self->error, lexer->token.span,
                          _ ("expected “=” here; write a list as a=1, b=2"));
    } else {
      g_autofree char *name = ncl_span_quote (self->code, item->span);
      item->formula = ncl_syntax_number (0);
      ncl_reader_warn (self, self->line, _ ("“%s” is given no value, so it is 0"), name);
    }
    if (item->formula == NULL || !ncl_reader_check_count (self, item->span))
      return FALSE;
  }
  return TRUE;
}

static const char *
find_spelling (const NclSyntax *node, const char *name, int (*compare) (const char *, const char *))
{
  const char *found =
      node->op == NCL_OP_INPUT && compare (node->name, name) == 0 ? node->name : NULL;

  for (guint i = 0; i < node->n_args && found == NULL; i++)
    found = find_spelling (node->args[i], name, compare);
  return found;
}

/* In f(V)=v^2 the v is the argument, as in XPPAUT, even if the model has a variable v. Only a body
 * that also has the argument's own spelling can mean two things by the two. */
static void
respell_arguments (const NclStatement *function)
{
  GPtrArray *arguments = function->arguments;

  for (guint i = 0; i < arguments->len; i++) {
    const char *used = find_spelling (function->formula, arguments->pdata[i], g_ascii_strcasecmp);

    if (used != NULL && find_spelling (function->formula, arguments->pdata[i], strcmp) == NULL
        && !g_ptr_array_find_with_equal_func (arguments, used, g_str_equal, NULL)) {
      g_free (arguments->pdata[i]);
      arguments->pdata[i] = g_strdup (used);
    }
  }
}

static gboolean
read_function (NclReader *self, NclLexer *lexer, NclSpan name)
{
  NclStatement *function = ncl_reader_add (self, NCL_STATEMENT_FUNCTION, name);

  function->arguments = g_ptr_array_new_with_free_func (g_free);
  do {
    ncl_lexer_next (lexer);
    if (lexer->token.kind != NCL_TOKEN_NAME)
      break;
    if (function->arguments->len == NCL_MAX_ARGUMENTS)
      return ncl_fail_at (self->error, name, _ ("a function is limited to %d arguments"),
                          NCL_MAX_ARGUMENTS);

    char *argument = ncl_span_text (self->code, lexer->token.span);
    const gboolean repeated =
        g_ptr_array_find_with_equal_func (function->arguments, argument, g_str_equal, NULL);
    g_ptr_array_add (function->arguments, argument);
    if (repeated)
      return ncl_fail_at (self->error, lexer->token.span, _ ("two arguments have this name"));
    ncl_lexer_next (lexer);
  } while (ncl_lexer_at (lexer, ','));
  if (function->arguments->len == 0 || !ncl_lexer_take (lexer, ')'))
    return ncl_fail_at (
        self->error, lexer->token.span,
        _ ("expected a function such as f(u,v)=…, a start x(0)=… or a map x(t+1)=…"));
  if (!read_formula (self, lexer, function))
    return FALSE;
  respell_arguments (function);
  return TRUE;
}

static gboolean
refuse_second_order (NclReader *self, NclSpan name)
{
  g_autofree char *x = ncl_span_quote (self->code, name);

  return ncl_fail_at (self->error, name,
                      _ ("write a second-order equation as two of first order: %s'=v and v'=…"), x);
}

static gboolean
read_leibniz (NclReader *self, NclLexer *lexer, NclSpan name)
{
  const NclSpan variable = { name.start + 1, name.end };

  ncl_lexer_next (lexer);
  if (g_ascii_tolower (self->code[name.start]) != 'd' || !ncl_lexer_at_word (lexer, "dt")
      || ncl_lexer_start (self->code, variable).token.kind != NCL_TOKEN_NAME)
    return ncl_fail_at (self->error, (NclSpan){ name.start, lexer->token.span.end },
                        _ ("write an equation as x'=… or dx/dt=…"));
  ncl_lexer_next (lexer);
  return read_formula (self, lexer, ncl_reader_add (self, NCL_STATEMENT_VARIABLE, variable));
}

static gboolean
read_primed (NclReader *self, NclLexer *lexer, NclSpan name)
{
  if (ncl_lexer_at (lexer, '\''))
    return refuse_second_order (self, name);
  take_time (lexer, "(t)");
  return read_formula (self, lexer, ncl_reader_add (self, NCL_STATEMENT_VARIABLE, name));
}

/* The name is only a heading, so it may be P.E. or Glucose(mM). */
static gboolean
read_aux (NclReader *self, NclLexer *lexer)
{
  NclSpan name = lexer->token.span;

  if (lexer->token.kind != NCL_TOKEN_NAME)
    return ncl_parse_unexpected (lexer, self->error);
  while (lexer->token.kind != NCL_TOKEN_END && !ncl_lexer_at (lexer, '=')
         && !ncl_lexer_at (lexer, '[') && !ncl_lexer_at (lexer, ',') && !ncl_lexer_at (lexer, '"'))
    ncl_lexer_next (lexer);
  name.end = lexer->consumed;
  return read_formula (self, lexer, ncl_reader_add (self, NCL_STATEMENT_AUX, name));
}

/* Prose has two words in a row where a list has its first "name=". */
static gboolean
starts_list (const NclLexer *lexer)
{
  NclLexer ahead = *lexer;

  ncl_lexer_next (&ahead);
  return has_sign (lexer, '=')
         && (lexer->token.kind != NCL_TOKEN_NAME || ahead.token.kind != NCL_TOKEN_NAME);
}

/* XPPAUT goes by the first letters alone, and so takes prose for statements. Here the word must
 * also be spelt like the keyword, or the rest of the line must look like that statement. */
static gboolean
is_keyword (const Keyword *keyword, const char *word, const NclLexer *rest)
{
  const gboolean whole = g_str_has_prefix (word, keyword->word);
  const gboolean spelt = whole || g_str_has_prefix (keyword->word, word);

  if (strncmp (word, keyword->word, keyword->letters) != 0)
    return FALSE;
  switch (keyword->use) {
  case KEYWORD_LIST:
  case KEYWORD_AUX:
    return starts_list (rest)
           || (spelt && (keyword->kind != NCL_STATEMENT_INITIAL || has_sign (rest, '=')));
  case KEYWORD_BRACED:
    return spelt || has_sign (rest, '{');
  case KEYWORD_UNSUPPORTED:
    /* "So" is a word, and a real “solve” comes with a “0=” line that is refused anyway. */
    return (spelt && !g_str_equal (word, "so")) || has_sign (rest, '{');
  default:
    return spelt;
  }
}

static gboolean
read_keyword_line (NclReader *self, NclLexer *lexer, NclSpan word, gboolean *done)
{
  g_autofree char *lower = g_ascii_strdown (self->code + word.start, word.end - word.start);
  const NclSpan line = { word.start, lexer->end };

  for (guint i = 0; i < G_N_ELEMENTS (keywords); i++) {
    if (!is_keyword (&keywords[i], lower, lexer))
      continue;
    switch (keywords[i].use) {
    case KEYWORD_LIST:
      return read_list (self, lexer, keywords[i].kind);
    case KEYWORD_AUX:
      return read_aux (self, lexer);
    case KEYWORD_BRACED:
      return ncl_reader_add (self, keywords[i].kind, (NclSpan){ word.end, lexer->end }) != NULL;
    case KEYWORD_DONE:
      *done = lexer->token.kind == NCL_TOKEN_END || g_str_equal (lower, "done");
      return *done || skip_line (self, line);
    case KEYWORD_UNSUPPORTED:
      return ncl_fail_at (self->error, word, "%s", _ (keywords[i].refusal));
    default:
      return TRUE;
    }
  }
  return skip_line (self, line);
}

static gboolean
read_named (NclReader *self, NclLexer *lexer, gboolean *done)
{
  NclLexer first = *lexer;
  const NclSpan name = lexer->token.span;

  ncl_lexer_next (lexer);
  if (!has_sign (lexer, '='))
    return read_keyword_line (self, lexer, name, done);
  if (ncl_lexer_take (lexer, '\''))
    return read_primed (self, lexer, name);
  if (ncl_lexer_at (lexer, '"') || ncl_lexer_at (lexer, DOUBLE_PRIME))
    return refuse_second_order (self, name);

  NclLexer ahead = *lexer;
  take_time (&ahead, "(t)");
  if (ncl_lexer_at_operator (&ahead, NCL_OP_DIV))
    return read_leibniz (self, &ahead, name);
  if (take_time (lexer, "(0)"))
    return read_list (self, &first, NCL_STATEMENT_INITIAL);
  if (take_time (lexer, "(t+1)") || take_time (lexer, "(n+1)")) {
    self->model->is_map = TRUE;
    return read_formula (self, lexer, ncl_reader_add (self, NCL_STATEMENT_VARIABLE, name));
  }
  if (ncl_lexer_at (lexer, '('))
    return read_function (self, lexer, name);
  if (!lexer->token.spaced || ncl_lexer_at (lexer, '='))
    return read_formula (self, lexer, ncl_reader_add (self, NCL_STATEMENT_QUANTITY, name));
  return read_keyword_line (self, lexer, name, done);
}

gboolean
ncl_reader_read_statement (NclReader *self, NclSpan line, gboolean *done)
{
  NclLexer lexer = ncl_lexer_start (self->code, line);
  const NclToken first = lexer.token;

  if (first.kind == NCL_TOKEN_END)
    return TRUE;
  if (first.kind == NCL_TOKEN_NAME)
    return read_named (self, &lexer, done);
  if (ncl_lexer_take (&lexer, '@'))
    return ncl_reader_add (self, NCL_STATEMENT_OPTIONS, (NclSpan){ first.span.end, line.end })
           != NULL;
  if (ncl_lexer_take (&lexer, '!') && lexer.token.kind == NCL_TOKEN_NAME)
    return read_named (self, &lexer, done);
  if (first.kind == NCL_TOKEN_NUMBER && first.value == 0 && has_sign (&lexer, '='))
    return ncl_fail_at (self->error, first.span, "%s",
                        _ ("algebraic equations (“0=” and “solve”) are not supported"));
  if (first.kind == NCL_TOKEN_NUMBER && self->line == 1) {
    ncl_lexer_next (&lexer);
    if (lexer.token.kind == NCL_TOKEN_END || lexer.token.kind == NCL_TOKEN_NUMBER)
      return ncl_fail_at (
          self->error, first.span,
          _ ("XPPAUT’s old format, which starts with the number of equations, is not supported"));
  }
  return skip_line (self, line);
}
