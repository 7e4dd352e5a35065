/* A verdict names the cause that the mathematics gives, and no other. */
#include "../scene/scenes.h"
#include "ncl-caption.h"
#include "ncl-drawing.h"
#include "ncl-layout.h"
#include "ncl-open.h"
#include "ncl-typeset.h"

#include <string.h>

typedef struct {
  const char *name;
  const char *model; /* a built-in id, or a model's text */
  const char *scheme;
  double step;
  NclView view;
  NclTone tone;
  const char *said, *unsaid;
} Case;

#define DECAY "x' = -x\ninit x=1\n"
#define LOGISTIC "x' = x*(1 - x)\ninit x=0.5\n#: box x=0:4"

#define RINGS "s = (x^2+y^2-1)*(2-x^2-y^2)/10\nx' = s*x - y\ny' = s*y + x\ninit x=0.3\n"
#define TANK "h' = -a*sqrt(h)\npar a=1\ninit h=2\n#: vary a=1:2"
#define GROWTH "k' = s*k^0.5 - k\npar s=1\ninit k=2\n#: vary s=1:2"
#define SIS "S' = g*I - b*S*I\nI' = b*S*I - g*I\npar b=0.3, g=0.4\ninit S=1.5, I=0.5\n"
#define BAUTIN "q = x^2+y^2\ns = p+q-q^2\nx' = s*x - y\ny' = s*y + x\npar p=-0.2\ninit x=1\n"

