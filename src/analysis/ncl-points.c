#include "ncl-points.h"

#include "ncl-continuum.h"
#include "ncl-kinks.h"
#include "ncl-roots.h"
#include "ncl-swamped.h"

#include <glib/gi18n.h>
#include <string.h>

/* A real part below this share of the modulus is rounding error, and so is a modulus this near 1.
 */
#define ZERO_REAL_PART 1e-11
#define UNIT_MODULUS 1e-12
/* A repeated eigenvalue splits by the square root of the rounding error. */
#define ZERO_IMAGINARY_PART 2e-7
/* At a multiple root, eigenvalues this far below those nearby are zero. */
#define ZERO_EIGENVALUE 1e-7
#define SAMPLES_PER_CURVE 8
/* Shared among the curves. */
#define TRANSECTS 48
#define MAX_HALVINGS 24

static const struct {
  const char *id;
  const char *name;
} types[] = {
  [NCL_POINT_STABLE_NODE] = { "stable-node", N_ ("stable node") },
  [NCL_POINT_UNSTABLE_NODE] = { "unstable-node", N_ ("unstable node") },
  [NCL_POINT_SADDLE] = { "saddle", N_ ("saddle") },
  [NCL_POINT_STABLE_FOCUS] = { "stable-focus", N_ ("stable focus") },
  [NCL_POINT_UNSTABLE_FOCUS] = { "unstable-focus", N_ ("unstable focus") },
  [NCL_POINT_CENTER] = { "center", N_ ("center") },
  [NCL_POINT_NON_HYPERBOLIC] = { "non-hyperbolic", N_ ("non-hyperbolic") },
};

const char *
ncl_point_type_id (NclPointType type)
{
  return types[type].id;
}

const char *
ncl_point_type_name (NclPointType type)
{
  return _ (types[type].name);
}

static void
pin_degenerate (NclPoint *self, guint n, double critical)
{
  gboolean pinned[NCL_MAX_VARIABLES] = { FALSE };

  for (guint count = 0; count < self->n_degenerate; count++) {
    guint nearest = n;
    double least = INFINITY;

    for (guint i = 0; i < n; i++) {
      const double distance = hypot (self->spectrum[i].re - critical, self->spectrum[i].im);
      if (!pinned[i] && distance < least) {
        least = distance;
        nearest = i;
      }
    }
    if (nearest == n)
      return;
    pinned[nearest] = TRUE;
    self->spectrum[nearest] = (NclComplex){ critical, 0 };
  }
}

void
ncl_point_classify (NclPoint *self, guint n, gboolean discrete)
{
  guint growing = 0, shrinking = 0, turning = 0;

  pin_degenerate (self, n, discrete ? 1 : 0);
  for (guint i = 0; i < n; i++) {
    NclComplex *z = &self->spectrum[i];
    const double size = ncl_modulus (*z);

    if (fabs (z->im) <= ZERO_IMAGINARY_PART * (discrete ? MIN (size, fabs (z->re - 1)) : size))
      z->im = 0;
    if (!discrete && fabs (z->re) <= ZERO_REAL_PART * size)
      z->re = 0;
    growing += discrete ? size > 1 + UNIT_MODULUS : z->re > 0;
    shrinking += discrete ? size < 1 - UNIT_MODULUS : z->re < 0;
    turning += z->im != 0;
  }
  self->stability = growing > 0 ? NCL_UNSTABLE : shrinking == n ? NCL_STABLE : NCL_NEUTRAL;
  if (growing + shrinking < n)
    self->type =
        growing + shrinking == 0 && turning == n ? NCL_POINT_CENTER : NCL_POINT_NON_HYPERBOLIC;
  else if (growing == 0)
    self->type = turning > 0 ? NCL_POINT_STABLE_FOCUS : NCL_POINT_STABLE_NODE;
  else if (shrinking == 0)
    self->type = turning > 0 ? NCL_POINT_UNSTABLE_FOCUS : NCL_POINT_UNSTABLE_NODE;
  else
    self->type = NCL_POINT_SADDLE;
}

double
ncl_spectrum_growth (const NclComplex *spectrum, guint n, gboolean discrete)
{
  double growth = -INFINITY;

  for (guint i = 0; i < n; i++)
    growth = ncl_max (growth, discrete ? ncl_modulus (spectrum[i]) - 1 : spectrum[i].re);
  return growth;
}

void
ncl_jury (const NclComplex *multipliers, double *jury)
{
  const double determinant =
      multipliers[0].re * multipliers[1].re - multipliers[0].im * multipliers[1].im;

  jury[0] = determinant - 1;
  jury[1] = 1 + determinant - fabs (multipliers[0].re + multipliers[1].re);
}

NclPoints *
ncl_points_new (guint n, gboolean discrete)
{
  NclPoints *self = g_new (NclPoints, 1);

  *self = (NclPoints){ n,
                       discrete,
                       g_array_new (FALSE, FALSE, sizeof (NclPoint)),
                       ncl_curves_new (n),
                       g_array_new (FALSE, FALSE, sizeof (NclPoint)),
                       g_array_new (FALSE, FALSE, sizeof (NclPoint)),
                       TRUE };
  return self;
}

