#include "ncl-family.h"

#include "ncl-derive.h"
#include "ncl-parallel.h"
#include "ncl-roots.h"

#include <math.h>
#include <string.h>

#define MAX_ITERATIONS 24
#define CONVERGED 1e-11
#define SAME_POINT 1e-8

struct NclSurvey {
  NclProblem truth;
  NclSweep sweeps[2];
  guint n_sweeps;
  guint sides[2];
  NclRoots **nodes;
};

guint
ncl_sweep_slot (const NclModel *model, NclSweep sweep)
{
  return sweep.parameter == NCL_SWEEP_DT ? ncl_slot_step (model)
                                         : ncl_slot_parameter (model, (guint)sweep.parameter);
}

static void
survey_node (guint index, gpointer data)
{
  NclSurvey *self = data;
  const NclModel *model = self->truth.map->model;
  g_autofree double *values =
      g_memdup2 (self->truth.values, ncl_slot_count (model) * sizeof *values);
  const guint place[] = { index % self->sides[0], index / self->sides[0] };
  NclProblem problem = self->truth;

  /* The nodes keep just off round values, where models tend to be degenerate. */
  for (guint k = 0; k < MIN (self->n_sweeps, 2); k++)
    values[ncl_sweep_slot (model, self->sweeps[k])] = ncl_range_at (
        self->sweeps[k].range, (place[k] + 0.0013 * (k + 1)) / (self->sides[k] - 0.995));
  problem.values = values;
  self->nodes[index] = ncl_roots_find (&problem);
}

NclSurvey *
ncl_survey_new (const NclProblem *problem, const NclSweep *sweeps, guint n_sweeps,
                guint nodes_per_side)
{
  NclSurvey *self = g_new0 (NclSurvey, 1);
  g_autoptr (NclMap) truth = ncl_map_new (problem->map->model, NCL_REFERENCE, NULL);

  self->truth = (NclProblem){ .map = truth,
                              .values = problem->values,
                              .box = problem->box,
                              .cancellable = problem->cancellable };
  self->n_sweeps = n_sweeps;
  memcpy (self->sweeps, sweeps, n_sweeps * sizeof *sweeps);
  for (guint k = 0; k < 2; k++)
    self->sides[k] = k < n_sweeps && sweeps[k].parameter != NCL_SWEEP_DT ? nodes_per_side : 1;
  for (guint k = 0; k < n_sweeps; k++)
    if (self->sides[k] == 1)
      self->sweeps[k].range.hi = self->sweeps[k].range.lo;
  self->nodes = g_new0 (NclRoots *, (gsize)self->sides[0] * self->sides[1]);
  ncl_parallel_for (self->sides[0] * self->sides[1], survey_node, self);
  self->truth.map = NULL;
  return self;
}

void
ncl_survey_free (NclSurvey *self)
{
  for (guint k = 0; k < self->sides[0] * self->sides[1]; k++)
    ncl_roots_free (self->nodes[k]);
  g_free (self->nodes);
  g_free (self);
}

static void
compile (NclSweptEquations *self, const NclProblem *problem, const NclMap *map,
         const NclSweep *sweeps, guint n_sweeps)
{
  const NclModel *model = map->model;
  const guint n = self->n = model->n;
  g_autoptr (NclGraph) graph = ncl_graph_copy (map->graph);
  g_autofree NclExpr *slopes = g_new (NclExpr, (gsize)n * (n + 1));
  NclExpr column[NCL_MAX_VARIABLES];

  self->box = problem->box;
  for (guint k = 0; k < n_sweeps; k++)
    self->slow[self->n_slow++] = ncl_sweep_slot (model, sweeps[k]);
  self->slow[self->n_slow++] = ncl_slot_rate (model);
  self->slow[self->n_slow++] = ncl_slot_anchor (model);
  for (guint j = 0; j <= n; j++) {
    ncl_derive_jacobian (graph, map->balance, n, j < n ? j : self->slow[0], 1, column);
    for (guint i = 0; i < n; i++)
      slopes[i * (n + 1) + j] = column[i];
  }
  self->residual = ncl_program_new (&(NclProgramSpec){ graph, map->balance, n, problem->values, n,
                                                       self->slow, self->n_slow, FALSE });
  self->slopes = ncl_program_new (&(NclProgramSpec){ graph, slopes, n * (n + 1), problem->values, n,
                                                     self->slow, self->n_slow, FALSE });
  self->matrix = g_new0 (double, (gsize)n *(n + 1));
  self->scratch = g_new0 (double, (gsize)(n + 1) * (n + 1));
}

