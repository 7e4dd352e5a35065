/* Stability functions against their closed forms, and against the schemes' own multipliers. */
#include "ncl-stability-function.h"
#include "setup.h"

typedef struct {
  const char *name;
  NclComplex value; /* at z = −1 + 2i */
  NclComplex on_edge;
  double left_end; /* of an edge that is closed */
} Row;

static const Row rows[] = {
  { "euler", { 0, 2 }, { -1, 1 }, -2 },
  { "heun", { -1.5, 0 }, { -2, 0 }, -2 },
  { "midpoint", { -1.5, 0 }, { -2, 0 }, -2 },
  { "rk4", { 1. / 24, 2. / 3 }, { 0, 2 * G_SQRT2 }, -2.7852935634 },
  { "nsfd-stable", { 0, 2 }, { -2, 0 }, -2 },
  { "backward-euler", { 0.25, 0.25 }, { 1, 1 }, 0 },
  { "kahan", { -1. / 13, 8. / 13 }, { 0, 5 }, 0 },
  { "implicit-midpoint", { -1. / 13, 8. / 13 }, { 0, 5 }, 0 },
  { "reference", { -0.1530918656742263, 0.3345118292392623 }, { 0, 5 }, 0 },
};

static void
test_closed_form (gconstpointer data)
{
  const Row *row = data;
  g_autoptr (NclModel) model = setup_model ("x'=y;y'=-x");
  g_autoptr (NclMap) map = ncl_map_new (model, row->name, NULL);
  const NclStabilityFunction *function = ncl_stability_function_of (map);
  const NclComplex value = ncl_stability_function_at (function, (NclComplex){ -1, 2 });

  assert_near (value.re, row->value.re, 1e-12);
  assert_near (value.im, row->value.im, 1e-12);
  assert_near (ncl_stability_function_excess (function, row->on_edge), 0, 1e-12);
  assert_near (function->across.lo, row->left_end, 0.06);
  g_assert_cmpfloat (ncl_stability_function_excess (function, (NclComplex){ -0.5, 0 }), <, 0);
  g_assert_cmpfloat (ncl_stability_function_excess (function, (NclComplex){ 1, 0 }), >, 0);
}

/* At (1, 1) the Jacobian is [−1 −1; 2 0], with the eigenvalues (−1 ± i√7)/2. A scheme claims a
 * region just when it gives the same multipliers in other coordinates, and then they are R(λΔt). */
static void
test_every_scheme (void)
{
  const double step = 0.7, state[] = { 1, 1 };
  g_autoptr (NclModel) model = setup_model ("x'=x*(2-x-y);y'=2*y*(x-1)");
  g_autoptr (NclModel) linear =
      setup_model ("x'=-(x-1)/2-sqrt(7)*(y-1)/2;y'=sqrt(7)*(x-1)/2-(y-1)/2");
  g_auto (GStrv) names = ncl_scheme_list (model);

  for (guint k = 0; names[k] != NULL; k++) {
    NclComplex multipliers[2][2];

    for (guint each = 0; each < 2; each++) {
      g_autofree double *values = setup_values (each == 0 ? model : linear, NULL, step);
      g_autoptr (NclMap) map = setup_map (each == 0 ? model : linear, names[k], "dt", values);
      g_autoptr (NclLinearizer) linearizer = ncl_linearizer_new (map, values, NULL, 0);
      const NclStabilityFunction *function = ncl_stability_function_of (map);

      ncl_linearizer_multipliers (linearizer, state, multipliers[each]);
      if (function == NULL)
        continue;

      const NclComplex value =
          ncl_stability_function_at (function, (NclComplex){ -step / 2, step * sqrt (7) / 2 });
      assert_near (multipliers[each][0].re, value.re, 1e-10);
      assert_near (fabs (multipliers[each][0].im), fabs (value.im), 1e-10);
    }
    g_test_message ("%s", names[k]);
    g_assert_cmpint (fabs (multipliers[0][0].re - multipliers[1][0].re) < 1e-10, ==,
                     ncl_scheme_has_region (model, names[k]));
  }
}

static void
test_none (void)
{
  g_autoptr (NclModel) own = setup_model ("x'=-x;#: scheme mine: x=x/(1+dt)");
  g_autoptr (NclModel) map = setup_model ("x(t+1)=x/2");

  g_assert_true (ncl_scheme_check (own, "mine", NULL));
  g_assert_false (ncl_scheme_has_region (own, "mine"));
  g_assert_false (ncl_scheme_has_region (map, NCL_REFERENCE));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/stability-function/closed-form", rows, test_closed_form);
  g_test_add_func ("/stability-function/every-scheme", test_every_scheme);
  g_test_add_func ("/stability-function/none", test_none);
  return g_test_run ();
}
