#include "ncl-cycle-shifts.h"

#include "ncl-cycle-limit.h"
#include "ncl-sorting.h"

#include <string.h>

/* Those of the shortest periods; windows in chaos can have any number. */
#define MOST_TRIED 8
/* A cycle of less than this share of the period is the one that doubled before. */
#define SHORTER 0.75
/* As a share of the sweep: the scheme is first tried this near to the bifurcation, at most. */
#define NEARBY 0.02
/* As a share of its extent: how far outside the scheme's last oscillation a saddle may lie. */
#define BESIDE_TURN 0.25

/* Where a stable stretch is sampled, as shares of its length from the bifurcation. */
static const double SAMPLED_AT[] = { 0.25, 0.5, 0.9 };
#define N_SAMPLES G_N_ELEMENTS (SAMPLED_AT)

typedef struct {
  NclFamily *family;
  NclSweep sweep;
  const NclCycleBranches *truth;
  GArray *shifts;
} Comparison;

/* The stable points of a branch that follow a bifurcation, from the nearest on. */
static GPtrArray *
list_stable_stretch (const NclCycleBranch *branch, const NclCyclePoint *point)
{
  GPtrArray *stretch = g_ptr_array_new ();
  guint index = 0;

  if (!point->stable || !g_ptr_array_find (branch->points, point, &index))
    return stretch;
  for (int way = -1; way <= 1 && stretch->len == 0; way += 2)
    for (guint k = index + way; k < branch->points->len && ncl_cycle_point (branch, k)->stable;
         k += way)
      g_ptr_array_add (stretch, branch->points->pdata[k]);
  return stretch;
}

static double
distance_from (const Comparison *self, double value, const NclCyclePoint *point)
{
  const NclSpacing span = ncl_spacing_of_sweep (self->sweep);

  return fabs (ncl_spacing_fraction (span, point->value) - ncl_spacing_fraction (span, value));
}

static const NclCyclePoint *
find_point_at (const Comparison *self, const GPtrArray *stretch, double value, double distance)
{
  const NclCyclePoint *best = stretch->pdata[0];

  for (guint k = 1; k < stretch->len; k++)
    if (fabs (distance_from (self, value, stretch->pdata[k]) - distance)
        < fabs (distance_from (self, value, best) - distance))
      best = stretch->pdata[k];
  return best;
}

/* A scheme can move a cascade by more than the length of its later stretches, so each doubling is
 * looked for as far from its place as the one before it was found. */
static double
expect_move (const Comparison *self, const NclCycleShift *shift)
{
  double least = INFINITY, move = 0;

  for (guint k = 0; k < self->shifts->len && shift->type == NCL_CYCLE_DOUBLING; k++) {
    const NclCycleShift *other = &g_array_index (self->shifts, NclCycleShift, k);

    if (other->type == NCL_CYCLE_DOUBLING && ncl_cycle_shift_is_found (other)
        && other->period < SHORTER * shift->period && fabs (other->value - shift->value) < least) {
      least = fabs (other->value - shift->value);
      move = other->own - other->value;
    }
  }
  return move;
}

static NclDemise
demise_of (NclCycleBifurcationType type)
{
  if (type == NCL_CYCLE_DOUBLING)
    return NCL_DEMISE_DOUBLES;
  return type == NCL_CYCLE_TORUS ? NCL_DEMISE_WOBBLES : NCL_DEMISE_VANISHES;
}

static NclCycleLimit
find_limit (const Comparison *self, const NclCycleShift *shift, const GPtrArray *stretch)
{
  const double move = expect_move (self, shift),
               length = distance_from (self, shift->value, stretch->pdata[stretch->len - 1]);
  double states[N_SAMPLES][NCL_MAX_VARIABLES];
  NclCycleSample samples[N_SAMPLES];
  NclCycleLimitSpec spec = { self->sweep, demise_of (shift->type), shift->value + move, samples,
                             0 };
  const NclCyclePoint *last = NULL;

  for (guint k = 0; k < N_SAMPLES; k++) {
    const NclCyclePoint *point = find_point_at (self, stretch, shift->value,
                                                MIN (SAMPLED_AT[k] * length, k == 0 ? NEARBY : 1));

    if (point == last || !ncl_range_has (self->sweep.range, point->value + move))
      continue;
    last = point;
    ncl_cycle_state (self->truth, point, 0, states[k]);
    samples[spec.n_samples++] =
        (NclCycleSample){ point->value, point->value + move, point->period, states[k] };
  }
  return ncl_cycle_limit_find (self->family, &spec);
}

