/* A statement with a range such as [1..9], or a block from %[1..9] to %, is repeated for each j in
 * the range, with every bracket that holds a formula of j replaced by its value. */
#include "ncl-arrays.h"

#include "ncl-model.h"
#include "ncl-parser.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* An array that holds no equations may be as long as a list of parameters. */
#define MAX_MEMBERS NCL_MAX_PARAMETERS
/* Whole numbers up to here are exact in a double, and print without an exponent. */
#define LARGEST_INDEX 1e15
/* A line that starts as x[j]', dx[j]/dt or x[j](t+1) does. */
#define EQUATION_OF_MEMBER "(?m)^[^=\n]*\\]\\w*\\s*(['′’]|/\\s*dt|\\(\\s*[tn]\\s*\\+)"

typedef struct {
  NclSpan span; /* with its brackets; empty outside an array */
  double first, last;
} Range;

typedef struct {
  NclSourceMap *source;
  char *code; /* the typed text with comments and continuation marks blanked */
  Range range;
  double j;
  gboolean numbers_are_indices; /* x[1] is x1, rather than a step of the map x[k+1]=… */
  double size;                  /* of the text once the arrays so far are repeated */
  GError **error;
} Expander;

static guint
end_of_line (const char *text, guint at)
{
  return at + (guint)strcspn (text + at, "\n");
}

static guint
skip_blanks (const char *text, guint at)
{
  return at + (guint)strspn (text + at, " \t");
}

static gboolean
matches (const Expander *self, const char *pattern, NclSpan span)
{
  g_autofree char *text = ncl_span_text (self->code, span);

  return g_regex_match_simple (pattern, text, G_REGEX_CASELESS, G_REGEX_MATCH_DEFAULT);
}

/* Leaves a statement on each line, and of a line that starts with % only that sign or its range. */
static void
blank_comments (char *code)
{
  gboolean in_comment = FALSE, in_statement = FALSE;

  for (guint at = 0; code[at] != '\0';) {
    const guint start = skip_blanks (code, at), end = end_of_line (code, start);
    const gboolean is_comment = !in_statement && strchr ("#%\"", code[start]) != NULL;
    guint cut = start, last = end;

    while (last > start && g_ascii_isspace (code[last - 1]))
      last--;
    if (is_comment || in_comment) {
      const gboolean is_block = code[start] == '%' && code[start + 1] == '[';

      in_comment = last > start && code[last - 1] == '\\' && code[start] != '"'
                   && code[start + 1] != ':' && !is_block;
      cut += is_block ? (guint)strcspn (code + start, "#\n") : code[start] == '%';
    } else {
      while (cut < end && code[cut] != '#'
             && (code[cut] != '\\' || g_ascii_isalpha (code[cut + 1])))
        cut++;
      in_statement = code[cut] == '\\';
    }
    memset (code + cut, ' ', end - cut);
    at = end + (code[end] != '\0');
    if (in_statement && at > end)
      code[end] = ' ';
  }
}

/* The next pair of square brackets with none inside, or an empty span at the end of `within`. */
static NclSpan
next_brackets (const char *code, NclSpan within)
{
  guint open = within.end;

  for (guint at = within.start; at < within.end; at++)
    if (code[at] == '[')
      open = at;
    else if (code[at] == ']' && open < at)
      return (NclSpan){ open, at + 1 };
  return (NclSpan){ within.end, within.end };
}

static const char *
find_dots (const char *code, NclSpan span)
{
  return g_strstr_len (code + span.start, span.end - span.start, "..");
}

/* Fails for a formula with any name but j, and for j outside an array. */
static gboolean
evaluate (const Expander *self, const NclSyntax *node, double *value)
{
  double args[3] = { 0 };
  NclOp op = node->op;

  *value = op == NCL_OP_CONST ? node->value : self->j;
  if (op == NCL_OP_CONST || op == NCL_OP_INPUT)
    return op == NCL_OP_CONST || (g_ascii_strcasecmp (node->name, "j") == 0 && !isnan (self->j));
  if ((op == NCL_OP_CALL && !ncl_op_find_function (node->name, &op))
      || node->n_args != ncl_op_arity (op))
    return FALSE;
  for (guint i = 0; i < node->n_args; i++)
    if (!evaluate (self, node->args[i], &args[i]))
      return FALSE;
  *value = ncl_op_apply (op, args[0], args[1], args[2]);
  return TRUE;
}

