/* Under a locale with a decimal comma, numbers, models and scenes read and write as under C. */
#include "ncl-number.h"
#include "scenes.h"

#include <locale.h>

/* Latin-1 is compiled in a fraction of the time that UTF-8 takes. */
static gboolean
enter_german_locale (void)
{
  g_autofree char *folder = scratch_path ("de_DE");
  const char *const argv[] = { "localedef", "-i", "de_DE", "-f", "ISO-8859-1", folder, NULL };
  int status = 0;

  if (!g_spawn_sync (NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
                     &status, NULL)
      || !g_spawn_check_wait_status (status, NULL))
    return FALSE;
  g_setenv ("LOCPATH", scratch_folder (), TRUE);
  g_assert_nonnull (setlocale (LC_NUMERIC, "de_DE"));
  g_unsetenv ("LOCPATH");
  g_assert_cmpstr (localeconv ()->decimal_point, ==, ",");
  return TRUE;
}

static void
check_numbers (void)
{
  const NclNumberText exact = ncl_number_exact (1234.5), plain = ncl_number_plain (0.125, 2),
                      pretty = ncl_number_pretty (-2.5e-9, 3);
  double comma = 0, point = 0;

  g_assert_cmpstr (exact.text, ==, "1234.5");
  g_assert_cmpstr (plain.text, ==, "0.12");
  g_assert_cmpstr (pretty.text, ==, "−2.5×10⁻⁹");
  g_assert_true (ncl_number_parse ("1,5", &comma) && ncl_number_parse ("1.5", &point));
  g_assert_true (comma == 1.5 && point == 1.5);
}

static void
test_german (void)
{
  g_autofree char *fixture = version_1_text ();
  g_autoptr (NclScene) expected = ncl_scene_from_text (fixture, NULL);
  g_autofree char *expected_text = ncl_scene_to_text (expected);

  if (!enter_german_locale ()) {
    g_test_skip ("localedef and the locale sources are needed");
    return;
  }
  check_numbers ();

  g_autoptr (NclScene) typed = scene_of ("x'=a\npar a=0.25\n@ dt=1.5e-1\n#: box x=0.5:1.5");
  g_assert_cmpfloat (typed->sliders[0].value, ==, 0.25);
  g_assert_cmpfloat (typed->dt.value, ==, 0.15);
  assert_range (typed->box[0], 0.5, 1.5);

  g_autoptr (NclScene) scene = ncl_scene_from_text (fixture, NULL);
  g_autofree char *text = ncl_scene_to_text (scene);
  assert_same_scene (scene, expected);
  g_assert_cmpstr (text, ==, expected_text);
  g_assert_nonnull (setlocale (LC_NUMERIC, "C"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/locale/german", test_german);
  return g_test_run ();
}
