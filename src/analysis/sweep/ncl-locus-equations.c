#include "ncl-locus-equations.h"

#include "ncl-derive.h"
#include "ncl-kinks.h"

#include <complex.h>
#include <string.h>

/* In units: the step of the differences that give a test's slopes. */
#define DIFFERENCE 1e-7
/* In boxes: those slopes tilt a curve that runs along a border of the domain by less than this. */
#define BORDER_ROOM 1e-6
/* Multipliers this near to −1 at a located flip are a repeated one. */
#define REPEATED 1e-5
/* In boxes for each unit of the model's time: a smaller unfolding is rounding error. */
#define PERFECT 1e-9
/* A located value is zero within this share of its sweep. */
#define ZERO_VALUE 1e-9

/* Whether the test is that the Jacobian is singular. */
static gboolean
is_singular (const NclLocusEquations *self)
{
  return ncl_bifurcation_is_singular (self->type) && self->corner < 0;
}

static double
side (const NclLocusEquations *self, gsize i)
{
  return ncl_range_width (self->family->problem->box[i]);
}

static void
move (NclLocusEquations *self, const double *place, double *values)
{
  for (guint k = 0; k < 2; k++)
    values[k] = ncl_spacing_at (self->spans[k], place[self->n + k] - NCL_PLANE_ORIGIN);
  ncl_family_move (self->family, values);
}

static void
swap (NclComplex *a, NclComplex *b)
{
  const NclComplex kept = *a;

  *a = *b;
  *b = kept;
}

/* Brings forward the conjugate or real pair that is nearest to the critical one. */
static void
pick_pair (const NclLocusEquations *self, NclComplex *spectrum, guint count)
{
  const NclComplex upper = self->critical, lower = { upper.re, -upper.im };
  double least = INFINITY;
  guint first = 0, second = 1;

  for (guint i = 0; i < count; i++)
    for (guint j = 0; j < count; j++) {
      const double gap =
          ncl_complex_distance (spectrum[i], upper) + ncl_complex_distance (spectrum[j], lower);

      if (i != j && spectrum[i].im >= 0 && spectrum[j].im == -spectrum[i].im && gap < least) {
        least = gap;
        first = i;
        second = j;
      }
    }
  swap (&spectrum[0], &spectrum[first]);
  swap (&spectrum[1], &spectrum[second == 0 ? first : second]);
}

/* The spectrum on the levels of the totals, which is `count` long. */
static NclComplex *
find_spectrum (NclLocusEquations *self, const double *place, NclPoint *point, guint *count)
{
  memcpy (point->state, place, self->n * sizeof *place);
  ncl_family_classify (self->family, point);
  *count = self->n - ncl_problem_count_totals (self->family->problem);
  return point->spectrum + self->n - *count;
}

static void
put_critical_first (const NclLocusEquations *self, NclComplex *spectrum, guint count)
{
  if (ncl_bifurcation_oscillates (self->type)) {
    pick_pair (self, spectrum, count);
    return;
  }
  for (guint k = 0; k < self->multiplicity; k++)
    for (guint i = k + 1; i < count; i++)
      if (ncl_complex_distance (spectrum[i], self->critical)
          < ncl_complex_distance (spectrum[k], self->critical))
        swap (&spectrum[i], &spectrum[k]);
}

/* Each test is a symmetric function of the values that may meet, and so is smooth where they do. */
static double
test_spectrum (NclLocusEquations *self, const double *place)
{
  NclPoint point;
  guint count = 0;
  NclComplex *z = find_spectrum (self, place, &point, &count);
  double complex product = 1;
  double sum = 0;

  put_critical_first (self, z, count);
  if (self->type == NCL_BIFURCATION_HOPF)
    return z[0].re + z[1].re;
  if (self->type == NCL_BIFURCATION_NEIMARK_SACKER)
    return z[0].re * z[1].re - z[0].im * z[1].im - 1;
  for (guint i = 0; i < self->multiplicity; i++)
    sum += z[i].re + 1;
  for (guint i = 0; i < count; i++)
    product *= (z[i].re + 1 + I * z[i].im) / hypot (1, ncl_complex_distance (z[i], self->critical));
  return self->multiplicity > 1 ? sum : creal (product);
}

