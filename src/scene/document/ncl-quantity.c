#include "ncl-scene.h"

#include <glib/gi18n.h>
#include <string.h>

#define TIME_ID "(t)"

static void
clear_style (gpointer data)
{
  const NclAxisStyle *style = data;

  g_free (style->id);
  g_free (style->label);
}

GArray *
ncl_axis_styles_copy (const GArray *styles)
{
  GArray *copy = g_array_new (FALSE, FALSE, sizeof (NclAxisStyle));

  g_array_set_clear_func (copy, clear_style);
  for (guint k = 0; styles != NULL && k < styles->len; k++) {
    NclAxisStyle style = g_array_index (styles, NclAxisStyle, k);

    style.id = g_strdup (style.id);
    style.label = g_strdup (style.label);
    g_array_append_val (copy, style);
  }
  return copy;
}

NclAxisStyle *
ncl_axis_styles_get (GArray *styles, const char *id)
{
  guint k = 0;

  while (k < styles->len && strcmp (g_array_index (styles, NclAxisStyle, k).id, id) < 0)
    k++;
  if (k == styles->len || !g_str_equal (g_array_index (styles, NclAxisStyle, k).id, id))
    g_array_insert_vals (styles, k, &(NclAxisStyle){ g_strdup (id), NULL, FALSE, NCL_NO_RANGE }, 1);
  return &g_array_index (styles, NclAxisStyle, k);
}

static char *
id_of (const NclScene *self, NclQuantity quantity)
{
  if (quantity.kind == NCL_AXIS_VARIABLE)
    return g_strdup (self->model->variables[quantity.index].name);
  if (quantity.kind == NCL_AXIS_SWEEP && self->sweeps[quantity.index].parameter != NCL_SWEEP_DT)
    return g_strdup (self->model->parameters[self->sweeps[quantity.index].parameter].name);
  if (quantity.kind == NCL_AXIS_SWEEP || quantity.kind == NCL_AXIS_STEP)
    return g_strdup (NCL_SCENE_STEP_NAME);
  if (quantity.kind == NCL_AXIS_TIME)
    return g_strdup (TIME_ID);
  return g_strdup_printf ("(%s %c)", ncl_view_id (self->view), quantity.index == 0 ? 'x' : 'y');
}

static NclAxisStyle
find (const NclScene *self, NclQuantity quantity)
{
  const guint count = quantity.kind == NCL_AXIS_NONE ? 0 : self->axis_styles->len;
  g_autofree char *id = count > 0 ? id_of (self, quantity) : NULL;

  for (guint k = 0; k < count; k++)
    if (g_str_equal (g_array_index (self->axis_styles, NclAxisStyle, k).id, id))
      return g_array_index (self->axis_styles, NclAxisStyle, k);
  return (NclAxisStyle){ .limits = NCL_NO_RANGE };
}

static NclAxisStyle *
get (NclScene *self, NclQuantity quantity)
{
  g_autofree char *id = id_of (self, quantity);

  return ncl_axis_styles_get (self->axis_styles, id);
}

gboolean
ncl_label_check (const char *text, GError **error)
{
  if (g_utf8_strlen (text, -1) > NCL_MAX_LABEL)
    return ncl_fail (error, _ ("a title or label is limited to %d characters"), NCL_MAX_LABEL);
  for (const char *p = text; *p != '\0'; p = g_utf8_next_char (p))
    if (g_unichar_iscntrl (g_utf8_get_char (p)))
      return ncl_fail (error, _ ("a title or label must be one line, without control characters"));
  return TRUE;
}

const char *
ncl_scene_label (const NclScene *self, NclQuantity quantity)
{
  return find (self, quantity).label;
}

gboolean
ncl_scene_set_label (NclScene *self, NclQuantity quantity, const char *text, GError **error)
{
  if (!ncl_label_check (text, error))
    return FALSE;

  NclAxisStyle *style = get (self, quantity);
  g_free (style->label);
  style->label = text[0] != '\0' ? g_strdup (text) : NULL;
  return TRUE;
}

