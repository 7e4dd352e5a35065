#include "ncl-scene.h"

#include "ncl-map.h"
#include "ncl-number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Relative: a time that is a whole number of steps but for rounding takes just that number. */
#define STEP_COUNT_SLACK 1e-12
/* Where a sweep of the step ends, unless the step is far from it. */
#define USUAL_LONGEST_STEP 2

NclLesson *
ncl_lesson_new (const char *title)
{
  NclLesson *self = g_atomic_rc_box_new (NclLesson);

  *self = (NclLesson){ g_strdup (title), g_ptr_array_new_with_free_func (g_free),
                       g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_scene_free) };
  return self;
}

static void
clear_lesson (gpointer data)
{
  const NclLesson *self = data;

  g_free (self->title);
  g_ptr_array_unref (self->texts);
  g_ptr_array_unref (self->scenes);
}

NclLesson *
ncl_lesson_ref (NclLesson *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
ncl_lesson_unref (NclLesson *self)
{
  g_atomic_rc_box_release_full (self, clear_lesson);
}

static void
choose_sweeps (NclScene *self)
{
  const NclModel *model = self->model;
  guint count = model->n_sweeps;

  memcpy (self->sweeps, model->sweeps, sizeof self->sweeps);
  for (guint i = 0; i < model->n_parameters && count < (model->is_map ? 2u : 1u); i++)
    if (!model->parameters[i].constant && (count == 0 || self->sweeps[0].parameter != (int)i))
      self->sweeps[count++] = (NclSweep){ (int)i, model->parameters[i].range, FALSE };
  for (; count < 2; count++)
    self->sweeps[count] = ncl_scene_default_sweep (self, NCL_SWEEP_DT);
  ncl_scene_set_sweep (self, 0, self->sweeps[0]);
}

NclScene *
ncl_scene_new (NclModel *model, const char *name)
{
  NclScene *self = g_new0 (NclScene, 1);

  self->model = ncl_model_ref (model);
  self->name = g_strdup (name);
  self->sliders = g_new0 (NclSlider, model->n_parameters + 1);
  for (guint i = 0; i < model->n_parameters; i++)
    self->sliders[i] = (NclSlider){ model->parameters[i].value, model->parameters[i].range, FALSE };
  for (guint i = 0; i < model->n_parameters; i++)
    ncl_scene_reset_slider (self, (int)i);
  self->dt = self->suited.dt = (NclSlider){ model->dt, model->dt_range, TRUE };
  ncl_scene_reset_slider (self, NCL_SWEEP_DT);
  self->phi = model->phi;
  self->length = self->suited.length = model->is_map ? ceil (model->total) : model->total;
  self->length_in_steps = model->is_map;
  self->starts = g_array_new (FALSE, FALSE, sizeof (double));
  for (guint i = 0; i < model->n; i++) {
    g_array_append_val (self->starts, model->variables[i].initial);
    self->box[i] = model->variables[i].box;
  }
  g_array_append_vals (self->starts, model->starts->data, model->starts->len);
  if (model->panes == NULL || !ncl_scene_set_panes (self, (const char *const *)model->panes, NULL))
    ncl_scene_set_panes (self,
                         model->is_map ? (const char *const[]){ NCL_REFERENCE, NULL }
                                       : (const char *const[]){ "euler", "nsfd", NULL },
                         NULL);
  self->layers = ncl_layers_shown_at_first ();
  self->axis_styles = ncl_axis_styles_copy (NULL);
  self->figure = ncl_figure_usual ();
  memcpy (self->axes, model->axes, sizeof self->axes);
  ncl_scene_reset_sights (self);
  choose_sweeps (self);
  self->suited.sweep = self->sweeps[0];
  self->suited.starts = ncl_scene_digest_starts (self);
  ncl_scene_reset_zoom (self);
  self->playhead = -1;
  return self;
}

NclScene *
ncl_scene_copy (const NclScene *self)
{
  NclScene *copy = g_memdup2 (self, sizeof *self);

  copy->model = ncl_model_ref (self->model);
  copy->name = g_strdup (self->name);
  copy->draft = g_strdup (self->draft);
  copy->sliders = g_memdup2 (self->sliders, (self->model->n_parameters + 1) * sizeof (NclSlider));
  copy->starts = g_array_copy (self->starts);
  copy->axis_styles = ncl_axis_styles_copy (self->axis_styles);
  copy->pinned = self->pinned != NULL ? ncl_scene_copy (self->pinned) : NULL;
  copy->lesson = self->lesson != NULL ? ncl_lesson_ref (self->lesson) : NULL;
  return copy;
}

void
ncl_scene_free (NclScene *self)
{
  g_clear_pointer (&self->pinned, ncl_scene_free);
  g_clear_pointer (&self->lesson, ncl_lesson_unref);
  ncl_model_unref (self->model);
  g_array_unref (self->starts);
  g_array_unref (self->axis_styles);
  g_free (self->sliders);
  g_free (self->name);
  g_free (self->draft);
  g_free (self);
}

NclScope
ncl_scene_scope (const NclScene *self, guint n_sweeps)
{
  g_autofree double *parameters = ncl_scene_parameters (self);
  const NclSweep sweeps[] = { ncl_scene_view_sweep (self, 0), ncl_scene_view_sweep (self, 1) };

  return ncl_scope_find (&(NclScopeSpec){ self->model, parameters,
                                          (const double *)(gconstpointer)self->starts->data,
                                          ncl_scene_count_starts (self), ncl_scene_duration (self),
                                          self->box, self->domains, sweeps, n_sweeps });
}

guint
ncl_scene_count_starts (const NclScene *self)
{
  g_assert (self->model->n > 0);
  return self->starts->len / self->model->n;
}

guint
ncl_scene_digest_starts (const NclScene *self)
{
  g_autoptr (GBytes) bytes =
      g_bytes_new_static (self->starts->data, self->starts->len * sizeof (double));

  return g_bytes_hash (bytes);
}

gboolean
ncl_scene_has_open_starts (const NclScene *self)
{
  return !self->model->states_start && self->model->starts->len == 0
         && self->suited.starts == ncl_scene_digest_starts (self);
}

double *
ncl_scene_start (const NclScene *self, guint index)
{
  return &g_array_index (self->starts, double, (gsize)index * self->model->n);
}

void
ncl_scene_typical_start (const NclScene *self, double *state)
{
  for (guint i = 0; i < self->model->n; i++)
    state[i] = self->starts->len > 0 ? ncl_scene_start (self, self->selected)[i]
                                     : self->model->variables[i].initial;
}

gboolean
ncl_scene_add_start (NclScene *self, const double *state, GError **error)
{
  if (ncl_scene_count_starts (self) >= NCL_MAX_STARTS)
    return ncl_fail (error, _ ("the limit is %d starts"), NCL_MAX_STARTS);
  self->selected = ncl_scene_count_starts (self);
  g_array_append_vals (self->starts, state, self->model->n);
  return TRUE;
}

gboolean
ncl_scene_add_through (NclScene *self, const double *point, GError **error)
{
  if (self->n_through == NCL_MAX_THROUGH)
    return ncl_fail (error, _ ("the limit is %d starts"), NCL_MAX_THROUGH);
  memcpy (self->through[self->n_through++], point, sizeof *self->through);
  return TRUE;
}

void
ncl_scene_remove_through (NclScene *self, guint index)
{
  g_return_if_fail (index < self->n_through);
  self->n_through--;
  memmove (self->through + index, self->through + index + 1,
           (self->n_through - index) * sizeof *self->through);
}

void
ncl_scene_remove_start (NclScene *self, guint index)
{
  g_return_if_fail (index < ncl_scene_count_starts (self));
  g_array_remove_range (self->starts, index * self->model->n, self->model->n);
  if (self->selected >= index && self->selected > 0)
    self->selected--;
}

void
ncl_scene_fill_starts (NclScene *self, guint per_side)
{
  ncl_scene_fill_domain (self, per_side, NULL);
}

void
ncl_scene_fill_domain (NclScene *self, guint per_side, const NclRange *domain)
{
  const guint n = self->model->n, across = n > 1 ? per_side : 2 * per_side;
  double state[NCL_MAX_VARIABLES];

  ncl_scene_typical_start (self, state);
  g_array_set_size (self->starts, 0);
  for (guint k = 0; k < (n > 1 ? across * across : across); k++) {
    for (guint axis = 0; axis < MIN (n, 2); axis++) {
      const guint i = self->axes[axis], place = axis == 0 ? k % across : k / across;
      NclRange range =
          isnan (self->zoom[i].lo) ? ncl_scene_extent (self, NCL_FIT_STATES, i) : self->zoom[i];

      if (domain != NULL && range.hi > domain[i].lo && range.lo < domain[i].hi)
        range = (NclRange){ MAX (range.lo, domain[i].lo), MIN (range.hi, domain[i].hi) };
      /* The two axes are offset differently, to stay off a symmetric model's diagonal. */
      state[i] = ncl_spacing_at (
          (NclSpacing){ range, range.lo > 0 && ncl_scene_is_log (self, NCL_VARIABLE (i)) },
          (place + (axis == 0 ? 0.5 : 0.4)) / across);
    }
    ncl_scene_add_start (self, state, NULL);
  }
  self->selected = 0;
}

guint64
ncl_scene_steps (const NclScene *self)
{
  const double ratio = self->length / self->dt.value;

  return (guint64)MIN (self->length_in_steps ? self->length
                                             : ceil (ratio - STEP_COUNT_SLACK * ratio),
                       (double)NCL_SCENE_LAST_STEP);
}

double
ncl_scene_duration (const NclScene *self)
{
  return self->length_in_steps ? self->length * self->dt.value : self->length;
}

double *
ncl_scene_parameters (const NclScene *self)
{
  double *values = g_new0 (double, self->model->n_parameters + 1);

  for (guint i = 0; i < self->model->n_parameters; i++)
    values[i] = self->sliders[i].value;
  return values;
}

double *
ncl_scene_values (const NclScene *self)
{
  g_autofree double *parameters = ncl_scene_parameters (self);

  return ncl_model_values (self->model, parameters, self->dt.value);
}

NclSlider *
ncl_scene_slider (const NclScene *self, int parameter)
{
  return parameter == NCL_SWEEP_DT ? (NclSlider *)&self->dt : &self->sliders[parameter];
}

gboolean
ncl_check_step_range (NclRange range, GError **error)
{
  if (range.lo < NCL_SMALLEST_STEP || range.hi > NCL_LARGEST_VALUE)
    return ncl_fail (error, _ ("the time step dt is limited to between 1e-30 and 1e30"));
  return TRUE;
}

gboolean
ncl_scene_set_value (NclScene *self, int parameter, double value, GError **error)
{
  NclSlider *slider = ncl_scene_slider (self, parameter);

  if (parameter == NCL_SWEEP_DT && self->model->is_map && value != 1)
    return ncl_fail (error, _ ("a map has no time step dt: it always advances by 1"));
  if (parameter == NCL_SWEEP_DT && !(value > 0))
    return ncl_fail (error, _ ("the time step dt must be greater than 0"));
  if (parameter == NCL_SWEEP_DT && !ncl_check_step_range ((NclRange){ value, value }, error))
    return FALSE;
  if (!(fabs (value) <= NCL_LARGEST_PARAMETER))
    return ncl_fail (error, _ ("a parameter’s size is limited to 1e100"));
  slider->value = value;
  ncl_box_include (&slider->range, 1, &value);
  return TRUE;
}

gboolean
ncl_scene_set_length (NclScene *self, double length, gboolean in_steps, GError **error)
{
  if (in_steps && !(length >= 0 && length == floor (length)))
    return ncl_fail (error, _ ("the number of steps must be a whole number, 0 or more"));
  if (!(length >= 0))
    return ncl_fail (error, _ ("the time to run must be 0 or more"));
  if ((in_steps || self->model->is_map) && length > NCL_MAX_STEPS)
    return ncl_fail (error, _ ("the length of a run is limited to 1e12 steps"));
  if (length > NCL_LARGEST_VALUE)
    return ncl_fail (error, _ ("the length of a run is limited to 1e30"));
  ncl_scene_refit (self, NCL_BIT (NCL_FIT_STATES) | NCL_BIT (NCL_FIT_SERIES));
  self->length = self->model->is_map ? ceil (length) : length;
  self->length_in_steps = in_steps || self->model->is_map;
  return TRUE;
}

gboolean
ncl_scene_set_panes (NclScene *self, const char *const *names, GError **error)
{
  NclSchemeName panes[NCL_MAX_PANES] = { 0 };
  guint count = 0;

  for (; names[count] != NULL && count < NCL_MAX_PANES; count++) {
    if (!ncl_scheme_check (self->model, names[count], error))
      return FALSE;
    g_strlcpy (panes[count].name, names[count], sizeof panes[count].name);
  }
  if (count == 0 || names[count] != NULL)
    return ncl_fail (error, _ ("give from one to %d schemes"), NCL_MAX_PANES);
  memcpy (self->panes, panes, sizeof panes);
  self->n_panes = count;
  self->n_shelved = 0;
  return TRUE;
}

void
ncl_scene_reset_slider (NclScene *self, int parameter)
{
  const NclModel *model = self->model;
  NclSlider *slider = ncl_scene_slider (self, parameter);

  slider->range =
      parameter == NCL_SWEEP_DT ? self->suited.dt.range : model->parameters[parameter].range;
  slider->value =
      parameter == NCL_SWEEP_DT ? self->suited.dt.value : model->parameters[parameter].value;
  ncl_scene_set_value (self, parameter, slider->value, NULL);
}

void
ncl_scene_add_pane (NclScene *self)
{
  static const char *const favorites[] = { "euler", "nsfd", "rk4", "heun" };

  for (guint k = 0;
       k < G_N_ELEMENTS (favorites) && self->n_panes < NCL_MAX_PANES && ncl_scene_compares (self);
       k++) {
    gboolean shown = FALSE;

    for (guint pane = 0; pane < self->n_panes; pane++)
      shown |= g_str_equal (self->panes[pane].name, favorites[k]);
    if (!shown) {
      g_strlcpy (self->panes[self->n_panes++].name, favorites[k], sizeof (NclSchemeName));
      return;
    }
  }
}

void
ncl_scene_remove_pane (NclScene *self, guint index)
{
  if (index < self->n_panes && self->n_panes > 1)
    memmove (&self->panes[index], &self->panes[index + 1],
             (--self->n_panes - index) * sizeof (NclSchemeName));
}

NclSweep
ncl_scene_default_sweep (const NclScene *self, int parameter)
{
  const NclModel *model = self->model;

  for (guint k = 0; k < model->n_sweeps; k++)
    if (model->sweeps[k].parameter == parameter)
      return model->sweeps[k];
  if (parameter != NCL_SWEEP_DT)
    return (NclSweep){ parameter, self->sliders[parameter].range, FALSE };

  const double usual = USUAL_LONGEST_STEP * self->suited.dt.range.hi / model->dt_range.hi,
               longest = ncl_number_nice (CLAMP (usual, 1.4 * self->dt.value, 30 * self->dt.value));
  return (NclSweep){ parameter, { longest / 50, longest }, FALSE };
}

gboolean
ncl_scene_check_state (const NclScene *self, const double *state, GError **error)
{
  for (guint i = 0; i < self->model->n; i++)
    if (!(fabs (state[i]) <= NCL_LARGEST_VALUE))
      return ncl_fail (error, _ ("the start value of “%s” is past the limit of 1e30"),
                       self->model->variables[i].name);
  return TRUE;
}

void
ncl_scene_set_sweep (NclScene *self, guint index, NclSweep sweep)
{
  const NclModel *model = self->model;
  NclSweep *other = &self->sweeps[1 - index];

  if (other->parameter == sweep.parameter && self->sweeps[index].parameter != sweep.parameter) {
    *other = self->sweeps[index];
    self->sweep_zoom[1 - index] = NCL_NO_RANGE;
  }
  for (guint i = 0; i < model->n_parameters && other->parameter == sweep.parameter; i++)
    *other = (NclSweep){ (int)i, model->parameters[i].range, FALSE };
  self->sweeps[index] = sweep;
  self->sweep_zoom[index] = NCL_NO_RANGE;
  ncl_scene_refit (self, NCL_BIT (NCL_FIT_BRANCHES));
}

void
ncl_scene_set_axis (NclScene *self, guint index, guint variable)
{
  if (self->axes[1 - index] == variable)
    self->axes[1 - index] = self->axes[index];
  self->axes[index] = variable;
}

void
ncl_scene_apply_preset (NclScene *self, const NclPreset *preset)
{
  for (guint k = 0; k < preset->assignments->len; k++) {
    const NclAssignment assignment = g_array_index (preset->assignments, NclAssignment, k);

    if (assignment.target == NCL_TARGET_VARIABLE && self->starts->len == 0)
      ncl_scene_add_start (self, (const double[NCL_MAX_VARIABLES]){ 0 }, NULL);
    if (assignment.target == NCL_TARGET_VARIABLE)
      ncl_scene_start (self, self->selected)[assignment.index] =
          CLAMP (assignment.value, -NCL_LARGEST_VALUE, NCL_LARGEST_VALUE);
    else if (assignment.target == NCL_TARGET_TOTAL)
      ncl_scene_set_length (self, assignment.value, FALSE, NULL);
    else
      ncl_scene_set_value (
          self, assignment.target == NCL_TARGET_DT ? NCL_SWEEP_DT : (int)assignment.index,
          assignment.value, NULL);
  }
  ncl_scene_refit (self, NCL_ALL_FITS);
}

static double
present_value (const NclScene *self, NclAssignment assignment)
{
  if (assignment.target == NCL_TARGET_VARIABLE)
    return self->starts->len > 0 ? ncl_scene_start (self, self->selected)[assignment.index] : NAN;
  if (assignment.target == NCL_TARGET_TOTAL)
    return ncl_scene_duration (self);
  return assignment.target == NCL_TARGET_DT ? self->dt.value
                                            : self->sliders[assignment.index].value;
}

gboolean
ncl_scene_has_preset (const NclScene *self, const NclPreset *preset)
{
  for (guint k = 0; k < preset->assignments->len; k++) {
    const NclAssignment assignment = g_array_index (preset->assignments, NclAssignment, k);

    if (present_value (self, assignment) != assignment.value)
      return FALSE;
  }
  return TRUE;
}

void
ncl_scene_leave_lesson (NclScene *self)
{
  g_clear_pointer (&self->lesson, ncl_lesson_unref);
  self->lesson_step = 0;
}

void
ncl_scene_pin (NclScene *self, gboolean pinned)
{
  g_clear_pointer (&self->pinned, ncl_scene_free);
  if (!pinned)
    return;
  self->pinned = ncl_scene_copy (self);
  ncl_scene_leave_lesson (self->pinned);
  g_clear_pointer (&self->pinned->draft, g_free);
}

void
ncl_scene_show (NclScene *self, NclLayer layer, gboolean shown)
{
  self->layers &= ~NCL_BIT (layer);
  self->layers |= shown ? NCL_BIT (layer) : 0;
}

gboolean
ncl_scene_allows_later_steps (const NclScene *self)
{
  return self->view == NCL_VIEW_PHASE && self->model->n > 1 && self->model->autonomous
         && !ncl_scene_is_alone (self);
}

gboolean
ncl_scene_has_later_steps (const NclScene *self)
{
  return ncl_scene_shows (self, NCL_LAYER_LATER) && ncl_scene_allows_later_steps (self);
}

const char *
ncl_content_text (const char *text)
{
  return text != NULL && text[0] != '\0' ? g_dpgettext2 (NULL, "content", text) : "";
}

const char *
ncl_scene_title (const NclScene *self)
{
  const char *title = self->model->title;

  return title != NULL && title[0] != '\0' ? ncl_content_text (title) : self->name;
}
