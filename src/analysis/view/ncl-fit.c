#include "ncl-fit.h"

#include "ncl-cycles.h"
#include "ncl-equilibria.h"
#include "ncl-separatrices.h"
#include "ncl-series.h"

#include <string.h>

/* The starts that are followed, and the steps of a map: enough to trace out an attractor. */
#define FOLLOWED_STARTS 25
#define LEAST_MAP_STEPS 300
#define MOST_MAP_STEPS 20000
/* The budget for each orbit, which lasts for some hundred turns. */
#define ORBIT_BUDGET (8 * NCL_DRAFT_BUDGET)
/* An orbit that goes this many boxes out of the box has run away from all that there is to see. */
#define RUNAWAY 8
/* A steady state may stretch a range by this factor. The first two may stretch it by more, as they
 * are often the whole story. */
#define STRETCH 10
#define FIRST_STRETCH 100
/* Where orbits in space wind about for ever, their attractor is the story. */
#define ATTRACTOR_STRETCH 1.5
/* An orbit winds if its path is this many times as long as it is wide. */
#define WINDING 8
/* Separatrices are followed over a region this many times the box. */
#define SEPARATRIX_REACH 50
/* The arch of one may stretch a range by this many times as much as the steady states did. */
#define ARCH_STRETCH 3
/* An axis starts where the domain does, unless that is this many times the range away. */
#define FAR_FROM_EDGE 4
/* A range is a single value if it is narrower than this share of the box. */
#define NO_SPREAD 1e-9
/* A curve is lost in a given side if it reaches over less than this share of it, and leaves the
 * side if it goes past by the second share. */
#define SMALL_PART 0.15
#define OVERHANG 0.05
/* Two variables whose ranges differ by more than this factor are in different units. */
#define OTHER_UNITS 8
/* On logarithmic axes, a portrait follows a decay down to this share; more would dwarf the rest. */
#define DECAY_SHOWN 1e-3

static NclRange
pad (NclRange seen, NclRange box, NclRange domain)
{
  const gboolean is_near_edge = seen.lo - domain.lo < FAR_FROM_EDGE * ncl_range_width (seen);

  if (!(ncl_range_width (seen) > NO_SPREAD * ncl_range_width (box)))
    return box;

  const NclRange padded =
      ncl_range_pad (seen, (NclRange){ is_near_edge ? domain.lo : -INFINITY, INFINITY },
                     ncl_range_magnitude (box));
  const NclRange range = { fmax (padded.lo, domain.lo), fmin (padded.hi, domain.hi) };
  return ncl_range_is_usable (range) ? range : box;
}

void
ncl_fit_pad (const NclScope *scope, guint n, NclRange *ranges)
{
  for (guint i = 0; i < n; i++)
    ranges[i] = pad (ranges[i], scope->box[i], scope->domain[i]);
}

static GPtrArray *
follow (const NclFitSpec *spec, guint n_starts, guint least_map_steps)
{
  NclProblem truth = *spec->truth;

  truth.budget = ORBIT_BUDGET;
  return truth.map->model->is_map
             ? ncl_orbits_iterate (&truth, spec->starts, n_starts,
                                   (guint64)MIN (spec->duration, MOST_MAP_STEPS), least_map_steps)
             : ncl_orbits_true (&truth, spec->starts, n_starts, spec->duration);
}

static void
note_least (const NclFitSpec *spec, const double *state)
{
  for (guint i = 0; i < ncl_problem_order (spec->truth) && spec->least != NULL; i++)
    if (state[i] > 0)
      spec->least[i] = fmin (spec->least[i], state[i]);
}

/* A variable that is still falling when its orbit ends counts down to `depth` times its peak. */
static void
note_least_along (const NclFitSpec *spec, const GPtrArray *orbits, double depth)
{
  const guint n = ncl_problem_order (spec->truth);

  for (guint j = 0; j < orbits->len * n && spec->least != NULL; j++) {
    const NclOrbit *orbit = orbits->pdata[j / n];
    const guint i = j % n;
    NclRange seen = NCL_EMPTY_RANGE;

    for (guint k = 0; k < orbit->n_in_run; k++) {
      const double *point = ncl_orbit_point (orbit, k);

      if (point[i] > 0 && (k == 0 || point[n] >= orbit->points[n] + spec->step))
        ncl_box_include (&seen, 1, point + i);
    }

    const gboolean is_falling = ncl_orbit_point (orbit, orbit->n_in_run - 1)[i] <= seen.lo;
    spec->least[i] = fmin (spec->least[i], is_falling ? fmax (seen.lo, depth * seen.hi) : seen.lo);
  }
}

