#include "ncl-kinks.h"

#include "ncl-sampling.h"
#include "ncl-scaling.h"

#define DIRECTIONS 16
/* As shares of the box. A smooth Jacobian changes far less over the first than over the second. */
#define NEAR 1e-11
#define FAR 1e-8
#define SMOOTH_CHANGE 0.2
/* A change below this share of the largest entry may be rounding. */
#define LEAST_JUMP 1e-7

gboolean
ncl_model_has_kinks (const NclModel *model)
{
  g_autoptr (GArray) order = ncl_graph_reach (model->graph, model->jacobian, model->n * model->n);

  for (guint k = 0; k < order->len; k++) {
    const NclOp op = ncl_graph_node (model->graph, g_array_index (order, NclExpr, k)).op;
    if (op == NCL_OP_SELECT || op == NCL_OP_SIGN || op == NCL_OP_HEAV || ncl_op_is_comparison (op))
      return TRUE;
  }
  return FALSE;
}

/* The Jacobian `distance` away in the index-th direction, turned back into the box at an edge. */
static void
look_aside (const NclProblem *truth, NclProgram *jacobian, const double *state, guint index,
            double distance, double *matrix)
{
  const guint n = ncl_problem_order (truth);
  double x[NCL_MAX_VARIABLES];

  ncl_spread_point (index / 2, n, x);
  for (guint i = 0; i < n; i++) {
    const double shift = (index % 2 == 0 ? 1 : -1) * (2 * x[i] - 1) * distance
                         * (ncl_range_width (truth->box[i]) + fabs (state[i]));

    x[i] = state[i] + shift;
    if (!ncl_box_has (truth->box + i, 1, x + i, 0))
      x[i] = state[i] - shift;
  }
  ncl_evaluate_slopes (jacobian, x, n, matrix, n * n);
}

static gboolean
jumps (const double *at, const double *near, const double *far, gsize size)
{
  const double largest = ncl_largest_entry (near, size);

  for (gsize k = 0; k < size; k++)
    if (fabs (near[k] - at[k]) > fmax (SMOOTH_CHANGE * fabs (far[k] - at[k]), LEAST_JUMP * largest))
      return TRUE;
  return FALSE;
}

gboolean
ncl_point_has_sides (const NclPoint *point, const NclProblem *truth, NclProgram *jacobian)
{
  const guint n = ncl_problem_order (truth);
  const gsize size = (gsize)n * n;
  g_autofree double *at = g_new (double, 3 * size);
  double *near = at + size, *far = near + size;

  ncl_evaluate_slopes (jacobian, point->state, n, at, n * n);
  for (guint k = 0; k < DIRECTIONS; k++) {
    NclPoint side = { .n_degenerate = 0 };

    look_aside (truth, jacobian, point->state, k, NEAR, near);
    look_aside (truth, jacobian, point->state, k, FAR, far);
    if (!jumps (at, near, far, size))
      continue;
    ncl_eigenvalues (n, near, side.spectrum);
    ncl_point_classify (&side, n, truth->map->model->is_map);
    if (side.stability != point->stability)
      return TRUE;
  }
  return FALSE;
}
