/* Equations as books, lecture notes and Wikipedia print them. */
#include "../expr/printing.h"
#include "ncl-notation.h"
#include "ncl-spec.h"
#include "reading.h"

#include <math.h>
#include <string.h>

/* Each parameter has its own value, so that a mix-up shows. */
#define LETTERS "\npar a=2, b=3, c=5, k=7, m=11, r=13, K=17"
#define GREEK "\npar alpha=2, beta=3, gamma=5, delta=7, omega=11, tau=13"

/* Each with the same model in XPPAUT's format. */
static const struct {
  const char *printed, *plain;
} pairs[] = {
  /* Products and runs of names */
  { "dx/dt = σ(y − x)\ndy/dt = x(ρ − z) − y\ndz/dt = xy − βz\nσ = 10, ρ = 28, β = 8/3",
    "x'=10*(y-x)\ny'=x*(28-z)-y\nz'=x*y-8/3*z" },
  { "S' = -βSI\nI' = βSI - γI" GREEK, "S'=-3*S*I\nI'=3*S*I-5*I" },
  { "x' = ax²y + (a+b)(c-x) + 2πx\ny' = 2e-3y" LETTERS, "x'=2*x^2*y+5*(5-x)+2*pi*x\ny'=0.002*y" },
  { "dP/dt = rP[1 - P/K]" LETTERS, "P'=13*P*(1-P/17)" },
  { "dx_1/dt = r_1x_1(1 - α_{12}x_1)\npar r1=2, alpha12=3", "x'=2*x*(1-3*x)" },
  { "x' = f(x)(1 - x)\nf(u) = 2u/(1 + au)" LETTERS, "x'=2*x/(1+2*x)*(1-x)" },
  { "x' = sec(1 + x)\nsec = 3", "x'=3*(1+x)" },
  /* Functions, bars and roots */
  { "x' = sin x (1 − x) + sin 2x + sin²x + cos^2(2x) + sin x cos x",
    "x'=sin(x)*(1-x)+sin(2*x)+sin(x)^2+cos(2*x)^2+sin(x)*cos(x)" },
  { "x' = asinh x + bsinx + c cos kx + sin x^2" LETTERS,
    "x'=asinh(x)+3*sin(x)+5*cos(7*x)+sin(x^2)" },
  { "x' = xe^{-x} + 2e^x + x^2a" LETTERS, "x'=x*exp(-x)+2*exp(x)+x^2*2" },
  { "v' = -k v|v - 1| + ||v| - 2| + ln|v|" LETTERS, "v'=-7*v*abs(v-1)+abs(abs(v)-2)+ln(abs(v))" },
  { "x' = 2x((x>1)|(x<0.1)|(x>0.2))", "x'=2*x*((x>1)|(x<0.1)|(x>0.2))" },
  { "x' = 2x(x|0) + (0|x)", "x'=2*x*(x|0)+(0|x)" },
  { "x' = √x + 2√(x+1) + ∛(-x) + (-x)^(2/3) + (-x)^(-1/3)",
    "x'=sqrt(x)+2*sqrt(x+1)-pow(x,1/3)+pow(x,2/3)-pow(x,-1/3)" },
  { "x' = sec x + 2csc x + 3cot x + 4sech x + 5csch x + 6coth x",
    "x'=1/cos(x)+2/sin(x)+3*cos(x)/sin(x)+4/cosh(x)+5/sinh(x)+6*cosh(x)/sinh(x)" },
  { "x' = artanh(x) + 2arcosh(1+x) + log_2 x + arcsin x",
    "x'=ln((1+x)/(1-x))/2+2*ln(1+x+sqrt((1+x)^2-1))+ln(x)/ln(2)+asin(x)" },
  /* Derivatives */
  { "ṙ = r(1 − r²), θ̇ = 1", "r'=r*(1-r^2)\nq'=1" },
  { "mx'' + cx' + kx = 0\nx'(0) = 2" LETTERS, "x'=v\nv'=(-5*v-7*x)/11\nv(0)=2" },
  { "mẍ = −kx − cẋ + a cos ωt\nẋ(0) = 1\n@ t0=1" LETTERS GREEK,
    "x'=v\nv'=(-7*x-5*v+2*cos(11*t))/11\nv(0)=1\n@ t0=1" },
  { "m d²q/dt² + r dq/dt + q/c = 1" LETTERS, "q'=v\nv'=(1-13*v-q/5)/11" },
  { "x''' + a x'' + x' - |x| + 1 = 0\ny' = x''\ninit x''=1" LETTERS,
    "x'=u\nu'=v\nv'=-2*v-u+abs(x)-1\ny'=v\ninit v=1" },
  { "y''(t) + 3y'(t) + 2y(t) = 1\ny(0) = 1, y'(0) = 4", "y'=v\nv'=1-3*v-2*y\ninit y=1,v=4" },
  { "(1 + x^2) x'' + x x'^2 = -x", "x'=v\nv'=(-x-x*v^2)/(1+x^2)" },
  { "b x' + x = 2x'" LETTERS, "x'=-x" },
  { "0 = a(x' - 1)/b + x" LETTERS, "x'=1-1.5*x" },
  { "cdV/dt = -k(V - a)" LETTERS, "V'=-7*(V-2)/5" },
  { "τv' = 1 - v" GREEK, "v'=(1-v)/13" },
  { "x' = 2y\ny' = x' - y", "x'=2*y\ny'=y" },
  { "x'' = -x_dot\nx_dot = 3", "x'=v\nv'=-3" },
  { "x˙ = y\ny¨ = -x", "x'=y\ny'=v\nv'=-x" },
  { "𝑑𝑥/𝑑𝑡 = 𝑟𝑥(1 − 𝑥) + 𝜋𝑒^𝑡" LETTERS, "x'=13*x*(1-x)+pi" },
  { "x' = -kx, x(0) = 1, k = 2", "x'=-2*x\nx(0)=1" },
  /* Starts with a subscript */
  { "x(n+1) = r x(n)(1 - x(n))\nr = 3.9\nx_0 = 0.1", "x(t+1)=3.9*x*(1-x)\nx(0)=0.1" },
  { "theta'' = -sin theta\nθ₀ = pi/4", "q'=v\nv'=-sin(q)\nq(0)=pi/4" },
  { "dN/dt = 2N\nN0 = 100", "N'=2*N\nN(0)=100" },
  { "x' = kx_0 - x\nx_0 = 2" LETTERS, "x'=14-x" },
  { "x' = 2x\nx₀ = 2\n#: exact x = x0 exp(2t)", "x'=2*x" },
  /* Another independent variable */
  { "dy/dx = x^2/(1 - y^2)\ny(0) = 2\n@ t0=3", "y'=t^2/(1-y^2)\ny(0)=2\n@ t0=3" },
  { "d²y/dx² + x dy/dx + xy = 0 # not dy/dt\ny'(0) = 1\n@ t0=3",
    "y'=v\nv'=-t*v-t*y\nv(0)=1\n@ t0=3" },
  { "dP/dz = -kP(z) + f(z)\nf(z) = 2z\ndZ/dz = Z + sin z\n@ t0=3" LETTERS,
    "P'=-7*P+2*t\nZ'=Z+sin(t)\n@ t0=3" },
  { "\\frac{d^2u}{d\\theta^2} + u(\\theta) = \\cos θ + u'(θ)\n@ t0=3",
    "u'=v\nv'=cos(t)+v-u\n@ t0=3" },
  { "x dy(x)/dx = x(1 - y)\n@ t0=3", "y'=1-y\n@ t0=3" },
  /* Maps */
  { "N_{t+1} = N_te^{r(1 - N_t/K)}\nN_0 = 2" LETTERS, "N(t+1)=N*exp(13*(1-N/17))\nN(0)=2" },
  { "p_{n+1} = p_n + K sin θ_n\nθ_{n+1} = θ_n + p_{n+1}" LETTERS,
    "p(t+1)=p+17*sin(q)\nq(t+1)=q+p+17*sin(q)" },
  { "xₙ₊₁ = r xₙ(1 − xₙ)" LETTERS, "x(t+1)=13*x*(1-x)" },
  { "x[k+1] = 2x[k] + 3x[k-2] + k\nx[-2] = 4\n@ t0=5",
    "x(t+1)=2*x+3*z+t\ny(t+1)=x\nz(t+1)=y\nz(0)=4\n@ t0=5" },
  { "F_{n+2} = F_{n+1} + 2F_n\nF_1 = 3", "F(t+1)=G\nG(t+1)=G+2*F\nG(0)=3" },
  { "F_n = F_{n-1} + 2F_{n-2}\nF_0 = 1, F_1 = 3", "F(t+1)=G\nG(t+1)=G+2*F\ninit F=1,G=3" },
  { "x(n) = 2x(n-1) + n", "x(t+1)=2*x+t+1" },
  { "x_{n+1} - x_n = r x_n" LETTERS, "x(t+1)=14*x" },
  { "x'=x(t-1)\n@ meth=discrete", "x(t+1)=y\ny(t+1)=x" },
  /* A closing modulus */
  { "x_{n+1} = x_n + 9 + k sin x_n mod 2pi" LETTERS, "x(t+1)=mod(x+9+7*sin(x),2*pi)" },
  { "θ_{n+1} = θ_n + k (mod 2π)" LETTERS, "q(t+1)=mod(q+7,2*pi)" },
  { "x(t+1)=5*x mod 1", "x(t+1)=mod(5*x,1)" },
  { "x_{n+1} = (2x_n + y_n) mod 1, y_{n+1} = x_n + 2y_n, (mod 1).",
    "x(t+1)=mod(2*x+y,1)\ny(t+1)=mod(x+2*y,1)" },
  { "x_{n+1} = 5x_n \\pmod{1}\ny_{n+1} = 9y_n \\bmod a" LETTERS,
    "x(t+1)=mod(5*x,1)\ny(t+1)=mod(9*y,2)" },
  { "x_{n+1} = 5x_n \\quad (\\text{mod } 1)", "x(t+1)=mod(5*x,1)" },
  { "x' = 1 + (9x mod (a)) + 2 mod(7, a) + a (mod(7, 4))" LETTERS, "x'=9+mod(9*x,2)" },
  { "x' = 2x mod\nmod = 3", "x'=6*x" },
  /* LaTeX */
  { "{\\displaystyle {\\begin{aligned}{\\frac {dx}{dt}}&=\\alpha x-\\beta xy,\\\\[6pt]"
    "{\\frac {dy}{dt}}&=-\\gamma y+\\delta xy.\\end{aligned}}}" GREEK,
    "x'=2*x-3*x*y\ny'=-5*y+7*x*y" },
  { "{\\displaystyle {d^{2}x \\over dt^{2}}-a(1-x^{2}){dx \\over dt}+x=0}" LETTERS,
    "x'=v\nv'=2*(1-x^2)*v-x" },
  { "\\ddot\\theta + \\frac{a}{b}\\sin\\theta = 0\n\\dot\\theta(0) = 1" LETTERS,
    "q'=v\nv'=-2/3*sin(q)\nv(0)=1" },
  { "\\begin{align*}\n\\dot{v} &= v - \\frac{v^3}{3} - w + I_{\\text{ext}} \\\\ % fast\n"
    "\\tau \\dot{w} &= v + a \\\\\n  &\\quad - b w \\label{slow}\n\\end{align*}\nI_ext = 4" LETTERS
        GREEK,
    "v'=v-v^3/3-w+4\nw'=(v+2-3*w)/13" },
  { "\\left\\{\\begin{array}{l} x_{n+1}=1-ax_{n}^{2}+y_{n}\\\\y_{n+1}=bx_{n} "
    "\\end{array}\\right." LETTERS,
    "x(t+1)=1-2*x^2+y\ny(t+1)=3*x" },
  { "$$\\frac{\\mathrm{d}N}{\\mathrm{d}t} = rN\\left(1-\\frac{N}{K}\\right)$$" LETTERS,
    "N'=13*N*(1-N/17)" },
  { "\\frac{d}{dt} x = -x\\left| x \\right| \\cdot 2 + \\frac12\\,x + \\sqrt[3]{-x}",
    "x'=-x*abs(x)*2+x/2-pow(x,1/3)" },
  { "\\dot{x}_1 = \\bar{g}_{\\mathrm{K}} x_2 \\qquad {\\dot {x}}_{2} = -x_1\n\\bar g_K = 36",
    "x'=36*y\ny'=-x" },
  { "x' = y \\\\\ny' = -x", "x'=y\ny'=-x" },
};

