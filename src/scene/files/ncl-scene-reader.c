/* Every member but the format, the version and the model is optional. */
#include "ncl-builtin.h"
#include "ncl-json-read.h"
#include "ncl-json.h"
#include "ncl-lesson.h"
#include "ncl-look-format.h"
#include "ncl-scene-format.h"
#include "ncl-scene-limits.h"
#include "ncl-sights-format.h"
#include "ncl-spec.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef gboolean (*ReadNode) (NclScene *scene, JsonNode *node, GError **error);
typedef gboolean (*ReadEntry) (NclScene *scene, const char *name, JsonNode *node, GError **error);

static gboolean
read_entries (NclScene *scene, JsonNode *node, ReadEntry read, GError **error)
{
  JsonObjectIter iter;
  const char *name = NULL;
  JsonNode *value = NULL;

  if (ncl_json_as_object (node) == NULL)
    return ncl_json_fail_kind (error);
  json_object_iter_init_ordered (&iter, ncl_json_as_object (node));
  while (json_object_iter_next_ordered (&iter, &name, &value))
    if (!(g_utf8_validate (name, -1, NULL) ? read (scene, name, value, error)
                                           : ncl_json_fail_kind (error)))
      return FALSE;
  return TRUE;
}

static gboolean
read_value (NclScene *scene, const char *name, JsonNode *node, GError **error)
{
  const int index = ncl_spec_parameter (scene->model, name, error);
  double value = 0;

  return index >= 0 && ncl_json_read_number (node, &value, error)
         && ncl_scene_set_value (scene, index, value, error);
}

static gboolean
read_slider_range (NclScene *scene, const char *name, JsonNode *node, GError **error)
{
  const int index = ncl_spec_parameter (scene->model, name, error);

  return index >= 0 && ncl_json_read_range (node, FALSE, &scene->sliders[index].range, error);
}

static gboolean
read_side (NclScene *scene, const char *name, JsonNode *node, GError **error)
{
  const int index = ncl_spec_variable (scene->model, name, error);

  if (index >= 0 && JSON_NODE_HOLDS_NULL (node)) {
    scene->box[index] = NCL_NO_RANGE;
    return TRUE;
  }
  return index >= 0 && ncl_json_read_range (node, FALSE, &scene->box[index], error);
}

static gboolean
read_domain (NclScene *scene, const char *name, JsonNode *node, GError **error)
{
  const int index = ncl_spec_variable (scene->model, name, error);
  const char *id = index >= 0 ? ncl_json_as_string (node, error) : NULL;

  return id != NULL && ncl_domain_find_id (id, &scene->domains[index], error);
}

static gboolean
read_variable_range (const NclScene *scene, NclRange *ranges, const char *name, JsonNode *node,
                     GError **error)
{
  const int index = ncl_spec_variable (scene->model, name, error);

  return index >= 0 && ncl_json_read_range (node, FALSE, &ranges[index], error);
}

static gboolean
read_states_fit (NclScene *scene, const char *name, JsonNode *node, GError **error)
{
  return read_variable_range (scene, scene->fits[NCL_FIT_STATES], name, node, error);
}

static gboolean
read_series_fit (NclScene *scene, const char *name, JsonNode *node, GError **error)
{
  return read_variable_range (scene, scene->fits[NCL_FIT_SERIES], name, node, error);
}

static gboolean
read_branches_fit (NclScene *scene, const char *name, JsonNode *node, GError **error)
{
  return read_variable_range (scene, scene->fits[NCL_FIT_BRANCHES], name, node, error);
}

static gboolean
read_zoom (NclScene *scene, const char *name, JsonNode *node, GError **error)
{
  return read_variable_range (scene, scene->zoom, name, node, error);
}

static gboolean
read_layer (NclScene *scene, const char *name, JsonNode *node, GError **error)
{
  NclLayer layer = 0;
  gboolean shown = FALSE;

  if (!ncl_layer_find (name, &layer, error) || !ncl_json_read_boolean (node, &shown, error))
    return FALSE;
  ncl_scene_show (scene, layer, shown);
  return TRUE;
}

