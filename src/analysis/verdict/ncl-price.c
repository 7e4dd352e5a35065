#include "ncl-price.h"

/* A map's invariants are confirmed over no more steps than this. */
#define MAP_STEPS 1000
/* A run may be shorter than one wobble, so a suspect orbit is followed for this many runs, and for
 * at least the second number of steps. */
#define LONGER 4
#define LEAST_LONGER_STEPS 4096

/* On a coarse budget, a pace is judged over no more steps than this. */
#define COARSE_STEPS 2000

/* For each orbit of the scheme. */
static const NclAllowance OPERATIONS = { 5e5, 2e8 };

NclBaseline *
ncl_baseline_new (const NclProblem *truth, const double *start, double duration)
{
  const NclModel *model = truth->map->model;
  NclBaseline *self = g_new (NclBaseline, 1);

  if (model->is_map) {
    g_autoptr (GPtrArray) orbits = ncl_orbits_true (truth, start, 1, MIN (duration, MAP_STEPS));
    self->path = g_ptr_array_steal_index (orbits, 0);
  } else {
    g_autoptr (NclFlow) flow = ncl_problem_new_drawing_flow (truth);
    self->path = ncl_orbit_solve (truth, flow, start, duration, INFINITY);
  }
  self->invariants = ncl_invariants_find (model, truth->values, start);
  ncl_invariants_confirm (self->invariants, self->path);
  return self;
}

void
ncl_baseline_free (NclBaseline *self)
{
  ncl_orbit_free (self->path);
  ncl_invariants_free (self->invariants);
  g_free (self);
}

static guint64
affordable_steps (const NclProblem *problem)
{
  return 1 + (guint64)(ncl_afford (problem, OPERATIONS) / ncl_problem_cost (problem));
}

static NclOrbit *
follow (NclPrice *self, const NclProblem *problem, const double *start, guint64 steps,
        guint64 total)
{
  const guint64 affordable = affordable_steps (problem);
  g_autoptr (GPtrArray) orbits =
      ncl_orbits_iterate (problem, start, 1, MIN (steps, affordable), MIN (total, affordable));

  self->complete &= total <= affordable;
  return g_ptr_array_steal_index (orbits, 0);
}

static void
measure_drifts (NclPrice *self, const NclInvariants *invariants, const NclOrbit *orbit)
{
  self->worst = NCL_DRIFT_NONE;
  for (guint k = 0; k < invariants->list->len; k++) {
    self->drifts[k] = ncl_drift_measure (invariants, k, orbit);
    if (self->drifts[k].kind > self->worst) {
      self->worst = self->drifts[k].kind;
      self->culprit = k;
    }
  }
}

NclPrice *
ncl_price_new (const NclProblem *problem, const NclBaseline *baseline, guint64 steps,
               const NclOrbit *known)
{
  const NclInvariants *invariants = baseline->invariants;
  const double *start = baseline->path->points;
  NclPrice *self = g_malloc0 (sizeof *self + invariants->list->len * sizeof (NclDrift));

  self->pace.factor = 1;
  self->complete = baseline->path->status != NCL_RUN_STALLED;
  if (ncl_map_is_truth (problem->map))
    return self;

  g_autoptr (NclOrbit) own = NULL;
  NclOrbit run = { .length = 0 };
  if (known != NULL && known->n_in_run == steps + 1 && known->status == NCL_RUN_OK) {
    run = *known;
    run.length = run.n_in_run = (guint)MIN (steps, affordable_steps (problem)) + 1;
    self->complete &= run.length == known->n_in_run;
  } else {
    const gboolean is_brief = ncl_problem_is_coarse (problem) && invariants->list->len == 0;
    const guint64 count = is_brief ? MIN (steps, COARSE_STEPS) : steps;

    own = follow (self, problem, start, count, count);
  }

  const NclOrbit *orbit = own != NULL ? own : &run;
  self->pace = ncl_pace_measure (orbit, baseline->path, problem->box);
  measure_drifts (self, invariants, orbit);
  if (self->worst >= NCL_DRIFT_WOBBLE && orbit->status == NCL_RUN_OK) {
    g_autoptr (NclOrbit) longer =
        follow (self, problem, start, steps, MAX (LONGER * steps, LEAST_LONGER_STEPS));

    measure_drifts (self, invariants, longer);
  }
  return self;
}