void
ncl_points_free (NclPoints *self)
{
  g_array_unref (self->points);
  g_array_unref (self->samples);
  g_array_unref (self->transects);
  ncl_curves_free (self->continuum);
  g_free (self);
}

static void
find_spectrum (NclProgram *jacobian, guint n, const double *state, NclComplex *spectrum)
{
  g_autofree double *matrix = g_new (double, (gsize)n *n);

  ncl_evaluate_slopes (jacobian, state, n, matrix, n * n);
  ncl_eigenvalues (n, matrix, spectrum);
}

static guint
count_degenerate (const NclProblem *truth, NclProgram *jacobian, const NclPoint *point)
{
  const guint n = ncl_problem_order (truth);
  const double critical = truth->map->model->is_map ? 1 : 0;
  double beside[NCL_MAX_VARIABLES], scale = 0, least = INFINITY;
  NclComplex nearby[NCL_MAX_VARIABLES];
  guint count = 0;

  for (guint i = 0; i < n; i++)
    beside[i] = point->state[i] + 0.01 * ncl_range_width (truth->box[i]) / (1 + 0.37 * i);
  find_spectrum (jacobian, n, beside, nearby);
  for (guint i = 0; i < n; i++) {
    scale = fmax (scale, hypot (nearby[i].re - critical, nearby[i].im));
    least = fmin (least, hypot (point->spectrum[i].re - critical, point->spectrum[i].im));
  }
  for (guint i = 0; i < n; i++)
    count += hypot (point->spectrum[i].re - critical, point->spectrum[i].im)
             <= fmax (1.01 * least, ZERO_EIGENVALUE * scale);
  return count;
}

