#include "ncl-verdict.h"

#include "ncl-cycles.h"
#include "ncl-fixed-points.h"
#include "ncl-starts.h"
#include "ncl-trust.h"

#include <string.h>

/* A start this close to a basin's border has no fate that a scheme could get wrong. */
#define BORDER_NUDGE 1e-7
/* A multiplier that the ODE puts this near the unit circle cannot be told from one on it. */
#define UNRESOLVED_GROWTH 1e-10
/* Places on a cycle from which a scheme is started. */
#define CYCLE_STARTS 6
/* A solution has ended on a cycle if their extents differ by less than this share. */
#define SAME_CYCLE 0.01

const char *
ncl_finding_id (NclFinding finding)
{
  static const char *const ids[] = { "stability", "spurious", "oscillation",
                                     "negative",  "diverged", "wrong-attractor" };

  return ids[finding];
}

static void
note (NclVerdict *self, NclFinding finding, guint culprit)
{
  if (!self->found[finding])
    self->culprit[finding] = culprit;
  self->found[finding] = TRUE;
}

static gboolean
keeps_stability (const NclPoint *truth, const NclPoint *point, guint n, double step)
{
  return point->stability == truth->stability
         || (point->stability == NCL_NEUTRAL
             && fabs (ncl_spectrum_growth (truth->spectrum, n, FALSE)) * step < UNRESOLVED_GROWTH);
}

static void
judge_points (NclVerdict *self, const NclPoints *equilibria, double step)
{
  const NclPoints *fixed = self->fixed_points;

  for (guint k = 0; k < equilibria->points->len; k++) {
    const NclPoint *truth = ncl_points_get (equilibria, k),
                   *point = ncl_points_counterpart (fixed, k);

    /* Where there is no derivative, linearization says nothing either way. */
    if (point != NULL && isnan (truth->spectrum[0].re))
      continue;
    if (point == NULL || !keeps_stability (truth, point, fixed->n, step))
      note (self, NCL_FINDING_STABILITY, k);
    for (guint i = 0; i < fixed->n && point != NULL && truth->type == NCL_POINT_STABLE_NODE; i++)
      if (point->spectrum[i].im == 0 && point->spectrum[i].re < -NCL_ROUNDING)
        note (self, NCL_FINDING_OSCILLATION, k);
  }
  for (guint k = 0; k < fixed->points->len; k++)
    if (ncl_points_get (fixed, k)->equilibrium < 0)
      note (self, NCL_FINDING_SPURIOUS, k);
  if (ncl_curves_count (fixed->continuum) > 0)
    note (self, NCL_FINDING_SPURIOUS, G_MAXUINT);
}

static gboolean
ends_at_unstable_point (const NclFate *fate, const NclPoints *points)
{
  return fate->kind == NCL_FATE_POINT && fate->point >= 0
         && ncl_points_get (points, (guint)fate->point)->stability == NCL_UNSTABLE;
}

static NclDeparture
depart (const NclProblem *problem, const NclTruth *truth, const NclFate *true_fate,
        const NclFate *fate)
{
  const NclAgreement agreement =
      ncl_fates_compare (true_fate, fate, truth->equilibria, problem->box);
  const gboolean truth_is_known =
      true_fate->kind != NCL_FATE_UNDECIDED && true_fate->kind != NCL_FATE_FAILED;
  /* A run that ends at a given time may end within the last step. */
  const double slack = problem->map->model->autonomous ? 0 : ncl_problem_step (problem);
  NclDeparture departure = { .undecided = agreement == NCL_AGREEMENT_UNKNOWN };

  for (guint i = 0; i < truth->equilibria->n; i++) {
    const guint64 step = fate->negative_at[i];
    /* Where both blow up, the signs that the scheme takes once the truth is gone mean nothing. */
    const gboolean escapes = true_fate->status == NCL_RUN_DIVERGED && true_fate->state[i] > 0
                             && fate->kind != NCL_FATE_FAILED;
    const gboolean covered =
        truth_is_known || escapes
        || (double)step * ncl_problem_step (problem) <= true_fate->time + slack;

    if (step > 0 && true_fate->negative_at[i] == 0 && covered
        && (departure.negative_at == 0 || step < departure.negative_at))
      departure.negative_at = step;
  }
  departure.diverged = agreement == NCL_AGREEMENT_DIFFERENT && fate->kind == NCL_FATE_FAILED;
  departure.wrong_attractor = agreement == NCL_AGREEMENT_DIFFERENT && !departure.diverged;
  return departure;
}

