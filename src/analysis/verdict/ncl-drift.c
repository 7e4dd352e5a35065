#include "ncl-drift.h"

/* A change is slight below this share of the invariant's scale, which is under a pixel; or within
 * the second factor of the true solution's own error. */
#define SLIGHT 1e-3
#define NOISE_MARGIN 10
/* In the later half of an orbit a wobble comes back to within this share of its size, and is at
 * most the second factor larger than before. For a steady drift these would be 1/2 and 2. */
#define RETURN 0.2
#define GROWTH 1.25

static NclRange
range_of (const NclOrbit *trace, guint first, guint end)
{
  NclRange range = NCL_EMPTY_RANGE;

  for (guint k = first; k < end; k++)
    ncl_box_include (&range, 1, ncl_orbit_point (trace, k));
  return range;
}

static gboolean
wobbles (const NclOrbit *trace, double level)
{
  const NclRange early = range_of (trace, 0, trace->length / 2),
                 late = range_of (trace, trace->length / 2, trace->length);
  const double size = ncl_range_reach (early, level), later_size = ncl_range_reach (late, level);

  return later_size <= GROWTH * size && size <= GROWTH * later_size
         && fmax (late.lo - level, level - late.hi) <= RETURN * size;
}

static guint
find_farthest (const NclOrbit *trace, double level)
{
  guint farthest = 0;

  for (guint k = 1; k < trace->n_in_run; k++)
    if (fabs (*ncl_orbit_point (trace, k) - level)
        > fabs (*ncl_orbit_point (trace, farthest) - level))
      farthest = k;
  return farthest;
}

/* Rounding is at its worst where the variables are largest, and what it did there stays. */
static const double *
find_largest (const NclOrbit *orbit, guint length)
{
  const double *largest = orbit->points;
  double size = 0;

  for (guint k = 0; k < length; k++)
    for (guint i = 0; i + 1 < orbit->width; i++)
      if (fabs (ncl_orbit_point (orbit, k)[i]) > size) {
        largest = ncl_orbit_point (orbit, k);
        size = fabs (largest[i]);
      }
  return largest;
}

NclDrift
ncl_drift_measure (const NclInvariants *invariants, guint index, const NclOrbit *orbit)
{
  const NclInvariant *invariant = ncl_invariants_get (invariants, index);
  g_autoptr (NclOrbit) trace = ncl_invariants_trace (invariants, index, orbit);
  const double level = invariant->level, last = *ncl_orbit_point (trace, trace->n_in_run - 1),
               farthest = *ncl_orbit_point (trace, find_farthest (trace, level)),
               change = fabs (farthest - level);
  NclDrift drift = { NCL_DRIFT_LOST, range_of (trace, 0, trace->n_in_run),
                     fabs (last - level) >= change / 2 ? last : farthest };

  if (change <= ncl_invariants_rounding (invariants, index, find_largest (orbit, trace->n_in_run)))
    drift.kind = NCL_DRIFT_NONE;
  else if (change <= fmax (SLIGHT * invariant->scale, NOISE_MARGIN * invariant->noise))
    drift.kind = NCL_DRIFT_SLIGHT;
  else if (orbit->status == NCL_RUN_OK && trace->length == orbit->length && wobbles (trace, level))
    drift.kind = NCL_DRIFT_WOBBLE;
  return drift;
}
