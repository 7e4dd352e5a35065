#include "ncl-prose.h"

#include "ncl-latex-reader.h"

/* More than a screen can show. Further ones stay as typed, which bounds the typesetting. */
#define MAX_FORMULAS 200

static void
clear_passage (gpointer data)
{
  NclPassage *passage = data;

  g_free (passage->words);
  g_clear_pointer (&passage->formula, ncl_notation_free);
}

/* Where the formula that starts after `n_signs` dollar signs ends, or NULL if none starts there. */
static const char *
find_end (const char *start, guint n_signs)
{
  const char *end = start;

  while (*end != '\0' && *end != '$')
    end += end[0] == '\\' && end[1] != '\0' ? 2 : 1;
  if (*end == '\0' || end == start)
    return NULL;
  if (n_signs == 2)
    return end[1] == '$' ? end : NULL;
  return g_ascii_isspace (*start) || g_ascii_isspace (end[-1]) || g_ascii_isdigit (end[1]) ? NULL
                                                                                           : end;
}

static void
add_passage (GArray *passages, GString *words, NclNotation *formula)
{
  const NclPassage passage = { g_strdup (words->str), formula };

  g_array_append_val (passages, passage);
  g_string_truncate (words, 0);
}

GArray *
ncl_prose_read (const char *text)
{
  GArray *passages = g_array_new (FALSE, FALSE, sizeof (NclPassage));
  g_autoptr (GString) words = g_string_new (NULL);

  g_array_set_clear_func (passages, clear_passage);
  for (const char *p = text; *p != '\0';) {
    const guint n_signs = p[0] == '$' && p[1] == '$' ? 2 : 1;
    const char *start = p + n_signs,
               *end = *p == '$' && passages->len < MAX_FORMULAS ? find_end (start, n_signs) : NULL;

    if (end == NULL) {
      p += p[0] == '\\' && p[1] == '$' ? 1 : 0;
      g_string_append_c (words, *p++);
      continue;
    }

    NclNotation *formula = ncl_latex_read (start, (gsize)(end - start));
    if (formula != NULL)
      add_passage (passages, words, formula);
    else
      g_string_append_len (words, p, end + n_signs - p);
    p = end + n_signs;
  }
  add_passage (passages, words, NULL);
  return passages;
}

char *
ncl_prose_to_text (const char *text)
{
  g_autoptr (GArray) passages = ncl_prose_read (text);
  GString *out = g_string_new (NULL);

  for (guint k = 0; k < passages->len; k++) {
    const NclPassage *passage = &g_array_index (passages, NclPassage, k);

    g_string_append (out, passage->words);
    if (passage->formula != NULL)
      ncl_notation_append_text (out, passage->formula);
  }
  return g_string_free (out, FALSE);
}
