#include "ncl-branches.h"

#include "ncl-parallel.h"
#include "ncl-sampling.h"
#include "ncl-scaling.h"
#include "ncl-sorting.h"

#include <string.h>

/* Lengths are shares of the box and of the sweep. */
#define SHORTEST_STEP 1e-8
/* Two bifurcations are one within this much of the sweep. Beside a fold the state moves as the
 * square root of that. */
#define SAME_BIFURCATION 2e-5
#define SAME_BIFURCATION_STATE 1e-3
/* A located state, and a located value, are zero within these. */
#define ZERO_STATE 1e-8
#define ZERO_VALUE 1e-10
/* A margin that falls to this share in one step has vanished. */
#define VANISHED_MARGIN 1e-9
/* A tangent with less than this of the swept value may be upright, and its sign rounding error. */
#define UPRIGHT 1e-8
/* A chord stands for the branch up to this share of its length past its ends. */
#define CHORD_SLACK 1e-3
/* Searches are made this far to each side of the first so many crossings. */
#define BESIDE_CROSSING 7e-4
#define MAX_CROSSINGS 32
/* Where the sweep moves no fixed point, a second search only shows that a degenerate one persists.
 */
#define STILL_SLICES 2
/* Beyond this many variables a full search is costly, and there are so many times fewer. */
#define FEW_VARIABLES 4
#define FEWER_FOR_MANY 4

/* The values at which steady states are searched for; the longest step; the steps in all. */
static const NclAllowance SLICES = { 7, 129 }, LONGEST_STEP = { 0.02, 0.003 },
                          STEPS = { 1500, 60000 };
/* On the least budget both ends and the middle are still searched, and a branch is still smooth. */
#define FEWEST_SLICES 3
#define STEP_SAVING 2
/* A step along which many variables move is longer, so that each moves as far as if this many did.
 */
#define MOVING_TOGETHER 3

typedef struct {
  NclBranchCurve curve;
  const NclProblem *problem;
  NclSweep sweep;
  NclBranches *result;
  double usual_step;
  NclBranchPoint here;
  const double *slice_values; /* by slice and slot */
  NclRoots **slices;
} Tracer;

static void
emit (Tracer *self, const NclBranchPoint *at, gboolean stable)
{
  const guint n = self->curve.n;
  double point[NCL_MAX_VARIABLES + NCL_BRANCH_EXTRAS];

  memcpy (point, at->place, (n + 1) * sizeof *point);
  ncl_family_move (self->curve.family, &point[n]);
  point[n + NCL_BRANCH_STABLE] = stable;
  point[n + NCL_BRANCH_NEUTRAL] = at->neutral && !stable;
  point[n + NCL_BRANCH_SPURIOUS] = ncl_family_is_spurious (self->curve.family, point);
  ncl_curves_add (self->result->curves, point);
}

static double
sweep_width (const Tracer *self, double value)
{
  return ncl_spacing_width_at (ncl_spacing_of_sweep (self->sweep), value);
}

static gboolean
is_near (const Tracer *self, const NclBifurcation *a, const NclBifurcation *b)
{
  return fabs (a->value - b->value) < SAME_BIFURCATION * sweep_width (self, a->value)
         && ncl_box_distance (self->curve.box, self->curve.n, a->state, b->state)
                < SAME_BIFURCATION_STATE;
}

static void
record (Tracer *self, NclBifurcationType type, const NclBranchPoint *at)
{
  GArray *known = self->result->bifurcations;
  NclBifurcation found = { .type = type,
                           .value = at->place[self->curve.n],
                           .branch = (int)ncl_curves_count (self->result->curves) };

