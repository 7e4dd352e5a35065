#include "ncl-boundaries.h"

#include "ncl-program.h"
#include "ncl-rounded.h"

/* Changes of sign are looked for at this many values on each side of zero, which fall by a factor
 * of √2 from FARTHEST sizes. The factor is not round, so that no value is a root itself. */
#define SCANNED 48
#define FARTHEST 251.3
/* Scans with the others held at different values, since a root of theirs can hide a boundary. There
 * are more under forcing, which may be off. */
#define SCANS 2
#define FORCED_SCANS 5
/* The samples that confirm a boundary. */
#define CONFIRMATIONS 6
/* The rate must fall off in proportion to the distance, to within a factor of STEEPENING between
 * these shares of the scale. */
#define OUTER_GAP 1e-6
#define INNER_GAP 1e-9
#define STEEPENING 1.05

typedef struct {
  const NclModel *model;
  const double *sizes;
  NclRateSampler *sampler;
  NclProgram *rate; /* of the one variable */
  guint variable;
} Scan;

static double
rate_at (const Scan *self, double value)
{
  *ncl_program_input (self->rate, self->variable) = value;
  ncl_program_run (self->rate, 1);
  return *ncl_program_output (self->rate, 0);
}

static double
bisect (const Scan *self, double a, double b)
{
  const gboolean positive_at_a = rate_at (self, a) > 0;

  for (double middle = (a + b) / 2; middle != a && middle != b;) {
    if ((rate_at (self, middle) > 0) == positive_at_a)
      a = middle;
    else
      b = middle;
    middle = (a + b) / 2;
  }
  return fabs (rate_at (self, a)) <= fabs (rate_at (self, b)) ? a : b;
}

static gboolean
always_vanishes (const Scan *self, double value)
{
  NclRounded state[NCL_MAX_VARIABLES], rates[NCL_MAX_VARIABLES];

  for (guint k = 0; k < CONFIRMATIONS; k++) {
    for (guint i = 0; i < self->model->n; i++)
      state[i] = ncl_rounded (self->sizes[i] * ncl_rate_sampler_draw (self->sampler));
    state[self->variable] = ncl_rounded (value);
    ncl_rate_sampler_evaluate (self->sampler, state, rates);
    if (!isfinite (rates[self->variable].value) || !ncl_rounded_is_zero (rates[self->variable]))
      return FALSE;
  }
  return TRUE;
}

static gboolean
is_out_of_reach (const Scan *self, double value)
{
  const double scale = value != 0 ? value : self->sizes[self->variable];

  for (int side = -1; side <= 1; side += 2)
    if (fabs (rate_at (self, value + side * INNER_GAP * scale)) / INNER_GAP
        > STEEPENING * fabs (rate_at (self, value + side * OUTER_GAP * scale)) / OUTER_GAP)
      return FALSE;
  return TRUE;
}

static void
consider (const Scan *self, double value, NclBoundaries *found)
{
  for (guint k = 0; k < found->count; k++)
    if (fabs (found->values[k] - value) <= INNER_GAP * fabs (value))
      return;
  if (found->count < NCL_MAX_BOUNDARIES && always_vanishes (self, value)
      && is_out_of_reach (self, value))
    found->values[found->count++] = value;
}

static void
scan (const Scan *self, NclBoundaries *found)
{
  const NclModel *model = self->model;
  double *in = ncl_program_input (self->rate, 0);

  for (guint i = 0; i < model->n; i++)
    in[i] = self->sizes[i] * ncl_rate_sampler_draw (self->sampler);
  in[model->n] = model->t0 + model->total * ncl_rate_sampler_draw (self->sampler);
  if (rate_at (self, OUTER_GAP * self->sizes[self->variable]) != 0 && rate_at (self, 0) == 0)
    consider (self, 0, found);
  for (int side = 1; side >= -1; side -= 2) {
    double value = side * ldexp (FARTHEST, -SCANNED / 2) * self->sizes[self->variable];
    double rate = rate_at (self, value);

    for (guint k = 0; k < SCANNED; k++) {
      const double next = value * G_SQRT2, next_rate = rate_at (self, next);

      if ((rate < 0 && next_rate > 0) || (rate > 0 && next_rate < 0))
        consider (self, bisect (self, value, next), found);
      value = next;
      rate = next_rate;
    }
  }
}

static gboolean
is_coupled (const NclModel *model, guint variable)
{
  const NclExpr rate = model->rates[variable];

  return ncl_graph_uses (model->graph, rate, variable, 1)
         && (ncl_graph_uses (model->graph, rate, 0, variable)
             || ncl_graph_uses (model->graph, rate, variable + 1, model->n - variable));
}

void
ncl_boundaries_find (const NclModel *model, const double *values, NclBoundaries *boundaries)
{
  g_autoptr (NclRateSampler) sampler = ncl_rate_sampler_new (model, values, NULL, 0);

  for (guint i = 0; i < model->n; i++) {
    boundaries[i].count = 0;
    if (!is_coupled (model, i))
      continue;

    g_autoptr (NclProgram) rate = ncl_program_new (&(NclProgramSpec){ .graph = model->graph,
                                                                      .outputs = model->rates + i,
                                                                      .n_outputs = 1,
                                                                      .values = values,
                                                                      .n_inputs = model->n + 1 });
    for (guint k = 0; k < (model->autonomous ? SCANS : FORCED_SCANS); k++)
      scan (&(Scan){ model, values + ncl_slot_size (model, 0), sampler, rate, i }, boundaries + i);
  }
}