/* Of an orbit that blows up, or goes `reach` boxes out, only the beginning in the box counts. */
static guint
count_fitted (const NclOrbit *orbit, const NclRange *box, double reach)
{
  const guint n = orbit->width - 1;
  gboolean is_lost = ncl_orbit_has_failed (orbit);

  for (guint k = 0; k < orbit->length && isfinite (reach); k++)
    is_lost |= !ncl_box_has (box, n, ncl_orbit_point (orbit, k), reach);
  for (guint k = 1; k < orbit->length && is_lost; k++)
    if (!ncl_box_has (box, n, ncl_orbit_point (orbit, k), 0))
      return k;
  return orbit->length;
}

static void
include_orbit (NclRange *seen, const NclOrbit *orbit, const NclRange *box, double reach)
{
  const guint count = count_fitted (orbit, box, reach);

  for (guint k = 0; k < count; k++)
    ncl_box_include (seen, orbit->width - 1, ncl_orbit_point (orbit, k));
}

/* By what factor holding the state would stretch the ranges, of those that have a size at all. */
static double
stretch_for (const NclRange *seen, const NclRange *box, guint n, const double *state)
{
  double stretch = 0;

  for (guint i = 0; i < n; i++) {
    const double size = fmax (ncl_range_width (seen[i]), ncl_range_magnitude (seen[i]));

    if (seen[i].lo <= seen[i].hi && size > NO_SPREAD * ncl_range_width (box[i]))
      stretch = fmax (stretch, (fmax (seen[i].hi, state[i]) - fmin (seen[i].lo, state[i])) / size);
  }
  return stretch;
}

/* Takes in the steady states from the nearest on, and returns those that it took. */
static NclPoints *
include_points (NclRange *seen, const NclPoints *equilibria, const NclRange *box, double most)
{
  const guint n = equilibria->n;
  NclPoints *taken = ncl_points_new (n, equilibria->discrete);
  g_autoptr (GArray) left = g_array_copy (equilibria->points);

  for (;;) {
    double least = fmin (most, taken->points->len < 2 ? FIRST_STRETCH : STRETCH);
    guint nearest = left->len;

    for (guint k = 0; k < left->len; k++) {
      const double *state = g_array_index (left, NclPoint, k).state;
      const double stretch = stretch_for (seen, box, n, state);

      if (stretch < least && ncl_box_has (box, n, state, NCL_SAME_ROOT)) {
        least = stretch;
        nearest = k;
      }
    }
    if (nearest == left->len)
      return taken;
    ncl_box_include (seen, n, g_array_index (left, NclPoint, nearest).state);
    g_array_append_vals (taken->points, &g_array_index (left, NclPoint, nearest), 1);
    g_array_remove_index_fast (left, nearest);
  }
}

/* Where the curve first turns back in a variable; NULL if the other leaves its range first. */
static const double *
first_turn (const NclOrbit *curve, guint variable, NclRange other)
{
  for (guint k = 1; k + 1 < curve->length; k++) {
    const double *here = ncl_orbit_point (curve, k);
    const double before = here[variable] - ncl_orbit_point (curve, k - 1)[variable],
                 after = ncl_orbit_point (curve, k + 1)[variable] - here[variable];

    if (!ncl_range_has (other, here[1 - variable]))
      return NULL;
    if ((before > 0 && after < 0) || (before < 0 && after > 0))
      return here;
  }
  return NULL;
}

/* A separatrix that arches over the picture belongs to it; one that runs off does not, nor one
 * whose arch would dwarf the orbits, which cover `orbits`. */
