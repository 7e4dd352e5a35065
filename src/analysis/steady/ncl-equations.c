#include "ncl-equations.h"

#include "ncl-derive.h"
#include "ncl-number.h"
#include "ncl-sampling.h"
#include "ncl-wrap.h"

#include <string.h>

/* Newton's method needs this many steps to reach a root of multiplicity nine. */
#define MAX_ITERATIONS 320
/* It gives up after this many steps that are not shorter than the share STALLED of the one before,
 * and on getting this many boxes away. */
#define MAX_STALLS 14
#define STALLED 0.95
#define ASTRAY 2
/* A step in boxes that is no step even at zero, and one that only a singular Jacobian gives. */
#define NO_STEP 1e-30
#define SINGULAR_STEP 1e3
/* Slopes are capped so that their products stay finite, and cancel to zero below the second. */
#define STEEPEST 1e200
#define CANCELED 1e-14
/* A share that is slight but stands clear of rounding: of the way to an axis, or of a width. */
#define SLIVER 1e-3
/* Bounds over this relative spread are a billion times those of rounding, unless they span a jump.
 */
#define WIDE_SPREAD 1e-6
/* Within the first share of the box a coordinate may be zero. No cell is smaller than the second.
 */
#define VANISHED 1e-24
#define SMALLEST_CELL 1e-40
/* In boxes, rounding blurs no root over more than this. The roots between two that are one lie
 * within the second share of their distance from the chord. */
#define WIDEST_BLUR 0.05
#define OFF_CHORD 0.1
/* How far from its floating-point neighbor a root may be. */
#define LAST_DIGITS (8 * DBL_EPSILON)
/* No Newton step crosses more than this share of the box. */
#define LONGEST_STEP 0.5
/* This near a pole, relative to the state, a quotient keeps too few digits to be known as zero. */
#define BESIDE_POLE 2e-13
/* Rounding can stop Newton's method well short of a true root, so a point is refused only if there
 * is none within this share of the box. */
#define FADING_REACH 1e-3
/* Tries at a step that leaves the equations undefined; the last is 1/4096 as long as the first. */
#define MAX_ATTEMPTS 8
/* A multiple root is rounded to at most this many digits, about all that rounding leaves of it. */
#define TIDY_DIGITS 6

NclEquations *
ncl_equations_new (const NclProblem *problem)
{
  NclEquations *self = g_new0 (NclEquations, 1);
  const guint n = self->n = ncl_problem_order (problem);
  const gsize size = (gsize)n * n;
  g_autoptr (NclGraph) graph = ncl_graph_copy (problem->map->graph);
  g_autofree NclExpr *jacobian = g_new (NclExpr, size);
  NclExpr balance[NCL_MAX_VARIABLES];
  NclProgramSpec spec = ncl_problem_spec (problem, balance, n);

  ncl_problem_balance (problem, problem->map, graph, balance);
  ncl_wrap_smooth (problem, graph, balance);
  spec.graph = graph;
  self->box = problem->box;
  self->residual = ncl_program_new (&spec);
  self->residual_bounds = ncl_enclosure_new (&spec);
  self->open_bounds = ncl_open_enclosure_new (&spec);
  ncl_derive_jacobian (graph, balance, n, 0, n, jacobian);
  spec.outputs = jacobian;
  spec.n_outputs = n * n;
  self->jacobian = ncl_program_new (&spec);
  self->jacobian_bounds = ncl_enclosure_new (&spec);
  self->matrix = g_new (double, size);
  self->inverse = g_new (double, size);
  self->product = g_new (double, size);
  self->slopes = g_new (NclInterval, size);
  return self;
}

void
ncl_equations_free (NclEquations *self)
{
  ncl_program_free (self->residual);
  ncl_program_free (self->jacobian);
  ncl_enclosure_free (self->residual_bounds);
  ncl_enclosure_free (self->jacobian_bounds);
  g_clear_pointer (&self->open_bounds, ncl_open_enclosure_free);
  g_free (self->matrix);
  g_free (self->inverse);
  g_free (self->product);
  g_free (self->slopes);
  g_free (self);
}

static double
width (const NclEquations *self, guint i)
{
  return ncl_range_width (self->box[i]);
}

static void
bound_near (NclEquations *self, const double *x, double spread, NclInterval *bounds)
{
  NclInterval cell[NCL_MAX_VARIABLES];

  for (guint i = 0; i < self->n; i++)
    cell[i] = (NclInterval){ x[i] - spread * fabs (x[i]), x[i] + spread * fabs (x[i]), FALSE };
  ncl_enclosure_evaluate (self->residual_bounds, cell, bounds);
}

