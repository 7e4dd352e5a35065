/* The options that say how a figure looks. */
#include "ncl-cli-private.h"
#include "ncl-spec.h"

#include <glib/gi18n.h>

typedef gboolean (*SetNumber) (NclFigure *figure, double value, GError **error);

/* The figure takes 0 for a value that is not given, which is no way to give one. */
static gboolean
apply_number (NclFigure *figure, const char *text, SetNumber set, GError **error)
{
  double value = 0;

  return ncl_spec_number (text, &value, error) && set (figure, value != 0 ? value : -1, error);
}

static gboolean
apply_size (NclScene *scene, const char *text, guint axis G_GNUC_UNUSED, GError **error)
{
  return ncl_figure_read_size (&scene->figure, text, error);
}

static gboolean
apply_dpi (NclScene *scene, const char *text, guint axis G_GNUC_UNUSED, GError **error)
{
  return apply_number (&scene->figure, text, ncl_figure_set_dpi, error);
}

static gboolean
apply_font_size (NclScene *scene, const char *text, guint axis G_GNUC_UNUSED, GError **error)
{
  return apply_number (&scene->figure, text, ncl_figure_set_font_size, error);
}

static gboolean
apply_title (NclScene *scene, const char *text, guint axis G_GNUC_UNUSED, GError **error)
{
  return ncl_figure_set_title (&scene->figure, text, error);
}

/* What an axis of the view's first plot shows. */
static gboolean
find_quantity (const NclScene *scene, guint axis, NclQuantity *quantity, GError **error)
{
  const NclLayout layout = ncl_layout_new (scene);

  if (layout.n_panels == 0)
    return ncl_fail (error, "%s", ncl_view_refusal (scene, scene->view));
  *quantity = ncl_panel_quantity (scene, layout.panels[0], axis);
  return quantity->kind != NCL_AXIS_NONE || ncl_fail (error, _ ("this view has no such axis"));
}

static gboolean
apply_label (NclScene *scene, const char *text, guint axis, GError **error)
{
  NclQuantity quantity = { NCL_AXIS_NONE, 0 };

  return find_quantity (scene, axis, &quantity, error)
         && ncl_scene_set_label (scene, quantity, text, error);
}

static gboolean
set_limits (NclScene *scene, NclQuantity quantity, const char *text, GError **error)
{
  NclRange limits = { 0, 0 };

  return ncl_spec_range (text, &limits, error)
         && ncl_scene_set_limits (scene, quantity, limits, error);
}

static gboolean
apply_ends (NclScene *scene, const char *text, guint axis, GError **error)
{
  NclQuantity quantity = { NCL_AXIS_NONE, 0 };

  return find_quantity (scene, axis, &quantity, error) && set_limits (scene, quantity, text, error);
}

static gboolean
apply_limits (NclScene *scene, const char *text, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_auto (GStrv) items = g_strsplit (valid, ",", -1);

  for (guint k = 0; items[k] != NULL; k++) {
    g_auto (GStrv) sides = g_strsplit (items[k], "=", 2);

    if (g_strv_length (sides) != 2)
      return ncl_fail (error, _ ("write “%s” as NAME=LO:HI, such as x=0:1"), items[k]);

    const gboolean is_time = g_str_equal (g_strstrip (sides[0]), "t");
    const int variable = is_time ? 0 : ncl_spec_variable (scene->model, sides[0], error);
    if (variable < 0
        || !set_limits (scene, is_time ? NCL_TIME : NCL_VARIABLE ((guint)variable), sides[1],
                        error))
      return FALSE;
  }
  return TRUE;
}

static void
apply_switch (gboolean *value, const gboolean *given)
{
  *value = given[1] || (*value && !given[0]);
}

gboolean
ncl_options_apply_figure (const NclOptions *self, NclScene *scene, GError **error)
{
  const struct {
    const char *name, *text;
    guint axis;
    gboolean (*apply) (NclScene *scene, const char *text, guint axis, GError **error);
  } steps[] = {
    { "size", self->size, 0, apply_size },
    { "dpi", self->dpi, 0, apply_dpi },
    { "font-size", self->font_size, 0, apply_font_size },
    { "title", self->title, 0, apply_title },
    { "x-label", self->labels[0], 0, apply_label },
    { "y-label", self->labels[1], 1, apply_label },
    { "x-limits", self->ends[0], 0, apply_ends },
    { "y-limits", self->ends[1], 1, apply_ends },
  };
  NclFigure *figure = &scene->figure;
  guint64 pane = 0;

  for (guint k = 0; k < G_N_ELEMENTS (steps); k++) {
    g_autofree char *text = steps[k].text != NULL ? g_utf8_make_valid (steps[k].text, -1) : NULL;

    if (text != NULL && !steps[k].apply (scene, text, steps[k].axis, error))
      return ncl_options_blame (steps[k].name, error);
  }
  for (guint k = 0; self->limits != NULL && self->limits[k] != NULL; k++)
    if (!apply_limits (scene, self->limits[k], error))
      return ncl_options_blame ("limits", error);
  if (g_strcmp0 (self->pane, "all") != 0
      && !ncl_options_count ("pane", self->pane, 1, scene->n_panes, &pane, error))
    return FALSE;
  if (self->pane != NULL)
    figure->pane = pane > 0 ? (int)pane - 1 : NCL_PANE_ALL;
  apply_switch (&figure->caption, self->caption);
  apply_switch (&figure->verdicts, self->verdicts);
  apply_switch (&figure->legend, self->legend);
  apply_switch (&figure->letters, self->letters);
  apply_switch (&figure->monochrome, self->monochrome);
  return TRUE;
}
