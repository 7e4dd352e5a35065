#include "ncl-strobe-basins.h"

#include "ncl-basins-private.h"
#include "ncl-parallel.h"
#include "ncl-strobe.h"

#include <string.h>

/* In periods of the forcing. */
#define LONGEST_CYCLE 16
/* As shares of the box. An orbit repeats if it comes back within the first. Its cycle attracts if
 * starts at the second distance come to within the third; any orbit that does has joined it. */
#define REPEATS 2e-5
#define PUSH 2e-3
#define JOINED 5e-4
/* Scouts are sent from the undecided cells this often, as the first may miss a small basin. */
#define ROUNDS 3
#define CELLS_IN_TASK 1024
/* Spreads the scouts over the cells without keeping step with the rows. */
#define GOLDEN_SHARE 0.6180339887498949

static const NclAllowance SCOUT_PERIODS = { 40, 600 }, CELL_PERIODS = { 30, 300 };
#define SCOUTS_SAVING 8

typedef struct {
  guint length;
  double points[LONGEST_CYCLE][NCL_MAX_VARIABLES];
} Cycle;

typedef struct {
  const NclProblem *problem;
  const NclSlice *slice;
  guint n;
  NclBasins *result;
  GArray *cycles, *attractors; /* of Cycle and of NclAttractor, in step */
  GArray *open;                /* the numbers of the undecided cells */
} Job;

static gboolean
are_near (const Job *self, const double *a, const double *b, double share)
{
  for (guint i = 0; i < self->n; i++)
    if (!(fabs (a[i] - b[i]) <= share * ncl_range_width (self->problem->box[i])))
      return FALSE;
  return TRUE;
}

static gboolean
has_joined (const Job *self, const Cycle *cycle, const double *state)
{
  for (guint k = 0; k < cycle->length; k++)
    if (are_near (self, cycle->points[k], state, JOINED))
      return TRUE;
  return FALSE;
}

static guint8
cell_of (const Job *self, const NclStrobe *strobe, guint lane)
{
  if (ncl_strobe_status (strobe, lane) == NCL_RUN_DIVERGED)
    return NCL_CELL_DIVERGED;
  for (guint k = 0; k < self->cycles->len; k++)
    if (has_joined (self, &g_array_index (self->cycles, Cycle, k), ncl_strobe_state (strobe, lane)))
      return (guint8)(NCL_CELL_ATTRACTOR + k);
  return NCL_CELL_UNDECIDED;
}

/* The cycle through a state, if it has one, and the extent of its whole oscillation. An orbit that
 * is still closing in from alternate sides repeats after twice its length first, so one that has
 * joined an earlier point without repeating it has no cycle yet. */
static gboolean
trace_cycle (const Job *self, NclStrobe *probe, const double *state, Cycle *cycle, NclRange *extent)
{
  ncl_box_start (extent, self->n, state);
  ncl_strobe_load (probe, 0, state);
  for (cycle->length = 0; cycle->length < LONGEST_CYCLE;) {
    memcpy (cycle->points[cycle->length++], ncl_strobe_state (probe, 0), self->n * sizeof *state);
    ncl_strobe_advance (probe, 1, extent);
    if (ncl_strobe_status (probe, 0) != NCL_RUN_OK)
      return FALSE;
    if (are_near (self, state, ncl_strobe_state (probe, 0), JOINED))
      return are_near (self, state, ncl_strobe_state (probe, 0), REPEATS);
  }
  return FALSE;
}

/* Pushes the cycle each way along a variable. */
static gboolean
returns_after_push (const Job *self, NclStrobe *probe, const Cycle *cycle, guint variable)
{
  const guint periods = ncl_afford_count (self->problem, SCOUT_PERIODS);
  double state[NCL_MAX_VARIABLES];
  guint stay = 0;

  for (guint lane = 0; lane < 2; lane++) {
    memcpy (state, cycle->points[0], self->n * sizeof *state);
    state[variable] += (lane == 0 ? PUSH : -PUSH) * ncl_range_width (self->problem->box[variable]);
    ncl_strobe_load (probe, lane, state);
  }
  /* Passing by is no return. */
  for (guint k = 0;
       k < periods && stay < LONGEST_CYCLE && !ncl_problem_is_cancelled (self->problem); k++) {
    ncl_strobe_advance (probe, 2, NULL);
    stay = has_joined (self, cycle, ncl_strobe_state (probe, 0))
                   && has_joined (self, cycle, ncl_strobe_state (probe, 1))
               ? stay + 1
               : 0;
  }
  return stay == LONGEST_CYCLE;
}

static void
try_attractor (Job *self, NclStrobe *probe, const double *state)
{
  NclAttractor found = { NCL_ATTRACTOR_CYCLE,
                         .fate = { NCL_FATE_CYCLE, NCL_REASON_RECURRENCE, .point = -1 } };
  Cycle cycle;

  if (!trace_cycle (self, probe, state, &cycle, found.fate.extent))
    return;
  for (guint i = 0; i < self->n; i++) {
    /* A response of no amplitude is still matched with a scheme's to within a push. */
    const double doubt = PUSH * ncl_range_width (self->problem->box[i]);

    if (!returns_after_push (self, probe, &cycle, i))
      return;
    found.fate.state[i] = state[i];
    found.fate.extent[i].lo -= doubt;
    found.fate.extent[i].hi += doubt;
  }
  found.fate.steps = cycle.length;
  g_array_append_val (self->cycles, cycle);
  g_array_append_val (self->attractors, found);
}