static double
value_at (const NclModel *model, NclExpr expr, const double *state, guint n)
{
  g_autofree double *values = ncl_model_values (model, NULL, model->dt);

  for (guint i = 0; i < MIN (n, model->n); i++)
    values[i] = state[i];
  return ncl_graph_evaluate (model->graph, expr, values);
}

static void
test_pairs (void)
{
  static const double state[] = { 0.3, 0.7, 1.1, 1.9 };

  for (guint k = 0; k < G_N_ELEMENTS (pairs); k++) {
    g_test_message ("%s", pairs[k].printed);

    g_autoptr (NclModel) printed = read_model (pairs[k].printed),
                         plain = read_model (pairs[k].plain);
    g_assert_cmpuint (printed->n, ==, plain->n);
    g_assert_cmpint (printed->is_map, ==, plain->is_map);
    g_assert_cmpuint (printed->warnings->len, ==, 0);
    for (guint i = 0; i < plain->n; i++) {
      const double rate = value_at (plain, plain->rates[i], state, G_N_ELEMENTS (state));

      g_assert_cmpfloat (printed->variables[i].initial, ==, plain->variables[i].initial);
      g_assert_cmpfloat_with_epsilon (
          value_at (printed, printed->rates[i], state, G_N_ELEMENTS (state)), rate,
          1e-13 * MAX (1, fabs (rate)));
    }
  }
}

