/* A quick way to ncl_number_exact()'s text, for numbers of everyday size. */
#pragma once

#include "ncl-number.h"

/* Returns FALSE for a number that it leaves to printf(). */
gboolean ncl_shortest_write (double value, NclNumberText *result);
