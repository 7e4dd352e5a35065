#include "ncl-strobe-diagram.h"

#include "ncl-parallel.h"
#include "ncl-strobe.h"

static const NclAllowance COLUMNS = { 64, 448 }, STARTS = { 2, 4 }, TRANSIENT = { 24, 150 },
                          KEPT = { 12, 80 };

typedef struct {
  const NclProblem *problem;
  const NclDiagramSpec *spec;
  NclDiagram *result;
} Job;

NclDiagramSpec
ncl_strobe_diagram_plan (const NclProblem *problem, NclSweep sweep)
{
  return (NclDiagramSpec){ .sweep = sweep,
                           .columns = ncl_afford_count (problem, COLUMNS),
                           .n_starts = ncl_afford_count (problem, STARTS),
                           .discard = ncl_afford_count (problem, TRANSIENT),
                           .keep = ncl_afford_count (problem, KEPT) };
}

/* A lane for each column of the batch, with one start after another. */
static void
run_batch (guint index, gpointer data)
{
  const Job *job = data;
  const NclDiagramSpec *spec = job->spec;
  const guint first = index * NCL_LANES, count = MIN (NCL_LANES, spec->columns - first);
  const gsize stride = (gsize)spec->n_starts * spec->keep;
  g_autoptr (NclStrobe) strobe = ncl_strobe_new (job->problem, &spec->sweep);

  for (gsize start = 0; start < spec->n_starts; start++) {
    float *values = job->result->values + first * stride + start * spec->keep;

    for (guint lane = 0; lane < count; lane++) {
      ncl_strobe_move (strobe, ncl_diagram_column_value (spec->sweep, spec->columns, first + lane));
      ncl_strobe_load (strobe, lane, spec->starts + start * ncl_problem_order (job->problem));
    }
    for (guint64 k = 0; k < spec->discard + spec->keep && !ncl_problem_is_cancelled (job->problem);
         k++) {
      ncl_strobe_advance (strobe, count, NULL);
      for (guint lane = 0; lane < count && k >= spec->discard; lane++)
        values[lane * stride + k - spec->discard] =
            (float)CLAMP (ncl_strobe_state (strobe, lane)[spec->variable], -G_MAXFLOAT, G_MAXFLOAT);
    }
    for (guint lane = 0; lane < count; lane++) {
      if (ncl_strobe_status (strobe, lane) != NCL_RUN_OK)
        values[lane * stride] = NAN;
      if (ncl_strobe_status (strobe, lane) == NCL_RUN_DIVERGED)
        job->result->diverged[first + lane] += 1.0F / (float)spec->n_starts;
    }
  }
}

NclDiagram *
ncl_strobe_diagram_new (const NclProblem *problem, const NclDiagramSpec *spec)
{
  const gsize orbits = (gsize)spec->columns * spec->n_starts, kept = orbits * spec->keep;
  Job job = { problem, spec, g_new (NclDiagram, 1) };

  *job.result = (NclDiagram){ .sweep = spec->sweep,
                              .columns = spec->columns,
                              .n_starts = spec->n_starts,
                              .keep = spec->keep,
                              .holds = g_new0 (NclHolds, orbits),
                              .values = g_new0 (float, kept),
                              .diverged = g_new0 (float, spec->columns) };
  ncl_parallel_for ((spec->columns + NCL_LANES - 1) / NCL_LANES, run_batch, &job);
  return job.result;
}