/* The Jacobian that was taken last, or its transpose, in boxes and in rows of `stride`. */
static void
scale_jacobian (NclLocusEquations *self, gboolean transposed, gsize stride)
{
  const gsize n = self->n;

  for (gsize i = 0; i < n; i++)
    for (gsize j = 0; j < n; j++)
      self->work[transposed ? j * stride + i : i * stride + j] =
          self->family->own.matrix[i * (n + 1) + j] * side (self, j) / side (self, i);
}

/* Borders that Jacobian with the nearly null vectors. The solution is a better one, followed by a
 * number that vanishes where the Jacobian is singular. */
static gboolean
solve_bordered (NclLocusEquations *self, gboolean left, double *solution)
{
  const gsize n = self->n;

  scale_jacobian (self, left, n + 1);
  for (gsize i = 0; i < n; i++) {
    self->work[i * (n + 1) + n] = (left ? self->right : self->left)[i];
    self->work[n * (n + 1) + i] = (left ? self->left : self->right)[i];
    solution[i] = 0;
  }
  self->work[n * (n + 1) + n] = 0;
  solution[n] = 1;
  return ncl_solve (self->n + 1, self->work, solution);
}

/* The derivatives of the equations by the two coordinates, where they were linearized last. */
static void
differentiate_by_sweeps (NclLocusEquations *self, const double *state, double (*slopes)[2])
{
  const NclSweptEquations *own = &self->family->own;
  const double *values = self->family->values;
  const gsize n = self->n;
  double by_second[NCL_MAX_VARIABLES];

  for (guint k = 0; k < own->n_slow; k++)
    *ncl_program_input (self->by_second, self->n + k) = values[own->slow[k]];
  ncl_program_prepare (self->by_second);
  ncl_evaluate_slopes (self->by_second, state, self->n, by_second, self->n);
  for (gsize i = 0; i < n; i++)
    for (guint k = 0; k < 2; k++)
      slopes[i][k] = (k == 0 ? own->matrix[i * (n + 1) + n] : by_second[i])
                     * ncl_spacing_width_at (self->spans[k], values[own->slow[k]]);
}

/* The same along a left null vector. */
static void
find_unfolding (NclLocusEquations *self, const double *state, const double *left, double *unfolding)
{
  double slopes[NCL_MAX_VARIABLES][2];

  differentiate_by_sweeps (self, state, slopes);
  for (guint k = 0; k < 2; k++) {
    unfolding[k] = 0;
    for (guint i = 0; i < self->n; i++)
      unfolding[k] += left[i] / side (self, i) * slopes[i][k];
  }
}

/* The unknown that is added where branches cross makes the equations regular there, and stays zero
 * (Moore, Numer. Funct. Anal. Optim. 2, 1980). This is how it enters an equation. */
static double
imperfection (const NclLocusEquations *self, guint i)
{
  return self->left[i] * side (self, i) / ncl_problem_time_scale (self->family->problem);
}

static gboolean
evaluate (NclLocusEquations *self, const double *place, double *residual)
{
  const guint n = self->n;
  double values[2], left[NCL_MAX_ORDER], unfolding[2];

  move (self, place, values);
  if (!ncl_swept_linearize (&self->family->own, place, residual))
    return FALSE;
  if (!is_singular (self)) {
    residual[n] = self->corner >= 0 ? ncl_corners_test (self->corners, self->corner, place)
                                    : test_spectrum (self, place);
    return isfinite (residual[n]);
  }
  if (!solve_bordered (self, TRUE, left))
    return FALSE;
  residual[n] = left[n];
  if (self->type == NCL_BIFURCATION_FOLD)
    return TRUE;
  find_unfolding (self, place, left, unfolding);
  residual[n + 1] = unfolding[0] * self->across[0] + unfolding[1] * self->across[1];
  for (guint i = 0; i < n; i++)
    residual[i] += place[n + 2] * imperfection (self, i);
  return isfinite (residual[n + 1]);
}

/* The equations of the fixed point have exact slopes, but for those by the sweeps: differences take
 * in how a scheme is tuned. On a corner they would mix the two sides. */
