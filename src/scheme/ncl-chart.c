#include "ncl-chart.h"

#include "ncl-boundaries.h"
#include "ncl-derive.h"
#include "ncl-holding.h"
#include "ncl-program.h"
#include "ncl-rounded.h"
#include "ncl-split.h"
#include "ncl-totals.h"

#include <string.h>

/* A floor is this share of the start, which counts as no more than the variable's size and no less
 * than LEAST_START of it. A start at zero counts as the first share of the size. */
#define FLOOR_SHARE 1e-2
#define LEAST_START 1e-9
/* Within this share of its scale from a boundary, a rate has lost three digits to cancellation, and
 * Gauss's two-point rule gives its mean slope to the last digit. */
#define NEAR_BOUNDARY 1e-3
/* A rate on a boundary that is past this share of the rates around it is no rounding error. */
#define BREACH 1e-9
/* The relative step of a forward difference: √DBL_EPSILON. */
#define DIFFERENCE_STEP 1.5e-8

typedef enum { PLAIN, LOGARITHM, LOGIT } Kind;

typedef struct {
  Kind kind;
  NclRange between; /* the boundaries on each side, or infinite */
  double unit;
  double start, start_y; /* so that a start at rest is not moved by rounding */
  double floor;
  gboolean per_capita; /* the entry of `rates` is g rather than x·g */
} Axis;

struct NclChart {
  const NclModel *model;
  const double *values;
  guint n;
  NclGraph *graph;
  NclExpr rates[NCL_MAX_VARIABLES];
  NclProgram *program;
  NclProgram *jacobian, *slopes; /* compiled when first needed */
  NclBoundaries *boundaries;
  double searched[NCL_MAX_VARIABLES]; /* the start for which the totals were found */
  NclTotals *totals;                  /* of the last start that was searched, or NULL */
  gboolean seeks_totals; /* a level that is kept before a switch or a jump may not be after it */
  gboolean projects, breached;
  Axis axes[NCL_MAX_VARIABLES];
};

static NclProgram *
compile (const NclChart *self, const NclExpr *outputs, guint count)
{
  return ncl_program_new (&(NclProgramSpec){ .graph = self->graph,
                                             .outputs = outputs,
                                             .n_outputs = count,
                                             .values = self->values,
                                             .n_inputs = self->n + 1 });
}

NclChart *
ncl_chart_new (const NclModel *model, const double *values, double layer)
{
  NclChart *self = g_new0 (NclChart, 1);
  NclExpr forces[NCL_MAX_VARIABLES];

  self->model = model;
  self->values = values;
  self->n = model->n;
  self->graph = ncl_graph_copy (model->graph);
  self->seeks_totals =
      model->n > 1 && !ncl_model_has_events (model) && !ncl_model_has_switch (model);

  const NclHolding holding = ncl_holding_new (self->graph, model, values, layer);
  const NclExpr at_rest = ncl_holding_is_at_rest (&holding);
  ncl_holding_forces (&holding, forces);
  for (guint i = 0; i < model->n; i++) {
    const NclExpr g = ncl_split_per_capita (self->graph, model->rates[i], i);

    self->axes[i].per_capita = g != NCL_NO_EXPR;
    if (g != NCL_NO_EXPR && forces[i] != NCL_ZERO)
      forces[i] =
          ncl_select (self->graph, forces[i],
                      ncl_div (self->graph, forces[i], ncl_input (self->graph, i)), NCL_ZERO);
    self->rates[i] = ncl_add (self->graph, g != NCL_NO_EXPR ? g : model->rates[i], forces[i]);
    if (at_rest != NCL_ZERO)
      self->rates[i] = ncl_select (self->graph, at_rest, NCL_ZERO, self->rates[i]);
  }
  self->program = compile (self, self->rates, model->n);
  self->boundaries = g_new (NclBoundaries, model->n);
  ncl_boundaries_find (model, values, self->boundaries);
  return self;
}

void
ncl_chart_free (NclChart *self)
{
  g_clear_pointer (&self->jacobian, ncl_program_free);
  g_clear_pointer (&self->slopes, ncl_program_free);
  g_clear_pointer (&self->totals, ncl_totals_free);
  ncl_program_free (self->program);
  ncl_graph_free (self->graph);
  g_free (self->boundaries);
  g_free (self);
}

static gboolean
is_nearer_lo (const Axis *axis, double y)
{
  return axis->kind == LOGIT ? y < 0 : isfinite (axis->between.lo);
}

static double
nearest_boundary (const Axis *axis, double y)
{
  return is_nearer_lo (axis, y) ? axis->between.lo : axis->between.hi;
}

