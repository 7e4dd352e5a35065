/* Events and sliding in the reference solver and the schemes, against closed forms. */
#include "setup.h"

#define FIRING "v'=2-v;global 1 v-1 {v=0}"
/* It lands at t = 1, 2, 2.5, 2.75 and so on, and lies still from t = 3. */
#define BALL "y'=v;v'=-2;global -1 y {v=-v/2};init y=1"
#define FRICTION "x'=v;v'=-x-0.5*sign(v);init x=3.2"

typedef struct {
  const char *name, *model, *scheme;
  double dt;
  guint steps;
  double end[2], tolerance;
} Run;

static const Run runs[] = {
  /* Four periods of ln 2, and then v = 2 − 2 exp(4 ln 2 − 3). */
  { "firing", FIRING, "reference", 1, 3, { 2 - 32 / (G_E * G_E * G_E) }, 1e-9 },
  { "between bounces", BALL, "reference", 0.75, 3, { 0.0625, 0 }, 1e-9 },
  { "bounces that pile up", BALL, "reference", 100, 10, { 0, 0 }, 1e-9 },
  { "a ball in other units",
    "y'=v;v'=-2e-9;global -1 y {v=-v/2};init y=1e-9",
    "reference",
    100,
    1,
    { 0, 0 },
    1e-18 },
  { "a ball that lifts off",
    "y'=v;v'=4*heav(t-5)-2;global -1 y {v=-v/2};init y=1",
    "reference",
    7,
    1,
    { 4, 4 },
    1e-8 },
  { "a brief crossing", "x'=0;global 1 1e-3-(t-5)^2 {x=x+1}", "reference", 10, 1, { 1 }, 0 },
  { "doses", "x'=0;global 0 mod(t,2) {x=x+1}", "reference", 7, 1, { 4 }, 0 },
  { "one event sets off another",
    "x'=1;y'=0;global 1 x-1 {x=5};global 1 x-3 {y=1}",
    "reference",
    2,
    1,
    { 6, 1 },
    1e-9 },
  /* Each half turn is 1 narrower: 3.2, −2.2, 1.2, −0.2. */
  { "dry friction", FRICTION, "reference", 1e3, 3, { -0.2, 0 }, 1e-8 },
  { "dry friction for ever", FRICTION, "reference", 1e15, 1, { -0.2, 0 }, 1e-8 },
  { "sliding onward", "x'=1;y'=-sign(y);init y=1", "reference", 5, 1, { 5, 0 }, 1e-9 },
  { "breaking loose", "v'=t-sign(v)", "reference", 3, 1, { 2 }, 1e-8 },
  /* The step to 1.5 is cut at two thirds, and the last quarter of a unit of time starts from 0. */
  { "the rest of Euler’s step", FIRING, "euler", 0.75, 1, { 0.5 }, 1e-15 },
  { "several events in a step", "v'=1;global 1 v-1 {v=0}", "euler", 3.5, 1, { 0.5 }, 1e-14 },
  { "a ball under an accurate scheme", BALL, "rk4", 0.001, 5000, { 0, 0 }, 1e-9 },
  { "a map", "x(t+1)=x+1;global 1 x-2.5 {x=0}", "reference", 1, 4, { 1 }, 0 },
};

static NclRunStatus
run (const char *text, const char *scheme, double dt, guint steps, double *state)
{
  g_autoptr (NclModel) model = setup_model (text);
  g_autofree double *values = setup_values (model, NULL, dt);
  g_autoptr (NclMap) map = setup_map (model, scheme, NULL, values);

  setup_start (model, NULL, state);
  return setup_iterate (map, values, steps, state);
}

static void
test_run (gconstpointer data)
{
  const Run *row = data;
  double state[NCL_MAX_ORDER] = { 0 };
  g_autoptr (NclModel) model = setup_model (row->model);

  g_assert_cmpint (run (row->model, row->scheme, row->dt, row->steps, state), ==, NCL_RUN_OK);
  for (guint i = 0; i < model->n; i++)
    assert_near (state[i], row->end[i], row->tolerance);
}

static void
test_every_scheme (void)
{
  static const char *const schemes[] = { "euler",
                                         "heun",
                                         "midpoint",
                                         "rk4",
                                         "nsfd",
                                         "nsfd-sequential",
                                         "nsfd-stable",
                                         "neds",
                                         "backward-euler",
                                         "kahan",
                                         "patankar",
                                         "patankar2",
                                         "symplectic-euler",
                                         "implicit-midpoint" };

  for (gsize k = 0; k < G_N_ELEMENTS (schemes); k++) {
    double state[NCL_MAX_ORDER] = { 0 };

    g_assert_cmpint (run (FIRING, schemes[k], 1e-3, 3000, state), ==, NCL_RUN_OK);
    assert_near (state[0], 2 - 32 * exp (-3), 5e-3);
  }
}

/* The gaps halve, so there is no solution past t = 2, and nothing that it could rest on. */
static void
test_pile_up_without_rest (void)
{
  double state[NCL_MAX_ORDER] = { 0 };

  g_assert_cmpint (
      run ("x'=-1;w'=0;global -1 x {w=w/2;x=w};init x=1,w=1", "reference", 3, 1, state), ==,
      NCL_RUN_STALLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/jumps/run", runs, test_run);
  g_test_add_func ("/jumps/every-scheme", test_every_scheme);
  g_test_add_func ("/jumps/pile-up-without-rest", test_pile_up_without_rest);
  return g_test_run ();
}
