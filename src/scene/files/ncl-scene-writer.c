/* Whatever a scene holds, what is written can be read again: a range that the reader would refuse
 * is left out, and so falls back to its default. */
#include "ncl-json.h"
#include "ncl-lesson.h"
#include "ncl-look-format.h"
#include "ncl-scene-format.h"
#include "ncl-sights-format.h"
#include "ncl-spec.h"

#include <float.h>
#include <math.h>

static void
write_range (JsonBuilder *builder, const char *name, NclRange range, gboolean positive)
{
  if (ncl_range_is_usable (range) && (!positive || range.lo > 0))
    ncl_json_range (builder, name, range);
}

/* Only the model's text can give a parameter a value such as inf. */
static gboolean
is_settable (double value)
{
  return fabs (value) <= NCL_LARGEST_PARAMETER;
}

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
    if (is_settable (scene->sliders[i].value))
      ncl_json_number (builder, model->parameters[i].name, scene->sliders[i].value);
  json_builder_end_object (builder);
  ncl_json_begin_object (builder, "ranges");
  for (guint i = 0; i < model->n_parameters; i++)
    write_range (builder, model->parameters[i].name, scene->sliders[i].range, FALSE);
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
    write_range (builder, model->variables[i].name, ranges[i], FALSE);
  json_builder_end_object (builder);
}

static void
write_start (JsonBuilder *builder, const double *state, guint n)
{
  ncl_json_begin_array (builder, NULL);
  for (guint i = 0; i < n; i++)
    ncl_json_number (builder, NULL, isnan (state[i]) ? 0 : CLAMP (state[i], -DBL_MAX, DBL_MAX));
  json_builder_end_array (builder);
}

static void
write_run (JsonBuilder *builder, const NclScene *scene)
{
  g_autofree char *phi = ncl_spec_phi_text (scene->model, scene->phi);
  const gboolean is_alone = ncl_scene_is_alone (scene);

  ncl_json_number (builder, "dt", scene->dt.value);
  write_range (builder, "dt_range", scene->dt.range, TRUE);
  ncl_json_string (builder, "phi", phi);
  ncl_json_number (builder, scene->length_in_steps ? "steps" : "time", scene->length);
  ncl_json_begin_array (builder, "schemes");
  for (guint k = 0; k < MAX (scene->n_panes, scene->n_shelved); k++)
    ncl_json_string (builder, NULL, (is_alone ? scene->shelved : scene->panes)[k].name);
  json_builder_end_array (builder);
  if (is_alone)
    ncl_json_boolean (builder, "compare", FALSE);
  ncl_json_begin_array (builder, "starts");
  for (guint k = 0; k < ncl_scene_count_starts (scene); k++)
    write_start (builder, ncl_scene_start (scene, k), scene->model->n);
  json_builder_end_array (builder);
  ncl_json_number (builder, "selected", scene->selected);
  if (!ncl_scene_has_slopes (scene))
    return;
  ncl_json_begin_array (builder, "through");
  for (guint k = 0; k < scene->n_through; k++)
    write_start (builder, (double[]){ scene->through[k][1], scene->through[k][0] }, 2);
  json_builder_end_array (builder);
}

/* `base` is the state that the reader starts from, or NULL if that is the model. */
static void
write_bounds (JsonBuilder *builder, const NclScene *scene, const NclScene *base)
{
  const NclModel *model = scene->model;

  ncl_json_begin_object (builder, "box");
  for (guint i = 0; i < model->n; i++)
    if (!isnan (scene->box[i].lo))
      write_range (builder, model->variables[i].name, scene->box[i], FALSE);
    else if (!isnan (base != NULL ? base->box[i].lo : model->variables[i].box.lo))
      ncl_json_number (builder, model->variables[i].name, NAN);
  json_builder_end_object (builder);
  ncl_json_begin_object (builder, "domain");
  for (guint i = 0; i < model->n; i++)
    if (scene->domains[i] != (base != NULL ? base->domains[i] : NCL_DOMAIN_AUTO))
      ncl_json_string (builder, model->variables[i].name, ncl_domain_id (scene->domains[i]));
  json_builder_end_object (builder);
}

