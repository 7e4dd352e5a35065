/* Every view and every layer, one row each. A row holds what a saved scene needs to know, and names
 * the descriptor in src/plot that holds all the rest. */
#pragma once

#include <glib.h>

/* The constant, the id and the descriptor, in the order of the tabs. Rows with one descriptor are
 * modes of one tab. */
#define NCL_VIEWS(ROW)                                                                             \
  ROW (NCL_VIEW_PHASE, "phase", ncl_phase_view)                                                    \
  ROW (NCL_VIEW_TIME, "time", ncl_time_view)                                                       \
  ROW (NCL_VIEW_COBWEB, "cobweb", ncl_cobweb_view)                                                 \
  ROW (NCL_VIEW_STABILITY, "stability", ncl_stability_view)                                        \
  ROW (NCL_VIEW_ACCURACY, "accuracy", ncl_accuracy_view)                                           \
  ROW (NCL_VIEW_BIFURCATION, "bifurcation", ncl_bifurcation_view)                                  \
  ROW (NCL_VIEW_BASINS, "basins", ncl_basins_view)                                                 \
  ROW (NCL_VIEW_REGIMES, "regimes", ncl_regimes_view)                                              \
  ROW (NCL_VIEW_ERROR, "error", ncl_accuracy_view)                                                 \
  ROW (NCL_VIEW_CONVERGENCE, "convergence", ncl_accuracy_view)

/* The same, and whether a new scene shows the layer, in the order of the sidebar and the legend. */
#define NCL_LAYERS(ROW)                                                                            \
  ROW (NCL_LAYER_NULLCLINES, "nullclines", ncl_nullclines_layer, TRUE)                             \
  ROW (NCL_LAYER_FIELD, "field", ncl_field_layer, TRUE)                                            \
  ROW (NCL_LAYER_SLOPES, "slopes", ncl_slopes_layer, TRUE)                                         \
  ROW (NCL_LAYER_ISOCLINES, "isoclines", ncl_isoclines_layer, FALSE)                               \
  ROW (NCL_LAYER_STEADY_STATES, "steady-states", ncl_steady_states_layer, TRUE)                    \
  ROW (NCL_LAYER_TRUTH, "truth", ncl_truth_layer, TRUE)                                            \
  ROW (NCL_LAYER_LATER, "later", ncl_later_layer, TRUE)                                            \
  ROW (NCL_LAYER_MAP_NULLCLINES, "map-nullclines", ncl_map_nullclines_layer, FALSE)                \
  ROW (NCL_LAYER_SEPARATRICES, "separatrices", ncl_separatrices_layer, FALSE)                      \
  ROW (NCL_LAYER_CYCLES, "cycles", ncl_cycles_layer, FALSE)                                        \
  ROW (NCL_LAYER_BACKWARD, "backward", ncl_backward_layer, FALSE)                                  \
  ROW (NCL_LAYER_3D, "3d", ncl_3d_layer, FALSE)                                                    \
  ROW (NCL_LAYER_SECTION, "section", ncl_section_layer, FALSE)                                     \
  ROW (NCL_LAYER_ARROWS, "arrows", ncl_arrows_layer, FALSE)                                        \
  ROW (NCL_LAYER_EIGENVECTORS, "eigenvectors", ncl_eigenvectors_layer, FALSE)                      \
  ROW (NCL_LAYER_TRACE_DETERMINANT, "trace-determinant", ncl_trace_layer, FALSE)                   \
  ROW (NCL_LAYER_TOGETHER, "together", ncl_together_layer, FALSE)                                  \
  ROW (NCL_LAYER_REGION, "stability-region", ncl_region_layer, TRUE)                               \
  ROW (NCL_LAYER_SERIES, "series", ncl_series_layer, TRUE)                                         \
  ROW (NCL_LAYER_JURY, "jury", ncl_jury_layer, TRUE)                                               \
  ROW (NCL_LAYER_BRANCHES, "branches", ncl_branches_layer, TRUE)                                   \
  ROW (NCL_LAYER_CYCLE_BRANCHES, "cycle-branches", ncl_cycle_branches_layer, TRUE)                 \
  ROW (NCL_LAYER_PERIOD, "period", ncl_period_layer, TRUE)                                         \
  ROW (NCL_LAYER_CLOUD, "cloud", ncl_cloud_layer, TRUE)                                            \
  ROW (NCL_LAYER_LYAPUNOV, "lyapunov", ncl_lyapunov_layer, FALSE)                                  \
  ROW (NCL_LAYER_INSET, "inset", ncl_inset_layer, TRUE)                                            \
  ROW (NCL_LAYER_MISTAKES, "mistakes", ncl_mistakes_layer, FALSE)                                  \
  ROW (NCL_LAYER_CURVES, "curves", ncl_curves_layer, TRUE)                                         \
  ROW (NCL_LAYER_ODE_PANE, "ode", ncl_ode_pane_layer, TRUE)                                        \
  ROW (NCL_LAYER_TABLE, "table", ncl_table_layer, FALSE)

#define NCL_ROW_CONSTANT(constant, ...) constant,
typedef enum { NCL_VIEWS (NCL_ROW_CONSTANT) NCL_N_VIEWS } NclView;
typedef enum { NCL_LAYERS (NCL_ROW_CONSTANT) NCL_N_LAYERS } NclLayer;

/* Sets of views or layers are made of these. */
#define NCL_BIT(constant) (G_GUINT64_CONSTANT (1) << (constant))
G_STATIC_ASSERT (NCL_N_LAYERS < 64);

const char *ncl_view_id (NclView view);
const char *ncl_layer_id (NclLayer layer);
gboolean ncl_view_find (const char *id, NclView *view, GError **error);
gboolean ncl_layer_find (const char *id, NclLayer *layer, GError **error);

guint64 ncl_layers_shown_at_first (void);