gboolean
ncl_quantity_can_be_log (NclQuantity quantity)
{
  return quantity.kind == NCL_AXIS_VARIABLE || quantity.kind == NCL_AXIS_TIME
         || quantity.kind == NCL_AXIS_SWEEP;
}

gboolean
ncl_scene_is_log (const NclScene *self, NclQuantity quantity)
{
  return ncl_quantity_can_be_log (quantity) && find (self, quantity).log;
}

static void
set_log (NclScene *self, NclAxisStyle *style, gboolean log)
{
  if (style->log != log && ncl_model_find_variable (self->model, style->id) >= 0)
    ncl_scene_refit (self, NCL_ALL_FITS);
  else if (style->log != log)
    ncl_scene_refit (self, NCL_BIT (NCL_FIT_BRANCHES));
  style->log = log;
}

void
ncl_scene_set_log (NclScene *self, NclQuantity quantity, gboolean log)
{
  set_log (self, get (self, quantity), log);
}

gboolean
ncl_scene_set_log_by_name (NclScene *self, const char *name, gboolean log, GError **error)
{
  const NclModel *model = self->model;
  const int variable = ncl_model_find_variable (model, name),
            parameter = ncl_model_find_parameter (model, name);
  const char *id = NULL;

  if (variable >= 0 && (parameter < 0 || !g_str_equal (model->parameters[parameter].name, name)))
    id = model->variables[variable].name;
  else if (parameter >= 0)
    id = model->parameters[parameter].name;
  /* A variable called T does not hide the time. */
  if (g_str_equal (name, "t") && g_strcmp0 (id, name) != 0)
    id = TIME_ID;
  else if (id == NULL && g_str_equal (name, "dt"))
    id = NCL_SCENE_STEP_NAME;
  if (id == NULL)
    return ncl_fail (error, _ ("“%s” is no variable or parameter of the model, nor t or dt"), name);
  set_log (self, ncl_axis_styles_get (self->axis_styles, id), log);
  return TRUE;
}

NclRange *
ncl_scene_zoom (const NclScene *self, NclQuantity quantity)
{
  if (quantity.kind == NCL_AXIS_VARIABLE)
    return (NclRange *)&self->zoom[quantity.index];
  if (quantity.kind == NCL_AXIS_SWEEP)
    return (NclRange *)&self->sweep_zoom[quantity.index];
  return quantity.kind == NCL_AXIS_TIME ? (NclRange *)&self->time_zoom : NULL;
}

NclRange
ncl_scene_limits (const NclScene *self, NclQuantity quantity)
{
  return ncl_quantity_can_be_log (quantity) ? *ncl_scene_zoom (self, quantity)
                                            : find (self, quantity).limits;
}

gboolean
ncl_scene_set_limits (NclScene *self, NclQuantity quantity, NclRange limits, GError **error)
{
  const gboolean is_step = quantity.kind == NCL_AXIS_STEP
                           || (quantity.kind == NCL_AXIS_SWEEP
                               && self->sweeps[quantity.index].parameter == NCL_SWEEP_DT);

  if (!isnan (limits.lo) && !ncl_range_is_usable (limits))
    return ncl_fail (error, _ ("an axis’s low end must be less than its high end"));
  if (is_step && !ncl_check_step_range (limits, error))
    return FALSE;
  if (limits.lo <= 0 && ncl_scene_is_log (self, quantity))
    return ncl_fail (error, _ ("a logarithmic axis must begin above 0"));
  if (quantity.kind == NCL_AXIS_STEP)
    self->dt.range = ncl_range_join (self->dt.range, limits);
  *(ncl_quantity_can_be_log (quantity) ? ncl_scene_zoom (self, quantity)
                                       : &get (self, quantity)->limits) = limits;
  return TRUE;
}
