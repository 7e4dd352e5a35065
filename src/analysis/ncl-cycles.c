#include "ncl-cycles.h"

#include <math.h>
#include <string.h>

#define QUICK_RADII 10
#define FULL_RADII 56
#define QUICK_STEPS 400
#define FULL_STEPS 6000
/* One stiff step may take this many to repeat, as the solver starts out explicit. */
#define RETRACE_STEPS 1500
#define MAX_CENTERS 12
/* As shares of the distance from the center: the scanning solver's error, and a closed orbit's. */
#define SCAN_NOISE 3e-6
#define CLOSED 1e-9
#define MAX_LOOPS 16
/* Orbits this share of the radius beside a cycle return in its period, to within the second share.
 */
#define BESIDE_CYCLE 1e-8
#define SAME_PERIOD 0.02
/* With more variables, starts spread over the box that are tried besides the given ones. */
#define SPREAD_STARTS 4
#define MOST_SPREAD_VARIABLES 8

/* The plane normal·(x − origin) = 0; for a ray, only where x₀ is above the origin's. */
typedef struct {
  const NclProblem *problem;
  guint n;
  NclFlow *flow, *probe;
  NclProgram *rates;
  const NclTraps *traps;
  const double *origin;
  double normal[NCL_MAX_VARIABLES];
  gboolean is_ray;
  int direction;
} Section;

static double
along_normal (const Section *self, const double *v, const double *origin)
{
  double sum = 0;

  for (guint i = 0; i < self->n; i++)
    sum += self->normal[i] * (v[i] - (origin != NULL ? origin[i] : 0));
  return sum;
}

static double
speed_across (const Section *self, const double *state)
{
  double rates[NCL_MAX_VARIABLES];

  ncl_program_evaluate (self->rates, state, self->n, rates);
  return self->direction * along_normal (self, rates, NULL);
}

/* Takes the first `time` of the last step again. */
static gboolean
retrace (const Section *self, const double *before, double time)
{
  ncl_flow_start (self->probe, before, 0, self->direction);
  for (guint step = 0; step < RETRACE_STEPS && time > 0; step++) {
    if (ncl_flow_step (self->probe, time) != NCL_RUN_OK)
      return FALSE;
    time -= ncl_flow_last_step (self->probe);
  }
  return time <= 0;
}

/* Finds where the last step, which began at `before`, crossed the plane; returns how long after,
 * or NaN. */
static double
find_crossing (const Section *self, const double *before, double *state)
{
  const double step = ncl_flow_last_step (self->flow),
               first = along_normal (self, before, self->origin);
  double time =
      step * first / (first - along_normal (self, ncl_flow_state (self->flow), self->origin));

  for (guint k = 0; k < 6; k++) {
    if (!retrace (self, before, time))
      return NAN;
    memcpy (state, ncl_flow_state (self->probe), self->n * sizeof *state);

    const double change = along_normal (self, state, self->origin) / speed_across (self, state);
    if (!(fabs (change) > 1e-11 * step))
      break;
    time = CLAMP (time - change, 0, step);
  }
  return time;
}

/* Follows the solution from a state on the plane until it has gone round once. Returns the time
 * that took, or NaN. */
static double
go_round (const Section *self, double *state)
{
  const guint max_steps = self->problem->effort == NCL_EFFORT_QUICK ? QUICK_STEPS : FULL_STEPS;
  const int sense = speed_across (self, state) > 0 ? 1 : -1;
  double before[NCL_MAX_VARIABLES] = { 0 };
  int side = sense, winding = 0;

  ncl_flow_start (self->flow, state, 0, self->direction);
  for (guint step = 0; step < max_steps && ncl_flow_elapsed (self->flow) < 1e12; step++) {
    const double *now = ncl_flow_state (self->flow);

    memcpy (before, now, self->n * sizeof *now);
    if (ncl_flow_step (self->flow, 1e12) != NCL_RUN_OK
        || !ncl_box_has (self->problem->box, self->n, now, 20)
        || (self->direction > 0 && ncl_traps_find (self->traps, now, 1) >= 0))
      break;
    if (along_normal (self, now, self->origin) * side >= 0)
      continue;
    side = -side;
    if (self->is_ray ? MAX (before[0], now[0]) < self->origin[0] : side != sense)
      continue;

    const double time = find_crossing (self, before, state);
    if (isnan (time))
      break;
    winding += !self->is_ray || state[0] > self->origin[0] ? side : 0;
    if (winding == sense)
      return ncl_flow_elapsed (self->flow) - ncl_flow_last_step (self->flow) + time;
  }
  return NAN;
}

