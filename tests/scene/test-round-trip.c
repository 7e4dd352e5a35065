#include "ncl-lesson.h"
#include "ncl-map.h"
#include "ncl-open.h"
#include "scenes.h"

#include <float.h>
#include <math.h>

#define PICK(rand, array) ((array)[g_rand_int_range (rand, 0, G_N_ELEMENTS (array))])

static const char *const models[] = {
  "x'=-x\n#: box x=0:1",
  "x(t+1)=r*x\npar r=2\n#: box x=0:1\n",
  "# \"quoted\" \\ [{ \t\x01\r\n\nθ'=α*θ-k.1\nR'=r*R/big\nz'=dt\npar α=1, k.1=2, r=3, dt=4, "
  "big=inf\n"
  "#: box θ=0:1, R=0:1, z=0:1\n#: scheme mine: θ=θ\n#: scheme mine: R=R\n#: scheme mine: z=z\n\n",
};

static const char *const strings[] = { "",
                                       " ",
                                       "\"",
                                       "\\",
                                       "\\u0041",
                                       "a\nb\r\n\tc",
                                       "\x01\x1a\x1f\x7f",
                                       "é 🐇 \u2028\ufeff",
                                       "]]>}{[",
                                       "/* // '",
                                       "null",
                                       "%s" };

static double
random_number (GRand *rand)
{
  static const double awkward[] = { 0,      1,       0.1,    1e20,   1e-7,
                                    5e-324, DBL_MIN, 1e15,   1e16,   1e17,
                                    0x1p31, 0x1p53,  0x1p63, 0x1p64, 12345678901234568.0,
                                    1e100,  DBL_MAX, 1e-12,  1e12 };
  const double size = g_rand_boolean (rand)
                          ? PICK (rand, awkward)
                          : ldexp (g_rand_double (rand), g_rand_int_range (rand, -70, 70));

  return g_rand_int_range (rand, 0, 3) == 0 ? -size : size;
}

static NclRange
random_range (GRand *rand, gboolean positive)
{
  for (;;) {
    const NclRange range = { random_number (rand), random_number (rand) };
    if (ncl_range_is_usable (range) && (!positive || range.lo > 0))
      return range;
  }
}

static void
change_run (NclScene *scene, GRand *rand)
{
  const int parameter = g_rand_int_range (rand, NCL_SWEEP_DT, (int)scene->model->n_parameters);
  g_auto (GStrv) schemes = ncl_scheme_list (scene->model);
  const char *names[NCL_MAX_PANES + 1] = { NULL };
  double state[NCL_MAX_VARIABLES];

  ncl_scene_slider (scene, parameter)->range = random_range (rand, parameter == NCL_SWEEP_DT);
  ncl_scene_slider (scene, parameter)->presented = g_rand_boolean (rand);
  ncl_scene_set_value (scene, parameter, random_number (rand), NULL);
  ncl_scene_set_length (scene, random_number (rand), g_rand_boolean (rand), NULL);
  scene->phi = (NclPhi){ g_rand_int_range (rand, NCL_PHI_AUTO, NCL_PHI_EXP + 1), -1, 0 };
  if (scene->phi.kind >= NCL_PHI_MICKENS)
    scene->phi = (NclPhi){ scene->phi.kind, parameter, parameter < 0 ? random_number (rand) : 0 };
  for (int k = g_rand_int_range (rand, 0, NCL_MAX_PANES); k >= 0 && schemes[0] != NULL; k--)
    names[k] = schemes[g_rand_int_range (rand, 0, (int)g_strv_length (schemes))];
  ncl_scene_set_panes (scene, names, NULL);
  for (guint i = 0; i < scene->model->n; i++)
    state[i] = random_number (rand);
  if (g_rand_boolean (rand) || scene->starts->len == 0)
    ncl_scene_add_start (scene, state, NULL);
  else
    ncl_scene_remove_start (scene, 0);
}

