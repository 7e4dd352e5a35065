#include "ncl-flow.h"

#include "ncl-derive.h"
#include "ncl-forcing.h"
#include "ncl-program.h"
#include "ncl-split.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <string.h>

/* ncl_flow_advance() may take this many steps in all, and the second number more for each call. */
#define STEP_ALLOWANCE 1000000
#define STEPS_PER_CALL 500
/* Steps in a row too short to change the time, after which the solution has met a singularity. */
#define MAX_CRAWL 3000
#define CRAWL_BEFORE_SNAP 10
/* The share of its scale below which a variable is within a few steps' error of zero. */
#define NEAR_AXIS 1e-4
/* The step times the fastest decay rate at which an explicit method is held back by stability. */
#define STIFF_PRODUCT 2.0
/* A crossing is bracketed on the interpolant, which is good to about 2⁻¹⁶ of a step. Newton's
 * method ends with a move so short that a straight line makes it, to the square of LAST_MOVE. */
#define BISECTIONS 16
#define MAX_LANDINGS 6
#define LAST_MOVE 1e-7
/* One stiff step may take this many to repeat, as the solver starts out explicit. */
#define RETRACE_ALLOWANCE 20000

struct NclFlow {
  const NclModel *model;
  guint n;
  double *values;
  NclAccuracy accuracy;
  NclGraph *graph;
  NclExpr rates[NCL_MAX_VARIABLES];
  gboolean per_capita[NCL_MAX_VARIABLES]; /* the entry of `rates` is g rather than x·g */
  NclProgram *program, *jacobian;
  NclForcing *forcing; /* or NULL */
  NclFlow *probe;      /* repeats part of a step; or NULL */
  NclRange window;     /* the times at which this step may take its rates */

  gsl_odeiv2_system system;
  gsl_odeiv2_step *explicit_method, *stiff_method;
  gsl_odeiv2_control *control;
  gsl_odeiv2_evolve *evolve;

  double sign[NCL_MAX_VARIABLES]; /* of a variable solved for as a logarithm, else 0 */
  double scale[NCL_MAX_VARIABLES];
  double y[NCL_MAX_VARIABLES], last_y[NCL_MAX_VARIABLES], state[NCL_MAX_VARIABLES];
  double start_time, elapsed, last_step, next_step, direction;
  gboolean stiff;
  guint stiff_signs, crawl;
  guint64 n_steps, allowance;
};

static void
to_state (const NclFlow *self, const double *y, double *state)
{
  for (guint i = 0; i < self->n; i++)
    state[i] = self->sign[i] != 0 ? self->sign[i] * exp (y[i]) : y[i];
}

/* GSL's time restarts from zero at each step, so that steps can shrink without limit at a blow-up.
 */
static double
time_after (const NclFlow *self, double time)
{
  return self->start_time + self->direction * (self->elapsed + time);
}

static const double *
load (const NclFlow *self, NclProgram *program, double time, const double *y)
{
  double *in = ncl_program_input (program, 0);

  to_state (self, y, in);
  in[self->n] = CLAMP (time_after (self, time), self->window.lo, self->window.hi);
  ncl_program_run (program, 1);
  return in;
}

static int
rates_cb (double time, const double *y, double *rates, void *data)
{
  const NclFlow *self = data;
  const double *x = load (self, self->program, time, y);
  gboolean finite = TRUE;

  for (guint i = 0; i < self->n; i++) {
    rates[i] = self->direction * *ncl_program_output (self->program, i)
               * (self->per_capita[i] && self->sign[i] == 0 ? x[i] : 1);
    finite &= isfinite (rates[i]) != 0;
  }
  return finite ? GSL_SUCCESS : GSL_FAILURE;
}

