/* The 3D view and Poincaré sections, against closed forms. */
#include "../scene/scenes.h"
#include "images.h"
#include "ncl-sights.h"

/* x = cos t, y = sin t and z = exp(−t/100). */
#define HELIX "x' = -y\ny' = x\nz' = -z/100\ninit x=1, z=1\n"

static NclResults *
compute (NclScene *scene, const char *scheme, NclLayer layer)
{
  g_assert_true (ncl_scene_set_panes (scene, (const char *[]){ scheme, NULL }, NULL));
  ncl_scene_show (scene, layer, TRUE);
  ncl_scene_settle (scene);

  NclResults *results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_DRAFT_BUDGET, NULL, NULL);
  g_autoptr (cairo_t) cr = blank_page (500, 400);
  draw_figure (cr, results, 500, 400, TRUE);
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  return results;
}

static void
test_periods (void)
{
  static const struct {
    const char *forcing;
    double period;
  } cases[] = {
    { "cos(w*t)", G_PI / 2 },
    { "sin(2*pi*(t - 3)/365)", 365 },
    { "sin(2*t) + x*cos(3*t + 1)", 2 * G_PI },
    { "sin(x - w*t)", G_PI / 2 },
    { "heav(mod(t, 5) - 1)", 5 },
    { "t/3 - floor(t/3)", 3 },
    { "sin(t) + sin(sqrt(2)*t)", 0 },
    { "sin(t^2)", 0 },
    { "sin(x*t)", 0 },
    { "t*sin(t)", 0 },
    { "exp(-t)*cos(t)", 0 },
    { "heav(t - 1)*sin(t)", 0 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++) {
    g_autofree char *text = g_strdup_printf ("x' = -x + %s\npar w=4\n", cases[k].forcing);
    g_autoptr (NclModel) model = ncl_model_parse (text, NULL);
    g_autoptr (NclScene) scene = ncl_scene_new (model, "forced");

    if (cases[k].period == 0)
      g_assert_true (isnan (ncl_scene_period (scene)));
    else
      g_assert_cmpfloat_with_epsilon (ncl_scene_period (scene), cases[k].period, 1e-10);
  }
}

/* x = (cos t + sin t)/2 + (x₀ − 1/2) exp(−t). */
static void
test_strobe (gconstpointer scheme)
{
  g_autoptr (NclScene) scene = scene_of ("x' = -x + cos(t)\ninit x=3\n");
  g_autoptr (NclResults) results = compute (scene, scheme, NCL_LAYER_SECTION);
  const NclOrbit *orbit = results->panes[0].crossings->pdata[0];

  g_assert_cmpuint (orbit->length, >, 10);
  for (guint k = 0; k < orbit->length; k++)
    g_assert_cmpfloat_with_epsilon (ncl_orbit_point (orbit, k)[0], 0.5 + 2.5 * exp (-2 * G_PI * k),
                                    1e-5);
}

static void
test_cuts (gconstpointer scheme)
{
  const NclCut cuts[] = { { NCL_CUT_MAXIMA, 1, 0 },
                          { NCL_CUT_RISING, 1, 0.5 },
                          { NCL_CUT_FALLING, 1, 0.5 } };
  const double phases[] = { G_PI / 2, G_PI / 6, 5 * G_PI / 6 };
  g_autoptr (NclScene) scene = scene_of (HELIX);

  for (guint c = 0; c < G_N_ELEMENTS (cuts); c++) {
    scene->cut = cuts[c];

    g_autoptr (NclResults) results = compute (scene, scheme, NCL_LAYER_SECTION);
    const NclOrbit *orbit = results->panes[0].crossings->pdata[0];
    g_assert_cmpuint (orbit->length, >, 10);
    for (guint k = 0; k < 10; k++) {
      const double time = phases[c] + 2 * G_PI * k,
                   expected[] = { cos (time), sin (time), exp (-time / 100), time };

      for (guint i = 0; i < G_N_ELEMENTS (expected); i++)
        g_assert_cmpfloat_with_epsilon (ncl_orbit_point (orbit, k)[i], expected[i], 1e-3);
    }
  }
}

static void
test_no_section (void)
{
  g_autoptr (NclScene) node = scene_of ("x' = 1 - x\ny' = 2 - 2*y\n"),
                       ramp = scene_of ("x' = y\ny' = t - x\n");
  g_autoptr (NclResults) at_rest = compute (node, NCL_REFERENCE, NCL_LAYER_SECTION),
                         ramped = compute (ramp, NCL_REFERENCE, NCL_LAYER_SECTION);
  NclTone tone = NCL_TONE_NEUTRAL;
  g_autofree char *summary = ncl_view_summary (ramped, 0, &tone);

  g_assert_cmpuint (((const NclOrbit *)at_rest->panes[0].crossings->pdata[0])->length, ==, 0);
  g_assert_nonnull (strstr (summary, "no period"));
}

static void
test_reuse (void)
{
  g_autoptr (NclScene) scene = scene_of (HELIX);
  g_autoptr (NclResults) before = compute (scene, NCL_REFERENCE, NCL_LAYER_SECTION);

  ncl_scene_set_turn (scene, (NclTurn){ 10, 10 });
  g_autoptr (NclResults) turned =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_DRAFT_BUDGET, before, NULL);
  g_assert_true (turned->panes[0].crossings == before->panes[0].crossings);

  scene->cut.variable = 0;
  g_autoptr (NclResults) cut =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_DRAFT_BUDGET, before, NULL);
  g_assert_true (cut->panes[0].crossings != before->panes[0].crossings);
}

