#include "ncl-equilibria.h"

#include "ncl-kinks.h"
#include "ncl-rests.h"
#include "ncl-roots.h"
#include "ncl-sampling.h"

#include <string.h>

/* At a multiple root, eigenvalues this far below those NEARBY boxes away are zero. So is the least
 * one, with any that tie with it. */
#define ZERO_EIGENVALUE 1e-7
#define NEARBY 0.01
#define TIE 1.01
#define SAMPLES_PER_CURVE 8
/* Shared among the curves. */
#define TRANSECTS 48

static guint
count_degenerate (const NclProblem *truth, NclProgram *jacobian, const NclPoint *point)
{
  const guint n = ncl_problem_order (truth);
  const NclComplex critical = { truth->map->model->is_map ? 1 : 0, 0 };
  double beside[NCL_MAX_VARIABLES], scale = 0, least = INFINITY;
  NclComplex nearby[NCL_MAX_VARIABLES];
  guint count = 0;

  ncl_box_nudge (truth->box, n, point->state, NEARBY, beside);
  ncl_spectrum_at (jacobian, n, beside, nearby);
  for (guint i = 0; i < n; i++) {
    scale = fmax (scale, ncl_complex_distance (nearby[i], critical));
    least = fmin (least, ncl_complex_distance (point->spectrum[i], critical));
  }
  for (guint i = 0; i < n; i++)
    count += ncl_complex_distance (point->spectrum[i], critical)
             <= fmax (TIE * least, ZERO_EIGENVALUE * scale);
  return count;
}

static void
add_equilibrium (const NclProblem *truth, NclProgram *jacobian, const double *state,
                 gboolean simple, GArray *points)
{
  const NclModel *model = truth->map->model;
  NclPoint point = { .equilibrium = (int)points->len };

  memcpy (point.state, state, model->n * sizeof *state);
  ncl_spectrum_at (jacobian, model->n, state, point.spectrum);
  if (model->n <= NCL_MAX_SHOWN_ORDER)
    ncl_evaluate_slopes (jacobian, state, model->n, point.jacobian, model->n * model->n);
  point.n_degenerate = simple ? 0 : count_degenerate (truth, jacobian, &point);
  ncl_point_classify (&point, model->n, model->is_map);
  g_array_append_val (points, point);
}

/* Linearization says nothing about a point whose sides disagree. */
static void
forget_kinks (const NclProblem *truth, NclProgram *jacobian, GArray *points)
{
  const NclModel *model = truth->map->model;

  for (guint k = 0; k < points->len; k++) {
    NclPoint *point = &g_array_index (points, NclPoint, k);

    if (!ncl_point_has_sides (point, truth, jacobian))
      continue;
    for (guint i = 0; i < model->n; i++)
      point->spectrum[i] = (NclComplex){ NAN, 0 };
    ncl_point_classify (point, model->n, model->is_map);
  }
}

static void
sample_curves (const NclProblem *truth, NclProgram *jacobian, const NclCurves *curves,
               guint per_curve, GArray *samples)
{
  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *curve = ncl_curves_get (curves, c, &count);

    for (gsize k = 0; k < per_curve; k++)
      add_equilibrium (truth, jacobian, curve + k * (count - 1) / (per_curve - 1) * curves->width,
                       FALSE, samples);
  }
}

NclPoints *
ncl_equilibria_find (const NclProblem *truth)
{
  const NclModel *model = truth->map->model;
  const guint n = model->n;
  NclPoints *self = ncl_points_new (n, model->is_map);

  if (!model->autonomous)
    return self;

  g_autoptr (NclRoots) found = ncl_roots_find (truth);
  g_autoptr (NclProgram) jacobian = ncl_problem_compile_jacobian (truth);
  for (guint k = 0; k < found->roots->len; k++) {
    const NclRoot *root = &g_array_index (found->roots, NclRoot, k);

    /* That sign(0) is 0 singles out no point of a stretch. */
    if (n != 2 || ncl_rest_classify (truth, root->state) != NCL_REST_IN_STRETCH)
      add_equilibrium (truth, jacobian, root->state, root->simple, self->points);
  }
  sample_curves (truth, jacobian, found->continuum, SAMPLES_PER_CURVE, self->samples);
  sample_curves (truth, jacobian, found->continuum,
                 MAX (TRANSECTS / MAX (ncl_curves_count (found->continuum), 1), 3),
                 self->transects);
  if (ncl_model_has_kinks (model)) {
    forget_kinks (truth, jacobian, self->points);
    forget_kinks (truth, jacobian, self->transects);
  }

  NclCurves *empty = self->continuum;
  self->continuum = found->continuum;
  found->continuum = empty;
  ncl_rests_find_stretches (truth, self->continuum);
  self->complete = found->complete;
  return self;
}
