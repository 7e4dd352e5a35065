#include "ncl-prose.h"

static void
test_formulas (void)
{
  static const char *const rows[][2] = {
    { "$\\lambda_{1,2} = \\frac{\\tau \\pm \\sqrt{\\tau^2-4\\Delta}}{2}$",
      "λ_(1, 2) = (τ ± √(τ^(2) − 4Δ))/(2)" },
    { "So $x' = rx(1-x/K)$, and $e^{-t}$.", "So x′ = rx(1 − x/K), and e^(−t)." },
    { "$\\dot{x}$ $\\ddot\\theta$ $\\vec{\\mathbf v}$", "x\u0307 θ\u0308 v\u20d7" },
    { "$a\\le-b$", "a ≤ −b" },
    { "$(1, -2)$", "(1, −2)" },
    { "$0{,}5$", "0,5" },
    { "$x^2_n$ $x_n^2$ $x^23$", "x_(n)^(2) x_(n)^(2) x^(2)3" },
    { "$\\frac12$", "(1)/(2)" },
    { "$\\begin{pmatrix} a & -1 \\\\ c & d \\\\ \\end{pmatrix}$", "(a, −1; c, d)" },
    { "$\\left[x\\right]\\left(0\\right]\\left.y\\right|$", "[x](0]y|" },
    { "$r\\sin x + \\cos(y)$", "r sin x + cos(y)" },
    { "$x \\in \\mathbb{R}\\text{ if <b>}$", "x ∈ ℝ if <b>" },
    { "$$ α < 1 $$", "α < 1" },
    { "$5 buys $x$", "$5 buys x" },
    { "\\$x\\$ is $\\$5$", "$x$ is $5" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *text = ncl_prose_to_text (rows[i][0]);
    g_assert_cmpstr (text, ==, rows[i][1]);
  }
}

static void
assert_as_typed (const char *typed)
{
  g_autoptr (GArray) passages = ncl_prose_read (typed);

  g_assert_cmpstr (g_array_index (passages, NclPassage, 0).words, ==, typed);
  g_assert_null (g_array_index (passages, NclPassage, 0).formula);
}

static void
test_as_typed (void)
{
  /* clang-format off */
  static const char *const texts[] = {
    "", "$", "$$", "$$$$", "$5 and $10", "$5-$10", "5$ or 10$", "$ x$", "$x $", "<b>a</b> &amp; \\",
    "$\\unknown$", "$\\frac{1}$", "$x^$", "${x$", "$x}$", "$x^a^b$", "$a & b$", "$5%$", "$x\\",
    "$\\left(x$", "$\\dot{xy}$", "$\\sqrt[3]{x}$", "$a \\over b$",
    "$\\begin{pmatrix} a \\end{bmatrix}$", "$\\begin{cases} a \\end{cases}$",
  };
  /* clang-format on */
  g_autofree char *opening = g_strnfill (100, '{'), *closing = g_strnfill (100, '}'),
                  *letters = g_strnfill (1001, 'x'),
                  *deep = g_strconcat ("$", opening, "x", closing, "$", NULL),
                  *wide = g_strconcat ("$", letters, "$", NULL);

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    assert_as_typed (texts[i]);
  assert_as_typed (deep);
  assert_as_typed (wide);
}

static void
test_italics (void)
{
  static const NclNotationKind kinds[] = { NCL_NOTATION_WORD,     NCL_NOTATION_WORD,
                                           NCL_NOTATION_NAME,     NCL_NOTATION_NAME,
                                           NCL_NOTATION_OPERATOR, NCL_NOTATION_WORD };
  g_autoptr (GArray) passages = ncl_prose_read ("$-2K\\tau-\\Delta$");
  const NclNotation *row = g_array_index (passages, NclPassage, 0).formula;

  g_assert_cmpuint (row->parts->len, ==, G_N_ELEMENTS (kinds));
  for (guint i = 0; i < row->parts->len; i++)
    g_assert_cmpint (ncl_notation_part (row, i)->kind, ==, kinds[i]);
}

/* The editor reads the text after every key. */
static void
test_half_typed (void)
{
  const char *whole = "\\left(\\frac{\\dot{\\mathbf{x}}_1^2}{\\sqrt{λ}}\\right)"
                      "\\begin{bmatrix}\\text{a}&\\mathbb{R}\\\\1\\end{bmatrix}";

  for (const char *end = whole; *end != '\0'; end = g_utf8_next_char (end)) {
    g_autofree char *typed = g_strdup_printf ("a $%.*s$ b", (int)(end - whole), whole),
                    *text = ncl_prose_to_text (typed);

    g_assert_true (g_utf8_validate (text, -1, NULL));
    g_assert_true (g_str_has_prefix (text, "a ") && g_str_has_suffix (text, " b"));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/prose/formulas", test_formulas);
  g_test_add_func ("/prose/as-typed", test_as_typed);
  g_test_add_func ("/prose/italics", test_italics);
  g_test_add_func ("/prose/half-typed", test_half_typed);
  return g_test_run ();
}
