#include "reading.h"

#include <math.h>
#include <string.h>

/* The first equation's right-hand side at the start. */
static const struct {
  const char *text;
  double rate;
} accepted[] = {
  /* Equations */
  { "x'=3", 3 },
  { "dx/dt=3", 3 },
  { "DX/DT = 3", 3 },
  { "  \tx ' \t= 3;", 3 },
  { "dx / dt = 3 # a comment", 3 },
  { "x′=3", 3 },
  { "x’=3", 3 },
  { "x`=3", 3 },
  { "x'(t)=3", 3 },
  { "dx(t)/dt=x(t)+1\nx(0)=2", 3 },
  { "dd/dt=d+1\nd(0)=2", 3 },
  /* Lists */
  { "x'=a+b\npar a=1,b=2", 3 },
  { "x'=a+b\np a=1 b=2", 3 },
  { "x'=a+b\nparams ,a=1,,\tb=2,", 3 },
  { "x'=a+b\nparm a = 1 b= 2; # was 4", 3 },
  { "x'=a+b\nPARAM a=-1 b=+4", 3 },
  { "x'=a*b\nnumber a=6\nnum b=1/2", 3 },
  { "x'=b\npar a=2, b=a+1", 3 },
  { "x'=3+1/a\npar a=inf", 3 },
  { "x'=a\npar a=2*(4^3)", 128 },
  /* Starts */
  { "x'=x+3", 3 },
  { "x'=x\ni x=3", 3 },
  { "x'=x\ninitial X=3", 3 },
  { "x'=x\nx(0) = -2", -2 },
  { "x'=x+y\ny'=0\nx(0)=1, y(0)=2", 3 },
  { "x'=x\ninit x(0)=3", 3 },
  { "x'=x\nx(0)=1\ninit x=2\nx(0)=3", 3 },
  { "x'=x\ninit x=pi", G_PI },
  { "init x=K/2\nx'=x\npar K=6", 3 },
  /* Quantities and functions */
  { "x'=p\np = 3", 3 },
  { "x'=d+ica\nd=1\nica = 2", 3 },
  { "x'=q\n!q=a+1\npar a=2", 3 },
  { "x'=g\ng=k+1\nk=a\npar a=2", 3 },
  { "x'=f(5,2)\nf(u, v)=u-v", 3 },
  { "x'=f(1)\nf(u)=g(u)+a\ng(u)=2*u\npar a=1", 3 },
  { "x'=f(1,2)\nf(x,t)=x+t", 3 },
  { "x'=f(3)\nf(pi)=pi", 3 },
  { "x'=f(9)\nf(a)=q\nq=a\npar a=3", 3 },
  { "v'=f(3)\nf(V)=v", 3 },
  { "v'=f(3)\nf(v)=V", 3 },
  { "x'=f(6)\nf(R)=r*R\npar r=0.5", 3 },
  { "x'=f(5,2)\nf(n,N)=n-N", 3 },
  /* Names */
  { "R'=r*R\npar r=1.5\ninit R=2", 3 },
  { "x'=GCa\npar gca=3", 3 },
  { "x'=θ*α₁₂\npar θ=1, α₁₂=3", 3 },
  { "x'=α1\npar α₁=3", 3 },
  { "x'=\u00b5\npar μ=3", 3 },
  { "x'=carrying_capacity_a-carrying_capacity_b\npar carrying_capacity_a=4, carrying_capacity_b=1",
    3 },
  { "x'=k.1+_a\npar k.1=1, _a=2", 3 },
  { "x'=e+i+gamma+dt+total+sinx\npar e=1,i=1,gamma=1,dt=1,total=1,sinx=1", 6 },
  { "x'=t+PI-π\n@ t0=3", 3 },
  { "x'=T+t\npar T=3", 3 },
  /* Lines */
  { "# c\n  % x'=1\n%x'=2\n\nx'=3", 3 },
  { "x'=1+\\\n  2", 3 },
  { "x'=a+b\npar a=1,\\ cut here\nb=2", 3 },
  { "# \\alpha is the rate\nx'=3", 3 },
  { "# rule \\\n# more \\\n\nx'=3", 3 },
  { "#include the next line\nx'=3", 3 },
  { "x'=3\ndone\nx'=(", 3 },
  { "x'=3\nd\nx'=(", 3 },
  { "x'=3\nb x-x'\nbndry x-1\nonly x", 3 },
  { "x'=1/x", INFINITY },
};

static void
test_accepted (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (accepted); i++) {
    g_autoptr (NclModel) model = read_model (accepted[i].text);
    const double rate = value_at_start (model, model->rates[0]);

    if (rate != accepted[i].rate || model->warnings->len > 0 || model->is_map) {
      g_test_message ("%s gave %g and %u warnings", accepted[i].text, rate, model->warnings->len);
      g_test_fail ();
    }
  }
}

