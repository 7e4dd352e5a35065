#include "ncl-loci.h"

#include "ncl-branches.h"
#include "ncl-locus-tracer.h"
#include "ncl-parallel.h"
#include "ncl-sampling.h"

#include <string.h>

/* Lines in each direction, and fewer for a model of more than SMALL_ORDER variables. */
#define LINES 11
#define FEW_LINES 5
#define SMALL_ORDER 8
/* A curve needs to be met only once, so each line gets little more than a draft's work. */
#define LINE_BUDGET (2 * NCL_DRAFT_BUDGET)
/* Nodes on a side at which the steady states that tune a scheme are searched for. */
#define TUNING_NODES 11

typedef struct {
  const NclProblem *problem;
  const NclSweep *sweeps;
  guint n_lines; /* in each direction */
  const NclMap *true_map;
  NclBranches *truths[2 * LINES], *lines[2 * LINES]; /* the latter only for a scheme */
} Grid;

/* A line runs along the sweep `index % 2`, at this value of the other. The second sweep is sampled
 * from its other end, so that two alike never have equal values. */
static double
line_value (const Grid *self, guint index)
{
  NclSpacing span = ncl_spacing_of_sweep (self->sweeps[1 - index % 2]);

  if (index % 2 == 0)
    span.range = (NclRange){ span.range.hi, span.range.lo };
  return ncl_spacing_sample (span, index / 2, self->n_lines);
}

static NclBranches *
follow_line (const Grid *self, guint index, const NclMap *map, const NclBranches *truth)
{
  g_autofree double *values = ncl_problem_copy_values (self->problem);
  NclProblem line = *self->problem;

  values[ncl_sweep_slot (map->model, self->sweeps[1 - index % 2])] = line_value (self, index);
  line.map = map;
  line.values = values;
  line.budget = LINE_BUDGET;
  return ncl_problem_is_cancelled (&line)
             ? NULL
             : ncl_branches_find (&line, self->sweeps[index % 2], truth);
}

/* The first line with the same true branches, which do not depend on the step. */
static guint
first_alike (const Grid *self, guint index)
{
  return self->sweeps[1 - index % 2].parameter == NCL_SWEEP_DT ? index % 2 : index;
}

static void
follow_truth (guint index, gpointer data)
{
  Grid *self = data;

  if (first_alike (self, index) == index)
    self->truths[index] = follow_line (self, index, self->true_map, NULL);
}

static void
follow_scheme (guint index, gpointer data)
{
  Grid *self = data;

  self->lines[index] =
      follow_line (self, index, self->problem->map, self->truths[first_alike (self, index)]);
}

static void
sow (const Grid *self, guint index, const GArray *found, GArray *seeds)
{
  const guint n = ncl_problem_order (self->problem), along = index % 2;

  for (guint j = 0; j < found->len; j++) {
    const NclBifurcation *each = &g_array_index (found, NclBifurcation, j);
    NclLocusSeed seed = { .type = each->type };

    memcpy (seed.place, each->state, n * sizeof (double));
    seed.across[along] = 1;
    for (guint k = 0; k < 2; k++)
      seed.place[n + k] =
          NCL_PLANE_ORIGIN
          + ncl_spacing_fraction (ncl_spacing_of_sweep (self->sweeps[k]),
                                  k == along ? each->value : line_value (self, index));
    g_array_append_val (seeds, seed);
  }
}

/* Crossings come first, since a fold that lies on one is none. */
static int
compare_seeds (gconstpointer left, gconstpointer right)
{
  const NclLocusSeed *a = left, *b = right;

  return ncl_bifurcation_is_crossing (b->type) - ncl_bifurcation_is_crossing (a->type);
}

static void
trace_seeds (const NclProblem *problem, const NclRange *domain, GArray *seeds, NclLoci *result)
{
  g_autoptr (NclSeedGrid) tuning =
      seeds->len > 0 ? ncl_seed_grid_for_tuning (problem, result->sweeps, 2, TUNING_NODES) : NULL;
  g_autoptr (NclFamily) family = ncl_family_new (problem, result->sweeps, 2, tuning);
  g_autoptr (NclLocusTracer) tracer = ncl_locus_tracer_new (family, domain, result, seeds);
  g_autoptr (GArray) failed = g_array_new (FALSE, FALSE, sizeof (NclLocusSeed));

  for (guint k = 0; k < seeds->len && !ncl_problem_is_cancelled (problem); k++)
    if (!ncl_locus_tracer_trace (tracer, g_array_index (seeds, NclLocusSeed, k), FALSE))
      g_array_append_vals (failed, &g_array_index (seeds, NclLocusSeed, k), 1);
  /* By now another seed has led through most of these. */
  for (guint k = 0; k < failed->len && !ncl_problem_is_cancelled (problem); k++)
    ncl_locus_tracer_trace (tracer, g_array_index (failed, NclLocusSeed, k), TRUE);
}

NclLoci *
ncl_loci_find (const NclProblem *problem, const NclSweep *sweeps, const NclRange *domain)
{
  NclLoci *result = ncl_loci_new (sweeps);

  if (ncl_problem_is_draft (problem))
    return result;

  const gboolean is_scheme = !ncl_map_is_truth (problem->map);
  g_autoptr (NclMap) true_map = ncl_map_new (problem->map->model, NCL_REFERENCE, NULL);
  g_autoptr (GArray) seeds = g_array_new (FALSE, FALSE, sizeof (NclLocusSeed));
  Grid grid = { problem, sweeps, ncl_problem_order (problem) > SMALL_ORDER ? FEW_LINES : LINES,
                .true_map = true_map };

  ncl_parallel_for (2 * grid.n_lines, follow_truth, &grid);
  if (is_scheme)
    ncl_parallel_for (2 * grid.n_lines, follow_scheme, &grid);
  /* The middle comes first, as a model is often degenerate at the ends of its ranges. */
  for (guint k = 0; k < 2 * grid.n_lines; k++) {
    const guint index = (k + grid.n_lines - 1) % (2 * grid.n_lines);
    g_autoptr (NclBranches) truth = grid.truths[index], own = grid.lines[index];
    const NclBranches *line = is_scheme ? own : truth;

    result->partial |= truth != NULL && (truth->has_continuum || truth->has_degenerate);
    if (line != NULL)
      sow (&grid, index, line->bifurcations, seeds);
  }
  g_array_sort (seeds, compare_seeds);
  trace_seeds (problem, domain, seeds, result);
  return result;
}
