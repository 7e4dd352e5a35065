/* Each expected text here compiles with pdfLaTeX and amsmath. */
#include "formulas.h"
#include "ncl-name.h"
#include "ncl-notation.h"

#include <string.h>

/* The right side of "q = right", which is taken over. */
static char *
latex_of (NclSyntax *right, const NclNaming *labels)
{
  g_autoptr (GPtrArray) equations =
      g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);
  g_autoptr (NclSyntax) left = ncl_syntax_name ("q");

  g_ptr_array_add (equations, ncl_notation_equation (left, right, labels));
  ncl_syntax_free (right);

  g_autofree char *block = ncl_notation_to_latex (equations);
  const char *start = strstr (block, "&= ") + strlen ("&= ");
  return g_strndup (start, strcspn (start, "\n"));
}

static void
assert_latex (NclSyntax *right, const NclNaming *labels, const char *expected)
{
  g_autofree char *latex = latex_of (right, labels);

  g_assert_cmpstr (latex, ==, expected);
}

static void
test_letters (void)
{
  static const char *const rows[][2] = {
    { "\u00b5", "\\mu " },
    { "\u2126", "\\Omega " },
    { "ϕ", "\\phi " },
    { "phi", "\\varphi " },
    { "ϵ", "\\epsilon " },
    { "eps", "\\varepsilon " },
    { "Δt", "\\Delta t" },
    { "\u0391", "A" },
    { "𝛼", "\\alpha " },
    { "año", "\\mathit{a\\tilde{n}o}" },
    { "an\u0303o", "\\mathit{a\\tilde{n}o}" },
    { "í_é", "\\acute{\\imath}_{\\acute{e}}" },
    { "ấ", "\\acute{\\hat{a}}" },
    { "α\u0302", "\\hat{\\alpha }" },
    { "ç", "\\textit{\\c{c}}" },
    { "Maß", "\\mathit{Ma\\textit{\\ss}}" },
    { "Жук2", "\\mathit{Zhuk}_{2}" },
    { "兔", "\\langle\\mathtt{U{+}5154}\\rangle " },
    { "한", "\\langle\\mathtt{U{+}D55C}\\rangle " },
    { "x\u0302\u0302\u0302", "\\mathit{\\hat{\\hat{x}}\\langle\\mathtt{U{+}0302}\\rangle }" },
    { "_a.b", "\\_a.b" },

    /* Labels may hold anything. */
    { "prey 5%", "\\mathit{prey\\ 5\\%}" },
    { "Ca²⁺'", "\\mathit{Ca{^2}{^+}}'" },
    { "α'_1'", "\\alpha {'}_{1}'" },
    { "\\{$", "\\backslash \\{\\$" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    assert_latex (ncl_syntax_name (rows[i][0]), NULL, rows[i][1]);
}

static void
test_every_character (void)
{
  const gunichar end_of_alphabets = 0x3400;

  for (gunichar c = 1; c < end_of_alphabets; c++) {
    char name[8] = "x";

    g_unichar_to_utf8 (c, name + 1);

    g_autofree char *latex = latex_of (ncl_syntax_name (name), NULL);
    g_assert_true (g_str_is_ascii (latex));
    if (c != ',')
      g_assert_cmpstr (latex, !=, "x");
  }
}

static void
test_lookalikes (void)
{
  static const char *const rows[][2] = {
    { "\u00b5+\u03bc+mu+\u00b5", "\\mu  + \\overset{(2)}{\\mu } + \\overset{(3)}{\\mu } + \\mu " },
    { "x1+x_1+x₁", "x_{1} + \\overset{(2)}{x}_{1} + \\overset{(3)}{x}_{1}" },
    { "a+\u0430+A", "a + \\overset{(2)}{a} + A" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    assert_latex (parse_text (rows[i][0], NULL), NULL, rows[i][1]);
}

static NclSyntax *
plus_indexed (NclSyntax *sum, const char *name, const char *index)
{
  g_autofree char *indexed = ncl_name_indexed (name, index);

  return ncl_syntax_new (NCL_OP_ADD, sum, ncl_syntax_name (indexed));
}

static void
test_indices (void)
{
  assert_latex (plus_indexed (ncl_syntax_name ("x_n"), "x", "n"), NULL,
                "\\overset{(2)}{x}_{n} + x_{n}");
  assert_latex (
      plus_indexed (plus_indexed (parse_text ("x1+x_1", NULL), "x_1", "n+1"), "P", "x_1"), NULL,
      "x_{1} + \\overset{(2)}{x}_{1} + \\overset{(2)}{x}_{1,n+1} + P_{\\overset{(2)}{x1}}");
}

static const char *
find_declared (gconstpointer declared, const char *name)
{
  return g_str_equal (name, declared) ? declared : name;
}

static void
test_spellings_of_one_name (void)
{
  const NclNaming labels = { find_declared, "x1" };

  assert_latex (parse_text ("x₁+x1+pi+π", NULL), &labels, "x_{1} + x_{1} + \\pi  + \\pi ");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/latex/letters", test_letters);
  g_test_add_func ("/latex/every-character", test_every_character);
  g_test_add_func ("/latex/lookalikes", test_lookalikes);
  g_test_add_func ("/latex/indices", test_indices);
  g_test_add_func ("/latex/spellings-of-one-name", test_spellings_of_one_name);
  return g_test_run ();
}