  for (guint i = 0; i < self->curve.n; i++)
    found.state[i] =
        fabs (at->place[i]) < ZERO_STATE * ncl_range_width (self->curve.box[i]) ? 0 : at->place[i];
  found.value = fabs (found.value) < ZERO_VALUE * sweep_width (self, found.value) ? 0 : found.value;
  for (guint k = 0; k < known->len; k++) {
    NclBifurcation *other = &g_array_index (known, NclBifurcation, k);
    /* These all have the same critical value, and the tip of a pitchfork can pass for a fold. */
    const gboolean alike =
        other->type == type
        || (ncl_bifurcation_is_singular (other->type) && ncl_bifurcation_is_singular (type));

    if (!alike || !is_near (self, other, &found))
      continue;
    if (ncl_bifurcation_is_crossing (type) && !ncl_bifurcation_is_crossing (other->type))
      *other = found;
    return;
  }
  if (type == NCL_BIFURCATION_HOPF) {
    g_autoptr (NclHopfForm) form = ncl_hopf_form_new (self->curve.family);

    found.criticality =
        ncl_hopf_form_judge (form, at->place, self->curve.units, at->critical, NULL);
  }
  g_array_append_val (known, found);
}

/* With `wary` set, adds nothing and returns FALSE if the step may have changed branches. */
static gboolean
pass_bifurcations (Tracer *self, const NclBranchPoint *from, const NclBranchPoint *to,
                   gboolean wary)
{
  const gboolean turns =
      from->advance * to->advance < 0 && fmax (fabs (from->advance), fabs (to->advance)) > UPRIGHT;
  gboolean turn_is_named = FALSE, meets_pole = FALSE;
  NclBranchPoint before = *from;

  for (guint count = 0; before.n_unstable != to->n_unstable && count < NCL_MAX_CHANGES_IN_STEP;
       count++) {
    NclBranchPoint at = *to;
    NclBifurcationType type = NCL_BIFURCATION_FOLD;

    const NclChange event = ncl_bifurcation_locate (&self->curve, &before, &at, &type);
    if (event == NCL_CHANGE_DOUBTFUL && wary && count == 0)
      return FALSE;
    if (event != NCL_CHANGE_JUMP)
      record (self, type, &at);
    else if (!self->curve.continuation.has_corners)
      meets_pole = TRUE;
    else if (!turns)
      self->result->n_jumps++;
    turn_is_named |= event != NCL_CHANGE_JUMP && ncl_bifurcation_is_singular (type);
    emit (self, &at, before.stable || at.stable);
    before = at;
  }
  if (turns && !turn_is_named && !meets_pole) {
    NclBranchPoint at = *to;

    ncl_turn_locate (&self->curve, from, &at);
    record (self, NCL_BIFURCATION_FOLD, &at);
  }
  return TRUE;
}

static double
take_cb (NclContinuation *continuation, const NclCurveStep *step)
{
  Tracer *self = (Tracer *)continuation;
  const gboolean draft = ncl_problem_is_draft (self->problem);
  const gboolean wary = !draft && !step->closes && step->length > SAME_BIFURCATION;
  const NclBranchPoint from = self->here;
  NclBranchPoint to;

  ncl_branch_point_init (&to, &self->curve, step->place, step->tangent[self->curve.n]);
  /* A value that is critical right at the border is not known to change there. */
  const gboolean ends_critical = step->at_border && !(to.margin > VANISHED_MARGIN * from.margin);
  if (step->at_corner && from.advance * to.advance < 0)
    record (self, NCL_BIFURCATION_FOLD, &from);
  else if (step->at_corner)
    self->result->n_jumps += from.n_unstable != to.n_unstable;
  else if (!ends_critical && !pass_bifurcations (self, &from, &to, wary))
    return 0;
  emit (self, &to, to.stable);
  self->here = to;
  continuation->longest_step =
      self->usual_step
      * fmax (1,
              1 / (sqrt (MOVING_TOGETHER) * ncl_largest_entry (step->tangent, continuation->size)));

  const double fall = from.margin - to.margin;
  if (draft || from.n_unstable != to.n_unstable || !(fall > NCL_ROUNDING))
    return INFINITY;
  return fmax (ncl_wary_step (step->length, to.margin, fall), SAME_BIFURCATION);
}

