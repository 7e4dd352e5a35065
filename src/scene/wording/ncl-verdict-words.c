/* A pane's verdict at the present values, and the evidence for it. */
#include "ncl-wording.h"

#include "ncl-name.h"
#include "ncl-number.h"
#include "ncl-point-words.h"
#include "ncl-price-words.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_LISTED_STARTS 12
/* As a share of the box, about a pixel; and as a share of a value, its second digit. */
#define VISIBLE_GAP 0.002
#define READABLE_GAP 0.01
/* An orbit lags if it covers less than this share of the true one's path. */
#define LAGGING 0.4

/* Step counts as text, since printf's 64-bit conversion cannot appear in a translated string. */
static NclNumberText
count_text (guint64 count)
{
  return ncl_number_plain ((double)count, 15);
}

static char *
word_failure (const NclFate *fate)
{
  const NclNumberText step = count_text (fate->steps);

  if (fate->status == NCL_RUN_DIVERGED)
    return g_strdup_printf (_ ("blows up at step %s"), step.text);
  if (fate->status == NCL_RUN_NO_CONVERGENCE)
    return g_strdup_printf (_ ("finds no solution for step %s"), step.text);
  return g_strdup_printf (_ ("becomes undefined at step %s"), step.text);
}

/* Whether a true solution was still growing at an ordinary pace when it passed the limit. */
static gboolean
merely_grows (const NclResults *results, const NclFate *fate)
{
  const NclProblem truth = ncl_results_problem (results, &results->truth);

  return !results->scene->model->is_map && !ncl_fate_is_sudden (fate, &truth);
}

static char *
word_ending (const NclResults *results, const NclFate *fate, gboolean is_true)
{
  const NclModel *model = results->scene->model;
  g_autofree char *state = ncl_word_state (model, fate->state);

  switch (fate->kind) {
  case NCL_FATE_POINT:
    return g_strdup_printf (_ ("ends at %s"), state);
  case NCL_FATE_CYCLE:
    return g_strdup (_ ("goes round a cycle"));
  case NCL_FATE_CHAOS:
    return g_strdup (_ ("wanders chaotically"));
  case NCL_FATE_FAILED:
    if (fate->status == NCL_RUN_STALLED)
      return g_strdup (_ ("cannot be followed to its end"));
    if (fate->status == NCL_RUN_DIVERGED && is_true && merely_grows (results, fate))
      return g_strdup (_ ("grows without bound"));
    return g_strdup (fate->status == NCL_RUN_DIVERGED ? _ ("blows up") : _ ("becomes undefined"));
  default:
    if (fate->reason == NCL_REASON_LINGERING)
      return g_strdup (_ ("keeps moving on after ever longer pauses"));
    return g_strdup (model->autonomous ? _ ("has not settled") : _ ("stays finite over the run"));
  }
}

static gboolean
is_bad (const NclDeparture *departure)
{
  return departure->negative_at > 0 || departure->diverged || departure->wrong_attractor;
}

static gboolean
stays_positive (const NclResults *results, guint start, const NclFate *fate)
{
  const NclScene *scene = results->scene;

  for (guint i = 0; i < scene->model->n; i++)
    if (!ncl_is_population (results->scopes, i) || ncl_scene_start (scene, start)[i] < 0
        || fate->negative_at[i] > 0)
      return FALSE;
  return fate->kind != NCL_FATE_FAILED;
}

/* Along a curve of steady states every scheme stops a little to one side. That is no finding, but
 * neither is a visible gap agreement. */
static gboolean
stops_aside (const NclResults *results, const NclSide *side, guint start)
{
  const NclFate *fate = &g_array_index (side->verdict->fates, NclFate, start),
                *truth = &g_array_index (results->truth.fates, NclFate, start);
  const NclRange *box = results->scopes[0].box;
  const guint n = results->scene->model->n;

  return fate->kind == NCL_FATE_POINT && truth->kind == NCL_FATE_POINT
         && (ncl_box_distance (box, n, fate->state, truth->state) > VISIBLE_GAP
             || !ncl_states_agree (box, n, truth->state, fate->state, READABLE_GAP));
}

static gboolean
is_stranded (const NclVerdict *verdict, const NclFate *fate)
{
  return fate->kind == NCL_FATE_POINT && fate->point >= 0
         && ncl_points_get (verdict->fixed_points, (guint)fate->point)->stability == NCL_UNSTABLE;
}

