#include "ncl-rewrite.h"
#include "reading.h"

#include <math.h>

typedef struct {
  const char *text;
  double values[3], dt;
  const char *expected;
} Row;

static const Row rows[] = {
  { "x'=a*x # a=1\npar  a = 1.50 ,b=2 # rates\n", { 1.5, 2 }, NAN, NULL },
  { "# a=1\nx'=a*x\npar  a = 1 ,b=2.0 # b=2\n",
    { 0.25, 2 },
    NAN,
    "# a=1\nx'=a*x\npar  a = 0.25 ,b=2.0 # b=2\n" },
  { "x'=a\np a=-(1+2) b=(3) c=−4", { 1, -2, 1e-7 }, NAN, "x'=a\np a=1 b=-2 c=1e-07" },
  { "x'=µ\npar µ=1, \\\n  b, B=2\n", { 3, 4, 5 }, NAN, "x'=µ\npar µ=3, \\\n  b=4, B=5\n" },
  { "x'=a\npar a=1,b=2*A,c=8/3", { 5, 2, 8.0 / 3 }, NAN, "x'=a\npar a=5,b=2,c=8/3" },
  { "x'=a\nf(u)=u*q\nq=a\npar a=1\nnumber b=f(2)",
    { 5, 2 },
    NAN,
    "x'=a\nf(u)=u*q\nq=a\npar a=5\nnumber b=2" },
  { "x'=a\npar a=1\nset s {a=1}\ndone\npar a=1",
    { 0.1 + 0.2 },
    NAN,
    "x'=a\npar a=0.30000000000000004\nset s {a=1}\ndone\npar a=1" },
  { "x'=a\n@DT = 1,total=5 # dt=1\npar a=1\n@ xdt=3 dt=2",
    { 2 },
    0.5,
    "x'=a\n@DT = 0.5,total=5 # dt=1\npar a=2\n@ xdt=3 dt=0.5" },
  { "x'=a\npar a=1 # rate\ndone\n", { 2 }, 0.5, "x'=a\npar a=2 # rate\n@ dt=0.5\ndone\n" },
  { "x' = rx(1 - x/K)\nr = 1/2, K = 10; # size\npar c=2rK",
    { 10, 3, 20 },
    NAN,
    "x' = rx(1 - x/K)\nr = 3, K = 20; # size\npar c=10" },
  { "\\dot x &= \\alpha x \\\\ \\alpha &= \\frac{1}{2}",
    { -2 },
    NAN,
    "\\dot x &= \\alpha x \\\\ \\alpha &= -2" },
  { "x'=-x", { 0 }, 0.5, "x'=-x\n@ dt=0.5" },
};

static void
test_values (void)
{
  for (const Row *row = rows; row < rows + G_N_ELEMENTS (rows); row++) {
    g_autoptr (NclModel) model = read_model (row->text);
    g_autofree char *text = ncl_model_text_with (model, row->values, row->dt);

    g_assert_cmpstr (text, ==, row->expected != NULL ? row->expected : row->text);

    g_autoptr (NclModel) again = read_model (text);
    for (guint i = 0; i < model->n_parameters; i++)
      g_assert_cmpfloat (again->parameters[i].value, ==, row->values[i]);
    g_assert_cmpfloat (again->dt, ==, isnan (row->dt) ? model->dt : row->dt);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/rewrite/values", test_values);
  return g_test_run ();
}
