#include "ncl-sights-format.h"

#include "ncl-json-read.h"
#include "ncl-json.h"

static const char *const cut_ids[NCL_N_CUTS] = { "maxima", "rising", "falling" };

void
ncl_sights_write (JsonBuilder *builder, const NclScene *scene)
{
  const NclModel *model = scene->model;

  ncl_json_begin_array (builder, "plotted");
  for (guint k = 0; k < scene->n_series; k++)
    ncl_json_string (builder, NULL, ncl_model_series_name (model, scene->series[k]));
  json_builder_end_array (builder);
  if (model->n > 2) {
    ncl_json_begin_array (builder, "axes_3d");
    for (guint k = 0; k < G_N_ELEMENTS (scene->solid_axes); k++)
      ncl_json_string (builder, NULL, model->variables[scene->solid_axes[k]].name);
    json_builder_end_array (builder);
    ncl_json_numbers (builder, "rotation", (double[]){ scene->turn.azimuth, scene->turn.elevation },
                      2);
  }
  if (model->n > 1 && model->autonomous && !model->is_map) {
    ncl_json_begin_object (builder, "section");
    ncl_json_string (builder, "at", cut_ids[scene->cut.kind]);
    ncl_json_string (builder, "variable", model->variables[scene->cut.variable].name);
    ncl_json_number (builder, "level", scene->cut.level);
    json_builder_end_object (builder);
  }
}

gboolean
ncl_series_read (NclScene *scene, JsonNode *node, GError **error)
{
  JsonArray *names = ncl_json_as_array (node, 0, NCL_MAX_SERIES, error);

  scene->n_series = 0;
  for (guint k = 0; names != NULL && k < json_array_get_length (names); k++) {
    const char *name = ncl_json_as_string (json_array_get_element (names, k), error);

    if (name == NULL || !ncl_scene_add_series (scene, name, error))
      return FALSE;
  }
  return names != NULL;
}

gboolean
ncl_solid_axes_read (NclScene *scene, JsonNode *node, GError **error)
{
  guint *axes = scene->solid_axes;

  if (!ncl_json_read_variables (node, scene->model, axes, 3, error))
    return FALSE;
  return (axes[0] != axes[1] && axes[1] != axes[2] && axes[0] != axes[2])
         || ncl_json_fail_kind (error);
}

gboolean
ncl_turn_read (NclScene *scene, JsonNode *node, GError **error)
{
  double angles[2] = { 0, 0 };

  if (!ncl_json_read_numbers (node, angles, 2, error))
    return FALSE;
  ncl_scene_set_turn (scene, (NclTurn){ angles[0], angles[1] });
  return TRUE;
}

gboolean
ncl_cut_read (NclScene *scene, JsonNode *node, GError **error)
{
  JsonObject *object = ncl_json_as_object (node);
  NclCut *cut = &scene->cut;

  if (object == NULL)
    return ncl_json_fail_kind (error);

  const char *id = ncl_json_as_string (json_object_get_member (object, "at"), error);
  JsonNode *level = json_object_get_member (object, "level");
  if (id == NULL
      || !ncl_json_read_variable (json_object_get_member (object, "variable"), scene->model,
                                  &cut->variable, error)
      || (level != NULL && !ncl_json_read_number (level, &cut->level, error)))
    return FALSE;
  for (NclCutKind kind = 0; kind < NCL_N_CUTS; kind++)
    if (g_str_equal (id, cut_ids[kind])) {
      cut->kind = kind;
      return TRUE;
    }
  return ncl_json_fail_kind (error);
}
