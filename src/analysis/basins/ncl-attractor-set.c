#include "ncl-attractor-set.h"

#include "ncl-equations.h"
#include "ncl-rests.h"

#include <string.h>

/* Footprint cells on each side of the box (fewer with three variables or more, or chaos would
 * leave most of its cells empty). */
#define RESOLUTION 256
#define RESOLUTION_IN_SPACE 48
/* Steps for which an orbit is held against the footprints. */
#define VISIT_STEPS 1000
/* Within one map, extents this close (as a share of their size) are one attractor's. */
#define SAME_EXTENT 0.12
#define SAME_SETTLED_EXTENT 0.02
/* A neighbor starts this share of the way to the middle of a closed orbit. The gap in size must
 * then shrink below the first multiple of that; past the second it has left for another basin. */
#define INWARD 0.04
#define GAP_CLOSED 0.1
#define GAP_OPENED 8

static const NclAllowance FOOTPRINT_STEPS = { 2000, 20000 };
#define SAVING 5

static NclAttractor *
attractor_at (const NclAttractorSet *self, guint index)
{
  return &g_array_index (self->list, NclAttractor, index);
}

static guint8
add (NclAttractorSet *self, NclAttractorKind kind, const NclFate *fate)
{
  const NclAttractor attractor = { kind, *fate, 0, -1 };

  if (self->list->len == NCL_MAX_ATTRACTORS)
    return NCL_CELL_UNDECIDED;
  g_array_append_val (self->list, attractor);
  return (guint8)(NCL_CELL_ATTRACTOR + self->list->len - 1);
}

static void
add_known_point (NclAttractorSet *self, guint index)
{
  NclFate fate = { .kind = NCL_FATE_POINT, .point = (int)index };

  memcpy (fate.state, ncl_points_get (self->points, index)->state, sizeof fate.state);
  self->by_point[index] = add (self,
                               ncl_rest_classify (self->problem, fate.state) == NCL_REST_IN_STRETCH
                                   ? NCL_ATTRACTOR_NEUTRAL
                                   : NCL_ATTRACTOR_POINT,
                               &fate);
}

/* A variable that underflows stays at zero, which can leave an orbit at an unstable point. */
static gboolean
can_strand (const NclPoint *point, guint n)
{
  gboolean on_axis = FALSE;

  for (guint i = 0; i < n; i++)
    on_axis |= point->state[i] == 0;
  return on_axis && point->stability == NCL_UNSTABLE;
}

void
ncl_attractor_set_init (NclAttractorSet *self, const NclProblem *problem, const NclPoints *points)
{
  *self =
      (NclAttractorSet){ problem, points, g_array_new (FALSE, FALSE, sizeof (NclAttractor)),
                         g_new0 (guint8, points->points->len + 1), g_hash_table_new (NULL, NULL) };
  for (guint k = 0; k < points->points->len; k++)
    if (ncl_points_get (points, k)->stability != NCL_UNSTABLE)
      add_known_point (self, k);
  for (guint k = 0; k < points->points->len && !ncl_map_is_truth (problem->map); k++)
    if (can_strand (ncl_points_get (points, k), points->n)
        && self->list->len < NCL_MAX_ATTRACTORS / 2)
      add_known_point (self, k);
}

void
ncl_attractor_set_clear (NclAttractorSet *self)
{
  g_array_unref (self->list);
  g_hash_table_unref (self->footprint);
  g_free (self->by_point);
}

static gpointer
footprint_key (const NclAttractorSet *self, const double *state)
{
  const double resolution = self->points->n > 2 ? RESOLUTION_IN_SPACE : RESOLUTION;
  gsize key = 0;

  for (guint i = 0; i < self->points->n; i++)
    key = key * 1000003
          + (gsize)(gssize)floor (CLAMP (
              resolution * state[i] / ncl_range_width (self->problem->box[i]), G_MININT, G_MAXINT));
  return GSIZE_TO_POINTER (key);
}

int
ncl_attractor_set_recognize (const NclAttractorSet *self, const double *state)
{
  return g_hash_table_size (self->footprint) > 0
             ? GPOINTER_TO_INT (g_hash_table_lookup (self->footprint, footprint_key (self, state)))
                   - 1
             : -1;
}

gboolean
ncl_attractors_match (const NclAttractor *a, const NclAttractor *b, const NclRange *box, guint n,
                      double tolerance)
{
  if (a->kind != b->kind || a->fate.kind != b->fate.kind)
    return FALSE;
  if (a->kind == NCL_ATTRACTOR_POINT)
    return ncl_fates_share_point (&a->fate, &b->fate, box, n);
  for (guint i = 0; i < n && a->kind != NCL_ATTRACTOR_NEUTRAL; i++) {
    const NclRange p = a->fate.extent[i], q = b->fate.extent[i];
    const double size = ncl_size (MAX (ncl_range_width (p), ncl_range_width (q)), box[i]);

    if (ncl_range_shift (p, q) > tolerance * size)
      return FALSE;
  }
  return TRUE;
}

