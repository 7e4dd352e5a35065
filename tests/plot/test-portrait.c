/* The everyday pictures: what is said of a steady state, slope fields and full portraits. */
#include "../scene/scenes.h"
#include "images.h"
#include "ncl-drawing.h"
#include "ncl-portrait.h"

#include <string.h>

#define PLANE "\n#: box x=-2:2, y=-2:2"
#define LINE "\n#: box x=-2:2"

static NclResults *
compute (const NclScene *scene, const NclResults *previous)
{
  return ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_FINAL_BUDGET, previous, NULL);
}

static NclResults *
results_of (const char *model)
{
  g_autoptr (NclScene) scene = scene_of (model);

  return compute (scene, NULL);
}

static void
test_types (void)
{
  static const char *const cases[][2] = {
    { "x' = x^2" LINE, "half-stable" },
    { "x' = -x^4" LINE, "half-stable" },
    { "x' = -x^3" LINE, "stable, not hyperbolic" },
    { "x' = x - sin(x)" LINE, "unstable, not hyperbolic" },
    { "x(t+1) = x + x^2" LINE, "half-stable" },
    { "x' = x^2\ny' = x - y" PLANE, "half-stable" },
    { "x' = -x^3\ny' = -y" PLANE, "non-hyperbolic" },
    /* On the center manifold y ≈ x², so x′ ≈ −x³, though along the x axis it is x⁴. */
    { "x' = x^4 - x*y\ny' = x^2 - y\n#: box x=-0.5:0.5, y=-1:1", "non-hyperbolic" },
    /* In polar coordinates r′ = ∓r³, and then −r⁵. */
    { "x' = -y - x*(x^2+y^2)\ny' = x - y*(x^2+y^2)" PLANE, "weak stable focus" },
    { "x' = -y + x*(x^2+y^2)\ny' = x + y*(x^2+y^2)" PLANE, "weak unstable focus" },
    { "x' = -y - x*(x^2+y^2)^2\ny' = x - y*(x^2+y^2)^2" PLANE, "center of the linearization" },
    { "x' = y\ny' = -sin(x) - b*y\npar b=0" PLANE, "center" },
    { "x' = x - 2*y\ny' = x - y" PLANE, "center" },
    { "x' = x - x*y\ny' = x*y - y\n#: box x=0.5:2, y=0.5:2", "center" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++) {
    g_autoptr (NclResults) results = results_of (cases[k][0]);

    g_test_message ("%s", cases[k][0]);
    g_assert_cmpuint (results->truth.equilibria->points->len, ==, 1);
    g_assert_cmpstr (ncl_word_type (ncl_points_get (results->truth.visible, 0)), ==, cases[k][1]);
  }
}

static void
test_linearization (void)
{
  g_autoptr (NclResults) saddle = results_of ("x' = x + y\ny' = 4*x - 2*y" PLANE),
                         shear = results_of ("x' = -x + y\ny' = -y" PLANE),
                         star = results_of ("x' = x\ny' = y" PLANE);
  const NclPoint *point = ncl_points_get (saddle->truth.visible, 0);
  g_autofree char *words = ncl_word_point (saddle, NCL_PANE_TRUTH, point);
  double vectors[2][2];

  g_assert_nonnull (strstr (words, "Jacobian: [[1, 1], [4, −2]]\nTrace −1, determinant −6"));
  g_assert_cmpuint (ncl_point_eigenvectors (point, vectors), ==, 2);
  g_assert_cmpfloat_with_epsilon (vectors[0][1] / vectors[0][0], -4, 1e-12);
  g_assert_cmpfloat_with_epsilon (vectors[1][1] / vectors[1][0], 1, 1e-12);
  g_assert_cmpuint (ncl_point_eigenvectors (ncl_points_get (shear->truth.visible, 0), vectors), ==,
                    1);
  g_assert_cmpfloat (vectors[0][1] / vectors[0][0], ==, 0);
  g_assert_cmpuint (ncl_point_eigenvectors (ncl_points_get (star->truth.visible, 0), vectors), ==,
                    0);
}

/* The isoclines of y′ = t − y are lines, and its solutions are t − 1 + c·exp(−t). */
static void
test_slopes (void)
{
  g_autoptr (NclScene) scene = scene_of ("y' = t - y\n@ total=4\n#: box y=-2:4");

  ncl_scene_show (scene, NCL_LAYER_ISOCLINES, TRUE);
  ncl_scene_add_through (scene, (double[]){ 0, 3 }, NULL);
  g_autoptr (NclResults) before = compute (scene, NULL);
  scene->through[0][0] = 1.5;
  scene->through[0][1] = 2;

  g_autoptr (NclScene) reopened = reopen (scene);
  g_autoptr (NclResults) results = compute (scene, before);
  const NclSlopes *slopes = results->truth.slopes;

  g_assert_cmpmem (reopened->through, reopened->n_through * sizeof *scene->through, scene->through,
                   sizeof *scene->through);
  for (guint k = 0; k < slopes->count; k++)
    g_assert_cmpfloat (slopes->samples[k][2], ==, slopes->samples[k][1] - slopes->samples[k][0]);
  for (guint k = 0; k < NCL_N_ISOCLINES; k++) {
    guint count = 0;

    g_assert_cmpuint (ncl_curves_count (slopes->isoclines[k]), >, 0);
    for (const double *point = ncl_curves_get (slopes->isoclines[k], 0, &count); count-- > 0;
         point += 2)
      g_assert_cmpfloat_with_epsilon (point[1] - point[0], slopes->levels[k], 1e-4);
  }
  for (guint k = 0; k < 2; k++) {
    const NclOrbit *orbit = results->truth.through->pdata[k];
    const double *end = ncl_orbit_point (orbit, orbit->length - 1), t = k == 0 ? 4 : 0;

    g_assert_cmpfloat_with_epsilon (end[1], t, 1e-9);
    g_assert_cmpfloat_with_epsilon (end[0], t - 1 + 0.5 * exp (2 - t), 1e-4);
  }
}

/* These solutions follow t − 1 and −√t for ever, so nothing calls for more than the eight
 * times in which their neighbors meet them. */
static void
test_drift (gconstpointer model)
{
  g_autoptr (NclScene) scene = scene_of (model);

  ncl_scene_suit (scene, NCL_ALL_CHOICES);
  g_assert_true (ncl_range_has ((NclRange){ 3, 9 }, ncl_scene_duration (scene)));
}

/* The orbits are circles, so no two starts should have nearly the same radius. */
static void
test_spacing (void)
{
  g_autoptr (NclScene) scene = scene_of ("x' = -y\ny' = x" PLANE);

  ncl_scene_fill_portrait (scene);
  g_assert_cmpuint (ncl_scene_count_starts (scene), >=, 4);
  for (guint k = 0; k < ncl_scene_count_starts (scene); k++)
    for (guint j = 0; j < k; j++) {
      const double *a = ncl_scene_start (scene, k), *b = ncl_scene_start (scene, j);

      g_assert_cmpfloat (fabs (hypot (a[0], a[1]) - hypot (b[0], b[1])), >, 0.25);
    }
}

/* Along a level orbit, the barbs of a head trail behind its tip, which is where they meet. */
static void
test_arrows (gconstpointer model)
{
  g_autoptr (NclScene) scene = scene_of (model);
  const NclStyle style = ncl_style_monochrome ();
  cairo_t *pages[2];
  NclFrame frame;
  double near = 0, far = 0, n_near = 0, n_far = 0;

  for (guint k = 0; k < 2; k++) {
    scene->layers = NCL_BIT (NCL_LAYER_BACKWARD) | (k == 1 ? NCL_BIT (NCL_LAYER_ARROWS) : 0);

    g_autoptr (NclResults) results = compute (scene, NULL);
    g_auto (NclPen) pen;
    pages[k] = blank_page (400, 400);
    ncl_pen_init (&pen, pages[k], &style);
    frame = ncl_panel_draw (&pen, results,
                            (NclPanel){ &ncl_plane_panel, NCL_PANE_TRUTH, .variable = -1 },
                            (NclRect){ 0, 0, 400, 400 });
  }

  const int start = (int)ncl_frame_x (&frame, 0), level = (int)ncl_frame_y (&frame, 0);
  for (int side = -1; side <= 1; side += 2) {
    for (int x = start + 30 * side; ABS (x - start) < 60; x += side)
      for (int y = level - 6; y <= level + 6; y++)
        if (pixel_at (cairo_get_target (pages[0]), x, y)
            != pixel_at (cairo_get_target (pages[1]), x, y)) {
          *(ABS (y - level) < 3 ? &near : &far) += x;
          *(ABS (y - level) < 3 ? &n_near : &n_far) += 1;
        }
    g_assert_cmpfloat (n_far, >, 0);
    g_assert_cmpint (near / n_near > far / n_far, ==, strchr (model, '+') != NULL);
    near = far = n_near = n_far = 0;
  }
  cairo_destroy (pages[0]);
  cairo_destroy (pages[1]);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/types", test_types);
  g_test_add_func ("/linearization", test_linearization);
  g_test_add_func ("/slopes", test_slopes);
  g_test_add_data_func ("/drift/linear", "y' = t - y", test_drift);
  g_test_add_data_func ("/drift/riccati", "y' = y^2 - t", test_drift);
  g_test_add_func ("/spacing", test_spacing);
  g_test_add_data_func ("/arrows/right", "x' = +1\ny' = 0" PLANE, test_arrows);
  g_test_add_data_func ("/arrows/left", "x' = -1\ny' = 0" PLANE, test_arrows);
  return g_test_run ();
}
