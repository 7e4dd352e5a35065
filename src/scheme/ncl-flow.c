#include "ncl-flow.h"

#include "ncl-chart.h"
#include "ncl-forcing.h"
#include "ncl-holding.h"
#include "ncl-special.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <string.h>

/* The error allowed in a step. A plot's rival is finer, but a precise solver is already at the
 * limit that rounding sets, so its rival is coarser. */
#define PLOT_TOLERANCE 1e-7
#define PLOT_RIVAL_TOLERANCE 1e-10
#define PRECISE_TOLERANCE 1e-13
#define PRECISE_RIVAL_TOLERANCE 1e-12
/* The first step is at most this share of the time scale, and changes no coordinate by more than
 * the second share. A step after a failure is the third share of what was allowed. */
#define FIRST_STEP 1e-3
#define FIRST_CHANGE 1e-2
#define RETRY_STEP 1e-6
/* ncl_flow_advance() may take this many steps in all, and the second number more for each call. */
#define STEP_ALLOWANCE 1000000
#define STEPS_PER_CALL 500
/* Steps in a row too short to change the time, after which the solution has met a singularity. */
#define CRAWL (4 * DBL_EPSILON)
#define MAX_CRAWL 3000
#define CRAWL_BEFORE_SNAP 10
/* The shares of its floor below which a variable is within a few steps' error of zero, and below
 * which one that can go no further has arrived there. */
#define NEAR_AXIS 1e-4
#define ON_AXIS 1e-10
/* Sizes in a time scale: a variable that is this fast when the solver fails is blowing up. */
#define RACING 1e100
/* Within this share of its size from a boundary, a variable's motion does not show. It is moving if
 * in a time scale that distance grows by the second share, which is well above a plot's error. */
#define HIDDEN 1e-2
#define LEAST_ESCAPE 1e-5
/* The step times the fastest decay rate at which an explicit method is held back by stability. */
#define STIFF_PRODUCT 2.0
/* That is looked for every so many steps, more for each variable, and must show three times. */
#define STIFF_INTERVAL 64
#define STIFF_INTERVAL_EACH 4
#define STIFF_SIGNS 3
/* A step of the stiff method costs as much as so many explicit ones. */
#define STIFF_COST 16
/* The same product magnifies the error in a slope, which may bend an interpolant by this share. */
#define SLOPE_ERROR 1e-4
/* One stiff step may take this many to repeat, as the solver starts out explicit. */
#define RETRACE_ALLOWANCE 20000
/* A step ends within this share of itself past an event, after at most so many tries. */
#define EVENT_PRECISION 1e-11
#define MAX_EVENT_TRIES 200
/* So many jumps in a row, each within this share of the elapsed time of the last, have piled up. */
#define PILE_UP 4
#define PILED_WITHIN 1e-8

struct NclFlow {
  const NclModel *model;
  guint n;
  double *values;
  double tolerance;
  gboolean is_for_plot; /* it takes short steps of a low order */
  NclChart *chart;
  gboolean is_probe;   /* it borrows the values, the chart and the forcing */
  NclForcing *forcing; /* or NULL */
  NclJumper *jumper;   /* or NULL */
  guint64 pending;     /* the events at the end of the last step */
  NclJumpLog jumps;
  double last_jump;
  guint piled;
  NclFlow *probe;  /* repeats part of a step; or NULL */
  NclRange window; /* the times at which this step may take its rates */

  gsl_odeiv2_system system;
  gsl_odeiv2_step *explicit_method, *stiff_method;
  gsl_odeiv2_control *control;
  gsl_odeiv2_evolve *evolve;

  double floors[NCL_MAX_VARIABLES];
  double y[NCL_MAX_VARIABLES], last_y[NCL_MAX_VARIABLES], state[NCL_MAX_VARIABLES];
  double start_time, elapsed, last_step, next_step, direction;
  gboolean stiff;
  double fastest; /* the decay rate that made it so */
  guint stiff_signs, crawl;
  guint64 n_steps, allowance;
};

/* GSL's time restarts from zero at each step, so that steps can shrink without limit at a blow-up.
 */
static double
time_after (const NclFlow *self, double time)
{
  return self->start_time + self->direction * (self->elapsed + time);
}

static double
time_scale (const NclFlow *self)
{
  return self->values[ncl_slot_time_scale (self->model)];
}

static double
time_of_rates (const NclFlow *self, double time)
{
  return CLAMP (time_after (self, time), self->window.lo, self->window.hi);
}

static gboolean
find_rates (const NclFlow *self, double time, const double *y, double *rates)
{
  const gboolean finite = ncl_chart_rates (self->chart, time_of_rates (self, time), y, rates);

  for (guint i = 0; i < self->n && self->direction < 0; i++)
    rates[i] = -rates[i];
  return finite;
}