/* In each the rate is 3. */
static const struct {
  const char *text;
  guint line;
  const char *message;
} doubtful[] = {
  { "Population growth\nx'=3", 1, "not a statement" },
  { "x'=3\nNote that x=1 is a start", 2, "not a statement" },
  { "x'=3\nI think so", 2, "not a statement" },
  { "x'=3\nSo be it", 2, "not a statement" },
  { "Data follow\nx'=3", 1, "not a statement" },
  { "x'=\\\n3\n------", 3, "not a statement" },
  { "x'=3\n  - x*x", 2, "backslash" },
  { "x'=a\n#par b=1,\\\na=2\npar a=3", 3, "comment before it" },
  { "x'=a+3\npar a", 2, "“a” is given no value" },
  { "x'=3\ndt=0.1", 2, "@ dt=" },
  { "x'=x+3\nx0=1", 2, "x(0)=" },
  { "x'=3\n@ dt 0.1", 2, "@ dt=0.1" },
  { "x'=3\n@ dt=0,1", 2, "ignored dt=0,1" },
  { "x'=3\n@ dt=0", 2, "ignored dt=0" },
  { "x'=3\n@ dt=-0.1", 2, "sign of dt" },
  { "x'=3\n#: colour red", 2, "“colour”" },
};

static void
test_warnings (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (doubtful); i++) {
    g_autoptr (NclModel) model = read_model (doubtful[i].text);

    g_test_message ("%s", doubtful[i].text);
    g_assert_cmpfloat (value_at_start (model, model->rates[0]), ==, 3);
    g_assert_cmpuint (model->warnings->len, ==, 1);

    const NclWarning warning = g_array_index (model->warnings, NclWarning, 0);
    g_assert_cmpuint (warning.line, ==, doubtful[i].line);
    g_assert_nonnull (strstr (warning.message, doubtful[i].message));
  }
}

static void
test_structure (void)
{
  static const double jacobian[] = { -1, 6, 10, 0 };
  g_autoptr (NclModel) model =
      read_model ("y'=a*x-y\npar a=6\nnumber c=5\nx'=c*f(y)\nf(u)=u^2\ninit x=2, y=1");

  g_assert_cmpuint (model->n, ==, 2);
  g_assert_cmpstr (model->variables[0].name, ==, "y");
  g_assert_cmpuint (model->n_parameters, ==, 2);
  g_assert_false (model->parameters[0].constant);
  g_assert_true (model->parameters[1].constant);
  g_assert_true (ncl_range_has (model->parameters[0].range, 6));
  g_assert_cmpuint (model->definitions->len, ==, 1);
  for (guint i = 0; i < G_N_ELEMENTS (jacobian); i++)
    g_assert_cmpfloat (value_at_start (model, model->jacobian[i]), ==, jacobian[i]);
}

static void
test_derived_parameter (void)
{
  g_autoptr (NclModel) model = read_model ("x'=q\n!q=2*a\npar a=1");
  g_autofree double *values = ncl_model_values (model, (const double[]){ 4 }, 1);

  g_assert_cmpfloat (ncl_graph_evaluate (model->graph, model->rates[0], values), ==, 8);
}

static void
test_aux (void)
{
  static const char *const names[] = { "q", "P.E.", "Glucose(mM)", "x" };
  g_autoptr (NclModel) model =
      read_model ("x'=q\nq=1\naux q=q\naux P.E.=2\nAUX Glucose(mM) = 3\nauxiliary x=x+4");

  g_assert_cmpuint (model->n_aux, ==, G_N_ELEMENTS (names));
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_assert_cmpstr (model->aux[i].name, ==, names[i]);
    g_assert_cmpfloat (value_at_start (model, model->aux[i].value), ==, i + 1);
  }
}

static void
test_kinds (void)
{
  static const struct {
    const char *text;
    gboolean is_map, autonomous;
  } rows[] = {
    { "x(t+1)=x", TRUE, TRUE },
    { "x( T + 1 )=x(t)\ny'=x\n@ meth=euler, dt=0.1", TRUE, TRUE },
    { "x'=x\n@ method=Discrete", TRUE, TRUE },
    { "x'=t\n@ meth=d", TRUE, FALSE },
    { "x'=x\n@ meth=d, meth=e", FALSE, TRUE },
    { "x'=x\n@ meth=dopri", FALSE, TRUE },
    { "x'=q\nq=sin(t)", FALSE, FALSE },
    { "x'=f(x)\nf(t)=t\naux s=t", FALSE, TRUE },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclModel) model = read_model (rows[i].text);

    g_assert_cmpint (model->is_map, ==, rows[i].is_map);
    g_assert_cmpint (model->autonomous, ==, rows[i].autonomous);
    g_assert_cmpfloat (model->dt, ==, rows[i].is_map ? 1 : 0.05);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/statements/accepted", test_accepted);
  g_test_add_func ("/statements/warnings", test_warnings);
  g_test_add_func ("/statements/structure", test_structure);
  g_test_add_func ("/statements/derived-parameter", test_derived_parameter);
  g_test_add_func ("/statements/aux", test_aux);
  g_test_add_func ("/statements/kinds", test_kinds);
  return g_test_run ();
}
