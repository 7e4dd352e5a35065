#include "ncl-totals.h"

#include "ncl-rounded.h"

#include <string.h>

/* Samples beyond those that the number of variables calls for; also those that confirm a total. */
#define SPARE_SAMPLES 24
/* The samples with which a subspace through the start is widened at a time. */
#define WIDENING_SAMPLES 4
/* With more variables than this, rounding can build up in the widening until it loses a total. */
#define FEW_VARIABLES 3
/* A sample at which a rate is undefined is drawn again this often, each time nearer the start. */
#define REDRAWS 12
/* The share of its size at which a variable adds nothing, yet makes no 0/0. */
#define ABSENT (DBL_EPSILON * DBL_EPSILON)

/* Samples lie within these many decades of the sizes, in turn. In a wide one a term that is
 * usually swamped stands out, and so does a threshold far from the start. */
static const double DECADES[] = { 0.5, 2, 1, 6 };

/* Candidate totals. A row has n weights, and then its rate at each of the present samples. */
typedef struct {
  guint count, width;
  NclRounded *entries;
  guint pivots[NCL_MAX_VARIABLES];
} Rows;

typedef struct {
  guint n;
  const double *sizes, *start;
  NclRateSampler *sampler;
} Search;

static void
rows_clear (Rows *self)
{
  g_free (self->entries);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rows, rows_clear)

static NclRounded *
row_at (const Rows *self, guint index)
{
  return self->entries + (gsize)index * self->width;
}

static Rows
rows_new (guint room, guint width)
{
  return (Rows){ .width = width, .entries = g_new0 (NclRounded, (gsize)room * width) };
}

/* Each variable by itself. */
static Rows
rows_new_complete (guint n, guint n_samples)
{
  Rows self = rows_new (n, n + n_samples);

  for (; self.count < n; self.count++) {
    row_at (&self, self.count)[self.count] = ncl_rounded (1);
    self.pivots[self.count] = self.count;
  }
  return self;
}

static void
swap_rows (Rows *self, guint a, guint b)
{
  for (guint k = 0; k < self->width; k++) {
    const NclRounded held = row_at (self, a)[k];

    row_at (self, a)[k] = row_at (self, b)[k];
    row_at (self, b)[k] = held;
  }
}

/* Clears a column from the other rows, by Gauss and Jordan. What rounding leaves becomes zero. */
static void
eliminate (Rows *self, guint pivot, guint column, guint width)
{
  const NclRounded *source = row_at (self, pivot);

  for (guint r = 0; r < self->count; r++) {
    NclRounded *row = row_at (self, r);

    if (r == pivot || row[column].value == 0)
      continue;

    const double ratio = -row[column].value / source[column].value;
    const NclRounded factor = { ratio, MAX (row[column].terms, fabs (ratio) * source[column].terms)
                                           / fabs (source[column].value) };
    for (guint k = 0; k < width; k++) {
      ncl_rounded_add (&row[k], factor, source[k]);
      if (ncl_rounded_is_zero (row[k]))
        row[k].value = 0;
    }
  }
}

/* How large a row's total is, when all variables have their typical sizes. */
static double
row_size (const Search *search, const NclRounded *row)
{
  double size = 0;

  for (guint i = 0; i < search->n; i++)
    size = MAX (size, fabs (row[i].value) * search->sizes[i]);
  return size;
}

static void
to_echelon (const Search *search, Rows *rows)
{
  guint done = 0;

  for (guint i = 0; i < search->n && done < rows->count; i++) {
    double best = 0;

    for (guint r = done; r < rows->count; r++) {
      const NclRounded *row = row_at (rows, r);
      const double share = row[i].value != 0 ? fabs (row[i].value) / row_size (search, row) : 0;

      if (share > best) {
        best = share;
        swap_rows (rows, r, done);
      }
    }
    if (best == 0)
      continue;

    NclRounded *row = row_at (rows, done);
    const double lead = row[i].value;
    for (guint k = 0; k < search->n; k++)
      row[k] = (NclRounded){ row[k].value / lead, row[k].terms / fabs (lead) };
    eliminate (rows, done, i, search->n);
    rows->pivots[done++] = i;
  }
  rows->count = done;
}

/* Moves the pivots of `state` so that the rows have the start's levels. */
static void
put_on_levels (const Search *search, const Rows *levels, NclRounded *state)
{
  for (guint r = 0; r < levels->count; r++) {
    const guint pivot = levels->pivots[r];

    state[pivot] = ncl_rounded (search->start[pivot]);
    for (guint i = pivot + 1; i < search->n; i++)
      if (row_at (levels, r)[i].value != 0) {
        ncl_rounded_add (&state[pivot], row_at (levels, r)[i], ncl_rounded (search->start[i]));
        ncl_rounded_add (&state[pivot], row_at (levels, r)[i], ncl_rounded (-state[i].value));
      }
  }
}