/* The variable less its nearest boundary. */
static double
gap (const Axis *axis, double y)
{
  const double share = axis->kind == LOGIT ? 1 / (1 + exp (fabs (y))) : exp (y);

  return (is_nearer_lo (axis, y) ? axis->unit : -axis->unit) * share;
}

static gboolean
has_origin (const Axis *axis)
{
  return axis->kind != LOGIT && axis->between.lo < 0 && axis->between.hi > 0;
}

static double
to_value (const Axis *axis, double y)
{
  if (axis->kind == PLAIN)
    return axis->unit * y;
  if (y == axis->start_y)
    return axis->start;
  return has_origin (axis) ? -nearest_boundary (axis, y) * expm1 (y)
                           : nearest_boundary (axis, y) + gap (axis, y);
}

static double
total_of (const NclChart *self, guint row, const double *state)
{
  double total = 0;

  for (guint i = 0; i < self->n; i++)
    total += self->totals->weights[row * self->n + i] * state[i];
  return total;
}

void
ncl_chart_to_state (const NclChart *self, const double *y, double *state)
{
  for (guint i = 0; i < self->n; i++)
    state[i] = to_value (&self->axes[i], y[i]);
  for (guint r = 0; self->projects && r < self->totals->count; r++) {
    if (self->totals->everywhere[r])
      continue;

    const double factor = self->totals->levels[r] / total_of (self, r, state);
    for (guint i = 0; i < self->n; i++)
      state[i] *= self->totals->weights[r * self->n + i] != 0 ? factor : 1;
  }
}

/* An output of `program` at `state`, with one variable put to `value`. */
static double
evaluate_with (const NclChart *self, NclProgram *program, double time, const double *state,
               guint variable, double value)
{
  double *in = ncl_program_input (program, 0);

  memcpy (in, state, self->n * sizeof *in);
  in[self->n] = time;
  in[variable] = value;
  ncl_program_run (program, 1);
  return *ncl_program_output (program, variable);
}

static void
choose_boundaries (NclChart *self, guint variable, const double *state, double time)
{
  Axis *axis = &self->axes[variable];
  NclBoundaries *found = &self->boundaries[variable];
  const double x = state[variable];

  axis->between = NCL_WHOLE_LINE;
  for (guint k = 0; k <= found->count; k++) {
    const double value = k < found->count ? found->values[k] : 0;
    /* A logarithm is no use where g has a pole on the axis, since x can then reach zero. */
    const gboolean holds =
        value == 0 && axis->per_capita
            ? isfinite (evaluate_with (self, self->program, time, state, variable, 0))
            : k < found->count;

    if (holds && value <= x)
      axis->between.lo = fmax (axis->between.lo, value);
    if (holds && value >= x)
      axis->between.hi = fmin (axis->between.hi, value);
  }
  if (axis->between.lo == axis->between.hi)
    axis->between = NCL_WHOLE_LINE;
}

/* A value that is small `midway` along a solution says nothing about the accuracy wanted. */
static void
fit_axis (Axis *axis, double x, double size, gboolean midway)
{
  const double lo = axis->between.lo, hi = axis->between.hi, only = isfinite (lo) ? lo : hi;
  const double start = x != 0 ? CLAMP (fabs (x), LEAST_START * size, size) : FLOOR_SHARE * size;

  axis->start = x;
  axis->kind = !isfinite (only) ? PLAIN : isfinite (hi - lo) ? LOGIT : LOGARITHM;
  if (axis->kind == PLAIN) {
    axis->unit = ldexp (1, ilogb (size));
    axis->start_y = x / axis->unit;
  } else if (axis->kind == LOGIT) {
    axis->unit = hi - lo;
    axis->start_y = log (x - lo) - log (hi - x);
  } else {
    axis->unit = only != 0 ? fabs (only) : size;
    axis->start_y = fabs (x) < fabs (only) / 2 && has_origin (axis)
                        ? log1p (-x / only)
                        : log (fabs (x - only) / axis->unit);
  }
  axis->floor =
      lo == 0 || hi == 0 ? 1 : fmin (FLOOR_SHARE * (midway ? size : start) / axis->unit, 1);
}

