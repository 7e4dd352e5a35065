#include "ncl-sights-format.h"

#include "ncl-json-read.h"
#include "ncl-json.h"
#include "ncl-spec.h"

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

static gboolean
read_variable (const NclScene *scene, JsonNode *node, guint *variable, GError **error)
{
  const char *name = ncl_json_as_string (node, error);
  const int index = name != NULL ? ncl_spec_variable (scene->model, name, error) : -1;

  if (index >= 0)
    *variable = (guint)index;
  return index >= 0;
}

gboolean
ncl_solid_axes_read (NclScene *scene, JsonNode *node, GError **error)
{
  JsonArray *names = ncl_json_as_array (node, 3, 3, error);
  guint *axes = scene->solid_axes;

  for (guint k = 0; k < 3; k++)
    if (names == NULL || !read_variable (scene, json_array_get_element (names, k), &axes[k], error))
      return FALSE;
  return (axes[0] != axes[1] && axes[1] != axes[2] && axes[0] != axes[2])
         || ncl_json_fail_kind (error);
}

gboolean
ncl_turn_read (NclScene *scene, JsonNode *node, GError **error)
{
  JsonArray *angles = ncl_json_as_array (node, 2, 2, error);
  NclTurn turn;

  if (angles == NULL
      || !ncl_json_read_number (json_array_get_element (angles, 0), &turn.azimuth, error)
      || !ncl_json_read_number (json_array_get_element (angles, 1), &turn.elevation, error))
    return FALSE;
  ncl_scene_set_turn (scene, turn);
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
      || !read_variable (scene, json_object_get_member (object, "variable"), &cut->variable, error)
      || (level != NULL && !ncl_json_read_number (level, &cut->level, error)))
    return FALSE;
  for (NclCutKind kind = 0; kind < NCL_N_CUTS; kind++)
    if (g_str_equal (id, cut_ids[kind])) {
      cut->kind = kind;
      return TRUE;
    }
  return ncl_json_fail_kind (error);
}
