/* The layers that several views read, and that draw nothing by themselves. */
#include "ncl-descriptors.h"

#include <glib/gi18n.h>

const NclLayerDescriptor ncl_steady_states_layer = {
  N_ ("Steady states"), N_ ("Where nothing changes; with a scheme, its false fixed points too"),
  .models = NCL_FOR_AUTONOMOUS
};

const NclLayerDescriptor ncl_truth_layer = { N_ ("True solution"),
                                             N_ ("Drawn faintly behind the scheme’s steps"),
                                             .models = NCL_FOR_SCHEMES };

const NclLayerDescriptor ncl_later_layer = {
  N_ ("Later steps"),
  N_ ("The steps after the end of the run, drawn faintly to show where the orbit is heading"),
  .applies = ncl_scene_allows_later_steps
};

/* A map's stability view has only the one row, and under the regions the curves take that place. */
static gboolean
has_lower_plot (const NclScene *scene)
{
  return scene->view != NCL_VIEW_STABILITY
         || !(scene->model->is_map || ncl_scene_shows (scene, NCL_LAYER_REGION));
}

const NclLayerDescriptor ncl_series_layer = { N_ ("Lower plot"),
                                              N_ ("The second plot under the panes"),
                                              .applies = has_lower_plot };

const NclLayerDescriptor ncl_ode_pane_layer = { N_ ("The ODE beside"),
                                                N_ ("A first pane with the true dynamics"),
                                                .models = NCL_FOR_SCHEMES };

const NclLayerDescriptor ncl_table_layer = { N_ ("Table"),
                                             .about = N_ ("The numbers behind the plots") };

const NclLayerDescriptor ncl_trace_layer = {
  N_ ("Trace–determinant"), N_ ("Each steady state’s place in the trace–determinant plane"),
  .views = NCL_BIT (NCL_VIEW_PHASE), .models = NCL_FOR_PLANES | NCL_FOR_ODES | NCL_FOR_AUTONOMOUS
};
