#include "ncl-totals.h"
#include "setup.h"

#define SIR "s'=-b*s*i/(s+i+r);i'=b*s*i/(s+i+r)-g*i;r'=g*i;par b=0.3,g=0.1;init s=990,i=10"
#define BIRTHS "s'=m*n-b*s*i/n-m*s;i'=b*s*i/n-(g+m)*i;r'=g*i-m*r;par b=0.3,g=0.1,m=0.01,n=1000;"
#define GAME "u=2*y-z;v=2*z-x;w=2*x-y;mean=x*u+y*v+z*w;x'=x*(u-mean);y'=y*(v-mean);z'=z*(w-mean);"
#define KINETICS "x'=-0.04*x+1e4*y*z;y'=0.04*x-1e4*y*z-3e7*y^2;init x=1;"

/* Each row of weights follows by adding up the equations. */
typedef struct {
  const char *name, *model, *varied;
  guint count;
  gboolean everywhere;
  double weights[8];
} Case;

static const Case cases[] = {
  { "sir", SIR, NULL, 1, TRUE, { 1, 1, 1 } },
  { "sir-swept", SIR, "b", 1, TRUE, { 1, 1, 1 } },
  { "enzyme",
    "s'=-2*s*en+c;en'=-2*s*en+1.3*c;c'=2*s*en-1.3*c;p'=0.3*c;init s=10,en=0.01",
    NULL,
    2,
    TRUE,
    { 1, 0, 1, 1, 0, 1, 1, 0 } },
  { "stiff", KINETICS "z'=3e7*y^2", NULL, 1, TRUE, { 1, 1, 1 } },
  { "stiff-leak", KINETICS "z'=3e7*y^2-1e-12*z", NULL, 0, FALSE, { 0 } },
  { "fast-exchange", "x'=1e7*(y-x)-1e-4*x;y'=1e7*(x-y);init x=1", NULL, 0, FALSE, { 0 } },
  { "difference", "x'=-x*y;y'=-2*x*y;init x=1,y=3", NULL, 1, TRUE, { 1, -0.5 } },
  { "yield", "x'=x*y;y'=-x*y/k;par k=3;init x=1,y=3", NULL, 1, TRUE, { 1, 3 } },
  { "yield-swept", "x'=x*y;y'=-x*y/k;par k=3;init x=1,y=3", "k", 0, FALSE, { 0 } },
  { "leak-off", "x'=y-x-d*x;y'=x-y;par d=0;init x=1", NULL, 1, TRUE, { 1, 1 } },
  { "leak-swept", "x'=y-x-d*x;y'=x-y;par d=0;init x=1", "d", 0, FALSE, { 0 } },
  { "overflow", "x'=y-x-max(0,x-20);y'=x-y;init x=30", NULL, 0, FALSE, { 0 } },
  { "pulse", "x'=y-x+heav(t-5)*heav(5.01-t);y'=x-y;init x=1", NULL, 0, FALSE, { 0 } },
  { "roots", "x'=-sqrt(x)*ln(y);y'=sqrt(x)*ln(y);init x=1,y=2", NULL, 1, TRUE, { 1, 1 } },
  { "map", "x(t+1)=0.9*x+0.3*y;y(t+1)=0.1*x+0.7*y;init x=1", NULL, 1, TRUE, { 1, 1 } },
  { "births", BIRTHS "init s=990,i=10", "b", 1, FALSE, { 1, 1, 1 } },
  { "births-swept", BIRTHS "init s=990,i=10", "n", 0, FALSE, { 0 } },
  { "births-elsewhere", BIRTHS "init s=900,i=10", NULL, 0, FALSE, { 0 } },
  { "simplex", GAME "init x=0.5,y=0.3,z=0.2", NULL, 1, FALSE, { 1, 1, 1 } },
  { "simplex-face", GAME "init x=0.7,y=0.3", NULL, 1, FALSE, { 1, 1, 1 } },
  { "off-simplex", GAME "init x=0.5,y=0.3,z=0.3", NULL, 0, FALSE, { 0 } },
  { "simplex-in-units",
    "x=a/3e15;y=b*7e14;u=2*y-z;v=2*z-x;w=2*x-y;mean=x*u+y*v+z*w;a'=a*(u-mean);b'=b*(v-mean);"
    "z'=z*(w-mean);init a=0.9e15,b=1e-16,z=0.63",
    NULL,
    1,
    FALSE,
    { 1, 2.1e30, 3e15 } },
  { "two-simplices",
    "m=x*p+y*q;k=p*y+q*x;x'=x*(p-m);y'=y*(q-m);p'=p*(y-k);q'=q*(x-k);init x=0.3,y=0.7,p=0.4,q=0.6",
    NULL,
    2,
    FALSE,
    { 1, 1, 0, 0, 0, 0, 1, 1 } },
  { "symmetric", "x'=x*(1-x-2*y);y'=y*(1-y-2*x);init x=0.1,y=0.1", NULL, 0, FALSE, { 0 } },
  { "axis", "x'=x*(1-y);y'=y*(x-1);init x=2", NULL, 0, FALSE, { 0 } },
  { "short-arc", "x'=y;y'=-sin(x);init x=3.141592653589793,y=1e-17", NULL, 0, FALSE, { 0 } },
  { "at-rest", "x'=x*(1-y);y'=y*(x-1);init x=1,y=1", NULL, 0, FALSE, { 0 } },
};

