#include "reading.h"

static const struct {
  const char *text, *report;
} faults[] = {
  /* Slips of typing */
  { "# only a comment", ":1:1: the model has no equation" },
  { "par a=1\n2y=a", ":2:1: the model has no equation" },
  { "x'=a\npar a=0,5", ":2:7: numbers take a decimal point: write 0.5" },
  { "x'=exp(0,5*x)", ":1:4: too many arguments in exp(0,5*x); write decimals with a point" },
  { "x'=x^2^3", ":1:7: a power of a power" },
  { "x'=x+1<2", ":1:6: a comparison beside arithmetic" },
  { "x'=e*x", ":1:4: unknown name “e”; for the exponential" },
  { "x'=polygamma(0.5,x)", ":1:14: the order of “polygamma” must be a whole number" },
  { "x'=besselj(1e9,x)", ":1:12: the order of a Bessel function is limited" },
  { "x'=1\ntau*y=x", ":2:4: expected “=” here" },
  { "dx/y=1", ":1:1: write an equation as" },
  { "x(p+1)=x", ":1:4: expected a function" },
  { "x'=a\npar a 2", ":2:7: expected “=” here" },
  { "x'=a\nconst a=2", ":1:4: unknown name “a”; line 2 was skipped" },
  { "x'=q\naux q=1", ":1:4: unknown name “q”; the aux quantity on line 2" },
  { "x'=1\naux a,b=1", ":2:6: expected “=” here" },
  { "x'=-x\nx=1", ":2:1: “x” is already defined on line 1; give a start value as x(0)=" },
  /* Places count characters, and lines as they are in the file */
  { "θ'=θ·α", ":1:6: unknown name “α”" },
  { "x'=1+\\\n  b", ":2:3: unknown name “b”" },
  { "# a \\\nb\nx'=1\nx'=2", ":4:1: “x” is already defined on line 3" },
  /* Names */
  { "x'=1\npar a=1, a=2", ":2:10: “a” is already defined" },
  { "x'=Ab\npar ab=1, AB=2", ":1:4: “Ab” could be either" },
  { "t'=1", ":1:1: “t” has a built-in meaning" },
  { "x'=1\npar If=1", ":2:5: “If” has a built-in meaning" },
  { "x'=sin", ":1:4: “sin” is a function" },
  { "x'=f\nf(u)=u", ":1:4: “f” is a function" },
  { "x'=g(x)", ":1:4: unknown function “g”" },
  { "x'=f(x)\nf(u,v)=u", ":1:4: “f” takes 2 arguments" },
  { "x'=1\nf(u,u)=u", ":2:5: two arguments" },
  { "x'=1\nf(u)=w", ":2:6: unknown name “w”" },
  { "x'=a(t)\npar a=1", ":1:4: “a” is not a function" },
  { "x'=f(1)\nf(t)=x(t)", ":2:6: “x” is not a function" },
  { "x'=a\na=b\nb=a", ":3:3: “a” is defined in terms of itself" },
  { "x'=f(x)\nf(u)=g(u)\ng(u)=f(u)", ":3:6: “f” is defined in terms of itself" },
  /* Values */
  { "x'=1\ninit y=1", ":2:6: “y” has a start value but no equation" },
  { "x'=a\npar a=x", ":2:7: the value of “a” must be a number" },
  { "x'=a\npar a=b, b=1", ":2:7: the value of “a” must be a number" },
  { "x'=1\nx(0)=1/0", ":2:6: the value of “x” must be a number" },
  /* What XPPAUT has beyond ordinary equations and maps */
  { "x'=1\nwiener w", ":2:1: “wiener”" },
  { "x'=1\nw z", ":2:1: “wiener”" },
  { "x'=1\nmarkov z 2", ":2:1: “markov”" },
  { "x'=1\ntable f f.tab", ":2:1: “table”" },
  { "x'=1\nglobal 2 x-1 {x=0}", ":2:8: write an event as" },
  { "x'=1\nglobal 1 x>1 {x=0}", ":2:10: an event’s condition" },
  { "x'=a\npar a=1\nglobal 1 x-1 {a=0}", ":3:15: an event can change only variables" },
  { "x'=1\ngloabl 1 {x-1} {x=q}", ":2:19: unknown name “q”" },
  { "x'=1\nvolt u=1", ":2:1: Volterra" },
  { "x'=1\nu(t)=int{exp(-t)#u}", ":2:6: Volterra" },
  { "x'=int[0.5]{x}", ":1:4: Volterra" },
  { "x'=1\n0=x-y", ":2:1: algebraic" },
  { "x'=1\nsolv y=1", ":2:1: algebraic" },
  { "x'=1\nspecial k=conv(even,3,1,w,x)", ":2:1: “special”" },
  { "x'=1\nexport {x} {y}", ":2:1: “export”" },
  { "x'=1\noptions my.opt", ":2:1: an “options” file" },
  { "x'=1\n#include common.ode", ":2:1: “#include”" },
  { "x'=1\n#include common", ":2:1: “#include”" },
  { "x'=delay(x,1)", ":1:4: delay" },
  { "x'=normal(0,1)", ":1:4: random" },
  { "x'=shift(x,1)", ":1:4: “sum” and “shift”" },
  { "2\nvariables x,y", ":1:1: XPPAUT’s old format" },
};

static void
test_reports (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (faults); i++)
    assert_refused (faults[i].text, faults[i].report);
}

static void
test_unknown_name (void)
{
  g_autoptr (GError) unknown = NULL, other = NULL;

  g_assert_null (ncl_model_parse ("x'=1+βa*x", &unknown));
  g_assert_true (ncl_error_place (unknown)->unknown_name);
  g_assert_cmpuint (ncl_error_place (unknown)->span.start, ==, 5);
  g_assert_cmpuint (ncl_error_place (unknown)->span.end, ==, 8);
  g_assert_null (ncl_model_parse ("x'=g(x)", &other));
  g_assert_false (ncl_error_place (other)->unknown_name);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/faults/reports", test_reports);
  g_test_add_func ("/faults/unknown-name", test_unknown_name);
  return g_test_run ();
}
