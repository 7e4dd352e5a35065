#include "ncl-closed-orbit-cells.h"

#include "ncl-sampling.h"
#include "ncl-section.h"

#include <string.h>

/* An orbit this many boxes away is no part of a turn. */
#define FAR_OUT 1e3
/* The outermost starts keep this share of a cell outside the centers. */
#define RIM (7 * NCL_OFF_ROUND)
/* Outlines keep within this share of a cell of their orbits. */
#define OUTLINE_SLACK 0.03
/* Orbits that seem closed, next to one that misses by less than this, are spirals whose damping
 * has faded below the solver's error. */
#define NEAR_MISS 1e-6

/* Starts along a side of the grid; and the solver's steps for everything, and for one turn, which
 * takes some 50, or a few hundred beside a separatrix. */
static const NclAllowance STARTS = { 6, 24 }, SOLVER_STEPS = { 15000, 1500000 },
                          TURN_STEPS = { 300, 1000 };
#define SAVING 6

enum { UNKNOWN, CLOSED, OPEN };

typedef struct {
  double at[2]; /* in cells, with the centers at whole numbers */
  gboolean closed;
  double miss;      /* how far from its start it came back, as a share of its size */
  GArray *outline;  /* in cells too */
  guint64 enclosed; /* a digest of the steady states that it goes round */
} Sample;

typedef struct {
  const NclProblem *problem;
  const NclPoints *equilibria;
  const NclSlice *slice;
  NclSection section;
  guint grid;
  guint8 *marks, *flips;
  gint64 steps_left;
  NclFate *example;
} Search;

static void
to_state (const Search *self, const double *at, double *state)
{
  for (guint k = 0; k < 2; k++)
    state[self->slice->axes[k]] =
        ncl_spacing_at (self->slice->region[k], (at[k] + 0.5) / self->grid);
}

static void
to_cells (const Search *self, const double *state, double *at)
{
  const double pair[] = { state[self->slice->axes[0]], state[self->slice->axes[1]] };

  for (guint k = 0; k < 2; k++)
    at[k] = ncl_spacing_fraction (self->slice->region[k], pair[k]) * self->grid - 0.5;
}

static gboolean
can_go_on (const Search *self)
{
  return self->steps_left > 0 && !ncl_problem_is_cancelled (self->problem);
}

/* The first-return test. Returns the miss, which is infinite if the orbit does not come back. */
static double
measure_return (Search *self, const double *start, GArray *outline)
{
  double state[] = { start[0], start[1] };

  if (!can_go_on (self))
    return INFINITY;
  self->section.outline = outline;
  ncl_section_lay_across (&self->section, start);

  const double miss = isnan (ncl_section_return (&self->section, state))
                          ? INFINITY
                          : ncl_section_miss (&self->section, state, 2 * NCL_ROUNDING);
  self->steps_left -= self->section.path.steps;
  if (miss < NCL_CLOSED && self->example->kind != NCL_FATE_CYCLE) {
    *self->example =
        (NclFate){ .kind = NCL_FATE_CYCLE, .reason = NCL_REASON_RECURRENCE, .point = -1 };
    memcpy (self->example->state, start, sizeof state);
    memcpy (self->example->extent, self->section.extent, 2 * sizeof (NclRange));
  }
  return miss;
}

static const double *
corner (const Sample *sample, guint index)
{
  return &g_array_index (sample->outline, double, 2 * (gsize)index % sample->outline->len);
}

static double
cross_row (const double *a, const double *b, double row)
{
  return a[0] + (b[0] - a[0]) * (row - a[1]) / (b[1] - a[1]);
}

static gboolean
encloses (const Sample *sample, const double *at)
{
  gboolean inside = FALSE;

  for (guint k = 0; k < sample->outline->len / 2; k++) {
    const double *a = corner (sample, k), *b = corner (sample, k + 1);
    inside ^= (a[1] <= at[1]) != (b[1] <= at[1]) && cross_row (a, b, at[1]) < at[0];
  }
  return inside;
}

static guint64
digest_of (guint point)
{
  const guint64 spread = (point + 1) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);

  return (spread ^ (spread >> 29)) * G_GUINT64_CONSTANT (0xbf58476d1ce4e5b9);
}

