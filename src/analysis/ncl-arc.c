#include "ncl-arc-private.h"

#include <math.h>
#include <string.h>

#define MAX_CORRECTIONS 8
#define CORRECTED 1e-10
#define LOCATED 1e-11
/* At a located bifurcation the critical value is this near the boundary, next to the step's ends.
 */
#define CRITICAL_SHARE 1e-2
/* A change this slight is a neutral point's rounding error crossing the tolerance. */
#define SLIGHTEST_CHANGE 1e-10
/* At a pitchfork the quadratic term is below this share of the rate at which stability changes. */
#define NO_QUADRATIC_TERM 1e-3
/* Shares of the box over which those terms stand clear of rounding error and of higher ones. */
#define QUADRATIC_REACH 1e-4
#define CUBIC_REACH 0.02
/* Over a chord this long, a middle that is off the branch means that the ends are on different
 * ones. */
#define TELLING_CHORD 1e-7

static double
width (const NclArc *self, guint i)
{
  return ncl_range_width (self->region[i]);
}

/* Solves [J; row]·v = rhs, in the arc's units, with the matrix of the last linearization. */
static gboolean
solve_bordered (NclArc *self, const double *row, double *rhs)
{
  NclSweptEquations *equations = &self->family->own;
  const guint order = self->n + 1;

  for (guint k = 0; k < order * order; k++)
    equations->scratch[k] =
        k < self->n * order ? equations->matrix[k] * width (self, k % order) : row[k % order];
  return ncl_solve (order, equations->scratch, rhs);
}

static gboolean
linearize (NclArc *self, const double *place, double *residual)
{
  ncl_family_move (self->family, &place[self->n]);
  return ncl_swept_linearize (&self->family->own, place, residual);
}

gboolean
ncl_arc_correct (NclArc *self, double *place, const double *normal)
{
  double step[NCL_MAX_ORDER];

  for (guint iteration = 0; iteration < MAX_CORRECTIONS; iteration++) {
    double size = 0;

    step[self->n] = 0;
    if (!linearize (self, place, step))
      return FALSE;
    if (memcmp (step, (const double[NCL_MAX_ORDER]){ 0 }, self->n * sizeof *step) == 0)
      return TRUE;
    if (!solve_bordered (self, normal, step))
      return FALSE;
    for (guint i = 0; i <= self->n; i++) {
      place[i] -= step[i] * width (self, i);
      place[i] = i < self->n && fabs (place[i]) < 1e-14 * width (self, i) ? 0 : place[i];
      size = MAX (size, fabs (step[i]) / (1 + 1e-4 * fabs (place[i]) / width (self, i)));
    }
    if (size < CORRECTED)
      return TRUE;
  }
  return FALSE;
}

static void
take_spectrum (NclArc *self, NclStation *station)
{
  const gboolean discrete = !self->family->continuous;
  NclPoint point;

  ncl_family_move (self->family, &station->place[self->n]);
  memcpy (point.state, station->place, self->n * sizeof (double));
  ncl_family_classify (self->family, &point);
  station->stable = point.stability == NCL_STABLE;
  station->n_unstable = 0;
  station->margin = INFINITY;
  for (guint i = 0; i < self->n; i++) {
    const double growth = ncl_spectrum_growth (&point.spectrum[i], 1, discrete);

    station->n_unstable += growth > (discrete ? 1e-13 : 0);
    if (fabs (growth) < station->margin) {
      station->margin = fabs (growth);
      station->critical = point.spectrum[i];
    }
  }
}

gboolean
ncl_arc_survey (NclArc *self, NclStation *station, const double *heading)
{
  double tangent[NCL_MAX_ORDER] = { 0 }, residual[NCL_MAX_VARIABLES], length = 0;

  take_spectrum (self, station);
  tangent[self->n] = 1;
  if (!ncl_swept_linearize (&self->family->own, station->place, residual)
      || !solve_bordered (self, heading, tangent))
    return FALSE;
  for (guint i = 0; i <= self->n; i++)
    length += tangent[i] * tangent[i];
  for (guint i = 0; i <= self->n; i++)
    station->tangent[i] =
        i < self->n && fabs (tangent[i]) < 1e-13 * sqrt (length) ? 0 : tangent[i] / sqrt (length);
  return TRUE;
}

double
ncl_arc_chord (const NclArc *self, const double *a, const double *b, double *direction)
{
  double length = 0;

  for (guint i = 0; i <= self->n; i++) {
    direction[i] = (b[i] - a[i]) / width (self, i);
    length += direction[i] * direction[i];
  }
  length = sqrt (length);
  for (guint i = 0; i <= self->n && length > 0; i++)
    direction[i] /= length;
  return length;
}

/* The vector that the Jacobian at `place`, or its transpose, sends to zero. */
static void
find_null (NclArc *self, const double *place, gboolean left, double *vector)
{
  NclSweptEquations *equations = &self->family->own;
  const guint n = self->n;
  double unused[NCL_MAX_ORDER] = { 0 };

  linearize (self, place, unused);
  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      equations->scratch[left ? j * n + i : i * n + j] =
          equations->matrix[i * (n + 1) + j] * width (self, j) / width (self, i);
  ncl_solve_least (n, equations->scratch, unused, vector);
}

