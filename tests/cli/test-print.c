/* Figures for print: their size, type, text and shades, and that they reopen as they were. */
#include "calls.h"
#include "ncl-fill.h"

#include <math.h>
#include <string.h>

#define SADDLE "linear --time 1"

static char *
export_file (const char *options, const char *name, gsize *length)
{
  g_autofree char *arguments = g_strdup_printf ("export %s -o @%s", options, name);

  g_free (output_of (arguments));
  return read_scratch (name, length);
}

static cairo_surface_t *
export_image (const char *options)
{
  g_autofree char *path = scratch_path ("image.png");

  g_free (export_file (options, "image.png", NULL));
  return cairo_image_surface_create_from_png (path);
}

/* The number after `before` in the element of the SVG that holds just this text. */
static double
number_of_text (const char *svg, const char *text, const char *before)
{
  g_autofree char *content = g_strdup_printf (">%s</text>", text);
  const char *end = strstr (svg, content);

  g_assert_nonnull (end);
  return g_ascii_strtod (strstr (g_strrstr_len (svg, end - svg, "<text"), before) + strlen (before),
                         NULL);
}

static void
test_sizes (void)
{
  static const struct {
    const char *options;
    int width, height;
  } rows[] = {
    { SADDLE " --size 85x70mm --pane 1", 1004, 827 },
    { SADDLE " --size 8.5cmx7cm --dpi 100 --pane 1", 335, 276 },
    { SADDLE " --size 4x3in --dpi 72", 288, 216 },
    { SADDLE " --size slide --dpi 48", 480, 270 },
    { SADDLE " --size 400pxx300px", 400, 300 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    cairo_surface_t *image = export_image (rows[k].options);

    g_assert_cmpint (cairo_image_surface_get_width (image), ==, rows[k].width);
    g_assert_cmpint (cairo_image_surface_get_height (image), ==, rows[k].height);
    cairo_surface_destroy (image);
  }
}

/* 254 dpi is 10000 = 0x2710 pixels in a meter. */
static void
test_resolution (void)
{
  static const char chunk[] = "pHYs\0\0\x27\x10\0\0\x27\x10\1";
  gsize length = 0, at = 0;
  g_autofree char *png = export_file (SADDLE " --size 60mm --dpi 254 --pane 1", "a.png", &length);

  while (at + sizeof chunk < length && memcmp (png + at, chunk, sizeof chunk - 1) != 0)
    at++;
  g_assert_cmpuint (at + sizeof chunk, <, length);
}

/* A unit of the SVG is 3/4 of a point. */
static void
test_font_size (void)
{
  static const struct {
    const char *options, *width;
    double points;
  } rows[] = {
    { SADDLE " --size column", "width=\"85mm\"", 8 },
    { SADDLE " --size 17x12cm --font-size 9.5 --caption", "width=\"17cm\" height=\"12cm\"", 9.5 },
    { SADDLE " --size 900x600 --font-size 12", "width=\"900px\"", 12 },
    { SADDLE " --size 900x600 --dpi 200 --font-size 7", "width=\"4.5in\"", 7 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autofree char *svg = export_file (rows[k].options, "a.svg", NULL);

    assert_contains (svg, rows[k].width);
    g_assert_cmpfloat_with_epsilon (0.75 * number_of_text (svg, "0", "matrix(")
                                        * number_of_text (svg, "0", "font-size=\""),
                                    rows[k].points, 1e-4);
  }
}

static void
test_texts (void)
{
  g_autofree char *svg =
      export_file (SADDLE " --title '<b>A & B</b>' --x-label 'Plants per m²' --y-label x_1 "
                          "--letters --no-legend --caption --x-limits 100:103 --y-limits 7:9",
                   "a.svg", NULL);

  assert_contains (svg, ">&lt;b&gt;A &amp; B&lt;/b&gt;</text>");
  assert_contains (svg, ">Plants per m²</text>");
  assert_contains (svg, ">x_1</text>");
  assert_contains (svg, ">(a) Euler</text>");
  assert_contains (svg, ">(c)</text>");
  assert_contains (svg, ">100</text>");
  assert_contains (svg, ">103</text>");
  assert_contains (svg, "<tspan font-style=\"italic\">x</tspan>");
  g_assert_null (strstr (svg, "true solution"));
  g_assert_null (strstr (svg, "glyph"));
}

static void
test_monochrome (void)
{
  static const char *const figures[] = { SADDLE,
                                         SADDLE " --view time",
                                         SADDLE " --view stability",
                                         SADDLE " --view accuracy",
                                         "logistic --view cobweb",
                                         "map-fold --view bifurcation",
                                         "map-fold --view basins" };

  for (guint k = 0; k < G_N_ELEMENTS (figures); k++) {
    g_autofree char *options =
        g_strconcat (figures[k], " --monochrome --size column --dpi 100", NULL);
    cairo_surface_t *image = export_image (options);
    const guint32 *pixels = (const guint32 *)(gconstpointer)cairo_image_surface_get_data (image);

    for (int j = 0;
         j < cairo_image_surface_get_width (image) * cairo_image_surface_get_height (image); j++)
      g_assert_cmphex (pixels[j] & 0xffffff, ==, (pixels[j] & 0xff) * 0x10101);
    cairo_surface_destroy (image);
  }
}

/* Any two regions differ plainly over a good part of their pattern. */
static void
test_textures (void)
{
  const NclStyle style = ncl_style_monochrome ();
  const int period = 16;
  NclFill fills[NCL_N_HUES + 2] = { [NCL_N_HUES] = ncl_fill_of_blow_up (&style),
                                    ncl_fill_plain (style.paper) };

  for (guint k = 0; k < NCL_N_HUES; k++)
    fills[k] = ncl_fill_of_hue (&style, k, 0.42);
  for (guint a = 0; a < G_N_ELEMENTS (fills); a++)
    for (guint b = 0; b < a; b++) {
      int different = 0;

      for (int y = 0; y < period; y++)
        for (int x = 0; x < period; x++)
          different +=
              abs ((int)(ncl_fill_pixel (&fills[a], x, y, (x + y) % period, period) & 0xff)
                   - (int)(ncl_fill_pixel (&fills[b], x, y, (x + y) % period, period) & 0xff))
              > 40;
      g_assert_cmpint (different, >, period * period / 12);
    }
}

#define STYLED                                                                                     \
  SADDLE " --size 9x8cm --font-size 7 --title T --x-label X --log t --y-limits -3:4 --letters "    \
         "--monochrome --no-legend --no-verdicts --pane 2"

static void
test_reopen (void)
{
  g_autofree char *first = export_file (STYLED, "a.svg", NULL);

  g_free (export_file ("@a.svg", "b.png", NULL));

  g_autofree char *again = export_file ("@b.png", "c.svg", NULL);
  g_autofree char *undone = export_file (
      "@a.svg --size auto --color --legend --verdicts --no-letters --pane all --linear t", "d.svg",
      NULL);

  /* Cairo numbers its surfaces on from one figure to the next. */
  g_assert_cmpstr (strstr (first, "<text"), ==, strstr (again, "<text"));
  assert_contains (undone, ">Euler</text>");
  assert_contains (undone, ">true solution</text>");
  assert_contains (undone, ">X</text>");
}

static void
test_reformatted (void)
{
  static const char *const edits[][2] = {
    { "^", "\xef\xbb\xbf" },
    { "^<\\?xml[^>]*>", "\n <!-- tidied -->" },
    { "<scene xmlns=\"([^\"]*)\">([^<]*)</scene>",
      "<n:scene\n  xmlns:n='\\1' id='s'>\n   \\2\n  </n:scene >" },
    { "(<scene [^>]*>)([^<]{9})([^<]*)", "\\1\\2&#10;<![CDATA[\\3]]>" },
    { "><", ">\r\n\t<" },
  };
  g_autofree char *svg = export_file (STYLED, "a.svg", NULL), *expected = output_of ("run @a.svg");

  for (guint k = 0; k <= G_N_ELEMENTS (edits); k++) {
    g_autofree char *path = scratch_path ("b.svg"), *edited = NULL;
    gsize length = 0;

    if (k < G_N_ELEMENTS (edits)) {
      g_autoptr (GRegex) regex = g_regex_new (edits[k][0], 0, 0, NULL);

      edited = g_regex_replace (regex, svg, -1, 0, edits[k][1], 0, NULL);
      length = strlen (edited);
      g_assert_cmpstr (edited, !=, svg);
    } else {
      edited = g_convert (svg, -1, "UTF-16", "UTF-8", NULL, &length, NULL);
    }
    g_assert_true (g_file_set_contents (path, edited, (gssize)length, NULL));

    g_autofree char *found = output_of ("run @b.svg");
    g_assert_cmpstr (found, ==, expected);
  }
}

static void
test_refusals (void)
{
  static const char *const rows[][2] = {
    { "--size 85x70furlongs", "--size" },
    { "--size 85mmx7cm", "--size" },
    { "--size 5x70mm", "2000 mm" },
    { "--size 100x100cm", "8000" },
    { "--dpi 0", "--dpi" },
    { "--font-size 1", "--font-size" },
    { "--size 30x20mm", "no room" },
    { "--log q", "“q”" },
    { "--log x --x-limits 0:1", "above 0" },
    { "--y-limits 2:1", "--y-limits" },
    { "--limits x", "NAME=LO:HI" },
    { "--title 'two\nlines'", "one line" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autofree char *arguments = g_strconcat ("export " SADDLE " -o @a.png ", rows[k][0], NULL);
    g_autoptr (Reply) reply = call (arguments);

    g_assert_cmpint (reply->status, ==, NCL_EXIT_INPUT);
    assert_contains (reply->err, rows[k][1]);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/print/sizes", test_sizes);
  g_test_add_func ("/print/resolution", test_resolution);
  g_test_add_func ("/print/font-size", test_font_size);
  g_test_add_func ("/print/texts", test_texts);
  g_test_add_func ("/print/monochrome", test_monochrome);
  g_test_add_func ("/print/textures", test_textures);
  g_test_add_func ("/print/reopen", test_reopen);
  g_test_add_func ("/print/reformatted", test_reformatted);
  g_test_add_func ("/print/refusals", test_refusals);
  return g_test_run ();
}