static gboolean
linearize_cb (NclContinuation *continuation, const double *place, double *residual,
              double *jacobian)
{
  NclLocusEquations *self = (NclLocusEquations *)continuation;
  const gsize n = self->n, size = continuation->size;
  double moved[NCL_MAX_LOCUS_ORDER], beside[NCL_MAX_LOCUS_ORDER], slopes[NCL_MAX_VARIABLES][2];

  if (!evaluate (self, place, residual))
    return FALSE;
  for (gsize i = 0; i < n; i++)
    memcpy (jacobian + i * size, self->family->own.matrix + i * (n + 1), n * sizeof *jacobian);
  if (self->corner >= 0) {
    differentiate_by_sweeps (self, place, slopes);
    for (gsize i = 0; i < n; i++)
      memcpy (jacobian + i * size + n, slopes[i], sizeof slopes[i]);
  }
  for (gsize j = 0; j < n + 2; j++) {
    memcpy (moved, place, size * sizeof *place);
    moved[j] += DIFFERENCE * ncl_range_width (self->units[j]);
    if (!evaluate (self, moved, beside))
      return FALSE;
    for (gsize i = j < n || self->corner >= 0 ? n : 0; i + 1 < size; i++)
      jacobian[i * size + j] = (beside[i] - residual[i]) / (moved[j] - place[j]);
  }
  for (guint i = 0; i + 1 < size && size > n + 2; i++)
    jacobian[i * size + n + 2] = i < n ? imperfection (self, i) : 0;
  return TRUE;
}

void
ncl_locus_equations_init (NclLocusEquations *self, NclFamily *family, const NclSweep *sweeps)
{
  const NclProblem *problem = family->problem;
  const guint n = family->own.n;
  g_autoptr (NclGraph) graph = ncl_graph_copy (problem->map->graph);
  NclExpr balance[NCL_MAX_VARIABLES], column[NCL_MAX_VARIABLES];

  ncl_problem_balance (problem, problem->map, graph, balance);
  ncl_derive_jacobian (graph, balance, n, family->own.slow[1], 1, column);
  *self = (NclLocusEquations){
    .continuation = { .region = self->region,
                      .home = self->home,
                      .box = self->box,
                      .units = self->units,
                      /* Tuning goes by the most demanding of the steady states. */
                      .has_corners = ncl_model_has_kinks (family->truth->model)
                                     || ncl_map_needs_equilibria (problem->map, problem->phi),
                      .cancellable = problem->cancellable,
                      .linearize = linearize_cb },
    .family = family,
    .n = n,
    .spans = { ncl_spacing_of_sweep (sweeps[0]), ncl_spacing_of_sweep (sweeps[1]) },
    .by_second = ncl_program_new (&(NclProgramSpec){ graph, column, n, problem->values, n,
                                                     family->own.slow, family->own.n_slow, FALSE }),
    .corners = ncl_corners_new (family),
    .work = g_new (double, (gsize)(n + 1) * (n + 1)),
  };
  for (guint k = n; k < n + 2; k++)
    self->region[k] = self->home[k] = (NclRange){ NCL_PLANE_ORIGIN, NCL_PLANE_ORIGIN + 1 };
  self->region[n + 2] = self->home[n + 2] = (NclRange){ -1, 1 };
}

void
ncl_locus_equations_clear (NclLocusEquations *self)
{
  ncl_program_free (self->by_second);
  ncl_corners_free (self->corners);
  g_free (self->work);
}

static NclRange
widen (NclRange range, double room)
{
  return (NclRange){ range.lo - room, range.hi + room };
}

/* The critical value, and how many of the spectrum have it. */
static void
choose_critical (NclLocusEquations *self, const double *place)
{
  const gboolean discrete = !self->family->continuous,
                 oscillates = ncl_bifurcation_oscillates (self->type);
  NclPoint point;
  guint count = 0, repeats = 0;
  const NclComplex *spectrum = find_spectrum (self, place, &point, &count);
  double least = INFINITY;

  self->critical = (NclComplex){ self->type == NCL_BIFURCATION_FLIP ? -1 : discrete, 0 };
  for (guint i = 0; i < count; i++) {
    const double margin = fabs (ncl_spectrum_growth (&spectrum[i], 1, discrete));

    repeats += ncl_complex_distance (spectrum[i], self->critical) < REPEATED;
    if (oscillates && margin < least) {
      least = margin;
      self->critical = (NclComplex){ spectrum[i].re, fabs (spectrum[i].im) };
    }
  }
  self->multiplicity =
      self->type == NCL_BIFURCATION_FLIP ? MAX (repeats, 1) : 1 + (guint)oscillates;
}

