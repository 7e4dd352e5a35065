#include "ncl-cycles.h"

#include "ncl-jump-cycles.h"
#include "ncl-map-cycles.h"
#include "ncl-ray-cycles.h"
#include "ncl-sampling.h"
#include "ncl-starts.h"

#include <string.h>

/* The steady states that are gone round, and the starts whose ends are tried. */
#define MAX_CENTERS 12
#define MAX_FATES 12
/* In boxes: how far outside a turn may go. */
#define TURN_MARGIN 20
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

static const NclAllowance TURN_STEPS = { 400, 6000 };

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

static gboolean
is_known (const NclProblem *truth, const GArray *cycles, const double *state, NclCycle cycle)
{
  for (guint k = 0; k < cycles->len; k++) {
    const NclCycle *known = &g_array_index (cycles, NclCycle, k);

    if (known->stable != cycle.stable
        || fabs (known->period - cycle.period) >= SAME_PERIOD * cycle.period)
      continue;
    for (guint j = 0; j < known->orbit->length; j++)
      if (ncl_box_distance (truth->box, ncl_problem_order (truth), state,
                            ncl_orbit_point (known->orbit, j))
          < SAME_PLACE)
        return TRUE;
  }
  return FALSE;
}

static void
add_cycle (const NclSection *self, const double *state, double period, GArray *cycles)
{
  const NclProblem *truth = self->path.problem;
  NclCycle cycle = { period, self->path.duration > 0, NULL };

  if (is_known (truth, cycles, state, cycle))
    return;
  cycle.orbit = ncl_orbit_solve (truth, self->path.flow, state,
                                 (cycle.stable ? period : -period)
                                     * (ncl_model_has_events (truth->map->model) ? ONCE_ROUND : 1),
                                 INFINITY);
  g_array_append_val (cycles, cycle);
}

static void
add_ray_cycle (const NclSection *self, NclRayCycle cycle, GArray *cycles)
{
  add_cycle (self, (double[]){ self->origin[0] + cycle.radius, self->origin[1] }, cycle.period,
             cycles);
}

static void
scan_ray (NclSection *self, NclFlow *precise, GArray *cycles)
{
  g_autoptr (GArray) found = ncl_ray_cycles_find (self, precise);

  for (guint k = 0; k < found->len; k++)
    add_ray_cycle (self, g_array_index (found, NclRayCycle, k), cycles);
}

/* Where a closed curve crosses the section's ray, or NaN unless it goes round the origin. */
static double
find_radius (const NclSection *self, const NclOrbit *curve)
{
  double radius = NAN;
  gboolean encloses = FALSE;

  for (guint k = 0; k < curve->length; k++) {
    const double *a = ncl_orbit_point (curve, k),
                 *b = ncl_orbit_point (curve, (k + 1) % curve->length);
    const double along =
        ncl_range_at ((NclRange){ a[0], b[0] }, (self->origin[1] - a[1]) / (b[1] - a[1]))
        - self->origin[0];

    if ((a[1] < self->origin[1]) != (b[1] < self->origin[1]) && along > 0) {
      radius = along;
      encloses = !encloses;
    }
  }
  return encloses ? radius : NAN;
}

/* Whether a cycle that attracts in this direction of time can have been born of a point, which
 * must then be a focus that repels. */
static gboolean
may_have_shed_cycle (const NclSection *self, const NclPoint *point)
{
  return point->spectrum[0].im != 0 && point->spectrum[0].re * self->path.duration > 0;
}

/* Takes up the earlier cycles round the point, and scans only if one has moved far or may be new.
 */
