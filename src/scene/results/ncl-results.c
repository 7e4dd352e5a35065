#include "ncl-results.h"

#include "ncl-keys.h"
#include "ncl-parallel.h"

#include <string.h>

G_STATIC_ASSERT (G_STRUCT_OFFSET (NclSide, regimes)
                 == G_STRUCT_OFFSET (NclSide, parts[NCL_PART_REGIMES]));
G_STATIC_ASSERT (NCL_N_PARTS <= 8 * sizeof (NclParts));

typedef struct {
  gpointer data;
  GDestroyNotify destroy;
  double budget;
  gboolean final;
} Entry;

typedef struct {
  NclSide *side;
  NclPart part;
} Order;

typedef struct {
  NclResults *results;
  const NclResults *previous;
  GCancellable *cancellable;
  GMutex mutex;
  GArray *guesses;   /* see NclProblem */
  gboolean grounded; /* the steady states, on which all else rests, are final */
  Order orders[(NCL_MAX_PANES + 1) * NCL_N_PARTS];
  guint n_orders;
} Work;

static void
clear_entry (gpointer data)
{
  ((Entry *)data)->destroy (((Entry *)data)->data);
}

static void
release_entry (gpointer entry)
{
  g_atomic_rc_box_release_full (entry, clear_entry);
}

static NclProblem
problem_of (const Work *self, const NclSide *side)
{
  NclProblem problem = ncl_results_problem (self->results, side);

  problem.budget = CLAMP (self->results->budget, NCL_LEAST_BUDGET, NCL_FINAL_BUDGET);
  problem.cancellable = self->cancellable;
  problem.guesses = self->guesses;
  return problem;
}

static gboolean
can_guess (const Work *self)
{
  return self->results->budget < NCL_DRAFT_BUDGET && self->previous != NULL
         && self->previous->scene->model == self->results->scene->model;
}

static const NclSide *
find_earlier_side (const Work *self, const NclSide *side)
{
  for (int k = NCL_PANE_TRUTH; can_guess (self) && k < (int)self->previous->scene->n_panes; k++)
    if (ncl_results_side (self->previous, k)->map == side->map)
      return ncl_results_side (self->previous, k);
  return NULL;
}

/* With `only_false`, the model's own steady states are left out. */
static void
add_guesses (GArray *guesses, const NclPoints *points, gboolean only_false)
{
  for (guint k = 0; k < points->points->len; k++)
    if (!only_false || ncl_points_get (points, k)->equilibrium < 0)
      g_array_append_vals (guesses, ncl_points_get (points, k)->state, points->n);
  for (guint c = 0; c < ncl_curves_count (points->continuum); c++) {
    guint count = 0;
    const double *curve = ncl_curves_get (points->continuum, c, &count);

    g_array_append_vals (guesses, curve + (gsize)(count / 2) * points->n, points->n);
  }
}

static GArray *
gather_guesses (const Work *self)
{
  const NclResults *previous = self->previous;

  if (!can_guess (self) || previous->truth.equilibria == NULL)
    return NULL;

  GArray *guesses = g_array_new (FALSE, FALSE, sizeof (double));
  add_guesses (guesses,
               previous->truth.visible != NULL ? previous->truth.visible
                                               : previous->truth.equilibria,
               FALSE);
  for (guint k = 0; k < previous->scene->n_panes; k++)
    if (previous->panes[k].verdict != NULL)
      add_guesses (guesses, previous->panes[k].verdict->fixed_points, TRUE);
  return guesses;
}

static Entry *
make (const Work *self, const NclSide *side, NclPart part)
{
  const NclResults *results = self->results;
  const NclRecipe *recipe = ncl_recipe_of (part);
  const double most = recipe->refines ? NCL_FINEST_BUDGET : NCL_FINAL_BUDGET;
  NclMaking making = { results->scene,
                       &results->truth,
                       side,
                       problem_of (self, side),
                       problem_of (self, &results->truth),
                       results->budget,
                       results->budget >= most,
                       NULL,
                       find_earlier_side (self, side) };
  Entry *entry = g_atomic_rc_box_new (Entry);
  g_autofree double *values = ncl_problem_copy_values (&making.problem);

  making.scope = &results->scopes[ncl_count_sweeps (recipe->on)];
  ncl_scope_stamp (making.scope, results->scene->model, values);
  making.problem.values = values;
  making.problem.box = making.scope->box;
  making.problem.search = making.scope->search;
  making.problem.totals = results->totals[ncl_count_sweeps (recipe->on)];
  entry->data = recipe->make (&making);
  entry->destroy = recipe->destroy;
  entry->budget = results->budget;
  entry->final = making.final && results->budget >= NCL_DRAFT_BUDGET
                 && (self->grounded || part == NCL_PART_EQUILIBRIA);
  return entry;
}

