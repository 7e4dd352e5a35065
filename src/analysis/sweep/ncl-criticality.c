#include "ncl-criticality.h"

#include "ncl-derive.h"

#include <complex.h>
#include <string.h>

#define N_DIRECTIONS 3
/* Inverse iteration starts this share of the frequency beside the eigenvalue, where the matrix is
 * regular, and gains about as many digits in each round. */
#define BESIDE_EIGENVALUE 1e-9
#define INVERSE_ROUNDS 3
/* A sum below this share of its terms may be their rounding error. */
#define CANCELED 1e-9
/* A Hopf point is located well within this share of the units, so a coefficient that changes by
 * its own size over that distance may be zero. */
#define MISPLACEMENT 1e-8

typedef double complex Complex;

struct NclHopfForm {
  NclFamily *family;
  guint n;
  NclProgram *program; /* the second derivatives in two directions, then the third in three */
  double *jacobian, *work;
  gboolean is_rate[NCL_MAX_VARIABLES]; /* otherwise the equation keeps the level of a total */
};

const char *
ncl_criticality_id (NclCriticality criticality)
{
  static const char *const ids[] = { [NCL_CRITICALITY_SUPER] = "supercritical",
                                     [NCL_CRITICALITY_SUB] = "subcritical",
                                     [NCL_CRITICALITY_DEGENERATE] = "degenerate" };

  return ids[criticality];
}

/* The directions, and after them the distances along each, get slots past the model's. */
static NclProgram *
compile (const NclFamily *family)
{
  const NclModel *model = family->truth->model;
  const guint n = model->n, directions = ncl_slot_count (model),
              distances = directions + N_DIRECTIONS * n, n_slow = family->n_sweeps;
  g_autoptr (NclGraph) graph = ncl_graph_copy (family->truth->graph);
  g_autofree double *values = g_new0 (double, distances + N_DIRECTIONS);
  guint slow[2 + N_DIRECTIONS * NCL_MAX_VARIABLES];
  NclExpr moved[NCL_MAX_VARIABLES], orders[(N_DIRECTIONS + 1) * NCL_MAX_VARIABLES];

  memcpy (values, family->values, directions * sizeof *values);
  memcpy (slow, family->model.slow, n_slow * sizeof *slow);
  for (guint i = 0; i < n; i++) {
    moved[i] = ncl_input (graph, i);
    for (guint k = 0; k < N_DIRECTIONS; k++) {
      const guint slot = slow[n_slow + k * n + i] = directions + k * n + i;

      moved[i] =
          ncl_add (graph, moved[i],
                   ncl_mul (graph, ncl_input (graph, distances + k), ncl_input (graph, slot)));
    }
  }
  ncl_problem_balance (family->problem, family->truth, graph, orders);
  ncl_graph_substitute (graph, orders, n, 0, n, moved, orders);
  for (gsize k = 0; k < N_DIRECTIONS; k++)
    ncl_derive_jacobian (graph, orders + k * n, n, distances + (guint)k, 1, orders + (k + 1) * n);
  ncl_graph_substitute (graph, orders, (N_DIRECTIONS + 1) * n, distances, N_DIRECTIONS,
                        (const NclExpr[N_DIRECTIONS]){ NCL_ZERO }, orders);
  return ncl_program_new (&(NclProgramSpec){ graph, orders + 2 * (gsize)n, 2 * n, values, n, slow,
                                             n_slow + N_DIRECTIONS * n, FALSE });
}

NclHopfForm *
ncl_hopf_form_new (NclFamily *family)
{
  NclHopfForm *self = g_new (NclHopfForm, 1);
  const gsize n = family->model.n;

  *self = (NclHopfForm){ .family = family,
                         .n = family->model.n,
                         .program = compile (family),
                         .jacobian = family->model.matrix,
                         .work = g_new (double, 4 * n * n) };
  for (guint i = 0; i < n; i++)
    self->is_rate[i] = TRUE;
  for (guint k = 0; k < ncl_problem_count_totals (family->problem); k++)
    self->is_rate[family->problem->totals->pivots[k]] = FALSE;
  return self;
}

void
ncl_hopf_form_free (NclHopfForm *self)
{
  ncl_program_free (self->program);
  g_free (self->work);
  g_free (self);
}

/* The derivative of the rates in `count` complex directions, which is linear in each. */
static void
differentiate (NclHopfForm *self, const double *state, const Complex *const *directions,
               guint count, Complex *result)
{
  const guint n = self->n, first = n + self->family->n_sweeps;
  double outputs[2 * NCL_MAX_VARIABLES];

  memset (result, 0, n * sizeof *result);
  for (guint parts = 0; parts < 1U << count; parts++) {
    Complex factor = 1;

    for (guint k = 0; k < count; k++) {
      const gboolean imaginary = (parts >> k & 1) != 0;

      factor *= imaginary ? I : 1;
      for (guint i = 0; i < n; i++)
        *ncl_program_input (self->program, first + k * n + i) =
            imaginary ? cimag (directions[k][i]) : creal (directions[k][i]);
    }
    ncl_program_prepare (self->program);
    ncl_evaluate_slopes (self->program, state, n, outputs, 2 * n);
    for (guint i = 0; i < n; i++)
      result[i] += factor * outputs[(count - 2) * n + i];
  }
}

/* Overwrites `b` with the x for which shift·x − Jx = b, or with NaN. A total's row has no shift, so
 * x stays on its level. */
