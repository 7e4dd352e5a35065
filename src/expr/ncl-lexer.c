#include "ncl-lexer.h"

#include "ncl-commands.h"

#include <string.h>

#define MAX_QUOTED 40
/* In bytes. Looking further for the brace that closes a name could take quadratic time. */
#define MAX_GROUP 100
/* As deep as \dot{\bar{g}_{\mathrm{K}}}, with one to spare. */
#define MAX_GROUP_DEPTH 4

static const struct {
  const char *text;
  NclOp op;
} operators[] = {
  { "**", NCL_OP_POW }, { "<=", NCL_OP_LE },  { ">=", NCL_OP_GE }, { "==", NCL_OP_EQ },
  { "!=", NCL_OP_NE },  { "&&", NCL_OP_AND }, { "||", NCL_OP_OR }, { "+", NCL_OP_ADD },
  { "-", NCL_OP_SUB },  { "*", NCL_OP_MUL },  { "/", NCL_OP_DIV }, { "^", NCL_OP_POW },
  { "<", NCL_OP_LT },   { ">", NCL_OP_GT },   { "&", NCL_OP_AND }, { "|", NCL_OP_OR },
  { "−", NCL_OP_SUB },  { "–", NCL_OP_SUB },  { "‐", NCL_OP_SUB }, { "‑", NCL_OP_SUB },
  { "×", NCL_OP_MUL },  { "·", NCL_OP_MUL },  { "⋅", NCL_OP_MUL }, { "∙", NCL_OP_MUL },
  { "∗", NCL_OP_MUL },  { "÷", NCL_OP_DIV },  { "∕", NCL_OP_DIV }, { "≤", NCL_OP_LE },
  { "≥", NCL_OP_GE },   { "≠", NCL_OP_NE },   { "—", NCL_OP_SUB }, { "⁄", NCL_OP_DIV },
};

static gunichar
peek (const NclLexer *self, guint at)
{
  return at < self->end ? g_utf8_get_char (self->text + at) : 0;
}

static guint
after (const NclLexer *self, guint at)
{
  return (guint)(g_utf8_next_char (self->text + at) - self->text);
}

static gboolean
is_digit (gunichar c)
{
  return c >= '0' && c <= '9';
}

static gboolean
is_among (gunichar c, const char *set)
{
  return c > 127 && g_utf8_strchr (set, -1, c) != NULL;
}

static gboolean
is_blank (gunichar c)
{
  return g_unichar_isspace (c) || g_unichar_type (c) == G_UNICODE_FORMAT;
}

static gboolean
is_prime (gunichar c)
{
  return c == '`' || is_among (c, "′’‘´ʹʼ＇˙");
}

static gboolean
starts_name (gunichar c)
{
  return c == '_' || (g_unichar_isalpha (c) && !is_prime (c));
}

static gboolean
continues_name (gunichar c)
{
  return starts_name (c) || is_digit (c) || is_among (c, "₀₁₂₃₄₅₆₇₈₉₊₋∞") || g_unichar_ismark (c);
}

static guint
skip_digits (const NclLexer *self, guint at)
{
  while (is_digit (peek (self, at)))
    at++;
  return at;
}

static guint
read_number (NclLexer *self, guint start)
{
  guint at = skip_digits (self, start);

  if (peek (self, at) == '.')
    at = skip_digits (self, at + 1);
  if (peek (self, at) == 'e' || peek (self, at) == 'E') {
    const gunichar sign = peek (self, at + 1);
    const guint digits =
        sign == '+' || sign == '-' || is_among (sign, "−") ? after (self, at + 1) : at + 1;
    if (is_digit (peek (self, digits)))
      at = skip_digits (self, digits);
  }

  g_autoptr (GString) numeral = g_string_new_len (self->text + start, at - start);
  g_string_replace (numeral, "−", "-", 0);
  self->token.kind = NCL_TOKEN_NUMBER;
  self->token.value = g_ascii_strtod (numeral->str, NULL);
  return at;
}

static NclCommand
command_at (const NclLexer *self, guint at)
{
  return peek (self, at) == '\\' ? ncl_command_read (self->text + at, self->end - at)
                                 : (NclCommand){ NCL_COMMAND_UNKNOWN, NULL, 0 };
}

