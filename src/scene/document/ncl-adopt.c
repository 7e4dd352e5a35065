/* Carries a scene's choices over to an edited model. */
#include "ncl-map.h"
#include "ncl-scene.h"
#include "ncl-spec.h"

#include <math.h>
#include <string.h>

/* Whether a slider's range was chosen with the sweep, and not by the user. */
static gboolean
has_open_range (const NclScene *scene, int parameter)
{
  return scene->suited.sweep.parameter == parameter
         && ncl_range_equal (scene->suited.sweep.range, scene->sliders[parameter].range);
}

static void
adopt_parameters (NclScene *self, const NclScene *old)
{
  for (guint i = 0; i < self->model->n_parameters; i++) {
    const NclParameter *now = &self->model->parameters[i];
    const int before = ncl_model_find_parameter (old->model, now->name);
    if (before < 0)
      continue;

    const NclParameter *was = &old->model->parameters[before];
    self->sliders[i].presented = old->sliders[before].presented;
    if (ncl_range_equal (was->range, now->range) && !has_open_range (old, before))
      self->sliders[i].range = old->sliders[before].range;
    ncl_scene_set_value (self, (int)i,
                         was->value == now->value ? old->sliders[before].value : now->value, NULL);
  }
}

static gboolean
same_listed_starts (const NclModel *a, const NclModel *b)
{
  return a->starts->len / a->n == b->starts->len / b->n
         && (a->n != b->n || a->starts->len == 0
             || memcmp (a->starts->data, b->starts->data, a->starts->len * sizeof (double)) == 0);
}

static void
adopt_variables (NclScene *self, const NclScene *old)
{
  const NclModel *model = self->model;
  const gboolean keep_starts =
      same_listed_starts (model, old->model) && !ncl_scene_has_open_starts (old);
  guint n_shared = 0;

  for (guint i = 0; i < model->n; i++)
    n_shared += ncl_model_find_variable (old->model, model->variables[i].name) >= 0;
  if (keep_starts && n_shared > 0) {
    g_array_set_size (self->starts, ncl_scene_count_starts (old) * model->n);
    self->selected = old->selected;
  }
  for (guint i = 0; i < model->n && n_shared > 0; i++) {
    const NclVariable *now = &model->variables[i];
    const int before = ncl_model_find_variable (old->model, now->name);

    for (guint k = 0; k < ncl_scene_count_starts (self) && keep_starts; k++) {
      const gboolean is_new =
          before < 0 || (k == 0 && old->model->variables[before].initial != now->initial);
      ncl_scene_start (self, k)[i] = is_new ? now->initial : ncl_scene_start (old, k)[before];
    }
    if (before >= 0)
      self->domains[i] = old->domains[before];
    if (before < 0 || !ncl_range_equal (old->model->variables[before].box, now->box))
      continue;
    self->zoom[i] = old->zoom[before];
    self->box[i] = old->box[before];
  }

  const int across = ncl_model_find_variable (model, old->model->variables[old->axes[0]].name);
  const int up = ncl_model_find_variable (model, old->model->variables[old->axes[1]].name);
  if (across >= 0 && up >= 0 && across != up
      && memcmp (model->axes, old->model->axes, sizeof model->axes) == 0) {
    self->axes[0] = (guint)across;
    self->axes[1] = (guint)up;
  }
  ncl_scene_adopt_sights (self, old);
}

/* These two return what the user has left open. */
static NclChoices
adopt_stepping (NclScene *self, const NclScene *old)
{
  const NclModel *model = self->model, *was = old->model;
  g_autofree char *declared = ncl_spec_phi_text (model, model->phi),
                  *declared_before = ncl_spec_phi_text (was, was->phi);
  g_autofree char *chosen = ncl_spec_phi_text (was, old->phi);
  const char *names[NCL_MAX_PANES + 1] = { NULL };
  const NclSchemeName *panes = ncl_scene_is_alone (old) ? old->shelved : old->panes;
  guint count = 0;

  const gboolean keeps_step = model->dt == was->dt
                              && ncl_range_equal (model->dt_range, was->dt_range)
                              && (old->dt.value != old->suited.dt.value
                                  || !ncl_range_equal (old->dt.range, old->suited.dt.range));
  const gboolean keeps_length =
      model->total == was->total
      && (old->length != old->suited.length || old->length_in_steps != was->is_map);
  self->dt.presented = old->dt.presented;
  if (keeps_step) {
    self->dt = old->dt;
    self->suited.dt = old->suited.dt;
  }
  if (keeps_length)
    ncl_scene_set_length (self, old->length, old->length_in_steps, NULL);
  if (g_str_equal (declared, declared_before))
    ncl_spec_phi (model, chosen, &self->phi, NULL);
  for (guint k = 0; k < MAX (old->n_panes, old->n_shelved); k++)
    if (ncl_scheme_check (model, panes[k].name, NULL))
      names[count++] = panes[k].name;
  if (model->panes == NULL
      || (was->panes != NULL
          && g_strv_equal ((const char *const *)model->panes, (const char *const *)was->panes)))
    ncl_scene_set_panes (self, names, NULL);
  return (keeps_step ? 0 : NCL_CHOICE_STEP) | (keeps_length ? 0 : NCL_CHOICE_LENGTH);
}

