/* The command that reports the basins of attraction. */
#include "ncl-cli-private.h"
#include "ncl-json.h"
#include "ncl-number.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>

static JsonBuilder *
basins_to_json (const NclBasins *basins, guint n)
{
  static const char *const kinds[] = { [NCL_ATTRACTOR_POINT] = "point",
                                       [NCL_ATTRACTOR_CYCLE] = "cycle",
                                       [NCL_ATTRACTOR_CHAOS] = "other",
                                       [NCL_ATTRACTOR_NEUTRAL] = "other" };
  JsonBuilder *builder = json_builder_begin_object (json_builder_new ());

  ncl_json_begin_array (builder, "attractors");
  for (guint k = 0; k < basins->attractors->len; k++) {
    const NclAttractor *attractor = ncl_basins_attractor (basins, k);

    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "kind", kinds[attractor->kind]);
    ncl_json_numbers (builder, "state", attractor->fate.state, n);
    ncl_json_number (builder, "share", attractor->share);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
  ncl_json_number (builder, "diverged", basins->diverged);
  ncl_json_number (builder, "undecided", basins->undecided);
  ncl_json_number (builder, "differs", basins->differs);
  return builder;
}

static void
print_share (const NclCall *call, const char *name, double share)
{
  ncl_call_print (call, "• %s: %s%%", name, ncl_number_pretty (100 * share, 4).text);
}

gboolean
ncl_command_basins (NclCall *call, GError **error)
{
  const NclScene *scene = call->scene;
  guint64 grid = 200;

  if (!ncl_options_count ("grid", call->options.grid, 1, NCL_MAX_GRID, &grid, error)
      || !ncl_call_require (call, NCL_VIEW_BASINS, error) || !ncl_call_use_one_scheme (call, error))
    return FALSE;

  call->scene->basins_grid = (guint)grid;
  ncl_scene_settle (call->scene);

  g_autoptr (NclResults) results = ncl_call_compute (call, (NclNeeds){ 0, NCL_NEED (BASINS) });
  const NclBasins *basins = results->panes[0].basins;
  if (call->options.json) {
    g_autoptr (JsonBuilder) builder = basins_to_json (basins, scene->model->n);
    ncl_call_print_json (call, builder);
    return TRUE;
  }
  for (guint k = 0; k < basins->attractors->len; k++) {
    g_autofree char *name = ncl_word_attractor (scene->model, ncl_basins_attractor (basins, k));
    print_share (call, name, ncl_basins_attractor (basins, k)->share);
  }
  print_share (call, ncl_word_blow_up (scene->model, NCL_BLOW_UP_NOUN), basins->diverged);
  print_share (call, _ ("undecided"), basins->undecided);
  if (!ncl_map_is_truth (results->panes[0].map))
    print_share (call, _ ("wrong fate"), basins->differs);
  return TRUE;
}
