/* Models typed with no box. Their answers come from closed forms, and must not change with the
 * units, the names, the order of the equations, or where in the sweep the parameter stands. */
#include "ncl-builtin.h"
#include "ncl-cycles.h"
#include "ncl-number.h"
#include "study.h"

#include <string.h>

#define MOST_VARIABLES 4
#define DISGUISES 3

/* The variables are x, y, z and w, and the parameter is p. The steady states, their stability and
 * the start's fate are those at p = `value`. */
typedef struct {
  const char *name;
  const char *rates[MOST_VARIABLES];
  double start[MOST_VARIABLES];
  NclRange sweep;
  const char *bifurcations;
  double value;
  guint n_steady, n_stable;
  NclFateKind fate;
} Bare;

static const Bare models[] = {
  /* p = 1 + a² */
  { "brusselator",
    { "3-(p+1)*x+x^2*y", "p*x-x^2*y" },
    { 1, 1 },
    { 0, 14 },
    "hopf 10",
    12,
    1,
    0,
    NCL_FATE_CYCLE },
  /* The trace vanishes at x² = 1 − 0.064. */
  { "fitzhugh-nagumo",
    { "x-x^3/3-y+p", "0.08*(x+0.7-0.8*y)" },
    { -1, 0 },
    { 0, 2 },
    "hopf 0.33128134, hopf 1.41871866",
    1,
    1,
    0,
    NCL_FATE_CYCLE },
  /* p = 2x³/(1 + x²)² where 2x³ = 5000(x² − 1) */
  { "budworm, with a huge capacity",
    { "p*x*(1-x/5000)-x^2/(1+x^2)" },
    { 0.1 },
    { 1e-4, 0.8 },
    "fold 7.99999872e-4, fold 0.50010003",
    0.3,
    4,
    2,
    NCL_FATE_POINT },
  { "lorenz",
    { "10*(y-x)", "p*x-y-x*z", "x*y-8/3*z" },
    { 1, 1, 1 },
    { 0, 30 },
    "pitchfork 1, hopf 24.73684211, hopf 24.73684211",
    28,
    3,
    0,
    NCL_FATE_CHAOS },
  { "enrichment",
    { "x*(1-x/p)-x*y/(1+x)", "y*(x/(1+x)-0.5)" },
    { 1, 0.3 },
    { 0.5, 7 },
    "transcritical 1, hopf 3",
    2,
    3,
    1,
    NCL_FATE_POINT },
  { "a toggle",
    { "p/(1+y^2)-x", "p/(1+x^2)-y" },
    { 1, 0.5 },
    { 0, 10 },
    "pitchfork 2",
    6,
    3,
    2,
    NCL_FATE_POINT },
  { "subcritical, with no start",
    { "p*x+x^3-x^5" },
    { 0 },
    { -1, 1 },
    "fold -0.25, fold -0.25, pitchfork 0",
    -0.1,
    5,
    3,
    NCL_FATE_POINT },
  { "a saddle-node",
    { "p-x^2", "-y" },
    { 0.5, 1 },
    { -1, 1 },
    "fold 0",
    -0.5,
    0,
    0,
    NCL_FATE_FAILED },
  { "a chemostat",
    { "p*(9-x)-2*x*y/(1+x)", "y*(x/(1+x)-p)" },
    { 9, 0.01 },
    { 0.05, 1.5 },
    "transcritical 0.9",
    0.5,
    2,
    1,
    NCL_FATE_POINT },
  /* Thresholds are where the basic reproduction number is 1. */
  { "a conserved total",
    { "0.2*y-p*x*y/1000", "p*x*y/1000-0.2*y" },
    { 490, 10 },
    { 0.05, 1 },
    "transcritical 0.4",
    0.8,
    0,
    0,
    NCL_FATE_POINT },
  { "births and deaths",
    { "0.02*(y+z)-p*x*y/(x+y+z)", "p*x*y/(x+y+z)-0.12*y", "0.1*y-0.02*z" },
    { 990, 10, 0 },
    { 0, 1 },
    "transcritical 0.12",
    0.5,
    0,
    0,
    NCL_FATE_POINT },
  /* The rate has corners at x = 1, where p = 1, and at x = 2, where p = −1. */
  { "folds at corners",
    { "p-x+3*max(0,min(1,x-1))" },
    { 0.3 },
    { -3, 3 },
    "fold -1, fold 1",
    0.5,
    3,
    2,
    NCL_FATE_POINT },
  /* Every branch is a saddle on both sides of the turn. */
  { "a fold with a Hopf point",
    { "p-x^2", "x*y-z", "y+x*z" },
    { 1, 0.1, 0.1 },
    { -1, 1 },
    "fold 0, hopf 0",
    0.5,
    2,
    0,
    NCL_FATE_FAILED },
  { "extinction at 0/0",
    { "x*(1-x)-3*x*y/(x+y)", "y*(x/(x+y)-p)" },
    { 0.5, 0.3 },
    { 0.7, 1.5 },
    NULL,
    0.2,
    1,
    0,
    NCL_FATE_POINT },
  { "a heteroclinic cycle",
    { "x*(1-x-0.7*y-p*z)", "y*(1-y-0.7*z-p*x)", "z*(1-z-0.7*x-p*y)" },
    { 0.6, 0.5, 0.1 },
    { 1.1, 1.8 },
    "hopf 1.3",
    1.6,
    5,
    0,
    NCL_FATE_UNDECIDED },
};