/* A variable's value in the index-th sample of all states, as a multiple of its size. The first
 * samples have one variable each, which shows its own terms however slow they are. */
static double
scatter (const Search *search, guint index, guint variable)
{
  const double u = ncl_rate_sampler_draw (search->sampler);
  const gboolean heads = ncl_rate_sampler_draw (search->sampler) < 0.5;
  const double spread = pow (10, DECADES[index % G_N_ELEMENTS (DECADES)] * (2 * u - 1));

  if (index < search->n)
    return variable == index ? u : u * ABSENT;
  if (heads && index % 3 == 1)
    return spread * ABSENT;
  return heads && index % 3 == 2 ? -spread : spread;
}

/* The rates at some state on the start's `levels`, or anywhere if that is NULL. */
static gboolean
sample (const Search *search, const Rows *levels, guint index, NclRounded *rates)
{
  NclRounded state[NCL_MAX_VARIABLES];

  for (guint attempt = 0; attempt < REDRAWS; attempt++) {
    const double reach = ldexp (1, -(int)attempt);

    for (guint i = 0; i < search->n; i++) {
      double multiple = ncl_rate_sampler_draw (search->sampler) / search->n;

      if (attempt == 0 && levels == NULL)
        multiple = scatter (search, index, i);
      else if (attempt == 0 && index >= WIDENING_SAMPLES)
        multiple *= fmin (fabs (scatter (search, index - WIDENING_SAMPLES, i)), 1);
      state[i] = ncl_rounded ((1 - reach) * search->start[i]
                              + reach * multiple * copysign (search->sizes[i], search->start[i]));
    }
    if (levels != NULL)
      put_on_levels (search, levels, state);
    if (ncl_rate_sampler_evaluate (search->sampler, state, rates))
      return TRUE;
  }
  return FALSE;
}

/* Finds the rate that stands out most against the terms in its sample, each row taken at its own
 * size. FALSE if all are zero. */
static gboolean
choose_pivot (const Search *search, const Rows *rows, guint *pivot, guint *column)
{
  double sizes[NCL_MAX_VARIABLES], best = 0;

  for (guint r = 0; r < rows->count; r++)
    sizes[r] = row_size (search, row_at (rows, r));
  for (guint k = search->n; k < rows->width; k++) {
    double largest = 0;

    for (guint r = 0; r < rows->count; r++)
      largest = MAX (largest, row_at (rows, r)[k].terms / sizes[r]);
    for (guint r = 0; r < rows->count && largest > 0; r++) {
      const double share = fabs (row_at (rows, r)[k].value) / sizes[r] / largest;
      if (share > best) {
        best = share;
        *pivot = r;
        *column = k;
      }
    }
  }
  return best > 0;
}

/* Leaves the combinations of `rows` whose rates vanish at new samples; none if the rates cannot be
 * sampled. `levels` may be the same rows. */
static void
narrow (const Search *search, Rows *rows, const Rows *levels)
{
  NclRounded rates[NCL_MAX_VARIABLES];
  guint pivot = 0, column = 0;

  for (guint k = search->n; k < rows->width && rows->count > 0; k++) {
    if (!sample (search, levels, k - search->n, rates))
      rows->count = 0;
    for (guint r = 0; r < rows->count; r++) {
      NclRounded *row = row_at (rows, r);

      row[k] = ncl_rounded (0);
      for (guint i = 0; i < search->n; i++)
        if (row[i].terms != 0)
          ncl_rounded_add (&row[k], row[i], rates[i]);
      if (ncl_rounded_is_zero (row[k]))
        row[k].value = 0;
    }
    /* A single row has no other to cancel its rate against. */
    if (rows->count == 1 && rows->entries[k].value != 0)
      rows->count = 0;
  }
  while (choose_pivot (search, rows, &pivot, &column)) {
    eliminate (rows, pivot, column, rows->width);
    swap_rows (rows, pivot, --rows->count);
  }
  to_echelon (search, rows);
}

/* Puts a row to the test with its weights taken as exact, so that no doubt about them hides a leak.
 */
static gboolean
holds (const Search *search, const NclRounded *weights, gboolean everywhere)
{
  g_auto (Rows) alone = rows_new (1, 2 * search->n + SPARE_SAMPLES);

  alone.count = 1;
  for (guint i = 0; i < search->n; i++)
    alone.entries[i] = ncl_rounded (weights[i].value);
  to_echelon (search, &alone);
  narrow (search, &alone, everywhere ? NULL : &alone);
  return alone.count == 1;
}

