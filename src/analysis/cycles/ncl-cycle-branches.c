#include "ncl-cycle-branches.h"

#include "ncl-cycle-seeds.h"
#include "ncl-cycle-tracer.h"
#include "ncl-loop-mesh.h"
#include "ncl-loop-starts.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_DOUBLINGS 3
#define MOST_BRANCHES 48
/* In boxes: the first step from where a branch is born. While that moves the swept value by more
 * than its share below, or fails, it is cut to a tenth, so many times at most. */
#define FIRST_STEP 2e-3
#define FIRST_ADVANCE 2e-3
#define FIRST_TRIES 4
#define FIRST_CUT 0.1
/* A branch joins a birth within this share of the sweep, and this many times its own gaps. */
#define JOINS_WITHIN 0.01
#define JOINING_GAPS 4
/* Two bifurcations are one within this much of the sweep. */
#define SAME_BIFURCATION 2e-6
/* A loop whose gaps are below this share of its size goes round twice. */
#define TWICE_ROUND 0.1
/* In boxes: a loop with smaller gaps than this is a point, or a shorter one. */
#define NO_GAP 1e-6

static const struct {
  const char *id, *name;
} types[] = {
  [NCL_CYCLE_FOLD] = { "cycle-fold", N_ ("fold of cycles") },
  [NCL_CYCLE_DOUBLING] = { "period-doubling", N_ ("period doubling") },
  [NCL_CYCLE_TORUS] = { "torus", N_ ("torus") },
  [NCL_CYCLE_CROSSING] = { "cycle-crossing", N_ ("crossing of cycles") },
  [NCL_CYCLE_HOMOCLINIC] = { "homoclinic", N_ ("homoclinic") },
  [NCL_CYCLE_HETEROCLINIC] = { "heteroclinic", N_ ("heteroclinic") },
  /* Translators: a saddle-node on an invariant circle */
  [NCL_CYCLE_SNIC] = { "snic", N_ ("SNIC") },
};

const char *
ncl_cycle_bifurcation_id (NclCycleBifurcationType type)
{
  return types[type].id;
}

const char *
ncl_cycle_bifurcation_name (NclCycleBifurcationType type)
{
  return _ (types[type].name);
}

const char *
ncl_cycle_end_id (NclCycleEnd end)
{
  static const char *const ids[] = {
    [NCL_END_BORDER] = "border",   [NCL_END_JOINS] = "joins",   [NCL_END_CLOSES] = "closed",
    [NCL_END_ENDLESS] = "endless", [NCL_END_LEAVES] = "leaves", [NCL_END_UNFINISHED] = "unfinished",
  };

  return ids[end];
}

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

static void
clear_birth (gpointer data)
{
  ncl_loop_point_free (((Birth *)data)->point);
}

static void
free_branch (gpointer data)
{
  g_ptr_array_unref (((NclCycleBranch *)data)->points);
  g_free (data);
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

static NclCycleTracer
begin_branch (const Finder *self, double least_gap)
{
  NclCycleBranch *branch = g_new0 (NclCycleBranch, 1);

  branch->points = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_cycle_point_free);
  return (NclCycleTracer){ .solver = self->solver,
                           .steady = self->spec->steady,
                           .branch = branch,
                           .bifurcations = g_array_new (FALSE, FALSE, sizeof (NclCycleBifurcation)),
                           .least_gap = least_gap };
}