/* The grids of two budgets below the final one need not share their cells' centers. */
static gboolean
can_serve (const Entry *entry, NclPart part, double budget)
{
  if (ncl_recipe_of (part)->refines && entry->budget < NCL_FINAL_BUDGET)
    return entry->budget == budget;
  return entry->final || entry->budget >= budget;
}

static void
fill_order (guint index, gpointer data)
{
  Work *self = data;
  NclResults *results = self->results;
  const Order order = self->orders[index];
  GBytes *key = ncl_key_of_part (results, order.side, order.part);

  g_mutex_lock (&self->mutex);
  Entry *entry = g_hash_table_lookup (results->cache, key);
  if (entry == NULL && self->previous != NULL)
    entry = g_hash_table_lookup (self->previous->cache, key);
  const gboolean serves = entry != NULL && can_serve (entry, order.part, results->budget);
  g_mutex_unlock (&self->mutex);
  entry = serves ? g_atomic_rc_box_acquire (entry) : make (self, order.side, order.part);

  /* Two panes with one scheme may have made the same part at once. */
  g_mutex_lock (&self->mutex);
  if (g_hash_table_contains (results->cache, key)) {
    release_entry (entry);
    entry = g_hash_table_lookup (results->cache, key);
    g_bytes_unref (key);
  } else {
    g_hash_table_insert (results->cache, key, entry);
  }
  order.side->parts[order.part] = entry->data;
  order.side->verdict_is_final |= order.part == NCL_PART_VERDICT && entry->final;
  results->final &= entry->final;
  g_mutex_unlock (&self->mutex);
}

static gboolean
has_part (NclParts parts, NclPart part)
{
  return (parts >> part & 1) != 0;
}

/* Makes the parts side by side, unless the work has been cancelled. A pane of the true dynamics
 * waits for what the truth is making, and then finds it in the cache. */
static void
make_parts (Work *self, NclNeeds parts)
{
  NclResults *results = self->results;
  Order echoes[G_N_ELEMENTS (self->orders)];
  guint n_echoes = 0;

  self->n_orders = 0;
  for (NclPart part = NCL_N_PARTS; part-- > 0;) {
    if (has_part (parts.truth, part))
      self->orders[self->n_orders++] = (Order){ &results->truth, part };
    for (guint k = 0; k < results->scene->n_panes && has_part (parts.panes, part); k++)
      if (has_part (parts.truth, part) && ncl_map_is_truth (results->panes[k].map))
        echoes[n_echoes++] = (Order){ &results->panes[k], part };
      else
        self->orders[self->n_orders++] = (Order){ &results->panes[k], part };
  }
  if (!g_cancellable_is_cancelled (self->cancellable))
    ncl_parallel_for (self->n_orders, fill_order, self);
  for (guint k = 0; k < n_echoes && !g_cancellable_is_cancelled (self->cancellable); k++) {
    self->orders[0] = echoes[k];
    fill_order (0, self);
  }
}

/* The parts that the recipes of `parts` read. */
static NclNeeds
inputs_of (const NclModel *model, NclNeeds parts)
{
  NclNeeds inputs = { 0, 0 };

  for (NclPart part = 0; part < NCL_N_PARTS; part++) {
    const NclRecipe *recipe = ncl_recipe_of (part);

    if (has_part (parts.truth | parts.panes, part))
      inputs.truth |= recipe->reads
                      | (model->n > 2 || model->is_map || ncl_model_has_events (model)
                             ? recipe->reads_beyond_plane
                             : 0);
    if (has_part (parts.truth, part))
      inputs.truth |= recipe->own_reads;
    if (has_part (parts.panes, part))
      inputs = ncl_needs_join (inputs, (NclNeeds){ recipe->pane_reads.truth,
                                                   recipe->pane_reads.panes | recipe->own_reads });
  }
  return inputs;
}

static NclNeeds
awaited_by (const NclModel *model, NclPart part, gboolean is_truth)
{
  const NclParts bit = (NclParts)1 << part;

  return ncl_needs_join (inputs_of (model, is_truth ? (NclNeeds){ bit, 0 } : (NclNeeds){ 0, bit }),
                         ncl_recipe_of (part)->may_read);
}

