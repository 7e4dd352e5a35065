#include "study.h"

#define SQUARE "x=-2:2,y=-2:2"
#define RINGS(s) "r=x^2+y^2;s=" s ";x'=s*x-y;y'=s*y+x"

/* The attractors are listed by falling share. */
typedef struct {
  const char *name;
  guint grid;
  const char *attractors;
  double diverged, differs;
  StudySpec spec;
} Shares;

static const Shares shares[] = {
  { "a line", 30, "point 0.667, point 0.333", 0, 0, { .model = "x'=x-x^3", .box = "x=-2:1" } },
  { "semistable", 30, "point 0.667", 1 / 3., 0, { .model = "x'=x^2", .box = "x=-2:1" } },
  { "semistable off the axis",
    30,
    "point 0.333",
    2 / 3.,
    0,
    { .model = "x'=(x-1)^2", .box = "x=0:3" } },
  { "a kink that attracts on one side",
    30,
    "point 0.667",
    1 / 3.,
    0,
    { .model = "x'=-abs(x-1)", .box = "x=0:3" } },
  { "extinction at 0/0",
    12,
    "point 1",
    0,
    0,
    { .model = "x'=x*(1-x)-3*x*y/(x+y);y'=y*(x/(x+y)-0.2);init x=0.5,y=0.3",
      .scheme = "rk4",
      .dt = 0.05 } },
  { "outside the box", 30, "point 1", 0, 0, { .model = "x'=x*(1-x)", .box = "x=0:0.5" } },
  { "reached in finite time", 30, "point 1", 0, 0, { .model = "x'=-sqrt(x)", .box = "x=0:1" } },
  { "a saddle", 10, "", 1, 0, { .model = "x'=x;y'=-y", .box = SQUARE } },
  { "slow",
    10,
    "point 0.25, point 0.25, point 0.25, point 0.25",
    0,
    0,
    { .model = "x'=0.01*(x-x^3);y'=4*y-y^3", .box = "x=-3:3,y=-3:3" } },
  { "stiff", 6, "point 0.5, point 0.5", 0, 0, { .model = "x'=x-x^3;y'=1e5*(x-y)", .box = SQUARE } },
  { "in space",
    10,
    "point 0.5, point 0.5",
    0,
    0,
    { .model = "x'=x-x^3;y'=-y;z'=x-z", .box = SQUARE ",z=-2:2" } },
  { "inside a cycle",
    60,
    "point 0.196",
    1 - G_PI / 16,
    0,
    { .model = RINGS ("r-1"), .box = SQUARE } },
  { "nested cycles",
    60,
    "cycle 0.607, cycle 0.393",
    0,
    0,
    { .model = RINGS ("(r-1)*(r-2)*(3-r)"), .box = SQUARE } },
  { "cycles of nearly one size",
    40,
    "cycle 0.764, cycle 0.236",
    0,
    0,
    { .model = RINGS ("(r-1)*(r-1.2)*(1.4-r)"), .box = SQUARE } },
  { "a cycle that hugs an axis",
    6,
    "cycle 1",
    0,
    0,
    { .model = "x'=x*(1-x/10)-x*y/(1+x);y'=y*(x/(1+x)-0.3)", .box = "x=0:12,y=0:12" } },
  { "closed orbits", 6, "neutral 1", 0, 0, { .model = "x'=y;y'=-x", .box = SQUARE } },
  { "closed orbits kept",
    6,
    "neutral 1",
    0,
    0,
    { .model = "lotka-volterra", .scheme = "kahan", .dt = 0.1 } },
  { "weak damping kept",
    6,
    "",
    0,
    0,
    { .model = "x'=y;y'=-x-1e-7*y", .box = SQUARE, .scheme = "rk4", .dt = 0.02 } },
  { "a curve of steady states", 10, "neutral 1", 0, 0, { .model = "sir" } },
  { "lorenz", 60, "chaos 1", 0, 0, { .model = "lorenz" } },
  { "a false cycle",
    30,
    "cycle 1",
    0,
    1,
    { .model = "logistic", .box = "x=0:1", .scheme = "euler", .dt = 2.2 } },
  { "false chaos",
    30,
    "chaos 1",
    0,
    1,
    { .model = "logistic", .box = "x=0:1", .scheme = "euler", .dt = 2.7 } },
  { "a cycle kept",
    10,
    "cycle 1",
    0,
    0,
    { .model = RINGS ("1-r"), .box = SQUARE, .scheme = "rk4", .dt = 0.05 } },
  { "mutualism", 100, "point 0.645, point 0.177, point 0.177", 0, 0, { .model = "mutualism" } },
};

