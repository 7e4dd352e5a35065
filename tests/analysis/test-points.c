/* Steady states, their types, and the box that is guessed for them. */
#include "ncl-equilibria.h"
#include "study.h"

#define SQUARE "x=-2:2,y=-2:2"
#define CUBE SQUARE ",z=-2:2"
#define STANDARD_MAP "x(t+1)=mod(x+y+k*sin(x),2*pi);y(t+1)=mod(y+k*sin(x),2*pi)"
#define NODE NCL_POINT_STABLE_NODE
#define SOURCE NCL_POINT_UNSTABLE_NODE
#define SADDLE NCL_POINT_SADDLE
#define FOCUS NCL_POINT_STABLE_FOCUS
#define DEGENERATE NCL_POINT_NON_HYPERBOLIC

/* How many isolated steady states there are, and one of them. */
typedef struct {
  const char *name, *model, *box;
  guint count;
  NclPointType type;
  double state[3];
} Census;

static const Census isolated[] = {
  { "none", "x'=x^2+1e-12", "x=-1:1", 0, NODE, { 0 } },
  { "underflow is no root", "x'=exp(-100*x^2)", "x=-5:5", 0, NODE, { 0 } },
  { "eighteen decades", "x'=(x-1e-9)*(x-1e9)", "x=0:2e9", 2, NODE, { 1e-9 } },
  { "beside the axis", "x'=x*(x-1e-9)*(x-1)", "x=0:2", 3, NODE, { 1e-9 } },
  { "unlike scales",
    "x'=x*(1-x/1e9)-1e3*x*y;y'=y*(x/1e9-0.5)",
    "x=0:2e9,y=0:1e-3",
    3,
    FOCUS,
    { 5e8, 5e-4 } },
  { "unlike rates", "x'=-1e-9*x;y'=-1e9*y", SQUARE, 1, NODE, { 0, 0 } },
  { "corners", "x'=x*(1-x);y'=y*(1-y)", "x=0:1,y=0:1", 4, NODE, { 1, 1 } },
  { "an irrational edge", "x'=sin(x)", "x=0:2*pi", 3, SOURCE, { 2 * G_PI } },
  { "a close pair", "x'=(x-1)*(x-1.000001);y'=-y", SQUARE, 2, SADDLE, { 1.000001, 0 } },
  { "double", "x'=(x^2-3)^2;y'=-y", SQUARE, 2, DEGENERATE, { 1.7320508075688772, 0 } },
  { "double expanded", "x'=x^2-0.2*x+0.01;y'=x-y", SQUARE, 1, DEGENERATE, { 0.1, 0.1 } },
  { "fivefold expanded", "x'=x^5-5*x^4+10*x^3-10*x^2+5*x-1", "x=0:2", 1, DEGENERATE, { 1 } },
  { "tangent nullclines", "x'=x^2+y^2-1;y'=y-1", SQUARE, 1, DEGENERATE, { 0, 1 } },
  { "a zero Jacobian", "x'=x^2-y^2;y'=2*x*y", SQUARE, 1, DEGENERATE, { 0, 0 } },
  { "hundreds", "x'=sin(7*x);y'=sin(7*y)", "x=-5:5,y=-5:5", 529, NODE, { G_PI / 7, G_PI / 7 } },
  { "crowded", "x'=sin(1/x)", "x=0.01:1", 31, SOURCE, { 1 / G_PI } },
  { "poles", "x'=1/x-y;y'=x-y", SQUARE, 2, FOCUS, { -1, -1 } },
  { "ratio dependence",
    "x'=x*y/(x+y)-0.3*x;y'=y*(1-y)-x*y/(x+y)",
    "x=0:2,y=0:2",
    2,
    FOCUS,
    { 0.7, 0.3 } },
  { "half undefined", "x'=sqrt(x)-x;y'=-y", SQUARE, 2, NODE, { 1, 0 } },
  { "the edge of the domain", "x'=sqrt(2-x^2)", "x=-2:2", 2, DEGENERATE, { G_SQRT2 } },
  { "a jump is no root", "x'=-x+heav(x-0.5)", "x=-1:2", 2, NODE, { 1 } },
  { "a tent", "x'=min(x,1-x)", "x=-1:2", 2, NODE, { 1 } },
  { "a choice", "x'=if(x<1)then(x*(0.5-x))else(2-x)", "x=0:3", 3, NODE, { 2 } },
  { "a center",
    "x'=x*(0.7-0.3*y);y'=y*(0.1*x-0.9)",
    "x=0:20,y=0:10",
    2,
    NCL_POINT_CENTER,
    { 9, 7 / 3. } },
  { "an unstable focus", "x'=x-y;y'=x+y", SQUARE, 1, NCL_POINT_UNSTABLE_FOCUS, { 0, 0 } },
  { "critical damping", "x'=y;y'=-0.01*x-0.2*y", SQUARE, 1, NODE, { 0, 0 } },
  { "a triple eigenvalue", "x'=y;y'=z;z'=-x-3*y-3*z", CUBE, 1, NODE, { 0, 0, 0 } },
  { "lorenz",
    "x'=10*(y-x);y'=28*x-y-x*z;z'=x*y-3*z",
    "x=-20:20,y=-20:20,z=0:40",
    3,
    SADDLE,
    { 9, 9, 27 } },
  { "a map", "x(t+1)=3.2*x*(1-x)", "x=0:1", 2, SOURCE, { 0.6875 } },
  { "the standard map", STANDARD_MAP ";k=1", NULL, 2, NCL_POINT_CENTER, { G_PI, 0 } },
  { "a mod that rounds down", STANDARD_MAP ";k=-1", NULL, 2, SADDLE, { G_PI, 0 } },
  { "many turns", STANDARD_MAP ";k=1", "x=-20:20,y=-20:20", 2, SADDLE, { 0, 0 } },
  { "a mod in a mod",
    "x_{n+1}=mod(x_n+y_{n+1},2pi);y_{n+1}=mod(y_n+sin x_n,2pi)",
    NULL,
    2,
    NCL_POINT_CENTER,
    { G_PI, 0 } },
  { "the circle map", "x(t+1)=mod(x+1-sin(2*pi*x)/(4*pi),1)", NULL, 2, NODE, { 0 } },
  { "doubling", "x(t+1)=mod(2*x,1)", NULL, 1, SOURCE, { 0 } },
  { "the cat map", "x(t+1)=mod(2*x+y,1);y(t+1)=mod(x+y,1)", NULL, 1, SADDLE, { 0, 0 } },
  { "a centered mod", "x(t+1)=mod(3*x+1,2)-1", NULL, 2, SOURCE, { -1 } },
  { "only approached", "x(t+1)=mod((x+1)/2,1)", NULL, 0, NODE, { 0 } },
  { "beside a mod's values", "x(t+1)=mod(2*x,1)", "x=2:3", 0, NODE, { 0 } },
  { "guessed far", "x'=x*(1-x/5000);init x=1", NULL, 2, NODE, { 5000 } },
  { "guessed near", "x'=x*(1e-6-x);init x=1e-7", NULL, 2, NODE, { 1e-6 } },
  { "guessed from rest", "x'=x*(3-x-2*y);y'=y*(2-x-y)", NULL, 4, SADDLE, { 1, 1 } },
};

