/* Splits a model's text into lines and tells the statements apart. */
#include "ncl-reader-private.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_WARNINGS 100
#define MAX_STATEMENTS 20000

typedef enum {
  KEYWORD_LIST,
  KEYWORD_AUX,
  KEYWORD_SET,
  KEYWORD_IGNORED,
  KEYWORD_DONE,
  KEYWORD_UNSUPPORTED
} KeywordUse;

/* XPPAUT knows a keyword by its first `letters` letters. */
static const struct {
  const char *word;
  guint letters;
  KeywordUse use;
  NclStatementKind kind;
  const char *refusal;
} keywords[] = {
  { "parameters", 1, KEYWORD_LIST, NCL_STATEMENT_PARAMETER, NULL },
  { "numbers", 1, KEYWORD_LIST, NCL_STATEMENT_CONSTANT, NULL },
  { "initial", 1, KEYWORD_LIST, NCL_STATEMENT_INITIAL, NULL },
  { "auxiliary", 2, KEYWORD_AUX, NCL_STATEMENT_AUX, NULL },
  { "set", 2, KEYWORD_SET, NCL_STATEMENT_SET, NULL },
  { "bndry", 1, KEYWORD_IGNORED, 0, NULL },
  { "bdry", 1, KEYWORD_IGNORED, 0, NULL },
  { "boundary", 1, KEYWORD_IGNORED, 0, NULL },
  { "only", 2, KEYWORD_IGNORED, 0, NULL },
  { "done", 1, KEYWORD_DONE, 0, NULL },
  { "wiener", 1, KEYWORD_UNSUPPORTED, 0, N_ ("“wiener” noise is not supported") },
  { "markov", 2, KEYWORD_UNSUPPORTED, 0, N_ ("“markov” processes are not supported") },
  { "table", 2, KEYWORD_UNSUPPORTED, 0, N_ ("“table” functions are not supported") },
  { "tabular", 2, KEYWORD_UNSUPPORTED, 0, N_ ("“table” functions are not supported") },
  { "global", 1, KEYWORD_UNSUPPORTED, 0, N_ ("“global” events are not supported") },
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

  if (self->model->warnings->len >= MAX_WARNINGS)
    return;
  va_start (arguments, format);
  const NclWarning warning = { line, g_strdup_vprintf (format, arguments) };
  va_end (arguments);
  g_array_append_val (self->model->warnings, warning);
}

static NclStatement *
add (NclReader *self, NclStatementKind kind, NclSpan span)
{
  NclStatement *statement = g_new (NclStatement, 1);

  *statement =
      (NclStatement){ .kind = kind, .span = span, .line = self->line, .value = NCL_NO_EXPR };
  if (kind < NCL_STATEMENT_OPTIONS)
    statement->name = ncl_span_text (self->code, span);
  g_ptr_array_add (self->statements, statement);
  return statement;
}

static gboolean
check_count (NclReader *self, NclSpan span)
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
  g_autofree char *text = ncl_span_quote (self->code, line);

  ncl_reader_warn (self, self->line, _ ("skipped “%s”, which is not a statement"),
                   g_strstrip (text));
  return TRUE;
}

/* Reads "= formula" for the statement about `name`. */
static gboolean
read_formula (NclReader *self, NclLexer *lexer, NclStatement *statement)
{
  if (!ncl_lexer_take (lexer, '='))
    return ncl_lexer_at (lexer, '[')
               ? ncl_parse_unexpected (lexer, self->error)
               : ncl_fail_at (self->error, lexer->token.span, _ ("expected “=” here"));
  statement->formula = ncl_parse_formula (lexer, self->error);
  return statement->formula != NULL;
}

/* Moves past "(0)", if that comes next. */
static gboolean
take_zero_time (NclLexer *lexer)
{
  NclLexer ahead = *lexer;

  if (!ncl_lexer_take (&ahead, '(') || ahead.token.kind != NCL_TOKEN_NUMBER
      || ahead.token.value != 0)
    return FALSE;
  ncl_lexer_next (&ahead);
  if (!ncl_lexer_take (&ahead, ')'))
    return FALSE;
  *lexer = ahead;
  return TRUE;
}