static gboolean
read_slider_name (const NclScene *scene, JsonNode *node, int *parameter, GError **error)
{
  const char *name = ncl_json_as_string (node, error);

  if (name == NULL)
    return FALSE;
  *parameter = g_str_equal (name, NCL_SCENE_STEP_NAME)
                   ? NCL_SWEEP_DT
                   : ncl_spec_parameter (scene->model, name, error);
  return *parameter >= 0 || g_str_equal (name, NCL_SCENE_STEP_NAME);
}

static gboolean
read_presented (NclScene *scene, JsonNode *node, GError **error)
{
  JsonArray *names = ncl_json_as_array (node, 0, NCL_MAX_PARAMETERS + 1, error);

  for (int i = NCL_SWEEP_DT; i < (int)scene->model->n_parameters; i++)
    ncl_scene_slider (scene, i)->presented = FALSE;
  for (guint k = 0; names != NULL && k < json_array_get_length (names); k++) {
    int parameter = 0;
    if (!read_slider_name (scene, json_array_get_element (names, k), &parameter, error))
      return FALSE;
    ncl_scene_slider (scene, parameter)->presented = TRUE;
  }
  return names != NULL;
}

static gboolean
read_dt (NclScene *scene, JsonNode *node, GError **error)
{
  double value = 0;

  return ncl_json_read_number (node, &value, error)
         && ncl_scene_set_value (scene, NCL_SWEEP_DT, value, error);
}

static gboolean
read_dt_range (NclScene *scene, JsonNode *node, GError **error)
{
  return ncl_json_read_range (node, TRUE, &scene->dt.range, error);
}

static gboolean
read_time_zoom (NclScene *scene, JsonNode *node, GError **error)
{
  return ncl_json_read_range (node, FALSE, &scene->time_zoom, error);
}

static gboolean
read_phi (NclScene *scene, JsonNode *node, GError **error)
{
  const char *text = ncl_json_as_string (node, error);

  return text != NULL && ncl_spec_phi (scene->model, text, &scene->phi, error);
}

static gboolean
read_time (NclScene *scene, JsonNode *node, GError **error)
{
  double length = 0;

  return ncl_json_read_number (node, &length, error)
         && ncl_scene_set_length (scene, length, FALSE, error);
}

static gboolean
read_steps (NclScene *scene, JsonNode *node, GError **error)
{
  double length = 0;

  return ncl_json_read_number (node, &length, error)
         && ncl_scene_set_length (scene, length, TRUE, error);
}

static gboolean
read_schemes (NclScene *scene, JsonNode *node, GError **error)
{
  JsonArray *array = ncl_json_as_array (node, 1, NCL_MAX_PANES, error);
  const char *names[NCL_MAX_PANES + 1] = { NULL };

  for (guint k = 0; array != NULL && k < json_array_get_length (array); k++) {
    names[k] = ncl_json_as_string (json_array_get_element (array, k), error);
    if (names[k] == NULL)
      return FALSE;
  }
  return array != NULL && ncl_scene_set_panes (scene, names, error);
}

static gboolean
read_compare (NclScene *scene, JsonNode *node, GError **error)
{
  gboolean comparing = FALSE;

  if (!ncl_json_read_boolean (node, &comparing, error))
    return FALSE;
  ncl_scene_set_comparing (scene, comparing);
  return TRUE;
}

static gboolean
read_starts (NclScene *scene, JsonNode *node, GError **error)
{
  JsonArray *starts = ncl_json_as_array (node, 0, NCL_MAX_STARTS, error);
  double state[NCL_MAX_VARIABLES];

  g_array_set_size (scene->starts, 0);
  for (guint k = 0; starts != NULL && k < json_array_get_length (starts); k++) {
    if (!ncl_json_read_numbers (json_array_get_element (starts, k), state, scene->model->n, error))
      return FALSE;
    ncl_scene_add_start (scene, state, NULL);
  }
  scene->selected = 0;
  return starts != NULL;
}

static gboolean
read_through (NclScene *scene, JsonNode *node, GError **error)
{
  JsonArray *points =
      ncl_json_as_array (node, 0, ncl_scene_has_slopes (scene) ? NCL_MAX_THROUGH : 0, error);

  scene->n_through = 0;
  for (guint k = 0; points != NULL && k < json_array_get_length (points); k++) {
    double pair[2] = { 0, 0 };

    if (!ncl_json_read_numbers (json_array_get_element (points, k), pair, 2, error))
      return FALSE;
    if (!(MAX (fabs (pair[0]), fabs (pair[1])) <= NCL_LARGEST_VALUE))
      return ncl_json_fail_kind (error);
    ncl_scene_add_through (scene, (const double[]){ pair[1], pair[0] }, NULL);
  }
  return points != NULL;
}

