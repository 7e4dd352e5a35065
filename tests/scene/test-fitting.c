/* The views and runs that bare models get. */
#include "ncl-scene-format.h"
#include "scenes.h"

#include <math.h>

#define EPIDEMIC "S'=-0.3*S*I/1000\nI'=0.3*S*I/1000-0.1*I\nR'=0.1*I\ninit S=999, I=1\n"
#define BRUSSELATOR "x'=1-(b+1)*x+x^2*y\ny'=b*x-x^2*y\npar b=0.5\ninit x=1, y=1\n#: vary b=0.5:3"

typedef struct {
  const char *name, *model;
  NclFit fit;
  guint variable;
  NclRange shown, within;
} Case;

static const Case cases[] = {
  /* The peak is N − (γN/β)(1 + ln (βS₀/γN)). */
  { "epidemic", EPIDEMIC "@ total=160", NCL_FIT_STATES, 1, { 0, 300.8 }, { 0, 600 } },
  { "long-epidemic", EPIDEMIC "@ total=1e5", NCL_FIT_SERIES, 1, { 0, 300.8 }, { 0, 600 } },
  /* A pendulum's separatrix has the speed 2 cos (x/2). */
  { "pendulum", "x'=y\ny'=-sin(x)\ninit x=1", NCL_FIT_STATES, 1, { -2, 2 }, { -4, 4 } },
  { "pendulum-angle", "x'=y\ny'=-sin(x)\ninit x=1", NCL_FIT_STATES, 0, { -G_PI, G_PI }, { -6, 6 } },
  /* A laser rests at n = p/k − f/G = 2.6e12; its separatrix arches to some 4e16. */
  { "tall-separatrix",
    "n'=G*n*N-k*n\nN'=-G*n*N-f*N+p\npar p=3e20, G=1e-8, k=1e8, f=4e3\ninit n=1",
    NCL_FIT_STATES,
    0,
    { 0, 3e12 },
    { 0, 1e16 } },
  { "saddle", "x'=x\ny'=-y\ninit x=0.1, y=-1", NCL_FIT_STATES, 1, { -1, 1 }, { -2, 2 } },
  { "blow-up", "x'=x^2\ninit x=1", NCL_FIT_STATES, 0, { 0, 1 }, { -20, 20 } },
  { "far-state", "x'=-x+1e-6*x^2\ninit x=1", NCL_FIT_STATES, 0, { 0, 1 }, { -1, 2 } },
  { "cycle",
    "x'=0.01*x*(25-x^2-y^2)/25-y\ny'=0.01*y*(25-x^2-y^2)/25+x\ninit x=1",
    NCL_FIT_STATES,
    0,
    { -5, 5 },
    { -10, 10 } },
  { "tiny", "x'=-x\ninit x=3e-20", NCL_FIT_STATES, 0, { 0, 3e-20 }, { -3e-20, 6e-20 } },
  { "side-kept", "x'=-x\ninit x=1\n#: box x=0:2", NCL_FIT_SERIES, 0, { 0, 2 }, { 0, 2 } },
  { "side-too-wide", "x'=-x\ninit x=1\n#: box x=0:90", NCL_FIT_SERIES, 0, { 0, 1 }, { 0, 2 } },
  { "side-left", "x'=5-x\ninit x=1\n#: box x=0:2", NCL_FIT_SERIES, 0, { 1, 5 }, { 0, 8 } },
  /* The steady state has y = b. */
  { "whole-sweep", BRUSSELATOR, NCL_FIT_BRANCHES, 1, { 0.5, 3 }, { 0, 10 } },
  { "pole", "x'=1-a*x\npar a=1\n#: vary a=0:2", NCL_FIT_BRANCHES, 0, { 0.5, 2 }, { -2, 12 } },
  /* The steady state has H = 10 R ln R/(R − 1), and every orbit spirals away from it. */
  { "ever-growing",
    "H(t+1)=R*H*exp(-P/10)\nP(t+1)=H*(1-exp(-P/10))\npar R=2\ninit H=15, P=7\n#: vary R=1.01:4",
    NCL_FIT_BRANCHES,
    0,
    { 10.2, 18.3 },
    { -50, 300 } },
};

static void
test_case (gconstpointer data)
{
  const Case *self = data;
  g_autoptr (NclScene) scene = scene_of (self->model);

  scene->view = NCL_VIEW_BIFURCATION;
  ncl_scene_settle (scene);

  const NclRange range = ncl_scene_extent (scene, self->fit, self->variable);
  g_assert_cmpfloat (range.lo, <=, self->shown.lo);
  g_assert_cmpfloat (range.hi, >=, self->shown.hi);
  g_assert_cmpfloat (range.lo, >=, self->within.lo);
  g_assert_cmpfloat (range.hi, <=, self->within.hi);
}

