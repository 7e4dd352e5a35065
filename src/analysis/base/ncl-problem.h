/* What every analysis starts from. */
#pragma once

#include "ncl-spacing.h"
#include "ncl-stepper.h"
#include "ncl-tolerance.h"
#include "ncl-totals.h"

#include <gio/gio.h>

/* A budget says how much work an analysis may do, as a multiple of a draft's: a millisecond or two,
 * for a picture that follows a drag. Work is counted, never timed. Budgets below a draft's are
 * coarse: a window chooses them by the clock, so nothing that is made on one may outlast the drag.
 */
#define NCL_LEAST_BUDGET 0.01
#define NCL_DRAFT_BUDGET 1.0
#define NCL_FINAL_BUDGET 100.0

/* All borrowed. A cancelled analysis returns early, with a result that is only fit to be freed. */
typedef struct {
  const NclMap *map;
  const double *values; /* by slot, tuned for the map */
  const NclRange *box;  /* where most happens; it gives the variables' scales */
  NclPhi phi;
  double budget;
  GCancellable *cancellable; /* may be NULL */
  const NclRange *search; /* how far steady states are looked for and followed, which may be without
  end; NULL for the box alone */
  const NclTotals *totals; /* only the states on their levels count; may be NULL */
  /* On a coarse budget, the fixed points of the picture before, as n doubles each; else NULL. */
  const GArray *guesses;
} NclProblem;

static inline guint
ncl_problem_order (const NclProblem *self)
{
  return self->map->model->n;
}

static inline double
ncl_problem_step (const NclProblem *self)
{
  return self->values[ncl_slot_step (self->map->model)];
}

static inline double
ncl_problem_limit (const NclProblem *self)
{
  return self->values[ncl_slot_limit (self->map->model)];
}

static inline double
ncl_problem_time_scale (const NclProblem *self)
{
  return self->values[ncl_slot_time_scale (self->map->model)];
}

static inline const NclRange *
ncl_problem_search (const NclProblem *self)
{
  return self->search != NULL ? self->search : self->box;
}

static inline guint
ncl_problem_count_totals (const NclProblem *self)
{
  return self->totals != NULL ? self->totals->count : 0;
}

static inline gboolean
ncl_problem_is_cancelled (const NclProblem *self)
{
  return self->cancellable != NULL && g_cancellable_is_cancelled (self->cancellable);
}

/* A draft skips the checks that only a final result needs. */
static inline gboolean
ncl_problem_is_draft (const NclProblem *self)
{
  return self->budget < NCL_FINAL_BUDGET;
}

static inline gboolean
ncl_problem_is_coarse (const NclProblem *self)
{
  return self->budget < NCL_DRAFT_BUDGET;
}

/* How much of something, be it steps, cells or operations, the two named budgets buy. */
typedef struct {
  double draft, final;
} NclAllowance;

/* What the problem's budget buys, by geometric interpolation; the count is at least 1. */
double ncl_afford (const NclProblem *self, NclAllowance allowance);
guint ncl_afford_count (const NclProblem *self, NclAllowance allowance);

/* A coarse budget buys what a draft's does, except where this factor is applied. It is 1 for a
 * draft and falls to 1/`saving` at the least budget. */
double ncl_spare (const NclProblem *self, double saving);

/* The simple operations in one step of the map. */
guint ncl_problem_cost (const NclProblem *self);

/* Free with g_free(). */
double *ncl_problem_copy_values (const NclProblem *self);

/* For a program of `count` expressions in the variables alone. */
NclProgramSpec ncl_problem_spec (const NclProblem *self, const NclExpr *outputs, guint count);
/* The same where the time follows them as a further input. */
NclProgramSpec ncl_problem_timed_spec (const NclProblem *self, const NclExpr *outputs, guint count);

/* The n expressions, in a copy `graph` of the map's, that are zero at its fixed points. Each total
 * takes the place of the equation that it makes redundant. */
void ncl_problem_balance (const NclProblem *self, const NclMap *map, NclGraph *graph,
                          NclExpr *balance);

/* Moves a state onto the levels of the totals, and if need be toward `start`, which is on them,
 * until it is in the search. */
void ncl_problem_level (const NclProblem *self, const double *start, double *state);

/* The Jacobian of the model's rates. */
NclProgram *ncl_problem_compile_jacobian (const NclProblem *self);

/* The same problem, searched within `reach` boxes of `state`. `box` receives that region. */
NclProblem ncl_problem_around (const NclProblem *self, const double *state, double reach,
                               NclRange *box);

/* Of a drawn solution's error on the least budget, which saves three steps in five. */
#define NCL_DRAWING_EASING 100

/* A solver for solutions that are only drawn. On a coarse budget it may err by a pixel. */
NclFlow *ncl_problem_new_drawing_flow (const NclProblem *self);

/* The map to step in lanes: the problem's own, or for an ODE the adaptive one. */
NclMap *ncl_problem_lane_map (const NclProblem *self);

/* The rates of the model, or for a map the change in one step, at `count` states. For state k,
 * variable i is at [i·count + k] in both arrays. */
void ncl_rates_at (const NclProblem *truth, const double *states, guint count, double *rates);
