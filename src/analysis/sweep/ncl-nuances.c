#include "ncl-nuances.h"

#include "ncl-criticality.h"
#include "ncl-kinks.h"
#include "ncl-sampling.h"

/* In boxes: near enough for the leading term to rule, and far enough for it to outlast rounding. */
#define REACH 1e-3
/* A quadratic term rules if the quotients by the square of the distance agree to this share. */
#define QUADRATIC 0.2
/* A smooth divergence that vanishes at this many scattered states vanishes everywhere. */
#define DIVERGENCE_SAMPLES 32

static const double probes[] = { -1, 1, -0.5, 0.5 };
#define N_PROBES G_N_ELEMENTS (probes)

/* The rates at the probes along `direction`, as ncl_rates_at() lays them out. They stay well short
 * of the other steady states. */
static void
probe (const NclProblem *truth, const NclPoints *points, const NclPoint *point, guint n,
       const double *direction, double *rates)
{
  double reach = REACH, length = 0, states[2 * N_PROBES];

  for (guint k = 0; k < points->points->len; k++)
    if (ncl_points_get (points, k) != point)
      reach = MIN (reach,
                   ncl_box_distance (truth->box, n, point->state, ncl_points_get (points, k)->state)
                       / 4);
  for (guint i = 0; i < n; i++)
    length = hypot (length, direction[i] / ncl_range_width (truth->box[i]));
  for (guint i = 0; i < n; i++)
    for (guint k = 0; k < N_PROBES; k++)
      states[i * N_PROBES + k] = point->state[i] + probes[k] * reach * direction[i] / length;
  ncl_rates_at (truth, states, N_PROBES, rates);
}

/* On a line the signs on the two sides decide. */
static NclNuance
judge_line (const NclProblem *truth, const NclPoints *points, const NclPoint *point)
{
  double rates[N_PROBES];

  probe (truth, points, point, 1, (const double[]){ 1 }, rates);
  if (!(rates[0] / rates[2] > 1 && rates[1] / rates[3] > 1) || !isnormal (rates[2])
      || !isnormal (rates[3]))
    return NCL_NUANCE_NONE;
  if ((rates[0] > 0) == (rates[1] > 0))
    return NCL_NUANCE_HALF_STABLE;
  return rates[0] > 0 ? NCL_NUANCE_ATTRACTS : NCL_NUANCE_REPELS;
}

/* With one eigenvalue negative and one zero, a quadratic term on the center manifold makes a
 * saddle-node. That term is the part of the rates along the null vector, at points along it. */
static NclNuance
judge_saddle_node (const NclProblem *truth, const NclPoints *points, const NclPoint *point)
{
  double vectors[2][2], rates[2 * N_PROBES], first = 0;

  if (!(point->spectrum[0].re < 0) || ncl_point_eigenvectors (point, vectors) != 2)
    return NCL_NUANCE_NONE;
  probe (truth, points, point, 2, vectors[1], rates);
  for (guint k = 0; k < N_PROBES; k++) {
    const double a = vectors[0][0] * rates[N_PROBES + k], b = vectors[0][1] * rates[k],
                 term = (a - b) / (probes[k] * probes[k]);

    first = k == 0 ? term : first;
    if (!(fabs (term - first) < QUADRATIC * fabs (first))
        || fabs (a - b) < NCL_SAME_ROOT * fabs (a))
      return NCL_NUANCE_NONE;
  }
  return NCL_NUANCE_HALF_STABLE;
}

/* Whether the flow keeps areas, or with `logarithmic` those in the logarithms of the variables. */
static gboolean
keeps_areas (const NclProblem *truth, gboolean logarithmic)
{
  g_autoptr (NclProgram) jacobian = ncl_problem_compile_jacobian (truth);
  double states[2 * DIVERGENCE_SAMPLES], rates[2 * DIVERGENCE_SAMPLES], state[2], matrix[4];

  for (guint k = 0; k < DIVERGENCE_SAMPLES; k++) {
    ncl_box_point (truth->box, 2, k + 1, state);
    states[k] = state[0];
    states[DIVERGENCE_SAMPLES + k] = state[1];
  }
  ncl_rates_at (truth, states, DIVERGENCE_SAMPLES, rates);
  for (guint k = 0; k < DIVERGENCE_SAMPLES; k++) {
    double sum = 0, size = 0;

    ncl_evaluate_slopes (jacobian, (double[]){ states[k], states[DIVERGENCE_SAMPLES + k] }, 2,
                         matrix, 4);
    for (gsize i = 0; i < 2; i++) {
      const gsize at = i * DIVERGENCE_SAMPLES + k;

      sum += matrix[3 * i] - (logarithmic ? rates[at] / states[at] : 0);
      size += fabs (matrix[3 * i]);
    }
    if (!(fabs (sum) <= NCL_ROUNDING * size))
      return FALSE;
  }
  return TRUE;
}

static NclNuance
judge_center (const NclProblem *truth, const NclPoint *point)
{
  if (keeps_areas (truth, FALSE)
      || (point->state[0] != 0 && point->state[1] != 0 && keeps_areas (truth, TRUE)))
    return NCL_NUANCE_CLOSED_ORBITS;

  g_autoptr (NclFamily) family = ncl_family_new (truth, NULL, 0, NULL);
  g_autoptr (NclHopfForm) form = ncl_hopf_form_new (family);
  const NclCriticality criticality =
      ncl_hopf_form_judge (form, point->state, truth->box, point->spectrum[0], NULL);

  if (criticality == NCL_CRITICALITY_DEGENERATE)
    return NCL_NUANCE_NONE;
  return criticality == NCL_CRITICALITY_SUPER ? NCL_NUANCE_ATTRACTS : NCL_NUANCE_REPELS;
}

void
ncl_nuances_find (const NclProblem *truth, NclPoints *points)
{
  const NclModel *model = truth->map->model;

  for (guint k = 0; k < points->points->len && !ncl_model_has_events (model); k++) {
    NclPoint *point = &g_array_index (points->points, NclPoint, k);

    if (point->stability != NCL_NEUTRAL || isnan (point->spectrum[0].re))
      continue;
    if (model->n == 1 && point->n_degenerate == 1)
      point->nuance = judge_line (truth, points, point);
    else if (model->n == 2 && !model->is_map && !ncl_model_has_kinks (model))
      point->nuance = point->type == NCL_POINT_CENTER ? judge_center (truth, point)
                                                      : judge_saddle_node (truth, points, point);
  }
}