static NclAttractorKind
kind_of (const NclFate *fate)
{
  if (fate->kind == NCL_FATE_POINT)
    return NCL_ATTRACTOR_POINT;
  return fate->kind == NCL_FATE_CYCLE ? NCL_ATTRACTOR_CYCLE : NCL_ATTRACTOR_CHAOS;
}

int
ncl_attractor_set_find (const NclAttractorSet *self, const NclFate *fate)
{
  if (fate->kind == NCL_FATE_UNDECIDED || fate->status == NCL_RUN_STALLED)
    return NCL_CELL_UNDECIDED;
  if (fate->kind == NCL_FATE_FAILED)
    return NCL_CELL_DIVERGED;
  if (fate->point >= 0)
    return fate->kind == NCL_FATE_POINT ? self->by_point[fate->point]
                                        : NCL_CELL_ATTRACTOR + fate->point;

  const NclAttractor sought = { kind_of (fate), *fate, 0, -1 };
  int neutral = -1, similar = -1;
  for (guint k = 0; k < self->list->len; k++) {
    if (ncl_attractors_match (attractor_at (self, k), &sought, self->problem->box, self->points->n,
                              SAME_SETTLED_EXTENT))
      return NCL_CELL_ATTRACTOR + (int)k;
    if (similar < 0
        && ncl_attractors_match (attractor_at (self, k), &sought, self->problem->box,
                                 self->points->n, SAME_EXTENT))
      similar = NCL_CELL_ATTRACTOR + (int)k;
    if (attractor_at (self, k)->kind == NCL_ATTRACTOR_NEUTRAL
        && attractor_at (self, k)->fate.kind == fate->kind)
      neutral = NCL_CELL_ATTRACTOR + (int)k;
  }
  return similar >= 0 ? similar : neutral;
}

/* A resting place that the search of the box did not list: outside it, on a curve, or held by a
 * surface. */
static guint8
enter_point (NclAttractorSet *self, const NclFate *fate)
{
  const NclProblem *problem = self->problem;
  const guint n = self->points->n;
  NclRange around[NCL_MAX_VARIABLES];
  const NclProblem local = ncl_problem_around (problem, fate->state, 1, around);
  NclFate exact = *fate;
  NclPoint point = { .n_degenerate = 0 };
  const NclRest rest = ncl_rest_classify (problem, fate->state);

  if (rest != NCL_REST_NONE)
    return add (self, rest == NCL_REST_ALONE ? NCL_ATTRACTOR_POINT : NCL_ATTRACTOR_NEUTRAL, fate);

  g_autoptr (NclEquations) equations = ncl_equations_new (&local);
  g_autoptr (NclLinearizer) linearizer =
      ncl_linearizer_new (problem->map, problem->values, NULL, 0);
  if (!ncl_equations_solve (equations, exact.state)
      || ncl_box_distance (problem->box, n, exact.state, fate->state) > NCL_REFINED_WITHIN)
    return NCL_CELL_UNDECIDED;
  if (!ncl_equations_is_simple (equations, exact.state))
    return add (self, NCL_ATTRACTOR_NEUTRAL, &exact);
  ncl_linearizer_multipliers (linearizer, exact.state, point.spectrum);
  ncl_point_classify (&point, n, TRUE);
  return point.stability == NCL_UNSTABLE ? NCL_CELL_UNDECIDED
                                         : add (self, NCL_ATTRACTOR_POINT, &exact);
}

/* Follows an orbit, noting its extent and, unless `cell` is undecided, its footprint. */
static void
walk (NclAttractorSet *self, const double *start, guint8 cell, NclRange *extent)
{
  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (self->problem->map, self->problem->values, NULL, 0, FALSE);
  const guint steps =
      (guint)(ncl_afford (self->problem, FOOTPRINT_STEPS) * ncl_spare (self->problem, SAVING));
  const double *state = ncl_stepper_states (stepper);

  ncl_stepper_load (stepper, 0, start);
  ncl_stepper_advance (stepper, 1, steps / 2);
  ncl_box_start (extent, self->points->n, state);
  for (guint step = 0; step < steps && ncl_all_finite (state, self->points->n); step++) {
    ncl_box_include (extent, self->points->n, state);
    if (cell != NCL_CELL_UNDECIDED)
      g_hash_table_insert (self->footprint, footprint_key (self, state),
                           GINT_TO_POINTER (cell - NCL_CELL_ATTRACTOR + 1));
    ncl_stepper_advance (stepper, 1, 1);
  }
}

