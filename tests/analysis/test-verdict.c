#include "ncl-stability.h"
#include "study.h"

#define PREDATION "x'=x*(0.7-0.3*y);y'=y*(0.1*x-0.9);init x=5,y=2"
#define LOGISTIC "x'=x*(1-x);init x=0.1"

static void
assert_findings (const StudySpec *spec, const char *expected)
{
  g_autoptr (Study) study = study_new (spec);
  g_autoptr (NclVerdict) verdict = study_verdict (study);
  g_autoptr (GString) found = g_string_new (NULL);

  for (NclFinding finding = 0; finding < NCL_N_FINDINGS; finding++)
    if (verdict->found[finding])
      g_string_append_printf (found, "%s%s", found->len > 0 ? " " : "", ncl_finding_id (finding));
  g_test_message ("%s", spec->scheme);
  g_assert_cmpstr (found->str, ==, expected);
}

typedef struct {
  const char *name, *model, *box;
  double dt;
} Harmless;

static const Harmless harmless[] = {
  { "mutualism", "mutualism", NULL, 0.01 },
  { "a curve of steady states", "sir", NULL, 0.01 },
  { "a limit cycle", "x'=1-4*x+x^2*y;y'=3*x-x^2*y;init x=1,y=1", "x=0:5,y=0:6", 0.01 },
  { "creeping", "x'=-x^3;init x=1", "x=0:2", 0.01 },
  { "slow", "x'=1e-5*x*(1-x);init x=0.1", "x=0:2", 0.01 },
  { "slower than rounding", "x'=1e-9*x*(1-x);init x=0.1", "x=0:2", 1e-4 },
  { "a start at rest", "x'=x*(1-x)*(x-0.3);init x=0.3", "x=0:2", 0.01 },
  { "a start on an axis", "x'=x*(3-x-2*y);y'=y*(2-x-y);init y=0.2", "x=0:4,y=0:4", 0.01 },
  { "a start on a separatrix", "x'=x*(3-x-2*y);y'=y*(3-2*x-y);init x=0.2,y=0.2", "x=0:4,y=0:4",
    0.01 },
  { "an attractor outside the box", LOGISTIC, "x=0:0.5", 0.01 },
  { "true growth", "x'=x;init x=1", "x=0:2", 0.01 },
  { "creeping without a factor", "x'=x*sin(x)*x-sin(x)*abs(x);init x=-0.25", "x=-3:3", 0.01 },
  { "a repelling side", "x'=-abs(x);init x=1", "x=0:2", 0.01 },
};

static void
test_harmless (gconstpointer data)
{
  const Harmless *row = data;
  g_autoptr (NclModel) model = setup_model (row->model);
  g_auto (GStrv) names = ncl_scheme_list (model);

  for (guint k = 0; names[k] != NULL; k++)
    assert_findings (
        &(StudySpec){ .model = row->model, .box = row->box, .scheme = names[k], .dt = row->dt },
        "");
}

typedef struct {
  const char *name, *model, *box, *scheme;
  double dt;
  const char *findings;
} Judged;

