#include "ncl-cycle-tracer.h"

#include "ncl-continuation.h"
#include "ncl-cycle-ends.h"
#include "ncl-loop-mesh.h"

#define SHORTEST_STEP 1e-8
#define MOST_POINTS 2000
/* A step changes an interval's duration by at most e to this power, and keeps at least this share
 * of the gaps, so that it cannot pass through a steady state or a shorter cycle. */
#define LONGEST_STRETCH 0.6
#define KEPT_GAP 0.4
/* A step that bends by this many times the wanted angle may have changed branches, and is refused.
 */
#define SHARPEST_BEND 3
/* A correction below this share of the gaps could not be seen, and may come of the new mesh. */
#define SLIGHT_CORRECTION 2e-3
#define MOST_GROWTH 2
/* A solution with an interval that should be this many may be an artifact of its mesh, unless
 * the interval holds a corner. */
#define COARSEST 1.7
/* Steep rates can defeat Newton's method on a mesh that is accurate enough. So each failure after
 * the first makes the mesh this many times finer, up to a limit, and each success eases it. Where
 * the flow is very stiff a new mesh is itself the trouble, so every other try keeps the old one. */
#define REFINING 1.4
#define FINEST 4
#define EASING 0.97

/* A wary step is not cut below this share of the longest. */
#define LEAST_WARY_SHARE 0.1
/* Locating ends at this margin, or this share of the step, or after so many tries. A margin that
 * stays above the last has jumped. */
#define LOCATED_MARGIN 1e-7
#define LOCATED_SHARE 1e-7
#define MAX_LOCATING 40
/* Beside a crossing a tangent may be that of the other branch, whose cosine is less than this. */
#define KEEPS_COURSE 0.9
#define CRITICAL_MARGIN 1e-3
/* A flow's multipliers jump a little whenever a node passes a corner of a rate. */
#define CRITICAL_MARGIN_AT_CORNERS 0.03
/* With less than this of the swept value in its tangent, a branch is upright, as a canard's is, and
 * rounding hides where it turns. */
#define UPRIGHT 1e-3
/* A steep branch has its bifurcations' values all along, so its mesh gets this share of the
 * tolerance. */
#define STEEP 0.005
#define STEEP_TOLERANCE 0.2
/* In boxes: how far outside a cycle is followed; and the size up to which a neutral one may still
 * turn out to be a weak limit cycle. */
#define FAR_OUT 4
#define LARGEST_NEUTRAL 0.2
/* A population has died out when its peak is this share of what it was on the branch, while the
 * tangent has less than the second share of the swept value. */
#define DIED_OUT 1e-4
#define STANDING 1e-2

/* In boxes, as a share of the sweep, and in radians. */
static const NclAllowance LONGEST_STEP = { 0.15, 0.07 }, LONGEST_ADVANCE = { 0.06, 0.025 },
                          BEND = { 0.35, 0.2 };
/* Of the steps, and of the margin at which locating ends, on the least budget. */
#define STEPS_SAVING 1.8
#define LOCATING_SAVING 3000

static double
allow (const NclCycleTracer *self, NclAllowance length)
{
  return ncl_afford (self->solver->problem, length)
         / ncl_spare (self->solver->problem, STEPS_SAVING);
}

NclCyclePoint *
ncl_cycle_point_new (const NclLoopSolver *solver, const NclLoopPoint *from)
{
  NclCyclePoint *self = g_malloc0 (sizeof *self + from->loop->n * sizeof (NclRange));

  self->value = ncl_loop_solver_value (solver, from->loop);
  self->period = from->loop->period;
  self->stable = from->floquet.n_unstable == 0;
  self->slope = fabs (from->tangent->place);
  self->loop = ncl_loop_copy (from->loop);
  ncl_loop_extent (self->loop, solver->problem->box, self->extent);
  return self;
}

static NclCyclePoint *
emit (NclCycleTracer *self, const NclLoopPoint *at)
{
  NclCyclePoint *point = ncl_cycle_point_new (self->solver, at);

  g_ptr_array_add (self->branch->points, point);
  return point;
}

/* Narrows down a change of the multipliers, from `low` to `high` along the tangent of `from`, by
 * the Illinois method. Returns the last point tried, or NULL; `low` becomes a distance past it. */
