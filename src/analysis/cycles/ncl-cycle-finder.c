/* Finds where branches of cycles begin, and has each one traced once. */
#include "ncl-cycle-seeds.h"
#include "ncl-cycle-tracer.h"
#include "ncl-loop-mesh.h"
#include "ncl-loop-starts.h"
#include "ncl-sorting.h"

#define MOST_DOUBLINGS 3
#define MOST_BRANCHES 48
/* In boxes: the first step from where a branch is born. While that fails, or moves the swept value
 * by more than its share below, or the multiplier that was 1 by more than its margin, it is cut to
 * a tenth, so many times at most. */
#define FIRST_STEP 2e-3
#define FIRST_ADVANCE 2e-3
#define FIRST_MARGIN 0.1
#define FIRST_TRIES 4
#define FIRST_CUT 0.1
/* A branch joins a birth within this share of the sweep, and this many times its own gaps. */
#define JOINS_WITHIN 0.01
#define JOINING_GAPS 4
/* Two bifurcations are one, and a value is zero, within this much of the sweep. */
#define SAME_BIFURCATION 3e-6
#define SAME_AT_CORNERS 1e-3
/* A loop whose gaps are below this share of its size goes round twice. */
#define TWICE_ROUND 0.1
/* In boxes: a loop with smaller gaps than this is a point, or a shorter one. */
#define NO_GAP 1e-6

/* Where a branch leaves a steady state or a shorter cycle. */
typedef struct {
  NclLoopPoint *point;
  guint doublings; /* that lead to the new branch */
  gboolean is_taken;
} Birth;

typedef struct {
  NclLoopSolver *solver;
  const NclCycleSpec *spec;
  NclCycleBranches *result;
  GArray *births; /* of Birth */
} Finder;

/* A branch on its way. */
typedef struct {
  NclCycleTracer tracer;
  const Finder *finder;
  gboolean halves; /* it has run into a shorter cycle that is not known yet */
} Trace;

static void
clear_birth (gpointer data)
{
  ncl_loop_point_free (((Birth *)data)->point);
}

static void
add_birth (Finder *self, NclLoopPoint *point, guint doublings)
{
  const Birth birth = { point, doublings, FALSE };

  if (point != NULL)
    g_array_append_val (self->births, birth);
  else
    self->result->has_unfollowed = TRUE;
}

static void
add_steady_births (Finder *self)
{
  const GArray *bifurcations = self->spec->steady->bifurcations;

  for (guint k = 0; k < bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (bifurcations, NclBifurcation, k);

    if (found->type == NCL_BIFURCATION_HOPF) {
      add_birth (self, ncl_loop_born_at_hopf (self->solver, found->state, found->value), 0);
    } else if (found->type == NCL_BIFURCATION_FLIP) {
      g_autoptr (NclLoop) fixed = ncl_loop_through (self->solver, found->state, found->value, 1);

      add_birth (self, ncl_loop_born_by_doubling (self->solver, fixed), 1);
    }
  }
}

static gboolean
is_at_birth (const Finder *self, const NclCyclePoint *end, const NclCyclePoint *birth)
{
  const NclRange *box = self->result->box;
  NclCyclePoint *around = g_memdup2 (birth, sizeof *birth + end->loop->n * sizeof (NclRange));
  const double reach = JOINING_GAPS * ncl_loop_gap (end->loop);

  for (guint i = 0; i < end->loop->n; i++) {
    const double slack = reach
                         * (ncl_loop_is_log (end->loop, i) ? NCL_LOG_UNIT * end->extent[i].hi
                                                           : ncl_range_width (box[i]));

    around->extent[i] = (NclRange){ birth->extent[i].lo - slack, birth->extent[i].hi + slack };
  }

  const gboolean alike = ncl_cycle_is_between (birth, around, box, end->period, end->extent);
  g_free (around);
  return alike && fabs (end->loop->place - birth->loop->place) < JOINS_WITHIN;
}