static guint
count_populations (const NclResults *results)
{
  guint count = 0;

  for (guint i = 0; i < results->scene->model->n; i++)
    count += ncl_is_population (results->scopes, i) ? 1 : 0;
  return count;
}

/* The variable is named where others may rightly be negative. */
static char *
word_negative (const NclResults *results, const NclFate *fate, guint64 step, const char *outcome)
{
  const NclModel *model = results->scene->model;
  guint count = 0, variable = 0;

  for (guint i = 0; i < model->n; i++)
    if (fate->negative_at[i] == step && count++ == 0)
      variable = i;
  if (count != 1 || model->n == 1 || count_populations (results) == model->n)
    return g_strdup_printf (_ ("goes negative at step %s, then %s"), count_text (step).text,
                            outcome);

  g_autofree char *name = ncl_name_plain (model->variables[variable].label);
  /* Translators: for example "goes negative in z at step 14, then blows up" */
  return g_strdup_printf (_ ("goes negative in %s at step %s, then %s"), name,
                          count_text (step).text, outcome);
}

static char *
word_contrast (const NclResults *results, const char *ending, const NclFate *truth)
{
  g_autofree char *state = ncl_word_state (results->scene->model, truth->state),
                  *true_ending = word_ending (results, truth, TRUE);

  if (truth->kind == NCL_FATE_POINT)
    /* Translators: for example "goes round a cycle instead of reaching (30, 0)" */
    return g_strdup_printf (_ ("%s instead of reaching %s"), ending, state);
  /* Translators: for example "ends at (0, 0), while the ODE goes round a cycle" */
  return g_strdup_printf (_ ("%s, while the ODE %s"), ending, true_ending);
}

/* That of the map's periodic orbit on which a fate ends, or 0. */
static guint
find_period (const NclResults *results, const NclFate *fate)
{
  const NclModel *model = results->scene->model;
  const GArray *cycles =
      model->is_map && fate->kind == NCL_FATE_CYCLE ? results->truth.cycles : NULL;

  for (guint k = 0; cycles != NULL && k < cycles->len; k++) {
    const NclOrbit *orbit = g_array_index (cycles, NclCycle, k).orbit;

    for (guint j = 0; j < orbit->length; j++)
      if (ncl_states_agree (results->scopes[0].box, model->n, fate->state,
                            ncl_orbit_point (orbit, j), NCL_SAME_REST))
        return (guint)g_array_index (cycles, NclCycle, k).period;
  }
  return 0;
}

static char *
word_orbit (const NclResults *results, const NclSide *side, guint start)
{
  const NclModel *model = results->scene->model;
  const NclFate *fate = &g_array_index (side->verdict->fates, NclFate, start);
  const NclDeparture *departure = &g_array_index (side->verdict->departures, NclDeparture, start);
  g_autofree char *end = ncl_word_state (model, fate->state);
  const NclFate *truth = &g_array_index (results->truth.fates, NclFate, start);
  g_autofree char *expected = ncl_word_fate (model, truth), *ending = NULL;

  if (departure->diverged && departure->negative_at == 0)
    ending = word_failure (fate);
  else if (departure->wrong_attractor && is_stranded (side->verdict, fate))
    ending = g_strdup_printf (_ ("is stranded at the unstable point %s"), end);
  else if (find_period (results, fate) > 0)
    ending = g_strdup_printf (_ ("goes round a cycle of period %u"), find_period (results, fate));
  else
    ending = word_ending (results, fate, ncl_map_is_truth (side->map));

  g_autofree char *outcome =
      departure->wrong_attractor ? word_contrast (results, ending, truth) : g_strdup (ending);
  if (departure->negative_at > 0)
    return word_negative (results, fate, departure->negative_at, outcome);
  if (!is_bad (departure) && stays_positive (results, start, fate)) {
    g_free (outcome);
    outcome = g_strdup_printf (_ ("stays positive and %s"), ending);
  }
  if (is_bad (departure) || departure->undecided || ncl_map_is_truth (side->map))
    return g_steal_pointer (&outcome);
  if (stops_aside (results, side, start))
    return g_strdup_printf (_ ("%s, where the ODE ends at %s"), outcome, expected);
  return g_strdup_printf (_ ("%s, as the ODE does"), outcome);
}

/* The selected start, unless it does well and another does not. */
static guint
choose_start (const NclScene *scene, const NclVerdict *verdict, guint *n_bad)
{
  guint chosen = scene->selected;

  for (guint k = 0; k < verdict->departures->len; k++)
    if (is_bad (&g_array_index (verdict->departures, NclDeparture, k)) && (*n_bad)++ == 0
        && !is_bad (&g_array_index (verdict->departures, NclDeparture, scene->selected)))
      chosen = k;
  return chosen;
}

