/* Bad input gets the documented exit status, no output, and a message that names what is wrong. */
#include "calls.h"

typedef struct {
  const char *arguments, *named;
} Fault;

static const Fault usage[] = {
  { "run", "name a model" },
  { "ran logistic", "unknown command “ran”" },
  { "logistic logistik", "logistik" },
  { "run logistic cubic", "cubic" },
  { "models logistic", "logistic" },
  { "run logistic --colour red", "--colour" },
  { "run logistic --grid 9", "--grid" },
  { "run logistic --dt", "--dt" },
  { "run logistic --steps 5 --time 5", "not both" },
  { "run logistic --scheme euler,heun", "one scheme" },
  { "run logistic --lesson-step 1", "lesson" },
  { "save logistic", "-o FILE" },
  { "export logistic", "-o FILE" },
  { "export logistic -o @out.gif", ".png" },
  { NULL },
};

static const Fault values[] = {
  { "run logistic --scheme leapfrog", "leapfrog" },
  { "run logistic --scheme ''", "--scheme" },
  { "run logistic --set zeta=1", "zeta" },
  { "run logistic --set r", "--set" },
  { "run logistic --set r=fast", "fast" },
  { "run logistic --set r=nan", "--set" },
  { "run logistic --init zeta=1", "zeta" },
  { "run logistic --box x=2:1", "--box" },
  { "run logistic --domain x=big", "--domain" },
  { "run logistic --domain x", "--domain" },
  { "run logistic --box x=1:1", "--box" },
  { "run logistic --dt 0", "--dt" },
  { "run logistic --dt -1", "--dt" },
  { "run logistic --dt '\xff'", "--dt" },
  { "run logistic --steps 2.5", "--steps" },
  { "run logistic --steps -1", "--steps" },
  { "run logistic --time -1", "--time" },
  { "run logistic --every 0", "--every" },
  { "run logistic --phi tangent", "--phi" },
  { "run logistic --phi exp:zeta", "zeta" },
  { "bifurcate logistic --vary zeta=0:1", "zeta" },
  { "bifurcate logistic --vary r=0:1 --vary r=1:2", "differ" },
  { "basins mutualism --axes x,x", "--axes" },
  { "export logistic --view side -o @out.png", "side" },
  { "export logistic --show glitter -o @out.png", "glitter" },
  { "export logistic --size 640 -o @out.png", "--size" },
  { "export logistic --scheme euler,heun --pane 3 -o @out.png", "--pane" },
  { NULL },
};

static const Fault limits[] = {
  { "run logistic --dt 9e-31", "--dt" },
  { "run logistic --dt 2e30", "--dt" },
  { "run logistic --init x=1e300", "--init" },
  { "run logistic --steps 2e12", "limit" },
  { "errors logistic --dt 1e-12 --time 1000", "limit" },
  { "errors logistic --scheme euler,heun,midpoint,rk4,nsfd", "--scheme" },
  { "bifurcate logistic --vary r=0:1,K=1:2,dt=1:2", "at most two" },
  { "basins mutualism --grid 2001", "2000" },
  { "orbits logistic --columns 100001", "100000" },
  { "orbits logistic --keep 100001", "100000" },
  { "export logistic --size 99x100 -o @out.png", "100" },
  { "export logistic --size 100x8001 -o @out.png", "8000" },
  { "export logistic --steps 2000001 -o @out.png", "2000000" },
  { NULL },
};

static const Fault mismatches[] = {
  { "run map-fold --scheme euler", "map" },
  { "errors map-fold", "map" },
  { "nullclines logistic", "two variables" },
  { "nullclines lorenz", "two variables" },
  { "export mutualism --view cobweb -o @out.png", "one variable" },
  { "export mutualism --view cobweb -o @out.csv", "one variable" },
  { NULL },
};

static void
check_fault (Fault fault, int status)
{
  g_autoptr (Reply) reply = call (fault.arguments);

  g_assert_cmpint (reply->status, ==, status);
  g_assert_cmpstr (reply->out, ==, "");
  g_assert_false (reply->launch.wanted);
  g_assert_true (g_utf8_validate (reply->err, -1, NULL));
  assert_contains (reply->err, fault.named);
}

