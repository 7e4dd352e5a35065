/* The commands that print JSON or a report, against closed forms and the papers' values. */
#include "calls.h"

#include <math.h>

/* The fast eigenvalue at (30, 0) in Gabbriellini's model: r2 + a21 x/(h1 + x) − b2 x/e2. */
#define FAST (0.3 + 0.6 * 30 / 30.3 - 0.2 * 30 / 0.3)

/* The order of a spectrum is not part of the format. */
static void
assert_real_pair (JsonNode *spectrum, double low, double high)
{
  const double first = number_at (spectrum, "0.0"), second = number_at (spectrum, "1.0");

  g_assert_cmpfloat_with_epsilon (MIN (first, second), low, 1e-6);
  g_assert_cmpfloat_with_epsilon (MAX (first, second), high, 1e-6);
  g_assert_cmpfloat (number_at (spectrum, "0.1"), ==, 0);
  g_assert_cmpfloat (number_at (spectrum, "1.1"), ==, 0);
}

static gboolean
finds (JsonNode *json, const char *finding)
{
  JsonArray *findings = json_node_get_array (node_at (json, "scheme.findings"));

  for (guint k = 0; k < json_array_get_length (findings); k++)
    if (g_str_equal (json_array_get_string_element (findings, k), finding))
      return TRUE;
  return FALSE;
}

static void
test_equilibria (void)
{
  static const struct {
    double x, y, low, high;
    const char *type;
  } points[] = {
    { 0, 0, 0.3, 0.3, "unstable-node" },
    { 30, 0, FAST, -0.3, "stable-node" },
    { 0, 30, FAST, -0.3, "stable-node" },
    { 25.624475, 83.165543, -0.800079, 0.407534, "saddle" },
    { 83.165543, 25.624475, -0.800079, 0.407534, "saddle" },
    { 69.828886, 69.828886, -0.696585, -0.303408, "stable-node" },
  };
  g_autoptr (JsonNode) json = json_of ("analyze mutualism --json");

  g_assert_cmpstr (text_at (json, "variables.1"), ==, "y");
  g_assert_cmpfloat (number_at (json, "box.1.1"), ==, 100);
  g_assert_false (flag_at (json, "continuum"));
  g_assert_cmpuint (length_at (json, "cycles"), ==, 0);
  g_assert_false (json_object_has_member (json_node_get_object (json), "scheme"));
  g_assert_cmpuint (length_at (json, "equilibria"), ==, G_N_ELEMENTS (points));
  for (guint k = 0; k < G_N_ELEMENTS (points); k++) {
    JsonNode *point = item_near (json, "equilibria", points[k].x, points[k].y);

    g_assert_cmpstr (text_at (point, "type"), ==, points[k].type);
    assert_real_pair (node_at (point, "eigenvalues"), points[k].low, points[k].high);
  }
}

static void
test_euler (void)
{
  g_autoptr (JsonNode) json =
      json_of ("analyze mutualism --scheme euler --dt 0.09 --init x=30,y=10 --json");
  JsonNode *point = item_near (json, "scheme.fixed_points", 30, 0);
  const double fast = 1 + 0.09 * FAST, slow = 1 - 0.09 * 0.3;

  g_assert_cmpstr (text_at (json, "scheme.name"), ==, "euler");
  g_assert_cmpfloat (number_at (json, "scheme.dt"), ==, 0.09);
  g_assert_true (JSON_NODE_HOLDS_NULL (node_at (json, "scheme.q")));
  g_assert_cmpfloat_with_epsilon (number_at (json, "scheme.critical_dt"), -2 / FAST, 1e-6);
  g_assert_true (flag_at (point, "stable"));
  g_assert_false (flag_at (point, "spurious"));
  assert_real_pair (node_at (point, "multipliers"), fast, slow);
  g_assert_cmpfloat_with_epsilon (number_at (point, "jury.0"), fast * slow - 1, 1e-9);
  g_assert_cmpfloat_with_epsilon (number_at (point, "jury.1"), (1 - fast) * (1 - slow), 1e-9);
  g_assert_cmpuint (length_at (json, "scheme.findings"), ==, 3);
  g_assert_true (finds (json, "oscillation") && finds (json, "negative"));
  g_assert_true (finds (json, "diverged"));
}

