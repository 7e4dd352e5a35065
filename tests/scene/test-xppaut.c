/* XPPAUT gives our numbers: on the built-in models as they are, and on the files that we write. */
#include "ncl-number.h"
#include "ncl-open.h"
#include "ncl-stepper.h"
#include "ncl-xpp.h"
#include "scenes.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#define STEPS 40
/* XPPAUT stores its results in single precision. */
#define TOLERANCE 2e-7
/* Two solvers that choose their own steps, or that place events, agree less closely. */
#define SOLVER_TOLERANCE 1e-5

static gboolean
skip_without_xppaut (void)
{
  g_autofree char *program = g_find_program_in_path ("xppaut");

  if (program == NULL)
    g_test_skip ("xppaut is not installed");
  return program == NULL;
}

/* The rows that XPPAUT writes. */
static GStrv
run_xppaut (const char *text)
{
  g_autofree char *path = scratch_path ("model.ode"), *result = scratch_path ("output.dat"),
                  *table = NULL;
  const char *const argv[] = { "xppaut", "model.ode", "-silent", NULL };

  g_test_message ("%s", text);
  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  g_assert_true (
      g_spawn_sync (scratch_folder (), (char **)argv, NULL,
                    G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                    NULL, NULL, NULL, NULL, NULL, NULL));
  g_assert_true (g_file_get_contents (result, &table, NULL, NULL));
  g_assert_cmpint (g_remove (result), ==, 0);
  return g_strsplit (g_strstrip (table), "\n", -1);
}

/* Compares the next number of a row. `least` is the size below which the error is absolute. */
static void
assert_next (char **rest, double expected, double tolerance, double least)
{
  const char *before = *rest;
  const double found = g_ascii_strtod (*rest, rest);

  g_assert_true (*rest > before);
  g_assert_cmpfloat_with_epsilon (found, expected, tolerance * MAX (fabs (expected), least));
}

/* The rows are the run of the scene's first pane. */
static void
assert_run (const NclScene *scene, GStrv rows)
{
  NclModel *model = scene->model;
  const char *scheme = model->is_map ? NCL_REFERENCE : scene->panes[0].name;
  const gboolean is_solved = !model->is_map && g_str_equal (scheme, NCL_REFERENCE);
  g_autoptr (NclMap) map = ncl_map_new (model, scheme, NULL);
  g_autofree double *parameters = ncl_scene_parameters (scene),
                    *values = ncl_model_values (model, parameters, scene->dt.value);
  g_autoptr (NclStepper) stepper = ncl_stepper_new (map, values, NULL, 0, FALSE);

  g_assert_cmpuint (g_strv_length (rows), ==, ncl_scene_steps (scene) + 1);
  ncl_stepper_load (stepper, 0, ncl_scene_start (scene, scene->selected));
  for (guint k = 0; rows[k] != NULL; k++) {
    char *rest = rows[k];

    assert_next (&rest, model->t0 + k * scene->dt.value, TOLERANCE, ncl_scene_duration (scene));
    ncl_stepper_read (stepper, 0, values);
    for (guint i = 0; i < model->n; i++)
      assert_next (&rest, values[i], is_solved ? SOLVER_TOLERANCE : TOLERANCE,
                   is_solved ? 1e-3 : 1e-23);
    ncl_stepper_advance (stepper, 1, 1);
  }
}

static void
choose_run (NclScene *scene, const char *scheme, double dt)
{
  if (!scene->model->is_map) {
    g_assert_true (ncl_scene_set_panes (scene, (const char *const[]){ scheme, NULL }, NULL));
    g_assert_true (ncl_scene_set_value (scene, NCL_SWEEP_DT, dt, NULL));
  }
  g_assert_true (ncl_scene_set_length (scene, STEPS, TRUE, NULL));
}

/* What XPPAUT makes of the written file. That also reads back, silently, with the same equations,
 * events and values. */
