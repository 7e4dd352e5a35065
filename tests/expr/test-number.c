#include "formulas.h"
#include "ncl-number.h"

#include <math.h>
#include <string.h>

static void
test_formats (void)
{
  static const struct {
    double value;
    const char *exact, *plain, *pretty;
  } rows[] = {
    { 0.1, "0.1", "0.1", "0.1" },
    { -0.0, "0", "0", "0" },
    { -2.5, "-2.5", "-2.5", "−2.5" },
    { 0.1 + 0.2, "0.30000000000000004", "0.3", "0.3" },
    { 1.0 / 3, "0.3333333333333333", "0.333", "0.333" },
    { 12345, "12345", "1.23e+04", "12300" },
    { 999999, "999999", "1e+06", "10⁶" },
    { 1e20, "1e+20", "1e+20", "10²⁰" },
    { -1.5e-7, "-1.5e-07", "-1.5e-07", "−1.5×10⁻⁷" },
    { -INFINITY, "-inf", "-inf", "−∞" },
    { NAN, "nan", "nan", "—" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    const NclNumberText exact = ncl_number_exact (rows[i].value),
                        plain = ncl_number_plain (rows[i].value, 3),
                        pretty = ncl_number_pretty (rows[i].value, 3);

    g_assert_cmpstr (exact.text, ==, rows[i].exact);
    g_assert_cmpstr (plain.text, ==, rows[i].plain);
    g_assert_cmpstr (pretty.text, ==, rows[i].pretty);
  }
}

static void
check_against_printf (double value)
{
  char expected[G_ASCII_DTOSTR_BUF_SIZE];
  const NclNumberText exact = ncl_number_exact (value);

  if (g_ascii_strtod (g_ascii_formatd (expected, sizeof expected, "%.15g", value), NULL) != value
      && g_ascii_strtod (g_ascii_formatd (expected, sizeof expected, "%.16g", value), NULL)
             != value)
    g_ascii_formatd (expected, sizeof expected, "%.17g", value);
  g_assert_cmpstr (exact.text, ==, expected);
}

static void
check_with_neighbors (double value)
{
  check_against_printf (value);
  check_against_printf (-nextafter (value, 0));
  check_against_printf (nextafter (value, INFINITY));
}

/* Few binary digits give ties, and few decimal digits give zeros to drop. */
static void
test_exact_digits (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (7);

  for (int power = -60; power <= 60; power++) {
    check_with_neighbors (ldexp (1, power));
    check_with_neighbors (pow (10, power));
  }
  for (guint trial = 0; trial < 10000; trial++) {
    const double value = ldexp (g_rand_double_range (rand, 1, 2), g_rand_int_range (rand, -50, 55));

    check_against_printf (value);
    check_with_neighbors (ncl_number_round (value, g_rand_int_range (rand, 1, 17)));
    check_against_printf (
        ldexp (g_rand_int_range (rand, 1, 2 << trial % 30), g_rand_int_range (rand, -50, 20)));
  }
}

static void
test_round_trip (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (6);

  for (guint trial = 0; trial < 5000; trial++) {
    const double value =
        ldexp (g_rand_double_range (rand, -1, 1), g_rand_int_range (rand, -1074, 1024));
    const NclNumberText pretty = ncl_number_pretty (value, 17);
    double read = NAN;

    g_assert_true (ncl_number_parse (ncl_number_exact (value).text, &read));
    g_assert_cmpfloat (read, ==, value);
    g_assert_cmpuint (strlen (pretty.text), <, sizeof pretty.text - 1);
  }
}

static void
test_parse (void)
{
  static const struct {
    const char *text;
    double value; /* NaN if it is refused */
  } rows[] = { { "0,5", 0.5 },  { " 0.5 ", 0.5 }, { "−2", -2 },       { "1,5e−3", 0.0015 },
               { "+3", 3 },     { "", NAN },      { "1.000,5", NAN }, { "1 000", NAN },
               { "2x", NAN },   { "0x10", NAN },  { "inf", NAN },     { "nan", NAN },
               { "1e999", NAN } };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    double value = NAN;

    g_assert_cmpint (ncl_number_parse (rows[i].text, &value), ==, !isnan (rows[i].value));
    g_assert_true (same_bits (value, rows[i].value));
  }
}

static void
test_nice (void)
{
  static const double rows[][2] = { { 1, 1 },     { 1.01, 2 },   { 0.2, 0.2 },
                                    { 0.3, 0.5 }, { 600, 1000 }, { 1e-7, 1e-7 } };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    g_assert_cmpfloat (ncl_number_nice (rows[i][0]), ==, rows[i][1]);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/number/formats", test_formats);
  g_test_add_func ("/number/exact-digits", test_exact_digits);
  g_test_add_func ("/number/round-trip", test_round_trip);
  g_test_add_func ("/number/parse", test_parse);
  g_test_add_func ("/number/nice", test_nice);
  return g_test_run ();
}
