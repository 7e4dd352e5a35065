#include "ncl-scope.h"

#include "ncl-number.h"
#include "ncl-reach.h"
#include "ncl-sampling.h"
#include "ncl-sizes.h"

#include <string.h>

/* Starts whose orbits are followed, and values along one sweep or each of two. */
#define FOLLOWED_STARTS 3
#define SWEEP_VALUES 5
#define PLANE_VALUES 3
/* Of steady states that repeat without end, the box holds this many. */
#define NEAREST_ROOTS 3
#define MAX_WIDENINGS 40
#define PADDING 0.2
/* A range is a single value if it is narrower than this share of it. */
#define NO_SPREAD 1e-6
/* A start at rest is moved by this share of its size, to see where a neighbor goes. */
#define NUDGE 0.01
/* Two orbits from this many boxes outside have found an attractor if they end up alike to this
 * share of its size. */
#define PROBE_REACH 1.5
#define SAME_ATTRACTOR 0.2
/* Where the search has an upper end, they start this share of it inside instead. */
#define PROBE_INSET 0.2
/* The limit is this many times the largest size; while sizes are guesses, the second number. */
#define SIZES_TO_LIMIT 1e9
#define GUESSES_TO_LIMIT 1e40
/* The time scale is a power of two with an exponent that this divides, so that it seldom changes.
 */
#define TIME_OCTAVES 8

/* The work at one set of values. */
typedef struct {
  const NclScopeSpec *spec;
  guint n;
  double *values;
  NclProblem truth;
  NclScope scope;
  NclRange seen[NCL_MAX_VARIABLES];
  double sizes[NCL_MAX_VARIABLES];
  gboolean repeats; /* the steady states do, without end */
} Survey;

static gboolean
is_given (const NclScopeSpec *spec, guint variable)
{
  return !isnan (spec->given[variable].lo);
}

NclRange
ncl_range_pad (NclRange seen, NclRange domain, double size)
{
  if (isfinite (domain.hi))
    return domain;
  if (isfinite (domain.lo))
    seen = (NclRange){ domain.lo, fmax (seen.hi, domain.lo) };

  const double around_value = ncl_range_magnitude (seen) > 0 ? ncl_range_magnitude (seen) : size;
  const double margin = ncl_range_width (seen) > NO_SPREAD * ncl_range_magnitude (seen)
                            ? PADDING * ncl_range_width (seen)
                            : around_value;
  const double unit = ncl_number_nice ((ncl_range_width (seen) + 2 * margin) / 20);
  const NclRange range = { fmax (domain.lo,
                                 ncl_number_round (unit * floor ((seen.lo - margin) / unit), 12)),
                           ncl_number_round (unit * ceil ((seen.hi + margin) / unit), 12) };

  return ncl_range_is_usable (range) ? range : (NclRange){ fmax (domain.lo, -1), 1 };
}

/* Makes the box hold what has been seen. No side is much narrower than its values are large. */
static void
fit_box (Survey *self)
{
  for (guint i = 0; i < self->n; i++) {
    NclRange seen = self->seen[i];
    const double lack = fmax (ncl_range_magnitude (seen) / 2 - ncl_range_width (seen), 0);

    /* What a variable reaches by rounding error alone is no size. */
    if (ncl_range_magnitude (seen) < NCL_ROUNDING * self->sizes[i])
      seen = (NclRange){ 0, 0 };
    else
      seen = (NclRange){ seen.lo - lack / 2, seen.hi + lack / 2 };
    self->scope.box[i] = is_given (self->spec, i)
                             ? self->spec->given[i]
                             : ncl_range_pad (seen, self->scope.domain[i], 2 * self->sizes[i]);
    self->values[ncl_slot_size (self->spec->model, i)] = ncl_range_magnitude (self->scope.box[i]);
  }
}

static const double *
first_start (const NclScopeSpec *spec)
{
  static const double origin[NCL_MAX_VARIABLES] = { 0 };

  return spec->n_starts > 0 ? spec->starts : origin;
}

static void
guess_scales (Survey *self)
{
  const NclScopeSpec *spec = self->spec;
  double largest = 0;

  ncl_box_start (self->seen, self->n, first_start (spec));
  for (gsize k = 0; k < spec->n_starts; k++)
    ncl_box_include (self->seen, self->n, spec->starts + k * self->n);
  for (guint i = 0; i < self->n; i++)
    self->sizes[i] = ncl_range_magnitude (is_given (spec, i) ? spec->given[i] : self->seen[i]);
  self->values[ncl_slot_time_scale (spec->model)] =
      ncl_sizes_guess (&self->truth, first_start (spec), self->sizes);
  for (guint i = 0; i < self->n; i++) {
    self->values[ncl_slot_size (spec->model, i)] = self->sizes[i];
    self->scope.domain[i] = self->scope.search[i] = NCL_WHOLE_LINE;
    largest = fmax (largest, self->sizes[i]);
  }
  self->values[ncl_slot_limit (spec->model)] = GUESSES_TO_LIMIT * largest;
}