static NclLoopPoint *
locate (NclCycleTracer *self, const NclLoopPoint *from, NclFloquet before, NclFloquet after,
        double *low, double high)
{
  NclLoopPoint *last = NULL;
  double ends[] = { *low, high }, margins[] = { before.margin, after.margin };

  for (int k = 0, end = -1; k < MAX_LOCATING && ends[1] - ends[0] > LOCATED_SHARE * high; k++) {
    const double share = margins[0] / (margins[0] + margins[1]),
                 step = ends[0] + (ends[1] - ends[0]) * (isnormal (share) ? share : 0.5);
    NclLoop *guess = last != NULL && last->cosine > KEEPS_COURSE
                         ? ncl_loop_predict (last, (step - ends[end]) / last->cosine)
                         : ncl_loop_predict (from, step);
    NclLoopPoint *point = ncl_loop_solve (self->solver, guess, from->tangent, NCL_SOLVE_STEP);

    if (point == NULL)
      break;

    const int side = ncl_floquet_are_alike (point->floquet, before) ? 0 : 1;
    margins[1 - side] /= side == end ? 2 : 1;
    end = side;
    ends[end] = step;
    margins[end] = point->floquet.margin;
    g_clear_pointer (&last, ncl_loop_point_free);
    last = point;
    if (point->floquet.margin
        < LOCATED_MARGIN / ncl_spare (self->solver->problem, LOCATING_SAVING)) {
      ends[1] = step;
      break;
    }
  }
  *low = ends[1];
  return last;
}

static gboolean
turns_back (const NclLoopPoint *from, const NclLoopPoint *to)
{
  return from->tangent->place * to->tangent->place < 0
         || fmin (fabs (from->tangent->place), fabs (to->tangent->place)) < UPRIGHT;
}

static NclCycleBifurcationType
classify (NclComplex critical, gboolean turns)
{
  if (critical.im != 0)
    return NCL_CYCLE_TORUS;
  if (critical.re < 0)
    return NCL_CYCLE_DOUBLING;
  return turns ? NCL_CYCLE_FOLD : NCL_CYCLE_CROSSING;
}

/* What the multipliers are just past the critical one's crossing. */
static NclFloquet
cross_over (NclFloquet before, NclFloquet at, NclFloquet end)
{
  const guint count = at.critical.im != 0 ? 2 : 1;

  if (ncl_floquet_are_alike (before, at)) {
    at.n_unstable = at.critical_is_unstable ? at.n_unstable - count : at.n_unstable + count;
    at.odd ^= count == 1 && at.critical.re > 0;
  }
  at.margin = end.margin;
  return at;
}

static void
record (NclCycleTracer *self, NclCycleBifurcationType type, const NclCyclePoint *point)
{
  const NclCycleBifurcation found = { type, point->value, .point = point };

  g_array_append_val (self->bifurcations, found);
}

/* On a canard, and at a corner of a map, the multipliers may leap. A stable cycle whose branch
 * turns back at a leap past 1 has a fold all the same. */
static void
pass_bifurcations (NclCycleTracer *self, const NclLoopPoint *from, const NclLoopPoint *to,
                   double step)
{
  const double critical = self->solver->has_corners ? CRITICAL_MARGIN_AT_CORNERS : CRITICAL_MARGIN;
  NclFloquet before = from->floquet;
  double low = 0;

  for (guint k = 0; k < NCL_MAX_CHANGES_IN_STEP && !ncl_floquet_are_alike (before, to->floquet);
       k++) {
    g_autoptr (NclLoopPoint) at = locate (self, from, before, to->floquet, &low, step);
    const gboolean is_critical = at != NULL && at->floquet.margin < critical;
    const NclFloquet after =
        is_critical ? cross_over (before, at->floquet, to->floquet) : to->floquet;
    NclCyclePoint *point = emit (self, at != NULL ? at : to);

    point->stable = before.n_unstable == 0 || after.n_unstable == 0;
    if (is_critical)
      record (self, classify (at->floquet.critical, turns_back (from, to)), point);
    else if (point->stable && before.odd != after.odd && turns_back (from, to))
      record (self, NCL_CYCLE_FOLD, point);
    before = after;
  }
}

/* A neutral point is as stable as the last that was not, or failing that as the next. */
static void
settle_stability (NclCycleTracer *self, const NclLoopPoint *from, NclLoopPoint *to, double step)
{
  if (to->floquet.margin < self->solver->neutral_margin) {
    to->floquet.n_unstable = from->floquet.n_unstable;
    to->floquet.odd = from->floquet.odd;
  } else if (self->is_isolated) {
    pass_bifurcations (self, from, to, step);
  } else {
    self->is_isolated = TRUE;
    for (guint k = 0; k < self->branch->points->len; k++)
      ((NclCyclePoint *)self->branch->points->pdata[k])->stable = to->floquet.n_unstable == 0;
  }
}

