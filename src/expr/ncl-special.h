/* Special functions that have an order. Each takes bounded time, and is NaN where undefined. */
#pragma once

#include <glib.h>

/* Bessel functions take time in proportion to the order, so larger ones count as undefined. */
#define NCL_MAX_BESSEL_ORDER 1000
#define NCL_MAX_POLYGAMMA_ORDER 20

/* Makes GSL return its errors rather than abort. */
void ncl_quiet_gsl (void);

double ncl_bessel_j (double order, double x);
double ncl_bessel_y (double order, double x);

/* The order must be whole. */
double ncl_polygamma (double order, double x);