static gboolean
goes_round_twice (const NclLoop *loop)
{
  double sizes[NCL_MAX_VARIABLES];

  return ncl_loop_gap (loop) < TWICE_ROUND * ncl_loop_sizes (loop, sizes);
}

/* The birth that a branch has run into, or NULL. */
static Birth *
find_birth (const Finder *self, const NclCyclePoint *end)
{
  Birth *nearest = NULL;
  double least = INFINITY;

  for (guint k = 0; k < self->births->len; k++) {
    Birth *birth = &g_array_index (self->births, Birth, k);
    NclCyclePoint *point = ncl_cycle_point_new (self->solver, birth->point);

    if (!birth->is_taken && fabs (point->value - end->value) < least
        && is_at_birth (self, end, point)) {
      least = fabs (point->value - end->value);
      nearest = birth;
    }
    ncl_cycle_point_free (point);
  }
  return nearest;
}

/* A flow's branch is drawn up to the birth. A map's has its states in another order there. */
static gboolean
joins_cb (NclCycleTracer *tracer)
{
  Trace *self = (Trace *)tracer;
  const NclCyclePoint *end = ncl_cycle_tip (tracer->branch, 1);
  Birth *birth = find_birth (self->finder, end);

  if (birth == NULL) {
    self->halves = goes_round_twice (end->loop);
    return self->halves || ncl_loop_gap (end->loop) < NO_GAP;
  }
  birth->is_taken = TRUE;
  if (ncl_loop_is_flow (end->loop)) {
    NclCyclePoint *point = ncl_cycle_point_new (tracer->solver, birth->point);

    point->stable = end->stable;
    g_ptr_array_add (tracer->branch->points, point);
  }
  return TRUE;
}

static Trace
begin_trace (const Finder *self, double least_gap)
{
  return (Trace){ { .solver = self->solver,
                    .steady = self->spec->steady,
                    .known = self->result,
                    .branch = ncl_cycle_branch_new (),
                    .bifurcations = g_array_new (FALSE, FALSE, sizeof (NclCycleBifurcation)),
                    .least_gap = least_gap,
                    .joins = joins_cb },
                  .finder = self };
}

static void
drop_branch (NclCycleTracer *tracer)
{
  ncl_cycle_branch_free (tracer->branch);
  g_array_unref (tracer->bifurcations);
}

/* Only the doublings of a stable cycle are followed: the others have no end, and nothing that an
 * orbit would show comes of them. */
static void
keep_branch (Finder *self, NclCycleTracer *tracer, guint doublings)
{
  for (guint k = 0; k < tracer->bifurcations->len; k++) {
    NclCycleBifurcation *found = &g_array_index (tracer->bifurcations, NclCycleBifurcation, k);

    found->branch = self->result->branches->len;
    g_array_append_val (self->result->bifurcations, *found);
    if (found->type == NCL_CYCLE_DOUBLING && found->point->stable)
      add_birth (self, ncl_loop_born_by_doubling (self->solver, found->point->loop), doublings + 1);
  }
  g_ptr_array_add (self->result->branches, tracer->branch);
  g_array_unref (tracer->bifurcations);
}

/* The first solution beside a birth, and the step that led there; or NULL. */
static NclLoopPoint *
leave_birth (const Finder *self, const NclLoopPoint *birth, double *step)
{
  *step = FIRST_STEP;
  for (guint k = 0; k < FIRST_TRIES; k++) {
    NclLoop *guess = ncl_loop_predict (birth, *step);
    g_autoptr (NclLoopPoint) first =
        ncl_loop_solve (self->solver, guess, birth->tangent, NCL_SOLVE_EXACT);
    if (first != NULL && fabs (first->loop->place - birth->loop->place) < FIRST_ADVANCE
        && first->correction < *step && first->floquet.margin < FIRST_MARGIN)
      return g_steal_pointer (&first);
    *step *= FIRST_CUT;
  }
  return NULL;
}