static NclChoices
adopt_sweeps (NclScene *self, const NclScene *old)
{
  /* What is being varied on screen stays, whoever chose it. */
  const gboolean is_shown = old->view == NCL_VIEW_BIFURCATION || old->view == NCL_VIEW_REGIMES;
  const gboolean is_untouched = old->sweeps[0].parameter == old->suited.sweep.parameter
                                && ncl_range_equal (old->sweeps[0].range, old->suited.sweep.range);
  NclChoices open = NCL_CHOICE_SWEEP;

  for (guint k = 2; k-- > 0;) {
    NclSweep sweep = old->sweeps[k];
    const gboolean is_default =
        ncl_range_equal (sweep.range, ncl_scene_default_sweep (old, sweep.parameter).range);

    if (self->model->n_sweeps != old->model->n_sweeps
        || !ncl_range_equal (self->model->sweeps[k].range, old->model->sweeps[k].range)
        || old->model->n_parameters == 0)
      continue;
    if (sweep.parameter != NCL_SWEEP_DT) {
      sweep.parameter =
          ncl_model_find_parameter (self->model, old->model->parameters[sweep.parameter].name);
      if (sweep.parameter < 0)
        continue;
    }
    ncl_scene_set_sweep (self, k,
                         is_default ? ncl_scene_default_sweep (self, sweep.parameter) : sweep);
    self->sweep_zoom[k] = old->sweep_zoom[k];
    if (k == 0 && !is_untouched)
      open = 0;
    else if (k == 0 && is_shown)
      open = NCL_CHOICE_RANGE;
  }
  if (is_untouched)
    self->suited.sweep = self->sweeps[0];
  return open;
}

/* Ghosts are drawn by the variables' places, so these may be renamed but not moved. */
static gboolean
same_order (const NclModel *a, const NclModel *b)
{
  for (guint i = 0; i < a->n; i++) {
    const int place = ncl_model_find_variable (b, a->variables[i].name);
    if (place >= 0 && place != (int)i)
      return FALSE;
  }
  return a->n == b->n;
}

/* The comparison follows an edit that makes another kind of model, unless the user has shown a wish
 * by the switch or by moving the step. */
static void
adopt_comparing (NclScene *self, const NclScene *old, NclChoices open)
{
  gboolean comparing = !ncl_scene_is_alone (old);

  self->comparing_is_chosen = old->comparing_is_chosen;
  if (!old->comparing_is_chosen && (open & NCL_CHOICE_STEP) != 0
      && ncl_scene_invites_comparing (self) != comparing
      && ncl_scene_invites_comparing (old) == comparing)
    comparing = !comparing;
  ncl_scene_set_comparing (self, comparing);
  if (self->pinned != NULL)
    ncl_scene_set_comparing (self->pinned, comparing);
}

NclScene *
ncl_scene_adopt (const NclScene *self, NclModel *model)
{
  NclScene *next = ncl_scene_new (model, self->name);
  NclChoices open = NCL_ALL_CHOICES;

  g_array_unref (next->axis_styles);
  next->axis_styles = ncl_axis_styles_copy (self->axis_styles);
  next->figure = self->figure;
  adopt_parameters (next, self);
  adopt_variables (next, self);
  if (model->is_map == self->model->is_map) {
    open = adopt_stepping (next, self);
    open |= adopt_sweeps (next, self);
    next->time_zoom = self->time_zoom;
  }
  next->view = self->view;
  next->layers = self->layers;
  ncl_scene_adopt_series (next, self);
  for (guint k = 0; k < self->n_through && ncl_scene_has_slopes (next)
                    && ncl_model_find_variable (model, self->model->variables[0].name) == 0;
       k++)
    ncl_scene_add_through (next, self->through[k], NULL);
  next->pinned = self->pinned != NULL && same_order (self->pinned->model, model)
                     ? ncl_scene_copy (self->pinned)
                     : NULL;
  next->lesson = self->lesson != NULL ? ncl_lesson_ref (self->lesson) : NULL;
  next->lesson_step = self->lesson_step;
  ncl_scene_suit (next, open | NCL_CHOICE_STARTS);
  adopt_comparing (next, self, open);
  return next;
}
