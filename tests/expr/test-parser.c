#include "formulas.h"

#include <math.h>
#include <string.h>

/* At x = 2, y = 3 and z = −0.5. The special functions' values are from mpmath. */
static const struct {
  const char *text;
  double value;
} values[] = {
  { "3", 3 },
  { "3.", 3 },
  { ".5", 0.5 },
  { "1e-3", 0.001 },
  { "1.E+3", 1000 },
  { "1e−3", 0.001 },
  { "010", 10 },
  { "1-2-3", -4 },
  { "12/2/3", 2 },
  { "1+2*3", 7 },
  { "12/2*3", 18 },
  { "-x^2", -4 },
  { "(-x)^2", 4 },
  { "x**3", 8 },
  { "2*x^3", 16 },
  { "(2^3)^2", 64 },
  { "2^(3^2)", 512 },
  { "2*-3", -6 },
  { "2^-1", 0.5 },
  { "2^-1*4", 2 },
  { "2+-3", -1 },
  { "+x", 2 },
  { "--x", 2 },
  { "x - -y", 5 },
  { " x\t+ y ;", 5 },
  { "0^0", 1 },
  { "x>-1", 1 },
  { "x<2", 0 },
  { "x<=2", 1 },
  { "x>=3", 0 },
  { "x==2", 1 },
  { "2!=x", 0 },
  { "x^2<5", 1 },
  { "(x+y)<6", 1 },
  { "x+(y<6)", 3 },
  { "x>1&x<5", 1 },
  { "x>1&&x>5", 0 },
  { "x>5||y>1", 1 },
  { "x>5&y>1|z<0", 1 },
  { "1+1&0", 1 },
  { "1&1*2", 2 },
  { "0|0+5", 5 },
  { "5+0|0", 1 },
  { "not(0)", 1 },
  { "2*not(0)", 2 },
  { "NOT x", 0 },
  { "if(1)then(2)else(3)+10", 12 },
  { "IF (z>0) THEN (1) ELSE (if(y)then(2)else(3))", 2 },
  { "if(x>0)then(1)else(sqrt(-1))", 1 },
  { "x−y", -1 },
  { "x–y", -1 },
  { "x—y", -1 },
  { "x×y", 6 },
  { "x·y", 6 },
  { "y÷x", 1.5 },
  { "y²", 9 },
  { "-y²", -9 },
  { "x⁻¹", 0.5 },
  { "x¹⁰", 1024 },
  { "x\u00a0+\u200by", 5 },
  { "x≤2", 1 },
  { "x≥3", 0 },
  { "x≠2", 0 },
  { "2x", 4 },
  { "(1-x)(1-y)", 2 },
  { "sqrt(4)y", 6 },
  { "abs z", 0.5 },
  { "abs^2(z)", 0.25 },
  { "|z|", 0.5 },
  { "√x", G_SQRT2 },
  { "{x+1}[y+1]", 12 },
  { "x\\cdot y", 6 },
  { "heav(0)", 1 },
  { "heav(z)", 0 },
  { "sign(0)", 0 },
  { "sign(z)", -1 },
  { "flr(-1.5)", -2 },
  { "floor(1.5)", 1 },
  { "ceil(-1.5)", -1 },
  { "mod(-1,3)", 2 },
  { "mod(1,-3)", 1 },
  { "mod(-1,-3)", -4 },
  { "min(x,y)", 2 },
  { "MAX(x, y)", 3 },
  { "abs(z)", 0.5 },
  { "pow(x,y)", 8 },
  { "sqrt(x)", G_SQRT2 },
  { "exp(1)", G_E },
  { "ln(x)", G_LN2 },
  { "log(x)", G_LN2 },
  { "log10(1000)", 3 },
  { "exprel(0)", 1 },
  { "exprel(1)", G_E - 1 },
  { "asin(z)", -G_PI / 6 },
  { "acos(z)", 2 * G_PI / 3 },
  { "atan(1)", G_PI / 4 },
  { "atan2(1,-1)", 3 * G_PI / 4 },
  { "sin(acos(0.6))", 0.8 },
  { "cos(asin(0.6))", 0.8 },
  { "tan(asin(0.6))", 0.75 },
  { "sinh(ln(2))", 0.75 },
  { "cosh(ln(2))", 1.25 },
  { "tanh(ln(2))", 0.6 },
  { "asinh(0.75)", G_LN2 },
  { "lgamma(3)", G_LN2 },
  { "polygamma(1,1)", G_PI *G_PI / 6 },
  { "polygamma(0,1)", -0.57721566490153286 },
  { "erf(1)", 0.84270079294971487 },
  { "erfc(1)", 0.15729920705028513 },
  { "besselj(1,x)", 0.57672480775687339 },
  { "bessely(0,1)", 0.088256964215676958 },
  { "1/0", INFINITY },
  { "0/0", NAN },
  { "sqrt(-1)", NAN },
  { "min(1,0/0)", NAN },
  { "max(0/0,1)", NAN },
  { "heav(0/0)", NAN },
};

static void
test_values (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (values); i++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    const double value = ncl_graph_evaluate (graph, build_text (graph, values[i].text),
                                             (const double[]){ 2, 3, -0.5 });

    if (!same_bits (value, values[i].value) && !(fabs (value - values[i].value) <= 1e-14))
      g_test_fail_printf ("%s gave %.17g", values[i].text, value);
  }
}

