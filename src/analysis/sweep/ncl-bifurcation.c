#include "ncl-bifurcation.h"

#include "ncl-kinks.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_CORRECTIONS 8
/* Bisection ends at a chord of this length, or when a step has been halved this often. */
#define MAX_BISECTIONS 40
#define LOCATED 1e-11
/* At a located bifurcation the critical value is this near the boundary, next to the step's ends.
 */
#define CRITICAL_SHARE 1e-2
/* A change this slight is a neutral point's rounding error crossing the tolerance. */
#define SLIGHTEST_CHANGE 1e-10
/* Steps get very short where the state passes zero, so that is judged this share of the sweep on.
 */
#define NEUTRAL_REACH 1e-4
/* At a pitchfork the quadratic term is below this share of the rate at which stability changes. */
#define NO_QUADRATIC_TERM 1e-3
/* Below this share of that rate, there is no cubic term either. */
#define NO_CUBIC_TERM 1e-6
/* Shares of the box over which those terms stand clear of rounding error and of higher ones. */
#define QUADRATIC_REACH 1e-4
#define CUBIC_REACH 0.02
/* Over a chord this long, a middle that is off the branch means that the ends are on different
 * ones. */
#define TELLING_CHORD 1e-7
/* The middle of a chord is off the branch if correcting it moves it by this share of the chord. */
#define OFF_BRANCH 0.1
/* A modulus of 1 may be computed as this much more. */
#define MULTIPLIER_ROUNDING 1e-13

static const struct {
  const char *id, *name;
} types[] = {
  [NCL_BIFURCATION_FOLD] = { "fold", N_ ("fold") },
  [NCL_BIFURCATION_TRANSCRITICAL] = { "transcritical", N_ ("transcritical") },
  [NCL_BIFURCATION_PITCHFORK] = { "pitchfork", N_ ("pitchfork") },
  [NCL_BIFURCATION_HOPF] = { "hopf", N_ ("Hopf") },
  [NCL_BIFURCATION_FLIP] = { "flip", N_ ("flip") },
  [NCL_BIFURCATION_NEIMARK_SACKER] = { "neimark-sacker", N_ ("Neimark–Sacker") },
};

const char *
ncl_bifurcation_id (NclBifurcationType type)
{
  return types[type].id;
}

const char *
ncl_bifurcation_name (NclBifurcationType type)
{
  return _ (types[type].name);
}

const char *
ncl_bifurcation_full_name (const NclBifurcation *self)
{
  static const char *const hopf[] = { [NCL_CRITICALITY_SUPER] = N_ ("supercritical Hopf"),
                                      [NCL_CRITICALITY_SUB] = N_ ("subcritical Hopf"),
                                      [NCL_CRITICALITY_DEGENERATE] = N_ ("degenerate Hopf") };

  return self->criticality == NCL_CRITICALITY_NONE ? ncl_bifurcation_name (self->type)
                                                   : _ (hopf[self->criticality]);
}

static double
width (const NclBranchCurve *self, guint i)
{
  return ncl_range_width (self->box[i]);
}

static gboolean
linearize (NclBranchCurve *self, const double *place, double *residual)
{
  ncl_family_move (self->family, &place[self->n]);
  return ncl_swept_linearize (&self->family->own, place, residual);
}

static gboolean
linearize_cb (NclContinuation *continuation, const double *place, double *residual,
              double *jacobian)
{
  NclBranchCurve *self = (NclBranchCurve *)continuation;
  const gboolean defined = linearize (self, place, residual);

  memcpy (jacobian, self->family->own.matrix, sizeof (double) * self->n * (self->n + 1));
  return defined;
}

void
ncl_branch_curve_init (NclBranchCurve *self, NclFamily *family, NclSweep sweep)
{
  const guint n = family->own.n;

  *self =
      (NclBranchCurve){ .continuation = { .size = n + 1,
                                          .region = self->region,
                                          .home = self->home,
                                          .last_is_log = sweep.log,
                                          .box = self->box,
                                          .units = self->units,
                                          .has_corners = ncl_model_has_kinks (family->truth->model),
                                          .cancellable = family->problem->cancellable,
                                          .linearize = linearize_cb },
                        .family = family,
                        .n = n };
  memcpy (self->region, family->problem->box, n * sizeof (NclRange));
  self->region[n] = sweep.range;
  memcpy (self->home, self->region, sizeof self->home);
}

