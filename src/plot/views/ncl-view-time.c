/* A time series for each variable, and for what the model conserves. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

#define MAX_ROWS 4
#define MAX_DRIFT_ROWS 2
/* A layout is made several times a frame, and the search costs the cube of the variables. */
#define MAX_SEARCHED 20

static guint
count_invariants (const NclScene *scene)
{
  g_autofree double *parameters = ncl_scene_parameters (scene),
                    *values = ncl_model_values (scene->model, parameters, scene->dt.value);
  g_autoptr (NclInvariants) invariants =
      ncl_invariants_find (scene->model, values, ncl_scene_start (scene, scene->selected));

  return invariants->list->len;
}

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  const gboolean may_drift =
      scene->starts->len > 0 && ncl_scene_compares (scene) && scene->model->n <= MAX_SEARCHED;
  const guint n_drifts = may_drift ? count_invariants (scene) : 0;

  for (guint i = 0; i < scene->model->n; i++)
    if (scene->model->n <= MAX_ROWS || i == scene->axes[0] || i == scene->axes[1])
      ncl_layout_add_shared (layout, &ncl_series_panel, (int)i, 1);
  for (guint k = 0; k < MIN (n_drifts, MAX_DRIFT_ROWS); k++)
    ncl_layout_add_shared (layout, &ncl_drift_panel, (int)k, 1);
}

const NclViewDescriptor ncl_time_view = {
  N_ ("Time"),        .layers = NCL_BIT (NCL_LAYER_TRUTH) | NCL_BIT (NCL_LAYER_TABLE),
  .n_axes = 2,        .shows_all_up_to = MAX_ROWS,
  .lay_out = lay_out, .explain = ncl_explain_schemes,
};