static NclFlow *
new_flow (const Survey *self)
{
  return self->spec->model->is_map
             ? NULL
             : ncl_flow_new (self->spec->model, self->values, NCL_ACCURACY_PLOT);
}

/* A start that is at rest shows nothing, but one beside it may spiral out to a cycle. */
static void
follow_starts (Survey *self)
{
  const NclScopeSpec *spec = self->spec;
  g_autoptr (NclFlow) flow = new_flow (self);
  double nudged[NCL_MAX_VARIABLES];

  for (gsize k = 0; k < CLAMP (spec->n_starts, 1, FOLLOWED_STARTS); k++)
    ncl_box_join (
        self->seen, self->n,
        ncl_reach_measure (&self->truth, flow, first_start (spec) + k * self->n, spec->duration)
            .range);
  for (guint i = 0; i < self->n; i++) {
    if (ncl_range_width (self->seen[i]) > NO_SPREAD * self->sizes[i])
      return;
    nudged[i] = first_start (spec)[i] + NUDGE * self->sizes[i] / (1 + i);
  }

  const NclReach reach = ncl_reach_measure (&self->truth, flow, nudged, spec->duration);
  for (guint i = 0; i < self->n && reach.bounded; i++)
    if (ncl_range_width (reach.late[i]) > sqrt (NUDGE) * self->sizes[i])
      self->seen[i] = ncl_range_join (self->seen[i], reach.late[i]);
}

/* A large cycle may surround all that the starts lead to. */
static void
probe_from_outside (Survey *self)
{
  g_autoptr (NclFlow) flow = new_flow (self);
  double start[NCL_MAX_VARIABLES];
  NclReach reaches[2];

  for (guint k = 0; k < 2; k++) {
    for (guint i = 0; i < self->n; i++) {
      const NclRange search = self->scope.search[i];

      start[i] = ncl_range_at (self->scope.box[i], 1 + (k + 1) * PROBE_REACH);
      if (isfinite (search.hi))
        start[i] = ncl_range_at (search, 1 - (k + 1) * PROBE_INSET);
    }
    reaches[k] = ncl_reach_measure (&self->truth, flow, start, 0);
    if (!reaches[k].bounded)
      return;
  }
  for (guint i = 0; i < self->n; i++) {
    const NclRange a = reaches[0].late[i], b = reaches[1].late[i];

    if (!(fabs (a.lo - b.lo) + fabs (a.hi - b.hi) < SAME_ATTRACTOR * ncl_range_width (a)))
      return;
  }
  ncl_box_join (self->seen, self->n, reaches[0].late);
}

/* Ties are all taken, so that the order of the list does not matter. */
static void
include_nearest (Survey *self, const GArray *roots, guint count)
{
  const NclRange *box = self->scope.box;
  const double *start = first_start (self->spec);

  for (guint k = 0; k < roots->len; k++) {
    const double *state = g_array_index (roots, NclRoot, k).state;
    const double distance = ncl_box_distance (box, self->n, start, state) * (1 - NCL_SAME_ROOT);
    guint nearer = 0;

    for (guint j = 0; j < roots->len && count < roots->len; j++)
      nearer += ncl_box_distance (box, self->n, start, g_array_index (roots, NclRoot, j).state)
                < distance;
    if (nearer < count && ncl_box_within (self->scope.search, self->n, state))
      ncl_box_include (self->seen, self->n, state);
  }
}

static void
include_repeating (Survey *self)
{
  NclRange wide[NCL_MAX_VARIABLES];
  NclProblem problem = self->truth;

  problem.box = wide;
  problem.search = NULL;
  for (int k = 0; k < MAX_WIDENINGS; k++) {
    for (guint i = 0; i < self->n; i++) {
      const NclRange box = self->scope.box[i], search = self->scope.search[i];
      const double reach = ldexp (ncl_range_width (box), k - 1);

      wide[i] = (NclRange){ fmax (box.lo - reach, search.lo), fmin (box.hi + reach, search.hi) };
    }

    g_autoptr (NclRoots) found = ncl_roots_find (&problem);
    if (found->roots->len > 2 * NEAREST_ROOTS) {
      include_nearest (self, found->roots, NEAREST_ROOTS);
      return;
    }
  }
}

/* What the user or the file has said comes before what was found. A side that starts at zero is a
 * population's. */
static void
apply_choices (const NclScopeSpec *spec, NclScope *scope)
{
  for (guint i = 0; i < spec->model->n; i++) {
    if (is_given (spec, i))
      scope->domain[i] =
          ncl_domain_chosen (spec->given[i].lo == 0 ? NCL_DOMAIN_POSITIVE : NCL_DOMAIN_ANY);
    if (spec->choices != NULL && spec->choices[i] != NCL_DOMAIN_AUTO)
      scope->domain[i] = scope->search[i] = ncl_domain_chosen (spec->choices[i]);
    if (is_given (spec, i))
      scope->box[i] = scope->search[i] = spec->given[i];
  }
}

