#include "ncl-tolerance.h"

gboolean
ncl_states_agree (const NclRange *box, guint n, const double *a, const double *b, double tolerance)
{
  for (guint i = 0; i < n; i++)
    if (!(fabs (a[i] - b[i]) <= tolerance * ncl_size (a[i], box[i])))
      return FALSE;
  return TRUE;
}

double
ncl_extent_size (const NclRange *box, guint n, const NclRange *extent)
{
  double size = 0;

  for (guint i = 0; i < n; i++)
    size = fmax (size, ncl_range_width (extent[i]) / ncl_range_width (box[i]));
  return size;
}

double
ncl_box_chord (const NclRange *box, guint n, const double *a, const double *b, double *direction)
{
  double length = 0;

  for (guint i = 0; i < n; i++) {
    direction[i] = (b[i] - a[i]) / ncl_range_width (box[i]);
    length += direction[i] * direction[i];
  }
  length = sqrt (length);
  for (guint i = 0; i < n && length > 0; i++)
    direction[i] /= length;
  return length;
}

double
ncl_box_distance (const NclRange *box, guint n, const double *a, const double *b)
{
  double distance = 0;

  for (guint i = 0; i < n; i++)
    distance = ncl_max (distance, fabs (a[i] - b[i]) / ncl_range_width (box[i]));
  return distance;
}

gboolean
ncl_box_has (const NclRange *box, guint n, const double *state, double margin)
{
  for (guint i = 0; i < n; i++) {
    const double slack = margin * ncl_range_width (box[i]);
    if (!(state[i] >= box[i].lo - slack && state[i] <= box[i].hi + slack))
      return FALSE;
  }
  return TRUE;
}

gboolean
ncl_box_within (const NclRange *ranges, guint n, const double *state)
{
  for (guint i = 0; i < n; i++) {
    const double slack = NCL_ROUNDING * fabs (state[i]);
    if (!(state[i] >= ranges[i].lo - slack && state[i] <= ranges[i].hi + slack))
      return FALSE;
  }
  return TRUE;
}