static void
resolve (NclHopfForm *self, Complex shift, gboolean transposed, Complex *b)
{
  const gsize n = self->n, size = 2 * n;
  double parts[2 * NCL_MAX_VARIABLES];

  for (gsize i = 0; i < n; i++) {
    for (gsize j = 0; j < n; j++) {
      const Complex entry = (i == j && self->is_rate[i] ? shift : 0)
                            - self->jacobian[transposed ? j * (n + 1) + i : i * (n + 1) + j];

      self->work[i * size + j] = self->work[(n + i) * size + n + j] = creal (entry);
      self->work[(n + i) * size + j] = cimag (entry);
      self->work[i * size + n + j] = -cimag (entry);
    }
    parts[i] = creal (b[i]);
    parts[n + i] = cimag (b[i]);
  }

  const gboolean solved = ncl_solve (2 * self->n, self->work, parts);
  for (gsize i = 0; i < n; i++)
    b[i] = solved ? parts[i] + I * parts[n + i] : NAN;
}

/* Of length 1 in boxes. */
static void
find_eigenvector (NclHopfForm *self, Complex eigenvalue, gboolean left, Complex *vector)
{
  double sides[NCL_MAX_VARIABLES] = { 0 };

  for (guint i = 0; i < self->n; i++) {
    sides[i] = pow (ncl_range_width (self->family->problem->box[i]), left ? -1 : 1);
    /* No symmetry of a model puts this at right angles to the eigenvector. */
    vector[i] = sides[i] * sqrt (i + G_PI);
  }
  for (guint round = 0; round < INVERSE_ROUNDS; round++) {
    double length = 0;

    for (guint i = 0; i < self->n; i++)
      vector[i] *= self->is_rate[i];
    resolve (self, eigenvalue + BESIDE_EIGENVALUE * cimag (eigenvalue), left, vector);
    for (guint i = 0; i < self->n; i++)
      length = hypot (length, cabs (vector[i]) / sides[i]);
    for (guint i = 0; i < self->n; i++)
      vector[i] /= length;
  }
}

/* `size` receives that of the terms which add up to the coefficient. */
static double
find_coefficient (NclHopfForm *self, const double *place, NclComplex eigenvalue, double *size)
{
  const guint n = self->n;
  const double frequency = fabs (eigenvalue.im);
  const Complex lambda = eigenvalue.re + I * frequency;
  Complex q[NCL_MAX_VARIABLES], mirrored[NCL_MAX_VARIABLES], p[NCL_MAX_VARIABLES],
      mean[NCL_MAX_VARIABLES], overtone[NCL_MAX_VARIABLES], terms[3][NCL_MAX_VARIABLES];
  Complex overlap = 0, sum = 0;
  double unused[NCL_MAX_VARIABLES];

  ncl_family_move (self->family, place + n);
  ncl_swept_linearize (&self->family->model, place, unused);
  for (guint k = 0; k < self->family->n_sweeps; k++)
    *ncl_program_input (self->program, n + k) = place[n + k];
  find_eigenvector (self, lambda, FALSE, q);
  find_eigenvector (self, lambda, TRUE, p);
  for (guint i = 0; i < n; i++)
    mirrored[i] = conj (q[i]);
  differentiate (self, place, (const Complex *[]){ q, mirrored }, 2, mean);
  resolve (self, 0, FALSE, mean);
  differentiate (self, place, (const Complex *[]){ q, q }, 2, overtone);
  resolve (self, 2 * I * frequency, FALSE, overtone);
  differentiate (self, place, (const Complex *[]){ q, q, mirrored }, 3, terms[0]);
  differentiate (self, place, (const Complex *[]){ q, mean }, 2, terms[1]);
  differentiate (self, place, (const Complex *[]){ mirrored, overtone }, 2, terms[2]);
  *size = 0;
  for (guint i = 0; i < n; i++) {
    overlap += self->is_rate[i] ? p[i] * q[i] : 0;
    sum += p[i] * (terms[0][i] + 2 * terms[1][i] + terms[2][i]);
    *size += cabs (p[i]) * (cabs (terms[0][i]) + 2 * cabs (terms[1][i]) + cabs (terms[2][i]));
  }
  *size /= 2 * frequency * cabs (overlap);
  return creal (sum / overlap) / (2 * frequency);
}

NclCriticality
ncl_hopf_form_judge (NclHopfForm *self, const double *place, const NclRange *units,
                     NclComplex eigenvalue, double *value)
{
  double size = 0, beside[NCL_MAX_VARIABLES + 2];
  const double coefficient = find_coefficient (self, place, eigenvalue, &size);
  double doubt = NCL_ROUNDING + CANCELED * size;

  /* Once for the state, and once for the swept values. */
  for (guint probe = 0; probe < 2; probe++) {
    for (guint i = 0; i < self->n + self->family->n_sweeps; i++) {
      const double share = (i < self->n) == (probe == 0) ? MISPLACEMENT / sqrt (i + G_PI) : 0;

      beside[i] = place[i] + share * ncl_range_width (units[i]);
    }
    doubt += fabs (find_coefficient (self, beside, eigenvalue, &size) - coefficient);
  }
  if (value != NULL)
    *value = coefficient;
  if (!(fabs (coefficient) > doubt))
    return NCL_CRITICALITY_DEGENERATE;
  return coefficient < 0 ? NCL_CRITICALITY_SUPER : NCL_CRITICALITY_SUB;
}