static void
test_holds_still (void)
{
  g_autoptr (NclScene) scene = scene_of ("x'=K-x\npar K=1");
  const NclRange before = ncl_scene_view_range (scene, 0);

  ncl_scene_set_value (scene, 0, 50, NULL);
  ncl_scene_settle (scene);
  assert_range (ncl_scene_view_range (scene, 0), before.lo, before.hi);

  g_autofree char *text = ncl_scene_to_text (scene);
  g_autoptr (NclScene) reopened = ncl_scene_from_text (text, NULL);
  ncl_scene_settle (reopened);
  assert_range (ncl_scene_view_range (reopened, 0), before.lo, before.hi);
  ncl_scene_reset_zoom (reopened);
  ncl_scene_settle (reopened);
  g_assert_true (ncl_range_has (ncl_scene_view_range (reopened, 0), 50));
  assert_range (reopened->box[0], NAN, NAN);
}

static void
test_stale_fit (void)
{
  g_autoptr (NclScene) scene = scene_of ("x'=1");

  ncl_scene_reset_zoom (scene);

  g_autoptr (NclScene) copy = ncl_scene_copy (scene), patient = ncl_scene_copy (scene);
  ncl_scene_settle (copy);
  ncl_scene_set_length (scene, 1000, FALSE, NULL);
  ncl_scene_take_fits (scene, copy);
  ncl_scene_take_fits (patient, copy);
  assert_range (scene->fits[NCL_FIT_SERIES][0], NAN, NAN);
  g_assert_true (ncl_range_has (patient->fits[NCL_FIT_SERIES][0], 20));
}

static void
test_guessed_box (void)
{
  g_autoptr (NclScene) scene = ncl_scene_from_text (
      "{\"format\": \"nullcline-scene\", \"version\": 1, \"model\": {\"name\": \"m\", \"text\": "
      "[\"x'=-x\", \"y'=-y\", \"#: box y=0:3\"]}, \"box\": {\"x\": [0, 7], \"y\": [0, 3]}, "
      "\"box_chosen\": false}",
      NULL);

  ncl_scene_settle (scene);
  assert_range (scene->box[0], NAN, NAN);
  assert_range (scene->box[1], 0, 3);
  assert_range (ncl_scene_extent (scene, NCL_FIT_STATES, 0), 0, 7);
}

static void
test_domain (void)
{
  g_autoptr (NclScene) scene = scene_of ("x'=-x\ny'=x-y\ninit x=0.9");
  g_autoptr (NclModel) model = ncl_model_parse ("y'=x-y\nx'=-2*x\ninit x=0.9", NULL);

  ncl_scene_set_domain (scene, 0, NCL_DOMAIN_PROPORTION);

  g_autoptr (NclScene) edited = ncl_scene_adopt (scene, model);
  ncl_scene_settle (edited);
  assert_range (ncl_scene_scope (edited, 0).domain[1], 0, 1);
  assert_range (ncl_scene_extent (edited, NCL_FIT_STATES, 1), 0, 1);
}

static NclScene *
suited (const char *text)
{
  NclScene *scene = scene_of (text);

  ncl_scene_suit (scene, NCL_ALL_CHOICES);
  return scene;
}

/* A run shows a few lifetimes of a decay, in any unit of time. */
static void
test_run_in_units (void)
{
  for (int power = -15; power <= 15; power += 6) {
    g_autofree char *text = g_strdup_printf ("x'=-x/1e%d\ninit x=1", power);
    g_autoptr (NclScene) scene = suited (text);
    const double lifetime = pow (10, power);

    g_assert_true (ncl_range_has ((NclRange){ 3, 20 }, ncl_scene_duration (scene) / lifetime));
    g_assert_true (ncl_range_has ((NclRange){ 1e-3, 0.1 }, scene->dt.value / lifetime));
    g_assert_true (ncl_range_has (scene->dt.range, 0.5 * lifetime));
  }
}

static void
test_run_kept (void)
{
  g_autoptr (NclScene) ordinary = suited ("x'=x*(1-x)\ninit x=0.1"),
                       stated = suited (EPIDEMIC "@ total=20"), bare = suited (EPIDEMIC);
  g_autoptr (NclModel) faster = ncl_model_parse ("S'=-1e6*S\ninit S=1", NULL);

  g_assert_true (ordinary->length == 20 && ordinary->dt.value == 0.05);
  g_assert_cmpfloat (stated->length, ==, 20);
  g_assert_cmpfloat (bare->length, >, 80);

  g_autoptr (NclScene) followed = ncl_scene_adopt (bare, faster);
  g_assert_cmpfloat (followed->length, <, 1e-4);
  ncl_scene_set_length (bare, 33, FALSE, NULL);

  g_autoptr (NclScene) chosen = ncl_scene_adopt (bare, faster);
  g_assert_cmpfloat (chosen->length, ==, 33);
}

