#include "ncl-vector-math-private.h"

#include <float.h>
#include <math.h>

/* SLEEF carries twice the digits of a result, and below this the last of them underflow. */
#define LEAST_ORDINARY (DBL_MIN / DBL_EPSILON / DBL_EPSILON)

/* With SLEEF's bound on the error, in tenths of a unit in the last place. The C library's
 * hyperbolic functions are not exact to one unit either, and SLEEF's exacter ones take two to four
 * times as long. Its asinh, erf, erfc and lgamma gain nothing, and its atan2 loses digits on
 * extreme arguments while subnormal numbers are flushed. */
#define EACH_FUNCTION(unary, binary)                                                               \
  unary (EXP, exp, u10) unary (LOG, log, u10) unary (LOG10, log10, u10) binary (POW, pow, u10)     \
      unary (SIN, sin, u10) unary (COS, cos, u10) unary (TAN, tan, u10) unary (ASIN, asin, u10)    \
          unary (ACOS, acos, u10) unary (ATAN, atan, u10) unary (SINH, sinh, u35)                  \
              unary (TANH, tanh, u35)

#define SLEEF(name, error) G_PASTE (G_PASTE (Sleef_cinz_##name##d, WIDTH), G_PASTE (_##error, UNIT))
#define CASE(op, formula)                                                                          \
  case NCL_OP_##op:                                                                                \
    for (gsize v = 0; v < n_vectors; v++)                                                          \
      results[v] = (formula);                                                                      \
    break;
#define UNARY_CASE(op, name, error) CASE (op, SLEEF (name, error) (x[v]))
#define BINARY_CASE(op, name, error) CASE (op, SLEEF (name, error) (x[v], y[v]))

/* For one size, or a vector of them. */
#define IS_ORDINARY(size) (((size) >= LEAST_ORDINARY) & ((size) <= DBL_MAX))

/* SLEEF overflows a little early, and loses digits before it underflows. */
static void
take_special_values (NclOp op, const double *a, const double *b, double *out, gsize count)
{
  for (gsize i = 0; i < count; i++)
    if (!IS_ORDINARY (fabs (out[i])))
      out[i] = ncl_op_apply (op, a[i], b[i], 0);
}

#define NAME ncl_vector_math_portable
#define TARGET
#if defined(__x86_64__)
#define VECTOR NclVector2
#define WIDTH 2
#define UNIT sse2
#elif defined(__aarch64__)
#define VECTOR NclVector2
#define WIDTH 2
#define UNIT advsimdnofma
#else
#define VECTOR double
#define WIDTH 1
#define UNIT purec
#endif
#include "ncl-vector-math-body-private.h"

#ifdef __x86_64__
#define NAME ncl_vector_math_avx2
#define TARGET __attribute__ ((target ("avx2")))
#define VECTOR NclVector4
#define WIDTH 4
#define UNIT avx
#include "ncl-vector-math-body-private.h"

#define NAME ncl_vector_math_avx512
#define TARGET __attribute__ ((target ("avx512f")))
#define VECTOR NclVector8
#define WIDTH 8
#define UNIT avx512fnofma
#include "ncl-vector-math-body-private.h"
#endif

/* A vector of two is faster than SLEEF's functions of one value. */
__attribute__ ((flatten)) gboolean
ncl_vector_math_single (NclOp op, const double *a, const double *b, double *out,
                        gsize count G_GNUC_UNUSED)
{
  const NclVector2 x = { *a, *a }, y = { *b, *b };
  NclVector2 result = { 0 };

  if (!ncl_vector_math_portable (op, (const double *)&x, (const double *)&y, (double *)&result, 1))
    return FALSE;
  *out = result[0];
  return TRUE;
}
