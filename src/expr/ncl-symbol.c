#include "ncl-symbol.h"

#include "ncl-name.h"

#include <math.h>
#include <string.h>

#define DOUBLE_PRIME 0x2033
#define DOUBLE_DOT 0xa8 /* as ẍ is often pasted: x¨ */
#define TRIPLE_PRIME 0x2034
#define FIRST_MATH_LETTER 0x1d400
/* Far past the limit on variables, which then gives the message. */
#define MAX_ORDER 999

static gboolean
take_operator (NclLexer *lexer, NclOp op)
{
  if (!ncl_lexer_at_operator (lexer, op))
    return FALSE;
  ncl_lexer_next (lexer);
  return TRUE;
}

static gboolean
take_whole_number (NclLexer *lexer, NclTokenKind kind, int *number)
{
  const double value = lexer->token.value;

  if (lexer->token.kind != kind || value < 0 || value > MAX_ORDER || value != floor (value))
    return FALSE;
  *number = (int)value;
  ncl_lexer_next (lexer);
  return TRUE;
}

/* The 2 of d², d^2 or d^{2}; 1 where there is none, and 0 for any other exponent. */
static int
take_order (NclLexer *lexer)
{
  int order = 1;

  if (take_whole_number (lexer, NCL_TOKEN_SUPERSCRIPT, &order)
      || !take_operator (lexer, NCL_OP_POW))
    return order;

  const gboolean braced = ncl_lexer_take (lexer, '{');
  return take_whole_number (lexer, NCL_TOKEN_NUMBER, &order)
                 && (!braced || ncl_lexer_take (lexer, '}'))
             ? order
             : 0;
}

static char *
take_name (NclLexer *lexer)
{
  if (lexer->token.kind != NCL_TOKEN_NAME)
    return NULL;

  char *name = ncl_lexer_name (lexer);
  ncl_lexer_next (lexer);
  return name;
}

/* The same with ordinary letters for mathematical italics, as in 𝑑𝑥/𝑑𝑡. */
static char *
take_upright_name (NclLexer *lexer)
{
  g_autofree char *name = take_name (lexer);

  return name != NULL && g_utf8_get_char (name) >= FIRST_MATH_LETTER
                 && strlen (name) <= NCL_MAX_NORMALIZED
             ? g_utf8_normalize (name, -1, G_NORMALIZE_NFKC)
             : g_steal_pointer (&name);
}

static gboolean
take_word (NclLexer *lexer, const char *word)
{
  NclLexer ahead = *lexer;
  g_autofree char *name = take_upright_name (&ahead);

  if (name == NULL || g_ascii_strcasecmp (name, word) != 0)
    return FALSE;
  *lexer = ahead;
  return TRUE;
}

static void
take_present (NclLexer *lexer)
{
  NclLexer ahead = *lexer;

  if (ncl_lexer_take (&ahead, '(') && take_word (&ahead, "t") && ncl_lexer_take (&ahead, ')'))
    *lexer = ahead;
}

char *
ncl_symbol_derivative (const char *name, guint order)
{
  g_autofree char *primes = g_strnfill (order, '\'');

  return g_strconcat (name, primes, NULL);
}

/* Moves past dt, or if `any` is given past a d with any name. */
static gboolean
take_below (NclLexer *lexer, NclLeibniz *any)
{
  if (any == NULL)
    return take_word (lexer, "dt") || (take_word (lexer, "d") && take_word (lexer, "t"));

  const guint start = lexer->token.span.start;
  g_autofree char *name = take_upright_name (lexer);
  if (name == NULL || name[0] != 'd')
    return FALSE;
  any->letter = name[1] != '\0' ? g_strdup (name + 1) : take_name (lexer);
  any->below = (NclSpan){ start, lexer->consumed };
  return any->letter != NULL && !g_ascii_isdigit (any->letter[0]) && any->letter[0] != '_';
}

static void
take_any_argument (NclLexer *lexer)
{
  NclLexer ahead = *lexer;

  if (!ncl_lexer_take (&ahead, '(') || ahead.token.kind != NCL_TOKEN_NAME)
    return;
  ncl_lexer_next (&ahead);
  if (ncl_lexer_take (&ahead, ')'))
    *lexer = ahead;
}