static int
compare_shares (gconstpointer left, gconstpointer right)
{
  const NclAttractor *a = left, *b = right;

  return (a->share < b->share) - (a->share > b->share);
}

static void
test_shares (gconstpointer data)
{
  static const char *const kinds[] = { "point", "cycle", "chaos", "neutral" };
  const double cell_error = 0.008;
  const Shares *row = data;
  g_autoptr (Study) study = study_new (&row->spec);
  g_autoptr (NclBasins) basins = study_basins (study, row->grid);
  const char *expected = row->attractors;

  g_array_sort (basins->attractors, compare_shares);
  for (guint k = 0; k < basins->attractors->len; k++) {
    double share = NAN;
    g_autofree char *kind = study_take_pair (&expected, &share);

    g_assert_cmpstr (kinds[ncl_basins_attractor (basins, k)->kind], ==, kind);
    assert_near (ncl_basins_attractor (basins, k)->share, share, cell_error);
  }
  g_assert_cmpstr (expected, ==, "");
  assert_near (basins->diverged, row->diverged, cell_error);
  assert_near (basins->differs, row->differs, cell_error);
}

static void
test_wrong_fates (void)
{
  g_autoptr (Study) euler =
      study_new (&(StudySpec){ .model = "mutualism", .scheme = "euler", .dt = 0.09 });
  g_autoptr (Study) nsfd =
      study_new (&(StudySpec){ .model = "mutualism", .scheme = "nsfd", .dt = 0.09 });
  g_autoptr (NclBasins) wrong = study_basins (euler, 200);
  g_autoptr (NclBasins) right = study_basins (nsfd, 200);

  assert_near (wrong->differs, 0.2, 0.01);
  g_assert_cmpfloat (right->differs, <, 0.001);
}

static void
test_slow_is_undecided (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model = "x'=1e-9*x*(1-x)", .box = "x=0.2:0.6", .scheme = "euler", .dt = 1e-3 });
  g_autoptr (NclBasins) basins = study_basins (study, 8);

  g_assert_cmpfloat (basins->undecided, ==, 1);
  g_assert_cmpfloat (basins->differs, ==, 0);
}

/* NSFD spirals out of the center until a population underflows, and the other then dies out. */
static void
test_stranded (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "lotka-volterra", .scheme = "nsfd", .dt = 0.1 });
  g_autoptr (NclBasins) basins = study_basins (study, 6);

  g_assert_cmpuint (basins->attractors->len, ==, 1);
  g_assert_cmpfloat (ncl_basins_attractor (basins, 0)->fate.state[0], ==, 0);
  g_assert_cmpfloat (ncl_basins_attractor (basins, 0)->fate.state[1], ==, 0);
  g_assert_cmpfloat (basins->differs, ==, 1);
}

/* The middle column lies on the saddle's stable manifold, for the scheme as for the ODE. */
static void
test_on_manifold (void)
{
  g_autoptr (Study) study = study_new (
      &(StudySpec){ .model = "x'=x-x^3;y'=-y", .box = SQUARE, .scheme = "euler", .dt = 0.1 });
  g_autoptr (NclBasins) basins = study_basins (study, 5);

  g_assert_cmpuint (basins->attractors->len, ==, 2);
  g_assert_cmpfloat (basins->differs, ==, 0);
}

