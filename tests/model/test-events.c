/* Reading XPPAUT's `global` statement. */
#include "reading.h"

static const NclEvent *
first_event (const NclModel *model)
{
  g_assert_cmpuint (model->events->len, ==, 1);
  return &g_array_index (model->events, NclEvent, 0);
}

static void
test_assignments_in_order (void)
{
  g_autoptr (NclModel) model = read_model ("x'=1\ny'=0\nglobal 1 x-4 {x=2*x; y=x+y}\ninit x=3,y=1");
  const NclEvent *event = first_event (model);

  g_assert_cmpint (event->direction, ==, 1);
  g_assert_cmpfloat (value_at_start (model, event->condition), ==, -1);
  g_assert_cmpfloat (value_at_start (model, event->after[0]), ==, 6);
  g_assert_cmpfloat (value_at_start (model, event->after[1]), ==, 7);
  g_assert_true (model->autonomous);
}

static void
test_timed (void)
{
  g_autoptr (NclModel) model = read_model ("x'=-x\nglobal -1 {2-t} {x=1}");

  g_assert_cmpint (first_event (model)->direction, ==, -1);
  g_assert_false (model->autonomous);
}

static void
test_faults (void)
{
  g_autoptr (GString) many = g_string_new ("x'=1\n");

  assert_refused ("x'=1\nglobal 2 x {x=0}", "write an event as");
  assert_refused ("x'=1\nglobal 1 x", "write an event as");
  assert_refused ("x'=1\nglobal 1 x>1 {x=0}", "2:10: an event’s condition");
  assert_refused ("x'=a\npar a=1\nglobal 1 x {a=0}", "3:13: an event can change only variables");
  for (guint k = 0; k <= NCL_MAX_EVENTS; k++)
    g_string_append_printf (many, "global 1 x-%u {x=0}\n", k);
  assert_refused (many->str, "past the limit of 64 events");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/events/assignments-in-order", test_assignments_in_order);
  g_test_add_func ("/events/timed", test_timed);
  g_test_add_func ("/events/faults", test_faults);
  return g_test_run ();
}
