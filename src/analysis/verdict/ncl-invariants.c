#include "ncl-invariants.h"

#include "ncl-derive.h"
#include "ncl-sampling.h"
#include "ncl-scaling.h"

#include <string.h>

/* An identity is tried at so many states, and must be seen to hold at the second number of them. */
#define SAMPLES 24
#define WITNESSES 4
#define EVENT_SAMPLES 6
/* The samples lie within this many decades of the variables' sizes. */
#define DECADES 1.0
/* The share of its terms that a quantity may lose to rounding, over a long run of steps. */
#define RUN_ROUNDING 1e-9
/* Newton's steps toward the states at which an event fires. */
#define NEWTON_STEPS 8
/* The solver's error stays below this share of an invariant's scale, even over many periods. */
#define SOLVER_DRIFT 0.01
/* The points of the true solution at which the scale is measured. */
#define SCALE_POINTS 64

/* An expression's value, and its slopes by the variables and the time. */
typedef struct {
  double value, slopes[NCL_MAX_ORDER];
} Reading;

static NclProgram *
compile (const NclInvariants *self, const NclGraph *graph, const NclExpr *outputs, guint count)
{
  return ncl_program_new (&(NclProgramSpec){ .graph = graph,
                                             .outputs = outputs,
                                             .n_outputs = count,
                                             .values = self->values,
                                             .n_inputs = self->model->n + 1 });
}

static NclProgram *
compile_gauge (const NclInvariants *self, NclExpr value)
{
  g_autoptr (NclGraph) graph = ncl_graph_copy (self->graph);
  NclExpr outputs[1 + NCL_MAX_ORDER] = { value };

  ncl_derive_jacobian (graph, &value, 1, 0, self->model->n + 1, outputs + 1);
  return compile (self, graph, outputs, self->model->n + 2);
}

static Reading
read_gauge (NclProgram *gauge, guint n, const double *point)
{
  double outputs[1 + NCL_MAX_ORDER];
  Reading reading = { 0 };

  ncl_program_evaluate (gauge, point, n + 1, outputs);
  reading.value = outputs[0];
  memcpy (reading.slopes, outputs + 1, (n + 1) * sizeof *outputs);
  return reading;
}

static double
rounding_of (const Reading *reading, guint n, const double *point)
{
  double terms = fabs (reading->value);

  for (guint i = 0; i < n; i++)
    terms = fmax (terms, fabs (reading->slopes[i] * point[i]));
  return RUN_ROUNDING * terms;
}

/* Every other sample has the signs of the start, where a logarithm is sure to be defined. */
static void
sample (const NclInvariants *self, guint index, double *point)
{
  const NclModel *model = self->model;

  ncl_spread_point (index + 1, model->n, point);
  for (guint i = 0; i < model->n; i++) {
    const gboolean flips = index % 2 == 1 && (index / 2 >> i % 4 & 1) == 0;

    point[i] = (flips ? -1 : 1) * pow (10, DECADES * (2 * point[i] - 1))
               * copysign (self->values[ncl_slot_size (model, i)], self->values[i]);
  }
  point[model->n] = model->t0 + ncl_range_sample ((NclRange){ 0, model->total }, index, SAMPLES);
}

/* What the dynamics do to a quantity at a point, and how much of that may be rounding. */
static double
change_at (const NclModel *model, NclProgram *gauge, NclProgram *rates, const double *point,
           double *rounding)
{
  const Reading here = read_gauge (gauge, model->n, point);
  double motion[NCL_MAX_ORDER], change = 0;

  ncl_program_evaluate (rates, point, model->n + 1, motion);
  motion[model->n] = model->is_map ? point[model->n] + 1 : 1;
  *rounding = 0;
  for (guint i = 0; i <= model->n; i++) {
    change += here.slopes[i] * motion[i];
    *rounding += RUN_ROUNDING * fabs (here.slopes[i] * motion[i]);
  }
  if (!model->is_map)
    return isfinite (here.value) ? change : NAN;
  return read_gauge (gauge, model->n, motion).value - here.value;
}