/* From the front, from the right and from above, the cube is a square of two variables. */
static void
test_projection (void)
{
  const double point[] = { 1, 2, 4 };
  const double views[][4] = { { 0, 0, 10, 60 }, { G_PI / 2, 0, 20, 60 }, { 0, G_PI / 2, 10, 80 } };
  NclFrame frame = { .rect = { 0, 0, 100, 100 }, .solid.side = 100 };

  for (guint k = 0; k < 3; k++)
    frame.axes[k % 2] = frame.solid.axes[k] =
        (NclAxis){ .kind = NCL_AXIS_VARIABLE, .index = k, .range = { 0, 10 } };
  for (guint k = 0; k < G_N_ELEMENTS (views); k++) {
    frame.solid.azimuth = views[k][0];
    frame.solid.elevation = views[k][1];

    const NclProjection projection = ncl_projection_new (&frame, 3);
    g_assert_cmpfloat_with_epsilon (ncl_project (&projection, point).x, views[k][2], 1e-9);
    g_assert_cmpfloat_with_epsilon (ncl_project (&projection, point).y, views[k][3], 1e-9);
  }
}

static void
test_saving (void)
{
  g_autoptr (NclScene) scene = scene_of (HELIX);

  ncl_scene_set_turn (scene, (NclTurn){ 370, 120 });
  ncl_scene_set_solid_axis (scene, 0, 2);
  scene->cut = (NclCut){ NCL_CUT_FALLING, 1, 0.25 };

  g_autoptr (NclResults) results = compute (scene, "rk4", NCL_LAYER_3D);
  g_autoptr (NclScene) loaded = reopen (results->scene);
  g_assert_true (ncl_layout_new (loaded).panels[0].kind == &ncl_solid_panel);
  g_assert_true (loaded->turn.azimuth == 10 && loaded->turn.elevation == 90);
  g_assert_true (loaded->solid_axes[0] == 2 && loaded->solid_axes[2] == 0);
  g_assert_true (loaded->cut.kind == NCL_CUT_FALLING && loaded->cut.variable == 1
                 && loaded->cut.level == 0.25);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sights/periods", test_periods);
  g_test_add_data_func ("/sights/strobe/ode", NCL_REFERENCE, test_strobe);
  g_test_add_data_func ("/sights/strobe/scheme", "rk4", test_strobe);
  g_test_add_data_func ("/sights/cuts/ode", NCL_REFERENCE, test_cuts);
  g_test_add_data_func ("/sights/cuts/scheme", "rk4", test_cuts);
  g_test_add_func ("/sights/no-section", test_no_section);
  g_test_add_func ("/sights/reuse", test_reuse);
  g_test_add_func ("/sights/projection", test_projection);
  g_test_add_func ("/sights/saving", test_saving);
  return g_test_run ();
}