static const Judged judged[] = {
  { "overshoot", LOGISTIC, "x=0:2", "euler", 1.5, "oscillation" },
  { "a two-cycle", LOGISTIC, "x=0:2", "euler", 2.2, "stability oscillation wrong-attractor" },
  { "blow-up", LOGISTIC, "x=0:2", "euler", 3.5, "stability oscillation negative diverged" },
  { "a false rest", LOGISTIC, "x=0:2", "heun", 2.2, "stability spurious wrong-attractor" },
  { "false damping", PREDATION, "x=0:20,y=0:10", "backward-euler", 0.1,
    "stability wrong-attractor" },
  { "a center kept", PREDATION, "x=0:20,y=0:10", "kahan", 0.1, "" },
  { "a center lost", "x'=y;y'=-x;init x=1", "x=-2:2,y=-2:2", "euler", 0.1, "stability diverged" },
  { "true blow-up", "x'=x^2;init x=1", "x=0:2", "rk4", 0.01, "" },
  { "a blow-up that stalls the solver",
    "x'=-1-y*y+2*sin(x)-2*x*x*sin(x);y'=-3-y*y;init x=0.04,y=0.81", "x=-3:3,y=-3:3",
    "backward-euler", 0.002, "" },
  /* The step x/(1 − hx) has its pole where the true solution blows up, and lands below zero. */
  { "negative past a true blow-up", "x'=x^2;init x=1.05", "x=0:2", "kahan", 0.1,
    "negative wrong-attractor" },
  /* The term x·y² blows y up at t = 0.519, and the step across that time has both signs wrong. */
  { "signs lost in a true blow-up",
    "x'=abs(y)-0.5*abs(x)*y-0.5*sin(x-2);y'=x*y*y-y+1+2*abs(x);init x=0.47,y=1.95", "x=-3:3,y=-3:3",
    "rk4", 0.002, "" },
  /* x dies out and y grows like 2t, until e^y overflows for the solver as for the scheme. */
  { "a rate that overflows", "x'=-3*x;y'=2-x*x*exp(y);init x=0.5,y=-2", "x=-3:3,y=-3:3", "euler",
    0.002, "" },
  /* x grows like √t, which in the end is too stiff for any step. */
  { "both without bound", "x'=-0.5*y;y'=-x*x*y-y-0.5*x;init x=-1.19,y=-1.39", "x=-3:3,y=-3:3",
    "euler", 0.01, "" },
  /* Reversing t and x leaves the equations as they are, so the orbits round the kink are closed. */
  { "a center at a kink", "x'=abs(x)-3*(y-2)+1;y'=x;init x=0.1,y=2.3", "x=-3:3,y=-3:3", "rk4",
    0.002, "" },
  { "truly negative", "x'=-1-x;init x=1", "x=-2:2", "euler", 0.1, "" },
  { "off a separatrix", "x'=y;y'=x;init x=1,y=-1", "x=-2:2,y=-2:2", "nsfd-sequential", 0.01, "" },
  { "chaos", "x'=10*(y-x);y'=28*x-y-x*z;z'=x*y-8/3*z;init x=1", "x=-20:20,y=-30:30,z=0:50", "rk4",
    0.005, "" },
  { "a cycle that hugs an axis", "x'=x*(1-x/20)-x*y/(1+x);y'=y*(x/(1+x)-0.3);init x=1,y=1",
    "x=0:24,y=0:24", "euler", 0.01, "" },
  { "the wrong survivor", "mutualism", NULL, "euler", 0.0844,
    "oscillation negative wrong-attractor" },
  /* These steps are exact, or keep every steady state, although their formulas run out of digits.
   */
  { "a formula that underflows", "theta-logistic", NULL, "neds", 500, "" },
  { "a multiplier out of range",
    "x'=x*(1-x^0.2);init x=0.5;#: scheme own: x = x/(x^0.2+(1-x^0.2)*exp(-0.2*dt))^5", "x=0:2",
    "own", 100, "" },
  { "a formula that cancels", "cubic", NULL, "nsfd-b", 50, "" },
  { "nsfd at a long step", "mutualism", NULL, "nsfd", 10, "" },
};

static void
test_judged (gconstpointer data)
{
  const Judged *row = data;

  assert_findings (
      &(StudySpec){ .model = row->model, .box = row->box, .scheme = row->scheme, .dt = row->dt },
      row->findings);
}

typedef struct {
  const char *name, *model, *box, *scheme, *phi;
  double step;
} Critical;

static const Critical critical[] = {
  { "a node", LOGISTIC, "x=0:2", "euler", NULL, 2 },
  { "a focus", "x'=-x+2*y;y'=-2*x-y", "x=-1:1,y=-1:1", "euler", NULL, 0.4 },
  { "rk4", LOGISTIC, "x=0:2", "rk4", NULL, 2.785293563405282 },
  { "a source made stable", LOGISTIC, "x=0:2", "backward-euler", NULL, 2 },
  { "kahan", LOGISTIC, "x=0:2", "kahan", NULL, NAN },
  { "nsfd at a center", PREDATION, "x=0:20,y=0:10", "nsfd", "dt", 0 },
  { "sequential at a center", PREDATION, "x=0:20,y=0:10", "nsfd-sequential", "dt", NAN },
  { "neds at ln 3", "x'=x*(1-x^3)", "x=0:2", "neds", NULL, 1.0986122886681098 },
  { "a formula that cancels", "cubic", NULL, "nsfd-b", NULL, NAN },
  { "neds by P4", "x'=x*ln(5/x)", "x=0.1:9", "neds", NULL, NAN },
  { "euler on mutualism", "mutualism", NULL, "euler", NULL, 0.10467948385759446 },
  { "nsfd on mutualism", "mutualism", NULL, "nsfd", "auto", NAN },
  /* Across the line of steady states the eigenvalue is 3S − 1, from −1 to 2. */
  { "a curve that stops attracting", "sir", NULL, "euler", NULL, 2 },
  { "a curve that stops repelling", "sir", NULL, "backward-euler", NULL, 1 },
  { "a curve under nsfd", "sir", NULL, "nsfd", "dt", NAN },
  { "a curve under kahan", "sir", NULL, "kahan", NULL, NAN },
  { "a ring", "s=1-x^2-y^2;x'=s*x;y'=s*y", "x=0.1:2,y=-2:2", "euler", NULL, 1 },
  { "a line of centers", "x'=y;y'=-x;z'=0", "x=-1:1,y=-1:1,z=0:1", "euler", NULL, 0 },
  { "stable nsfd", "x'=1-2.5*x+x^2*y;y'=1.5*x-x^2*y", "x=0:5,y=0:5", "nsfd-stable", "auto", NAN },
};

