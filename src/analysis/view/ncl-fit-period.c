#include "ncl-cycle-branches.h"
#include "ncl-fit.h"
#include "ncl-sorting.h"

/* Enough to search for cycles, and to follow them coarsely. */
#define BUDGET 10.0
/* A period that grows without limit does so within a sliver of the sweep. So the axis ends at this
 * many times the period that all but the second share of the branches stay below. */
#define HEADROOM 2.0
#define STRAY_SHARE 0.1
#define PADDING 1.1

typedef struct {
  double period, length;
} Stretch;

static int
compare_periods (gconstpointer left, gconstpointer right)
{
  const Stretch *a = left, *b = right;

  return ncl_compare (b->period, a->period);
}

double
ncl_fit_period (const NclProblem *truth, NclSweep sweep, const double *start)
{
  NclProblem problem = *truth;

  problem.budget = BUDGET;

  g_autoptr (NclBranches) steady = ncl_branches_find (truth, sweep, NULL);
  g_autoptr (NclCycleBranches) cycles =
      ncl_cycle_branches_find (&problem, &(NclCycleSpec){ sweep, steady, start });
  g_autoptr (GArray) stretches = g_array_new (FALSE, FALSE, sizeof (Stretch));
  double total = 0;

  for (guint c = 0; c < cycles->branches->len; c++)
    for (guint k = 1; k < ncl_cycle_branch (cycles, c)->points->len; k++) {
      const NclCyclePoint *a = ncl_cycle_point (ncl_cycle_branch (cycles, c), k - 1),
                          *b = ncl_cycle_point (ncl_cycle_branch (cycles, c), k);
      const Stretch stretch = { fmax (a->period, b->period),
                                fabs (b->loop->place - a->loop->place) };

      g_array_append_val (stretches, stretch);
      total += stretch.length;
    }
  if (stretches->len == 0)
    return 0;
  g_array_sort (stretches, compare_periods);

  const Stretch *longest = &g_array_index (stretches, Stretch, 0), *usual = longest;
  double strays = usual->length;
  while (strays < STRAY_SHARE * total)
    strays += (++usual)->length;
  return fmin (PADDING * longest->period, HEADROOM * usual->period);
}