static char *
apply_mend (const char *text, NclMend mend)
{
  return g_strdup_printf ("%.*s%s%s", (int)mend.span.start, text, mend.text, text + mend.span.end);
}

/* The rate at x = 0.5 after each mend. */
static const struct {
  const char *text;
  double rates[NCL_MAX_MENDS];
} mended[] = {
  { "x' = 1/4x", { 0.5, 0.125 } },
  { "x' = 1 + a/b c" LETTERS, { 1 + 2.0 / 15, 1 + 10.0 / 3 } },
  { "x' = a/bx" LETTERS, { 4.0 / 3, 1.0 / 3 } },
  { "x' = 2x/(1+x)(2+x)", { 1 / 3.75, 2.5 / 1.5 } },
  { "x' = abx\npar a=1, b=2, ab=3", { 1, 1.5 } },
  { "x' = 12E-10x\nE = 1", { 7, 6e-10 } },
  { "x' = e^2x", { G_E, G_E *G_E / 2 } },
  { "x' = x^ab" LETTERS, { 1.0 / 64, 0.75 } },
  { "x' = cos a t" LETTERS, { 1, 0 } },
  { "x' = √4x", { G_SQRT2, 1 } },
  { "x' = x 3", { 1.5, 0.125 } },
  { "x' = 1,000x", { 500, 0.5 } },
  { "x' = 0,250x", { 0.125, NAN } },
  { "x' = 1,000,000", { 1e6, NAN } },
  { "x' = if(x>0,1,-1)", { 1, NAN } },
  { "x'' + x = Acos(t)\nA = 3", { 0, 0 } },
  { "x' = x^2^3", { 1.0 / 64, 1.0 / 256 } },
  { "x' = if(x=1)then(1)else(2)", { 2, NAN } },
  { "x' = x // growth", { 0.5, NAN } },
  { "x' = a(t)" LETTERS, { 2, NAN } },
  { "x' = a\npar a: 2", { 2, NAN } },
  { "x' = x(1 - x)   (2.3)", { 0.25, 0.575 } },
  { "x' = 2X", { 1, NAN } },
  { "x' = x\nx = 3", { 0.5, NAN } },
};