/* Searches again unless the last totals serve this start too. */
static void
fit_totals (NclChart *self, const double *state)
{
  gboolean serve =
      self->totals != NULL
      && (self->totals->count > 0 || memcmp (state, self->searched, self->n * sizeof *state) == 0);

  for (guint r = 0; serve && r < self->totals->count; r++)
    serve = self->totals->everywhere[r]
            || ncl_rounded_is_zero ((NclRounded){
                total_of (self, r, state) - self->totals->levels[r], self->totals->levels[r] });
  if (!serve) {
    g_autoptr (NclTotals) before = self->totals;

    self->totals = ncl_totals_find_again (before, self->model, self->values, state);
    memcpy (self->searched, state, self->n * sizeof *state);
  }
  self->projects = FALSE;
  for (guint r = 0; r < self->totals->count; r++)
    self->projects |= !self->totals->everywhere[r];
}

void
ncl_chart_fit (NclChart *self, const double *state, double time, double *y, double *floors)
{
  for (guint i = 0; i < self->n; i++) {
    choose_boundaries (self, i, state, time);
    fit_axis (&self->axes[i], state[i], self->values[ncl_slot_size (self->model, i)],
              self->breached);
    y[i] = self->axes[i].start_y;
    floors[i] = self->axes[i].floor;
  }
  if (self->seeks_totals)
    fit_totals (self, state);
  self->breached = FALSE;
}

/* The mean slope of a variable's rate from a boundary to `distance` past it. */
static double
mean_slope (NclChart *self, double time, const double *state, guint variable, double boundary,
            double distance)
{
  static const double nodes[] = { 0.21132486540518713, 0.7886751345948129 };
  /* At a kink the slope must be taken on the variable's own side. */
  const double reach = copysign (
      fmax (fabs (distance), fmax (8 * DBL_EPSILON * fabs (boundary), 8 * DBL_MIN)), distance);
  double sum = 0;

  if (self->slopes == NULL) {
    NclExpr slopes[NCL_MAX_VARIABLES];

    for (guint i = 0; i < self->n; i++)
      slopes[i] = ncl_derive (self->graph, self->model->rates[i], i);
    self->slopes = compile (self, slopes, self->n);
  }
  for (guint k = 0; k < G_N_ELEMENTS (nodes); k++)
    sum += evaluate_with (self, self->slopes, time, state, variable, boundary + nodes[k] * reach);
  return sum / 2;
}

/* A variable's rate over its gap. Near the boundary that is the mean slope, unless the rate bends
 * so sharply that the two differ by more than rounding. */
static double
rate_per_gap (NclChart *self, double time, const double *state, guint variable, double y,
              double rate)
{
  const Axis *axis = &self->axes[variable];
  const double boundary = nearest_boundary (axis, y), distance = state[variable] - boundary;

  if (fabs (distance) > NEAR_BOUNDARY * axis->unit)
    return rate / distance;

  const double slope = mean_slope (self, time, state, variable, boundary, gap (axis, y));
  const double usual = fmax (axis->unit, fabs (boundary))
                       * fmax (fabs (slope), 1 / self->values[ncl_slot_time_scale (self->model)]);
  if (fabs (rate - slope * distance) <= NCL_TERM_ROUNDING * usual)
    return slope;

  const double leak = evaluate_with (self, self->program, time, state, variable, boundary)
                      * (axis->per_capita ? boundary : 1);
  if (fabs (leak) > BREACH * usual) {
    self->boundaries[variable].count = 0;
    self->breached = TRUE;
  }
  return fabs (leak) < fabs (rate - slope * distance) / 2 && distance != 0 ? rate / distance
                                                                           : slope;
}

gboolean
ncl_chart_rates (NclChart *self, double time, const double *y, double *rates)
{
  double *in = ncl_program_input (self->program, 0), x[NCL_MAX_VARIABLES];
  gboolean finite = TRUE;

  ncl_chart_to_state (self, y, in);
  in[self->n] = time;
  ncl_program_run (self->program, 1);
  for (guint i = 0; i < self->n; i++) {
    x[i] = in[i];
    rates[i] = *ncl_program_output (self->program, i);
  }
  for (guint i = 0; i < self->n; i++) {
    const Axis *axis = &self->axes[i];
    const double rate = axis->per_capita ? rates[i] * x[i] : rates[i];

    if (axis->kind == PLAIN)
      rates[i] = rate / axis->unit;
    else if (!axis->per_capita || nearest_boundary (axis, y[i]) != 0)
      rates[i] = rate_per_gap (self, time, x, i, y[i], rate);
    if (axis->kind == LOGIT)
      rates[i] *= axis->unit / ((y[i] < 0 ? axis->between.hi : axis->between.lo) - x[i]);
    finite &= isfinite (rates[i]) != 0;
  }
  return finite;
}