static void
survey (Survey *self)
{
  const NclModel *model = self->spec->model;

  guess_scales (self);
  follow_starts (self);
  apply_choices (self->spec, &self->scope);
  fit_box (self);

  g_autoptr (NclRoots) found =
      model->autonomous ? ncl_roots_find (&self->truth) : ncl_roots_new (self->n);
  ncl_domain_find (&self->truth, self->seen, found, self->scope.domain, self->scope.search);
  apply_choices (self->spec, &self->scope);
  /* Those without end may all be outside the domain, as the negative states of many patches are. */
  if (found->repeat) {
    ncl_roots_free (found);
    found = ncl_roots_find (&self->truth);
  }
  self->repeats = found->repeat;
  if (found->repeat)
    include_repeating (self);
  else
    include_nearest (self, found->roots, G_MAXUINT);
  fit_box (self);
  if (model->autonomous && model->n > 1 && !found->repeat)
    probe_from_outside (self);
}

/* How many values of each sweep to try. The step changes nothing here. */
static void
count_values (const NclScopeSpec *spec, guint *counts)
{
  gboolean varies[2];

  for (guint k = 0; k < 2; k++)
    varies[k] = k < spec->n_sweeps && spec->sweeps[k].parameter != NCL_SWEEP_DT;
  for (guint k = 0; k < 2; k++) {
    const guint count = varies[1 - k] ? PLANE_VALUES : SWEEP_VALUES;
    counts[k] = varies[k] ? count : 1;
  }
}

/* Moves to the middle of the index-th part of the swept values. */
static void
move_to (const NclScopeSpec *spec, const guint *counts, guint index, double *values)
{
  for (guint k = 0; k < 2; k++) {
    const guint place = k == 0 ? index % counts[0] : index / counts[0];

    if (counts[k] > 1)
      values[ncl_slot_parameter (spec->model, (guint)spec->sweeps[k].parameter)] = ncl_spacing_at (
          ncl_spacing_of_sweep (spec->sweeps[k]), (place + 0.5 + NCL_OFF_ROUND) / counts[k]);
  }
}

static void
measure_time_and_limit (Survey *self)
{
  NclScope *scope = &self->scope;
  double largest = 0;

  for (guint i = 0; i < self->n; i++)
    largest = fmax (largest, ncl_range_magnitude (scope->box[i]));
  for (gsize k = 0; k < self->spec->n_starts * (gsize)self->n; k++)
    largest = fmax (largest, fabs (self->spec->starts[k]));
  scope->limit = fmax (NCL_LEAST_LIMIT, SIZES_TO_LIMIT * ncl_number_nice (largest));
  scope->time =
      exp2 (TIME_OCTAVES * round (log2 (ncl_time_across_box (&self->truth)) / TIME_OCTAVES));
}

NclScope
ncl_scope_find (const NclScopeSpec *spec)
{
  const guint n = spec->model->n;
  g_autoptr (NclMap) map = ncl_map_new (spec->model, NCL_REFERENCE, NULL);
  g_autofree double *values = ncl_model_values (spec->model, spec->parameters, spec->model->dt);
  Survey all = { .spec = spec, .n = n, .values = values };
  guint counts[2], n_given = 0;

  count_values (spec, counts);
  all.truth = (NclProblem){
    .map = map, .values = values, .box = all.scope.box, .budget = NCL_DRAFT_BUDGET
  };
  for (guint i = 0; i < n; i++)
    n_given += is_given (spec, i) ? 1 : 0;
  for (guint k = 0; k < counts[0] * counts[1] && n_given < n; k++) {
    Survey one = { .spec = spec, .n = n, .values = values, .truth = all.truth };

    one.truth.box = one.scope.box;
    one.truth.search = one.scope.search;
    move_to (spec, counts, k, values);
    survey (&one);
    ncl_box_join (all.seen, n, one.seen);
    ncl_box_join (all.scope.domain, n, one.scope.domain);
    ncl_box_join (all.scope.search, n, one.scope.search);
    if (k == 0) {
      all.scope = one.scope;
      memcpy (all.seen, one.seen, sizeof all.seen);
      memcpy (all.sizes, one.sizes, sizeof all.sizes);
    }
    all.repeats |= one.repeats;
  }
  apply_choices (spec, &all.scope);
  fit_box (&all);
  all.scope.repeats = all.repeats;
  if (all.repeats)
    memcpy (all.scope.search, all.scope.box, sizeof all.scope.box);
  move_to (spec, counts, counts[0] * counts[1] / 2, values);
  measure_time_and_limit (&all);
  return all.scope;
}

void
ncl_scope_stamp (const NclScope *self, const NclModel *model, double *values)
{
  for (guint i = 0; i < model->n; i++)
    values[ncl_slot_size (model, i)] = ncl_range_magnitude (self->box[i]);
  values[ncl_slot_time_scale (model)] = self->time;
  values[ncl_slot_limit (model)] = self->limit;
}
