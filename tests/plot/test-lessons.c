/* Every number in the text of a lesson or of a paper's figure is checked against what the program
 * computes for that step. */
#include "ncl-figure.h"
#include "ncl-lesson.h"
#include "ncl-open.h"
#include "ncl-prose.h"

#include <math.h>
#include <string.h>

static guint
number_at (GStrv words, guint index)
{
  return (guint)g_ascii_strtoull (words[index], NULL, 10);
}

static const NclSide *
side_at (const NclResults *results, GStrv words)
{
  return g_str_equal (words[1], "t") ? &results->truth : &results->panes[number_at (words, 1)];
}

/* Of the selected start, unless a fourth word names another. */
static const NclFate *
fate_at (const NclResults *results, GStrv words)
{
  return &g_array_index (side_at (results, words)->verdict->fates, NclFate,
                         words[3] != NULL ? number_at (words, 3) : results->scene->selected);
}

static const NclBifurcation *
bifurcation_at (const NclResults *results, GStrv words)
{
  const GArray *found = side_at (results, words)->branches->bifurcations;

  g_assert_cmpuint (number_at (words, 2), <, found->len);
  return &g_array_index (found, NclBifurcation, number_at (words, 2));
}

static const NclPoint *
point_at (const NclResults *results, GStrv words)
{
  g_assert_cmpuint (number_at (words, 1), <, results->truth.equilibria->points->len);
  return ncl_points_get (results->truth.equilibria, number_at (words, 1));
}

/* From the least value of a variable on the only cycle to the greatest. */
static double
swing_of (const GArray *cycles, guint variable)
{
  double least = INFINITY, most = -INFINITY;

  g_assert_cmpuint (cycles->len, ==, 1);

  const NclOrbit *orbit = g_array_index (cycles, NclCycle, 0).orbit;
  for (guint k = 0; k < orbit->length; k++) {
    least = fmin (least, ncl_orbit_point (orbit, k)[variable]);
    most = fmax (most, ncl_orbit_point (orbit, k)[variable]);
  }
  return most - least;
}

static double
cycle_bifurcation_at (const NclCycleBranches *cycles, guint index, NclCycleBifurcationType type)
{
  g_assert_cmpuint (cycles->bifurcations->len, >, index);
  g_assert_cmpint (ncl_cycle_bifurcation (cycles, index)->type, ==, type);
  return ncl_cycle_bifurcation (cycles, index)->value;
}

static double
period_of (const GArray *cycles)
{
  g_assert_cmpuint (cycles->len, ==, 1);
  return g_array_index (cycles, NclCycle, 0).period;
}

static double
last_error (const NclSide *side)
{
  return g_array_index (side->error->points, double, side->error->points->len - 1);
}

static gboolean
has_finding (const NclSide *side, const char *id)
{
  g_auto (GStrv) findings = ncl_side_findings (side);

  return id == NULL ? findings[0] != NULL : g_strv_contains ((const char *const *)findings, id);
}

/* 1 or 0 for a fact that is true or false, and −1 for one that has a value instead. */
static int
holds (const NclResults *results, GStrv words)
{
  guint count = 0;

  if (g_str_equal (words[0], "finds") || g_str_equal (words[0], "lacks")
      || g_str_equal (words[0], "clean"))
    return has_finding (side_at (results, words), words[2]) == g_str_equal (words[0], "finds");
  if (g_str_equal (words[0], "never"))
    return isnan (*side_at (results, words)->critical_step) != 0;
  if (g_str_equal (words[0], "exact"))
    return side_at (results, words)->convergence->exact;
  if (g_str_equal (words[0], "ends-in") && g_str_equal (words[2], "rest"))
    return fate_at (results, words)->kind == NCL_FATE_POINT;
  if (g_str_equal (words[0], "ends-in"))
    return fate_at (results, words)->kind
           == (g_str_equal (words[2], "chaos") ? NCL_FATE_CHAOS : NCL_FATE_CYCLE);
  if (g_str_equal (words[0], "subcritical") || g_str_equal (words[0], "supercritical"))
    return g_strcmp0 (ncl_criticality_id (bifurcation_at (results, words)->criticality), words[0])
           == 0;
  if (g_str_equal (words[0], "type"))
    return g_str_equal (ncl_point_type_id (point_at (results, words)->type), words[2]);
  if (g_str_equal (words[0], "stable-points")) {
    for (guint k = 0; k < results->truth.equilibria->points->len; k++)
      count += ncl_points_get (results->truth.equilibria, k)->stability == NCL_STABLE;
    return count == number_at (words, 1);
  }
  if (!g_str_equal (words[0], "no-artifact"))
    return -1;

  const GArray *found = side_at (results, words)->branches->bifurcations;
  for (guint k = 0; k < found->len; k++)
    count += g_array_index (found, NclBifurcation, k).artifact;
  return count == 0 && found->len == results->truth.branches->bifurcations->len;
}