static void
drop_branch (NclCycleTracer *tracer)
{
  free_branch (tracer->branch);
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

static const NclCyclePoint *
last_point (const NclCycleBranch *branch)
{
  return ncl_cycle_point (branch, branch->points->len - 1);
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

/* The birth that a branch has run into, or NULL. The branch is drawn up to it. */
static Birth *
join_birth (const Finder *self, NclCycleBranch *branch)
{
  const NclCyclePoint *end = last_point (branch);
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
  if (nearest != NULL && ncl_loop_is_flow (end->loop)) {
    NclCyclePoint *point = ncl_cycle_point_new (self->solver, nearest->point);

    point->stable = end->stable;
    g_ptr_array_add (branch->points, point);
  }
  if (nearest != NULL)
    nearest->is_taken = TRUE;
  return nearest;
}

/* The first solution beside a birth, and the step that led there; or NULL. */
static NclLoopPoint *
leave_birth (const Finder *self, const NclLoopPoint *birth, double *step)
{
  *step = FIRST_STEP;
  for (guint k = 0; k < FIRST_TRIES; k++, *step *= FIRST_CUT) {
    NclLoop *guess = ncl_loop_copy (birth->loop);

    ncl_loop_advance (guess, birth->tangent, *step);

    g_autoptr (NclLoopPoint) first =
        ncl_loop_solve (self->solver, guess, birth->tangent, NCL_SOLVE_EXACT);
    if (first != NULL && fabs (first->loop->place - birth->loop->place) < FIRST_ADVANCE
        && first->correction < *step)
      return g_steal_pointer (&first);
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

  NclCycleTracer tracer = begin_branch (self, ncl_loop_gap (first->loop));
  NclCycleBranch *branch = tracer.branch;
  g_ptr_array_add (branch->points, ncl_cycle_point_new (self->solver, birth.point));
  g_ptr_array_add (branch->points, ncl_cycle_point_new (self->solver, first));
  branch->ends[0] = NCL_END_JOINS;
  branch->ends[1] = ncl_cycle_trace (&tracer, first, step);
  if (branch->ends[1] == NCL_END_JOINS)
    join_birth (self, branch);
  if (tracer.is_isolated)
    keep_branch (self, &tracer, birth.doublings);
  else
    drop_branch (&tracer);
}

static void
trace_births (Finder *self)
{
  for (guint k = 0; k < self->births->len && self->result->branches->len < MOST_BRANCHES; k++)
    trace_birth (self, k);
}

static gboolean
is_known (const Finder *self, double value, double period, const NclRange *extent)
{
  for (guint b = 0; b < self->result->branches->len; b++) {
    const NclCycleBranch *branch = ncl_cycle_branch (self->result, b);

    for (guint k = 1; k < branch->points->len; k++)
      if (ncl_cycle_stretch_has (ncl_cycle_point (branch, k - 1), ncl_cycle_point (branch, k),
                                 self->result->box, value, period, extent))
        return TRUE;
  }
  return FALSE;
}

static gboolean
goes_round_twice (const NclLoop *loop)
{
  double sizes[NCL_MAX_VARIABLES];

  return ncl_loop_gap (loop) < TWICE_ROUND * ncl_loop_sizes (loop, sizes);
}

static NclLoopPoint *
turn_back (const NclLoopPoint *point)
{
  NclLoopPoint *copy = g_memdup2 (point, sizeof *point);

  copy->loop = ncl_loop_copy (point->loop);
  copy->tangent = ncl_loop_copy (point->tangent);
  ncl_loop_scale (copy->tangent, -1);
  return copy;
}

static void
reverse (GPtrArray *points)
{
  for (guint k = 0; k < points->len / 2; k++) {
    gpointer kept = points->pdata[k];

    points->pdata[k] = points->pdata[points->len - 1 - k];
    points->pdata[points->len - 1 - k] = kept;
  }
}

/* Follows the branch through a point both ways, and takes the point. A branch that turns out to
 * come of a doubling is left for its parent to lead to, and a guess of that is returned. */
static NclLoop *
trace_both_ways (Finder *self, NclLoopPoint *seed)
{
  NclCycleTracer tracer =
      begin_branch (self, fmin (FIRST_STEP, FIRST_CUT * ncl_loop_gap (seed->loop)));
  NclCycleBranch *branch = tracer.branch;
  g_autoptr (NclLoopPoint) back = turn_back (seed);

  g_ptr_array_add (branch->points, ncl_cycle_point_new (self->solver, seed));
  tracer.is_isolated = TRUE;
  for (guint side = 0; side < 2 && branch->ends[0] != NCL_END_CLOSES; side++) {
    tracer.may_close = side == 0;
    reverse (branch->points);
    branch->ends[1] = branch->ends[side] =
        ncl_cycle_trace (&tracer, side == 0 ? seed : g_steal_pointer (&back), FIRST_STEP);

    const NclLoop *end = last_point (branch)->loop;
    if (branch->ends[side] == NCL_END_JOINS && goes_round_twice (end)) {
      NclLoop *parent = ncl_loop_halve (end);

      drop_branch (&tracer);
      return parent;
    }
    if (branch->ends[side] == NCL_END_JOINS)
      join_birth (self, branch);
  }
  self->result->has_unfollowed |= branch->points->len < 2;
  if (branch->points->len < 2)
    drop_branch (&tracer);
  else
    keep_branch (self, &tracer, 0);
  return NULL;
}

/* Takes a guess, and solves for its cycle on a mesh that suits it. */
static NclLoopPoint *
close_guess (const Finder *self, NclLoop *guess)
{
  g_autoptr (NclLoopPoint) rough =
      guess != NULL ? ncl_loop_solve (self->solver, guess, NULL, NCL_SOLVE_PATIENT) : NULL;

  if (rough == NULL || !ncl_loop_remesh (&rough->loop, NULL, self->solver->tolerance))
    return NULL;
  return ncl_loop_solve (self->solver, ncl_loop_copy (rough->loop), NULL, NCL_SOLVE_PATIENT);
}

static gboolean
is_new_cycle (const Finder *self, const NclLoopPoint *point)
{
  NclRange extent[NCL_MAX_VARIABLES];

  ncl_loop_extent (point->loop, self->result->box, extent);
  return point->floquet.margin > NCL_NEUTRAL_MARGIN && ncl_loop_gap (point->loop) > NO_GAP
         && !is_known (self, ncl_loop_solver_value (self->solver, point->loop), point->loop->period,
                       extent);
}

static void
trace_seed (Finder *self, const NclCycleSeed *seed)
{
  if (is_known (self, seed->value, fabs (seed->period), seed->extent))
    return;

  g_autoptr (NclLoopPoint) point =
      close_guess (self, ncl_loop_through (self->solver, seed->state, seed->value, seed->period));
  self->result->has_unfollowed |= point == NULL && seed->is_sure;
  /* A chaotic orbit comes back near its start too, by one of its countless unstable cycles. */
  if (point != NULL && !seed->is_sure && point->floquet.n_unstable > 0)
    return;
  while (point != NULL && is_new_cycle (self, point))
    point = close_guess (self, trace_both_ways (self, g_steal_pointer (&point)));
  trace_births (self);
}

static int
compare_values (gconstpointer left, gconstpointer right)
{
  const NclCycleBifurcation *a = left, *b = right;

  return (a->value > b->value) - (a->value < b->value);
}

static void
order_bifurcations (const Finder *self)
{
  GArray *all = self->result->bifurcations;

  g_array_sort (all, compare_values);
  for (guint k = 0; k < all->len; k++) {
    NclCycleBifurcation *found = &g_array_index (all, NclCycleBifurcation, k);
    const double same =
        SAME_BIFURCATION * ncl_spacing_width_at (self->solver->equations->span, found->value);

    for (const NclCycleBifurcation *other = found - k; other < found; other++)
      found->repeats |= other->type == found->type && found->value - other->value < same;
  }
}

static void
find_branches (Finder *self)
{
  add_steady_births (self);
  trace_births (self);
  if (self->result->is_draft)
    return;

  g_autoptr (GArray) seeds = ncl_cycle_seeds_find (self->solver, self->spec);
  for (guint k = 0; k < seeds->len && self->result->branches->len < MOST_BRANCHES; k++)
    trace_seed (self, &g_array_index (seeds, NclCycleSeed, k));
  self->result->has_unfollowed |= self->result->branches->len >= MOST_BRANCHES;
}

NclCycleBranches *
ncl_cycle_branches_find (const NclProblem *problem, const NclCycleSpec *spec)
{
  NclCycleBranches *result = g_new0 (NclCycleBranches, 1);

  result->branches = g_ptr_array_new_with_free_func (free_branch);
  result->bifurcations = g_array_new (FALSE, FALSE, sizeof (NclCycleBifurcation));
  result->is_draft = ncl_problem_is_draft (problem);
  memcpy (result->box, problem->box, ncl_problem_order (problem) * sizeof (NclRange));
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

void
ncl_cycle_branches_free (NclCycleBranches *self)
{
  g_ptr_array_unref (self->branches);
  g_array_unref (self->bifurcations);
  g_free (self);
}

void
ncl_cycle_state (const NclCycleBranches *self, const NclCyclePoint *point, guint index,
                 double *state)
{
  ncl_loop_to_state (point->loop, self->box, ncl_loop_node (point->loop, index, 0), state);
}

gboolean
ncl_cycle_branches_fall_short (const NclCycleBranches *self)
{
  gboolean falls_short = self->has_unfollowed;

  for (guint k = 0; k < 2 * self->branches->len; k++)
    falls_short |= ncl_cycle_branch (self, k / 2)->ends[k % 2] == NCL_END_UNFINISHED;
  return falls_short && !self->is_draft;
}
