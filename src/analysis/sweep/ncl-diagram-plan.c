/* Chooses how much of an orbit diagram to compute. */
#include "ncl-diagram.h"

#define LEAST_COLUMNS 64
/* Of columns on the least budget, and of their least number. */
#define SAVING 24
#define LEAST_SAVING 4
/* A sweep of the step is planned for a short one, this far along it. */
#define SHORT_STEP 0.02
/* An adaptive step takes the rates six times, and estimates its error. */
#define ADAPTIVE_COST 8
/* Oscillations are watched for at most this share of the transient; a draft's is too short. */
#define SWING_SHARE 0.5

static const NclAllowance OPERATIONS = { 6e7, 1.5e10 }, LYAPUNOV_STEPS = { 30, 1000 };
/* For a map. Transients last a time, not a number of steps: so many runs. */
static const NclAllowance COLUMNS = { 800, 1400 }, STARTS = { 2, NCL_MAX_DIAGRAM_STARTS },
                          KEPT = { 100, 150 }, TRANSIENT_RUNS = { 2, 20 },
                          LEAST_TRANSIENT = { 400, 3000 }, MOST_TRANSIENT = { 3000, 60000 };
/* For the ODE, whose cycles need only their extents. */
static const NclAllowance ODE_COLUMNS = { 64, 400 }, ODE_STARTS = { 2, 4 },
                          ODE_STEPS = { 420, 3500 };

NclDiagramSpec
ncl_diagram_plan (const NclProblem *problem, NclSweep sweep, double run, gboolean exponents)
{
  const gboolean is_ode = problem->map->kind == NCL_MAP_FLOW;
  const double step = sweep.parameter == NCL_SWEEP_DT
                          ? ncl_spacing_at (ncl_spacing_of_sweep (sweep), SHORT_STEP)
                          : ncl_problem_step (problem);
  const double transient =
      CLAMP (ncl_afford (problem, TRANSIENT_RUNS) * run / step,
             ncl_afford (problem, LEAST_TRANSIENT), ncl_afford (problem, MOST_TRANSIENT));
  NclDiagramSpec spec = { .sweep = sweep,
                          .n_starts = ncl_afford_count (problem, is_ode ? ODE_STARTS : STARTS),
                          .discard =
                              (guint64)(is_ode ? ncl_afford (problem, ODE_STEPS) : transient),
                          .kind = is_ode ? NCL_KEEP_EXTENTS : NCL_KEEP_ITERATES,
                          .keep = is_ode ? 0 : ncl_afford_count (problem, KEPT),
                          .lyapunov_steps =
                              exponents ? ncl_afford_count (problem, LYAPUNOV_STEPS) : 0 };

  if (!ncl_problem_is_draft (problem) && !problem->map->model->is_map)
    spec.swing_steps = (guint64)(SWING_SHARE * (double)spec.discard);

  /* A costly step gets fewer columns, never a shorter transient. */
  const double column_cost = ncl_problem_cost (problem) * (is_ode ? ADAPTIVE_COST : 1.0)
                             * spec.n_starts * (double)(spec.discard + spec.keep);
  const double columns = MIN (ncl_afford (problem, OPERATIONS) / column_cost,
                              ncl_afford (problem, is_ode ? ODE_COLUMNS : COLUMNS));
  spec.columns = (guint)MAX (columns * ncl_spare (problem, SAVING),
                             LEAST_COLUMNS * ncl_spare (problem, LEAST_SAVING));
  return spec;
}