static const Case cases[] = {
  /* The radius grows at a rate of at most 1/40, and backward Euler damps it by h/2. */
  { "cycle-without-a-start", RINGS, "backward-euler", 0.1, NCL_VIEW_PHASE, NCL_TONE_BAD,
    "stable cycle of period 6.283", "as the ode does" },
  { "kept-cycle", RINGS, "backward-euler", 0.01, NCL_VIEW_PHASE, NCL_TONE_GOOD, "as the ode does",
    "loses" },
  { "final-size", "S' = -0.00218*S*I\nI' = 0.00218*S*I - 0.44*I\nR' = 0.44*I\ninit S=762, I=1",
    "euler", 0.05, NCL_VIEW_PHASE, NCL_TONE_NEUTRAL, "where the ode ends at (19.11",
    "as the ode does" },
  { "growth", "x' = x\ninit x=1", "reference", 0.1, NCL_VIEW_PHASE, NCL_TONE_NEUTRAL,
    "grows without bound", "blows up" },
  { "finite-time", "x' = x^2\ninit x=1", "reference", 0.1, NCL_VIEW_PHASE, NCL_TONE_NEUTRAL,
    "blows up", "without bound" },
  { "resonance", "x' = y\ny' = cos(t) - x", "reference", 0.1, NCL_VIEW_PHASE, NCL_TONE_NEUTRAL,
    "stays finite", "bounded" },
  { "endless", "x' = y\ny' = -sin(x)\ninit x=1", "reference", 0.1, NCL_VIEW_PHASE, NCL_TONE_NEUTRAL,
    "more steady states lie out of view", "are out of view" },
  /* The NSFD step divides the decay by 1 + h, so its pace is ln(1 + h)/h. */
  { "late", DECAY "#: phi dt", "nsfd", 4, NCL_VIEW_PHASE, NCL_TONE_NEUTRAL,
    "as the ode does, but 2.5 times later", "lags" },
  /* One such step leads from (2, 1) to (1, 2.5). */
  { "lost-total", "x' = y - 2*x\ny' = 2*x - y\ninit x=2, y=1\n@ total=1\n#: phi dt", "nsfd", 1,
    NCL_VIEW_TIME, NCL_TONE_BAD, "total grows from 3 to 3.5", "as the ode does" },
  { "wobble", "x' = x - x*y\ny' = x*y - y\naux H = x - ln(x) + y - ln(y)\ninit x=1, y=2",
    "nsfd-sequential", 0.1, NCL_VIEW_TIME, NCL_TONE_GOOD, "invariant h wobbles between", "grows" },
  /* The threshold is at b = g/(S + I). */
  { "level", SIS, "reference", 0.1, NCL_VIEW_BIFURCATION, NCL_TONE_NEUTRAL,
    "b = 0.2; with s + i = 2", "not examined" },
  { "level-kept", SIS, "nsfd", 0.1, NCL_VIEW_BIFURCATION, NCL_TONE_GOOD, "the same bifurcations",
    "not examined" },
  { "heteroclinic",
    "x' = x*(1-x-y/2-2*z)\ny' = y*(1-y-z/2-2*x)\nz' = z*(1-z-x/2-2*y)\ninit x=0.5, y=0.3, z=0.2\n",
    "rk4", 0.05, NCL_VIEW_PHASE, NCL_TONE_NEUTRAL, "ever longer pauses", "ends at" },
  /* Euler multiplies the decay by 1 − h. */
  { "faithful", DECAY "#: box x=0:2", "euler", 0.5, NCL_VIEW_PHASE, NCL_TONE_GOOD,
    "stays positive and ends at x = 0", "negative" },
  { "negative", DECAY "#: box x=0:2", "euler", 1.5, NCL_VIEW_PHASE, NCL_TONE_BAD,
    "goes negative at step 1, then ends at x = 0", "blows up" },
  { "oscillation", "x' = 1 - x\ninit x=1.5\n#: box x=0:2", "euler", 1.5, NCL_VIEW_PHASE,
    NCL_TONE_BAD, "oscillates falsely around x = 1", "unstable" },
  { "critical-step", DECAY "#: box x=-2:2", "euler", 3, NCL_VIEW_STABILITY, NCL_TONE_BAD,
    "only up to δt = 2", "every δt" },
  { "safe-step", DECAY "#: box x=-2:2", "euler", 1, NCL_VIEW_STABILITY, NCL_TONE_GOOD,
    "at this step, and up to δt = 2", "only" },
  /* The logistic map's multipliers are r and 2 − r. */
  { "multipliers", "x(t+1) = 2.5*x*(1 - x)\n#: box x=0:1", "reference", 1, NCL_VIEW_STABILITY,
    NCL_TONE_NEUTRAL,
    "x = 0 is unstable (largest |μ| = 2.5); x = 0.6 is stable (largest |μ| = 0.5)", "δt" },
  /* Backward Euler shrinks a rotation by 1/√(1 + h²) a step. */
  { "lost-cycle", "x' = y\ny' = -x\ninit x=1\n#: box x=-2:2, y=-2:2", "backward-euler", 0.5,
    NCL_VIEW_PHASE, NCL_TONE_BAD, "ends at (0, 0), while the ode goes round a cycle", "reaching" },
  { "at-rest", "x' = x\n#: box x=-1:1", "euler", 0.1, NCL_VIEW_PHASE, NCL_TONE_NEUTRAL,
    "the start is a steady state", "as the ode does" },
  { "named-negative", "x' = -x/9\nz' = -z\ninit x=-1, z=1\n#: box x=-2:2, z=0:2", "euler", 1.5,
    NCL_VIEW_PHASE, NCL_TONE_BAD, "goes negative in z at step 1", "blows up" },
  { "no-population", "x' = v\nv' = -x - v\ninit x=1\n#: box x=-2:2, v=-2:2", "nsfd", 0.1,
    NCL_VIEW_PHASE, NCL_TONE_GOOD, "ends at (0, 0)", "positivity" },
  /* The logistic map's fixed point is 1 − 1/r. */
  { "map-in-n", "N(n+1) = 2*N(n)*(1 - N(n))\ninit N=0.2", "reference", 1, NCL_VIEW_PHASE,
    NCL_TONE_NEUTRAL, "ends at n = 0.5", "cycle" },
  /* On SIR's line of steady states the multiplier across is 1 + h(S − 1). */
  { "curve", "S' = -S*I\nI' = S*I - I\ninit S=0.5, I=0\n#: box S=0:0.9, I=0:1", "euler", 3,
    NCL_VIEW_PHASE, NCL_TONE_BAD, "on the curve of steady states", "not examined" },
  { "curve-limit", "S' = -S*I\nI' = S*I - I\ninit S=0.5, I=0\n#: box S=0:0.9, I=0:1", "euler", 3,
    NCL_VIEW_STABILITY, NCL_TONE_BAD, "only up to δt = 2", "not examined" },
  /* Mickens' φ is (1 − exp(−qh))/q. */
  { "lag", "x' = x*(1 - x)\ninit x=0.1\n#: phi mickens:20", "nsfd", 1, NCL_VIEW_PHASE,
    NCL_TONE_NEUTRAL, "but 20 times later", "instead" },
  /* Euler's multiplier 1 − rh is below −1 for r > 2, which is a third of the range. */
  { "regimes", "x' = -r*x + 0*a\npar r=1, a=1\ninit x=1\n#: box x=-2:2\n#: vary r=1:2.5, a=0:1",
    "euler", 1, NCL_VIEW_REGIMES, NCL_TONE_BAD, "differs from the ode over 33.3% of the map",
    "undecided" },
  /* Hénon's attractor; the center of the cursor's cell lies in a periodic window. */
  { "regime-at-the-cursor", "x(n+1) = 1 - a*x^2 + y\ny(n+1) = b*x\npar a=1.4, b=0.3", "reference",
    1, NCL_VIEW_REGIMES, NCL_TONE_NEUTRAL, "at the cursor: chaos", "cycle" },
  { "stability", LOGISTIC, "euler", 2.2, NCL_VIEW_PHASE, NCL_TONE_BAD,
    "x = 1 should be stable but is unstable", "negative" },
  /* The midpoint rule also rests where its half step lands on 1, which is at 2/h. */
  { "spurious", LOGISTIC, "midpoint", 0.625, NCL_VIEW_PHASE, NCL_TONE_BAD,
    "false fixed point at x = 3.2", "should be" },
  /* Backward Euler divides by 1 − h, and so damps growth once h > 2. */
  { "false-damping", "x' = x\ninit x=1\n#: box x=-2:2", "backward-euler", 3, NCL_VIEW_PHASE,
    NCL_TONE_BAD, "x = 0 should be unstable but is stable", "oscillates" },
  { "true-blow-up", "x' = x^2\ninit x=1\n#: box x=0.5:2", "euler", 0.1, NCL_VIEW_PHASE,
    NCL_TONE_GOOD, "blows up, as the ode does", "instead" },
  { "center", "lotka-volterra", "euler", 0.1, NCL_VIEW_PHASE, NCL_TONE_BAD,
    "(3, 2) should be neutral but is unstable", "oscillates" },
  /* Gabbriellini's start, (30, 10). */
  { "wrong-attractor", "mutualism", "euler", 0.0844, NCL_VIEW_PHASE, NCL_TONE_BAD,
    "ends at (69.83, 69.83) instead of reaching (30, 0)", "blows up" },
  { "blow-up", "mutualism", "euler", 0.09, NCL_VIEW_PHASE, NCL_TONE_BAD, "blows up", "should be" },
  { "nonstandard", "mutualism", "nsfd", 0.09, NCL_VIEW_PHASE, NCL_TONE_GOOD,
    "stays positive and ends at (30, 0)", "instead" },
  /* The product of 1 − 2^−k is 0.2888, and the ODE has 1/e. */
  { "aside", "x' = -x*y\ny' = -y\ninit x=1, y=1\n#: box x=0:1, y=0:1", "euler", 0.5, NCL_VIEW_PHASE,
    NCL_TONE_NEUTRAL, "ends at (0.2888, 0), where the ode ends at (0.3679, 0)", "as the ode does" },
  /* Euler's determinant is 1 where the trace b − 2 is −h. */
  { "moved-hopf",
    "x' = 1 - (b + 1)*x + x^2*y\ny' = b*x - x^2*y\npar b=1.5\ninit x=1, y=1\n#: box x=0:4, "
    "y=0:4\n#: vary b=1:3",
    "euler", 0.1, NCL_VIEW_BIFURCATION, NCL_TONE_BAD, "moves the hopf point from b = 2 to 1.9",
    "not in the ode" },
  /* That is b = 0.8 for h = 1.2. */
  { "moved-far",
    "x' = 1 - (b + 1)*x + x^2*y\ny' = b*x - x^2*y\npar b=1\ninit x=1, y=1\n#: box x=0:4, "
    "y=0:9\n#: vary b=0.01:3",
    "euler", 1.2, NCL_VIEW_BIFURCATION, NCL_TONE_BAD, "moves the hopf point from b = 2 to 0.8",
    "neimark" },
  /* Euler keeps the circles on which s = (√(1 − h²) − 1)/h, and the greatest s is p + 1/4. */
  { "cycle-fold", BAUTIN "#: vary p=-0.5:-0.15", "reference", 0.2, NCL_VIEW_BIFURCATION,
    NCL_TONE_NEUTRAL, "fold of cycles at p = −0.25", "no bifurcation" },
  { "cycle-with-a-jump",
    "x' = y\ny' = -x - y/5 + p*sign(y)\npar p=0.5\ninit x=1, y=0.5\n#: vary p=0.4:0.6", "reference",
    0.2, NCL_VIEW_BIFURCATION, NCL_TONE_NEUTRAL, "not every cycle could be followed", "fold" },
  /* The reactor has a saddle only up to Da = 0.1057, and Euler's cycle blows up well above that. */
  { "cycle-lost-without-a-saddle",
    "x' = Da*(1-x)*exp(y) - x\ny' = 14*Da*(1-x)*exp(y) - 3*y\npar Da=0.12\n#: vary Da=0.1:0.15\n#: "
    "box x=0:1, y=0:12",
    "euler", 0.05, NCL_VIEW_BIFURCATION, NCL_TONE_BAD, "loses the cycle", "moves the homoclinic" },
  /* The period 4 lasts from r = 1 + √6 to 3.544. */
  { "period-of-a-map", "x(t+1) = 3.5*x*(1 - x)\ninit x=0.2", "reference", 1, NCL_VIEW_TIME,
    NCL_TONE_NEUTRAL, "a cycle of period 4", "chaotically" },
  { "moved-cycle-fold", BAUTIN "#: vary p=-0.5:-0.15", "euler", 0.2, NCL_VIEW_BIFURCATION,
    NCL_TONE_BAD, "moves the fold of cycles from p = −0.25 to −0.351", "steady states" },
  { "undecided-cycle-fold", BAUTIN "#: vary p=-0.5:-0.15", "rk4", 0.5, NCL_VIEW_BIFURCATION,
    NCL_TONE_NEUTRAL, "undecided for this scheme: fold of cycles at p = −0.25",
    "the same bifurcations" },
  { "kept-cycle-fold", BAUTIN "#: vary p=-0.5:-0.15\n#: box x=-1.2:1.2, y=-1.2:1.2", "rk4", 0.05,
    NCL_VIEW_BIFURCATION, NCL_TONE_GOOD, "the same bifurcations", "fold of cycles" },
  { "cut-branch", "x' = a - x\npar a=1\n#: box x=0:2\n#: vary a=1:5", "reference", 0.1,
    NCL_VIEW_BIFURCATION, NCL_TONE_NEUTRAL, "a branch leaves the box", "no steady state" },
  { "no-branch", "x' = a + x^2\npar a=1\n#: vary a=1:5", "euler", 0.1, NCL_VIEW_BIFURCATION,
    NCL_TONE_NEUTRAL, "no branch", "the same" },
  { "orbit-leaves", "x' = 5 - x\ninit x=1\n#: box x=0:2", "reference", 0.1, NCL_VIEW_PHASE,
    NCL_TONE_NEUTRAL, "1 orbit leaves the view", "blows up" },
  /* The rest state is stable up to I = 0.3313, but not under Euler. */
  { "small-basin",
    "v' = v - v^3/3 - w + 0.327\nw' = 0.08*(v + 0.7 - 0.8*w)\n#: box v=-2.5:2.5, w=-1:2", "euler",
    0.2, NCL_VIEW_BASINS, NCL_TONE_BAD, "loses an attractor", "unfinished" },
  /* The Hopf point at z = 1 has g = 0. Euler's needs 2g + h(g² + w²) = 0, which in this range holds
     only at z = 0. */
  { "other-branch",
    "g = (1 - z)*(r + 0.05)/2 + z*(r + 0.5)/2\nw = 1 + 9*z\nx' = g*x - w*y\ny' = w*x + g*y\nz' = "
    "z*(1 - z)\npar r=-0.3\n#: box x=-1:1, y=-1:1, z=-1:2\n#: vary r=-0.6:-0.1",
    "euler", 0.1, NCL_VIEW_BIFURCATION, NCL_TONE_BAD,
    "misses a bifurcation of the ode in this range: degenerate hopf at r = −0.5", "moves" },
  /* The slope of a root is infinite at 0, and Euler steps past it. */
  { "nothing-judged", TANK, "euler", 0.1, NCL_VIEW_STABILITY, NCL_TONE_NEUTRAL,
    "h = 0 has no derivative", "keeps" },
  { "flat", "x' = -x^3\ninit x=1", "euler", 0.1, NCL_VIEW_STABILITY, NCL_TONE_NEUTRAL,
    "no eigenvalue but 0", "keeps" },
  /* The slope at k = s² is −1/2. */
  { "partly-judged", GROWTH, "euler", 0.1, NCL_VIEW_STABILITY, NCL_TONE_NEUTRAL,
    "the others at this step, and up to δt = 4", "every" },
  { "undefined", TANK, "euler", 0.1, NCL_VIEW_BASINS, NCL_TONE_BAD, "blow up or become undefined",
    "unfinished" },
  { "defined", "x' = -x^3\n#: box x=-2:2", "euler", 1, NCL_VIEW_BASINS, NCL_TONE_BAD, "blow up",
    "undefined" },
  { "not-followed", TANK, "reference", 0.1, NCL_VIEW_BIFURCATION, NCL_TONE_NEUTRAL,
    "is not followed", "no branch" },
  { "one-not-followed", GROWTH, "euler", 0.1, NCL_VIEW_BIFURCATION, NCL_TONE_NEUTRAL,
    "is not followed", "no branch" },
  { "closed-orbits", "lotka-volterra", "backward-euler", 0.5, NCL_VIEW_BASINS, NCL_TONE_BAD,
    "loses a fate of the ode: closed orbits", "an attractor" },
  /* No solution has an end, and Euler multiplies z by −2. */
  { "whose-undecided", "x' = 1\nz' = -3*z\n#: box x=0:1, z=1:2", "euler", 1, NCL_VIEW_BASINS,
    NCL_TONE_NEUTRAL, "100% blow up; under the ode, 100% are undecided", "up; 100%" },
  /* The origin has a Hopf point at each of the four zeros of cos r, and the last moves farthest. */
  { "many-moves",
    "g = 5*cos(r)/(5 + r)\nx' = g*x - y\ny' = x + g*y\npar r=3\ninit x=1\n#: vary r=0:13", "euler",
    0.2, NCL_VIEW_BIFURCATION, NCL_TONE_BAD, "; …", "r = 10.99" },
  { "independent", "dy/dx = cos(x) - y\ninit y=1", "reference", 0.1, NCL_VIEW_BASINS,
    NCL_TONE_NEUTRAL, "from starts at x = 0", "t = " },
  /* Kwessi and others' figure 3. */
  { "artifact", "cubic", "euler", 1, NCL_VIEW_BIFURCATION, NCL_TONE_BAD, "at r = −2", "pitchfork" },
};

