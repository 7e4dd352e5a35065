#include "ncl-keys.h"

#include <string.h>

static void
feed (GByteArray *key, gconstpointer data, gsize size)
{
  g_byte_array_append (key, data, (guint)size);
}

static void
feed_number (GByteArray *key, double value)
{
  feed (key, &value, sizeof value);
}

static gboolean
is_swept (const NclScene *scene, NclDependence on, int parameter)
{
  if ((on & NCL_ON_CURSOR) != 0)
    return FALSE;
  return ((on & NCL_ON_SWEEP) != 0 && scene->sweeps[0].parameter == parameter)
         || ((on & NCL_ON_SECOND_SWEEP) != 0 && scene->sweeps[1].parameter == parameter);
}

static void
feed_view (GByteArray *key, const NclScene *scene, NclDependence on)
{
  for (guint k = 0; k < 2; k++) {
    const NclSweep sweep = ncl_scene_view_sweep (scene, k);

    if ((on & (NCL_ON_VIEW | NCL_ON_AXES)) != 0)
      feed_number (key, scene->axes[k]);
    if ((on & NCL_ON_VIEW) != 0)
      feed_number (key, ncl_scene_is_log (scene, NCL_VARIABLE (scene->axes[k])));
    if ((on & NCL_ON_VIEW) != 0)
      feed (
          key,
          (NclRange[]){ scene->zoom[scene->axes[k]], ncl_scene_view_range (scene, scene->axes[k]) },
          2 * sizeof (NclRange));
    if ((on & (k == 0 ? NCL_ON_SWEEP : NCL_ON_SECOND_SWEEP)) != 0)
      feed (key, (double[]){ sweep.parameter, sweep.range.lo, sweep.range.hi, sweep.log },
            4 * sizeof (double));
  }
}

/* A recipe's dependences, with those that hold only sometimes settled for this scene and side. */
static NclDependence
settle_dependence (const NclScene *scene, const NclSide *side, NclDependence on)
{
  /* Fates under forcing are judged over the run. */
  if ((on & NCL_ON_STARTS) != 0 && side->map->timed)
    on |= NCL_ON_LENGTH;
  if ((on & NCL_ON_SLICE) != 0 && scene->model->n > 2)
    on |= NCL_ON_SELECTED;
  if (!ncl_scene_has_later_steps (scene))
    on &= ~NCL_ON_LATER_STEPS;
  if (!ncl_scene_shows (scene, NCL_LAYER_LYAPUNOV))
    on &= ~NCL_ON_LYAPUNOV;
  if ((on & NCL_ON_LYAPUNOV) != 0 || ((on & NCL_ON_STEP) != 0 && side->map->kind != NCL_MAP_FLOW))
    on |= NCL_ON_STEP_ALWAYS;
  return on;
}

guint
ncl_count_sweeps (NclDependence on)
{
  return ((on & NCL_ON_SWEEP) != 0) + ((on & NCL_ON_SECOND_SWEEP) != 0);
}

GBytes *
ncl_key_of_part (const NclResults *results, const NclSide *side, NclPart part)
{
  const NclScene *scene = results->scene;
  const NclModel *model = scene->model;
  NclDependence on = settle_dependence (scene, side, ncl_recipe_of (part)->on);
  const int first_slider = (on & NCL_ON_STEP_ALWAYS) != 0 ? NCL_SWEEP_DT : 0;
  GByteArray *key = g_byte_array_sized_new (512);

  feed (key, &model, sizeof model);
  feed (key, (guint[]){ part, on }, 2 * sizeof (guint));
  feed (key, side->map->name, strlen (side->map->name) + 1);
  const NclScope *scope = &results->scopes[ncl_count_sweeps (on)];
  feed (key, scope->box, model->n * sizeof (NclRange));
  feed (key, scope->domain, model->n * sizeof (NclRange));
  feed (key, scope->search, model->n * sizeof (NclRange));
  feed (key, (double[]){ scope->time, scope->limit }, 2 * sizeof (double));
  if (results->totals[ncl_count_sweeps (on)] != NULL)
    on |= NCL_ON_SELECTED;
  if (side->map->uses_phi)
    feed (key, (double[]){ scene->phi.kind, scene->phi.parameter, scene->phi.rate },
          3 * sizeof (double));
  for (int i = first_slider; i < (int)model->n_parameters; i++)
    feed_number (key, is_swept (scene, on, i) ? 0 : ncl_scene_slider (scene, i)->value);
  if ((on & NCL_ON_LENGTH) != 0)
    feed_number (key, ncl_scene_duration (scene));
  if ((on & NCL_ON_STEP_RANGE) != 0)
    feed (key, &scene->dt.range, sizeof (NclRange));
  if ((on & NCL_ON_CUT) != 0)
    feed (key, (double[]){ scene->cut.kind, scene->cut.variable, scene->cut.level },
          3 * sizeof (double));
  if ((on & NCL_ON_TIME_VIEW) != 0) {
    feed (key, (NclRange[]){ ncl_scene_time_range (scene) }, sizeof (NclRange));
    feed_number (key, ncl_scene_is_log (scene, NCL_TIME));
  }
  if ((on & NCL_ON_THROUGH) != 0)
    feed (key, scene->through, scene->n_through * sizeof *scene->through);
  feed_view (key, scene, on);
  if ((on & NCL_ON_SELECTED) != 0 && scene->starts->len > 0)
    feed (key, ncl_scene_start (scene, scene->selected), model->n * sizeof (double));
  if ((on & NCL_ON_STARTS) != 0)
    feed (key, scene->starts->data, scene->starts->len * sizeof (double));
  return g_byte_array_free_to_bytes (key);
}

GBytes *
ncl_key_of_scope (const NclScene *scene, guint n_sweeps, gsize *n_fixed)
{
  const NclModel *model = scene->model;
  const NclDependence on =
      (n_sweeps > 0 ? NCL_ON_SWEEP : 0) | (n_sweeps > 1 ? NCL_ON_SECOND_SWEEP : 0);
  GByteArray *key = g_byte_array_sized_new (512);
  feed (key, &model, sizeof model);
  feed (key, scene->box, model->n * sizeof *scene->box);
  feed (key, scene->domains, model->n * sizeof *scene->domains);
  for (guint k = 0; k < n_sweeps; k++)
    feed_number (key, scene->sweeps[k].parameter);
  *n_fixed = key->len;
  feed_view (key, scene, on);
  for (int i = 0; i < (int)model->n_parameters; i++)
    feed_number (key, is_swept (scene, on, i) ? 0 : ncl_scene_slider (scene, i)->value);
  feed_number (key, model->autonomous ? 0 : ncl_scene_duration (scene));
  feed (key, scene->starts->data, scene->starts->len * sizeof (double));
  return g_byte_array_free_to_bytes (key);
}