static void
load_cell (const Job *self, NclStrobe *strobe, guint lane, guint cell)
{
  double state[NCL_MAX_VARIABLES];

  ncl_slice_start (self->slice, self->n, cell, state);
  ncl_strobe_load (strobe, lane, state);
}

/* Follows a sample of the undecided cells for long. Says whether any then has a known fate. */
static gboolean
scout (Job *self, guint round)
{
  const guint count = MIN (self->open->len,
                           (guint)ceil (NCL_LANES * ncl_spare (self->problem, SCOUTS_SAVING))),
              known = self->cycles->len, periods = ncl_afford_count (self->problem, SCOUT_PERIODS);
  g_autoptr (NclStrobe) strobe = ncl_strobe_new (self->problem, NULL),
                        probe = ncl_strobe_new (self->problem, NULL);
  gboolean diverges = FALSE;

  for (guint lane = 0; lane < count; lane++) {
    const double place = (lane + fmod ((lane + round) * GOLDEN_SHARE, 1)) / count;

    load_cell (self, strobe, lane,
               g_array_index (self->open, guint, (guint)(place * self->open->len)));
  }
  for (guint k = 0; k < periods && !ncl_problem_is_cancelled (self->problem); k++)
    ncl_strobe_advance (strobe, count, NULL);
  /* Under chaos every try fails, so a coarse picture stops at the first that does. */
  for (guint lane = 0, has_failed = FALSE;
       lane < count && !ncl_problem_is_cancelled (self->problem); lane++) {
    const guint before = self->cycles->len;

    diverges |= ncl_strobe_status (strobe, lane) == NCL_RUN_DIVERGED;
    if (has_failed || ncl_strobe_status (strobe, lane) != NCL_RUN_OK || before == NCL_MAX_ATTRACTORS
        || cell_of (self, strobe, lane) != NCL_CELL_UNDECIDED)
      continue;
    try_attractor (self, probe, ncl_strobe_state (strobe, lane));
    has_failed = self->cycles->len == before && ncl_problem_is_coarse (self->problem);
  }
  return self->cycles->len > known || (diverges && round == 0);
}

/* A lane whose cell is done with takes the next one, or else that of the last lane. */
static void
follow_cells (guint index, gpointer data)
{
  const Job *self = data;
  const guint end = MIN ((index + 1) * CELLS_IN_TASK, self->open->len),
              periods = ncl_afford_count (self->problem, CELL_PERIODS);
  g_autoptr (NclStrobe) strobe = ncl_strobe_new (self->problem, NULL);
  guint cells[NCL_LANES], ages[NCL_LANES], count = 0;

  for (guint next = index * CELLS_IN_TASK;
       (next < end || count > 0) && !ncl_problem_is_cancelled (self->problem);) {
    for (; count < NCL_LANES && next < end; count++) {
      cells[count] = g_array_index (self->open, guint, next++);
      ages[count] = 0;
      load_cell (self, strobe, count, cells[count]);
    }
    ncl_strobe_advance (strobe, count, NULL);
    for (guint lane = count; lane-- > 0;) {
      const guint8 fate = self->result->cells[cells[lane]] = cell_of (self, strobe, lane);

      if (fate == NCL_CELL_UNDECIDED && ++ages[lane] < periods
          && ncl_strobe_status (strobe, lane) == NCL_RUN_OK)
        continue;
      count--;
      cells[lane] = cells[count];
      ages[lane] = ages[count];
      ncl_strobe_load (strobe, lane, ncl_strobe_state (strobe, count));
    }
  }
}

NclBasins *
ncl_strobe_basins_new (const NclProblem *problem, const NclSlice *slice, const NclBasins *truth)
{
  g_autoptr (GArray) cycles = g_array_new (FALSE, FALSE, sizeof (Cycle)),
                     attractors = g_array_new (FALSE, FALSE, sizeof (NclAttractor)),
                     open = g_array_new (FALSE, FALSE, sizeof (guint));
  const guint n = ncl_problem_order (problem);
  NclBasins *self = ncl_basins_begin (slice, n);
  Job job = { problem, slice, n, self, cycles, attractors, open };

  for (guint round = 0; round < ROUNDS; round++) {
    g_array_set_size (open, 0);
    for (guint cell = 0; cell < ncl_basins_count_cells (self); cell++)
      if (self->cells[cell] == NCL_CELL_UNDECIDED)
        g_array_append_val (open, cell);
    if (open->len == 0 || !scout (&job, round))
      break;
    ncl_parallel_for ((open->len + CELLS_IN_TASK - 1) / CELLS_IN_TASK, follow_cells, &job);
  }
  ncl_basins_tally (self, attractors);
  if (truth != NULL)
    ncl_basins_compare (self, truth, problem);
  return self;
}