static int
rates_cb (double time, const double *y, double *rates, void *data)
{
  return find_rates (data, time, y, rates) ? GSL_SUCCESS : GSL_FAILURE;
}

static int
jacobian_cb (double time, const double *y, double *by_state, double *by_time, void *data)
{
  const NclFlow *self = data;

  ncl_chart_jacobian (self->chart, time_of_rates (self, time), y, by_state, by_time);
  for (guint k = 0; k < self->n * self->n; k++)
    by_state[k] *= self->direction;
  return GSL_SUCCESS;
}

static NclFlow *
new_solver (const NclModel *model, double tolerance, gboolean is_for_plot)
{
  NclFlow *self = g_new0 (NclFlow, 1);
  const guint n = self->n = model->n;

  ncl_quiet_gsl ();
  self->model = model;
  self->tolerance = tolerance;
  self->is_for_plot = is_for_plot;
  self->system = (gsl_odeiv2_system){ rates_cb, jacobian_cb, n, self };
  self->explicit_method =
      gsl_odeiv2_step_alloc (is_for_plot ? gsl_odeiv2_step_rkck : gsl_odeiv2_step_rk8pd, n);
  self->evolve = gsl_odeiv2_evolve_alloc (n);
  return self;
}

static NclFlow *
new_flow (const NclModel *model, const double *values, double tolerance, gboolean is_for_plot)
{
  NclFlow *self = new_solver (model, tolerance, is_for_plot);

  self->values = ncl_model_copy_values (model, values);
  self->chart = ncl_chart_new (model, self->values, NCL_LAYER_TOLERANCES * tolerance);
  if (ncl_model_has_events (model))
    self->jumper = ncl_jumper_new (model, values, NCL_LAYER_TOLERANCES * tolerance, NULL, 0,
                                   NCL_WATCHING_FLOW);
  self->forcing = ncl_forcing_new (model, values);
  return self;
}

NclFlow *
ncl_flow_new (const NclModel *model, const double *values, NclAccuracy accuracy)
{
  return ncl_flow_new_eased (model, values, accuracy, 1);
}

NclFlow *
ncl_flow_new_eased (const NclModel *model, const double *values, NclAccuracy accuracy,
                    double easing)
{
  const gboolean is_for_plot = accuracy == NCL_ACCURACY_PLOT;

  return new_flow (model, values, easing * (is_for_plot ? PLOT_TOLERANCE : PRECISE_TOLERANCE),
                   is_for_plot);
}

NclFlow *
ncl_flow_new_rival (const NclFlow *other)
{
  return new_flow (other->model, other->values,
                   other->is_for_plot ? PLOT_RIVAL_TOLERANCE : PRECISE_RIVAL_TOLERANCE, FALSE);
}

void
ncl_flow_free (NclFlow *self)
{
  g_clear_pointer (&self->stiff_method, gsl_odeiv2_step_free);
  g_clear_pointer (&self->control, gsl_odeiv2_control_free);
  g_clear_pointer (&self->probe, ncl_flow_free);
  g_clear_pointer (&self->jumper, ncl_jumper_free);
  gsl_odeiv2_step_free (self->explicit_method);
  gsl_odeiv2_evolve_free (self->evolve);
  if (!self->is_probe) {
    g_clear_pointer (&self->forcing, ncl_forcing_free);
    ncl_chart_free (self->chart);
    g_free (self->values);
  }
  g_free (self);
}

/* Sets out from the present coordinates and floors. */
static void
prepare_steps (NclFlow *self)
{
  double rates[NCL_MAX_VARIABLES] = { 0 };

  memcpy (self->last_y, self->y, self->n * sizeof (double));
  self->last_step = 0;
  self->stiff = FALSE;
  self->stiff_signs = self->crawl = 0;
  g_clear_pointer (&self->control, gsl_odeiv2_control_free);
  self->control =
      gsl_odeiv2_control_scaled_new (self->tolerance, self->tolerance, 1, 0, self->floors, self->n);
  gsl_odeiv2_evolve_reset (self->evolve);

  self->next_step = FIRST_STEP * time_scale (self);
  if (find_rates (self, 0, self->y, rates))
    for (guint i = 0; i < self->n; i++)
      self->next_step = fmin (self->next_step, FIRST_CHANGE * (fabs (self->y[i]) + self->floors[i])
                                                   / fabs (rates[i]));
}

static void
fit_chart (NclFlow *self)
{
  ncl_chart_fit (self->chart, self->state, time_after (self, 0), self->y, self->floors);
  prepare_steps (self);
}

static void
set_clock (NclFlow *self, double time, double direction, guint64 allowance)
{
  self->start_time = time;
  self->direction = direction;
  self->elapsed = 0;
  self->window = NCL_WHOLE_LINE;
  self->n_steps = 0;
  self->allowance = allowance;
}

