#include "ncl-curves.h"

NclCurves *
ncl_curves_new (guint width)
{
  NclCurves *self = g_new (NclCurves, 1);

  *self = (NclCurves){ width, g_array_new (FALSE, FALSE, sizeof (double)),
                       g_array_new (FALSE, TRUE, sizeof (guint)) };
  g_array_set_size (self->firsts, 1);
  return self;
}

void
ncl_curves_free (NclCurves *self)
{
  g_array_unref (self->points);
  g_array_unref (self->firsts);
  g_free (self);
}

static guint
first_of_last (const NclCurves *self)
{
  return g_array_index (self->firsts, guint, self->firsts->len - 1);
}

void
ncl_curves_break (NclCurves *self)
{
  const guint total = self->points->len / self->width;

  if (total - first_of_last (self) >= 2)
    g_array_append_val (self->firsts, total);
  else
    g_array_set_size (self->points, first_of_last (self) * self->width);
}

void
ncl_curves_add (NclCurves *self, const double *point)
{
  g_array_append_vals (self->points, point, self->width);
}

void
ncl_curves_turn (NclCurves *self)
{
  const gsize width = self->width;

  for (gsize a = first_of_last (self), b = self->points->len / width; a + 1 < b; a++, b--)
    for (gsize i = 0; i < width; i++) {
      double *front = &g_array_index (self->points, double, a *width + i),
             *back = &g_array_index (self->points, double, (b - 1) * width + i);
      const double kept = *front;
      *front = *back;
      *back = kept;
    }
}

guint
ncl_curves_count (const NclCurves *self)
{
  return self->firsts->len - 1;
}

const double *
ncl_curves_get (const NclCurves *self, guint index, guint *n_points)
{
  const gsize first = g_array_index (self->firsts, guint, index);

  *n_points = g_array_index (self->firsts, guint, index + 1) - (guint)first;
  return &g_array_index (self->points, double, first * self->width);
}