static void
test_case (gconstpointer data)
{
  const Case *self = data;
  g_autoptr (NclScene) scene = strchr (self->model, '=') != NULL
                                   ? scene_of (self->model)
                                   : ncl_scene_open_builtin (NCL_SHELF_MODELS, self->model);
  NclTone tone = NCL_TONE_NEUTRAL;

  g_assert_true (ncl_scene_set_panes (scene, (const char *[]){ self->scheme, NULL }, NULL));
  g_assert_true (ncl_scene_set_value (scene, NCL_SWEEP_DT, self->step, NULL));
  g_array_set_size (scene->starts, scene->model->n);
  scene->view = self->view;
  ncl_scene_show (scene, NCL_LAYER_CLOUD, FALSE);

  g_autoptr (NclResults) results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_FINEST_BUDGET, NULL, NULL);
  g_autofree char *sentence = ncl_view_summary (results, 0, &tone),
                  *lower = g_utf8_strdown (sentence, -1);
  g_test_message ("%s", sentence);
  g_assert_nonnull (strstr (lower, self->said));
  g_assert_null (strstr (lower, self->unsaid));
  g_assert_cmpint (tone, ==, self->tone);
}

/* Euler's multiplier 1 − rh is stable all over the map, so the finished verdict is good. */
static void
test_unfinished (void)
{
  static const NclView views[] = { NCL_VIEW_BASINS, NCL_VIEW_REGIMES };
  g_autoptr (NclScene) scene = scene_of ("x' = a - r*x\npar r=1, a=1\n#: vary r=1:2, a=1:2");

  for (guint k = 0; k < 2 * G_N_ELEMENTS (views); k++) {
    const gboolean is_draft = k % 2 == 0;
    NclTone tone = NCL_TONE_BAD;

    scene->view = views[k / 2];

    g_autoptr (NclResults) results =
        ncl_results_compute (scene, ncl_needs_of_view (scene),
                             is_draft ? NCL_FINAL_BUDGET : NCL_FINEST_BUDGET, NULL, NULL);
    g_autofree char *sentence = ncl_view_summary (results, 0, &tone);
    g_assert_cmpint (g_str_has_prefix (sentence, "Unfinished"), ==, is_draft);
    g_assert_cmpint (tone, ==, is_draft ? NCL_TONE_NEUTRAL : NCL_TONE_GOOD);
  }
}