static gboolean
read_index (const Expander *self, NclSpan span, double *value)
{
  NclLexer lexer = ncl_lexer_start (self->code, span);
  g_autoptr (NclSyntax) formula = ncl_parse_formula (&lexer, NULL);

  return formula != NULL && evaluate (self, formula, value);
}

static gboolean
is_whole (double value)
{
  return value == floor (value) && fabs (value) < LARGEST_INDEX;
}

/* Sets the range to the one in `statement`, if it has any. */
static gboolean
find_range (Expander *self, NclSpan statement)
{
  for (NclSpan pair = next_brackets (self->code, statement); pair.start < pair.end;
       pair = next_brackets (self->code, (NclSpan){ pair.end, statement.end })) {
    const char *dots = find_dots (self->code, pair);
    Range range = { .span = pair };

    if (dots == NULL)
      continue;

    const guint middle = (guint)(dots - self->code);
    if (!read_index (self, (NclSpan){ pair.start + 1, middle }, &range.first)
        || !read_index (self, (NclSpan){ middle + 2, pair.end - 1 }, &range.last)
        || range.first != floor (range.first) || range.last != floor (range.last))
      return ncl_fail_at (self->error, pair,
                          _ ("the ends of an array must be whole numbers, as in x[1..9]"));
    if (self->range.span.end == 0)
      self->range = range;
    else if (range.first != self->range.first || range.last != self->range.last)
      return ncl_fail_at (self->error, pair,
                          _ ("a statement or block can have only one range; give this one a line "
                             "of its own"));
  }
  return TRUE;
}

typedef enum { AFTER_SIGN, AFTER_DIGITS, AFTER_STEM } Position;

/* A stem is the first part of a name or of a decimal fraction, which the index completes. */
static Position
position_of (const char *code, guint at)
{
  const char *p = code + at;

  while (p > code && g_ascii_isdigit (p[-1]))
    p--;

  const gunichar before = p > code ? g_utf8_get_char (g_utf8_prev_char (p)) : ' ';
  if (g_unichar_isalnum (before) || before == '_' || before == ']'
      || (before == '.' && p == code + at))
    return AFTER_STEM;
  return p < code + at ? AFTER_DIGITS : AFTER_SIGN;
}

/* XPPAUT pastes the index in as text, so 2[j] is 21 and [j-3]^2 is −4 for j=1. */
static gboolean
check_index (const Expander *self, NclSpan pair, NclSpan statement, double value)
{
  const Position position = position_of (self->code, pair.start);
  const NclToken next = ncl_lexer_start (self->code, (NclSpan){ pair.end, statement.end }).token;
  const gboolean is_raised = next.kind == NCL_TOKEN_SUPERSCRIPT
                             || (next.kind == NCL_TOKEN_OPERATOR && next.op == NCL_OP_POW);
  g_autofree char *index = ncl_span_quote (self->code, pair);

  if (!is_whole (value))
    return ncl_fail_at (self->error, pair, _ ("the index %s is not a whole number"), index);
  if (position == AFTER_DIGITS)
    return ncl_fail_at (self->error, pair,
                        _ ("XPPAUT would join %s to the digits before it; write * for a product"),
                        index);
  if (value < 0 && position == AFTER_STEM)
    return ncl_fail_at (self->error, pair,
                        _ ("the index %s falls below 0; give the first member a line of its own"),
                        index);
  if (value < 0 && is_raised)
    return ncl_fail_at (self->error, pair,
                        _ ("%s can be negative, so put it in round brackets before a power"),
                        index);
  return TRUE;
}