static void
trace_birth (Finder *self, guint index)
{
  const Birth birth = g_array_index (self->births, Birth, index);
  double step = 0;

  if (birth.is_taken || birth.doublings > MOST_DOUBLINGS)
    return;
  g_array_index (self->births, Birth, index).is_taken = TRUE;

  NclLoopPoint *first = leave_birth (self, birth.point, &step);
  if (first == NULL) {
    self->result->has_unfollowed = TRUE;
    return;
  }

  Trace trace = begin_trace (self, FIRST_STEP);
  NclCycleBranch *branch = trace.tracer.branch;
  g_ptr_array_add (branch->points, ncl_cycle_point_new (self->solver, birth.point));
  g_ptr_array_add (branch->points, ncl_cycle_point_new (self->solver, first));
  branch->ends[0] = NCL_END_JOINS;
  branch->ends[1] = ncl_cycle_trace (&trace.tracer, first, step);
  if (trace.tracer.is_isolated)
    keep_branch (self, &trace.tracer, birth.doublings);
  else
    drop_branch (&trace.tracer);
}

static void
trace_births (Finder *self)
{
  for (guint k = 0; k < self->births->len && self->result->branches->len < MOST_BRANCHES; k++)
    trace_birth (self, k);
}

static NclLoopPoint *
head (const NclLoopPoint *point, int way)
{
  NclLoopPoint *copy = g_memdup2 (point, sizeof *point);

  copy->loop = ncl_loop_copy (point->loop);
  copy->tangent = ncl_loop_copy (point->tangent);
  ncl_loop_scale (copy->tangent, way);
  return copy;
}

/* Follows the branch through a point both ways. A branch that turns out to come of a doubling is
 * left for its parent to lead to, and a guess of that is returned. */
static NclLoop *
trace_both_ways (Finder *self, const NclLoopPoint *seed, guint doublings)
{
  Trace trace = begin_trace (self, FIRST_STEP);
  NclCycleBranch *branch = trace.tracer.branch;

  g_ptr_array_add (branch->points, ncl_cycle_point_new (self->solver, seed));
  trace.tracer.is_isolated = trace.tracer.may_close = TRUE;
  branch->ends[0] = branch->ends[1] = ncl_cycle_trace (&trace.tracer, head (seed, -1), FIRST_STEP);
  if (branch->ends[0] == NCL_END_CLOSES) {
    g_ptr_array_add (branch->points, ncl_cycle_point_new (self->solver, seed));
  } else if (!trace.halves) {
    ncl_reverse (branch->points->pdata, branch->points->len, sizeof (gpointer));
    trace.tracer.may_close = FALSE;
    branch->ends[1] = ncl_cycle_trace (&trace.tracer, head (seed, 1), FIRST_STEP);
  }

  NclLoop *parent = trace.halves ? ncl_loop_cut (ncl_cycle_tip (branch, 1)->loop, 2) : NULL;
  self->result->has_unfollowed |= branch->points->len < 2;
  if (trace.halves || branch->points->len < 2)
    drop_branch (&trace.tracer);
  else
    keep_branch (self, &trace.tracer, doublings);
  return parent;
}

/* Takes a guess, and solves for its cycle on a mesh that suits it. */
static NclLoopPoint *
close_guess (const Finder *self, NclLoop *guess)
{
  g_autoptr (NclLoopPoint) rough =
      guess != NULL ? ncl_loop_solve (self->solver, guess, NULL, NCL_SOLVE_PATIENT) : NULL;

  if (rough == NULL)
    return NULL;
  rough->needs = ncl_loop_mesh_needs (rough->loop, self->solver->tolerance);
  if (!ncl_loop_remesh (rough->needs, &rough->loop, NULL))
    return NULL;
  return ncl_loop_solve (self->solver, ncl_loop_copy (rough->loop), NULL, NCL_SOLVE_PATIENT);
}

static gboolean
is_new_cycle (const Finder *self, const NclLoopPoint *point)
{
  NclRange extent[NCL_MAX_VARIABLES];

  ncl_loop_extent (point->loop, self->result->box, extent);
  return point->floquet.margin > self->solver->neutral_margin && ncl_loop_gap (point->loop) > NO_GAP
         && !ncl_cycle_branches_have (self->result,
                                      ncl_loop_solver_value (self->solver, point->loop),
                                      point->loop->period, extent);
}