static Sample
take_sample (Search *self, double column, double row)
{
  Sample sample = { .at = { column, row }, .outline = g_array_new (FALSE, FALSE, sizeof (double)) };
  double start[2], at[2];

  to_state (self, sample.at, start);
  sample.miss = measure_return (self, start, sample.outline);
  sample.closed = sample.miss < NCL_CLOSED;
  for (guint k = 0; k < sample.outline->len; k += 2)
    to_cells (self, &g_array_index (sample.outline, double, k),
              &g_array_index (sample.outline, double, k));
  for (guint k = 0; k < self->equilibria->points->len && sample.closed; k++) {
    to_cells (self, ncl_points_get (self->equilibria, k)->state, at);
    sample.enclosed += encloses (&sample, at) ? digest_of (k) : 0;
  }
  return sample;
}

static void
clear_sample (gpointer data)
{
  g_array_unref (((Sample *)data)->outline);
}

static gboolean
are_one_family (const Sample *a, const Sample *b)
{
  return a->closed && b->closed && a->enclosed == b->enclosed
         && (encloses (a, b->at) || encloses (b, a->at) || a->enclosed != 0);
}

/* Notes where each row of centers passes through the outline. */
static void
flip_along (Search *self, const Sample *sample)
{
  const double grid = self->grid;

  for (guint k = 0; k < sample->outline->len / 2; k++) {
    const double *a = corner (sample, k), *b = corner (sample, k + 1);
    const guint first = (guint)CLAMP (ceil (MIN (a[1], b[1])), 0, grid),
                end = (guint)CLAMP (ceil (MAX (a[1], b[1])), 0, grid);

    for (guint row = first; row < end; row++) {
      const double column = ceil (cross_row (a, b, row));
      if (column < grid)
        self->flips[row * self->grid + (guint)MAX (column, 0)] ^= 1;
    }
  }
}

static void
mark_between (Search *self, const Sample *a, const Sample *b)
{
  flip_along (self, a);
  flip_along (self, b);
  for (guint row = 0; row < self->grid; row++) {
    guint8 inside = 0;

    for (guint k = row * self->grid; k < (row + 1) * self->grid; k++) {
      inside ^= self->flips[k];
      self->marks[k] |= inside;
    }
  }
  memset (self->flips, 0, (gsize)self->grid * self->grid);
}

/* Adds samples until each family ends within half a cell of a start that is not in it. */
static void
find_ends (Search *self, GArray *line)
{
  for (guint k = 1; k < line->len && can_go_on (self);) {
    const Sample *a = &g_array_index (line, Sample, k - 1), *b = a + 1;

    if ((!a->closed && !b->closed) || are_one_family (a, b)
        || hypot (a->at[0] - b->at[0], a->at[1] - b->at[1]) < 0.5) {
      k++;
      continue;
    }

    const Sample middle = take_sample (self, (a->at[0] + b->at[0]) / 2, (a->at[1] + b->at[1]) / 2);
    g_array_insert_val (line, k, middle);
  }
}

static gboolean
nearly_closes (const GArray *line, guint index)
{
  return index < line->len && !g_array_index (line, Sample, index).closed
         && g_array_index (line, Sample, index).miss < NEAR_MISS;
}

/* `center` is the steady state at `from`, or −1. It stands for the innermost orbit around it. */
static void
search_line (Search *self, const double *from, const double *to, int center)
{
  const guint per_side = ncl_afford_count (self->problem, STARTS);
  const guint count = 1 + (guint)(per_side * hypot (to[0] - from[0], to[1] - from[1]) / self->grid);
  g_autoptr (GArray) line = g_array_new (FALSE, FALSE, sizeof (Sample));

  g_array_set_clear_func (line, clear_sample);
  for (guint k = 0; k <= count; k++) {
    const double share = (double)k / count;
    const Sample sample = k == 0 && center >= 0
                              ? (Sample){ { from[0], from[1] },
                                          TRUE,
                                          0,
                                          g_array_new (FALSE, FALSE, sizeof (double)),
                                          digest_of ((guint)center) }
                              : take_sample (self, from[0] + share * (to[0] - from[0]),
                                             from[1] + share * (to[1] - from[1]));
    g_array_append_val (line, sample);
  }
  find_ends (self, line);

  const Sample *samples = &g_array_index (line, Sample, 0);
  for (guint first = 0, last = 0; first < line->len; first = ++last) {
    while (last + 1 < line->len && are_one_family (&samples[last], &samples[last + 1]))
      last++;
    if ((first > 0 && nearly_closes (line, first - 1)) || nearly_closes (line, last + 1))
      continue;
    for (guint k = first; k < last; k++)
      mark_between (self, &samples[k], &samples[k + 1]);
  }
}