static void
write_fits (JsonBuilder *builder, const NclScene *scene)
{
  static const char *const names[NCL_N_FITS] = {
    [NCL_FIT_STATES] = "fit", [NCL_FIT_SERIES] = "series_fit", [NCL_FIT_BRANCHES] = "branches_fit"
  };

  for (NclFit fit = 0; fit < NCL_N_FITS; fit++)
    write_variable_ranges (builder, names[fit], scene->model, scene->fits[fit]);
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
  ncl_sights_write (builder, scene);
  write_variable_ranges (builder, "zoom", model, scene->zoom);
  write_range (builder, "time_zoom", scene->time_zoom, FALSE);
  ncl_json_begin_array (builder, "vary");
  for (guint k = 0; k < 2; k++) {
    const gboolean is_step = scene->sweeps[k].parameter == NCL_SWEEP_DT;

    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "name",
                     is_step ? NCL_SCENE_STEP_NAME
                             : model->parameters[scene->sweeps[k].parameter].name);
    write_range (builder, "range", scene->sweeps[k].range, is_step);
    write_range (builder, "zoom", scene->sweep_zoom[k], is_step);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
  if (scene->draft != NULL)
    ncl_json_string (builder, "draft", scene->draft);
  if (scene->playhead >= 0)
    ncl_json_number (builder, "playhead", (double)MIN (scene->playhead, NCL_SCENE_LAST_STEP));
}

/* A value that is left out would come from the enclosing state rather than from the model. */
static gboolean
can_inherit_model (const NclScene *scene, const NclScene *outer)
{
  for (guint i = 0; i < scene->model->n_parameters; i++)
    if (!is_settable (scene->sliders[i].value))
      return FALSE;
  return (scene->model == outer->model || g_str_equal (scene->model->text, outer->model->text))
         && g_strcmp0 (scene->name, outer->name) == 0;
}

static void
write_state (JsonBuilder *builder, const NclScene *scene, const NclScene *outer, gboolean with_fits)
{
  const gboolean inherits = outer != NULL && can_inherit_model (scene, outer);

  if (!inherits)
    write_model (builder, scene);
  write_parameters (builder, scene);
  write_run (builder, scene);
  write_view (builder, scene);
  ncl_look_write (builder, scene);
  write_bounds (builder, scene, inherits ? outer : NULL);
  if (with_fits)
    write_fits (builder, scene);
  if (scene->pinned != NULL) {
    ncl_json_begin_object (builder, "pinned");
    write_state (builder, scene->pinned, scene, with_fits);
    json_builder_end_object (builder);
  }
}

static void
write_lesson (JsonBuilder *builder, const NclScene *scene, gboolean with_fits)
{
  const NclLesson *lesson = scene->lesson;

  ncl_json_begin_object (builder, "lesson");
  ncl_json_string (builder, "title", lesson->title);
  ncl_json_number (builder, "current", scene->lesson_step);
  ncl_json_begin_array (builder, "steps");
  for (guint k = 0; k < lesson->texts->len; k++) {
    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "text", lesson->texts->pdata[k]);
    write_state (builder, lesson->scenes->pdata[k], scene, with_fits);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
  json_builder_end_object (builder);
}

static char *
write_document (const NclScene *self, gboolean with_fits)
{
  g_autoptr (JsonBuilder) builder = json_builder_new ();

  ncl_json_begin_object (builder, NULL);
  ncl_json_string (builder, "format", NCL_SCENE_FORMAT);
  ncl_json_number (builder, "version", NCL_SCENE_VERSION);
  write_state (builder, self, NULL, with_fits);
  if (self->lesson != NULL && self->lesson->texts->len > 0)
    write_lesson (builder, self, with_fits);
  json_builder_end_object (builder);
  return ncl_json_finish (builder);
}

char *
ncl_scene_to_text (const NclScene *self)
{
  return write_document (self, TRUE);
}

gboolean
ncl_scene_equal (const NclScene *a, const NclScene *b)
{
  /* A lesson that both share need not be written out. */
  NclScene left = *a, right = *b;

  if (a->lesson != NULL && a->lesson_step != b->lesson_step)
    return FALSE;
  if (a->lesson == b->lesson)
    left.lesson = right.lesson = NULL;

  g_autofree char *first = write_document (&left, FALSE), *second = write_document (&right, FALSE);
  return g_str_equal (first, second);
}

gboolean
ncl_scene_is_as_step (const NclScene *self)
{
  g_autoptr (NclScene) step = ncl_scene_go_to_step (self, self->lesson_step);

  return ncl_scene_equal (step, self);
}
