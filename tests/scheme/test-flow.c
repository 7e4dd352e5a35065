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
  { "dry friction", "x'=y;y'=-x-0.5*sign(y);init x=1.2", NCL_RUN_STALLED, G_PI },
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

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/flow/solution", solutions, test_solution);
  ADD_ROWS ("/flow/ending", endings, test_ending);
  g_test_add_func ("/flow/bounded-work", test_bounded_work);
  g_test_add_func ("/flow/backward", test_backward);
  g_test_add_func ("/flow/repelling-side", test_repelling_side);
  g_test_add_func ("/flow/declared-solutions", test_declared_solutions);
  return g_test_run ();
}