/* Moves past "(t+1)", if that comes next. */
static gboolean
take_next_time (NclLexer *lexer)
{
  NclLexer ahead = *lexer;

  if (!ncl_lexer_take (&ahead, '(') || !ncl_lexer_at_word (&ahead, "t"))
    return FALSE;
  ncl_lexer_next (&ahead);
  if (!ncl_lexer_at_operator (&ahead, NCL_OP_ADD))
    return FALSE;
  ncl_lexer_next (&ahead);
  const gboolean is_one = ahead.token.kind == NCL_TOKEN_NUMBER && ahead.token.value == 1;
  ncl_lexer_next (&ahead);
  if (!is_one || !ncl_lexer_take (&ahead, ')'))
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

    NclStatement *item = add (self, kind, lexer->token.span);
    ncl_lexer_next (lexer);
    if (kind == NCL_STATEMENT_INITIAL)
      take_zero_time (lexer);
    item->formula =
        ncl_lexer_take (lexer, '=') ? ncl_parse_item (lexer, self->error) : ncl_syntax_number (0);
    if (item->formula == NULL || !check_count (self, item->span))
      return FALSE;
  }
  return TRUE;
}

static gboolean
read_function (NclReader *self, NclLexer *lexer, NclSpan name)
{
  NclStatement *function = add (self, NCL_STATEMENT_FUNCTION, name);

  function->arguments = g_ptr_array_new_with_free_func (g_free);
  do {
    ncl_lexer_next (lexer);
    if (lexer->token.kind != NCL_TOKEN_NAME)
      break;
    if (function->arguments->len == NCL_MAX_ARGUMENTS)
      return ncl_fail_at (self->error, name, _ ("a function is limited to %d arguments"),
                          NCL_MAX_ARGUMENTS);
    g_ptr_array_add (function->arguments, ncl_span_text (self->code, lexer->token.span));
    ncl_lexer_next (lexer);
  } while (ncl_lexer_at (lexer, ','));
  if (function->arguments->len == 0 || !ncl_lexer_take (lexer, ')'))
    return ncl_fail_at (
        self->error, lexer->token.span,
        _ ("expected a function such as f(u,v)=…, a start x(0)=… or a map x(t+1)=…"));
  return read_formula (self, lexer, function);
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
  return read_formula (self, lexer, add (self, NCL_STATEMENT_VARIABLE, variable));
}

static gboolean
read_primed (NclReader *self, NclLexer *lexer, NclSpan name)
{
  NclLexer ahead = *lexer;

  if (ncl_lexer_at (lexer, '\''))
    return refuse_second_order (self, name);
  if (ncl_lexer_take (&ahead, '(') && ncl_lexer_at_word (&ahead, "t")) {
    ncl_lexer_next (&ahead);
    if (ncl_lexer_take (&ahead, ')'))
      *lexer = ahead;
  }
  return read_formula (self, lexer, add (self, NCL_STATEMENT_VARIABLE, name));
}