/* An orbit that spirals in on a cycle may first come back after several of its periods. */
static NclLoopPoint *
close_seed (const Finder *self, const NclCycleSeed *seed, guint *turns)
{
  g_autoptr (NclLoopPoint) point =
      close_guess (self, ncl_loop_through (self->solver, seed->state, seed->value, seed->period));
  const guint rounds = point != NULL ? ncl_loop_count_rounds (point->loop) : 1;

  *turns = MAX (seed->turns / rounds, 1);
  return rounds > 1 ? close_guess (self, ncl_loop_cut (point->loop, rounds))
                    : g_steal_pointer (&point);
}

static void
trace_seed (Finder *self, const NclCycleSeed *seed)
{
  guint turns = 0;

  self->result->has_unfollowed |= seed->rotates;
  if (seed->rotates
      || ncl_cycle_branches_have (self->result, seed->value, fabs (seed->period), seed->extent))
    return;

  g_autoptr (NclLoopPoint) point = close_seed (self, seed, &turns);
  self->result->has_unfollowed |= point == NULL && seed->is_sure;
  /* A chaotic orbit comes back near its start too, by one of its countless unstable cycles. */
  if (point == NULL || (point->floquet.n_unstable > 0 && !ncl_loop_is_planar (point->loop)))
    return;
  /* A cycle of many turns counts as if doublings had led to it. */
  for (; point != NULL && is_new_cycle (self, point); turns = MAX (turns / 2, 1)) {
    g_autoptr (NclLoopPoint) traced = point;

    point = close_guess (self, trace_both_ways (self, traced, (guint)ceil (log2 (turns))));
  }
  trace_births (self);
}

static int
compare_values (gconstpointer left, gconstpointer right)
{
  const NclCycleBifurcation *a = left, *b = right;

  return ncl_compare (a->value, b->value);
}

static void
order_bifurcations (const Finder *self)
{
  GArray *all = self->result->bifurcations;

  g_array_sort (all, compare_values);
  for (guint k = 0; k < all->len; k++) {
    NclCycleBifurcation *found = &g_array_index (all, NclCycleBifurcation, k);
    const double same = (self->solver->has_corners ? SAME_AT_CORNERS : SAME_BIFURCATION)
                        * ncl_spacing_width_at (self->solver->equations->span, found->value);

    found->value = fabs (found->value) < same ? 0 : found->value;
    for (const NclCycleBifurcation *other = found - k; other < found; other++)
      found->repeats |= other->type == found->type && found->value - other->value < same;
  }
}

static void
find_branches (Finder *self)
{
  add_steady_births (self);
  trace_births (self);
  if (self->solver->problem->budget <= NCL_DRAFT_BUDGET)
    return;

  g_autoptr (GArray) seeds = ncl_cycle_seeds_find (self->solver, self->spec, self->result);
  for (guint k = 0; k < seeds->len && self->result->branches->len < MOST_BRANCHES; k++)
    trace_seed (self, &g_array_index (seeds, NclCycleSeed, k));
  self->result->has_unfollowed |= self->result->branches->len >= MOST_BRANCHES;
}

NclCycleBranches *
ncl_cycle_branches_find (const NclProblem *problem, const NclCycleSpec *spec)
{
  NclCycleBranches *result = ncl_cycle_branches_new (problem);

  if (!ncl_loops_can_be_solved (problem))
    return result;

  g_autoptr (NclLoopSolver) solver = ncl_loop_solver_new (problem, spec->sweep);
  g_autoptr (GArray) births = g_array_new (FALSE, FALSE, sizeof (Birth));
  Finder self = { solver, spec, result, births };
  g_array_set_clear_func (births, clear_birth);
  find_branches (&self);
  order_bifurcations (&self);
  return result;
}