static gboolean
keeps_gaps (const NclLoop *loop, const NclLoop *guess)
{
  g_autofree double *before = ncl_loop_gaps (loop), *after = ncl_loop_gaps (guess);

  return ncl_loop_mean_product (loop, before, after)
         > KEPT_GAP * ncl_loop_mean_product (loop, before, before);
}

static double
longest_step (const NclCycleTracer *self, const NclLoopPoint *from)
{
  double sizes[NCL_MAX_VARIABLES];
  double step = fmin (allow (self, LONGEST_STEP) * fmax (ncl_loop_sizes (from->loop, sizes), 1),
                      allow (self, LONGEST_ADVANCE) / fabs (from->tangent->place));

  for (guint j = 0; j < from->loop->count; j++)
    step = fmin (step, LONGEST_STRETCH / fabs (from->tangent->durations[j]));
  return step;
}

static gboolean
is_in_sweep (const NclLoop *loop)
{
  return loop->place >= 0 && loop->place <= 1;
}

static gboolean
is_steep (const NclLoopPoint *point)
{
  return fabs (point->tangent->place) < STEEP;
}

/* Returns the greatest of the needs, but for the fineness. */
static double
measure_mesh (const NclCycleTracer *self, NclLoopPoint *point)
{
  double most = 0;

  g_free (point->needs);
  point->needs = ncl_loop_mesh_needs (point->loop, (is_steep (point) ? STEEP_TOLERANCE : 1)
                                                       * self->solver->tolerance
                                                       / pow (self->fineness, NCL_FLOW_NODES));
  for (guint j = 0; j < point->loop->count; j++)
    most = fmax (most, point->needs[j]);
  return most / self->fineness;
}

/* The next point, or NULL. A step that would pass the border of the sweep is cut short there. */
static NclLoopPoint *
try_step (NclCycleTracer *self, const NclLoopPoint *from, gboolean keeps_mesh, double *step)
{
  const double border = from->tangent->place > 0 ? 1 : 0,
               to_border = (border - from->loop->place) / from->tangent->place;
  const gboolean at_border = to_border >= 0 && to_border <= *step;

  *step = at_border ? to_border : *step;

  g_autoptr (NclLoop) guess = ncl_loop_predict (from, *step),
                      heading = ncl_loop_copy (from->tangent);
  guess->place = at_border ? border : guess->place;
  if (!keeps_gaps (from->loop, guess)
      || (!keeps_mesh && !ncl_loop_remesh (from->needs, &guess, &heading)))
    return NULL;

  g_autoptr (NclLoopPoint) to =
      ncl_loop_solve (self->solver, g_steal_pointer (&guess), at_border ? NULL : heading,
                      is_steep (from) ? NCL_SOLVE_FINE : NCL_SOLVE_STEP);
  if (to == NULL || !is_in_sweep (to->loop)
      || (measure_mesh (self, to) > COARSEST && !self->solver->has_corners))
    return NULL;
  if (at_border) {
    ncl_loop_scale (to->tangent, border > 0 ? 1 : -1);
    to->cosine = 1;
  }
  return g_steal_pointer (&to);
}

/* How much the branch bent over a step, as a multiple of what is wanted. */
static double
measure_bend (const NclCycleTracer *self, const NclLoopPoint *to, double step)
{
  return fmax (acos (fmin (to->cosine, 1)),
               2 * (to->correction - SLIGHT_CORRECTION * ncl_loop_gap (to->loop)) / step)
         / allow (self, BEND);
}

static double
wary_step (const NclCycleTracer *self, const NclLoopPoint *from, const NclLoopPoint *to,
           double step)
{
  const double fall = from->floquet.margin - to->floquet.margin;

  if (!ncl_floquet_are_alike (from->floquet, to->floquet) || !(fall > 0))
    return INFINITY;
  return fmax (ncl_wary_step (step, to->floquet.margin, fall),
               LEAST_WARY_SHARE * allow (self, LONGEST_STEP));
}

static gboolean
has_closed (const NclCycleTracer *self)
{
  const NclCycleBranch *branch = self->branch;
  const guint last = branch->points->len - 1;
  const NclCyclePoint *first = ncl_cycle_point (branch, 0), *to = ncl_cycle_point (branch, last);

  /* The branch sets out down the sweep. */
  for (guint k = last; self->may_close && k > 1 && k + NCL_MAX_CHANGES_IN_STEP >= last; k--)
    if (ncl_cycle_point (branch, k - 1)->value > first->value && first->value >= to->value)
      return ncl_cycle_is_between (ncl_cycle_point (branch, k - 1), to, self->solver->problem->box,
                                   first->period, first->extent);
  return FALSE;
}