/* A dimer counts for two, and a leak ends that. */
static void
test_conserved (void)
{
  g_autoptr (NclScene) scene =
      scene_of ("a' = 2*b - 2*a^2 - k*a\nb' = a^2 - b\npar k=0\ninit a=1, b=3");
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);

  scene->view = NCL_VIEW_TIME;
  g_autoptr (NclResults) results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_DRAFT_BUDGET, NULL, NULL);
  ncl_equations_add_invariants (rows, results->truth.baseline->invariants);

  g_autofree char *text = ncl_notation_to_text (rows);
  g_assert_true (g_str_has_suffix (text, "a + 2 b = 7"));
  g_assert_true (ncl_layout_new (scene).panels[2].kind == &ncl_drift_panel);
  g_assert_true (ncl_scene_set_value (scene, 0, 0.1, NULL));
  g_assert_cmpuint (ncl_layout_new (scene).n_panels, ==, 2);
}

/* No exponent is computed through jumps. */
static void
test_lyapunov_row (void)
{
  for (gboolean jumps = FALSE; jumps <= TRUE; jumps++) {
    g_autofree char *text =
        g_strconcat ("x' = a - x\npar a=2\n", jumps ? "global 1 x-1 {x=0}\n" : "", NULL);
    g_autoptr (NclScene) scene = scene_of (text);

    scene->view = NCL_VIEW_BIFURCATION;
    const guint n_rows = ncl_layout_new (scene).n_rows;
    ncl_scene_show (scene, NCL_LAYER_LYAPUNOV, TRUE);
    g_assert_cmpuint (ncl_layout_new (scene).n_rows, ==, n_rows + (jumps ? 0 : 1));
  }
}

