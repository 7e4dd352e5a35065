/* The reference solver, against closed forms and SciPy's Radau method at a tolerance of 1e-11. */
#include "ncl-builtin.h"
#include "setup.h"

typedef struct {
  const char *name, *model;
  double dt;
  guint steps;
  double end[3];
} Solution;

static const Solution solutions[] = {
  { "mutualism", "mutualism", 0.5, 4, { 62.85031462746116, 8.30902910926799 } },
  { "stiff and linear", "x'=1e6*(y-x);y'=-y;init y=1", 0.1, 10, { 0.3678798090512514, 1 / G_E } },
  { "robertson",
    "a'=-0.04*a+1e4*b*c;b'=0.04*a-1e4*b*c-3e7*b^2;c'=3e7*b^2;init a=1",
    10,
    4,
    { 0.7158270687, 9.185534765e-6, 0.2841637457 } },
  { "van der pol",
    "x'=y;y'=1000*(1-x^2)*y-x;init x=2",
    1000,
    1,
    { -1.863646255, 0.0007535430865 } },
  { "oregonator",
    "a'=77.27*(b+a*(1-8.375e-6*a-b));b'=(c-(1+a)*b)/77.27;c'=0.161*(a-c);init a=1,b=2,c=3",
    30,
    2,
    { 1.000874625, 1144.336972, 83.72149967 } },
  { "deep decay", "x'=-x;init x=1", 100, 1, { 3.720075976020836e-44 } },
  { "an emptying tank", "x'=-sqrt(x);init x=1", 1.5, 1, { 0.0625 } },
  { "an empty tank", "x'=-sqrt(x);init x=1", 1, 5, { 0 } },
  { "a kink", "x'=max(1,x)", 2, 1, { G_E } },
  { "a switch", "x'=1+heav(x-1)", 2, 1, { 3 } },
  { "a pulse within a step", "x'=10*heav(t-2)*heav(2.1-t)", 10, 1, { 1 } },
  { "a pulse from the end of a step", "x'=100*heav(t-2)*heav(2.01-t)", 1, 5, { 1 } },
  { "a pulse after rest", "x'=-x+heav(t-50)*heav(51-t)", 52, 1, { (1 - 1 / G_E) / G_E } },
  { "a train of pulses", "x'=if(mod(t,1)<0.01)then(1)else(0)", 2.5, 2, { 0.05 } },
  { "a smooth pulse", "x'=100*exp(-((t-2.3)/0.01)^2)", 5, 1, { 1.772453850905516 } },
  /* The logit of the proportion is 60 sin(t/60) in each of these. */
  { "a proportion", "p'=cos(t/60)*p*(1-p);init p=0.5", 20 * G_PI, 3, { 0.5 } },
  { "an expanded capacity",
    "x'=cos(t/60)*x-cos(t/60)*x^2/k;par k=0.7;init x=0.35",
    20 * G_PI,
    6,
    { 0.35 } },
  { "a ceiling alone", "x'=cos(t/60)*(3-x);init x=1", 60 * G_PI, 1, { 1 } },
  { "two boundaries off zero", "x'=cos(t/60)*(1-x^2);init x=0.2", 60 * G_PI, 2, { 0.2 } },
  { "boundaries of a sine", "x'=cos(t/60)*sin(x);init x=1", 60 * G_PI, 2, { 1 } },
  { "a proportion driven by a variable",
    "p'=s*p*(1-p);s'=-1;init p=0.25,s=50",
    100,
    1,
    { 0.25, -50 } },
  /* Zero holds x back only until y passes 50; then x + 1 decays. */
  { "a false boundary", "x'=-x-heav(y-50);y'=1;init x=1", 51, 1, { 1 / G_E - 1, 51 } },
  /* x' = −x(1 − x)(2 − x) on the simplex, so x(2 − x)/(1 − x)² = 15 exp(−2t). */
  { "a repelling simplex",
    "u=-x-5*y;v=-3*y;mean=x*u+y*v;x'=x*(u-mean);y'=y*(v-mean);init x=0.75,y=0.25",
    10,
    4,
    { 7.5 * 1.8048513878454153e-35, 1 } },
  { "forcing with loose bounds", "x'=sin(t)^2+cos(t)^2", 5, 1, { 5 } },
};