static void
test_critical (gconstpointer data)
{
  const Critical *row = data;
  g_autoptr (Study) study = study_new (
      &(StudySpec){ .model = row->model, .box = row->box, .scheme = row->scheme, .phi = row->phi });
  const double step = ncl_critical_step (&study->problem, study->equilibria);

  if (isnan (row->step))
    g_assert_true (isnan (step));
  else
    assert_relative (step, row->step, 1e-9);
}

typedef struct {
  const char *name, *model;
  double end;
} OneSided;

/* Each steady state attracts from above and repels below. */
static const OneSided one_sided[] = {
  { "a kink", "x'=-abs(x-1);init x=2.5", 1 },
  { "a kink outside the box", "x'=-abs(x+5);init x=2.5", -5 },
  { "a double root outside the box", "x'=-(x+5)^2;init x=2.5", -5 },
  /* u = x − y obeys u' = −2|u| + 4(y + 4), so it stays positive and dies out. */
  { "a kink along a diagonal", "x'=-2*abs(x-y);y'=-4*(y+4);init x=1.4,y=-0.8", -4 },
};

static void
test_one_sided (gconstpointer data)
{
  const OneSided *row = data;
  const StudySpec spec = { .model = row->model, .box = "x=-3:3", .scheme = "rk4", .dt = 0.002 };
  g_autoptr (Study) study = study_new (&spec);
  g_autoptr (GArray) fates = study_true_fates (study);

  g_assert_cmpint (g_array_index (fates, NclFate, 0).kind, ==, NCL_FATE_POINT);
  assert_near (g_array_index (fates, NclFate, 0).state[0], row->end, 1e-5);
  assert_findings (&spec, "");
}

/* The slopes on the two sides of x = 1 are a ± 1. */
static void
test_sides (void)
{
  static const struct {
    const char *set;
    NclPointType type;
  } rows[] = { { "a=-2", NCL_POINT_STABLE_NODE },
               { "a=-0.5", NCL_POINT_NON_HYPERBOLIC },
               { "a=0.5", NCL_POINT_NON_HYPERBOLIC },
               { "a=2", NCL_POINT_UNSTABLE_NODE } };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autoptr (Study) study = study_new (
        &(StudySpec){ .model = "x'=a*(x-1)+abs(x-1);par a=0", .box = "x=0:3", .set = rows[k].set });

    g_assert_cmpint (study_find_point (study->equilibria, (double[]){ 1 }, 1e-9)->type, ==,
                     rows[k].type);
  }
}

/* Euler's multiplier across the line is 1 + h(3S − 1), which is below −1 where S < (1 − 2/h)/3. */
static void
test_across_curve (void)
{
  g_autoptr (Study) safe =
      study_new (&(StudySpec){ .model = "sir", .scheme = "euler", .dt = 1.99 });
  g_autoptr (Study) bold = study_new (&(StudySpec){ .model = "sir", .scheme = "euler", .dt = 2.5 });
  g_autoptr (NclVerdict) kept = study_verdict (safe);
  g_autoptr (NclVerdict) lost = study_verdict (bold);

  g_assert_false (kept->on_curve.found);
  g_assert_true (lost->on_curve.found);
  g_assert_cmpfloat (lost->on_curve.state[0], <, 0.2 / 3);
  g_assert_cmpint (lost->on_curve.expected, ==, NCL_STABLE);
  g_assert_cmpint (lost->on_curve.actual, ==, NCL_UNSTABLE);
}

