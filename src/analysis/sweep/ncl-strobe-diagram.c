#include "ncl-strobe-diagram.h"

#include "ncl-parallel.h"
#include "ncl-strobe.h"

static const NclAllowance COLUMNS = { 64, 448 }, STARTS = { 2, 4 }, TRANSIENT = { 24, 150 },
                          KEPT = { 12, 80 };
#define COLUMNS_SAVING 4

/* Extents are measured over this share of the periods that are kept. */
#define MEASURED_SHARE 0.25

typedef struct {
  const NclProblem *problem;
  const NclDiagramSpec *spec;
  NclDiagram *result;
} Job;

NclDiagramSpec
ncl_strobe_diagram_plan (const NclProblem *problem, NclSweep sweep)
{
  return (NclDiagramSpec){
    .sweep = sweep,
    .columns = (guint)ceil (ncl_afford (problem, COLUMNS) * ncl_spare (problem, COLUMNS_SAVING)),
    .n_starts =
        (guint)round (ncl_afford_count (problem, STARTS) * ncl_spare (problem, STARTS.draft)),
    .discard = ncl_afford_count (problem, TRANSIENT),
    .keep = ncl_afford_count (problem, KEPT)
  };
}

/* The orbits of a column are followed by their extents. */
static float *
values_of (const Job *job, guint column, guint entry)
{
  return job->result->values + ((gsize)column * job->result->n_starts + entry) * job->spec->keep;
}

static float
to_float (double value)
{
  return (float)CLAMP (value, -G_MAXFLOAT, G_MAXFLOAT);
}

static void
end_orbit (const Job *job, guint column, guint start, NclRunStatus status, NclRange extent)
{
  const guint entry = job->spec->n_starts + start;
  float *ends = values_of (job, column, entry);

  job->result->holds[(gsize)column * job->result->n_starts + entry] = NCL_HOLDS_EXTENT;
  ends[0] = to_float (extent.lo);
  ends[1] = to_float (extent.hi);
  ends[2] = NAN;
  if (status != NCL_RUN_OK)
    ends[0] = *values_of (job, column, start) = NAN;
  if (status == NCL_RUN_DIVERGED)
    job->result->diverged[column] += 1.0F / (float)job->spec->n_starts;
}

/* A lane for each column of the batch. Once all repeat themselves, a period more shows no more. */
static void
run_start (const Job *job, NclStrobe *strobe, guint first, guint count, guint start)
{
  const NclDiagramSpec *spec = job->spec;
  const gsize n = ncl_problem_order (job->problem);
  g_autofree NclRange *extents = g_new0 (NclRange, count * n);
  gboolean moves = TRUE;

  for (gsize k = 0; k < count * n; k++)
    extents[k] = NCL_EMPTY_RANGE;
  for (guint lane = 0; lane < count; lane++) {
    ncl_strobe_move (strobe, ncl_diagram_column_value (spec->sweep, spec->columns, first + lane));
    ncl_strobe_load (strobe, lane, spec->starts + start * n);
  }
  for (guint64 k = 0; k < spec->discard && moves && !ncl_problem_is_cancelled (job->problem); k++)
    moves = ncl_strobe_advance (strobe, count, NULL);
  for (guint k = 0; k < spec->keep && !ncl_problem_is_cancelled (job->problem); k++) {
    if (moves || k == 0)
      moves &= ncl_strobe_advance (strobe, count, k < MEASURED_SHARE * spec->keep ? extents : NULL);
    for (guint lane = 0; lane < count; lane++)
      values_of (job, first + lane, start)[k] =
          to_float (ncl_strobe_state (strobe, lane)[spec->variable]);
  }
  for (guint lane = 0; lane < count; lane++)
    end_orbit (job, first + lane, start, ncl_strobe_status (strobe, lane),
               extents[lane * n + spec->variable]);
}

static void
run_batch (guint index, gpointer data)
{
  const Job *job = data;
  const guint first = index * NCL_LANES;
  g_autoptr (NclStrobe) strobe = ncl_strobe_new (job->problem, &job->spec->sweep);

  for (guint start = 0; start < job->spec->n_starts; start++)
    run_start (job, strobe, first, MIN (NCL_LANES, job->spec->columns - first), start);
}

NclDiagram *
ncl_strobe_diagram_new (const NclProblem *problem, const NclDiagramSpec *spec)
{
  const gsize orbits = 2 * (gsize)spec->columns * spec->n_starts, kept = orbits * spec->keep;
  Job job = { problem, spec, g_new (NclDiagram, 1) };

  *job.result = (NclDiagram){ .sweep = spec->sweep,
                              .columns = spec->columns,
                              .n_starts = 2 * spec->n_starts,
                              .keep = spec->keep,
                              .holds = g_new0 (NclHolds, orbits),
                              .values = g_new0 (float, kept),
                              .diverged = g_new0 (float, spec->columns) };
  ncl_parallel_for ((spec->columns + NCL_LANES - 1) / NCL_LANES, run_batch, &job);
  return job.result;
}
