/* The phase plane or the phase line of each pane, over a plot that they share. */
#include "ncl-edges.h"

#include <glib/gi18n.h>

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  const gboolean is_line = scene->model->n == 1, has_rate = is_line && scene->model->autonomous;

  ncl_layout_add_panes (layout, scene, is_line ? &ncl_solutions_panel : &ncl_plane_panel, 1);
  if (ncl_scene_shows (scene, NCL_LAYER_SERIES))
    ncl_layout_add_shared (layout, has_rate ? &ncl_rate_panel : &ncl_series_panel, -1,
                           is_line ? 0.4 : 0.26);
}

const NclViewDescriptor ncl_phase_view = {
  N_ ("Phase Plane"),
  N_ ("Phase Line"),
  .layers = NCL_BIT (NCL_LAYER_STEADY_STATES) | NCL_BIT (NCL_LAYER_TRUTH)
            | NCL_BIT (NCL_LAYER_LATER) | NCL_BIT (NCL_LAYER_SERIES) | NCL_BIT (NCL_LAYER_TABLE),
  .n_axes = 2,
  .shows_all_up_to = 2,
  .lay_out = lay_out,
  .explain = ncl_explain_orbits_and_points,
  .remark = ncl_remark_on_states,
};
