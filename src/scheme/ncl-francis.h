/* The eigenvalues of a real matrix by Francis's double-shift QR algorithm (Golub and Van Loan,
 * Matrix Computations, section 7.5). GSL has the same, but takes several times as long. */
#pragma once

#include "ncl-linalg.h"

/* For a balanced matrix whose largest entry is near 1. Spoils `a`. The values are in no order.
 * FALSE if the iteration does not converge. */
gboolean ncl_francis_eigenvalues (guint n, double *a, NclComplex *values);

/* The closed form, for entries of any size. */
void ncl_eigenvalues_of_two (const double *a, NclComplex *values);