static void
include_separatrices (NclRange *seen, const NclRange *orbits, const NclProblem *truth,
                      const NclPoints *points)
{
  const NclRange before[] = { seen[0], seen[1] };
  const double most = ARCH_STRETCH
                      * fmax (ncl_range_width (seen[0]) / ncl_range_width (orbits[0]),
                              ncl_range_width (seen[1]) / ncl_range_width (orbits[1]));
  NclRange wide[2];
  NclProblem problem = *truth;

  for (guint i = 0; i < 2; i++) {
    const NclRange box = truth->box[i];
    wide[i] = (NclRange){ box.lo == 0 ? 0 : ncl_range_at (box, -SEPARATRIX_REACH),
                          ncl_range_at (box, SEPARATRIX_REACH) };
  }
  problem.box = wide;

  g_autoptr (GPtrArray) curves =
      ncl_separatrices_find (&problem, points, ncl_problem_search (truth));
  for (guint k = 0; k < curves->len; k++)
    for (guint i = 0; i < 2; i++) {
      const double *turn = first_turn (curves->pdata[k], i, before[1 - i]);

      if (turn != NULL && !(stretch_for (before, truth->box, 2, turn) > most))
        ncl_box_include (seen, 2, turn);
    }
}

static void
include_cycles (NclRange *seen, const NclProblem *truth, const NclPoints *points)
{
  g_autoptr (GArray) cycles = ncl_cycles_find (truth, points, NULL);

  for (guint k = 0; k < cycles->len; k++)
    include_orbit (seen, g_array_index (cycles, NclCycle, k).orbit, truth->box, INFINITY);
}

/* Whether the first orbit has three variables or more, and goes on though nothing could bring it to
 * rest, for some times the size of its own path. */
static gboolean
winds_in_space (const GPtrArray *orbits, const NclPoints *equilibria)
{
  const NclOrbit *orbit = orbits->len > 0 ? orbits->pdata[0] : NULL;
  NclRange own[NCL_MAX_VARIABLES];

  if (orbit == NULL || equilibria->n < 3 || orbit->status != NCL_RUN_OK)
    return FALSE;
  for (guint k = 0; k < equilibria->points->len; k++)
    if (ncl_points_get (equilibria, k)->stability != NCL_UNSTABLE)
      return FALSE;
  ncl_box_clear (own, equilibria->n);
  include_orbit (own, orbit, NULL, INFINITY);
  for (guint i = 0; i < equilibria->n; i++)
    own[i].hi = own[i].hi > own[i].lo ? own[i].hi : INFINITY;
  return ncl_orbit_distance_run (orbit, own) > WINDING;
}

/* A lone saddle is the subject of its picture, and all four of its sectors should show. */
static void
center_on (NclRange *seen, guint n, const double *state, const NclRange *domain)
{
  for (guint i = 0; i < n; i++) {
    const double reach = ncl_range_reach (seen[i], state[i]);

    seen[i] =
        (NclRange){ fmax (state[i] - reach, domain[i].lo), fmin (state[i] + reach, domain[i].hi) };
  }
}

/* In two variables of one kind, neither of which is a population or the other's derivative. */
static gboolean
is_linear_system (const NclModel *model, const NclScope *scope)
{
  for (guint k = 0; k < 4; k++)
    if (ncl_graph_uses (model->graph, model->jacobian[k], 0, 2)
        || isfinite (scope->domain[k % 2].lo))
      return FALSE;
  return model->variables[1].order == 0 && !ncl_model_has_events (model);
}

/* Books draw those on equal axes about the steady state, so that directions can be read. */
static void
square_up (NclRange *seen, const double *state)
{
  const NclRange anywhere[] = { NCL_WHOLE_LINE, NCL_WHOLE_LINE };

  center_on (seen, 2, state, anywhere);

  const double widest = fmax (ncl_range_width (seen[0]), ncl_range_width (seen[1]));
  if (widest < OTHER_UNITS * fmin (ncl_range_width (seen[0]), ncl_range_width (seen[1])))
    for (guint i = 0; i < 2; i++)
      seen[i] = (NclRange){ state[i] - widest / 2, state[i] + widest / 2 };
}