static const Census beside_curves[] = {
  { "a line", "x'=y-2*x;y'=2*x-y", SQUARE, 0, NODE, { 0 } },
  { "two axes", "x'=x*y;y'=-x*y", "x=0:1,y=0:1", 0, NODE, { 0 } },
  { "a circle", "x'=x*(x^2+y^2-1);y'=y*(x^2+y^2-1)", SQUARE, 1, NODE, { 0, 0 } },
  { "a near neighbor", "x'=(y-x)*(x-1);y'=(y-x)*(y-1.01)", SQUARE, 1, SOURCE, { 1, 1.01 } },
  { "a disk", "s=max(0,x^2+y^2-1);x'=s*(x-1.5);y'=s*y", SQUARE, 1, SOURCE, { 1.5, 0 } },
  { "on an edge, far from it",
    "x'=x*(0.5*z+3*x*y);y'=y^2*(2-z);z'=z*(tanh(3*x)-2*x/(0.3+z)+z^2-2*z^3)",
    "x=0:5,y=0:5,z=0:5",
    1,
    DEGENERATE,
    { 0, 0, 0.5 } },
  { "multiple, far from it",
    "x'=x*(3*x^3-y^3-0.3*x^2);y'=-y*z*(z^2+x+1);z'=z*(3-2*z-y^2/(1+y^2))*z",
    "x=0:5,y=0:5,z=0:5",
    2,
    DEGENERATE,
    { 0, 0, 1.5 } },
  { "across a corner", "x'=(x+y-0.01)*x;y'=(x+y-0.01)*y", "x=0:1,y=0:1", 1, NODE, { 0, 0 } },
};