static gboolean
read_selected (NclScene *scene, JsonNode *node, GError **error)
{
  double index = 0;

  if (!ncl_json_read_index (node, MAX (ncl_scene_count_starts (scene), 1), &index, error))
    return FALSE;
  scene->selected = (guint)index;
  return TRUE;
}

static gboolean
read_playhead (NclScene *scene, JsonNode *node, GError **error)
{
  double step = 0;

  if (!ncl_json_read_index (node, nextafter ((double)NCL_SCENE_LAST_STEP, INFINITY), &step, error))
    return FALSE;
  scene->playhead = (gint64)step;
  return TRUE;
}

static gboolean
read_draft (NclScene *scene, JsonNode *node, GError **error)
{
  scene->draft = g_strdup (ncl_json_as_string (node, error));
  return scene->draft != NULL;
}

static gboolean
read_view (NclScene *scene, JsonNode *node, GError **error)
{
  const char *id = ncl_json_as_string (node, error);

  return id != NULL && ncl_view_find (id, &scene->view, error);
}

/* A scene that says its box was not chosen has its view there, for the sides that were guessed. */
static gboolean
read_box_chosen (NclScene *scene, JsonNode *node, GError **error)
{
  gboolean is_chosen = FALSE;

  if (!ncl_json_read_boolean (node, &is_chosen, error))
    return FALSE;
  for (guint i = 0; i < scene->model->n && !is_chosen; i++) {
    if (!isnan (scene->model->variables[i].box.lo))
      continue;
    for (NclFit fit = 0; fit < NCL_N_FITS; fit++)
      scene->fits[fit][i] = scene->box[i];
    scene->box[i] = NCL_NO_RANGE;
  }
  return TRUE;
}

static gboolean
read_axes (NclScene *scene, JsonNode *node, GError **error)
{
  if (!ncl_json_read_variables (node, scene->model, scene->axes, 2, error))
    return FALSE;
  return scene->axes[0] != scene->axes[1] || scene->model->n == 1 || ncl_json_fail_kind (error);
}

static gboolean
read_sweeps (NclScene *scene, JsonNode *node, GError **error)
{
  JsonArray *sweeps = ncl_json_as_array (node, 1, 2, error);

  for (guint k = 0; sweeps != NULL && k < json_array_get_length (sweeps); k++) {
    JsonObject *object = ncl_json_as_object (json_array_get_element (sweeps, k));
    NclSweep sweep = { 0 };

    if (object == NULL)
      return ncl_json_fail_kind (error);
    if (!read_slider_name (scene, json_object_get_member (object, "name"), &sweep.parameter, error))
      return FALSE;
    sweep.range = ncl_scene_slider (scene, sweep.parameter)->range;
    if (json_object_has_member (object, "range")
        && !ncl_json_read_range (json_object_get_member (object, "range"),
                                 sweep.parameter == NCL_SWEEP_DT, &sweep.range, error))
      return FALSE;
    if (k == 0)
      ncl_scene_set_sweep (scene, k, sweep);
    scene->sweeps[k] = sweep;
    scene->sweep_zoom[k] = NCL_NO_RANGE;
    if (json_object_has_member (object, "zoom")
        && !ncl_json_read_range (json_object_get_member (object, "zoom"),
                                 sweep.parameter == NCL_SWEEP_DT, &scene->sweep_zoom[k], error))
      return FALSE;
  }
  return sweeps != NULL;
}