static void
follow_on_ray (NclSection *self, const NclPoint *point, const GArray *before, GArray *cycles)
{
  gboolean had_some = FALSE, has_lost = FALSE;

  for (guint k = 0; k < before->len; k++) {
    const NclCycle *old = &g_array_index (before, NclCycle, k);
    const double radius =
        old->stable == (self->path.duration > 0) ? find_radius (self, old->orbit) : NAN;
    NclRayCycle cycle;

    if (isnan (radius))
      continue;
    had_some = TRUE;
    if (ncl_ray_cycle_find_near (self, radius, &cycle))
      add_ray_cycle (self, cycle, cycles);
    else
      has_lost = TRUE;
  }
  if (had_some ? has_lost : may_have_shed_cycle (self, point))
    scan_ray (self, NULL, cycles);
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
       k < MIN (fates->len, MAX_FATES) && !ncl_problem_is_cancelled (self->path.problem); k++)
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

/* Where the starts have led, and then the earlier cycles, or if there are none to go by, a few
 * states spread over the box. FALSE after the last. */
static gboolean
choose_state (const NclProblem *truth, const GArray *fates, const GArray *before, guint index,
              double *state)
{
  const guint n = ncl_problem_order (truth),
              n_fates = fates != NULL ? MIN (fates->len, MAX_FATES) : 0;

  if (index >= n_fates + (before != NULL ? before->len : SPREAD_STARTS)
      || ncl_problem_is_cancelled (truth))
    return FALSE;
  if (index < n_fates)
    memcpy (state, g_array_index (fates, NclFate, index).state, n * sizeof *state);
  else if (before != NULL)
    memcpy (state, g_array_index (before, NclCycle, index - n_fates).orbit->points,
            n * sizeof *state);
  else
    ncl_box_point (truth->box, n, index - n_fates, state);
  return TRUE;
}

static void
close_jumping_orbits (const NclSection *self, const GArray *fates, const GArray *before,
                      GArray *cycles)
{
  double state[NCL_MAX_VARIABLES];

  for (guint k = 0; choose_state (self->path.problem, fates, before, k, state); k++) {
    const double period = ncl_jump_cycle_find (self->path.problem, state);

    if (!isnan (period))
      add_cycle (self, state, period, cycles);
  }
}

static void
close_map_orbits (const NclProblem *truth, const GArray *fates, const GArray *before,
                  GArray *cycles)
{
  double state[NCL_MAX_VARIABLES];

  for (guint k = 0; choose_state (truth, fates, before, k, state); k++) {
    const guint period = ncl_map_cycle_find (truth, state);
    NclCycle cycle = { period, TRUE, NULL };

    if (period == 0 || is_known (truth, cycles, state, cycle))
      continue;

    g_autoptr (GPtrArray) orbits = ncl_orbits_iterate (truth, state, 1, period, 0);
    cycle.orbit = g_ptr_array_steal_index (orbits, 0);
    g_array_append_val (cycles, cycle);
  }
}

GArray *
ncl_cycles_find (const NclProblem *truth, const NclPoints *equilibria, const GArray *fates)
{
  return ncl_cycles_find_near (truth, equilibria, fates, NULL);
}

GArray *
ncl_cycles_find_near (const NclProblem *truth, const NclPoints *equilibria, const GArray *fates,
                      const GArray *before)
{
  const NclModel *model = truth->map->model;
  GArray *cycles = ncl_cycles_new ();

  if (model->is_map && model->autonomous && !ncl_model_has_events (model))
    close_map_orbits (truth, fates, before, cycles);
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
    close_jumping_orbits (&section, fates, before, cycles);
  if (model->n < 2)
    return cycles;
  if (model->n > 2) {
    close_orbits (&section, fates, cycles);
    if (!ncl_problem_is_draft (truth) && model->n <= MOST_SPREAD_VARIABLES)
      close_spread_orbits (&section, equilibria, cycles);
    return cycles;
  }

  g_autoptr (NclFlow) precise = ncl_problem_is_draft (truth)
                                    ? NULL
                                    : ncl_flow_new (model, truth->values, NCL_ACCURACY_PRECISE);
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
      if (before != NULL)
        follow_on_ray (&section, ncl_points_get (equilibria, k), before, cycles);
      else
        scan_ray (&section, precise, cycles);
    }
  }
  return cycles;
}