/* The first is half way at t = 9 ln 9 and within a tenth at twice that. The second has the period
 * 2π. */
static void
test_run_tells_story (void)
{
  g_autoptr (NclScene) slow = suited ("x'=x*(1-x)/9\ninit x=0.1"), forced = suited ("x'=cos(t)-x");

  g_assert_cmpfloat (slow->length, >, 18 * log (9));
  g_assert_cmpfloat (forced->length, >, 10 * 2 * G_PI);
}

/* Neighbors of a solution meet at the rate 1 in the first, at the rate t in the second, and part at
 * the rate 1 in the third. The fourth has all its story after t = 30. */
static void
test_slope_fields (void)
{
  g_autoptr (NclScene) drift = suited ("y'=t-y\ninit y=1"), steep = suited ("y'=1-t*y\ninit y=1"),
                       parting = suited ("y'=y-t^2\ninit y=1"),
                       late = suited ("y'=heav(t-30)*(1-y)");

  g_assert_cmpfloat_with_epsilon (drift->length, 8, 1.01);
  g_assert_cmpfloat_with_epsilon (steep->length, 4, 1.01);
  g_assert_cmpfloat_with_epsilon (parting->length, 3, 1.01);
  g_assert_cmpfloat (late->length, >, 33);
  g_assert_cmpfloat (ncl_scene_scope (drift, 0).domain[0].lo, <, 0);
}

/* Rössler's band turns once in about 6, and lies far from the saddle at y = −28. */
static void
test_attractor (void)
{
#define ROSSLER "x'=-y-z\ny'=x+0.2*y\nz'=0.2+z*(x-c)\ninit x=1,y=1\n"
  g_autoptr (NclScene) chaotic = suited (ROSSLER "par c=5.7"), plain = suited (ROSSLER "par c=2.3");

  ncl_scene_settle (chaotic);
  g_assert_cmpfloat (chaotic->length, >, 40 * 6);
  g_assert_cmpfloat (plain->length, <, 20 * 6);
  g_assert_true (ncl_range_has ((NclRange){ -20, -10 }, ncl_scene_view_range (chaotic, 1).lo));
}

/* Each bifurcates at r = 0, but the last only from r = 1 on, and its orbits escape past r = 4. */
static void
test_normal_forms (void)
{
  static const char *const forms[] = { "x'=r+x^2", "x'=r*x-x^2", "x'=r*x-x^3",
                                       "x'=r*x-y-x*(x^2+y^2)\ny'=x+r*y-y*(x^2+y^2)" };
  g_autoptr (NclScene) map = suited ("x(t+1)=r*x*(1-x)\npar r=2.8");

  for (guint k = 0; k < G_N_ELEMENTS (forms); k++) {
    g_autofree char *text = g_strconcat (forms[k], "\npar r=1", NULL);
    g_autoptr (NclScene) scene = suited (text);

    assert_range (scene->sweeps[0].range, -2, 2);
    assert_range (scene->sliders[0].range, -2, 2);
    g_assert_false (ncl_scene_invites_comparing (scene));
  }
  assert_range (map->sweeps[0].range, 0, 4);
  map->view = NCL_VIEW_BIFURCATION;
  ncl_scene_settle (map);
  g_assert_cmpfloat (ncl_scene_extent (map, NCL_FIT_BRANCHES, 0).lo, ==, 0);
}

static void
test_chosen_starts (void)
{
  g_autoptr (NclScene) logistic = suited ("n'=n*(1-n/5000)\nm'=m*(n/5000-1-m)"),
                       node = suited ("x'=-2*x+y\ny'=x-2*y"), stated = suited ("x'=-x\ninit x=0");
  g_autoptr (NclModel) other = ncl_model_parse ("x'=-x\ny'=-y\ninit x=7", NULL);
  g_autoptr (NclScene) edited = ncl_scene_adopt (node, other);

  g_assert_true (ncl_range_has ((NclRange){ 500, 2500 }, *ncl_scene_start (logistic, 0)));
  g_assert_cmpuint (ncl_scene_count_starts (node), ==, 2);
  g_assert_false (ncl_scene_invites_comparing (node));
  g_assert_cmpfloat (*ncl_scene_start (stated, 0), ==, 0);
  g_assert_cmpmem (edited->starts->data, edited->starts->len * sizeof (double),
                   ((double[]){ 7, 0 }), 2 * sizeof (double));
  ncl_scene_settle (node);
  assert_range (ncl_scene_extent (node, NCL_FIT_STATES, 1), node->fits[NCL_FIT_STATES][0].lo,
                node->fits[NCL_FIT_STATES][0].hi);

  *ncl_scene_start (node, 1) = 9;
  g_autoptr (NclScene) moved = ncl_scene_adopt (node, other);
  g_assert_cmpfloat (*ncl_scene_start (moved, 1), ==, 9);
}