static void
compile_jacobian (NclFlow *self)
{
  const guint n = self->n;
  g_autofree NclExpr *outputs = g_new (NclExpr, (gsize)n * (n + 2));

  memcpy (outputs, self->rates, n * sizeof *outputs);
  ncl_derive_jacobian (self->graph, self->rates, n, 0, n + 1, outputs + n);
  self->jacobian = ncl_program_new (&(NclProgramSpec){ .graph = self->graph,
                                                       .outputs = outputs,
                                                       .n_outputs = n * (n + 2),
                                                       .values = self->values,
                                                       .n_inputs = n + 1 });
}

static int
jacobian_cb (double time, const double *y, double *by_state, double *by_time, void *data)
{
  NclFlow *self = data;
  const guint n = self->n;

  if (self->jacobian == NULL)
    compile_jacobian (self);

  const double *x = load (self, self->jacobian, time, y);
  for (guint i = 0; i < n; i++) {
    const gboolean times_x = self->per_capita[i] && self->sign[i] == 0;

    for (guint j = 0; j <= n; j++) {
      double slope =
          *ncl_program_output (self->jacobian, n + i * (n + 1) + j) * (times_x ? x[i] : 1);
      if (times_x && i == j)
        slope += *ncl_program_output (self->jacobian, i);
      if (j < n)
        slope *= self->direction * (self->sign[j] != 0 ? x[j] : 1);
      if (!isfinite (slope))
        slope = 0;
      if (j < n)
        by_state[i * n + j] = slope;
      else
        by_time[i] = slope;
    }
  }
  return GSL_SUCCESS;
}

NclFlow *
ncl_flow_new (const NclModel *model, const double *values, NclAccuracy accuracy)
{
  NclFlow *self = g_new0 (NclFlow, 1);
  const guint n = self->n = model->n;

  ncl_linalg_init ();
  self->model = model;
  self->values = g_memdup2 (values, ncl_slot_count (model) * sizeof *values);
  self->accuracy = accuracy;
  self->graph = ncl_graph_copy (model->graph);
  for (guint i = 0; i < n; i++) {
    const NclExpr g = ncl_split_per_capita (self->graph, model->rates[i], i);
    self->per_capita[i] = g != NCL_NO_EXPR;
    self->rates[i] = self->per_capita[i] ? g : model->rates[i];
  }
  self->program = ncl_program_new (&(NclProgramSpec){ .graph = self->graph,
                                                      .outputs = self->rates,
                                                      .n_outputs = n,
                                                      .values = values,
                                                      .n_inputs = n + 1 });
  self->forcing = ncl_forcing_new (model, values);
  self->system = (gsl_odeiv2_system){ rates_cb, jacobian_cb, n, self };
  self->explicit_method = gsl_odeiv2_step_alloc (
      accuracy == NCL_ACCURACY_PLOT ? gsl_odeiv2_step_rkck : gsl_odeiv2_step_rk8pd, n);
  self->evolve = gsl_odeiv2_evolve_alloc (n);
  return self;
}

void
ncl_flow_free (NclFlow *self)
{
  g_clear_pointer (&self->stiff_method, gsl_odeiv2_step_free);
  g_clear_pointer (&self->control, gsl_odeiv2_control_free);
  g_clear_pointer (&self->jacobian, ncl_program_free);
  g_clear_pointer (&self->forcing, ncl_forcing_free);
  g_clear_pointer (&self->probe, ncl_flow_free);
  gsl_odeiv2_step_free (self->explicit_method);
  gsl_odeiv2_evolve_free (self->evolve);
  ncl_program_free (self->program);
  ncl_graph_free (self->graph);
  g_free (self->values);
  g_free (self);
}

/* A variable's entry of `rates` at the present state, with that variable put to zero. */
static double
rate_on_axis (NclFlow *self, guint variable)
{
  double *in = ncl_program_input (self->program, 0);

  memcpy (in, self->state, self->n * sizeof *in);
  in[self->n] = time_after (self, 0);
  in[variable] = 0;
  ncl_program_run (self->program, 1);
  return *ncl_program_output (self->program, variable);
}