/* w·F(place + distance·v) */
static double
reduced (NclArc *self, const double *place, const double *w, const double *v, double distance)
{
  double moved[NCL_MAX_ORDER], residual[NCL_MAX_VARIABLES], sum = 0;

  for (guint i = 0; i <= self->n; i++)
    moved[i] = place[i] + (i < self->n ? distance * v[i] * width (self, i) : 0);
  linearize (self, moved, residual);
  for (guint i = 0; i < self->n; i++)
    sum += w[i] * residual[i] / width (self, i);
  return sum;
}

/* The same once the other equations are solved across `v`, by the reduction of Lyapunov and
 * Schmidt. The cubic term of a pitchfork may come from them alone, as it does in Lorenz's system.
 */
static double
fully_reduced (NclArc *self, const double *place, const double *w, const double *v, double distance)
{
  NclSweptEquations *equations = &self->family->own;
  const guint n = self->n, order = n + 1;
  double moved[NCL_MAX_ORDER] = { 0 }, step[NCL_MAX_ORDER] = { 0 };

  for (guint i = 0; i <= n; i++)
    moved[i] = place[i] + (i < n ? distance * v[i] * width (self, i) : 0);
  for (guint iteration = 0; iteration < MAX_CORRECTIONS; iteration++) {
    linearize (self, moved, step);
    for (guint i = 0; i < n; i++) {
      for (guint j = 0; j < n; j++)
        equations->scratch[i * order + j] =
            equations->matrix[i * order + j] * width (self, j) / width (self, i);
      equations->scratch[i * order + n] = w[i];
      equations->scratch[n * order + i] = v[i];
      step[i] /= width (self, i);
    }
    step[n] = equations->scratch[n * order + n] = 0;
    if (!ncl_solve (order, equations->scratch, step))
      return reduced (self, place, w, v, distance);
    for (guint i = 0; i < n; i++)
      moved[i] -= step[i] * width (self, i);
  }
  return step[n];
}

/* Where two branches cross, the equation reduced to the null direction is c·s·u + a·u² + … = 0. */
static NclBifurcationType
classify_crossing (NclArc *self, const NclStation *before, const NclStation *at,
                   const NclStation *after)
{
  const double small = QUADRATIC_REACH, large = CUBIC_REACH;
  double v[NCL_MAX_ORDER] = { 0 }, w[NCL_MAX_ORDER] = { 0 }, direction[NCL_MAX_ORDER], slopes[2];

  find_null (self, at->place, FALSE, v);
  find_null (self, at->place, TRUE, w);
  for (guint k = 0; k < 2; k++) {
    const double *place = (k == 0 ? before : after)->place;
    slopes[k] =
        (reduced (self, place, w, v, small) - reduced (self, place, w, v, -small)) / (2 * small);
  }

  const double c =
      (slopes[1] - slopes[0]) / ncl_arc_chord (self, before->place, after->place, direction);
  const double a = (reduced (self, at->place, w, v, small) + reduced (self, at->place, w, v, -small)
                    - 2 * reduced (self, at->place, w, v, 0))
                   / (2 * small * small);
  const double cubic =
      (fully_reduced (self, at->place, w, v, large) - fully_reduced (self, at->place, w, v, -large))
      / (2 * large * large * large);
  /* With no higher terms at all, the second branch is a vertical line. */
  return fabs (a) < NO_QUADRATIC_TERM * MIN (fabs (c), fabs (cubic))
                 && fabs (cubic) > 1e-6 * fabs (c)
             ? NCL_BIFURCATION_PITCHFORK
             : NCL_BIFURCATION_TRANSCRITICAL;
}

NclArcEvent
ncl_arc_locate (NclArc *self, const NclStation *before, NclStation *after, NclBifurcationType *type)
{
  const NclStation end = *after;
  const gboolean discrete = !self->family->continuous;
  NclStation low = *before, middle = *before;
  double direction[NCL_MAX_ORDER];
  gboolean strayed = FALSE;

  for (guint k = 0; k < 40 && ncl_arc_chord (self, low.place, after->place, direction) > LOCATED;
       k++) {
    double guess[NCL_MAX_ORDER];

    for (guint i = 0; i <= self->n; i++)
      guess[i] = middle.place[i] = (low.place[i] + after->place[i]) / 2;
    /* Very near a crossing the corrector is singular, but there the chord is as good as the branch.
     */
    if (!ncl_arc_correct (self, middle.place, direction)
        || ncl_arc_chord (self, guess, middle.place, direction)
               > 0.1 * ncl_arc_chord (self, low.place, after->place, direction)) {
      memcpy (middle.place, guess, sizeof guess);
      strayed |= ncl_arc_chord (self, low.place, after->place, direction) > TELLING_CHORD;
    }
    take_spectrum (self, &middle);
    *(middle.n_unstable == before->n_unstable ? &low : after) = middle;
  }

  const double change = MAX (before->margin, end.margin);
  if (after->critical.im != 0)
    *type = discrete ? NCL_BIFURCATION_NEIMARK_SACKER : NCL_BIFURCATION_HOPF;
  else if (discrete && after->critical.re < 0)
    *type = NCL_BIFURCATION_FLIP;
  else
    *type = before->tangent[self->n] * end.tangent[self->n] < 0
                ? NCL_BIFURCATION_FOLD
                : classify_crossing (self, before, after, &end);
  if (!isfinite (change) || after->margin > CRITICAL_SHARE * change
      || (discrete && change <= SLIGHTEST_CHANGE))
    return NCL_ARC_JUMP;
  return strayed ? NCL_ARC_DOUBTFUL : NCL_ARC_BIFURCATION;
}