/* The model in other units, names and order; or as it is, if `random` is NULL. */
static char *
disguise (const Bare *row, GRand *random, double value)
{
  GString *text = g_string_new (NULL);
  guint n = 0;

  while (n < MOST_VARIABLES && row->rates[n] != NULL)
    n++;

  const guint first = random != NULL ? (guint)g_rand_int_range (random, 0, (int)n) : 0;
  const double pace = random != NULL ? pow (10, g_rand_double_range (random, -15, 15)) : 1;
  for (guint k = 0; k < n; k++) {
    const guint i = (first + n - k) % n;
    const double unit = random != NULL ? pow (10, g_rand_double_range (random, -15, 15)) : 1;
    const char name = (char)('A' + (first + 3 * k) % 7);

    g_string_append_printf (text, "%c=%cq/%s;", "xyzw"[i], name, ncl_number_exact (unit).text);
    g_string_append_printf (text, "%cq'=%s*(%s);", name, ncl_number_exact (unit * pace).text,
                            row->rates[i]);
    g_string_append_printf (text, "init %cq=%s;", name,
                            ncl_number_exact (unit * row->start[i]).text);
  }
  g_string_append_printf (text, "par p=%s", ncl_number_exact (value).text);
  return g_string_free (text, FALSE);
}

static NclBranches *
find_branches (Study *study, NclSweep sweep)
{
  const guint slot = ncl_sweep_slot (study->model, sweep);

  study_cover (study, &sweep, 1);

  g_autoptr (NclTotals) totals =
      ncl_totals_find_across (study->model, study->true_values, study->start, &slot, 1);
  NclProblem problem = study->truth;
  problem.totals = totals;
  return ncl_branches_find (&problem, sweep, NULL);
}

static guint
count_bifurcations (const NclBranches *branches, const char *type, double value, double within)
{
  guint count = 0;

  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);
    count += g_str_equal (ncl_bifurcation_id (found->type), type)
             && fabs (found->value - value) < within;
  }
  return count;
}

static void
check_sweep (const Bare *row, GRand *random)
{
  g_autofree char *text = disguise (
      row, random, ncl_range_at (row->sweep, random != NULL ? g_rand_double (random) : 0));
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = text });
  g_autoptr (NclBranches) branches = find_branches (study, (NclSweep){ 0, row->sweep, FALSE });
  guint count = 0;

  g_test_message ("%s", text);
  for (const char *expected = row->bifurcations; *expected != '\0'; count++) {
    double value = NAN;
    g_autofree char *type = study_take_pair (&expected, &value);

    g_assert_cmpuint (
        count_bifurcations (branches, type, value, 1e-6 * ncl_range_width (row->sweep)), >, 0);
  }
  g_assert_cmpuint (branches->bifurcations->len, ==, count);
}

static guint
count_stable (const NclPoints *points)
{
  guint count = 0;

  for (guint k = 0; k < points->points->len; k++)
    count += ncl_points_get (points, k)->stability == NCL_STABLE;
  return count;
}

static void
check_portrait (const Bare *row, GRand *random)
{
  g_autofree char *text = disguise (row, random, row->value);
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = text });
  g_autoptr (GArray) fates = study_true_fates (study);
  g_autoptr (GArray) cycles = ncl_cycles_find (&study->truth, study->equilibria, fates);

  g_test_message ("%s", text);
  g_assert_cmpuint (study->equilibria->points->len, ==, row->n_steady);
  g_assert_cmpuint (count_stable (study->equilibria), ==, row->n_stable);
  g_assert_cmpint (g_array_index (fates, NclFate, 0).kind, ==, row->fate);
  g_assert_cmpuint (cycles->len, ==, row->fate == NCL_FATE_CYCLE);
}

