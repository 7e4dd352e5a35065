/* Every kernel that this processor runs, not just the one that programs get. */
#include "formulas.h"
#include "ncl-kernel-private.h"
#include "ncl-program.h"

static double
expected (NclAct act, double x, double b, double c)
{
  const double results[] = {
    [NCL_ACT_ADD] = x + b,         [NCL_ACT_SUB] = x - b,
    [NCL_ACT_SUB_FROM] = b - x,    [NCL_ACT_MUL_ADD] = x * b + c,
    [NCL_ACT_MUL_SUB] = x * b - c, [NCL_ACT_MUL_SUB_FROM] = c - x * b,
    [NCL_ACT_MUL] = x * b,         [NCL_ACT_DIV] = x / b,
    [NCL_ACT_DIV_INTO] = b / x,
  };

  return results[act];
}

/* Negates `a` into the accumulator, acts on it, and passes the result on to be doubled. */
static void
check_act (NclKernel kernel, guint n_lanes, NclAct act, guint form)
{
  _Alignas(64) double a[NCL_LANES], b[NCL_LANES], c[NCL_LANES], two[NCL_LANES], scratch[NCL_LANES],
      out[NCL_LANES] = { 0 }, doubled[NCL_LANES], copy[NCL_LANES];
  const NclInstruction code[] = {
    { NCL_OPCODE (NCL_ACT_OTHER, 0), NCL_OP_NEG, scratch, a, a, a },
    { NCL_OPCODE (act, form), NCL_OP_ADD, out, a, b, c },
    { NCL_OPCODE (NCL_ACT_MUL, NCL_FORM_STORE), NCL_OP_MUL, doubled, a, two, a },
    { NCL_OPCODE_COPY, NCL_OP_INPUT, copy, doubled, a, a },
  };

  for (guint k = 0; k < NCL_LANES; k++) {
    a[k] = 0.1 + k;
    b[k] = (form & NCL_FORM_CONSTANT) != 0 ? 0.7 : 1 / (3.0 + k);
    c[k] = 0.3 * k;
    two[k] = 2;
    scratch[k] = 0;
  }
  kernel (code, G_N_ELEMENTS (code), n_lanes, 1);
  for (guint k = 0; k < n_lanes; k++) {
    const double value = expected (act, (form & NCL_FORM_LOAD) != 0 ? a[k] : -a[k], b[k], c[k]);

    g_assert_true (same_bits (copy[k], 2 * value));
    g_assert_true (same_bits (out[k], (form & NCL_FORM_STORE) != 0 ? value : 0));
  }
}

static void
test_acts (void)
{
  NclKernel kernels[NCL_MAX_KERNELS];
  const guint count = ncl_kernel_list_blocks (kernels);

  for (NclAct act = 0; act < NCL_ACT_OTHER; act++)
    for (guint form = 0; form < NCL_N_FORMS; form++) {
      check_act (ncl_kernel_scalar (), 1, act, form);
      for (guint k = 0; k < count * NCL_LANES; k++)
        check_act (kernels[k / NCL_LANES], k % NCL_LANES + 1, act, form);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/kernel/acts", test_acts);
  return g_test_run ();
}
