/* A search for steady states is only as sound as these bounds. */
#include "ncl-interval.h"
#include "study.h"

static NclInterval
draw_interval (GRand *random)
{
  const double size = pow (10, g_rand_int_range (random, -2, 2));
  double ends[2];

  for (guint k = 0; k < 2; k++)
    ends[k] = g_rand_boolean (random) ? g_rand_int_range (random, -3, 4)
                                      : size * g_rand_double_range (random, -3, 3);
  if (g_rand_int_range (random, 0, 4) == 0)
    ends[1] = ends[0];
  return (NclInterval){ MIN (ends[0], ends[1]), MAX (ends[0], ends[1]), FALSE };
}

static double
draw_inside (GRand *random, NclInterval range)
{
  const double share = g_rand_double_range (random, -0.2, 1.2);

  return CLAMP (range.lo + share * (range.hi - range.lo), range.lo, range.hi);
}

static void
test_bounds_hold (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (NclOp op = NCL_OP_NEG; op < NCL_N_OPS; op++)
    for (guint trial = 0; trial < 2000; trial++) {
      const NclInterval a = draw_interval (random), c = draw_interval (random);
      const NclInterval b = ncl_op_arity (op) > 1 ? draw_interval (random) : ncl_interval_point (0);
      const NclInterval bounds = ncl_interval_apply (op, &a, &b, &c);
      const double x = draw_inside (random, a), y = draw_inside (random, b);
      const double value = ncl_op_apply (op, x, y, draw_inside (random, c));

      /* On purpose, the bounds of an exponential stop short of underflow. */
      if ((op == NCL_OP_EXP || op == NCL_OP_ERFC) && value < 1e-280)
        continue;
      if (isfinite (value) ? !ncl_interval_has (&bounds, value) : !bounds.rough)
        g_test_fail_printf ("%s (%g, %g) = %g against [%g, %g]", ncl_op_name (op), x, y, value,
                            bounds.lo, bounds.hi);
    }
}

typedef struct {
  const char *name;
  NclOp op;
  NclInterval a, b, bounds;
} Tight;

static const Tight tight[] = {
  { "a square", NCL_OP_POW, { -1, 2, FALSE }, { 2, 2, FALSE }, { 0, 4, FALSE } },
  { "a crest", NCL_OP_SIN, { 0, 2, FALSE }, { 0, 0, FALSE }, { 0, 1, FALSE } },
  { "half a domain", NCL_OP_SQRT, { -1, 4, FALSE }, { 0, 0, FALSE }, { 0, 2, TRUE } },
  { "a jump", NCL_OP_HEAV, { -1, 1, FALSE }, { 0, 0, FALSE }, { 0, 1, TRUE } },
  { "no jump", NCL_OP_MOD, { 3.25, 3.5, FALSE }, { 1, 1, FALSE }, { 0.25, 0.5, FALSE } },
};

static void
test_tight (gconstpointer data)
{
  const Tight *row = data;
  const NclInterval bounds = ncl_interval_apply (row->op, &row->a, &row->b, &row->b);

  assert_near (bounds.lo, row->bounds.lo, 1e-14);
  assert_near (bounds.hi, row->bounds.hi, 1e-14);
  g_assert_cmpint (bounds.rough, ==, row->bounds.rough);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/intervals/bounds-hold", test_bounds_hold);
  ADD_ROWS ("/intervals/tight", tight, test_tight);
  return g_test_run ();
}
