#include "ncl-cycle-ends.h"

#include <string.h>

/* As shares of the sweep. Beside saddles the swept value settles exponentially as the period grows,
 * and has done so when a factor of e in the period moves it by the first. Beside a fold it settles
 * as the inverse square; that law is tried from within the second, and must lead to the fold to
 * within the third share of what is left. */
#define SETTLED 1e-6
#define BESIDE_FOLD 1e-4
#define FOLD_MISS 0.2
/* As shares of the loop's size: how near it passes to a saddle, to each further one, and to a fold.
 */
#define AT_SADDLE 1e-3
#define AT_FURTHER_SADDLE 0.02
#define AT_FOLD 0.05

static void
read_state (const NclLoopSolver *solver, const NclLoop *loop, guint interval, double *state)
{
  ncl_loop_to_state (loop, solver->problem->box, ncl_loop_node (loop, interval, 0), state);
}

/* From the nearest node, in the loop's sizes. */
static double
distance_to (const NclLoopSolver *solver, const NclLoop *loop, const double *target)
{
  const NclRange *box = solver->problem->box;
  NclRange extent[NCL_MAX_VARIABLES];
  double state[NCL_MAX_VARIABLES], least = INFINITY;

  ncl_loop_extent (loop, box, extent);

  for (gsize k = 0; k < ncl_loop_length (loop); k += loop->n) {
    ncl_loop_to_state (loop, box, loop->nodes + k, state);
    least = fmin (least, ncl_box_distance (box, loop->n, state, target));
  }
  return least / ncl_extent_size (box, loop->n, extent);
}

static double
speed_over (const NclLoopSolver *solver, const NclLoop *loop, guint interval)
{
  double from[NCL_MAX_VARIABLES], to[NCL_MAX_VARIABLES];

  read_state (solver, loop, interval, from);
  read_state (solver, loop, interval + 1, to);
  return ncl_box_distance (solver->problem->box, loop->n, from, to) / loop->durations[interval];
}

/* The saddle that Newton's method finds from an interval that is slower than its neighbors. */
static gboolean
find_saddle (NclLoopSolver *solver, const NclLoop *loop, guint interval, NclPoint *saddle)
{
  const double speed = speed_over (solver, loop, interval);

  if (speed > speed_over (solver, loop, interval + 1 < loop->count ? interval + 1 : 0)
      || speed > speed_over (solver, loop, (interval > 0 ? interval : loop->count) - 1))
    return FALSE;
  ncl_loop_within (loop, interval, 0.5, saddle->state);
  ncl_loop_to_state (loop, solver->problem->box, saddle->state, saddle->state);
  if (!ncl_swept_polish (&solver->family->own, saddle->state))
    return FALSE;
  ncl_family_classify (solver->family, saddle);
  return saddle->type == NCL_POINT_SADDLE;
}

static gboolean
ends_on_saddles (NclLoopSolver *solver, const NclLoop *loop, NclCycleBifurcation *found)
{
  double first[NCL_MAX_VARIABLES] = { 0 }, nearest = INFINITY;

  found->type = NCL_CYCLE_HOMOCLINIC;
  found->value = ncl_loop_solver_value (solver, loop);
  ncl_family_move (solver->family, &found->value);
  for (guint j = 0; j < loop->count; j++) {
    NclPoint saddle = { .n_degenerate = 0 };
    const double distance = find_saddle (solver, loop, j, &saddle)
                                ? distance_to (solver, loop, saddle.state)
                                : INFINITY;

    if (distance > AT_FURTHER_SADDLE)
      continue;
    if (isinf (nearest))
      memcpy (first, saddle.state, sizeof first);
    else if (!ncl_states_agree (solver->problem->box, loop->n, first, saddle.state, NCL_SAME_ROOT))
      found->type = NCL_CYCLE_HETEROCLINIC;
    nearest = fmin (nearest, distance);
  }
  return nearest < AT_SADDLE;
}

/* The change of the place for a factor of e in the period, or NaN if that does not grow. */
static double
drift (const NclLoopPoint *point)
{
  return point->tangent->period > 0 ? point->tangent->place / point->tangent->period : NAN;
}

static gboolean
ends_on_fold (const NclLoopSolver *solver, const NclBranches *steady, const NclLoopPoint *point,
              NclCycleBifurcation *found)
{
  for (guint k = 0; k < steady->bifurcations->len; k++) {
    const NclBifurcation *fold = &g_array_index (steady->bifurcations, NclBifurcation, k);
    const double left =
        ncl_spacing_fraction (solver->equations->span, fold->value) - point->loop->place;

    if (fold->type == NCL_BIFURCATION_FOLD && fabs (left) < BESIDE_FOLD
        && fabs (drift (point) / 2 - left) < FOLD_MISS * fabs (left)
        && distance_to (solver, point->loop, fold->state) < AT_FOLD) {
      found->type = NCL_CYCLE_SNIC;
      found->value = fold->value;
      return TRUE;
    }
  }
  return FALSE;
}

gboolean
ncl_cycle_is_endless (NclLoopSolver *solver, const NclBranches *steady, const NclLoopPoint *from,
                      const NclLoopPoint *to, NclCycleBifurcation *found)
{
  if (!ncl_loop_is_flow (to->loop))
    return FALSE;
  return ends_on_fold (solver, steady, to, found)
         || (fabs (drift (from)) < SETTLED && fabs (drift (to)) < SETTLED
             && ends_on_saddles (solver, to->loop, found));
}