void
ncl_locus_equations_aim (NclLocusEquations *self, NclBifurcationType type, const double *place,
                         const double *across)
{
  double values[2], unused[NCL_MAX_ORDER];

  self->type = type;
  self->continuation.size = self->n + (ncl_bifurcation_is_crossing (type) ? 3 : 2);
  memcpy (self->across, across, sizeof self->across);
  move (self, place, values);
  self->corner = type == NCL_BIFURCATION_FOLD ? ncl_corners_find (self->corners, place) : -1;
  ncl_family_choose_region (self->family, place, self->region);
  for (guint i = 0; i < self->n; i++) {
    self->region[i] = widen (self->region[i], BORDER_ROOM * side (self, i));
    self->home[i] = widen (self->family->problem->box[i], BORDER_ROOM * side (self, i));
  }
  ncl_continuation_visit (&self->continuation, place);
  choose_critical (self, place);
  ncl_swept_linearize (&self->family->own, place, unused);
  for (guint left = 0; left < 2 && is_singular (self); left++) {
    scale_jacobian (self, left == 1, self->n);
    ncl_solve_least (self->n, self->work, unused, left == 1 ? self->left : self->right);
  }
}

static void
copy_unit (const double *from, guint n, double *to)
{
  double length = 0;

  for (guint i = 0; i < n; i++)
    length = hypot (length, from[i]);
  for (guint i = 0; i < n; i++)
    to[i] = from[i] / length;
}

void
ncl_locus_equations_renew (NclLocusEquations *self, const NclLocusNode *node, const double *heading)
{
  double values[2], left[NCL_MAX_ORDER], right[NCL_MAX_ORDER];

  self->across[0] = -heading[1];
  self->across[1] = heading[0];
  if (ncl_bifurcation_oscillates (self->type))
    self->critical = node->critical;
  move (self, node->place, values);
  if (is_singular (self) && ncl_swept_linearize (&self->family->own, node->place, left)
      && solve_bordered (self, TRUE, left) && solve_bordered (self, FALSE, right)) {
    copy_unit (left, self->n, self->left);
    copy_unit (right, self->n, self->right);
  }
}

/* Of the spectrum at a state, but for its first `n_critical`. */
static void
read_spectrum (NclLocusNode *self, NclLocusEquations *equations, const double *state,
               guint n_critical)
{
  NclPoint point;
  guint count = 0;
  NclComplex *spectrum = find_spectrum (equations, state, &point, &count);

  put_critical_first (equations, spectrum, count);
  self->critical = spectrum[0];
  self->borders = TRUE;
  self->odd = FALSE;
  for (guint i = n_critical; i < count; i++) {
    self->borders &= ncl_spectrum_growth (&spectrum[i], 1, !equations->family->continuous) <= 0;
    self->odd ^= n_critical < 2 && spectrum[i].re > equations->critical.re;
  }
}

/* A branch turns at a corner if the determinant changes sign there. */
static void
read_corner (NclLocusNode *self, NclLocusEquations *equations)
{
  NclLocusNode sides[2];
  double beside[NCL_MAX_VARIABLES];

  for (int k = 0; k < 2; k++) {
    ncl_corners_step_aside (equations->corners, equations->corner, self->place, 2 * k - 1, beside);
    read_spectrum (&sides[k], equations, beside, 0);
  }
  self->exists = sides[0].odd != sides[1].odd;
  self->borders = sides[0].borders || sides[1].borders;
}

void
ncl_locus_node_init (NclLocusNode *self, NclLocusEquations *equations, const double *place)
{
  double left[NCL_MAX_ORDER];

  *self = (NclLocusNode){ .exists = TRUE };
  memcpy (self->place, place, equations->continuation.size * sizeof *place);
  self->imperfect = fabs (self->place[equations->n + 2]) > PERFECT;
  move (equations, place, self->values);
  if (equations->corner >= 0)
    read_corner (self, equations);
  else
    read_spectrum (self, equations, place, equations->multiplicity);
  if (ncl_bifurcation_oscillates (equations->type))
    self->exists = self->critical.im != 0;
  if (equations->type == NCL_BIFURCATION_FOLD && is_singular (equations)
      && ncl_swept_linearize (&equations->family->own, place, left)
      && solve_bordered (equations, TRUE, left))
    find_unfolding (equations, place, left, self->unfolding);
  for (guint k = 0; k < 2; k++) {
    const NclSpacing span = equations->spans[k];
    const double value = CLAMP (self->values[k], span.range.lo, span.range.hi);

    self->values[k] = fabs (value) < ZERO_VALUE * ncl_spacing_width_at (span, value) ? 0 : value;
  }
}