gboolean
ncl_residual_only_fades (NclOpenEnclosure *bounds, const NclRange *box, guint n, const double *x)
{
  NclInterval cell[NCL_MAX_VARIABLES];

  if (bounds == NULL)
    return FALSE;
  for (guint i = 0; i < n; i++) {
    const double reach = FADING_REACH * ncl_range_width (box[i]) + LAST_DIGITS * fabs (x[i]);
    cell[i] = (NclInterval){ x[i] - reach, x[i] + reach, FALSE };
  }
  return ncl_open_enclosure_excludes_zero (bounds, cell);
}

gboolean
ncl_equations_is_root (NclEquations *self, const double *x)
{
  NclInterval near[NCL_MAX_VARIABLES], exact[NCL_MAX_VARIABLES], wider[NCL_MAX_VARIABLES];
  double residual[NCL_MAX_VARIABLES];

  bound_near (self, x, LAST_DIGITS, near);
  for (guint i = 0; i < self->n; i++)
    if (!ncl_interval_has (&near[i], 0))
      return FALSE;
  ncl_program_evaluate (self->residual, x, self->n, residual);
  if (!ncl_all_finite (residual, self->n))
    return FALSE;

  /* A jump or a pole straddles zero too, but then the bounds do not shrink with the cell. */
  for (guint i = 0; i < self->n; i++) {
    if (!near[i].rough || residual[i] == 0)
      continue;
    bound_near (self, x, 0, exact);
    bound_near (self, x, WIDE_SPREAD, wider);
    if (!(ncl_interval_has (&exact[i], 0) && !exact[i].rough)
        && !(near[i].hi - near[i].lo < SLIVER * (wider[i].hi - wider[i].lo)))
      return FALSE;
  }
  return !ncl_residual_only_fades (self->open_bounds, self->box, self->n, x);
}

/* The Jacobian into `matrix`, with columns in units of the box and each row, and the same entry of
 * `residual`, divided by the row's largest entry. */
static void
linearize (NclEquations *self, const double *x, double *residual)
{
  const guint n = self->n;

  ncl_evaluate_slopes (self->jacobian, x, n, self->matrix, n * n);
  for (guint i = 0; i < n; i++) {
    double *row = &self->matrix[(gsize)i * n], largest = 0;

    for (guint j = 0; j < n; j++) {
      if (row[j] == 0)
        continue;
      row[j] = isnan (row[j]) ? 0 : CLAMP (row[j] * width (self, j), -STEEPEST, STEEPEST);
      largest = MAX (largest, fabs (row[j]));
    }
    for (guint j = 0; j < n && largest > 0; j++)
      if (row[j] != 0)
        row[j] /= largest;
    residual[i] = largest > 0 ? residual[i] / largest : 0;
  }
}

/* Unlike ncl_largest_entry(), this passes NaN on, which ends the iteration. */
static double
largest_entry (const double *v, guint n)
{
  double largest = 0;

  for (guint i = 0; i < n; i++)
    largest = ncl_max (largest, fabs (v[i]));
  return largest;
}

/* Turns `step` from the residual into the Newton step, in units of the box. */
static gboolean
find_step (NclEquations *self, const double *x, const double *normal, double *step)
{
  const guint n = self->n;
  double regular[NCL_MAX_VARIABLES];

  linearize (self, x, step);
  if (normal != NULL) {
    ncl_transform (n, self->matrix, normal, regular);
    for (guint i = 0; i < n; i++)
      for (guint j = 0; j < n; j++) {
        const double entry = self->matrix[i * n + j] - regular[i] * normal[j];
        self->matrix[i * n + j] = fabs (entry) < CANCELED ? 0 : entry;
      }
  } else {
    memcpy (self->inverse, self->matrix, sizeof (double) * n * n);
    memcpy (regular, step, n * sizeof *step);
    if (ncl_solve (n, self->inverse, regular) && largest_entry (regular, n) < SINGULAR_STEP) {
      memcpy (step, regular, n * sizeof *step);
      return TRUE;
    }
  }
  return ncl_solve_least (n, self->matrix, step, NULL);
}

/* Takes the step, or as much of it as stays where the equations are defined. */
static gboolean
take_step (NclEquations *self, double *x, const double *step, double *residual)
{
  double share = MIN (1, LONGEST_STEP / largest_entry (step, self->n)), trial[NCL_MAX_VARIABLES];

  for (guint attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    for (guint i = 0; i < self->n; i++) {
      trial[i] = x[i] - share * step[i] * width (self, i);
      /* Roots and logarithms end at an axis, so a second try stops just short of it. */
      if (attempt > 0 && trial[i] * x[i] <= 0)
        trial[i] = SLIVER * x[i];
    }
    ncl_program_evaluate (self->residual, trial, self->n, residual);
    if (ncl_all_finite (residual, self->n)) {
      memcpy (x, trial, self->n * sizeof *x);
      return TRUE;
    }
    if (attempt > 0)
      share /= 4;
  }
  return FALSE;
}