/* The start is named unless every pane speaks of the selected one. */
static void
add_orbit (GString *sentence, const NclResults *results, const NclSide *side, guint start)
{
  const NclScene *scene = results->scene;
  g_autofree char *orbit = word_orbit (results, side, start),
                  *from = ncl_word_state (scene->model, ncl_scene_start (scene, start));
  gboolean named = FALSE;

  for (guint k = 0; k < scene->n_panes; k++)
    named |= results->panes[k].verdict != NULL
             && choose_start (scene, results->panes[k].verdict, &(guint){ 0 }) != scene->selected;
  if (named)
    /* Translators: for example "from (30, 10) it blows up at step 40" */
    ncl_word_add_clause (sentence, _ ("from %s it %s"), from, orbit);
  else
    ncl_word_add_clause (sentence, "%s", orbit);
}

gboolean
ncl_word_add_stability (GString *sentence, const NclResults *results, const NclVerdict *verdict)
{
  const NclModel *model = results->scene->model;

  if (verdict->on_curve.found) {
    g_autofree char *state = ncl_word_state (model, verdict->on_curve.state);

    ncl_word_add_clause (sentence, _ ("on the curve of steady states, %s should be %s but is %s"),
                         state, ncl_word_stability (verdict->on_curve.expected),
                         ncl_word_stability (verdict->on_curve.actual));
  } else if (verdict->found[NCL_FINDING_STABILITY]) {
    const NclPoint *truth =
        ncl_points_get (results->truth.equilibria, verdict->culprit[NCL_FINDING_STABILITY]);
    const NclPoint *point =
        ncl_points_counterpart (verdict->fixed_points, verdict->culprit[NCL_FINDING_STABILITY]);
    g_autofree char *state = ncl_word_state (model, truth->state);

    if (point == NULL)
      ncl_word_add_clause (sentence, _ ("loses the steady state %s"), state);
    else
      ncl_word_add_clause (sentence, _ ("%s should be %s but is %s"), state,
                           ncl_word_stability (truth->stability),
                           ncl_word_stability (point->stability));
  }
  return verdict->on_curve.found || verdict->found[NCL_FINDING_STABILITY];
}

static void
add_point_findings (GString *sentence, const NclResults *results, const NclVerdict *verdict,
                    gboolean brief)
{
  const NclModel *model = results->scene->model;

  if (!ncl_word_add_stability (sentence, results, verdict)
      && verdict->found[NCL_FINDING_OSCILLATION] && !brief) {
    g_autofree char *state = ncl_word_state (
        model, ncl_points_get (results->truth.equilibria, verdict->culprit[NCL_FINDING_OSCILLATION])
                   ->state);
    ncl_word_add_clause (sentence, _ ("oscillates falsely around %s"), state);
  }
  if (verdict->lost_period > 0)
    ncl_word_add_clause (sentence, _ ("loses the ODE’s stable cycle of period %s"),
                         ncl_number_pretty (verdict->lost_period, 4).text);
  if (verdict->found[NCL_FINDING_SPURIOUS] && verdict->culprit[NCL_FINDING_SPURIOUS] == G_MAXUINT) {
    ncl_word_add_clause (sentence, _ ("has a curve of false fixed points"));
  } else if (verdict->found[NCL_FINDING_SPURIOUS]) {
    g_autofree char *state = ncl_word_state (
        model,
        ncl_points_get (verdict->fixed_points, verdict->culprit[NCL_FINDING_SPURIOUS])->state);
    ncl_word_add_clause (sentence, _ ("has a false fixed point at %s"), state);
  }
}

static gboolean
starts_at_rest (const NclResults *results, const NclSide *side)
{
  const NclScene *scene = results->scene;
  const NclFate *const fates[] = { &g_array_index (side->verdict->fates, NclFate, 0),
                                   &g_array_index (results->truth.fates, NclFate, 0) };

  for (guint k = 0; k < G_N_ELEMENTS (fates); k++)
    if (fates[k]->kind != NCL_FATE_POINT
        || ncl_box_distance (results->scopes[0].box, scene->model->n, fates[k]->state,
                             ncl_scene_start (scene, 0))
               > 0)
      return FALSE;
  return TRUE;
}

/* A denominator far below the step keeps the fate but may slow the orbit. An exact scheme has one
 * too, so the lengths of the paths are compared. This serves where no one pace fits. */
