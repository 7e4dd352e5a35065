/* The functions in every kernel that this processor runs, against each other and the C library. */
#include "formulas.h"
#include "ncl-interval.h"
#include "ncl-kernel-private.h"

#define ROUNDS 40

static const double special[] = {
  0,
  1,
  2,
  3,
  0.5,
  10,
  G_PI,
  G_PI_2,
  709.5,
  709.78,
  710.4,
  711,
  745,
  1e15,
  1e22,
  1e300,
  1e-9,
  1e-200,
  1e-275,
  1e-300,
  DBL_MIN,
  DBL_MAX,
  DBL_MIN / 8,
  DBL_TRUE_MIN,
  (double)INFINITY,
  (double)NAN,
};
#define N_SPECIAL (2 * G_N_ELEMENTS (special))

typedef struct {
  _Alignas(64) double a[NCL_LANES], b[NCL_LANES], out[NCL_LANES];
} Lanes;

static double
special_at (gsize index)
{
  return index % 2 == 0 ? special[index / 2] : -special[index / 2];
}

/* Neighboring lanes differ widely, since a library may choose its method by all of them. */
static double
random_argument (GRand *rand)
{
  static const double reaches[] = { 1e-3, 1, 1, 4, 20, 700, 1e9 };
  const guint choice = g_rand_int_range (rand, 0, G_N_ELEMENTS (reaches) + 1);

  return choice < G_N_ELEMENTS (reaches) ? reaches[choice] * g_rand_double_range (rand, -1, 1)
                                         : special_at (g_rand_int_range (rand, 0, N_SPECIAL));
}

static void
fill (Lanes *lanes, GRand *rand)
{
  for (guint k = 0; k < NCL_LANES; k++) {
    lanes->a[k] = random_argument (rand);
    lanes->b[k] = random_argument (rand);
  }
}

static void
run (NclKernel kernel, NclOp op, Lanes *lanes, guint n_lanes)
{
  kernel (&(NclInstruction){ NCL_OPCODE (NCL_ACT_OTHER, 0), op, lanes->out, lanes->a, lanes->b,
                             lanes->b },
          1, n_lanes, 1);
}

static double
apply_alone (NclOp op, double a, double b)
{
  double out = 0;

  ncl_kernel_lane () (&(NclInstruction){ NCL_OPCODE (NCL_ACT_OTHER, 0), op, &out, &a, &b, &b }, 1,
                      1, 1);
  return out;
}

/* Calls `check` for the power and for each function from exp to erfc. */
static void
for_each_function (gconstpointer data)
{
  void (*const check) (NclOp, GRand *) = (void (*) (NclOp, GRand *))data;
  g_autoptr (GRand) rand = g_rand_new_with_seed (18);

  check (NCL_OP_POW, rand);
  for (NclOp op = NCL_OP_EXP; op <= NCL_OP_ERFC; op++)
    check (op, rand);
}

static void
check_same_bits (NclOp op, GRand *rand)
{
  NclKernel kernels[NCL_MAX_KERNELS];
  const guint count = ncl_kernel_list_blocks (kernels);
  Lanes lanes = { 0 };

  for (guint round = 0; round < 2 * NCL_LANES * count; round++) {
    const guint n_lanes = round / count % NCL_LANES + 1;
    const gboolean flushes = round >= NCL_LANES * count;
    double alone[NCL_LANES];

    fill (&lanes, rand);
    const guint saved = ncl_subnormals_suspend ();
    if (!flushes)
      ncl_subnormals_resume (saved);
    run (kernels[round % count], op, &lanes, n_lanes);
    for (guint k = 0; k < n_lanes; k++)
      alone[k] = apply_alone (op, lanes.a[k], lanes.b[k]);
    ncl_subnormals_resume (saved);
    for (guint k = 0; k < n_lanes; k++)
      g_assert_true (same_bits (lanes.out[k], alone[k]));
  }
}

/* While subnormal numbers are flushed no arithmetic gives one, and the C library is of two minds
 * about them. */
static void
check_value (NclOp op, double first, double second)
{
  const volatile double one = 1;
  const double a = first * one, b = second * one;
  const double value = apply_alone (op, a, b), expected = ncl_op_apply (op, a, b, 0);

  if (!same_bits (value, expected)
      && !(isnormal (expected) && fabs (value - expected) <= NCL_FUNCTION_ERROR * fabs (expected)))
    g_error ("%s of %.17g, %.17g is %.17g, not %.17g", ncl_op_name (op), a, b, value, expected);
}