/* The curve that passes through a place, or −1. */
static int
find_curve (Tracer *self, const NclCurves *curves, const double *place)
{
  const guint n = self->curve.n;
  double x[NCL_MAX_VARIABLES];

  ncl_family_move (self->curve.family, &place[n]);
  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *a = ncl_curves_get (curves, c, &count);

    for (guint k = 1; k < count; k++, a += curves->width) {
      const double *b = a + curves->width, share = (place[n] - a[n]) / (b[n] - a[n]);
      if (!(share >= -CHORD_SLACK && share <= 1 + CHORD_SLACK))
        continue;
      for (guint i = 0; i < n; i++)
        x[i] = a[i] + share * (b[i] - a[i]);
      if (ncl_box_distance (self->curve.box, n, x, place) < 2 * self->usual_step
          && (!ncl_swept_polish (&self->curve.family->own, x)
              || ncl_states_agree (self->curve.box, n, x, place, NCL_SAME_ROOT)))
        return (int)c;
    }
  }
  return -1;
}

static void
trace_from (Tracer *self, const double *state, double value)
{
  NclContinuation *continuation = &self->curve.continuation;
  const guint n = self->curve.n;
  double start[NCL_MAX_ORDER], upward[NCL_MAX_ORDER] = { 0 }, tangent[NCL_MAX_ORDER];

  memcpy (start, state, n * sizeof *state);
  start[n] = value;
  upward[n] = 1;
  ncl_family_move (self->curve.family, &value);
  ncl_family_choose_region (self->curve.family, start, self->curve.region);
  ncl_continuation_visit (continuation, start);
  if (continuation->steps_left == 0 || !ncl_box_within (self->curve.region, n, start)
      || find_curve (self, self->result->curves, start) >= 0
      || !ncl_continuation_tangent (continuation, start, upward, tangent))
    return;
  for (guint side = 0; side < 2; side++) {
    for (guint i = 0; i <= n; i++)
      tangent[i] = -tangent[i];
    ncl_continuation_visit (continuation, start);
    continuation->longest_step = self->usual_step;
    ncl_branch_point_init (&self->here, &self->curve, start, tangent[n]);
    if (side == 0)
      emit (self, &self->here, self->here.stable);
    else
      ncl_curves_turn (self->result->curves);
    if (ncl_continuation_follow (continuation, start, tangent))
      break;
  }
  ncl_curves_break (self->result->curves);
}

static void
search_slice (guint index, gpointer data)
{
  const Tracer *self = data;
  NclProblem problem = *self->problem;

  problem.values = self->slice_values + (gsize)index * ncl_slot_count (problem.map->model);
  /* The box already holds the steady states at several of the values, which will do for a draft. */
  if (!ncl_map_keeps_equilibria (problem.map) || ncl_problem_is_draft (&problem))
    problem.search = NULL;
  problem.budget = MIN (problem.budget, NCL_DRAFT_BUDGET);
  self->slices[index] = ncl_roots_find (&problem);
}

