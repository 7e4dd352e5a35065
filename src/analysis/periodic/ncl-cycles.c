#include "ncl-cycles.h"

#include "ncl-jump-cycles.h"
#include "ncl-sampling.h"
#include "ncl-section.h"
#include "ncl-starts.h"

#include <string.h>

#define MAX_CENTERS 12
/* In boxes: how far outside a turn may go, and how far a ray reaches. */
#define TURN_MARGIN 20
#define RAY_MARGIN 0.25
/* Where the search has no end, a ray goes on past that for this share as many radii again, each
 * this many times the last. */
#define OUTER_RADII 0.25
#define OUTER_GROWTH 1.25
/* The scanning solver's error, as a share of the distance from the center. */
#define SCAN_NOISE 3e-6
/* Beyond the last orbit that comes back, one more is tried at most this share further out. */
#define LAST_LOOK 0.02
#define MAX_REFINEMENTS 40
/* Orbits this share of the radius beside a cycle return in its period, to within the second share.
 */
#define BESIDE_CYCLE 1e-8
#define SIMILAR_PERIOD 0.02
/* Two cycles are one if their periods agree to the first share, and they pass within the second of
 * the box, which is more than the spacing of an orbit's points. */
#define SAME_PERIOD 1e-4
#define SAME_PLACE 0.01
/* With more variables: the returns in which a cycle must close, to within this many boxes; and the
 * share of its size by which a neighbor starts aside. */
#define MAX_RETURNS 16
#define CLOSES_WITHIN 1e-5
#define NEIGHBOR 1e-3
/* With more variables, starts spread over the box that are tried besides the given ones. */
#define SPREAD_STARTS 4
#define MOST_SPREAD_VARIABLES 8
/* A cycle is drawn for this many periods, which takes in the jump that closes it. */
#define ONCE_ROUND (1 + 1e-6)

static const NclAllowance RADII = { 10, 56 }, TURN_STEPS = { 400, 6000 };

/* How much farther out the ray is met after one turn, as a share of `radius`. */
static double
displacement (NclSection *self, double radius, double *period)
{
  double state[] = { self->origin[0] + radius, self->origin[1] };

  *period = ncl_section_return (self, state);
  return isnan (*period) ? NAN : (state[0] - self->origin[0]) / radius - 1;
}

static void
clear_cycle (gpointer data)
{
  ncl_orbit_free (((NclCycle *)data)->orbit);
}

GArray *
ncl_cycles_new (void)
{
  GArray *cycles = g_array_new (FALSE, FALSE, sizeof (NclCycle));

  g_array_set_clear_func (cycles, clear_cycle);
  return cycles;
}

static void
add_cycle (const NclSection *self, const double *state, double period, GArray *cycles)
{
  const NclProblem *truth = self->path.problem;
  const gboolean stable = self->path.duration > 0;

  for (guint k = 0; k < cycles->len; k++) {
    const NclCycle *known = &g_array_index (cycles, NclCycle, k);

    if (known->stable != stable || fabs (known->period - period) >= SAME_PERIOD * period)
      continue;
    for (guint j = 0; j < known->orbit->length; j++)
      if (ncl_box_distance (truth->box, ncl_problem_order (truth), state,
                            ncl_orbit_point (known->orbit, j))
          < SAME_PLACE)
        return;
  }

  const NclCycle cycle = { period, stable,
                           ncl_orbit_solve (
                               truth, self->path.flow, state,
                               (stable ? period : -period)
                                   * (ncl_model_has_events (truth->map->model) ? ONCE_ROUND : 1),
                               INFINITY) };
  g_array_append_val (cycles, cycle);
}

/* Beside a homoclinic loop orbits nearly close too, but their times of return have no limit. */
static gboolean
has_finite_period (NclSection *self, double radius, double period)
{
  for (int side = -1; side <= 1; side += 2) {
    double beside = NAN;

    displacement (self, radius * (1 + side * BESIDE_CYCLE), &beside);
    if (!(fabs (beside - period) < SIMILAR_PERIOD * period))
      return FALSE;
  }
  return TRUE;
}

/* Between a radius that moves out and one that moves in lies an attracting cycle, or a break in the
 * return map. The Illinois method (Dowell and Jarratt, BIT 11, 1971) tells which. */