/* In the order in which they are applied. */
static const struct {
  const char *name;
  ReadNode read;
  ReadEntry read_entry;
} members[] = {
  { "values", NULL, read_value },
  { "ranges", NULL, read_slider_range },
  { "presented", read_presented, NULL },
  { "dt", read_dt, NULL },
  { "dt_range", read_dt_range, NULL },
  { "phi", read_phi, NULL },
  { "time", read_time, NULL },
  { "steps", read_steps, NULL },
  { "schemes", read_schemes, NULL },
  { "compare", read_compare, NULL },
  { "starts", read_starts, NULL },
  { "selected", read_selected, NULL },
  { "through", read_through, NULL },
  { "view", read_view, NULL },
  { "layers", NULL, read_layer },
  { "axes", read_axes, NULL },
  { "plotted", ncl_series_read, NULL },
  { "axes_3d", ncl_solid_axes_read, NULL },
  { "rotation", ncl_turn_read, NULL },
  { "section", ncl_cut_read, NULL },
  { "box", NULL, read_side },
  { "domain", NULL, read_domain },
  { "zoom", NULL, read_zoom },
  { "time_zoom", read_time_zoom, NULL },
  { "vary", read_sweeps, NULL },
  { "axis_styles", ncl_axis_styles_read, NULL },
  { "figure", ncl_figure_read, NULL },
  { "box_chosen", read_box_chosen, NULL },
  { "fit", NULL, read_states_fit },
  { "series_fit", NULL, read_series_fit },
  { "branches_fit", NULL, read_branches_fit },
  { "playhead", read_playhead, NULL },
  { "draft", read_draft, NULL },
};

static char *
read_model_text (JsonNode *node, GError **error)
{
  JsonArray *lines = ncl_json_as_array (node, 0, NCL_MAX_TEXT, error);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint k = 0; lines != NULL && k < json_array_get_length (lines); k++) {
    const char *line = ncl_json_as_string (json_array_get_element (lines, k), error);
    if (line == NULL)
      return NULL;
    g_string_append_printf (text, "%s%s", k > 0 ? "\n" : "", line);
  }
  return lines != NULL ? g_strdup (text->str) : NULL;
}

/* The model is a built-in id, or an object with its name and lines. `models` holds those that have
 * been read, by their text, since the steps of a lesson repeat theirs. */
static NclScene *
read_model (JsonNode *node, GHashTable *models, GError **error)
{
  JsonObject *object = ncl_json_as_object (node);
  const char *name =
      ncl_json_as_string (object != NULL ? json_object_get_member (object, "name") : node, error);
  g_autoptr (GError) fault = NULL;

  if (name == NULL)
    return NULL;

  g_autofree char *text = object != NULL
                              ? read_model_text (json_object_get_member (object, "text"), error)
                              : ncl_builtin_text (NCL_SHELF_MODELS, name);
  if (text == NULL && object == NULL)
    ncl_fail (error, _ ("there is no built-in model “%s”"), name);

  NclModel *model = text != NULL ? g_hash_table_lookup (models, text) : NULL;
  if (text != NULL && model == NULL) {
    model = ncl_model_parse (text, &fault);
    if (model != NULL)
      g_hash_table_insert (models, model->text, model);
  }
  if (fault != NULL) {
    g_autofree char *message = ncl_error_describe (fault, name);
    ncl_fail (error, "%s", message);
  }
  return model != NULL ? ncl_scene_new (model, name) : NULL;
}

/* A state inside another starts from that one, unless it has a model of its own. */
static NclScene *
begin_state (JsonObject *object, const NclScene *outer, GHashTable *models, GError **error)
{
  NclScene *scene = NULL;

  if (object == NULL) {
    ncl_json_fail_kind (error);
  } else if (outer == NULL || json_object_has_member (object, "model")) {
    scene = read_model (json_object_get_member (object, "model"), models, error);
    if (scene == NULL)
      ncl_json_blame (error, "model");
    else /* A file that does not name this layer was made without it. */
      ncl_scene_show (scene, NCL_LAYER_SLOPES, FALSE);
  } else {
    scene = ncl_scene_copy (outer);
    ncl_scene_pin (scene, FALSE);
    ncl_scene_reset_zoom (scene);
    scene->playhead = -1;
    g_clear_pointer (&scene->draft, g_free);
  }
  return scene;
}

