#include "ncl-box.h"

#include "ncl-enclosure.h"
#include "ncl-equilibria.h"
#include "ncl-number.h"
#include "ncl-orbit.h"
#include "ncl-starts.h"

#include <string.h>

/* A model with more steady states than this repeats them, and only the nearest few are shown. */
#define MANY_POINTS 12
#define FEW_POINTS 5
#define PADDING 0.2
#define NUDGE 0.01
#define LONGEST_RUN 1e4
/* Populations are taken to lie between this and its inverse. */
#define LARGEST_POPULATION 1e9
/* A range is a single value if it is narrower than the first share of it, or than the second
 * number. */
#define NO_SPREAD 1e-6
#define NO_SIZE 1e-90

/* An orbit that runs away is followed only until it is a few times as large as it began. */
static void
include_orbit (const NclProblem *truth, const double *start, NclRange *seen)
{
  const guint n = ncl_problem_order (truth);
  g_autoptr (GPtrArray) orbits =
      ncl_orbits_true (truth, start, 1, MIN (truth->map->model->total, LONGEST_RUN));
  const NclOrbit *orbit = orbits->pdata[0];
  double first = 1, halfway = 0, last = 0;

  for (guint i = 0; i < n; i++) {
    first = MAX (first, fabs (start[i]));
    last = MAX (last, fabs (ncl_orbit_point (orbit, orbit->length - 1)[i]));
    for (guint k = 0; k <= orbit->length / 2; k++)
      halfway = MAX (halfway, fabs (ncl_orbit_point (orbit, k)[i]));
  }

  const gboolean runs_away = orbit->status == NCL_RUN_DIVERGED || last > 10 * halfway;
  for (guint k = 0; k < orbit->length; k++) {
    for (guint i = 0; i < n; i++)
      if (runs_away && fabs (ncl_orbit_point (orbit, k)[i]) > 4 * first)
        return;
    ncl_box_include (seen, n, ncl_orbit_point (orbit, k));
  }
}

/* A start that is at rest shows nothing, but one beside it may spiral out to a cycle. */
static void
include_nudged_orbit (const NclProblem *truth, const double *start, NclRange *seen)
{
  const guint n = ncl_problem_order (truth);
  double nudged[NCL_MAX_VARIABLES] = { 0 };

  for (guint i = 0; i < n; i++) {
    if (ncl_range_width (seen[i]) > 0)
      return;
    nudged[i] = start[i] + NUDGE * MAX (1, fabs (start[i])) / (1 + i);
  }

  g_autoptr (NclPoints) none = ncl_points_new (n, truth->map->model->is_map);
  g_autoptr (GArray) fates = ncl_fates_find (truth, none, nudged, 1, 0);
  const NclFate *fate = &g_array_index (fates, NclFate, 0);
  for (guint i = 0; i < n && ncl_fate_keeps_moving (fate); i++)
    if (ncl_range_width (fate->extent[i]) > 10 * (nudged[i] - start[i]))
      seen[i] =
          (NclRange){ MIN (seen[i].lo, fate->extent[i].lo), MAX (seen[i].hi, fate->extent[i].hi) };
}

/* Whether no solution can leave the positive orthant through this variable's zero. */
static gboolean
stays_positive (const NclProblem *truth, guint variable)
{
  const NclModel *model = truth->map->model;
  const NclProgramSpec spec = ncl_problem_spec (truth, &model->rates[variable], 1);
  g_autoptr (NclEnclosure) rate = ncl_enclosure_new (&spec);
  NclInterval face[NCL_MAX_VARIABLES], bounds;

  for (guint i = 0; i < model->n; i++)
    face[i] = i == variable ? (NclInterval){ 0, 0, FALSE }
                            : (NclInterval){ 1 / LARGEST_POPULATION, LARGEST_POPULATION, FALSE };
  ncl_enclosure_evaluate (rate, face, &bounds);
  return !(bounds.lo < 0);
}

/* Interacting quantities that start positive and stay so are populations, whose negative steady
 * states mean nothing. */
static gboolean
is_population (const NclProblem *truth, const NclRange *seen)
{
  const NclModel *model = truth->map->model;
  gboolean coupled = FALSE;

  for (guint i = 0; i < model->n; i++) {
    if (seen[i].lo < 0 || !stays_positive (truth, i))
      return FALSE;
    for (guint j = 0; j < model->n; j++)
      coupled |= i != j && model->jacobian[i * model->n + j] != NCL_ZERO;
  }
  return coupled;
}