static void
discard (NclSweptEquations *self)
{
  ncl_program_free (self->residual);
  ncl_program_free (self->slopes);
  g_free (self->matrix);
  g_free (self->scratch);
}

static void
bind (NclSweptEquations *self, const double *values)
{
  for (guint k = 0; k < self->n_slow; k++)
    *ncl_program_input (self->residual, self->n + k) =
        *ncl_program_input (self->slopes, self->n + k) = values[self->slow[k]];
  ncl_program_prepare (self->residual);
  ncl_program_prepare (self->slopes);
}

gboolean
ncl_swept_linearize (NclSweptEquations *self, const double *x, double *residual)
{
  ncl_program_evaluate (self->residual, x, self->n, residual);
  ncl_evaluate_slopes (self->slopes, x, self->n, self->matrix, self->n * (self->n + 1));
  return ncl_all_finite (residual, self->n);
}

static double *
state_part (NclSweptEquations *self)
{
  const gsize n = self->n;

  for (gsize i = 0; i < n; i++)
    memcpy (self->scratch + i * n, self->matrix + i * (n + 1), n * sizeof (double));
  return self->scratch;
}

gboolean
ncl_swept_polish (NclSweptEquations *self, double *x)
{
  double step[NCL_MAX_VARIABLES];

  for (guint iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    gboolean converged = TRUE;

    if (!ncl_swept_linearize (self, x, step) || !ncl_solve (self->n, state_part (self), step))
      return FALSE;
    for (guint i = 0; i < self->n; i++) {
      const double width = ncl_range_width (self->box[i]);

      x[i] = fabs (x[i] - step[i]) < 1e-14 * width ? 0 : x[i] - step[i];
      converged &= fabs (step[i]) <= CONVERGED * (fabs (x[i]) + 1e-2 * width);
    }
    if (converged)
      return TRUE;
  }
  return FALSE;
}

NclFamily *
ncl_family_new (const NclProblem *problem, const NclSweep *sweeps, guint n_sweeps,
                const NclSurvey *survey)
{
  NclFamily *self = g_new0 (NclFamily, 1);
  NclModel *model = problem->map->model;

  self->problem = problem;
  self->survey = survey;
  self->n_sweeps = n_sweeps;
  self->values = g_memdup2 (problem->values, ncl_slot_count (model) * sizeof (double));
  self->truth = ncl_map_new (model, NCL_REFERENCE, NULL);
  self->continuous = problem->map->kind == NCL_MAP_FLOW || problem->map->paced;
  compile (&self->own, problem, problem->map, sweeps, n_sweeps);
  compile (&self->model, problem, self->truth, sweeps, n_sweeps);
  self->linearizer =
      ncl_linearizer_new (problem->map, problem->values, self->own.slow, self->own.n_slow);
  return self;
}

void
ncl_family_free (NclFamily *self)
{
  discard (&self->own);
  discard (&self->model);
  g_clear_pointer (&self->equilibria, ncl_points_free);
  ncl_linearizer_free (self->linearizer);
  ncl_map_unref (self->truth);
  g_free (self->values);
  g_free (self);
}