static double
value_of_side (const NclResults *results, GStrv words)
{
  const NclSide *side = side_at (results, words);
  const char *name = words[0];

  if (g_str_equal (name, "end")) {
    g_assert_cmpint (fate_at (results, words)->kind, ==, NCL_FATE_POINT);
    return fate_at (results, words)->state[number_at (words, 2)];
  }
  if (g_str_equal (name, "negative"))
    return (double)g_array_index (side->verdict->departures, NclDeparture, results->scene->selected)
        .negative_at;
  if (g_str_equal (name, "multiplier"))
    return ncl_points_counterpart (side->verdict->fixed_points, number_at (words, 2))
        ->spectrum[number_at (words, 3)]
        .re;
  if (g_str_equal (name, "bifurcation"))
    return bifurcation_at (results, words)->value;
  if (g_str_equal (name, "q") || g_str_equal (name, "least-q") || g_str_equal (name, "phi"))
    return name[0] == 'q'   ? side->tuning.q
           : name[0] == 'l' ? side->tuning.q_least
                            : side->tuning.phi;
  if (g_str_equal (name, "critical"))
    return *side->critical_step;
  if (g_str_equal (name, "differs"))
    return 100 * side->basins->differs;
  if (g_str_equal (name, "order"))
    return side->convergence->order;
  g_assert_cmpstr (name, ==, "error");
  return last_error (side);
}

/* At a steady state in the plane. The last two are the constants of the
 * quadratic formula, as the Jacobian and its eigenvalues imply them. */
static double
value_of_jacobian (const NclPoint *point, GStrv words)
{
  const double *entries = point->jacobian, trace = entries[0] + entries[3],
               determinant = entries[0] * entries[3] - entries[1] * entries[2];
  const NclComplex a = point->spectrum[0], b = point->spectrum[1];

  if (g_str_equal (words[2], "entry"))
    return entries[number_at (words, 3)];
  if (g_str_equal (words[2], "real"))
    return point->spectrum[number_at (words, 3)].re;
  if (g_str_equal (words[2], "imaginary"))
    return fabs (a.im);
  if (g_str_equal (words[2], "trace"))
    return trace;
  if (g_str_equal (words[2], "determinant"))
    return determinant;
  if (g_str_equal (words[2], "factor"))
    return (trace * trace - pow (a.re - b.re, 2) + pow (a.im - b.im, 2)) / determinant;
  g_assert_cmpstr (words[2], ==, "divisor");
  return trace / ((a.re + b.re) / 2);
}

static double
value_of (const NclResults *results, GStrv words)
{
  const NclScene *scene = results->scene;
  const char *name = words[0];

  if (g_str_equal (name, "dt") || g_str_equal (name, "time"))
    return name[0] == 'd' ? scene->dt.value : ncl_scene_duration (scene);
  if (g_str_equal (name, "value"))
    return scene->sliders[ncl_model_find_parameter (scene->model, words[1])].value;
  if (g_str_equal (name, "start"))
    return ncl_scene_start (scene, scene->selected)[number_at (words, 1)];
  if (g_str_equal (name, "swing"))
    return swing_of (results->truth.cycles, number_at (words, 1));
  if (g_str_equal (name, "cycle-fold"))
    return cycle_bifurcation_at (results->truth.cycle_branches, 0, NCL_CYCLE_FOLD);
  if (g_str_equal (name, "doubling"))
    return cycle_bifurcation_at (results->truth.cycle_branches, number_at (words, 1),
                                 NCL_CYCLE_DOUBLING);
  if (g_str_equal (name, "period"))
    return period_of (results->truth.cycles);
  if (g_str_equal (name, "share"))
    return 100 * ncl_basins_attractor (results->truth.basins, number_at (words, 1))->share;
  if (g_str_equal (name, "jacobian"))
    return value_of_jacobian (point_at (results, words), words);
  if (!g_str_equal (name, "point") && !g_str_equal (name, "decay"))
    return value_of_side (results, words);

  const NclPoint *point = point_at (results, words);
  return name[0] == 'p' ? point->state[number_at (words, 2)]
                        : -point->spectrum[number_at (words, 2)].re;
}

/* A number stands for whatever rounds to it; a whole one, but for a percentage, for itself. */
static void
check_number (const char *where, const char *fact, const char *written, double computed)
{
  g_autoptr (GString) ascii = g_string_new (written);
  const char *point = strchr (written, '.');
  const gboolean is_share = g_str_has_suffix (written, "%");
  const double tolerance = point != NULL ? 0.5 * pow (10, -(double)strspn (point + 1, "0123456789"))
                           : is_share    ? 0.5
                                         : 1e-6;

  g_string_replace (ascii, "−", "-", 0);
  if (!(fabs (g_ascii_strtod (ascii->str, NULL) - computed) <= tolerance))
    g_test_fail_printf ("%s: the text says %s, but %s is %.9g", where, written, fact, computed);
}