static GStrv
run_written (const NclScene *scene, int pane)
{
  const NclModel *model = scene->model;
  g_autoptr (GError) error = NULL;
  g_autofree char *text = ncl_xpp_text (scene, pane, &error);

  g_assert_no_error (error);

  GStrv rows = run_xppaut (text);
  g_autoptr (NclModel) again = ncl_model_parse (text, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (again->warnings->len, ==, 0);
  g_assert_cmpint (again->is_map, ==, model->is_map);
  g_assert_cmpint (ncl_model_has_events (again), ==, ncl_model_has_events (model));
  g_assert_cmpuint (again->n_aux, ==, model->n_aux);
  g_assert_cmpuint (again->n, >=, model->n);

  g_autofree double *parameters = ncl_scene_parameters (scene),
                    *ours = ncl_model_values (model, parameters, 1),
                    *theirs = ncl_model_values (again, NULL, 1);
  for (guint i = 0; i < model->n; i++)
    ours[i] = theirs[i] = again->variables[i].initial;
  for (guint i = 0; i < model->n + model->n_aux; i++) {
    const guint k = i - model->n;
    const double value = ncl_graph_evaluate (
        model->graph, i < model->n ? model->rates[i] : model->aux[k].value, ours);

    g_assert_cmpfloat_with_epsilon (
        ncl_graph_evaluate (again->graph, i < model->n ? again->rates[i] : again->aux[k].value,
                            theirs),
        value, 1e-10 * MAX (fabs (value), 1));
  }
  return rows;
}

static void
assert_written_run (NclScene *scene, const char *scheme, double dt)
{
  choose_run (scene, scheme, dt);

  g_auto (GStrv) rows = run_written (scene, 0);
  assert_run (scene, rows);
}

static void
test_model (gconstpointer id)
{
  if (skip_without_xppaut ())
    return;

  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, id);
  const NclModel *model = scene->model;
  /* At its own step a model is often meant to blow up. */
  const double dt = model->is_map ? 1 : model->dt / 16;
  const char *end = strstr (model->text, "\ndone");

  g_assert_nonnull (end);

  g_autofree char *text =
      g_strdup_printf ("%.*s\n@ %sdt=%s,total=%s,bound=1e12%s", (int)(end - model->text),
                       model->text, model->is_map ? "" : "meth=euler,", ncl_number_exact (dt).text,
                       ncl_number_exact (STEPS * dt).text, end);
  /* XPPAUT would run each preset instead of the model's own values. */
  g_autoptr (GRegex) presets = g_regex_new ("^set ", G_REGEX_MULTILINE, 0, NULL);
  g_autofree char *own = g_regex_replace_literal (presets, text, -1, 0, "# ", 0, NULL);
  g_auto (GStrv) rows = run_xppaut (own);
  scene->selected = 0;
  choose_run (scene, "euler", dt);
  assert_run (scene, rows);
  assert_written_run (scene, "euler", dt);
  assert_written_run (scene, NCL_REFERENCE, dt);
}

/* The file has the scene's values, start and scheme rather than the model's. */
static void
test_schemes (void)
{
  static const char *const schemes[] = { "euler", "heun", "rk4", NCL_REFERENCE };
  g_autoptr (NclScene) scene = scene_of ("x'=a*x-x*y+sin(t)\ny'=x-y\npar a=1\n@ t0=2\n");

  if (skip_without_xppaut ())
    return;
  g_assert_true (ncl_scene_set_value (scene, 0, 1.5, NULL));
  g_assert_true (ncl_scene_add_start (scene, (const double[]){ 2, -0.25 }, NULL));
  for (guint k = 0; k < G_N_ELEMENTS (schemes); k++)
    assert_written_run (scene, schemes[k], 0.1);
}