static gboolean
read_keyword_line (NclReader *self, NclLexer *lexer, NclSpan word, gboolean *done)
{
  g_autofree char *lower = g_ascii_strdown (self->code + word.start, word.end - word.start);
  const NclSpan line = { word.start, lexer->end };

  for (guint i = 0; i < G_N_ELEMENTS (keywords); i++) {
    /* Prose must not be taken for a keyword just because of its first letter, as XPPAUT does. */
    const gboolean spelt =
        g_str_has_prefix (keywords[i].word, lower) || g_str_has_prefix (lower, keywords[i].word);
    const gboolean assigns = has_sign (lexer, '=') && keywords[i].use <= KEYWORD_SET;

    if (strncmp (lower, keywords[i].word, keywords[i].letters) != 0 || !(spelt || assigns))
      continue;
    switch (keywords[i].use) {
    case KEYWORD_LIST:
      return read_list (self, lexer, keywords[i].kind);
    case KEYWORD_AUX:
      if (lexer->token.kind != NCL_TOKEN_NAME)
        return ncl_parse_unexpected (lexer, self->error);
      word = lexer->token.span;
      ncl_lexer_next (lexer);
      return read_formula (self, lexer, add (self, NCL_STATEMENT_AUX, word));
    case KEYWORD_SET:
      return add (self, NCL_STATEMENT_SET, (NclSpan){ word.end, lexer->end }) != NULL;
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
  if (ncl_lexer_at (lexer, '"') || ncl_lexer_at (lexer, 0x2033))
    return refuse_second_order (self, name);
  if (ncl_lexer_at_operator (lexer, NCL_OP_DIV))
    return read_leibniz (self, lexer, name);
  if (take_zero_time (lexer))
    return read_list (self, &first, NCL_STATEMENT_INITIAL);
  if (take_next_time (lexer)) {
    self->model->is_map = TRUE;
    return read_formula (self, lexer, add (self, NCL_STATEMENT_VARIABLE, name));
  }
  if (ncl_lexer_at (lexer, '('))
    return read_function (self, lexer, name);
  if (!lexer->token.spaced || ncl_lexer_at (lexer, '='))
    return read_formula (self, lexer, add (self, NCL_STATEMENT_QUANTITY, name));
  return read_keyword_line (self, lexer, name, done);
}

static gboolean
read_statement (NclReader *self, NclSpan line, gboolean *done)
{
  NclLexer lexer = ncl_lexer_start (self->code, line);
  const NclToken first = lexer.token;

  if (first.kind == NCL_TOKEN_END)
    return TRUE;
  if (first.kind == NCL_TOKEN_NAME)
    return read_named (self, &lexer, done);
  if (ncl_lexer_take (&lexer, '@'))
    return add (self, NCL_STATEMENT_OPTIONS, (NclSpan){ first.span.end, line.end }) != NULL;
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

/* Blanks the comment and joins continued lines. Returns the end of the joined line. */
static guint
join_line (char *code, guint at, guint *extra_lines)
{
  for (;;) {
    at += (guint)strcspn (code + at, "#\\\n");

    const gboolean continued = code[at] == '\\';
    const guint rest = (guint)strcspn (code + at, "\n");
    memset (code + at, ' ', rest);
    at += rest;
    if (!continued || code[at] == '\0')
      return at;
    code[at] = ' ';
    ++*extra_lines;
  }
}

static gboolean
read_comment (NclReader *self, NclSpan line)
{
  const char *text = self->code + line.start;

  if (g_str_has_prefix (text, "#include ") && strchr (" \t", text[9]) == NULL
      && memchr (text + 9, '.', line.end - line.start - 9) != NULL)
    return ncl_fail_at (self->error, line,
                        _ ("“#include” is not supported; paste the other file in"));
  if (text[0] == '%' && text[1] == '[')
    return ncl_fail_at (self->error, line, _ ("arrays are not supported"));
  if (text[0] == '"')
    add (self, NCL_STATEMENT_NOTE, (NclSpan){ line.start + 1, line.end });
  else if (text[0] == '#' && text[1] == ':')
    add (self, NCL_STATEMENT_ANNOTATION, (NclSpan){ line.start + 2, line.end });
  return TRUE;
}

gboolean
ncl_reader_collect (NclReader *self)
{
  gboolean done = FALSE;

  self->line = 1;
  for (guint at = 0; self->code[at] != '\0' && !done;) {
    const guint start = at + (guint)strspn (self->code + at, " \t");
    const gboolean is_comment =
        self->code[start] != '\0' && strchr ("#%\"", self->code[start]) != NULL;
    guint n_lines = 1;
    const NclSpan line = { start, is_comment ? start + (guint)strcspn (self->code + start, "\n")
                                             : join_line (self->code, start, &n_lines) };

    if (!(is_comment ? read_comment (self, line) : read_statement (self, line, &done))
        || !check_count (self, line))
      return FALSE;
    self->line += n_lines;
    at = line.end + (self->code[line.end] != '\0' ? 1 : 0);
  }
  return TRUE;
}
