#include "ncl-kernel-private.h"

#include <math.h>

/* One body serves every kernel: the compiler specializes it for each width and instruction set. */
#define ALWAYS_INLINE static inline __attribute__ ((always_inline))

#define EACH_LANE(formula)                                                                         \
  for (gsize first = 0; first < n_lanes; first += group) {                                         \
    _Pragma ("omp simd") for (gsize k = 0; k < group; k++)                                         \
    {                                                                                              \
      const gsize i = first + k;                                                                   \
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
execute (const NclInstruction *instruction, gsize n_lanes, gsize group)
{
  double *restrict out = instruction->out;
  const double *a = instruction->a, *b = instruction->b;

  switch (instruction->op) {
  case NCL_OP_INPUT:
    EACH_LANE (a[i]);
  case NCL_OP_NEG:
    EACH_LANE (-a[i]);
  case NCL_OP_ADD:
    EACH_LANE (a[i] + b[i]);
  case NCL_OP_SUB:
    EACH_LANE (a[i] - b[i]);
  case NCL_OP_MUL:
    EACH_LANE (a[i] * b[i]);
  case NCL_OP_DIV:
    EACH_LANE (a[i] / b[i]);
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
    for (gsize i = 0; i < n_lanes; i++)
      out[i] = ncl_op_apply (instruction->op, a[i], b[i], 0);
  }
}

ALWAYS_INLINE void
run (const NclInstruction *code, guint count, gsize n_lanes, gsize group, guint64 repeats)
{
  for (guint64 repeat = 0; repeat < repeats; repeat++)
    for (const NclInstruction *instruction = code; instruction < code + count; instruction++)
      execute (instruction, n_lanes, group);
}

static void
run_scalar (const NclInstruction *code, guint count, guint n_lanes G_GNUC_UNUSED, guint64 repeats)
{
  run (code, count, 1, 1, repeats);
}

static void
run_portable (const NclInstruction *code, guint count, guint n_lanes, guint64 repeats)
{
  run (code, count, n_lanes, NCL_GROUP, repeats);
}

#ifdef __x86_64__
__attribute__ ((target ("avx2"))) static void
run_avx2 (const NclInstruction *code, guint count, guint n_lanes, guint64 repeats)
{
  run (code, count, n_lanes, NCL_GROUP, repeats);
}

__attribute__ ((target ("avx512f"))) static void
run_avx512 (const NclInstruction *code, guint count, guint n_lanes, guint64 repeats)
{
  run (code, count, n_lanes, NCL_GROUP, repeats);
}
#endif

NclKernel
ncl_kernel_scalar (void)
{
  return run_scalar;
}

NclKernel
ncl_kernel_block (void)
{
#ifdef __x86_64__
  if (__builtin_cpu_supports ("avx512f"))
    return run_avx512;
  if (__builtin_cpu_supports ("avx2"))
    return run_avx2;
#endif
  return run_portable;
}
