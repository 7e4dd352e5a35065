#include "ncl-derive.h"
#include "ncl-scheme-private.h"
#include "ncl-stepper.h"

#include <math.h>
#include <string.h>

/* A power of the distance from an axis that tends to zero or to infinity shows it by changing by
 * the factor LIMIT_SHOWS between these distances, for any exponent from 1/4 up. Both are far below
 * any model's scale, and their squares leave room for small coefficients. */
#define NEAR_AXIS 1e-66
#define BESIDE_AXIS 1e-110
#define LIMIT_SHOWS 1e10
/* In sizes: a variable this small is absent. No absent one is put below this share of another. */
#define ABSENT 1e-12
/* The search for the way in which absent variables come or go. The first rounds take one step of
 * the map, which settles what is fast; the others take many with the same slopes. */
#define SINGLE_ROUNDS 12
#define DIRECTION_ROUNDS 20
#define DIRECTION_STEPS 64

struct NclLinearizer {
  const NclMap *map;
  guint *slow;
  guint n_slow;
  guint n_inputs, n_outputs;
  double step;
  double sizes[NCL_MAX_VARIABLES];
  NclProgram *program;
  double *entries; /* by the old state, then for an implicit map by the new, then scratch */
};

static void
run_off_axes (NclProgram *program, const double *in, guint n_in, double distance)
{
  double *inputs = ncl_program_input (program, 0);

  for (guint i = 0; i < n_in; i++)
    inputs[i] = in[i] == 0 ? distance : in[i];
  ncl_program_run (program, 1);
}

void
ncl_evaluate_slopes (NclProgram *program, const double *in, guint n_in, double *out, guint n_out)
{
  ncl_program_evaluate (program, in, n_in, out);
  if (ncl_all_finite (out, n_out))
    return;

  g_autofree double *farther = g_new (double, n_out);
  run_off_axes (program, in, n_in, NEAR_AXIS);
  for (guint k = 0; k < n_out; k++)
    farther[k] = fabs (*ncl_program_output (program, k));
  run_off_axes (program, in, n_in, BESIDE_AXIS);
  for (guint k = 0; k < n_out; k++)
    if (isnan (out[k])) {
      const double beside = *ncl_program_output (program, k);
      out[k] = fabs (beside) > LIMIT_SHOWS * farther[k] ? beside * INFINITY : beside;
      if (fabs (beside) < farther[k] / LIMIT_SHOWS)
        out[k] = 0;
    }
}

NclLinearizer *
ncl_linearizer_new (const NclMap *map, const double *values, const guint *slow, guint n_slow)
{
  NclLinearizer *self = g_new0 (NclLinearizer, 1);
  const NclModel *model = map->model;
  const guint n = model->n;
  const gboolean implicit = map->kind == NCL_MAP_IMPLICIT;
  g_autoptr (NclGraph) graph = ncl_graph_copy (map->graph);
  g_autofree NclExpr *outputs = g_new (NclExpr, 2 * (gsize)n * n);

  ncl_derive_jacobian (graph, ncl_map_is_continuous (map) ? model->rates : map->next, n, 0, n,
                       outputs);
  if (implicit)
    ncl_derive_jacobian (graph, map->next, n, ncl_slot_other (model, 0), n, outputs + (gsize)n * n);
  self->map = map;
  memcpy (self->sizes, values + ncl_slot_size (model, 0), n * sizeof *values);
  self->slow = g_memdup2 (slow, n_slow * sizeof *slow);
  self->n_slow = n_slow;
  self->n_inputs = implicit ? ncl_slot_other (model, n) : n + 1;
  self->n_outputs = implicit ? 2 * n * n : n * n;
  self->step = values[ncl_slot_step (model)];
  self->entries = g_new (double, 4 * (gsize)n * n);
  self->program = ncl_program_new (&(NclProgramSpec){ graph, outputs, self->n_outputs, values,
                                                      self->n_inputs, slow, n_slow, FALSE });
  return self;
}

void
ncl_linearizer_free (NclLinearizer *self)
{
  ncl_program_free (self->program);
  g_free (self->entries);
  g_free (self->slow);
  g_free (self);
}

void
ncl_linearizer_set_slow (NclLinearizer *self, const double *values)
{
  for (guint k = 0; k < self->n_slow; k++) {
    *ncl_program_input (self->program, self->n_inputs + k) = values[self->slow[k]];
    if (self->slow[k] == ncl_slot_step (self->map->model))
      self->step = values[self->slow[k]];
  }
  ncl_program_prepare (self->program);
}