static gboolean
overlap (NclNeeds a, NclNeeds b)
{
  return ((a.truth & b.truth) | (a.panes & b.panes)) != 0;
}

/* Makes the parts in rounds, each of all those whose inputs are no longer wanting. */
static void
make_in_order (Work *self, NclNeeds wanting)
{
  const NclModel *model = self->results->scene->model;

  while ((wanting.truth | wanting.panes) != 0) {
    NclNeeds ready = { 0, 0 };

    for (NclPart part = 0; part < NCL_N_PARTS; part++) {
      const NclParts bit = (NclParts)1 << part;
      if (!overlap (awaited_by (model, part, TRUE), wanting))
        ready.truth |= wanting.truth & bit;
      if (!overlap (awaited_by (model, part, FALSE), wanting))
        ready.panes |= wanting.panes & bit;
    }
    g_assert (overlap (ready, wanting)); /* or else recipes read each other in a circle */
    make_parts (self, ready);
    wanting = (NclNeeds){ wanting.truth & ~ready.truth, wanting.panes & ~ready.panes };
  }
}

static void
begin_side (NclSide *side, const NclScene *scene, const char *scheme, const NclResults *previous)
{
  g_autofree double *parameters = ncl_scene_parameters (scene);

  for (int k = NCL_PANE_TRUTH; previous != NULL && previous->scene->model == scene->model
                               && k < (int)previous->scene->n_panes && side->map == NULL;
       k++)
    if (g_str_equal (ncl_results_side (previous, k)->map->name, scheme))
      side->map = ncl_map_ref (ncl_results_side (previous, k)->map);
  if (side->map == NULL)
    side->map = ncl_map_new (scene->model, scheme, NULL);
  side->values = ncl_model_values (scene->model, parameters, scene->dt.value);
}

/* Adds all that the needed parts rest on, and the steady states if a scheme is tuned to them. */
static NclNeeds
complete_needs (const NclResults *self, NclNeeds needs)
{
  for (NclNeeds before = { 0, 0 }; needs.truth != before.truth || needs.panes != before.panes;) {
    before = needs;
    needs = ncl_needs_join (needs, inputs_of (self->scene->model, needs));
  }
  for (guint k = 0; k < self->scene->n_panes; k++)
    if (ncl_map_needs_equilibria (self->panes[k].map, self->scene->phi))
      needs.truth |= NCL_NEED (EQUILIBRIA);
  return needs;
}

static gboolean
is_all_given (const NclScene *scene)
{
  for (guint i = 0; i < scene->model->n; i++)
    if (isnan (scene->box[i].lo))
      return FALSE;
  return TRUE;
}

/* Scales need only be roughly right, so a draft makes do with the last that were measured. */
static void
find_scope (NclResults *self, guint n_sweeps, const NclResults *previous)
{
  gsize n_fixed = 0;
  g_autoptr (GBytes) key = ncl_key_of_scope (self->scene, n_sweeps, &n_fixed);
  GBytes *old = previous != NULL ? previous->scope_keys[n_sweeps] : NULL;
  const gboolean is_same = old != NULL && g_bytes_equal (old, key);
  const gboolean will_do =
      old != NULL && self->budget < NCL_FINAL_BUDGET && !is_all_given (self->scene)
      && g_bytes_get_size (old) >= n_fixed
      && memcmp (g_bytes_get_data (old, NULL), g_bytes_get_data (key, NULL), n_fixed) == 0;

  self->scopes[n_sweeps] =
      is_same || will_do ? previous->scopes[n_sweeps] : ncl_scene_scope (self->scene, n_sweeps);
  self->scope_keys[n_sweeps] = g_bytes_ref (will_do ? old : key);
  self->final &= is_same || !will_do;
}

static void
find_scopes (NclResults *self, NclNeeds needs, const NclResults *previous)
{
  find_scope (self, 0, previous);
  for (NclPart part = 0; part < NCL_N_PARTS; part++) {
    const guint n_sweeps = ncl_count_sweeps (ncl_recipe_of (part)->on);

    if (has_part (needs.truth | needs.panes, part) && self->scope_keys[n_sweeps] == NULL) {
      find_scope (self, n_sweeps, previous);
      self->totals[n_sweeps] =
          ncl_scene_totals (self->scene, &self->scopes[n_sweeps],
                            (NclSweep[]){ ncl_scene_view_sweep (self->scene, 0),
                                          ncl_scene_view_sweep (self->scene, 1) },
                            n_sweeps);
    }
  }
  ncl_scope_stamp (&self->scopes[0], self->scene->model, self->truth.values);
  for (guint k = 0; k < self->scene->n_panes; k++)
    ncl_scope_stamp (&self->scopes[0], self->scene->model, self->panes[k].values);
}

