/* Tells the statements apart, one line at a time. */
#include "ncl-name.h"
#include "ncl-reader-private.h"
#include "ncl-symbol.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_STATEMENTS 20000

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
  g_clear_pointer (&self->kin, g_ptr_array_unref);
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

static char *
name_in (NclReader *self, NclSpan span, NclStatementKind kind)
{
  NclLexer lexer = ncl_lexer_start (self->code, span);
  g_autofree char *written = ncl_span_text (self->code, span);
  char *name = kind == NCL_STATEMENT_AUX ? NULL : ncl_symbol_take_leibniz (&lexer);

  if (name == NULL && kind != NCL_STATEMENT_AUX)
    name = ncl_symbol_take (&lexer);
  if (name == NULL)
    return g_steal_pointer (&written);
  self->met_print |= strpbrk (written, "\\{[") != NULL || strstr (written, "₊") != NULL;
  return name;
}

NclStatement *
ncl_reader_add (NclReader *self, NclStatementKind kind, NclSpan span)
{
  NclStatement *statement = g_new (NclStatement, 1);

  *statement =
      (NclStatement){ .kind = kind, .span = span, .line = self->line, .value = NCL_NO_EXPR };
  statement->order = kind == NCL_STATEMENT_VARIABLE;
  if (kind < NCL_STATEMENT_OPTIONS)
    statement->name = name_in (self, span, kind);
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
  g_auto (NclHead) head = { 0 };
  g_autofree char *derivative =
      self->is_plain && ncl_head_find (self->code, line, FALSE, &head) && head.index == '\0'
          ? ncl_symbol_derivative (head.name, (guint)head.order)
          : NULL;
  if (derivative != NULL)
    ncl_reader_warn (self, self->line,
                     _ ("skipped “%s”, as the rest is in XPPAUT’s format; write it as %s=…"), text,
                     derivative);
  else if (term != NULL)
    ncl_reader_warn (
        self, self->line,
        _ ("skipped “%s”; to continue a formula, end the line before with a backslash"), text);
  else
    ncl_reader_warn (self, self->line, _ ("skipped “%s”, which is not a statement"), text);
  ncl_reader_add (self, NCL_STATEMENT_SKIPPED, line);
  return TRUE;
}

static gboolean
is_last_token (NclLexer lexer)
{
  ncl_lexer_next (&lexer);
  return lexer.token.kind == NCL_TOKEN_END;
}