static gboolean
lags (const NclResults *results, const NclSide *side)
{
  const NclScene *scene = results->scene;

  if (!side->map->uses_phi || side->tuning.phi > LAGGING * scene->dt.value || side->orbits == NULL
      || results->truth.orbits == NULL)
    return FALSE;

  const NclOrbit *own = side->orbits->pdata[scene->selected];
  return own->n_in_run > MIN (ncl_scene_steps (scene), NCL_MAX_DRAWN_STEPS)
         && ncl_orbit_distance_run (own, results->scopes[0].box)
                < LAGGING
                      * ncl_orbit_distance_run (results->truth.orbits->pdata[scene->selected],
                                                results->scopes[0].box);
}

/* Goes on from the clause on the selected orbit, and says whether it is out of time. */
static gboolean
add_timing (GString *sentence, const NclResults *results, const NclSide *side)
{
  const guint start = results->scene->selected;
  const gboolean arrives =
      g_array_index (side->verdict->fates, NclFate, start).kind == NCL_FATE_POINT
      && !stops_aside (results, side, start);

  if (ncl_word_add_pace (sentence, side, arrives))
    return TRUE;
  if (!lags (results, side))
    return FALSE;
  ncl_word_add_clause (sentence, _ ("it lags far behind, as φ is only Δt/%s"),
                       ncl_number_pretty (results->scene->dt.value / side->tuning.phi, 3).text);
  return TRUE;
}

/* Says why no fate can be compared. */
static void
add_doubt (GString *sentence, const NclResults *results, const NclSide *side)
{
  const guint start = results->scene->selected;
  const NclFate *truth = &g_array_index (results->truth.fates, NclFate, start);

  if (!side->verdict_is_final)
    ncl_word_add_clause (sentence, _ ("following the orbits into the long run…"));
  else if (g_array_index (side->verdict->departures, NclDeparture, start).uncertain)
    ncl_word_add_clause (
        sentence, _ ("undecided: where the true solution ends is too sensitive to be known"));
  else if (truth->reason == NCL_REASON_LINGERING)
    ncl_word_add_clause (
        sentence, _ ("undecided: the true solution keeps moving on after ever longer pauses"));
  else if (ncl_scene_is_alone (results->scene))
    ncl_word_add_clause (sentence, _ ("undecided: not every orbit has settled"));
  else
    ncl_word_add_clause (sentence, _ ("no fault found, but not every orbit has settled"));
}

static void
add_good_news (GString *sentence, const NclResults *results, const NclSide *side, NclTone *tone)
{
  const NclVerdict *verdict = side->verdict;
  const gboolean autonomous = results->scene->model->autonomous;
  gboolean undecided = FALSE;

  for (guint k = 0; k < verdict->departures->len; k++)
    undecided |= g_array_index (verdict->departures, NclDeparture, k).undecided && autonomous;
  *tone = ncl_map_is_truth (side->map) || undecided ? NCL_TONE_NEUTRAL : NCL_TONE_GOOD;
  if (undecided) {
    add_doubt (sentence, results, side);
    ncl_word_add_pace (sentence, side, FALSE);
  } else if (verdict->fates->len == 1 && starts_at_rest (results, side)) {
    *tone = NCL_TONE_NEUTRAL;
    ncl_word_add_clause (
        sentence,
        _ ("the start is a steady state, so nothing moves; click the plot to add another"));
  } else if (verdict->fates->len > 0) {
    add_orbit (sentence, results, side, results->scene->selected);
    if (add_timing (sentence, results, side)
        || stops_aside (results, side, results->scene->selected))
      *tone = NCL_TONE_NEUTRAL;
  } else {
    const GArray *points = autonomous ? results->truth.equilibria->points : NULL;

    if (points == NULL || ncl_count_judged (points, results->scene->model->n) < points->len)
      *tone = NCL_TONE_NEUTRAL;
    ncl_word_add_clause (sentence, "%s",
                         *tone == NCL_TONE_GOOD ? _ ("same steady states and stability as the ODE")
                                                : _ ("click the plot to add a start"));
  }
}