static void
check_values (NclOp op, GRand *rand)
{
  for (guint flushes = 0; flushes < 2; flushes++) {
    const guint saved = ncl_subnormals_suspend ();

    if (!flushes)
      ncl_subnormals_resume (saved);
    for (gsize k = 0; k < N_SPECIAL * N_SPECIAL; k++)
      check_value (op, special_at (k / N_SPECIAL), special_at (k % N_SPECIAL));
    for (guint k = 0; k < ROUNDS * NCL_LANES; k++) {
      const double a = random_argument (rand);
      check_value (op, a, random_argument (rand));
    }
    ncl_subnormals_resume (saved);
  }
}

/* The narrowest intervals are the hardest. An exponential that underflows is bounded away from zero
 * on purpose. */
static void
check_enclosed (NclOp op, GRand *rand)
{
  Lanes lanes = { 0 };

  for (guint round = 0; round < 10 * ROUNDS; round++) {
    fill (&lanes, rand);
    run (ncl_kernel_block (), op, &lanes, NCL_LANES);
    for (guint k = 0; k < NCL_LANES; k++) {
      const NclInterval a = ncl_interval_point (lanes.a[k]), b = ncl_interval_point (lanes.b[k]);

      if (!isfinite (a.lo) || !isfinite (b.lo) || !isfinite (lanes.out[k])
          || fabs (lanes.out[k]) < 1e-280)
        continue;

      const NclInterval bounds = ncl_interval_apply (op, &a, &b, &b);
      if (!ncl_interval_has (&bounds, lanes.out[k]))
        g_error ("%s of %.17g, %.17g is %.17g, outside %.17g to %.17g", ncl_op_name (op), a.lo,
                 b.lo, lanes.out[k], bounds.lo, bounds.hi);
    }
  }
}

/* Models rest on these: an axis stays invariant, and a square root keeps its argument in range. */
static void
test_identities (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (19);

  g_assert_cmpfloat (apply_alone (NCL_OP_EXP, 0, 0), ==, 1);
  g_assert_cmpfloat (apply_alone (NCL_OP_EXPREL, 0, 0), ==, 1);
  g_assert_cmpfloat (apply_alone (NCL_OP_COS, 0, 0), ==, 1);
  g_assert_cmpfloat (apply_alone (NCL_OP_COSH, 0, 0), ==, 1);
  g_assert_cmpfloat (apply_alone (NCL_OP_LOG10, 1000, 0), ==, 3);
  g_assert_cmpfloat (apply_alone (NCL_OP_POW, -2, 3), ==, -8);
  g_assert_cmpfloat (apply_alone (NCL_OP_POW, 4, 1.5), ==, 8);
  for (guint k = 0; k < 100 * ROUNDS; k++) {
    const double x = pow (10, g_rand_double_range (rand, -12, 2));

    g_assert_cmpfloat (apply_alone (NCL_OP_POW, x, 1), ==, x);
    g_assert_cmpfloat (apply_alone (NCL_OP_POW, 1, x), ==, 1);
    g_assert_cmpfloat (apply_alone (NCL_OP_TANH, x, 0), <=, 1);
    g_assert_cmpfloat (apply_alone (NCL_OP_COSH, x, 0), >=, 1);
    g_assert_cmpfloat (apply_alone (NCL_OP_COS, x, 0), <=, 1);
    g_assert_cmpfloat (apply_alone (NCL_OP_SIN, G_PI_2 + x, 0), <=, 1);
    g_assert_cmpfloat (apply_alone (NCL_OP_TANH, -x, 0), ==, -apply_alone (NCL_OP_TANH, x, 0));
    g_assert_cmpfloat (apply_alone (NCL_OP_SIN, -x, 0), ==, -apply_alone (NCL_OP_SIN, x, 0));
    g_assert_cmpfloat (apply_alone (NCL_OP_COS, -x, 0), ==, apply_alone (NCL_OP_COS, x, 0));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/vector-math/same-bits", check_same_bits, for_each_function);
  g_test_add_data_func ("/vector-math/values", check_values, for_each_function);
  g_test_add_data_func ("/vector-math/enclosed", check_enclosed, for_each_function);
  g_test_add_func ("/vector-math/identities", test_identities);
  return g_test_run ();
}