/* On a separatrix rounding decides the fate, so the scheme may do as the true solution does from
 * either side, or stay on it all the way to the saddle. */
static NclDeparture
judge_start (const NclVerdict *self, const NclProblem *problem, const NclTruth *truth, guint index)
{
  const guint n = truth->equilibria->n;
  const NclFate *true_fate = &g_array_index (truth->fates, NclFate, index),
                *fate = &g_array_index (self->fates, NclFate, index);
  NclDeparture departure = depart (problem, truth, true_fate, fate);
  double beside[2 * NCL_MAX_VARIABLES];

  if (true_fate->kind != NCL_FATE_POINT || !(departure.wrong_attractor || departure.diverged)
      || (fate->kind != NCL_FATE_POINT && !ends_at_unstable_point (true_fate, truth->equilibria)))
    return departure;
  for (guint i = 0; i < n; i++) {
    const double nudge = (i % 2 == 0 ? 1 : -1) * BORDER_NUDGE / (1 + i);

    beside[i] = truth->starts[index * n + i] * (1 + nudge);
    beside[n + i] = truth->starts[index * n + i] * (1 - nudge);
  }

  g_autoptr (GArray) fates =
      ncl_fates_find (truth->problem, truth->equilibria, beside, 2, truth->duration);
  const NclFate *sides = &g_array_index (fates, NclFate, 0);
  for (guint k = 0; k < 2; k++)
    if (ncl_fates_compare (&sides[k], fate, truth->equilibria, problem->box)
        == NCL_AGREEMENT_SAME) {
      departure.diverged = departure.wrong_attractor = FALSE;
      if (depart (problem, truth, &sides[k], fate).negative_at == 0)
        departure.negative_at = 0;
    }
  if (ends_at_unstable_point (fate, self->fixed_points)
      && ncl_fates_compare (&sides[0], &sides[1], truth->equilibria, problem->box)
             == NCL_AGREEMENT_DIFFERENT)
    departure.wrong_attractor = FALSE;
  return departure;
}

/* Where a chaotic transient ends is anyone's guess, and a long one passes for chaos. */
static gboolean
is_end_trusted (const NclVerdict *self, const NclTruth *truth, guint index)
{
  const NclFate *real = &g_array_index (truth->fates, NclFate, index),
                *own = &g_array_index (self->fates, NclFate, index);
  const double *start = truth->starts + (gsize)index * truth->equilibria->n;

  if (real->kind == NCL_FATE_POINT)
    return isinf (ncl_trust_horizon (truth->problem, start, real->time, NCL_ACCURACY_PLOT));
  if (real->kind != NCL_FATE_CHAOS || own->kind != NCL_FATE_POINT || own->point < 0)
    return TRUE;

  const int reached = ncl_points_get (self->fixed_points, (guint)own->point)->equilibrium;
  return reached < 0 || ncl_points_get (truth->equilibria, (guint)reached)->stability != NCL_STABLE;
}

static gboolean
loses_cycle (const NclVerdict *self, const NclProblem *problem, const NclCycle *cycle)
{
  double starts[2 * CYCLE_STARTS];

  for (gsize k = 0; k < CYCLE_STARTS; k++)
    memcpy (starts + 2 * k, ncl_orbit_point (cycle->orbit, k * cycle->orbit->length / CYCLE_STARTS),
            2 * sizeof *starts);

  g_autoptr (GArray) fates = ncl_fates_find (problem, self->fixed_points, starts, CYCLE_STARTS, 0);
  for (guint k = 0; k < CYCLE_STARTS; k++) {
    const NclFate *fate = &g_array_index (fates, NclFate, k);

    if (fate->kind == NCL_FATE_UNDECIDED || ncl_fate_keeps_moving (fate))
      return FALSE;
  }
  return TRUE;
}