static void
trace_slices (Tracer *self, const double *values, guint count)
{
  g_autofree NclRoots **slices = g_new0 (NclRoots *, count + 1);
  const gsize slots = ncl_slot_count (self->problem->map->model);
  g_autofree double *tuned = g_new (double, (count + 1) * slots);
  guint n_degenerate = 0;

  for (guint k = 0; k < count; k++) {
    ncl_family_move (self->curve.family, &values[k]);
    memcpy (tuned + k * slots, self->curve.family->values, slots * sizeof *tuned);
  }
  self->slice_values = tuned;
  self->slices = slices;
  ncl_parallel_for (count, search_slice, self);
  /* The model's own steady states first, in case a scheme's many spurious ones use up the budget.
   */
  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < count; k++)
      for (guint j = 0; j < slices[k]->roots->len; j++) {
        const NclRoot *root = &g_array_index (slices[k]->roots, NclRoot, j);

        ncl_family_move (self->curve.family, &values[k]);
        n_degenerate += pass == 0 && !root->simple;
        if (!root->simple
            || ncl_family_is_spurious (self->curve.family, root->state) != (pass == 1))
          continue;
        trace_from (self, root->state, values[k]);
        if (self->result->seeds != NULL) {
          g_array_append_vals (self->result->seeds, root->state, self->curve.n);
          g_array_append_val (self->result->seeds, values[k]);
        }
      }
  /* One slice may meet a bifurcation by chance. */
  self->result->has_degenerate |= n_degenerate > 1;
  for (guint k = 0; k < count; k++) {
    self->result->has_continuum |= ncl_curves_count (slices[k]->continuum) > 0;
    ncl_roots_free (slices[k]);
  }
}

/* A branch that leaves a crossing may be too short for any slice to have met it. */
static void
trace_beside_crossings (Tracer *self)
{
  g_autoptr (GArray) values = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint k = 0; k < 2 * MIN (self->result->bifurcations->len, MAX_CROSSINGS); k++) {
    const NclBifurcation *found =
        &g_array_index (self->result->bifurcations, NclBifurcation, k / 2);
    const double value =
        found->value
        + (k % 2 == 0 ? -BESIDE_CROSSING : BESIDE_CROSSING) * sweep_width (self, found->value);

    if (ncl_bifurcation_is_crossing (found->type) && ncl_range_has (self->sweep.range, value))
      g_array_append_val (values, value);
  }
  trace_slices (self, (double *)(gpointer)values->data, values->len);
}

/* A scheme with the model's own equations would find what the model's searches did. */
static void
inherit_searches (Tracer *self, const NclBranches *truth)
{
  const guint n = self->curve.n;

  self->result->has_continuum = truth->has_continuum;
  self->result->has_degenerate = truth->has_degenerate;
  for (guint k = 0; truth->seeds != NULL && k < truth->seeds->len; k += n + 1) {
    const double *place = &g_array_index (truth->seeds, double, k);

    trace_from (self, place, place[n]);
  }
}

/* Sets out from points of other branches; if those have `moved`, from the nearest on its own. */
static void
trace_like (Tracer *self, const NclBranches *others, gboolean moved)
{
  const guint n = self->curve.n;
  double place[NCL_MAX_ORDER];

  for (guint c = 0; c < ncl_curves_count (others->curves); c++) {
    guint count = 0;
    const double *points = ncl_curves_get (others->curves, c, &count);

    /* Two tries, in case the first lands on a bifurcation. */
    for (gsize k = 1; k <= 2; k++) {
      memcpy (place, points + k * count / 3 * others->curves->width, (n + 1) * sizeof *place);
      ncl_family_move (self->curve.family, &place[n]);
      if (!moved
          || (ncl_range_has (self->sweep.range, place[n])
              && ncl_swept_polish (&self->curve.family->own, place)))
        trace_from (self, place, place[n]);
    }
  }
}

static void
mark_artifacts (Tracer *self, const NclBranches *truth)
{
  for (guint k = 0; k < self->result->bifurcations->len; k++) {
    NclBifurcation *found = &g_array_index (self->result->bifurcations, NclBifurcation, k);
    double place[NCL_MAX_ORDER];

    memcpy (place, found->state, sizeof found->state);
    place[self->curve.n] = found->value;
    ncl_continuation_visit (&self->curve.continuation, place);
    found->branch = find_curve (self, truth->curves, place);
    found->artifact = TRUE;
    for (guint j = 0; j < truth->bifurcations->len; j++) {
      const NclBifurcation *real = &g_array_index (truth->bifurcations, NclBifurcation, j);
      if (is_near (self, real, found)
          && (real->type == found->type
              || (real->type == NCL_BIFURCATION_HOPF
                  && found->type == NCL_BIFURCATION_NEIMARK_SACKER)))
        found->artifact = FALSE;
    }
  }
}

