/* The commands that list, show or write whole things, and what the window is asked to open. */
#include "calls.h"

#include <cairo.h>
#include <math.h>

/* Each step halves x. */
#define HALVING "exponential --set r=-2 --init x=3 --scheme euler --dt 0.25 --steps 2"
#define HALVING_CSV "n,t,x\n0,0,3\n1,0.25,1.5\n2,0.5,0.75\n"

static void
run_silently (const char *arguments)
{
  g_autofree char *output = output_of (arguments);

  g_assert_cmpstr (output, ==, "");
}

static void
test_models (void)
{
  static const char *const ids[] = { "mutualism",      "crowding",   "exponential", "logistic",
                                     "logistic-ab",    "cubic",      "gompertz",    "budworm",
                                     "theta-logistic", "harvesting", "map-fold" };
  g_autofree char *list = output_of ("models"), *figures = output_of ("models --figures");

  for (guint k = 0; k < G_N_ELEMENTS (ids); k++) {
    g_autofree char *pattern = g_strdup_printf ("^%s +\\S", ids[k]);
    g_assert_true (g_regex_match_simple (pattern, list, G_REGEX_MULTILINE, 0));
  }
  assert_contains (figures, "\nk-10 ");
}

static void
test_help (void)
{
  static const char *const rows[][2] = {
    { "models", "--figures" }, { "run", "--every" },      { "errors", "--scheme" },
    { "nullclines", "--box" }, { "analyze", "--json" },   { "formula", "--latex" },
    { "bifurcate", "--vary" }, { "orbits", "--discard" }, { "basins", "--grid" },
    { "export", "--size" },    { "save", "--output" },
  };
  g_autofree char *overview = output_of ("--help"), *version = output_of ("--version");

  g_assert_true (g_regex_match_simple ("^nullcline [0-9]+\\.[0-9]", version, 0, 0));
  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autofree char *arguments = g_strconcat (rows[k][0], " --help", NULL),
                    *entry = g_strdup_printf ("\n  %s ", rows[k][0]), *help = output_of (arguments);

    assert_contains (overview, entry);
    assert_contains (help, rows[k][1]);
  }
}

/* Kono and Mungkasi's (17) has the gain above the line and the loss below it. */
static void
test_formula (void)
{
  g_autofree char *text = output_of ("formula logistic-ab --scheme nsfd"),
                  *latex = output_of ("formula logistic-ab --scheme nsfd --latex");

  assert_contains (text, "(N_n + φ P)/(1 + φ L)");
  g_assert_true (g_regex_match_simple ("^P = (a N_n|N_n a)$", text, G_REGEX_MULTILINE, 0));
  g_assert_true (g_regex_match_simple ("^L = (b N_n|N_n b)$", text, G_REGEX_MULTILINE, 0));
  assert_contains (latex, "\\frac{");
}

static void
test_round_trip (void)
{
  static const char *const names[] = { "@a.nullcline", "@b.png", "@c.svg", "@d.nullcline" };

  run_silently ("save " HALVING " --view time --hide truth --size 300x200 -o @a.nullcline");
  run_silently ("export @a.nullcline -o @b.png");
  run_silently ("export @b.png -o @c.svg");
  run_silently ("save @c.svg -o @d.nullcline");
  for (guint k = 0; k < G_N_ELEMENTS (names); k++) {
    g_autofree char *arguments = g_strconcat ("run ", names[k], NULL), *csv = output_of (arguments);
    g_assert_cmpstr (csv, ==, HALVING_CSV);
  }

  g_autofree char *first = read_scratch ("a.nullcline", NULL),
                  *last = read_scratch ("d.nullcline", NULL);
  g_assert_cmpstr (first, ==, last);
}