/* The level of a row that adds up amounts; 0 for one such as x = 0, x = y or x = −y. */
static double
level_of_sum (const Search *search, const NclRounded *weights)
{
  guint count = 0;
  double level = 0;

  for (guint i = 0; i < search->n; i++) {
    if (weights[i].value < 0 || weights[i].value * search->start[i] < 0)
      return 0;
    count += weights[i].value > 0 ? 1 : 0;
    level += weights[i].value * search->start[i];
  }
  return count >= 2 ? level : 0;
}

/* Tries the whole of the level, and not only as far as the sizes reach: a short enough piece of any
 * orbit is straight. */
static gboolean
is_kept_sum (const Search *search, const NclRounded *weights)
{
  const double level = level_of_sum (search, weights);
  double extents[NCL_MAX_VARIABLES];

  if (level == 0)
    return FALSE;
  for (guint i = 0; i < search->n; i++)
    extents[i] = weights[i].value > 0 ? level / weights[i].value : search->sizes[i];
  return holds (&(Search){ search->n, extents, search->start, search->sampler }, weights, FALSE);
}

static void
append (const Search *search, Rows *rows, const NclRounded *weights)
{
  memcpy (row_at (rows, rows->count++), weights, search->n * sizeof *weights);
}

static void
add_kept_everywhere (const Search *search, Rows *found)
{
  g_auto (Rows) rows = rows_new_complete (search->n, search->n + SPARE_SAMPLES);

  narrow (search, &rows, NULL);
  for (guint r = 0; r < rows.count; r++)
    if (holds (search, row_at (&rows, r), TRUE))
      append (search, found, row_at (&rows, r));
}

/* Widens the start to the least affine subspace that the rates do not leave. Every total is a
 * combination of its equations, and most models have none left after a few samples. */
static Rows
enclose_start (const Search *search)
{
  Rows rows = rows_new_complete (search->n, WIDENING_SAMPLES);

  for (guint before = G_MAXUINT; rows.count < before && rows.count > 0;) {
    before = rows.count;
    narrow (search, &rows, &rows);
  }
  return rows;
}

static void
add_kept_on_level (const Search *search, Rows rows, Rows *found)
{
  NclRounded plain[NCL_MAX_VARIABLES];
  gboolean special = FALSE;

  for (guint r = 0; r < rows.count; r++)
    if (is_kept_sum (search, row_at (&rows, r)))
      append (search, found, row_at (&rows, r));
    else
      special = TRUE;

  /* A start at rest, on a face or on a line of symmetry does not show the whole level. */
  for (guint i = 0; i < search->n; i++)
    plain[i] = ncl_rounded (1);
  if (special && is_kept_sum (search, plain))
    append (search, found, plain);
}

static NclTotals *
find_totals (const NclModel *model, const double *values, const double *start, const guint *varied,
             guint n_varied, gboolean tries_everywhere)
{
  const guint n = model->n;
  g_autoptr (NclRateSampler) sampler = ncl_rate_sampler_new (model, values, varied, n_varied);
  const Search search = { n, values + ncl_slot_size (model, 0), start, sampler };
  g_auto (Rows) subspace = enclose_start (&search);
  g_auto (Rows) found = rows_new (2 * n + 1, n);
  NclTotals *self = g_new (NclTotals, 1);

  if (subspace.count > 0 || (tries_everywhere && n > FEW_VARIABLES))
    add_kept_everywhere (&search, &found);

  const guint n_everywhere = found.count;
  if (subspace.count > n_everywhere)
    add_kept_on_level (&search, subspace, &found);
  to_echelon (&search, &found);

  *self =
      (NclTotals){ found.count, g_new (double, (gsize)found.count *n), g_new (guint, found.count),
                   g_new0 (double, found.count), g_new (gboolean, found.count) };
  for (guint r = 0; r < found.count; r++) {
    self->pivots[r] = found.pivots[r];
    self->everywhere[r] = found.count == n_everywhere || holds (&search, row_at (&found, r), TRUE);
    for (guint i = 0; i < n; i++) {
      self->weights[r * n + i] = row_at (&found, r)[i].value;
      self->levels[r] += row_at (&found, r)[i].value * start[i];
    }
  }
  return self;
}

NclTotals *
ncl_totals_find_across (const NclModel *model, const double *values, const double *start,
                        const guint *varied, guint n_varied)
{
  return find_totals (model, values, start, varied, n_varied, TRUE);
}

NclTotals *
ncl_totals_find_again (const NclTotals *before, const NclModel *model, const double *values,
                       const double *start)
{
  return find_totals (model, values, start, NULL, 0, before == NULL || before->count > 0);
}

NclTotals *
ncl_totals_find (const NclModel *model, const double *values, const double *start)
{
  return ncl_totals_find_across (model, values, start, NULL, 0);
}

void
ncl_totals_free (NclTotals *self)
{
  g_free (self->weights);
  g_free (self->pivots);
  g_free (self->levels);
  g_free (self->everywhere);
  g_free (self);
}