static void
refine (const NclSection *scan, NclFlow *precise, double *radii, double *moves, GArray *cycles)
{
  const gboolean draft = ncl_problem_is_draft (scan->path.problem);
  NclSection fine = *scan;
  double period = NAN;

  fine.path.flow = draft ? scan->path.flow : precise;
  for (int k = 0, last_end = -1; k < MAX_REFINEMENTS; k++) {
    const double radius = radii[0] + (radii[1] - radii[0]) * moves[0] / (moves[0] - moves[1]);
    const double move = displacement (&fine, radius, &period);
    const int end = move > 0 ? 0 : 1;

    if (isnan (move))
      return;
    if (fabs (move) < (draft ? SCAN_NOISE : NCL_CLOSED)) {
      if (draft || has_finite_period (&fine, radius, period))
        add_cycle (scan, (double[]){ scan->origin[0] + radius, scan->origin[1] }, period, cycles);
      return;
    }
    radii[end] = radius;
    moves[end] = move;
    if (end == last_end)
      moves[1 - end] /= 2;
    last_end = end;
  }
}

static void
scan_ray (NclSection *self, NclFlow *precise, GArray *cycles)
{
  const NclProblem *truth = self->path.problem;
  const gboolean is_open = ncl_problem_search (truth)[0].hi > truth->box[0].hi;
  const guint inner = ncl_afford_count (truth, RADII),
              count = inner + (is_open ? (guint)(OUTER_RADII * inner) : 0);
  const double reach = ncl_range_at (truth->box[0], 1 + RAY_MARGIN) - self->origin[0];
  double outward_radius = NAN, outward_move = 0, period = 0;

  for (guint k = 1; k <= count + 1 && !ncl_problem_is_cancelled (self->path.problem); k++) {
    double radius =
               reach * (k <= inner ? pow ((double)k / inner, 2) : pow (OUTER_GROWTH, k - inner)),
           move = k <= count ? displacement (self, radius, &period) : NAN;

    /* Where orbits stop coming back, look once more just beyond where the last one landed. */
    if (isnan (move) && !isnan (outward_radius)) {
      radius = outward_radius * (1 + outward_move) * (1 + MIN (outward_move, LAST_LOOK));
      move = displacement (self, radius, &period);
      if (move > SCAN_NOISE && k <= count) {
        outward_radius = radius;
        outward_move = move;
        continue;
      }
    }
    if (move < -SCAN_NOISE && !isnan (outward_radius))
      refine (self, precise, (double[]){ outward_radius, radius }, (double[]){ outward_move, move },
              cycles);
    if (!(fabs (move) <= SCAN_NOISE)) {
      outward_radius = move > 0 ? radius : NAN;
      outward_move = move;
    }
  }
}

/* Returns the time until an orbit is back within `within` boxes of `target`, or NaN. */
static double
come_back (NclSection *self, double *state, const double *target, double within, guint max_returns)
{
  const NclProblem *truth = self->path.problem;
  double time = 0;

  for (guint k = 0; k < max_returns && !isnan (time); k++) {
    time += ncl_section_return (self, state);
    if (ncl_box_distance (truth->box, ncl_problem_order (truth), state, target) < within)
      return time;
  }
  return NAN;
}

/* With more variables a cycle may pass the plane several times before it closes. It is a limit
 * cycle only if a neighbor is drawn to it. */
static void
close_orbit (NclSection *self, const NclFate *fate, GArray *cycles)
{
  double start[NCL_MAX_VARIABLES], state[NCL_MAX_VARIABLES];

  ncl_section_lay_across (self, fate->state);
  memcpy (start, fate->state, sizeof start);
  for (guint k = 0; k < MAX_RETURNS; k++)
    if (isnan (ncl_section_return (self, start)))
      return;
  memcpy (state, start, sizeof state);

  const double period = come_back (self, state, start, CLOSES_WITHIN, MAX_RETURNS);
  for (guint i = 0; i < ncl_problem_order (self->path.problem); i++)
    state[i] += NEIGHBOR * ncl_range_width (fate->extent[i]) / (1 + i);
  if (!isnan (period)
      && !isnan (come_back (self, state, start, 2 * CLOSES_WITHIN, 8 * MAX_RETURNS)))
    add_cycle (self, start, period, cycles);
}

