/* The phase plane or the phase line of each pane, over a plot that they share. */
#include "ncl-edges.h"
#include "ncl-sights.h"

#include <glib/gi18n.h>

static const NclPanelKind *
choose_panel (const NclScene *scene)
{
  const NclPanelKind *section = ncl_section_panel (scene);

  if (ncl_layer_is_drawn (scene, NCL_LAYER_3D))
    return &ncl_solid_panel;
  if (section != NULL)
    return section;
  return scene->model->n == 1 ? &ncl_solutions_panel : &ncl_plane_panel;
}

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  const gboolean is_line = scene->model->n == 1, has_rate = is_line && scene->model->autonomous;

  ncl_layout_add_panes (layout, scene, choose_panel (scene), 1);
  if (ncl_layer_is_drawn (scene, NCL_LAYER_TRACE_DETERMINANT)) {
    if (ncl_scene_shows (scene, NCL_LAYER_SERIES))
      ncl_layout_add (layout, &ncl_series_panel, NCL_PANE_ALL, -1);
    ncl_layout_add_shared (layout, &ncl_trace_panel, -1, 0.6);
  } else if (ncl_scene_shows (scene, NCL_LAYER_SERIES))
    ncl_layout_add_shared (layout, has_rate ? &ncl_rate_panel : &ncl_series_panel, -1,
                           is_line ? 0.4 : 0.26);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  if (choose_panel (self->scene)->space == NCL_SPACE_STATES)
    ncl_explain_orbits_and_points (legend, self);
  else
    ncl_explain_schemes (legend, self);
}

static void
remark (GString *sentence, const NclResults *results, const NclSide *side)
{
  const NclPanelKind *kind = choose_panel (results->scene);

  if (kind == &ncl_solid_panel)
    ncl_remark_on_solid (sentence, results, side);
  else if (kind->space == NCL_SPACE_STATES)
    ncl_remark_on_states (sentence, results, side);
  if (ncl_layer_is_drawn (results->scene, NCL_LAYER_SECTION))
    ncl_remark_on_section (sentence, results, side);
}

const NclViewDescriptor ncl_phase_view = {
  N_ ("Phase Plane"),
  N_ ("Phase Line"),
  .layers = NCL_BIT (NCL_LAYER_STEADY_STATES) | NCL_BIT (NCL_LAYER_TRUTH)
            | NCL_BIT (NCL_LAYER_LATER) | NCL_BIT (NCL_LAYER_SERIES) | NCL_BIT (NCL_LAYER_TABLE),
  .n_axes = 2,
  .shows_all_up_to = 2,
  .lay_out = lay_out,
  .explain = explain,
  .remark = remark,
};
