/* Writes notation as LaTeX or as plain text. */
#include "ncl-name.h"
#include "ncl-notation.h"

#include <string.h>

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
};

static const Wrapping text_wrappings[] = {
  [NCL_NOTATION_ROW] = { "", "", "" },      [NCL_NOTATION_FRACTION] = { "(", ")/(", ")" },
  [NCL_NOTATION_POWER] = { "", "^(", ")" }, [NCL_NOTATION_BRACKETS] = { "(", "", ")" },
  [NCL_NOTATION_BARS] = { "|", "", "|" },   [NCL_NOTATION_ROOT] = { "√(", "", ")" },
};

static const struct {
  const char *sign, *command;
} commands[] = {
  { "−", "-" },         { "·", "\\cdot " },       { "′", "'" },        { "≤", "\\le " },
  { "≥", "\\ge " },     { "≠", "\\ne " },         { "∧", "\\land " },  { "∨", "\\lor " },
  { "¬", "\\lnot " },   { "…", "\\dots " },       { "∗", "*" },        { "φ", "\\varphi " },
  { "ϱ", "\\varrho " }, { "\\", "\\backslash " }, { "^", "\\wedge " }, { "~", "\\sim " },
};

static void
write_characters (GString *out, const char *text)
{
  for (const char *p = text; *p != '\0'; p = g_utf8_next_char (p)) {
    const char *greek = ncl_name_of_greek (g_utf8_get_char (p));
    guint i = 0;

    while (i < G_N_ELEMENTS (commands) && !g_str_has_prefix (p, commands[i].sign))
      i++;
    if (i < G_N_ELEMENTS (commands))
      g_string_append (out, commands[i].command);
    else if (greek != NULL)
      g_string_append_printf (out, "\\%s ", greek);
    else
      g_string_append_unichar (g_string_append (out, strchr ("_#$%&{}", *p) != NULL ? "\\" : ""),
                               g_utf8_get_char (p));
  }
}

static void
write_latex_leaf (GString *out, const NclNotation *leaf)
{
  const gboolean is_word =
      g_ascii_isalpha (leaf->text[0]) && (leaf->text[1] != '\0' || leaf->kind != NCL_NOTATION_NAME);
  const char *font = leaf->kind == NCL_NOTATION_NAME ? "\\mathit{" : "\\mathrm{";
  const char *space = "";

  if (leaf->kind == NCL_NOTATION_OPERATOR)
    space = is_word ? "\\ " : " ";
  g_string_append (out, leaf->text[0] == '\0' ? "\\," : space);
  g_string_append (out, is_word ? font : "");
  write_characters (out, leaf->text);
  g_string_append (g_string_append (out, is_word ? "}" : ""), space);
  if (leaf->subscript != NULL && leaf->subscript[0] != '\0') {
    write_characters (g_string_append (out, "_{"), leaf->subscript);
    g_string_append_c (out, '}');
  }
}

static void
write_text_leaf (GString *out, const NclNotation *leaf)
{
  g_string_append_printf (out, leaf->kind == NCL_NOTATION_OPERATOR ? " %s " : "%s",
                          leaf->text[0] != '\0' ? leaf->text : " ");
  if (leaf->subscript != NULL && leaf->subscript[0] != '\0')
    g_string_append_printf (out, "_%s", leaf->subscript);
}

static void
write_node (GString *out, const NclNotation *node, guint first, gboolean latex)
{
  if (node->kind < NCL_NOTATION_ROW) {
    (latex ? write_latex_leaf : write_text_leaf) (out, node);
    return;
  }

  const Wrapping *wrapping = &(latex ? latex_wrappings : text_wrappings)[node->kind];
  g_string_append (out, wrapping->open);
  for (guint i = first; i < node->parts->len; i++)
    write_node (g_string_append (out, i > first ? wrapping->middle : ""),
                ncl_notation_part (node, i), 0, latex);
  g_string_append (out, wrapping->close);
}

char *
ncl_notation_to_latex (const GPtrArray *equations)
{
  GString *out = g_string_new ("\\begin{align*}\n");

  for (guint k = 0; k < equations->len; k++) {
    write_node (g_string_append (out, "  "), ncl_notation_part (equations->pdata[k], 0), 0, TRUE);
    write_node (g_string_append (out, " &= "), equations->pdata[k], 2, TRUE);
    g_string_append (out, k + 1 < equations->len ? " \\\\\n" : "\n");
  }
  return g_string_free (g_string_append (out, "\\end{align*}\n"), FALSE);
}

char *
ncl_notation_to_text (const GPtrArray *equations)
{
  GString *out = g_string_new (NULL);

  for (guint k = 0; k < equations->len; k++)
    write_node (g_string_append (out, k > 0 ? "\n" : ""), equations->pdata[k], 0, FALSE);
  return g_string_free (out, FALSE);
}