static void
include_nearest (const NclPoints *found, const NclRange *scale, const double *start, NclRange *seen)
{
  const guint count = found->points->len;

  for (guint k = 0; k < count; k++) {
    const double distance =
        ncl_box_distance (scale, found->n, start, ncl_points_get (found, k)->state);
    guint nearer = 0;

    for (guint j = 0; j < count; j++)
      nearer +=
          ncl_box_distance (scale, found->n, start, ncl_points_get (found, j)->state) < distance;
    if (count <= MANY_POINTS || nearer < FEW_POINTS)
      ncl_box_include (seen, found->n, ncl_points_get (found, k)->state);
  }
}

static void
include_equilibria (const NclProblem *truth, const NclRange *given, const double *start,
                    gboolean population, NclRange *seen)
{
  static const double reaches[] = { 30, 1e3, 1e6, 1e10 };
  const guint n = ncl_problem_order (truth);
  NclRange scale[NCL_MAX_VARIABLES], wide[NCL_MAX_VARIABLES];
  NclProblem search = *truth;

  search.box = wide;
  memcpy (scale, truth->box, n * sizeof *scale);
  for (guint k = 0; k < G_N_ELEMENTS (reaches); k++) {
    for (guint i = 0; i < n; i++) {
      const NclRange open = { population ? 0 : -reaches[k] * scale[i].hi,
                              reaches[k] * scale[i].hi };
      wide[i] = isnan (given[i].lo) ? open : given[i];
    }

    g_autoptr (NclPoints) found = ncl_equilibria_find (&search);
    /* Far out, rounding can pass for a root; only simple ones are believed there. */
    for (guint j = found->points->len; j-- > 0 && k > 0;)
      if (ncl_points_get (found, j)->n_degenerate > 0)
        g_array_remove_index (found->points, j);
    if (k == 0 || found->points->len <= MANY_POINTS)
      include_nearest (found, scale, start, seen);
    if (found->points->len > MANY_POINTS / 2 || ncl_curves_count (found->continuum) > 0 || n > 8)
      return;
  }
}

static NclRange
pad (NclRange seen, gboolean from_zero, double fallback)
{
  if (from_zero)
    seen.lo = 0;

  const double size = MAX (fabs (seen.lo), fabs (seen.hi));
  const double around_value = size > NO_SIZE ? size : fallback;
  const double margin = ncl_range_width (seen) > NO_SPREAD * size + NO_SIZE
                            ? PADDING * ncl_range_width (seen)
                            : around_value;
  const double unit = ncl_number_nice ((ncl_range_width (seen) + 2 * margin) / 20);
  return (NclRange){ from_zero ? 0
                               : ncl_number_round (unit * floor ((seen.lo - margin) / unit), 12),
                     ncl_number_round (unit * ceil ((seen.hi + margin) / unit), 12) };
}

void
ncl_box_complete (NclModel *model, const double *parameters, const double *start, NclRange *box)
{
  const guint n = model->n;
  g_autoptr (NclMap) map = ncl_map_new (model, NCL_REFERENCE, NULL);
  g_autofree double *values = ncl_model_values (model, parameters, model->dt);
  NclRange seen[NCL_MAX_VARIABLES] = { 0 }, scale[NCL_MAX_VARIABLES];
  const NclProblem truth = {
    .map = map, .values = values, .box = scale, .budget = NCL_DRAFT_BUDGET
  };
  gboolean needed = FALSE;
  double widest = 0;

  for (guint i = 0; i < n; i++) {
    needed |= isnan (box[i].lo);
    seen[i] = (NclRange){ start[i], start[i] };
    scale[i] = (NclRange){ 0, MAX (1, fabs (start[i])) };
  }
  if (!needed)
    return;
  include_orbit (&truth, start, seen);
  include_nudged_orbit (&truth, start, seen);
  for (guint i = 0; i < n; i++)
    scale[i].hi = MAX (1, MAX (-seen[i].lo, seen[i].hi));

  const gboolean population = is_population (&truth, seen);
  include_equilibria (&truth, box, start, population, seen);
  for (guint i = 0; i < n; i++)
    widest = MAX (widest, ncl_range_width (seen[i]));
  for (guint i = 0; i < n; i++)
    if (isnan (box[i].lo)) {
      box[i] = pad (seen[i],
                    population || (seen[i].lo >= 0 && seen[i].hi > 0 && stays_positive (&truth, i)),
                    widest > NO_SIZE ? widest / 2 : 2);
      box[i] = ncl_range_is_usable (box[i]) ? box[i] : (NclRange){ -NCL_DIVERGED, NCL_DIVERGED };
    }
}