static void
test_nsfd (void)
{
  g_autoptr (JsonNode) json =
      json_of ("analyze mutualism --scheme nsfd --dt 0.09 --init x=30,y=10 --json");

  g_assert_cmpfloat (number_at (json, "scheme.q"), ==, 10);
  g_assert_cmpfloat_with_epsilon (number_at (json, "scheme.phi"), (1 - exp (-0.9)) / 10, 1e-15);
  g_assert_true (JSON_NODE_HOLDS_NULL (node_at (json, "scheme.critical_dt")));
  g_assert_cmpuint (length_at (json, "scheme.findings"), ==, 0);
}

/* In polar coordinates r′ = r (1 − r²) and θ′ = 2. */
static void
test_cycle (void)
{
  write_scratch ("hopf.ode", "s = 1 - x^2 - y^2\nx' = s*x - 2*y\ny' = s*y + 2*x\ninit x=0.5\n");

  g_autoptr (JsonNode) json = json_of ("analyze @hopf.ode --box x=-2:2,y=-2:2 --json");
  JsonNode *origin = item_near (json, "equilibria", 0, 0);
  g_assert_cmpstr (text_at (origin, "type"), ==, "unstable-focus");
  g_assert_cmpfloat_with_epsilon (number_at (origin, "eigenvalues.0.0"), 1, 1e-9);
  g_assert_cmpfloat_with_epsilon (
      number_at (origin, "eigenvalues.0.1") * number_at (origin, "eigenvalues.1.1"), -4, 1e-9);
  g_assert_cmpuint (length_at (json, "cycles"), ==, 1);
  g_assert_cmpfloat_with_epsilon (number_at (json, "cycles.0.period"), G_PI, 1e-6);
  g_assert_true (flag_at (json, "cycles.0.stable"));
}

static void
test_continuum (void)
{
  g_autoptr (JsonNode) json = json_of ("analyze linear --set a=-1,b=1,c=1,d=-1 --json");

  g_assert_true (flag_at (json, "continuum"));
  g_assert_cmpuint (length_at (json, "equilibria"), ==, 0);
}

/* Kwessi and others' figure 10. */
static void
test_bifurcations (void)
{
  static const double values[] = { 0.591095, 0.617161, 2.337932 };
  g_autoptr (JsonNode) json =
      json_of ("bifurcate budworm --vary r=0.3:3 --scheme euler --dt 1 --json");
  JsonArray *found = json_node_get_array (node_at (json, "bifurcations"));

  g_assert_cmpuint (json_array_get_length (found), ==, G_N_ELEMENTS (values));
  for (guint k = 0; k < G_N_ELEMENTS (values); k++) {
    JsonNode *each = json_array_get_element (found, k);

    g_assert_cmpfloat_with_epsilon (number_at (each, "value"), values[k], 1e-6);
    g_assert_cmpstr (text_at (each, "type"), ==, k < 2 ? "fold" : "flip");
    g_assert_cmpint (flag_at (each, "artifact"), ==, k == 2);
  }
}

/* x′ = r x + x³ rests at 0, stably for r < 0, and at ±√−r, unstably. */
static void
test_branches (void)
{
  g_autoptr (JsonNode) json = json_of ("bifurcate cubic --vary r=-1:1 --json");
  JsonArray *branches = json_node_get_array (node_at (json, "branches"));
  double lowest = 0, highest = 0;

  g_assert_cmpuint (length_at (json, "bifurcations"), ==, 1);
  g_assert_cmpstr (text_at (json, "bifurcations.0.type"), ==, "pitchfork");
  g_assert_cmpfloat_with_epsilon (number_at (json, "bifurcations.0.value"), 0, 1e-6);
  for (guint c = 0; c < json_array_get_length (branches); c++) {
    JsonArray *branch = json_array_get_array_element (branches, c);

    for (guint k = 0; k < json_array_get_length (branch); k++) {
      JsonNode *point = json_array_get_element (branch, k);
      const double r = number_at (point, "value"), x = number_at (point, "state.0");

      g_assert_cmpfloat_with_epsilon (r * x + x * x * x, 0, 1e-8);
      if (fabs (r) > 1e-3)
        g_assert_cmpint (flag_at (point, "stable"), ==, r + 3 * x * x < 0);
      lowest = MIN (lowest, x);
      highest = MAX (highest, x);
    }
  }
  g_assert_cmpfloat_with_epsilon (lowest, -1, 1e-6);
  g_assert_cmpfloat_with_epsilon (highest, 1, 1e-6);
}

