/* Where XPPAUT reads the same text otherwise, as the manual's table lists. */
#include "reading.h"

static void
test_start_from_formula (void)
{
  g_autoptr (NclModel) model = read_model ("par a=2\nx'=0\ny'=0\nx(0)=a\ny(0)=3*a");

  g_assert_cmpfloat (model->variables[0].initial, ==, 2);
  g_assert_cmpfloat (model->variables[1].initial, ==, 6);
}

static void
test_derived_from_state (void)
{
  g_autoptr (NclModel) model = read_model ("x'=q\n!q=x+t");
  g_autofree double *values = ncl_model_values (model, NULL, 1);

  values[0] = 5;
  values[ncl_slot_time (model)] = 2;
  g_assert_cmpfloat (ncl_graph_evaluate (model->graph, model->rates[0], values), ==, 7);
}

static void
test_unknown_method (void)
{
  g_autoptr (NclModel) model = read_model ("x'=-x/2\n@ meth=0, dt=0.5");

  g_assert_false (model->is_map);
  g_assert_cmpfloat (model->dt, ==, 0.5);
}

static void
test_last_start (void)
{
  g_autoptr (NclModel) model = read_model ("x[1..2]'=1\nx[1..2](0)=[j]\nx1(0)=9");

  g_assert_cmpfloat (model->variables[0].initial, ==, 9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/differences/start-from-formula", test_start_from_formula);
  g_test_add_func ("/differences/derived-from-state", test_derived_from_state);
  g_test_add_func ("/differences/unknown-method", test_unknown_method);
  g_test_add_func ("/differences/last-start", test_last_start);
  return g_test_run ();
}