/* The brackets of \sqrt[3]{x} and \left[ are LaTeX's own, unlike those of \theta[j]. */
static gboolean
belongs_to_command (const char *code, guint at)
{
  const guint length = strlen ("\\sqrt");

  return at >= length
         && (strncmp (code + at - length, "\\sqrt", length) == 0
             || strncmp (code + at - length, "\\left", length) == 0);
}

/* Appends a statement with its indices replaced. Brackets that hold no index stay. */
static gboolean
append_statement (Expander *self, NclSpan statement)
{
  const gboolean in_array = self->range.span.end > 0;
  guint copied = statement.start;

  for (NclSpan pair = next_brackets (self->code, statement); pair.start < pair.end;
       pair = next_brackets (self->code, (NclSpan){ pair.end, statement.end })) {
    const gboolean is_member = position_of (self->code, pair.start) == AFTER_STEM;
    double value = self->j;

    if (belongs_to_command (self->code, pair.start))
      continue;
    /* A brace follows in XPPAUT's integrals. */
    if (!in_array && (!is_member || !self->numbers_are_indices || self->code[pair.end] == '{'))
      continue;
    if (find_dots (self->code, pair) == NULL
        && !read_index (self, (NclSpan){ pair.start + 1, pair.end - 1 }, &value)) {
      if (is_member && in_array)
        return ncl_fail_at (self->error, pair,
                            _ ("an index can use only j and numbers, as in x[j+1]"));
      continue;
    }
    if (!check_index (self, pair, statement, value))
      return FALSE;

    g_autofree char *digits =
        g_strdup_printf (value < 0 ? "(%" G_GINT64_FORMAT ")" : "%" G_GINT64_FORMAT, (gint64)value);
    ncl_source_map_append (self->source, (NclSpan){ copied, pair.start }, NULL);
    ncl_source_map_append (self->source, pair, digits);
    copied = pair.end;
  }
  ncl_source_map_append (self->source, (NclSpan){ copied, statement.end }, NULL);
  return TRUE;
}

static gboolean
check_size (Expander *self, NclSpan body, double count)
{
  if (count > NCL_MAX_VARIABLES && matches (self, EQUATION_OF_MEMBER, body))
    return ncl_fail_at (self->error, self->range.span,
                        _ ("the model is past the limit of %d variables"), NCL_MAX_VARIABLES);
  if (!(count <= MAX_MEMBERS))
    return ncl_fail_at (self->error, self->range.span,
                        _ ("the array is past the limit of %d members"), MAX_MEMBERS);
  self->size += (count - 1) * (body.end - body.start + 1);
  return self->size <= NCL_MAX_TEXT
         || ncl_fail_at (self->error, self->range.span,
                         _ ("the model is past the size limit of 1 MB"));
}

/* Appends the lines of `body` once for each j, and those that are comments only the first time. */
static gboolean
repeat (Expander *self, NclSpan body)
{
  const double count = fabs (self->range.last - self->range.first) + 1;
  const gsize empty = self->source->text->len;
  guint previous = body.start;

  if (!check_size (self, body, count))
    return FALSE;
  for (guint k = 0; k < (guint)count; k++) {
    self->j = self->range.first + copysign (k, self->range.last - self->range.first);
    for (guint at = body.start, end = 0; at < body.end; at = end + 1) {
      end = end_of_line (self->code, at);
      if (k > 0 && skip_blanks (self->code, at) == end)
        continue;
      if (self->source->text->len > empty)
        ncl_source_map_append (self->source, (NclSpan){ previous, previous }, "\n");
      if (!append_statement (self, (NclSpan){ at, end }))
        return FALSE;
      previous = end;
    }
  }
  return TRUE;
}

static gboolean
ends_model (const char *code, NclSpan line)
{
  NclLexer lexer = ncl_lexer_start (code, line);
  const gboolean is_done = ncl_lexer_at_word (&lexer, "done");
  const gboolean is_short = ncl_lexer_at_word (&lexer, "d") || ncl_lexer_at_word (&lexer, "do")
                            || ncl_lexer_at_word (&lexer, "don");

  ncl_lexer_next (&lexer);
  return (is_short && lexer.token.kind == NCL_TOKEN_END)
         || (is_done && memchr (code + line.start, '=', line.end - line.start) == NULL);
}

