#include "ncl-derive.h"
#include "ncl-loop-equations.h"

#include <string.h>

typedef struct {
  NclLoopEquations equations;
  NclProgram *program; /* the rates, their derivatives by the swept value, and the Jacobian */
  double *local;       /* the same for the stages of one interval, in the loop's coordinates */
  double *rows;        /* the equations of those stages */
  gsize first_row[NCL_MAX_VARIABLES]; /* of each variable, whose stages follow one another */
} Collocation;

/* Each level of a total has a cycle of its own, and none of them is isolated. Rates that lead back
 * to the start's level are the same on it, and leave only its cycle. */
static void
hold_to_levels (const NclProblem *problem, NclGraph *graph, NclExpr *rates)
{
  const gsize n = ncl_problem_order (problem);

  ncl_problem_balance (problem, problem->map, graph, rates);
  for (gsize k = 0; k < ncl_problem_count_totals (problem); k++) {
    const guint pivot = problem->totals->pivots[k];

    for (guint i = pivot + 1; i < n; i++)
      rates[pivot] = ncl_add (
          graph, rates[pivot],
          ncl_mul (graph, ncl_const (graph, problem->totals->weights[k * n + i]), rates[i]));
    rates[pivot] = ncl_neg (graph, rates[pivot]);
  }
}

/* Puts first the variable with the fewest neighbors left, so that elimination fills in few zeros
 * (Tinney and Walker, Proc. IEEE 55, 1967). */
static void
order_variables (guint n, const NclExpr *jacobian, gsize *first_row)
{
  G_STATIC_ASSERT (NCL_MAX_VARIABLES <= 64);
  guint64 neighbors[NCL_MAX_VARIABLES] = { 0 }, done = 0;

  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      neighbors[i] |=
          (guint64)(i == j || jacobian[i * n + j] != NCL_ZERO || jacobian[j * n + i] != NCL_ZERO)
          << j;
  for (gsize k = 0; k < n; k++) {
    guint next = 0;
    int fewest = G_MAXINT;

    for (guint i = 0; i < n; i++)
      if ((done >> i & 1) == 0 && __builtin_popcountll (neighbors[i] & ~done) < fewest) {
        fewest = __builtin_popcountll (neighbors[i] & ~done);
        next = i;
      }
    first_row[next] = k * NCL_STAGES;
    done |= (guint64)1 << next;
    for (guint i = 0; i < n; i++)
      neighbors[i] |= (neighbors[next] >> i & 1) != 0 ? neighbors[next] : 0;
  }
}

static NclProgram *
compile (const NclProblem *problem, guint slot, gsize *first_row)
{
  const guint n = ncl_problem_order (problem);
  g_autoptr (NclGraph) graph = ncl_graph_copy (problem->map->graph);
  g_autofree NclExpr *outputs = g_new (NclExpr, (gsize)n * (n + 2));

  hold_to_levels (problem, graph, outputs);
  ncl_derive_jacobian (graph, outputs, n, slot, 1, outputs + n);
  ncl_derive_jacobian (graph, outputs, n, 0, n, outputs + 2 * (gsize)n);
  order_variables (n, outputs + 2 * (gsize)n, first_row);
  return ncl_program_new (
      &(NclProgramSpec){ graph, outputs, n * (n + 2), problem->values, n, &slot, 1, TRUE });
}

static void
bind (Collocation *self, const NclLoop *loop)
{
  const double value = ncl_spacing_at (self->equations.span, loop->place);
  double *lanes = ncl_program_input (self->program, loop->n);

  for (guint lane = 0; lane < NCL_LANES; lane++)
    lanes[lane] = value;
  ncl_program_prepare (self->program);
}

static void
load_lane (Collocation *self, const NclLoop *loop, const double *u, gsize lane)
{
  double state[NCL_MAX_VARIABLES], *inputs = ncl_program_input (self->program, 0);

  ncl_loop_to_state (loop, self->equations.family->problem->box, u, state);
  for (gsize i = 0; i < loop->n; i++)
    inputs[i * NCL_LANES + lane] = state[i];
}

/* The outputs of `count` lanes from `first`, in the loop's coordinates, one lane after another. */
static void
read_lanes (Collocation *self, const NclLoop *loop, gsize first, gsize count)
{
  const gsize n = loop->n, length = n * (n + 2);
  const NclRange *box = self->equations.family->problem->box;
  const double *inputs = ncl_program_input (self->program, 0) + first;
  double stretch[NCL_MAX_VARIABLES] = { 0 };

  for (guint k = 0; k < length; k++) {
    const double *output = ncl_program_output (self->program, k) + first;

    for (gsize lane = 0; lane < count; lane++)
      self->local[lane * length + k] = output[lane];
  }
  for (gsize lane = 0; lane < count; lane++) {
    double *rates = self->local + lane * length, *jacobian = rates + 2 * n;

    for (guint i = 0; i < n; i++)
      stretch[i] = ncl_loop_is_log (loop, i) ? NCL_LOG_UNIT * inputs[(gsize)i * NCL_LANES + lane]
                                             : ncl_range_width (box[i]);
    for (guint i = 0; i < n; i++) {
      const double shrink = 1 / stretch[i];

      rates[i] *= shrink;
      rates[n + i] *= shrink;
      for (gsize j = 0; j < n; j++)
        jacobian[i * n + j] *= stretch[j] * shrink;
      jacobian[i * n + i] -= ncl_loop_is_log (loop, i) ? NCL_LOG_UNIT * rates[i] : 0;
    }
  }
}