static void
evaluate (NclLinearizer *self, const double *state, double time, const double *next)
{
  const guint n = self->map->model->n;
  double in[2 * NCL_MAX_ORDER] = { 0 };

  memcpy (in, state, n * sizeof *in);
  in[n] = time;
  in[n + 1] = self->step;
  memcpy (in + n + 2, next, n * sizeof *in);
  ncl_evaluate_slopes (self->program, in, self->n_inputs, self->entries, self->n_outputs);
}

void
ncl_linearizer_matrix (NclLinearizer *self, const double *state, double time, const double *next,
                       double *matrix)
{
  const guint n = self->map->model->n;
  const gsize size = (gsize)n * n;

  evaluate (self, state, time, next);
  if (ncl_map_is_continuous (self->map)) {
    ncl_exponential (n, self->entries, self->step, matrix);
  } else if (self->map->kind == NCL_MAP_EXPLICIT) {
    memcpy (matrix, self->entries, size * sizeof *matrix);
  } else {
    const gboolean regular = ncl_invert (n, self->entries + size, self->entries + 2 * size);
    ncl_multiply (n, self->entries + 2 * size, self->entries, matrix);
    for (gsize k = 0; k < size; k++)
      matrix[k] = regular ? -matrix[k] : NAN;
  }
}

/* One step of the power method on the absent variables of `beside`. Says whether they moved. */
static gboolean
turn_absent (const NclLinearizer *self, const gboolean *absent, const double *matrix,
             double *beside)
{
  const guint n = self->map->model->n;
  double image[NCL_MAX_VARIABLES] = { 0 }, largest = 0;
  gboolean moved = FALSE;

  for (guint i = 0; i < n; i++) {
    for (guint j = 0; j < n && absent[i]; j++)
      image[i] += absent[j] ? matrix[i * n + j] * beside[j] : 0;
    largest = MAX (fabs (image[i]) / self->sizes[i], largest);
  }
  for (guint i = 0; i < n && isnormal (largest); i++)
    if (absent[i]) {
      const double next = NEAR_AXIS * MAX (fabs (image[i]) / largest, ABSENT * self->sizes[i]);

      moved |= next != beside[i];
      beside[i] = next;
    }
  return moved;
}

/* Where variables are absent, a step with their ratios in it is homogeneous but not linear. Its
 * orbits settle on a direction, and the slopes there give their growth. */
static void
find_matrix_beside (NclLinearizer *self, const double *state, double *matrix)
{
  const NclModel *model = self->map->model;
  double beside[NCL_MAX_VARIABLES] = { 0 };
  gboolean absent[NCL_MAX_VARIABLES];
  guint count = 0;

  for (guint i = 0; i < model->n; i++) {
    absent[i] = fabs (state[i]) <= ABSENT * self->sizes[i];
    beside[i] = absent[i] ? NEAR_AXIS * self->sizes[i] : state[i];
    count += absent[i] ? 1 : 0;
  }
  ncl_linearizer_matrix (self, beside, model->t0, beside, matrix);
  for (guint round = 0; round < DIRECTION_ROUNDS && count > 1; round++) {
    guint turns = 0;

    while (turns < (round < SINGLE_ROUNDS ? 1 : DIRECTION_STEPS)
           && turn_absent (self, absent, matrix, beside))
      turns++;
    if (turns == 0)
      break;
    ncl_linearizer_matrix (self, beside, model->t0, beside, matrix);
  }
}

void
ncl_linearizer_multipliers (NclLinearizer *self, const double *state, NclComplex *multipliers)
{
  const NclModel *model = self->map->model;
  double *matrix = self->entries + 3 * (gsize)model->n * model->n;

  if (!ncl_map_is_continuous (self->map)) {
    if (self->map->scheme->has_ratios)
      find_matrix_beside (self, state, matrix);
    else
      ncl_linearizer_matrix (self, state, model->t0, state, matrix);
    ncl_eigenvalues (model->n, matrix, multipliers);
    return;
  }
  evaluate (self, state, model->t0, state);
  ncl_eigenvalues (model->n, self->entries, multipliers);
  for (guint i = 0; i < model->n; i++) {
    const double size = fmin (exp (multipliers[i].re * self->step), G_MAXDOUBLE),
                 angle = multipliers[i].im * self->step;
    multipliers[i] = (NclComplex){ size * cos (angle), size * sin (angle) };
  }
}
