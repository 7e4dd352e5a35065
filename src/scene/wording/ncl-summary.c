/* What a pane shows in the views that cover more than the present values. */
#include "ncl-name.h"
#include "ncl-number.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_NAMED 3
/* A few cells along a border always differ. */
#define NEGLIGIBLE_SHARE 0.005
/* As a share of the sweep: about a pixel, so that the diagrams look the same. */
#define SLIGHT_MOVE 0.003

static NclNumberText
percent (double share)
{
  NclNumberText text = ncl_number_pretty (100 * share, share < 0.01 ? 1 : share < 0.1 ? 2 : 3);

  g_strlcat (text.text, "%", sizeof text.text);
  return text;
}

char *
ncl_word_bifurcation (const NclScene *scene, const NclBifurcation *bifurcation)
{
  g_autofree char *name = ncl_word_slider (scene->model, scene->sweeps[0].parameter),
                  *state = ncl_word_state (scene->model, bifurcation->state);

  return g_strdup_printf ("%s: %s = %s, %s%s%s", ncl_bifurcation_name (bifurcation->type), name,
                          ncl_number_pretty (bifurcation->value, 8).text, state,
                          bifurcation->artifact ? "; " : "",
                          bifurcation->artifact ? _ ("the scheme’s artifact") : "");
}

char *
ncl_word_attractor (const NclModel *model, const NclAttractor *attractor)
{
  if (attractor->kind != NCL_ATTRACTOR_NEUTRAL)
    return ncl_word_fate (model, &attractor->fate);
  return g_strdup (attractor->fate.kind == NCL_FATE_POINT ? _ ("curve of steady states")
                                                          : _ ("closed orbits"));
}

char *
ncl_word_outcome (const NclScene *scene, NclOutcome outcome)
{
  const char *const names[] = { _ ("undecided"),
                                _ ("one steady state"),
                                _ ("false fixed point"),
                                _ ("two attractors"),
                                _ ("three or more attractors"),
                                _ ("a cycle"),
                                _ ("chaos"),
                                _ ("blow-up") };
  g_autofree char *first = ncl_name_plain (scene->model->variables[scene->axes[0]].label),
                  *second = ncl_name_plain (scene->model->variables[scene->axes[1]].label);

  if (outcome.regime != NCL_REGIME_POINT || outcome.extinct == 0)
    return g_strdup (names[outcome.regime]);

  g_autofree char *zeros = outcome.extinct == 3 ? g_strconcat (first, " = ", second, NULL)
                                                : g_strdup (outcome.extinct == 1 ? first : second);
  return g_strdup_printf (_ ("steady state with %s = 0"), zeros);
}

static char *
list_bifurcations (const NclScene *scene, const NclBranches *branches, gboolean artifacts)
{
  g_autofree char *name = ncl_word_slider (scene->model, scene->sweeps[0].parameter);
  GString *list = g_string_new (NULL);
  const NclBifurcation *last = NULL;
  guint count = 0;

  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);

    /* Symmetric branches bifurcate together. */
    if (found->artifact != artifacts
        || (last != NULL && last->type == found->type
            && fabs (last->value - found->value) <= 1e-6 * fabs (found->value))
        || count++ >= MAX_NAMED)
      continue;
    last = found;
    g_string_append (list, count > 1 ? ", " : "");
    /* Translators: for example "fold at r = 0.59" */
    g_string_append_printf (list, _ ("%s at %s = %s"), ncl_bifurcation_name (found->type), name,
                            ncl_number_pretty (found->value, 5).text);
  }
  return g_string_free (g_string_append (list, count > MAX_NAMED ? ", …" : ""), FALSE);
}

static guint
count_type (const NclBranches *branches, NclBifurcationType type, const NclBifurcation **first)
{
  guint count = 0;

  for (guint k = 0; k < branches->bifurcations->len; k++)
    if (g_array_index (branches->bifurcations, NclBifurcation, k).type == type && count++ == 0)
      *first = &g_array_index (branches->bifurcations, NclBifurcation, k);
  return count;
}

