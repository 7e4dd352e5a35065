#include "ncl-jump-cycles.h"

#include "ncl-sampling.h"
#include "ncl-trajectory.h"

#include <string.h>

#define MAX_JUMPS_IN_CYCLE 32
/* In boxes: the cycle has closed within this, which is well above each solver's error. */
#define CLOSED 1e-10
#define CLOSED_IN_DRAFT 1e-6
/* A solution that closes in from alternate sides comes back nearer after two turns than after one,
 * by no more than this factor unless it is about to split. */
#define ALTERNATION 300
/* In boxes: where the neighbor starts, and how near it must come. */
#define NEIGHBOR 1e-3
#define DRAWN_IN 1e-4
/* The next turn must last as long to within this share. */
#define SAME_PERIOD 1e-4

static const NclAllowance STEPS = { 2000, 30000 };

/* The last jumps, each with the state after it and then the time. */
typedef struct {
  NclTrajectory path;
  guint n;
  guint64 count;
  double jumps[MAX_JUMPS_IN_CYCLE + 1][NCL_MAX_ORDER];
} Record;

static double *
jump_before (Record *self, guint back)
{
  return self->jumps[(self->count - back) % G_N_ELEMENTS (self->jumps)];
}

static gboolean
go_to_jump (Record *self)
{
  const NclFlow *flow = self->path.flow;

  while (ncl_flow_jumps (flow)->count == self->count)
    if (!ncl_trajectory_step (&self->path) || self->path.status != NCL_RUN_OK)
      return FALSE;
  self->count++;
  memcpy (jump_before (self, 0), ncl_flow_state (flow), self->n * sizeof (double));
  jump_before (self, 0)[self->n] = ncl_flow_elapsed (flow);
  return TRUE;
}

/* The fewest jumps after which the solution is back within this distance, or 0. */
static guint
count_to_return (Record *self, double within)
{
  for (guint back = 1; back < self->count && back <= MAX_JUMPS_IN_CYCLE; back++)
    if (ncl_box_distance (self->path.problem->box, self->n, jump_before (self, 0),
                          jump_before (self, back))
        < within)
      return back;
  return 0;
}

static void
start (Record *self, const double *state)
{
  self->count = 0;
  ncl_trajectory_start (&self->path, state);
}

static gboolean
draws_in (Record *self, const double *state)
{
  const NclRange *box = self->path.problem->box;
  double beside[NCL_MAX_VARIABLES];

  ncl_box_nudge (box, self->n, state, NEIGHBOR, beside);
  start (self, beside);
  while (go_to_jump (self))
    if (ncl_box_distance (box, self->n, state, jump_before (self, 0)) < DRAWN_IN)
      return TRUE;
  return FALSE;
}

double
ncl_jump_cycle_find (const NclProblem *truth, double *state)
{
  const gboolean is_draft = ncl_problem_is_draft (truth);
  const double closed = is_draft ? CLOSED_IN_DRAFT : CLOSED;
  g_autoptr (NclFlow) flow = ncl_flow_new (truth->map->model, truth->values,
                                           is_draft ? NCL_ACCURACY_PLOT : NCL_ACCURACY_PRECISE);
  g_autofree Record *self = g_new0 (Record, 1);

  self->n = ncl_problem_order (truth);
  self->path = (NclTrajectory){ .problem = truth,
                                .flow = flow,
                                .duration = NCL_FOREVER,
                                .max_steps = ncl_afford_count (truth, STEPS) };
  start (self, state);
  while (count_to_return (self, closed) == 0)
    if (!go_to_jump (self))
      return NAN;

  const guint turn = count_to_return (self, ALTERNATION * closed);
  const double period = jump_before (self, 0)[self->n] - jump_before (self, turn)[self->n];
  memcpy (state, jump_before (self, 0), self->n * sizeof *state);

  /* Bounces that die out come back to the same place too, but their times shrink. */
  for (guint k = 0; k < turn; k++)
    if (!go_to_jump (self))
      return NAN;
  return fabs (jump_before (self, 0)[self->n] - jump_before (self, turn)[self->n] - period)
                     < SAME_PERIOD * period
                 && draws_in (self, state)
             ? period
             : NAN;
}
