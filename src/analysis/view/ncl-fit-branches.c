#include "ncl-branches.h"
#include "ncl-diagram.h"
#include "ncl-fit.h"
#include "ncl-sampling.h"
#include "ncl-sorting.h"

/* The sweep is cut into this many columns, each with the range of what lies in it. */
#define COLUMNS 40
/* Near a pole a branch takes any value, in few columns. So the bulk of the diagram leaves out this
 * many columns at the top and the bottom, and they count for no more than this share of it. */
#define STRAY_COLUMNS 5
#define STRAY_REACH 0.75
/* Orbits find the oscillations: the steps that they get to settle, and those kept of a map. */
#define SETTLING_STEPS 500
#define KEPT_STEPS 40
/* Chaos takes longer to be told from a transient. */
#define CHAOS_STEPS 2000
/* An orbit that gets this many widths beyond the branches and the box would squash them. It is
 * taken to be running away, and gets no room. */
#define RUNAWAY 2
/* With more variables than this, the oscillations' extents are left to the scope's box. */
#define MOST_OSCILLATING 6
/* A bulk that is narrower than this share of the whole is flat, and the strays are the picture. */
#define FLAT_BULK 2e-3

typedef struct {
  NclSweep sweep;
  guint variable;
  double lows[COLUMNS], highs[COLUMNS];
  double least; /* of the positive values */
} Profile;

static void
see (Profile *self, guint column, double value)
{
  self->lows[column] = fmin (self->lows[column], value);
  self->highs[column] = fmax (self->highs[column], value);
  if (value > 0)
    self->least = fmin (self->least, value);
}

/* A branch counts where it crosses the middle of a column. */
static void
see_segment (Profile *self, const double *a, const double *b, guint n)
{
  const double from = a[n + NCL_BRANCH_VALUE], to = b[n + NCL_BRANCH_VALUE];

  for (guint column = 0; column < COLUMNS; column++) {
    const double value =
        ncl_spacing_at (ncl_spacing_of_sweep (self->sweep), (column + 0.5) / COLUMNS);

    if ((from < value) != (to < value))
      see (self, column,
           ncl_range_at ((NclRange){ a[self->variable], b[self->variable] },
                         (value - from) / (to - from)));
  }
}

static void
see_branches (Profile *self, const NclCurves *curves, guint n)
{
  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *point = ncl_curves_get (curves, c, &count);

    for (guint k = 1; k < count; k++, point += curves->width)
      see_segment (self, point, point + curves->width, n);
  }
}

static void
see_orbit (Profile *self, guint column, const float *values, gsize keep, NclRange home)
{
  NclRange extent = NCL_EMPTY_RANGE;

  for (gsize k = 0; k < keep && !isnan (values[k]); k++)
    ncl_box_include (&extent, 1, &(double){ values[k] });
  if (ncl_box_has (&home, 1, &extent.lo, RUNAWAY) && ncl_box_has (&home, 1, &extent.hi, RUNAWAY)) {
    see (self, column, extent.lo);
    see (self, column, extent.hi);
  }
}

static void
see_oscillations (Profile *self, const NclFitSpec *fit, NclRange branches)
{
  const NclProblem *truth = fit->truth;
  const guint n = ncl_problem_order (truth);
  const gboolean is_map = truth->map->model->is_map;
  const double half = 0.5 / COLUMNS;
  const NclSpacing span = ncl_spacing_of_sweep (self->sweep);
  double starts[2 * NCL_MAX_VARIABLES];
  const NclDiagramSpec spec = {
    .sweep = { self->sweep.parameter,
               { ncl_spacing_at (span, half), ncl_spacing_at (span, 1 - half) },
               span.log },
    .columns = COLUMNS,
    .starts = starts,
    .n_starts = 2,
    .discard = is_map || n <= 2 ? SETTLING_STEPS : CHAOS_STEPS,
    .kind = is_map ? NCL_KEEP_ITERATES : NCL_KEEP_EXTENTS,
    .keep = is_map ? KEPT_STEPS : 0,
    .variable = self->variable,
  };

  for (gsize k = 0; k < 2; k++)
    ncl_box_point (truth->box, n, (guint)k, starts + k * n);
  for (guint i = 0; i < n && fit->n_starts > 0; i++)
    starts[i] = fit->starts[i];
  ncl_problem_level (truth, starts, starts + n);

  g_autoptr (NclDiagram) diagram = ncl_diagram_new (truth, &spec);
  const gsize keep = is_map ? diagram->keep : 2;
  const NclRange home = ncl_range_join (branches, truth->box[self->variable]);
  for (gsize orbit = 0; orbit < (gsize)COLUMNS * spec.n_starts; orbit++)
    see_orbit (self, (guint)(orbit / spec.n_starts), diagram->values + orbit * keep, keep, home);
}

static NclRange
range_of (Profile profile)
{
  guint filled = 0;

  for (guint column = 0; column < COLUMNS; column++)
    filled += profile.lows[column] <= profile.highs[column];
  qsort (profile.lows, COLUMNS, sizeof (double), ncl_compare_doubles);
  qsort (profile.highs, COLUMNS, sizeof (double), ncl_compare_doubles);

  const guint strays = STRAY_COLUMNS * filled / COLUMNS;
  const NclRange whole = { profile.lows[0], profile.highs[COLUMNS - 1] },
                 bulk = { profile.lows[strays], profile.highs[COLUMNS - 1 - strays] };
  if (!(ncl_range_width (bulk) > FLAT_BULK * ncl_range_width (whole)))
    return whole;
  return (NclRange){ fmax (whole.lo, ncl_range_at (bulk, -STRAY_REACH)),
                     fmin (whole.hi, ncl_range_at (bulk, 1 + STRAY_REACH)) };
}

void
ncl_fit_branches (const NclFitSpec *spec, NclSweep sweep, NclRange *ranges)
{
  const guint n = ncl_problem_order (spec->truth);
  g_autoptr (NclBranches) branches = ncl_branches_find (spec->truth, sweep, NULL);

  for (guint i = 0; i < n; i++) {
    Profile profile = { .sweep = sweep, .variable = i, .least = INFINITY };

    for (guint column = 0; column < COLUMNS; column++) {
      profile.lows[column] = INFINITY;
      profile.highs[column] = -INFINITY;
    }
    see_branches (&profile, branches->curves, n);
    if (n <= MOST_OSCILLATING)
      see_oscillations (&profile, spec, range_of (profile));
    else
      for (guint column = 0; column < COLUMNS; column++)
        see (&profile, column, ncl_range_at (spec->scope->box[i], column % 2));
    ranges[i] = range_of (profile);
    if (spec->least != NULL)
      spec->least[i] = fmin (spec->least[i], profile.least);
  }
  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);

    ncl_box_include (ranges, n, found->state);
  }
  ncl_fit_pad (spec->scope, n, ranges);
}