static void
test_notations (void)
{
  static const char *const texts[] = {
    "θ'=-β₁*θ+r-R\nsusceptibles'=susceptibles2*θ\npar β₁=2, beta1=3, r=1, R=2, susceptibles2=4",
    "start'=T+Sin+arg1+end\nend'=ceil(start)+u\npar T=1, Sin=2, arg1=3, u=4\nq1=T*2\naux P.E.=q1",
    "x'=later-x\nlater=f(sooner)*2\nsooner=x+1\nf(u)=exprel(-u)\npar big=inf\naux y=min(big,x)",
    "x(t+1)=3.2*x*(1-x)\ny(t+1)=t-y/2\ninit x=0.1",
    "S' = -βSI\nI' = βSI - γI\nβ = 0.5\nγ = 0.1\ninit S=0.9, I=0.1",
    "m x'' + c x' + k x = cos 2t\nm = 2\nc = 0.3\nk = 5\nx(0) = 1\nx'(0) = -1",
    "x''' = -x'' - |x| + x' + xp\nxp = 2\nx(0) = -1",
    "\\frac{dx}{dt} &= \\alpha x \\left(1 - y\\right) \\\\\n\\dot{y} &= e^{-x} - y\n\\alpha = 2",
    "x' = x^(1/3) + cbrt(y) + sech x + cot(y) + arctan x\ny' = sgn(x) + √(y²)\ninit x=-8, y=-1",
    "x_{n+1} = r x_n (1 - x_{n-1})\nr = 2.1\nx(0) = 0.3\nx(-1) = 0.2",
    "x[k+1] = r x[k] (1 - x[k])\nr = 3.2\nx[0] = 0.3",
    "θ[1..3]' = ω[j] + K sin(θ[mod(j,3)+1] - θ[j])\nω[1..3] = [j]\nK = 2",
    "x0'=1\nx[1..60]'=x[j-1]-x[j]\nx[1..60](0)=[j]",
    "par a[1..400]=[j]\ns0=0\ns[1..400]=s[j-1]+a[j]\nx'=s400",
  };

  for (guint k = 0; k < G_N_ELEMENTS (texts) && !skip_without_xppaut (); k++) {
    g_autoptr (NclScene) scene = scene_of (texts[k]);

    assert_written_run (scene, "euler", 0.01);
  }
}

static void
test_readable (void)
{
  g_autoptr (NclScene) scene =
      scene_of ("β'=-leak+2*-r\nleak=R*(β-1)\npar r=1, R=2\ninit β=-3\n@ dt=0.5, total=4");
  g_autofree char *text = ncl_xpp_text (scene, NCL_PANE_ALL, NULL);

  g_assert_nonnull (strstr (text, "# beta stands for β\n# R_2 stands for R\n\npar r=1, R_2=2\n"
                                  "leak=R_2*(beta-1)\nbeta'=-leak+2*(-r)\ninit beta=-3\n"));
  g_assert_nonnull (strstr (text, "dt=0.5, total=4"));
}

static void
test_quantity_names (void)
{
  g_autoptr (NclScene) scene = scene_of ("x'=gain-loss\ngain=e^x\nloss=x(t)*x");
  g_autofree char *text = ncl_xpp_text (scene, NCL_PANE_ALL, NULL);

  g_assert_nonnull (strstr (text, "gain=exp(x)\nloss=x*x\nx'=gain-loss\n"));
}