void
ncl_fit_states (const NclFitSpec *spec, NclRange *ranges)
{
  const NclProblem *truth = spec->truth;
  const guint n = ncl_problem_order (truth);
  g_autoptr (GPtrArray) orbits =
      follow (spec, MIN (spec->n_starts, FOLLOWED_STARTS), LEAST_MAP_STEPS);
  g_autoptr (NclPoints) equilibria = ncl_equilibria_find (truth);
  const gboolean is_plane = n == 2 && !truth->map->model->is_map && truth->map->model->autonomous;

  ncl_box_clear (ranges, n);
  for (gsize k = 0; k < spec->n_starts; k++)
    ncl_box_include (ranges, n, spec->starts + k * n);
  for (guint k = 0; k < orbits->len; k++)
    include_orbit (ranges, orbits->pdata[k], truth->box,
                   truth->map->model->autonomous ? RUNAWAY : INFINITY);
  if (is_plane)
    include_cycles (ranges, truth, equilibria);

  const NclRange of_orbits[] = { ranges[0], ranges[n > 1] };
  g_autoptr (NclPoints) shown =
      include_points (ranges, equilibria, truth->box,
                      winds_in_space (orbits, equilibria) ? ATTRACTOR_STRETCH : INFINITY);
  note_least_along (spec, orbits, DECAY_SHOWN);
  for (guint k = 0; k < shown->points->len; k++)
    note_least (spec, ncl_points_get (shown, k)->state);
  if (is_plane)
    include_separatrices (ranges, of_orbits, truth, shown);
  if (is_plane && shown->points->len == 1 && ncl_points_get (shown, 0)->type == NCL_POINT_SADDLE)
    center_on (ranges, n, ncl_points_get (shown, 0)->state, spec->scope->domain);
  /* A slope field has as much to show on the side that the solution does not go to. */
  if (n == 1 && !truth->map->model->autonomous && !truth->map->model->is_map && spec->n_starts > 0
      && isinf (spec->scope->domain[0].lo))
    center_on (ranges, n, spec->starts, spec->scope->domain);
  if (is_plane && is_linear_system (truth->map->model, spec->scope) && shown->points->len == 1)
    square_up (ranges, ncl_points_get (shown, 0)->state);
  ncl_fit_pad (spec->scope, n, ranges);
}

static gboolean
suits (NclRange side, NclRange seen, NclRange fitted)
{
  return seen.lo >= ncl_range_at (side, -OVERHANG) && seen.hi <= ncl_range_at (side, 1 + OVERHANG)
         && ncl_range_width (fitted) >= SMALL_PART * ncl_range_width (side);
}

void
ncl_fit_series (const NclFitSpec *spec, const NclRange *given, NclRange *ranges)
{
  const NclScope *scope = spec->scope;
  const guint n = ncl_problem_order (spec->truth);
  g_autoptr (GPtrArray) orbits = follow (spec, MIN (spec->n_starts, 1), 0);

  ncl_box_clear (ranges, n);
  note_least_along (spec, orbits, 0);
  if (orbits->len > 0)
    include_orbit (ranges, orbits->pdata[0], scope->box, INFINITY);
  for (guint i = 0; i < n; i++) {
    const NclRange seen = ranges[i];
    /* A curve that is negative is shown, whatever it should be. */
    const NclRange domain = seen.lo < scope->domain[i].lo - NO_SPREAD * ncl_range_magnitude (seen)
                                ? NCL_WHOLE_LINE
                                : scope->domain[i];
    const NclRange fitted = pad (seen, scope->box[i], domain);

    ranges[i] = suits (given[i], seen, fitted) ? given[i] : fitted;
  }
}

NclRange
ncl_fit_aux (const NclFitSpec *spec, guint series)
{
  g_autoptr (GPtrArray) orbits = follow (spec, MIN (spec->n_starts, 1), 0);
  NclRange seen = { 0, 0 };

  if (orbits->len > 0) {
    NclOrbit shown = *(const NclOrbit *)orbits->pdata[0];

    shown.length = shown.n_in_run = count_fitted (&shown, spec->scope->box, INFINITY);
    seen = ncl_series_extent (spec->truth, series, &shown);
  }
  return pad (seen, ncl_range_around (isfinite (seen.lo) ? seen.lo : 0),
              (NclRange){ seen.lo >= 0 ? 0 : -INFINITY, INFINITY });
}