static void
test_png (void)
{
  g_autofree char *path = scratch_path ("figure.PNG");

  run_silently ("export " HALVING " --size 321x123 -o @figure.PNG");

  cairo_surface_t *image = cairo_image_surface_create_from_png (path);
  g_assert_cmpint (cairo_image_surface_get_width (image), ==, 321);
  g_assert_cmpint (cairo_image_surface_get_height (image), ==, 123);
  cairo_surface_destroy (image);
}

static void
test_svg (void)
{
  run_silently ("export " HALVING " --size 321x123 --caption -o @figure.svg");

  g_autofree char *svg = read_scratch ("figure.svg", NULL);
  assert_contains (svg, "viewBox=\"0 0 321 123\"");
  assert_contains (svg, "r = −2");
}

static void
test_pdf (void)
{
  gsize length = 0;

  run_silently ("export " HALVING " -o @figure.pdf");

  g_autofree char *pdf = read_scratch ("figure.pdf", &length);
  g_assert_true (g_str_has_prefix (pdf, "%PDF-"));
  g_assert_cmpstr (pdf + length - 6, ==, "%%EOF\n");

  g_autoptr (Reply) reply = call ("run @figure.pdf");
  g_assert_cmpint (reply->status, ==, 2);
  assert_contains (reply->err, "figure.pdf");
}

static void
test_csv (void)
{
  run_silently ("export " HALVING " --view error -o @table.csv");

  g_autofree char *csv = read_scratch ("table.csv", NULL);
  g_autoptr (GPtrArray) rows = rows_in (csv, "t,Euler");
  g_assert_cmpuint (rows->len, >=, 2);
  g_assert_cmpfloat (cell (rows, rows->len - 1, 0), ==, 0.5);
  for (guint k = 0; k < rows->len; k++) {
    const double t = cell (rows, k, 0);
    g_assert_cmpfloat_with_epsilon (cell (rows, k, 1), 3 * (exp (-2 * t) - pow (0.5, 4 * t)),
                                    1e-14);
  }
}

static void
test_launch (void)
{
  g_autofree char *path = scratch_path ("a.nullcline");

  run_silently ("save " HALVING " -o @a.nullcline");

  g_autoptr (Reply) bare = call (""), saved = call ("@a.nullcline"),
                    changed = call ("@a.nullcline --dt 0.125 --view time");
  g_assert_true (bare->launch.wanted && saved->launch.wanted && changed->launch.wanted);
  g_assert_null (bare->launch.scene);
  g_assert_cmpfloat (saved->launch.scene->dt.value, ==, 0.25);
  g_assert_cmpstr (saved->launch.path, ==, path);
  g_assert_cmpfloat (changed->launch.scene->dt.value, ==, 0.125);
  g_assert_cmpint (changed->launch.scene->view, ==, NCL_VIEW_TIME);
  g_assert_null (changed->launch.path);
}

static void
test_choices (void)
{
  g_autoptr (Reply) alone = call ("sir --no-compare --plot I,S --show together"),
                    compared = call ("pendulum --compare"),
                    both = call ("sir --compare --no-compare"), unknown = call ("sir --plot S,Q");

  g_assert_true (ncl_scene_is_alone (alone->launch.scene));
  g_assert_cmpuint (alone->launch.scene->n_series, ==, 2);
  g_assert_true (ncl_scene_compares (compared->launch.scene));
  assert_contains (both->err, "give --compare or --no-compare, not both");
  assert_contains (unknown->err, "--plot: unknown variable “Q”");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/documents/models", test_models);
  g_test_add_func ("/documents/help", test_help);
  g_test_add_func ("/documents/formula", test_formula);
  g_test_add_func ("/documents/round-trip", test_round_trip);
  g_test_add_func ("/documents/png", test_png);
  g_test_add_func ("/documents/svg", test_svg);
  g_test_add_func ("/documents/pdf", test_pdf);
  g_test_add_func ("/documents/csv", test_csv);
  g_test_add_func ("/documents/choices", test_choices);
  g_test_add_func ("/documents/launch", test_launch);
  return g_test_run ();
}
