#include "ncl-sizes.h"

#include "ncl-enclosure.h"
#include "ncl-sampling.h"
#include "ncl-sorting.h"

/* Sizes are tried by doubling, from 2^−LARGEST_POWER up. */
#define LARGEST_POWER 140
/* A model has turned nonlinear where a slope has changed by this share of itself. */
#define NONLINEAR_CHANGE 0.5
/* Times over the run at which a forced model is tried, and places in the box. */
#define TIMES 5
#define PLACES 9

typedef struct {
  const NclModel *model;
  NclProgram *jacobian;
  double *slopes; /* two matrices */
  double x[NCL_MAX_VARIABLES];
} Probe;

static NclEnclosure *
bound_rates (const NclProblem *truth)
{
  const NclProgramSpec spec =
      ncl_problem_timed_spec (truth, truth->map->balance, ncl_problem_order (truth));

  return ncl_enclosure_new (&spec);
}

/* The most that each variable changes in a unit of time, at any time of the run. A rate that
 * rounding cannot tell from zero, such as sin π, is none. */
static void
measure_speeds (const NclModel *model, NclEnclosure *rates, const double *x, double *speeds)
{
  NclInterval cell[NCL_MAX_ORDER], rate[NCL_MAX_VARIABLES];

  for (guint i = 0; i < model->n; i++) {
    cell[i] = (NclInterval){ x[i] - NCL_ROUNDING * fabs (x[i]), x[i] + NCL_ROUNDING * fabs (x[i]),
                             FALSE };
    speeds[i] = 0;
  }
  for (guint k = 0; k < (model->autonomous ? 1 : TIMES); k++) {
    cell[model->n] = ncl_interval_point (
        ncl_range_sample ((NclRange){ model->t0, model->t0 + model->total }, k, TIMES));
    ncl_enclosure_evaluate (rates, cell, rate);
    for (guint i = 0; i < model->n; i++)
      if (ncl_interval_is_bounded (&rate[i]) && !ncl_interval_has (&rate[i], 0))
        speeds[i] = fmax (speeds[i], fabs (rate[i].lo));
  }
}

/* The fastest of the rates that no choice of units for the variables changes. */
static double
find_time (const Probe *self, const double *speeds, const double *sizes)
{
  const guint n = self->model->n;
  double fastest = 0;

  if (self->model->is_map)
    return 1;
  ncl_evaluate_slopes (self->jacobian, self->x, n, self->slopes, n * n);
  for (guint i = 0; i < n; i++) {
    for (guint j = 0; j <= i; j++) {
      const double rate =
          sqrt (fabs (self->slopes[i * n + j])) * sqrt (fabs (self->slopes[j * n + i]));
      fastest = isfinite (rate) ? fmax (fastest, rate) : fastest;
    }
    if (sizes[i] > 0)
      fastest = fmax (fastest, speeds[i] / sizes[i]);
  }
  return fastest > 0 && isfinite (fastest) ? 1 / fastest
                                           : fmax (self->model->total, self->model->dt);
}

/* The value of a variable at which some slope is no longer what it is at zero, or else 0. */
static double
find_nonlinear_size (Probe *self, guint variable)
{
  const guint n = self->model->n;
  double *at_zero = self->slopes, *beside = at_zero + (gsize)n * n, size = 0;

  ncl_evaluate_slopes (self->jacobian, self->x, n, at_zero, n * n);
  for (int power = -LARGEST_POWER; power <= LARGEST_POWER && size == 0; power++) {
    self->x[variable] = ldexp (1, power);
    ncl_evaluate_slopes (self->jacobian, self->x, n, beside, n * n);
    for (guint k = 0; k < n * n && power > -LARGEST_POWER; k++)
      if (at_zero[k] != 0 && fabs (beside[k] - at_zero[k]) > NONLINEAR_CHANGE * fabs (at_zero[k]))
        size = self->x[variable];
  }
  self->x[variable] = 0;
  return size;
}

/* Nothing drives the variables that are left, so the first of them that shows a size takes it. A
 * linear model has none of its own, and goes by the others. */
static void
size_idle_variable (Probe *self, double *sizes)
{
  guint first = self->model->n;
  double largest = 0;

  for (guint i = 0; i < self->model->n; i++) {
    largest = fmax (largest, sizes[i]);
    if (sizes[i] > 0)
      continue;
    first = MIN (first, i);
    sizes[i] = find_nonlinear_size (self, i);
    if (sizes[i] > 0)
      return;
  }
  if (first < self->model->n)
    sizes[first] = largest > 0 ? largest : 1;
}

/* A variable that starts at zero grows by its rate times the time scale, once those that drive it
 * have their sizes. */
double
ncl_sizes_guess (const NclProblem *truth, const double *start, double *sizes)
{
  const guint n = ncl_problem_order (truth);
  g_autoptr (NclEnclosure) rates = bound_rates (truth);
  g_autoptr (NclProgram) jacobian = ncl_problem_compile_jacobian (truth);
  g_autofree double *slopes = g_new (double, 2 * (gsize)n * n);
  Probe self = { truth->map->model, jacobian, slopes, { 0 } };
  double speeds[NCL_MAX_VARIABLES];

  for (;;) {
    guint n_unknown = 0, n_driven = 0;

    for (guint i = 0; i < n; i++)
      self.x[i] = start[i] != 0 ? start[i] : sizes[i] * (0.5 - NCL_OFF_ROUND);
    measure_speeds (self.model, rates, self.x, speeds);

    const double time = find_time (&self, speeds, sizes);
    for (guint i = 0; i < n; i++)
      if (sizes[i] == 0) {
        sizes[i] = fmin (speeds[i] * time, ldexp (1, LARGEST_POWER));
        n_unknown++;
        n_driven += sizes[i] > 0;
      }
    if (n_unknown == 0)
      return time;
    if (n_driven == 0)
      size_idle_variable (&self, sizes);
  }
}

double
ncl_time_across_box (const NclProblem *truth)
{
  const NclModel *model = truth->map->model;
  g_autoptr (NclEnclosure) rates = bound_rates (truth);
  double x[NCL_MAX_VARIABLES], speeds[NCL_MAX_VARIABLES], fastest[PLACES] = { 0 };

  for (guint k = 0; k < PLACES && !model->is_map; k++) {
    ncl_box_point (truth->box, model->n, k, x);
    measure_speeds (model, rates, x, speeds);
    for (guint i = 0; i < model->n; i++)
      fastest[k] = fmax (fastest[k], speeds[i] / ncl_range_width (truth->box[i]));
  }
  qsort (fastest, PLACES, sizeof *fastest, ncl_compare_doubles);
  return isnormal (fastest[PLACES / 2]) ? 1 / fastest[PLACES / 2] : 1;
}
