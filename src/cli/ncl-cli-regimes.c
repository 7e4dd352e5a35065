/* The commands that report on many values or many starts: bifurcate and basins. */
#include "ncl-cli-private.h"
#include "ncl-json.h"
#include "ncl-number.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>

static gboolean
print_json (const NclCall *call, JsonBuilder *builder)
{
  g_autofree char *text = ncl_json_finish (json_builder_end_object (builder));

  ncl_call_print (call, "%s", g_strchomp (text));
  return TRUE;
}

static JsonBuilder *
branches_to_json (const NclBranches *branches, guint n)
{
  JsonBuilder *builder = json_builder_begin_object (json_builder_new ());

  ncl_json_begin_array (builder, "branches");
  for (guint c = 0; c < ncl_curves_count (branches->curves); c++) {
    guint count = 0;
    const double *point = ncl_curves_get (branches->curves, c, &count);

    ncl_json_begin_array (builder, NULL);
    for (guint k = 0; k < count; k++, point += branches->curves->width) {
      ncl_json_begin_object (builder, NULL);
      ncl_json_number (builder, "value", point[n + NCL_BRANCH_VALUE]);
      ncl_json_numbers (builder, "state", point, n);
      ncl_json_boolean (builder, "stable", point[n + NCL_BRANCH_STABLE] != 0);
      json_builder_end_object (builder);
    }
    json_builder_end_array (builder);
  }
  json_builder_end_array (builder);
  ncl_json_begin_array (builder, "bifurcations");
  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);

    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "type", ncl_bifurcation_id (found->type));
    if (found->criticality != NCL_CRITICALITY_NONE)
      ncl_json_string (builder, "criticality", ncl_criticality_id (found->criticality));
    ncl_json_number (builder, "value", found->value);
    ncl_json_numbers (builder, "state", found->state, n);
    ncl_json_boolean (builder, "artifact", found->artifact);
    json_builder_end_object (builder);
  }
  return json_builder_end_array (builder);
}

gboolean
ncl_command_bifurcate (NclCall *call, GError **error)
{
  const NclModel *model = call->scene->model;

  if (!ncl_call_require (call, NCL_VIEW_BIFURCATION, error)
      || !ncl_call_use_one_scheme (call, error))
    return FALSE;

  g_autoptr (NclResults) results = ncl_call_compute (call, (NclNeeds){ 0, NCL_NEED (BRANCHES) });
  const NclBranches *branches = results->panes[0].branches;
  if (call->options.json) {
    g_autoptr (JsonBuilder) builder = branches_to_json (branches, model->n);
    return print_json (call, builder);
  }

  const NclSweep sweep = ncl_scene_view_sweep (call->scene, 0);
  g_autofree char *name = ncl_word_slider (model, sweep.parameter);
  ncl_call_print (call, _ ("%s from %s to %s. Branches: %u. Bifurcations: %u."), name,
                  ncl_number_pretty (sweep.range.lo, 9).text,
                  ncl_number_pretty (sweep.range.hi, 9).text, ncl_curves_count (branches->curves),
                  branches->bifurcations->len);
  for (guint k = 0; k < branches->bifurcations->len; k++) {
    g_autofree char *line = ncl_word_bifurcation (
        call->scene, &g_array_index (branches->bifurcations, NclBifurcation, k));
    ncl_call_print (call, "• %s", line);
  }
  return TRUE;
}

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
    return print_json (call, builder);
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
