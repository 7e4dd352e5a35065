#include "ncl-points.h"

#include <glib/gi18n.h>
#include <string.h>

/* A real part below this share of the modulus is rounding error, and so is a modulus this near 1.
 */
#define ZERO_REAL_PART 1e-11
#define UNIT_MODULUS 1e-12
/* A repeated eigenvalue splits by the square root of the rounding error. */
#define ZERO_IMAGINARY_PART 2e-7

static const struct {
  const char *id;
  const char *name;
} types[] = {
  [NCL_POINT_STABLE_NODE] = { "stable-node", N_ ("stable node") },
  [NCL_POINT_UNSTABLE_NODE] = { "unstable-node", N_ ("unstable node") },
  [NCL_POINT_SADDLE] = { "saddle", N_ ("saddle") },
  [NCL_POINT_STABLE_FOCUS] = { "stable-focus", N_ ("stable focus") },
  [NCL_POINT_UNSTABLE_FOCUS] = { "unstable-focus", N_ ("unstable focus") },
  [NCL_POINT_CENTER] = { "center", N_ ("center of the linearization") },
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
  self->stability = shrinking == n ? NCL_STABLE : NCL_NEUTRAL;
  if (growing > 0)
    self->stability = NCL_UNSTABLE;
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

guint
ncl_point_eigenvectors (const NclPoint *self, double vectors[2][2])
{
  const double *a = self->jacobian;
  const NclComplex *z = self->spectrum;
  const double tie = ZERO_IMAGINARY_PART * (fabs (z[0].re) + fabs (z[1].re));
  const guint count = fabs (z[1].re - z[0].re) <= tie ? 1 : 2;

  if (z[0].im != 0 || isnan (z[0].re) || (count == 1 && a[1] == 0 && a[2] == 0))
    return 0;
  for (guint k = 0; k < count; k++) {
    const double value = count == 1 ? (a[0] + a[3]) / 2 : z[k].re;
    /* Either row of J − λ gives it. That with the larger diagonal entry has lost fewer digits. */
    const gboolean by_first = count == 1 ? a[1] != 0 : fabs (a[0] - value) > fabs (a[3] - value);

    vectors[k][0] = by_first ? a[1] : value - a[3];
    vectors[k][1] = by_first ? value - a[0] : a[2];
  }
  return count;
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

void
ncl_points_merge (NclPoints *self, const NclPoints *known, const NclRange *box)
{
  for (guint k = self->points->len; k-- > 0;) {
    NclPoint *point = &g_array_index (self->points, NclPoint, k);
    gboolean is_known = FALSE;

    for (guint j = 0; j < known->points->len; j++)
      is_known |=
          ncl_states_agree (box, self->n, point->state, ncl_points_get (known, j)->state,
                            point->n_degenerate > 0 ? NCL_SAME_MULTIPLE_ROOT : NCL_SAME_ROOT);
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
  g_autofree NclLinearization *known = g_new (NclLinearization, count + 1);

  for (guint k = 0; k < count; k++) {
    const NclPoint *point = k < n_isolated
                                ? ncl_points_get (equilibria, k)
                                : &g_array_index (equilibria->samples, NclPoint, k - n_isolated);
    known[k] = (NclLinearization){ point->state, point->spectrum };
  }
  return ncl_map_tune (map, phi, known, count, values);
}

void
ncl_spectrum_at (NclProgram *jacobian, guint n, const double *state, NclComplex *spectrum)
{
  g_autofree double *matrix = g_new (double, (gsize)n *n);

  ncl_evaluate_slopes (jacobian, state, n, matrix, n * n);
  ncl_eigenvalues (n, matrix, spectrum);
}

gboolean
ncl_points_have (const NclPoints *self, NclStability stability)
{
  for (guint k = 0; k < self->points->len; k++)
    if (ncl_points_get (self, k)->stability == stability)
      return TRUE;
  return FALSE;
}