/* A formula ends with its line, or at a comma or semicolon that another statement follows. */
static NclSpan
find_formula (NclReader *self, NclSpan rest)
{
  NclLexer lexer = ncl_lexer_start (self->code, rest);
  NclSpan formula = { lexer.token.span.start, rest.end };

  for (int depth = 0; lexer.token.kind != NCL_TOKEN_END; ncl_lexer_next (&lexer)) {
    depth += ncl_lexer_bracket (&lexer);
    if (depth != 0 || !(ncl_lexer_at (&lexer, ',') || ncl_lexer_at (&lexer, ';'))
        || g_ascii_isdigit (self->code[lexer.token.span.end]))
      continue;
    if (has_sign (&lexer, '=')) {
      self->resume = lexer.token.span.end;
      self->met_print = TRUE;
      return (NclSpan){ formula.start, lexer.consumed };
    }
    if (is_last_token (lexer))
      return (NclSpan){ formula.start, lexer.consumed };
    return formula;
  }
  formula.end = lexer.consumed;
  return formula;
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
  statement->right = find_formula (self, (NclSpan){ lexer->consumed, lexer->end });
  return TRUE;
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

/* Moves past x, x' or dx/dt. Returns whether there was one, and then sets `has_step` if it has a
 * time such as (0) or [−1], which is `step`. */
static gboolean
take_start (NclLexer *lexer, int *step, gboolean *has_step)
{
  g_autofree char *symbol = ncl_symbol_take_leibniz (lexer);
  char letter = '\0';

  if (symbol == NULL)
    symbol = ncl_symbol_take (lexer);

  NclLexer ahead = *lexer;
  *has_step = symbol != NULL
              && (ncl_symbol_take_index (&ahead, "()", &letter, step)
                  || ncl_symbol_take_index (&ahead, "[]", &letter, step))
              && letter == '\0';
  if (*has_step)
    *lexer = ahead;
  else
    *step = 0;
  return symbol != NULL;
}

/* Refuses “a 2” or “a: 2”, where the lexer is after the name. */
static gboolean
refuse_item (NclReader *self, NclLexer *lexer, NclSpan name)
{
  g_autofree char *written = ncl_span_text (self->code, name),
                  *mended = g_strconcat (written, "=", NULL);

  ncl_fail_at (self->error, lexer->token.span, _ ("expected “=” here; write a list as a=1, b=2"));
  ncl_lexer_take (lexer, ':');
  ncl_error_offer (self->error, (NclSpan){ name.start, lexer->token.span.start }, mended);
  return FALSE;
}

static gboolean
read_list (NclReader *self, NclLexer *lexer, NclStatementKind kind, gboolean has_keyword)
{
  while (lexer->token.kind != NCL_TOKEN_END) {
    if (ncl_lexer_take (lexer, ',') || ncl_lexer_take (lexer, ';'))
      continue;

    NclSpan name = lexer->token.span;
    gboolean has_step = FALSE;
    int step = 0;
    if (kind == NCL_STATEMENT_INITIAL ? !take_start (lexer, &step, &has_step)
                                      : lexer->token.kind != NCL_TOKEN_NAME)
      return ncl_parse_unexpected (lexer, self->error);
    if (kind != NCL_STATEMENT_INITIAL)
      ncl_lexer_next (lexer);
    name.end = lexer->consumed;
    /* In print, the k of “x(0) = 1, k = 2” begins another statement. */
    if (!has_keyword && !has_step && !self->is_plain) {
      self->resume = name.start;
      return TRUE;
    }

    NclStatement *item = ncl_reader_add (self, kind, name);
    item->order = step;
    if (ncl_lexer_take (lexer, '=')) {
      const guint start = lexer->token.span.start;
      /* This only finds where the value ends. It is read once the names are known. */
      g_autoptr (NclSyntax) value = ncl_parse_item (lexer, self->error);

      if (value == NULL)
        return FALSE;
      item->right = (NclSpan){ start, lexer->consumed };
    } else if (lexer->token.kind == NCL_TOKEN_NUMBER || ncl_lexer_at (lexer, ':')) {
      return refuse_item (self, lexer, name);
    } else {
      g_autofree char *shown = ncl_span_quote (self->code, item->span);
      item->formula = ncl_syntax_number (0);
      ncl_reader_warn (self, self->line, _ ("“%s” is given no value, so it is 0"), shown);
    }
    if (!ncl_reader_check_count (self, item->span))
      return FALSE;
  }
  return TRUE;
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

    char *argument = ncl_lexer_name (lexer);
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
  return read_formula (self, lexer, function);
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
      return read_list (self, lexer, keywords[i].kind, TRUE);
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

  NclLexer ahead = *lexer;
  take_time (&ahead, "(t)");
  if (ncl_lexer_at_operator (&ahead, NCL_OP_DIV))
    return read_leibniz (self, &ahead, name);
  if (self->is_plain && take_time (lexer, "(0)"))
    return read_list (self, &first, NCL_STATEMENT_INITIAL, FALSE);

  NclLexer time = *lexer;
  ncl_lexer_next (&time);
  if (take_time (lexer, "(t+1)") || take_time (lexer, "(n+1)")) {
    NclStatement *variable = ncl_reader_add (self, NCL_STATEMENT_VARIABLE, name);

    self->model->is_map = TRUE;
    variable->index = ncl_lexer_at_word (&time, "n") ? 'n' : 't';
    return read_formula (self, lexer, variable);
  }
  if (!lexer->token.spaced && ncl_lexer_at (lexer, '[')) {
    g_free (ncl_symbol_take (&first));
    return read_formula (
        self, &first,
        ncl_reader_add (self, NCL_STATEMENT_QUANTITY, (NclSpan){ name.start, first.consumed }));
  }
  if (ncl_lexer_at (lexer, '('))
    return read_function (self, lexer, name);
  if (!lexer->token.spaced || ncl_lexer_at (lexer, '='))
    return read_formula (self, lexer, ncl_reader_add (self, NCL_STATEMENT_QUANTITY, name));
  return read_keyword_line (self, lexer, name, done);
}

/* How many letters of a keyword a line begins with, or 0. */
static gsize
keyword_length (const NclLexer *lexer)
{
  NclLexer rest = *lexer;
  g_autofree char *name = ncl_span_text (lexer->text, lexer->token.span);
  g_autofree char *word = g_ascii_strdown (name, -1);

  ncl_lexer_next (&rest);
  if (!rest.token.spaced || rest.token.kind != NCL_TOKEN_NAME || ncl_name_to_greek (word) != NULL)
    return 0;
  for (guint i = 0; i < G_N_ELEMENTS (keywords); i++)
    if (strncmp (word, keywords[i].word, keywords[i].letters) == 0
        && (g_str_has_prefix (word, keywords[i].word) || g_str_has_prefix (keywords[i].word, word)))
      return strlen (word);
  return 0;
}

/* In “b x' + x = 0” the b is a factor, though alone it is short for a keyword. Only “i” can be
 * followed by a derivative as a keyword. */
static gboolean
find_equation (const NclReader *self, NclSpan line, NclHead *head)
{
  NclLexer lexer = ncl_lexer_start (self->code, line), second = lexer;
  const gsize letters = keyword_length (&lexer);

  ncl_lexer_next (&second);
  if (letters > 1 || ncl_lexer_at (&lexer, '@') || ncl_lexer_at (&lexer, '!')
      || (letters == 1 && self->code[lexer.token.span.start] == 'i'))
    return FALSE;

  const gboolean is_definition = lexer.token.kind == NCL_TOKEN_NAME
                                 && (ncl_lexer_at (&second, '=') || ncl_lexer_at (&second, '('));
  return ncl_head_find (self->code, line, letters == 0 && !is_definition, head);
}

static gboolean
read_equation (NclReader *self, NclSpan line, NclHead *head)
{
  NclStatement *variable = ncl_reader_add (self, NCL_STATEMENT_VARIABLE, head->span);
  const gboolean is_alone = ncl_lexer_start (self->code, line).token.span.start == head->span.start
                            && head->left.end == head->span.end;
  g_autofree char *stem = NULL;

  /* The mẍ of mẍ = −kx is one symbol, but more than the derivative. */
  ncl_symbol_order (variable->name, &stem);
  if (!is_alone || (head->index == '\0' && !g_str_equal (stem, head->name)))
    variable->left = head->left;
  g_free (variable->name);
  variable->name = g_steal_pointer (&head->name);
  variable->order = head->order;
  variable->index = head->index;
  variable->may_be_run = head->may_be_run;
  variable->right = find_formula (self, (NclSpan){ head->right_start, line.end });
  self->model->is_map |= head->index != '\0';
  return TRUE;
}

static gboolean
is_start (NclLexer lexer)
{
  gboolean has_step = FALSE;
  int step = 0;

  return take_start (&lexer, &step, &has_step) && has_step && ncl_lexer_at (&lexer, '=');
}

static gboolean
read_derived (NclReader *self, NclLexer *lexer, gboolean *done)
{
  const guint first = self->statements->len;

  if (!read_named (self, lexer, done))
    return FALSE;
  if (self->statements->len > first)
    ((NclStatement *)self->statements->pdata[first])->is_derived = TRUE;
  return TRUE;
}

gboolean
ncl_reader_read_statement (NclReader *self, NclSpan line, gboolean *done)
{
  NclLexer lexer = ncl_lexer_start (self->code, line);
  const NclToken first = lexer.token;

  if (first.kind == NCL_TOKEN_END)
    return TRUE;
  if (self->is_plain && self->code[first.span.start] == '\\')
    return skip_line (self, line);
  if (is_start (lexer))
    return read_list (self, &lexer, NCL_STATEMENT_INITIAL, FALSE);

  g_auto (NclHead) head = { 0 };
  if (!self->is_plain && find_equation (self, line, &head))
    return read_equation (self, line, &head);
  if (first.kind == NCL_TOKEN_NAME)
    return read_named (self, &lexer, done);
  if (ncl_lexer_take (&lexer, '@'))
    return ncl_reader_add (self, NCL_STATEMENT_OPTIONS, (NclSpan){ first.span.end, line.end })
           != NULL;
  if (ncl_lexer_take (&lexer, '!') && lexer.token.kind == NCL_TOKEN_NAME)
    return read_derived (self, &lexer, done);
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