static void
test_solution (gconstpointer data)
{
  const Solution *row = data;
  g_autoptr (NclModel) model = setup_model (row->model);
  g_autofree double *values = setup_values (model, NULL, row->dt);
  g_autoptr (NclMap) map = setup_map (model, NCL_REFERENCE, NULL, values);
  double state[NCL_MAX_VARIABLES] = { 0 };

  setup_start (model, NULL, state);
  g_assert_cmpint (setup_iterate (map, values, row->steps, state), ==, NCL_RUN_OK);
  for (guint i = 0; i < G_N_ELEMENTS (row->end); i++)
    assert_relative (state[i], row->end[i], 1e-8);
}

typedef struct {
  const char *name, *model;
  NclRunStatus status;
  double time;
} Ending;

static const Ending endings[] = {
  { "a square", "x'=x^2;init x=1", NCL_RUN_DIVERGED, 1 },
  { "a tangent", "x'=1+x^2", NCL_RUN_DIVERGED, G_PI_2 },
  { "a logarithmic blow-up", "x'=exp(x)", NCL_RUN_DIVERGED, 1 },
  { "a pole in the state", "x'=-1/x;init x=1", NCL_RUN_UNDEFINED, 0.5 },
  { "a pole in the time", "x'=1/(1-t)", NCL_RUN_UNDEFINED, 1 },
  { "an undefined start", "x'=ln(x)", NCL_RUN_UNDEFINED, 0 },
};

static void
test_ending (gconstpointer data)
{
  const Ending *row = data;
  g_autoptr (NclModel) model = setup_model (row->model);
  g_autofree double *values = setup_values (model, NULL, 1);
  g_autoptr (NclFlow) flow = ncl_flow_new (model, values, NCL_ACCURACY_PRECISE);
  double state[NCL_MAX_VARIABLES];

  setup_start (model, NULL, state);
  ncl_flow_start (flow, state, 0, 1);
  g_assert_cmpint (ncl_flow_advance (flow, 5), ==, row->status);
  assert_near (ncl_flow_elapsed (flow), row->time, 1e-6);
}

static void
test_bounded_work (void)
{
  g_autoptr (NclModel) model = setup_model ("x'=1e9*y;y'=-1e9*x");
  g_autofree double *values = setup_values (model, NULL, 1);
  g_autoptr (NclFlow) flow = ncl_flow_new (model, values, NCL_ACCURACY_PLOT);

  ncl_flow_start (flow, (double[]){ 1, 0 }, 0, 1);
  g_assert_cmpint (ncl_flow_advance (flow, 1), ==, NCL_RUN_STALLED);
}

static void
test_backward (void)
{
  g_autoptr (NclModel) model = setup_model ("x'=-x;y'=10*heav(t-2)*heav(2.1-t)");
  g_autofree double *values = setup_values (model, NULL, 1);
  g_autoptr (NclFlow) flow = ncl_flow_new (model, values, NCL_ACCURACY_PRECISE);

  ncl_flow_start (flow, (double[]){ 1, 0 }, 5, -1);
  g_assert_cmpint (ncl_flow_advance (flow, 5), ==, NCL_RUN_OK);
  assert_near (ncl_flow_state (flow)[0], exp (5), 1e-10);
  assert_near (ncl_flow_state (flow)[1], -1, 1e-10);
}

static void
test_repelling_side (void)
{
  g_autoptr (NclModel) model = setup_model ("x'=-abs(x)");
  g_autofree double *values = setup_values (model, NULL, 1);
  g_autoptr (NclFlow) flow = ncl_flow_new (model, values, NCL_ACCURACY_PLOT);

  ncl_flow_start (flow, (double[]){ 1 }, 0, 1);
  g_assert_cmpint (ncl_flow_advance (flow, 500), ==, NCL_RUN_OK);
  assert_near (ncl_flow_state (flow)[0], 0, 1e-8);
}