void
ncl_branch_point_init (NclBranchPoint *self, NclBranchCurve *curve, const double *place,
                       double advance)
{
  const gboolean discrete = !curve->family->continuous;
  NclPoint point;

  memcpy (self->place, place, (curve->n + 1) * sizeof *place);
  memcpy (point.state, place, curve->n * sizeof *place);
  ncl_family_move (curve->family, &place[curve->n]);
  ncl_family_classify (curve->family, &point);
  self->advance = advance;
  self->stable = point.stability == NCL_STABLE;
  self->neutral = point.stability == NCL_NEUTRAL;
  self->n_unstable = 0;
  self->margin = INFINITY;
  self->critical = point.spectrum[0];
  for (guint i = 0; i < curve->n; i++) {
    const double growth = ncl_spectrum_growth (&point.spectrum[i], 1, discrete);

    self->n_unstable += growth > (discrete ? MULTIPLIER_ROUNDING : 0);
    if (fabs (growth) < self->margin) {
      self->margin = fabs (growth);
      self->critical = point.spectrum[i];
    }
  }
}

static double
distance (const NclBranchCurve *self, const double *a, const double *b)
{
  double direction[NCL_MAX_ORDER];

  return ncl_box_chord (self->box, self->n + 1, a, b, direction);
}

/* The vector that the Jacobian at `place`, or its transpose, sends to zero. */
static void
find_null (NclBranchCurve *self, const double *place, gboolean left, double *vector)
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

/* w·F(place + reach·v) */
static double
reduced (NclBranchCurve *self, const double *place, const double *w, const double *v, double reach)
{
  double moved[NCL_MAX_ORDER], residual[NCL_MAX_VARIABLES], sum = 0;

  for (guint i = 0; i <= self->n; i++)
    moved[i] = place[i] + (i < self->n ? reach * v[i] * width (self, i) : 0);
  linearize (self, moved, residual);
  for (guint i = 0; i < self->n; i++)
    sum += w[i] * residual[i] / width (self, i);
  return sum;
}

/* F(x) = s·w with x kept on a plane across `v`. The unknowns are x and s. */
typedef struct {
  NclSystem system;
  NclBranchCurve *curve;
  const double *w, *v;
} Reduction;

static gboolean
linearize_reduction_cb (NclSystem *system, const double *x, double *residual, double *jacobian)
{
  const Reduction *self = (Reduction *)system;
  const gsize n = self->curve->n, order = n + 1;
  const gboolean defined = ncl_swept_linearize (&self->curve->family->own, x, residual);

  memcpy (jacobian, self->curve->family->own.matrix, sizeof (double) * n * order);
  for (guint i = 0; i < n; i++) {
    jacobian[i * order + n] = -self->w[i] * width (self->curve, i);
    jacobian[n * order + i] = self->v[i] / width (self->curve, i);
    residual[i] += x[n] * jacobian[i * order + n];
  }
  residual[n] = jacobian[n * order + n] = 0;
  return defined;
}

/* w·F once the other equations are solved across `v`, by the reduction of Lyapunov and Schmidt. The
 * cubic term of a pitchfork may come from them alone, as it does in Lorenz's system. `rate` is a
 * typical size of F. */
static double
fully_reduced (NclBranchCurve *self, const double *place, const double *w, const double *v,
               double reach, double rate)
{
  const guint n = self->n;
  NclRange box[NCL_MAX_ORDER];
  Reduction reduction = {
    { n + 1, box, linearize_reduction_cb, self->family->own.scratch }, self, w, v
  };
  double x[NCL_MAX_ORDER] = { 0 };

  for (guint i = 0; i < n; i++) {
    x[i] = place[i] + reach * v[i] * width (self, i);
    box[i] = self->box[i];
  }
  box[n] = (NclRange){ 0, rate };
  ncl_family_move (self->family, &place[n]);
  return ncl_newton_solve (&reduction.system, x, MAX_CORRECTIONS)
             ? x[n]
             : reduced (self, place, w, v, reach);
}

/* Where two branches cross, the equation reduced to the null direction is c·s·u + a·u² + … = 0. */
static NclBifurcationType
classify_crossing (NclBranchCurve *self, const NclBranchPoint *before, const NclBranchPoint *at,
                   const NclBranchPoint *after)
{
  const double small = QUADRATIC_REACH, large = CUBIC_REACH;
  double v[NCL_MAX_ORDER] = { 0 }, w[NCL_MAX_ORDER] = { 0 }, slopes[2];

  find_null (self, at->place, FALSE, v);
  find_null (self, at->place, TRUE, w);
  for (guint k = 0; k < 2; k++) {
    const double *place = (k == 0 ? before : after)->place;
    slopes[k] =
        (reduced (self, place, w, v, small) - reduced (self, place, w, v, -small)) / (2 * small);
  }

  const double c = (slopes[1] - slopes[0]) / distance (self, before->place, after->place);
  const double a = (reduced (self, at->place, w, v, small) + reduced (self, at->place, w, v, -small)
                    - 2 * reduced (self, at->place, w, v, 0))
                   / (2 * small * small);
  const double cubic = (fully_reduced (self, at->place, w, v, large, fabs (c))
                        - fully_reduced (self, at->place, w, v, -large, fabs (c)))
                       / (2 * large * large * large);
  /* With no higher terms at all, the second branch is a vertical line. */
  return fabs (a) < NO_QUADRATIC_TERM * MIN (fabs (c), fabs (cubic))
                 && fabs (cubic) > NO_CUBIC_TERM * fabs (c)
             ? NCL_BIFURCATION_PITCHFORK
             : NCL_BIFURCATION_TRANSCRITICAL;
}

