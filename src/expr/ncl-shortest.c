/* Printing a number and reading it back, up to three times, took most of the time of every table.
 * Here both are done exactly in integers of 128 bits. */
#include "ncl-shortest.h"

#include <float.h>
#include <math.h>
#include <string.h>

#ifdef __SIZEOF_INT128__

/* Between these sizes a significand fits 128 bits when it is scaled to 17 digits and a fraction. */
#define LEAST_SIZE 1e-13
#define MOST_SIZE 1e14
#define MOST_DIGITS 17
#define BEYOND_MOST_DIGITS G_GUINT64_CONSTANT (100000000000000000)

typedef unsigned __int128 Wide;

/* A number times the power of ten that gives it 17 whole digits, with `shift` bits after the point.
 */
typedef struct {
  Wide value, spacing; /* the latter to the next double up */
  int shift;
} Scaled;

/* For significand·2^binary, whose first digit has the place 10^decimal. */
static Scaled
scale (guint64 significand, int binary, int decimal)
{
  const int power = MOST_DIGITS - 1 - decimal;
  Wide fives = 1, square = 5;

  for (int left = power; left > 0; left /= 2, square *= square)
    fives *= left % 2 != 0 ? square : 1;
  return (Scaled){ significand * fives, fives, -binary - power };
}

/* Rounds to a multiple of `unit`, ties to even, and says whether that reads back as the number.
 * Below a power of two the doubles are twice as close. */
static gboolean
round_to (Scaled x, guint64 unit, gboolean is_power_of_two, guint64 *digits)
{
  const guint64 units = (guint64)(x.value >> x.shift) / unit;
  const Wide below = x.value - ((Wide)(units * unit) << x.shift),
             above = ((Wide)unit << x.shift) - below;
  const gboolean up = above < below || (above == below && units % 2 != 0);

  *digits = (up ? units + 1 : units) * unit;
  return (up ? 2 * above : (is_power_of_two ? 4 : 2) * below) < x.spacing;
}

/* As %g does, from 17 digits of which the first has the place 10^decimal. */
static void
lay_out (guint64 digits, int decimal, char *text)
{
  const gboolean has_exponent = decimal < -4;
  const int n_whole = has_exponent ? 1 : decimal + 1;
  char figures[MOST_DIGITS];
  int count = MOST_DIGITS;

  for (int k = MOST_DIGITS; k-- > 0; digits /= 10)
    figures[k] = (char)('0' + digits % 10);
  while (count > MAX (n_whole, 1) && figures[count - 1] == '0')
    count--;
  if (n_whole <= 0)
    *text++ = '0';
  for (int k = MIN (n_whole, 0); k < count; k++) {
    if (k == n_whole)
      *text++ = '.';
    *text++ = (char)(k < 0 ? '0' : figures[k]);
  }
  *text = '\0';
  if (has_exponent)
    memcpy (text, (char[]){ 'e', '-', (char)('0' - decimal / 10), (char)('0' - decimal % 10), 0 },
            sizeof "e-00");
}

gboolean
ncl_shortest_write (double value, NclNumberText *result)
{
  if (value == 0)
    *result = (NclNumberText){ "0" };
  if (!(fabs (value) >= LEAST_SIZE && fabs (value) < MOST_SIZE))
    return value == 0;

  int binary = 0;
  const double fraction = frexp (fabs (value), &binary);
  const guint64 significand = (guint64)(fraction * (2 / DBL_EPSILON));
  /* This is right or one too small. */
  int decimal = (int)floor ((binary - 1) * G_LOG_2_BASE_10);
  Scaled x = scale (significand, binary - DBL_MANT_DIG, decimal);
  guint64 digits = 0;

  if (x.value >> x.shift >= BEYOND_MOST_DIGITS)
    x = scale (significand, binary - DBL_MANT_DIG, ++decimal);
  if (!round_to (x, 100, fraction == 0.5, &digits) && !round_to (x, 10, fraction == 0.5, &digits))
    round_to (x, 1, FALSE, &digits);
  if (digits == BEYOND_MOST_DIGITS) {
    digits /= 10;
    decimal++;
  }
  result->text[0] = '-';
  lay_out (digits, decimal, result->text + (value < 0 ? 1 : 0));
  return TRUE;
}

#else

gboolean
ncl_shortest_write (double value G_GNUC_UNUSED, NclNumberText *result G_GNUC_UNUSED)
{
  return FALSE;
}

#endif