static void
check_census (const Census *row, gboolean has_curve)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = row->model, .box = row->box });

  g_assert_cmpuint (study->equilibria->points->len, ==, row->count);
  g_assert_cmpint (ncl_curves_count (study->equilibria->continuum) > 0, ==, has_curve);
  g_assert_true (has_curve || study->equilibria->complete);
  if (row->count > 0)
    g_assert_cmpint (study_find_point (study->equilibria, row->state, 1e-7)->type, ==, row->type);
}

static void
test_isolated (gconstpointer row)
{
  check_census (row, FALSE);
}

static void
test_beside_curve (gconstpointer row)
{
  check_census (row, TRUE);
}

/* Each is decided in full on a small budget. The mutualists' rates change on a scale 300 times
 * finer than the box, along both axes; and each of five bistable patches has three steady states of
 * its own, which weak coupling keeps. */
static void
test_complete_in_draft (void)
{
  static const struct {
    const char *model, *box;
    double budget;
    guint count;
  } rows[] = {
    { "x'=0.3*x+0.6*x*y/(0.3+y)-0.2*x*y/(0.3+x)-0.01*x^2;"
      "y'=0.3*y+0.6*x*y/(0.3+x)-0.2*x*y/(0.3+y)-0.01*y^2",
      "x=0:100,y=0:100", NCL_DRAFT_BUDGET, 6 },
    { "x'=x*(3-x-2*y);y'=y*(2-x-y)", "x=0:4,y=0:4", 0.01, 4 },
    { "f(u,v)=u-u^3+0.01*(v-u);a'=f(a,b);b'=f(b,c);c'=f(c,d);d'=f(d,e);e'=f(e,a)",
      "a=-2:2,b=-2:2,c=-2:2,d=-2:2,e=-2:2", 10, 243 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autoptr (Study) study =
        study_new (&(StudySpec){ .model = rows[k].model, .box = rows[k].box });

    study->truth.budget = rows[k].budget;

    g_autoptr (NclPoints) found = ncl_equilibria_find (&study->truth);
    g_assert_true (found->complete);
    g_assert_cmpuint (found->points->len, ==, rows[k].count);
  }
}

/* Weakly coupled, the patches have 2⁸ steady states, of which only the empty and the full one have
 * no negative population. So they do not repeat where it counts. */
static void
test_patches (void)
{
  g_autoptr (GString) text = g_string_new ("par d=0.1");

  for (guint i = 0; i < 8; i++)
    g_string_append_printf (text, ";x%u'=x%u*(2-x%u)+d*(x%u-2*x%u+x%u);init x%u=0.5", i, i, i,
                            (i + 7) % 8, i, (i + 1) % 8, i);

  g_autoptr (Study) study = study_new (&(StudySpec){ .model = text->str });
  g_assert_cmpuint (study->equilibria->points->len, ==, 2);
  g_assert_cmpfloat (study->scope.search[0].hi, ==, INFINITY);
}

/* The resultants of the numerators have the roots (−1, −2/3) and (−1, 0), but the second is on the
 * pole. */
static void
test_zero_over_zero (void)
{
  g_autoptr (Study) study = study_new (
      &(StudySpec){ .model = "u=x/1e7;v=y/1e-9;"
                             "x'=(6*u^2*v+12*u^2-8*u*v^2-22*u*v+12*u+16*v^2-12*v)/(4*u+4*v+4);"
                             "y'=-4*u^3-4*u^2*v-4*u^2-u*v^2-4*u*v-2*u-v^2-2",
                    .box = "x=-3e7:3e7,y=-3e-9:3e-9" });

  g_assert_cmpuint (study->equilibria->points->len, ==, 1);
  study_find_point (study->equilibria, (double[]){ -1e7, -2e-9 / 3 }, 1e-9);
}

/* Each rate is a product of lines, so the steady states are where the lines cross. */
static void
check_lines (GRand *random)
{
  g_autoptr (GString) text = g_string_new (NULL);
  const int exponent = g_rand_int_range (random, -9, 10);
  g_autofree char *box = g_strdup_printf ("x=-5e%d:5e%d,y=-5:5", exponent, exponent);
  int slopes[6], heights[6];
  guint count = 0;

  g_string_printf (text, "u=x/1e%d", exponent);
  for (int k = 0; k < 6; k++) {
    slopes[k] = g_rand_int_range (random, 1000 * k - 3000, 1000 * k - 2100);
    heights[k] = g_rand_int_range (random, -4000, 4000);
    g_string_append_printf (text, "%s(y-(%d)*u/1000-(%d)/1000)",
                            k == 0   ? ";x'="
                            : k == 3 ? ";y'="
                                     : "*",
                            slopes[k], heights[k]);
  }

  g_autoptr (Study) study = study_new (&(StudySpec){ .model = text->str, .box = box });
  for (guint k = 0; k < 9; k++) {
    const guint a = k / 3, b = 3 + k % 3;
    const double u = (double)(heights[b] - heights[a]) / (slopes[a] - slopes[b]);
    const double state[] = { u * pow (10, exponent), (slopes[a] * u + heights[a]) / 1000 };

    if (ncl_box_has (study->box, 2, state, 0)
        && study_find_point (study->equilibria, state, 1e-9) != NULL)
      count++;
  }
  g_assert_cmpuint (study->equilibria->points->len, ==, count);
  g_assert_true (study->equilibria->complete);
}

static void
test_random_lines (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint trial = 0; trial < 40; trial++)
    check_lines (random);
}

