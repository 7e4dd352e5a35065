#include "ncl-catalog-private.h"

#include "ncl-equations.h"

#include <string.h>

/* Footprint cells on each side of the box (fewer with three variables or more, or chaos would
 * leave most of its cells empty), and the steps that fill them in. */
#define RESOLUTION 256
#define RESOLUTION_IN_SPACE 48
#define FOOTPRINT_STEPS 20000
/* Steps for which an orbit is held against the footprints. */
#define VISIT_STEPS 1000
/* Within one map, extents this close (as a share of their size) are one attractor's. */
#define SAME_EXTENT 0.12
#define SAME_SETTLED_EXTENT 0.02

static NclAttractor *
attractor_at (const NclCatalog *self, guint index)
{
  return &g_array_index (self->attractors, NclAttractor, index);
}

static guint8
add (NclCatalog *self, NclAttractorKind kind, const NclFate *fate)
{
  const NclAttractor attractor = { kind, *fate, 0, -1 };

  if (self->attractors->len == NCL_MAX_ATTRACTORS)
    return NCL_CELL_UNDECIDED;
  g_array_append_val (self->attractors, attractor);
  return (guint8)(NCL_CELL_ATTRACTOR + self->attractors->len - 1);
}

static void
add_known_point (NclCatalog *self, guint index)
{
  NclFate fate = { .kind = NCL_FATE_POINT, .point = (int)index };

  memcpy (fate.state, ncl_points_get (self->points, index)->state, sizeof fate.state);
  self->by_point[index] = add (self, NCL_ATTRACTOR_POINT, &fate);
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
ncl_catalog_init (NclCatalog *self, const NclProblem *problem, const NclPoints *points)
{
  *self = (NclCatalog){ problem, points, g_array_new (FALSE, FALSE, sizeof (NclAttractor)),
                        g_new0 (guint8, points->points->len + 1), g_hash_table_new (NULL, NULL) };
  for (guint k = 0; k < points->points->len; k++)
    if (ncl_points_get (points, k)->stability != NCL_UNSTABLE)
      add_known_point (self, k);
  for (guint k = 0; k < points->points->len && !ncl_map_is_truth (problem->map); k++)
    if (can_strand (ncl_points_get (points, k), points->n)
        && self->attractors->len < NCL_MAX_ATTRACTORS / 2)
      add_known_point (self, k);
}

void
ncl_catalog_clear (NclCatalog *self)
{
  g_array_unref (self->attractors);
  g_hash_table_unref (self->footprint);
  g_free (self->by_point);
}

static gpointer
footprint_key (const NclCatalog *self, const double *state)
{
  const double resolution = self->points->n > 2 ? RESOLUTION_IN_SPACE : RESOLUTION;
  gsize key = 0;

  for (guint i = 0; i < self->points->n; i++)
    key = key * 1000003
          + (gsize)(gssize)floor (
              CLAMP (resolution * state[i] / ncl_range_width (self->problem->box[i]), -1e9, 1e9));
  return GSIZE_TO_POINTER (key);
}

int
ncl_catalog_recognize (const NclCatalog *self, const double *state)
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
  for (guint i = 0; i < n && a->kind != NCL_ATTRACTOR_NEUTRAL; i++) {
    const NclRange p = a->fate.extent[i], q = b->fate.extent[i];
    const double floor = 0.01 * ncl_range_width (box[i]);

    if (a->kind == NCL_ATTRACTOR_POINT
            ? fabs (a->fate.state[i] - b->fate.state[i])
                  > (a->fate.point >= 0 && b->fate.point >= 0 ? 1e-9 : 2e-3)
                        * (fabs (a->fate.state[i]) + floor)
            : MAX (fabs (p.lo - q.lo), fabs (p.hi - q.hi))
                  > tolerance * (MAX (ncl_range_width (p), ncl_range_width (q)) + floor))
      return FALSE;
  }
  return TRUE;
}

static NclAttractorKind
kind_of (const NclFate *fate)
{
  return fate->kind == NCL_FATE_POINT   ? NCL_ATTRACTOR_POINT
         : fate->kind == NCL_FATE_CYCLE ? NCL_ATTRACTOR_CYCLE
                                        : NCL_ATTRACTOR_CHAOS;
}