static NclScene *
read_state (JsonObject *object, const NclScene *outer, gboolean may_pin, GHashTable *models,
            GError **error)
{
  g_autoptr (NclScene) scene = begin_state (object, outer, models, error);

  for (guint k = 0; k < G_N_ELEMENTS (members) && scene != NULL; k++) {
    JsonNode *node = json_object_get_member (object, members[k].name);

    if (node != NULL
        && !(members[k].read != NULL ? members[k].read (scene, node, error)
                                     : read_entries (scene, node, members[k].read_entry, error))) {
      ncl_json_blame (error, members[k].name);
      return NULL;
    }
  }
  if (scene == NULL)
    return NULL;
  if (may_pin && json_object_has_member (object, "pinned")) {
    scene->pinned = read_state (ncl_json_as_object (json_object_get_member (object, "pinned")),
                                scene, FALSE, models, error);
    if (scene->pinned == NULL
        || (scene->pinned->model->n != scene->model->n && !ncl_json_fail_kind (error))) {
      ncl_json_blame (error, "pinned");
      return NULL;
    }
  }
  return g_steal_pointer (&scene);
}

static gboolean
read_lesson (NclScene *scene, JsonObject *object, GHashTable *models, GError **error)
{
  const char *title =
      ncl_json_as_string (object != NULL ? json_object_get_member (object, "title") : NULL, error);
  JsonArray *steps = title != NULL ? ncl_json_as_array (json_object_get_member (object, "steps"), 1,
                                                        NCL_MAX_LESSON_STEPS, error)
                                   : NULL;
  double current = 0;

  if (steps == NULL
      || (json_object_has_member (object, "current")
          && !ncl_json_read_index (json_object_get_member (object, "current"),
                                   json_array_get_length (steps), &current, error)))
    return FALSE;

  g_autoptr (NclLesson) lesson = ncl_lesson_new (title);
  for (guint k = 0; k < json_array_get_length (steps); k++) {
    JsonObject *step = ncl_json_as_object (json_array_get_element (steps, k));
    g_autoptr (NclScene) state = read_state (step, scene, TRUE, models, error);
    const char *text =
        state != NULL ? ncl_json_as_string (json_object_get_member (step, "text"), error) : NULL;

    if (text == NULL)
      return FALSE;
    ncl_lesson_insert (lesson, k, text, state);
  }
  scene->lesson = g_steal_pointer (&lesson);
  scene->lesson_step = (guint)current;
  return TRUE;
}

static NclScene *
read_document (JsonObject *root, GError **error)
{
  g_autoptr (GHashTable) models =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify)ncl_model_unref);
  g_autoptr (NclScene) scene = read_state (root, NULL, TRUE, models, error);

  if (scene == NULL || !json_object_has_member (root, "lesson"))
    return g_steal_pointer (&scene);

  JsonObject *lesson = ncl_json_as_object (json_object_get_member (root, "lesson"));
  if (!read_lesson (scene, lesson, models, error)) {
    ncl_json_blame (error, "lesson");
    return NULL;
  }
  return json_object_has_member (lesson, "current") ? g_steal_pointer (&scene)
                                                    : ncl_scene_go_to_step (scene, 0);
}

static gboolean
check_format (JsonObject *root, GError **error)
{
  const char *format =
      root != NULL ? ncl_json_as_string (json_object_get_member (root, "format"), NULL) : NULL;
  double version = 0;

  if (g_strcmp0 (format, NCL_SCENE_FORMAT) != 0)
    return ncl_fail (error, _ ("this is not a Nullcline scene"));
  if (!ncl_json_read_index (json_object_get_member (root, "version"), G_MAXINT, &version, error)
      || (version < 1 && !ncl_json_fail_kind (error))) {
    ncl_json_blame (error, "version");
    return FALSE;
  }
  return version <= NCL_SCENE_VERSION
         || ncl_fail (
             error,
             _ ("the scene has format version %d, from a newer Nullcline; this one reads up to "
                "version %d"),
             (int)version, NCL_SCENE_VERSION);
}

/* Only text that is no JSON is called damaged. A member that will not do says why itself. */
NclScene *
ncl_scene_from_text (const char *text, GError **error)
{
  if (!ncl_scene_check_limits (text, error))
    return NULL;

  g_autoptr (JsonNode) document = ncl_json_parse (text, error);
  if (document == NULL) {
    g_prefix_error (error, _ ("the scene is damaged: "));
    return NULL;
  }

  JsonObject *root = ncl_json_as_object (document);
  return check_format (root, error) ? read_document (root, error) : NULL;
}
