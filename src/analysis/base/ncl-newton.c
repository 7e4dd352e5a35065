#include "ncl-newton.h"

#include "ncl-linalg.h"

/* After a step of this share of each unknown's size, the error is about its square. */
#define CONVERGED 1e-10

gboolean
ncl_solve_in_boxes (const NclRange *box, guint size, double *a, double *b)
{
  for (gsize k = 0; k < size; k++)
    for (gsize j = 0; j < size; j++)
      a[k * size + j] *= ncl_range_width (box[j]);
  return ncl_solve (size, a, b);
}

static gboolean
is_zero (const double *values, guint count)
{
  for (guint i = 0; i < count; i++)
    if (values[i] != 0)
      return FALSE;
  return TRUE;
}

gboolean
ncl_newton_solve (NclSystem *self, double *x, guint max_iterations)
{
  double *step = self->work, *jacobian = step + self->size;

  for (guint iteration = 0; iteration < max_iterations; iteration++) {
    gboolean converged = TRUE;

    if (!self->linearize (self, x, step, jacobian))
      return FALSE;
    /* An exact root needs no step, and may lie where two branches cross and none can be found. */
    if (is_zero (step, self->size))
      return TRUE;
    if (!ncl_solve_in_boxes (self->box, self->size, jacobian, step))
      return FALSE;
    for (guint i = 0; i < self->size; i++) {
      const double change = step[i] * ncl_range_width (self->box[i]);

      x[i] -= change;
      if (ncl_range_has (self->box[i], 0))
        x[i] = ncl_round_to_zero (x[i], self->box[i]);
      converged &= fabs (change) <= CONVERGED * ncl_size (x[i], self->box[i]);
    }
    if (converged)
      return TRUE;
  }
  return FALSE;
}