/* The border is x = 0, which has a quarter of the box on its left. */
static void
test_basins (void)
{
  write_scratch ("wells.ode", "x' = x - x^3\ny' = -y\n");

  g_autoptr (JsonNode) json = json_of ("basins @wells.ode --box x=-2:6,y=-1:1 --grid 8 --json");
  g_assert_cmpuint (length_at (json, "attractors"), ==, 2);
  g_assert_cmpstr (text_at (json, "attractors.0.kind"), ==, "point");
  g_assert_cmpfloat (number_at (item_near (json, "attractors", -1, 0), "share"), ==, 0.25);
  g_assert_cmpfloat (number_at (item_near (json, "attractors", 1, 0), "share"), ==, 0.75);
  g_assert_cmpfloat (number_at (json, "diverged"), ==, 0);
  g_assert_cmpfloat (number_at (json, "undecided"), ==, 0);
}

/* Euler's logistic step with h = 1 is X = x (2 − x), which runs away from any x > 2. */
static void
test_basins_of_scheme (void)
{
  g_autoptr (JsonNode) json =
      json_of ("basins logistic --scheme euler --dt 1 --box x=0:8 --grid 16 --json");

  g_assert_cmpfloat (number_at (json, "attractors.0.share"), ==, 0.25);
  g_assert_cmpfloat (number_at (json, "diverged"), ==, 0.75);
  g_assert_cmpfloat (number_at (json, "differs"), ==, 0.75);
}

/* The budworm's folds meet at r = 3√3/8 and k = 3√3. */
static void
test_curves (void)
{
#define BUDWORM "@worm.ode --vary r=0.1:0.9 --vary k=3:30"
  write_scratch ("worm.ode", "x' = r*x*(1 - x/k) - x^2/(1 + x^2)\npar r=0.5, k=10\ninit x=1\n");

  g_autoptr (JsonNode) json = json_of ("curves " BUDWORM " --json");
  g_assert_cmpuint (length_at (json, "curves"), ==, 1);
  g_assert_cmpstr (text_at (json, "curves.0.type"), ==, "fold");
  g_assert_cmpstr (text_at (json, "points.0.type"), ==, "cusp");
  g_assert_cmpfloat_with_epsilon (number_at (json, "points.0.values.0"), sqrt (27) / 8, 1e-8);
  g_assert_cmpfloat_with_epsilon (number_at (json, "points.0.values.1"), sqrt (27), 1e-8);

  g_autoptr (GPtrArray) rows = rows_of ("curves " BUDWORM " --csv",
                                        "scheme,curve,type,r,k,borders_stability,criticality,end");
  g_assert_cmpuint (rows->len, ==, length_at (json, "curves.0.values") + 1);
  g_assert_cmpfloat (cell (rows, 7, 3), ==, number_at (json, "curves.0.values.7.0"));

  g_autofree char *report = output_of ("curves " BUDWORM " --log k");
  assert_contains (report, "cusp: r = 0.6495191, k = 5.196152");
}

