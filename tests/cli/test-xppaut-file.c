/* `export -o FILE.ode`. */
#include "calls.h"

#include <unistd.h>

#define MODEL "x'=-a*x\npar a=1\ninit x=1\n"

static void
test_same_run (void)
{
  write_scratch ("m.ode", MODEL);
  g_free (output_of ("export @m.ode -o @out.ode"));
  g_free (output_of ("export @m.ode --set a=3 --init x=2 --dt 0.25 --time 2 -o @out.ode"));

  g_autofree char *ours = output_of ("run @m.ode --set a=3 --init x=2 --dt 0.25 --time 2"),
                  *again = output_of ("run @out.ode");
  g_assert_cmpstr (again, ==, ours);
}

static void
assert_kept (const char *arguments, const char *name)
{
  g_autofree char *before = read_scratch (name, NULL);
  g_autoptr (Reply) reply = call (arguments);
  g_autofree char *after = read_scratch (name, NULL);

  g_assert_cmpint (reply->status, !=, 0);
  assert_contains (reply->err, "name");
  g_assert_cmpstr (after, ==, before);
}

static void
test_replaces_nothing_else (void)
{
  g_autofree char *link = scratch_path ("link.ode");

  write_scratch ("m.ode", MODEL);
  write_scratch ("faulty.ode", "x'=(");
  g_free (output_of ("export @m.ode -o @out.ode"));
  g_free (output_of ("save @m.ode -o @s.nullcline"));
  g_assert_cmpint (symlink ("s.nullcline", link), ==, 0);
  assert_kept ("export @m.ode -o @m.ode", "m.ode");
  assert_kept ("export logistic -o @m.ode", "m.ode");
  assert_kept ("export @m.ode -o @faulty.ode", "faulty.ode");
  assert_kept ("export @out.ode --set a=2 -o @out.ode", "out.ode");
  assert_kept ("export @m.ode -o @link.ode", "s.nullcline");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/xppaut-file/same-run", test_same_run);
  g_test_add_func ("/xppaut-file/replaces-nothing-else", test_replaces_nothing_else);
  return g_test_run ();
}
