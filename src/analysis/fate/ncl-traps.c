#include "ncl-traps.h"

#include "ncl-sampling.h"

/* Radii are shares of the box. */
#define LARGEST_RADIUS 0.08
#define SMALLEST_RADIUS 1e-9
/* The terms that are left of Lyapunov's series are about the square of this. */
#define NEGLIGIBLE_POWER 1e-6
/* Each squaring doubles the terms, so these reach a multiplier within about 1e-13 of 1. */
#define MAX_SQUARINGS 48
/* Directions that are tried besides the axes, along which alone a function may seem to fall. */
#define OBLIQUE_DIRECTIONS 28

typedef struct {
  int point;
  const double *center;
  double *form; /* V(u) = uᵀ·form·u, for u in units of the box */
  double level;
  double reach; /* no coordinate of u is larger inside the trap */
} Trap;

struct NclTraps {
  guint n;
  double scales[NCL_MAX_VARIABLES];
  GArray *traps;
};

/* The dynamics that a trap is tested against. */
typedef struct {
  const NclProblem *problem;
  gboolean continuous;
  NclStepper *stepper;
  NclProgram *rates;
  NclProgram *conditions; /* of the events */
} Dynamics;

static double
pair (guint n, const double *form, const double *u, const double *v)
{
  double sum = 0;

  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      sum += u[i] * form[i * n + j] * v[j];
  return sum;
}

/* Σ (Aᵀ)ᵏAᵏ by repeated squaring (Smith, SIAM J. Appl. Math. 16, 1968). It spoils `a`. */
static gboolean
solve_lyapunov (guint n, double *a, double *form)
{
  const gsize size = (gsize)n * n;
  g_autofree double *work = g_new0 (double, 3 * size);

  for (gsize k = 0; k < size; k++)
    form[k] = k % ((gsize)n + 1) == 0;
  for (guint round = 0; round < MAX_SQUARINGS; round++) {
    double largest = 0;

    for (guint i = 0; i < n; i++)
      for (guint j = 0; j < n; j++)
        work[i * n + j] = a[j * n + i];
    ncl_multiply (n, work, form, work + size);
    ncl_multiply (n, work + size, a, work + 2 * size);
    ncl_multiply (n, a, a, work);
    for (gsize k = 0; k < size; k++) {
      form[k] += work[2 * size + k];
      a[k] = work[k];
      largest = ncl_max (largest, fabs (a[k]));
    }
    if (largest < NEGLIGIBLE_POWER)
      return ncl_all_finite (form, size);
  }
  return FALSE;
}

/* The step's matrix in units of the box. For an ODE it is the Cayley transform of the Jacobian,
 * whose Lyapunov functions serve the flow too. */
static gboolean
find_matrix (const NclTraps *self, const Dynamics *dynamics, const NclPoint *point, double *a)
{
  const NclProblem *problem = dynamics->problem;
  const NclModel *model = problem->map->model;
  const guint n = self->n;
  const gsize size = (gsize)n * n;

  if (dynamics->continuous) {
    g_autoptr (NclProgram) jacobian = ncl_problem_compile_jacobian (problem);
    g_autofree double *work = g_new (double, 3 * size);
    NclComplex eigenvalues[NCL_MAX_VARIABLES];

    ncl_evaluate_slopes (jacobian, point->state, n, a, n * n);
    ncl_eigenvalues (n, a, eigenvalues);
    const double tau = 1 / sqrt (ncl_modulus (eigenvalues[0]) * ncl_modulus (eigenvalues[n - 1]));
    for (gsize k = 0; k < size; k++) {
      const double identity = k % ((gsize)n + 1) == 0;

      work[k] = identity - tau * a[k];
      work[size + k] = identity + tau * a[k];
    }
    if (!ncl_invert (n, work, work + 2 * size))
      return FALSE;
    ncl_multiply (n, work + 2 * size, work + size, a);
  } else {
    g_autoptr (NclLinearizer) linearizer =
        ncl_linearizer_new (problem->map, problem->values, NULL, 0);
    ncl_linearizer_matrix (linearizer, point->state, model->t0, point->state, a);
  }
  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      a[i * n + j] *= self->scales[i] / self->scales[j];
  return TRUE;
}

/* Whether an event may lie between two states. */
static gboolean
are_parted (const Dynamics *dynamics, const double *a, const double *b)
{
  const NclModel *model = dynamics->problem->map->model;
  double at_a[NCL_MAX_EVENTS], at_b[NCL_MAX_EVENTS];
  gboolean parted = FALSE;

  ncl_program_evaluate (dynamics->conditions, a, model->n, at_a);
  ncl_program_evaluate (dynamics->conditions, b, model->n, at_b);
  for (guint k = 0; k < model->events->len; k++)
    parted |= !(at_a[k] * at_b[k] > 0);
  return parted;
}

static gboolean
falls_at (const NclTraps *self, const Dynamics *dynamics, const Trap *trap, const double *u)
{
  const guint n = self->n;
  double x[NCL_MAX_VARIABLES], v[NCL_MAX_VARIABLES];

  for (guint i = 0; i < n; i++)
    x[i] = trap->center[i] + u[i] / self->scales[i];
  if (dynamics->conditions != NULL && are_parted (dynamics, trap->center, x))
    return FALSE;
  if (dynamics->continuous) {
    ncl_program_evaluate (dynamics->rates, x, n, v);
  } else {
    ncl_stepper_load (dynamics->stepper, 0, x);
    ncl_stepper_advance (dynamics->stepper, 1, 1);
    ncl_stepper_read (dynamics->stepper, 0, v);
  }
  for (guint i = 0; i < n; i++)
    v[i] = (v[i] - (dynamics->continuous ? 0 : trap->center[i])) * self->scales[i];
  return dynamics->continuous ? pair (n, trap->form, u, v) < 0
                              : pair (n, trap->form, v, v) < pair (n, trap->form, u, u);
}

