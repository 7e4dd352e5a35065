#include "ncl-descriptors.h"

#include "ncl-csv.h"

#include <glib/gi18n.h>

#define DECLARE_VIEW(constant, id, descriptor) extern const NclViewDescriptor descriptor;
#define DECLARE_LAYER(constant, id, descriptor, shown) extern const NclLayerDescriptor descriptor;
#define ADDRESS(constant, id, descriptor, ...) &(descriptor),

NCL_VIEWS (DECLARE_VIEW)
NCL_LAYERS (DECLARE_LAYER)

const NclViewDescriptor *const ncl_views[] = { NCL_VIEWS (ADDRESS) };
const NclLayerDescriptor *const ncl_layers[] = { NCL_LAYERS (ADDRESS) };

const char *
ncl_view_title (const NclScene *scene, NclView view)
{
  const char *special = scene->model->n == 1 ? ncl_views[view]->title_for_one_variable : NULL;

  return _ (special != NULL ? special : ncl_views[view]->title);
}

NclView
ncl_view_tab (NclView view)
{
  NclView first = 0;

  while (ncl_views[first] != ncl_views[view])
    first++;
  return first;
}

static const char *
own_refusal (const NclScene *scene, NclView view)
{
  return ncl_views[view]->refuse != NULL ? ncl_views[view]->refuse (scene) : NULL;
}

gboolean
ncl_view_lacks_schemes (const NclScene *scene, NclView view)
{
  gboolean needs_step = ncl_views[view]->only_compares;

  for (guint k = 0; k < ncl_views[view]->n_sweeps; k++)
    needs_step |= scene->sweeps[k].parameter == NCL_SWEEP_DT;
  return needs_step && ncl_scene_is_alone (scene) && own_refusal (scene, view) == NULL;
}

const char *
ncl_view_refusal (const NclScene *scene, NclView view)
{
  if (!ncl_view_lacks_schemes (scene, view))
    return own_refusal (scene, view);
  return ncl_views[view]->only_compares
             ? _ ("This view is about time-stepping schemes, and their comparison is off.")
             : _ ("This view needs another parameter to vary, or else the time step of a scheme.");
}

const char *
ncl_refuse_forcing (const NclScene *scene)
{
  return scene->model->autonomous
             ? NULL
             : _ ("This view needs an autonomous model, and these equations depend on t.");
}

char *
ncl_view_summary (const NclResults *results, int pane, NclTone *tone)
{
  const NclViewDescriptor *view = ncl_views[results->scene->view];
  const gboolean applies = ncl_view_refusal (results->scene, results->scene->view) == NULL;
  GString *sentence = g_string_new (NULL);

  *tone = NCL_TONE_NEUTRAL;
  if (view->summarize != NULL && applies)
    view->summarize (sentence, results, ncl_results_side (results, pane), tone);
  if (sentence->len == 0) {
    g_autofree char *verdict = ncl_word_verdict (results, pane, tone);
    g_string_append (sentence, verdict);
  }
  if (view->remark != NULL && applies)
    view->remark (sentence, results, ncl_results_side (results, pane));
  return ncl_word_finish (sentence);
}

GPtrArray *
ncl_view_table (const NclResults *results, gboolean exact)
{
  const NclScene *scene = results->scene;
  g_autoptr (GStrvBuilder) row = g_strv_builder_new ();
  NclTable table = { results, scene, exact,
                     g_ptr_array_new_with_free_func ((GDestroyNotify)g_strfreev), row };

  if (ncl_views[scene->view]->tabulate != NULL && ncl_view_refusal (scene, scene->view) == NULL)
    ncl_views[scene->view]->tabulate (&table);
  if (table.rows->len == 0)
    ncl_table_list_points (&table);
  return table.rows;
}

GBytes *
ncl_view_csv (const NclResults *results)
{
  g_autoptr (GPtrArray) table = ncl_view_table (results, TRUE);

  return ncl_table_to_csv (table);
}

gboolean
ncl_layer_applies (const NclScene *scene, NclLayer layer)
{
  const NclLayerDescriptor *self = ncl_layers[layer];
  const NclModel *model = scene->model;
  const NclModelTraits traits =
      (model->n == 2 ? NCL_FOR_PLANES : 0) | (model->n >= 2 ? NCL_FOR_SYSTEMS : 0)
      | (ncl_scene_compares (scene) ? NCL_FOR_SCHEMES : 0) | (model->is_map ? 0 : NCL_FOR_ODES)
      | (model->autonomous ? NCL_FOR_AUTONOMOUS : 0);
  const gboolean offered = (self->views & NCL_BIT (scene->view)) != 0
                           || (ncl_views[scene->view]->layers & NCL_BIT (layer)) != 0;

  return offered && (self->models & ~traits) == 0
         && (self->applies == NULL || self->applies (scene));
}