/* The variables are a and b in natural units, and u, v and w are the units of x, y and the time. */
static const struct {
  const char *name, *model;
  double duration;
} unit_models[] = {
  { "stiff", "x'=u/w*b;y'=v/w*(300*(1-a^2)*b-a)", 400 },
  { "populations", "x'=u/w*a*(1-b);y'=v/w*b*(a-1)", 30 },
  { "a game", "x'=u/w*a*(1-a)*(9*b-3);y'=v/w*(b-b^2)*(2-7*a)", 30 },
  { "tanks", "x'=-u/w*sqrt(a);y'=v/w*(sqrt(a)-b)", 3 },
  { "forcing", "x'=u/w*(heav(t/w-2)-a);y'=v/w*(a-b*cos(t/w))", 9 },
};

/* Returns the number of steps. */
static guint
solve_in_units (guint row, NclAccuracy accuracy, const double *units, double *end)
{
  g_autofree char *text =
      g_strconcat ("par u=1,v=1,w=1;a=x/u;b=y/v;", unit_models[row].model, NULL);
  g_autoptr (NclModel) model = setup_model (text);
  g_autofree double *values = setup_values (model, NULL, 1);
  for (guint k = 0; k < 3; k++)
    values[ncl_slot_parameter (model, k)] = values[ncl_slot_size (model, k)] = units[k];
  values[ncl_slot_limit (model)] = INFINITY;

  g_autoptr (NclFlow) flow = ncl_flow_new (model, values, accuracy);
  guint steps = 0;
  ncl_flow_start (flow, (double[]){ 0.9 * units[0], 0.2 * units[1] }, 0, 1);
  for (double left = unit_models[row].duration * units[2]; left > 0; steps++) {
    g_assert_cmpint (ncl_flow_step (flow, left), ==, NCL_RUN_OK);
    left -= ncl_flow_last_step (flow);
  }
  for (guint i = 0; i < 2; i++)
    end[i] = ncl_flow_state (flow)[i] / units[i];
  return steps;
}

static void
test_units (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (15);

  for (guint row = 0; row < G_N_ELEMENTS (unit_models); row++) {
    double want[2], got[2], units[3];
    const guint steps = solve_in_units (row, NCL_ACCURACY_PRECISE, (double[]){ 1, 1, 1 }, want);

    g_test_message ("%s", unit_models[row].name);
    for (guint trial = 0; trial < 8; trial++) {
      const gboolean precise = trial % 2 == 0;

      for (guint k = 0; k < 3; k++)
        units[k] = pow (10, g_rand_double_range (random, -15, 15));
      g_assert_cmpuint (
          solve_in_units (row, precise ? NCL_ACCURACY_PRECISE : NCL_ACCURACY_PLOT, units, got), <,
          3 * steps);
      for (guint i = 0; i < 2; i++)
        assert_near (got[i], want[i], precise ? 1e-9 : 1e-4);
    }
  }
}

/* The product xyz falls for ever in this game, and each strategy takes over in turn. */
static void
test_heteroclinic (void)
{
  g_autoptr (NclModel) model =
      setup_model ("u=y-2*z;v=z-2*x;w=x-2*y;m=x*u+y*v+z*w;x'=x*(u-m);y'=y*(v-m);z'=z*(w-m)");
  g_autofree double *values = setup_values (model, NULL, 1);
  g_autoptr (NclFlow) flow = ncl_flow_new (model, values, NCL_ACCURACY_PLOT);
  const double *x = ncl_flow_state (flow);
  guint leader = 0;

  ncl_flow_start (flow, (double[]){ 0.5, 0.3, 0.2 }, 0, 1);
  for (guint turns = 0; turns < 15;) {
    g_assert_cmpint (ncl_flow_advance (flow, 1 + ncl_flow_elapsed (flow) / 20), ==, NCL_RUN_OK);
    g_assert_cmpfloat (ncl_flow_elapsed (flow), <, 1e8);
    assert_near (x[0] + x[1] + x[2], 1, 1e-14);
    g_assert_true (x[leader] < 0.999 || ncl_flow_is_escaping (flow));
    if (x[(leader + 2) % 3] > 0.5) {
      leader = (leader + 2) % 3;
      turns++;
    }
  }
}