static char *
take_leibniz (NclLexer *lexer, NclLeibniz *any)
{
  NclLexer ahead = *lexer;
  const gboolean stacked =
      ncl_lexer_take (&ahead, NCL_SIGN_FRACTION) && ncl_lexer_take (&ahead, '{');
  g_autofree char *top = take_upright_name (&ahead), *name = NULL;
  char *d = top == NULL || top[0] == 'D' ? top : strchr (top, 'd');
  int order = 1;

  if (d == NULL)
    return NULL;
  if (d[1] == '\0') {
    order = take_order (&ahead);
    name = take_name (&ahead);
  } else if (ncl_lexer_start (d, (NclSpan){ 1, (guint)strlen (d) }).token.kind == NCL_TOKEN_NAME) {
    name = g_strdup (d + 1);
  } else {
    return NULL;
  }
  (any != NULL ? take_any_argument : take_present) (&ahead);
  if (!(stacked ? ncl_lexer_take (&ahead, '}') && ncl_lexer_take (&ahead, '{')
                : take_operator (&ahead, NCL_OP_DIV) || ncl_lexer_take (&ahead, NCL_SIGN_OVER))
      || !take_below (&ahead, any) || order == 0 || take_order (&ahead) != order
      || (stacked && !ncl_lexer_take (&ahead, '}')))
    return NULL;
  if (name == NULL) {
    name = take_name (&ahead);
    take_present (&ahead);
  }
  if (name == NULL)
    return NULL;
  *lexer = ahead;
  *d = '\0';
  if (any != NULL)
    any->variable = g_strdup (name);

  /* What stands before the d, as in CdV/dt, is left to be split off like any other factor. */
  g_autofree char *joined = g_strconcat (top, name, NULL);
  return ncl_symbol_derivative (joined, (guint)order);
}

char *
ncl_symbol_take_leibniz (NclLexer *lexer)
{
  return take_leibniz (lexer, NULL);
}

gboolean
ncl_symbol_take_any_leibniz (NclLexer *lexer, NclLeibniz *found)
{
  g_autofree char *symbol = take_leibniz (lexer, found);

  return symbol != NULL;
}

void
ncl_leibniz_clear (NclLeibniz *self)
{
  g_clear_pointer (&self->variable, g_free);
  g_clear_pointer (&self->letter, g_free);
}

static guint
take_plain_primes (NclLexer *lexer)
{
  guint count = 0;

  for (;;)
    if (ncl_lexer_take (lexer, '\''))
      count++;
    else if (ncl_lexer_take (lexer, '"') || ncl_lexer_take (lexer, DOUBLE_PRIME)
             || ncl_lexer_take (lexer, DOUBLE_DOT))
      count += 2;
    else if (ncl_lexer_take (lexer, TRIPLE_PRIME))
      count += 3;
    else
      return count;
}

/* LaTeX also has x^\prime and x^{\prime\prime}. */
static guint
take_primes (NclLexer *lexer)
{
  NclLexer ahead = *lexer;

  if (!take_operator (&ahead, NCL_OP_POW))
    return take_plain_primes (lexer);

  const gboolean braced = ncl_lexer_take (&ahead, '{');
  const guint count = take_plain_primes (&ahead);
  if (count == 0 || (braced && !ncl_lexer_take (&ahead, '}')))
    return 0;
  *lexer = ahead;
  return count;
}

gboolean
ncl_symbol_take_index (NclLexer *lexer, const char *brackets, char *letter, int *offset)
{
  NclLexer ahead = *lexer;

  *letter = '\0';
  *offset = 0;
  if (!ncl_lexer_take (&ahead, (gunichar)brackets[0]))
    return FALSE;
  for (const char *p = NCL_INDEX_LETTERS; *p != '\0' && *letter == '\0'; p++)
    if (take_word (&ahead, (const char[]){ *p, '\0' }))
      *letter = *p;

  const gboolean back = take_operator (&ahead, NCL_OP_SUB);
  if ((back || take_operator (&ahead, NCL_OP_ADD) || *letter == '\0')
      && !take_whole_number (&ahead, NCL_TOKEN_NUMBER, offset))
    return FALSE;
  if (!ncl_lexer_take (&ahead, (gunichar)brackets[1]))
    return FALSE;
  *offset *= back ? -1 : 1;
  *lexer = ahead;
  return TRUE;
}