static void
test_case (gconstpointer data)
{
  const Case *row = data;
  g_autoptr (NclModel) model = setup_model (row->model);
  g_autofree double *values = setup_values (model, NULL, 1);
  const guint slot =
      row->varied != NULL ? (guint)(setup_parameter (model, values, row->varied) - values) : 0;
  double start[NCL_MAX_VARIABLES];

  setup_start (model, NULL, start);
  for (guint i = 0; i < model->n; i++)
    values[ncl_slot_size (model, i)] = start[i] != 0 ? 2 * start[i] : start[0];

  g_autoptr (NclTotals) totals =
      ncl_totals_find_across (model, values, start, &slot, row->varied != NULL ? 1 : 0);
  g_assert_cmpuint (totals->count, ==, row->count);
  for (guint r = 0; r < totals->count; r++) {
    const double *weights = totals->weights + (gsize)r * model->n;
    double level = 0;

    for (guint i = 0; i < model->n; i++) {
      assert_relative (weights[i], row->weights[r * model->n + i], 1e-13);
      level += row->weights[r * model->n + i] * start[i];
    }
    g_assert_cmpfloat (weights[totals->pivots[r]], ==, 1);
    assert_relative (totals->levels[r], level, 1e-13);
    g_assert_cmpint (totals->everywhere[r], ==, row->everywhere);
  }
}

/* A ring of compartments, each in units of its own, with rates that span eight decades. */
static void
test_ring (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (12);

  for (guint n = 2; n <= NCL_MAX_VARIABLES; n *= 2) {
    g_autoptr (GString) text = g_string_new (NULL);
    int units[NCL_MAX_VARIABLES];
    double start[NCL_MAX_VARIABLES];

    for (guint i = 0; i < n; i++) {
      units[i] = g_rand_int_range (random, -15, 16);
      start[i] = pow (10, units[i]);
      g_string_append_printf (text, "f%u=1e%d*x%u/1e%d;", i, g_rand_int_range (random, -4, 5), i,
                              units[i]);
    }
    for (guint i = 0; i < n; i++)
      g_string_append_printf (text, "x%u'=1e%d*(f%u-f%u);", i, units[i], (i + 1) % n, i);

    g_autoptr (NclModel) model = setup_model (text->str);
    g_autofree double *values = setup_values (model, NULL, 1);
    for (guint i = 0; i < n; i++)
      values[ncl_slot_size (model, i)] = start[i];

    g_autoptr (NclTotals) totals = ncl_totals_find (model, values, start);
    g_assert_cmpuint (totals->count, ==, 1);
    for (guint i = 0; i < n; i++)
      assert_relative (totals->weights[i], start[0] / start[i], 1e-12);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/totals/cases", cases, test_case);
  g_test_add_func ("/totals/ring", test_ring);
  return g_test_run ();
}