static gboolean
falls_on_level (const NclTraps *self, const Dynamics *dynamics, const Trap *trap,
                const double *directions, guint count, double level)
{
  const guint n = self->n;
  double u[NCL_MAX_VARIABLES];

  for (gsize k = 0; k < count; k++) {
    const double *direction = directions + k * n,
                 stretch = sqrt (level / pair (n, trap->form, direction, direction));

    for (guint i = 0; i < n; i++)
      u[i] = stretch * direction[i];
    if (!falls_at (self, dynamics, trap, u))
      return FALSE;
  }
  return TRUE;
}

static gboolean
fit (const NclTraps *self, const Dynamics *dynamics, Trap *trap, double *inverse)
{
  const guint n = self->n, count = n == 1 ? 2 : 2 * n + OBLIQUE_DIRECTIONS;
  g_autofree double *directions = g_new0 (double, (gsize)count *n);
  double widest = 0;

  if (!ncl_invert (n, trap->form, inverse))
    return FALSE;
  for (guint i = 0; i < n; i++)
    widest = MAX (widest, inverse[i * n + i]);
  for (guint k = 0; k < count; k++) {
    double *direction = directions + (gsize)k * n;

    ncl_spread_point (k, n, direction);
    for (guint i = 0; i < n; i++)
      direction[i] = k < 2 * n ? 0 : (direction[i] - 0.5) * sqrt (inverse[i * n + i]);
    if (k < 2 * n)
      direction[k / 2] = k % 2 == 0 ? 1 : -1;
  }

  /* The function must fall on four levels in a row, of which the second is taken. */
  guint run = 0;
  for (guint halvings = 0; ldexp (LARGEST_RADIUS, -(int)halvings) > SMALLEST_RADIUS; halvings++) {
    const double radius = ldexp (LARGEST_RADIUS, -(int)halvings);

    run = falls_on_level (self, dynamics, trap, directions, count, radius * radius / widest)
              ? run + 1
              : 0;
    if (run == 4) {
      trap->reach = 4 * radius;
      trap->level = trap->reach * trap->reach / widest;
      return TRUE;
    }
  }
  return FALSE;
}

static NclProgram *
compile_conditions (const NclProblem *problem)
{
  const GArray *events = problem->map->model->events;
  NclExpr conditions[NCL_MAX_EVENTS];

  for (guint k = 0; k < events->len; k++)
    conditions[k] = g_array_index (events, NclEvent, k).condition;

  const NclProgramSpec spec = ncl_problem_spec (problem, conditions, events->len);
  return events->len > 0 ? ncl_program_new (&spec) : NULL;
}

NclTraps *
ncl_traps_new (const NclProblem *problem, const NclPoints *points)
{
  NclTraps *self = g_new0 (NclTraps, 1);
  const NclMap *map = problem->map;
  const guint n = self->n = points->n;
  const gboolean continuous = ncl_map_is_continuous (map);
  g_autoptr (NclStepper) stepper =
      continuous ? NULL : ncl_stepper_new (map, problem->values, NULL, 0, FALSE);
  const NclProgramSpec spec = ncl_problem_spec (problem, map->model->rates, n);
  g_autoptr (NclProgram) rates = ncl_program_new (&spec);
  g_autoptr (NclProgram) conditions = compile_conditions (problem);
  const Dynamics dynamics = { problem, continuous, stepper, rates, conditions };
  g_autofree double *matrix = g_new0 (double, (gsize)n *n);

  self->traps = g_array_new (FALSE, FALSE, sizeof (Trap));
  for (guint i = 0; i < n; i++)
    self->scales[i] = 1 / ncl_range_width (problem->box[i]);
  for (guint k = 0; k < points->points->len; k++) {
    const NclPoint *point = ncl_points_get (points, k);
    if (point->stability != NCL_STABLE)
      continue;

    Trap trap = { (int)k, point->state, g_new0 (double, (gsize)n *n), 0, 0 };
    if (find_matrix (self, &dynamics, point, matrix) && solve_lyapunov (n, matrix, trap.form)
        && fit (self, &dynamics, &trap, matrix))
      g_array_append_val (self->traps, trap);
    else
      g_free (trap.form);
  }
  return self;
}

void
ncl_traps_free (NclTraps *self)
{
  for (guint k = 0; k < self->traps->len; k++)
    g_free (g_array_index (self->traps, Trap, k).form);
  g_array_unref (self->traps);
  g_free (self);
}

int
ncl_traps_find (const NclTraps *self, const double *state, double share)
{
  double u[NCL_MAX_VARIABLES];

  for (guint k = 0; self != NULL && k < self->traps->len; k++) {
    const Trap *trap = &g_array_index (self->traps, Trap, k);
    guint i = 0;

    for (; i < self->n; i++) {
      u[i] = (state[i] - trap->center[i]) * self->scales[i];
      if (!(fabs (u[i]) <= trap->reach))
        break;
    }
    if (i == self->n && pair (self->n, trap->form, u, u) <= share * share * trap->level)
      return trap->point;
  }
  return -1;
}