static void
test_mends (void)
{
  for (guint k = 0; k < G_N_ELEMENTS (mended); k++) {
    g_autoptr (GError) error = NULL;

    g_test_message ("%s", mended[k].text);
    g_assert_null (ncl_model_parse (mended[k].text, &error));
    for (guint i = 0; i < NCL_MAX_MENDS; i++) {
      const NclMend mend = ncl_error_place (error)->mends[i];

      g_assert_cmpint (mend.text == NULL, ==, isnan (mended[k].rates[i]) != 0);
      if (mend.text == NULL)
        continue;

      g_autofree char *text = apply_mend (mended[k].text, mend);
      g_autoptr (NclModel) model = read_model (text);
      g_assert_cmpfloat_with_epsilon (value_at (model, model->rates[0], (const double[]){ 0.5 }, 1),
                                      mended[k].rates[i], 1e-13);
    }
  }
}

static void
test_refusals (void)
{
  static const char *const rows[][2] = {
    { "x'=1/2x", ":1:4: this can be read in two ways; with brackets, write 1/(2*x) or (1/2)*x" },
    { "x'=r x(1 - x(t-a))" LETTERS, ":1:12: x(t-a) is a delay" },
    { "x'=x(t-1)", ":1:4: x(t-1) is a delay" },
    { "x(t+1)=x(t-a)" LETTERS, "whole number of steps" },
    { "x'=x(0)", "cannot use x(0)" },
    { "x'=x'^2+1", ":1:4: the equation cannot be solved for x'" },
    { "sin(x'') = x", "cannot be solved for x''" },
    { "x' - x' = 1", "cannot be solved for x'" },
    { "x' = y'\ny' = x'", "defined in terms of itself" },
    { "x' = 1\ny' = x''", "the equation of “x” does not give x''" },
    { "x_{n+1} = y_{n+2}\ny_{n+1} = 1", "does not give y_{n+2}" },
    { "x' = 1\nx'(0) = 1", ":2:1: the equation of “x” takes no start for x'(0)" },
    { "x'' = 1\nx(1) = 1", "takes no start for x(1)" },
    { "x(t+1) = x(t-64)", "limit of 64 variables" },
    { "x(t+1) = x\ny'' = 1", "a map has no derivatives" },
    { "x' = sin^-1 x", "arcsin" },
    { "x' = \\sum x", ":1:6: the LaTeX command “\\sum”" },
    { "x(t+1) = x mod 1 + 2", ":1:18: “mod” and its number must end the formula" },
    { "x(t+1) = x (mod 1", "must end the formula" },
    { "θ' = 7 (mod 2π)", "is for the next value of a map" },
    { "x_{n+1} - x_n = 0.3 mod 1", "is for the next value of a map" },
    { "dy/dx = t y", ":1:9: the independent variable is “x” here" },
    { "dy/dx = y\nx = 2", ":2:1: “x” is the independent variable" },
    { "dy/dx = z\ndz/dt = y", ":1:1: write an equation as" },
    { "x' = |x", "a “|” is missing" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    assert_refused (rows[i][0], rows[i][1]);
}

static void
test_proposals (void)
{
  static const char *const rows[][2] = {
    { "S' = -βSI\nI' = βSI - γI\nR' = γI", "β γ" },
    { "dN/dt = rN(1 - N/K) - aNP\ndP/dt = baNP - mP", "K r a b m" },
    { "mx'' + cx' + kx = Fcos(ωt)", "m c k ω F" },
    { "V' = gNa(ENa - V) + Iext + Vmax V/(Km + V) + rate", "gNa ENa Iext Vmax Km rate" },
    { "x_{n+1} = rx_n + ax_ne^{-bx_n}", "r a b" },
    { "x' = alpha x + k_1x + tau_m", "alpha tau_m k_1" },
    { "\\ddot{x} = -\\omega_0^2 x - 2\\zeta\\omega_0\\dot{x}", "omega_0 zeta" },
    { "θ'' + bθ' + gsinθ = T", "b g T" },
    { "dR/dt = r R - aRF\ndF/dt = R", "r a" },
    { "ml^2 θ'' + mgl sin θ = 0", "m l g" },
    { "y' = x - y", "x" },
    { "dy/dx = kxy + a", "a k" },
    { "x' = ab + a + b", "a b" },
    { "x' = 1\nglobal 1 x-1 {x=hx}", "h" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GError) error = NULL;

    g_assert_null (ncl_model_parse (rows[i][0], &error));
    g_assert_true (ncl_error_place (error)->unknown_name);

    g_autofree char *names = g_strjoinv (" ", ncl_error_place (error)->missing),
                    *values = g_strjoinv ("=1, ", ncl_error_place (error)->missing);
    g_autofree char *text = g_strdup_printf ("%s\npar %s=1", rows[i][0], values);
    g_assert_cmpstr (names, ==, rows[i][1]);
    ncl_model_unref (read_model (text));
  }
}

/* What XPPAUT's format reads in its own way stays so, with a warning. */
static void
test_plain_text (void)
{
  static const char *const rows[][2] = {
    { "x'=1\n2y' = x", "write it as y'=" },
    { "x'=1\n\\dot{y} = x", "write it as y'=" },
    { "x'=1\nẏ = x", "write an equation as y'=" },
    { "x'=1\nÿ = x", "write an equation as y''=" },
    { "x'=x|x|-1", "read as “or”" },
    { "x'=1 + 2x\nWe take y' = 2 here, as before", "not a statement" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclModel) model = read_model (rows[i][0]);

    g_assert_cmpuint (model->n, ==, 1);
    g_assert_cmpfloat (value_at_start (model, model->rates[0]), ==, 1);
    g_assert_cmpuint (model->warnings->len, ==, 1);
    g_assert_nonnull (strstr (g_array_index (model->warnings, NclWarning, 0).message, rows[i][1]));
  }
}

/* In XPPAUT's format, or beside a start, x_0 is only a name. */
static void
test_idle_start (void)
{
  static const char *const texts[] = { "x'=-x\nx_0 = 0.5", "x' = 2x\nx(0) = 0\nx_0 = 0.5" };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autoptr (NclModel) model = read_model (texts[i]);
    g_autofree char *text = apply_mend (texts[i], model->mend);
    g_autoptr (NclModel) started = read_model (text);

    g_assert_cmpfloat (model->variables[0].initial, ==, 0);
    g_assert_nonnull (strstr (g_array_index (model->warnings, NclWarning, 0).message, "x(0)=0.5"));
    g_assert_cmpfloat (started->variables[0].initial, ==, 0.5);
    g_assert_cmpuint (started->warnings->len, ==, 0);
  }
}

static void
test_plain_numbers (void)
{
  g_autoptr (NclModel) model = read_model ("x'=a+b+c+d+q\npar a=2*b\nb = -8/4\n!c=1\nq=a\nd=2*pi");

  g_assert_cmpuint (model->n_parameters, ==, 2);
  g_assert_cmpfloat (model->parameters[0].value, ==, -4);
  g_assert_cmpstr (model->parameters[1].name, ==, "b");
  g_assert_cmpfloat (model->parameters[1].value, ==, -2);
  g_assert_false (model->parameters[1].constant);
}

static void
test_made_variables (void)
{
  static const char *const names[] = { "theta", "theta_dot", "theta_dot2", "y" };
  g_autoptr (NclModel) model = read_model ("theta''' = 1\ny' = 1\nglobal 1 y {theta' = -2theta'}");
  double state[G_N_ELEMENTS (names)] = { 0 };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    g_assert_cmpstr (model->variables[i].name, ==, names[i]);
  g_assert_cmpstr (model->variables[1].label, ==, "θ′");
  g_assert_cmpstr (model->variables[2].label, ==, "θ′′");
  g_assert_true (ncl_spec_state (model, "theta_dot=2pi, theta''=∛-8", state, NULL));
  g_assert_cmpfloat (state[1], ==, 2 * G_PI);
  g_assert_cmpfloat_with_epsilon (state[2], -2, 1e-15);
  g_assert_cmpint (ncl_model_find_variable (model, "theta'''"), ==, -1);
  g_assert_cmpfloat (
      value_at (model, g_array_index (model->events, NclEvent, 0).after[1], state, 2), ==,
      -4 * G_PI);
}

static void
test_derivative_labels (void)
{
  static const char *const rows[][2] = {
    { "x'' = 1", "x\u0307" }, { "omega_1'' = 1", "ω\u0307_1" }, { "h'' = 1", "h′" },
    { "Q'' = 1", "Q′" },      { "φ_2'' = 1", "φ′_2" },          { "i'' = 1", "i′" },
    { "d²y/dx² = 1", "y′" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclModel) model = read_model (rows[i][0]);

    g_assert_cmpstr (model->variables[1].label, ==, rows[i][1]);
  }
}

static void
test_time_labels (void)
{
  static const char *const rows[][2] = { { "dy/dx = x", "x" },
                                         { "dy/dt = t", "t" },
                                         { "x_{n+1} = 1", "n" } };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclModel) model = read_model (rows[i][0]);

    g_assert_cmpstr (ncl_model_time_label (model), ==, rows[i][1]);
  }
}

