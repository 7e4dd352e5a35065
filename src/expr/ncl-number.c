#include "ncl-number.h"

#include "ncl-shortest.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

NclNumberText
ncl_number_plain (double value, int digits)
{
  NclNumberText result;
  char format[16];

  g_snprintf (format, sizeof format, "%%.%dg", CLAMP (digits, 1, 17));
  /* Neither the sign of zero nor that of NaN means anything to a reader. */
  g_ascii_formatd (result.text, sizeof result.text, format, isnan (value) ? NAN : value + 0.0);
  return result;
}

NclNumberText
ncl_number_exact (double value)
{
  NclNumberText quick;

  if (ncl_shortest_write (value, &quick))
    return quick;
  for (int digits = 15; digits < 17; digits++) {
    const NclNumberText result = ncl_number_plain (value, digits);
    if (g_ascii_strtod (result.text, NULL) == value)
      return result;
  }
  return ncl_number_plain (value, 17);
}

static void
append_superscript (NclNumberText *self, long exponent)
{
  static const char *const digits[] = { "⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹" };
  char plain[24];

  g_snprintf (plain, sizeof plain, "%ld", exponent);
  for (const char *p = plain; *p != '\0'; p++)
    g_strlcat (self->text, *p == '-' ? "⁻" : digits[*p - '0'], sizeof self->text);
}

NclNumberText
ncl_number_pretty (double value, int digits)
{
  NclNumberText result = { "" };
  const double size = fabs (ncl_number_round (value, digits));
  NclNumberText plain = ncl_number_plain (size, size < 1e6 ? MAX (digits, 6) : digits);
  char *exponent = strchr (plain.text, 'e');

  if (isnan (value))
    return (NclNumberText){ "—" };
  if (value < 0)
    g_strlcat (result.text, "−", sizeof result.text);
  if (exponent == NULL) {
    g_strlcat (result.text, isinf (value) ? "∞" : plain.text, sizeof result.text);
    return result;
  }
  *exponent = '\0';
  if (strcmp (plain.text, "1") != 0) {
    g_strlcat (result.text, plain.text, sizeof result.text);
    g_strlcat (result.text, "×", sizeof result.text);
  }
  g_strlcat (result.text, "10", sizeof result.text);
  append_superscript (&result, strtol (exponent + 1, NULL, 10));
  return result;
}

gboolean
ncl_number_parse (const char *text, double *value)
{
  g_autoptr (GString) copy = g_string_new (text);
  char *end = NULL;

  g_string_replace (copy, "−", "-", 0);
  g_string_replace (copy, ",", ".", 0);
  g_strstrip (copy->str);
  const double read = g_ascii_strtod (copy->str, &end);
  if (end == copy->str || *end != '\0' || !isfinite (read) || strpbrk (copy->str, "xX") != NULL)
    return FALSE;
  *value = read;
  return TRUE;
}

double
ncl_number_round (double value, int digits)
{
  return g_ascii_strtod (ncl_number_plain (value, digits).text, NULL);
}

double
ncl_number_decade (double value)
{
  return pow (10, round (log10 (value)));
}

double
ncl_number_nice (double value)
{
  const double power = pow (10, floor (log10 (value)));
  const double rounding = 1e-12; /* must not lift a nice number to the next one */
  const double lead = value / power * (1 - rounding);
  static const double nice[] = { 1, 2, 5 };

  for (guint i = 0; i < G_N_ELEMENTS (nice); i++)
    if (lead <= nice[i])
      return ncl_number_round (power * nice[i], 1);
  return ncl_number_round (power * 10, 1);
}