/* How much farther out the ray is met after one turn, as a share of `radius`. */
static double
displacement (const Section *self, double radius, double *period)
{
  double state[] = { self->origin[0] + radius, self->origin[1] };

  *period = go_round (self, state);
  return isnan (*period) ? NAN : (state[0] - self->origin[0]) / radius - 1;
}

static void
clear_cycle (gpointer data)
{
  ncl_orbit_free (((NclCycle *)data)->orbit);
}

static void
add_cycle (const Section *self, const double *state, double period, GArray *cycles)
{
  for (guint k = 0; k < cycles->len; k++) {
    const NclCycle *known = &g_array_index (cycles, NclCycle, k);

    for (guint j = 0; j < known->orbit->length && fabs (known->period - period) < 1e-4 * period
                      && known->stable == (self->direction > 0);
         j++)
      if (ncl_box_distance (self->problem->box, self->n, state, ncl_orbit_point (known->orbit, j))
          < 0.01)
        return;
  }

  const NclCycle cycle = { period, self->direction > 0,
                           ncl_orbit_solve (self->problem, self->flow, state,
                                            self->direction * period, INFINITY) };
  g_array_append_val (cycles, cycle);
}

/* Beside a homoclinic loop orbits nearly close too, but their times of return have no limit. */
static gboolean
has_finite_period (const Section *self, double radius, double period)
{
  for (int side = -1; side <= 1; side += 2) {
    double beside = NAN;

    displacement (self, radius * (1 + side * BESIDE_CYCLE), &beside);
    if (!(fabs (beside - period) < SAME_PERIOD * period))
      return FALSE;
  }
  return TRUE;
}

/* Between a radius that moves out and one that moves in lies an attracting cycle, or a break in the
 * return map. The Illinois method tells which. */
static void
refine (const Section *scan, NclFlow *const *precise, NclRange radii, NclRange moves,
        GArray *cycles)
{
  Section fine = *scan;
  double period = NAN;
  int last_side = 0;

  fine.flow = precise[0];
  fine.probe = precise[1];
  for (guint k = 0; k < 40; k++) {
    const double radius = ncl_range_at (radii, moves.lo / (moves.lo - moves.hi));
    const double move =
        displacement (scan->problem->effort == NCL_EFFORT_FULL ? &fine : scan, radius, &period);
    const int side = move > 0 ? -1 : 1;

    if (isnan (move))
      return;
    if (fabs (move) < (scan->problem->effort == NCL_EFFORT_FULL ? CLOSED : SCAN_NOISE)) {
      if (scan->problem->effort == NCL_EFFORT_QUICK || has_finite_period (&fine, radius, period))
        add_cycle (scan, (double[]){ scan->origin[0] + radius, scan->origin[1] }, period, cycles);
      return;
    }
    *(side < 0 ? &radii.lo : &radii.hi) = radius;
    *(side < 0 ? &moves.lo : &moves.hi) = move;
    *(side < 0 ? &moves.hi : &moves.lo) *= side == last_side ? 0.5 : 1;
    last_side = side;
  }
}

static void
scan_ray (const Section *self, NclFlow *const *precise, GArray *cycles)
{
  const guint count = self->problem->effort == NCL_EFFORT_QUICK ? QUICK_RADII : FULL_RADII;
  const double reach = ncl_range_at (self->problem->box[0], 1.25) - self->origin[0];
  double outward_radius = NAN, outward_move = 0, period = 0;

  for (guint k = 1; k <= count + 1 && !ncl_problem_is_cancelled (self->problem); k++) {
    double radius = reach * pow ((double)k / count, 2),
           move = k <= count ? displacement (self, radius, &period) : NAN;

    /* Where orbits stop coming back, look once more just beyond where the last one landed. */
    if (isnan (move) && !isnan (outward_radius)) {
      radius = outward_radius * (1 + outward_move) * (1 + MIN (outward_move, 0.02));
      move = displacement (self, radius, &period);
      if (move > SCAN_NOISE && k <= count) {
        outward_radius = radius;
        outward_move = move;
        continue;
      }
    }
    if (move < -SCAN_NOISE && !isnan (outward_radius))
      refine (self, precise, (NclRange){ outward_radius, radius }, (NclRange){ outward_move, move },
              cycles);
    if (!(fabs (move) <= SCAN_NOISE)) {
      outward_radius = move > 0 ? radius : NAN;
      outward_move = move;
    }
  }
}