/* Any subset of weak competitors can live together. */
static void
test_six_species (void)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < 6; i++)
    g_string_append_printf (text, "x%u'=x%u*(1-x%u-0.3*x%u);#: box x%u=0:2;", i, i, i, (i + 1) % 6,
                            i);

  g_autoptr (Study) study = study_new (&(StudySpec){ .model = text->str });
  g_assert_cmpuint (study->equilibria->points->len, ==, 64);
  g_assert_true (study->equilibria->complete);
}

static void
test_endless_roots (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "x'=sin(1/x)", .box = "x=0:1" });

  g_assert_false (study->equilibria->complete);
}

/* Van der Pol's cycle reaches 2.009 in x and 2.679 in y. */
static void
test_box_round_cycle (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "x'=y;y'=(1-x^2)*y-x" });

  g_assert_true (ncl_box_has (study->box, 2, (double[]){ 2.01, 2.68 }, 0));
  g_assert_true (ncl_box_has (study->box, 2, (double[]){ -2.01, -2.68 }, 0));
  g_assert_cmpfloat (study->box[1].hi, <, 6);
}

static void
test_domain_of_mod (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x(t+1)=mod(x+y,m);y(t+1)=y/2;par m=3;init x=-7,y=-1" });

  g_assert_cmpfloat (study->scope.domain[0].lo, ==, 0);
  g_assert_cmpfloat (study->scope.domain[0].hi, ==, 3);
  g_assert_cmpfloat (study->box[0].hi, ==, 3);
  g_assert_cmpfloat (study->scope.domain[1].lo, ==, -INFINITY);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/points/isolated", isolated, test_isolated);
  ADD_ROWS ("/points/curve", beside_curves, test_beside_curve);
  g_test_add_func ("/points/complete-in-draft", test_complete_in_draft);
  g_test_add_func ("/points/patches", test_patches);
  g_test_add_func ("/points/zero-over-zero", test_zero_over_zero);
  g_test_add_func ("/points/random-lines", test_random_lines);
  g_test_add_func ("/points/six-species", test_six_species);
  g_test_add_func ("/points/endless-roots", test_endless_roots);
  g_test_add_func ("/points/box-round-cycle", test_box_round_cycle);
  g_test_add_func ("/points/domain-of-mod", test_domain_of_mod);
  return g_test_run ();
}