/* Conditions are left out: they are shown with mathematics' precedence, and typed with XPPAUT's. */
static NclSyntax *
random_formula (GRand *rand, guint depth)
{
  static const char *const names[] = { "x", "y", "alpha", "k1", "gNa", "V_max", "pi" };
  static const char *const functions[] = { "sin", "exp", "sqrt", "abs", "ln", "sech", "f", "max" };
  static const double numbers[] = { 1, 2, 3, 0.5, 1e-7, 2.5e9 };
  const int choice = g_rand_int_range (rand, depth == 0 ? 8 : 0, 11);

  if (choice == 10)
    return ncl_syntax_number (numbers[g_rand_int_range (rand, 0, G_N_ELEMENTS (numbers))]);
  if (choice >= 8)
    return ncl_syntax_name (names[g_rand_int_range (rand, 0, G_N_ELEMENTS (names))]);

  const NclOp op =
      choice < 2 ? NCL_OP_CALL : (NclOp)g_rand_int_range (rand, NCL_OP_NEG, NCL_OP_POW + 1);
  NclSyntax *node = ncl_syntax_new (op, random_formula (rand, depth - 1), NULL);
  if (op == NCL_OP_CALL)
    node->name = g_strdup (functions[g_rand_int_range (rand, 0, G_N_ELEMENTS (functions))]);
  if (op > NCL_OP_NEG || g_strcmp0 (node->name, "max") == 0)
    ncl_syntax_append (node, random_formula (rand, depth - 1));
  return node;
}

