/* Elementary functions on several lanes at once, from SLEEF.
 *
 * Only its variants without fused multiply-add are used, which give the same bits in every width
 * and whatever the other lanes hold. They are within NCL_FUNCTION_ERROR of the C library's. A
 * result that is zero, nearly subnormal, infinite or undefined is the C library's own. */
#pragma once

#include "ncl-op.h"

/* Sets `count` lanes of `out` to `op` of `a` and `b`, and may overwrite the rest of the last
 * vector. Returns FALSE, and does nothing, for an operation that gains nothing from vectors. */
typedef gboolean NclVectorMath (NclOp op, const double *a, const double *b, double *out,
                                gsize count);

/* This one touches only the first lane, and needs no alignment. */
G_GNUC_INTERNAL NclVectorMath ncl_vector_math_single;
G_GNUC_INTERNAL NclVectorMath ncl_vector_math_portable;
#ifdef __x86_64__
G_GNUC_INTERNAL NclVectorMath ncl_vector_math_avx2;
G_GNUC_INTERNAL NclVectorMath ncl_vector_math_avx512;
#endif

typedef double NclVector2 __attribute__ ((vector_size (16), may_alias));
typedef double NclVector4 __attribute__ ((vector_size (32), may_alias));
typedef double NclVector8 __attribute__ ((vector_size (64), may_alias));