static void
change_view (NclScene *scene, GRand *rand)
{
  const int parameter = g_rand_int_range (rand, NCL_SWEEP_DT, (int)scene->model->n_parameters);
  const guint variable = g_rand_int_range (rand, 0, (int)scene->model->n),
              k = g_rand_int_range (rand, 0, 2);

  scene->view = g_rand_int_range (rand, 0, NCL_N_VIEWS);
  scene->layers = g_rand_int_range (rand, 0, 1 << NCL_N_LAYERS);
  ncl_scene_set_axis (scene, k, variable);
  ncl_scene_set_sweep (scene, k,
                       (NclSweep){ parameter, random_range (rand, parameter < 0), FALSE });
  scene->box[variable] =
      g_rand_boolean (rand) ? random_range (rand, FALSE) : (NclRange){ NAN, NAN };
  scene->domains[variable] = g_rand_int_range (rand, NCL_DOMAIN_AUTO, NCL_DOMAIN_PROPORTION + 1);
  scene->fits[g_rand_int_range (rand, 0, NCL_N_FITS)][variable] = random_range (rand, FALSE);
  scene->playhead = g_rand_boolean (rand) ? -1 : (gint64)1 << g_rand_int_range (rand, 0, 59);
  scene->zoom[variable] = random_range (rand, FALSE);
  scene->time_zoom = random_range (rand, FALSE);
  scene->sweep_zoom[k] = random_range (rand, parameter < 0);
  if (g_rand_boolean (rand))
    ncl_scene_reset_zoom (scene);
}

static void
change_look (NclScene *scene, GRand *rand)
{
  static const char *const sizes[] = { "auto",    "column",  "slide", "3.25in",
                                       "8.5x7cm", "640x480", "800px" };
  const NclQuantity quantities[] = { NCL_VARIABLE (0),
                                     NCL_TIME,
                                     NCL_SWEPT (0),
                                     { NCL_AXIS_OTHER, 1 } },
                    quantity = PICK (rand, quantities);
  NclFigure *figure = &scene->figure;

  g_assert_true (ncl_figure_read_size (figure, PICK (rand, sizes), NULL));
  ncl_figure_set_dpi (figure, g_rand_int_range (rand, 0, 3) * 150, NULL);
  ncl_figure_set_font_size (figure, g_rand_int_range (rand, 0, 3) * 4.5, NULL);
  ncl_figure_set_title (figure, PICK (rand, strings), NULL);
  figure->pane = g_rand_boolean (rand) ? NCL_PANE_ALL : 0;
  figure->caption = g_rand_boolean (rand);
  figure->verdicts = g_rand_boolean (rand);
  figure->legend = g_rand_boolean (rand);
  figure->letters = g_rand_boolean (rand);
  figure->monochrome = g_rand_boolean (rand);
  ncl_scene_set_label (scene, quantity, PICK (rand, strings), NULL);
  ncl_scene_set_log (scene, quantity, g_rand_boolean (rand));
  ncl_scene_set_limits (scene, quantity, random_range (rand, TRUE), NULL);
}

static NclScene *
edit_model (NclScene *scene, const char *text)
{
  g_autoptr (NclScene) old = scene;
  g_autoptr (NclModel) model = ncl_model_parse (text, NULL);

  return ncl_scene_adopt (old, model);
}

static void
test_random (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (7);

  for (guint trial = 0; trial < 150; trial++) {
    g_autoptr (NclScene) scene = scene_of (PICK (rand, models));

    g_free (scene->name);
    scene->name = g_strdup (PICK (rand, strings));
    for (guint action = 0; action < 16; action++) {
      const int choice = g_rand_int_range (rand, -2, 10);

      if (choice < 0)
        change_look (scene, rand);
      else if (choice < 6)
        (choice < 4 ? change_run : change_view) (scene, rand);
      else if (choice == 6)
        ncl_scene_pin (scene, TRUE);
      else if (choice == 7)
        scene = edit_model (scene, PICK (rand, models));
      else if (choice == 8 || scene->lesson == NULL)
        ncl_scene_add_step (scene, PICK (rand, strings), NULL);
      else
        ncl_scene_set_lesson_title (scene, PICK (rand, strings));
    }

    g_autoptr (NclScene) loaded = reopen (scene);
    assert_same_scene (loaded, scene);
    g_assert_true (ncl_scene_equal (loaded, scene));
  }
}

