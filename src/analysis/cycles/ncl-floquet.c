#include "ncl-floquet.h"

#include <string.h>

/* Beside the matrix's largest entry, a smaller eigenvalue is rounding error. */
#define LEAST_EIGENVALUE 1e-11
/* Where the flow is stiff or all but still, a node's small error turns the rates. They give the
 * orbit's direction only if they are within this share of the polynomial's slope. */
#define TRUE_DIRECTION 1e-2

/* An interval carries the rates at its start to those at its end, or else they jump there, by at
 * least this share of the fastest. */
#define LEAST_JUMP 0.02

static void
drop_along (gsize n, const double *rates, double *matrix)
{
  const double square = ncl_dot (n, rates, rates);

  for (gsize j = 0; j < n && square > 0; j++) {
    double along = 0;

    for (gsize i = 0; i < n; i++)
      along += rates[i] * matrix[i * n + j];
    for (gsize i = 0; i < n; i++)
      matrix[i * n + j] -= along / square * rates[i];
  }
}

double
ncl_floquet_monodromy (const NclLoopEquations *equations, const NclLoop *loop, const double *rates,
                       double *matrix)
{
  const gsize n = loop->n;
  g_autofree double *factor = g_new (double, 2 * n * n);
  double *product = factor + n * n, scale = 0;

  for (gsize k = 0; k < n * n; k++)
    matrix[k] = k % (n + 1) == 0;
  for (gsize j = 0; j < loop->count; j++) {
    const double *link = ncl_link (equations, loop, j, loop->per);
    double largest = G_MINDOUBLE;

    for (gsize i = 0; i < n; i++)
      memcpy (factor + i * n, link + i * (n + NCL_LINK_EXTRAS), n * sizeof *link);
    ncl_multiply (loop->n, factor, matrix, product);
    if (rates != NULL)
      drop_along (n, rates + (j + 1) % loop->count * n, product);
    for (gsize k = 0; k < n * n; k++)
      largest = MAX (largest, fabs (product[k]));
    for (gsize k = 0; k < n * n; k++)
      matrix[k] = product[k] / largest;
    scale += log (largest);
  }
  return scale;
}

/* The rates at each interval's start, or zero where they are not to be trusted. The start where
 * they are best always counts. */
static double *
find_directions (NclLoopEquations *equations, const NclLoop *loop)
{
  const gsize n = loop->n;
  double *rates = g_new0 (double, loop->count *n), least = INFINITY, miss[NCL_MAX_VARIABLES];
  g_autofree double *errors = g_new0 (double, loop->count);

  equations->find_rates (equations, loop, loop->nodes, loop->per * n, loop->count, rates, NULL);
  for (guint j = 0; j < loop->count; j++) {
    ncl_loop_velocity (loop, j, 0, miss);
    for (gsize i = 0; i < n; i++)
      miss[i] -= rates[j * n + i];
    errors[j] = sqrt (ncl_dot (n, miss, miss) / ncl_dot (n, rates + j * n, rates + j * n));
    least = fmin (least, errors[j]);
  }
  for (gsize j = 0; j < loop->count; j++)
    if (!(errors[j] <= fmax (TRUE_DIRECTION, least)))
      memset (rates + j * n, 0, n * sizeof *rates);
  return rates;
}

gboolean
ncl_floquet_meets_jump (NclLoopEquations *equations, const NclLoop *loop)
{
  const gsize n = loop->n;
  g_autofree double *rates = g_new0 (double, loop->count *n);
  double fastest = 0, largest = 0;

  equations->find_rates (equations, loop, loop->nodes, loop->per * n, loop->count, rates, NULL);
  for (gsize j = 0; j < loop->count; j++)
    for (gsize i = 0; i < n; i++) {
      const double *row = ncl_link (equations, loop, j, loop->per) + i * (n + NCL_LINK_EXTRAS);

      fastest = fmax (fastest, fabs (rates[j * n + i]));
      largest = fmax (
          largest, fabs (ncl_dot (n, row, rates + j * n) - rates[(j + 1) % loop->count * n + i]));
    }
  return largest > LEAST_JUMP * fastest;
}

static void
add_multiplier (NclFloquet *self, double growth, NclComplex direction)
{
  self->n_unstable += growth > 0;
  self->odd ^= growth > 0 && direction.im == 0 && direction.re > 0;
  if (fabs (growth) < self->margin) {
    self->margin = fabs (growth);
    self->critical = direction;
    self->critical_is_unstable = growth > 0;
  }
}

NclFloquet
ncl_floquet_find (NclLoopEquations *equations, const NclLoop *loop)
{
  NclFloquet self = { .margin = INFINITY };
  NclComplex spectrum[NCL_MAX_VARIABLES];

  /* Liouville's formula needs no product, and so is exact for the stiffest canard. */
  if (ncl_loop_is_planar (loop)) {
    add_multiplier (&self, equations->divergence, (NclComplex){ 1, 0 });
    return self;
  }

  g_autofree double *matrix = g_new0 (double, (gsize)loop->n * loop->n);
  g_autofree double *rates = ncl_loop_is_flow (loop) ? find_directions (equations, loop) : NULL;
  const double scale = ncl_floquet_monodromy (equations, loop, rates, matrix);
  ncl_eigenvalues (loop->n, matrix, spectrum);
  for (guint i = 0; i < loop->n; i++)
    if (ncl_modulus (spectrum[i]) > LEAST_EIGENVALUE)
      add_multiplier (&self, scale + log (ncl_modulus (spectrum[i])), spectrum[i]);
  return self;
}