char *
ncl_word_verdict (const NclResults *results, int pane, NclTone *tone)
{
  const NclScene *scene = results->scene;
  const NclSide *side = ncl_results_side (results, pane);
  GString *sentence = g_string_new (NULL);
  guint n_bad = 0;
  const guint start = choose_start (scene, side->verdict, &n_bad);

  *tone = NCL_TONE_BAD;
  if (n_bad > 0)
    add_orbit (sentence, results, side, start);
  add_point_findings (sentence, results, side->verdict, n_bad > 0);
  ncl_word_add_drift (sentence, results, side, NCL_DRIFT_LOST);
  if (sentence->len == 0) {
    add_good_news (sentence, results, side, tone);
    ncl_word_add_drift (sentence, results, side, NCL_DRIFT_WOBBLE);
  } else if (n_bad == 0) {
    ncl_word_add_pace (sentence, side, FALSE);
  }
  if (side->tuning.capped)
    ncl_word_add_clause (sentence, _ ("q is capped, so stability is not guaranteed"));
  else if (side->positivity == NCL_PROMISE_BROKEN
           && (*tone != NCL_TONE_BAD ? count_populations (results) > 0
                                     : side->verdict->found[NCL_FINDING_NEGATIVE]))
    ncl_word_add_clause (sentence, _ ("positivity is not guaranteed for this model"));
  return ncl_word_finish (sentence);
}

static void
add_guarantees (GString *text, const NclSide *side)
{
  g_autofree char *phi = ncl_word_phi (side);

  if (phi != NULL && side->tuning.q_least > 0)
    ncl_word_add_line (text, _ ("%s; the steady states ask for q ≥ %s."), phi,
                       ncl_number_pretty (side->tuning.q_least, 4).text);
  else if (phi != NULL)
    ncl_word_add_line (text, "%s", phi);
  if (side->tuning.capped)
    ncl_word_add_line (
        text, _ ("Near a Hopf point that bound grows without limit, so q is capped and the "
                 "guarantee of stability has lapsed."));
  if (side->positivity == NCL_PROMISE_HOLDS)
    ncl_word_add_line (
        text, _ ("Every loss has its variable as a factor, so positive states stay positive "
                 "at any step."));
  else if (side->positivity == NCL_PROMISE_BROKEN)
    ncl_word_add_line (
        text, _ ("A term that can be negative lacks its variable as a factor, so positivity "
                 "is not guaranteed."));
}

double
ncl_trusted_until (const NclResults *results)
{
  const GPtrArray *orbits = results->truth.orbits;
  double time = INFINITY;

  for (guint k = 0; orbits != NULL && k < orbits->len; k++)
    time = MIN (time, ((const NclOrbit *)orbits->pdata[k])->trusted_until);
  return time;
}

char *
ncl_word_evidence (const NclResults *results, int pane)
{
  const NclScene *scene = results->scene;
  const NclSide *side = ncl_results_side (results, pane);
  const GArray *departures = side->verdict->departures;
  GString *text = g_string_new (NULL);
  guint n_bad = 0, listed = 0;

  choose_start (scene, side->verdict, &n_bad);
  if (departures->len > 0 && !ncl_map_is_truth (side->map))
    ncl_word_add_line (text, _ ("Starts that go wrong in the long run: %u of %u"), n_bad,
                       departures->len);
  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < departures->len && listed < MAX_LISTED_STARTS; k++)
      if (is_bad (&g_array_index (departures, NclDeparture, k)) == (pass == 0)) {
        g_autofree char *orbit = word_orbit (results, side, k),
                        *from = ncl_word_state (scene->model, ncl_scene_start (scene, k));
        ncl_word_add_line (text, "• %s: %s", from, orbit);
        listed++;
      }
  if (!scene->model->autonomous) {
    ncl_word_add_line (
        text, _ ("The equations depend on t, so there are no steady states, and orbits are "
                 "judged over the run only."));
  } else if (ncl_scene_is_alone (scene)) {
    ncl_word_add_steady_states (text, results);
  } else {
    ncl_word_add_line (text, _ ("Fixed points: %u"), side->verdict->fixed_points->points->len);
    ncl_word_add_point_evidence (text, results, side);
  }
  if (departures->len > 0 && !ncl_scene_is_alone (scene))
    ncl_word_add_price_evidence (text, results, side);
  add_guarantees (text, side);
  if (isfinite (ncl_trusted_until (results)))
    ncl_word_add_line (text, _ ("Past %s = %s a true solution is uncertain, and is drawn faded."),
                       ncl_model_time_label (scene->model),
                       ncl_number_pretty (ncl_trusted_until (results), 3).text);
  if (ncl_scene_steps (scene) > NCL_MAX_DRAWN_STEPS && !ncl_scene_is_alone (scene))
    ncl_word_add_line (text, _ ("Only the first %d steps are drawn."), NCL_MAX_DRAWN_STEPS);
  return g_string_free (text, FALSE);
}