static void
place (const Comparison *self, NclCycleShift *shift, const NclCycleLimit *limit)
{
  const double width = ncl_range_width (limit->values),
               resolution =
                   NCL_LIMIT_RESOLUTION
                   * ncl_spacing_width_at (ncl_spacing_of_sweep (self->sweep), shift->value);

  shift->own = ncl_range_at (limit->values, 0.5);
  shift->unit = pow (10, ceil (log10 (MAX (width, resolution / 2))));
  memcpy (shift->extent, limit->extent, sizeof shift->extent);
  if (fabs (shift->own - shift->value) > shift->unit)
    shift->kind = NCL_SHIFT_MOVED;
  else /* but a bracket of more than a digit's doubt could hide a move */
    shift->kind = shift->unit <= 10 * resolution ? NCL_SHIFT_NONE : NCL_SHIFT_UNDECIDED;
}

/* A cycle can end on a saddle only where there is one. Elsewhere the scheme has simply lost it. */
static gboolean
has_saddle (const Comparison *self, const NclCyclePoint *point, const NclCycleShift *shift)
{
  const NclLoop *loop = point->loop;
  double state[NCL_MAX_VARIABLES];
  NclRange reach[NCL_MAX_VARIABLES];
  guint slowest = 0;

  for (guint j = 0; j < loop->count; j++)
    slowest = loop->durations[j] > loop->durations[slowest] ? j : slowest;
  ncl_cycle_state (self->truth, point, slowest, state);
  memcpy (reach, shift->extent, sizeof reach);
  ncl_box_include (reach, loop->n, state);
  ncl_family_move (self->family, &shift->own);
  return ncl_swept_polish (&self->family->model, state)
         && ncl_box_has (reach, loop->n, state, BESIDE_TURN);
}

static void
compare (const Comparison *self, const NclCycleBifurcation *found)
{
  g_autoptr (GPtrArray) stretch =
      list_stable_stretch (ncl_cycle_branch (self->truth, found->branch), found->point);
  NclCycleShift shift = { NCL_SHIFT_UNTRIED, found->type, found->value, found->point->period,
                          .own = NAN };
  guint n_tried = 0;

  for (guint k = 0; k < self->shifts->len; k++)
    n_tried += g_array_index (self->shifts, NclCycleShift, k).kind != NCL_SHIFT_UNTRIED;
  if (self->family != NULL && stretch->len > 0 && found->type != NCL_CYCLE_CROSSING) {
    const NclCycleLimit limit = n_tried < MOST_TRIED
                                    ? find_limit (self, &shift, stretch)
                                    : (NclCycleLimit){ .kind = NCL_LIMIT_UNDECIDED };

    shift.kind = limit.kind == NCL_LIMIT_ABSENT     ? NCL_SHIFT_ABSENT
                 : limit.kind == NCL_LIMIT_NO_CYCLE ? NCL_SHIFT_NO_CYCLE
                                                    : NCL_SHIFT_UNDECIDED;
    if (limit.kind == NCL_LIMIT_FOUND)
      place (self, &shift, &limit);
    if (shift.kind == NCL_SHIFT_MOVED && ncl_cycle_bifurcation_is_endless (found)
        && !has_saddle (self, found->point, &shift))
      shift.kind = NCL_SHIFT_NO_CYCLE;
  }
  g_array_append_val (self->shifts, shift);
}

static int
compare_periods (gconstpointer left, gconstpointer right)
{
  const NclCycleBifurcation *a = left, *b = right;

  return ncl_compare (a->point->period, b->point->period);
}

static int
compare_values (gconstpointer left, gconstpointer right)
{
  const NclCycleShift *a = left, *b = right;

  return ncl_compare (a->value, b->value);
}

GArray *
ncl_cycle_shifts_find (const NclProblem *problem, NclSweep sweep, const NclCycleBranches *truth)
{
  GArray *shifts = g_array_new (FALSE, FALSE, sizeof (NclCycleShift));

  if (ncl_map_is_truth (problem->map) || sweep.parameter == NCL_SWEEP_DT
      || truth->bifurcations->len == 0)
    return shifts;

  const gboolean tries = !ncl_problem_is_draft (problem);
  g_autoptr (GArray) order = g_array_copy (truth->bifurcations);
  g_autoptr (NclSeedGrid) seeds =
      tries ? ncl_seed_grid_for_tuning (problem, &sweep, 1, NCL_TUNING_NODES) : NULL;
  g_autoptr (NclFamily) family = tries ? ncl_family_new (problem, &sweep, 1, seeds) : NULL;
  const Comparison self = { family, sweep, truth, shifts };

  g_array_sort (order, compare_periods);
  for (guint k = 0; k < order->len; k++)
    if (!g_array_index (order, NclCycleBifurcation, k).repeats)
      compare (&self, &g_array_index (order, NclCycleBifurcation, k));
  g_array_sort (shifts, compare_values);
  return shifts;
}
