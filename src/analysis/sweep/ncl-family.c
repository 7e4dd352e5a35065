#include "ncl-family.h"

#include "ncl-level-spectrum.h"

#include "ncl-derive.h"

#include <string.h>

#define MAX_ITERATIONS 24
/* A root is carried from a node in this many steps, each twice the last. */
#define CARRYING_STEPS 6
/* Without an end to the search, a branch is followed until it is this many boxes away. */
#define FAR_OUT 1e7

gboolean
ncl_swept_linearize (NclSweptEquations *self, const double *x, double *residual)
{
  ncl_program_evaluate (self->residual, x, self->n, residual);
  ncl_evaluate_slopes (self->slopes, x, self->n, self->matrix, self->n * (self->n + 1));
  return ncl_all_finite (residual, self->n);
}

static gboolean
linearize_cb (NclSystem *system, const double *x, double *residual, double *jacobian)
{
  NclSweptEquations *self = (NclSweptEquations *)system;
  const gboolean defined = ncl_swept_linearize (self, x, residual);

  for (gsize i = 0; i < self->n; i++)
    memcpy (jacobian + i * self->n, self->matrix + i * (self->n + 1), self->n * sizeof (double));
  return defined;
}

static void
compile (NclSweptEquations *self, const NclProblem *problem, const NclMap *map,
         const NclSweep *sweeps, guint n_sweeps)
{
  const NclModel *model = map->model;
  const guint n = self->n = model->n;
  g_autoptr (NclGraph) graph = ncl_graph_copy (map->graph);
  g_autofree NclExpr *slopes = g_new (NclExpr, (gsize)n * (n + 1));
  NclExpr balance[NCL_MAX_VARIABLES], column[NCL_MAX_VARIABLES];

  ncl_problem_balance (problem, map, graph, balance);
  self->box = problem->box;
  for (guint k = 0; k < n_sweeps; k++)
    self->slow[self->n_slow++] = ncl_sweep_slot (model, sweeps[k]);
  self->slow[self->n_slow++] = ncl_slot_rate (model);
  self->slow[self->n_slow++] = ncl_slot_anchor (model);
  for (guint j = 0; j <= n; j++) {
    ncl_derive_jacobian (graph, balance, n, j < n ? j : self->slow[0], 1, column);
    for (guint i = 0; i < n; i++)
      slopes[i * (n + 1) + j] = column[i];
  }
  self->residual = ncl_program_new (
      &(NclProgramSpec){ graph, balance, n, problem->values, n, self->slow, self->n_slow, FALSE });
  self->slopes = ncl_program_new (&(NclProgramSpec){ graph, slopes, n * (n + 1), problem->values, n,
                                                     self->slow, self->n_slow, FALSE });
  self->matrix = g_new0 (double, (gsize)n *(n + 1));
  self->scratch = g_new0 (double, (gsize)(n + 1) * (n + 2));
  self->system = (NclSystem){ n, problem->box, linearize_cb, self->scratch };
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
ncl_swept_polish (NclSweptEquations *self, double *x)
{
  return ncl_newton_solve (&self->system, x, MAX_ITERATIONS);
}

gboolean
ncl_swept_refine (NclSweptEquations *self, const double *rest, double *x)
{
  memcpy (x, rest, self->n * sizeof *x);
  return ncl_swept_polish (self, x)
         && ncl_box_distance (self->box, self->n, x, rest) <= NCL_REFINED_WITHIN;
}

NclFamily *
ncl_family_new (const NclProblem *problem, const NclSweep *sweeps, guint n_sweeps,
                const NclSeedGrid *seeds)
{
  NclFamily *self = g_new0 (NclFamily, 1);
  NclModel *model = problem->map->model;

  self->problem = problem;
  self->seeds = seeds;
  self->n_sweeps = n_sweeps;
  self->values = ncl_problem_copy_values (problem);
  self->truth = ncl_map_new (model, NCL_REFERENCE, NULL);
  self->continuous = ncl_map_is_continuous (problem->map);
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

  linearize_cb (&self->model.system, point->state, residual, self->model.scratch);
  ncl_level_eigenvalues (self->problem->totals, model->n, self->model.scratch, point->spectrum);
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
  if (!ncl_swept_polish (&self->model, x) || !ncl_box_within (ncl_problem_search (problem), n, x))
    return;
  for (guint k = 0; k < points->len; k++)
    if (ncl_states_agree (problem->box, n, x, ncl_points_get (self->equilibria, k)->state,
                          NCL_SAME_ROOT))
      return;

  g_array_set_size (points, points->len + 1);
  NclPoint *point = &g_array_index (points, NclPoint, points->len - 1);
  memcpy (point->state, x, n * sizeof *x);
  point->n_degenerate = 0;
  point->equilibrium = (int)points->len - 1;
  find_model_spectrum (self, point);
  ncl_point_classify (point, n, self->equilibria->discrete);
}

/* Follows a root from the swept values `from` to the present ones, predicting each step by a
 * secant. */
static void
carry (NclFamily *self, const double *from, const double *root)
{
  const guint n = self->model.n;
  g_autofree double *values = ncl_model_copy_values (self->truth->model, self->values);
  double x[NCL_MAX_VARIABLES];
  gboolean exists = TRUE;

  memcpy (x, root, n * sizeof *x);
  for (int step = -CARRYING_STEPS; step < 0 && exists; step++) {
    for (guint k = 0; k < self->n_sweeps; k++)
      values[self->own.slow[k]] = from[k] + ldexp (self->values[self->own.slow[k]] - from[k], step);
    bind (&self->model, values);
    exists = ncl_swept_polish (&self->model, x);
    for (guint i = 0; i < n; i++)
      x[i] += x[i] - root[i];
  }
  bind (&self->model, self->values);
  if (exists)
    add_from_seed (self, x);
}

const NclPoints *
ncl_family_equilibria (NclFamily *self)
{
  const NclSeedNode *nodes[4];

  if (self->equilibria == NULL)
    self->equilibria = ncl_points_new (self->model.n, self->truth->model->is_map);
  if (self->equilibria->points->len > 0)
    return self->equilibria;

  const guint n_nodes = ncl_seed_grid_around (self->seeds, self->values, nodes);
  for (guint j = 0; j < n_nodes; j++)
    for (guint k = 0; k < nodes[j]->roots->roots->len; k++)
      add_from_seed (self, g_array_index (nodes[j]->roots->roots, NclRoot, k).state);
  /* A node with more roots than were found is past a fold, or else a seed has led astray. */
  for (guint j = 0; j < n_nodes && !ncl_problem_is_draft (self->problem); j++) {
    const GArray *roots = nodes[j]->roots->roots;

    for (guint k = 0; k < roots->len && roots->len > self->equilibria->points->len; k++)
      if (g_array_index (roots, NclRoot, k).simple)
        carry (self, nodes[j]->at, g_array_index (roots, NclRoot, k).state);
  }
  return self->equilibria;
}

void
ncl_family_move (NclFamily *self, const double *at)
{
  const NclProblem *problem = self->problem;
  gboolean is_there = self->has_moved, is_same_model = self->has_moved;

  for (guint k = 0; k < self->n_sweeps; k++) {
    const gboolean stays = self->values[self->own.slow[k]] == at[k];

    is_there &= stays;
    is_same_model &= stays || self->own.slow[k] == ncl_slot_step (problem->map->model);
    self->values[self->own.slow[k]] = at[k];
  }
  if (is_there)
    return;
  self->has_moved = TRUE;
  if (self->equilibria != NULL && !is_same_model)
    g_array_set_size (self->equilibria->points, 0);
  bind (&self->model, self->values);
  ncl_points_tune (
      ncl_map_needs_equilibria (problem->map, problem->phi) ? ncl_family_equilibria (self) : NULL,
      problem->map, problem->phi, self->values);
  bind (&self->own, self->values);
  ncl_linearizer_set_slow (self->linearizer, self->values);
}

void
ncl_family_classify (NclFamily *self, NclPoint *point)
{
  if (self->continuous) {
    find_model_spectrum (self, point);
  } else {
    ncl_linearizer_matrix (self->linearizer, point->state, self->truth->model->t0, point->state,
                           self->own.scratch);
    ncl_level_multipliers (self->problem->totals, self->own.n, self->own.scratch, point->spectrum);
  }
  point->n_degenerate = 0;
  ncl_point_classify (point, self->own.n, !self->continuous);
}

gboolean
ncl_family_is_spurious (NclFamily *self, const double *state)
{
  double x[NCL_MAX_VARIABLES], rate[NCL_MAX_VARIABLES];
  gboolean rests = TRUE;

  if (ncl_map_keeps_equilibria (self->problem->map)
      || !ncl_swept_linearize (&self->model, state, rate))
    return FALSE;
  /* At a fold, Newton's method would take the rates' rounding error for a long way to go. */
  for (guint i = 0; i < self->model.n; i++)
    rests &=
        ncl_round_to_zero (rate[i] * ncl_problem_time_scale (self->problem), self->problem->box[i])
        == 0;
  if (rests)
    return FALSE;
  memcpy (x, state, self->model.n * sizeof *x);
  /* Where the Jacobian is singular, Newton's method cannot even set out. */
  if (!ncl_swept_polish (&self->model, x)
      && ncl_box_distance (self->problem->box, self->model.n, state, x) == 0)
    return TRUE;
  return !ncl_states_agree (self->problem->box, self->model.n, state, x, NCL_SAME_MULTIPLE_ROOT);
}

void
ncl_family_choose_region (NclFamily *self, const double *state, NclRange *region)
{
  const NclProblem *problem = self->problem;
  const NclRange *search =
      ncl_family_is_spurious (self, state) ? problem->box : ncl_problem_search (problem);

  for (guint i = 0; i < self->own.n; i++)
    region[i] = (NclRange){ fmax (search[i].lo, ncl_range_at (problem->box[i], -FAR_OUT)),
                            fmin (search[i].hi, ncl_range_at (problem->box[i], FAR_OUT)) };
}