/* Heun's step on the logistic equation also rests at (2 + h ± √(h² − 4))/2h. */
static void
test_spurious_points (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = LOGISTIC, .box = "x=0:2", .scheme = "heun", .dt = 2.5 });
  g_autoptr (NclPoints) fixed = ncl_fixed_points_find (&study->problem, study->equilibria);

  g_assert_cmpuint (fixed->points->len, ==, 4);
  g_assert_cmpint (study_find_point (fixed, (double[]){ 0.6 }, 1e-12)->equilibrium, ==, -1);
  g_assert_cmpint (study_find_point (fixed, (double[]){ 1.2 }, 1e-12)->equilibrium, ==, -1);
  assert_near (study_find_point (fixed, (double[]){ 1 }, 1e-12)->spectrum[0].re, 1.625, 1e-12);
}

/* NEDS by P3 and P4 steps u = x − origin with the rate r and the single term g = f/u − r. */
typedef struct {
  const char *name, *model;
  double origin, rate;
} Anchored;

static const Anchored anchored[] = {
  { "P3 linear", "x'=0.8-0.8*x", 1, -0.8 },      { "P3 the stable one", "x'=(x-1)*(x-3)", 1, -2 },
  { "P3 none stable", "x'=x^2-4", 2, 4 },        { "P4 simple", "x'=x*ln(5/x)", 0, -1 },
  { "P4 without a factor", "x'=sin(x)", 0, -1 }, { "P4 double", "x'=x^2*(2-x)^2", 0, -32 },
  { "P4 triple", "x'=x^2*(2-x)^3", 0, -288 },
};

static void
test_anchored (gconstpointer data)
{
  const Anchored *row = data;
  const double h = 0.3, phi = expm1 (row->rate * h) / row->rate;
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = row->model, .box = "x=0:6", .scheme = "neds", .dt = h });

  for (guint k = 0; k < 4; k++) {
    double x = study->true_values[0] = 0.5 + 1.3 * k;
    const double u = x - row->origin;
    const double g =
        ncl_graph_evaluate (study->model->graph, study->model->rates[0], study->true_values) / u
        - row->rate;

    setup_iterate (study->map, study->values, 1, &x);
    assert_near (
        x, row->origin + u * (exp (row->rate * h) + phi * MAX (g, 0)) / (1 + phi * MAX (-g, 0)),
        1e-10);
  }
}

/* At ρ = 22 Lorenz's system ends at one of two points, after a chaotic transient. */
static void
test_transient_chaos (void)
{
  for (guint k = 1; k <= 6; k++) {
    g_autofree char *start = g_strdup_printf ("x=0,y=%u,z=0", k);

    assert_findings (&(StudySpec){ .model = "x'=10*(y-x);y'=22*x-y-x*z;z'=x*y-8/3*z",
                                   .scheme = "rk4",
                                   .dt = 0.005,
                                   .start = start },
                     "");
  }
}

/* The infection takes hold at T = 23/(2.4·10⁻⁸ · 3000), from however few virions. */
static void
test_start_beside_a_saddle (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model = "T'=1e4-0.01*T-2.4e-8*V*T;I'=2.4e-8*V*T-I;V'=3000*I-23*V;init T=1e6,V=0.001",
      .scheme = "nsfd",
      .dt = 0.05 });
  g_autoptr (NclVerdict) verdict = study_verdict (study);
  g_autoptr (GArray) fates = study_true_fates (study);
  const NclFate *fate = &g_array_index (verdict->fates, NclFate, 0);

  assert_near (g_array_index (fates, NclFate, 0).state[0], 23 / 7.2e-5, 1e-4);
  g_assert_cmpint (fate->kind, ==, NCL_FATE_POINT);
  assert_near (fate->state[0], 23 / 7.2e-5, 1e-4);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/verdict/harmless", harmless, test_harmless);
  ADD_ROWS ("/verdict/findings", judged, test_judged);
  ADD_ROWS ("/verdict/one-sided", one_sided, test_one_sided);
  ADD_ROWS ("/verdict/critical-step", critical, test_critical);
  ADD_ROWS ("/verdict/neds-anchor", anchored, test_anchored);
  g_test_add_func ("/verdict/spurious-points", test_spurious_points);
  g_test_add_func ("/verdict/across-a-curve", test_across_curve);
  g_test_add_func ("/verdict/sides-of-a-kink", test_sides);
  g_test_add_func ("/verdict/transient-chaos", test_transient_chaos);
  g_test_add_func ("/verdict/start-beside-a-saddle", test_start_beside_a_saddle);
  return g_test_run ();
}