static void
close_orbits (NclSection *self, const GArray *fates, GArray *cycles)
{
  for (guint k = 0;
       k < MIN (fates->len, MAX_CENTERS) && !ncl_problem_is_cancelled (self->path.problem); k++)
    if (g_array_index (fates, NclFate, k).kind == NCL_FATE_CYCLE)
      close_orbit (self, &g_array_index (fates, NclFate, k), cycles);
}

static void
close_spread_orbits (NclSection *self, const NclPoints *equilibria, GArray *cycles)
{
  const guint n = equilibria->n;
  g_autofree double *starts = g_new0 (double, SPREAD_STARTS *(gsize)n);

  for (guint k = 0; k < SPREAD_STARTS; k++)
    ncl_box_point (self->path.problem->box, n, k, starts + (gsize)k * n);

  g_autoptr (GArray) fates =
      ncl_fates_find (self->path.problem, equilibria, starts, SPREAD_STARTS, 0);
  close_orbits (self, fates, cycles);
}

/* From where the starts have led, and from a few states spread over the box. */
static void
close_jumping_orbits (const NclSection *self, const GArray *fates, GArray *cycles)
{
  const NclProblem *truth = self->path.problem;
  const guint n_fates = fates != NULL ? MIN (fates->len, MAX_CENTERS) : 0;
  double state[NCL_MAX_VARIABLES];

  for (guint k = 0; k < n_fates + SPREAD_STARTS && !ncl_problem_is_cancelled (truth); k++) {
    if (k < n_fates)
      memcpy (state, g_array_index (fates, NclFate, k).state, sizeof state);
    else
      ncl_box_point (truth->box, ncl_problem_order (truth), k - n_fates, state);

    const double period = ncl_jump_cycle_find (truth, state);
    if (!isnan (period))
      add_cycle (self, state, period, cycles);
  }
}

GArray *
ncl_cycles_find (const NclProblem *truth, const NclPoints *equilibria, const GArray *fates)
{
  const NclModel *model = truth->map->model;
  GArray *cycles = ncl_cycles_new ();

  if (model->is_map || !model->autonomous || (model->n < 2 && !ncl_model_has_events (model)))
    return cycles;

  g_autoptr (NclFlow) flow = ncl_flow_new (model, truth->values, NCL_ACCURACY_PLOT);
  g_autoptr (NclTraps) traps = ncl_traps_new (truth, equilibria);
  NclSection section = { .shape = model->n == 2 ? NCL_SECTION_RAY : NCL_SECTION_PLANE,
                         .normal = { 0, 1 },
                         .path = { .problem = truth,
                                   .flow = flow,
                                   .duration = NCL_FOREVER,
                                   .margin = TURN_MARGIN,
                                   .max_steps = ncl_afford_count (truth, TURN_STEPS) },
                         .traps = traps };

  if (ncl_model_has_events (model))
    close_jumping_orbits (&section, fates, cycles);
  if (model->n < 2)
    return cycles;
  if (model->n > 2) {
    close_orbits (&section, fates, cycles);
    if (!ncl_problem_is_draft (truth) && model->n <= MOST_SPREAD_VARIABLES)
      close_spread_orbits (&section, equilibria, cycles);
    return cycles;
  }

  g_autoptr (NclFlow) precise = ncl_flow_new (model, truth->values, NCL_ACCURACY_PRECISE);
  for (guint k = 0, centers = 0; k < equilibria->points->len && centers < MAX_CENTERS; k++) {
    if (ncl_points_get (equilibria, k)->type == NCL_POINT_SADDLE)
      continue;
    centers++;
    memcpy (section.origin, ncl_points_get (equilibria, k)->state, sizeof section.origin);

    NclRange around[2];
    const NclProblem local = ncl_problem_around (truth, section.origin, 0.5, around);
    section.path.problem = ncl_box_has (truth->box, 2, section.origin, 0) ? truth : &local;
    for (int direction = 1; direction >= -1; direction -= 2) {
      section.path.duration = direction * NCL_FOREVER;
      scan_ray (&section, precise, cycles);
    }
  }
  return cycles;
}