static void
find_rates (NclLoopEquations *equations, const NclLoop *loop, const double *u, gsize stride,
            gsize count, double *rates, double *jacobians)
{
  Collocation *self = (Collocation *)equations;
  const gsize n = loop->n;

  bind (self, loop);
  for (gsize first = 0; first < count; first += NCL_LANES) {
    const guint lanes = (guint)MIN (count - first, NCL_LANES);

    for (gsize lane = 0; lane < lanes; lane++)
      load_lane (self, loop, u + (first + lane) * stride, lane);
    ncl_program_run (self->program, lanes);
    for (gsize lane = 0; lane < lanes; lane++) {
      read_lanes (self, loop, lane, 1);
      memcpy (rates + (first + lane) * n, self->local, n * sizeof *rates);
      if (jacobians != NULL)
        memcpy (jacobians + (first + lane) * n * n, self->local + 2 * n, n * n * sizeof *rates);
    }
  }
}

/* At each stage the polynomial's slope is the rate. The unknowns are the changes of the stages, and
 * the right-hand sides are in the order of a link. */
static void
write_stages (Collocation *self, const NclLoop *loop, guint interval)
{
  const NclBasis *basis = ncl_basis ();
  const NclSpacing span = self->equations.span;
  const gsize n = loop->n, size = NCL_STAGES * n, width = size + n + NCL_LINK_EXTRAS;
  const double duration = loop->durations[interval],
               by_place = ncl_spacing_width_at (span, *ncl_program_input (self->program, loop->n));
  double velocity[NCL_MAX_VARIABLES];

  memset (self->rows, 0, size * width * sizeof (double));
  for (guint stage = 0; stage < NCL_STAGES; stage++) {
    const double *rates = self->local + stage * n * (n + 2), *jacobian = rates + 2 * n,
                 *slopes = basis->slopes[stage + 1];

    ncl_loop_velocity (loop, interval, stage + 1, velocity);
    for (gsize i = 0; i < n; i++) {
      double *row = self->rows + (self->first_row[i] + stage) * width, *right = row + size;

      for (gsize other = 0; other < NCL_STAGES; other++)
        row[self->first_row[i] + other] = slopes[other + 1];
      for (gsize j = 0; j < n; j++)
        row[self->first_row[j] + stage] -= duration * jacobian[i * n + j];
      right[i] = -slopes[0];
      right[n + NCL_BY_PERIOD] = duration * rates[i];
      right[n + NCL_BY_PLACE] = duration * rates[n + i] * by_place;
      right[n + NCL_RESIDUAL] = duration * (rates[i] - velocity[i]);
      self->equations.divergence += duration * basis->quadrature[stage + 1] * jacobian[i * n + i];
    }
  }
}

/* The polynomial ends where the next begins. */
static void
link_interval (Collocation *self, const NclLoop *loop, guint interval)
{
  const double *weights = ncl_basis ()->end;
  const gsize n = loop->n, size = NCL_STAGES * n, columns = n + NCL_LINK_EXTRAS;
  double *stages = ncl_link (&self->equations, loop, interval, 1),
         *last = ncl_link (&self->equations, loop, interval, loop->per), end[NCL_MAX_VARIABLES];

  write_stages (self, loop, interval);
  ncl_eliminate (size, size + columns, self->rows);
  for (gsize stage = 0; stage < NCL_STAGES; stage++)
    for (gsize i = 0; i < n; i++)
      memcpy (stages + (stage * n + i) * columns,
              self->rows + (self->first_row[i] + stage) * (size + columns) + size,
              columns * sizeof *stages);
  memset (last, 0, n * columns * sizeof *last);
  for (gsize stage = 0; stage < NCL_STAGES; stage++)
    for (gsize k = 0; k < n * columns; k++)
      last[k] += weights[stage + 1] * stages[stage * n * columns + k];
  ncl_loop_within (loop, interval, 1, end);
  for (gsize i = 0; i < n; i++) {
    last[i * columns + i] += weights[0];
    last[i * columns + n + NCL_RESIDUAL] += end[i] - ncl_loop_node (loop, interval + 1, 0)[i];
  }
}

static gboolean
linearize (NclLoopEquations *equations, const NclLoop *loop)
{
  Collocation *self = (Collocation *)equations;

  bind (self, loop);
  equations->divergence = 0;
  for (guint first = 0; first < loop->count; first += NCL_LANES / NCL_STAGES) {
    const guint count = MIN (loop->count - first, NCL_LANES / NCL_STAGES);

    for (guint lane = 0; lane < count * NCL_STAGES; lane++)
      load_lane (self, loop, ncl_loop_node (loop, first + lane / NCL_STAGES, lane % NCL_STAGES + 1),
                 lane);
    ncl_program_run (self->program, count * NCL_STAGES);
    for (guint j = 0; j < count; j++) {
      read_lanes (self, loop, (gsize)j * NCL_STAGES, NCL_STAGES);
      link_interval (self, loop, first + j);
    }
  }
  return isfinite (equations->divergence);
}

static void
destroy (NclLoopEquations *equations)
{
  Collocation *self = (Collocation *)equations;

  ncl_program_free (self->program);
  g_free (self->local);
  g_free (self->rows);
}

NclLoopEquations *
ncl_collocation_new (NclFamily *family, NclSweep sweep)
{
  Collocation *self = g_new0 (Collocation, 1);
  const gsize n = family->own.n;

  self->equations =
      (NclLoopEquations){ family, ncl_spacing_of_sweep (sweep), .linearize = linearize,
                          .find_rates = find_rates, .destroy = destroy };
  self->program =
      compile (family->problem, ncl_sweep_slot (family->truth->model, sweep), self->first_row);
  self->local = g_new0 (double, NCL_STAGES *n *(n + 2));
  self->rows = g_new0 (double, NCL_STAGES *n *(NCL_FLOW_NODES * n + NCL_LINK_EXTRAS));
  return &self->equations;
}
