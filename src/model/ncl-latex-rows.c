#include "ncl-latex-rows.h"

#include "ncl-parser.h"

#include <string.h>

/* In bytes: the longest environment, label or tag that is skipped, or modulus looked for. */
#define MAX_ARGUMENT 100

static gboolean
holds (const char *text, gsize length, const char *part)
{
  return g_strstr_len (text, (gssize)length, part) != NULL;
}

gboolean
ncl_latex_is_line (const char *line)
{
  static const char *const marks[] = { "&=", "& =", "$", "_{", "^{" };
  const gsize length = strcspn (line, "#\\\n");
  const char *end = line + length;

  for (guint i = 0; i < G_N_ELEMENTS (marks); i++)
    if (holds (line, length, marks[i]))
      return TRUE;
  if (end[0] != '\\' || end[1] == '\0')
    return FALSE;
  if (end[1] != '\\')
    return g_ascii_isalpha (end[1]) || strchr ("[](),;!", end[1]) != NULL;

  /* For XPPAUT two backslashes continue a line, as one does. No equation goes on with an “=”. */
  const char *next = end + strcspn (end, "\n");
  next += *next != '\0' ? 1 : 0;
  return (holds (line, length, "'") || holds (line, length, "/dt"))
         && next[strcspn (next, "=<>!\n")] == '=' && next[strcspn (next, "=") + 1] != '=';
}

static gboolean
is_command (const char *text, const char *name)
{
  return g_str_has_prefix (text, name) && !g_ascii_isalpha (text[strlen (name)]);
}

/* The length of an argument between the two characters of `brackets`, or 0. */
static gsize
argument_length (const char *text, const char *brackets)
{
  for (gsize i = 1;
       text[0] == brackets[0] && i < MAX_ARGUMENT && text[i] != '\0' && text[i] != '\n'; i++)
    if (text[i] == brackets[1])
      return i + 1;
  return 0;
}

/* How much of the text at a backslash is only layout. */
static gsize
layout_length (const char *text)
{
  static const char *const with_argument[] = { "\\begin", "\\end", "\\label", "\\tag", "\\hspace" };
  static const char *const alone[] = { "\\nonumber", "\\notag", "\\displaystyle", "\\quad",
                                       "\\qquad" };

  for (guint i = 0; i < G_N_ELEMENTS (with_argument); i++)
    if (is_command (text, with_argument[i])) {
      gsize length = strlen (with_argument[i]);
      const gboolean has_columns =
          g_str_has_prefix (text, "\\begin{array}") || g_str_has_prefix (text, "\\begin{alignat");

      length += argument_length (text + length, "{}");
      return length + (has_columns ? argument_length (text + length, "{}") : 0);
    }
  for (guint i = 0; i < G_N_ELEMENTS (alone); i++)
    if (is_command (text, alone[i]))
      return strlen (alone[i]);
  if (g_str_has_prefix (text, "\\right."))
    return strlen ("\\right.");
  if (g_str_has_prefix (text, "\\left\\{"))
    return strlen ("\\left\\");
  if (text[1] == '{' || text[1] == '}')
    return 1;
  return text[1] != '\0' && strchr ("[](),;:! ", text[1]) != NULL ? 2 : 0;
}

/* Whether the row that follows goes on with the formula before it, as “& \quad + y” does. */
static gboolean
continues (const char *text)
{
  text += strspn (text, " \t");
  text += *text == '\n' ? 1 : 0;
  for (gsize skipped = 1; skipped > 0; text += skipped)
    skipped = *text == '\\' ? layout_length (text) : strspn (text, " \t&{}");

  guint length = 0;
  while (length < MAX_ARGUMENT && text[length] != '\0' && text[length] != '\n')
    length = (guint)(g_utf8_next_char (text + length) - text);
  return *text == '+' || *text == '-' || g_str_has_prefix (text, "−")
         || is_command (text, "\\times") || is_command (text, "\\cdot")
         || ncl_parse_at_modulus (ncl_lexer_start (text, (NclSpan){ 0, length }));
}

static gboolean
row_has_equals (const char *text)
{
  text += strspn (text, " \t\n");
  while (*text != '\0' && *text != '\n' && *text != '=' && !g_str_has_prefix (text, "\\\\"))
    text++;
  return *text == '=';
}

static void
blank_lone_braces (char *start, char *end)
{
  guint depth = 0;

  for (char *p = start; p < end; p++)
    if (*p == '}' && depth == 0)
      *p = ' ';
    else
      depth += (guint)((*p == '{') - (*p == '}'));
  depth = 0;
  for (char *p = end; p-- > start;)
    if (*p == '{' && depth == 0)
      *p = ' ';
    else
      depth += (guint)((*p == '}') - (*p == '{'));
}

/* Braces may be around a whole system, as its large bracket is, or around a whole equation. */
static void
finish_row (char *start, char *end)
{
  char *equals = memchr (start, '=', (gsize)(end - start));
  char *middle = equals != NULL && start[strspn (start, " \t")] == '{' ? equals : start;

  blank_lone_braces (start, middle);
  blank_lone_braces (middle, end);
}

/* An & lines things up, unless it touches a value on both sides, as XPPAUT's “and” does. */
static gboolean
is_alignment (const char *row, const char *mark)
{
  return mark == row || !(g_ascii_isalnum (mark[-1]) || mark[-1] == ')')
         || !(g_ascii_isalnum (mark[1]) || mark[1] == '(');
}

guint
ncl_latex_clear_layout (char *code, guint start)
{
  char *row = code + start, *p = row;
  gboolean has_equals = FALSE, is_continued = FALSE;

  while (*p != '\0' && (*p != '\n' || is_continued)) {
    gsize length = 0;
    gboolean ends_row = FALSE;

    if (*p == '#' || *p == '%') {
      length = strcspn (p, "\n");
    } else if (g_str_has_prefix (p, "\\\\")) {
      length = 2 + argument_length (p + 2, "[]");
      is_continued = continues (p + length) && !row_has_equals (p + length);
      ends_row = !is_continued;
    } else if (*p == '\\' && strchr ("\n", p[1 + strspn (p + 1, " \t")]) != NULL) {
      length = 1;
      is_continued = TRUE;
    } else if (*p == '\\') {
      length = layout_length (p);
      ends_row = has_equals && (is_command (p, "\\quad") || is_command (p, "\\qquad"))
                 && !continues (p + length);
    } else if (*p == '\n' || *p == '$' || *p == '~' || (*p == '&' && is_alignment (row, p))) {
      length = 1;
    }
    is_continued &= *p != '\n' && (length > 0 || g_ascii_isspace (*p));
    has_equals = (has_equals || *p == '=') && !ends_row;
    memset (p, ' ', length);
    if (ends_row) {
      finish_row (row, p);
      *p = NCL_ROW_END;
      row = p + 1;
    }
    p += MAX (length, 1);
  }
  finish_row (row, p);
  return (guint)(p - code);
}