char *
ncl_symbol_take (NclLexer *lexer)
{
  g_autofree char *name = take_name (lexer);
  NclLexer ahead = *lexer;
  char letter = '\0';
  int offset = 0;

  if (name == NULL)
    return NULL;
  if (!lexer->token.spaced && ncl_symbol_take_index (&ahead, "[]", &letter, &offset)
      && letter != '\0') {
    *lexer = ahead;
    return offset == 0 ? g_strdup_printf ("%s_%c", name, letter)
                       : g_strdup_printf ("%s_{%c%+d}", name, letter, offset);
  }

  char *symbol = ncl_symbol_derivative (name, take_primes (lexer));
  if (g_str_has_suffix (symbol, "'"))
    take_present (lexer);
  return symbol;
}

guint
ncl_symbol_order (const char *symbol, char **stem)
{
  static const char *const dots[] = { "\u0307", "\u0308", "\u20db" };
  const gsize length = strcspn (symbol, "'");
  const gboolean may_have_dots = symbol[length] == '\0' && length > 0
                                 && length <= NCL_MAX_NORMALIZED && !g_str_is_ascii (symbol);
  g_autofree char *apart = may_have_dots ? g_utf8_normalize (symbol, -1, G_NORMALIZE_NFD) : NULL;

  for (guint i = 0; apart != NULL && i < G_N_ELEMENTS (dots); i++) {
    const char *mark = g_utf8_next_char (apart);

    if (g_str_has_prefix (mark, dots[i])) {
      *stem = g_strdup_printf ("%.*s%s", (int)(mark - apart), apart, mark + strlen (dots[i]));
      return i + 1;
    }
  }
  *stem = g_strndup (symbol, length);
  return (guint)strlen (symbol + length);
}

static gboolean
is_lowered (gunichar c)
{
  return (c >= 0x2080 && c <= 0x209c) || c == 0x1d62 || c == 0x2c7c;
}

char *
ncl_symbol_step (const char *symbol, char *letter, int *offset)
{
  const char *end = symbol + strlen (symbol), *index = end;

  while (index > symbol && is_lowered (g_utf8_get_char (g_utf8_prev_char (index))))
    index = g_utf8_prev_char (index);

  const char *bar = index < end ? index : strrchr (symbol, '_');
  if (bar == NULL || bar == symbol || end - bar > NCL_MAX_NORMALIZED)
    return NULL;
  if (index == end)
    index = bar + (bar[1] == '{' ? 2 : 1);

  /* In x_{1,n} the variable is x_1. */
  const char *comma = strchr (index, ',');
  g_autofree char *plain =
      g_utf8_normalize (comma != NULL ? comma + 1 : index, -1, G_NORMALIZE_NFKC);
  g_autofree char *braced = g_strconcat ("{", plain, "}", NULL);
  NclLexer lexer = ncl_lexer_start (braced, (NclSpan){ 0, (guint)strlen (braced) });
  if (!ncl_symbol_take_index (&lexer, "{}", letter, offset)
      || (*letter != '\0' && plain[0] != *letter))
    return NULL;
  return comma != NULL ? g_strdup_printf ("%.*s_%.*s", (int)(bar - symbol), symbol,
                                          (int)(comma - index), index)
                       : g_strndup (symbol, (gsize)(bar - symbol));
}

const char *
ncl_symbol_next_letter (const char *symbol)
{
  const char *p = g_utf8_next_char (symbol);

  while (g_unichar_ismark (g_utf8_get_char (p)))
    p = g_utf8_next_char (p);
  if (p[0] == '_' && p[1] == '{')
    p += strcspn (p, "}") + (strchr (p, '}') != NULL ? 1 : 0);
  else if (p[0] == '_' && !g_ascii_isdigit (p[1]))
    return p + strlen (p);
  else if (p[0] == '_')
    p++;
  while (g_ascii_isdigit (*p) || *p == '\'' || is_lowered (g_utf8_get_char (p)))
    p = g_utf8_next_char (p);
  return p;
}