/* The end of braces that hold part of a name, or `start` if there are none. */
static guint
skip_group (const NclLexer *self, guint start)
{
  guint depth = 0;
  gboolean has_letter = FALSE;

  if (peek (self, start) != '{')
    return start;
  for (guint at = start; at < self->end && at - start < MAX_GROUP; at = after (self, at)) {
    const gunichar c = peek (self, at);
    const NclCommand command = command_at (self, at);

    if (c == '{' && ++depth > MAX_GROUP_DEPTH)
      break;
    if (c == '}' && --depth == 0)
      return has_letter ? at + 1 : start;
    has_letter |= continues_name (c) || command.kind == NCL_COMMAND_NAME;
    at += MAX (command.length, 1) - 1;
    if (!continues_name (c) && !is_among (c, "−")
        && (c > 127 || strchr ("{}\\+-, ", (int)c) == NULL))
      break;
  }
  return start;
}

/* The end of a name such as \alpha, \mathrm{Na} or \dot x, or `start` if there is none. */
static guint
skip_command_name (const NclLexer *self, guint start)
{
  const NclCommand command = command_at (self, start);
  guint at = start + command.length;

  if (command.kind == NCL_COMMAND_NAME)
    return at;
  /* As in {\dot{x}}_1. */
  if (peek (self, start) == '{' && command_at (self, start + 1).kind == NCL_COMMAND_ACCENT
      && peek (self, skip_group (self, start)) == '_')
    return skip_group (self, start);
  if (command.kind != NCL_COMMAND_FONT && command.kind != NCL_COMMAND_ACCENT)
    return start;
  while (peek (self, at) == ' ')
    at++;
  if (skip_group (self, at) > at)
    return skip_group (self, at);
  if (command_at (self, at).kind == NCL_COMMAND_NAME)
    return at + command_at (self, at).length;
  return starts_name (peek (self, at)) ? after (self, at) : start;
}

static guint
read_name (NclLexer *self, guint at)
{
  const guint head = skip_command_name (self, at);
  const guint bar = head > at && peek (self, head) == ' ' ? head + 1 : head;

  self->token.kind = NCL_TOKEN_NAME;
  if (head > at && peek (self, bar) != '_')
    return head;
  for (at = bar; continues_name (peek (self, at))
                 || (peek (self, at) == '.' && continues_name (peek (self, at + 1)));
       at = after (self, at)) {
    const guint end = peek (self, at) == '_'
                          ? MAX (skip_group (self, at + 1), skip_command_name (self, at + 1))
                          : 0;

    if (end > at + 1)
      return end;
  }
  return at;
}

static guint
read_superscript (NclLexer *self, guint start)
{
  static const char digits[] = "⁰¹²³⁴⁵⁶⁷⁸⁹";
  const gboolean negative = is_among (peek (self, start), "⁻");
  guint at = negative ? after (self, start) : start;

  if (!is_among (peek (self, at), digits))
    return start;
  for (; is_among (peek (self, at), digits); at = after (self, at))
    self->token.value =
        10 * self->token.value
        + (double)g_utf8_pointer_to_offset (digits, g_utf8_strchr (digits, -1, peek (self, at)));
  self->token.value *= negative ? -1 : 1;
  self->token.kind = NCL_TOKEN_SUPERSCRIPT;
  return at;
}

static guint
read_other (NclLexer *self, guint at)
{
  const NclCommand command = command_at (self, at);
  const gboolean is_spelled = command.kind == NCL_COMMAND_SIGN;
  const char *text = is_spelled ? command.meaning : self->text + at;
  const gsize room = is_spelled ? strlen (text) : self->end - at;

  for (guint i = 0; i < G_N_ELEMENTS (operators); i++) {
    if (operators[i].text[0] != text[0])
      continue;

    const guint length = (guint)strlen (operators[i].text);
    if (length <= room && memcmp (text, operators[i].text, length) == 0) {
      self->token.kind = NCL_TOKEN_OPERATOR;
      self->token.op = operators[i].op;
      return at + (is_spelled ? command.length : length);
    }
  }

  const guint end = read_superscript (self, at);
  if (end > at)
    return end;
  self->token.kind = NCL_TOKEN_SIGN;
  self->token.sign = is_prime (g_utf8_get_char (text)) ? '\'' : g_utf8_get_char (text);
  return command.length > 0 ? at + command.length : after (self, at);
}

