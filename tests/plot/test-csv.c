/* Fields are quoted as RFC 4180 asks, and the user's text never becomes a spreadsheet's formula. */
#include "../scene/scenes.h"
#include "ncl-csv-sweeps.h"
#include "ncl-csv.h"
#include "ncl-layout.h"

static char *
text_of (GBytes *bytes)
{
  return g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

static void
test_fields (void)
{
  static const char *const rows[][2] = {
    { "prey", "prey" },
    { "α₁₂ and more", "α₁₂ and more" },
    { "", "" },
    { "a,b", "\"a,b\"" },
    { "5\" nail", "\"5\"\" nail\"" },
    { "two\nlines", "\"two\nlines\"" },
    { "two\rlines", "\"two\rlines\"" },
    { "a=b", "a=b" },
    { "=1+1", "'=1+1" },
    { "+A1", "'+A1" },
    { "-A1", "'-A1" },
    { "@A1", "'@A1" },
    { "\t=A1", "'\t=A1" },
    { "=IF(A1,\"y\")", "\"'=IF(A1,\"\"y\"\")\"" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autoptr (GString) line = g_string_new (NULL);
    g_autofree char *expected = g_strconcat ("-0.5,", rows[k][1], ",2", NULL);

    ncl_csv_number (line, -0.5);
    ncl_csv_text (line, rows[k][0]);
    ncl_csv_number (line, 2);
    g_assert_cmpstr (line->str, ==, expected);
  }
}

/* A negative number starts like a formula, but must stay a number. */
static void
test_table (void)
{
  g_autoptr (NclScene) scene = scene_of ("x' = -1 - x\ny' = 1 - 2*y\n#: label x==A1, y=\"q\"\n"
                                         "#: box x=-2:2, y=-2:2\n#: panes euler\n@ dt=0.25");
  g_autoptr (NclResults) results =
      ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_FINEST_BUDGET, NULL, NULL);
  g_autoptr (GPtrArray) table = ncl_view_table (results, TRUE);
  g_autoptr (GBytes) bytes = ncl_table_to_csv (table);
  g_autofree char *csv = text_of (bytes);
  g_auto (GStrv) lines = g_strsplit (csv, "\n", -1);

  g_test_message ("%s", csv);
  g_assert_cmpuint (g_strv_length (lines), ==, 3);
  g_assert_true (g_str_has_prefix (lines[0], "'=A"));
  g_assert_true (g_regex_match_simple ("^[^,]*,\"\"\"q\"\"\",Type,", lines[0], 0, 0));
  /* The eigenvalues are −1 and −2, and Euler's multipliers 1 + λ/4. */
  g_assert_cmpstr (lines[1], ==, "-1,0.5,stable node,[-2 -1],stable: [0.5 0.75]");
}

/* With h = 1/2, Euler multiplies by 1/2 and Heun by 5/8. */
static void
test_orbits (void)
{
  g_autoptr (NclScene) scene = scene_of ("x' = -x\naux less = -x\ninit x=8\n#: start x=16\n"
                                         "#: panes euler, heun\n@ dt=0.5, total=0.5");
  g_autoptr (GBytes) all = ncl_csv_of_orbits (scene, NCL_PANE_ALL, NULL),
                     second = ncl_csv_of_orbits (scene, 1, NULL);
  g_autofree char *all_text = text_of (all), *second_text = text_of (second);

#define HEADER "scheme,start,n,t,x,less\n"
#define EULER "euler,1,0,0,8,-8\neuler,1,1,0.5,4,-4\neuler,2,0,0,16,-16\neuler,2,1,0.5,8,-8\n"
#define HEUN "heun,1,0,0,8,-8\nheun,1,1,0.5,5,-5\nheun,2,0,0,16,-16\nheun,2,1,0.5,10,-10\n"
  g_assert_cmpstr (all_text, ==, HEADER EULER HEUN);
  g_assert_cmpstr (second_text, ==, HEADER HEUN);
}

/* The folds of x' = a + bx − x³ lie on 27a² = 4b³, and a rises or falls all along them. */
static void
test_curves (void)
{
  g_autoptr (NclScene) scene = scene_of ("x' = a + b*x - x^3\npar a=0, b=1\n#: box x=-2:2\n"
                                         "#: vary a=-1:1, b=-1:1\n#: panes reference");
  g_autoptr (GBytes) bytes = ncl_csv_of_sweep (&ncl_curves_csv, scene, NCL_PANE_ALL, NULL, NULL);
  g_autofree char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  g_auto (GStrv) lines = g_strsplit (g_strchomp (text), "\n", -1);
  const guint count = g_strv_length (lines);
  double last = NAN, travelled = 0;

  g_assert_cmpstr (lines[count - 1], ==, "reference,,cusp,0,0,,,");
  for (guint k = 1; k + 1 < count; k++) {
    g_auto (GStrv) row = g_strsplit (lines[k], ",", -1);
    const double a = g_ascii_strtod (row[3], NULL), b = g_ascii_strtod (row[4], NULL);

    g_assert_cmpstr (row[2], ==, "fold");
    g_assert_cmpfloat_with_epsilon (27 * a * a, 4 * b * b * b, 1e-7);
    travelled += k > 1 ? fabs (a - last) : 0;
    last = a;
  }
  g_assert_cmpfloat_with_epsilon (travelled, 4 / sqrt (27), 1e-7);
}

static void
test_limit (void)
{
  g_autoptr (NclScene) scene = scene_of ("x' = -x\n@ dt=1e-6, total=10");
  g_autoptr (GError) error = NULL;

  g_assert_null (ncl_csv_of_orbits (scene, 0, &error));
  g_assert_nonnull (g_strrstr (error->message, "limit"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/csv/fields", test_fields);
  g_test_add_func ("/csv/table", test_table);
  g_test_add_func ("/csv/orbits", test_orbits);
  g_test_add_func ("/csv/curves", test_curves);
  g_test_add_func ("/csv/limit", test_limit);
  return g_test_run ();
}