/* The known attractor on whose footprint an orbit mostly stays, or −1. */
static int
find_by_footprint (const NclAttractorSet *self, const double *start)
{
  const guint steps = (guint)(VISIT_STEPS * ncl_spare (self->problem, SAVING));
  guint visits[NCL_MAX_ATTRACTORS + 1] = { 0 };

  if (g_hash_table_size (self->footprint) == 0)
    return -1;

  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (self->problem->map, self->problem->values, NULL, 0, FALSE);
  const double *state = ncl_stepper_states (stepper);
  ncl_stepper_load (stepper, 0, start);
  for (guint step = 0; step < steps && ncl_all_finite (state, self->points->n); step++) {
    const int known = ncl_attractor_set_recognize (self, state);

    if (++visits[known + 1] > steps / 4 && known >= 0)
      return known;
    ncl_stepper_advance (stepper, 1, 1);
  }
  return -1;
}

/* A closed orbit attracts if one that starts a little inside it grows back to the same size. */
static gboolean
attracts (NclAttractorSet *self, const NclFate *fate)
{
  NclRange own[NCL_MAX_VARIABLES] = { 0 }, inner[NCL_MAX_VARIABLES] = { 0 };
  double start[NCL_MAX_VARIABLES], change = 0, size = 0;

  for (guint i = 0; i < self->points->n; i++)
    start[i] = fate->state[i] + INWARD * (ncl_range_at (fate->extent[i], 0.5) - fate->state[i]);
  walk (self, fate->state, NCL_CELL_UNDECIDED, own);
  walk (self, start, NCL_CELL_UNDECIDED, inner);
  for (guint i = 0; i < self->points->n; i++) {
    change += fabs (ncl_range_width (own[i]) - ncl_range_width (inner[i]))
              / ncl_range_width (self->problem->box[i]);
    size += ncl_range_width (own[i]) / ncl_range_width (self->problem->box[i]);
  }
  return change < GAP_CLOSED * INWARD * size || change > GAP_OPENED * INWARD * size;
}

/* A coarse walk is too short to see a cycle attract, so then only a center raises the question. */
static gboolean
may_be_neutral (const NclAttractorSet *self)
{
  return ncl_points_have (self->points, NCL_NEUTRAL) || !ncl_problem_is_coarse (self->problem)
         || self->points->points->len == 0;
}

guint8
ncl_attractor_set_enter (NclAttractorSet *self, const NclFate *fate)
{
  const int known = ncl_attractor_set_find (self, fate);
  NclRange unused[NCL_MAX_VARIABLES];

  if (known >= 0)
    return (guint8)known;
  if (fate->reason == NCL_REASON_VANISHED)
    return add (self, NCL_ATTRACTOR_POINT, fate);
  if (fate->kind == NCL_FATE_POINT)
    return enter_point (self, fate);

  const int visited = find_by_footprint (self, fate->state);
  if (visited >= 0)
    return (guint8)(NCL_CELL_ATTRACTOR + visited);
  if (self->list->len == NCL_MAX_ATTRACTORS)
    return NCL_CELL_UNDECIDED;
  if (fate->kind == NCL_FATE_CYCLE && may_be_neutral (self) && !attracts (self, fate))
    return add (self, NCL_ATTRACTOR_NEUTRAL, fate);

  const guint8 cell = add (self, kind_of (fate), fate);
  walk (self, fate->state, cell, unused);
  return cell;
}

guint8
ncl_attractor_set_enter_family (NclAttractorSet *self, const NclFate *fate)
{
  return add (self, NCL_ATTRACTOR_NEUTRAL, fate);
}

void
ncl_attractor_set_enter_scout (NclAttractorSet *self, const NclFate *fate)
{
  const int known = ncl_attractor_set_find (self, fate);
  NclAttractor settled = { NCL_ATTRACTOR_CYCLE, *fate, 0, -1 };

  if (fate->kind != NCL_FATE_CYCLE || known < NCL_CELL_ATTRACTOR
      || attractor_at (self, (guint)known - NCL_CELL_ATTRACTOR)->kind != NCL_ATTRACTOR_CYCLE) {
    ncl_attractor_set_enter (self, fate);
    return;
  }
  if (ncl_problem_is_draft (self->problem) || find_by_footprint (self, fate->state) >= 0)
    return;
  walk (self, fate->state, NCL_CELL_UNDECIDED, settled.fate.extent);
  for (guint k = 0; k < self->list->len; k++)
    if (ncl_attractors_match (attractor_at (self, k), &settled, self->problem->box, self->points->n,
                              SAME_SETTLED_EXTENT))
      return;
  if (attracts (self, fate))
    walk (self, fate->state, add (self, NCL_ATTRACTOR_CYCLE, &settled.fate), settled.fate.extent);
}