static void
test_bare (gconstpointer data)
{
  const Bare *row = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (g_str_hash (row->name));

  for (guint k = 0; k <= DISGUISES; k++) {
    check_portrait (row, k > 0 ? random : NULL);
    if (row->bifurcations != NULL)
      check_sweep (row, k > 0 ? random : NULL);
  }
}

/* Without its box a model may show more, but only outside it. */
static void
check_same_branches (Study *boxed, Study *bare)
{
  const NclSweep sweep = boxed->model->sweeps[0];
  g_autoptr (NclBranches) known = find_branches (boxed, sweep);
  g_autoptr (NclBranches) found = find_branches (bare, sweep);
  guint inside = 0;

  for (guint k = 0; k < known->bifurcations->len; k++) {
    const NclBifurcation *one = &g_array_index (known->bifurcations, NclBifurcation, k);
    g_assert_cmpuint (count_bifurcations (found, ncl_bifurcation_id (one->type), one->value,
                                          1e-6 * ncl_range_width (sweep.range)),
                      >, 0);
  }
  for (guint k = 0; k < found->bifurcations->len; k++)
    inside += ncl_box_has (boxed->box, boxed->model->n,
                           g_array_index (found->bifurcations, NclBifurcation, k).state, 0);
  g_assert_cmpuint (inside, ==, known->bifurcations->len);
}

static void
test_without_box (gconstpointer id)
{
  g_autofree char *text = ncl_builtin_text (NCL_SHELF_MODELS, id);
  g_autoptr (GRegex) boxes =
      g_regex_new ("^#: box.*$|,? ?[xy](lo|hi)=[^,\n]*", G_REGEX_MULTILINE, 0, NULL);
  g_autofree char *stripped = g_regex_replace_literal (boxes, text, -1, 0, "", 0, NULL);
  g_autoptr (Study) boxed = study_new (&(StudySpec){ .model = id });
  g_autoptr (Study) bare = study_new (&(StudySpec){ .model = stripped });
  g_autoptr (GArray) known = study_true_fates (boxed);
  g_autoptr (GArray) found = study_true_fates (bare);
  guint inside = 0;

  for (guint i = 0; i < bare->model->n; i++)
    g_assert_true (isnan (bare->given[i].lo));
  for (guint k = 0; k < bare->equilibria->points->len; k++) {
    const NclPoint *point = ncl_points_get (bare->equilibria, k);

    if (ncl_box_has (boxed->box, boxed->model->n, point->state, 0)) {
      g_assert_cmpint (study_find_point (boxed->equilibria, point->state, 1e-9)->type, ==,
                       point->type);
      inside++;
    }
  }
  g_assert_cmpuint (inside, ==, boxed->equilibria->points->len);
  /* A forced model has no fates or branches, but its scales must still be found. */
  for (guint i = 0; i < bare->model->n && !bare->model->autonomous; i++)
    assert_relative (ncl_range_width (bare->box[i]), ncl_range_width (boxed->box[i]), 0.5);
  if (!bare->model->autonomous)
    return;
  g_assert_cmpint (ncl_fates_compare (&g_array_index (known, NclFate, 0),
                                      &g_array_index (found, NclFate, 0), boxed->equilibria,
                                      boxed->box),
                   ==, NCL_AGREEMENT_SAME);
  if (boxed->model->n_sweeps > 0 && boxed->model->sweeps[0].parameter != NCL_SWEEP_DT)
    check_same_branches (boxed, bare);
}

/* A pulse runs down the chain and dies at its end, long after the far cells first stir. */
static void
test_wave (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model = "f(u)=u*(1-u)*(u-0.1);v0'=f(v0)-w0+0.3*(v1-v0);v24'=f(v24)-w24+0.3*(v23-v24);"
               "v[1..23]'=f(v[j])-w[j]+0.3*(v[j-1]-2*v[j]+v[j+1]);"
               "w[0..24]'=0.005*(v[j]-2*w[j]);init v[0..2]=1" });
  g_autoptr (GArray) fates = study_true_fates (study);

  g_assert_cmpint (g_array_index (fates, NclFate, 0).kind, ==, NCL_FATE_POINT);
  g_assert_cmpfloat (study->box[1].hi, >, 0.9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);

  g_auto (GStrv) ids = ncl_builtin_list (NCL_SHELF_MODELS);
  ADD_ROWS ("/units", models, test_bare);
  g_test_add_func ("/units/wave", test_wave);
  for (guint k = 0; ids[k] != NULL; k++)
    setup_add_row ("/without-box", ids[k], ids[k], test_without_box);
  return g_test_run ();
}