static NclBifurcationType
classify (NclBranchCurve *self, const NclBranchPoint *before, const NclBranchPoint *at,
          const NclBranchPoint *after)
{
  const gboolean discrete = !self->family->continuous;

  if (at->critical.im != 0)
    return discrete ? NCL_BIFURCATION_NEIMARK_SACKER : NCL_BIFURCATION_HOPF;
  if (discrete && at->critical.re < 0)
    return NCL_BIFURCATION_FLIP;
  return before->advance * after->advance < 0 ? NCL_BIFURCATION_FOLD
                                              : classify_crossing (self, before, at, after);
}

static gboolean
stays_neutral (NclBranchCurve *curve, const NclBranchPoint *at)
{
  NclBranchPoint beside;
  double place[NCL_MAX_ORDER];

  memcpy (place, at->place, sizeof place);
  place[curve->n] += NEUTRAL_REACH * width (curve, curve->n);
  ncl_family_move (curve->family, &place[curve->n]);
  if (!ncl_swept_polish (&curve->family->own, place))
    return TRUE;
  ncl_branch_point_init (&beside, curve, place, at->advance);
  return !(beside.margin > SLIGHTEST_CHANGE);
}

NclChange
ncl_bifurcation_locate (NclBranchCurve *curve, const NclBranchPoint *before, NclBranchPoint *after,
                        NclBifurcationType *type)
{
  const NclBranchPoint end = *after;
  NclBranchPoint low = *before, middle;
  double direction[NCL_MAX_ORDER], guess[NCL_MAX_ORDER], place[NCL_MAX_ORDER];
  gboolean strayed = FALSE;

  for (guint k = 0; k < MAX_BISECTIONS; k++) {
    const double chord =
        ncl_box_chord (curve->units, curve->n + 1, low.place, after->place, direction);

    if (chord <= LOCATED)
      break;
    for (guint i = 0; i <= curve->n; i++)
      guess[i] = place[i] = (low.place[i] + after->place[i]) / 2;

    /* Very near a crossing the corrector is singular, but there the chord is as good as the branch.
     */
    const gboolean on_branch =
        ncl_continuation_correct (&curve->continuation, place, direction)
        && ncl_box_chord (curve->units, curve->n + 1, guess, place, direction)
               <= OFF_BRANCH * chord;
    strayed |= !on_branch && chord > TELLING_CHORD;
    ncl_branch_point_init (&middle, curve, on_branch ? place : guess, before->advance);
    if (middle.n_unstable == before->n_unstable)
      low = middle;
    else
      *after = middle;
  }

  const double change = MAX (before->margin, end.margin);
  const gboolean is_rounding =
      !curve->family->continuous && change <= SLIGHTEST_CHANGE && stays_neutral (curve, after);
  *type = classify (curve, before, after, &end);
  if (!isfinite (change) || MAX (low.margin, after->margin) > CRITICAL_SHARE * change
      || is_rounding)
    return NCL_CHANGE_JUMP;
  return strayed ? NCL_CHANGE_DOUBTFUL : NCL_CHANGE_BIFURCATION;
}

void
ncl_turn_locate (NclBranchCurve *curve, const NclBranchPoint *before, NclBranchPoint *after)
{
  const gsize size = (curve->n + 1) * sizeof (double);
  double low[NCL_MAX_ORDER], high[NCL_MAX_ORDER], place[NCL_MAX_ORDER], direction[NCL_MAX_ORDER],
      tangent[NCL_MAX_ORDER];

  memcpy (low, before->place, size);
  memcpy (high, after->place, size);
  for (guint k = 0; k < MAX_BISECTIONS
                    && ncl_box_chord (curve->units, curve->n + 1, low, high, direction) > LOCATED;
       k++) {
    for (guint i = 0; i <= curve->n; i++)
      place[i] = (low[i] + high[i]) / 2;
    if (!ncl_continuation_correct (&curve->continuation, place, direction)
        || !ncl_continuation_tangent (&curve->continuation, place, direction, tangent))
      break;
    memcpy (tangent[curve->n] * before->advance > 0 ? low : high, place, size);
  }
  ncl_branch_point_init (after, curve, high, after->advance);
}