void
ncl_flow_start (NclFlow *self, const double *state, double time, int direction)
{
  const double tolerance = self->accuracy == NCL_ACCURACY_PLOT ? 1e-7 : 1e-13;
  double largest = 0, rates[NCL_MAX_VARIABLES] = { 0 };

  memmove (self->state, state, self->n * sizeof *state);
  self->start_time = time;
  self->direction = direction;
  self->elapsed = self->last_step = 0;
  self->window = (NclRange){ -INFINITY, INFINITY };
  self->stiff = FALSE;
  self->stiff_signs = self->crawl = 0;
  self->n_steps = 0;
  self->allowance = STEP_ALLOWANCE;
  for (guint i = 0; i < self->n; i++)
    largest = fmax (largest, fabs (state[i]));
  for (guint i = 0; i < self->n; i++) {
    /* A logarithm is no use where g has a pole on the axis, since x can then reach zero. */
    const gboolean logarithmic =
        self->per_capita[i] && state[i] != 0 && isfinite (rate_on_axis (self, i));
    const double guess = largest > 0 ? 1e-2 * largest : 1e-4;
    const double size = state[i] != 0 ? fmax (fabs (state[i]), 1e-9 * largest) : guess;

    self->sign[i] = logarithmic ? copysign (1, state[i]) : 0;
    self->last_y[i] = self->y[i] = logarithmic ? log (fabs (state[i])) : state[i];
    self->scale[i] = logarithmic ? 1 : 1e-2 * fmin (size, 1);
  }
  g_clear_pointer (&self->control, gsl_odeiv2_control_free);
  self->control = gsl_odeiv2_control_scaled_new (tolerance, tolerance, 1, 0, self->scale, self->n);
  gsl_odeiv2_evolve_reset (self->evolve);

  self->next_step = 1e-3;
  if (rates_cb (0, self->y, rates, self) == GSL_SUCCESS)
    for (guint i = 0; i < self->n; i++)
      self->next_step =
          fmin (self->next_step, 1e-2 * (fabs (self->y[i]) + self->scale[i]) / fabs (rates[i]));
}

static void
watch_for_stiffness (NclFlow *self)
{
  g_autofree double *jacobian = g_new (double, (gsize)self->n * self->n);
  double by_time[NCL_MAX_VARIABLES], fastest = 0;
  NclComplex eigenvalues[NCL_MAX_VARIABLES];

  jacobian_cb (0, self->y, jacobian, by_time, self);
  ncl_eigenvalues (self->n, jacobian, eigenvalues);
  for (guint i = 0; i < self->n; i++)
    if (eigenvalues[i].re < 0)
      fastest = fmax (fastest, ncl_modulus (eigenvalues[i]));
  /* At a tight tolerance a fast, settled mode holds the step somewhat below the stability limit. */
  const double product = self->accuracy == NCL_ACCURACY_PLOT ? STIFF_PRODUCT : STIFF_PRODUCT / 2;
  self->stiff_signs = self->last_step * fastest > product ? self->stiff_signs + 1 : 0;
  if (self->stiff_signs < 3)
    return;
  self->stiff = TRUE;
  if (self->stiff_method == NULL)
    self->stiff_method = gsl_odeiv2_step_alloc (gsl_odeiv2_step_bsimp, self->n);
  gsl_odeiv2_step_reset (self->stiff_method);
}

/* A solution such as that of x' = −√x reaches zero in finite time and can go on from there. */
static gboolean
snap_to_zero (NclFlow *self)
{
  gboolean moved = FALSE;

  for (guint i = 0; i < self->n; i++)
    if (self->sign[i] == 0 && self->y[i] != 0 && fabs (self->y[i]) < 1e-10 * self->scale[i]) {
      self->y[i] = self->state[i] = 0;
      moved = TRUE;
    }
  if (moved)
    gsl_odeiv2_evolve_reset (self->evolve);
  return moved;
}