static void
add_equilibrium (const NclProblem *truth, NclProgram *jacobian, const double *state,
                 gboolean simple, GArray *points)
{
  const NclModel *model = truth->map->model;
  NclPoint point = { .equilibrium = (int)points->len };

  memcpy (point.state, state, model->n * sizeof *state);
  find_spectrum (jacobian, model->n, state, point.spectrum);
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
  g_autoptr (NclProgram) jacobian = ncl_program_new (&(NclProgramSpec){ .graph = model->graph,
                                                                        .outputs = model->jacobian,
                                                                        .n_outputs = n * n,
                                                                        .values = truth->values,
                                                                        .n_inputs = n });
  for (guint k = 0; k < found->roots->len; k++) {
    const NclRoot *root = &g_array_index (found->roots, NclRoot, k);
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
  self->complete = found->complete;
  return self;
}

static void
add_fixed_point (NclPoints *self, NclLinearizer *linearizer, const double *state,
                 guint n_degenerate, int equilibrium)
{
  NclPoint point = { .n_degenerate = n_degenerate, .equilibrium = equilibrium };

  memcpy (point.state, state, self->n * sizeof *state);
  ncl_linearizer_multipliers (linearizer, state, point.spectrum);
  ncl_point_classify (&point, self->n, TRUE);
  g_array_append_val (self->points, point);
}

/* Whether Newton's method finds a root of `equations` right at `state`. */
static gboolean
is_root_of (NclEquations *equations, const double *state, gboolean simple)
{
  double x[NCL_MAX_VARIABLES];

  memcpy (x, state, equations->n * sizeof *x);
  if (ncl_equations_is_root (equations, x))
    return TRUE;
  if (!ncl_equations_solve (equations, x))
    return FALSE;
  for (guint i = 0; i < equations->n; i++)
    if (fabs (x[i] - state[i])
        > (simple ? 1e-7 : 1e-4) * (fabs (x[i]) + 1e-3 * ncl_range_width (equations->box[i])))
      return FALSE;
  return TRUE;
}

/* The point is judged at the longest step that leaves the formula some digits, and its multipliers
 * are unknown. Returns FALSE if no shorter step does any better. */
static gboolean
add_swamped (NclPoints *self, const NclProblem *problem, const NclPoint *equilibrium, int index)
{
  const NclModel *model = problem->map->model;
  g_autofree double *values = g_memdup2 (problem->values, ncl_slot_count (model) * sizeof *values);
  NclProblem shorter = *problem;

  shorter.values = values;
  for (guint k = 0; k < MAX_HALVINGS; k++) {
    values[ncl_slot_step (model)] /= 2;
    if (ncl_step_is_swamped (problem->map, values, equilibrium->state))
      continue;

    g_autoptr (NclEquations) equations = ncl_equations_new (&shorter);
    g_autoptr (NclLinearizer) linearizer = ncl_linearizer_new (problem->map, values, NULL, 0);
    if (!is_root_of (equations, equilibrium->state, equilibrium->n_degenerate == 0))
      return TRUE;
    add_fixed_point (self, linearizer, equilibrium->state, equilibrium->n_degenerate, index);
    for (guint i = 0; i < self->n; i++)
      g_array_index (self->points, NclPoint, self->points->len - 1).spectrum[i] =
          (NclComplex){ NAN, 0 };
    return TRUE;
  }
  return FALSE;
}

static void
add_spurious (NclPoints *self, const NclProblem *problem, NclLinearizer *linearizer,
              const NclPoints *equilibria)
{
  g_autoptr (NclMap) truth = ncl_map_new (problem->map->model, NCL_REFERENCE, NULL);
  g_autoptr (NclEquations) rates = ncl_equations_new (
      &(NclProblem){ .map = truth, .values = problem->values, .box = problem->box });
  g_autoptr (NclRoots) found = ncl_roots_find (problem);
  double rate[NCL_MAX_VARIABLES];

  for (guint k = 0; k < found->roots->len; k++) {
    const NclRoot *root = &g_array_index (found->roots, NclRoot, k);

    /* Where the ODE is undefined, as x ln x is at 0, it has nothing to be compared with. */
    ncl_program_evaluate (rates->residual, root->state, self->n, rate);
    if (ncl_all_finite (rate, self->n) && !is_root_of (rates, root->state, root->simple))
      add_fixed_point (self, linearizer, root->state, root->simple ? 0 : 1, -1);
  }
  for (guint c = 0; c < ncl_curves_count (found->continuum); c++) {
    guint count = 0;
    const double *curve = ncl_curves_get (found->continuum, c, &count);

    for (gsize k = 0; k < count; k++)
      if (ncl_continuum_distance (equilibria->continuum, problem->box, curve + k * self->n) > 2e-3
          && !is_root_of (rates, curve + k * self->n, FALSE))
        ncl_curves_add (self->continuum, curve + k * self->n);
      else
        ncl_curves_break (self->continuum);
    ncl_curves_break (self->continuum);
  }
  self->complete = found->complete;
}

NclPoints *
ncl_fixed_points_find (const NclProblem *problem, const NclPoints *equilibria)
{
  NclPoints *self = ncl_points_new (equilibria->n, TRUE);

  if (problem->map->timed)
    return self;

  g_autoptr (NclLinearizer) linearizer =
      ncl_linearizer_new (problem->map, problem->values, NULL, 0);
  g_autoptr (NclEquations) equations =
      ncl_map_keeps_equilibria (problem->map) ? NULL : ncl_equations_new (problem);
  for (guint k = 0; k < equilibria->points->len; k++) {
    const NclPoint *point = ncl_points_get (equilibria, k);

    if (!isnan (point->spectrum[0].re)
        && ncl_step_is_swamped (problem->map, problem->values, point->state)
        && add_swamped (self, problem, point, (int)k))
      continue;
    if (equations == NULL || problem->map->consistent
        || is_root_of (equations, point->state, point->n_degenerate == 0))
      add_fixed_point (self, linearizer, point->state, point->n_degenerate, (int)k);
  }
  self->complete = equilibria->complete;
  if (equations != NULL)
    add_spurious (self, problem, linearizer, equilibria);
  return self;
}

void
ncl_points_merge (NclPoints *self, const NclPoints *known, const NclRange *box)
{
  for (guint k = self->points->len; k-- > 0;) {
    NclPoint *point = &g_array_index (self->points, NclPoint, k);
    gboolean is_known = FALSE;

    for (guint j = 0; j < known->points->len; j++)
      is_known |= ncl_box_distance (box, self->n, point->state, ncl_points_get (known, j)->state)
                  < (point->n_degenerate > 0 ? 1e-4 : 1e-9);
    point->equilibrium = NCL_OUTSIDE_BOX;
    if (is_known)
      g_array_remove_index (self->points, k);
  }
  g_array_prepend_vals (self->points, known->points->data, known->points->len);
}

const NclPoint *
ncl_points_counterpart (const NclPoints *self, guint equilibrium)
{
  for (guint k = 0; k < self->points->len; k++)
    if (ncl_points_get (self, k)->equilibrium == (int)equilibrium)
      return ncl_points_get (self, k);
  return NULL;
}

NclTuning
ncl_points_tune (const NclPoints *equilibria, const NclMap *map, NclPhi phi, double *values)
{
  const guint n_isolated = equilibria != NULL ? equilibria->points->len : 0;
  const guint count =
      equilibria != NULL && map->uses_phi ? n_isolated + equilibria->samples->len : n_isolated;
  g_autofree NclLandmark *landmarks = g_new (NclLandmark, count + 1);

  for (guint k = 0; k < count; k++) {
    const NclPoint *point = k < n_isolated
                                ? ncl_points_get (equilibria, k)
                                : &g_array_index (equilibria->samples, NclPoint, k - n_isolated);
    landmarks[k] = (NclLandmark){ point->state, point->spectrum };
  }
  return ncl_map_tune (map, phi, landmarks, count, values);
}
