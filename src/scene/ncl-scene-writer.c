#include "ncl-json.h"
#include "ncl-layout.h"
#include "ncl-scene-format.h"
#include "ncl-spec.h"

#include <math.h>
#include <string.h>

static void
write_model (JsonBuilder *builder, const NclScene *scene)
{
  g_auto (GStrv) lines = g_strsplit (scene->model->text, "\n", -1);

  ncl_json_begin_object (builder, "model");
  ncl_json_string (builder, "name", scene->name);
  ncl_json_begin_array (builder, "text");
  for (guint i = 0; lines[i] != NULL; i++)
    ncl_json_string (builder, NULL, lines[i]);
  json_builder_end_array (builder);
  json_builder_end_object (builder);
}

static void
write_parameters (JsonBuilder *builder, const NclScene *scene)
{
  const NclModel *model = scene->model;

  ncl_json_begin_object (builder, "values");
  for (guint i = 0; i < model->n_parameters; i++)
    if (fabs (scene->sliders[i].value) <= 1e100)
      ncl_json_number (builder, model->parameters[i].name, scene->sliders[i].value);
  json_builder_end_object (builder);
  ncl_json_begin_object (builder, "ranges");
  for (guint i = 0; i < model->n_parameters; i++)
    ncl_json_range (builder, model->parameters[i].name, scene->sliders[i].range);
  json_builder_end_object (builder);
  ncl_json_begin_array (builder, "presented");
  for (int i = NCL_SWEEP_DT; i < (int)model->n_parameters; i++)
    if (ncl_scene_slider (scene, i)->presented)
      ncl_json_string (builder, NULL,
                       i == NCL_SWEEP_DT ? NCL_SCENE_STEP_NAME : model->parameters[i].name);
  json_builder_end_array (builder);
}

static void
write_variable_ranges (JsonBuilder *builder, const char *name, const NclModel *model,
                       const NclRange *ranges)
{
  ncl_json_begin_object (builder, name);
  for (guint i = 0; i < model->n; i++)
    if (!isnan (ranges[i].lo))
      ncl_json_range (builder, model->variables[i].name, ranges[i]);
  json_builder_end_object (builder);
}

static void
write_run (JsonBuilder *builder, const NclScene *scene)
{
  g_autofree char *phi = ncl_spec_phi_text (scene->model, scene->phi);

  ncl_json_number (builder, "dt", scene->dt.value);
  ncl_json_range (builder, "dt_range", scene->dt.range);
  ncl_json_string (builder, "phi", phi);
  ncl_json_number (builder, scene->length_in_steps ? "steps" : "time", scene->length);
  ncl_json_begin_array (builder, "schemes");
  for (guint k = 0; k < scene->n_panes; k++)
    ncl_json_string (builder, NULL, scene->panes[k].name);
  json_builder_end_array (builder);
  ncl_json_begin_array (builder, "starts");
  for (guint k = 0; k < ncl_scene_count_starts (scene); k++)
    ncl_json_numbers (builder, NULL, ncl_scene_start (scene, k), scene->model->n);
  json_builder_end_array (builder);
  ncl_json_number (builder, "selected", scene->selected);
}

static void
write_view (JsonBuilder *builder, const NclScene *scene)
{
  const NclModel *model = scene->model;

  ncl_json_string (builder, "view", ncl_view_id (scene->view));
  ncl_json_begin_object (builder, "layers");
  for (NclLayer layer = 0; layer < NCL_N_LAYERS; layer++)
    ncl_json_boolean (builder, ncl_layer_id (layer), ncl_scene_shows (scene, layer));
  json_builder_end_object (builder);
  ncl_json_begin_array (builder, "axes");
  for (guint k = 0; k < 2; k++)
    ncl_json_string (builder, NULL, model->variables[scene->axes[k]].name);
  json_builder_end_array (builder);
  write_variable_ranges (builder, "box", model, scene->box);
  ncl_json_boolean (builder, "box_chosen", scene->box_chosen);
  write_variable_ranges (builder, "zoom", model, scene->zoom);
  if (!isnan (scene->time_zoom.lo))
    ncl_json_range (builder, "time_zoom", scene->time_zoom);
  ncl_json_begin_array (builder, "vary");
  for (guint k = 0; k < 2; k++) {
    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "name",
                     scene->sweeps[k].parameter == NCL_SWEEP_DT
                         ? NCL_SCENE_STEP_NAME
                         : model->parameters[scene->sweeps[k].parameter].name);
    ncl_json_range (builder, "range", scene->sweeps[k].range);
    if (!isnan (scene->sweep_zoom[k].lo))
      ncl_json_range (builder, "zoom", scene->sweep_zoom[k]);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
  if (scene->playhead >= 0)
    ncl_json_number (builder, "playhead", (double)scene->playhead);
}

static gboolean
same_model (const NclScene *a, const NclScene *b)
{
  return (a->model == b->model || g_str_equal (a->model->text, b->model->text))
         && g_str_equal (a->name, b->name);
}

/* The model is left out where it is that of the enclosing state. */
static void
write_state (JsonBuilder *builder, const NclScene *scene, const NclScene *outer)
{
  if (outer == NULL || !same_model (scene, outer))
    write_model (builder, scene);
  write_parameters (builder, scene);
  write_run (builder, scene);
  write_view (builder, scene);
  if (scene->pinned != NULL) {
    ncl_json_begin_object (builder, "pinned");
    write_state (builder, scene->pinned, scene);
    json_builder_end_object (builder);
  }
}

static void
write_lesson (JsonBuilder *builder, const NclScene *scene)
{
  const NclLesson *lesson = scene->lesson;

  ncl_json_begin_object (builder, "lesson");
  ncl_json_string (builder, "title", lesson->title);
  ncl_json_number (builder, "current", scene->lesson_step);
  ncl_json_begin_array (builder, "steps");
  for (guint k = 0; k < lesson->texts->len; k++) {
    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "text", lesson->texts->pdata[k]);
    write_state (builder, lesson->scenes->pdata[k], scene);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
  json_builder_end_object (builder);
}

char *
ncl_scene_to_text (const NclScene *self)
{
  g_autoptr (JsonBuilder) builder = json_builder_new ();

  ncl_json_begin_object (builder, NULL);
  ncl_json_string (builder, "format", NCL_SCENE_FORMAT);
  ncl_json_number (builder, "version", NCL_SCENE_VERSION);
  write_state (builder, self, NULL);
  if (self->lesson != NULL)
    write_lesson (builder, self);
  json_builder_end_object (builder);
  return ncl_json_finish (builder);
}

gboolean
ncl_scene_equal (const NclScene *a, const NclScene *b)
{
  /* A lesson that both share need not be written out. */
  NclScene left = *a, right = *b;

  if (a->lesson == b->lesson && a->lesson_step == b->lesson_step)
    left.lesson = right.lesson = NULL;

  g_autofree char *first = ncl_scene_to_text (&left), *second = ncl_scene_to_text (&right);
  return g_str_equal (first, second);
}