static void
test_refused (gconstpointer faults)
{
  for (const Fault *fault = faults; fault->arguments != NULL; fault++)
    check_fault (*fault, 2);

  g_autoptr (GDir) folder = g_dir_open (scratch_folder (), 0, NULL);
  g_assert_null (g_dir_read_name (folder));
}

static void
test_many_starts (void)
{
  g_autoptr (GString) arguments = g_string_new ("run exponential --scheme euler --steps 1");

  for (guint k = 0; k < 400; k++)
    g_string_append_printf (arguments, " --init x=%u", k);

  g_autoptr (GPtrArray) rows = rows_of (arguments->str, "n,t,x");
  g_assert_cmpuint (rows->len, ==, 800);
  check_fault ((Fault){ g_string_append (arguments, " --init x=400")->str, "400 starts" }, 2);
}

static void
test_files (void)
{
  check_fault ((Fault){ "run @absent.ode", "absent.ode" }, 1);
  check_fault ((Fault){ "save logistic -o @absent/out.nullcline", "out.nullcline" }, 1);
  check_fault ((Fault){ "export exponential --size 100x100 -o @absent/out.svg", "out.svg" }, 1);
}

static void
test_several_files (void)
{
  g_autofree char *model = scratch_path ("m.ode");

  write_scratch ("m.ode", "x' = -x\n");
  check_fault ((Fault){ "@m.ode @absent.ode", "absent.ode" }, 1);

  g_autoptr (Reply) reply = call ("logistic @m.ode --dt 0.25");
  const NclLaunch *second = reply->launch.next;
  g_assert_cmpstr (reply->launch.scene->name, ==, "logistic");
  g_assert_null (reply->launch.path);
  g_assert_cmpstr (second->path, ==, model);
  g_assert_cmpint (second->source, ==, NCL_SOURCE_MODEL);
  g_assert_cmpfloat (second->scene->dt.value, ==, 0.25);
  g_assert_null (second->next);
  ncl_launch_clear (&reply->launch);
}

static void
test_unknown_model (void)
{
  check_fault ((Fault){ "run logistik", "logistik" }, 2);
}

static void
test_place (void)
{
  g_autofree char *place = scratch_path ("typo.ode:2:11: ");

  write_scratch ("typo.ode", "x' = y\ny' = -x + zeta\n");

  g_autoptr (Reply) reply = call ("run @typo.ode");
  g_assert_cmpint (reply->status, ==, 2);
  g_assert_true (g_str_has_prefix (reply->err, place));
  assert_contains (reply->err, "zeta");
}

static void
test_forced_model (void)
{
  write_scratch ("forced.ode", "x' = y\ny' = a*sin(t) - x\npar a=1\n");
  check_fault ((Fault){ "basins @forced.ode", "depend on t" }, 2);
  check_fault ((Fault){ "nullclines @forced.ode", "depend on t" }, 2);
  check_fault ((Fault){ "bifurcate @forced.ode --vary a=0:1", "depend on t" }, 2);
  check_fault ((Fault){ "basins @forced.ode", "depend on t" }, 2);
}

/* The run would take hours if it went on after its output had failed. */
static void
test_full_output (void)
{
  const char *const arguments[] = { "nullcline", "run",     "logistic", "--scheme",
                                    "nsfd",      "--steps", "1e11",     NULL };
  char room[64], message[256] = "";
  FILE *out = fmemopen (room, sizeof room, "w"), *err = fmemopen (message, sizeof message - 1, "w");
  NclLaunch launch = { 0 };

  g_assert_cmpint (ncl_cli_run (arguments, out, err, &launch), ==, 1);
  (void)fclose (out);
  g_assert_cmpint (fclose (err), ==, 0);
  assert_contains (message, "cannot write");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/faults/usage", usage, test_refused);
  g_test_add_data_func ("/faults/values", values, test_refused);
  g_test_add_data_func ("/faults/limits", limits, test_refused);
  g_test_add_data_func ("/faults/mismatches", mismatches, test_refused);
  g_test_add_func ("/faults/many-starts", test_many_starts);
  g_test_add_func ("/faults/files", test_files);
  g_test_add_func ("/faults/several-files", test_several_files);
  g_test_add_func ("/faults/unknown-model", test_unknown_model);
  g_test_add_func ("/faults/place", test_place);
  g_test_add_func ("/faults/forced-model", test_forced_model);
  g_test_add_func ("/faults/full-output", test_full_output);
  return g_test_run ();
}
