#include "ncl-look-format.h"

#include "ncl-json-read.h"
#include "ncl-json.h"

/* Those of every name in the largest model, and of the views. */
#define MAX_STYLES (NCL_MAX_VARIABLES + NCL_MAX_PARAMETERS + 2 + 2 * NCL_N_VIEWS)

static const struct {
  const char *name;
  glong offset;
} switches[] = {
  { "caption", G_STRUCT_OFFSET (NclFigure, caption) },
  { "verdicts", G_STRUCT_OFFSET (NclFigure, verdicts) },
  { "legend", G_STRUCT_OFFSET (NclFigure, legend) },
  { "letters", G_STRUCT_OFFSET (NclFigure, letters) },
  { "monochrome", G_STRUCT_OFFSET (NclFigure, monochrome) },
};

/* The style of a name that an edit has taken out of the model is kept only in case it comes back.
 */
static gboolean
is_worth_saving (const NclModel *model, const NclAxisStyle *style)
{
  return (style->label != NULL || style->log || ncl_range_is_usable (style->limits))
         && (style->id[0] == '(' || ncl_model_find_variable (model, style->id) >= 0
             || ncl_model_find_parameter (model, style->id) >= 0);
}

static void
write_styles (JsonBuilder *builder, const NclScene *scene)
{
  ncl_json_begin_object (builder, "axis_styles");
  for (guint k = 0; k < scene->axis_styles->len; k++) {
    const NclAxisStyle *style = &g_array_index (scene->axis_styles, NclAxisStyle, k);

    if (!is_worth_saving (scene->model, style))
      continue;
    ncl_json_begin_object (builder, style->id);
    if (style->label != NULL)
      ncl_json_string (builder, "label", style->label);
    if (style->log)
      ncl_json_boolean (builder, "log", TRUE);
    if (ncl_range_is_usable (style->limits))
      ncl_json_range (builder, "limits", style->limits);
    json_builder_end_object (builder);
  }
  json_builder_end_object (builder);
}

void
ncl_look_write (JsonBuilder *builder, const NclScene *scene)
{
  const NclFigure *figure = &scene->figure, usual = ncl_figure_usual ();
  g_autofree char *size = ncl_figure_size_text (figure);

  write_styles (builder, scene);
  ncl_json_begin_object (builder, "figure");
  if (figure->width > 0)
    ncl_json_string (builder, "size", size);
  if (figure->dpi > 0)
    ncl_json_number (builder, "dpi", figure->dpi);
  if (figure->font_size > 0)
    ncl_json_number (builder, "font_size", figure->font_size);
  if (figure->pane >= 0)
    ncl_json_number (builder, "pane", figure->pane);
  if (figure->title[0] != '\0')
    ncl_json_string (builder, "title", figure->title);
  for (guint k = 0; k < G_N_ELEMENTS (switches); k++) {
    const gboolean value = G_STRUCT_MEMBER (gboolean, figure, switches[k].offset);

    if (value != G_STRUCT_MEMBER (gboolean, &usual, switches[k].offset))
      ncl_json_boolean (builder, switches[k].name, value);
  }
  json_builder_end_object (builder);
}

/* These leave the value alone if the member is absent. */
static gboolean
read_switch (JsonObject *object, const char *name, gboolean *value, GError **error)
{
  JsonNode *node = json_object_get_member (object, name);

  if (node == NULL || ncl_json_read_boolean (node, value, error))
    return TRUE;
  ncl_json_blame (error, name);
  return FALSE;
}

static gboolean
read_text (JsonObject *object, const char *name, const char **text, GError **error)
{
  if (json_object_has_member (object, name))
    *text = ncl_json_as_string (json_object_get_member (object, name), error);
  if (*text == NULL)
    ncl_json_blame (error, name);
  return *text != NULL;
}

static gboolean
read_number (JsonObject *object, const char *name, double *value, GError **error)
{
  if (!json_object_has_member (object, name)
      || ncl_json_read_number (json_object_get_member (object, name), value, error))
    return TRUE;
  ncl_json_blame (error, name);
  return FALSE;
}

static gboolean
read_style (NclAxisStyle *style, JsonObject *object, GError **error)
{
  const char *label = "";

  if (object == NULL)
    return ncl_json_fail_kind (error);
  if (!read_text (object, "label", &label, error) || !ncl_label_check (label, error))
    return FALSE;
  style->label = label[0] != '\0' ? g_strdup (label) : NULL;
  return read_switch (object, "log", &style->log, error)
         && (!json_object_has_member (object, "limits")
             || ncl_json_read_range (json_object_get_member (object, "limits"), FALSE,
                                     &style->limits, error));
}

gboolean
ncl_axis_styles_read (NclScene *scene, JsonNode *node, GError **error)
{
  JsonObject *object = ncl_json_as_object (node);
  JsonObjectIter iter;
  const char *id = NULL;
  JsonNode *value = NULL;

  if (object == NULL || json_object_get_size (object) > MAX_STYLES)
    return ncl_json_fail_kind (error);
  g_array_set_size (scene->axis_styles, 0);
  json_object_iter_init_ordered (&iter, object);
  while (json_object_iter_next_ordered (&iter, &id, &value)) {
    if (!g_utf8_validate (id, -1, NULL))
      return ncl_json_fail_kind (error);
    if (!read_style (ncl_axis_styles_get (scene->axis_styles, id), ncl_json_as_object (value),
                     error)) {
      ncl_json_blame (error, id);
      return FALSE;
    }
  }
  return TRUE;
}

gboolean
ncl_figure_read (NclScene *scene, JsonNode *node, GError **error)
{
  JsonObject *object = ncl_json_as_object (node);
  NclFigure *figure = &scene->figure;
  const char *size = "auto", *title = "";
  double pane = NCL_PANE_ALL;

  if (object == NULL)
    return ncl_json_fail_kind (error);
  *figure = ncl_figure_usual ();
  for (guint k = 0; k < G_N_ELEMENTS (switches); k++)
    if (!read_switch (object, switches[k].name, G_STRUCT_MEMBER_P (figure, switches[k].offset),
                      error))
      return FALSE;
  if (!read_text (object, "size", &size, error) || !ncl_figure_read_size (figure, size, error)
      || (json_object_has_member (object, "pane")
          && !ncl_json_read_index (json_object_get_member (object, "pane"), NCL_MAX_PANES, &pane,
                                   error)))
    return FALSE;
  figure->pane = (int)pane;

  double dpi = figure->dpi, font_size = figure->font_size;
  return read_number (object, "dpi", &dpi, error) && ncl_figure_set_dpi (figure, dpi, error)
         && read_number (object, "font_size", &font_size, error)
         && ncl_figure_set_font_size (figure, font_size, error)
         && read_text (object, "title", &title, error)
         && ncl_figure_set_title (figure, title, error);
}