/* What the view shows, and what else the facts speak of. */
static NclNeeds
needs_of_claim (const NclScene *scene, GStrv claim)
{
  NclNeeds needs = ncl_needs_of_view (scene);

  for (GStrv fact = claim + 2; *fact != NULL; fact++)
    if (g_str_has_prefix (*fact, "bifurcation.t"))
      needs.truth |= NCL_NEED (BRANCHES);
    else if (g_str_has_prefix (*fact, "bifurcation"))
      needs.panes |= NCL_NEED (BRANCHES);
    else if (g_str_has_prefix (*fact, "ends-in"))
      needs.panes |= NCL_NEED (VERDICT);
    else if (g_str_has_prefix (*fact, "swing") || g_str_has_prefix (*fact, "period"))
      needs.truth |= NCL_NEED (CYCLES);
    else if (g_str_has_prefix (*fact, "cycle-fold") || g_str_has_prefix (*fact, "doubling"))
      needs.truth |= NCL_NEED (CYCLE_BRANCHES);
  return needs;
}

static void
check_step (const NclScene *scene, const char *text, GStrv claim)
{
  const NclNeeds shown = needs_of_claim (scene, claim);
  const guint errors = scene->model->is_map || scene->starts->len == 0
                           ? 0
                           : NCL_NEED (ERROR) | (scene->model->n == 1 ? NCL_NEED (CONVERGENCE) : 0);
  const NclParts pictures = NCL_NEED (DIAGRAM) | NCL_NEED (REGIMES);
  g_autoptr (NclResults) results = ncl_results_compute (
      scene, (NclNeeds){ shown.truth & ~pictures, (shown.panes & ~pictures) | errors },
      NCL_FINEST_BUDGET, NULL, NULL);
  g_autoptr (GRegex) numbers = g_regex_new ("−?[0-9]+(\\.[0-9]+)?%?", 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree char *where = g_strconcat (claim[0], " step ", claim[1], NULL);

  g_assert_null (ncl_view_refusal (scene, scene->view));
  g_regex_match (numbers, text, 0, &match);
  for (GStrv fact = claim + 2; *fact != NULL; fact++) {
    g_auto (GStrv) words = g_strsplit (*fact, ".", -1);

    if (holds (results, words) == 0)
      g_test_fail_printf ("%s: %s does not hold", where, *fact);
    if (holds (results, words) >= 0)
      continue;
    g_assert_true (g_match_info_matches (match));

    g_autofree char *written = g_match_info_fetch (match, 0);
    check_number (where, *fact, written, value_of (results, words));
    g_match_info_next (match, NULL);
  }
  if (g_match_info_matches (match))
    g_test_fail_printf ("%s has a number that no fact checks", where);
}

static GStrv
find_claim (const char *id, guint step)
{
  g_autofree char *contents = NULL, *prefix = g_strdup_printf ("%s %u", id, step + 1);

  g_assert_true (g_file_get_contents (
      g_test_get_filename (G_TEST_DIST, "plot", "lesson-claims.txt", NULL), &contents, NULL, NULL));

  g_auto (GStrv) lines = g_strsplit (contents, "\n", -1);
  for (GStrv line = lines; *line != NULL; line++)
    if (g_str_has_prefix (*line, prefix))
      return g_strsplit (*line, " ", -1);
  g_error ("%s has no line in lesson-claims.txt", prefix);
}

/* A text as it is read out, less the digits that are no quantities: indices and squares. All its
 * mathematics must be readable. */
static char *
spell_out (const char *text)
{
  g_autofree char *plain = ncl_prose_to_text (text);
  g_autoptr (GRegex) scripts = g_regex_new ("_\\([0-9, ]+\\)|\\^\\(2\\)", 0, 0, NULL);

  g_assert_null (strchr (plain, '$'));
  return g_regex_replace_literal (scripts, plain, -1, 0, "", 0, NULL);
}

static void
test_item (gconstpointer id)
{
  NclSource source = NCL_SOURCE_MODEL;
  g_autoptr (NclScene) whole = ncl_scene_open (id, &source, NULL);

  g_assert_nonnull (whole);
  for (guint step = 0; step < whole->lesson->texts->len; step++) {
    g_autoptr (NclScene) scene = ncl_scene_go_to_step (whole, step);
    g_auto (GStrv) claim = find_claim (id, step);
    g_autofree char *text = spell_out (whole->lesson->texts->pdata[step]);

    check_step (scene, text, claim);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (NclShelf shelf = NCL_SHELF_FIGURES; shelf <= NCL_SHELF_LESSONS; shelf++) {
    g_auto (GStrv) ids = ncl_builtin_list (shelf);

    for (GStrv id = ids; *id != NULL; id++) {
      g_autofree char *path = g_strconcat ("/lessons/", *id, NULL);
      g_test_add_data_func_full (path, g_strdup (*id), test_item, g_free);
    }
  }
  return g_test_run ();
}