/* Whether one of the starts leads to the cycle, and keeps moving under the scheme too. */
static gboolean
is_seen_to_last (const NclVerdict *self, const NclTruth *truth, const NclCycle *cycle)
{
  NclRange extent[] = { NCL_EMPTY_RANGE, NCL_EMPTY_RANGE };

  for (guint k = 0; k < cycle->orbit->length; k++)
    ncl_box_include (extent, 2, ncl_orbit_point (cycle->orbit, k));
  for (guint k = 0; k < self->fates->len; k++) {
    const NclFate *real = &g_array_index (truth->fates, NclFate, k);
    gboolean is_on_it = real->kind == NCL_FATE_CYCLE;

    for (guint i = 0; i < 2 && is_on_it; i++)
      is_on_it = fabs (real->extent[i].lo - extent[i].lo) + fabs (real->extent[i].hi - extent[i].hi)
                 < SAME_CYCLE * ncl_range_width (extent[i]);
    if (is_on_it && ncl_fate_keeps_moving (&g_array_index (self->fates, NclFate, k)))
      return TRUE;
  }
  return FALSE;
}

static void
judge_cycles (NclVerdict *self, const NclProblem *problem, const NclTruth *truth)
{
  g_autoptr (GArray) cycles = ncl_cycles_find (truth->problem, truth->equilibria, NULL);

  for (guint k = 0; k < cycles->len && self->lost_period == 0; k++) {
    const NclCycle *cycle = &g_array_index (cycles, NclCycle, k);

    if (cycle->stable && !is_seen_to_last (self, truth, cycle)
        && loses_cycle (self, problem, cycle))
      self->lost_period = cycle->period;
  }
  self->found[NCL_FINDING_WRONG_ATTRACTOR] = self->lost_period > 0;
}

gboolean
ncl_verdict_may_lose_cycle (const NclVerdict *self, const NclProblem *problem)
{
  for (NclFinding finding = 0; finding < NCL_N_FINDINGS; finding++)
    if (self->found[finding])
      return FALSE;
  return ncl_problem_order (problem) == 2 && !problem->map->timed
         && !ncl_map_is_truth (problem->map);
}

NclVerdict *
ncl_verdict_new (const NclProblem *problem, const NclTruth *truth)
{
  NclVerdict *self = g_new0 (NclVerdict, 1);
  const guint n_starts = truth->fates->len;
  const gboolean is_truth = ncl_map_is_truth (problem->map);

  self->fixed_points = ncl_fixed_points_find (problem, truth->equilibria);
  self->fates = is_truth ? g_array_copy ((GArray *)truth->fates)
                         : ncl_fates_find (problem, self->fixed_points, truth->starts, n_starts,
                                           truth->duration);
  self->departures = g_array_new (FALSE, TRUE, sizeof (NclDeparture));
  g_array_set_size (self->departures, n_starts);
  if (is_truth)
    return self;

  if (!problem->map->timed) {
    judge_points (self, truth->equilibria, ncl_problem_step (problem));
    if (!self->found[NCL_FINDING_STABILITY])
      self->on_curve = ncl_transverse_find_change (problem, truth->equilibria);
    self->found[NCL_FINDING_STABILITY] |= self->on_curve.found;
  }
  for (guint k = 0; k < n_starts; k++) {
    NclDeparture departure = judge_start (self, problem, truth, k);

    if (departure.wrong_attractor && !is_end_trusted (self, truth, k))
      departure = (NclDeparture){ departure.negative_at, .undecided = TRUE, .uncertain = TRUE };
    g_array_index (self->departures, NclDeparture, k) = departure;

    if (departure.negative_at > 0)
      note (self, NCL_FINDING_NEGATIVE, k);
    if (departure.diverged)
      note (self, NCL_FINDING_DIVERGED, k);
    if (departure.wrong_attractor)
      note (self, NCL_FINDING_WRONG_ATTRACTOR, k);
  }
  if (!ncl_problem_is_draft (problem) && ncl_verdict_may_lose_cycle (self, problem))
    judge_cycles (self, problem, truth);
  return self;
}

void
ncl_verdict_free (NclVerdict *self)
{
  ncl_points_free (self->fixed_points);
  g_array_unref (self->fates);
  g_array_unref (self->departures);
  g_free (self);
}
