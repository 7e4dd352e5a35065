/* One kernel, included once for each instruction set. Define KERNEL (its name), VECTOR (the type of
 * a processor's register), MATH (its NclVectorMath, or NULL) and TARGET (its attributes) first. */

#define WIDTH (sizeof (VECTOR) / sizeof (double)) /* NOLINT(bugprone-sizeof-expression) */
#define VECTORS(lanes) ((const VECTOR *)(gconstpointer)((lanes) + first))
#define EACH_VECTOR _Pragma ("GCC unroll 8") for (gsize v = 0; v < depth; v++)

TARGET ALWAYS_INLINE VECTOR
G_PASTE (KERNEL, _apply) (NclAct act, VECTOR x, VECTOR b, const VECTOR *c)
{
  switch (act) {
  case NCL_ACT_ADD:
    return x + b;
  case NCL_ACT_SUB:
    return x - b;
  case NCL_ACT_SUB_FROM:
    return b - x;
  case NCL_ACT_MUL_ADD:
    return x * b + *c;
  case NCL_ACT_MUL_SUB:
    return x * b - *c;
  case NCL_ACT_MUL_SUB_FROM:
    return *c - x * b;
  case NCL_ACT_MUL:
    return x * b;
  case NCL_ACT_DIV:
    return x / b;
  default:
    return b / x;
  }
}

TARGET ALWAYS_INLINE void
G_PASTE (KERNEL, _act) (VECTOR *accumulator, const NclInstruction *instruction, gsize first,
                        gsize depth, NclAct act, guint form)
{
  const VECTOR *a = VECTORS (instruction->a), *b = VECTORS (instruction->b),
               *c = VECTORS (instruction->c);
  VECTOR *out = (gpointer)(instruction->out + first);
  const VECTOR constant = b[0];

  EACH_VECTOR
  {
    const VECTOR left = (form & NCL_FORM_LOAD) != 0 ? a[v] : accumulator[v],
                 right = (form & NCL_FORM_CONSTANT) != 0 ? constant : b[v];

    accumulator[v] = G_PASTE (KERNEL, _apply) (act, left, right, &c[v]);
    if ((form & NCL_FORM_STORE) != 0)
      out[v] = accumulator[v];
  }
}

TARGET static __attribute__ ((noinline)) void
G_PASTE (KERNEL, _other) (const NclInstruction *instruction, gsize first, gsize end)
{
  execute (instruction->op, instruction, first, end, WIDTH > 1 ? NCL_GROUP : 1, MATH);
}

#define DEPTH 1
#include "ncl-kernel-loop-private.h"
#define DEPTH 4
#include "ncl-kernel-loop-private.h"
/* Half of the registers that SSE2 and AVX2 have. */
#define DEPTH 8
#include "ncl-kernel-loop-private.h"

TARGET static void
KERNEL (const NclInstruction *code, guint count, guint n_lanes, guint64 repeats)
{
  for (gsize first = 0; count > 0 && first < MIN (n_lanes, WIDTH > 1 ? NCL_LANES : 1);
       first += 8 * WIDTH)
    if (WIDTH == 1 || (WIDTH == NCL_GROUP && n_lanes - first <= WIDTH))
      G_PASTE (KERNEL, 1) (code, code + count, first, n_lanes, repeats);
    else if (n_lanes - first <= 4 * WIDTH)
      G_PASTE (KERNEL, 4) (code, code + count, first, n_lanes, repeats);
    else
      G_PASTE (KERNEL, 8) (code, code + count, first, n_lanes, repeats);
}

#undef VECTORS
#undef EACH_VECTOR
#undef WIDTH
#undef KERNEL
#undef VECTOR
#undef MATH
#undef TARGET