int
ncl_catalog_find (const NclCatalog *self, const NclFate *fate)
{
  if (fate->kind == NCL_FATE_UNDECIDED || fate->kind == NCL_FATE_FAILED)
    return fate->kind == NCL_FATE_FAILED && fate->status != NCL_RUN_STALLED ? NCL_CELL_DIVERGED
                                                                            : NCL_CELL_UNDECIDED;
  if (fate->point >= 0)
    return fate->kind == NCL_FATE_POINT ? self->by_point[fate->point]
                                        : NCL_CELL_ATTRACTOR + fate->point;

  const NclAttractor sought = { kind_of (fate), *fate, 0, -1 };
  int neutral = -1, similar = -1;
  for (guint k = 0; k < self->attractors->len; k++) {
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

/* A resting place that the search of the box did not list: outside it, or on a curve. */
static guint8
enter_point (NclCatalog *self, const NclFate *fate)
{
  const NclProblem *problem = self->problem;
  const guint n = self->points->n;
  NclRange around[NCL_MAX_VARIABLES];
  NclProblem local = *problem;
  NclFate exact = *fate;
  NclPoint point = { .n_degenerate = 0 };

  for (guint i = 0; i < n; i++)
    around[i] = (NclRange){ fate->state[i] - ncl_range_width (problem->box[i]),
                            fate->state[i] + ncl_range_width (problem->box[i]) };
  local.box = around;

  g_autoptr (NclEquations) equations = ncl_equations_new (&local);
  g_autoptr (NclLinearizer) linearizer =
      ncl_linearizer_new (problem->map, problem->values, NULL, 0);
  if (!ncl_equations_solve (equations, exact.state)
      || ncl_box_distance (around, n, exact.state, fate->state) > 0.01)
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
walk (NclCatalog *self, const double *start, guint8 cell, NclRange *extent)
{
  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (self->problem->map, self->problem->values, NULL, 0, FALSE);
  const guint steps =
      self->problem->effort == NCL_EFFORT_QUICK ? FOOTPRINT_STEPS / 10 : FOOTPRINT_STEPS;
  const double *state = ncl_stepper_states (stepper);

  ncl_stepper_load (stepper, 0, start);
  ncl_stepper_advance (stepper, 1, steps / 2);
  for (guint step = 0; step < steps && ncl_all_finite (state, self->points->n); step++) {
    for (guint i = 0; i < self->points->n; i++)
      extent[i] = step == 0
                      ? (NclRange){ state[i], state[i] }
                      : (NclRange){ MIN (extent[i].lo, state[i]), MAX (extent[i].hi, state[i]) };
    if (cell != NCL_CELL_UNDECIDED)
      g_hash_table_insert (self->footprint, footprint_key (self, state),
                           GINT_TO_POINTER (cell - NCL_CELL_ATTRACTOR + 1));
    ncl_stepper_advance (stepper, 1, 1);
  }
}

/* The known attractor on whose footprint an orbit mostly stays, or −1. */
static int
find_by_footprint (const NclCatalog *self, const double *start)
{
  guint visits[NCL_MAX_ATTRACTORS + 1] = { 0 };

  if (g_hash_table_size (self->footprint) == 0)
    return -1;

  g_autoptr (NclStepper) stepper =
      ncl_stepper_new (self->problem->map, self->problem->values, NULL, 0, FALSE);
  const double *state = ncl_stepper_states (stepper);
  ncl_stepper_load (stepper, 0, start);
  for (guint step = 0; step < VISIT_STEPS && ncl_all_finite (state, self->points->n); step++) {
    const int known = ncl_catalog_recognize (self, state);

    if (++visits[known + 1] > VISIT_STEPS / 4 && known >= 0)
      return known;
    ncl_stepper_advance (stepper, 1, 1);
  }
  return -1;
}

/* A closed orbit attracts if one that starts a little inside it grows back to the same size. */
static gboolean
attracts (NclCatalog *self, const NclFate *fate)
{
  const double inward = 0.04;
  NclRange own[NCL_MAX_VARIABLES] = { 0 }, inner[NCL_MAX_VARIABLES] = { 0 };
  double start[NCL_MAX_VARIABLES], change = 0, size = 0;

  for (guint i = 0; i < self->points->n; i++)
    start[i] = fate->state[i] + inward * (ncl_range_at (fate->extent[i], 0.5) - fate->state[i]);
  walk (self, fate->state, NCL_CELL_UNDECIDED, own);
  walk (self, start, NCL_CELL_UNDECIDED, inner);
  for (guint i = 0; i < self->points->n; i++) {
    change += fabs (ncl_range_width (own[i]) - ncl_range_width (inner[i]))
              / ncl_range_width (self->problem->box[i]);
    size += ncl_range_width (own[i]) / ncl_range_width (self->problem->box[i]);
  }
  /* Falling into another basin altogether says nothing against it. */
  return change < 0.1 * inward * size || change > 8 * inward * size;
}

guint8
ncl_catalog_enter (NclCatalog *self, const NclFate *fate)
{
  const int known = ncl_catalog_find (self, fate);
  NclRange unused[NCL_MAX_VARIABLES];

  if (known >= 0)
    return (guint8)known;
  if (fate->kind == NCL_FATE_POINT)
    return enter_point (self, fate);

  const int visited = find_by_footprint (self, fate->state);
  if (visited >= 0)
    return (guint8)(NCL_CELL_ATTRACTOR + visited);
  if (self->attractors->len == NCL_MAX_ATTRACTORS)
    return NCL_CELL_UNDECIDED;
  if (fate->kind == NCL_FATE_CYCLE && !attracts (self, fate))
    return add (self, NCL_ATTRACTOR_NEUTRAL, fate);

  const guint8 cell = add (self, kind_of (fate), fate);
  walk (self, fate->state, cell, unused);
  return cell;
}

guint8
ncl_catalog_enter_family (NclCatalog *self, const NclFate *fate)
{
  return add (self, NCL_ATTRACTOR_NEUTRAL, fate);
}

void
ncl_catalog_enter_scout (NclCatalog *self, const NclFate *fate)
{
  const int known = ncl_catalog_find (self, fate);
  NclAttractor settled = { NCL_ATTRACTOR_CYCLE, *fate, 0, -1 };

  if (fate->kind != NCL_FATE_CYCLE || known < NCL_CELL_ATTRACTOR
      || attractor_at (self, (guint)known - NCL_CELL_ATTRACTOR)->kind != NCL_ATTRACTOR_CYCLE) {
    ncl_catalog_enter (self, fate);
    return;
  }
  if (self->problem->effort == NCL_EFFORT_QUICK || find_by_footprint (self, fate->state) >= 0)
    return;
  walk (self, fate->state, NCL_CELL_UNDECIDED, settled.fate.extent);
  for (guint k = 0; k < self->attractors->len; k++)
    if (ncl_attractors_match (attractor_at (self, k), &settled, self->problem->box, self->points->n,
                              SAME_SETTLED_EXTENT))
      return;
  if (attracts (self, fate))
    walk (self, fate->state, add (self, NCL_ATTRACTOR_CYCLE, &settled.fate), settled.fate.extent);
}