static void
test_builtin (void)
{
  for (NclShelf shelf = NCL_SHELF_MODELS; shelf <= NCL_SHELF_LESSONS; shelf++) {
    g_auto (GStrv) ids = ncl_builtin_list (shelf);

    for (guint k = 0; ids[k] != NULL; k++) {
      g_autoptr (NclScene) scene = ncl_scene_open_builtin (shelf, ids[k]);

      g_assert_nonnull (scene);
      g_assert_cmpuint (scene->model->warnings->len, ==, 0);

      g_autoptr (NclScene) loaded = reopen (scene);
      assert_same_scene (loaded, scene);
    }
  }
}

static void
test_extreme_models (void)
{
  static const char *const texts[] = {
    "x'=a\npar a=1e200, b=-inf, c=1e95, d=1e-300\ninit x=1e300",
    "x'=1\n@ dt=1e12, total=1e-12, t0=-1e12",
    "x(t+1)=x\n@ total=0.5",
    "x'=a\npar a=5\n#: range a=0:1, dt=1e-90:1e90\n#: vary a=0:1, a=2:3",
  };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autoptr (NclScene) scene = scene_of (texts[i]), loaded = reopen (scene);
    assert_same_scene (loaded, scene);
  }
}

/* Dragging and zooming write to these members directly. */
static void
test_unusable_state (void)
{
  g_autoptr (NclScene) scene = scene_of ("x'=a\ny'=0\npar a=1\n#: box x=0:1, y=0:1");

  ncl_scene_add_start (scene, (const double[]){ -INFINITY, NAN }, NULL);
  scene->zoom[0] = (NclRange){ 1, 1 + 1e-15 };
  scene->zoom[1] = (NclRange){ 2, 3 };
  scene->box[0] = scene->time_zoom = (NclRange){ 0, INFINITY };
  scene->sliders[0].range = scene->sweeps[0].range = (NclRange){ 2, 2 };
  scene->dt.range = scene->sweep_zoom[1] = (NclRange){ -1, 1 };
  scene->playhead = G_MAXINT64;
  scene->name[0] = '\xff';

  g_autoptr (NclScene) loaded = reopen (scene);
  g_assert_cmpfloat (ncl_scene_start (loaded, 1)[0], ==, -DBL_MAX);
  assert_range (loaded->zoom[0], NAN, NAN);
  assert_range (loaded->zoom[1], 2, 3);
  assert_range (loaded->box[0], 0, 1);
  assert_range (loaded->sweeps[0].range, 0, 2);
  assert_range (loaded->sweep_zoom[1], NAN, NAN);
  g_assert_cmpint (loaded->playhead, ==, NCL_SCENE_LAST_STEP);
  g_assert_cmpstr (loaded->name, ==, "\ufffdest.ode");
}

static void
test_full (void)
{
  g_autoptr (NclScene) scene = scene_of (models[0]);

  while (ncl_scene_add_step (scene, "step", NULL))
    continue;
  while (ncl_scene_add_start (scene, &(double){ 0.5 }, NULL))
    continue;
  ncl_scene_set_step_state (scene);

  g_autoptr (NclScene) loaded = reopen (scene);
  g_assert_cmpuint (loaded->lesson->texts->len, ==, 100);
  g_assert_cmpuint (ncl_scene_count_starts (loaded), ==, 400);
  assert_same_scene (loaded, scene);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/round-trip/random", test_random);
  g_test_add_func ("/round-trip/builtin", test_builtin);
  g_test_add_func ("/round-trip/extreme-models", test_extreme_models);
  g_test_add_func ("/round-trip/unusable-state", test_unusable_state);
  g_test_add_func ("/round-trip/full", test_full);
  return g_test_run ();
}