/* A quantity without slopes, such as a parameter or a count of something, has no witnesses. */
static gboolean
is_constant_of_motion (const NclInvariants *self, NclExpr value)
{
  g_autoptr (NclProgram) gauge = compile_gauge (self, value),
                         rates = compile (self, self->graph, self->model->rates, self->model->n);
  guint witnesses = 0;

  for (guint k = 0; k < SAMPLES; k++) {
    double point[NCL_MAX_ORDER], rounding = 0;

    sample (self, k, point);
    const double change = change_at (self->model, gauge, rates, point, &rounding);
    if (fabs (change) > rounding)
      return FALSE;
    witnesses += isfinite (change) && rounding > 0 ? 1 : 0;
  }
  return witnesses >= WITNESSES;
}

/* Moves a point toward where a condition is zero, if the variables have a say in that. */
static void
approach_event (NclProgram *condition, guint n, double *point)
{
  for (guint step = 0; step < NEWTON_STEPS; step++) {
    const Reading here = read_gauge (condition, n, point);
    const double steepness = ncl_dot (n, here.slopes, here.slopes);

    for (guint i = 0; i < n && steepness > 0; i++)
      point[i] -= here.value * here.slopes[i] / steepness;
  }
}

static gboolean
outlasts (const NclInvariants *self, NclExpr value, const NclEvent *event)
{
  const guint n = self->model->n;
  g_autoptr (NclProgram) gauge = compile_gauge (self, value),
                         condition = compile_gauge (self, event->condition),
                         jump = compile (self, self->graph, event->after, n);

  for (guint k = 0; k < EVENT_SAMPLES; k++) {
    double before[NCL_MAX_ORDER], after[NCL_MAX_ORDER];

    sample (self, k, before);
    approach_event (condition, n, before);
    ncl_program_evaluate (jump, before, n + 1, after);
    after[n] = before[n];

    const Reading here = read_gauge (gauge, n, before);
    if (fabs (read_gauge (gauge, n, after).value - here.value) > rounding_of (&here, n, before))
      return FALSE;
  }
  return TRUE;
}

static void
admit (NclInvariants *self, NclExpr value, const char *name)
{
  const GArray *events = self->model->events;
  const NclInvariant invariant = { value, name,
                                   .level = ncl_graph_evaluate (self->graph, value, self->values) };

  for (guint k = 0; k < events->len; k++)
    if (!outlasts (self, value, &g_array_index (events, NclEvent, k)))
      return;
  if (isfinite (invariant.level))
    g_array_append_val (self->list, invariant);
}

static void
admit_sums (NclInvariants *self, const double *start)
{
  const guint n = self->model->n;
  g_autoptr (NclTotals) totals = ncl_totals_find (self->model, self->values, start);

  for (gsize k = 0; k < totals->count; k++) {
    NclExpr sum = NCL_ZERO;

    for (guint i = 0; i < n; i++)
      sum = ncl_add (self->graph, sum,
                     ncl_mul (self->graph, ncl_const (self->graph, totals->weights[k * n + i]),
                              ncl_input (self->graph, i)));
    admit (self, sum, NULL);
  }
}

/* If such a quantity is conserved, it only repeats the sums. */
static gboolean
is_linear (NclInvariants *self, NclExpr value)
{
  const guint n = self->model->n;

  for (guint i = 0; i < n; i++)
    if (ncl_graph_uses (self->graph, ncl_derive (self->graph, value, i), 0, n + 1))
      return FALSE;
  return !ncl_graph_uses (self->graph, value, ncl_slot_time (self->model), 1);
}

/* The start gives the sizes, so that the answer needs no scope. */
static void
load_start (NclInvariants *self, const double *start)
{
  const NclModel *model = self->model;
  const double largest = ncl_largest_entry (start, model->n);

  for (guint i = 0; i < model->n; i++) {
    self->values[i] = start[i];
    self->values[ncl_slot_size (model, i)] =
        start[i] != 0 ? fabs (start[i]) : (largest > 0 ? largest : 1);
  }
  self->values[ncl_slot_time (model)] = model->t0;
}

