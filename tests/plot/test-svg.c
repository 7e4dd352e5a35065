/* An SVG stays well-formed, with sane coordinates, whatever the text and the orbits. */
#include "../scene/scenes.h"
#include "images.h"
#include "ncl-figure.h"

#include <cairo-svg.h>
#include <math.h>
#include <string.h>

#define WIDTH 600
#define HEIGHT 400

typedef struct {
  GString *title, *description;
  guint n_paths;
} Reading;

/* Cairo writes NaN or a huge number as a value of millions, so finite ones are bounded too. */
static void
check_coordinates (const char *text)
{
  for (const char *p = text; *p != '\0';) {
    char *end = NULL;
    const double value = g_ascii_strtod (p, &end);

    if (!(fabs (value) < 2 * WIDTH))
      g_test_fail_printf ("%g is far off the page in “%.80s”", value, text);
    p = end > p ? end : p + 1;
  }
}

static void
element_cb (GMarkupParseContext *context G_GNUC_UNUSED, const char *element, const char **names,
            const char **values, gpointer data, GError **error G_GNUC_UNUSED)
{
  static const char *const geometry[] = { "d", "x", "y", "transform", NULL };
  Reading *self = data;

  g_assert_cmpstr (element, !=, "b");
  self->n_paths += g_str_equal (element, "path");
  for (guint k = 0; names[k] != NULL; k++)
    if (g_strv_contains (geometry, names[k]))
      check_coordinates (values[k]);
}

static void
text_cb (GMarkupParseContext *context, const char *text, gsize length, gpointer data,
         GError **error G_GNUC_UNUSED)
{
  const char *element = g_markup_parse_context_get_element (context);
  Reading *self = data;

  if (g_str_equal (element, "title") || g_str_equal (element, "desc"))
    g_string_append_len (element[0] == 't' ? self->title : self->description, text, (gssize)length);
}

static void
read_svg (Reading *reading, const char *svg, gsize length)
{
  static const GMarkupParser parser = { .start_element = element_cb, .text = text_cb };
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&parser, 0, reading, NULL);
  g_autoptr (GError) error = NULL;

  if (g_markup_parse_context_parse (context, svg, (gssize)length, &error))
    g_markup_parse_context_end_parse (context, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (reading->n_paths, >, 10);
}

static void
check_title (NclScene *scene, const char *expected)
{
  g_autoptr (GError) error = NULL;

  ncl_figure_set_size (&scene->figure, WIDTH, HEIGHT, NCL_UNIT_PIXEL, NULL);
  scene->figure.caption = TRUE;
  g_autoptr (GBytes) svg = ncl_figure_export (scene, NCL_FORMAT_SVG, NULL, &error);
  g_autoptr (GString) title = g_string_new (NULL), description = g_string_new (NULL);

  g_assert_no_error (error);
  read_svg (&(Reading){ title, description, 0 }, g_bytes_get_data (svg, NULL),
            g_bytes_get_size (svg));
  g_assert_cmpstr (title->str, ==, expected);
  g_assert_true (g_str_has_prefix (description->str, expected));
}

/* Pango warns of bad markup, which is fatal here, so this covers the drawn labels too. */
static void
test_user_text (void)
{
  g_autoptr (NclScene) scene = scene_of ("x' = -a*x\ny' = -y\npar a=1\ninit x=1, y=1\n"
                                         "#: title <b>&\"'</title>]]> &amp; θ\n"
                                         "#: label x=<b>&_<i, y=&lt, a=</i>_&\n"
                                         "#: box x=0:2, y=0:2");

  check_title (scene, "<b>&\"'</title>]]> &amp; θ");
  for (scene->view = 0; scene->view < NCL_N_VIEWS; scene->view++) {
    if (ncl_view_refusal (scene, scene->view) != NULL)
      continue;

    g_autoptr (NclResults) results =
        ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_DRAFT_BUDGET, NULL, NULL);
    g_autoptr (cairo_t) cr = blank_page (WIDTH, HEIGHT);
    draw_figure (cr, results, WIDTH, HEIGHT, TRUE);
    g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  }
}

