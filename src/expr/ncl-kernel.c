#include "ncl-kernel-private.h"
#include "ncl-vector-math-private.h"

#include <math.h>

#define ALWAYS_INLINE static inline __attribute__ ((always_inline))

#define EACH_LANE(formula)                                                                         \
  for (gsize start = first; start < end; start += group) {                                         \
    _Pragma ("omp simd") for (gsize k = 0; k < group; k++)                                         \
    {                                                                                              \
      const gsize i = start + k;                                                                   \
      out[i] = (formula);                                                                          \
    }                                                                                              \
  }                                                                                                \
  break

ALWAYS_INLINE double
choose (double condition, double then, double otherwise)
{
  return condition != 0 ? then : otherwise;
}

ALWAYS_INLINE void
execute (NclOp op, const NclInstruction *instruction, gsize first, gsize end, gsize group,
         NclVectorMath *math)
{
  double *restrict out = instruction->out;
  const double *a = instruction->a, *b = instruction->b;

  switch (op) {
  case NCL_OP_NEG:
    EACH_LANE (-a[i]);
  case NCL_OP_LT:
    EACH_LANE (a[i] < b[i] ? 1.0 : 0.0);
  case NCL_OP_LE:
    EACH_LANE (a[i] <= b[i] ? 1.0 : 0.0);
  case NCL_OP_EQ:
    EACH_LANE (a[i] == b[i] ? 1.0 : 0.0);
  case NCL_OP_SELECT: {
    const double *c = instruction->c;
    EACH_LANE (choose (a[i], b[i], c[i]));
  }
  case NCL_OP_MIN:
    EACH_LANE (ncl_min (a[i], b[i]));
  case NCL_OP_MAX:
    EACH_LANE (ncl_max (a[i], b[i]));
  case NCL_OP_ABS:
    EACH_LANE (fabs (a[i]));
  case NCL_OP_SQRT:
    EACH_LANE (sqrt (a[i]));
  default:
    if (math != NULL && math (op, a + first, b + first, out + first, end - first))
      break;
    for (gsize i = first; i < end; i++)
      out[i] = ncl_op_apply (op, a[i], b[i], 0);
  }
}

#define KERNEL run_scalar
#define VECTOR double
#define MATH NULL
#define TARGET
#include "ncl-kernel-body-private.h"

#define KERNEL run_lane
#define VECTOR double
#define MATH ncl_vector_math_single
#define TARGET
#include "ncl-kernel-body-private.h"

#define KERNEL run_portable
#define VECTOR NclVector2
#define MATH ncl_vector_math_portable
#define TARGET
#include "ncl-kernel-body-private.h"

#ifdef __x86_64__
#define KERNEL run_avx2
#define VECTOR NclVector4
#define MATH ncl_vector_math_avx2
#define TARGET __attribute__ ((target ("avx2")))
#include "ncl-kernel-body-private.h"

#define KERNEL run_avx512
#define VECTOR NclVector8
#define MATH ncl_vector_math_avx512
#define TARGET __attribute__ ((target ("avx512f")))
#include "ncl-kernel-body-private.h"
#endif

NclKernel
ncl_kernel_scalar (void)
{
  return run_scalar;
}

NclKernel
ncl_kernel_lane (void)
{
  return run_lane;
}

guint
ncl_kernel_list_blocks (NclKernel *kernels)
{
  guint count = 0;

#ifdef __x86_64__
  if (__builtin_cpu_supports ("avx512f"))
    kernels[count++] = run_avx512;
  if (__builtin_cpu_supports ("avx2"))
    kernels[count++] = run_avx2;
#endif
  kernels[count++] = run_portable;
  return count;
}

NclKernel
ncl_kernel_block (void)
{
  NclKernel kernels[NCL_MAX_KERNELS];

  ncl_kernel_list_blocks (kernels);
  return kernels[0];
}
