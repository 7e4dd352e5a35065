#include "ncl-error.h"
#include "ncl-text.h"

#include <string.h>

#define SAMPLE "# Räuber – Beute\nx’=µ·x²\npar µ=1\n"

static void
assert_decodes (const char *data, gsize size, const char *expected)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = ncl_text_decode (data, size, &error);

  g_assert_no_error (error);
  g_assert_cmpstr (text, ==, expected);
}

static void
test_encodings (void)
{
  static const char *const encodings[] = { "UTF-8",    "UTF-16LE", "UTF-16BE",
                                           "UTF-32LE", "UTF-32BE", "WINDOWS-1252" };
  static const char *const ends[] = { "\n", "\r\n", "\r", "\r\r\n" };

  for (guint i = 0; i < G_N_ELEMENTS (encodings); i++)
    for (guint k = 0; k < 2 * G_N_ELEMENTS (ends); k++) {
      const gboolean marked = k % 2 == 1;
      g_autoptr (GString) text = g_string_new (marked ? "\ufeff" SAMPLE : SAMPLE);
      gsize size = 0;

      if (g_str_has_prefix (encodings[i], marked ? "WINDOWS" : "UTF-32"))
        continue;
      g_string_replace (text, "\n", ends[k / 2], 0);

      g_autofree char *data = g_convert (text->str, -1, encodings[i], "UTF-8", NULL, &size, NULL);
      assert_decodes (data, size, SAMPLE);
    }
}

static void
test_odd_bytes (void)
{
  static const char *const rows[][2] = {
    { "", "" },
    { "x'=1\r\n\x1a", "x'=1\n" },
    { "x'=1\n# \x1a\ny'=1", "x'=1\n# \x1a\ny'=1" },
    { "\ufeffθ'=1 # caf\xe9", "θ'=1 # café" },
    { "# \x90\x80\nx'=1", "# \ufffd€\nx'=1" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    assert_decodes (rows[i][0], strlen (rows[i][0]), rows[i][1]);
}

static void
test_binary (void)
{
  static const struct {
    const char *data;
    gsize size;
  } rows[] = { { "x'=1\0\ny'=2", 10 }, { "\xff\xfex\0y", 5 }, { "\xff\xfe\0\xd8x\0", 6 } };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GError) error = NULL;

    g_assert_null (ncl_text_decode (rows[i].data, rows[i].size, &error));
    g_assert_error (error, NCL_ERROR, NCL_ERROR_INPUT);
    g_assert_nonnull (strstr (error->message, "not a text file"));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/text/encodings", test_encodings);
  g_test_add_func ("/text/odd-bytes", test_odd_bytes);
  g_test_add_func ("/text/binary", test_binary);
  return g_test_run ();
}