/* The folds of the second are at r = −1/4. */
static void
test_typing_over (void)
{
  static const char *const texts[] = { "x'=r*x-x^2\npar r=1", "x'=r*x+x^3-x^5\npar r=-0.1" };
  g_autoptr (NclScene) scene = suited ("x'=r*x*(1-x/k)\npar r=0.7,k=3\ninit x=1"),
                       harvest = suited ("n'=n*(1-n/1000)-100"),
                       logistic = suited ("n'=r*n*(1-n/k)\npar r=0.7,k=8e7");

  ncl_scene_set_sweep (scene, 0, scene->suited.sweep = ncl_scene_default_sweep (scene, 0));
  scene->view = NCL_VIEW_BIFURCATION;
  for (guint k = 0; k < G_N_ELEMENTS (texts); k++) {
    g_autoptr (NclModel) model = ncl_model_parse (texts[k], NULL);
    g_autoptr (NclScene) before = scene;

    scene = ncl_scene_adopt (before, model);
    assert_range (scene->sweeps[0].range, k == 0 ? -2 : -0.5, k == 0 ? 2 : 0.5);
    g_assert_cmpfloat (*ncl_scene_start (scene, 0), >, 0);
  }
  g_assert_true (ncl_scene_invites_comparing (logistic));
  /* The lower steady state is at 500 (1 − √0.6). */
  g_assert_cmpfloat (*ncl_scene_start (harvest, 0), >, 113);
}

/* The first has come three quarters of its way at t = 6 + ln 7, and the second at t = 7.5. */
static void
test_creeping (void)
{
  g_autoptr (NclScene) half = suited ("y'=y*(1-y)^2\ninit y=0.5"),
                       cubic = suited ("x'=-x^3\ninit x=1");

  g_assert_true (ncl_range_has ((NclRange){ 10, 50 }, half->length));
  g_assert_true (ncl_range_has ((NclRange){ 10, 50 }, cubic->length));
}

/* The fast eigenvalue is −(1 + 1000 s), so Euler's limit is 0.002 at the start and 2 at rest. */
static void
test_stiff_start (void)
{
  g_autoptr (NclScene) scene = suited ("s'=-s/25\nc'=1000*s*(1-c)-c\ninit s=1");

  g_assert_cmpfloat (scene->dt.range.lo, <=, 0.0002);
  g_assert_true (ncl_range_has (scene->dt.range, scene->dt.value));
  g_assert_true (ncl_range_has (ncl_scene_default_sweep (scene, NCL_SWEEP_DT).range, 0.001));
}

static void
test_sweep (void)
{
  g_autoptr (NclScene) scene = suited ("x'=r*x*(1-x)-h\npar r=1, h=0.2\ninit x=1"),
                       other = suited ("x'=k*(x*(1-x)-h)\npar k=1, h=0.2\ninit x=1");

  g_assert_cmpint (scene->sweeps[0].parameter, ==, 0);
  g_assert_cmpint (other->sweeps[0].parameter, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint k = 0; k < G_N_ELEMENTS (cases); k++) {
    g_autofree char *path = g_strconcat ("/fitting/", cases[k].name, NULL);
    g_test_add_data_func (path, &cases[k], test_case);
  }
  g_test_add_func ("/fitting/holds-still", test_holds_still);
  g_test_add_func ("/fitting/stale-fit", test_stale_fit);
  g_test_add_func ("/fitting/guessed-box", test_guessed_box);
  g_test_add_func ("/fitting/domain", test_domain);
  g_test_add_func ("/fitting/run-in-units", test_run_in_units);
  g_test_add_func ("/fitting/run-kept", test_run_kept);
  g_test_add_func ("/fitting/run-tells-story", test_run_tells_story);
  g_test_add_func ("/fitting/slope-fields", test_slope_fields);
  g_test_add_func ("/fitting/attractor", test_attractor);
  g_test_add_func ("/fitting/normal-forms", test_normal_forms);
  g_test_add_func ("/fitting/chosen-starts", test_chosen_starts);
  g_test_add_func ("/fitting/typing-over", test_typing_over);
  g_test_add_func ("/fitting/creeping", test_creeping);
  g_test_add_func ("/fitting/stiff-start", test_stiff_start);
  g_test_add_func ("/fitting/sweep", test_sweep);
  return g_test_run ();
}