/* A variable that decays to zero, where its rate vanishes, can be carried past by the solver's
 * error. The other side may repel, as it does for x' = −|x|. */
static void
stop_at_axes (NclFlow *self)
{
  for (guint i = 0; i < self->n; i++)
    if (self->sign[i] == 0 && !self->per_capita[i] && self->y[i] * self->last_y[i] < 0
        && fabs (self->last_y[i]) < NEAR_AXIS * self->scale[i] && rate_on_axis (self, i) == 0) {
      self->y[i] = self->state[i] = 0;
      gsl_odeiv2_evolve_reset (self->evolve);
    }
}

/* Whether some rate is a step function or a choice, across which a solution can chatter. */
static gboolean
has_switch (const NclModel *model)
{
  g_autoptr (GArray) order = ncl_graph_reach (model->graph, model->rates, model->n);

  for (guint k = 0; k < order->len; k++) {
    const NclOp op = ncl_graph_node (model->graph, g_array_index (order, NclExpr, k)).op;
    if (ncl_op_is_comparison (op) || (op >= NCL_OP_HEAV && op <= NCL_OP_MOD))
      return TRUE;
  }
  return FALSE;
}

/* At a singularity, a variable that is racing outward has blown up. A solution that is pressed
 * against a switch from both sides has defined rates, but cannot be followed. */
static NclRunStatus
explain_stop (const NclFlow *self)
{
  const double *rates = self->evolve->dydt_in;

  for (guint i = 0; i < self->n && self->n_steps > 0; i++)
    if (rates[i] * (self->sign[i] != 0 ? 1 : self->y[i]) > 0 && fabs (rates[i]) > 1e100)
      return NCL_RUN_DIVERGED;
  return self->crawl >= MAX_CRAWL && has_switch (self->model) ? NCL_RUN_STALLED : NCL_RUN_UNDEFINED;
}

NclRunStatus
ncl_flow_step (NclFlow *self, double longest)
{
  double time = 0;

  if (self->forcing != NULL) {
    const double wanted = MIN (longest, self->next_step);
    const double safe = ncl_forcing_limit (self->forcing, time_after (self, 0),
                                           self->direction * wanted, &self->window);

    longest = safe < wanted ? safe : longest;
    /* GSL would start from the last step's final rates, which a jump has made stale. */
    gsl_odeiv2_evolve_reset (self->evolve);
  }
  if (self->n_steps % (64 + 4 * self->n) == 63 && !self->stiff)
    watch_for_stiffness (self);
  memcpy (self->last_y, self->y, self->n * sizeof (double));
  if (gsl_odeiv2_evolve_apply (self->evolve, self->control,
                               self->stiff ? self->stiff_method : self->explicit_method,
                               &self->system, &time, longest, &self->next_step, self->y)
          != GSL_SUCCESS
      || !ncl_all_finite (self->y, self->n)) {
    memcpy (self->y, self->last_y, self->n * sizeof (double));
    self->last_step = 0;
    self->next_step = 1e-6 * longest;
    return snap_to_zero (self) ? NCL_RUN_OK : explain_stop (self);
  }
  self->n_steps++;
  self->crawl = time < 1e-15 * self->elapsed && time < longest ? self->crawl + 1 : 0;
  self->elapsed += self->last_step = time;
  to_state (self, self->y, self->state);
  stop_at_axes (self);
  for (guint i = 0; i < self->n; i++)
    if (fabs (self->state[i]) > self->values[ncl_slot_limit (self->model)])
      return NCL_RUN_DIVERGED;
  if (self->crawl == CRAWL_BEFORE_SNAP)
    snap_to_zero (self);
  return self->crawl < MAX_CRAWL ? NCL_RUN_OK : explain_stop (self);
}