static void
append_formula (GString *text, GRand *rand, NclOp op, guint depth)
{
  static const char *const leaves[] = { "x", "y", "a", "2", "0.37", "1e-5", "pi", "-1.5" };
  const gboolean is_infix = op >= NCL_OP_ADD && op <= NCL_OP_OR;

  if (depth == 0) {
    g_string_append (text, leaves[g_rand_int_range (rand, 0, G_N_ELEMENTS (leaves))]);
    return;
  }
  g_string_append_printf (text, "%s(", is_infix ? "" : ncl_op_name (op));
  for (guint i = 0; i < ncl_op_arity (op); i++) {
    /* Half of the operations are those whose precedence matters. */
    const NclOp inner =
        g_rand_int_range (rand, NCL_OP_NEG, g_rand_boolean (rand) ? NCL_OP_LT : NCL_N_OPS);

    if (i > 0 && is_infix)
      g_string_append_printf (text, ")%s(", ncl_op_name (op));
    else if (i > 0)
      g_string_append (text, op != NCL_OP_SELECT ? "," : i == 1 ? ")then(" : ")else(");
    if (i == 0 && (op == NCL_OP_BESSELJ || op == NCL_OP_BESSELY))
      g_string_append_printf (text, "%d", g_rand_int_range (rand, -2, 3));
    else
      append_formula (text, rand, inner == NCL_OP_POLYGAMMA ? NCL_OP_NEG : inner,
                      (guint)g_rand_int_range (rand, (int)depth / 2, (int)depth));
  }
  g_string_append_c (text, ')');
}

#define RANDOM_MODEL "x'=0\ny'=0\npar a=-0.6\ninit x=0.8, y=2.3\n@ dt=1, total=1\n"

/* The value of a formula whose parts are all of moderate size, and otherwise NaN. */
static double
moderate_value (const char *formula)
{
  g_autofree char *text = g_strconcat (RANDOM_MODEL "aux value=", formula, NULL);
  g_autoptr (NclModel) model = ncl_model_parse (text, NULL);

  g_assert_nonnull (model);

  g_autofree double *values = ncl_model_values (model, NULL, 1);
  g_autoptr (GArray) parts = ncl_graph_reach (model->graph, &model->aux[0].value, 1);
  for (guint i = 0; i < model->n; i++)
    values[i] = model->variables[i].initial;
  for (guint k = 0; k < parts->len; k++)
    if (!(fabs (ncl_graph_evaluate (model->graph, g_array_index (parts, NclExpr, k), values))
          < 1e3))
      return NAN;
  return ncl_graph_evaluate (model->graph, model->aux[0].value, values);
}

static void
test_random_formulas (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (14);

  for (guint depth = 1; depth <= 8 && !skip_without_xppaut (); depth++) {
    g_autoptr (GString) text = g_string_new (RANDOM_MODEL);
    g_autoptr (GArray) expected = g_array_new (FALSE, FALSE, sizeof (double));

    for (NclOp op = NCL_OP_NEG; op < NCL_N_OPS; op++)
      for (guint found = 0; found < 3 && op != NCL_OP_POLYGAMMA;) {
        g_autoptr (GString) formula = g_string_new (NULL);

        append_formula (formula, rand, op, depth);

        const double value = moderate_value (formula->str);
        if (isnan (value))
          continue;
        found++;
        g_array_append_val (expected, value);
        g_string_append_printf (text, "aux v%u=%s\n", expected->len, formula->str);
      }

    g_autoptr (NclScene) scene = scene_of (text->str);
    g_auto (GStrv) rows = run_written (scene, NCL_PANE_ALL);
    char *rest = rows[0];
    g_array_prepend_vals (expected, (const double[]){ 0, 0.8, 2.3 }, 3);
    for (guint k = 0; k < expected->len; k++)
      assert_next (&rest, g_array_index (expected, double, k), TOLERANCE, 1e-3);
  }
}