static void
tune (NclResults *self, NclNeeds needs)
{
  const NclScene *scene = self->scene;

  for (guint k = 0; k <= scene->n_panes; k++) {
    NclSide *side = k < scene->n_panes ? &self->panes[k] : &self->truth;

    side->tuning = ncl_points_tune (self->truth.equilibria, side->map, scene->phi, side->values);
    if ((needs.panes & NCL_NEED (VERDICT)) != 0)
      side->positivity = ncl_map_promises_positivity (side->map, side->values, self->scopes[0].box);
  }
}

NclResults *
ncl_results_compute (const NclScene *scene, NclNeeds needs, double budget,
                     const NclResults *previous, GCancellable *cancellable)
{
  g_autoptr (NclResults) self = g_atomic_rc_box_new0 (NclResults);
  Work work = { .results = self, .previous = previous, .cancellable = cancellable };

  self->scene = ncl_scene_copy (scene);
  self->budget = budget;
  self->final = TRUE;
  self->cache = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref,
                                       release_entry);
  begin_side (&self->truth, scene, NCL_REFERENCE, previous);
  for (guint k = 0; k < scene->n_panes; k++)
    begin_side (&self->panes[k], scene, scene->panes[k].name, previous);
  if (budget < NCL_LEAST_BUDGET)
    needs.panes &= ~NCL_NEED (PRICE);
  needs = complete_needs (self, needs);
  find_scopes (self, needs, previous);

  g_autoptr (GArray) guesses = work.guesses = gather_guesses (&work);
  g_mutex_init (&work.mutex);
  make_parts (&work, (NclNeeds){ needs.truth & NCL_NEED (EQUILIBRIA), 0 });
  work.grounded = self->final;
  tune (self, needs);
  make_in_order (&work, (NclNeeds){ needs.truth & ~NCL_NEED (EQUILIBRIA), needs.panes });
  g_mutex_clear (&work.mutex);

  if (scene->pinned != NULL && (needs.panes & NCL_NEED (ORBITS)) != 0) {
    self->pinned = ncl_results_compute (scene->pinned, (NclNeeds){ 0, NCL_NEED (ORBITS) }, budget,
                                        previous != NULL ? previous->pinned : NULL, cancellable);
    self->final &= self->pinned != NULL && self->pinned->final;
  }
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&self);
}

static void
clear_results (gpointer data)
{
  NclResults *self = data;

  g_hash_table_unref (self->cache);
  for (guint k = 0; k < G_N_ELEMENTS (self->scope_keys); k++) {
    g_bytes_unref (self->scope_keys[k]);
    g_clear_pointer (&self->totals[k], ncl_totals_free);
  }
  for (guint k = 0; k <= self->scene->n_panes; k++) {
    NclSide *side = k < self->scene->n_panes ? &self->panes[k] : &self->truth;
    ncl_map_unref (side->map);
    g_free (side->values);
  }
  g_clear_pointer (&self->pinned, ncl_results_unref);
  ncl_scene_free (self->scene);
}

NclResults *
ncl_results_ref (NclResults *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
ncl_results_unref (NclResults *self)
{
  g_atomic_rc_box_release_full (self, clear_results);
}

const NclSide *
ncl_results_side (const NclResults *self, int pane)
{
  return pane >= 0 ? &self->panes[pane] : &self->truth;
}

GStrv
ncl_side_findings (const NclSide *side)
{
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();

  for (NclFinding finding = 0; finding < NCL_N_FINDINGS; finding++)
    if (side->verdict->found[finding])
      g_strv_builder_add (ids, ncl_finding_id (finding));
  if (side->price != NULL && side->price->worst == NCL_DRIFT_LOST)
    g_strv_builder_add (ids, "conservation");
  return g_strv_builder_end (ids);
}

NclProblem
ncl_results_problem (const NclResults *self, const NclSide *side)
{
  return (NclProblem){ side->map,
                       side->values,
                       self->scopes[0].box,
                       self->scene->phi,
                       NCL_FINAL_BUDGET,
                       NULL,
                       self->scopes[0].search,
                       NULL,
                       NULL };
}