static void
test_escaping (void)
{
  g_autoptr (NclModel) model = setup_model ("p'=s*p*(1-p);s'=-1");
  g_autofree double *values = setup_values (model, NULL, 1);
  g_autoptr (NclFlow) flow = ncl_flow_new (model, values, NCL_ACCURACY_PLOT);

  /* The logit is 50t − t²/2: near 1 from t = 0.1 to 99.9, and on its way back after 50. */
  ncl_flow_start (flow, (double[]){ 0.5, 50 }, 0, 1);
  for (guint time = 20; time <= 120; time += 20) {
    g_assert_cmpint (ncl_flow_advance (flow, 20), ==, NCL_RUN_OK);
    g_assert_cmpint (ncl_flow_is_escaping (flow), ==, time == 60 || time == 80);
  }
}

static void
check_exact (const NclModel *model, GRand *random)
{
  g_autofree double *values = setup_values (model, NULL, 1);
  double *start = values + ncl_slot_other (model, 0);

  for (guint k = 0; k < model->n_parameters; k++)
    values[ncl_slot_parameter (model, k)] *= g_rand_double_range (random, 0.8, 1.2);
  for (guint i = 0; i < model->n; i++)
    start[i] = model->variables[i].initial * g_rand_double_range (random, 0.2, 1.2);

  g_autoptr (NclFlow) flow = ncl_flow_new (model, values, NCL_ACCURACY_PRECISE);
  const double duration = g_rand_double_range (random, 0.1, 3);
  ncl_flow_start (flow, start, model->t0, 1);
  g_assert_cmpint (ncl_flow_advance (flow, duration), ==, NCL_RUN_OK);
  values[ncl_slot_time (model)] = model->t0 + duration;
  for (guint i = 0; i < model->n; i++)
    assert_near (ncl_graph_evaluate (model->graph, model->exact[i], values),
                 ncl_flow_state (flow)[i], 1e-10);
}

static void
test_declared_solutions (void)
{
  g_auto (GStrv) ids = ncl_builtin_list (NCL_SHELF_MODELS);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint count = 0;

  for (guint k = 0; ids[k] != NULL; k++) {
    g_autoptr (NclModel) model = setup_model (ids[k]);

    if (model->exact == NULL || model->is_map)
      continue;
    g_test_message ("%s", ids[k]);
    count++;
    for (guint trial = 0; trial < 20; trial++)
      check_exact (model, random);
  }
  g_assert_cmpuint (count, >=, 6);
}

/* The stiff method takes long steps along y = cos t, which straight lines would show as corners. */
static void
test_stiff_curve (void)
{
  g_autoptr (NclModel) model = setup_model ("x'=300*(y-x);y'=z;z'=-y");
  g_autofree double *values = setup_values (model, NULL, 1);
  g_autoptr (NclFlow) flow = ncl_flow_new (model, values, NCL_ACCURACY_PLOT);
  double longest = 0, middle[3];

  ncl_flow_start (flow, (double[]){ 1, 1, 0 }, 0, 1);
  while (ncl_flow_elapsed (flow) < 50) {
    g_assert_cmpint (ncl_flow_step (flow, 0.5), ==, NCL_RUN_OK);
    ncl_flow_interpolate (flow, 0.5, middle);
    assert_near (middle[1], cos (ncl_flow_elapsed (flow) - ncl_flow_last_step (flow) / 2), 1e-3);
    longest = fmax (longest, ncl_flow_last_step (flow));
  }
  g_assert_cmpfloat (longest, >, 0.2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/flow/solution", solutions, test_solution);
  ADD_ROWS ("/flow/ending", endings, test_ending);
  g_test_add_func ("/flow/bounded-work", test_bounded_work);
  g_test_add_func ("/flow/backward", test_backward);
  g_test_add_func ("/flow/stiff-curve", test_stiff_curve);
  g_test_add_func ("/flow/repelling-side", test_repelling_side);
  g_test_add_func ("/flow/units", test_units);
  g_test_add_func ("/flow/heteroclinic", test_heteroclinic);
  g_test_add_func ("/flow/escaping", test_escaping);
  g_test_add_func ("/flow/declared-solutions", test_declared_solutions);
  return g_test_run ();
}