/* Orbits creep to x = ±1 from the side of x = 0 that they start on, too slowly to follow each. */
static void
test_lattice (void)
{
  const guint grid = 90;
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x'=x*(1-x^2)^3;y'=-y", .box = "x=-1.6:2,y=-2:2" });
  g_autoptr (NclBasins) basins = study_basins (study, grid);

  g_assert_cmpfloat (basins->undecided + basins->diverged, ==, 0);
  for (guint k = 0; k < grid * grid; k++)
    assert_near (
        ncl_basins_attractor (basins, basins->cells[k] - NCL_CELL_ATTRACTOR)->fate.state[0],
        k % grid < 40 ? -1 : 1, 1e-4);
}

/* Each row's border is where u = x − y² is zero, since u′ = u − u³ and y dies out. */
static void
test_interiors (void)
{
  const guint grid = 120;
  g_autoptr (Study) study = study_new (
      &(StudySpec){ .model = "u=x-y^2;x'=u-u^3-0.2*y^2;y'=-0.1*y", .box = "x=-1.7:2,y=-1.2:1.3" });
  g_autoptr (NclBasins) basins = study_basins (study, grid);

  g_assert_cmpfloat (basins->undecided + basins->diverged, ==, 0);
  for (guint k = 0; k < grid * grid; k++) {
    const guint row = k / grid;
    const double x = -1.7 + 3.7 * (k % grid + 0.5) / grid, y = -1.2 + 2.5 * (row + 0.5) / grid;

    if (fabs (x - y * y) > 1e-3)
      assert_near (
          ncl_basins_attractor (basins, basins->cells[k] - NCL_CELL_ATTRACTOR)->fate.state[0],
          x > y * y ? 1 : -1, 1e-6);
  }
}

/* The basin of x = 0.02 reaches from 0 to 0.04, which is between two nodes of the lattice. */
static void
test_sliver (void)
{
  const guint grid = 100;
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model = "x'=-(x+1)*x*(x-0.02)*(x-0.04)*(x-1)/(0.01+x^2)", .box = "x=-1.3:1.2" });
  g_autoptr (NclBasins) basins = study_basins (study, grid);

  for (guint k = 0; k < grid; k++) {
    const double x = -1.3 + 2.5 * (k + 0.5) / grid;

    assert_near (
        ncl_basins_attractor (basins, basins->cells[k] - NCL_CELL_ATTRACTOR)->fate.state[0],
        x < 0 ? -1 : (x < 0.04 ? 0.02 : 1), 1e-6);
  }
}

/* u = x − y² − z obeys u′ = u − u³, so on the slice z = 0.5 the border is x = y² + 0.5. */
static void
test_interiors_of_slice (void)
{
  const guint grid = 120;
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "u=x-y^2-z;x'=u-u^3-2*y^2-z;y'=-y;z'=-z;init x=0,y=0,z=0.5",
                               .box = "x=-1.7:2,y=-1.2:1.3,z=-1:1" });
  g_autoptr (NclBasins) basins = study_basins (study, grid);

  g_assert_cmpfloat (basins->undecided + basins->diverged, ==, 0);
  for (guint k = 0; k < grid * grid; k++) {
    const guint row = k / grid;
    const double y = -1.2 + 2.5 * (row + 0.5) / grid,
                 u = -1.7 + 3.7 * (k % grid + 0.5) / grid - y * y - 0.5;

    if (fabs (u) > 1e-3)
      assert_near (
          ncl_basins_attractor (basins, basins->cells[k] - NCL_CELL_ATTRACTOR)->fate.state[0],
          u > 0 ? 1 : -1, 1e-6);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/basins", shares, test_shares);
  g_test_add_func ("/basins/wrong-fates", test_wrong_fates);
  g_test_add_func ("/basins/slow-is-undecided", test_slow_is_undecided);
  g_test_add_func ("/basins/stranded", test_stranded);
  g_test_add_func ("/basins/on-a-manifold", test_on_manifold);
  g_test_add_func ("/basins/lattice", test_lattice);
  g_test_add_func ("/basins/interiors", test_interiors);
  g_test_add_func ("/basins/sliver", test_sliver);
  g_test_add_func ("/basins/interiors-of-a-slice", test_interiors_of_slice);
  return g_test_run ();
}
