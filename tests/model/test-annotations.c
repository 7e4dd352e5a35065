#include "../expr/printing.h"
#include "ncl-spec.h"
#include "reading.h"

#include <math.h>

#define PLANE "x'=a*x\ny'=-y\npar a=2\ninit x=3, y=4\n"

static void
test_display (void)
{
  g_autoptr (NclModel) model =
      read_model ("#: title Model #1\n#:about  Two lines. \n#: SOURCE A, B\n" PLANE
                  "#: label a=α_1, y = N # prey\n#: panes euler , rk4");

  g_assert_cmpstr (model->title, ==, "Model #1");
  g_assert_cmpstr (model->about, ==, "Two lines.");
  g_assert_cmpstr (model->source, ==, "A, B");
  g_assert_cmpstr (ncl_model_label (model, "a"), ==, "α_1");
  g_assert_cmpstr (ncl_model_label (model, "y"), ==, "N");
  g_assert_cmpstr (ncl_model_label (model, "x"), ==, "x");
  g_assert_cmpstrv (model->panes, ((const char *[]){ "euler", "rk4", NULL }));
}

static void
test_values (void)
{
  static const double starts[] = { 1, 4, 3, -0.5 };
  g_autoptr (NclModel) model = read_model (
      PLANE "#: range a=-1:pi, dt=0.1:2\n#: box y=0:9\n@ yp=y, ylo=1, yhi=2\n#: start x=1\n"
            "#: start y=-1/2\n#: vary dt=1:2, a=3:4\n#: phi mickens:a");

  assert_range (model->parameters[0].range, -1, G_PI);
  assert_range (model->dt_range, 0.1, 2);
  assert_range (model->variables[1].box, 0, 9);
  g_assert_true (isnan (model->variables[0].box.lo));
  g_assert_cmpmem (model->starts->data, model->starts->len * sizeof (double), starts,
                   sizeof starts);
  g_assert_cmpuint (model->n_sweeps, ==, 2);
  g_assert_cmpint (model->sweeps[0].parameter, ==, NCL_SWEEP_DT);
  assert_range (model->sweeps[1].range, 3, 4);
  g_assert_cmpint (model->phi.kind, ==, NCL_PHI_MICKENS);
  g_assert_cmpint (model->phi.parameter, ==, 0);
}

static void
test_formulas (void)
{
  g_autoptr (NclModel) model = read_model (
      PLANE "#: exact x = x(0)*exp(a*t)\n#: exact y = y(0)*exp(-t) # decay\n"
            "#: scheme my-own: x = x(t) + dt*a*x(t+1)\n#: scheme my-own: y = y/(1 + phi)");
  g_autofree double *values = ncl_model_values (model, NULL, 0.5);
  const NclOwnScheme *scheme = &g_array_index (model->schemes, NclOwnScheme, 0);
  const NclExpr *next = &g_array_index (scheme->next, NclExpr, 0);

  values[0] = values[1] = 1;
  values[ncl_slot_time (model)] = G_LN2;
  values[ncl_slot_other (model, 0)] = 5;
  values[ncl_slot_rate (model)] = 2 * G_LN2;
  g_assert_cmpfloat_with_epsilon (ncl_graph_evaluate (model->graph, model->exact[0], values), 20,
                                  1e-13);
  g_assert_cmpuint (model->schemes->len, ==, 1);
  g_assert_cmpstr (scheme->name, ==, "my-own");
  g_assert_cmpfloat (ncl_graph_evaluate (model->graph, next[0], values), ==, 6);
  g_assert_cmpfloat_with_epsilon (ncl_graph_evaluate (model->graph, next[1], values),
                                  1 / (1 + 0.25 / G_LN2), 1e-15);

  g_autofree char *kept = syntax_to_text (scheme->formulas->pdata[0]);
  g_assert_cmpstr (kept, ==, "x + dt*a*x(t + 1)");
}

static void
test_faults (void)
{
  static const char *const rows[][2] = {
    { "label b=β", ":5:10: unknown name “b”" },
    { "label a", ":5:10: expected NAME=VALUE" },
    { "range a=2:1", ":5:10: the range “2:1” must run" },
    { "range a=1", "write LOW:HIGH" },
    { "range a=0:1e101", "limit of 1e100" },
    { "range dt=0:1", "greater than 0" },
    { "box z=0:1", ":5:8: unknown variable “z”; the model has x, y" },
    { "start x=0,5", "write decimals with a point" },
    { "vary b=0:1", "unknown parameter “b”; the model has a" },
    { "phi cosh", "unknown denominator" },
    { "phi exp:b", "neither a number nor a parameter" },
    { "exact x=x*t", ":5:12: an exact solution is a formula of t" },
    { "exact x=t", ":2:1: the exact solution has no line for “y”" },
    { "scheme s: x=x+k", ":5:18: unknown name “k”" },
    { "scheme s: x=x", ":2:1: the scheme “s” has no line for “y”" },
    { "scheme x=x", "#: scheme NAME: x" },
    { "scheme reference: x=x", "other than “reference”" },
    { "scheme s: x=x\n@ meth=discrete", "a map takes no scheme" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *text = g_strconcat (PLANE "#: ", rows[i][0], NULL);
    assert_refused (text, rows[i][1]);
  }
}

static void
test_phi_text (void)
{
  static const char *const specs[] = { "auto", "dt", "mickens:0.1", "exp:a", "exp:-1e-07" };
  g_autoptr (NclModel) model = read_model (PLANE);

  for (guint i = 0; i < G_N_ELEMENTS (specs); i++) {
    NclPhi phi;

    g_assert_true (ncl_spec_phi (model, specs[i], &phi, NULL));

    g_autofree char *text = ncl_spec_phi_text (model, phi);
    g_assert_cmpstr (text, ==, specs[i]);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/annotations/display", test_display);
  g_test_add_func ("/annotations/values", test_values);
  g_test_add_func ("/annotations/formulas", test_formulas);
  g_test_add_func ("/annotations/faults", test_faults);
  g_test_add_func ("/annotations/phi-text", test_phi_text);
  return g_test_run ();
}