static void
test_events (void)
{
  static const struct {
    const char *text;
    double x, y; /* at t = 4.5 */
  } rows[] = {
    /* It fires at multiples of ln 2, and x is 2 − 2·64·e^(−4.5) at the end. */
    { "x'=2-x\ny'=0\nglobal 1 x-1 {x=0; y=y+1}", 0.5780484431049846, 6 },
    /* Clocks, whose zeros fall on steps. */
    { "x'=1\ny'=0\nglobal 1 x-1 {x=0; y=y+1}", 0.5, 4 },
    { "x'=0\ny'=0\nglobal -1 mod(t,1) {x=x+1}\nglobal -1 2.5-t {y=x+y+7-x}", 4, 7 },
    { "x'=0\ny'=0\nglobal 0 t {x=x+3}\nglobal 0 cos(t) {y=y+1}", 3, 1 },
    /* Curved conditions, which the events leave as they are. */
    { "x'=0\ny'=0\nglobal 1 t^2-2 {x=x+1}\nglobal 0 sin(pi*t/0.73013+0.1) {y=y+1}", 1, 6 },
    { "x'=-x\ny'=0\ninit x=1\nglobal -1 x^2-0.3 {y=y+1}", 0.011108996538242306, 1 },
    /* Assignments in turn, through a quantity, and in a ring. */
    { "x'=0\ny'=0\ninit x=2, y=5\nq=2*y\nglobal 1 t-1 {y=x+y; x=q+x}", 16, 7 },
    { "x'=0\ny'=0\ninit x=2, y=5\nglobal 1 t-1 {x=-x; y=y+x}", -2, 3 },
    { "x'=0\ny'=0\ninit x=2, y=5\nglobal 1 t-1 {x=x+y; y=x-y; x=x-y}", 5, 2 },
    { "x'=0\ny'=0\ninit x=2, y=5\nglobal 1 t-1 {x=x*y; y=x+y; x=y-x/2}", 10, 15 },
    { "x'=0\ny'=0\ns0=x\ns[1..200]=s[j-1]+x\nglobal 1 s200+t-1 {x=1; y=s200}", 1, 201 },
    { "x'=0\ny'=0\nz[1..18]'=0\nglobal 1 t-1 {x=1;y=2;z1=x+0.123456789012345*y^2;z2=z1*2}", 1, 2 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows) && !skip_without_xppaut (); k++) {
    g_autofree char *text = g_strconcat (rows[k].text, "\n@ dt=0.125, total=4.5", NULL);
    g_autoptr (NclScene) scene = scene_of (text);
    g_auto (GStrv) run = run_written (scene, NCL_PANE_ALL);

    g_assert_cmpuint (g_strv_length (run), ==, 37);

    char *rest = run[36];
    assert_next (&rest, 4.5, TOLERANCE, 1);
    assert_next (&rest, rows[k].x, SOLVER_TOLERANCE, 1);
    assert_next (&rest, rows[k].y, SOLVER_TOLERANCE, 1);
  }
}

static void
test_refusals (void)
{
  static const char *const rows[][2] = {
    { "x'=polygamma(1,x+1)", "“polygamma”" },
    { "x'=besselj(0.5,x)", "“besselj” only for" },
    { "x'=bessely(x,1)", "“bessely” only for" },
    { "x'=-x\n#: panes nsfd", "“nsfd”" },
    { "x'=0\nglobal 1 t-1 {x=s999}\ns0=x\ns[1..999]=s[j-1]+0.123456789", "too long" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autoptr (NclScene) scene = scene_of (rows[k][0]);
    g_autoptr (GError) error = NULL;

    g_assert_null (ncl_xpp_text (scene, scene->model->panes != NULL ? 0 : NCL_PANE_ALL, &error));
    g_assert_nonnull (strstr (error->message, rows[k][1]));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);

  g_auto (GStrv) ids = ncl_builtin_list (NCL_SHELF_MODELS);
  for (guint k = 0; ids[k] != NULL; k++) {
    g_autofree char *name = g_strconcat ("/xppaut/", ids[k], NULL);
    g_test_add_data_func (name, ids[k], test_model);
  }
  g_test_add_func ("/xppaut/written/schemes", test_schemes);
  g_test_add_func ("/xppaut/written/notations", test_notations);
  g_test_add_func ("/xppaut/written/readable", test_readable);
  g_test_add_func ("/xppaut/written/quantity-names", test_quantity_names);
  g_test_add_func ("/xppaut/written/random-formulas", test_random_formulas);
  g_test_add_func ("/xppaut/written/events", test_events);
  g_test_add_func ("/xppaut/written/refusals", test_refusals);
  return g_test_run ();
}