/* A model without a title goes by its file's name, which may hold what XML cannot. */
static void
test_file_name (void)
{
  g_autoptr (NclScene) scene = scene_of ("x' = -x\n#: box x=-1:1");

  g_free (scene->name);
  scene->name = g_strdup ("a\x01<b>.ode");
  check_title (scene, "a <b>.ode");
}

static cairo_status_t
append_cb (void *text, const unsigned char *data, unsigned int length)
{
  g_string_append_len (text, (const char *)data, length);
  return CAIRO_STATUS_SUCCESS;
}

static void
check_view (const NclScene *scene)
{

  g_autoptr (NclResults) results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_DRAFT_BUDGET, NULL, NULL);
  g_autoptr (GString) svg = g_string_new (NULL);
  g_autoptr (cairo_surface_t) surface =
      cairo_svg_surface_create_for_stream (append_cb, svg, WIDTH, HEIGHT);
  g_autoptr (cairo_t) vector = cairo_create (surface), raster = blank_page (WIDTH, HEIGHT);

  g_test_message ("%s", ncl_view_id (scene->view));
  draw_figure (vector, results, WIDTH, HEIGHT, FALSE);
  draw_figure (raster, results, WIDTH, HEIGHT, FALSE);
  g_assert_cmpint (cairo_status (vector), ==, CAIRO_STATUS_SUCCESS);
  g_assert_cmpint (cairo_status (raster), ==, CAIRO_STATUS_SUCCESS);
  cairo_surface_finish (surface);
  g_assert_cmpint (cairo_surface_status (surface), ==, CAIRO_STATUS_SUCCESS);
  read_svg (&(Reading){ 0 }, svg->str, svg->len);
}

static void
test_wild (gconstpointer text)
{
  static const NclView views[] = { NCL_VIEW_PHASE, NCL_VIEW_TIME, NCL_VIEW_COBWEB,
                                   NCL_VIEW_STABILITY, NCL_VIEW_ACCURACY };
  g_autoptr (NclScene) scene = scene_of (text);

  ncl_scene_show (scene, NCL_LAYER_BACKWARD, TRUE);
  ncl_scene_show (scene, NCL_LAYER_SEPARATRICES, TRUE);
  for (guint k = 0; k < G_N_ELEMENTS (views); k++) {
    scene->view = views[k];
    if (ncl_view_refusal (scene, scene->view) == NULL)
      check_view (scene);
  }
}

int
main (int argc, char **argv)
{
  static const char *const wild[][2] = {
    { "/svg/wild/blow-up", "x' = x^2\ninit x=1\n@ dt=0.5, total=10\n#: box x=-1:3" },
    { "/svg/wild/undefined",
      "x' = -sqrt(x)\ny' = ln(x)\ninit x=1, y=1\n@ dt=2, total=10\n#: box x=-1:2, y=-2:2" },
    { "/svg/wild/huge",
      "x' = 1e300*x\ny' = -1e300*y\ninit x=1, y=1\n@ dt=1, total=5\n#: box x=-2:2, y=-2:2" },
    { "/svg/wild/pole", "x' = -1/x\ninit x=1\n@ dt=1, total=5\n#: box x=-2:2" },
    { "/svg/wild/map", "x(t+1) = -1e300*x\ninit x=1\n@ total=5\n#: box x=-2:2" },
    { "/svg/wild/far-start",
      "x' = -x\ny' = -y\ninit x=9e11, y=-9e11\n@ dt=1.9, total=50\n#: box x=-1:1, y=-1:1" },
  };

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/svg/user-text", test_user_text);
  g_test_add_func ("/svg/file-name", test_file_name);
  for (guint k = 0; k < G_N_ELEMENTS (wild); k++)
    g_test_add_data_func (wild[k][0], wild[k][1], test_wild);
  return g_test_run ();
}
