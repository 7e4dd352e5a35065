/* Writes notation as LaTeX or as plain text. */
#include "ncl-latex-letters.h"
#include "ncl-latex-names.h"

/* What goes before the first part, between the two, and after the last. */
typedef struct {
  const char *open, *middle, *close;
} Wrapping;

static const Wrapping latex_wrappings[] = {
  [NCL_NOTATION_ROW] = { "", "", "" },
  [NCL_NOTATION_FRACTION] = { "\\frac{", "}{", "}" },
  [NCL_NOTATION_POWER] = { "{", "}^{", "}" },
  [NCL_NOTATION_BRACKETS] = { "\\left(", "", "\\right)" },
  [NCL_NOTATION_BARS] = { "\\left|", "", "\\right|" },
  [NCL_NOTATION_ROOT] = { "\\sqrt{", "", "}" },
  [NCL_NOTATION_SQUARE_BRACKETS] = { "\\left[", "", "\\right]" },
  [NCL_NOTATION_INDEX] = { "{", "}_{", "}" },
  [NCL_NOTATION_MATRIX] = { "\\begin{matrix}", " \\\\ ", "\\end{matrix}" },
  [NCL_NOTATION_CELLS] = { "", " & ", "" },
};

static const Wrapping text_wrappings[] = {
  [NCL_NOTATION_ROW] = { "", "", "" },
  [NCL_NOTATION_FRACTION] = { "(", ")/(", ")" },
  [NCL_NOTATION_POWER] = { "", "^(", ")" },
  [NCL_NOTATION_BRACKETS] = { "(", "", ")" },
  [NCL_NOTATION_BARS] = { "|", "", "|" },
  [NCL_NOTATION_ROOT] = { "√(", "", ")" },
  [NCL_NOTATION_SQUARE_BRACKETS] = { "[", "", "]" },
  [NCL_NOTATION_INDEX] = { "", "_(", ")" },
  [NCL_NOTATION_MATRIX] = { "", "; ", "" },
  [NCL_NOTATION_CELLS] = { "", ", ", "" },
};

static void
write_latex_leaf (GString *out, const NclNotation *leaf, NclLatexNames *names)
{
  static const char *const punctuation[][2] = { { "", "\\," }, { ", ", ", " }, { "′", "'" } };

  if (leaf->kind == NCL_NOTATION_NAME) {
    ncl_latex_names_append (names, out, leaf);
    return;
  }
  for (guint i = 0; i < G_N_ELEMENTS (punctuation); i++)
    if (g_str_equal (leaf->text, punctuation[i][0])) {
      g_string_append (out, punctuation[i][1]);
      return;
    }

  const gboolean is_word = g_ascii_isalpha (leaf->text[0]);
  const char *space = leaf->kind != NCL_NOTATION_OPERATOR ? "" : is_word ? "\\ " : " ";
  g_string_append_printf (out, "%s%s", space, is_word ? "\\mathrm{" : "");
  ncl_latex_append_letters (out, leaf->text);
  g_string_append_printf (out, "%s%s", is_word ? "}" : "", space);
}

static void
write_text_leaf (GString *out, const NclNotation *leaf)
{
  g_string_append_printf (out, leaf->kind == NCL_NOTATION_OPERATOR ? " %s " : "%s",
                          leaf->text[0] != '\0' ? leaf->text : " ");
  if (leaf->accent != NULL)
    g_string_append (out, leaf->accent);
  if (leaf->subscript != NULL && leaf->subscript[0] != '\0')
    g_string_append_printf (out, "_%s", leaf->subscript);
}

/* On one line, a/b c could be either of two things. */
static gboolean
is_fraction_before_factor (const NclNotation *row, guint i)
{
  return ncl_notation_part (row, i)->kind == NCL_NOTATION_FRACTION && i + 1 < row->parts->len
         && g_strcmp0 (ncl_notation_part (row, i + 1)->text, "") == 0;
}

/* Plain text if `names` is NULL. */
static void
write_node (GString *out, const NclNotation *node, guint first, NclLatexNames *names)
{
  if (node->kind < NCL_NOTATION_ROW) {
    if (names != NULL)
      write_latex_leaf (out, node, names);
    else
      write_text_leaf (out, node);
    return;
  }

  const Wrapping *wrapping = &(names != NULL ? latex_wrappings : text_wrappings)[node->kind];
  g_string_append (out, wrapping->open);
  for (guint i = first; i < node->parts->len; i++) {
    const gboolean bracket = names == NULL && is_fraction_before_factor (node, i);

    g_string_append (g_string_append (out, i > first ? wrapping->middle : ""), bracket ? "(" : "");
    write_node (out, ncl_notation_part (node, i), 0, names);
    g_string_append (out, bracket ? ")" : "");
  }
  g_string_append (out, wrapping->close);
}

char *
ncl_notation_to_latex (const GPtrArray *equations)
{
  g_autoptr (NclLatexNames) names = ncl_latex_names_new (equations);
  GString *out = g_string_new ("\\begin{align*}\n");

  for (guint k = 0; k < equations->len; k++) {
    write_node (g_string_append (out, "  "), ncl_notation_part (equations->pdata[k], 0), 0, names);
    write_node (g_string_append (out, " &= "), equations->pdata[k], 2, names);
    g_string_append (out, k + 1 < equations->len ? " \\\\\n" : "\n");
  }
  return g_string_free (g_string_append (out, "\\end{align*}\n"), FALSE);
}

void
ncl_notation_append_text (GString *out, const NclNotation *node)
{
  write_node (out, node, 0, NULL);
}

char *
ncl_notation_to_text (const GPtrArray *equations)
{
  GString *out = g_string_new (NULL);

  for (guint k = 0; k < equations->len; k++)
    write_node (g_string_append (out, k > 0 ? "\n" : ""), equations->pdata[k], 0, NULL);
  return g_string_free (out, FALSE);
}
