#include "ncl-commands.h"

#include "ncl-functions.h"
#include "ncl-name.h"

#include <string.h>

/* Longer than any command's name. */
#define WORD_ROOM 16

/* Each has its words between blanks. */
static const struct {
  const char *words;
  NclCommandKind kind;
  const char *meaning;
} commands[] = {
  { " displaystyle textstyle quad qquad big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr "
    "Biggr left right rm it ",
    NCL_COMMAND_BLANK, NULL },
  { " cdot times ast ", NCL_COMMAND_SIGN, "*" },
  { " div ", NCL_COMMAND_SIGN, "/" },
  { " le leq ", NCL_COMMAND_SIGN, "≤" },
  { " ge geq ", NCL_COMMAND_SIGN, "≥" },
  { " ne neq ", NCL_COMMAND_SIGN, "≠" },
  { " lt ", NCL_COMMAND_SIGN, "<" },
  { " gt ", NCL_COMMAND_SIGN, ">" },
  { " vert lvert rvert ", NCL_COMMAND_SIGN, "|" },
  { " frac dfrac tfrac cfrac ", NCL_COMMAND_SIGN, "⅟" },
  { " over ", NCL_COMMAND_SIGN, "‾" },
  { " sqrt ", NCL_COMMAND_SIGN, "√" },
  { " prime ", NCL_COMMAND_SIGN, "'" },
  { " varepsilon ", NCL_COMMAND_NAME, "epsilon" },
  { " varphi ", NCL_COMMAND_NAME, "phi" },
  { " vartheta ", NCL_COMMAND_NAME, "theta" },
  { " varrho ", NCL_COMMAND_NAME, "rho" },
  { " bmod pmod ", NCL_COMMAND_NAME, "mod" },
  { " ell ", NCL_COMMAND_NAME, "ℓ" },
  { " infty ", NCL_COMMAND_NAME, "∞" },
  { " mathrm mathit mathbf mathsf mathcal text textrm textit operatorname ", NCL_COMMAND_FONT,
    NULL },
  { " dot ", NCL_COMMAND_ACCENT, "'" },
  { " ddot ", NCL_COMMAND_ACCENT, "''" },
  { " dddot ", NCL_COMMAND_ACCENT, "'''" },
  { " bar overline ", NCL_COMMAND_ACCENT, "\u0304" },
  { " hat ", NCL_COMMAND_ACCENT, "\u0302" },
  { " tilde ", NCL_COMMAND_ACCENT, "\u0303" },
};

NclCommand
ncl_command_read (const char *text, guint room)
{
  char word[WORD_ROOM + 2] = " ";
  NclOp op = NCL_OP_CONST;
  guint length = 1;

  while (length < room && g_ascii_isalpha (text[length]))
    length++;
  if (length == 1 || length > WORD_ROOM)
    return (NclCommand){ NCL_COMMAND_UNKNOWN, NULL, length };
  memcpy (word + 1, text + 1, length - 1);
  word[length] = ' ';
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    if (strstr (commands[i].words, word) != NULL)
      return (NclCommand){ commands[i].kind, commands[i].meaning, length };
  word[length] = '\0';

  const gboolean is_name = ncl_name_to_greek (word + 1) != NULL
                           || ncl_op_find_function (word + 1, &op)
                           || ncl_function_is_composed (word + 1);
  return (NclCommand){ is_name ? NCL_COMMAND_NAME : NCL_COMMAND_UNKNOWN, NULL, length };
}

/* What a command or a character adds to a name. Free with g_free(). */
static char *
spell (const char *text, NclCommand command, gboolean as_letter)
{
  char *word = command.meaning != NULL ? g_strdup (command.meaning)
                                       : g_strndup (text + 1, command.length - 1);
  const char *letter = as_letter ? ncl_name_to_greek (word) : NULL;

  if (letter == NULL)
    return word;
  g_free (word);
  return g_strdup (letter);
}

char *
ncl_command_strip (const char *text, guint length)
{
  GString *name = g_string_new (NULL);
  const char *accent = "", *primes = "";

  for (const char *p = text, *end = text + length; p < end;) {
    const NclCommand command = *p == '\\'
                                   ? ncl_command_read (p, (guint)(end - p))
                                   : (NclCommand){ .length = (guint)(g_utf8_next_char (p) - p) };
    const gsize before = name->len;

    if (command.kind == NCL_COMMAND_ACCENT) {
      *(command.meaning[0] == '\'' ? &primes : &accent) = command.meaning;
    } else if (command.kind == NCL_COMMAND_NAME) {
      g_autofree char *word = spell (p, command, accent[0] != '\0');
      g_string_append (name, word);
    } else if (command.kind == NCL_COMMAND_UNKNOWN && strchr ("{} \t", *p) == NULL) {
      const guint skipped = *p == '\\' ? 1 : 0;
      g_string_append_len (name, p + skipped, command.length - skipped);
    }
    if (name->len > before) {
      g_string_append (name, accent);
      accent = "";
    }
    p += command.length;
  }
  g_string_replace (name, "−", "-", 0);

  const char *bar = strchr (name->str, '_');
  if (bar != NULL && strpbrk (bar, "+-,") != NULL)
    g_string_append_c (g_string_insert_c (name, bar + 1 - name->str, '{'), '}');
  return g_string_free (g_string_append (name, primes), FALSE);
}