static void
iterate (NclEquations *self, double *x, const double *normal)
{
  const guint n = self->n;
  double residual[NCL_MAX_VARIABLES], step[NCL_MAX_VARIABLES], previous = INFINITY;

  ncl_program_evaluate (self->residual, x, n, residual);
  for (guint iteration = 0, stalls = 0; iteration < MAX_ITERATIONS && stalls < MAX_STALLS;
       iteration++) {
    double size = 0;

    memcpy (step, residual, n * sizeof *step);
    if (!(largest_entry (residual, n) > 0) || !find_step (self, x, normal, step))
      return;
    for (guint i = 0; i < n; i++)
      if (fabs (step[i]) > NO_STEP + DBL_EPSILON * fabs (x[i]) / width (self, i))
        size = MAX (size, fabs (step[i]));
    if (size > STALLED * previous) {
      stalls++;
      if (ncl_equations_is_root (self, x))
        return;
    }
    previous = size;
    if (!take_step (self, x, step, residual) || size == 0 || !ncl_box_has (self->box, n, x, ASTRAY))
      return;
  }
}

/* An axis is only approached, never reached, so coordinates that are nearly zero are tried as zero.
 */
static gboolean
settle (NclEquations *self, double *x, gboolean compare)
{
  static const double thresholds[] = { VANISHED, NCL_ROUNDING, NCL_SAME_ROOT };
  gboolean is_root = ncl_equations_is_root (self, x);
  double snapped[NCL_MAX_VARIABLES] = { 0 };

  for (guint k = 0; k < G_N_ELEMENTS (thresholds) && (compare || !is_root); k++) {
    for (guint i = 0; i < self->n; i++)
      snapped[i] = fabs (x[i]) < thresholds[k] * width (self, i) ? 0 : x[i];
    if (memcmp (snapped, x, self->n * sizeof *x) != 0 && ncl_equations_is_root (self, snapped)
        && (!is_root || ncl_equations_same_root (self, x, snapped))) {
      memcpy (x, snapped, self->n * sizeof *x);
      is_root = TRUE;
    }
  }
  return is_root;
}

gboolean
ncl_equations_solve (NclEquations *self, double *x)
{
  iterate (self, x, NULL);
  return settle (self, x, TRUE);
}

gboolean
ncl_equations_project (NclEquations *self, double *x, const double *normal)
{
  if (ncl_equations_is_root (self, x))
    return TRUE;
  iterate (self, x, normal);
  return settle (self, x, FALSE);
}

double
ncl_equations_krawczyk (NclEquations *self, const NclInterval *cell, const NclInterval *at_middle,
                        double *shift, double *reach)
{
  const guint n = self->n;
  const double *inverse = self->inverse;
  const NclInterval *slopes = self->slopes;
  double contraction = 0, radii[NCL_MAX_VARIABLES];

  for (guint k = 0; k < n * n; k++)
    self->matrix[k] = (slopes[k].lo + slopes[k].hi) / 2;
  if (!ncl_all_finite (self->matrix, (gsize)n * n) || !ncl_invert (n, self->matrix, self->inverse))
    return NAN;
  for (guint k = 0; k < n; k++) {
    radii[k] = 0;
    for (guint j = 0; j < n; j++)
      radii[k] += ((slopes[k * n + j].hi - slopes[k * n + j].lo) / 2
                   + DBL_EPSILON * fabs (self->matrix[k * n + j]))
                  * (cell[j].hi - cell[j].lo) / 2;
  }
  ncl_multiply (n, inverse, self->matrix, self->product);
  for (guint i = 0; i < n; i++) {
    double spread = 0, noise = 0;

    shift[i] = 0;
    for (guint j = 0; j < n; j++) {
      spread += fabs (self->product[i * n + j] - (i == j)) * (cell[j].hi - cell[j].lo) / 2
                + fabs (inverse[i * n + j]) * radii[j];
      shift[i] += inverse[i * n + j] * (at_middle[j].lo + at_middle[j].hi) / 2;
      noise += fabs (inverse[i * n + j])
               * (at_middle[j].hi - at_middle[j].lo + LAST_DIGITS * fabs (at_middle[j].hi));
    }
    reach[i] = spread + noise;
    contraction = ncl_max (contraction, 2 * spread / (cell[i].hi - cell[i].lo));
  }
  return contraction;
}