static void
test_long_caption (void)
{
  for (guint count = 60; count <= 61; count++) {
    g_autoptr (GString) text = g_string_new (DECAY);

    for (guint k = 0; k < count; k++)
      g_string_append_printf (text, "par p%u=1\n", k);

    g_autoptr (NclScene) scene = scene_of (text->str);
    g_autoptr (NclResults) results =
        ncl_results_compute (scene, (NclNeeds){ 0, 0 }, NCL_DRAFT_BUDGET, NULL, NULL);
    g_autofree char *caption = ncl_caption_text (results, 0);
    g_assert_cmpint (strstr (caption, ", …") != NULL, ==, count > 60);
  }
}

static void
test_no_derivative (void)
{
  g_autoptr (NclScene) scene = scene_of (GROWTH);
  g_autoptr (NclResults) results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_FINAL_BUDGET, NULL, NULL);
  g_autoptr (GPtrArray) rows = ncl_view_table (results, FALSE);
  g_autofree char *evidence = ncl_word_evidence (results, 0),
                  *row = g_strjoinv (",", rows->pdata[1]);

  g_assert_nonnull (strstr (evidence, "k = 0, no derivative"));
  g_assert_null (strstr (evidence, "neutral"));
  g_assert_true (g_str_has_prefix (row, "0,no derivative"));
  g_assert_null (strstr (row, "neutral"));
}