void
ncl_lexer_next (NclLexer *self)
{
  guint at = self->consumed = self->token.span.end;
  guint start = at;

  /* \left and its kin are part of the token that they size. */
  while (at < self->end
         && (is_blank (peek (self, at)) || command_at (self, at).kind == NCL_COMMAND_BLANK)) {
    const gboolean is_first = start == at;

    at = peek (self, at) == '\\' ? at + command_at (self, at).length : after (self, at);
    start = is_first && is_blank (peek (self, start)) ? at : start;
  }
  self->token = (NclToken){ .span = { start, start }, .spaced = start > self->consumed };

  const gunichar c = peek (self, at);
  if (at >= self->end)
    self->token.span = (NclSpan){ self->consumed, self->consumed };
  else if (is_digit (c) || (c == '.' && is_digit (peek (self, at + 1))))
    self->token.span.end = read_number (self, at);
  else if (starts_name (c) || skip_command_name (self, at) > at)
    self->token.span.end = read_name (self, at);
  else
    self->token.span.end = read_other (self, at);
  if (ncl_lexer_at_operator (self, NCL_OP_OR)
      && g_strstr_len (self->text + start, at - start, "\\left") != NULL)
    self->token.sign = NCL_SIGN_LEFT;
  /* A name or a number is only its own text. */
  if (self->token.kind == NCL_TOKEN_NAME || self->token.kind == NCL_TOKEN_NUMBER) {
    self->token.span.start = at;
    self->token.spaced = at > self->consumed;
  }
}

NclLexer
ncl_lexer_start (const char *text, NclSpan span)
{
  NclLexer self = { .text = text, .end = span.end, .token.span = { span.start, span.start } };

  ncl_lexer_next (&self);
  return self;
}

gboolean
ncl_lexer_at (const NclLexer *self, gunichar sign)
{
  return self->token.kind == NCL_TOKEN_SIGN && self->token.sign == sign;
}

gboolean
ncl_lexer_at_operator (const NclLexer *self, NclOp op)
{
  return self->token.kind == NCL_TOKEN_OPERATOR && self->token.op == op;
}

gboolean
ncl_lexer_at_word (const NclLexer *self, const char *word)
{
  const NclSpan span = self->token.span;

  return self->token.kind == NCL_TOKEN_NAME && span.end - span.start == strlen (word)
         && g_ascii_strncasecmp (self->text + span.start, word, strlen (word)) == 0;
}

int
ncl_lexer_bracket (const NclLexer *self)
{
  if (ncl_lexer_at (self, '(') || ncl_lexer_at (self, '[') || ncl_lexer_at (self, '{'))
    return 1;
  return ncl_lexer_at (self, ')') || ncl_lexer_at (self, ']') || ncl_lexer_at (self, '}') ? -1 : 0;
}

char *
ncl_lexer_name (const NclLexer *self)
{
  char *written = ncl_span_text (self->text, self->token.span);

  if (strpbrk (written, "\\{") == NULL)
    return written;

  char *name = ncl_command_strip (written, (guint)strlen (written));
  g_free (written);
  return name;
}

gboolean
ncl_lexer_take (NclLexer *self, gunichar sign)
{
  if (!ncl_lexer_at (self, sign))
    return FALSE;
  ncl_lexer_next (self);
  return TRUE;
}

char *
ncl_span_text (const char *text, NclSpan span)
{
  return g_strndup (text + span.start, span.end - span.start);
}

char *
ncl_span_quote (const char *text, NclSpan span)
{
  g_autofree char *whole = ncl_span_text (text, span);

  if (g_utf8_strlen (whole, -1) <= MAX_QUOTED)
    return g_steal_pointer (&whole);
  *g_utf8_offset_to_pointer (whole, MAX_QUOTED) = '\0';
  return g_strconcat (whole, "…", NULL);
}