/* Whether a root is simple. If so, `doubt` receives how far rounding may have moved it. */
static gboolean
isolate (NclEquations *self, const double *x, double *doubt)
{
  const guint n = self->n;
  NclInterval noise[NCL_MAX_VARIABLES], cell[NCL_MAX_VARIABLES] = { 0 };
  double shift[NCL_MAX_VARIABLES], reach[NCL_MAX_VARIABLES], finest = 0;

  /* Find how far rounding leaves the root in doubt; the Jacobian must be regular over all of that.
   */
  bound_near (self, x, LAST_DIGITS, noise);
  ncl_evaluate_slopes (self->jacobian, x, n, self->matrix, n * n);
  if (!ncl_all_finite (self->matrix, (gsize)n * n) || !ncl_invert (n, self->matrix, self->inverse))
    return FALSE;
  for (guint i = 0; i < n; i++) {
    reach[i] = LAST_DIGITS * fabs (x[i]);
    for (guint j = 0; j < n; j++)
      reach[i] += fabs (self->inverse[i * n + j]) * (noise[j].hi - noise[j].lo);
    finest = MAX (finest, reach[i] / width (self, i));
  }
  for (guint i = 0; i < n; i++) {
    const double radius = doubt[i] =
        MAX (reach[i], MAX (SLIVER * finest, SMALLEST_CELL) * width (self, i));
    /* On an axis only the positive side is looked at, as the other may be undefined. */
    cell[i] = (NclInterval){ x[i] == 0 ? SLIVER * radius : x[i] - radius, x[i] + radius, FALSE };
  }
  ncl_enclosure_evaluate (self->jacobian_bounds, cell, self->slopes);
  return ncl_equations_krawczyk (self, cell, noise, shift, reach) < NCL_CONTRACTS;
}

gboolean
ncl_equations_is_simple (NclEquations *self, const double *x)
{
  double doubt[NCL_MAX_VARIABLES];

  return isolate (self, x, doubt);
}

/* Whether both roots are simple, and far beyond each other's doubt. */
static gboolean
stand_apart (NclEquations *self, const double *a, const double *b)
{
  double doubts[2][NCL_MAX_VARIABLES];

  if (!isolate (self, a, doubts[0]) || !isolate (self, b, doubts[1]))
    return FALSE;
  for (guint i = 0; i < self->n; i++)
    if (SLIVER * fabs (a[i] - b[i]) > doubts[0][i] + doubts[1][i])
      return TRUE;
  return FALSE;
}

gboolean
ncl_equations_is_at_pole (NclEquations *self, const double *x)
{
  NclInterval bounds[NCL_MAX_VARIABLES];

  bound_near (self, x, BESIDE_POLE, bounds);
  for (guint i = 0; i < self->n; i++)
    if (isinf (bounds[i].lo) && isinf (bounds[i].hi) && bounds[i].rough)
      return TRUE;
  return FALSE;
}

gboolean
ncl_equations_same_root (NclEquations *self, const double *a, const double *b)
{
  static const double shares[] = { 0.5, 0.2 + NCL_OFF_ROUND, 0.8 + NCL_OFF_ROUND };
  const guint n = self->n;
  double normal[NCL_MAX_VARIABLES] = { 0 }, between[NCL_MAX_VARIABLES] = { 0 };
  gboolean neighbors = TRUE;

  if (ncl_box_distance (self->box, n, a, b) > WIDEST_BLUR)
    return FALSE;
  for (guint i = 0; i < n; i++)
    neighbors &= fabs (a[i] - b[i]) <= NCL_ROUNDING * fabs (a[i]) + VANISHED * width (self, i);
  if (neighbors || stand_apart (self, a, b))
    return neighbors;

  const double off_chord = OFF_CHORD * ncl_box_chord (self->box, n, a, b, normal) / sqrt (n);
  for (guint k = 0; k < G_N_ELEMENTS (shares); k++) {
    double onto[NCL_MAX_VARIABLES] = { 0 };

    for (guint i = 0; i < n; i++)
      onto[i] = between[i] = a[i] + shares[k] * (b[i] - a[i]);
    if (!ncl_equations_project (self, onto, normal)
        || ncl_box_distance (self->box, n, onto, between) > off_chord + LAST_DIGITS)
      return FALSE;
  }
  return TRUE;
}

void
ncl_equations_tidy (NclEquations *self, double *x)
{
  double rounded[NCL_MAX_VARIABLES] = { 0 };

  for (int digits = 1; digits <= TIDY_DIGITS; digits++) {
    for (guint i = 0; i < self->n; i++)
      rounded[i] = fabs (x[i]) < pow (10, -1 - digits) * width (self, i)
                       ? 0
                       : ncl_number_round (x[i], digits);
    if (ncl_equations_is_root (self, rounded) && ncl_equations_same_root (self, x, rounded)) {
      memcpy (x, rounded, self->n * sizeof *x);
      return;
    }
  }
}

gboolean
ncl_equations_null_direction (NclEquations *self, const double *x, double *direction)
{
  double unused[NCL_MAX_VARIABLES] = { 0 };

  linearize (self, x, unused);
  return ncl_solve_least (self->n, self->matrix, unused, direction);
}
