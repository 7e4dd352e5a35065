#include "ncl-latex-letters.h"

#include "ncl-name.h"

#include <string.h>

#define CYRILLIC_A 0x430

/* No alphabet stacks more on a letter, and TeX limits nesting. Further ones are numbered. */
#define MAX_ACCENTS 2

typedef struct {
  const char *character, *latex;
} Spelling;

/* clang-format off */
static const Spelling signs[] = {
  { "−", "-" }, { "·", "\\cdot " }, { "≤", "\\le " }, { "≥", "\\ge " }, { "≠", "\\ne " },
  { "∧", "\\land " }, { "∨", "\\lor " }, { "¬", "\\lnot " }, { "…", "\\dots " }, { "∗", "*" }, { "→", "\\to " },
  { "\\", "\\backslash " }, { "^", "\\wedge " }, { "~", "\\sim " }, { " ", "\\ " },
  { "∞", "\\infty " },

  /* In groups of their own, as TeX refuses two superscripts in a row. */
  { "'", "{'}" }, { "′", "{'}" }, { "°", "{^\\circ}" }, { "⁺", "{^+}" }, { "⁻", "{^-}" },
  { "²", "{^2}" }, { "³", "{^3}" },

  { "ε", "\\varepsilon " }, { "ϵ", "\\epsilon " }, { "φ", "\\varphi " }, { "ϕ", "\\phi " },
  { "ϑ", "\\vartheta " }, { "ϖ", "\\varpi " }, { "ϱ", "\\varrho " }, { "ς", "\\varsigma " },
  { "Υ", "\\Upsilon " }, { "ℓ", "\\ell " }, { "ℏ", "\\hbar " }, { "ħ", "\\hbar " },
  { "א", "\\aleph " }, { "ı", "\\imath " }, { "ȷ", "\\jmath " },

  /* Greek letters that TeX sets with Latin ones. */
  { "Α", "A" }, { "Β", "B" }, { "Ε", "E" }, { "Ζ", "Z" }, { "Η", "H" }, { "Ι", "I" }, { "Κ", "K" },
  { "Μ", "M" }, { "Ν", "N" }, { "Ο", "O" }, { "Ρ", "P" }, { "Τ", "T" }, { "Χ", "X" }, { "ο", "o" },

  { "ß", "\\textit{\\ss}" }, { "æ", "\\textit{\\ae}" }, { "Æ", "\\textit{\\AE}" },
  { "œ", "\\textit{\\oe}" }, { "Œ", "\\textit{\\OE}" }, { "ø", "\\textit{\\o}" },
  { "Ø", "\\textit{\\O}" }, { "ł", "\\textit{\\l}" }, { "Ł", "\\textit{\\L}" },
};

static const Spelling math_accents[] = {
  { "\u0300", "grave" }, { "\u0301", "acute" }, { "\u0302", "hat" }, { "\u0303", "tilde" },
  { "\u0304", "bar" }, { "\u0305", "bar" }, { "\u0306", "breve" }, { "\u0307", "dot" },
  { "\u0308", "ddot" }, { "\u030a", "mathring" }, { "\u030c", "check" }, { "\u20d7", "vec" },
};

/* These exist only outside mathematics, and so only for Latin letters. */
static const Spelling text_accents[] = {
  { "\u030b", "H" }, { "\u0323", "d" }, { "\u0326", "c" }, { "\u0327", "c" }, { "\u0331", "b" },
};

/* From а to я. Cyrillic type needs a package, so it is transliterated. */
static const char *const cyrillic[] = {
  "a", "b", "v", "g", "d", "e", "zh", "z", "i", "j", "k", "l", "m", "n", "o", "p",
  "r", "s", "t", "u", "f", "kh", "c", "ch", "sh", "shch", "{''}", "y", "{'}", "eh", "yu", "ya",
};
/* clang-format on */

static const char *
find (const Spelling *table, gsize count, gunichar c)
{
  for (gsize i = 0; i < count; i++)
    if (g_utf8_get_char (table[i].character) == c)
      return table[i].latex;
  return NULL;
}

#define FIND(table, c) find (table, G_N_ELEMENTS (table), c)

const char *
ncl_latex_accent_named (const char *word)
{
  for (gsize i = 0; i < G_N_ELEMENTS (math_accents); i++)
    if (g_str_equal (math_accents[i].latex, word))
      return math_accents[i].character;
  return NULL;
}

/* NULL for a character that LaTeX lacks. */
static char *
spell (gunichar c)
{
  const char *sign = FIND (signs, c), *greek = ncl_name_of_greek (c);
  const gunichar small = g_unichar_tolower (c);

  if (sign != NULL)
    return g_strdup (sign);
  if (greek != NULL)
    return g_strdup_printf ("\\%s ", greek);
  if (c < 128 && g_ascii_isgraph (c))
    return g_strdup_printf ("%s%c", strchr ("_#$%&{}", (int)c) != NULL ? "\\" : "", (int)c);
  if (small < CYRILLIC_A || small >= CYRILLIC_A + G_N_ELEMENTS (cyrillic))
    return NULL;

  char *latin = g_strdup (cyrillic[small - CYRILLIC_A]);
  if (c != small)
    latin[0] = g_ascii_toupper (latin[0]);
  return latin;
}

/* Takes ñ apart into n and its tilde, and turns the micro sign into μ. A character stays whole if
 * LaTeX has it, or if that would not give a letter that it has. */
static GArray *
decompose (const char *text)
{
  GArray *characters = g_array_new (TRUE, FALSE, sizeof (gunichar));

  for (const char *p = text; *p != '\0'; p = g_utf8_next_char (p)) {
    const gunichar c = g_utf8_get_char (p);
    gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
    const gsize count = g_unichar_fully_decompose (c, TRUE, parts, G_N_ELEMENTS (parts));
    g_autofree char *whole = spell (c), *first = spell (parts[0]);

    if (whole == NULL && first != NULL && g_unichar_isalnum (parts[0]))
      g_array_append_vals (characters, parts, (guint)count);
    else
      g_array_append_val (characters, c);
  }
  return characters;
}

/* NULL if `mark` is no accent that LaTeX can put on this letter. */
static char *
put_accent (const char *letter, gunichar mark)
{
  const char *math = FIND (math_accents, mark), *text = FIND (text_accents, mark);
  const char *dotless = g_str_equal (letter, "i")   ? "\\imath"
                        : g_str_equal (letter, "j") ? "\\jmath"
                                                    : letter;

  if (math != NULL)
    return g_strdup_printf ("\\%s{%s}", math, dotless);
  if (text != NULL && g_ascii_isalpha (letter[0]))
    return g_strdup_printf ("\\textit{\\%s{%s}}", text, letter);
  return NULL;
}

guint
ncl_latex_append_letters (GString *out, const char *text)
{
  g_autoptr (GArray) characters = decompose (text);
  guint count = 0;

  for (const gunichar *c = &g_array_index (characters, gunichar, 0); *c != 0; count++) {
    g_autofree char *letter = spell (*c);

    if (letter == NULL)
      letter = g_strdup_printf ("\\langle\\mathtt{U{+}%04X}\\rangle ", *c);
    c++;
    for (guint accents = 0; accents < MAX_ACCENTS; accents++, c++) {
      char *accented = put_accent (letter, *c);
      if (accented == NULL)
        break;
      g_free (letter);
      letter = accented;
    }
    g_string_append (out, letter);
  }
  return count;
}