static gboolean
legend_has (const char *text, NclView view, const char *name)
{
  const NclStyle style = ncl_style_new (FALSE, FALSE, 1);
  g_autoptr (NclScene) scene = scene_of (text);

  scene->view = view;
  scene->basins_grid = 24;
  ncl_scene_show (scene, NCL_LAYER_CLOUD, FALSE);

  const NclLayout layout = ncl_layout_new (scene);
  g_autoptr (NclResults) results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_FINAL_BUDGET, NULL, NULL);
  g_autoptr (NclLegend) legend = ncl_legend_of_layout (results, &layout, &style);
  g_autofree char *names = ncl_legend_to_text (legend);
  return strstr (names, name) != NULL;
}

/* The eigenvalues are d ± i√a, so the steady state is a center only for d = 0. Ross's malaria model
 * is neutral only at its threshold. */
static void
test_neutral_branch (void)
{
  for (int damping = -1; damping <= 1; damping++) {
    g_autofree char *text = g_strdup_printf (
        "x' = %d*x + y\ny' = %d*y - a*x\npar a=1\n#: vary a=1:2", damping, damping);

    g_assert_cmpint (legend_has (text, NCL_VIEW_BIFURCATION, "neutral branch"), ==, damping == 0);
  }
  g_assert_false (
      legend_has ("x' = a*y*(1-x) - 0.01*x\ny' = a*x*(1-y)/2 - 0.1*y\npar a=0.3\ninit x=0.01",
                  NCL_VIEW_BIFURCATION, "neutral branch"));
}