static gboolean
finishes_another (const NclCycleTracer *self, const NclCyclePoint *point)
{
  const NclCyclePoint *before = ncl_cycle_point (self->branch, self->branch->points->len - 2);

  for (guint k = 0; k < 2 * self->known->branches->len; k++) {
    NclCycleBranch *other = self->known->branches->pdata[k / 2];
    const NclCyclePoint *tip = ncl_cycle_tip (other, k % 2);

    if (other->ends[k % 2] == NCL_END_UNFINISHED
        && (before->value < tip->value) != (point->value < tip->value)
        && ncl_cycle_is_between (before, point, self->known->box, tip->period, tip->extent)) {
      other->ends[k % 2] = NCL_END_JOINS;
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean
is_far_out (const NclCyclePoint *point, const NclRange *box)
{
  for (guint i = 0; i < point->loop->n; i++)
    if (!ncl_box_has (box + i, 1, &point->extent[i].lo, FAR_OUT)
        || !ncl_box_has (box + i, 1, &point->extent[i].hi, FAR_OUT))
      return TRUE;
  return FALSE;
}

/* It then meets a cycle of the other populations. */
static gboolean
loses_population (const NclCycleBranch *branch, const NclCyclePoint *point)
{
  for (guint i = 0; i < point->loop->n && point->slope < STANDING; i++)
    for (guint k = 0; ncl_loop_is_log (point->loop, i) && k < branch->points->len; k++)
      if (point->extent[i].hi < DIED_OUT * ncl_cycle_point (branch, k)->extent[i].hi)
        return TRUE;
  return FALSE;
}

static gboolean
has_ended (NclCycleTracer *self, const NclLoopPoint *from, const NclLoopPoint *to,
           const NclCyclePoint *point, NclCycleEnd *end)
{
  NclCycleBifurcation found = { .point = point };
  const double gap = ncl_loop_gap (to->loop);

  if (to->loop->place == 0 || to->loop->place == 1)
    *end = NCL_END_BORDER;
  else if ((gap < self->least_gap && gap < ncl_loop_gap (from->loop) && self->joins (self))
           || loses_population (self->branch, point) || finishes_another (self, point))
    *end = NCL_END_JOINS;
  else if (has_closed (self))
    *end = NCL_END_CLOSES;
  else if (is_far_out (point, self->solver->problem->box)
           || (!self->is_isolated && gap > LARGEST_NEUTRAL))
    *end = NCL_END_LEAVES;
  else if (ncl_cycle_is_endless (self->solver, self->steady, from, to, &found))
    *end = NCL_END_ENDLESS;
  else
    return FALSE;
  /* The last point has gone past the first. */
  if (*end == NCL_END_CLOSES)
    g_ptr_array_remove_index (self->branch->points, self->branch->points->len - 1);
  if (*end == NCL_END_ENDLESS)
    g_array_append_val (self->bifurcations, found);
  return TRUE;
}

NclCycleEnd
ncl_cycle_trace (NclCycleTracer *self, NclLoopPoint *start, double first_step)
{
  g_autoptr (NclLoopPoint) from = start;
  NclCycleEnd end = NCL_END_UNFINISHED;
  double step = first_step;
  guint failures = 0;

  self->fineness = 1;
  measure_mesh (self, from);

  while (step > SHORTEST_STEP && self->branch->points->len < MOST_POINTS
         && !ncl_loop_solver_is_spent (self->solver)) {
    step = fmin (step, longest_step (self, from));

    g_autoptr (NclLoopPoint) to = try_step (self, from, failures > 1 && failures % 2 == 0, &step);
    const double bend = to != NULL ? measure_bend (self, to, step) : INFINITY;
    if (to == NULL || bend > SHARPEST_BEND) {
      step /= MOST_GROWTH;
      if (to == NULL && failures++ > 0 && self->fineness < FINEST) {
        self->fineness *= REFINING;
        measure_mesh (self, from);
      }
      continue;
    }
    failures = 0;
    self->fineness = fmax (EASING * self->fineness, 1);
    settle_stability (self, from, to, step);
    if (has_ended (self, from, to, emit (self, to), &end))
      break;
    step = fmin (step / CLAMP (bend, 1.0 / MOST_GROWTH, MOST_GROWTH),
                 wary_step (self, from, to, step));
    ncl_loop_point_free (from);
    from = g_steal_pointer (&to);
  }
  return end;
}