NclInvariants *
ncl_invariants_find (const NclModel *model, const double *values, const double *start)
{
  NclInvariants *self = g_new (NclInvariants, 1);

  *self =
      (NclInvariants){ model, ncl_graph_copy (model->graph), ncl_model_copy_values (model, values),
                       g_array_new (FALSE, FALSE, sizeof (NclInvariant)) };
  load_start (self, start);
  admit_sums (self, start);

  const gboolean has_sums = self->list->len > 0;
  for (guint k = 0; k < model->n_aux; k++)
    if (is_constant_of_motion (self, model->aux[k].value)
        && !(has_sums && is_linear (self, model->aux[k].value)))
      admit (self, model->aux[k].value, model->aux[k].name);
  return self;
}

void
ncl_invariants_free (NclInvariants *self)
{
  ncl_graph_free (self->graph);
  g_free (self->values);
  g_array_unref (self->list);
  g_free (self);
}

/* Measures the scale and the noise, and says whether the true solution keeps the invariant. */
static gboolean
measure (const NclInvariants *self, NclInvariant *invariant, const NclOrbit *truth)
{
  const guint n = self->model->n;
  g_autoptr (NclProgram) gauge = compile_gauge (self, invariant->value);
  double rounding = 0;

  for (guint k = 0; k < SCALE_POINTS; k++) {
    const double *point =
        ncl_orbit_point (truth, (gsize)k * (truth->length - 1) / (SCALE_POINTS - 1));
    const Reading here = read_gauge (gauge, n, point);

    for (guint i = 0; i < n; i++)
      invariant->scale =
          fmax (invariant->scale,
                fabs (here.slopes[i]) * fmin (fabs (point[i] - truth->points[i]), fabs (point[i])));
    invariant->noise = fmax (invariant->noise, fabs (here.value - invariant->level));
    rounding = fmax (rounding, rounding_of (&here, n, point));
  }
  return invariant->noise <= SOLVER_DRIFT * invariant->scale + rounding;
}

void
ncl_invariants_confirm (NclInvariants *self, const NclOrbit *truth)
{
  for (guint k = self->list->len; k-- > 0;)
    if (!measure (self, &g_array_index (self->list, NclInvariant, k), truth))
      g_array_remove_index (self->list, k);
}

double
ncl_invariants_weight (const NclInvariants *self, guint index, guint variable)
{
  double unit[NCL_MAX_VARIABLES] = { 0 };

  unit[variable] = 1;
  return ncl_graph_evaluate (self->graph, ncl_invariants_get (self, index)->value, unit);
}

NclOrbit *
ncl_invariants_trace (const NclInvariants *self, guint index, const NclOrbit *orbit)
{
  g_autoptr (NclProgram) program =
      compile (self, self->graph, &ncl_invariants_get (self, index)->value, 1);
  NclOrbit *trace = g_new (NclOrbit, 1);

  *trace = (NclOrbit){ .width = 2,
                       .points = g_new0 (double, 2 * (gsize)orbit->length),
                       .status = orbit->status,
                       .continuous = orbit->continuous,
                       .trusted_until = INFINITY };
  for (; trace->length < orbit->length; trace->length++) {
    const double *point = ncl_orbit_point (orbit, trace->length);
    double *own = trace->points + 2 * (gsize)trace->length;

    ncl_program_evaluate (program, point, orbit->width, own);
    own[1] = point[orbit->width - 1];
    if (!isfinite (own[0]) && trace->length > 0)
      break;
  }
  trace->n_in_run = MIN (orbit->n_in_run, trace->length);
  return trace;
}

double
ncl_invariants_rounding (const NclInvariants *self, guint index, const double *point)
{
  g_autoptr (NclProgram) gauge = compile_gauge (self, ncl_invariants_get (self, index)->value);
  const Reading here = read_gauge (gauge, self->model->n, point);

  return rounding_of (&here, self->model->n, point);
}
