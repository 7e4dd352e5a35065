#include "ncl-separatrices.h"

/* As shares of the box: where a curve starts from its saddle, and how far outside it is followed.
 */
#define FIRST_DISTANCE 1e-5
#define MARGIN 1.0
/* In units of the slowest time scale at the saddle. */
#define DURATION 60
#define MAX_SADDLES 40

static gboolean
find_eigenvector (const NclProblem *truth, const NclPoint *saddle, double eigenvalue,
                  double *vector)
{
  const guint n = ncl_problem_order (truth);
  g_autoptr (NclProgram) jacobian = ncl_problem_compile_jacobian (truth);
  g_autofree double *matrix = g_new (double, (gsize)n *n);

  ncl_evaluate_slopes (jacobian, saddle->state, n, matrix, n * n);
  for (guint k = 0; k < n * n; k++)
    matrix[k] =
        matrix[k] * ncl_range_width (truth->box[k % n]) / ncl_range_width (truth->box[k / n]);
  return ncl_eigenvector (n, matrix, eigenvalue, vector);
}

static void
add_manifold (const NclProblem *truth, NclFlow *flow, const NclPoint *saddle, double eigenvalue,
              const NclRange *domain, GPtrArray *curves)
{
  const guint n = ncl_problem_order (truth);
  double vector[NCL_MAX_VARIABLES], start[NCL_MAX_VARIABLES], slowest = INFINITY;

  if (!find_eigenvector (truth, saddle, eigenvalue, vector))
    return;
  for (guint i = 0; i < n; i++)
    slowest = MIN (slowest, fabs (saddle->spectrum[i].re));
  for (int side = -1; side <= 1; side += 2) {
    for (guint i = 0; i < n; i++)
      start[i] = saddle->state[i]
                 + (fabs (vector[i]) > NCL_ROUNDING
                        ? side * FIRST_DISTANCE * vector[i] * ncl_range_width (truth->box[i])
                        : 0);
    if (ncl_box_within (domain, n, start))
      g_ptr_array_add (curves, ncl_orbit_solve (truth, flow, start,
                                                copysign (DURATION / slowest, eigenvalue), MARGIN));
  }
}

GPtrArray *
ncl_separatrices_find (const NclProblem *truth, const NclPoints *equilibria, const NclRange *domain)
{
  const guint n = equilibria->n;
  GPtrArray *curves = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_orbit_free);
  g_autoptr (NclFlow) flow = ncl_problem_new_drawing_flow (truth);

  for (guint k = 0; k < equilibria->points->len && curves->len < 4 * MAX_SADDLES; k++) {
    const NclPoint *point = ncl_points_get (equilibria, k);
    if (point->type != NCL_POINT_SADDLE)
      continue;
    if (point->spectrum[1].re > 0)
      add_manifold (truth, flow, point, point->spectrum[0].re, domain, curves);
    if (point->spectrum[n - 2].re < 0)
      add_manifold (truth, flow, point, point->spectrum[n - 1].re, domain, curves);
  }
  return curves;
}