/* The period 2 of the logistic map is born at r = 3, and doubles at 1 + √6. */
static void
test_cycle_branches (void)
{
#define DOUBLING "bifurcate @map.ode --vary r=2.9:3.5"
  write_scratch ("map.ode", "x(t+1) = r*x*(1 - x)\npar r=3.2\ninit x=0.3\n");

  g_autoptr (JsonNode) json = json_of (DOUBLING " --cycles --json");
  g_assert_cmpuint (length_at (json, "cycle_branches"), ==, 2);
  g_assert_cmpfloat (number_at (json, "cycle_branches.0.0.period"), ==, 2);
  g_assert_cmpfloat_with_epsilon (number_at (json, "cycle_branches.0.0.min.0"), 2.0 / 3, 1e-7);
  g_assert_cmpstr (text_at (json, "cycle_ends.0.1"), ==, "border");
  g_assert_cmpuint (length_at (json, "cycle_bifurcations"), ==, 1);
  g_assert_cmpstr (text_at (json, "cycle_bifurcations.0.type"), ==, "period-doubling");
  g_assert_cmpfloat_with_epsilon (number_at (json, "cycle_bifurcations.0.value"), 1 + sqrt (6),
                                  1e-7);

  g_autofree char *csv = output_of (DOUBLING " --cycles --csv"),
                  *report = output_of (DOUBLING " --cycles"),
                  *here = output_of ("analyze @map.ode");
  assert_contains (csv, "scheme,branch,kind,value,stable,period,min_x,max_x,note\nmap,1,steady,");
  assert_contains (csv, ",period-doubling\n");
  assert_contains (report, "period doubling: r = 3.44949, period 2");
  assert_contains (here, "A stable periodic orbit has period 2.");
}

static void
test_readable (void)
{
  static const char *const rows[][3] = {
    { "analyze logistic --set r=2,K=1.5", "x = 1.5: stable", "Eigenvalues: −2" },
    { "analyze logistic --set r=4 --scheme euler --dt 0.1", "multipliers 0.6", "at Δt = 0.5." },
    { "analyze linear --set a=0,d=0", "±1i", "cannot decide" },
    { "bifurcate brusselator --set a=1.25 --vary b=1:3", "Hopf: b = 2.5625", "(1.25, 2.05)" },
    { "basins logistic --scheme euler --dt 1 --box x=0:8 --grid 16", "x = 1: 25%", "blow-up: 75%" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autofree char *report = output_of (rows[k][0]);

    assert_contains (report, rows[k][1]);
    assert_contains (report, rows[k][2]);
  }
}

/* The solution is x = 5 sin t. */
static void
test_forced (void)
{
  write_scratch ("forced.ode", "x' = 5*cos(t)\n");

  g_autoptr (JsonNode) json = json_of ("analyze @forced.ode --scheme euler --json");
  g_assert_cmpuint (length_at (json, "equilibria"), ==, 0);
  g_assert_cmpfloat_with_epsilon (number_at (json, "view.0.0"), -7.5, 2.5);
  g_assert_cmpfloat_with_epsilon (number_at (json, "view.0.1"), 7.5, 2.5);
}

static void
test_domain (void)
{
  write_scratch ("wells.ode", "x' = x - x^3\ninit x=0.5\n");

  g_autoptr (JsonNode) any = json_of ("analyze @wells.ode --domain x=any --json"),
                       part = json_of ("analyze @wells.ode --domain x=population --json");
  g_assert_cmpuint (length_at (any, "equilibria"), ==, 3);
  g_assert_cmpuint (length_at (part, "equilibria"), ==, 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/reports/analyze/equilibria", test_equilibria);
  g_test_add_func ("/reports/analyze/euler", test_euler);
  g_test_add_func ("/reports/analyze/nsfd", test_nsfd);
  g_test_add_func ("/reports/analyze/cycle", test_cycle);
  g_test_add_func ("/reports/analyze/continuum", test_continuum);
  g_test_add_func ("/reports/analyze/forced", test_forced);
  g_test_add_func ("/reports/analyze/domain", test_domain);
  g_test_add_func ("/reports/bifurcate/budworm", test_bifurcations);
  g_test_add_func ("/reports/bifurcate/branches", test_branches);
  g_test_add_func ("/reports/basins/ode", test_basins);
  g_test_add_func ("/reports/basins/scheme", test_basins_of_scheme);
  g_test_add_func ("/reports/curves", test_curves);
  g_test_add_func ("/reports/cycle-branches", test_cycle_branches);
  g_test_add_func ("/reports/readable", test_readable);
  return g_test_run ();
}