/* With more variables a cycle may pass the plane several times before it closes. */
static void
close_orbit (Section *self, const NclFate *fate, GArray *cycles)
{
  double start[NCL_MAX_VARIABLES], state[NCL_MAX_VARIABLES], period = 0;

  ncl_program_evaluate (self->rates, fate->state, self->n, self->normal);
  for (guint i = 0; i < self->n; i++)
    self->normal[i] /= pow (ncl_range_width (self->problem->box[i]), 2);
  self->origin = fate->state;
  memcpy (state, fate->state, sizeof state);
  for (guint loop = 0; loop < 2 * MAX_LOOPS && !isnan (period); loop++) {
    if (loop % MAX_LOOPS == 0) {
      memcpy (start, state, sizeof state);
      period = 0;
    }
    period += go_round (self, state);
    if (loop >= MAX_LOOPS && ncl_box_distance (self->problem->box, self->n, state, start) < 1e-5)
      break;
    period = loop + 1 == 2 * MAX_LOOPS ? NAN : period;
  }
  if (isnan (period))
    return;

  /* It is a limit cycle only if a neighbor is drawn to it. */
  for (guint i = 0; i < self->n; i++)
    state[i] += 1e-3 * ncl_range_width (fate->extent[i]) / (1 + i);
  for (guint loop = 0; loop < 8 * MAX_LOOPS && !isnan (go_round (self, state)); loop++)
    if (ncl_box_distance (self->problem->box, self->n, state, start) < 2e-5) {
      add_cycle (self, start, period, cycles);
      return;
    }
}

static void
close_orbits (Section *self, const GArray *fates, GArray *cycles)
{
  for (guint k = 0; k < MIN (fates->len, MAX_CENTERS) && !ncl_problem_is_cancelled (self->problem);
       k++)
    if (g_array_index (fates, NclFate, k).kind == NCL_FATE_CYCLE)
      close_orbit (self, &g_array_index (fates, NclFate, k), cycles);
}

static void
close_spread_orbits (Section *self, const NclPoints *equilibria, GArray *cycles)
{
  g_autofree double *starts = g_new0 (double, SPREAD_STARTS *(gsize)self->n);

  for (guint k = 0; k < SPREAD_STARTS; k++)
    ncl_box_point (self->problem->box, self->n, k, starts + (gsize)k * self->n);

  g_autoptr (GArray) fates = ncl_fates_find (self->problem, equilibria, starts, SPREAD_STARTS, 0);
  close_orbits (self, fates, cycles);
}

GArray *
ncl_cycles_find (const NclProblem *truth, const NclPoints *equilibria, const GArray *fates)
{
  const NclModel *model = truth->map->model;
  GArray *cycles = g_array_new (FALSE, FALSE, sizeof (NclCycle));

  g_array_set_clear_func (cycles, clear_cycle);
  if (model->is_map || !model->autonomous || model->n < 2)
    return cycles;

  g_autoptr (NclFlow) flow = ncl_flow_new (model, truth->values, NCL_ACCURACY_PLOT);
  g_autoptr (NclFlow) probe = ncl_flow_new (model, truth->values, NCL_ACCURACY_PLOT);
  g_autoptr (NclFlow) fine_flow = ncl_flow_new (model, truth->values, NCL_ACCURACY_PRECISE);
  g_autoptr (NclFlow) fine_probe = ncl_flow_new (model, truth->values, NCL_ACCURACY_PRECISE);
  g_autoptr (NclProgram) rates = ncl_program_new (&(NclProgramSpec){ .graph = model->graph,
                                                                     .outputs = model->rates,
                                                                     .n_outputs = model->n,
                                                                     .values = truth->values,
                                                                     .n_inputs = model->n });
  g_autoptr (NclTraps) traps = ncl_traps_new (truth, equilibria);
  Section section = { .problem = truth,
                      .n = model->n,
                      .flow = flow,
                      .probe = probe,
                      .rates = rates,
                      .traps = traps,
                      .normal = { 0, 1 },
                      .is_ray = model->n == 2,
                      .direction = 1 };

  for (guint k = 0, centers = 0;
       k < equilibria->points->len && section.is_ray && centers < MAX_CENTERS; k++) {
    if (ncl_points_get (equilibria, k)->type == NCL_POINT_SADDLE)
      continue;
    centers++;
    section.origin = ncl_points_get (equilibria, k)->state;
    for (section.direction = 1; section.direction >= -1; section.direction -= 2)
      scan_ray (&section, (NclFlow *const[]){ fine_flow, fine_probe }, cycles);
  }
  if (!section.is_ray)
    close_orbits (&section, fates, cycles);
  if (!section.is_ray && truth->effort == NCL_EFFORT_FULL && model->n <= MOST_SPREAD_VARIABLES)
    close_spread_orbits (&section, equilibria, cycles);
  return cycles;
}