static void
find_model_spectrum (NclFamily *self, NclPoint *point)
{
  const NclModel *model = self->truth->model;
  double residual[NCL_MAX_VARIABLES];

  ncl_swept_linearize (&self->model, point->state, residual);
  ncl_eigenvalues (model->n, state_part (&self->model), point->spectrum);
  for (guint i = 0; i < model->n && model->is_map; i++)
    point->spectrum[i].re += 1;
}

static void
add_from_seed (NclFamily *self, const double *seed)
{
  const NclProblem *problem = self->problem;
  GArray *points = self->equilibria->points;
  const guint n = self->model.n;
  double x[NCL_MAX_VARIABLES];

  memcpy (x, seed, n * sizeof *x);
  if (!ncl_swept_polish (&self->model, x) || !ncl_box_has (problem->box, n, x, 1e-12))
    return;
  for (guint k = 0; k < points->len; k++)
    if (ncl_box_distance (problem->box, n, x, ncl_points_get (self->equilibria, k)->state)
        < SAME_POINT)
      return;

  g_array_set_size (points, points->len + 1);
  NclPoint *point = &g_array_index (points, NclPoint, points->len - 1);
  memcpy (point->state, x, n * sizeof *x);
  point->n_degenerate = 0;
  point->equilibrium = (int)points->len - 1;
  find_model_spectrum (self, point);
  ncl_point_classify (point, n, self->equilibria->discrete);
}

const NclPoints *
ncl_family_equilibria (NclFamily *self)
{
  const NclSurvey *survey = self->survey;
  guint first[2] = { 0, 0 };

  if (self->equilibria == NULL)
    self->equilibria = ncl_points_new (self->model.n, self->truth->model->is_map);
  if (self->equilibria->points->len > 0)
    return self->equilibria;
  for (guint k = 0; k < self->n_sweeps; k++)
    if (survey->sides[k] > 1) {
      const NclRange range = survey->sweeps[k].range;
      first[k] = (guint)CLAMP ((self->values[self->own.slow[k]] - range.lo)
                                   / ncl_range_width (range) * (survey->sides[k] - 1),
                               0, survey->sides[k] - 2);
    }
  for (guint j = first[1]; j < MIN (first[1] + 2, survey->sides[1]); j++)
    for (guint i = first[0]; i < MIN (first[0] + 2, survey->sides[0]); i++) {
      const GArray *roots = survey->nodes[j * survey->sides[0] + i]->roots;
      for (guint k = 0; k < roots->len; k++)
        add_from_seed (self, g_array_index (roots, NclRoot, k).state);
    }
  return self->equilibria;
}

void
ncl_family_move (NclFamily *self, const double *at)
{
  const NclProblem *problem = self->problem;

  for (guint k = 0; k < self->n_sweeps; k++)
    self->values[self->own.slow[k]] = at[k];
  if (self->equilibria != NULL)
    g_array_set_size (self->equilibria->points, 0);
  bind (&self->model, self->values);
  ncl_points_tune (
      ncl_map_wants_landmarks (problem->map, problem->phi) ? ncl_family_equilibria (self) : NULL,
      problem->map, problem->phi, self->values);
  bind (&self->own, self->values);
  ncl_linearizer_set_slow (self->linearizer, self->values);
}

void
ncl_family_classify (NclFamily *self, NclPoint *point)
{
  if (self->continuous)
    find_model_spectrum (self, point);
  else
    ncl_linearizer_multipliers (self->linearizer, point->state, point->spectrum);
  point->n_degenerate = 0;
  ncl_point_classify (point, self->own.n, !self->continuous);
}

gboolean
ncl_family_is_spurious (NclFamily *self, const double *state)
{
  double x[NCL_MAX_VARIABLES], rate[NCL_MAX_VARIABLES];

  if (ncl_map_keeps_equilibria (self->problem->map)
      || !ncl_swept_linearize (&self->model, state, rate))
    return FALSE;
  memcpy (x, state, self->model.n * sizeof *x);
  ncl_swept_polish (&self->model, x);
  return !(ncl_box_distance (self->problem->box, self->model.n, x, state) < 1e-5);
}