static const struct {
  const char *text;
  guint column;
  const char *marked, *message;
} faults[] = {
  { "", 1, "", "line ends" },
  { "x+", 3, "", "line ends" },
  { "x*(1-x", 3, "(", "never closed" },
  { "sin(x", 4, "(", "never closed" },
  { "x)", 2, ")", "opening bracket" },
  { "x*/y", 3, "/", "unexpected “/”" },
  { "α·β + 1/2 θ", 7, "1/2 θ", "1/(2*θ) or (1/2)*θ" },
  { "(y)'", 4, "'", "prime" },
  { "x\\oplus y", 2, "\\oplus", "LaTeX" },
  { "1 000", 1, "1 000", "no blanks" },
  { "1.2.3", 1, "1.2.3", "one decimal point" },
  { "x*0,25", 3, "0,25", "write 0.25" },
  { "(10,5)", 2, "10,5", "write 10.5" },
  { "1e999", 1, "1e999", "limit" },
  { "2^3^2", 4, "^", "(a^b)^c or a^(b^c)" },
  { "x²^3", 3, "^", "brackets" },
  { "x+y<1", 3, "y<1", "(x+y)<1" },
  { "2*3>5", 3, "3>5", "brackets" },
  { "-1<0", 2, "1<0", "brackets" },
  { "7<2^3", 1, "7<2", "brackets" },
  { "x>0&y<1*2", 1, "x>0&y<1", "brackets" },
  { "0<x<1", 1, "0<x<1", "(a<x)&(x<b)" },
  { "if(x)then(1)", 13, "", "if(…)then(…)else(…)" },
  { "if(x)then(1)else if(y)then(2)else(3)", 18, "if", "all its brackets" },
  { "if(x=1)then(1)else(2)", 5, "=", "==" },
  { "x>1?1:0", 4, "?", "if(…)" },
  { "x%2", 2, "%", "mod(a,b)" },
  { "x[1]", 2, "[", "arrays" },
  { "x // rate", 3, "//", "starts with #" },
  { "y; y'=-x", 4, "y", "line of its own" },
  { "1+delay(x,1)", 3, "delay", "delay equations" },
  { "ran(1)", 1, "ran", "random" },
  { "sum(0,9)of(i')", 1, "sum", "not supported" },
  { "int{x}", 1, "int", "Volterra" },
};

static void
test_faults (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (faults); i++) {
    g_autoptr (GError) error = NULL;

    g_test_message ("%s", faults[i].text);
    g_assert_null (parse_text (faults[i].text, &error));
    g_assert_error (error, NCL_ERROR, NCL_ERROR_INPUT);
    ncl_error_locate (error, faults[i].text);

    g_autofree char *marked = ncl_span_text (faults[i].text, ncl_error_place (error)->span);
    g_assert_cmpstr (marked, ==, faults[i].marked);
    g_assert_cmpuint (ncl_error_place (error)->column, ==, faults[i].column);
    if (strstr (error->message, faults[i].message) == NULL)
      g_test_fail_printf ("%s: %s", faults[i].text, error->message);
  }
}

static gboolean
parses_repeated (const char *before, const char *middle, const char *after, guint count)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i <= 2 * count; i++)
    g_string_append (text, i < count ? before : i == count ? middle : after);

  g_autoptr (NclSyntax) tree = parse_text (text->str, &error);
  g_assert_true (tree != NULL || strstr (error->message, "limit") != NULL);
  return tree != NULL;
}

static void
test_limits (void)
{
  static const struct {
    const char *before, *after;
    guint limit;
  } shapes[] = { { "(", ")", 200 },   { "sin(", ")", 200 },
                 { "-", "", 200 },    { "sin ", "", 200 },
                 { "√", "", 200 },    { "\\frac{1}{", "}", 200 },
                 { "2^(", ")", 200 }, { "if(x)then(1)else(", ")", 200 },
                 { "x+", "", 2000 },  { "", "*x", 2000 } };

  for (guint i = 0; i < G_N_ELEMENTS (shapes); i++) {
    g_assert_true (parses_repeated (shapes[i].before, "x", shapes[i].after, shapes[i].limit));
    g_assert_false (parses_repeated (shapes[i].before, "x", shapes[i].after, shapes[i].limit + 1));
    g_assert_false (parses_repeated (shapes[i].before, "x", shapes[i].after, 50000));
  }
}

static void
test_print_then_parse (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (guint trial = 0; trial < 3000; trial++) {
    g_autoptr (NclGraph) graph = ncl_graph_new ();
    const NclExpr expr = random_expr (graph, rand, 5);
    g_autoptr (NclSyntax) tree = ncl_syntax_from_graph (graph, expr, slot_names, G_MAXUINT);
    g_autofree char *text = syntax_to_text (tree);

    /* Equal expressions are one node. */
    if (build_text (graph, text) != expr)
      g_test_fail_printf ("%s reads back as another expression", text);
  }
}

static void
test_error_place (void)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (ncl_fail_at (&error, (NclSpan){ 7, 8 }, "wrong"));
  ncl_error_locate (error, "ab\nαβx");

  g_autoptr (GError) copy = g_error_copy (error);
  g_autofree char *described = ncl_error_describe (copy, "m.ode");
  g_assert_cmpstr (described, ==, "m.ode:2:3: wrong");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/parser/values", test_values);
  g_test_add_func ("/parser/faults", test_faults);
  g_test_add_func ("/parser/limits", test_limits);
  g_test_add_func ("/parser/print-then-parse", test_print_then_parse);
  g_test_add_func ("/parser/error-place", test_error_place);
  return g_test_run ();
}