NclRunStatus
ncl_flow_advance (NclFlow *self, double duration)
{
  self->allowance += STEPS_PER_CALL;
  while (duration > 0) {
    /* A step of the stiff method costs as much as dozens of explicit ones. */
    const guint64 cost = (self->stiff ? 16 : 1) * (1 + (guint64)self->n / 8);
    if (self->allowance < cost)
      return NCL_RUN_STALLED;
    self->allowance -= cost;

    const NclRunStatus status = ncl_flow_step (self, duration);
    if (status != NCL_RUN_OK)
      return status;
    duration -= self->last_step;
  }
  return NCL_RUN_OK;
}

const double *
ncl_flow_state (const NclFlow *self)
{
  return self->state;
}

double
ncl_flow_elapsed (const NclFlow *self)
{
  return self->elapsed;
}

double
ncl_flow_last_step (const NclFlow *self)
{
  return self->last_step;
}

void
ncl_flow_interpolate (const NclFlow *self, double fraction, double *state)
{
  const double s = fraction, h = self->last_step;
  double y[NCL_MAX_VARIABLES];

  for (guint i = 0; i < self->n; i++) {
    const double change = self->y[i] - self->last_y[i];
    const double bend = (1 - s) * (h * self->evolve->dydt_in[i] - change)
                        - s * (h * self->evolve->dydt_out[i] - change);

    /* Hermite's cubic; but a stiff system's slopes magnify its errors, so there a straight line. */
    y[i] = self->last_y[i] + s * change + (self->stiff || h == 0 ? 0 : s * (1 - s) * bend);
  }
  to_state (self, y, state);
}

void
ncl_flow_velocity (NclFlow *self, double *rates)
{
  rates_cb (0, self->y, rates, self);
  for (guint i = 0; i < self->n; i++)
    rates[i] *= self->sign[i] != 0 ? self->state[i] : 1;
}

static double
bisect_interpolant (const NclFlow *self, const NclSurface *surface, double *state)
{
  const gboolean ends_above = surface->height (surface, self->state, NULL) > 0;
  NclRange bracket = { 0, 1 };

  for (guint k = 0; k < BISECTIONS; k++) {
    const double middle = ncl_range_at (bracket, 0.5);

    ncl_flow_interpolate (self, middle, state);
    if ((surface->height (surface, state, NULL) > 0) == ends_above)
      bracket.hi = middle;
    else
      bracket.lo = middle;
  }
  return ncl_range_at (bracket, 0.5);
}

/* Each try repeats the step from its beginning, since a stiff problem cannot be followed backward.
 */
double
ncl_flow_locate (NclFlow *self, const NclSurface *surface, double *state)
{
  double before[NCL_MAX_VARIABLES], gradient[NCL_MAX_VARIABLES], rates[NCL_MAX_VARIABLES] = { 0 };
  double fraction = bisect_interpolant (self, surface, state);

  if (self->probe == NULL)
    self->probe = ncl_flow_new (self->model, self->values, self->accuracy);
  to_state (self, self->last_y, before);
  for (guint k = 0; k < MAX_LANDINGS; k++) {
    double speed = 0;

    ncl_flow_start (self->probe, before, time_after (self, -self->last_step), (int)self->direction);
    self->probe->allowance = RETRACE_ALLOWANCE;
    if (ncl_flow_advance (self->probe, fraction * self->last_step) != NCL_RUN_OK)
      return NAN;
    memcpy (state, self->probe->state, self->n * sizeof *state);
    ncl_flow_velocity (self->probe, rates);

    const double height = surface->height (surface, state, gradient);
    for (guint i = 0; i < self->n; i++)
      speed += gradient[i] * rates[i];

    const double move = -height / (speed * self->last_step);
    fraction = CLAMP (fraction + move, 0, 1);
    if (fabs (move) < LAST_MOVE) {
      for (guint i = 0; i < self->n; i++)
        state[i] += move * self->last_step * rates[i];
      break;
    }
  }
  return fraction;
}
