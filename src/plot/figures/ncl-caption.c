#include "ncl-caption.h"

#include "ncl-number.h"
#include "ncl-typeset.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>

#define MAX_CAPTION_VALUES 60

char *
ncl_caption_text (const NclResults *results, int pane)
{
  const NclScene *scene = results->scene;
  GString *text = g_string_new (ncl_scene_title (scene));

  for (guint i = 0; i < MIN (scene->model->n_parameters, MAX_CAPTION_VALUES); i++) {
    g_autofree char *name = ncl_word_slider (scene->model, (int)i);
    g_string_append_printf (text, "%s%s = %s", i == 0 ? ": " : ", ", name,
                            ncl_number_pretty (scene->sliders[i].value, 6).text);
  }
  g_string_append (text, scene->model->n_parameters > MAX_CAPTION_VALUES ? ", …. " : ". ");
  for (guint k = 0; k < scene->n_panes && ncl_scene_compares (scene); k++) {
    g_autofree char *phi = ncl_word_phi (&results->panes[k]);

    if (pane == NCL_PANE_ALL || pane == (int)k || pane >= (int)scene->n_panes)
      g_string_append_printf (text, "%s%s%s; ", results->panes[k].map->title,
                              phi != NULL ? ", " : "", phi != NULL ? phi : "");
  }
  if (ncl_scene_compares (scene))
    g_string_append_printf (text, "Δt = %s. ", ncl_number_pretty (scene->dt.value, 6).text);
  if (scene->starts->len > 0) {
    g_autofree char *start =
        ncl_word_state (scene->model, ncl_scene_start (scene, scene->selected));
    g_string_append_printf (text, _ ("Selected start: %s."), start);
  }
  return g_string_free (text, FALSE);
}

double
ncl_caption_set (NclPen *pen, const NclResults *results, int pane, NclRect area, gboolean draw)
{
  g_autoptr (GPtrArray) equations = ncl_equations_of_model (results->scene->model);
  g_autofree char *text = ncl_caption_text (results, pane);
  g_autofree char *bound = ncl_word_bind (text), *markup = g_markup_escape_text (bound, -1);
  const double gap = pen->style->text / 2;

  area.y += gap;
  const double height = gap + ncl_typeset (pen, equations, area, draw).height;
  const NclRect extent = ncl_pen_set_text (pen, markup, NCL_FONT_LABEL, 1, area.width);
  if (draw)
    ncl_pen_show_text (pen, area.x, area.y + height, 0, 0, pen->style->ink);
  return gap + height + extent.height;
}
