#include "ncl-stability-function.h"

#include "ncl-derive.h"
#include "ncl-scheme-private.h"

#include <complex.h>
#include <math.h>

/* The edge is looked for on a grid of this spacing, so many points each way from zero. That is
 * twice as far as the region of the classical Runge–Kutta method goes. */
#define SURVEY_SPACING 0.05
#define SURVEY_POINTS 120

static double complex
polynomial_at (const double *coefficients, NclComplex z)
{
  double complex sum = 0;

  for (int k = NCL_MAX_STABILITY_DEGREE; k >= 0; k--)
    sum = sum * (z.re + I * z.im) + coefficients[k];
  return sum;
}

NclComplex
ncl_stability_function_at (const NclStabilityFunction *self, NclComplex z)
{
  const double complex value = self->is_exponential
                                   ? cexp (z.re + I * z.im)
                                   : polynomial_at (self->top, z) / polynomial_at (self->bottom, z);

  return (NclComplex){ creal (value), cimag (value) };
}

double
ncl_stability_function_excess (const NclStabilityFunction *self, NclComplex z)
{
  if (self->is_exponential)
    return tanh (z.re / 2);

  const double top = cabs (polynomial_at (self->top, z)),
               bottom = cabs (polynomial_at (self->bottom, z));
  return isinf (top) ? 1 : (top - bottom) / (top + bottom);
}

/* The coefficients of the map's formula as a polynomial in the step, with φ = Δt. */
static void
expand (const NclMap *map, double state, double next, double *coefficients)
{
  const NclModel *model = map->model;
  g_autoptr (NclGraph) graph = ncl_graph_copy (map->graph);
  g_autofree double *values = ncl_model_values (model, NULL, 0);
  const NclExpr zero = NCL_ZERO;
  NclExpr term = NCL_NO_EXPR;

  values[0] = state;
  values[ncl_slot_other (model, 0)] = next;
  ncl_graph_substitute (graph, map->next, 1, ncl_slot_rate (model), 1, &zero, &term);
  for (guint k = 0; k <= NCL_MAX_STABILITY_DEGREE; k++) {
    coefficients[k] = ncl_graph_evaluate (graph, term, values) / tgamma (k + 1);
    term = ncl_derive (graph, term, ncl_slot_step (model));
  }
}

static gboolean
is_inside (const NclStabilityFunction *self, int column, int row)
{
  return ncl_stability_function_excess (
             self, (NclComplex){ column * SURVEY_SPACING, row * SURVEY_SPACING })
         < 0;
}

/* The region is symmetric about the real axis, and either it or the rest of the plane is bounded,
 * unless the two far corners differ. */
static void
measure (NclStabilityFunction *self)
{
  const gboolean far = is_inside (self, SURVEY_POINTS, SURVEY_POINTS);

  if (far != is_inside (self, -SURVEY_POINTS, SURVEY_POINTS))
    return;
  for (int row = 0; row <= SURVEY_POINTS; row++)
    for (int column = -SURVEY_POINTS; column <= SURVEY_POINTS; column++)
      if (is_inside (self, column, row) != far) {
        self->across.lo = fmin (self->across.lo, (column - 1) * SURVEY_SPACING);
        self->across.hi = fmax (self->across.hi, (column + 1) * SURVEY_SPACING);
        self->reach = (row + 1) * SURVEY_SPACING;
      }
}

/* On x′ = x the step stands for z. An explicit scheme then gives top·x, and an implicit one the
 * equation bottom·X − top·x = 0. */
static NclStabilityFunction *
derive (const char *scheme)
{
  NclStabilityFunction *self = g_new0 (NclStabilityFunction, 1);
  g_autoptr (NclModel) model = ncl_model_parse ("x' = x", NULL);
  g_autoptr (NclMap) map = ncl_map_new (model, scheme, NULL);

  self->is_exponential = ncl_map_is_continuous (map);
  self->bottom[0] = 1;
  if (map->kind == NCL_MAP_IMPLICIT) {
    expand (map, -1, 0, self->top);
    expand (map, 0, 1, self->bottom);
  } else if (!self->is_exponential) {
    expand (map, 1, 0, self->top);
  }
  measure (self);
  return self;
}

const NclStabilityFunction *
ncl_stability_function_of (const NclMap *map)
{
  static GMutex mutex;
  static GHashTable *known;

  if (!ncl_scheme_has_region (map->model, map->name))
    return NULL;

  g_mutex_lock (&mutex);
  if (known == NULL)
    known = g_hash_table_new (NULL, NULL);
  if (!g_hash_table_contains (known, map->scheme))
    g_hash_table_insert (known, (gpointer)map->scheme, derive (map->name));

  const NclStabilityFunction *self = g_hash_table_lookup (known, map->scheme);
  g_mutex_unlock (&mutex);
  return self;
}