/* Says so if the scheme's only artifacts are the ODE's Hopf points, in other places. */
static gboolean
add_moved_hopf (GString *sentence, const NclResults *results, const NclBranches *branches,
                NclTone *tone)
{
  const NclBifurcation *hopf = NULL, *moved = NULL;
  const guint n_hopf = count_type (results->truth.branches, NCL_BIFURCATION_HOPF, &hopf);

  if (n_hopf == 0 || count_type (branches, NCL_BIFURCATION_NEIMARK_SACKER, &moved) != n_hopf
      || !moved->artifact)
    return FALSE;
  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);

    if (found->artifact && found->type != NCL_BIFURCATION_NEIMARK_SACKER)
      return FALSE;
  }

  g_autofree char *name =
      ncl_word_slider (results->scene->model, results->scene->sweeps[0].parameter);
  ncl_word_add_clause (sentence, _ ("moves the Hopf point from %s = %s to %s"), name,
                       ncl_number_pretty (hopf->value, 5).text,
                       ncl_number_pretty (moved->value, 5).text);
  if (n_hopf == 1
      && fabs (moved->value - hopf->value)
             < SLIGHT_MOVE * ncl_range_width (ncl_scene_view_sweep (results->scene, 0).range))
    *tone = NCL_TONE_NEUTRAL;
  return TRUE;
}

static gboolean
blows_up (const NclDiagram *diagram)
{
  for (guint k = 0; diagram != NULL && k < diagram->columns; k++)
    if (diagram->diverged[k] > 0)
      return TRUE;
  return FALSE;
}

static void
summarize_branches (GString *sentence, const NclResults *results, const NclSide *side,
                    NclTone *tone)
{
  g_autofree char *real = list_bifurcations (results->scene, side->branches, FALSE),
                  *false_ones = list_bifurcations (results->scene, side->branches, TRUE);

  *tone = ncl_map_is_truth (side->map) ? NCL_TONE_NEUTRAL : NCL_TONE_BAD;
  if (ncl_map_is_truth (side->map)) {
    ncl_word_add_clause (sentence, "%s",
                         real[0] != '\0' ? real : _ ("no steady state bifurcates in this range"));
  } else if (false_ones[0] != '\0') {
    if (!add_moved_hopf (sentence, results, side->branches, tone))
      ncl_word_add_clause (sentence, _ ("not in the ODE: %s"), false_ones);
  } else if (side->branches->bifurcations->len < results->truth.branches->bifurcations->len) {
    ncl_word_add_clause (sentence, _ ("misses a bifurcation of the ODE"));
  } else if (ncl_branches_have_spurious (side->branches)) {
    ncl_word_add_clause (sentence, _ ("has branches of false fixed points"));
  } else if (side->verdict->found[NCL_FINDING_STABILITY]) {
    ncl_word_add_clause (
        sentence,
        _ ("no false bifurcation in this range, but a steady state has the wrong stability"));
  } else {
    *tone = blows_up (side->diagram) ? NCL_TONE_NEUTRAL : NCL_TONE_GOOD;
    ncl_word_add_clause (sentence, _ ("the same bifurcations as the ODE, and no others"));
    if (blows_up (side->diagram))
      ncl_word_add_clause (sentence, _ ("some starts blow up"));
  }
}

static NclTone
judge_shares (double differs, double undecided)
{
  return differs > NEGLIGIBLE_SHARE          ? NCL_TONE_BAD
         : undecided > 10 * NEGLIGIBLE_SHARE ? NCL_TONE_NEUTRAL
                                             : NCL_TONE_GOOD;
}

static void
summarize_basins (GString *sentence, const NclSide *side, const NclBasins *truth, NclTone *tone)
{
  const NclBasins *basins = side->basins;

  *tone = ncl_map_is_truth (side->map) ? NCL_TONE_NEUTRAL
                                       : judge_shares (basins->differs, basins->undecided);
  if (ncl_map_is_truth (side->map))
    ncl_word_add_clause (
        sentence,
        g_dngettext (NULL, "%u long-run fate", "%u long-run fates", basins->attractors->len),
        basins->attractors->len);
  else if (basins->differs > 0)
    ncl_word_add_clause (sentence,
                         basins->undecided + truth->undecided > 0
                             ? _ ("at least %s of starts meet the wrong fate")
                             : _ ("%s of starts meet the wrong fate"),
                         percent (basins->differs).text);
  else
    ncl_word_add_clause (sentence, _ ("no start is seen to meet the wrong fate"));
  if (basins->diverged > 0)
    /* Translators: a share of the starts, as in "12% blow up" */
    ncl_word_add_clause (sentence, _ ("%s blow up"), percent (basins->diverged).text);
  if (basins->undecided > NEGLIGIBLE_SHARE)
    /* Translators: a share of the starts, as in "12% are undecided" */
    ncl_word_add_clause (sentence, _ ("%s are undecided"), percent (basins->undecided).text);
}