/* At the present coordinates, `later` than the elapsed time. */
static void
read_events (const NclFlow *self, double later, NclReading *readings)
{
  double state[NCL_MAX_ORDER];

  ncl_chart_to_state (self->chart, self->y, state);
  state[self->n] = time_after (self, later);
  ncl_jumper_read (self->jumper, state, 1, readings);
}

void
ncl_flow_start (NclFlow *self, const double *state, double time, int direction)
{
  memmove (self->state, state, self->n * sizeof *state);
  set_clock (self, time, direction, STEP_ALLOWANCE);
  fit_chart (self);
  if (self->jumper == NULL)
    return;

  NclReading readings[NCL_MAX_EVENTS];
  read_events (self, 0, readings);
  self->pending = time == self->model->t0 && direction > 0
                      ? ncl_jumper_find_initial (self->jumper, readings)
                      : 0;
  self->jumps = (NclJumpLog){ 0 };
  self->last_jump = 0;
  self->piled = 0;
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
  const double product = self->is_for_plot ? STIFF_PRODUCT : STIFF_PRODUCT / 2;
  self->stiff_signs = self->last_step * fastest > product ? self->stiff_signs + 1 : 0;
  if (self->stiff_signs < STIFF_SIGNS)
    return;
  self->stiff = TRUE;
  self->fastest = fastest;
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
    if (ncl_chart_has_origin (self->chart, i) && self->y[i] != 0
        && fabs (self->y[i]) < ON_AXIS * self->floors[i]) {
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
    if (self->y[i] * self->last_y[i] < 0 && fabs (self->last_y[i]) < NEAR_AXIS * self->floors[i]
        && ncl_chart_has_origin (self->chart, i)
        && ncl_chart_rests_at_origin (self->chart, i, time_after (self, 0), self->state)) {
      self->y[i] = self->state[i] = 0;
      gsl_odeiv2_evolve_reset (self->evolve);
    }
}

/* At a singularity, a variable that is racing outward has blown up. A solution that chatters
 * at a switch without being held there has defined rates, but cannot be followed. */
static NclRunStatus
explain_stop (const NclFlow *self)
{
  const double *rates = self->evolve->dydt_in;

  for (guint i = 0; i < self->n && self->n_steps > 0; i++)
    if (rates[i] * ncl_chart_stretch (self->chart, i, self->y[i]) * self->state[i] > 0
        && fabs (rates[i]) * time_scale (self) > RACING)
      return NCL_RUN_DIVERGED;
  return self->crawl >= MAX_CRAWL && ncl_model_has_switch (self->model) ? NCL_RUN_STALLED
                                                                        : NCL_RUN_UNDEFINED;
}

/* One step of GSL's. If it fails the coordinates stay, and its length is 0. */
static gboolean
try_step (NclFlow *self, double longest)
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
  if (self->n_steps % (STIFF_INTERVAL + STIFF_INTERVAL_EACH * self->n) == STIFF_INTERVAL - 1
      && !self->stiff)
    watch_for_stiffness (self);
  memcpy (self->last_y, self->y, self->n * sizeof (double));
  if (gsl_odeiv2_evolve_apply (self->evolve, self->control,
                               self->stiff ? self->stiff_method : self->explicit_method,
                               &self->system, &time, longest, &self->next_step, self->y)
          != GSL_SUCCESS
      || !ncl_all_finite (self->y, self->n)) {
    memcpy (self->y, self->last_y, self->n * sizeof (double));
    self->last_step = 0;
    self->next_step = RETRY_STEP * longest;
    return FALSE;
  }
  self->crawl = time < CRAWL * self->elapsed && time < longest ? self->crawl + 1 : 0;
  self->last_step = time;
  return TRUE;
}

/* The same, made short enough to end at the first event. */
static gboolean
try_step_to_event (NclFlow *self, double longest)
{
  NclReading before[NCL_MAX_EVENTS], after[NCL_MAX_EVENTS];

  if (self->jumper == NULL)
    return try_step (self, longest);
  read_events (self, 0, before);
  for (guint tries = 1; try_step (self, longest); tries++) {
    read_events (self, self->last_step, after);

    const double share =
        ncl_jumper_check_step (self->jumper, before, after, self->direction * self->last_step,
                               EVENT_PRECISION, &self->pending);
    if (share == 1 || tries == MAX_EVENT_TRIES)
      return TRUE;
    memcpy (self->y, self->last_y, self->n * sizeof (double));
    gsl_odeiv2_evolve_reset (self->evolve);
    longest = self->next_step = share * self->last_step;
  }
  self->pending = 0;
  return FALSE;
}