guint
ncl_find_model_end (const char *typed)
{
  g_autofree char *code = g_strdup (typed);
  const guint length = (guint)strlen (typed);

  blank_comments (code);
  for (guint at = 0, after_text = 0; at < length;) {
    const NclSpan line = { at, end_of_line (code, at) };

    if (ends_model (code, line))
      return after_text;
    if (skip_blanks (typed, at) < line.end)
      after_text = line.end + 1;
    at = line.end + 1;
  }
  return length;
}

/* `whole` starts as the line with the range, and grows to the next line that starts with %. */
static gboolean
expand_block (Expander *self, NclSpan *whole)
{
  NclSpan body = { whole->end + 1, whole->end };

  while (self->code[body.end] != '\0') {
    const NclSpan line = { body.end + 1, end_of_line (self->code, body.end + 1) };
    const char *first = self->code + skip_blanks (self->code, line.start);

    if (ends_model (self->code, line) || (first[0] == '%' && first[1] == '['))
      break;
    if (first[0] == '%') {
      whole->end = line.end;
      return find_range (self, (NclSpan){ body.start, MAX (body.start, body.end) })
             && repeat (self, body);
    }
    body.end = line.end;
  }
  return ncl_fail_at (self->error, self->range.span,
                      _ ("end this block with a line that has only %%"));
}

static gboolean
expand_line (Expander *self, NclSpan *line)
{
  const char *first = self->code + skip_blanks (self->code, line->start);
  const gboolean is_block = first[0] == '%' && first[1] == '[';
  const guint start = (guint)self->source->text->len;

  self->range = (Range){ 0 };
  self->j = NAN;
  if (!find_range (self, *line))
    return FALSE;
  if (is_block && self->range.span.end == 0)
    return ncl_fail_at (self->error, *line, _ ("start a block with a range, as in %%[1..9]"));
  if (!(is_block                   ? expand_block (self, line)
        : self->range.span.end > 0 ? repeat (self, *line)
                                   : append_statement (self, *line)))
    return FALSE;
  ncl_source_map_mark_expansion (self->source, start, *line);
  return TRUE;
}

static gboolean
expand (Expander *self)
{
  const guint length = (guint)self->size;
  guint copied = 0;

  blank_comments (self->code);
  self->numbers_are_indices = !matches (self, "\\[\\s*\\pL", (NclSpan){ 0, length })
                              || matches (self, "\\[[^][]*\\.\\.", (NclSpan){ 0, length });
  for (guint at = 0; at < length;) {
    NclSpan line = { at, end_of_line (self->code, at) };

    if (ends_model (self->code, line))
      break;
    if (memchr (self->code + at, '[', line.end - at) != NULL) {
      ncl_source_map_append (self->source, (NclSpan){ copied, at }, NULL);
      if (!expand_line (self, &line))
        return FALSE;
      copied = line.end;
    }
    at = line.end + 1;
  }
  ncl_source_map_append (self->source, (NclSpan){ copied, length }, NULL);
  return TRUE;
}

NclSourceMap *
ncl_arrays_expand (const char *typed, GError **error)
{
  g_autoptr (NclSourceMap) source = ncl_source_map_new (typed);
  g_autofree char *code = g_strdup (typed);
  const gsize length = strlen (typed);
  GError *fault = NULL;
  Expander expander = { .source = source, .code = code, .size = (double)length, .error = &fault };

  /* The reader refuses a text that is too long. */
  if (length > NCL_MAX_TEXT || strchr (typed, '[') == NULL)
    ncl_source_map_append (source, (NclSpan){ 0, (guint)length }, NULL);
  else if (!expand (&expander)) {
    ncl_error_locate (fault, typed);
    g_propagate_error (error, fault);
    return NULL;
  }
  return g_steal_pointer (&source);
}