static void
add_regime_at_cursor (GString *sentence, const NclScene *scene, const NclRegimes *regimes)
{
  double fractions[2];

  for (guint k = 0; k < 2; k++) {
    const NclSweep sweep = regimes->sweeps[k];

    fractions[k] = (ncl_scene_slider (scene, sweep.parameter)->value - sweep.range.lo)
                   / ncl_range_width (sweep.range);
    if (fractions[k] < 0 || fractions[k] > 1) {
      ncl_word_add_clause (sentence, _ ("click the map to go there"));
      return;
    }
  }

  const NclOutcome outcome = ncl_regimes_at (regimes, fractions);
  g_autofree char *name = ncl_word_outcome (scene, outcome);
  ncl_word_add_clause (sentence,
                       outcome.some_blow_up ? _ ("at the cursor: %s, and some starts blow up")
                                            : _ ("at the cursor: %s"),
                       name);
}

static void
summarize_regimes (GString *sentence, const NclResults *results, const NclSide *side, NclTone *tone)
{
  if (ncl_map_is_truth (side->map)) {
    add_regime_at_cursor (sentence, results->scene, side->regimes);
    return;
  }

  const NclRegimesDifference shares = ncl_regimes_compare (side->regimes, results->truth.regimes);
  *tone = judge_shares (shares.differs, shares.undecided);
  if (shares.differs > 0)
    ncl_word_add_clause (sentence, _ ("differs from the ODE over %s of the map"),
                         percent (shares.differs).text);
  else
    ncl_word_add_clause (sentence, _ ("no difference from the ODE is found on this map"));
  if (shares.undecided > NEGLIGIBLE_SHARE)
    ncl_word_add_clause (sentence, _ ("%s of the map is undecided"),
                         percent (shares.undecided).text);
}

static void
summarize_stability (GString *sentence, double critical, double step, NclTone *tone)
{
  *tone = step > critical ? NCL_TONE_BAD : NCL_TONE_GOOD;
  if (isnan (critical))
    ncl_word_add_clause (sentence,
                         _ ("keeps the stability of every steady state, for all Δt up to 1000"));
  else if (critical == 0)
    ncl_word_add_clause (sentence, _ ("gets the stability of a steady state wrong at every Δt"));
  else
    ncl_word_add_clause (
        sentence,
        step > critical
            ? _ ("keeps the stability of every steady state only up to Δt = %s")
            : _ ("keeps the stability of every steady state at this step, and up to Δt = %s"),
        ncl_number_pretty (critical, 5).text);
}

/* A map has no step to vary, so its fixed points are simply listed. */
static void
summarize_multipliers (GString *sentence, const NclModel *model, const NclPoints *points)
{
  for (guint k = 0; k < MIN (points->points->len, MAX_NAMED); k++) {
    const NclPoint *point = ncl_points_get (points, k);
    g_autofree char *state = ncl_word_state (model, point->state);

    /* Translators: for example "x = 0.5 is stable (largest |μ| = 0.8)", where μ is a multiplier */
    ncl_word_add_clause (
        sentence, _ ("%s is %s (largest |μ| = %s)"), state, ncl_word_stability (point->stability),
        ncl_number_pretty (1 + ncl_spectrum_growth (point->spectrum, model->n, TRUE), 4).text);
  }
  if (points->points->len > MAX_NAMED)
    ncl_word_add_clause (sentence, "…");
}

char *
ncl_word_summary (const NclResults *results, int pane, NclTone *tone)
{
  const NclScene *scene = results->scene;
  const NclSide *side = ncl_results_side (results, pane);
  const gboolean has_curve = ncl_curves_count (results->truth.equilibria->continuum) > 0;
  const gboolean of_stability =
      scene->view == NCL_VIEW_STABILITY
      && (results->truth.equilibria->points->len > 0 || (has_curve && !scene->model->is_map));
  g_autoptr (GString) sentence = g_string_new (NULL);

  *tone = NCL_TONE_NEUTRAL;
  if (side->branches != NULL)
    summarize_branches (sentence, results, side, tone);
  else if (side->basins != NULL)
    summarize_basins (sentence, side, results->truth.basins, tone);
  else if (side->regimes != NULL)
    summarize_regimes (sentence, results, side, tone);
  else if (of_stability && scene->model->is_map)
    summarize_multipliers (sentence, scene->model, results->truth.equilibria);
  else if (of_stability && !ncl_map_is_truth (side->map))
    summarize_stability (sentence, *side->critical_step, scene->dt.value, tone);
  else
    return ncl_word_verdict (results, pane, tone);
  if (has_curve && (side->branches != NULL || (of_stability && scene->model->is_map))) {
    *tone = *tone == NCL_TONE_GOOD ? NCL_TONE_NEUTRAL : *tone;
    ncl_word_add_clause (sentence, _ ("the curve of steady states is not examined"));
  }

  return ncl_word_finish (g_steal_pointer (&sentence));
}
