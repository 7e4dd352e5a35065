#include "ncl-fit.h"
#include "ncl-sampling.h"
#include "ncl-strobe.h"

/* Periods before the response is measured, and while it is. */
#define TRANSIENT 24
#define MEASURED 4

void
ncl_fit_forced (const NclFitSpec *spec, NclSweep sweep, NclRange *ranges)
{
  const gsize n = ncl_problem_order (spec->truth);
  g_autoptr (NclStrobe) strobe = ncl_strobe_new (spec->truth, &sweep);
  g_autofree NclRange *extents = g_new (NclRange, NCL_LANES * n);
  double start[NCL_MAX_VARIABLES];

  for (guint lane = 0; lane < NCL_LANES; lane++) {
    ncl_box_point (spec->scope->box, (guint)n, lane, start);
    ncl_strobe_move (strobe,
                     ncl_spacing_at (ncl_spacing_of_sweep (sweep), (lane + 0.5) / NCL_LANES));
    ncl_strobe_load (strobe, lane, lane % 2 == 0 && spec->n_starts > 0 ? spec->starts : start);
  }
  for (gsize k = 0; k < NCL_LANES * n; k++)
    extents[k] = ranges[k % n] = NCL_EMPTY_RANGE;
  for (guint k = 0; k < TRANSIENT + MEASURED; k++)
    ncl_strobe_advance (strobe, NCL_LANES, k < TRANSIENT ? NULL : extents);
  for (gsize k = 0; k < NCL_LANES * n; k++)
    if (ncl_strobe_status (strobe, (guint)(k / n)) == NCL_RUN_OK)
      ranges[k % n] = ncl_range_join (ranges[k % n], extents[k]);
  ncl_fit_pad (spec->scope, (guint)n, ranges);
}
