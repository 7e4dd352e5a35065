/* Numbers to and from text, the same in every locale. */
#pragma once

#include <glib.h>

/* Returned by value, so that `ncl_number_exact (x).text` can be an argument of printf. */
typedef struct {
  char text[48];
} NclNumberText;

/* The shortest of 15 to 17 digits that reads back as `value`. For files. */
NclNumberText ncl_number_exact (double value);

/* At most `digits` significant digits, in ASCII. For entries. */
NclNumberText ncl_number_plain (double value, int digits);

/* At most `digits` significant digits with a true minus sign and ×10ⁿ. For reading. */
NclNumberText ncl_number_pretty (double value, int digits);

/* Reads a whole string as a finite number. Takes a decimal comma or point and either minus. */
gboolean ncl_number_parse (const char *text, double *value);

double ncl_number_round (double value, int digits);

/* The power of ten that is nearest to `value` (> 0) by ratio. */
double ncl_number_decade (double value);

/* The smallest of 1, 2 and 5 times a power of ten that is at least `value` (> 0). */
double ncl_number_nice (double value);
