#include "ncl-special.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_sincos_pi.h>
#include <math.h>

/* The polygamma function takes a step for each unit that its argument lies below zero. */
#define MAX_RECURRENCE 1000
/* From here on, the five terms of its asymptotic series are enough. */
#define ASYMPTOTIC 30

void
ncl_quiet_gsl (void)
{
  static gsize done = 0;

  if (g_once_init_enter (&done)) {
    gsl_set_error_handler_off ();
    g_once_init_leave (&done, 1);
  }
}

/* By the recurrence in x, then the asymptotic series (DLMF 5.15.5 and 5.15.8). */
double
ncl_polygamma (double order, double x)
{
  static const double bernoulli[] = { 1. / 6, -1. / 30, 1. / 42, -1. / 30, 5. / 66 };
  const double n = floor (order);
  double sum = 0;

  if (!(n == order && n >= 0 && n <= NCL_MAX_POLYGAMMA_ORDER && x > -MAX_RECURRENCE))
    return NAN;
  while (x < ASYMPTOTIC) {
    sum += tgamma (n + 1) / pow (x, n + 1);
    x += 1;
  }
  sum += (n == 0 ? -log (x) : tgamma (n) / pow (x, n)) + tgamma (n + 1) / (2 * pow (x, n + 1));
  for (guint i = 0; i < G_N_ELEMENTS (bernoulli); i++) {
    const double k = 2.0 * (i + 1);
    sum += bernoulli[i] * tgamma (k + n) / (tgamma (k + 1) * pow (x, k + n));
  }
  return fmod (n, 2) == 0 ? -sum : sum;
}

/* J or Y of a positive order. GSL gives NaN at zero and where they leave the range of numbers. */
static double
positive_order (gboolean second_kind, double order, double x)
{
  double (*const function) (double, double) = second_kind ? gsl_sf_bessel_Ynu : gsl_sf_bessel_Jnu;
  const double at_zero = second_kind ? -INFINITY : 0;

  if (x < DBL_MIN)
    return at_zero;
  if (isinf (x))
    return 0;

  const double value = function (order, x);
  if (!isnan (value))
    return value;
  /* It also divides by a function of lower order, so it fails exactly at the zeros of that. */
  return x < order ? at_zero : function (order, nextafter (x, 0));
}

static double
fractional_order (gboolean second_kind, double order, double x)
{
  if (!(x >= 0))
    return NAN;
  ncl_quiet_gsl ();
  if (order > 0)
    return positive_order (second_kind, order, x);

  /* By reflection (DLMF 10.4.7 and 10.4.8). A term that is absent must not give 0·∞. */
  const double cosine = gsl_sf_cos_pi (order), sine = gsl_sf_sin_pi (order);
  return (cosine == 0 ? 0 : cosine * positive_order (second_kind, -order, x))
         + (second_kind ? -sine : sine) * positive_order (!second_kind, -order, x);
}

double
ncl_bessel_j (double order, double x)
{
  if (!(fabs (order) <= NCL_MAX_BESSEL_ORDER))
    return NAN;
  return order == floor (order) ? jn ((int)order, x) : fractional_order (FALSE, order, x);
}

double
ncl_bessel_y (double order, double x)
{
  if (!(fabs (order) <= NCL_MAX_BESSEL_ORDER))
    return NAN;
  return order == floor (order) ? yn ((int)order, x) : fractional_order (TRUE, order, x);
}