/* From y > 1, one Euler step puts x at exactly 0, and the orbit then ends at the saddle there. */
static void
test_stranded_at_a_saddle (void)
{
  const char *text = "x' = x*if(y>1)then(-1)else((1-x)/2)\ny' = -y/2\n@ dt=1\n#: box x=0:2, y=0:2";

  g_assert_true (legend_has (text, NCL_VIEW_BASINS, "a fate that the ODE lacks"));
  g_assert_false (legend_has (text, NCL_VIEW_BASINS, "a false attractor"));
}

/* Beside the pole at v = 0, Euler turns the glider through many loops in one step. Where it then
 * settles is a steady state of the ODE too. */
static void
test_distant_true_attractor (void)
{
  const char *text = "v' = -sin(a) - 0.3*v^2\na' = (v^2 - cos(a))/v\n#: box v=0:0.2, a=-1:1";

  g_assert_true (legend_has (text, NCL_VIEW_BASINS, "a fate that the ODE lacks"));
  g_assert_false (legend_has (text, NCL_VIEW_BASINS, "a false attractor"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint k = 0; k < G_N_ELEMENTS (cases); k++) {
    g_autofree char *path = g_strconcat ("/wording/", cases[k].name, NULL);
    g_test_add_data_func (path, &cases[k], test_case);
  }
  g_test_add_func ("/wording/unfinished", test_unfinished);
  g_test_add_func ("/wording/no-derivative", test_no_derivative);
  g_test_add_func ("/wording/neutral-branch", test_neutral_branch);
  g_test_add_func ("/wording/stranded-at-a-saddle", test_stranded_at_a_saddle);
  g_test_add_func ("/wording/distant-true-attractor", test_distant_true_attractor);
  g_test_add_func ("/wording/conserved", test_conserved);
  g_test_add_func ("/wording/lyapunov-row", test_lyapunov_row);
  g_test_add_func ("/wording/long-caption", test_long_caption);
  return g_test_run ();
}