static int
compare_values (gconstpointer left, gconstpointer right)
{
  const NclBifurcation *a = left, *b = right;

  return ncl_compare (a->value, b->value);
}

NclBranches *
ncl_branches_find (const NclProblem *problem, NclSweep sweep, const NclBranches *truth)
{
  return ncl_branches_find_near (problem, sweep, truth, NULL);
}

NclBranches *
ncl_branches_find_near (const NclProblem *problem, NclSweep sweep, const NclBranches *truth,
                        const NclBranches *before)
{
  const guint n = ncl_problem_order (problem);
  const gboolean draft = ncl_problem_is_draft (problem);
  const gboolean stand_still =
      sweep.parameter == NCL_SWEEP_DT && ncl_map_keeps_equilibria (problem->map);
  const guint sampled =
      ncl_afford_count (problem, SLICES) / (draft || n <= FEW_VARIABLES ? 1 : FEWER_FOR_MANY);
  const guint n_slices =
      stand_still
          ? STILL_SLICES
          : (guint)fmax (
              sampled * (before != NULL ? ncl_spare (problem, SLICES.draft / FEWEST_SLICES) : 1),
              FEWEST_SLICES);
  NclBranches *result = g_new (NclBranches, 1);
  g_autoptr (NclSeedGrid) seeds = ncl_seed_grid_for_tuning (problem, &sweep, 1, n_slices);
  g_autoptr (NclFamily) family = ncl_family_new (problem, &sweep, 1, seeds);
  g_autofree double *values = g_new (double, n_slices);
  Tracer self = { .problem = problem, .sweep = sweep, .result = result };

  *result = (NclBranches){ ncl_curves_new (n + NCL_BRANCH_EXTRAS),
                           g_array_new (FALSE, FALSE, sizeof (NclBifurcation)),
                           0,
                           FALSE,
                           FALSE,
                           draft ? NULL : g_array_new (FALSE, FALSE, sizeof (double)) };
  ncl_branch_curve_init (&self.curve, family, sweep);
  self.usual_step = ncl_afford (problem, LONGEST_STEP) / ncl_spare (problem, STEP_SAVING);
  self.curve.continuation.shortest_step = SHORTEST_STEP;
  self.curve.continuation.steps_left = ncl_afford_count (problem, STEPS);
  self.curve.continuation.take = take_cb;
  for (guint k = 0; k < n_slices; k++)
    values[k] = ncl_spacing_sample (ncl_spacing_of_sweep (sweep), k, n_slices);
  if (truth != NULL && (draft || truth->seeds != NULL) && ncl_map_keeps_equilibria (problem->map))
    inherit_searches (&self, truth);
  else
    trace_slices (&self, values, n_slices);
  /* The ODE's branches are the scheme's too, and may lie where its own searches did not go. */
  if (truth != NULL && problem->map->consistent)
    trace_like (&self, truth, FALSE);
  if (before != NULL)
    trace_like (&self, before, TRUE);
  if (!draft)
    trace_beside_crossings (&self);
  if (truth != NULL)
    mark_artifacts (&self, truth);
  g_array_sort (result->bifurcations, compare_values);
  return result;
}

void
ncl_branches_free (NclBranches *self)
{
  ncl_curves_free (self->curves);
  g_array_unref (self->bifurcations);
  g_clear_pointer (&self->seeds, g_array_unref);
  g_free (self);
}

gboolean
ncl_branches_have_spurious (const NclBranches *self)
{
  const NclCurves *curves = self->curves;

  for (guint k = curves->width - NCL_BRANCH_EXTRAS + NCL_BRANCH_SPURIOUS; k < curves->points->len;
       k += curves->width)
    if (g_array_index (curves->points, double, k) != 0)
      return TRUE;
  return FALSE;
}