double
ncl_chart_stretch (const NclChart *self, guint variable, double y)
{
  const Axis *axis = &self->axes[variable];

  if (axis->kind == PLAIN)
    return axis->unit;

  const double distance = gap (axis, y);
  return axis->kind == LOGIT ? fabs (distance) * (1 - fabs (distance) / axis->unit) : distance;
}

/* Whether each coordinate is a variable or its logarithm, with a rate that the program gives. */
static gboolean
is_direct (const NclChart *self)
{
  for (guint i = 0; i < self->n; i++) {
    const Axis *axis = &self->axes[i];

    if (axis->kind == LOGIT
        || (axis->kind == LOGARITHM && !(axis->per_capita && nearest_boundary (axis, 0) == 0)))
      return FALSE;
  }
  return !self->projects;
}

/* These fill in n rows of n + 1, the last column being by the time. */
static void
differentiate_exactly (NclChart *self, double time, const double *y, double *slopes)
{
  const guint n = self->n;

  if (self->jacobian == NULL) {
    g_autofree NclExpr *outputs = g_new (NclExpr, (gsize)n * (n + 2));

    memcpy (outputs, self->rates, n * sizeof *outputs);
    ncl_derive_jacobian (self->graph, self->rates, n, 0, n + 1, outputs + n);
    self->jacobian = compile (self, outputs, n * (n + 2));
  }

  double *x = ncl_program_input (self->jacobian, 0), stretches[NCL_MAX_VARIABLES + 1];
  ncl_chart_to_state (self, y, x);
  x[n] = time;
  ncl_program_run (self->jacobian, 1);
  for (guint j = 0; j <= n; j++)
    stretches[j] = j < n ? ncl_chart_stretch (self, j, y[j]) : 1;
  for (guint i = 0; i < n; i++) {
    const Axis *axis = &self->axes[i];
    const gboolean times_x = axis->per_capita && axis->kind == PLAIN;

    for (guint j = 0; j <= n; j++) {
      double slope =
          *ncl_program_output (self->jacobian, n + i * (n + 1) + j) * (times_x ? x[i] : 1);
      if (times_x && i == j)
        slope += *ncl_program_output (self->jacobian, i);
      slopes[i * (n + 1) + j] = slope * stretches[j] / (axis->kind == PLAIN ? axis->unit : 1);
    }
  }
}

static void
differentiate_roughly (NclChart *self, double time, const double *y, double *slopes)
{
  const guint n = self->n;
  double moved[NCL_MAX_VARIABLES + 1], rates[NCL_MAX_VARIABLES], beside[NCL_MAX_VARIABLES];

  memcpy (moved, y, n * sizeof *y);
  moved[n] = time;
  ncl_chart_rates (self, time, y, rates);
  for (guint j = 0; j <= n; j++) {
    const double from = moved[j];
    const double least =
        j < n ? self->axes[j].floor : self->values[ncl_slot_time_scale (self->model)];

    moved[j] += DIFFERENCE_STEP * (fabs (from) + least);
    ncl_chart_rates (self, moved[n], moved, beside);
    for (guint i = 0; i < n; i++)
      slopes[i * (n + 1) + j] = (beside[i] - rates[i]) / (moved[j] - from);
    moved[j] = from;
  }
}

void
ncl_chart_jacobian (NclChart *self, double time, const double *y, double *by_y, double *by_time)
{
  const guint n = self->n;
  g_autofree double *slopes = g_new (double, (gsize)n *(n + 1));

  (is_direct (self) ? differentiate_exactly : differentiate_roughly) (self, time, y, slopes);
  for (guint i = 0; i < n; i++)
    for (guint j = 0; j <= n; j++) {
      const double slope = slopes[i * (n + 1) + j];
      *(j < n ? &by_y[i * n + j] : &by_time[i]) = isfinite (slope) ? slope : 0;
    }
}

double
ncl_chart_clearance (const NclChart *self, guint variable, double y)
{
  const Axis *axis = &self->axes[variable];

  if (axis->kind == PLAIN)
    return INFINITY;
  return axis->kind == LOGIT ? gap (axis, y) : fabs (gap (axis, y));
}

gboolean
ncl_chart_has_origin (const NclChart *self, guint variable)
{
  return has_origin (&self->axes[variable]);
}

gboolean
ncl_chart_rests_at_origin (NclChart *self, guint variable, double time, const double *state)
{
  return !self->axes[variable].per_capita
         && evaluate_with (self, self->program, time, state, variable, 0) == 0;
}

gboolean
ncl_chart_is_breached (const NclChart *self)
{
  return self->breached;
}