static NclModel *
read_with_names (const char *equation)
{
  g_autofree char *text = g_strconcat (
      equation, "\ny'=0\nf(u)=2u+1\npar alpha=0.7, k1=1.3, gNa=1.9, V_max=0.4\ninit x=0.6, y=1.7",
      NULL);

  return read_model (text);
}

static void
test_print_then_read (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (14);
  g_autoptr (NclSyntax) left = ncl_syntax_name ("x'");

  for (guint trial = 0; trial < 1500; trial++) {
    g_autoptr (NclSyntax) formula = random_formula (rand, 4);
    g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);
    g_autofree char *typed = syntax_to_text (formula), *equation = g_strconcat ("x'=", typed, NULL);
    g_autoptr (NclModel) plain = read_with_names (equation);
    const double rate = value_at_start (plain, plain->rates[0]);

    g_ptr_array_add (rows, ncl_notation_equation (left, formula, NULL));
    g_autofree char *text = ncl_notation_to_text (rows), *latex = ncl_notation_to_latex (rows);
    for (guint k = 0; k < 2; k++) {
      g_autoptr (NclModel) model = read_with_names (k == 0 ? text : latex);
      const double read = value_at_start (model, model->rates[0]);

      /* Print does not show how a product of three is grouped, so the last digits may differ. */
      if (!(read == rate || fabs (read - rate) <= 1e-6 * fabs (rate)
            || (isnan (read) && isnan (rate)))
          || model->warnings->len > 0)
        g_test_fail_printf ("%s reads back from %s as %g, not %g", typed, k == 0 ? text : latex,
                            read, rate);
    }
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/printed/pairs", test_pairs);
  g_test_add_func ("/printed/mends", test_mends);
  g_test_add_func ("/printed/refusals", test_refusals);
  g_test_add_func ("/printed/proposals", test_proposals);
  g_test_add_func ("/printed/plain-text", test_plain_text);
  g_test_add_func ("/printed/idle-start", test_idle_start);
  g_test_add_func ("/printed/plain-numbers", test_plain_numbers);
  g_test_add_func ("/printed/made-variables", test_made_variables);
  g_test_add_func ("/printed/derivative-labels", test_derivative_labels);
  g_test_add_func ("/printed/time-labels", test_time_labels);
  g_test_add_func ("/printed/print-then-read", test_print_then_read);
  return g_test_run ();
}
