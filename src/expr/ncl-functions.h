/* Functions of one argument that are other names for operations, or are composed from them. Unlike
 * the operations' own names, these give way to any name that a model defines. */
#pragma once

#include "ncl-syntax.h"

/* Case is ignored. */
gboolean ncl_function_is_composed (const char *name);
NclExpr ncl_function_compose (NclGraph *graph, const char *name, NclExpr x);

/* Whether a power's exponent is written as a fraction with an odd denominator, and is not whole. */
gboolean ncl_is_odd_root (const NclSyntax *power, double *top);

/* The real value of such a power, whose exponent has the numerator `top`. */
NclExpr ncl_odd_root (NclGraph *graph, NclExpr x, NclExpr exponent, double top);