static NclRunStatus
jump (NclFlow *self)
{
  double state[NCL_MAX_ORDER];

  self->last_step = 0;
  self->piled =
      self->elapsed - self->last_jump < PILED_WITHIN * self->elapsed ? self->piled + 1 : 0;
  self->last_jump = self->elapsed;
  if (self->direction < 0 || self->piled > PILE_UP + self->model->events->len)
    return NCL_RUN_STALLED;
  memcpy (state, self->state, self->n * sizeof *state);
  state[self->n] = time_after (self, 0);
  ncl_jumper_jump (self->jumper, 0, self->pending, state);
  ncl_jumper_log (self->jumper, &self->jumps, state);
  self->pending = 0;
  if (!ncl_all_finite (state, self->n))
    return NCL_RUN_UNDEFINED;
  memcpy (self->state, state, self->n * sizeof *state);
  fit_chart (self);
  return NCL_RUN_OK;
}

NclRunStatus
ncl_flow_step (NclFlow *self, double longest)
{
  if (self->pending != 0)
    return jump (self);

  gboolean taken = try_step_to_event (self, longest);

  while (ncl_chart_is_breached (self->chart) && !self->is_probe) {
    fit_chart (self);
    taken = try_step_to_event (self, longest);
  }
  if (!taken)
    return snap_to_zero (self) ? NCL_RUN_OK : explain_stop (self);
  self->n_steps++;
  self->elapsed += self->last_step;
  ncl_chart_to_state (self->chart, self->y, self->state);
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
  while (duration > 0 || self->pending != 0) {
    const guint64 cost = (self->stiff ? STIFF_COST : 1) * (guint64)ncl_flow_step_cost (self->n);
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

gboolean
ncl_flow_is_jumping (const NclFlow *self)
{
  return self->pending != 0 || (self->jumps.count > 0 && self->last_jump == self->elapsed);
}

gboolean
ncl_flow_is_stiff (const NclFlow *self)
{
  return self->stiff;
}

const NclJumpLog *
ncl_flow_jumps (const NclFlow *self)
{
  return &self->jumps;
}

guint
ncl_flow_order (const NclFlow *self)
{
  return self->n;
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

double
ncl_flow_elapsed_at (const NclFlow *self, double fraction)
{
  return self->elapsed - (1 - fraction) * self->last_step;
}

void
ncl_flow_interpolate (const NclFlow *self, double fraction, double *state)
{
  const double s = fraction, h = self->last_step;
  const gboolean straight =
      h == 0 || (self->stiff && h * self->fastest * self->tolerance > SLOPE_ERROR);
  double y[NCL_MAX_VARIABLES];

  for (guint i = 0; i < self->n; i++) {
    const double change = self->y[i] - self->last_y[i];
    const double bend = (1 - s) * (h * self->evolve->dydt_in[i] - change)
                        - s * (h * self->evolve->dydt_out[i] - change);

    /* Hermite's cubic. */
    y[i] = self->last_y[i] + s * change + (straight ? 0 : s * (1 - s) * bend);
  }
  ncl_chart_to_state (self->chart, y, state);
}

void
ncl_flow_velocity (NclFlow *self, double *rates)
{
  find_rates (self, 0, self->y, rates);
  for (guint i = 0; i < self->n; i++)
    rates[i] *= ncl_chart_stretch (self->chart, i, self->y[i]);
}

gboolean
ncl_flow_is_escaping (const NclFlow *self)
{
  double rates[NCL_MAX_VARIABLES] = { 0 };

  find_rates (self, 0, self->y, rates);
  for (guint i = 0; i < self->n; i++) {
    const double clearance = ncl_chart_clearance (self->chart, i, self->y[i]);

    if (fabs (clearance) < HIDDEN * self->values[ncl_slot_size (self->model, i)]
        && copysign (time_scale (self), clearance) * rates[i] > LEAST_ESCAPE)
      return TRUE;
  }
  return FALSE;
}

/* The probe starts from coordinates, as a state would lose how near a boundary it is. */
NclFlow *
ncl_flow_retrace (NclFlow *self, double fraction)
{
  if (self->probe == NULL) {
    self->probe = new_solver (self->model, self->tolerance, self->is_for_plot);
    self->probe->is_probe = TRUE;
    self->probe->values = self->values;
    self->probe->chart = self->chart;
    self->probe->forcing = self->forcing;
  }
  memcpy (self->probe->y, self->last_y, self->n * sizeof (double));
  memcpy (self->probe->floors, self->floors, self->n * sizeof (double));
  ncl_chart_to_state (self->chart, self->last_y, self->probe->state);
  set_clock (self->probe, time_after (self, -self->last_step), self->direction, RETRACE_ALLOWANCE);
  prepare_steps (self->probe);
  return ncl_flow_advance (self->probe, fraction * self->last_step) == NCL_RUN_OK ? self->probe
                                                                                  : NULL;
}