/* The lines run round the outer edge of the cells, and keep off round numbers, where separatrices
 * and limit cycles tend to lie. */
static void
search_lines (Search *self)
{
  const double lo = -RIM, hi = self->grid - 1 + RIM + NCL_OFF_ROUND;
  const double corners[][2] = { { lo, lo }, { hi, lo }, { hi, hi }, { lo, hi } };
  double at[2];

  for (guint k = 0; k < self->equilibria->points->len && can_go_on (self); k++) {
    const NclPoint *point = ncl_points_get (self->equilibria, k);

    to_cells (self, point->state, at);
    if (point->type != NCL_POINT_SADDLE && MIN (at[0], at[1]) > lo && MAX (at[0], at[1]) < hi)
      search_line (self, at, (double[]){ hi, at[1] },
                   point->stability == NCL_NEUTRAL ? (int)k : -1);
  }
  for (guint k = 0; k < 4; k++)
    search_line (self, corners[k], corners[(k + 1) % 4], -1);
}

static void
test_rim (Search *self)
{
  const guint grid = self->grid;
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (guint));
  double start[2];

  for (guint cell = 0; cell < grid * grid; cell++)
    if (self->marks[cell] == CLOSED)
      g_array_append_val (queue, cell);
  for (guint head = 0; head < queue->len && self->steps_left > 0; head++)
    for (guint side = 0; side < 4; side++) {
      const guint cell = g_array_index (queue, guint, head);
      const guint column = cell % grid + (side == 0) - (side == 1),
                  row = cell / grid + (side == 2) - (side == 3), next = row * grid + column;

      if (column >= grid || row >= grid || self->marks[next] != UNKNOWN)
        continue;
      to_state (self, (double[]){ column, row }, start);
      self->marks[next] = measure_return (self, start, NULL) < NCL_CLOSED ? CLOSED : OPEN;
      if (self->marks[next] == CLOSED)
        g_array_append_val (queue, next);
    }
  for (guint cell = 0; cell < grid * grid; cell++)
    self->marks[cell] = self->marks[cell] == CLOSED;
}

guint8 *
ncl_closed_orbit_cells_find (const NclProblem *truth, const NclPoints *equilibria,
                             const NclSlice *slice, const double *starts, guint n_starts,
                             NclFate *example)
{
  gboolean promising = FALSE;

  for (guint k = 0; k < equilibria->points->len; k++)
    promising |= ncl_points_get (equilibria, k)->type == NCL_POINT_CENTER;
  if (!promising && n_starts == 0)
    return NULL;

  g_autoptr (NclFlow) flow = ncl_flow_new (truth->map->model, truth->values, NCL_ACCURACY_PRECISE);
  double slack[2];
  Search self = { .problem = truth,
                  .equilibria = equilibria,
                  .slice = slice,
                  .section = { .shape = NCL_SECTION_SEGMENT,
                               .path = { .problem = truth,
                                         .flow = flow,
                                         .duration = NCL_FOREVER,
                                         .margin = FAR_OUT,
                                         .max_steps = ncl_afford_count (truth, TURN_STEPS) },
                               .slack = slack },
                  .grid = slice->grid,
                  .steps_left =
                      (gint64)(ncl_afford (truth, SOLVER_STEPS) * ncl_spare (truth, SAVING)),
                  .example = example };
  for (guint k = 0; k < 2; k++)
    slack[slice->axes[k]] = OUTLINE_SLACK
                            * ncl_spacing_width_at (slice->region[k], slice->region[k].range.lo)
                            / slice->grid;
  example->kind = NCL_FATE_UNDECIDED;
  for (guint k = 0; k < n_starts && example->kind != NCL_FATE_CYCLE; k++)
    promising |= measure_return (&self, starts + 2 * (gsize)k, NULL) < NCL_CLOSED;
  if (!promising)
    return NULL;

  g_autofree guint8 *flips = self.flips = g_new0 (guint8, (gsize)slice->grid * slice->grid);
  g_autofree guint8 *marks = self.marks = g_new0 (guint8, (gsize)slice->grid * slice->grid);
  search_lines (&self);
  test_rim (&self);
  return example->kind == NCL_FATE_CYCLE ? g_steal_pointer (&marks) : NULL;
}
