#include "formulas.h"
#include "ncl-name.h"
#include "ncl-notation.h"

static void
add_equation (GPtrArray *equations, const char *left, const char *right, const NclNaming *labels)
{
  g_autoptr (NclSyntax) name = ncl_syntax_name (left), formula = parse_text (right, NULL);

  g_ptr_array_add (equations, ncl_notation_equation (name, formula, labels));
}

static GPtrArray *
new_equations (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);
}

static void
test_formulas (void)
{
  static const struct {
    const char *formula, *text, *latex;
  } rows[] = {
    { "r*x*(1-x/K)", "r x (1 − (x)/(K))", "r\\,x\\,\\left(1 - \\frac{x}{K}\\right)" },
    { "((a))-(b-c)", "a − (b − c)", "a - \\left(b - c\\right)" },
    { "a+-b", "a + (−b)", "a + \\left(-b\\right)" },
    { "a*-b", "a (−b)", "a\\,\\left(-b\\right)" },
    { "-x^2", "−x^(2)", "-{x}^{2}" },
    { "(-x)^2", "(−x)^(2)", "{\\left(-x\\right)}^{2}" },
    { "2*3", "2·3", "2\\cdot 3" },
    { "2*(1/3)", "2·(1)/(3)", "2\\cdot \\frac{1}{3}" },
    { "2.5e-7", "2.5·10^(−7)", "2.5\\cdot {10}^{-7}" },
    { "1e-7^x", "(10^(−7))^(x)", "{\\left({10}^{-7}\\right)}^{x}" },
    { "exp(-x)", "e^(−x)", "{\\mathrm{e}}^{-x}" },
    { "exp(x)^2", "(e^(x))^(2)", "{\\left({\\mathrm{e}}^{x}\\right)}^{2}" },
    { "sqrt(abs(x))", "√(|x|)", "\\sqrt{\\left|x\\right|}" },
    { "log(x)", "ln(x)", "\\mathrm{ln}\\left(x\\right)" },
    { "pow(x,2)", "pow(x, 2)", "\\mathrm{pow}\\left(x, 2\\right)" },
    { "alpha12*gca", "α_12 gca", "\\alpha _{12}\\,\\mathit{gca}" },
    { "k_on_max", "k_on_max", "k_{on\\_max}" },
    { "x<=1&y!=2", "x ≤ 1 ∧ y ≠ 2", "x \\le  1 \\land  y \\ne  2" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GPtrArray) equations = new_equations ();

    add_equation (equations, "q", rows[i].formula, NULL);

    g_autofree char *text = ncl_notation_to_text (equations),
                    *latex = ncl_notation_to_latex (equations);
    g_autofree char *line = g_strconcat ("q = ", rows[i].text, NULL);
    g_autofree char *block =
        g_strconcat ("\\begin{align*}\n  q &= ", rows[i].latex, "\n\\end{align*}\n", NULL);
    g_assert_cmpstr (text, ==, line);
    g_assert_cmpstr (latex, ==, block);
  }
}

static const char *
find_label (gconstpointer label, const char *name)
{
  return g_str_equal (name, "x") ? label : name;
}

static void
test_system (void)
{
  const NclNaming labels = { find_label, "N_1" };
  g_autoptr (GPtrArray) equations = new_equations ();

  add_equation (equations, "x'", "y", &labels);
  add_equation (equations, "y'", "-x", &labels);

  g_autofree char *text = ncl_notation_to_text (equations),
                  *latex = ncl_notation_to_latex (equations);
  g_assert_cmpstr (text, ==, "N_1′ = y\ny′ = −N_1");
  g_assert_cmpstr (latex, ==,
                   "\\begin{align*}\n  N_{1}' &= y \\\\\n  y' &= -N_{1}\n\\end{align*}\n");
}

static void
test_names (void)
{
  static const struct {
    const char *name, *plain, *indexed, *folded;
  } rows[] = {
    { "X", "X", "X_n", "x" },
    { "alpha12", "α₁₂", "α_12,n", "alpha12" },
    { "α₁₂", "α₁₂", "α_12,n", "α12" },
    { "V_max", "V_max", "V_max,n", "v_max" },
    { "alphabet", "alphabet", "alphabet_n", "alphabet" },
    { "\u00b5", "\u00b5", "\u00b5_n", "\u03bc" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *plain = ncl_name_plain (rows[i].name),
                    *indexed = ncl_name_indexed (rows[i].name, "n"),
                    *folded = ncl_name_fold (rows[i].name), *shown = ncl_name_plain (indexed);

    g_assert_cmpstr (plain, ==, rows[i].plain);
    g_assert_cmpstr (shown, ==, rows[i].indexed);
    g_assert_cmpstr (folded, ==, rows[i].folded);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/notation/formulas", test_formulas);
  g_test_add_func ("/notation/system", test_system);
  g_test_add_func ("/notation/names", test_names);
  return g_test_run ();
}
